"""Referring a statistic to the χ² distribution, or to its own given the margins."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar, Literal

from exact.arith.functions import sqrt
from exact.arith.real import Real
from exact.designs.contingency.counts import Counts
from exact.designs.contingency.design import CONTINGENCY
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.distributions.limiting import chi2_sf, normal_pvalue
from exact.errors import InputError
from exact.inference import rules
from exact.methods.contingency.conditional import conditional_pvalue
from exact.registry.method import method
from exact.registry.results import TestResult

Distribution = Literal["chi_square", "conditional"]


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


def is_conditional(
    distribution: str, correction: str, midp: bool, runs: int | None, seed: int | None
) -> bool:
    """Whether the exact p-value is wanted, once the options are known to go together."""
    if distribution == "conditional" and correction != "none":
        raise InputError(
            f"correction={correction} is for distribution=chi_square. The exact test needs none."
        )
    if distribution != "conditional" and (midp or runs is not None or seed is not None):
        raise InputError("midp, runs and seed are for the exact test. Add distribution=conditional.")
    return distribution == "conditional"


def conditional_result(
    statistic: Real,
    name: str,
    counts: Counts,
    alternative: str,
    midp: bool,
    runs: int | None,
    seed: int | None,
) -> ChiSquareResult:
    """One-sided, the signed root rises with x1, so the test is Fisher's. In a 2×2 table X² is a distance."""
    is_simulated = runs is not None or seed is not None
    if alternative != "two-sided" and is_simulated:
        raise InputError(f"alternative={alternative} is always exact. Leave out runs and seed.")
    if alternative != "two-sided" or (name == "pearson" and counts.df == 1 and not is_simulated):
        square = counts.two_by_two(f"alternative={alternative}")
        pvalue = rules.pvalue(square.conditional(), square.x1, alternative, "distance", midp)
    else:
        pvalue = conditional_pvalue(counts, name, midp, runs, seed)
    return ChiSquareResult(pvalue=pvalue, statistic=statistic, df=Real(counts.df), notes=counts.notes)


# For a test that takes x1 n1 x2 n2 or a table, and refers its statistic to a limit.
table_test = partial(method, design=TWO_BINOMIALS, other_designs=(CONTINGENCY,), nuisance="limiting")
