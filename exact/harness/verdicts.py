"""The verdict on each number that a target gives."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

from exact.errors import ExactError
from exact.harness.accuracy import Error, Number, as_printed, digits_for, error_of, read_decimal, true_decimal
from exact.harness.targets.target import Answer, Failure
from exact.registry.case import Case
from exact.registry.results import FieldKind

Verdict = Literal["ok", "other_convention", "inaccurate", "wrong_decision", "failed"]

# From the best to the worst.
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

_ALPHAS = (Decimal("0.05"), Decimal("0.01"))


class Cause(NamedTuple):
    kind: str
    text: str


@dataclass(slots=True)
class Comparison:
    """One field of one case. It has either `got` and `error`, or a `failure`."""

    case: Case
    field: str
    right: Decimal
    verdict: Verdict = "ok"
    got: Number | None = None
    error: Error | None = None
    failure: Failure | None = None
    changes_decision: bool = False
    cause: Cause | None = None
    note: str = ""

    @property
    def relative_error(self) -> float:
        return math.inf if self.error is None else self.error.relative

    @property
    def kind(self) -> FieldKind | None:
        return self.case.method.result.kinds.get(self.field)

    @property
    def is_quantile(self) -> bool:
        return self.kind in ("quantile", "upper quantile")

    @property
    def is_probability(self) -> bool:
        return self.kind == "probability"


def true_values(case: Case, fields: Sequence[str], digits: int) -> dict[str, Decimal]:
    """Those of the fields that have a value. There are none if the case is undefined or past a limit."""
    if case.stored:
        return {field: read_decimal(case.stored[field]) for field in fields if case.stored.get(field)}
    try:
        values = case.result().fields
        return {field: true_decimal(values[field], digits) for field in fields if field in values}
    except ExactError:
        return {}


def judge(case: Case, answer: Answer, fields: Sequence[str], rtol: float) -> list[Comparison]:
    """A comparison for each field of the answer; if it is a failure, for each of `fields`."""
    rights = true_values(case, fields if isinstance(answer, Failure) else list(answer), digits_for(rtol))
    rows = [Comparison(case, field, right) for field, right in rights.items()]
    for row in rows:
        got = answer if isinstance(answer, Failure) else answer[row.field]
        if isinstance(got, Failure):
            row.verdict, row.failure = "failed", got
        elif math.isnan(got):
            row.verdict, row.failure = "failed", Failure("nan", "gave NaN")
        else:
            _compare(row, got, rtol)
    return rows


def _compare(row: Comparison, got: Number, rtol: float) -> None:
    row.got, row.error = got, error_of(got, row.right)
    if _agrees(row, got, row.right, rtol):
        return
    for reading, note in _other_readings(row):
        right = true_values(reading, [row.field], digits_for(rtol)).get(row.field)
        if right is not None and _agrees(row, got, right, rtol):
            row.right, row.error, row.note = right, error_of(got, right), note
            return
    row.changes_decision = _decisions(row, as_printed(got)) != _decisions(row, row.right)
    row.verdict = "wrong_decision" if row.changes_decision else "inaccurate"


def _agrees(row: Comparison, got: Number, right: Decimal, rtol: float) -> bool:
    if row.is_quantile:
        return float(got) == float(right) if isinstance(got, float) else got == right
    if row.is_probability and not right:
        return not got
    # A value is wrong only if it is too far from every point of the enclosure.
    return error_of(got, right).relative <= rtol + 10.0 ** (1 - digits_for(rtol))


def _other_readings(row: Comparison) -> Iterator[tuple[Case, str]]:
    """The case as float code sees it, where that differs from the decimals that were written."""
    doubles = {
        name: Fraction(float(value))
        for name, value in row.case.values.items()
        if type(value) in (int, Fraction) and abs(value) < 2**1023 and float(value) != value
    }
    if doubles and (case := row.case.changed(**doubles)):
        yield case, f"right for the nearest double to {', '.join(doubles)}"
    if row.is_quantile and "q" in doubles:
        for step in (-1, 1):
            if case := row.case.changed(q=doubles["q"] * (1 + Fraction(step, 2**50))):
                yield case, "right for a double next to q"


def _decisions(row: Comparison, value: Decimal) -> list[bool]:
    """Whether a test rejects at each usual level, or an interval's end excludes no effect."""
    estimand = row.case.method.estimand
    if row.field == "pvalue":
        return [value <= alpha for alpha in _ALPHAS]
    if estimand is None or estimand.null is None or row.kind != "limit":
        return []
    return [value > estimand.null if row.field == "lower" else value < estimand.null]
