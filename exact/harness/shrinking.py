"""Making a failing case as simple as it can be while it still fails in the same way."""

from collections.abc import Callable, Iterator

from exact.harness.verdicts import Comparison
from exact.registry.case import Case


def shrink(row: Comparison, fails_alike: Callable[[Case], Comparison | None], tried: set[str]) -> Comparison:
    """`tried` holds the words of the cases that need not be asked."""
    tried, tries = set(tried), 0
    most = min(60, row.case.method.cost.hard // 3)
    while True:
        simpler = [case for case in _neighbours(row.case) if case and case.simplicity < row.case.simplicity]
        for case in sorted(simpler, key=lambda case: case.simplicity):
            if case.words not in tried and tries < most:
                tried.add(case.words)
                tries += 1
                if smaller := fails_alike(case):
                    row = smaller
                    break
        else:
            return row


def _neighbours(case: Case) -> Iterator[Case | None]:
    yield from (case.changed(**changes) for changes in case.design.smaller(case.unusual))
    for name in case.unusual:
        if case.method.inputs[name].default_value is not None:
            yield case.changed(**{name: case.method.inputs[name].default_value})
