"""Litters from a user's table: a row a litter, with the columns group, responders and size."""

from collections.abc import Sequence

from exact.designs.clustered.litters import RESPONDERS, SIZE, Litter, Litters
from exact.documents.cells import Line
from exact.documents.headings import WORDS
from exact.documents.sheet import Sheet, read_sheet
from exact.errors import InputError, quoted, suggestion
from exact.methods.user_rows import count_in, filled, key_of, rows_of_data

_HEADINGS = {"group": WORDS["group"], "responders": (*WORDS["events"], "y"), "size": WORDS["total"]}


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
    return [tuple(sorted(groups[key_of(name)][1])) for name in names], tuple(notes)


def _groups_of(sheet: Sheet, needs_names: bool) -> tuple[dict[str, tuple[str, list[Litter]]], list[str]]:
    """Each group's name and litters, by its key."""
    responders, size = _column(sheet, "responders"), _column(sheet, "size")
    group = _column(sheet, "group") if needs_names else sheet.column(*_HEADINGS["group"])
    groups: dict[str, tuple[str, list[Litter]]] = {}
    rows, notes = rows_of_data(sheet, "litter")
    for row in rows:
        litter = _litter(sheet, row, responders, size)
        name = "" if group is None else filled(sheet, row, group, "group")
        groups.setdefault(key_of(name), (name, []))[1].append(litter)
    for row in sheet.asides:
        is_in_a_group = group is not None and key_of("".join(row.cells[group : group + 1])) in groups
        if is_in_a_group and row.number > sheet.header.number:
            raise sheet.error(row, "it has no numbers. Fill it in, or delete it.")
    return groups, notes


def _column(sheet: Sheet, meaning: str) -> int:
    at = sheet.column(*_HEADINGS[meaning])
    if at is None:
        raise sheet.error(
            sheet.header, f"there is no column {meaning}. Head the columns group, responders and size."
        )
    return at


def _litter(sheet: Sheet, row: Line, responders_at: int, size_at: int) -> Litter:
    responders = count_in(sheet, row, responders_at, "responders", RESPONDERS)
    size = count_in(sheet, row, size_at, "size", SIZE)
    if responders > size:
        raise sheet.error(
            row, f"{responders} responders is more than the size of {size}. Correct one of the two."
        )
    return Litter(responders, size)


def _chosen(sheet: Sheet, names: Sequence[str], wanted: dict[str, str | None]) -> list[str]:
    listed = ", ".join(map(quoted, names[:8])) + (", …" if names[8:] else "")
    named = [key_of(name) for name in wanted.values() if name]
    for input_name, name in wanted.items():
        if name and key_of(name) not in map(key_of, names):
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
    others = (name for name in in_order if key_of(name) not in named)
    return [name or next(others) for name in wanted.values()]
