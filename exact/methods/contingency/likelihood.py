"""The likelihood-ratio statistic G, which is also Kullback's information statistic."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Literal

from flint import arb
from gmpy2 import mpq

from exact.arith.balls import Rational, precision, to_ball
from exact.arith.real import Real, enclosed
from exact.designs.contingency.counts import Counts, CountTable, WeightMatrix, Weights, either_form
from exact.distributions.limiting import chi2_sf
from exact.distributions.unimodal import CHEAP_BITS
from exact.errors import InputError
from exact.inference.network.pvalues import quick
from exact.inference.orderings import by_convex_statistic
from exact.methods.contingency.chi_square import (
    ChiSquareResult,
    Distribution,
    chi_square_result,
    conditional_result,
    require_fit,
    table_test,
)
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, Between, Runs, Seed, Size, Successes1, Successes2

Cells = Sequence[tuple[Rational, mpq]]


Proportions = Annotated[Weights, WeightMatrix(Between(0, None, "()"), "9,3/3,1", least_side=1)]


@table_test(
    source="Wilks (1935); Williams (1976); Audet (1991), Chapter 2",
    ordering=by_convex_statistic,
    cost=Cost(is_quick=quick("g_test")),
    names=("likelihood ratio", "likelihood ratio chisquare"),
)
def g_test(
    x1: Successes1 | None = None,
    n1: Size | None = None,
    x2: Successes2 | None = None,
    n2: Size | None = None,
    alternative: Alternative = "two-sided",
    correction: Literal["none", "williams", "williams_minimum", "yates"] = "none",
    table: CountTable | None = None,
    distribution: Distribution = "chi_square",
    midp: bool = False,
    runs: Runs | None = None,
    seed: Seed | None = None,
) -> ChiSquareResult:
    """The likelihood-ratio test of a 2×2 or r×c table, with or without Williams's correction.

    Give x1 n1 x2 n2, or `table`. G = 2·Σ O·log(O/E), to which a count of 0 adds nothing. `williams`
    divides it by q = 1 + (N·Σ 1/R − 1)·(N·Σ 1/C − 1)/(6·N·df), over the row totals R and column totals C.
    `williams_minimum` takes the q of equal margins, 1 + (r + 1)·(c + 1)/(6·N). `yates` first moves each
    count of a 2×2 table by 1/2 towards E and no further than E, as SciPy does.

    Empty rows and columns are left out, so an empty margin of a 2×2 table gives 0. One-sided, the signed
    root is referred to the normal distribution.

    `distribution=conditional` gives the exact p-value of the uncorrected statistic, given both margins. With
    `midp`, ties count half, and `runs` simulates it from `seed`.

    >>> g_test(15, 22, 9, 22, correction="williams").statistic.digits(6)
    '3.23262'
    """
    counts = either_form(x1, n1, x2, n2, table)
    cells = counts.observed_and_expected()
    require_fit(distribution, correction != "none", midp=midp, runs=bool(runs), seed=seed is not None)
    if distribution == "conditional":
        return conditional_result(information(cells), "g", counts, alternative, midp, runs, seed)
    if correction == "none" and alternative == "two-sided":
        return _information_test(cells, counts.df, counts.notes)
    if correction == "yates":
        counts.two_by_two("correction=yates")
        half = mpq(1, 2)
        cells = [(min(max(expected, seen - half), seen + half), expected) for seen, expected in cells]
    statistic = information(cells)
    if correction in ("williams", "williams_minimum") and counts.df:
        statistic /= _williams(counts.occupied, equal_margins=correction == "williams_minimum")
    return chi_square_result(statistic, counts, alternative)


@table_test(source="Kullback, Kupperman and Ku (1962); Audet (1991), Chapter 2", minor_options=("form",))
def kullback(
    x1: Successes1 | None = None,
    n1: Size | None = None,
    x2: Successes2 | None = None,
    n2: Size | None = None,
    form: Literal["independence", "rows", "cells"] = "independence",
    proportions: Proportions | None = None,
    table: CountTable | None = None,
) -> ChiSquareResult:
    """Kullback's minimum discrimination information statistic 2Î, in its three forms.

    Give x1 n1 x2 n2, or `table`. Each form is 2·Σ O·log(O/E). `independence` is `g_test`. `rows` holds the
    row totals against given `proportions`, one for each row (df = r − 1), and `cells` the cells against a
    table of them (df = r·c − 1). The proportions are scaled to add up to 1, and are equal if left out.

    >>> kullback(table="30,10/12,2", form="cells", proportions="9,3/3,1").statistic.digits(6)
    '0.990783'
    """
    counts = either_form(x1, n1, x2, n2, table)
    if form == "independence":
        if proportions is not None:
            raise InputError("form=independence takes no proportions. Choose form=rows or form=cells.")
        return _information_test(counts.observed_and_expected(), counts.df, counts.notes)
    rows = counts.rows if form == "cells" else (counts.row_totals,)
    observed = [count for row in rows for count in row]
    expected = [counts.n * share for share in _scaled(proportions, rows, form)]
    return _information_test(list(zip(observed, expected, strict=True)), len(observed) - 1)


def information(cells: Cells) -> Real:
    """2·Σ O·log(O/E), for pairs (O, E) with one total. It is 0 if all agree, and otherwise irrational."""
    terms = [(seen, seen / expected) for seen, expected in cells if seen and seen != expected]
    if not terms:
        return Real(0)
    # Near independence, terms of the order of √N cancel to leave one of the order of 1.
    guard = int(sum(seen for seen, _ in terms)).bit_length()

    def ball(bits: int) -> arb:
        with precision(bits + guard):
            return 2 * sum((to_ball(seen) * to_ball(ratio).log() for seen, ratio in terms), arb(0))

    return enclosed(ball, identity=("information", tuple(sorted(terms))))


def _information_test(cells: Cells, df: int, notes: tuple[str, ...] = ()) -> ChiSquareResult:
    statistic = information(cells)
    pvalue = chi2_sf(statistic, df)
    # On two degrees of freedom the tail is e^(−G/2): the likelihood ratio itself, which is rational.
    if (
        df == 2
        and sum(seen * (expected.numerator * expected.denominator).bit_length() for seen, expected in cells)
        <= CHEAP_BITS
    ):
        pvalue = Real(math.prod((expected / seen) ** seen for seen, expected in cells if seen))
    return ChiSquareResult(pvalue=pvalue, statistic=statistic, df=Real(df), notes=notes)


def _williams(counts: Counts, equal_margins: bool) -> mpq:
    rows, columns = (
        len(totals) ** 2 - 1 if equal_margins else sum(mpq(counts.n, total) for total in totals) - 1
        for totals in (counts.row_totals, counts.column_totals)
    )
    return 1 + mpq(rows * columns) / (6 * counts.n * counts.df)


def _scaled(proportions: Weights | None, rows: Sequence[Sequence[int]], form: str) -> list[mpq]:
    if proportions is None:
        proportions = tuple((Fraction(1),) * len(row) for row in rows)
    if list(map(len, proportions)) != list(map(len, rows)):
        shape = f"{len(rows)} rows of {len(rows[0])}" if form == "cells" else f"one row of {len(rows[0])}"
        raise InputError(
            f"form={form} needs proportions in {shape}. A slash ends a row; write 1,2 for 1/3,2/3."
        )
    weights = [mpq(weight) for row in proportions for weight in row]
    whole = sum(weights)
    return [weight / whole for weight in weights]
