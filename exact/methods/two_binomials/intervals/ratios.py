"""Large-sample intervals for the odds ratio and the risk ratio, of group 1 over group 2."""

from fractions import Fraction
from functools import partial

from gmpy2 import mpq

from exact.arith.functions import quotient
from exact.arith.real import INFINITY, Real
from exact.designs.estimands import ODDS_RATIO, RISK_RATIO
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.margins import RATIOS
from exact.designs.two_binomials.table import Table
from exact.distributions.limiting import z
from exact.inference.ratios import RatioInterval, log_wald
from exact.inference.score import lowest_within
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Level, Size, Successes1, Successes2
from exact.registry.method import method

_interval = partial(method, design=TWO_BINOMIALS, cost=Cost(450, 150))
_score_interval = partial(method, design=TWO_BINOMIALS, estimand=RISK_RATIO, cost=Cost(160, 60))


@_interval(
    name="odds_ratio.woolf",
    source="Woolf (1955); Haldane (1956); Anscombe (1956)",
    estimand=ODDS_RATIO,
    rank=4,
    usual=("", "correction=true"),
    titles=("Woolf's interval",),
    names=("woolf", "woolf logit", "logit", "haldane anscombe correction=true"),
)
def woolf(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, correction: bool = False
) -> RatioInterval:
    """Woolf's logit interval for the odds ratio: its logarithm ± z·√(1/a + 1/b + 1/c + 1/d).

    It is the Wald interval of a logistic regression on the group. A zero cell makes the standard error
    infinite, so the interval runs from 0 to ∞, and the estimate is 0, ∞ or undefined. `correction` adds 1/2
    to every cell, of any table.

    >>> woolf(12, 73, 12, 20).upper.digits(8)
    '0.38922787'
    """
    a, b, c, d = cells = [count + mpq(correction, 2) for count in (x1, n1 - x1, x2, n2 - x2)]
    variance = sum(1 / cell for cell in cells) if all(cells) else None
    return RatioInterval(**log_wald(a * d, b * c, variance, level))


@_interval(
    name="risk_ratio.katz",
    source="Katz, Baptista, Azen and Pike (1978); Walter (1975)",
    estimand=RISK_RATIO,
    rank=4,
    usual=("", "correction=true"),
    titles=("Katz's interval",),
    names=("katz", "katz log"),
)
def katz(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL, correction: bool = False
) -> RatioInterval:
    """Katz's log interval for p1/p2: the estimate's logarithm ± z·√(1/x1 − 1/n1 + 1/x2 − 1/n2).

    A group with no successes makes the standard error infinite, so the interval runs from 0 to ∞, and the
    estimate is 0, ∞ or undefined. With no failures at all it is the point 1. `correction` adds 1/2 to each of
    x1, n1, x2 and n2, as Walter does.

    >>> katz(18, 89, 11, 78).lower.digits(8)
    '0.72239636'
    """
    a, m, c, n = (count + mpq(correction, 2) for count in (x1, n1, x2, n2))
    variance = 1 / a - 1 / m + 1 / c - 1 / n if a and c else None
    return RatioInterval(**log_wald(a * n, c * m, variance, level))


@_score_interval(name="risk_ratio.koopman", source="Koopman (1984)", names=("koopman",))
def koopman(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> RatioInterval:
    """Koopman's score interval for p1/p2: the ratios that Pearson's X² does not reject.

    X² is taken at the likeliest p1 and p2 with each ratio. x1 = 0 puts the lower limit at 0, and x2 = 0 the
    upper at ∞.

    >>> koopman(36, 40, 16, 80).lower.digits(6)
    '2.93957'
    """
    return _within(Table(x1, n1, x2, n2), z(level) ** 2)


@_score_interval(name="risk_ratio.miettinen_nurminen", source="Miettinen and Nurminen (1985)")
def miettinen_nurminen(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> RatioInterval:
    """Miettinen and Nurminen's score interval for p1/p2: Koopman's, with the variance times N/(N − 1).

    >>> miettinen_nurminen(19, 43, 3, 90).lower.digits(8)
    '4.4555667'
    """
    return _within(Table(x1, n1, x2, n2), z(level) ** 2 * mpq(n1 + n2, n1 + n2 - 1))


def _within(table: Table, square: Real) -> RatioInterval:
    """The ratios at which X², the square of the score, is at most `square`."""
    lower, reciprocal = (
        RATIOS.margin(lowest_within(each, square, RATIOS)) for each in (table, table.swapped())
    )
    return RatioInterval(
        lower=lower,
        upper=1 / reciprocal if table.x2 else INFINITY,
        estimate=quotient(Fraction(table.x1, table.n1), Fraction(table.x2, table.n2)),
    )
