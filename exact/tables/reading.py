"""Reading a table that `exact table` wrote."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from exact.catalogue.lookup import lookup
from exact.documents.shipped import reference_tables
from exact.errors import InputError, quoted, suggestion
from exact.registry.method import Method
from exact.tables.manifest import Manifest, is_manifest, manifest_path, read_manifest, sha256_of


@dataclass(frozen=True)
class Table:
    path: Path
    manifest: Manifest
    method: Method

    @property
    def digits(self) -> int:
        return self.manifest.digits

    def is_intact(self) -> bool:
        return sha256_of(self.path) == self.manifest.sha256

    def lines(self) -> Iterator[list[str]]:
        """The cells of each line as they stand, the header first."""
        try:
            with self.path.open(encoding="utf-8-sig", newline="") as file:
                yield from csv.reader(file)
        except (UnicodeError, csv.Error) as error:
            raise InputError(f"{self.path} is damaged: it is not a CSV file in UTF-8 ({error}).") from None

    def records(self) -> Iterator[dict[str, str]]:
        """Each row as texts by column, inputs first. A table that was changed is refused."""
        if not self.is_intact():
            raise InputError(f"{self.path} has changed since it was written. `exact verify` shows where.")
        lines = self.lines()
        header = next(lines, [])
        for number, cells in enumerate(lines, 1):
            if len(cells) != len(header):
                raise InputError(
                    f"{self.path} is damaged: row {number} has {len(cells)} cells, not {len(header)}."
                )
            yield dict(zip(header, cells, strict=True))


def read_table(path: Path) -> Table:
    """The table at a path, or beside a manifest, or the shipped table of that name."""
    if not path.exists() and str(path) in names():
        path = _shipped()[str(path)]
    if path.is_file() and path == manifest_path(path) and is_manifest(path):
        path = path.with_suffix(".csv")
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name the CSV file of a table.")
    if not path.is_file():
        raise InputError(f"there is no file {path}.")
    manifest = read_manifest(path)
    return Table(path, manifest, lookup(manifest.method))


def names() -> list[str]:
    """The names of the certified tables that come with the package."""
    return sorted(_shipped())


def load(name: str | Path) -> list[dict[str, str]]:
    """The rows of a shipped table, or of the table at a path, as texts by column.

    The numbers stay texts because a float would lose their digits. An empty one has no value.
    """
    if isinstance(name, str) and name in names():
        name = _shipped()[name]
    elif not Path(name).is_file():
        hint = suggestion(str(name), names()) or " exact.tables.names() lists them."
        raise InputError(f"there is no table {quoted(name, 200)}.{hint}")
    return list(read_table(Path(name)).records())


def _shipped() -> dict[str, Path]:
    return {path.stem: path for path in (reference_tables() / "certified").glob("*/*.csv")}
