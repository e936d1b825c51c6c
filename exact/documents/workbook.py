"""The rows of an xlsx workbook, as its cells show them."""

import datetime
import io
import warnings
import zipfile
from typing import Any

from exact import limits
from exact.documents.cells import Line, Shown
from exact.documents.number_format import shown
from exact.errors import ExactError, InputError

_LAST_ROW = 2**20


def read_workbook(data: bytes) -> dict[str, list[Line]]:
    """The rows that are not empty, for each visible sheet. A formula gives the value that was saved with it."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
            unpacked = sum(entry.file_size for entry in archive.infolist())
            limits.FILE_BYTES.require(unpacked, "the unpacked size of the workbook")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            return {sheet.title: _lines(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    except (ExactError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError("it is damaged, or is no xlsx workbook. Save it again as xlsx or CSV.") from error


def _lines(sheet: Any) -> list[Line]:
    sheet.reset_dimensions()  # Some programs declare a wrong size, which would cut rows off.
    lines: list[Line] = []
    cells_seen, most_cells, most_rows = 0, limits.FILE_BYTES.value // 4, limits.FILE_ROWS.value
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells_seen += len(row)
        if cells_seen > most_cells:
            limits.FILE_BYTES.require(4 * cells_seen, "the size of the sheet with its empty cells")
        cells = [_text(cell) for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if number > most_rows and (cells or number > _LAST_ROW):
            limits.FILE_ROWS.require(number, "the number of rows")
        if cells:
            lines.append(Line(number, tuple(cells)))
    return lines


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    text = Shown(shown(value, cell.number_format))
    text.stored, text.number_format = value, cell.number_format
    return text
