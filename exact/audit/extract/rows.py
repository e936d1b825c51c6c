"""The rows of a panel, and the counts in one of them. The percentage is the check on every denominator."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exact.audit.extract.columns import Group, Panel
from exact.audit.extract.comparison import Certainty, Place, Reading
from exact.audit.extract.figures import Figure, denominators, integer, numerators, read_figure
from exact.documents.article import Cell
from exact.documents.marks import unmarked

OPEN, LIKELY, SURE = Certainty

_SUMMARY = re.compile(
    r"\b(?:means?|medians?|average|iqr|interquartile|range|s\.?e\.?m)\b|\W(?:s\.?d|s\.?e)\b|±", re.I
)
_MEASURED = re.compile(
    r"[(\[,] ?(?:in )?(?:y|yrs?|years?|months?|mo|w(?:ee)?ks?|d(?:ays?)?|h(?:ou)?rs?|h|min(?:utes)?"
    r"|s(?:ec)?|[kmµμn]?g|[cm]m|m[lL]"
    r"|mm ?Hg|bpm|mmol|I?U|points)\b|\b(?:age|score|bmi|weight|height|duration|time|length|dose)\b",
    re.IGNORECASE,
)
_COUNTED = re.compile(r"%|\bpercent|\bproportion", re.IGNORECASE)
_SAYS_COUNT = re.compile(
    r"\b(?:n|no|number)\b\W{0,3}(?:%|percent|$)|\b(?:no\.?|number) of (?:patients|subjects|participants)",
    re.I,
)
_PERCENT_FIRST = re.compile(r"(?:%|percent\w*)\)? ?[(\[] ?(?:n|no\.?|number)(?:/N)? ?[)\]]", re.IGNORECASE)
_NOT_SUBJECTS = re.compile(r"\b(?:episodes|events|visits|days|times|total (?:number|no))\b", re.IGNORECASE)
_SPLIT_LABEL = re.compile(r"[^\W_] ?[/:] ?[^\W_]|\b(?:sex|gender)\b", re.IGNORECASE)
_SIZE_LABEL = re.compile(
    r"\W*(?:(?:total|n|no|number|sample|size|of|patients|subjects|participants|women|children|infants|cases|randomi[sz]ed"
    r"|analy[sz]ed|evaluable|assessed|evaluated|enrolled|at risk|in group)\b\W*)+",
    re.IGNORECASE,
)
_MOST_NEIGHBOURS = 24


@dataclass
class Row:
    """`context` is the subheading above it. `sizes` has, for each group, the sizes that may apply, nearest first."""

    cells: Sequence[Cell]
    label: str
    context: str
    figures: list[Figure]
    sizes: list[list[int]]
    is_size_row: bool = False
    # For each group, a size that is printed nowhere, but that most percentages of its column imply.
    unprinted: Sequence[int | None] = ()

    @property
    def is_blank(self) -> bool:
        return not any(cell.text for cell in self.cells)


class Share(NamedTuple):
    """One group's counts: its successes and failures, or its categories."""

    counts: tuple[int, ...]
    certainty: Certainty = SURE
    doubt: str = ""


def read_rows(panel: Panel, groups: Sequence[Group], legend: str) -> list[Row]:
    """`legend` is the caption and the notes."""
    rows: list[Row] = []
    context, current = "", [list[int]() for _ in groups]
    headings = " ".join(cell.text for row in panel.header for cell in row)
    is_reversed = bool(_PERCENT_FIRST.search(f"{headings} {legend}"))
    for cells in panel.body:
        label = ", ".join(dict.fromkeys(cells[at].text[:300] for at in panel.labels if cells[at].text))
        reverse = is_reversed or bool(_PERCENT_FIRST.search(f"{label} {context}"))
        figures = [_figure(cells, group, reverse, panel.labels) for group in groups]
        if "%" in label and not _SAYS_COUNT.search(label) and any(each.kind == "percent" for each in figures):
            figures = list(map(_as_percent, figures))
        stated = _sizes_in_label(label, len(groups))
        is_size_row = _are_sizes(label, figures)
        if is_size_row or (stated and not any(each.parts for each in figures)):
            current = [[size] for size in stated] or [list(each.parts) for each in figures]
        if is_size_row or all(each.kind == "blank" for each in figures):
            context = label or context
        nearest = [[size] for size in stated] or current
        sizes = [[*near, *group.sizes] for near, group in zip(nearest, groups, strict=True)]
        rows.append(Row(cells, label, context, figures, sizes, is_size_row))
    implied = [_implied_size([row.figures[at] for row in rows]) for at in range(len(groups))]
    for row in rows:
        row.unprinted = [
            None if size in sizes else size for size, sizes in zip(implied, row.sizes, strict=True)
        ]
        row.sizes = [
            [*known, size] if size else known for size, known in zip(row.unprinted, row.sizes, strict=True)
        ]
    return rows


def _figure(cells: Sequence[Cell], group: Group, is_reversed: bool, labels: list[int]) -> Figure:
    """The columns of one group are read as if they were one cell."""
    own = dict.fromkeys(cells[at] for at in group.columns if all(cells[at] != cells[each] for each in labels))
    if len(own) < 2:
        return read_figure(next(iter(own)).text if own else "", is_reversed)
    parts: dict[str, str] = {}
    names = [leaf.strip("(). ") for leaf in group.leaves]
    for at, name in zip(group.columns, names, strict=True):
        text = unmarked(cells[at].text)
        is_total = name.lower() in ("total", "total n") or (
            name.lower() == "n"
            and any(other != name and re.match(r"n\b|no\b|events?|cases|yes", other, re.I) for other in names)
            and (name == "N" or "N" not in names)
        )
        if read_figure(text).kind != "blank":
            is_percent = not re.search(r"\d ?[(/]", text) and (
                re.match(r"%|percent", name, re.I) or text[0] == "(" or text[-1] == "%"
            )
            is_other = re.fullmatch("no|absent", name, re.I) and re.fullmatch("yes|present", names[0], re.I)
            role = (
                "total"
                if is_total
                else "other"
                if is_other
                else "percent"
                if is_percent or "count" in parts
                else "count"
            )
            parts.setdefault(role, text)
    figure = read_figure(
        parts.get("count") or parts.get("percent", "").strip("()") + "%" * ("percent" in parts)
    )
    other, total = (read_figure(parts.get(role, "")).parts for role in ("other", "total"))
    if figure.kind == "count" and other:
        return figure._replace(total=figure.parts[0] + other[0])
    if figure.kind == "count" and not figure.percent and "percent" in parts:
        percent = read_figure(f"0 ({parts['percent'].strip('()[] ')})")
        has_sign = percent.has_sign or names.count("%") > 0
        figure = (
            figure._replace(percent=percent.percent, has_sign=has_sign)
            if percent.percent
            else Figure("summary")
        )
    if total and figure.kind == "blank":
        return Figure("count", total)
    return figure._replace(total=total[0]) if total and figure.kind in ("count", "percent") else figure


def _as_percent(figure: Figure) -> Figure:
    """Beside 44.4 in a row of percentages, 70 is one too."""
    is_bare = figure.kind == "count" and not figure.percent and figure.parts[0] <= 100
    return figure._replace(kind="percent", parts=(), percent=str(figure.parts[0])) if is_bare else figure


def _sizes_in_label(label: str, count: int) -> list[int]:
    """As in "Women (n = 20/22)"."""
    found = re.search(r"\b[nN] ?= ?\d+(?:(?: ?[/,;:] ?| (?:vs\.?|and) )(?:[nN] ?= ?)?\d+)+", unmarked(label))
    sizes = [integer(each) for each in re.findall(r"\d{1,9}", found[0])] if found else []
    return sizes if len(sizes) == count else []


def _are_sizes(label: str, figures: list[Figure]) -> bool:
    if any(each.kind == "size" for each in figures):
        return all(each.kind in ("size", "blank") for each in figures)
    is_whole = (
        each.kind == "count" and not each.total and re.fullmatch(r"(?:100[.,0]*)?", each.percent)
        for each in figures
    )
    return bool(figures and all(is_whole) and _SIZE_LABEL.fullmatch(unmarked(label)))


def _implied_size(figures: list[Figure]) -> int | None:
    """The size of a group whose heading gives none: the only n that fits most of its percentages."""
    spans = [
        denominators(each.parts[0], each.percent)
        for each in figures[:300]
        if each.percent and each.parts and not each.total
    ]
    spans = [span for span in spans if 0 < len(span) < 1_000]
    leaders = Counter(size for span in spans for size in span).most_common(2)
    if (
        not leaders
        or leaders[0][1] < max(2, len(spans) / 2)
        or leaders[0][1] == dict(enumerate(leaders)).get(1, (0, 0))[1]
    ):
        return None
    return leaders[0][0]


def is_summary(row: Row, members: Sequence[int]) -> bool:
    """Whether a row holds means or medians. Only percentages that fit can overrule a label that suggests so."""
    figures = [row.figures[at] for at in members]
    label = unmarked(row.label)
    if any(each.kind == "summary" for each in figures):
        return True
    if all(each.kind == "percent" or (each.kind != "split" and not each.percent) for each in figures) and any(
        each.kind == "percent" for each in figures
    ):
        return bool(_SUMMARY.search(label)) or not (
            _COUNTED.search(label) or any(each.has_sign for each in figures)
        )
    if any(each.has_sign or each.kind == "split" or (each.total and not each.percent) for each in figures):
        return False
    if _SUMMARY.search(label) and not _SAYS_COUNT.search(label):
        return True
    if all(_fitting_size(row.figures[at], row.sizes[at]) for at in members if row.figures[at].parts != (0,)):
        return False
    is_measured = _MEASURED.search(label) and not re.search(r"[<>≤≥]|\d ?[-–] ?\d", label)
    return not _COUNTED.search(label) and bool(is_measured or _SUMMARY.search(row.context))


def readings_of_row(row: Row, members: Sequence[int], groups: Sequence[Group], legend: str) -> list[Reading]:
    """The ways to read a row as counts, the likeliest first."""
    figures = [row.figures[at] for at in members]
    said = f"{unmarked(row.label)} {unmarked(row.context)}"
    is_counted = any(each.has_sign for each in figures) or bool(_COUNTED.search(said))
    is_counted = is_counted or any(
        row.figures[at].parts != (0,) and _fitting_size(row.figures[at], row.sizes[at]) for at in members
    )
    if any(each.kind == "split" for each in figures):
        options = [[share] for share in _splits(row, members)]
    else:
        is_number = bool(
            _SAYS_COUNT.search(unmarked(row.label)) or _SAYS_COUNT.search(legend)
        ) and not _NOT_SUBJECTS.search(said)
        options = [list(_shares(row.figures[at], row.sizes[at], is_counted, is_number)) for at in members]
    if len(options) < 2 or not all(options):
        return []
    readings = []
    for choice in dict.fromkeys(tuple(each[min(rank, len(each) - 1)] for each in options) for rank in (0, 1)):
        weakest = min(choice, key=lambda share: share.certainty)
        counts = tuple(share.counts for share in choice)
        names = tuple(groups[at].name for at in members)
        readings.append(
            Reading(counts, weakest.certainty, weakest.doubt, names, (), places([row], members, groups))
        )
    if any(
        sum(counts) == row.unprinted[at] != row.figures[at].total
        for counts, at in zip(readings[0].counts, members, strict=True)
    ):
        readings[0] = readings[0].doubted(
            LIKELY, "a group's size is implied by its percentages, and not printed"
        )
    if not is_counted and not any(each.total or any(each.parts) for each in figures):
        return [each.doubted(OPEN, "its zeros may be medians") for each in readings]
    return readings


def places(rows: Sequence[Row], members: Sequence[int], groups: Sequence[Group]) -> tuple[Place, ...]:
    return tuple(row.cells[column][1:3] for row in rows for at in members for column in groups[at].columns)


def _fitting_size(figure: Figure, sizes: list[int], loosely: bool = False) -> int | None:
    if not (figure.percent and figure.parts):
        return None
    fitting = denominators(figure.parts[0], figure.percent, loosely)
    return next((size for size in ([figure.total] if figure.total else sizes) if size in fitting), None)


def _shares(figure: Figure, sizes: list[int], is_counted: bool, is_number: bool) -> Iterator[Share]:
    size = figure.total or next(iter(sizes), 0)
    if figure.kind == "percent":
        if size and len(counts := numerators(size, figure.percent)) == 1:
            yield Share((counts[0], size - counts[0]), OPEN, "only percentages are printed")
        return
    if figure.kind != "count":
        return
    count = figure.parts[0]

    def out_of(total: int, certainty: Certainty = SURE, doubt: str = "") -> list[Share]:
        return [Share((count, total - count), certainty, doubt)] if count <= total > 0 else []

    if fitting := _fitting_size(figure, sizes):
        yield from out_of(fitting)
    elif not figure.percent and (figure.total or not count):
        yield from out_of(size)
    elif not figure.percent:
        yield from out_of(
            size, LIKELY if is_number else OPEN, "no percentage confirms that the figures count subjects"
        )
    elif close := _fitting_size(figure, sizes, loosely=True):
        yield from out_of(close, LIKELY, f"{figure.percent}% is not quite {count} of {close}")
        yield from (
            share
            for total in _implied(figure, close)
            for share in out_of(total, OPEN, "a denominator is implied")
        )
    elif figure.total:
        yield from out_of(size, OPEN, f"{figure.percent}% is not {count} of {size}")
    else:
        for total in _implied(figure, max(sizes, default=0)):
            is_near = is_counted and 4 * total >= 3 * size
            yield from out_of(
                total,
                LIKELY if is_near else OPEN,
                f"{figure.percent}% implies the denominator {total}, which is not printed",
            )
        if is_counted:
            yield from out_of(
                size, OPEN, f"{figure.percent}% is not {count} of {size}, and implies no one denominator"
            )


def _implied(figure: Figure, size: int) -> range:
    """The denominator that a percentage implies, if there is only one. Subjects can be missing, but not added."""
    fitting = denominators(figure.parts[0], figure.percent)
    fitting = range(fitting.start, min(fitting.stop, size + 1)) if size else fitting
    return fitting if len(fitting) == 1 else range(0)


def _splits(row: Row, members: Sequence[int]) -> list[Share]:
    """13/13 is either men and women, or 13 of 13. The sizes tell which, and failing them the label."""
    figures = [row.figures[at] for at in members]
    parts = [
        (*each.parts, each.total) if each.kind == "count" and each.total else each.parts for each in figures
    ]
    sizes = [row.sizes[at] for at in members]
    if len({len(each) for each in parts if each != (0,)}) > 1 or (0,) in parts:
        return []
    label = unmarked(row.label)
    is_split = _SPLIT_LABEL.search(
        re.sub(r"\bn ?/ ?(?:N|n|total)\b|\bno\.? ?/ ?total", "", label, flags=re.I)
    )
    are_fractions = all(len(each) == 2 and each[0] <= each[1] > 0 for each in parts)
    fractions = [(each[0], each[-1] - each[0]) for each in parts]
    if _SUMMARY.search(label) or re.search("mm ?Hg", label):
        return []
    if all(sum(each) in known for each, known in zip(parts, sizes, strict=True)):
        return [Share(each) for each in parts]
    if are_fractions and all(each[1] in known for each, known in zip(parts, sizes, strict=True)):
        return [Share(each) for each in fractions]
    if are_fractions and not is_split and not any(":" in cell.text for cell in row.cells[1:]):
        is_within = all(
            each[1] <= max(known, default=each[1]) for each, known in zip(parts, sizes, strict=True)
        )
        return [
            Share(each, SURE if is_within else OPEN, "its denominators exceed the groups' sizes")
            for each in fractions
        ]
    if not is_split:
        return []
    if any(sizes):
        return [Share(each, OPEN, "its counts do not add up to the groups' sizes") for each in parts]
    is_plain = not are_fractions or re.search(
        r"\b(?:m(?:ale|en)?s?|f(?:emale)?s?|women|boys?|girls?|yes|no) ?[/:]", label, re.I
    )
    return [
        Share(each, LIKELY if is_plain else OPEN, "no size confirms that its counts are categories")
        for each in parts
    ]


def with_missing_subjects(reading: Reading, row: Row, members: Sequence[int]) -> Iterator[Reading]:
    """A whole percentage hides a few missing subjects. These are the other denominators that it allows."""
    choices = []
    for counts, at in zip(reading.counts, members, strict=True):
        figure, size = row.figures[at], sum(counts)
        is_open = figure.percent and figure.parts and not figure.total
        fitting = denominators(counts[0], figure.percent) if is_open else range(0)
        fewer = [
            (counts[0], total - counts[0]) for total in range(size - 1, size - 4, -1) if total in fitting
        ]
        choices.append([counts, *fewer])
    if math.prod(map(len, choices)) <= _MOST_NEIGHBOURS:
        for choice in itertools.islice(itertools.product(*choices), 1, None):
            yield reading._replace(counts=choice, doubt="a few subjects missing, which the percentages allow")
