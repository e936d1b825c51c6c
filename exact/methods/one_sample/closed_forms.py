"""The approximate binomial intervals that libraries ship. None is sure to keep its level."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from gmpy2 import mpq

from exact.arith.functions import maximum, minimum, sqrt
from exact.arith.real import Real
from exact.distributions.family import normal_score
from exact.distributions.incomplete_beta import incomplete_beta
from exact.distributions.limiting import normal_quantile
from exact.distributions.models import BinomialModel
from exact.methods.distribution_functions import about
from exact.methods.one_sample.counts import AmongTrials
from exact.methods.one_sample.families import binomial
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Level, Size
from exact.registry.method import method
from exact.registry.results import IntervalResult
from exact.solve.equation import Equation
from exact.solve.search import require_searchable

_HALF = mpq(1, 2)
_REVIEW = "Brown, Cai and DasGupta (2001)"


_for_proportion = partial(method, **about(binomial), cost=Cost(300, 200), symmetry="mirror")


@_for_proportion(name="binomial.wald", source=_REVIEW)
def wald(
    k: AmongTrials, n: Size, level: Level = DEFAULT_LEVEL, alternative: Alternative = "two-sided"
) -> IntervalResult:
    """Wald's interval for a probability p: k/n ± z standard errors.

    It is clipped to [0, 1], and is a single point when k is 0 or n. `less` gives an upper limit and `greater`
    a lower one.

    >>> wald(81, 263).lower.digits(4)
    '0.2522'
    """

    def limit(side: int, confidence: mpq) -> Real:
        return _around(Real(mpq(k, n)), Real(n), side * normal_quantile(confidence))

    return _interval(k, n, level, alternative, limit)


@_for_proportion(
    name="binomial.wilson", source="Wilson (1927); Newcombe (1998), methods 3 and 4", names=("wilson",)
)
def wilson(
    k: AmongTrials,
    n: Size,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    correction: bool = False,
) -> IntervalResult:
    """Wilson's score interval for a probability p: where |k − n·p| is at most z·√(n·p·(1 − p)).

    `correction` takes 1/2 off the distance. It reaches 0 when k is 0, and 1 when k is n.

    >>> wilson(81, 263).lower.digits(4), wilson(81, 263, correction=True).lower.digits(4)
    ('0.2553', '0.2535')
    """

    def limit(side: int, confidence: mpq) -> Real:
        x, z = k + side * _HALF * correction, side * normal_quantile(confidence)
        if x < 0 or (x == 0 and z <= 0):
            return Real(0)
        if x > n or (x == n and z >= 0):
            return Real(1)
        reach = z * sqrt(z**2 / 4 + Real(x * (n - x) / n))
        return (z**2 / 2 + Real(x) + reach) / (z**2 + n)

    return _interval(k, n, level, alternative, limit)


@_for_proportion(
    name="binomial.agresti_coull", source=f"Agresti and Coull (1998); {_REVIEW}", names=("agresti coull",)
)
def agresti_coull(
    k: AmongTrials, n: Size, level: Level = DEFAULT_LEVEL, alternative: Alternative = "two-sided"
) -> IntervalResult:
    """Wald's interval for a probability p, with z²/2 successes and z²/2 failures added.

    It is clipped to [0, 1]. `estimate` is k/n, which is not its centre.

    >>> agresti_coull(81, 263).lower.digits(4)
    '0.2552'
    """

    def limit(side: int, confidence: mpq) -> Real:
        z = normal_quantile(confidence)
        return _around((z**2 / 2 + k) / (z**2 + n), z**2 + n, side * z)

    return _interval(k, n, level, alternative, limit)


@_for_proportion(name="binomial.jeffreys", source=_REVIEW, names=("jeffreys",), cost=Cost(120, 60, 20_000))
def jeffreys(
    k: AmongTrials, n: Size, level: Level = DEFAULT_LEVEL, alternative: Alternative = "two-sided"
) -> IntervalResult:
    """The equal-tailed interval of Beta(k + 1/2, n − k + 1/2), the posterior of p under Jeffreys's prior.

    As in statsmodels, the ends are the plain quantiles even when k is 0 or n. Brown, Cai and DasGupta
    move the outer end to 0 or 1 there.

    >>> jeffreys(81, 263).lower.digits(4)
    '0.2545'
    """
    require_searchable(n)
    a, b = k + _HALF, n - k + _HALF

    def limit(side: int, confidence: mpq) -> Real:
        def sides(p: mpq) -> tuple[Real, Real]:
            tail = incomplete_beta(p, a, b) if side < 0 else incomplete_beta(1 - p, b, a)
            return tail, Real(1 - confidence)

        equation = Equation(sides, side < 0, ("jeffreys", k, n, side, confidence))
        return equation.solve(mpq(0), mpq(1), BinomialModel(n).guesses(k, side * normal_score(confidence)))

    return _interval(k, n, level, alternative, limit)


def _interval(
    k: int, n: int, level: Fraction, alternative: str, limit: Callable[[int, mpq], Real]
) -> IntervalResult:
    """`limit(side, confidence)` is a one-sided limit: the lower for −1, and the upper for 1."""
    confidence = (1 + mpq(level)) / 2 if alternative == "two-sided" else mpq(level)
    return IntervalResult(
        lower=Real(0) if alternative == "less" else limit(-1, confidence),
        upper=Real(1) if alternative == "greater" else limit(1, confidence),
        estimate=Real(mpq(k, n)),
    )


def _around(centre: Real, size: Real, z: Real) -> Real:
    return maximum(0, minimum(1, centre + z * sqrt(centre * (1 - centre) / size)))
