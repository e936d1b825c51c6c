"""What every implementation under test offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from exact.harness.accuracy import Number
from exact.registry.case import Case
from exact.registry.method import Method


class Failure(NamedTuple):
    """Why a case has no number. `message` goes on from the call, as in "raised ValueError"."""

    mode: Literal["nan", "exception", "crash", "timeout", "output", "not run"]
    message: str


Answer = Mapping[str, Number | Failure] | Failure

# The values that some inputs are held to.
Settings = Mapping[str, Sequence[Any]]


class Documented(NamedTuple):
    """A tolerance that a package states: errors whose cause has these words are no faults, up to a size."""

    cause: str
    most: float
    text: str


class Target(ABC):
    """One implementation of one method."""

    def __init__(self, name: str, method: Method, fields: Sequence[str], settings: Settings) -> None:
        self.name, self.method, self.settings = name, method, settings
        self.fields = tuple(fields) or method.result.main
        # The inputs that reach the implementation, and those of them that the default inputs may vary.
        self.passed = set(method.inputs)
        self.varied: set[str] = set()
        # The largest number among its default inputs, if it has a bound.
        self.reach: int | None = None
        self.notes: list[str] = []
        self.documented: Documented | None = None
        # Of the software under test, as in "scipy 1.17.1".
        self.versions: list[str] = []

    @abstractmethod
    def answers(self, cases: Sequence[Case]) -> Iterator[Answer]:
        """One answer for each case, in order."""

    @abstractmethod
    def reproduction(self, case: Case) -> str:
        """A line that gives the target's answer for the case."""

    def takes(self, case: Case) -> bool:
        """Whether the case keeps to the settings, and to the default of each input that is not passed."""
        for name, value in case.values.items():
            if (
                name == "rule"
                and name not in self.passed
                and case.values.get("alternative") in ("less", "greater")
            ):
                continue
            if name in self.settings:
                if value not in self.settings[name]:
                    return False
            elif name not in self.passed and value != self.method.inputs[name].default_value:
                return False
        return True

    def suits(self, case: Case) -> bool:
        """Whether the case may be one of the default inputs."""
        return self.takes(case) and (self.reach is None or case.size <= self.reach)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


class Patience:
    """Ends a run whose hangs and crashes have used up several time limits, so that no run is endless."""

    def __init__(self, timeout: float) -> None:
        self._timeout, self._lost = timeout, 0.0
        self.has_answered = False

    def lose(self, seconds: float) -> None:
        self._lost += seconds

    @property
    def is_spent(self) -> bool:
        return self._lost >= (12 if self.has_answered else 3) * self._timeout


NOT_RUN = Failure("not run", "was not run, after too many hangs or crashes")
