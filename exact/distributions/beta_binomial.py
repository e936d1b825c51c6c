"""The successes in n trials that share one probability, itself drawn from a beta distribution.

Its tails can be as heavy as a power, and it can have a mode at each end. So a tail is the sum of whichever
of four series is shortest: two for the tail itself, and two for its complement.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from fractions import Fraction

import gmpy2
from flint import arb, ctx
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS, binary_exponent, precision, to_ball
from exact.arith.combinatorics import log_binomial
from exact.arith.real import Real, enclosed
from exact.distributions.binomial import Binomial
from exact.distributions.family import Family, rough_root
from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.unimodal import CHEAP_BITS, multiply_out
from exact.solve.search import first_true

# A sum of this many terms costs less than looking for a shorter one.
_FEW_TERMS = 500
# Where probabilities are below 2^−this, only the outer tail is summed: as a complement it would lose all those bits.
_FAR_BITS = 20_000


def by_correlation(n: int, p: Fraction, rho: Fraction) -> Family:
    """The distribution with mean n·p in which two trials have the correlation rho, limits included."""
    if rho == 0 or p in (0, 1) or n < 2:
        return Binomial(n, p)
    if rho == 1:
        return AllOrNone(n, p)
    return BetaBinomial(n, p * (1 - rho) / rho, (1 - p) * (1 - rho) / rho)


def variance(n: int, p: Fraction, rho: Fraction) -> Fraction:
    return n * p * (1 - p) * (1 + (n - 1) * rho)


class AllOrNone(Family):
    """n with probability p, and otherwise 0."""

    def __init__(self, n: int, p: Fraction) -> None:
        self._n, self._p = n, p
        self.low, self.high = 0, n

    @property
    def mean(self) -> Fraction:
        return self._n * self._p

    @property
    def spread(self) -> float:
        return rough_root(variance(self._n, self._p, Fraction(1)))

    def can_occur(self, k: int) -> bool:
        return k in (0, self._n)

    def pmf(self, k: int) -> Real:
        return self.cdf(k) - self.cdf(k - 1)

    def cdf(self, k: int) -> Real:
        return 1 - self.sf(k)

    def sf(self, k: int) -> Real:
        return Real(self._p if 0 <= k < self._n else int(k < 0))


class BetaBinomial(Family):
    """P(X = k) = C(n, k)·B(a + k, b + n − k)/B(a, b), for positive a and b."""

    def __init__(self, n: int, a: Fraction, b: Fraction) -> None:
        self.n, self.a, self.b = n, a, b
        self.low, self.high = 0, n
        # a and b as multiples of 1/unit, which keeps the ratios of terms in integers.
        self.unit = math.lcm(a.denominator, b.denominator)
        self.a_units, self.b_units = int(a * self.unit), int(b * self.unit)
        self._factor_bits = (self.a_units + self.b_units + n * self.unit).bit_length()

    @property
    def mean(self) -> Fraction:
        return self.n * self.a / (self.a + self.b)

    @property
    def spread(self) -> float:
        return rough_root(variance(self.n, self.a / (self.a + self.b), 1 / (self.a + self.b + 1)))

    def pmf(self, k: int) -> Real:
        if not self.can_occur(k):
            return Real(0)
        if self._is_a_short_urn:
            return self._urn(k - 1).pmf(int(self.a) - 1) * (self.b / (self.n + self.b - k))
        return self._real(lambda bits: self.pmf_ball(k), lambda: self._pmf_rational(k), ("pmf", k))

    def cdf(self, k: int) -> Real:
        if not 0 <= k < self.n:
            return Real(int(k >= 0))
        if self.a == self.b and 2 * k + 1 == self.n:
            return Real(Fraction(1, 2))
        if self._is_a_short_urn:
            return self._urn(k).sf(int(self.a) - 1)
        series = self._shortest_series(k)
        tail = series.family._lower_tail(series)
        return tail if series.family is self else 1 - tail

    def sf(self, k: int) -> Real:
        return 1 - self.cdf(k)

    def pmf_ball(self, k: int) -> arb:
        """P(X = k) to the working precision."""
        n, a, b = self.n, self.a, self.b
        with precision(ctx.prec + math.ceil(n + a + b).bit_length() + 32):
            return (log_binomial(n, k) + _log_beta(a + k, b + n - k) - _log_beta(a, b)).exp()

    def ratio_down(self, k: int) -> tuple[int, int]:
        """P(X = k − 1)/P(X = k), as a numerator and a denominator."""
        rest = self.n - k
        return k * (self.b_units + rest * self.unit), (rest + 1) * (self.a_units + (k - 1) * self.unit)

    @property
    def _mirror(self) -> "BetaBinomial":
        """The distribution of n − X."""
        return BetaBinomial(self.n, self.b, self.a)

    @property
    def _is_a_short_urn(self) -> bool:
        return self.unit == 1 and self.a + self.b < self.n

    def _urn(self, k: int) -> Hypergeometric:
        """Shuffle a + b − 1 marks among n items: X items precede the a-th mark. These are the marks in a + k draws."""
        marks = int(self.a + self.b) - 1
        return Hypergeometric(self.n + marks, marks, int(self.a) + k)

    def _shortest_series(self, k: int) -> "_Series":
        """A series for P(X ≤ k), or for its complement as a lower tail of the mirror image."""
        sides = [(self, k), (self._mirror, self.n - 1 - k)]
        with precision(64):
            beside = self.pmf_ball(k).min(self.pmf_ball(k + 1))
            if binary_exponent(beside) < -_FAR_BITS:
                sides = sides[:1] if k < self.mean - Fraction(1, 2) else sides[1:]
            elif min(k, self.n - k) < _FEW_TERMS:
                return _OverOutcomes(*min(sides, key=lambda side: side[1]))
            negligible = beside * arb((1, -DEFAULT_BITS))
            candidates = [kind(*side) for kind in (_OverOutcomes, _OverShapes) for side in sides]
            length, at = min((series.length(negligible), at) for at, series in enumerate(candidates))
        limits.TERMS.require(length, "the number of terms in this tail")
        return candidates[at]

    def _lower_tail(self, series: "_Series") -> Real:
        """The sum as a Real. One that is all but 1 is held as 1 minus a small number, which keeps its digits."""
        k = series.k

        def exactly() -> mpq:
            _, denominator, sum_ = multiply_out(self.ratio_down, k, -1, k)
            return self._pmf_rational(k) * mpq(denominator + sum_, denominator)

        def complement(bits: int) -> arb:
            # It is at least P(X = k + 1), which bounds the bits that the subtraction loses.
            lost = min(-binary_exponent(self.pmf_ball(k + 1)), _FAR_BITS)
            with precision(bits + lost):
                return 1 - series.total()

        tail = self._real(lambda bits: series.total(), exactly, ("cdf", k))
        if tail.ball(DEFAULT_BITS) < 0.999:
            return tail
        return 1 - self._real(complement, lambda: 1 - exactly(), ("sf", k))

    def _pmf_rational(self, k: int) -> mpq:
        n, a, b = self.n, self.a, self.b
        value = _rising(a, k) * _rising(b, n - k) / _rising(a + b, n)
        return gmpy2.comb(n, k) * value

    def _real(self, ball: Callable[[int], arb], exactly: Callable[[], mpq], what: Hashable) -> Real:
        cost = 2 * self.n * self._factor_bits
        return enclosed(
            ball,
            exactly if cost <= max(CHEAP_BITS, limits.EXACT_BITS.value) else None,
            cheap=cost <= CHEAP_BITS,
            identity=("beta_binomial", self.n, self.a, self.b, what),
        )


class _Series(ABC):
    """Positive terms that add up to P(X ≤ k)."""

    def __init__(self, family: BetaBinomial, k: int) -> None:
        self.family, self.k = family, k

    @abstractmethod
    def term(self, j: int) -> arb: ...

    @abstractmethod
    def ratio(self, j: int) -> tuple[int, int]:
        """Term j + 1 over term j."""

    @abstractmethod
    def rest(self, j: int) -> Fraction | int | None:
        """A bound on the sum from term j on, in units of that term, if one is known."""

    def length(self, negligible: arb) -> int:
        """About how many terms come before the rest is negligible."""

        def is_done(j: int) -> bool:
            rest = self.rest(j)
            return rest is not None and (rest == 0 or self.term(j) * to_ball(rest) < negligible)

        return first_true(is_done, 0, 0, self.k + 1)

    def total(self) -> arb:
        """The sum, to the working precision."""
        small = arb((1, -ctx.prec))
        with precision(ctx.prec + 32):
            term, total, j = self.term(0), arb(0), 0
            while True:
                for _ in range(64):
                    numerator, denominator = self.ratio(j)
                    total, term, j = total + term, term * numerator / denominator, j + 1
                    if not numerator:
                        return total
                rest = self.rest(j)
                if rest is not None and term * to_ball(rest) < small * total:
                    return total + (term * to_ball(rest)).union(0)
                limits.TERMS.require(j, "the number of terms in this tail")


class _OverOutcomes(_Series):
    """P(X = k) + P(X = k − 1) + … + P(X = 0)."""

    def term(self, j: int) -> arb:
        return self.family.pmf_ball(self.k - j)

    def ratio(self, j: int) -> tuple[int, int]:
        return self.family.ratio_down(self.k - j) if j < self.k else (0, 1)

    def rest(self, j: int) -> int | None:
        if j > self.k:
            return 0
        # With a + b ≥ 2 there is one mode, so terms that have begun to fall go on falling.
        numerator, denominator = self.ratio(j)
        return self.k - j + 1 if self.family.a + self.family.b >= 2 and numerator <= denominator else None


class _OverShapes(_Series):
    """What P(X ≤ k) loses as a rises to a + 1, a + 2, …. Its length does not grow with n.

    proofs/beta_binomial_tail.py has the terms and the bound on the rest.
    """

    def term(self, j: int) -> arb:
        n, k, a, b = self.family.n, self.k, self.family.a + j, self.family.b
        return BetaBinomial(n, a, b).pmf_ball(k) * to_ball((a + k) * (n - k) / (a * (a + b + n)))

    def ratio(self, j: int) -> tuple[int, int]:
        family, unit = self.family, self.family.unit
        a, b = family.a_units + j * unit, family.b_units
        return (a + (self.k + 1) * unit) * (a + b), (a + b + (family.n + 1) * unit) * (a + unit)

    def rest(self, j: int) -> Fraction | None:
        n, k, a, b = self.family.n, self.k, self.family.a + j, self.family.b
        margin = n - k - max(b - 1, Fraction(0)) * k / (a + 1)
        return (a + b + n) / margin if margin > 0 else None


def _log_beta(a: Fraction, b: Fraction) -> arb:
    return to_ball(a).lgamma() + to_ball(b).lgamma() - to_ball(a + b).lgamma()


def _rising(x: Fraction, count: int) -> mpq:
    """x·(x + 1)·…·(x + count − 1)."""
    top, bottom = x.numerator, x.denominator
    return mpq(*multiply_out(lambda r: (top + r * bottom, bottom), 0, 1, count)[:2])
