"""The exact p-value of a table, given both of its margins."""

from typing import Any

from exact.arith.real import Real
from exact.designs.contingency.counts import Counts
from exact.inference.network import pvalues


def conditional_pvalue(counts: Counts, statistic: str, midp: bool, runs: int | None, seed: int | None) -> Any:
    """By the statistic `probability`, `pearson` or `g`. It is a `Real`, unless `runs` asks for a simulation."""
    if not counts.df:
        return Real(1) / (1 + midp)
    from exact.inference.network.both_margins import BothMargins, standard

    return pvalues.pvalue(BothMargins(standard(counts), statistic), midp, runs, seed)
