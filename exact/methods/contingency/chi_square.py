"""Referring a statistic to the χ² distribution, or to its own given the margins."""

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar, Literal

from gmpy2 import mpq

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


class SquaredZResult(ChiSquareResult):
    meanings: ClassVar[Mapping[str, str]] = {**ChiSquareResult.meanings, "statistic": "z²"}

    z: Real


def squared_z(deviation: mpq, variance: mpq, alternative: str, correction: mpq | int = 0) -> dict[str, Any]:
    """The fields of a normal test. The correction stops at 0, and no variance gives z = 0 and p = 1."""
    square = max(abs(deviation) - correction, 0) ** 2 / variance if variance else mpq(0)
    z = sqrt(square) * (1 if deviation > 0 else -1)
    pvalue = normal_pvalue(z, alternative) if variance else Real(1)
    return {"pvalue": pvalue, "statistic": Real(square), "df": Real(1), "z": z}


def require_fit(distribution: str, correction: bool, **exact_only: bool) -> None:
    """Refuse an option that the chosen distribution does not have. `exact_only` says which of the others are set."""
    if distribution == "conditional" and correction:
        raise InputError("correction is for the large-sample test. The exact one needs none.")
    for name, is_set in exact_only.items():
        if is_set and distribution != "conditional":
            raise InputError(f"{name} is for the exact test. Add distribution=conditional.")


def chi_square_result(statistic: Real, counts: Counts, alternative: str) -> ChiSquareResult:
    """The χ² tail; one-sided, the normal tail of the statistic's root, with the sign of p1 − p2."""
    if alternative == "two-sided":
        pvalue = chi2_sf(statistic, counts.df)
    else:
        cross = counts.two_by_two(f"alternative={alternative}").cross_difference
        pvalue = normal_pvalue(((cross > 0) - (cross < 0)) * sqrt(statistic), alternative)
    return ChiSquareResult(pvalue=pvalue, statistic=statistic, df=Real(counts.df), notes=counts.notes)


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
