"""A 2×2 table: successes in two groups."""

from fractions import Fraction
from typing import NamedTuple

from exact.arith.functions import quotient
from exact.arith.real import Real
from exact.caching import remembered
from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.small_hypergeometric import SMALL_POPULATION, SmallHypergeometric

# Every rule and side of a table sums the same terms, and so does every table with its margins.
_small_family = remembered(SmallHypergeometric)


class Table(NamedTuple):
    x1: int
    n1: int
    x2: int
    n2: int

    @property
    def n(self) -> int:
        return self.n1 + self.n2

    @property
    def successes(self) -> int:
        return self.x1 + self.x2

    @property
    def pooled_proportion(self) -> Fraction:
        return Fraction(self.successes, self.n)

    @property
    def cross_difference(self) -> int:
        """ad − bc, which is n1·n2 times the difference of the two proportions."""
        return self.x1 * self.n2 - self.x2 * self.n1

    @property
    def odds_ratio(self) -> Real | None:
        """ad/bc; None for 0/0."""
        return quotient(self.x1 * (self.n2 - self.x2), self.x2 * (self.n1 - self.x1))

    def mirror(self) -> "Table":
        """Successes and failures exchanged, which turns `greater` into `less`."""
        return Table(self.n1 - self.x1, self.n1, self.n2 - self.x2, self.n2)

    def swapped(self) -> "Table":
        return Table(self.x2, self.n2, self.x1, self.n1)

    def conditional(self) -> Hypergeometric:
        """The distribution of x1 given both margins, when p1 = p2."""
        kind = _small_family if self.n <= SMALL_POPULATION else Hypergeometric
        return kind(self.n, self.successes, self.n1)
