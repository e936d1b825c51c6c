"""Cutting text into rows and cells: CSV with any usual separator, Markdown, or columns set with spaces."""

import csv
import html
import re
from collections.abc import Iterator, Sequence

from exact.documents.cells import Line
from exact.documents.marks import raised
from exact.errors import LimitError

# In order of preference, where two fit equally well.
SEPARATORS = ("\t", ";", ",", "|", " ")

_NOT_CONTENT = re.compile(r"\s*+(?:(?:```|~~~)\w*|\"?sep=.\"?|[\s|+:]*+[-=][-=\s|+:]*+)\s*")
_EMPHASIS = re.compile(r"(\*\*|__|\*|_|`)([^*_`].*?)\1")
_RAISED = re.compile(r"<sup>([^<]*)</sup>")


def text_lines(text: str) -> list[str]:
    """The lines, with fences, rules and Excel's `sep=;` left empty so that the numbering holds."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return ["\n" if _NOT_CONTENT.fullmatch(line) else line + "\n" for line in lines]


def split(lines: Sequence[str], separator: str) -> Iterator[Line]:
    """The rows that are not empty."""
    rows: Iterator[Line]
    if separator == "|":
        rows = (Line(number, _markdown_cells(line)) for number, line in enumerate(lines, 1))
    elif separator == " ":
        rows = _csv_rows([line.replace("\t", " ").strip() for line in lines], separator)
    else:
        rows = _csv_rows(lines, separator)
    return (row for row in rows if any(row.cells))


def _csv_rows(lines: Sequence[str], separator: str) -> Iterator[Line]:
    done = 0
    while done < len(lines):
        start, rest = done, (lines[index] for index in range(done, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                yield Line(done + 1, tuple(map(str.strip, cells)))
                done = start + reader.line_num
        except csv.Error:
            # A stray quotation mark must not swallow the rows that follow it.
            yield _lenient_row(done + 1, lines[done], separator)
            done += 1


def _lenient_row(number: int, line: str, separator: str) -> Line:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise LimitError(
            f"row {number} has a cell of over {csv.field_size_limit():,} characters. Shorten it."
        ) from None
    fault = "a quotation mark is opened and never closed." if line.count('"') % 2 else ""
    return Line(number, tuple(map(str.strip, cells)), fault)


def _markdown_cells(line: str) -> tuple[str, ...]:
    inner = line.strip().removeprefix("|").removesuffix("|")
    return tuple(_without_markup(cell.strip()) for cell in re.split(r"(?<!\\)\|", inner))


def _without_markup(cell: str) -> str:
    cell = _RAISED.sub(lambda tagged: raised(tagged[1]), re.sub(r"<br ?/?>", " ", cell))
    emphasis = _EMPHASIS.fullmatch(cell)
    return html.unescape(re.sub(r"\\([|*_<>\[\]])", r"\1", emphasis[2] if emphasis else cell))
