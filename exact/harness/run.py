"""Asking a target, judging its answers, and grouping what is wrong by its cause."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exact.harness.diagnosis.causes import Diagnosis
from exact.harness.shrinking import shrink
from exact.harness.targets.target import Answer, Failure, Target
from exact.harness.verdicts import VERDICTS, Cause, Comparison, Verdict, judge
from exact.parallel import Progress
from exact.registry.case import Case

_HUGE = 2**31


@dataclass
class Group:
    """The findings that share a cause. `smallest` may be a simpler case that shrinking found."""

    cause: Cause
    rows: list[Comparison]
    smallest: Comparison

    @property
    def worst(self) -> Comparison:
        return max(self.rows, key=lambda row: (row.changes_decision, row.relative_error))


@dataclass
class Outcome:
    """`skipped` counts the cases that have no true value, or none within the limits."""

    target: Target
    rows: list[Comparison]
    groups: list[Group]
    skipped: int

    @property
    def findings(self) -> list[Comparison]:
        return [row for row in self.rows if row.verdict != "ok"]

    @property
    def worst_error(self) -> float | None:
        return max((row.error.relative for row in self.rows if row.error), default=None)


@dataclass
class Check:
    """A whole run. `known` holds the findings that a baseline excuses, by identity."""

    subject: str
    rtol: float
    outcomes: list[Outcome]
    known: set[int] | None = None
    mended: int = 0

    @property
    def summary(self) -> dict[Verdict, int]:
        counts = Counter(row.verdict for outcome in self.outcomes for row in outcome.rows)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    def new(self, rows: Sequence[Comparison]) -> list[Comparison]:
        """Those of the rows that make the check fail."""
        return [row for row in rows if row.verdict != "ok" and id(row) not in (self.known or ())]

    @property
    def passed(self) -> bool:
        return not any(self.new(outcome.rows) for outcome in self.outcomes)


def count_cases(rows: Sequence[Comparison]) -> int:
    return len({id(row.case) for row in rows})


def examine(
    target: Target, cases: Sequence[Case], rtol: float, are_default: bool, progress: Progress
) -> Outcome:
    """Only default inputs may be shrunk, or left out. A user's are taken as they are."""
    rows: list[Comparison] = []
    asked = _sparingly(target, cases) if are_default else zip(cases, target.answers(cases), strict=True)
    with progress(target.name, len(cases)) as advance:
        for case, answer in asked:
            rows += judge(case, answer, target.fields, rtol)
            advance()
    outcome = Outcome(target, rows, [], 0 if are_default else len(cases) - count_cases(rows))
    if not outcome.findings:
        return outcome
    diagnosis = Diagnosis(rows, target.documented)
    by_cause: dict[Cause, list[Comparison]] = {}
    with progress(f"{target.name}, finding causes", len(outcome.findings)) as advance:
        for row in outcome.findings:
            by_cause.setdefault(diagnosis.explain(row), []).append(row)
            advance()
    for cause, members in sorted(by_cause.items(), key=lambda item: -len(item[1])):
        smallest = min(members, key=lambda row: row.case.simplicity)
        is_slow = smallest.failure is not None and smallest.failure.mode in ("timeout", "not run")
        if are_default and not is_slow:
            smallest = _shrunk(smallest, target, diagnosis, rtol, {case.words for case in cases})
        outcome.groups.append(Group(cause, members, smallest))
    return outcome


def _sparingly(target: Target, cases: Sequence[Case]) -> Iterator[tuple[Case, Answer]]:
    """Huge cases go last and singly, since a target that cannot finish one will not finish a larger one."""
    usual = [case for case in cases if case.size < _HUGE]
    yield from zip(usual, target.answers(usual), strict=True)
    huge = sorted((case for case in cases if case.size >= _HUGE), key=lambda case: case.size)
    for at, case in enumerate(huge, 1):
        [answer] = target.answers([case])
        yield case, answer
        if isinstance(answer, Failure) and answer.mode == "timeout" and huge[at:]:
            target.note(f"After that time-out, the last {len(huge) - at} of the huge cases were not asked.")
            return


def _shrunk(
    row: Comparison, target: Target, diagnosis: Diagnosis, rtol: float, tried: set[str]
) -> Comparison:
    def fails_alike(case: Case) -> Comparison | None:
        for answer in list(target.answers([case])) if target.suits(case) else []:
            for other in judge(case, answer, target.fields, rtol):
                if other.verdict != "ok" and diagnosis.explain(other) == row.cause:
                    return other
        return None

    return shrink(row, fails_alike, tried)
