"""The comparisons of a printed table."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from exact.audit.extract.blocks import Column, merged_categories
from exact.audit.extract.columns import Group, Panel, Results, is_pvalue, panels
from exact.audit.extract.comparison import COLUMN_NOTE, ROW_NOTE, SUMMARY, Certainty, Comparison, Reading
from exact.audit.extract.notes import Notes
from exact.audit.extract.rows import Row, read_rows, with_missing_subjects
from exact.audit.headings import estimand_in, level_in
from exact.audit.printed import split_interval
from exact.documents.article import Cell, PrintedTable
from exact.documents.cells import tidy
from exact.documents.marks import unmarked
from exact.errors import ExactError

_MOST_GROUPS_FOR_PAIRS = 6
_VERSUS = re.compile(r"\b(?:vs?|versus)\b\.?", re.IGNORECASE)
_ADJUSTED = re.compile(r"(?<!non-)(?<!un-)\b(?:adj|multivaria|corrected)", re.IGNORECASE)
_CRUDE = re.compile(r"(?:un|non)-?adj|crude|univaria", re.IGNORECASE)
_TIME = re.compile(
    r"^(?:at )?(?:baseline|pre|post|before|after|follow|end|final|initial|entry|exit)|\b(?:pre"
    r"|post)\W?(?:test|op|treat|interv)"
    r"|\b(?:week|month|day|visit|year|time|t) ?\d|\d ?(?:weeks?|months?|days?|years?|h)$",
    re.IGNORECASE,
)
_OTHER_SUBJECTS = re.compile(
    r"missing|\bn ?=|available|exclud|unknown|denominator|data (?:for|from|on)|only", re.IGNORECASE
)


def comparisons_of_table(table: PrintedTable) -> Iterator[Comparison]:
    """Each printed p-value, and each odds ratio, risk ratio or difference that stands beside counts."""
    notes = Notes(table.notes)
    found: list[Comparison] = []
    for panel in panels(table.grid, table.header_rows):
        for results in panel.results:
            found += _of_column(table, panel, results, notes)
    yield from sorted(found, key=lambda each: each.place or ())


def _of_column(table: PrintedTable, panel: Panel, results: Results, notes: Notes) -> Iterator[Comparison]:
    groups, doubt = _compared(results)
    headings = " ".join(text for group in groups for text in group.path)
    rows = [
        row
        for row in read_rows(panel, groups, " ".join([table.caption, *table.notes])[:3000])
        if not row.is_blank
    ]
    at = results.columns[0]
    is_all_counts = not any(each.kind in ("summary", "percent") for row in rows for each in row.figures)
    legend = "n (%)" if is_all_counts and re.search(r"\bn\b", headings, re.I) else ""
    whole = Column(rows, at, range(len(groups)), groups, legend)
    pairs = itertools.combinations(whole.members, 2) if 2 < len(groups) <= _MOST_GROUPS_FOR_PAIRS else ()
    parts = [replace(whole, members=members) for members in dict.fromkeys([*pairs, *_namesakes(groups)])]
    seen: set[Cell] = set()
    for place, row in enumerate(rows):
        cell = row.cells[at]
        texts = _pvalue(cell) if results.is_pvalue else _effect(row, results)
        if not texts or cell in seen or any(cell == row.cells[label] for label in panel.labels):
            continue
        seen.add(cell)
        column = _with_figures(whole, row)
        readings = column.readings(place) if results.is_pvalue else _for_an_effect(column, place)
        subsets = (
            [
                each._replace(certainty=Certainty.OPEN, doubt=f"only {' and '.join(each.groups)}")
                for part in parts
                for each in part.readings(place)[:1]
            ]
            if results.is_pvalue
            else []
        )
        subsets += _out_of_the_rows_above(column, place) if results.is_pvalue else []
        if not results.is_pvalue and not readings:
            continue
        marked = notes.on(row.label, *(row.cells[group.columns[0]].text for group in groups))
        if any(map(_OTHER_SUBJECTS.search, marked + notes.on(row.context))):
            readings = [
                each.doubted(Certainty.LIKELY, "a footnote qualifies its counts") for each in readings
            ]
        if len({row.cells[group.columns[0]] for group in groups}) < len(groups) and column.own_readings(
            place
        ):
            readings = [each.doubted(Certainty.OPEN, "one cell spans two groups") for each in readings]
        if doubt:
            readings = [each.doubted(Certainty.OPEN, doubt) for each in readings]
        said = [
            *(("footnote", text) for text in notes.on(cell.text)),
            *(("cell", cell.text) for _ in re.findall("[a-zχ]{4}", cell.text)[:1]),
            *(("cell", row.cells[each].text) for each in panel.tests),
            *((ROW_NOTE, text) for text in marked + notes.on(row.context)),
            ("row", row.label),
            ("row", row.context),
            ("heading", results.heading),
            *((COLUMN_NOTE, text) for text in notes.on(results.heading)),
            *(("notes", text) for text in notes.general(table)),
            ("caption", table.caption),
        ]
        yield Comparison(
            table,
            table.lines[cell.row] if table.lines else cell.row + 1 - (table.header_rows or len(panel.header)),
            unmarked(row.label or row.context),
            unmarked(results.heading),
            texts,
            tuple(readings),
            "" if readings else _obstacle(column, place),
            tuple(subsets),
            tuple(_excuses(readings, row, column)),
            tuple(said),
            (cell.row, cell.column),
            "" if results.is_pvalue else estimand_in(results.heading),
            level_in(results.heading),
            results.is_beside_an_effect and bool(re.search(r"\d", row.cells[at - 1].text)),
            _is_unadjusted(results, panel),
        )


def _is_unadjusted(results: Results, panel: Panel) -> bool:
    """Whether the heading says so, or leaves it to another column to say the opposite."""
    if _ADJUSTED.search(results.heading):
        return False
    others = (each.heading for each in panel.results if each.is_pvalue == results.is_pvalue)
    return bool(_CRUDE.search(results.heading) or any(map(_ADJUSTED.search, others)))


def _out_of_the_rows_above(column: Column, place: int) -> Iterator[Reading]:
    """A row may be tested among those whom the row above counts, or whom the rows above leave over."""
    for own in column.own_readings(place)[:1]:
        left = [sum(counts) for counts in own.counts]
        for above in range(place - 1, max(place - 4, -1), -1):
            for other in column.own_readings(above)[:1]:
                counted = [counts[0] for counts in other.counts]
                left = [size - count for size, count in zip(left, counted, strict=True)]
                for sizes, whom in ((counted, "a row above counts"), (left, "the rows above leave over")):
                    counts = tuple(
                        (each[0], size - each[0]) for each, size in zip(own.counts, sizes, strict=True)
                    )
                    if len(own.counts[0]) == 2 and min(map(min, counts)) >= 0 and all(sizes):
                        yield own._replace(
                            counts=counts, certainty=Certainty.OPEN, doubt=f"among those whom {whom}"
                        )


def _compared(results: Results) -> tuple[list[Group], str]:
    """The groups that a column compares, with a control last, and any doubt of that."""
    groups, doubt = results.groups, ""
    if len(groups) > 2:
        named = _named_in(results.heading, groups)
        if len(named) == 2:
            groups = named
        elif (
            results.has_rivals
            or not results.is_pvalue
            or len(_namesakes(groups)) > 1
            or _VERSUS.search(results.heading)
        ):
            doubt = "it is not clear which groups it compares"
    if any(group.is_garbled for group in groups):
        doubt = "the headings of its groups could not be read"
    times = [group for group in groups if any(_TIME.search(part) for part in group.name.split(", "))]
    if (
        len({group.name.rpartition(", ")[2] for group in times}) > 1
        and len({tuple(group.sizes) for group in groups}) == 1
    ):
        doubt = "its columns may be the same subjects at different times"
    return sorted(groups, key=lambda group: group.is_control) if len(groups) == 2 else groups, doubt


def _named_in(heading: str, groups: list[Group]) -> list[Group]:
    """The groups in a heading such as "A vs C" or "1 vs 3"."""

    def words(text: str) -> set[str]:
        return set(re.findall(r"[^\W_]+", unmarked(text).casefold())) - {"group", "arm", "p", "value"}

    found = []
    for side in _VERSUS.split(heading)[:3]:
        scores = [
            len(words(side) & words(group.name)) / len(words(side) | words(group.name) | {""})
            for group in groups
        ]
        if max(scores) > 0 and scores.count(max(scores)) == 1:
            found.append(groups[scores.index(max(scores))])
    return found if len(found) == 2 and found[0] is not found[1] else []


def _namesakes(groups: Sequence[Group]) -> list[tuple[int, ...]]:
    """Columns with the same heading under different groups, as "Grade 3" stands under each arm."""
    leaves = [group.name.rpartition(", ")[2] for group in groups]
    sets = (tuple(at for at, other in enumerate(leaves) if other == leaf) for leaf in dict.fromkeys(leaves))
    return [members for members in sets if 1 < len(members) < len(groups)]


def _with_figures(column: Column, row: Row) -> Column:
    """A row that leaves one of three groups empty compares the other two."""
    filled = [at for at in column.members if unmarked(row.cells[column.groups[at].columns[0]].text)]
    is_lone = any(row.figures[at].kind == "count" for at in filled)
    return replace(column, members=filled) if is_lone and 1 < len(filled) < len(column.members) else column


def _pvalue(cell: Cell) -> dict[str, str]:
    if not is_pvalue(cell.text):
        return {}
    text = tidy(cell.text)
    if not re.search(r"10[⁻⁰¹²³⁴-⁹^]", text) or not re.search(r"[×x*·] ?10|^\W*10", text):
        text = unmarked(text)
    text = re.sub(r"^[pP](?: ?=|(?= ?[<>≤≥])) ?", "", re.sub(r"^\((.*)\)$", r"\1", text)).strip()
    # A letter or a bracket after the figures is a mark that was not raised, or the name of the test.
    return {"pvalue": re.sub(r"(?<=\d)(?: ?[a-zA-Z](?:, ?[a-zA-Z])*| ?\([^\d()]*2?\)|\+)$", "", text)}


def _effect(row: Row, results: Results) -> dict[str, str]:
    first, *rest = (unmarked(cell.text) for cell in dict.fromkeys(row.cells[at] for at in results.columns))
    ends = " to ".join(each.strip("()[] ") for each in rest)
    try:
        return split_interval(f"{first} ({ends})" if rest else first, ".")
    except ExactError:
        return {}


def _for_an_effect(column: Column, place: int) -> list[Reading]:
    """The row against the rest of each group, and then against a category that is marked as the reference."""
    readings = [
        each
        for each in column.own_readings(place) or column.readings(place)
        if len(each.counts) == 2 == len(each.counts[0])
    ]
    near = column.rows[max(place - 8, 0) : place + 8]
    references = [
        row
        for row in near
        if re.fullmatch(r"\W*(?:ref\w*|1(?:\.0+)?)(?: ?\(ref\w*\.?\))?\W*", row.cells[column.at].text, re.I)
    ]
    against = [
        first._replace(
            counts=tuple(
                (own[0], other.parts[0]) for own, other in zip(first.counts, row.figures, strict=False)
            )
        )
        for first in readings[:1]
        for row in references
        if all(each.parts for each in row.figures)
    ]
    doubt = "it may be taken against a reference category"
    return [each.doubted(Certainty.OPEN, doubt) for each in readings + against] if references else readings


def _excuses(readings: list[Reading], row: Row, column: Column) -> Iterator[Reading]:
    for first in readings[:1]:
        if first.categories:
            yield from merged_categories(first)
        elif len(first.counts) == len(column.members) and len(first.counts[0]) == 2:
            yield from with_missing_subjects(first, row, column.members)


def _obstacle(column: Column, place: int) -> str:
    row = column.rows[place]
    figures = [row.figures[at] for at in column.members]
    # A whole number with another in brackets that is no percentage of it.
    is_spread = figures and all(
        each.parts and each.percent and not (each.has_sign or each.total) for each in figures
    )
    if column.follows_a_summary(place) or (is_spread and all(row.sizes)):
        return SUMMARY
    if len(figures) < 2 or not any(each.parts or each.percent for each in figures):
        return "no counts of two groups stand beside it"
    return "its figures are not counts with known denominators"
