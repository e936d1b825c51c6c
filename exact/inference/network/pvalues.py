"""What a method calls: a p-value, its refusal, or its simulation. This module loads without NumPy."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING, Any

from exact import limits
from exact.arith.real import Real
from exact.errors import ExactError, InputError, LimitError
from exact.inference.network.effort import QUICK, OutOfReach
from exact.registry.inputs import Inputs
from exact.registry.method import registered

if TYPE_CHECKING:
    from exact.inference.network.tail import Summation
    from exact.inference.network.walk import Walk

_allowance = ContextVar("allowance", default=1 << 100)

_DEFAULT_SEED = 1
_SIMULATE = "Or add runs=100000 seed=1 for a simulated p-value, with an exact binomial interval."


def pvalue(walk: "Walk", midp: bool, runs: int | None = None, seed: int | None = None) -> Any:
    """The probability of a statistic at least as large as the observed one. With `midp`, ties count half.

    It is a `Real`, or `Simulated` if `runs` is given.
    """
    from exact.inference.network.paths import sums_of

    if runs is not None:
        from exact.inference.network.simulation import simulate

        return simulate(walk, midp, runs, _DEFAULT_SEED if seed is None else seed)
    if seed is not None:
        raise InputError("seed is for a simulation. Add runs=100000, or leave the seed out.")
    return proved(partial(sums_of, walk), walk.bits, midp, _SIMULATE)


def proved(summation: "Summation", length: float, midp: bool, remedy: str) -> Real:
    """The p-value of a summation, or a refusal that ends in the `remedy`."""
    from exact.inference.network.tail import Tail

    limit = limits.NETWORK_STEPS
    try:
        return Real(Tail(summation, length, midp, min(limit.value, _allowance.get())))
    except OutOfReach as error:
        raise LimitError(
            f"the exact p-value is out of reach: it would take some {error.steps:.0e} steps, past the limit of "
            f"{limit.value:,}. {limit.remedy} {remedy}"
        ) from None


def quick(name: str) -> Callable[[Inputs], bool]:
    """`Cost.is_quick` for the method of this name. It runs the method with an allowance of about a second."""

    def is_quick(values: Inputs) -> bool:
        token = _allowance.set(QUICK)
        try:
            registered(name).run(values)
        except ExactError as error:
            return not isinstance(error, LimitError)
        finally:
            _allowance.reset(token)
        return True

    return is_quick
