"""An audit as a file: a page to read, or the user's own rows with our columns added."""

from collections import defaultdict
from collections.abc import Iterator

from exact.audit.claims import Finding, tally
from exact.audit.results import Audit
from exact.documents.cells import heading_key
from exact.documents.sheet import Sheet
from exact.registry.inputs import write_words
from exact.report.audit import headline, identification_lines, sections
from exact.report.html import render

# A browser stalls on much more.
_ROWS_IN_A_SECTION = 5_000


def audit_page(audit: Audit) -> str:
    return render(
        "audit.html",
        audit=audit,
        headline=headline(audit),
        identification=identification_lines(audit),
        summary=tally(audit.findings),
        sections=list(sections(audit.findings)),
        most=_ROWS_IN_A_SECTION,
        words=write_words,
    )


def annotated_rows(audit: Audit, sheet: Sheet) -> list[list[str]]:
    """The header and the rows. Where a row has several numbers, each gets its own set of columns."""
    fields_under = defaultdict(set)
    for finding in audit.findings:
        fields_under[finding.claim.field].add(finding.claim.column)
    is_single = len({finding.claim.row for finding in audit.findings}) == len(audit.findings)
    added: dict[int, dict[str, str]] = defaultdict(dict)
    for finding in audit.findings:
        claim = finding.claim
        prefix = (
            "" if is_single else f"{claim.field if len(fields_under[claim.field]) == 1 else claim.column} "
        )
        added[claim.row].update((prefix + name, text) for name, text in _columns(finding, audit))
    names = list(dict.fromkeys(name for columns in added.values() for name in columns))
    taken = set(map(heading_key, sheet.header.cells))
    return [
        [*sheet.header.cells, *(_unused(name, taken) for name in names)],
        *([*row.cells, *(added[row.number].get(name, "") for name in names)] for row in sheet.rows),
    ]


def _columns(finding: Finding, audit: Audit) -> Iterator[tuple[str, str]]:
    yield "verdict", finding.verdict
    yield "right", finding.right or ""
    yield "changes_conclusion", {True: "yes", False: "no", None: ""}[finding.changes_conclusion]
    yield "reason", finding.reason
    yield "guess", finding.guess
    yield "audited_as", f"{finding.claim.method} {write_words(finding.inputs)}".strip()
    if audit.identification:
        yield "fits", "; ".join(finding.fits or ())


def _unused(name: str, taken: set[str]) -> str:
    while heading_key(name) in taken:
        name = f"exact_{name}"
    return name
