"""Fisher's noncentral hypergeometric distribution: one of two binomial counts, given their total."""

import math
from collections.abc import Hashable
from fractions import Fraction
from functools import cached_property

from flint import arb, arb_poly
from gmpy2 import mpq

from exact.arith.balls import precision, to_ball
from exact.arith.combinatorics import log_binomial
from exact.arith.real import Real
from exact.caching import cached
from exact.distributions.family import rough, rough_root
from exact.distributions.smooth_sum import Shape
from exact.distributions.unimodal import Unimodal
from exact.solve.search import first_true

# With fewer outcomes, the weights are one polynomial in the odds, which a search over the odds reuses.
_FEW_OUTCOMES = 128


class NoncentralHypergeometric(Unimodal):
    """P(X = k) is proportional to C(successes, k)·C(population − successes, draws − k)·odds^k."""

    high: int

    def __init__(self, population: int, successes: int, draws: int, odds: Fraction) -> None:
        self._population, self._odds = population, odds
        self._successes, self._draws = max(successes, draws), min(successes, draws)
        self._spare = population - successes - draws
        self._top, self._bottom = odds.numerator, odds.denominator
        self.low = max(0, -self._spare)
        self.high = self._draws if odds else self.low
        guess = successes * draws // (population or 1)
        self.mode = first_true(self._falls_after, guess, self.low, self.high - 1)
        self._totals: dict[int, arb] = {}
        is_short = self._draws - self.low < _FEW_OUTCOMES and population.bit_length() <= 64
        self._polynomial = _ways(self._successes, self._draws, self._spare) if is_short else None

    @property
    def key(self) -> Hashable:
        return "noncentral", self._population, self._successes, self._draws, self._top, self._bottom

    @cached_property
    def mean(self) -> Fraction | Real:
        if self.low == self.high:
            return Fraction(self.low)
        if self._odds == 1:
            return Fraction(self._successes * self._draws, self._population)
        k = max(1, self.mode)
        return k * self.pmf(k) / self.one_fewer.pmf(k - 1)

    @cached_property
    def one_fewer(self) -> "NoncentralHypergeometric":
        """Y, with one success and one draw fewer. k·P(X = k) is the mean times P(Y = k − 1)."""
        return NoncentralHypergeometric(
            self._population - 1, self._successes - 1, self._draws - 1, self._odds
        )

    @property
    def centre(self) -> int:
        return self.mode

    @cached_property
    def spread(self) -> float:
        k = self.mode
        cells = k, self._successes - k, self._draws - k, self._spare + k
        return rough_root(1 / sum(mpq(1, cell + 1) for cell in cells))

    @property
    def is_symmetric(self) -> bool:
        return self._top == self._bottom and self._population in (2 * self._successes, 2 * self._draws)

    @property
    def shape(self) -> Shape:
        return Shape(self._odds, [(0, 1), (self._successes, -1), (self._draws, -1), (self._spare, 1)])

    def ratio(self, k: int) -> tuple[int, int]:
        ways = (self._successes - k) * (self._draws - k)
        return ways * self._top, (k + 1) * (self._spare + k + 1) * self._bottom

    def pmf_ball(self, k: int, bits: int) -> arb:
        with precision(bits + self._population.bit_length() + 32):
            if bits not in self._totals:
                self._totals[bits] = self._total_weight(bits)
            return self._weight(k) / self._totals[bits]

    def pmf_rational(self, k: int) -> mpq:
        return 1 / (self.relative_sum(k, -1) + self.relative_sum(k, 1) - 1)

    def exact_bits(self, k: int) -> float:
        return rough((self.high - self.low) * max(self.ratio(self.mode)).bit_length())

    def _falls_after(self, k: int) -> bool:
        numerator, denominator = self.ratio(k)
        return numerator <= denominator

    def _weight(self, k: int) -> arb:
        """P(X = k) times a factor that is the same for all k."""
        if self._polynomial is None:
            return self._log_weight(k).exp()
        return self._polynomial[k - self.low] * to_ball(self._odds) ** (k - self.low)

    def _total_weight(self, bits: int) -> arb:
        if self._polynomial is None:
            below, above = (self.relative_tail(self.mode, step, bits) for step in (-1, 1))
            return self._weight(self.mode) * (below + above - 1)
        return self._polynomial(to_ball(self._odds))

    def _log_weight(self, k: int) -> arb:
        failures = self._population - self._successes
        ways = log_binomial(self._successes, k) + log_binomial(failures, self._draws - k)
        return ways + k * to_ball(self._odds).log()


@cached(16)
def _ways(successes: int, draws: int, spare: int) -> arb_poly:
    """Exact integers in proportion to the probabilities at odds 1, from the least outcome on."""
    steps = range(max(0, -spare), draws)
    ways = [math.prod((k + 1) * (spare + k + 1) for k in steps)]
    for k in steps:
        ways.append(ways[-1] * (successes - k) * (draws - k) // ((k + 1) * (spare + k + 1)))
    return arb_poly([arb(each) for each in ways])
