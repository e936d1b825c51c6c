"""Families with one parameter left free, which is what a confidence set is about."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction

import gmpy2
from flint import fmpq_poly, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import to_fmpq, to_fraction
from exact.arith.functions import apply, exp
from exact.arith.real import INFINITY, Real
from exact.distributions.binomial import Binomial
from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.negative_binomial import NegativeBinomial
from exact.distributions.noncentral_hypergeometric import NoncentralHypergeometric
from exact.distributions.poisson import Poisson
from exact.distributions.power_series import PowerSeries, ways_of_sum
from exact.distributions.unimodal import Unimodal
from exact.solve.equation import Equation
from exact.solve.sawtooth import Point

_HALF = mpq(1, 2)


class Model(ABC):
    """Distributions with a likelihood ratio that rises in θ, from `low` to `high`.

    A real θ must give an exponential family in the count, and `minlike` needs it log-concave.
    With `is_integer`, θ is an integer.
    Over all θ, the outcomes run from `least` to `most`, where None is unbounded.
    """

    key: Hashable
    low: Point = mpq(0)
    high: Point
    is_integer = False
    least = 0
    most: int | None = None

    @abstractmethod
    def at(self, theta: Point) -> Unimodal:
        """The distribution at θ. It is not asked for at `high` if the outcomes are unbounded."""

    @abstractmethod
    def guess(self, k: int, z: float) -> mpq:
        """A θ about z standard errors from the estimate. It only guides searches."""

    @abstractmethod
    def with_mean(self, mean: mpq) -> Real:
        """The θ at which the count has this mean. For a mean of k it is the most likely real θ."""

    def guesses(self, k: int, z: float) -> tuple[mpq, mpq, mpq]:
        """The guess, between those that are a standard error to either side."""
        return self.guess(k, z - 1), self.guess(k, z), self.guess(k, z + 1)

    def escapes_at(self, theta: Point) -> bool:
        """Whether the count has grown past all bounds at θ, and has no distribution."""
        return self.most is None and theta == self.high

    def polynomial(self, score: Callable[[int], mpq]) -> fmpz_poly | None:
        """A polynomial in θ that is 0 wherever the mean of score(X) is, if one can be had."""
        return None

    def tail_slope(self, family: Unimodal, j: int) -> Real:
        """How fast P(X ≥ j) rises with θ, up to a positive factor that does not depend on j."""
        return j * family.pmf(j)

    def mirror_tail_bounds(self, family: Unimodal, k: int) -> tuple[Real, Real]:
        """Bounds on the tail from 2·mean − k outwards, for this θ and all that are farther from k.

        This is Bernstein's inequality, for counts that are sums of independent zeros and ones.
        """
        gap = abs(Real(family.mean) - k)
        room = k if self.most is None else min(k, self.most - k)
        return Real(0), exp(-3 * gap * gap / (6 * room + 8 * gap))


class BinomialModel(Model):
    """θ is p."""

    high = mpq(1)
    most: int

    def __init__(self, n: int) -> None:
        self.key, self.most = ("binomial", n), n

    def at(self, theta: Point) -> Binomial:
        return Binomial(self.most, to_fraction(theta))

    def guess(self, k: int, z: float) -> mpq:
        odds = _shifted_ratio([k + _HALF], [self.most - k + _HALF], z)
        return odds / (1 + odds)

    def with_mean(self, mean: mpq) -> Real:
        return Real(mean / self.most)

    def polynomial(self, score: Callable[[int], mpq]) -> fmpz_poly | None:
        n = self.most
        if n > limits.ALGEBRA_DEGREE.value:
            return None
        # Divided by p^n, the mean is a polynomial in (1 − p)/p = 1/p − 1.
        in_odds = fmpq_poly([to_fmpq(score(n - i) * math.comb(n, i)) for i in range(n + 1)])
        return fmpz_poly(in_odds(fmpq_poly([-1, 1])).numer().coeffs()[::-1])


class PoissonModel(Model):
    """θ is mu."""

    key, high = "poisson", math.inf

    def at(self, theta: Point) -> Poisson:
        return Poisson(to_fraction(theta))

    def guess(self, k: int, z: float) -> mpq:
        return _shifted_ratio([k + _HALF], [], z)

    def with_mean(self, mean: mpq) -> Real:
        return Real(mean)


class HypergeometricModel(Model):
    """θ is the number of successes in the population."""

    is_integer = True
    most: int

    def __init__(self, population: int, draws: int) -> None:
        self.key, self.high, self.most = ("hypergeometric", population, draws), mpq(population), draws

    def at(self, theta: Point) -> Hypergeometric:
        return Hypergeometric(int(self.high), int(theta), self.most)

    def guess(self, k: int, z: float) -> mpq:
        undrawn = 1 - mpq(self.most) / max(1, self.high)
        return self.high * BinomialModel(self.most).guess(k, z * math.sqrt(undrawn))

    def with_mean(self, mean: mpq) -> Real:
        return Real(mean * self.high / self.most)


class NegativeBinomialModel(Model):
    """θ is −p, so that the count rises with it."""

    low, high = mpq(-1), mpq(0)

    def __init__(self, r: Fraction) -> None:
        self.key, self._r = ("negative binomial", r), r

    def at(self, theta: Point) -> NegativeBinomial:
        return NegativeBinomial(self._r, to_fraction(-theta))

    def guess(self, k: int, z: float) -> mpq:
        return -1 / (1 + _shifted_ratio([k + _HALF], [mpq(self._r) + _HALF], z))

    def with_mean(self, mean: mpq) -> Real:
        return Real(-self._r / (self._r + mean))

    def mirror_tail_bounds(self, family: Unimodal, k: int) -> tuple[Real, Real]:
        """As p falls to 0, this tail tends to P(Γ_r ≥ 2r) and not to 0. See proofs/far_tails.py."""
        mean, r = mpq(family.mean), mpq(self._r)
        if mean < max(k, 1):
            return Real(0), Real(1)
        slip = mpq(1, gmpy2.iroot(mean // 1, 3)[0])
        error = exp(-mean * slip**2 / 4)
        least = _gamma_tail(r, r * (2 + 1 / mean) * (1 + slip), math.floor)
        most = _gamma_tail(r, r * (2 - k / mean) * (1 - slip), math.ceil)
        return least - error, most + error


class OddsRatioModel(Model):
    """θ is the odds ratio of a 2×2 table with given margins, from 0 to ∞."""

    high = math.inf
    most: int

    def __init__(self, population: int, successes: int, draws: int) -> None:
        self._margins = population, successes, draws
        self.key = "odds ratio", *self._margins
        self.least, self.most = max(0, successes + draws - population), min(successes, draws)

    def at(self, theta: Point) -> Unimodal:
        if theta == math.inf:
            return Binomial(self.most, Fraction(1))  # All the mass is on the greatest outcome.
        return NoncentralHypergeometric(*self._margins, to_fraction(theta))

    def guess(self, k: int, z: float) -> mpq:
        population, successes, draws = self._margins
        rest = population - successes - draws + k
        return _shifted_ratio([k + _HALF, rest + _HALF], [successes - k + _HALF, draws - k + _HALF], z)

    def with_mean(self, mean: mpq) -> Real:
        if mean in (self.least, self.most):
            return Real(0) if mean == self.least else INFINITY

        def sides(theta: mpq) -> tuple[Real, Real]:
            return Real(self.at(theta).mean), Real(mean)

        equation = Equation(sides, True, (self.key, mean), lambda: self.polynomial(lambda x: x - mean))
        return equation.solve(self.low, self.high, self.guesses(int(mean), 0))

    def polynomial(self, score: Callable[[int], mpq]) -> fmpz_poly | None:
        if self.most - self.least > limits.ALGEBRA_DEGREE.value:
            return None
        central = Hypergeometric(*self._margins)
        outcomes = range(self.least, self.most + 1)
        return fmpq_poly([to_fmpq(score(x) * central.pmf_rational(x)) for x in outcomes]).numer()

    def tail_slope(self, family: Unimodal, j: int) -> Real:
        if not isinstance(family, NoncentralHypergeometric) or family.low == family.high:
            return Real(0)
        return family.one_fewer.sf(j - 2) - family.sf(j - 1)


class CommonOddsModel(OddsRatioModel):
    """θ is the odds ratio that several 2×2 tables share, and the count is the sum of their first cells, less its least.

    Each of the `margins` has a table's population, successes and draws.
    """

    def __init__(self, margins: Sequence[tuple[int, int, int]]) -> None:
        self.key, self._weights = ("common odds ratio", *sorted(margins)), ways_of_sum(margins)
        self.least, self.most = 0, len(self._weights.integers) - 1

    def at(self, theta: Point) -> Unimodal:
        if theta == 0 or theta == math.inf or not self.most:
            return Binomial(self.most, Fraction(theta > 0))  # All the mass is on one end.
        return PowerSeries(self._weights, mpq(theta))

    def guess(self, k: int, z: float) -> mpq:
        """The odds at which k is a mode, moved by the curvature of the weights there."""
        if self.most < 2:
            return _shifted_ratio([mpq(1)], [mpq(1)], z)
        k = min(max(k, 1), self.most - 1)
        before, own, after = map(math.log, self._weights.integers[k - 1 : k + 2])
        return mpq(gmpy2.exp((before - after) / 2 + z * math.sqrt(max(2 * own - before - after, 1e-9))))

    def polynomial(self, score: Callable[[int], mpq]) -> fmpz_poly | None:
        if self.most > limits.ALGEBRA_DEGREE.value:
            return None
        return fmpq_poly([to_fmpq(score(x) * ways) for x, ways in enumerate(self._weights.integers)]).numer()

    def tail_slope(self, family: Unimodal, j: int) -> Real:
        return family.one_fewer.sf(j - 2) - family.sf(j - 1) if isinstance(family, PowerSeries) else Real(0)


def _shifted_ratio(above: Sequence[mpq], below: Sequence[mpq], z: float) -> mpq:
    """A ratio of counts, moved by about z standard errors of its logarithm."""
    step = mpq(abs(z) * gmpy2.sqrt(sum(1 / count for count in (*above, *below))))
    factor = 1 + step + step * step / 2
    return math.prod(above) / math.prod(below) * (factor if z > 0 else 1 / factor)


def _gamma_tail(shape: mpq, point: mpq, rounded: Callable[[Fraction], int]) -> Real:
    """P(Γ_shape ≥ point). A shape that is too large for Arb is rounded, which bounds it from that side."""
    if shape > 1_000:
        return Poisson(to_fraction(point)).cdf(rounded(to_fraction(shape)) - 1)
    return apply(lambda x, a: x.gamma_upper(a, regularized=1), point, shape) if point else Real(1)
