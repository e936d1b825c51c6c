"""Exact unconditional tests of a difference p1 − p2 or a ratio p1/p2, and the intervals that invert them.

Only the side `less` is worked out. `greater` is `less` for the opposite table.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Annotated, ClassVar, Literal

from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS
from exact.arith.functions import minimum, sqrt
from exact.arith.real import Real
from exact.designs.estimands import DIFFERENCE, RISK_RATIO
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.margins import DIFFERENCES, RATIOS, Margins
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference import score_sweep
from exact.inference.nuisance.margin import supremum_on
from exact.inference.nuisance.margin_root import position_at
from exact.inference.orderings import AtMargin
from exact.inference.score import observed_difference, observed_position, signed_square
from exact.registry.declarations import Cost
from exact.registry.inputs import (
    DEFAULT_LEVEL,
    Alternative,
    Between,
    Level,
    Positive,
    Size,
    Successes1,
    Successes2,
)
from exact.registry.method import method
from exact.registry.results import IntervalResult, StatisticResult
from exact.solve.pieces import Piece, intersection, negated

Margin = Annotated[Fraction, Between(-1, 1, "()")]


class MarginResult(StatisticResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "what the tables are ordered by"}


_unconditional = partial(method, design=TWO_BINOMIALS, estimand=DIFFERENCE, nuisance="maximised")


@_unconditional(
    name="diff.test",
    source="Chan (1998); Santner and Snell (1980)",
    ordering=lambda values: AtMargin(DIFFERENCES, by_score=values["ordering"] == "score"),
    cost=Cost(150, 40, 40),
    repeats="barnard",
    recommended=True,
)
def margin_test(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    margin: Margin = Fraction(0),
    alternative: Alternative = "two-sided",
    ordering: Literal["score", "difference"] = "score",
) -> MarginResult:
    """The exact unconditional test of p1 − p2 = margin, as for non-inferiority.

    The p-value is the supremum, over all p1 and p2 that differ by the margin, of a table as extreme as
    the one seen. The tables are ordered by Farrington and Manning's `score` z at the margin, or by the observed
    `difference`. `less` means p1 − p2 < margin, and its p-value is also the greatest over p1 − p2 ≥ margin.
    Two-sided it is twice the smaller side, and at most 1. One-sided, by the score and with no margin, this is
    Barnard's test.

    >>> margin_test(0, 2, 2, 2, margin=0.2, alternative="less").pvalue.rational
    Fraction(16, 625)
    """
    return _test(Table(x1, n1, x2, n2), DIFFERENCES, margin, alternative, ordering == "score")


@_unconditional(
    name="risk_ratio.test",
    source="Chan (1998); Miettinen and Nurminen (1985)",
    estimand=RISK_RATIO,
    ordering=AtMargin(RATIOS),
    cost=Cost(150, 40, 40),
    repeats="barnard",
    recommended=True,
)
def ratio_test(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    margin: Positive = Fraction(1),
    alternative: Alternative = "two-sided",
) -> MarginResult:
    """The exact unconditional test of p1/p2 = margin, as for non-inferiority or a vaccine's efficacy.

    The p-value is the supremum, over all p1 and p2 in that ratio, of a score z as extreme as the one seen. With no
    successes z is 0. `less` means p1/p2 < margin, and its p-value is also the greatest over p1/p2 ≥ margin. Two-sided
    it is twice the smaller side, and at most 1. One-sided, with a margin of 1, this is Barnard's test.

    >>> ratio_test(0, 1, 1, 1, margin=2, alternative="less").pvalue.rational
    Fraction(1, 8)
    """
    return _test(Table(x1, n1, x2, n2), RATIOS, margin, alternative, by_score=True)


@_unconditional(
    name="diff.santner_snell",
    source="Santner and Snell (1980)",
    inverts="diff.test ordering=difference",
    cost=Cost(40, 15, 15, reach=100),
    names=("santner snell",),
)
def santner_snell(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
) -> IntervalResult:
    """Santner and Snell's exact unconditional interval for p1 − p2, ordered by the observed difference.

    It holds the margins at which `diff.test` with `ordering=difference` gives p > 1 − level, and has no holes.
    `less` gives an upper limit, and `greater` a lower one. Two-sided, it reaches −1 only for 0 of n1 against
    n2 of n2, and 1 only for the reverse.

    >>> santner_snell(0, 1, 1, 1, level=0.98).upper.rational
    Fraction(4, 5)
    """
    return _inverted(_accepted_by_difference, Table(x1, n1, x2, n2), DIFFERENCES, level, alternative)


@_unconditional(
    name="diff.chan_zhang",
    source="Chan and Zhang (1999)",
    inverts="diff.test",
    cost=Cost(40, 15, 15, reach=40),
    names=("chan zhang",),
    recommended=True,
)
def chan_zhang(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
) -> IntervalResult:
    """Chan and Zhang's exact unconditional interval for p1 − p2, ordered by the score.

    It holds the margins at which `diff.test` gives p > 1 − level. The p-value jumps wherever a table's score
    crosses that of the one seen, so the set can have holes. `lower` and `upper` are its outermost ends, and
    `pieces` lists its parts. `less` gives an upper limit, and `greater` a lower one. Two-sided, it reaches −1
    only for 0 of n1 against n2 of n2, and 1 only for the reverse.

    >>> result = chan_zhang(10, 25, 18, 25)
    >>> result.lower.digits(5), result.upper.digits(4)
    ('-0.56816', '-0.03047')
    """
    return _inverted(score_sweep.accepted, Table(x1, n1, x2, n2), DIFFERENCES, level, alternative)


@_unconditional(
    name="risk_ratio.chan_zhang",
    source="Chan and Zhang (1999)",
    estimand=RISK_RATIO,
    inverts="risk_ratio.test",
    cost=Cost(40, 15, 15, reach=40),
    names=("chan zhang",),
    recommended=True,
)
def ratio_chan_zhang(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
) -> IntervalResult:
    """Chan and Zhang's exact unconditional interval for p1/p2, ordered by the score.

    It holds the margins at which `risk_ratio.test` gives p > 1 − level, and can have holes, as `diff.chan_zhang`
    can. It starts at 0 if x1 = 0, and reaches ∞ if x2 = 0. With no successes there is no estimate.

    >>> ratio_chan_zhang(0, 1, 1, 1, level=0.98).upper.rational
    Fraction(25, 1)
    """
    return _inverted(score_sweep.accepted, Table(x1, n1, x2, n2), RATIOS, level, alternative)


def _test(table: Table, margins: Margins, margin: Fraction, alternative: str, by_score: bool) -> MarginResult:
    position = margins.position(mpq(margin))
    square = signed_square(_checked(table), margins.line(position))

    def pvalue(side: str) -> Real:
        seen, at = (table, position) if side == "less" else (margins.opposite(table), -position)
        region = score_sweep.score_region(seen, margins, at) if by_score else _difference_region(seen)
        return supremum_on(region, margins.line(at))

    if alternative == "two-sided":
        near, far = ("less", "greater")[:: 1 if square <= 0 else -1]
        # The two sides add up to 1 or more, so one that is below 1/2 is the smaller.
        doubled = 2 * pvalue(near)
        value = doubled if doubled.ball(DEFAULT_BITS) < 1 else minimum(1, doubled, 2 * pvalue(far))
    else:
        value = pvalue(alternative)
    statistic = square.compare(0) * sqrt(abs(square)) if by_score else Real(observed_difference(table))
    return MarginResult(pvalue=value, statistic=statistic)


def _checked(table: Table) -> Table:
    limits.MARGIN_SIZE.require(table.n, "n1 + n2")
    return table


def _difference_region(table: Table) -> Region:
    """The tables whose observed difference is at most that of the one seen."""
    _, n1, _, n2 = table
    heights = ((table.cross_difference + x2 * n1) // n2 + 1 for x2 in range(n2 + 1))
    return Region.below(n1, tuple(min(max(height, 0), n1 + 1) for height in heights))


def _accepted_by_difference(table: Table, margins: Margins, alpha: mpq) -> Sequence[Piece]:
    if observed_difference(table) == 1:
        return [(Real(-1), Real(1))]
    return [(Real(-1), position_at(_difference_region(table), margins, alpha, mpq(-1), mpq(1)))]


def _inverted(
    accepted: Callable[[Table, Margins, mpq], Sequence[Piece]],
    table: Table,
    margins: Margins,
    level: Fraction,
    alternative: str,
) -> IntervalResult:
    """The margins that each side in play accepts."""
    alpha = mpq(1 - level) / (2 if alternative == "two-sided" else 1)
    everything, estimate = [(Real(-1), Real(1))], observed_position(_checked(table), margins)
    less = everything if alternative == "greater" else accepted(table, margins, alpha)
    opposite = everything if alternative == "less" else accepted(margins.opposite(table), margins, alpha)
    pieces = intersection(less, negated(opposite), closed=True)
    return IntervalResult(
        pieces=tuple((margins.margin(low), margins.margin(high)) for low, high in pieces),
        estimate=None if estimate is None else margins.margin(Real(estimate)),
    )
