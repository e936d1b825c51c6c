"""The audit of an article or of a batch, as lines for a terminal: the findings, and then how much was checked."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from exact.audit.batch import Batch
from exact.audit.claims import Evidence, Finding
from exact.audit.results import Audit
from exact.report.audit import WORST_FIRST, printable
from exact.report.columns import counted

_QUOTED = 240


def article_lines(audit: Audit) -> list[str]:
    lines = [audit.title, *_finding_lines(audit), "", *audit.remarks, coverage_line(audit.findings)]
    return list(map(printable, lines))


def batch_lines(batch: Batch) -> list[str]:
    lines = [
        line
        for audit in batch.audits
        if not audit.holds
        for line in [audit.title, *_finding_lines(audit), ""]
    ]
    lines += [
        f"{'Not read' if each.status else 'Passed over'}: {each.file}: {each.cause}"
        for each in batch.refusals
    ]
    return list(map(printable, [*lines, batch_line(batch)]))


def batch_line(batch: Batch) -> str:
    flagged, unread = (
        sum(not audit.holds for audit in batch.audits),
        sum(bool(each.status) for each in batch.refusals),
    )
    files = f"{counted(len(batch.audits), 'document')}, {flagged:,} with findings" + (
        f"; {unread:,} not read" if unread else ""
    )
    return f"{files}. {coverage_line([each for audit in batch.audits for each in audit.findings])}"


def coverage_line(findings: Sequence[Finding]) -> str:
    """How much was checked, and how much could not be."""
    if not findings:
        return "Nothing to check: no p-value or interval was found beside counts."
    unchecked = sum(each.verdict in ("not_checkable", "unreadable") for each in findings)
    held = sum(each.holds for each in findings)
    checked = len(findings) - unchecked
    return (
        f"Checked {checked:,} of {counted(len(findings), 'printed number')}: {held:,} confirmed, "
        f"{checked - held:,} flagged. {unchecked:,} could not be checked."
    )


def unchecked_reasons(findings: Sequence[Finding]) -> list[tuple[str, int]]:
    """Why numbers could not be checked, the commonest reason first."""
    reasons = (each.reason for each in findings if each.verdict == "not_checkable")
    return Counter(
        "a percentage does not fit its denominator" if re.match(r"[<\d.]", each) else each for each in reasons
    ).most_common()


def flagged(audit: Audit) -> list[Finding]:
    """The findings, the worst first."""
    found = [each for each in audit.findings if each.is_flagged]
    return sorted(found, key=lambda each: (WORST_FIRST.index(each.verdict), not each.changes_conclusion))


def place_of(audit: Audit, finding: Finding) -> str:
    claim, table = finding.claim, audit.table_of(finding)
    if table is None:
        return f"the text, “{_cut(claim.where)}”"
    return f"{audit.label_of(table)}, row {claim.row}" + (f", {_cut(claim.where)}" if claim.where else "")


def _finding_lines(audit: Audit) -> Iterator[str]:
    for finding in flagged(audit):
        row, evidence = audit.row_of(finding), finding.evidence or Evidence()
        values = ", ".join(f"{each.right} by {each.title}" for each in evidence.values) or row.right
        yield ""
        yield f"{row.verdict}: {place_of(audit, finding)}"
        details = {
            "printed": ("" if row.field == "pvalue" else f"{row.field} ")
            + row.got
            + "; THE CONCLUSION CHANGES" * bool(row.changes_conclusion),
            "counts": row.counts,
            "right": values,
            "stated": row.statement and f"“{_cut(row.statement)}” ({evidence.stated_in})",
            "caution": row.reason,
            "a guess": row.guess,
            "rerun": row.command,
        }
        yield from (f"  {name:<9}{text}" for name, text in details.items() if text)


def _cut(text: str) -> str:
    return text if len(text) <= _QUOTED else text[:_QUOTED] + "…"
