"""Splitting X² or G into components of one degree of freedom that add up to it."""

from itertools import accumulate, product
from typing import Annotated, Literal

from gmpy2 import mpq

from exact.arith.real import Real
from exact.designs.contingency.counts import Counts, CountTable
from exact.designs.contingency.design import CONTINGENCY
from exact.distributions.limiting import chi2_sf
from exact.errors import InputError
from exact.methods.contingency.chi_square import ChiSquareResult
from exact.methods.contingency.likelihood import g_test, information
from exact.methods.contingency.pearson import pearson
from exact.registry.inputs import Integer
from exact.registry.method import method

Position = Annotated[int, Integer(2, meaning="is counted from 1, and is set against those before it")]


@method(source="Irwin (1949); Lancaster (1949); Kimball (1954); Audet (1991), Chapter 2", design=CONTINGENCY)
def partition(
    table: CountTable,
    row: Position | None = None,
    column: Position | None = None,
    test: Literal["pearson", "g_test"] = "pearson",
) -> ChiSquareResult:
    """The components of an r×c table's X² or G, which have one degree of freedom each and add up exactly.

    The component at `row` and `column`, each from 2 up, sets that row against the rows above it, and that
    column against the columns to its left. For `g_test` it is the G of that 2×2 table. For `pearson` it is
    Kimball's form, which takes its expectations from the whole table. A component that rests on an empty
    row or column is 0, on no degrees of freedom. Without `row` and `column`, the result is that of the whole
    table, and its notes list the components.

    >>> [partition("10,20,5/7,3,9", 2, column).statistic.digits(6) for column in (2, 3)]
    ['3.39246', '7.01826']
    >>> partition("10,20,5/7,3,9").statistic.digits(6)
    '10.4107'
    """
    parts, height, width = _Parts(Counts(table)), len(table), len(table[0])
    if row is None and column is None:
        whole = (pearson if test == "pearson" else g_test)(table=table)
        places = product(range(2, height + 1), range(2, width + 1))
        whole.notes += tuple(_line(i, j, parts.component(i, j, test)) for i, j in places)
        return whole
    if row is None or column is None or row > height or column > width:
        raise InputError(
            f"give both row, from 2 to {height}, and column, from 2 to {width}; or give neither."
        )
    return parts.component(row, column, test)


class _Parts:
    def __init__(self, counts: Counts) -> None:
        self._n = counts.n
        # The total of the first i rows and the first j columns.
        self._corner = [[0] * (len(counts.column_totals) + 1)]
        for row in counts.rows:
            above = self._corner[-1]
            self._corner.append([a + b for a, b in zip(above, accumulate(row, initial=0), strict=True)])

    def component(self, i: int, j: int, test: str) -> ChiSquareResult:
        corner = self._corner
        above, own_row = corner[i - 1][-1], corner[i][-1] - corner[i - 1][-1]
        left, own_column = corner[-1][j - 1], corner[-1][j] - corner[-1][j - 1]
        margins = above * own_row * (above + own_row) * left * own_column * (left + own_column)
        a = corner[i - 1][j - 1]
        b, c = corner[i - 1][j] - a, corner[i][j - 1] - a
        d = corner[i][j] - a - b - c
        if not (margins and corner[i][j]):
            statistic = Real(0)
        elif test == "g_test":
            statistic = information(Counts(((a, b), (c, d))).observed_and_expected())
        else:
            contrast = own_column * (own_row * a - above * c) - left * (own_row * b - above * d)
            statistic = Real(mpq(self._n * contrast**2, margins))
        df = 1 if margins else 0
        return ChiSquareResult(pvalue=chi2_sf(statistic, df), statistic=statistic, df=Real(df))


def _line(row: int, column: int, part: ChiSquareResult) -> str:
    return f"row={row} column={column}: statistic {part.statistic.digits(6)}, pvalue {part.pvalue.digits(6)}"
