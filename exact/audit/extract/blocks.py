"""Which rows a p-value is about: its own, or a block of categories around it or below it."""

import itertools
import operator
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from exact.audit.extract.columns import Group, is_pvalue
from exact.audit.extract.comparison import Certainty, Reading
from exact.audit.extract.figures import denominators, read_figure
from exact.audit.extract.rows import Row, is_summary, places, readings_of_row
from exact.documents.marks import unmarked

OPEN, LIKELY, SURE = Certainty

_MOST_CATEGORIES = 30
_UNKNOWN = re.compile(
    r"\b(?:missing|unknown|not (?:known|stated|reported|available|recorded|evalua\w+|assess\w+|done"
    r"|applicable)|no (?:data|answer|response)"
    r"|n/?a|ne|unspecified|refused|declined|undetermined)\b",
    re.IGNORECASE,
)
_UNCLEAR = "it is not clear which rows it covers"


@dataclass
class Column:
    """One column of results, with the rows that are not empty and the groups (`members`) that it compares."""

    rows: list[Row]
    at: int
    members: Sequence[int]
    groups: Sequence[Group]
    legend: str

    def readings(self, place: int) -> list[Reading]:
        """The readings of the result in a row, the likeliest first."""
        if not self.members:
            return []
        row = self.rows[place]
        own = self.own_readings(place)
        if any(row.figures[at].kind == "split" for at in self.members) and len(self.members) > 1:
            return own
        if len(self.members) == 1:
            return list(self._rows_as_groups(place))
        if self._counts[place] is None and not self._is_heading(place):
            return own
        start, end = self._reach(place)
        blocks = [each for span in self._partitions(place, start, end) for each in self._block(span)]
        if blocks and self._are_alike(start, end):
            return own + blocks
        if blocks:
            return blocks + own
        if self._is_heading(place):
            # The categories may have results of their own beside the one for the block.
            spans = self._partitions(place, place + 1, self._run_end(place))
            blocks = [each for span in spans for each in self._block(span)]
            certainty = OPEN if end == len(self.rows) or self._leaves_rows_open(end - 1) else LIKELY
            return blocks or [
                each.doubted(certainty, _UNCLEAR) for each in self._loose(range(place + 1, end))
            ]
        if any(map(self._is_ragged, self.rows[place + 1 : place + 3])):
            return [each.doubted(OPEN, "the rows below it could not be read") for each in own]
        start, end = self._unclaimed(place, start, end)
        loose = self._loose(range(place, end)) + (self._loose(range(start, end)) if start < place else [])
        if not loose:
            spans = self._partitions(place, place, self._run_end(place))
            if self._leaves_rows_open(place):
                certainty = OPEN if place and self._is_heading(place - 1) else LIKELY
                own = [each.doubted(certainty, _UNCLEAR) for each in own]
            return own + [each.doubted(OPEN, _UNCLEAR) for span in spans for each in self._block(span)]
        is_spanned = self.rows[end - 1].cells[self.at] == row.cells[self.at] and end - 1 > place
        own = [each.doubted(OPEN, _UNCLEAR) for each in own]
        return loose + own if is_spanned else own + loose

    def own_readings(self, place: int) -> list[Reading]:
        row = self.rows[place]
        if row.is_size_row or is_summary(row, self.members):
            return []
        return readings_of_row(row, self.members, self.groups, self.legend)

    def follows_a_summary(self, place: int) -> bool:
        """Whether the figures in this row, or in the one that it heads, are means or medians."""
        rows = self.rows[place + self._is_heading(place) :][:1]
        return any(is_summary(row, self.members) for row in rows)

    @cached_property
    def _counts(self) -> list[tuple[int, ...] | None]:
        """Each row's counts, if it may be a category. Among counts, a dash is none."""

        def counts(row: Row) -> tuple[int, ...] | None:
            figures = [row.figures[at] for at in self.members]
            is_category = all(
                each.kind in ("count", "blank") or (each.kind == "percent" and not each.percent.strip("0."))
                for each in figures
            )
            is_dashes = all(
                row.cells[self.groups[at].columns[0]].text in ("-", "–", "—") for at in self.members
            )
            is_mean = re.search(r"\b(?:mean|median)\b", row.label.rpartition(", ")[2], re.I) and is_summary(
                row, self.members
            )
            if (
                not is_category
                or row.is_size_row
                or is_mean
                or not (is_dashes or any(each.parts for each in figures))
            ):
                return None
            return tuple(each.parts[0] if each.parts else 0 for each in figures)

        return list(map(counts, self.rows))

    def _is_heading(self, place: int) -> bool:
        row = self.rows[place]
        return row.is_size_row or all(row.figures[at].kind in ("blank", "words") for at in self.members)

    def _is_ragged(self, row: Row) -> bool:
        """Whether counts have slipped into the column of results, or out of a group's."""
        result = read_figure(row.cells[self.at].text)
        figures = [row.figures[at] for at in self.members]
        is_partial = any(each.parts and each.percent for each in figures) and any(
            each.kind == "words" for each in figures
        )
        return bool(result.parts and result.percent) or (is_partial and result.kind == "blank")

    def _has_result(self, place: int) -> bool:
        return bool(re.search(r"\w", unmarked(self.rows[place].cells[self.at].text)))

    def _is_free(self, other: int, place: int) -> bool:
        """Whether a row is a category with no result but the one in `place`, which merged cells may repeat."""
        cell, own = self.rows[other].cells[self.at], self.rows[place].cells[self.at]
        return self._counts[other] is not None and (cell.text == own.text or not self._has_result(other))

    def _are_alike(self, start: int, end: int) -> bool:
        """Whether several rows print the same value, so that each may be its own."""
        return len({cell for row in self.rows[start:end] if is_pvalue((cell := row.cells[self.at]).text)}) > 1

    def _reach(self, place: int) -> tuple[int, int]:
        start, end = place + self._is_heading(place), place + 1
        while 0 < start <= place < start + _MOST_CATEGORIES and self._is_free(start - 1, place):
            start -= 1
        while end < min(len(self.rows), place + _MOST_CATEGORIES) and self._is_free(end, place):
            end += 1
        if 0 < start < place and self._has_result(start - 1):
            # The result above may have a block of its own among these rows.
            first = start - 1 + self._is_heading(start - 1)
            ends = (
                last for last in range(place, start, -1) if self._certainty(range(first, last)) is not None
            )
            start = next(ends, start)
        return start, end

    def _leaves_rows_open(self, place: int) -> bool:
        """Whether the next counts have no result, and no block with one."""
        for other in range(place + 1, min(len(self.rows), place + 4)):
            if self._has_result(other):
                return False
            if self._counts[other] is not None:
                return not any(self._partitions(other, other, self._run_end(other)))
        return False

    def _run_end(self, place: int) -> int:
        ends = range(place + 1, min(len(self.rows), place + _MOST_CATEGORIES))
        return next((end for end in ends if self._counts[end] is None), ends.stop)

    def _unclaimed(self, place: int, start: int, end: int) -> tuple[int, int]:
        """The reach without the rows that belong to the block of another result, or print their own."""
        if start and self._has_result(start - 1):
            start = place
        if end < len(self.rows) and self._counts[end] is not None:
            end = min([end, *(span.start for span in self._partitions(end, place + 1, self._reach(end)[1]))])
        own = self.rows[place].cells[self.at]
        others = [
            at for at in range(start, end) if self._has_result(at) and self.rows[at].cells[self.at] != own
        ]
        return max([start, *(at + 1 for at in others if at < place)]), min(
            [end, *(at for at in others if at > place)]
        )

    def _partitions(self, place: int, start: int, end: int) -> Iterator[range]:
        """The runs of rows that divide every group completely, and hold `place` or begin just below it."""
        firsts = [place + 1] if self._is_heading(place) else range(place, start - 1, -1)
        for first in firsts:
            spans = (range(first, last) for last in range(end, max(first + 1, place), -1))
            if span := next((span for span in spans if self._certainty(span) is not None), None):
                yield span
                return

    def _certainty(self, span: range) -> Certainty | None:
        """How sure it is that these rows are all the categories: their sum is the size, or their percentages' base."""
        least = SURE
        for side, at in enumerate(self.members):
            total, of_known = (sums[span.stop] - sums[span.start] for sums in self._running_sums[side])
            first = self.rows[span.start]
            is_size = (
                total == first.figures[at].total if first.figures[at].total else total in first.sizes[at]
            )
            figures = (self.rows[place].figures[at] for place in span)
            fit = all(
                total in denominators(each.parts[0], each.percent, True)
                or of_known in denominators(each.parts[0], each.percent)
                for each in figures
                if each.percent and each.parts
            )
            if not (is_size or fit):
                return None
            shares = [self.rows[place].figures[at] for place in span]
            is_base = any(each.percent and any(each.parts) for each in shares)
            if {each.total for each in shares} - {None, total} or not (is_size or is_base):
                return None
            if not fit and not self._are_row_percentages(span):
                least = LIKELY
        return least

    @cached_property
    def _running_sums(self) -> list[list[list[int]]]:
        """For each group, the sums of its counts up to each row: of all, and without the unknown categories."""
        is_known = [not _UNKNOWN.search(row.label) for row in self.rows]
        sides = zip(*map(self._category, range(len(self.rows))), strict=True)
        return [
            [
                list(itertools.accumulate(each, initial=0))
                for each in (counts, map(operator.mul, counts, is_known))
            ]
            for counts in sides
        ]

    def _category(self, place: int) -> tuple[int, ...]:
        return self._counts[place] or (0,) * len(self.members)

    def _are_row_percentages(self, span: range) -> bool:
        return all(
            sum(self._category(place)) in denominators(figure.parts[0], figure.percent, loosely=True)
            for place in span
            for figure in (self.rows[place].figures[at] for at in self.members)
            if figure.percent and figure.parts
        )

    def _reading(self, span: Sequence[int], certainty: Certainty, doubt: str) -> Reading:
        rows = [self.rows[place] for place in span]
        return Reading(
            tuple(zip(*map(self._category, span), strict=True)),
            certainty,
            doubt,
            tuple(self.groups[at].name for at in self.members),
            tuple(unmarked(row.label) for row in rows),
            places(rows, self.members, self.groups),
        )

    def _block(self, span: range) -> Iterator[Reading]:
        certainty = self._certainty(span) or OPEN
        yield self._reading(
            span, certainty, "" if certainty == SURE else "a percentage does not fit its count"
        )
        known = [place for place in span if not _UNKNOWN.search(self.rows[place].label)]
        if 1 < len(known) < len(span):
            yield self._reading(known, certainty, "")

    def _loose(self, span: range) -> list[Reading]:
        """Rows that do not add up to the groups, as they stand and with the rest of each group as a last category."""
        if len(span) < 2:
            return [
                each for place in span if not self._has_result(place) for each in self.own_readings(place)
            ]
        if self._are_row_percentages(span) and all(
            self.rows[place].figures[self.members[0]].percent for place in span
        ):
            return [self._reading(span, LIKELY, "its percentages are of the rows")]
        sizes = [next(iter(self.rows[span.start].sizes[at]), 0) for at in self.members]
        # Rows that count more subjects than there are cannot be categories, but the first few of them may be.
        while len(span) > 1 and any(
            sum(counts) > 1.1 * size > 0
            for counts, size in zip(self._reading(span, OPEN, "").counts, sizes, strict=True)
        ):
            span = span[:-1]
        if len(span) < 2:
            return []
        reading = self._reading(span, OPEN, "its categories do not add up to the groups' sizes")
        rest = [size - sum(counts) for counts, size in zip(reading.counts, sizes, strict=True)]
        if min(rest) < 0:
            return [reading]
        filled = tuple((*counts, more) for counts, more in zip(reading.counts, rest, strict=True))
        return [reading, reading._replace(counts=filled, categories=(*reading.categories, "the rest"))]

    def _rows_as_groups(self, place: int) -> Iterator[Reading]:
        """With one column of cells like 12/40, the rows around a result are the groups."""
        (at,) = self.members
        below = itertools.takewhile(
            lambda other: self._is_free(other, place) and self.rows[other].figures[at].total,
            range(place + self._is_heading(place), len(self.rows)),
        )
        rows = [self.rows[other] for other in itertools.islice(below, _MOST_CATEGORIES)]
        counts = tuple(
            (each.parts[0], (each.total or 0) - each.parts[0]) for each in (row.figures[at] for row in rows)
        )
        if len(rows) > 1 and min(map(min, counts)) >= 0:
            names = tuple(unmarked(row.label) for row in rows)
            yield Reading(counts, OPEN, _UNCLEAR, names, (), places(rows, self.members, self.groups))


def merged_categories(reading: Reading) -> Iterator[Reading]:
    """Authors often test one category against the rest, or cut an ordered scale in two."""
    width = len(reading.categories)
    cuts = [range(at, at + 1) for at in range(width)] + [range(end) for end in range(2, width - 1)]
    for cut in cuts if width > 2 else []:
        counts = tuple((inside := sum(row[at] for at in cut), sum(row) - inside) for row in reading.counts)
        named = " with ".join(repr(reading.categories[at]) for at in cut)
        yield reading._replace(counts=counts, categories=(), doubt=f"{named} against the other categories")
