"""Litters from a user's table: a row a litter, with the columns group, responders and size."""

import re
import unicodedata
from collections.abc import Sequence

from exact.designs.clustered.litters import RESPONDERS, SIZE, Litter, Litters
from exact.documents.cells import Line, tidy
from exact.documents.headings import WORDS
from exact.documents.sheet import Sheet, read_sheet
from exact.errors import InputError, quoted, suggestion

_HEADINGS = {"group": WORDS["group"], "responders": (*WORDS["events"], "y"), "size": WORDS["total"]}
_TOTAL = re.compile(r"(grand |sub-?)?totals?\W*|sum", re.IGNORECASE)


def from_file(path: str, wanted: dict[str, str | None]) -> tuple[list[Litters], tuple[str, ...]]:
    """The litters of each wanted group, and notes on how the file was read.

    `wanted` maps an input to the group that it names. Those left as None take the other groups in the file's order,
    unless the groups are called 1 and 2.
    """
    sheet = read_sheet(path, [heading for headings in _HEADINGS.values() for heading in headings])
    groups, notes = _groups_of(sheet, needs_names=len(wanted) > 1 or any(wanted.values()))
    names = _chosen(sheet, [name for name, _ in groups.values()], wanted)
    if len(wanted) > 1:
        notes.append(f"Group 1 is {quoted(names[0])}, and group 2 is {quoted(names[1])}.")
    return [tuple(sorted(groups[_key(name)][1])) for name in names], tuple(notes)


def _groups_of(sheet: Sheet, needs_names: bool) -> tuple[dict[str, tuple[str, list[Litter]]], list[str]]:
    """Each group's name and litters, by its key."""
    responders, size = _column(sheet, "responders"), _column(sheet, "size")
    group = _column(sheet, "group") if needs_names else sheet.column(*_HEADINGS["group"])
    groups: dict[str, tuple[str, list[Litter]]] = {}
    skipped = [row for row in sheet.asides if row.number > sheet.header.number]
    for row in sheet.rows:
        if any(_TOTAL.fullmatch(cell) for cell in row.cells):
            skipped.append(row)
            continue
        try:
            litter = _litter(sheet, row, responders, size)
            name = "" if group is None else _filled(row, group, "group")
        except InputError as error:
            raise sheet.error(row, error) from None
        groups.setdefault(_key(name), (name, []))[1].append(litter)
    for row in sheet.asides:
        is_in_a_group = group is not None and _key("".join(row.cells[group : group + 1])) in groups
        if is_in_a_group and row.number > sheet.header.number:
            raise sheet.error(row, "it has no numbers. Fill it in, or delete it.")
    numbers = ", ".join(map(str, sorted(row.number for row in skipped)))
    return groups, [
        *sheet.remarks,
        *([f"Rows left out, as they hold no litter: {numbers}."] if skipped else []),
    ]


def _column(sheet: Sheet, meaning: str) -> int:
    at = sheet.column(*_HEADINGS[meaning])
    if at is None:
        raise sheet.error(
            sheet.header, f"there is no column {meaning}. Head the columns group, responders and size."
        )
    return at


def _litter(sheet: Sheet, row: Line, responders_at: int, size_at: int) -> Litter:
    if row.fault:
        raise InputError(row.fault)
    responders, size = (
        kind.read(name, sheet.plain(_filled(row, at, name)))
        for kind, name, at in ((RESPONDERS, "responders", responders_at), (SIZE, "size", size_at))
    )
    if responders > size:
        raise InputError(f"{responders} responders is more than the size of {size}. Correct one of the two.")
    return Litter(responders, size)


def _filled(row: Line, at: int, name: str) -> str:
    if not row.cells[at]:
        raise InputError(f"it has no {name}. Fill the cell in, or delete the row.")
    return row.cells[at]


def _chosen(sheet: Sheet, names: Sequence[str], wanted: dict[str, str | None]) -> list[str]:
    listed = ", ".join(map(quoted, names[:8])) + (", …" if names[8:] else "")
    named = [_key(name) for name in wanted.values() if name]
    for input_name, name in wanted.items():
        if name and _key(name) not in map(_key, names):
            hint = suggestion(name, names) or f" It has {listed}."
            raise InputError(f"{sheet.name} has no litter in {input_name}={quoted(name)}.{hint}")
    if len(set(named)) < len(named):
        raise InputError("group1 and group2 are the same group. Name two different ones.")
    if len(names) < len(wanted):
        found = f"rows {sheet.rows[0].number} to {sheet.rows[-1].number} hold {listed or 'no litter'}"
        raise InputError(f"{sheet.name}: a group is empty, as {found} and no other. Add its litters.")
    if len(names) > len(wanted) > len(named):
        raise InputError(f"{sheet.name} has the groups {listed}. Choose with {'=… and '.join(wanted)}=….")
    in_order = sorted(names) if set(names) == {"1", "2"} else names
    others = (name for name in in_order if _key(name) not in named)
    return [name or next(others) for name in wanted.values()]


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", tidy(name)).casefold().split())
