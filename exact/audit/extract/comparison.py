"""A printed result, with the counts that it may rest on."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from exact.documents.article import PrintedTable

# A row for each group, and a column for each category.
Counts = tuple[tuple[int, ...], ...]
Place = tuple[int, int]

COLUMN_NOTE, ROW_NOTE = "footnote to the column", "footnote to the row"
SUMMARY = "its figures are means, medians or other summaries, and not counts"


class Certainty(IntEnum):
    """What may be said against a number that some counts do not give."""

    OPEN = 0  # nothing
    LIKELY = 1  # that it was not reproduced
    SURE = 2  # that it is wrong


class Reading(NamedTuple):
    """One way to read the counts. `doubt` says why it is not sure, and `places` are its cells."""

    counts: Counts
    certainty: Certainty = Certainty.SURE
    doubt: str = ""
    groups: tuple[str, ...] = ()
    categories: tuple[str, ...] = ()
    places: tuple[Place, ...] = ()

    def doubted(self, certainty: Certainty, doubt: str) -> "Reading":
        return self._replace(certainty=certainty, doubt=doubt) if certainty < self.certainty else self


@dataclass(frozen=True)
class Comparison:
    """`texts` has the printed text of each field, and `estimand` is empty for a p-value.

    The likeliest of the `readings` comes first; with none, `obstacle` says why. `subsets` are readings of some of
    the subjects, and count only if one choice serves a whole column. `excuses` never confirm a number, but keep
    it from being called wrong. `said` is what the document says of this number, the nearest first.
    """

    table: PrintedTable | None
    row: int
    where: str
    column: str
    texts: dict[str, str]
    readings: tuple[Reading, ...] = ()
    obstacle: str = ""
    subsets: tuple[Reading, ...] = ()
    excuses: tuple[Reading, ...] = ()
    said: tuple[tuple[str, str], ...] = ()
    place: Place | None = None
    estimand: str = ""
    level: str = ""
    is_beside_an_effect: bool = False
    is_unadjusted: bool = False

    @property
    def has_summaries(self) -> bool:
        return self.obstacle == SUMMARY
