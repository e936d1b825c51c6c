"""The results of size, power, coverage and sample-size."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from exact.arith.real import Real
from exact.registry.results import Result

NOT_REJECTED, MISSED = "not rejected", "misses of width 0"


class SizeResult(Result):
    meanings: ClassVar[Mapping[str, str]] = {"at": "the parameter at or beside which the supremum lies"}

    size: Real
    at: Real | None


class PowerResult(Result):
    power: Real


class CoverageResult(Result):
    meanings: ClassVar[Mapping[str, str]] = {
        "width": "the expected upper − lower",
        "at": "the parameter at or beside which the infimum lies",
    }

    coverage: Real
    width: Real | None
    at: Real | None


class SampleSizeResult(Result):
    meanings: ClassVar[Mapping[str, str]] = {
        "n": "the first that reaches the power; of group 1, if there are two",
        "achieved": "the power at n",
        "last_dip": "the last n after it that falls short",
        "searched_to": "the horizon",
    }

    n: Real
    n2: Real | None
    achieved: Real
    last_dip: Real | None
    searched_to: Real

    def __init__(self, curve: Callable[[int], Real], **fields: Any) -> None:
        """`curve` gives the power at any n, with everything else as it was asked."""
        super().__init__(**fields)
        self.curve = curve


def undefined_note(count: int, treatment: str) -> tuple[str, ...]:
    if not count:
        return ()
    return (f"The statistic is undefined at {count:,} of the outcomes. They count as {treatment}.",)
