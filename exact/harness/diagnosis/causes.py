"""Giving each mismatch one cause.

In small tables many explanations coincide. So they are ranked by how many mismatches each explains, and
a mismatch takes the first in that ranking that fits it.
"""

import functools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from exact.harness.diagnosis import symptoms
from exact.harness.diagnosis.conditional import conditional_faults
from exact.harness.diagnosis.guess import Guess, convention_guesses
from exact.harness.diagnosis.symptoms import UNEXPLAINED
from exact.harness.targets.target import Documented
from exact.harness.verdicts import Cause, Comparison

DOCUMENTED = "a documented tolerance"

_SAMPLE = 40
_WITNESSES = 25
_LEAST_SHARE = 0.15


class Diagnosis:
    """Learns from the comparisons of one target, and then explains any of its mismatches."""

    def __init__(self, rows: Sequence[Comparison], documented: Documented | None = None) -> None:
        self._documented = documented
        self._passed = [row for row in rows if row.verdict == "ok"]
        self._failures = Counter(symptoms.of_failure(row.case, row.failure) for row in rows if row.failure)
        self._inner_passes = sum(not row.case.is_at_edge for row in self._passed)
        wrong = [row for row in rows if row.verdict != "ok" and row.failure is None]
        # Each combination of options is a branch of the target's code, and may have faults of its own.
        branches: dict[object, list[Comparison]] = {}
        for row in wrong:
            branches.setdefault(row.case.options, []).append(row)
        self._guesses = {options: self._ranked_guesses(members) for options, members in branches.items()}
        left = [row for row in _sample(wrong) if self._fitting_guess(row) is None]
        shown = [symptoms.of_mismatch(row) for row in left]
        self._symptoms = [cause for cause, _ in _ranked(shown)]
        # Where most errors have no symptom and no special place, the few that have one have it by chance.
        bare = [symptoms.by_place(row.case) for row, causes in zip(left, shown, strict=True) if not causes]
        self._is_slip = 2 * len(bare) > len(left) and bare.count(UNEXPLAINED) > 1

    def explain(self, row: Comparison) -> Cause:
        """Set and return the cause of a row that is not ok. A convention also changes its verdict."""
        if row.failure:
            # A target that fails in this way on most ordinary cases has no special trouble elsewhere.
            anywhere = symptoms.of_failure_anywhere(row.failure)
            is_general = self._failures[anywhere] > self._inner_passes
            row.cause = anywhere if is_general else symptoms.of_failure(row.case, row.failure)
        else:
            row.cause = self._fitting_guess(row) or self._symptom(row)
        stated = self._documented
        if (
            stated
            and row.error
            and stated.cause in ": ".join(row.cause)
            and row.error.absolute <= stated.most
        ):
            row.cause = Cause("convention", f"{DOCUMENTED}: {stated.text}")
        if row.cause.kind == "convention":
            row.verdict = "other_convention"
        return row.cause

    def _fitting_guess(self, row: Comparison) -> Cause | None:
        guesses = {guess.cause: guess for guess in _guesses(row)}
        ranking = self._guesses.get(row.case.options, [])
        # Outside the sample, a rare fault may turn up; a rare convention is a coincidence.
        unranked = [cause for cause in guesses if cause.kind != "convention" and cause not in ranking]
        tried = [*ranking, *(unranked if _is_telling(row) else [])]
        return next((cause for cause in tried if cause in guesses and guesses[cause].fits(row)), None)

    def _symptom(self, row: Comparison) -> Cause:
        if self._is_slip:
            return UNEXPLAINED
        shown = symptoms.of_mismatch(row)
        return next(
            (cause for cause in [*self._symptoms, *shown] if cause in shown), symptoms.by_place(row.case)
        )

    def _ranked_guesses(self, wrong: Sequence[Comparison]) -> list[Cause]:
        sample = _sample([row for row in wrong if _is_telling(row)])
        fits = [[guess.cause for guess in _guesses(row) if guess.fits(row)] for row in sample]

        @functools.cache
        def preference(cause: Cause) -> int:
            return 0 if cause.kind != "convention" else -1 if self._refutes(cause, wrong[0]) else 1

        if wrong[0].is_quantile:  # integers agree by chance too often.
            fits = [[cause for cause in causes if preference(cause) >= 0] for causes in fits]
        return [
            cause
            for cause, count in _ranked(fits, preference)
            if cause.kind != "convention" or count >= _LEAST_SHARE * len(sample)
        ]

    def _refutes(self, cause: Cause, like: Comparison) -> bool:
        """Whether the target is right, with these options, in a case where the convention would not be."""
        alike = [
            row for row in self._passed if row.case.options == like.case.options and row.field == like.field
        ]
        return any(
            guess.cause == cause and guess.differs(row)
            for row in _sample(alike, _WITNESSES)
            for guess in convention_guesses(row.case, row.field)
        )


def _ranked(
    fits: list[list[Cause]], preference: Callable[[Cause], int] = lambda cause: 0
) -> Iterator[tuple[Cause, int]]:
    """The cause that fits most rows, with their number; then the one that fits most of the rest, and so on."""
    while counts := Counter(cause for causes in fits for cause in causes):
        best = max(counts, key=lambda cause: (counts[cause], preference(cause)))
        yield best, counts[best]
        fits = [causes for causes in fits if best not in causes]


def _guesses(row: Comparison) -> list[Guess]:
    from exact.harness.diagnosis.unconditional import unconditional_faults  # It needs NumPy.

    return [*convention_guesses(row.case, row.field), *conditional_faults(row), *unconditional_faults(row)]


def _is_telling(row: Comparison) -> bool:
    """Almost any explanation gives 0 or 1 somewhere, and none gives an error in the last digits."""
    least = 1e-7 if row.is_probability else 1e-4
    return row.is_quantile or (row.got not in (-1, 0, 1) and row.relative_error > least)


def _sample(rows: Sequence[Comparison], count: int = _SAMPLE) -> Sequence[Comparison]:
    return rows[:: len(rows) // count + 1]
