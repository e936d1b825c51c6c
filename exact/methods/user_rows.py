"""Reading the rows of a user's table of counts, for the methods that take a file."""

import re
import unicodedata

from exact.documents.cells import Line, tidy
from exact.documents.sheet import Sheet
from exact.errors import InputError
from exact.registry.inputs import Integer

_TOTAL = re.compile(r"(grand |sub-?)?totals?\W*|sum|overall", re.IGNORECASE)
_COUNT = Integer(meaning="is a count")


def rows_of_data(sheet: Sheet, item: str) -> tuple[list[Line], list[str]]:
    """The rows that are neither totals nor remarks, and notes that say which those were."""
    rows, skipped = [], [row.number for row in sheet.asides if row.number > sheet.header.number]
    for row in sheet.rows:
        if any(map(_TOTAL.fullmatch, row.cells)):
            skipped.append(row.number)
        elif row.fault:
            raise sheet.error(row, row.fault)
        else:
            rows.append(row)
    numbers = ", ".join(map(str, sorted(skipped)))
    return rows, [
        *sheet.remarks,
        *([f"Rows left out, as they hold no {item}: {numbers}."] if skipped else []),
    ]


def filled(sheet: Sheet, row: Line, at: int, name: str) -> str:
    """A cell that must not be empty."""
    if not row.cells[at]:
        raise sheet.error(row, f"it has no {name}. Fill the cell in, or delete the row.")
    return row.cells[at]


def count_in(sheet: Sheet, row: Line, at: int, name: str, kind: Integer = _COUNT) -> int:
    """The integer in a cell."""
    cell = filled(sheet, row, at, name)
    try:
        return kind.read(name, sheet.plain(cell))
    except InputError as error:
        raise sheet.error(row, error) from None


def key_of(name: str) -> str:
    """What two spellings of one name share."""
    return " ".join(unicodedata.normalize("NFC", tidy(name)).casefold().split())
