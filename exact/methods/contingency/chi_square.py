"""Referring a statistic to the χ² distribution."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar

from exact.arith.functions import sqrt
from exact.arith.real import Real
from exact.designs.contingency.counts import Counts
from exact.designs.contingency.design import CONTINGENCY
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.distributions.limiting import chi2_sf, normal_pvalue
from exact.registry.method import method
from exact.registry.results import TestResult


class ChiSquareResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = {"df": "degrees of freedom"}

    statistic: Real
    df: Real


def chi_square_result(statistic: Real, counts: Counts, alternative: str) -> ChiSquareResult:
    """The χ² tail; one-sided, the normal tail of the statistic's root, with the sign of p1 − p2."""
    if alternative == "two-sided":
        pvalue = chi2_sf(statistic, counts.df)
    else:
        cross = counts.two_by_two(f"alternative={alternative}").cross_difference
        pvalue = normal_pvalue(((cross > 0) - (cross < 0)) * sqrt(statistic), alternative)
    return ChiSquareResult(pvalue=pvalue, statistic=statistic, df=Real(counts.df), notes=counts.notes)


# For a test that takes x1 n1 x2 n2 or a table, and refers its statistic to a limit.
table_test = partial(method, design=TWO_BINOMIALS, other_designs=(CONTINGENCY,), nuisance="limiting")
