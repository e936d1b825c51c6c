"""The page that sums up the audits of the papers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from exact.audit.claims import Finding
from exact.audit.published import notes_on
from exact.audit.results import Audit
from exact.registry.inputs import write_words
from exact.report.audit import sections

# The page lists this many errors of each table.
_LISTED = 10

_PREFACE = """\
# Errata

The numbers that the source papers print, held against their true values. `exact audit --errata docs/findings/errata.md`
writes this page, and `exact audit NAME --json` lists every cell of one paper.

A cell *holds* if it is the true value rounded or truncated, or is within the accuracy that the paper states.
*Other convention* means that another tail, rule or variant gives it, which is a guess. *Scan damage* is a cell
that is illegible, or that fails where the scan shows evidence of damage; it is not held against the paper.
The tables are model-transcribed from machine-read scans, and a misread digit can leave no trace.
So look at the printed page before you cite an error.
"""
_COLUMNS = ("Checked", "Hold", "Other convention", "Errors", "Scan damage", "Not computed")


def errata_page(audits: Mapping[str, Audit]) -> str:
    totals = [(f"[{name}](#{name})", *_counts(audit.findings)) for name, audit in audits.items()]
    lines = [_PREFACE, *_table(("Paper", *_COLUMNS), totals)]
    for name, audit in audits.items():
        lines += _paper(name, audit)
    return "\n".join(lines)


def _paper(name: str, audit: Audit) -> Iterator[str]:
    tables = defaultdict(list)
    for finding in audit.findings:
        tables[finding.claim.where].append(finding)
    yield from (f"## {name}\n", f"{audit.title}.\n", *(f"{remark}\n" for remark in audit.remarks))
    yield from _table(("Where", *_COLUMNS), [(where, *_counts(found)) for where, found in tables.items()])
    for section in sections(audit.findings):
        if section.verdict in ("wrong", "other_convention"):
            shown = _spread(section.findings)
            some = f" Here are {len(shown)} of them." if len(shown) < len(section.findings) else ""
            yield f"**{section.heading}.**{some}\n"
            yield from _table(
                ("Where", "Computed as", "Field", "Printed", "Right", "A guess"), map(_row, shown)
            )
    if notes := notes_on(name):
        yield from ("### Notes\n", notes)


def _spread(findings: list[Finding]) -> list[Finding]:
    """A few from each table, so that a large table does not hide a small one."""
    tables = defaultdict(list)
    for finding in findings:
        tables[finding.claim.where].append(finding)
    share = max(1, min(_LISTED, 3 * _LISTED // len(tables)))
    return [finding for found in tables.values() for finding in found[:share]]


def _counts(findings: Sequence[Finding]) -> list[str]:
    kinds = ["hold" if each.holds else "scan" if each.is_scan_damage else each.verdict for each in findings]
    counts = map(kinds.count, ("hold", "other_convention", "wrong", "scan", "unreadable"))
    return [f"{count:,}" for count in (len(kinds), *counts)]


def _row(finding: Finding) -> tuple[str, ...]:
    claim = finding.claim
    guess = finding.guess if finding.verdict == "wrong" else ""
    return (
        claim.where,
        f"`{claim.method} {write_words(claim.inputs)}`",
        claim.field,
        claim.text,
        finding.right or "",
        guess,
    )


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (header, *rows)]
    return [lines[0], "|" + "---|" * len(header), *lines[1:], ""]
