"""Tables that were pasted into a CSV file or a workbook, or typed in Markdown, with the text around them."""

import re
from collections.abc import Iterator

from exact.documents.article import (
    TABLE_LABEL,
    Article,
    Block,
    Heading,
    Paragraph,
    PrintedTable,
    Written,
    assembled,
    laid_out,
    spaced,
)
from exact.documents.cells import Line, is_numeric
from exact.documents.document import Document, RawTable


def read_pasted(document: Document, sheet: str | None = None) -> Article:
    """Every sheet, or the one that is named."""
    chosen = [raw for raw in document.tables if sheet is None or raw.title in (sheet, "")]
    return assembled("", (block for raw in chosen for block in _flow(raw)), document.remarks)


def _flow(raw: RawTable) -> Iterator[Block]:
    part: list[Line] = []
    for line in raw.lines:
        text = " ".join(filter(None, line.cells))
        if raw.separator == "|" and len(line.cells) == 1:
            yield from _table(part, raw)
            part = []
            marks = re.match(r"#+ ", text)
            yield Heading(text[marks.end() :], marks.end()) if marks else Paragraph(spaced(text))
        elif TABLE_LABEL.match(text) and any(map(_is_data, part)):
            yield from _table(part, raw)
            part = [line]
        else:
            part.append(line)
    yield from _table(part, raw)


def _is_data(line: Line) -> bool:
    return any(map(is_numeric, line.cells[1:]))


def _table(lines: list[Line], raw: RawTable) -> Iterator[Block]:
    """Lines of one cell above the header are its caption, and those below the last figures are its notes."""

    def text(line: Line) -> str:
        return spaced((", " if raw.separator == "," else " ").join(filter(None, line.cells)))

    def is_header(line: Line) -> bool:
        return any(line.cells[1:]) and not TABLE_LABEL.match(line.cells[0])

    end = max((at + 1 for at, line in enumerate(lines) if _is_data(line)), default=0)
    start = next((at for at, line in enumerate(lines[:end]) if is_header(line)), end)
    body = lines[start:end]
    if not body:
        yield from (Paragraph(text(line)) for line in lines)
        return
    yield PrintedTable(
        laid_out([[Written(spaced(cell)) for cell in line.cells] for line in body]),
        name=raw.title,
        caption=" ".join(map(text, lines[:start])),
        notes=list(map(text, lines[end:])),
        lines=[line.number for line in body],
    )
