"""A baseline: the findings that a project already knows of. They may shrink or vanish, but not grow.

It is a JSON object with `format`, `version`, the `subject` that was checked, and a list of `findings`. Each finding
has the `method`, its `inputs` as NAME=VALUE words, the `field`, the `verdict`, and the relative `error` as a text.
"""

import json
from pathlib import Path

from exact.documents.atomic import write_text
from exact.errors import InputError, quoted
from exact.harness.run import Check
from exact.harness.verdicts import Comparison

FORMAT, VERSION = "exact-baseline", 1

# Rounding errors differ a little from one machine to the next.
_LEEWAY = 1.1

# The verdict and the relative error, by method, inputs and field.
Baseline = dict[tuple[str, str, str], tuple[str, float]]


def save_baseline(path: Path, check: Check) -> None:
    """One finding a line, so that a change shows well in a diff."""
    findings = [
        dict(zip(("method", "inputs", "field"), _key(row), strict=True))
        | {"verdict": row.verdict, "error": f"{row.relative_error:.3g}"}
        for outcome in check.outcomes
        for row in outcome.findings
    ]
    head = json.dumps({"format": FORMAT, "version": VERSION, "subject": check.subject})[:-1]
    lines = ",".join(f"\n  {json.dumps(finding)}" for finding in findings)
    write_text(path, f'{head}, "findings": [{lines}\n]}}\n')


def read_baseline(path: Path) -> Baseline:
    remedy = "Write one with --save-baseline."
    if not path.is_file():
        raise InputError(f"there is no baseline {path}. {remedy}")
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT:
            raise ValueError
        version = document["version"]
        if version == VERSION:
            return {
                (each["method"], each["inputs"], each["field"]): (each["verdict"], float(each["error"]))
                for each in document["findings"]
            }
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path} is not a baseline, or is damaged. {remedy}") from None
    raise InputError(
        f"{path} has format version {quoted(version)}, and only {VERSION} is known. Upgrade exact."
    )


def apply_baseline(baseline: Baseline, check: Check) -> None:
    """Excuse each finding that is no worse than it was, and count those that are gone."""
    check.known = set()
    for row in (row for outcome in check.outcomes for row in outcome.rows):
        if (before := baseline.get(_key(row))) is None:
            continue
        if row.verdict == "ok":
            check.mended += 1
        elif not _is_worse(row, *before, check.rtol):
            check.known.add(id(row))


def _is_worse(row: Comparison, verdict: str, error: float, rtol: float) -> bool:
    if verdict == "failed" or row.verdict == "failed":
        return verdict != "failed"
    return (verdict, row.verdict) == (
        "inaccurate",
        "wrong_decision",
    ) or row.relative_error > error * _LEEWAY + rtol


def _key(row: Comparison) -> tuple[str, str, str]:
    return row.case.method.name, row.case.short_words, row.field
