"""`exact check` as a function, and as one call in a test."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from exact.errors import InputError
from exact.harness.baseline import apply_baseline, read_baseline
from exact.harness.request import Request
from exact.harness.run import Check
from exact.harness.targets.target import Target
from exact.harness.verdicts import Comparison, Verdict
from exact.parallel import silent
from exact.report import progress as shown
from exact.report.check import check_lines


@dataclass(frozen=True, slots=True)
class CheckRow:
    """One value that a target gave. `right` is the true one as a text, and `reproduce` a line that gives `got`."""

    function: str
    method: str
    inputs: dict[str, str]
    field: str
    verdict: Verdict
    got: float | None
    right: str
    relative_error: float | None
    kind: str | None
    cause: str | None
    reproduce: str


@dataclass(frozen=True)
class CheckResult:
    """What a check found. It prints as the command's report, and `pandas.DataFrame(result.rows)` is a table."""

    details: Check = field(repr=False)

    @cached_property
    def rows(self) -> list[CheckRow]:
        """Every value that was checked."""
        return [_row(outcome.target, row) for outcome in self.details.outcomes for row in outcome.rows]

    @property
    def findings(self) -> list[CheckRow]:
        """The rows that are not `ok`."""
        return [row for row in self.rows if row.verdict != "ok"]

    @property
    def summary(self) -> dict[Verdict, int]:
        """How many values have each verdict."""
        return self.details.summary

    @property
    def passed(self) -> bool:
        """Whether there is no finding, or none beyond the baseline."""
        return self.details.passed

    def __repr__(self) -> str:
        return "\n".join(check_lines(self.details))


def check(
    target: Callable[..., Any] | str | None = None,
    method: str | Sequence[str] | None = None,
    *,
    call: str | None = None,
    command: str | None = None,
    results: str | os.PathLike[str] | None = None,
    table: str | os.PathLike[str] | None = None,
    fields: Sequence[str] = (),
    rtol: float = Request.rtol,
    baseline: str | os.PathLike[str] | None = None,
    timeout: float = Request.timeout,
    seed: int = Request.seed,
    max_count: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    progress: bool = True,
    inputs: Mapping[str, object] | None = None,
    **held: object,
) -> CheckResult:
    """Check a function, a library by its name, a `command` or a file of `results` against the true values.

    The keywords are the options of `exact check`. Any other, like each of `inputs`, holds an input to a value or to
    a list of values. The result has `rows`, `findings`, `summary` and `passed`, and prints as the command's report.

    >>> import math
    >>> check(lambda mu: math.exp(-mu), "poisson.pmf", k=0).passed
    True
    """
    if [target, command, results].count(None) != 2:
        raise InputError(
            "give one thing to check: a library, module:function, file.py:function, --command or --results."
        )
    if call is not None and target is None:
        raise InputError("--call goes with a function or a library, as in `exact check r --call …`.")
    known = None if baseline is None else read_baseline(Path(baseline))
    methods = [method] if isinstance(method, str) else method or ()
    settings, path = {**(inputs or {}), **held}, None if table is None else Path(table)
    request = Request(
        methods,
        settings,
        path,
        fields,
        rtol,
        timeout,
        seed,
        max_count,
        shown.progress if progress else silent,
        call,
    )
    if target is not None:
        details = request.check(target)
    elif results is not None:
        details = request.check_results(Path(results), sheet, encoding, decimal)
    else:
        details = request.check_command(str(command))
    if known is not None:
        apply_baseline(known, details)
    return CheckResult(details)


def assert_agrees(
    function: Callable[..., Any] | str,
    method: str | None = None,
    *,
    table: str | Path | None = None,
    fields: Sequence[str] = (),
    rtol: float = Request.rtol,
    baseline: str | Path | None = None,
    timeout: float = Request.timeout,
    seed: int = Request.seed,
    max_count: int | None = None,
    call: str | None = None,
    **inputs: object,
) -> None:
    """Raise AssertionError, with the report of `exact check`, unless the function computes the method.

    The arguments are those of `check`. It is no plugin, so it costs nothing until it is called.

    >>> import math
    >>> assert_agrees(lambda mu: math.exp(-mu), "poisson.pmf", k=0)
    """
    __tracebackhide__ = True
    result = check(
        function, method or None, call=call, table=table or None, fields=fields, rtol=rtol, baseline=baseline,
        timeout=timeout, seed=seed, max_count=max_count, progress=False, inputs=inputs,
    )  # fmt: skip
    if not result.passed:
        raise AssertionError(repr(result))


def _row(target: Target, row: Comparison) -> CheckRow:
    return CheckRow(
        function=target.name,
        method=row.case.method.name,
        inputs=row.case.inputs,
        field=row.field,
        verdict=row.verdict,
        got=None if row.got is None else float(row.got),
        right=str(row.right).lower(),
        relative_error=row.error.relative if row.error else None,
        kind=row.cause.kind if row.cause else None,
        cause=row.cause.text if row.cause else None,
        reproduce=target.reproduction(row.case),
    )
