"""A check's findings as a short report for the tracker of the package that was checked. Nothing is sent."""

import platform
import re
import shlex
from collections.abc import Iterator

from exact.certificates import writer
from exact.errors import ExactError
from exact.harness.run import Check, Group, Outcome, count_cases
from exact.report.check import printable, what_happened
from exact.version import __version__

_DIGITS = 17


def issue_text(check: Check) -> str:
    """A convention is no fault, so it is left out."""
    found = [
        (outcome, group)
        for outcome in check.outcomes
        for group in outcome.groups
        if group.cause.kind != "convention" and check.new(group.rows)
    ]
    versions = dict.fromkeys(each for outcome in check.outcomes for each in outcome.target.versions)
    listed = ", ".join(map(_code, [*versions, f"exact {__version__}"]))
    lines = [
        f"# {_code(check.subject)} against the true values",
        f"Versions: {listed}, on {platform.system()} {platform.machine()}.",
        *(line for outcome, group in found for line in _finding(outcome, group, check.rtol)),
        *["No fault was found."] * (not found),
    ]
    return "\n\n".join(lines) + "\n"


def _finding(outcome: Outcome, group: Group, rtol: float) -> Iterator[str]:
    row, case = group.smallest, group.smallest.case
    yield f"## {_code(outcome.target.name)}: {group.cause.text}"
    yield _block(outcome.target.reproduction(case), what_happened(row))
    yield (
        f"That is the smallest of {count_cases(group.rows):,} cases with this cause. "
        f"{count_cases(outcome.rows):,} were tried, built to be hard, at a relative tolerance of {rtol:g}. "
        "The cause is a diagnosis. The true value is "
        f"that of {_code(f'exact eval {shlex.quote(case.method.name)} {case.short_words}')}."
    )
    try:
        proof = writer.certificate(case.result(), _DIGITS)
    except ExactError:
        return
    if row.field in proof["claim"]["fields"]:
        yield "<details><summary>A certificate of it, for <code>exact verify</code></summary>"
        yield _block(*writer.certificate_text(proof).splitlines())
        yield "</details>"


def _code(text: str) -> str:
    ticks = _fence(text, 1)
    return ticks + (f" {printable(text)} " if len(ticks) > 1 else printable(text)) + ticks


def _block(*lines: str) -> str:
    fence = _fence(" ".join(lines), 3)
    return "\n".join([fence, *map(printable, lines), fence])


def _fence(text: str, least: int) -> str:
    """More backticks than the text has in a row, so that it stays text."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
