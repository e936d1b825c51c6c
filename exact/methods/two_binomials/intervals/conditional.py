"""Intervals for the difference and the risk ratio that are derived from one for the odds ratio."""

from fractions import Fraction
from functools import partial

from flint import arb, ctx
from gmpy2 import mpq

from exact.arith.real import INFINITY, Real
from exact.designs.estimands import DIFFERENCE, RISK_RATIO
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.methods.two_binomials.intervals.odds_ratio import Rule, odds_ratio_interval
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Level, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import IntervalResult
from exact.solve.roots import Root

_conditional = partial(method, design=TWO_BINOMIALS, estimand=DIFFERENCE, cost=Cost(70, 30, 200, reach=200))


@_conditional(
    name="diff.santner_snell_conditional",
    source="Santner and Snell (1978), Theorem 2.1",
    names=("santner snell conditional",),
)
def conditional_difference(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, rule: Rule = "minlike"
) -> IntervalResult:
    """Every p1 − p2 that goes with an odds ratio in its exact interval.

    With f(ψ) = (√ψ − 1)/(√ψ + 1), the limits are f(min(ψL, 1)) and f(max(ψU, 1)). Here ψL and ψU are the ends
    of `odds_ratio.interval` by `rule`: Baptista and Pike's by default, as in the report. The level holds even
    given the total of successes. Any odds ratio allows a difference near 0, so the interval always reaches 0.

    >>> result = conditional_difference(3, 4, 1, 3)
    >>> result.lower.digits(8), result.upper.digits(8)
    ('-0.40888857', '0.87615319')
    """
    # An odds ratio has its widest difference where all four margins are equal (proofs/thomas_gart.py).
    lower, upper = (_difference_at(odds, 1, 1, 1) for odds in _reaching_one(x1, n1, x2, n2, level, rule))
    return IntervalResult(lower=lower, upper=upper, estimate=Real(mpq(x1, n1) - mpq(x2, n2)))


@_conditional(
    name="risk_ratio.santner_snell_conditional",
    source="Santner and Snell (1978), Theorem 2.2",
    estimand=RISK_RATIO,
)
def conditional_risk_ratio(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, rule: Rule = "minlike"
) -> IntervalResult:
    """Every p1/p2 that goes with an odds ratio in its exact interval.

    The limits are min(ψL, 1) and max(ψU, 1), with ψL and ψU as in `diff.santner_snell_conditional`. So the
    interval always reaches 1. The estimate is the ratio of the two proportions, and there is none if both are 0.

    >>> result = conditional_risk_ratio(1, 2, 0, 2, level=0.9)
    >>> result.lower.rational, str(result.upper)
    (Fraction(1, 9), 'inf')
    """
    lower, upper = _reaching_one(x1, n1, x2, n2, level, rule)
    estimate = Real(mpq(x1 * n2, x2 * n1)) if x2 else INFINITY if x1 else None
    return IntervalResult(lower=lower, upper=upper, estimate=estimate)


@_conditional(
    name="diff.thomas_gart",
    source="Thomas and Gart (1977); Santner and Snell (1978), equation (1.5)",
    names=("thomas gart",),
    cost=Cost(70, 30, 200, reach=10_000),
)
def thomas_gart(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, rule: Rule = "minlike"
) -> IntervalResult:
    """Thomas and Gart's interval for p1 − p2, which can cover far less often than its level says.

    Each end of `odds_ratio.interval` is turned into the difference in the table of fractional counts that has
    that odds ratio and the observed margins. An end of 0 or ∞ gives −1 or 1, as in Santner and Snell's tables.
    `minlike` builds on Baptista and Pike's interval, as their Table 5 does, and `central` on Cornfield's.

    The margins keep the other ends away from ±1 at any level. At 2 + 2, with p1 = 3/4 and p2 = 1/4, the 99%
    interval has a coverage of .949.

    >>> thomas_gart(0, 2, 1, 2, level=0.99).upper.digits(4)
    '0.4807'
    """
    odds = odds_ratio_interval(x1, n1, x2, n2, level, rule=rule)
    lower, upper = (_difference_at(end, n1, n2, x1 + x2) for end in (odds.lower, odds.upper))
    return IntervalResult(lower=lower, upper=upper, estimate=Real(mpq(x1, n1) - mpq(x2, n2)))


def _reaching_one(x1: int, n1: int, x2: int, n2: int, level: Fraction, rule: Rule) -> tuple[Real, Real]:
    odds = odds_ratio_interval(x1, n1, x2, n2, level, rule=rule)
    return min(Real(1), odds.lower), max(Real(1), odds.upper)


def _difference_at(odds: Real, n1: int, n2: int, successes: int) -> Real:
    """p1 − p2 in the table of fractional counts with these margins and this odds ratio; ∓1 at 0 and ∞."""
    if odds.definition is None and odds in (0, 1, INFINITY):
        return Real(odds.compare(1))

    def excess(x: arb) -> arb:
        return x * (x + (n2 - successes)) - odds.ball(ctx.prec) * (successes - x) * (n1 - x)

    def sign(x: mpq) -> int:
        return -odds.compare(x * (x + n2 - successes) / ((successes - x) * (n1 - x)))

    x1 = Real(Root(excess, max(0, successes - n2), min(successes, n1), increasing=True, exact_sign=sign))
    return x1 * Fraction(n1 + n2, n1 * n2) - Fraction(successes, n2)
