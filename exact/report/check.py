"""The result of `exact check`, as lines for a terminal and as JSON."""

import math
from collections.abc import Iterator
from typing import Any

from exact.harness.accuracy import digits_for, rounded_text
from exact.harness.run import Check, Group, Outcome, count_cases
from exact.harness.targets.target import Target
from exact.harness.verdicts import Comparison
from exact.report.columns import aligned, counted

_MOST_EXAMPLES = 4
_LONGEST_FRACTION = 15


def check_lines(check: Check) -> list[str]:
    outcomes = sorted(check.outcomes, key=lambda outcome: not check.new(outcome.rows))
    heads = aligned([(outcome.target.name, headline(check, outcome)) for outcome in outcomes])
    lines = [f"{check.subject} against the true values, to a relative {check.rtol:g}", ""]
    for outcome, head in zip(outcomes, heads, strict=True):
        details = list(detail_lines(check, outcome))
        lines += [head, *details, *[""] * bool(details)]
    return [printable(line) for line in [*lines, *[""] * bool(lines[-1]), conclusion(check)]]


def headline(check: Check, outcome: Outcome) -> str:
    total, wrong, new = map(count_cases, (outcome.rows, outcome.findings, check.new(outcome.rows)))
    worst = "" if outcome.worst_error is None else f"; worst relative error {outcome.worst_error:.2g}"
    if not wrong:
        return f"ok in {counted(total, 'case')}{worst}"
    if check.known is not None:
        word = f"NEW OR WORSE in {new:,}; wrong" if new else "nothing new; wrong"
    else:
        word = "DIFFERS" if all(row.verdict == "other_convention" for row in outcome.findings) else "WRONG"
    return f"{word} in {wrong:,} of {counted(total, 'case')}{worst}{_decisions(outcome)}"


def detail_lines(check: Check, outcome: Outcome) -> Iterator[str]:
    groups = [(group, rows) for group in outcome.groups if (rows := check.new(group.rows))]
    for at, (group, rows) in enumerate(groups):
        yield f"  {group.cause.kind}: {group.cause.text} ({counted(count_cases(rows), 'case')})"
        if at >= _MOST_EXAMPLES:
            continue
        smallest = (
            group.smallest if len(rows) == len(group.rows) else min(rows, key=lambda row: row.case.simplicity)
        )
        yield from _example("smallest", outcome.target, smallest)
        flips = [row for row in rows if row.changes_decision]
        if flips and not smallest.changes_decision:
            yield from _example("decision", outcome.target, min(flips, key=lambda row: row.case.simplicity))
    yield from (f"  {note}" for note in notes(outcome))


def notes(outcome: Outcome) -> Iterator[str]:
    yield from outcome.target.notes
    if doubles := count_cases([row for row in outcome.rows if row.note]):
        yield f"{counted(doubles, 'case')} passed only with the inputs read as doubles, not as decimals."
    if outcome.skipped:
        yield f"{counted(outcome.skipped, 'case')} had no true value, or none within the limits."


def conclusion(check: Check) -> str:
    rows = [row for outcome in check.outcomes for row in outcome.rows]
    tally = ", ".join(f"{count:,} {verdict}" for verdict, count in check.summary.items() if count)
    if check.known is None:
        return f"{counted(len(rows), 'value')} checked: {tally}."
    against = f"{len(check.new(rows)):,} new or worse, {len(check.known):,} known, {check.mended:,} mended"
    return f"{counted(len(rows), 'value')} checked: {tally}. Against the baseline: {against}."


def what_happened(row: Comparison) -> str:
    """As in "gave 0.7299, right is 0.875 (7/8)", with enough digits to show the difference."""
    digits = 6 + int(min(11, row.error.correct_digits)) if row.error else 8
    field = "" if row.field in ("pvalue", "value") else f"{row.field} = "
    gave = (
        row.failure.message
        if row.failure
        else f"gave {field}{rounded_text(row.got or 0.0, max(digits, 17 * row.is_quantile))}"
    )
    return f"{gave}; right is {rounded_text(row.right, max(digits, 17 * row.is_quantile))}{_fraction(row)}"


def check_json(check: Check) -> dict[str, Any]:
    return {
        "target": check.subject,
        "rtol": check.rtol,
        "passed": check.passed,
        "summary": check.summary,
        "functions": [_outcome_json(outcome) for outcome in check.outcomes],
        "rows": [
            _row_json(outcome.target, row)
            | ({} if check.known is None else {"known": id(row) in check.known})
            for outcome in check.outcomes
            for row in outcome.rows
            if row.verdict != "ok" or row.note
        ],
    }


def printable(text: str) -> str:
    """A target's messages must not steer the terminal, or break XML."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _decisions(outcome: Outcome) -> str:
    changed = count_cases([row for row in outcome.rows if row.changes_decision])
    if outcome.rows[0].field in ("lower", "upper"):
        return f"; {counted(changed, 'decision')} changed" * bool(changed)
    return f"; {counted(changed, 'decision')} at .05 or .01 changed" * ("pvalue" in outcome.target.fields)


def _example(label: str, target: Target, row: Comparison) -> list[str]:
    return [f"    {label}  {target.reproduction(row.case)}", f"              {what_happened(row)}"]


def _fraction(row: Comparison) -> str:
    if row.case.size > 20 or row.right == row.right.to_integral_value() or not row.is_probability:
        return ""
    rational = row.case.result().fields[row.field].known_rational()
    return f" ({rational})" if rational is not None and len(str(rational)) <= _LONGEST_FRACTION else ""


def _outcome_json(outcome: Outcome) -> dict[str, Any]:
    return {
        "name": outcome.target.name,
        "method": outcome.target.method.name,
        "cases": count_cases(outcome.rows),
        "wrong": count_cases(outcome.findings),
        "skipped": outcome.skipped,
        "decisions_changed": count_cases([row for row in outcome.rows if row.changes_decision]),
        "worst_relative_error": None if outcome.worst_error is None else f"{outcome.worst_error:.3g}",
        "causes": [_group_json(outcome.target, group) for group in outcome.groups],
        "notes": list(notes(outcome)),
    }


def _group_json(target: Target, group: Group) -> dict[str, Any]:
    return {
        "kind": group.cause.kind,
        "cause": group.cause.text,
        "cases": count_cases(group.rows),
        "smallest": _row_json(target, group.smallest),
        "worst": _row_json(target, group.worst),
    }


def _row_json(target: Target, row: Comparison) -> dict[str, Any]:
    document: dict[str, Any] = {
        "method": row.case.method.name,
        "inputs": row.case.inputs,
        "field": row.field,
        "verdict": row.verdict,
        "got": None if row.got is None else str(row.got if math.isfinite(row.got) else float(row.got)),
        "right": str(row.right).lower() if row.right.is_finite() else str(float(row.right)),
    }
    if row.error:
        document["relative_error"] = f"{row.error.relative:.3g}"
        document["ulps"] = f"{row.error.ulps:.3g}"
        document["correct_digits"] = f"{min(row.error.correct_digits, digits_for(0)):.1f}"
        document["changes_decision"] = row.changes_decision
    if row.cause:
        document |= {"kind": row.cause.kind, "cause": row.cause.text}
    if row.failure or row.note:
        document["note"] = row.failure.message if row.failure else row.note
    return document | {"reproduce": target.reproduction(row.case)}
