"""The audit of an article or of a batch, as files: its tables with their cells marked, an index, and all rows."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from exact.audit.batch import Batch
from exact.audit.claims import Evidence, Finding
from exact.audit.results import Audit, AuditRow
from exact.documents.article import Cell, PrintedTable
from exact.documents.atomic import write_text
from exact.registry.inputs import write_words
from exact.report.article import batch_line, coverage_line, flagged, place_of, unchecked_reasons
from exact.report.audit import WORST_FIRST
from exact.report.audit_files import audit_page
from exact.report.html import render


class Marked(NamedTuple):
    """A cell, with the worst finding on it and that finding's number, and whether a finding rests on its count."""

    cell: Cell
    finding: Finding | None
    number: int | None
    is_source: bool


def page_of(audit: Audit, index: str = "") -> str:
    """`index` is the address of the batch's index, if there is one."""
    if audit.article is None:
        return audit_page(audit)
    findings = flagged(audit)
    return render(
        "article.html",
        audit=audit,
        index=index,
        coverage=coverage_line(audit.findings),
        findings=[
            (audit.row_of(each), each.evidence or Evidence(), place_of(audit, each)) for each in findings
        ],
        tables=[
            (table, list(_marked_rows(table, audit.findings, findings))) for table in audit.article.tables
        ],
        sentences=[row for row in audit.rows if row.table is None],
        reasons=unchecked_reasons(audit.findings),
    )


def _marked_rows(
    table: PrintedTable, findings: list[Finding], numbered: list[Finding]
) -> Iterator[list[Marked]]:
    own = [(each, each.evidence) for each in findings if each.claim.table == table.name and each.evidence]
    worst = {
        evidence.place: each
        for each, evidence in sorted(own, key=lambda pair: -WORST_FIRST.index(pair[0].verdict))
    }
    sources = {place for each, evidence in own if each.is_flagged for place in evidence.sources}
    numbers = {id(each): number for number, each in enumerate(numbered, 1)}
    for top, row in enumerate(table.grid):
        cells = [
            (cell, (top, left)) for left, cell in enumerate(row) if (cell.row, cell.column) == (top, left)
        ]
        yield [
            Marked(cell, worst.get(place), numbers.get(id(worst.get(place))), place in sources)
            for cell, place in cells
        ]


def index_and_pages(report: Path) -> tuple[Path, Path]:
    """A batch's index, and the folder of its pages. `report` names either."""
    if report.suffix and not report.is_dir():
        return report, report.with_name(f"{report.stem}_files")
    return report / "index.html", report / "index_files"


def write_batch_pages(batch: Batch, report: Path) -> None:
    index, folder = index_and_pages(report)
    folder.mkdir(parents=True, exist_ok=True)
    entries = []
    for number, audit in enumerate(batch.audits, 1):
        stem = re.sub(r"[^\w.-]", "_", Path(audit.title).stem, flags=re.ASCII)[:60]
        write_text(folder / f"{number}-{stem}.html", page_of(audit, f"../{quote(index.name)}"))
        entries.append((audit, f"{quote(folder.name)}/{number}-{stem}.html"))
    entries.sort(key=lambda entry: [-entry[0].summary.get(verdict, 0) for verdict in WORST_FIRST[:4]])
    write_text(index, render("batch.html", line=batch_line(batch), entries=entries, refusals=batch.refusals))


def all_rows(audits: Sequence[Audit]) -> list[list[str]]:
    """A header, and a row for each printed number."""
    names = [each.name for each in dataclasses.fields(AuditRow) if each.name not in ("scan", "note")]
    return [names, *([_text(getattr(row, name)) for name in names] for audit in audits for row in audit.rows)]


def is_ours(path: Path) -> bool:
    """Whether a file is the index or the CSV of an earlier batch, so that nothing is lost by replacing it."""
    with path.open("rb") as file:
        opening = file.read(1024)
    return b"file,table,row,where," in opening or b"<title>Audit of " in opening


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return write_words(value)
    return "; ".join(value) if isinstance(value, tuple) else "" if value is None else str(value)
