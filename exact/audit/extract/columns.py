"""The parts of a printed table: its header, its labels, its groups and its columns of results."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from exact.audit.extract.figures import INTEGER, SIZE, integer, read_figure
from exact.audit.headings import estimand_in
from exact.documents.article import Cell
from exact.documents.cells import is_numeric
from exact.documents.marks import unmarked

Grid = Sequence[Sequence[Cell]]

# A letter or a digit at its end is a mark that was pasted onto the line.
P_HEADING = re.compile(
    r"(?<![\w/.-])(?:2?p(?:[\W_]{0,3}(?:val(?:ues?|eur|ore?)?|wert|level|trend|int\w*|adj\w*|diff\w*)[a-h\d]?)?"
    r"|sig(?:n|nif|nificance)?|prob(?:ability)?|valor\W*p|p[1-9]|(?-i:[Pp][a-d])$)"
    r"(?![\w/+-]|\.[a-z]| ?[<≤] ?0?\.\d| group)",
    re.IGNORECASE,
)
_EFFECT = re.compile(
    r"\b(?-i:a?(?:OR|RR|HR|IRR|RD)s?|AOR|ARR|NNT|SMD|MD)\b|\bratios?\b|\brisk (?:red|diff)"
    r"|relative risk|\bdiff(?:erences?)?\b"
    r"|\beffects?(?: size| estimate|$| ?\()|\bcoeff|\bestimate|β|\bbeta\b",
    re.IGNORECASE,
)
_INTERVAL = re.compile(
    r"(?<![a-z])(?:c\.?[il]\.?s?|conf(?:idence|\.))(?![a-z])|^(?:lower|upper)(?: limit| bound)?$",
    re.IGNORECASE,
)
_STATISTIC = re.compile(
    r"χ|\bchi\b|chi-?squ|statistic|^(?:[tfzuxh] ?2?|d\.?f\.?|tests?|s\.?e\.?|value|or|[\W_])+(?:values?|scores?)?$",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"(?:all|totals?|overall|both|combined|entire|whole|pooled|full (?:sample|cohort))\b", re.IGNORECASE
)
_OF_ONE_GROUP = re.compile(
    r"\W*(?:(?:n|no|nr|number|total|events?|cases|count|freq(?:uency)?|f|yes|percent(?:age)?s?|per cent"
    r"|proportion|rate|mean"
    r"|m|median|s\.?d|s\.?e\.?m?|iqr|range|min|max|standard deviation|or|and|of|patients|subjects|participants"
    r"|present|absent|95|ci)\b\W*)*",
    re.IGNORECASE,
)
_UNITS = re.compile(r"(?:\b(?:n|no\.?) ?)?[(\[](?:total|\W)*[)\]]", re.IGNORECASE)
_NAMES_TESTS = re.compile(r"(?:statistical )?(?:tests?|method|analysis)(?: used)?", re.IGNORECASE)
_CONTROL = re.compile(r"\b(?:controls?|placebo|reference|comparator|unexposed)\b", re.IGNORECASE)


@dataclass
class Group:
    """The columns that hold one group's figures. `path` has its headings, from the top."""

    columns: list[int]
    path: list[str]
    leaves: list[str]
    sizes: list[int]

    @property
    def name(self) -> str:
        bare = (_UNITS.sub("", SIZE.sub("", unmarked(each))).strip(" ,;:") for each in self.path)
        words = [
            re.sub(r"[ ,;]+\)", ")", " ".join(each.split()))
            for each in bare
            if not _OF_ONE_GROUP.fullmatch(each)
        ]
        return ", ".join(words) or unmarked(" ".join(self.path[:1])) or f"column {self.columns[0] + 1}"

    @property
    def is_garbled(self) -> bool:
        """Whether it has no heading, or two headings have run together."""
        return not self.path or any(len(SIZE.findall(each)) > 1 for each in self.path)

    @property
    def is_control(self) -> bool:
        return bool(_CONTROL.search(self.name))


@dataclass
class Results:
    """A column of p-values, or an effect with the columns of its interval. `groups` are those that it compares."""

    columns: list[int]
    heading: str
    is_pvalue: bool
    groups: list[Group] = field(default_factory=list)
    has_rivals: bool = False
    is_beside_an_effect: bool = False


@dataclass
class Panel:
    """A header and the rows below it. A table may stack several. `tests` are the columns that name them."""

    header: Grid
    body: Grid
    labels: list[int]
    groups: list[Group]
    results: list[Results]
    tests: list[int]


def panels(grid: Grid, declared_header: int) -> Iterator[Panel]:
    """The panels that have a column of results. Where the p-values fill a row, the table is turned."""
    if not grid or len(grid[0]) < 2:
        return
    starts = [at for at in range(max(declared_header, 1), len(grid)) if _starts_a_panel(grid, at)]
    found = False
    for start, end in itertools.pairwise([0, *starts, len(grid)]):
        panel = _panel(grid[start:end], 0 if start else declared_header)
        if panel.results:
            found = True
            yield panel
    if not found and any(P_HEADING.match(unmarked(row[0].text)) for row in grid[1:]):
        panel = _panel(list(zip(*grid, strict=True)), 0)
        yield from [panel] if panel.results else []


def is_pvalue(text: str) -> bool:
    """Whether a cell starts as a p-value does."""
    pattern = (
        r"\(?(?:p\W{0,4})?(?:[<>≤≥⩽⩾=]{0,2} ?(?:[01]?[.,·]\d|[01]\b|\d(?:\.\d+)? ?[e×x])|n\.?s\b|not sig)"
    )
    return bool(re.match(pattern, unmarked(text[:60]), re.IGNORECASE))


def _starts_a_panel(grid: Grid, at: int) -> bool:
    row = grid[at]
    is_header = any(
        P_HEADING.match(unmarked(cell.text)) for cell in row[2:] if cell.rows == 1 and cell != row[0]
    )
    names = sum(not _OF_ONE_GROUP.fullmatch(unmarked(cell.text)) for cell in row[1:])
    return is_header and names > 2 and not _has_data(row) and any(map(_has_data, reversed(grid[:at])))


def _has_data(row: Sequence[Cell]) -> bool:
    cells = [cell.text for cell in row[1:] if cell != row[0]]
    return any(
        is_numeric(unmarked(text)) and not SIZE.search(text) and "CI" not in text for text in cells
    ) and not any(P_HEADING.fullmatch(unmarked(text)) for text in cells)


def _header_rows(grid: Grid, declared: int) -> int:
    def is_heading(row: Sequence[Cell]) -> bool:
        return any(cell.text for cell in row[1:] if cell != row[0])

    first = next((at for at in range(1, len(grid)) if _has_data(grid[at])), len(grid))
    if declared and not any(
        is_pvalue(cell.text) and "." in cell.text for row in grid[:declared] for cell in row[1:]
    ):
        first = max(first, declared)
    count = 1
    while count < first and (
        count < declared or is_heading(grid[count]) or not any(map(is_heading, grid[:count]))
    ):
        count += 1
    return count


def _panel(grid: Grid, declared: int) -> Panel:
    count = _header_rows(grid, declared)
    header, body = grid[:count], grid[count:]
    paths = _paths(header)
    filled = [
        [row[at].text for row in body if row[at].text and (not at or row[at] != row[at - 1])]
        for at in range(len(paths))
    ]
    labels = list(itertools.takewhile(lambda at: _is_label(at, paths[at], filled[at]), range(len(paths))))
    groups: list[Group] = []
    results: list[Results] = []
    for at in range(len(labels), len(paths)):
        path, cells = paths[at], filled[at]
        role = _role(path, cells)
        last = (
            results[-1]
            if results and not results[-1].is_pvalue and results[-1].columns[-1] == at - 1
            else None
        )
        if role == "interval" and last:
            last.columns.append(at)
            last.heading += " " + path[-1]
        elif role in ("pvalue", "effect"):
            results.append(Results([at], " ".join(path), role == "pvalue"))
        elif role == "group" and groups and _continues(groups[-1], at, path, cells):
            groups[-1].columns.append(at)
            groups[-1].leaves.append(unmarked(path[-1]) if path else "")
            groups[-1].sizes += _sizes(path)
        elif role == "group":
            groups.append(Group([at], path, [unmarked(path[-1]) if path else ""], _sizes(path)))
    _pair_up(results, groups, body)
    if not labels:
        labels = [
            at
            for at, cells in enumerate(filled)
            if cells and all(read_figure(cell).kind == "words" for cell in cells)
        ][:1]
    tests = [at for at, path in enumerate(paths) if at and _NAMES_TESTS.fullmatch(unmarked(" ".join(path)))]
    return Panel(header, body, labels, groups, results, tests)


def _paths(header: Grid) -> list[list[str]]:
    """The headings of each column. Where spans were lost, one that stands alone also serves the columns after it."""
    texts = [[cell.text if cell.text.strip("-–— ") else "" for cell in row] for row in header]
    has_spans = any(cell.columns > 1 for row in header for cell in row)
    for level, row in enumerate([] if has_spans else texts[:-1]):
        for at in range(2, len(row)):
            below = [" ".join(lower[place] for lower in texts[level + 1 :]).strip() for place in (at - 1, at)]
            is_own = (
                P_HEADING.search(unmarked(below[1]))
                or _EFFECT.search(below[1])
                or P_HEADING.search(row[at - 1])
            )
            if (
                not row[at]
                and all(below)
                and not is_own
                and not any(upper[at] != upper[at - 1] for upper in texts[:level])
            ):
                row[at] = row[at - 1]
    titles = [len(row) > 2 and row[0] == row[-1] for row in header]
    return [
        list(
            dict.fromkeys(
                row[at][:300] for row, is_title in zip(texts, titles, strict=True) if row[at] and not is_title
            )
        )
        for at in range(len(texts[0]))
    ]


def _is_label(at: int, path: list[str], cells: list[str]) -> bool:
    heading = unmarked(" ".join(path))
    figures = [read_figure(cell) for cell in cells]
    shares = sum(each.kind == "split" or (each.kind == "count" and bool(each.percent)) for each in figures)
    if not at:
        return 2 * shares <= len(cells) and not P_HEADING.fullmatch(heading)
    if SIZE.search(heading) or P_HEADING.search(heading) or (at > 3):
        return False
    words = sum(
        each.kind == "words" or bool(re.search("[a-zA-Z]{3}", cell))
        for each, cell in zip(figures, cells, strict=True)
    )
    return 2 * words >= len(cells) or (not heading and not shares and not any("±" in cell for cell in cells))


def _role(path: list[str], cells: list[str]) -> str:
    if not cells:
        return ""
    parts = [unmarked(each) for each in path]
    heading, leaf = " ".join(parts), parts[-1] if parts else ""
    figures = [cell for cell in cells if re.search(r"\d|^\W*n\.?s\b", cell, re.IGNORECASE)]
    are_pvalues = bool(figures) and 2 * sum(map(is_pvalue, figures)) > len(figures)
    has_intervals = any(re.search(r"\d ?[(\[].*\d.*(?:[-–,;]|to).*\d", cell[:60]) for cell in figures)
    is_statistic = (
        _STATISTIC.search(leaf) and not P_HEADING.search(leaf) and not re.search("test", leaf, re.I)
    )
    if P_HEADING.search(heading) and are_pvalues and not (SIZE.search(leaf) or is_statistic or has_intervals):
        return "pvalue"
    if are_pvalues and all(re.match(r"\W*p ?[<=>]|\W*n\.?s\b", cell, re.IGNORECASE) for cell in figures):
        return "pvalue"
    if SIZE.search(heading) and not _INTERVAL.search(leaf):
        return "group"
    if _EFFECT.search(leaf) or (
        _EFFECT.search(heading) and len(parts) < 3 and _INTERVAL.search(leaf) and has_intervals
    ):
        return "effect"
    if _INTERVAL.search(leaf) and not any(read_figure(cell).parts for cell in cells):
        return "interval"
    is_words = 2 * sum(read_figure(cell).kind == "words" for cell in cells) > len(cells)
    return "" if is_words or _STATISTIC.search(leaf) or P_HEADING.fullmatch(leaf) else "group"


def _continues(group: Group, at: int, path: list[str], cells: list[str]) -> bool:
    """Whether a column holds more of the group before it, as % does after n."""
    if at != group.columns[-1] + 1:
        return False
    leaf = unmarked(path[-1]) if path else ""
    if (
        not path
        or re.fullmatch(r"\W*%\W*|percent\w*\W*", leaf, re.IGNORECASE)
        or all(cell[0] in "([±" for cell in cells)
    ):
        return bool(path) or len(group.columns) == 1
    if path == group.path:
        return len(group.columns) < 3 and not any("(" in cell or "/" in cell for cell in cells)
    if _TOTAL.match(leaf) and any("(" in cell for cell in cells):
        return False
    is_part = _OF_ONE_GROUP.fullmatch(leaf) and leaf not in group.leaves
    return bool(
        is_part and (path[:-1] == group.path[: len(path) - 1] if len(path) > 1 else len(group.path) > 1)
    )


def _sizes(path: list[str]) -> list[int]:
    """The lowest heading's comes first."""
    found = (
        SIZE.search(text)
        or re.search(rf"\(({INTEGER})(?: (?:patients|subjects|participants|cases|women|eyes))?\)$", text)
        for text in map(unmarked, reversed(path))
    )
    return [integer(each[1]) for each in found if each]


def _pair_up(results: list[Results], groups: list[Group], body: Grid) -> None:
    """A column of results is about the groups since the last such column, or else about all before it."""
    for each in results:
        at = each.columns[0]
        alike = [other for other in results if other.is_pvalue == each.is_pvalue]
        before = [group for group in groups if group.columns[0] < at] or groups
        cuts = (
            [other.columns[0] for other in alike if other.columns[0] < before[-1].columns[0]]
            if before
            else []
        )
        recent = [group for group in before if group.columns[0] > max(cuts, default=-1)]
        each.groups = _without_totals(recent if len(recent) > 1 else before, body)
        each.is_beside_an_effect = any(
            not other.is_pvalue and other.columns[-1] == at - 1 for other in results
        )
    for each in results:
        each.has_rivals = (
            sum(
                other.groups[:1] == each.groups[:1] and other.is_pvalue == each.is_pvalue for other in results
            )
            > 1
        )
    results[:] = [
        each for each in results if each.is_pvalue or (estimand_in(each.heading) and len(each.groups) > 1)
    ]


def _without_totals(groups: list[Group], body: Grid) -> list[Group]:
    if len(groups) < 3:
        return (
            [group for group in groups if not re.fullmatch(_TOTAL, group.name)]
            if len(groups) == 2
            else groups
        )
    rows = [[read_figure(row[group.columns[0]].text).parts[:1] for group in groups] for row in body[:300]]
    rows += [[tuple(group.sizes[:1]) for group in groups]] * 2
    counts = [[part[0] for part in row] for row in rows if all(row) and sum(part[0] > 0 for part in row) > 2]

    def is_total(at: int, group: Group) -> bool:
        sums = sum(2 * row[at] == sum(row) for row in counts)
        if _TOTAL.match(group.name):
            return not (
                group.sizes and any(other.sizes and other.sizes[0] > group.sizes[0] for other in groups)
            )
        is_bare_size = len(group.columns) == 1 and re.fullmatch(
            r"\W*(?:total )?(?:n|no|total)\W*", " ".join(group.path), re.I
        )
        return bool(is_bare_size) or (sums > 2 and 2 * sums > len(counts))

    kept = [group for at, group in enumerate(groups) if not is_total(at, group)]
    return kept if len(kept) > 1 else groups
