"""Fisher's exact test."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.inference import rules
from exact.inference.orderings import by_conditional_rule
from exact.registry.inputs import Alternative, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import StatisticResult


class FisherResult(StatisticResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "the sample odds ratio"}


@method(
    source="Fisher (1935); Irwin (1935); Blaker (2000)",
    design=TWO_BINOMIALS,
    ordering=by_conditional_rule,
    nuisance="conditioned",
    rank=1,
    names=("fishers", "fisher irwin", "fet", "fisher probability"),
    usual=("",),
    in_prose=(
        r"fis?c?her\W*s?\W*(?:s\W*)?(?:exact|test|irwin|freeman|probab|two|2|one|or\b|$)",
        r"freeman\W+halton",
    ),
    titles=("Fisher's exact test",),
)
def fisher(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    alternative: Alternative = "two-sided",
    rule: Literal["minlike", "central", "blaker"] = "minlike",
    midp: bool = False,
) -> FisherResult:
    """Fisher's exact test: the probability of a table at least as extreme, given both margins.

    Two-sided, `minlike` counts the tables that are no more probable, `central` doubles the smaller tail,
    and `blaker` adds the largest opposite tail that does not exceed the smaller one. With `midp`, tables
    just as extreme as the one seen count half. An empty margin leaves one table, so the p-value is 1.

    >>> fisher(3, 4, 1, 4).pvalue.rational
    Fraction(17, 35)
    """
    table = Table(x1, n1, x2, n2)
    pvalue = rules.pvalue(table.conditional(), x1, alternative, rule, midp)
    return FisherResult(pvalue=pvalue, statistic=table.odds_ratio)
