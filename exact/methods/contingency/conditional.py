"""The exact p-value of a table, given both of its margins."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exact.arith.real import Real
from exact.designs.contingency.counts import Counts
from exact.inference.network import pvalues
from exact.registry.inputs import Inputs

if TYPE_CHECKING:
    from exact.inference.network.walk import Walk


def conditional_pvalue(counts: Counts, statistic: str, midp: bool, runs: int | None, seed: int | None) -> Any:
    """By the statistic `probability`, `pearson` or `g`. It is a `Real`, unless `runs` asks for a simulation."""
    if not counts.df:
        return Real(1) / (1 + midp)
    return pvalues.pvalue(_walk(counts, statistic), midp, runs, seed)


def quick_by(statistic: str) -> Callable[[Inputs], bool]:
    """The test of `Cost.is_quick`, for a method that takes a `table`."""

    def is_quick(values: Inputs) -> bool:
        if values["table"] is None or values.get("distribution") == "chi_square":
            return True
        counts = Counts(values["table"])
        return counts.df <= 1 or pvalues.is_quick(_walk(counts, statistic))

    return is_quick


def _walk(counts: Counts, statistic: str) -> Callable[[], "Walk"]:
    from exact.inference.network.both_margins import BothMargins, standard

    return lambda: BothMargins(standard(counts), statistic)
