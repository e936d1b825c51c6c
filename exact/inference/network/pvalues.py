"""What a method calls: a walk's p-value, its refusal, or its simulation. Only this module loads without NumPy."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exact import limits
from exact.arith.real import Real
from exact.errors import InputError, LimitError
from exact.inference.network.effort import QUICK, OutOfReach

if TYPE_CHECKING:
    from exact.inference.network.walk import Walk

_DEFAULT_SEED = 1


def pvalue(walk: Callable[[], "Walk"], midp: bool, runs: int | None = None, seed: int | None = None) -> Any:
    """The probability of a statistic at least as large as the observed one. With `midp`, ties count half.

    It is a `Real`, or `Simulated` if `runs` is given.
    """
    from exact.inference.network.simulation import simulate
    from exact.inference.network.tail import Tail

    if runs is None and seed is not None:
        raise InputError("seed is for a simulation. Add runs=100000, or leave the seed out.")
    limit = limits.NETWORK_STEPS
    try:
        if runs is not None:
            return simulate(walk(), midp, runs, _DEFAULT_SEED if seed is None else seed)
        return Real(Tail(walk(), midp, limit.value))
    except OutOfReach as error:
        if error.steps == math.inf:
            raise LimitError(
                "the counts are too large for an exact or a simulated p-value. Use a large-sample test."
            ) from None
        raise LimitError(
            f"the exact p-value is out of reach: it would take some {error.steps:.0e} steps, past the limit of "
            f"{limit.value:,}. {limit.remedy} Or add runs=100000 seed=1 for a simulated p-value, with an exact "
            "binomial interval."
        ) from None


def is_quick(walk: Callable[[], "Walk"]) -> bool:
    """Whether about ten digits of the p-value take no more than about a second."""
    from exact.inference.network.tail import Tail

    try:
        Tail(walk(), False, QUICK)
    except LimitError:
        return False
    return True
