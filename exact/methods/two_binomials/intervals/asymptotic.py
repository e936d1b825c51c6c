"""Large-sample intervals for p1 − p2. None is sure to keep its level.

Most are the δ with (δ − estimate)² ≤ z²·V(δ), and differ in the variance V that they take.
"""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from flint import arb, ctx
from gmpy2 import mpq

from exact.arith.balls import midpoint, to_ball
from exact.arith.functions import maximum, minimum, sqrt
from exact.arith.real import Real
from exact.designs.estimands import DIFFERENCE
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.distributions.limiting import t_sf, z
from exact.inference.score import lowest_within, observed_difference
from exact.methods.one_sample.closed_forms import wilson
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Level, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import IntervalResult
from exact.solve.pieces import Piece
from exact.solve.roots import Root

_for_difference = partial(method, design=TWO_BINOMIALS, estimand=DIFFERENCE, cost=Cost(450, 150))


@_for_difference(
    name="diff.wald",
    source="Newcombe (1998), methods 1 and 2; Maharry (2006), Section 2.1.1",
    rank=6,
    usual=("", "correction=true"),
    titles=("Wald's interval",),
)
def wald(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, correction: bool = False
) -> IntervalResult:
    """Wald's interval for p1 − p2: the estimate ± z standard errors.

    `correction` widens it by (1/n1 + 1/n2)/2 on each side. Without that it is a single point when both
    rates are 0 or 1. It is clipped to [−1, 1].

    >>> wald(56, 70, 48, 80).lower.digits(6)
    '0.0575049'
    """
    p1, p2 = mpq(x1, n1), mpq(x2, n2)
    reach = z(level) * sqrt(_variance(p1, n1) + _variance(p2, n2))
    if correction:
        reach += mpq(n1 + n2, 2 * n1 * n2)
    return _clipped(Table(x1, n1, x2, n2), -reach + (p1 - p2), reach + (p1 - p2))


@_for_difference(name="diff.agresti_caffo", source="Agresti and Caffo (2000)", names=("agresti caffo",))
def agresti_caffo(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> IntervalResult:
    """Wald's interval for p1 − p2, with a success and a failure added to each group.

    It is clipped to [−1, 1]. `estimate` is the observed difference, which is not its centre.

    >>> agresti_caffo(56, 70, 48, 80).lower.digits(6)
    '0.0524529'
    """
    padded = wald(x1 + 1, n1 + 2, x2 + 1, n2 + 2, level)
    return _interval(Table(x1, n1, x2, n2), padded.lower, padded.upper)


@_for_difference(name="diff.pan", source="Pan (2002); Maharry (2006), Appendix C", names=("pan",))
def pan(x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL) -> IntervalResult:
    """Pan's interval for p1 − p2: Agresti and Caffo's, with Student's t in place of z.

    The degrees of freedom are Satterthwaite's 2V²/Var(V) for the estimated variance V, at the padded counts.
    It is clipped to [−1, 1]. No published value or other program was found to hold it against.

    >>> pan(56, 70, 48, 80).lower.digits(6)
    '0.0519265'
    """
    m1, m2 = n1 + 2, n2 + 2
    p1, p2 = mpq(x1 + 1, m1), mpq(x2 + 1, m2)
    variance = _variance(p1, m1) + _variance(p2, m2)
    df = 2 * variance**2 / (_variance_of_variance(p1, m1) + _variance_of_variance(p2, m2))
    reach = _critical_t(level, df) * sqrt(variance)
    return _clipped(Table(x1, n1, x2, n2), -reach + (p1 - p2), reach + (p1 - p2))


@_for_difference(
    name="diff.newcombe",
    source="Newcombe (1998), methods 10 and 11",
    names=("newcombe",),
    usual=("",),
    titles=("Newcombe's interval",),
)
def newcombe(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, correction: bool = False
) -> IntervalResult:
    """Newcombe's interval for p1 − p2, from the Wilson intervals of the two groups.

    The distances from the two proportions to their Wilson limits are added in squares. `correction` takes the
    limits with continuity correction. It lies in [−1, 1] without clipping.

    >>> newcombe(5, 56, 0, 29).lower.digits(6)
    '-0.0381371'
    """

    def drop(x: int, n: int) -> Real:
        """How far the lower Wilson limit lies below x/n."""
        # Unchecked, since clustered.newcombe brings fractional counts.
        limits: IntervalResult = inspect.unwrap(wilson)(x, n, level, correction=correction)
        return Real(mpq(x, n)) - limits.lower

    table = Table(x1, n1, x2, n2)
    below = sqrt(drop(x1, n1) ** 2 + drop(n2 - x2, n2) ** 2)
    above = sqrt(drop(n1 - x1, n1) ** 2 + drop(x2, n2) ** 2)
    return _interval(table, -below + observed_difference(table), above + observed_difference(table))


@_for_difference(name="diff.haldane", source="Beal (1987); Maharry (2006), Section 2.1.2", names=("haldane",))
def haldane(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> IntervalResult:
    """Beal's Haldane interval for p1 − p2: the variance at each difference, with p1 + p2 as observed.

    With no successes at all, or no failures, 0 is one of its ends, and both if n1 = n2. It is clipped
    to [−1, 1].

    >>> haldane(0, 10, 0, 20).lower.rational
    Fraction(0, 1)
    """
    return _beal(Table(x1, n1, x2, n2), mpq(x1, n1) + mpq(x2, n2), level)


@_for_difference(
    name="diff.jeffreys_perks", source="Beal (1987); Maharry (2006), Section 2.1.2", names=("jeffreys perks",)
)
def jeffreys_perks(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> IntervalResult:
    """Beal's Jeffreys–Perks interval for p1 − p2: Haldane's, with (x + ½)/(n + 1) for each proportion in p1 + p2.

    It is clipped to [−1, 1]. It does not shrink to a point when both proportions are 0 or 1.

    >>> jeffreys_perks(56, 70, 48, 80).lower.digits(4)
    '0.05311'
    """
    return _beal(Table(x1, n1, x2, n2), mpq(2 * x1 + 1, 2 * n1 + 2) + mpq(2 * x2 + 1, 2 * n2 + 2), level)


@_for_difference(name="diff.anbar", source="Anbar (1983); Maharry (2006), Section 2.1.3", names=("anbar",))
def anbar(x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL) -> IntervalResult:
    """Anbar's interval for p1 − p2: the variance at each difference, with p1 as observed.

    It treats the groups unequally: exchanging them gives another interval, and not the mirror image.
    It is clipped to [−1, 1]. No published value or other program was found to hold it against.

    >>> anbar(0, 10, 0, 20).upper.rational
    Fraction(0, 1)
    """
    p1 = mpq(x1, n1)
    return _quadratic(Table(x1, n1, x2, n2), lambda d: _variance(p1, n1) + _variance(p1 - d, n2), level)


@_for_difference(name="diff.peskun", source="Peskun (1993); Maharry (2006), Section 2.2.3", names=("peskun",))
def peskun(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> IntervalResult:
    """Peskun's interval for p1 − p2: the greatest variance at each difference.

    That is (1/n1 + 1/n2)/4 − δ²/(n1 + n2) at the difference δ. There is no continuity correction.
    It is clipped to [−1, 1]. MD Anderson's CID2BP has one: it first moves the estimate outwards, halfway to a
    neighbouring difference. With that move, one upper limit of a port of CID2BP was found again to 15 digits.

    >>> peskun(5, 5, 0, 5).upper.rational
    Fraction(1, 1)
    """
    return _quadratic(Table(x1, n1, x2, n2), lambda d: mpq(n1 + n2, 4 * n1 * n2) - d**2 / (n1 + n2), level)


@_for_difference(
    name="diff.mee", source="Mee (1984); Maharry (2006), Section 2.1.3", names=("mee",), cost=Cost(160, 60)
)
def mee(x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL) -> IntervalResult:
    """Mee's score interval for p1 − p2: the variance at the likeliest p1 and p2 with each difference.

    It inverts Farrington and Manning's test, and lies in [−1, 1] without clipping.

    >>> mee(0, 10, 0, 20).upper.digits(10)
    '0.2775327999'
    """
    return _score_interval(Table(x1, n1, x2, n2), z(level) ** 2)


@_for_difference(
    name="diff.miettinen_nurminen",
    source="Miettinen and Nurminen (1985)",
    names=("miettinen nurminen",),
    cost=Cost(160, 60),
)
def miettinen_nurminen(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> IntervalResult:
    """Miettinen and Nurminen's score interval for p1 − p2: Mee's, with the variance times N/(N − 1).

    N is n1 + n2. It lies in [−1, 1] without clipping.

    >>> miettinen_nurminen(9, 10, 3, 10).lower.digits(10)
    '0.1700250164'
    """
    return _score_interval(Table(x1, n1, x2, n2), z(level) ** 2 * mpq(n1 + n2, n1 + n2 - 1))


def _variance(p: mpq, n: int) -> mpq:
    return p * (1 - p) / n


def _variance_of_variance(p: mpq, n: int) -> mpq:
    """The variance of p̂·(1 − p̂)/n, which is Pan's Ω."""
    pq = p * (1 - p)
    return (n - 1) * pq * (n - 1 - (4 * n - 6) * pq) / n**5


def _critical_t(level: Level, df: mpq) -> Real:
    def excess(t: arb) -> arb:
        return 2 * t_sf(midpoint(t), df).ball(ctx.prec) - to_ball(1 - level)

    return Real(Root(excess, 0, None, increasing=False, guess=float(z(level))))


def _beal(table: Table, total: mpq, level: Level) -> IntervalResult:
    return _quadratic(
        table, lambda d: _variance((total + d) / 2, table.n1) + _variance((total - d) / 2, table.n2), level
    )


def _quadratic(table: Table, variance: Callable[[mpq], mpq], level: Level) -> IntervalResult:
    return _clipped(table, *_solve(observed_difference(table), variance, level))


def _solve(estimate: mpq, variance: Callable[[mpq], mpq], level: Level) -> Piece:
    """The roots of (δ − estimate)² = z²·variance(δ), for a concave quadratic that is not negative at the estimate."""
    before, constant, after = (variance(estimate + step) for step in (-1, 0, 1))
    slope = (after - before) / 2
    # In t = δ − estimate: leading·t² − slope·t − constant = 0.
    leading = z(level) ** -2 + (constant - (after + before) / 2)
    if constant == 0:
        return min(slope, 0) / leading + estimate, max(slope, 0) / leading + estimate
    discriminant = leading * (4 * constant) + slope**2
    lower, upper = ((side * sqrt(discriminant) + slope) / (2 * leading) + estimate for side in (-1, 1))
    return lower, upper


def _score_interval(table: Table, square: Real) -> IntervalResult:
    return _interval(table, lowest_within(table, square), -lowest_within(table.mirror(), square))


def clipped(estimate: mpq, lower: Real, upper: Real) -> dict[str, Any]:
    """The fields of an interval for a difference, with its ends held to [−1, 1]."""
    lower, upper = (maximum(-1, minimum(1, end)) for end in (lower, upper))
    return {"lower": lower, "upper": upper, "estimate": Real(estimate)}


def _clipped(table: Table, lower: Real, upper: Real) -> IntervalResult:
    return IntervalResult(**clipped(observed_difference(table), lower, upper))


def _interval(table: Table, lower: Real, upper: Real) -> IntervalResult:
    return IntervalResult(lower=lower, upper=upper, estimate=Real(observed_difference(table)))
