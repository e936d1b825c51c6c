"""A user's file as the tables that it holds, each cell with its location."""

import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from exact import limits
from exact.documents import delimited
from exact.documents.cells import Line, is_numeric
from exact.documents.decoding import decode
from exact.documents.workbook import read_workbook
from exact.errors import InputError, quoted

Knows = Callable[[str], object]

# A header is looked for in this many rows.
_TOP = 100
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class Location(NamedTuple):
    """`table` is empty where the file has just one. Rows and columns count from 1, as an editor shows them."""

    file: str
    table: str
    row: int
    column: int | None = None

    def __str__(self) -> str:
        table, column = (
            self.table and f", table {quoted(self.table)}",
            f", column {self.column}" if self.column else "",
        )
        return f"{self.file}{table}, row {self.row}{column}"


@dataclass(frozen=True)
class RawTable:
    """The rows that are not empty. `separator` is what parted the cells, if they came from text."""

    file: str
    title: str
    lines: list[Line]
    separator: str | None = None

    def cells(self) -> Iterator[tuple[Location, str]]:
        for line in self.lines:
            yield from (
                (Location(self.file, self.title, line.number, at), cell)
                for at, cell in enumerate(line.cells, 1)
            )


class Document(NamedTuple):
    """`remarks` say what was guessed."""

    tables: list[RawTable]
    remarks: list[str]


def read_document(
    path: str | Path, knows: Knows = bool, encoding: str | None = None, data: bytes | None = None
) -> Document:
    """Read a file, or standard input for `-`. Its kind is told from its content.

    `knows` recognises headings, which helps to tell how the cells of a text are parted.
    `data` is the content, if it has been read already.
    """
    name, data = name_of(path), bytes_of(path) if data is None else data
    if data.startswith(b"%PDF"):
        raise InputError("it is a PDF. Copy its table into a spreadsheet, and save that as xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return Document([RawTable(name, title, lines) for title, lines in read_workbook(data).items()], [])
    text, guess = decode(data, encoding)
    remarks = [f"The file is not Unicode, and was read as {guess}."] if guess else []
    return Document([RawTable(name, "", *_best_split(text, knows))], remarks)


def name_of(path: str | Path) -> str:
    return "standard input" if str(path) == "-" else str(path)


def bytes_of(path: str | Path) -> bytes:
    """The content of a file, or of standard input for `-`."""
    most = limits.FILE_BYTES.value
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(most + 1)
        else:
            limits.FILE_BYTES.require(Path(path).stat().st_size, f"the size of {path}")
            with Path(path).open("rb") as file:
                data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}.") from None
    limits.FILE_BYTES.require(len(data), "the size of the input so far")
    if data.startswith(_OLD_OFFICE):
        raise InputError(
            "it is an old xls workbook or doc file, or has a password. Save it as plain xlsx, CSV or DOCX."
        )
    return data


def _best_split(text: str, knows: Knows) -> tuple[list[Line], str]:
    limits.FILE_ROWS.require(max(text.count("\n"), text.count("\r")) - 1, "the number of rows")
    lines = delimited.text_lines(text)
    top = list(itertools.islice(filter(str.strip, lines), _TOP))

    def fit(separator: str) -> tuple[bool, bool, bool, int]:
        rows = list(delimited.split(top, separator))
        if not rows:
            return False, False, False, 0
        at, known = header_of(rows, knows)
        figures = sum(is_numeric(cell) for row in rows[at + 1 :] if row.cells[1:] for cell in row.cells)
        is_table = len(rows[at].cells) > 1 and figures > 0
        return is_table and known > 0, is_table, separator != " ", figures + known

    separator = max(delimited.SEPARATORS, key=fit)
    return list(delimited.split(lines, separator)), separator


def header_of(lines: Sequence[Line], knows: Knows) -> tuple[int, int]:
    """The header's place, and how many of its headings are known."""

    def score(line: Line) -> tuple[bool, int, int]:
        words = [cell for cell in line.cells if cell and not is_numeric(cell)]
        known = sum(bool(knows(cell)) for cell in words)
        return known > 0 and len(words) > 1 and not has_figures(line), known, len(words)

    # What comes after the last row of figures is a footnote, whatever its words.
    last = max((at for at, line in enumerate(lines[:_TOP]) if has_figures(line)), default=_TOP)
    scores = list(map(score, lines[: max(last, 1)]))
    return scores.index(max(scores)), max(scores)[1]


def has_figures(line: Line) -> bool:
    return any(map(is_numeric, line.cells))
