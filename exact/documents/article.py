"""An article as it is printed: its tables, with their captions and notes, and its paragraphs."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exact import limits
from exact.documents.marks import MARKS

# The section of a paragraph that also serves as a table's caption or note.
BESIDE_A_TABLE = "table"

TABLE_LABEL = re.compile(
    r"\W{0,3}((?:(?:supplementa\w+|appendix|online) |e-?)?tab(?:le|\.|elle|la|leau) ?(?-i:[A-Z]?\d+[a-z]?|[IVX]+)\b)"
    r"(?! (?-i:shows?|presents?|lists?|summari|gives?|describes?|provides?|displays?|reports?|and )|\))",
    re.IGNORECASE,
)
_NOTE = re.compile(
    rf"[{MARKS}]|\(?[a-h1-9][).] ?\w|(?-i:[a-h] ?[A-Z])|(?:foot)?notes?\b|abbreviations?\b|legend\b"
    r"|(?:all )?(?:data|values?|results|figures|numbers) (?:are|is|were|was|shown|presented|expressed|given)"
    r"|p\W{0,3}(?:values?|by)\b|(?-i:[A-Z][\w-]*[A-Z] ?[,:=])",
    re.IGNORECASE,
)
_SHORT_NOTE, _MOST_NOTES = 300, 15


class Cell(NamedTuple):
    """`row` and `column` are those of its top left corner, from 0."""

    text: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1


class Written(NamedTuple):
    """A cell as a file gives it, before it has a place."""

    text: str
    rows: int = 1
    columns: int = 1


@dataclass
class PrintedTable:
    """A cell stands in `grid` at each place that it spans. `header_rows` is 0 where the file does not say.

    `name` is its id in the source, or else its label or number. `lines` has the file's own row numbers, if any.
    """

    grid: list[list[Cell]]
    header_rows: int = 0
    name: str = ""
    label: str = ""
    caption: str = ""
    notes: list[str] = field(default_factory=list)
    lines: Sequence[int] = ()


class Paragraph(NamedTuple):
    """`section` joins the headings above it."""

    text: str
    section: str = ""


class Heading(NamedTuple):
    text: str
    level: int


Block = PrintedTable | Paragraph | Heading


class Article(NamedTuple):
    title: str
    tables: list[PrintedTable]
    paragraphs: list[Paragraph]
    remarks: list[str]


def spaced(text: str) -> str:
    return " ".join(text.replace("\xad", "").split())


def laid_out(rows: Sequence[Sequence[Written]]) -> list[list[Cell]]:
    """The rectangular grid that rows of spanning cells make, by HTML's rules."""
    places: list[dict[int, Cell]] = [{} for _ in rows]
    filled, most = 0, limits.PRINTED_CELLS.value
    for top, row in enumerate(rows):
        left = 0
        for text, down, across in row:
            if down > 1 or across > 1:
                limits.SPAN.require(max(down, across), "the span of a cell")
            while left in places[top]:
                left += 1
            cell = Cell(text, top, left, min(down, len(rows) - top), across)
            if (filled := filled + cell.rows * across) > most:
                limits.PRINTED_CELLS.require(filled, "the number of cells in a table")
            for covered in places[top : top + down]:
                covered.update(dict.fromkeys(range(left, left + across), cell))
            left += across
    width = max((max(row) + 1 for row in places if row), default=0)
    limits.PRINTED_CELLS.require(width * len(rows), "the number of cells in a table")
    return [[row.get(at) or Cell("", top, at) for at in range(width)] for top, row in enumerate(places)]


def assembled(title: str, flow: Iterable[Block], remarks: Sequence[str] = ()) -> Article:
    """An article from its blocks in reading order. A table with no caption or notes takes those beside it."""
    blocks: list[Block] = []
    cells = 0
    for block in flow:
        if isinstance(block, PrintedTable):
            cells += sum(map(len, block.grid))
            limits.PRINTED_CELLS.require(cells, "the number of cells in the tables")
        if any(block.grid) if isinstance(block, PrintedTable) else block.text:
            blocks.append(block)
    tables: list[PrintedTable] = []
    taken: set[int] = set()
    for at, table in enumerate(blocks):
        if isinstance(table, PrintedTable):
            _take_surroundings(table, blocks, at, taken)
            tables.append(table)
    names: set[str] = set()
    for number, table in enumerate(tables, 1):
        if not table.label and (label := TABLE_LABEL.match(table.caption)):
            table.label, table.caption = label[1], table.caption[label.end() :].lstrip(" .:|–—-")
        name = table.name or table.label or str(number)
        table.name = f"{name} ({number})" if name in names else name
        names.add(table.name)
    return Article(title, tables, list(_paragraphs(blocks, taken)), list(remarks))


def _take_surroundings(table: PrintedTable, blocks: list[Block], at: int, taken: set[int]) -> None:
    def texts(places: range) -> Iterator[tuple[int, str]]:
        for place in places:
            block = blocks[place]
            if isinstance(block, PrintedTable):
                return
            yield place, block.text

    if not table.label and not TABLE_LABEL.match(table.caption):
        above = list(texts(range(at - 1, max(at - 4, -1), -1)))
        start = next((count for count, (_, text) in enumerate(above) if TABLE_LABEL.match(text)), -1)
        caption = above[: start + 1][::-1]
        table.caption = spaced(" ".join([*(text for _, text in caption), table.caption]))
        taken.update(place for place, _ in caption)
    if not table.notes:
        for place, text in texts(range(at + 1, min(at + 1 + _MOST_NOTES, len(blocks)))):
            is_note = _NOTE.match(text) or len(text) <= _SHORT_NOTE
            if not is_note or isinstance(blocks[place], Heading) or TABLE_LABEL.match(text):
                break
            table.notes.append(text)
            taken.add(place)


def _paragraphs(blocks: list[Block], taken: set[int]) -> Iterator[Paragraph]:
    headings: list[Heading] = []
    for at, block in enumerate(blocks):
        if isinstance(block, Heading) and at not in taken:
            headings = [*(each for each in headings if each.level < block.level), block]
        elif isinstance(block, Paragraph):
            section = block.section or " / ".join(each.text[:100] for each in headings)
            yield Paragraph(block.text, BESIDE_A_TABLE if at in taken else section)
