"""Tests of a linear trend: of the correlation between the scores of the rows and of the columns."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from gmpy2 import mpq

from exact.arith.real import Real
from exact.designs.contingency.counts import Counts, CountTable
from exact.designs.contingency.design import CONTINGENCY
from exact.designs.contingency.ordered_groups import ORDERED_GROUPS, GroupSuccesses, Scores
from exact.designs.many_counts import GroupSizes
from exact.errors import InputError
from exact.inference.network import pvalues
from exact.methods.contingency.chi_square import SquaredZResult, squared_z
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative
from exact.registry.method import method

Distribution = Literal["normal", "conditional"]


@method(
    source="Cochran (1954); Armitage (1955)",
    design=ORDERED_GROUPS,
    nuisance="limiting",
    cost=Cost(400, 150, is_quick=pvalues.quick("trend")),
    names=("cochran armitage", "cochran armitage trend", "armitage trend", "chisquare trend"),
    recommended=True,
)
def trend(
    x: GroupSuccesses,
    n: GroupSizes,
    scores: Scores | None = None,
    alternative: Alternative = "two-sided",
    distribution: Distribution = "normal",
) -> SquaredZResult:
    """Cochran and Armitage's test that a proportion rises or falls with the scores of the groups.

    T = Σ score·x, with the scores 1, 2, … unless others are given. `greater` is a rising trend. z is T less its
    mean, over the root of p̂·(1 − p̂)·Σ n·(score − mean score)²; that variance has N where `linear_by_linear`
    has N − 1. `distribution=conditional` is the exact test given the number of successes. Two-sided, it counts
    the outcomes at least as far from the mean. If T cannot vary, the p-value is 1.

    >>> trend([5, 6, 10, 12], [40, 35, 38, 39], [10, 20, 40, 80]).pvalue.digits(8)
    '0.039365185'
    >>> trend([0, 1, 2], [2, 2, 2], alternative="greater", distribution="conditional").pvalue.rational
    Fraction(1, 10)
    """
    if not any(n):
        raise InputError("n holds no subjects. At least one group must have some.")
    table = Counts(tuple((successes, size - successes) for successes, size in zip(x, n, strict=True)))
    return _test(table, _in_integers("scores", scores, len(n)), [1, 0], table.n, alternative, distribution)


@method(
    source="Mantel (1963); Agresti, Mehta and Patel (1990)",
    design=CONTINGENCY,
    nuisance="limiting",
    cost=Cost(400, 150, is_quick=pvalues.quick("linear_by_linear")),
    names=("linear linear association", "linear linear", "mantel haenszel trend", "mantel trend"),
)
def linear_by_linear(
    table: CountTable,
    row_scores: Scores | None = None,
    column_scores: Scores | None = None,
    distribution: Distribution = "normal",
    alternative: Alternative = "two-sided",
) -> SquaredZResult:
    """The linear-by-linear test of a table whose rows and columns are both ordered.

    The statistic is (N − 1)·r², where r is the correlation of the row's and the column's score over all
    subjects. The scores are 1, 2, … unless others are given, and `greater` is a positive correlation.
    `distribution=conditional` is the exact test given both margins. Two-sided, it counts the tables with |r| at
    least as large.

    >>> linear_by_linear([[3, 1, 0], [1, 2, 1], [0, 1, 3]]).statistic.rational
    Fraction(99, 16)
    """
    counts = Counts(table)
    rows = _in_integers("row_scores", row_scores, len(table))
    columns = _in_integers("column_scores", column_scores, len(table[0]))
    return _test(counts, rows, columns, counts.n - 1, alternative, distribution)


def _in_integers(name: str, scores: Sequence[Fraction] | None, count: int) -> list[int]:
    """The least integers from 0 on that are spaced as the scores are."""
    if scores is None:
        return list(range(count))
    if len(scores) != count:
        raise InputError(f"{name} has {len(scores)} entries, and needs {count}. Give one for each category.")
    scale, least = math.lcm(*(score.denominator for score in scores)), min(scores)
    integers = [int((score - least) * scale) for score in scores]
    return [each // (math.gcd(*integers) or 1) for each in integers]


def _test(
    table: Counts, rows: list[int], columns: list[int], divisor: int, alternative: str, distribution: str
) -> SquaredZResult:
    observed = sum(u * _dot(columns, row) for u, row in zip(rows, table.rows, strict=True))
    mean = mpq(_dot(rows, table.row_totals) * _dot(columns, table.column_totals), table.n)
    squares = _squares(rows, table.row_totals) * _squares(columns, table.column_totals)
    fields = squared_z(observed - mean, squares / (divisor or 1), alternative)
    if distribution == "conditional" and squares:
        distance = abs(observed - mean)
        low, high = {
            "less": (observed, table.n * max(rows) * max(columns) + 1),
            "greater": (-1, observed),
            "two-sided": (int((mean - distance) // 1), -int(-(mean + distance) // 1)),
        }[alternative]
        fields["pvalue"] = (
            Real(1) if low >= high else _exact(table, rows, columns, low, high, fields["statistic"])
        )
    return SquaredZResult(**fields)


def _exact(table: Counts, rows: list[int], columns: list[int], low: int, high: int, square: Real) -> Real:
    from exact.inference.network.linear import LinearTails

    rows, columns = (
        [score for score, total in zip(scores, totals, strict=True) if total]
        for scores, totals in ((rows, table.row_totals), (columns, table.column_totals))
    )
    # The normal tail is near e^(−z²/2), and the exact one can be somewhat thinner.
    tails = LinearTails(table.occupied, rows, columns, low, high, surprise=0.6 * float(square))
    return pvalues.proved(tails, tails.bits, False, "Or use distribution=normal.")


def _dot(first: Sequence[int], second: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(first, second, strict=True))


def _squares(scores: Sequence[int], totals: Sequence[int]) -> mpq:
    """The sum over all subjects of the squared distance of their score from its mean."""
    return _dot([score**2 for score in scores], totals) - mpq(_dot(scores, totals) ** 2, sum(totals))
