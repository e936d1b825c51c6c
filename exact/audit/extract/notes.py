"""A table's footnotes, each found by its mark."""

import re
from collections import defaultdict
from collections.abc import Sequence

from exact.documents.article import PrintedTable
from exact.documents.marks import MARKS, marks_of, raised

# A mark opens a note at the start, or after a stop or a space. On the back of a word it is a power.
_OPENING = re.compile(
    rf"(?:^|(?<=[.;:,) ]))(?<!χ )(?<!chi )(?<![Xx] )([{MARKS}]+(?:, ?[{MARKS}]+)*)(?= ?:? ?[\w(χ“])"
)
_ON_THE_LINE = re.compile(r"(?:^|(?<=[.;] ))\(?([a-h])(?:[).:] ?| (?=[A-Zχ])|(?=[A-Z][a-z]|χ))")
_LONGEST = 5_000


class Notes:
    """The notes below one table."""

    def __init__(self, notes: Sequence[str]) -> None:
        self._marked: dict[str, list[str]] = defaultdict(list)
        self._unmarked: list[str] = []
        for note in notes:
            first, *rest = _OPENING.split(_ON_THE_LINE.sub(lambda mark: raised(mark[1]), note[:_LONGEST]))
            self._unmarked += [first] if first.strip() else []
            for marks, text in zip(rest[::2], rest[1::2], strict=True):
                for mark in marks_of(marks):
                    self._marked[mark].append(text.strip(" :;,"))
        self._general: list[str] | None = None

    def on(self, *texts: str) -> list[str]:
        """The notes that the marks in these texts refer to."""
        letters = [letter for text in texts for letter in re.findall(r"(?:\d|[Vv]alue) ?([a-h])$", text)]
        marks = [*(mark for text in texts for mark in marks_of(text)), *letters]
        return list(dict.fromkeys(note for mark in marks for note in self._marked.get(mark, ())))

    def general(self, table: PrintedTable) -> list[str]:
        """The notes on the whole table: those with no mark, or with one that no cell bears."""
        if self._general is None:
            used = {mark for row in table.grid for cell in row for mark in marks_of(cell.text)}
            used |= {mark for mark in self._marked if mark.isalpha() and not used}
            self._general = self._unmarked + [
                note for mark, notes in self._marked.items() if mark not in used for note in notes
            ]
        return self._general
