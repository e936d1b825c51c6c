"""One table of a document, arranged as a header and rows of data."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from exact import limits
from exact.documents.cells import Line, Mark, Shown, decimal_marks, heading_key, is_numeric, plain_number
from exact.documents.document import (
    Document,
    Knows,
    Location,
    RawTable,
    has_figures,
    header_of,
    name_of,
    read_document,
)
from exact.errors import InputError, quoted, suggestion

_FOOTNOTE = re.compile(r"[*†‡§¶#¹²³ᵃᵇᶜ]|(?:foot)?notes?\b|source\b|abbreviations?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    """Every row of data has one cell for each heading. Heed its `fault` before you use it.

    `asides` are the rows that hold no data: titles, subheadings and footnotes.
    `remarks` say what was guessed or left unread, for the user to see.
    """

    name: str
    header: Line
    rows: list[Line]
    asides: list[Line]
    decimal: Mark | None
    remarks: list[str]
    title: str = ""

    def column(self, *names: str) -> int | None:
        """Where the column with the first of these headings is, whatever its case, spaces and punctuation."""
        for name in names:
            found = [
                at for at, text in enumerate(self.header.cells) if heading_key(text) == heading_key(name)
            ]
            if len(found) > 1:
                raise InputError(f"{self.name} has {len(found)} columns headed {quoted(name)}. Rename one.")
            if found:
                return found[0]
        return None

    def plain(self, cell: str) -> str:
        """A cell as a method's input: 1.234,5 becomes 1234.5, and a workbook's number has all its digits."""
        if isinstance(cell, Shown):
            return repr(cell.stored)
        return cell if cell.isdecimal() and cell.isascii() else plain_number(cell, self.decimal)

    def decimal_in(self, cell: str) -> Mark | None:
        """A cell's decimal mark. A workbook's numbers have a point, whatever its texts have."""
        return "." if isinstance(cell, Shown) else self.decimal

    def error(self, row: Line, cause: object) -> InputError:
        """An error that names the file and the row."""
        return InputError(f"{Location(self.name, self.title, row.number)}: {cause}")


def read_sheet(
    path: str | Path,
    headings: Iterable[str] | Knows,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Mark | None = None,
    document: Document | None = None,
) -> Sheet:
    """The table of a file that is named by `sheet`, or else the one that suits the caller best.

    `headings` lists or recognises the columns that the caller can use: the row with most is the header.
    `document` is the file's content, if it has been read already.
    """
    keys = set() if callable(headings) else set(map(heading_key, headings))
    knows = headings if callable(headings) else lambda text: heading_key(text) in keys
    try:
        tables, remarks = document or read_document(path, knows, encoding)
        table = _chosen(tables, knows, sheet)
        header, rows, asides = _arranged(table.lines, knows, table.separator)
    except InputError as error:
        raise InputError(f"{name_of(path)}: {error}") from None
    others = ", ".join(quoted(each.title) for each in tables if each.lines and each is not table)
    remarks = remarks + (
        [f"Only the sheet {quoted(table.title)} was read, and not {others}."]
        if others and sheet is None
        else []
    )
    mark = decimal or _decimal_mark(rows, table.separator)
    return Sheet(table.file, header, rows, asides, mark, remarks, table.title if others else "")


def _chosen(tables: list[RawTable], knows: Knows, title: str | None) -> RawTable:
    titled = {each.title: each for each in tables if each.title}
    if title is not None and titled:
        if title not in titled:
            hint = suggestion(title, titled) or f" It has {', '.join(map(quoted, titled))}."
            raise InputError(f"it has no sheet {quoted(title)}.{hint}")
        return titled[title]
    filled = [each for each in tables if each.lines]
    if not filled:
        raise InputError("it is empty.")
    return max(filled, key=lambda each: header_of(each.lines, knows)[1])


def _arranged(lines: list[Line], knows: Knows, separator: str | None) -> tuple[Line, list[Line], list[Line]]:
    """The header, the rows of data and the asides."""
    if not lines:
        raise InputError("it is empty.")
    at = header_of(lines, knows)[0]
    header, body = lines[at], lines[at + 1 :]
    if _has_row_names(header, body):
        header = header._replace(cells=("", *header.cells))
    rows: list[Line] = []
    asides = lines[:at]
    end = next((line.number for line in reversed(body) if has_figures(line)), 0)
    for line in body:
        is_aside = line.cells == header.cells or _is_aside(line, header, line is body[0], line.number > end)
        (asides if is_aside else rows).append(line)
    if not rows:
        raise InputError(f"it has no rows of data below its header, row {header.number}.")
    headings = _headings(header, lines[at - 1] if at else None)
    rows = rows if separator is None else [_with_fault(row, len(headings), separator) for row in rows]
    width = max(_used_width(headings), max(_used_width(row.cells) for row in rows))
    limits.FILE_BYTES.require(width * len(rows), "the number of cells")
    return _fitted(header._replace(cells=headings), width), [_fitted(row, width) for row in rows], asides


def _has_row_names(header: Line, body: list[Line]) -> bool:
    """R's write.table numbers the rows, and gives that column no heading."""
    width = len(header.cells) + 1
    return len(body) > 1 and all(
        len(line.cells) == width and line.cells[0] == str(count) for count, line in enumerate(body, 1)
    )


def _headings(header: Line, above: Line | None) -> tuple[str, ...]:
    """A heading that spans two rows is stored in the upper one."""
    if above is None or above.number != header.number - 1 or sum(map(bool, above.cells)) < 2:
        return header.cells
    pairs = itertools.zip_longest(header.cells, above.cells, fillvalue="")
    return tuple(lower or upper for lower, upper in pairs)


def _is_aside(line: Line, header: Line, is_first: bool, is_below_data: bool) -> bool:
    filled, width = [cell for cell in line.cells if cell], sum(map(bool, header.cells))
    if line.fault or width < 2:
        return False
    if _FOOTNOTE.match(filled[0]) and len(filled) < width - 1:
        return True
    if any(map(is_numeric, filled)):
        return False
    if len(filled) == 1 and not _FOOTNOTE.match(filled[0]):
        # A row that was typed with another separator is data, however bad.
        return sum(map(is_numeric, re.split(r"[\t;|]|,(?! )", filled[0]))) < max(3, width - 1)
    is_units = is_first and any(re.search(r"[(\[%]|n/N|^[-–—]$", cell) for cell in filled)
    # Among the data, a label with NS beside it is a row whose counts are missing.
    is_note = 2 * len(filled) <= width and (is_below_data or len(filled) == 1)
    return is_units or is_note or bool(_FOOTNOTE.match(filled[0]))


def _with_fault(row: Line, width: int, separator: str) -> Line:
    if len(row.cells) <= width or not any(row.cells[width:]):
        return row
    hint = " A cell that holds a comma needs quotation marks." if separator == "," else ""
    return row._replace(fault=f"it has {len(row.cells)} cells, and the header has {width}.{hint}")


def _used_width(cells: Sequence[str]) -> int:
    return len(cells) if cells[-1] else max(at for at, cell in enumerate(cells, 1) if cell)


def _fitted(line: Line, width: int) -> Line:
    missing = width - len(line.cells)
    return line._replace(cells=line.cells[:width] + ("",) * missing) if missing else line


def _decimal_mark(rows: list[Line], separator: str | None) -> Mark | None:
    marks = decimal_marks({cell for row in rows if not row.fault for cell in row.cells})
    if not marks and separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None
