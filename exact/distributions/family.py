"""What every distribution on the integers offers."""

import math
from abc import ABC, abstractmethod
from fractions import Fraction

import gmpy2
from gmpy2 import mpq

from exact.arith.balls import Rational
from exact.arith.real import INFINITY, Real
from exact.solve.search import first_true


class Family(ABC):
    """A distribution with its parameters fixed.

    `low` and `high` are the least and greatest outcomes that can occur; None is unbounded.
    """

    low: int | None
    high: int | None

    @property
    @abstractmethod
    def mean(self) -> Fraction | Real: ...

    @property
    @abstractmethod
    def spread(self) -> float:
        """Roughly the standard deviation. It only guides searches and estimates of cost."""

    @property
    def centre(self) -> int:
        """An outcome near the mean. It only guides searches."""
        return math.floor(self.mean)

    @abstractmethod
    def pmf(self, k: int) -> Real:
        """P(X = k), for any integer."""

    @abstractmethod
    def cdf(self, k: int) -> Real:
        """P(X ≤ k), for any integer."""

    @abstractmethod
    def sf(self, k: int) -> Real:
        """P(X > k), for any integer. It keeps its relative precision far into the tail."""

    def can_occur(self, k: int) -> bool:
        return (self.low is None or k >= self.low) and (self.high is None or k <= self.high)

    def outside(self, outcomes: range) -> Real:
        return self.cdf(outcomes[0] - 1) + self.sf(outcomes[-1])

    def quantile(self, q: Fraction) -> Real:
        """The least outcome k with P(X ≤ k) ≥ q."""
        if q == 0:
            return -INFINITY if self.low is None else Real(self.low)
        if q == 1:
            return INFINITY if self.high is None else Real(self.high)
        return Real(first_true(lambda k: self._reaches(k, q), self.quantile_guess(q), self.low, self.high))

    def isf(self, q: Fraction) -> Real:
        """The least outcome k with P(X > k) ≤ q."""
        return self.quantile(1 - q)

    def quantile_guess(self, q: Fraction) -> int:
        """Where the search for a quantile starts: the normal approximation."""
        return self.centre + round(self.spread * normal_score(q))

    def _reaches(self, k: int, q: Fraction) -> bool:
        return self.cdf(k) >= q if 2 * q <= 1 else self.sf(k) <= 1 - q


def rough(value: Rational) -> float:
    """A cost or a scale as a float, held far enough below overflow to compute with."""
    return float(min(value, 10**200))


def rough_root(variance: Rational) -> float:
    return float(gmpy2.sqrt(mpq(min(variance, 10**400))))


def normal_score(q: Rational) -> float:
    """Roughly the standard normal quantile of q, however near 0 or 1 it is."""
    from statistics import NormalDist

    tail = min(q, 1 - q)
    depth = math.log(int(tail.denominator)) - math.log(int(tail.numerator))
    z = -NormalDist().inv_cdf(float(tail)) if depth < 700 else math.sqrt(2 * depth)
    return z if 2 * q > 1 else -z
