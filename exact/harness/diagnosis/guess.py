"""A possible explanation of a mismatch."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

from exact.catalogue.conventions import OTHER_TAIL, Convention, conventions, other_methods
from exact.errors import ExactError
from exact.harness.verdicts import Cause, Comparison
from exact.registry.case import Case
from exact.registry.design import SWAPPED

_NEAR = 1e-5


class Guess(NamedTuple):
    """`values()` are what an implementation with this fault or convention would give."""

    cause: Cause
    values: Callable[[], Iterable[float]]

    def fits(self, row: Comparison) -> bool:
        """Whether one of them is close to what was given, and far closer than the true value is."""
        assert row.got is not None
        got = float(row.got)
        reach = min(_NEAR * abs(got), abs(got - float(row.right)) / 100)
        try:
            return any(value == got or abs(value - got) < reach for value in self.values())
        except ExactError:
            return False

    def differs(self, row: Comparison) -> bool:
        """Whether it has values for the row, and none is the true one."""
        try:
            values = list(self.values())
        except ExactError:
            return False
        return bool(values) and not any(math.isclose(value, row.right, rel_tol=_NEAR) for value in values)


def convention_guesses(case: Case, field: str) -> Iterator[Guess]:
    """Explanations by which the target is right, but about something else."""

    def values(habit: list[Convention]) -> Iterator[float]:
        return (float(fields[field]) for each in habit if field in (fields := each.case.result().fields))

    found = [*conventions(case), *other_methods(case)]
    swap = f", or {SWAPPED}" if any(each.text == SWAPPED for each in found) else ""
    for text, habit in groupby(found, lambda each: each.text):
        yield Guess(Cause("convention", text + swap * (text == OTHER_TAIL)), partial(values, list(habit)))
