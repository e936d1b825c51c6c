"""The papers whose numbers come with the package: NAME.csv as printed, and NAME.toml about the source."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exact.audit.claims import Accuracy, Claim
from exact.audit.long_form import COLUMNS, long_claims
from exact.audit.verdicts import AUDIT_ALPHA
from exact.documents.sheet import Sheet, read_sheet
from exact.documents.shipped import reference_tables
from exact.errors import InputError

FORMAT = 1


@dataclass(frozen=True)
class Paper:
    """`about` is the content of NAME.toml."""

    name: str
    about: Mapping[str, Any]
    sheet: Sheet

    @property
    def citation(self) -> str:
        authors, year = self.about["authors"], self.about.get("year")
        names = authors if isinstance(authors, str) else " and ".join(authors)
        return f"{names}{f' ({year})' if year else ''}, {self.about['title']}"

    def claims(self) -> list[Claim]:
        return long_claims(self.sheet, AUDIT_ALPHA, self._stated)

    def _stated(self, where: str, method: str, field: str) -> tuple[Accuracy, ...]:
        """An entry that leaves out `where`, `method` or `field` holds for every one."""
        scope = {"where": where, "method": method, "field": field}
        return tuple(
            Accuracy(kind, entry[kind])
            for entry in self.about.get("accuracy", ())
            if all(entry.get(key, value) == value for key, value in scope.items())
            for kind in ("relative", "absolute")
            if kind in entry
        )


def paper_names() -> list[str]:
    return sorted(path.stem for path in _folder().glob("*.toml"))


def notes_on(name: str) -> str:
    """What a paper gets wrong besides its numbers, and where we depart from it, as Markdown."""
    path = _folder() / f"{name}.md"
    return path.read_text(encoding="utf-8") if path.is_file() else ""


def load_paper(name: str) -> Paper:
    path = _folder() / f"{name}.toml"
    about = tomllib.loads(path.read_text(encoding="utf-8"))
    if about.get("format", FORMAT) != FORMAT:
        raise InputError(f"{path} has format {about['format']}, and this version reads only {FORMAT}.")
    return Paper(name, about, read_sheet(path.with_suffix(".csv"), COLUMNS, encoding="utf-8", decimal="."))


def _folder() -> Path:
    return reference_tables() / "published"
