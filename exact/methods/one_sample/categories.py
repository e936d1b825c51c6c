"""Exact tests of goodness of fit."""

from collections.abc import Mapping
from fractions import Fraction
from typing import ClassVar, Literal

from gmpy2 import mpq

from exact.arith.real import INFINITY, Real
from exact.designs.categories.design import (
    CATEGORIES,
    GENOTYPES,
    CategoryCounts,
    GenotypeCounts,
    Probabilities,
)
from exact.distributions.heterozygotes import Heterozygotes
from exact.inference import rules
from exact.inference.network import pvalues
from exact.methods.contingency.likelihood import information
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, Runs, Seed
from exact.registry.method import method
from exact.registry.results import StatisticResult, TestResult


class GoodnessOfFitResult(StatisticResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "X² or G"}


class HardyWeinbergResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = {
        "expected": "the mean number of heterozygotes, given the alleles"
    }

    expected: Real


@method(
    name="multinomial.test",
    source="Read and Cressie (1988), Chapter 5",
    design=CATEGORIES,
    cost=Cost(300, 100, is_quick=pvalues.quick("multinomial.test")),
    names=("multinomial", "multinomial goodness of fit", "goodness of fit"),
)
def multinomial_test(
    counts: CategoryCounts,
    p: Probabilities | None = None,
    ordering: Literal["probability", "pearson", "g"] = "probability",
    midp: bool = False,
    runs: Runs | None = None,
    seed: Seed | None = None,
) -> GoodnessOfFitResult:
    """Exact test that the counts came from the probabilities p, which are equal if left out.

    It counts the outcomes that are no more probable, or those with X² (`pearson`) or G (`g`) at least as large.
    With `midp`, ties count half. A count in a category of probability 0 gives a p-value of 0. `runs` simulates
    the p-value from `seed`.

    >>> multinomial_test([1, 11, 5, 14], "9/16,3/16,3/16,1/16").pvalue.digits(10)
    '3.095118674e-14'
    """
    from exact.inference.network.fixed_sum import Multinomial

    n, p = sum(counts), p or (Fraction(1, len(counts)),) * len(counts)
    possible = [(count, each) for count, each in zip(counts, p, strict=True) if each]
    if sum(count for count, _ in possible) < n:
        return GoodnessOfFitResult(pvalue=Real(0), statistic=None if ordering == "probability" else INFINITY)
    cells = [(count, mpq(n * each)) for count, each in possible]
    statistics = {
        "pearson": Real(sum((seen - mean) ** 2 / mean for seen, mean in cells)),
        "g": information(cells),
    }
    if len(possible) == 1:
        return GoodnessOfFitResult(pvalue=Real(1) / (1 + midp), statistic=statistics.get(ordering))
    walk = Multinomial([count for count, _ in possible], [each for _, each in possible], ordering)
    return GoodnessOfFitResult(
        pvalue=pvalues.pvalue(walk, midp, runs, seed), statistic=statistics.get(ordering)
    )


def _given_alleles(counts: tuple[int, ...]) -> tuple[Heterozygotes, int]:
    return Heterozygotes(sum(counts), 2 * counts[0] + counts[1]), counts[1] // 2


@method(
    source="Levene (1949); Haldane (1954); Wigginton, Cutler and Abecasis (2005); Graffelman and Moreno (2013)",
    design=GENOTYPES,
    ordering=rules.ByRule(lambda values: _given_alleles(values["counts"])),
    nuisance="conditioned",
    cost=Cost(500, 200),
    names=("hardy weinberg equilibrium", "hwe"),
)
def hardy_weinberg(
    counts: GenotypeCounts, alternative: Alternative = "two-sided", midp: bool = False
) -> HardyWeinbergResult:
    """Exact test of Hardy–Weinberg equilibrium, from the counts of the genotypes AA, Aa and aa.

    It is conditional on the counts of the two alleles. `less` is a deficit of heterozygotes and `greater` an
    excess. Two-sided, it counts the outcomes that are no more probable. With `midp`, ties count half.

    >>> hardy_weinberg([15, 149, 494]).pvalue.digits(10)
    '0.3222239040'
    """
    family, k = _given_alleles(counts)
    pvalue = rules.pvalue(family, k, alternative, "minlike", midp)
    return HardyWeinbergResult(pvalue=pvalue, expected=Real(2 * family.mean + counts[1] % 2))
