"""Haberman's test by the first canonical correlation."""

from collections.abc import Mapping
from typing import ClassVar

from flint import fmpq, fmpq_mat
from gmpy2 import mpq

from exact import limits
from exact.arith.functions import maximum, sqrt
from exact.arith.real import Real
from exact.designs.contingency.counts import Counts, CountTable, either_form
from exact.methods.contingency.chi_square import table_test
from exact.methods.contingency.wishart import largest_eigenvalue_sf
from exact.registry.inputs import Size, Successes1, Successes2
from exact.registry.results import TestResult
from exact.solve.roots import real_roots


class HabermanResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = {
        "statistic": "N·R²",
        "df": "degrees of freedom, where the limit is χ²",
        "correlation": "R",
    }

    statistic: Real
    df: Real | None
    correlation: Real


@table_test(source="Haberman (1981); Chiani (2014); Audet (1991), Chapter 2")
def haberman(
    x1: Successes1 | None = None,
    n1: Size | None = None,
    x2: Successes2 | None = None,
    n2: Size | None = None,
    table: CountTable | None = None,
) -> HabermanResult:
    """Haberman's test of an r×c table, by the greatest correlation R that row and column scores can give.

    Give x1 n1 x2 n2, or `table`. N·R² is referred to its limit, the largest eigenvalue of an
    (r − 1) × (r − 1) Wishart matrix on c − 1 degrees of freedom. With two rows or two columns, N·R² is
    Pearson's X² and the limit is χ². Empty rows and columns are left out.

    >>> haberman(table="5,0,0/0,3,1/0,1,3").statistic.rational
    Fraction(13, 1)
    """
    counts = either_form(x1, n1, x2, n2, table)
    wide = min(counts.occupied, counts.occupied.transposed(), key=lambda each: len(each.rows))
    size, df = len(wide.row_totals) - 1, len(wide.column_totals) - 1
    limits.CANONICAL_SIDE.require(size + 1, "the shorter side of the table")
    square = _squared_correlation(wide)
    statistic = counts.n * square
    return HabermanResult(
        pvalue=largest_eigenvalue_sf(statistic, size, df),
        statistic=statistic,
        df=Real(counts.df) if size <= 1 else None,
        correlation=sqrt(square),
        notes=counts.notes,
    )


def _squared_correlation(counts: Counts) -> Real:
    """The largest eigenvalue of R⁻¹·O·C⁻¹·Oᵀ, once the eigenvalue 1 of constant scores is taken out."""
    by_row, by_column = _row_proportions(counts), _row_proportions(counts.transposed())
    constant = fmpq_mat([[fmpq(total, counts.n) for total in counts.row_totals]] * len(counts.rows))
    _, factors = (by_row * by_column - constant).charpoly().numer().factor()
    return maximum(
        *(
            Real(mpq(-int(factor[0]), int(factor[1])))
            if factor.degree() == 1
            else real_roots(factor, 0, 1)[-1]
            for factor, _ in factors
        )
    )


def _row_proportions(counts: Counts) -> fmpq_mat:
    rows = zip(counts.rows, counts.row_totals, strict=True)
    return fmpq_mat([[fmpq(count, total) for count in row] for row, total in rows])
