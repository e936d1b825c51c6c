"""Tables and paragraphs from the text of a PDF. Ruled lines are not needed, and not looked at.

Programs draw a table cell by cell, so the order of drawing gives the cells and the rows, and places give the columns.
"""

import itertools
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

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
)
from exact.documents.cells import is_numeric
from exact.documents.marks import MARKS
from exact.documents.pdf_text import Run, read_runs

# In ems: the most between the baselines of one cell or paragraph, and between two cells of one row.
_LEADING, _ROW_HEIGHT = 1.62, 20
_MOST_SUBHEADINGS, _LONGEST_SUBHEADING, _MOST_COLUMNS = 4, 160, 60
_STARTS_A_NOTE = re.compile(rf"[{MARKS}]")


@dataclass
class _Box:
    """The lines of one cell or paragraph."""

    lines: list[Run]
    left: float
    right: float

    @classmethod
    def of(cls, lines: list[Run]) -> "_Box":
        return cls(lines, min(line.left for line in lines), max(line.right for line in lines))

    @property
    def text(self) -> str:
        return re.sub(r"(?<=[a-z]-)\n(?=[a-z])", "", "\n".join(line.text for line in self.lines)).replace(
            "\n", " "
        )


Row = list[_Box]
# A column's left and right, and the rows that have a cell in it.
Extent = tuple[float, float, set[int]]


def read_pdf(data: bytes) -> Article:
    """A PDF that has text."""
    rows = list(_rows(read_runs(data)))
    pitches = _row_pitches(rows)
    return assembled("", _flow([part for row in rows for part in _without_lines_above(row, pitches)]))


def _rows(runs: list[Run]) -> Iterator[Row]:
    row: Row = []
    for run in runs:
        box = row[-1] if row else None
        if box and box.lines[-1].page == run.page:
            last = box.lines[-1]
            drop = (run.y - last.y) / max(run.size, last.size)
            is_under = run.left < box.right and run.right > box.left
            if is_under and 0.6 < drop < _LEADING and (len(row) == 1 or run.left >= row[-2].right):
                if len(row) > 1 or not _starts_a_paragraph(run, box):
                    box.lines.append(run)
                    box.left, box.right = min(box.left, run.left), max(box.right, run.right)
                    continue
            elif run.left >= _right_beside(box, run) - 1 and -_ROW_HEIGHT < drop < _deepest_drop(row, run):
                row.append(_Box.of([run]))
                continue
        if row:
            yield row
        row = [_Box.of([run])]
    yield row


def _right_beside(box: _Box, run: Run) -> float:
    """A wide subheading above a label does not stand in the way of the next cell."""
    return max((line.right for line in box.lines[-9:] if line.y > run.y - run.size / 2), default=box.right)


def _deepest_drop(row: Row, run: Run) -> float:
    """A figure may stand low, in a cell that spans rows. Words below a lone line begin the next row."""
    return 1 if len(row) == 1 and not is_numeric(run.text) else _ROW_HEIGHT


def _starts_a_paragraph(run: Run, box: _Box) -> bool:
    last = box.lines[-1]
    has_ended = last.text.endswith(".") or len(box.lines) == 1
    is_opening = TABLE_LABEL.match(run.text) or _STARTS_A_NOTE.match(run.text)
    return abs(run.size - last.size) > 0.2 * last.size or bool(has_ended and is_opening)


def _row_pitches(rows: list[Row]) -> dict[int, float]:
    """For each size of type, the usual distance between two rows of one line."""
    pitches = defaultdict(list)
    for upper, lower in itertools.pairwise(rows):
        if min(len(upper), len(lower)) > 2 and all(len(box.lines) == 1 for box in upper + lower):
            pitches[round(upper[0].lines[0].size)].append(lower[1].lines[0].y - upper[1].lines[0].y)
    return {size: statistics.median(each) for size, each in pitches.items()}


def _without_lines_above(row: Row, pitches: dict[int, float]) -> Iterator[Row]:
    """A subheading or a caption is drawn like a first line of the label below it, but stands a row above."""
    first, *rest = row
    lines = first.lines
    if rest and len(lines) > 1:
        top, bottom = min(box.lines[0].y for box in rest), min(box.lines[-1].y for box in rest)
        reach = max(lines[-1].y - bottom, 0) + 0.6 * lines[-1].size
        steps = [lower.y - upper.y for upper, lower in itertools.pairwise(lines)]
        pitch = pitches.get(round(lines[-1].size), 1.15 * min(steps) if steps[1:] else 0)
        cuts = [
            at
            for at, (upper, lower) in enumerate(itertools.pairwise(lines), 1)
            if upper.right > rest[0].left
            or (upper.y < top - reach and lower.y - upper.y > 0.93 * pitch and not lower.text[0].islower())
        ]
        if cuts:
            yield [_Box.of(lines[: cuts[-1]])]
            first = _Box.of(lines[cuts[-1] :])
    yield [first, *rest]


def _flow(rows: list[Row]) -> Iterator[Block]:
    table: list[Row] = []
    waiting: list[Row] = []
    for row in rows:
        text = " ".join(box.text for box in row)
        is_beside = TABLE_LABEL.match(text) or (_STARTS_A_NOTE.match(text) and len(row) < 3)
        if len(row) > 1 and not is_beside and max(len(box.text) for box in row) < 2 * _LONGEST_SUBHEADING:
            table += [*waiting, row]
            waiting = []
            continue
        waiting.append(row)
        is_prose = len(text) > _LONGEST_SUBHEADING or is_beside
        if not table or is_prose or len(waiting) > _MOST_SUBHEADINGS:
            yield from _blocks(table, waiting)
            table, waiting = [], []
    yield from _blocks(table, waiting)


def _blocks(table: list[Row], after: list[Row]) -> Iterator[Block]:
    is_table = sum(len(row) > 1 for row in table) > 1 and any(len(row) > 2 for row in table)
    if is_table and max(map(len, table)) <= _MOST_COLUMNS:
        yield _table(table)
    else:
        after = table + after
    for row in after:
        text = " ".join(box.text for box in row)
        is_heading = len(text) < 45 and re.fullmatch(r"[\d. ]*[A-Z][A-Za-z &-]+", text) and not is_table
        yield Heading(text, 1) if is_heading else Paragraph(text)


def _table(rows: list[Row]) -> PrintedTable:
    opening = [[box.text for box in row] for row in rows[:5] if not any(map(_is_data, row[1:]))]
    kept, repeated = rows[:1], False
    for before, row in itertools.pairwise(rows):
        is_new_page = row[0].lines[0].page != before[0].lines[0].page
        repeated = (is_new_page or repeated) and [box.text for box in row] in opening
        if len(row) == 1 and row[0].text[0].islower() and row[0].right < kept[-1][-1].left:
            kept[-1][0] = _Box.of(
                kept[-1][0].lines + row[0].lines
            )  # The rest of a label, drawn after its row.
        elif not repeated:
            kept.append(row)
    columns = _columns(kept)
    return PrintedTable(laid_out([_written(row, columns) for row in kept]))


def _is_data(box: _Box) -> bool:
    return is_numeric(box.text) and "=" not in box.text


def _columns(rows: list[Row]) -> list[tuple[float, float]]:
    """The extent of each column, from the narrowest cells up, so that one that spans cannot join two."""
    data = [row for row in rows if len(row) > 1 and any(map(_is_data, row[1:]))] or rows
    extents: list[Extent] = []
    boxes = [(box, at) for at, row in enumerate(data) for box in row]
    for box, at in sorted(boxes, key=lambda pair: pair[0].right - pair[0].left):
        met = _overlaps(box, extents)
        if not met:
            extents.append((box.left, box.right, {at}))
        elif len(met) == 1 and at not in extents[met[0]][2]:
            left, right, users = extents[met[0]]
            users.add(at)
            extents[met[0]] = min(left, box.left), max(right, box.right), users
    extents.sort(key=lambda extent: extent[0])
    for at, row in enumerate(rows, len(data)):
        for box in row:
            if len(met := _overlaps(box, extents)) == 1:
                extents[met[0]][2].add(at)
    columns: list[Extent] = []
    for left, right, users in extents:
        # Neighbours that no row fills both are one column, whose cells are aligned in different ways.
        if columns and users.isdisjoint(columns[-1][2]):
            columns[-1] = columns[-1][0], right, users | columns[-1][2]
        else:
            columns.append((left, right, users))
    return [(left, right) for left, right, _ in columns]


def _overlaps(box: _Box, extents: list[Extent]) -> list[int]:
    return [at for at, (left, right, _) in enumerate(extents) if box.left < right and box.right > left]


def _written(row: Row, columns: list[tuple[float, float]]) -> list[Written]:
    if len(row) == len(columns):
        return [Written(box.text) for box in row]
    cells: list[Written] = []
    free = 0
    for box in row:
        if free == len(columns):
            cells[-1] = cells[-1]._replace(text=f"{cells[-1].text} {box.text}")
            continue
        gaps = {
            at: max(left - box.right, box.left - right)
            for at, (left, right) in enumerate(columns)
            if at >= free
        }
        met = [at for at, gap in gaps.items() if gap < 0] or [min(gaps, key=gaps.__getitem__)]
        cells += [*[Written("")] * (met[0] - free), Written(box.text, 1, len(met))]
        free = met[-1] + 1
    return cells
