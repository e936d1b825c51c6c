"""Causes that are read off the size and place of an error, when no explanation reproduces the value."""

import math
from collections.abc import Iterator
from decimal import Decimal

from exact.harness.accuracy import Error, Number, as_printed, rounded_text
from exact.harness.targets.target import Failure
from exact.harness.verdicts import Cause, Comparison, true_values
from exact.registry.case import Case

UNEXPLAINED = Cause("definition", "no known fault or convention gives these values; check the formula")

_FAR_TAIL = Cause("far tail", "wrong far out in a tail")
_CANCELLATION = Cause("cancellation", "a small probability is lost beside 1, as in 1 − cdf")

_LARGE = 2**31
# From this size on, sound code may be merely slow.
_SLOW = 500
_EPSILON = 2.0**-52
_FAILURES = {
    "nan": "gives NaN",
    "exception": "raises",
    "crash": "crashes",
    "timeout": "does not answer in time",
    "output": "gives no usable answer",
    "not run": "was not run, after too many hangs or crashes",
}


def of_failure_anywhere(failure: Failure) -> Cause:
    text = _FAILURES[failure.mode]
    if failure.mode == "exception":
        text += " " + failure.message.removeprefix("raised ").partition(":")[0]
    return Cause("failure", text)


def of_failure(case: Case, failure: Failure) -> Cause:
    """What is special about the place of a failure, if anything."""
    text = of_failure_anywhere(failure).text
    if failure.mode in ("not run", "output"):
        return Cause("failure", text)
    if case.size >= (_SLOW if failure.mode == "timeout" else _LARGE) or "OverflowError" in text:
        return Cause("large", f"{text} on large counts")
    if 0 < case.values.get("q", 0) < 1e-9:
        return Cause("far tail", f"{text} far out in a tail")
    return Cause("edge", f"{text} at a zero or full count") if case.is_at_edge else Cause("failure", text)


def of_mismatch(row: Comparison) -> list[Cause]:
    """Every symptom that the row shows, the most specific first."""
    assert row.got is not None and row.error is not None
    if row.is_quantile:
        found = [*_of_quantile(row, float(row.got))]
    else:
        found = [*_of_range(row, float(row.got)), *_of_error(row, row.got, row.error)]
    if not found and row.case.size >= _LARGE:
        return [Cause("large", "wrong on counts past 2^31")]
    return [_FAR_TAIL] if not found and row.is_probability and row.right < 1e-15 else found


def by_place(case: Case) -> Cause:
    """For an error with no symptom, in a target that is mostly right."""
    if case.size >= 10**4:
        return Cause("large", "wrong on large inputs")
    return Cause("edge", "wrong at a zero or full count") if case.is_at_edge else UNEXPLAINED


def _of_range(row: Comparison, got: float) -> Iterator[Cause]:
    estimand = row.case.method.estimand
    if row.is_probability and not -1e-9 <= got <= 1 + 1e-9 and row.case.size < _LARGE:
        yield Cause("edge", "a probability outside [0, 1]")
    if row.kind == "limit" and estimand and estimand.low is not None and estimand.high is not None:
        outward, bound = (1, estimand.high) if row.field == "upper" else (-1, estimand.low)
        if row.right == bound and (got - bound) * outward > 1e-6:
            yield Cause("convention", "not clipped to the parameter's range")
        if got == bound and (row.right - bound) * outward > 0:
            yield Cause("convention", "clipped to the parameter's range")


def _of_error(row: Comparison, got: Number, error: Error) -> Iterator[Cause]:
    size, is_pvalue = row.case.size, row.field == "pvalue"
    figures = len(as_printed(got).as_tuple().digits)
    if (
        got
        and error.relative < 0.05
        and figures <= 10
        and Decimal(rounded_text(row.right, figures)) == as_printed(got)
    ):
        yield Cause("rounding", "right to the few digits given; loosen --rtol, or use `exact audit`")
    if row.is_probability and (
        (got == 0 and row.right < 1e-17) or (max(got, row.right) < 1e-290 and error.absolute < 1e-307)
    ):
        yield Cause("underflow", "a value that a double can hold underflows")
    if (
        size >= 10**4
        and abs(row.right) > 1e-307
        and error.relative < min(0.5, 100 * _EPSILON * min(size, 2**64) * math.log(size))
    ):
        yield Cause("cancellation", "digits are lost as the inputs grow, as when large log-gammas cancel")
    if is_pvalue and row.case.method.nuisance == "maximised" and got < row.right and error.relative < 0.5:
        yield Cause("supremum", "the search over the nuisance parameter stops below the maximum")
    if is_pvalue and row.right < got and error.absolute < 1e-6 and error.relative > 1e-6:
        yield Cause("far tail", "a tiny p-value is too large, as when a slack for ties is absolute")
    if row.is_probability and row.right < 1e-3 and error.absolute < 1e-11 and not 0 < abs(float(got)) < 1e-17:
        yield _CANCELLATION
    if row.kind in ("limit", "estimate") and min(error.relative, error.absolute) < 1e-2:
        yield Cause("root", "a limit has only its first digits, as when a search stops early or z is 1.96")
    if error.relative < 1e-6:
        yield Cause("rounding", "only six to eight digits are right")


def _of_quantile(row: Comparison, got: float) -> Iterator[Cause]:
    case, q = row.case, row.case.values["q"]
    if q in (0, 1):
        yield Cause("convention", "another end of the support at q = 0 or 1")
        return
    besides = (case.changed(q=q + step * min(q, 1 - q) / 10**30) for step in (-1, 1))
    if any(beside and true_values(beside, [row.field], 20).get(row.field) == got for beside in besides):
        yield Cause("ties", "off by one where q equals a value of the cdf")
    if min(q, 1 - q) < 1e-9:
        yield _CANCELLATION if (q < 0.5) == (row.kind == "upper quantile") else _FAR_TAIL
