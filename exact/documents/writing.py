"""Writing rows as CSV or xlsx, so that a spreadsheet runs none of their text as a formula."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from exact.documents.atomic import replacing
from exact.documents.cells import Shown
from exact.errors import InputError

_SIGNED_NUMBER = re.compile(r"[+-](?:[\d.,]+(?:[eE][+-]?\d+)?%?)?")
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def require_table_suffix(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"cannot tell what to write to {path}. End its name with .csv or .xlsx.")


def write_rows(path: Path, rows: Sequence[Sequence[str]]) -> None:
    """The first row is the header."""
    require_table_suffix(path)
    with replacing(path) as draft:
        (_write_csv if path.suffix.lower() == ".csv" else _write_workbook)(draft, rows)


def _write_csv(path: Path, rows: Sequence[Sequence[str]]) -> None:
    # Excel takes a file for UTF-8 only if it has the byte-order mark.
    encoding = "ascii" if all(cell.isascii() for row in rows for cell in row) else "utf-8-sig"
    with path.open("w", encoding=encoding, errors="replace", newline="") as file:
        csv.writer(file).writerows(map(_inert, row) for row in rows)


def _inert(cell: str) -> str:
    return (
        "'" + cell if cell.startswith(("=", "+", "-", "@")) and not _SIGNED_NUMBER.fullmatch(cell) else cell
    )


def _write_workbook(path: Path, rows: Iterable[Sequence[str]]) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Audit")
    sheet.freeze_panes = "A2"

    def written(text: str) -> Any:
        if isinstance(text, Shown):
            cell = WriteOnlyCell(sheet, text.stored)
            cell.number_format = text.number_format
        elif re.fullmatch(r"(?:0|[1-9][0-9]{0,10})?", text):
            return int(text) if text else None
        else:
            cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", text))
            cell.data_type, cell.number_format = "s", "@"
        return cell

    for row in rows:
        sheet.append([written(text) for text in row])
    book.save(path)
