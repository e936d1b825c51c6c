"""Strata from a user's table: a row a stratum, a row a group of a stratum, or a row a subject."""

from collections import Counter
from collections.abc import Iterator, Sequence

from exact.designs.two_binomials.table import Table
from exact.documents.cells import Line
from exact.documents.headings import WORDS
from exact.documents.sheet import Sheet, read_sheet
from exact.errors import InputError, quoted, suggestion
from exact.methods.user_rows import count_in, filled, key_of, rows_of_data

_HEADINGS = {
    "stratum": (
        "stratum",
        "strata",
        "center",
        "centre",
        "site",
        "siteid",
        "study",
        "trial",
        "block",
        "clinic",
    ),
    "group": (*WORDS["group"], "trt", "trtp", "trt01p", "exposure", "exposed"),
    "outcome": ("outcome", "response", "resp", "result", "responder", "status", "avalc", "aval", "y"),
}
_WEIGHT = ("count", "freq", "frequency", "n")
_WIDE = (("x1", "n1", "x2", "n2"), ("events1", "total1", "events2", "total2"), ("a", "b", "c", "d"))
_YES = {"1", "yes", "y", "true", "success", "responder", "response", "event"}
_NO = {"0", "no", "n", "false", "failure", "non-responder", "nonresponder", "no response", "no event"}

# A stratum, a group, an outcome, and how many subjects had it.
_Record = tuple[str, str, str, int]


def from_file(
    file: str, columns: str | None, group1: str | None, success: str | None
) -> tuple[list[Table], tuple[str, ...]]:
    """The strata in the file's order, and notes on how it was read."""
    named = [] if columns is None else [each.strip() for each in columns.split(",")]
    if named and len(named) != 3:
        raise InputError(
            "columns needs three headings: of the stratum, the group and the outcome, in that order."
        )
    known = [*named, *(each for words in (*_HEADINGS.values(), *_WIDE, WORDS["events"]) for each in words)]
    sheet = read_sheet(file, known)
    rows, notes = rows_of_data(sheet, "stratum")
    # A row of words with one of them missing looks like a remark, but it is a subject.
    for row in sheet.asides:
        if row.number > sheet.header.number and sum(map(bool, row.cells)) > 1:
            raise sheet.error(row, "some of its cells are empty. Fill them in, or delete the row.")
    if not rows:
        raise InputError(f"{sheet.name} holds no strata.")
    for names in () if named else _WIDE:
        if None not in (places := [sheet.column(name) for name in names]):
            if group1 or success:
                raise InputError(
                    f"{sheet.name} has a row for each stratum, so group1 and success have no use."
                )
            return [_stratum(sheet, row, names, places) for row in rows], tuple(notes)
    records = list(_records(sheet, rows, named, success, notes))
    notes.append(f"The strata are {_listed(_names(record[0] for record in records))}.")
    first = _group1(sheet, _names(record[1] for record in records), group1, notes)
    good = _success(sheet, _names(record[2] for record in records), success, notes)
    strata: dict[str, Counter[tuple[bool, bool]]] = {}
    for stratum, group, outcome, count in records:
        strata.setdefault(key_of(stratum), Counter())[key_of(group) == first, key_of(outcome) in good] += (
            count
        )
    cells = (
        [each[group, outcome] for group in (True, False) for outcome in (True, False)]
        for each in strata.values()
    )
    return [Table(a, a + b, c, c + d) for a, b, c, d in cells], tuple(notes)


def _stratum(sheet: Sheet, row: Line, names: Sequence[str], places: Sequence[int | None]) -> Table:
    a, b, c, d = (
        count_in(sheet, row, at, name) for name, at in zip(names, places, strict=True) if at is not None
    )
    if names[0] == "a":
        return Table(a, a + b, c, c + d)
    if a > b or c > d:
        raise sheet.error(row, f"{names[0]} or {names[2]} is more than its total. Correct one of the two.")
    return Table(a, b, c, d)


def _records(
    sheet: Sheet, rows: Sequence[Line], named: Sequence[str], success: str | None, notes: list[str]
) -> Iterator[_Record]:
    headings = dict(zip(_HEADINGS, ([each] for each in named), strict=True)) if named else _HEADINGS
    places = {meaning: sheet.column(*words) for meaning, words in headings.items()}
    events, total = sheet.column(*WORDS["events"]), sheet.column(*WORDS["total"])
    is_summed = places["outcome"] is None and not named and total is not None and success is None
    if places["outcome"] is None and not named:
        places["outcome"] = events
    found = {meaning: at for meaning, at in places.items() if at is not None}
    if meaning := next((each for each in places if each not in found), None):
        raise sheet.error(
            sheet.header,
            f"there is no column {quoted(headings[meaning][0])}. Head the columns x1, n1, x2 and n2; or stratum, "
            "group and outcome; or name those three with columns=….",
        )
    weight = None if is_summed else sheet.column(*_WEIGHT)
    if weight in found.values():
        weight = None
    if weight is not None:
        notes.append(
            f"Each row stands for as many subjects as its {quoted(sheet.header.cells[weight])} says."
        )
    for row in rows:
        stratum, group, outcome = (filled(sheet, row, at, meaning) for meaning, at in found.items())
        if is_summed and total is not None:
            x, n = count_in(sheet, row, found["outcome"], "events"), count_in(sheet, row, total, "total")
            if x > n:
                raise sheet.error(row, f"{x} events is more than the total of {n}. Correct one of the two.")
            yield from ((stratum, group, "1", x), (stratum, group, "0", n - x))
        else:
            yield stratum, group, outcome, 1 if weight is None else count_in(sheet, row, weight, "count")


def _names(cells: Iterator[str]) -> dict[str, str]:
    """The distinct names by their keys, in order."""
    return {key_of(cell): cell for cell in dict.fromkeys(cells)}


def _listed(names: dict[str, str]) -> str:
    return ", ".join(map(quoted, list(names.values())[:8])) + (", …" if len(names) > 8 else "")


def _chosen(sheet: Sheet, names: dict[str, str], input_name: str, wanted: str) -> str:
    if key_of(wanted) not in names:
        hint = suggestion(wanted, names.values()) or f" It has {_listed(names)}."
        raise InputError(f"{sheet.name} has no row with {input_name}={quoted(wanted)}.{hint}")
    return key_of(wanted)


def _group1(sheet: Sheet, names: dict[str, str], wanted: str | None, notes: list[str]) -> str:
    """Unless it is named, it is the one called 1, or else the first."""
    if len(names) != 2:
        raise InputError(f"{sheet.name} needs two groups, and has {_listed(names)}. Keep the rows of two.")
    first = _chosen(sheet, names, "group1", wanted) if wanted else "1" if "1" in names else next(iter(names))
    [second] = names.keys() - {first}
    notes.append(f"Group 1 is {quoted(names[first])}, and group 2 is {quoted(names[second])}.")
    return first


def _success(sheet: Sheet, names: dict[str, str], wanted: str | None, notes: list[str]) -> set[str]:
    if len(names) > 2 and (wanted or names.keys() - _YES - _NO):
        raise InputError(
            f"{sheet.name} needs two outcomes, and has {_listed(names)}. Recode or delete the others."
        )
    if not wanted and names.keys() - _YES - _NO:
        raise InputError(
            f"{sheet.name} has the outcomes {_listed(names)}. Say which is a success with success=…."
        )
    good = {_chosen(sheet, names, "success", wanted)} if wanted else names.keys() & _YES
    if wanted or good - {"1"}:
        notes.append(f"A success is {_listed({key: names[key] for key in sorted(good)})}.")
    return good
