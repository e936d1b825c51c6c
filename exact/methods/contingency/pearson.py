"""Pearson's X² and its corrections."""

import math
from collections.abc import Callable
from typing import Literal

from gmpy2 import mpq

from exact.arith.real import Real
from exact.designs.contingency.counts import Counts, CountTable, either_form
from exact.designs.two_binomials.table import Table
from exact.errors import UndefinedError
from exact.inference.network.pvalues import quick
from exact.inference.orderings import by_convex_statistic, by_pooled_z
from exact.methods.contingency.chi_square import (
    ChiSquareResult,
    Distribution,
    chi_square_result,
    conditional_result,
    require_fit,
    table_test,
)
from exact.registry.declarations import Cost, Ordering
from exact.registry.inputs import Alternative, Inputs, Runs, Seed, Size, Successes1, Successes2

Correction = Literal[
    "none", "yates", "cook", "pirie_hamdan", "pirie_hamdan_dichotomy", "dandekar", "schouten", "upton"
]

# The step between neighbouring values of ad − bc that each correction assumes. It takes off half a step.
_STEPS: dict[str, Callable[[Table], mpq | int]] = {
    "yates": lambda table: table.n,
    "cook": lambda table: math.gcd(table.n1, table.n2),
    "pirie_hamdan": lambda table: mpq(table.n, 2),
    "pirie_hamdan_dichotomy": lambda table: 1,
    "schouten": lambda table: min(table.n1, table.n2),
    "dandekar": lambda table: table.n,
}


def _ordering(values: Inputs) -> Ordering | None:
    """An unclipped correction overshoots near the mean, and Dandekar's is not convex."""
    if (values["correction"], values["distribution"], values["table"]) == ("none", "chi_square", None):
        return by_pooled_z
    return by_convex_statistic if values["clip"] and values["correction"] != "dandekar" else None


@table_test(
    source="Pearson (1900); the corrections as collected by Audet (1991), Chapter 2",
    ordering=_ordering,
    cost=Cost(is_quick=quick("pearson")),
    rank=2,
    names=("chisquare", "pearson chisquare", "n 1 chisquare correction=upton"),
    usual=("", "correction=yates"),
    in_prose=(r"chisquare", r"yates|continuity\W+correct correction=yates"),
    titles=("Pearson's χ² test", "the χ² test with Yates's correction correction=yates"),
    minor_options=("clip",),
)
def pearson(
    x1: Successes1 | None = None,
    n1: Size | None = None,
    x2: Successes2 | None = None,
    n2: Size | None = None,
    alternative: Alternative = "two-sided",
    correction: Correction = "none",
    clip: bool = True,
    table: CountTable | None = None,
    distribution: Distribution = "chi_square",
    midp: bool = False,
    runs: Runs | None = None,
    seed: Seed | None = None,
) -> ChiSquareResult:
    """Pearson's chi-square test of a 2×2 or r×c table, with or without a correction.

    Give x1 n1 x2 n2, or `table`. X² = Σ (O − E)²/E, which for a 2×2 table is N·(ad − bc)² over the product
    of the four margins. `upton` multiplies it by (N − 1)/N. The other corrections are for 2×2 tables. They
    take from |ad − bc|: N/2 (`yates`), gcd(n1, n2)/2 (`cook`), min(n1, n2)/2 (`schouten`), N/4
    (`pirie_hamdan`, meant for n1 = n2), or 1/2 (`pirie_hamdan_dichotomy`, for no fixed margin). `dandekar`
    takes u·v/(u + v) from X², where u and v are its steps to the two neighbouring tables.

    If the correction (N/2 for `dandekar`) exceeds |ad − bc|, the statistic is 0, as in SciPy and R. With
    `clip=false` the formula is applied all the same. Empty rows and columns are left out, so an empty
    margin of a 2×2 table gives 0. One-sided, the signed root is referred to the normal distribution.

    `distribution=conditional` gives the exact p-value of the uncorrected statistic, given both margins. With
    `midp`, ties count half, and `runs` simulates it from `seed`.

    >>> pearson(15, 22, 9, 22).statistic.rational
    Fraction(33, 10)
    >>> pearson(table=[[10, 20, 5], [7, 3, 9]]).pvalue.digits(6)
    '0.00548708'
    """
    counts = either_form(x1, n1, x2, n2, table)
    require_fit(distribution, correction != "none", midp=midp, runs=bool(runs), seed=seed is not None)
    if distribution == "conditional":
        return conditional_result(Real(x_squared(counts)), "pearson", counts, alternative, midp, runs, seed)
    if correction in _STEPS:
        statistic = _corrected(counts.two_by_two(f"correction={correction}"), correction, clip)
    else:
        statistic = x_squared(counts) * (mpq(counts.n - 1, counts.n) if correction == "upton" else 1)
    return chi_square_result(Real(statistic), counts, alternative)


def x_squared(counts: Counts) -> mpq:
    """Σ (O − E)²/E, as N·(Σ O²/(R·C) − 1) with the columns over one denominator."""
    table = counts.occupied
    common = math.lcm(*table.column_totals)
    weights = [common // total for total in table.column_totals]
    by_row = (
        mpq(sum(count * count * weight for count, weight in zip(row, weights, strict=True)), total)
        for row, total in zip(table.rows, table.row_totals, strict=True)
    )
    return table.n * (sum(by_row) / common - 1)


def _corrected(table: Table, correction: str, clip: bool) -> mpq:
    margins = table.n1 * table.n2 * table.successes * (table.n - table.successes)
    gap, step = abs(table.cross_difference), mpq(_STEPS[correction](table))
    if not margins or (clip and gap < step / 2):
        return mpq(0)
    square = _dandekar(gap, step) if correction == "dandekar" else (gap - step / 2) ** 2
    return table.n * square / margins


def _dandekar(gap: int, step: mpq) -> mpq:
    if not gap:
        raise UndefinedError(
            "Dandekar's correction divides by zero when ad = bc. With clip=true the statistic is 0."
        )
    nearer, seen, farther = (gap - step) ** 2, gap**2, (gap + step) ** 2
    return seen - (seen - nearer) * (farther - seen) / (farther - nearer)
