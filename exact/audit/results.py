"""What an audit returns."""

import shlex
from dataclasses import dataclass, field
from functools import cached_property

from exact.arith.real import Real
from exact.audit.claims import Evidence, Finding, Value, Verdict, tally
from exact.audit.identify import Identification
from exact.documents.article import Article
from exact.documents.sheet import Sheet
from exact.registry.inputs import write_words

_NAMES = {"pvalue": "P value", "lower": "lower limit", "upper": "upper limit"}


@dataclass(frozen=True, slots=True)
class AuditRow:
    """One printed number and its verdict. The fields are the keys of `--json`, and a list of these is a DataFrame."""

    file: str
    table: str | None
    row: int
    where: str
    column: str
    field: str
    got: str
    verdict: Verdict
    right: str | None
    value: str | None
    changes_conclusion: bool | None
    method: str
    inputs: dict[str, str]
    counts: str
    reason: str
    guess: str
    fits: tuple[str, ...] | None
    statement: str
    command: str
    comment: str
    scan: str
    note: str


@dataclass(frozen=True)
class Audit:
    """The audit of one file or paper. `rows`, `summary`, `remarks` and `holds` are public.

    `remarks` say how the source was read, and what was left out. `article` is there if it was read as one.
    """

    title: str
    sheet: Sheet | None = field(repr=False)
    alpha: Real = field(repr=False)
    findings: list[Finding] = field(repr=False)
    remarks: list[str]
    identification: Identification | None = field(default=None, repr=False)
    article: Article | None = field(default=None, repr=False)
    paper: str = field(default="", repr=False)

    @cached_property
    def rows(self) -> list[AuditRow]:
        """A row for each printed number."""
        return list(map(self.row_of, self.findings))

    @property
    def summary(self) -> dict[str, int]:
        """How many numbers have each verdict."""
        return tally(self.findings)

    @property
    def holds(self) -> bool:
        """Whether there is no finding, so that the command would exit with 0."""
        return not any(each.is_flagged for each in self.findings)

    def row_of(self, finding: Finding) -> AuditRow:
        claim, evidence = finding.claim, finding.evidence or Evidence()
        values = evidence.values
        if not values and finding.right is not None:
            values = (
                Value(
                    claim.method, finding.right, f"{shlex.quote(claim.method)} {write_words(finding.inputs)}"
                ),
            )
        return AuditRow(
            file=self.paper or self.title,
            table=self.table_of(finding),
            row=claim.row,
            where=claim.where,
            column=claim.column,
            field=claim.field,
            got=claim.text,
            verdict=finding.verdict,
            right=finding.right,
            value=finding.value,
            changes_conclusion=finding.changes_conclusion,
            method=claim.method,
            inputs=dict(finding.inputs),
            counts=evidence.counts,
            reason=finding.reason,
            guess=finding.guess,
            fits=finding.fits,
            statement=evidence.statement,
            command=f"exact eval {values[0].words}" if values else "",
            comment=self._comment(finding, values) if finding.is_flagged and values else "",
            scan=claim.scan,
            note=claim.note,
        )

    def table_of(self, finding: Finding) -> str | None:
        if self.article is not None or self.sheet is None:
            return finding.claim.table
        return finding.claim.where if self.paper else self.sheet.title or "1"

    def label_of(self, table: str | None) -> str:
        """A table as a reader would refer to it."""
        labels = {each.name: each.label for each in self.article.tables} if self.article else {}
        return "the text" if table is None else labels.get(table) or f"table {table}"

    def _comment(self, finding: Finding, values: tuple[Value, ...]) -> str:
        """A question that a reviewer can put to the authors. It says what was found, and blames no one."""
        claim, counts = finding.claim, (finding.evidence or Evidence()).counts
        table = self.table_of(finding)
        about = "" if table is None else f" for “{claim.where}”" if claim.where else f" in row {claim.row}"
        found = ", ".join(f"{each.right} by {each.title}" for each in values)
        return (
            f"In {self.label_of(table)}, the {_NAMES.get(claim.field, claim.field)}{about} is given as {claim.text}. "
            f"From {counts or write_words(claim.inputs)}, I obtain {found}. "
            "Could the authors check this value, and say which method and denominators they used?"
        )
