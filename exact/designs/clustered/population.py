"""The population from which a group of litters is drawn."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import cast

from gmpy2 import mpq

from exact.distributions.beta_binomial import by_correlation
from exact.errors import InputError
from exact.registry.case import Case
from exact.registry.declarations import Estimand


@dataclass(frozen=True)
class Population:
    """Litters of these sizes. If `conditional`, a sample with no or all responders is drawn again."""

    sizes: tuple[int, ...]
    p: Fraction
    rho: Fraction
    conditional: bool

    def probabilities(self, size: int) -> list[mpq]:
        """The probability of each count of responders in one litter."""
        family = by_correlation(size, self.p, self.rho)
        return [family.pmf(count).settled_rational() for count in range(size + 1)]

    def contrast(self, other: "Population", interval: Case) -> Fraction:
        """The true value of what an interval for this group and the other estimates."""
        value = cast(Estimand, interval.method.estimand).at({"p1": self.p, "p2": other.p}).rational
        if value is None:
            raise InputError(f"at these p1 and p2, what {interval.method.name} estimates is not finite.")
        return value

    def keeps(self, responders: int) -> bool:
        return not self.conditional or 0 < responders < self._members

    @cached_property
    def probability_kept(self) -> float:
        """Roughly the probability that a sample is not drawn again. It only sets how many are drawn at once."""
        litters = [(self.probabilities(size), count) for size, count in Counter(self.sizes).items()]
        extreme = sum(
            math.prod(float(probabilities[end]) ** count for probabilities, count in litters)
            for end in (0, -1)
        )
        return max(1 - extreme, 1e-15) if self.conditional else 1

    @cached_property
    def _members(self) -> int:
        return sum(self.sizes)
