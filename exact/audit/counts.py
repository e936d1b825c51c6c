"""Finding the counts of a user's table: `x1 n1 x2 n2`, `a b c d`, events and totals, or cells like 10/25."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from exact.audit.extract.figures import DATE, denominators, integer
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.documents.cells import heading_key, tidy
from exact.documents.headings import WORDS
from exact.documents.sheet import Sheet
from exact.errors import InputError, quoted
from exact.registry.inputs import Integer

TWO_GROUPS, SUCCESSES = TWO_BINOMIALS.data, tuple(TWO_BINOMIALS.counts)
CELLS = ("a", "b", "c", "d")

_EVENTS, _TOTALS = (re.compile("|".join(WORDS[meaning])) for meaning in ("events", "total"))
_FILLERS = ("group", "arm", "of", "in", "the", "number", "sample", "i")
_CONTROL = re.compile(
    r"^(?:group |arm )?[2bc]$|\b(?:controls?|ctrl?|placebo|reference|comparator|unexposed)\b"
)
_OVERALL = re.compile(r"(?:all|total|overall|both)\b", re.IGNORECASE)
_COUNT = r"\d+(?:[.,'’ ]\d{3})*"
_PERCENT = r"\d+(?:[.,·]\d+)?"
_SHARE = re.compile(
    rf"(?:(?P<before>{_PERCENT}) ?(?:% ?\(|\((?=[^/]*/)))?"
    rf"(?P<events>{_COUNT}) ?(?:(?:[/⁄∕]|of|out of) ?(?P<total>{_COUNT}))?"
    rf"(?(before)\)|(?: ?[(\[] ?(?P<after>{_PERCENT}) ?%? ?[)\]])?)[ *†‡§]*"
)
_STATED_SIZE = re.compile(rf"\b[nN] ?= ?({_COUNT})")

Cells = Sequence[str]


class Group(NamedTuple):
    """The columns of one group, and how to read its successes and its size from a row."""

    columns: tuple[int, ...]
    read: Callable[[Cells], tuple[str, str]]


def is_count_heading(heading: str) -> bool:
    return _kind_and_group(heading) is not None or heading_key(heading).removesuffix("i") in CELLS


def find_groups(sheet: Sheet, named: Mapping[str, int], free: Sequence[int]) -> list[Group]:
    """The groups among the `free` columns. `named` has the columns that are known by name."""
    if named.keys() >= {*CELLS} and not named.keys() >= {*SUCCESSES}:
        return [_from_cells(sheet, named["a"], named["b"]), _from_cells(sheet, named["c"], named["d"])]
    groups = [
        _from_pair(sheet, named[events], named[total])
        if total in named
        else _from_share(sheet, named[events])
        for events, total in TWO_BINOMIALS.counts.items()
        if events in named and (total in named or _holds_shares(sheet, named[events]))
    ]
    if len(groups) == 2 or ("table" in named and SUCCESSES[0] not in named):
        return groups
    shares = [at for at in free if _holds_shares(sheet, at)]
    if len(shares) > 2:
        shares = [at for at in shares if not _OVERALL.match(sheet.header.cells[at])]
    if len(shares) > 2:
        headings = ", ".join(quoted(sheet.header.cells[at]) for at in shares[:6])
        raise InputError(
            f"{sheet.name} has counts under {headings}. Say which two with --column x1=… --column x2=…."
        )
    pairs = _paired_columns(sheet, [at for at in free if at not in shares])
    if len(shares) >= len(pairs):
        shares.sort(
            key=lambda at: bool(_CONTROL.search(_STATED_SIZE.sub("", sheet.header.cells[at].casefold())))
        )
        groups = [_from_share(sheet, at) for at in shares]
    else:
        groups = [_from_pair(sheet, *pair) for pair in pairs]
    return next((order for order in (groups, groups[::-1]) if _agrees(order, named)), [])


def _agrees(groups: list[Group], named: Mapping[str, int]) -> bool:
    """Whether each count that is known by name is where these groups have it."""
    places = [at for group in groups for at in (group.columns[0], group.columns[-1])]
    found = dict(zip(TWO_GROUPS if len(groups) == 2 else ("k", "n"), places, strict=False))
    return all(found.get(name) == named[name] for name in TWO_GROUPS if name in named)


def misprinted_percent(cell: str) -> bool:
    """Whether a cell such as 10/25 (45%) disagrees with itself."""
    share = _SHARE.fullmatch(tidy(cell))
    if not (share and share["total"] and (percent := share["before"] or share["after"])):
        return False
    return _misfits(share["events"], share["total"], percent)


def _misfits(events: str, total: str, percent: str) -> bool:
    return integer(total) not in denominators(integer(events), percent, loosely=True) and integer(total) > 0


def _from_pair(sheet: Sheet, events: int, total: int) -> Group:
    return Group((events, total), lambda cells: (_count(sheet, cells[events]), _count(sheet, cells[total])))


def _from_cells(sheet: Sheet, successes: int, failures: int) -> Group:
    kind = Integer(meaning="is a cell of the 2×2 table")

    def read(cells: Cells) -> tuple[str, str]:
        first, second = (
            kind.read(sheet.header.cells[at], _count(sheet, cells[at])) for at in (successes, failures)
        )
        return kind.write(first), kind.write(first + second)

    return Group((successes, failures), read)


def _from_share(sheet: Sheet, at: int) -> Group:
    stated = _STATED_SIZE.search(tidy(sheet.header.cells[at]))

    def read(cells: Cells) -> tuple[str, str]:
        share = _SHARE.fullmatch(tidy(cells[at]))
        total = share and (share["total"] or (stated and stated[1]))
        if not (share and total):
            date = " A spreadsheet has made a date of it: format the column as text, and type it again."
            raise InputError(
                f"{quoted(cells[at])} is not a count such as 10/25.{date * bool(DATE.match(cells[at]))}"
            )
        if (
            share["after"]
            and not share["total"]
            and "%" not in cells[at]
            and _misfits(share["events"], total, share["after"])
        ):
            raise InputError(
                f"{quoted(cells[at])} is no count of {total} with its percentage. It may be a mean."
            )
        # Neither can have decimals, so any mark parts the thousands.
        return re.sub(r"\D", "", share["events"]), re.sub(r"\D", "", total)

    return Group((at,), read)


def _count(sheet: Sheet, cell: str) -> str:
    if not cell:
        raise InputError("a count is missing.")
    share = _SHARE.fullmatch(tidy(cell)) if cell[-1] in ")*†‡§" else None
    return sheet.plain(share["events"] if share and not share["total"] else cell)


def _holds_shares(sheet: Sheet, at: int) -> bool:
    cells = [row.cells[at] for row in sheet.rows[:200] if row.cells[at] and not DATE.match(row.cells[at])]
    is_sized = _STATED_SIZE.search(tidy(sheet.header.cells[at]))
    shares = [
        share for cell in cells if (share := _SHARE.fullmatch(tidy(cell))) and (is_sized or share["total"])
    ]
    return bool(shares) and 2 * len(shares) >= len(cells)


def _kind_and_group(heading: str) -> tuple[str, str] | None:
    """("events", "drug") for "Events, drug"."""
    tokens = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200]).casefold())
    kind = "events" if any(map(_EVENTS.fullmatch, tokens)) else "total"
    rest = [each for each in tokens if not (_EVENTS.fullmatch(each) or _TOTALS.fullmatch(each))]
    if len(rest) == len(tokens) or "%" in heading:
        return None
    return kind, " ".join(each for each in rest if each not in _FILLERS)


def _paired_columns(sheet: Sheet, free: Sequence[int]) -> list[tuple[int, int]]:
    """(events, total) for each group whose headings share a name. A control group comes last."""
    headings = sheet.header.cells
    groups: dict[str, dict[str, list[int]]] = defaultdict(lambda: {"events": [], "total": []})
    for at in free:
        if found := _kind_and_group(headings[at]):
            groups[found[1]][found[0]].append(at)
    pairs = []
    for name, columns in groups.items():
        events, totals = columns["events"], columns["total"]
        if not events:
            # Journals write n for the events and N for the total.
            events = [at for at in totals if re.search(r"(?<![^\W_])n(?![^\W\d_])", headings[at])]
            totals = [at for at in totals if at not in events]
        if len(events) == len(totals):
            pairs += [(bool(_CONTROL.search(name)), pair) for pair in zip(events, totals, strict=True)]
    if len(pairs) > 2:
        raise InputError(
            f"{sheet.name} has counts for {len(pairs)} groups. Name two with --column x1=… and so on."
        )
    return [pair for _, pair in sorted(pairs)]
