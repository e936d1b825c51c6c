"""Fisher's exact test."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from exact.designs.contingency.counts import CountTable, either_form
from exact.designs.contingency.design import CONTINGENCY
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.errors import InputError
from exact.inference import rules
from exact.inference.network.pvalues import quick
from exact.inference.orderings import by_conditional_rule
from exact.methods.contingency.conditional import conditional_pvalue
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, Runs, Seed, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import StatisticResult


class FisherResult(StatisticResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "the sample odds ratio"}


@method(
    source="Fisher (1935); Irwin (1935); Freeman and Halton (1951); Blaker (2000)",
    design=TWO_BINOMIALS,
    other_designs=(CONTINGENCY,),
    ordering=lambda values: by_conditional_rule if values["table"] is None else None,
    cost=Cost(is_quick=quick("fisher")),
    nuisance="conditioned",
    rank=1,
    names=("fishers", "fisher irwin", "fet", "fisher probability", "fisher freeman halton", "freeman halton"),
    usual=("",),
    in_prose=(
        r"fis?c?her\W*s?\W*(?:s\W*)?(?:exact|test|irwin|freeman|probab|two|2|one|or\b|$)",
        r"freeman\W+halton",
    ),
    titles=("Fisher's exact test",),
)
def fisher(
    x1: Successes1 | None = None,
    n1: Size | None = None,
    x2: Successes2 | None = None,
    n2: Size | None = None,
    alternative: Alternative = "two-sided",
    rule: Literal["minlike", "central", "blaker"] = "minlike",
    midp: bool = False,
    table: CountTable | None = None,
    runs: Runs | None = None,
    seed: Seed | None = None,
) -> FisherResult:
    """Fisher's exact test: the probability of a table at least as extreme, given both margins.

    Give x1 n1 x2 n2, or a `table` of any shape whose rows are the groups. Two-sided, `minlike` counts the tables
    that are no more probable; past 2×2 that is Freeman and Halton's test. For a 2×2 table, `central` doubles the
    smaller tail, and `blaker` adds the largest opposite tail that does not exceed the smaller one. With `midp`,
    tables just as extreme as the one seen count half. Empty rows and columns change nothing, and an empty margin
    of a 2×2 table leaves one table, so the p-value is 1. `runs` simulates the two-sided p-value from `seed`.

    >>> fisher(3, 4, 1, 4).pvalue.rational
    Fraction(17, 35)
    >>> fisher([[8, 1, 3], [1, 3, 8], [3, 8, 1]]).pvalue.digits(10)
    '0.0007255239915'
    """
    counts = either_form(x1, n1, x2, n2, table)
    special = (
        f"alternative={alternative}" if alternative != "two-sided" else f"rule={rule}" * (rule != "minlike")
    )
    is_simulated = runs is not None or seed is not None
    if special and is_simulated:
        raise InputError(f"{special} is always exact. Leave out runs and seed.")
    if is_simulated or not (special or counts.is_two_by_two or counts.df == 1):
        return FisherResult(pvalue=conditional_pvalue(counts, "probability", midp, runs, seed))
    square = counts.two_by_two(special)
    pvalue = rules.pvalue(square.conditional(), square.x1, alternative, rule, midp)
    return FisherResult(pvalue=pvalue, statistic=square.odds_ratio)
