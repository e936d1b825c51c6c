"""Exact unconditional tests of a difference p1 − p2, and the intervals that invert them.

Only the side `less` is worked out. `greater` is `less` for the table with successes and failures exchanged.
"""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Annotated, ClassVar, Literal

from gmpy2 import mpq

from exact import limits
from exact.arith.functions import minimum, sqrt
from exact.arith.real import Real
from exact.designs.estimands import DIFFERENCE
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference import score_sweep
from exact.inference.nuisance.margin import difference_at, supremum_at
from exact.inference.score import observed_difference, signed_square
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Between, Level, Size, Successes1, Successes2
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
    cost=Cost(150, 40, 40),
    repeats="barnard",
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
    table, difference = _checked(Table(x1, n1, x2, n2)), mpq(margin)

    def pvalue(side: str) -> Real:
        seen, at = (table, difference) if side == "less" else (table.mirror(), -difference)
        region = score_sweep.score_region(seen, at) if ordering == "score" else _difference_region(seen)
        return supremum_at(region, at)

    return MarginResult(
        pvalue=minimum(1, 2 * pvalue("less"), 2 * pvalue("greater"))
        if alternative == "two-sided"
        else pvalue(alternative),
        statistic=_score(table, difference) if ordering == "score" else Real(observed_difference(table)),
    )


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
    return _inverted(_accepted_by_difference, Table(x1, n1, x2, n2), level, alternative)


@_unconditional(
    name="diff.chan_zhang",
    source="Chan and Zhang (1999)",
    inverts="diff.test",
    cost=Cost(40, 15, 15, reach=40),
    names=("chan zhang",),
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
    return _inverted(score_sweep.accepted, Table(x1, n1, x2, n2), level, alternative)


def _checked(table: Table) -> Table:
    limits.MARGIN_SIZE.require(table.n, "n1 + n2")
    return table


def _score(table: Table, difference: mpq) -> Real:
    square = signed_square(table, Real(difference))
    return square.compare(0) * sqrt(abs(square))


def _difference_region(table: Table) -> Region:
    """The tables whose observed difference is at most that of the one seen."""
    _, n1, _, n2 = table
    heights = ((table.cross_difference + x2 * n1) // n2 + 1 for x2 in range(n2 + 1))
    return Region.below(n1, tuple(min(max(height, 0), n1 + 1) for height in heights))


def _accepted_by_difference(table: Table, alpha: mpq) -> Sequence[Piece]:
    if observed_difference(table) == 1:
        return [(Real(-1), Real(1))]
    return [(Real(-1), difference_at(_difference_region(table), alpha, mpq(-1), mpq(1)))]


def _inverted(
    accepted: Callable[[Table, mpq], Sequence[Piece]], table: Table, level: Fraction, alternative: str
) -> IntervalResult:
    """The differences that each side in play accepts."""
    _checked(table)
    alpha = mpq(1 - level) / (2 if alternative == "two-sided" else 1)
    everything = [(Real(-1), Real(1))]
    less = everything if alternative == "greater" else accepted(table, alpha)
    mirrored = everything if alternative == "less" else accepted(table.mirror(), alpha)
    return IntervalResult(
        pieces=tuple(intersection(less, negated(mirrored), closed=True)),
        estimate=Real(observed_difference(table)),
    )
