"""An audit, as JSON and as lines for a terminal."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from exact.audit.batch import Batch
from exact.audit.claims import Finding, tally
from exact.audit.identify import LEADERS, SAMPLE, Identification
from exact.audit.results import Audit, AuditRow
from exact.registry.inputs import write_words
from exact.report.columns import counted

# A terminal gets this many findings of each kind.
_SHOWN = 12
WORST_FIRST = (
    "wrong",
    "not_reproduced",
    "other_convention",
    "unreadable",
    "not_checkable",
    "truncated",
    "within_stated_accuracy",
    "correct",
)
_ALWAYS = ("file table row where method inputs field verdict got right value changes_conclusion").split()


class Section(NamedTuple):
    verdict: str
    heading: str
    findings: list[Finding]


def audit_json(audit: Audit) -> dict[str, Any]:
    return {
        "source": audit.title,
        "alpha": str(audit.alpha),
        "summary": tally(audit.findings),
        "scan_damage": sum(finding.is_scan_damage for finding in audit.findings),
        **({"identified": _identification_json(audit.identification)} if audit.identification else {}),
        "remarks": audit.remarks,
        "rows": list(map(_row_json, audit.rows)),
    }


def batch_json(batch: Batch) -> dict[str, Any]:
    """`files` has an entry for each file, with an `error` if it was not audited."""
    return {
        "summary": tally(finding for audit in batch.audits for finding in audit.findings),
        "files": [
            *(
                {"file": each.title, "summary": each.summary, "remarks": each.remarks}
                for each in batch.audits
            ),
            *(
                {"file": each.file, "error" if each.status else "passed_over": each.cause}
                for each in batch.refusals
            ),
        ],
        "remarks": [f"{each.file} was not audited: {each.cause}" for each in batch.refusals],
        "rows": [_row_json(row) for audit in batch.audits for row in audit.rows],
    }


def audit_lines(audit: Audit) -> list[str]:
    lines = [audit.title, *identification_lines(audit), headline(audit)]
    for section in sections(audit.findings):
        lines += ["", section.heading]
        if section.verdict not in ("correct", "within_stated_accuracy", "scan"):
            lines += _listed(section.findings)
    lines += _fits_lines(audit.findings)
    lines += ["", *audit.remarks] if audit.remarks else []
    return [printable(line) for line in lines]


def headline(audit: Audit) -> str:
    findings = audit.findings
    held = sum(finding.holds for finding in findings)
    parts = [f"{held:,} of {counted(len(findings), 'printed number')} {'holds' if held == 1 else 'hold'}."]
    if changed := sum(bool(finding.changes_conclusion) for finding in findings):
        parts.append(f"For {changed:,}, the conclusion at α = {audit.alpha} changes.")
    return " ".join(parts)


def identification_lines(audit: Audit) -> list[str]:
    """What can be said about a test that was not named."""
    found = audit.identification
    if found is None:
        return []
    rows, whole = counted(len(found.cases), "row"), list(map(str, found.whole_file))
    lines = [f"No method was named, so {found.tried} methods and variants were tried."]
    if len(whole) > 1:
        lines.append(f"{len(whole)} of them explain the whole file ({rows}): {_some(whole, 6)}.")
        lines.append("So few digits fit many methods, and cannot tell these apart.")
    elif whole:
        lines.append(f"One explains the whole file ({rows}): {whole[0]}.")
    else:
        closest = [f"{each.variant} ({len(each.hits):,})" for each in found.scores[:3]]
        lines.append(
            f"None explains the whole file ({rows})."
            + (f" The closest: {', '.join(closest)}." if closest else "")
        )
    if len(found.cases) > SAMPLE:
        lines.append(f"All were tried on {SAMPLE} rows, and at most {LEADERS} on the rest.")
    if found.cut_short:
        lines.append(
            f"Too costly to try on every row: {', '.join(found.cut_short)}. --method runs one in full."
        )
    return [*lines, "Each row may use any usual method, or a rare one that alone gives several rows."]


def sections(findings: Sequence[Finding]) -> Iterator[Section]:
    """The findings, grouped by verdict and by what they have in common, the worst first."""
    groups: dict[str, dict[str, list[Finding]]] = defaultdict(lambda: defaultdict(list))
    for finding in findings:
        if finding.is_scan_damage:
            groups["scan"][finding.claim.scan].append(finding)
        else:
            shared = finding.guess if finding.verdict == "other_convention" else finding.reason
            groups[finding.verdict]["" if finding.verdict == "unreadable" else shared].append(finding)
    for verdict in (*WORST_FIRST, "scan"):
        for shared, members in groups[verdict].items():
            count = counted(len(members), "number")
            if verdict == "scan":
                heading = f"unreadable: {count}, {shared} in the scan and not held against the paper"
            elif verdict == "other_convention":
                cases = len({(each.claim.case, each.claim.method, *each.inputs.items()) for each in members})
                rows = f" in {counted(cases, 'row')}" if cases < len(members) else ""
                heading = f"{verdict}: {count}{rows}; a guess: {shared}"
            else:
                heading = f"{verdict}: {count}{', ' if shared else ''}{shared}"
            yield Section(verdict, heading, sorted(members, key=lambda each: not each.changes_conclusion))


def printable(text: str) -> str:
    """Text on one line, with nothing in it that a terminal would obey."""
    return "".join(each if each.isprintable() else " " if each.isspace() else "\ufffd" for each in text)


def _listed(findings: list[Finding]) -> Iterator[str]:
    for finding in findings[:_SHOWN]:
        claim = finding.claim
        place = f"row {claim.row}" + (f", {_short(claim.where)}" if claim.where else "")
        if finding.right is None:
            yield f"  {place}: {finding.reason}"
            continue
        yield f"  {place}: {claim.method} {write_words(claim.inputs)}"
        parts = [f"{claim.field} printed as {_short(claim.text)}, right is {_short(finding.right)}"]
        if not finding.right.strip("0.%"):
            parts[0] += f" ({finding.value})"
        parts += ["THE CONCLUSION CHANGES"] if finding.changes_conclusion else []
        parts += (
            [f"a guess: {finding.guess}"] if finding.guess and finding.verdict != "other_convention" else []
        )
        yield f"      {'; '.join(parts)}"
    yield from _the_rest(len(findings))


def _fits_lines(findings: list[Finding]) -> list[str]:
    texts = defaultdict(list)
    for finding in findings:
        if finding.fits is not None:
            texts[finding.claim.row, finding.fits].append(_short(finding.claim.text))
    lines = [
        f"  row {row}, {' and '.join(printed)}: {_some(fits or ['none'], 4)}"
        for (row, fits), printed in list(texts.items())[:_SHOWN]
    ]
    return ["", "What gives each number", *lines, *_the_rest(len(texts))] if lines else []


def _the_rest(count: int) -> list[str]:
    return [f"  and {count - _SHOWN:,} more, which --json, --report and -o list"] if count > _SHOWN else []


def _some(names: Sequence[str], most: int) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def _identification_json(found: Identification) -> dict[str, Any]:
    return {
        "best": str(found.best),
        "whole_file": list(map(str, found.whole_file)),
        "tried": found.tried,
        "cut_short": found.cut_short,
    }


def _short(text: str) -> str:
    return text if len(text) <= 50 else text[:50] + "…"


def _row_json(row: AuditRow) -> dict[str, Any]:
    record = {name: getattr(row, name) for name in row.__slots__}
    return {name: value for name, value in record.items() if name in _ALWAYS or value or value == ()}
