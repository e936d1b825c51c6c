"""Which column of a user's table holds what."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from exact.audit import long_form
from exact.audit.counts import CELLS, SUCCESSES, TWO_GROUPS, Group, find_groups, is_count_heading
from exact.audit.headings import INTERVAL, SYNONYMS, Printing, read_heading
from exact.audit.names import read_name
from exact.caching import cached
from exact.catalogue.lookup import lookup
from exact.documents.cells import heading_key, is_numeric
from exact.documents.sheet import Sheet
from exact.errors import InputError, quoted, suggestion
from exact.registry.method import Method, all_methods

_ROLES = ("method", "sides", *CELLS)
_USUAL_OPTIONS = ("alternative", "rule", "midp", "pooled", "correction", "level", "table")
_OTHER_TESTS = re.compile(
    r"mcnemar|mantel|log.?rank|wilcoxon|whitney|\bt.test|student|anova|regression", re.IGNORECASE
)


@dataclass(frozen=True)
class Layout:
    """Columns, by their places. `inputs` has the inputs that are not counts of `groups`, and `sides`."""

    groups: list[Group]
    inputs: dict[str, int]
    results: dict[int, Printing]
    method: int | None
    label: int | None


def is_known_heading(heading: str) -> bool:
    key = heading_key(heading)
    return (
        key in SYNONYMS
        or key in _input_names()
        or key in long_form.COLUMNS
        or is_count_heading(heading)
        or read_heading(heading) is not None
    )


def find_layout(
    sheet: Sheet, method: Method | None, given: Collection[str], chosen: Mapping[str, str]
) -> Layout:
    """`given` has the inputs that were typed, and `chosen` the headings that were given for some roles."""
    places = range(len(sheet.header.cells))
    is_open = method is None or "method" in chosen or _has_test_column(sheet)
    names = {
        **(_input_names() if is_open else {}),
        **{heading_key(name): name for name in (*_ROLES, *(method.inputs if method else ()))},
    }
    fields = method.fields if method else ()
    named, results = _chosen_columns(sheet, chosen, names, fields, given)
    found = defaultdict(list)
    for at in (at for at in places if at not in (*named.values(), *results)):
        name = _name_of(sheet.header.cells[at], names)
        if name and name not in named and _holds_input(sheet, at, name, method, given):
            found[name].append(at)
    named |= {name: columns[0] for name, columns in found.items() if len(columns) == 1}
    free = [at for at in places if at not in (*named.values(), *results)]
    results |= _result_columns(sheet, free, fields, settled={each.field for each in results.values()})
    wants_counts = SUCCESSES[0] in names or (names.keys() >= {"k", "n"} and not named.keys() >= {"k", "n"})
    groups = find_groups(sheet, named, [at for at in places if at not in results]) if wants_counts else []
    groups = [] if len(groups) == 1 and "n" not in names else groups
    counted = {at for group in groups for at in group.columns}
    for name, columns in found.items():
        if len(columns) > 1 and not counted.issuperset(columns) and (name not in ("k", "n") or not groups):
            raise _ambiguous(sheet, columns, name)
    dropped = ("method", *CELLS, *((*TWO_GROUPS, "k", "n", "table") if len(groups) == 2 else ()))
    inputs = {name: at for name, at in named.items() if at not in counted and name not in dropped}
    used = {*counted, *named.values(), *results}
    label = next((at for at in places if at not in used and _is_label(sheet, at)), None)
    return Layout(groups, inputs, results, named.get("method"), label)


@cached(1, setup=True)
def _input_names() -> dict[str, str]:
    """The inputs that a column may hold while the method is unknown. Rare options have everyday names."""
    methods = [each for each in all_methods().values() if each.design.counts.keys() & each.inputs.keys()]
    required = [name for method in methods for name, each in method.inputs.items() if each.is_required]
    return {heading_key(name): name for name in (*_ROLES, *_USUAL_OPTIONS, *required)}


def _name_of(heading: str, names: Mapping[str, str]) -> str | None:
    key = heading_key(heading)
    return names.get(key) or names.get(SYNONYMS.get(key, ""))


def _ambiguous(sheet: Sheet, columns: Sequence[int], role: str) -> InputError:
    both = " and ".join(f"{quoted(sheet.header.cells[at])} (column {at + 1})" for at in columns[:2])
    return InputError(
        f"{sheet.name}: both {both} could be {role}. Say which, as in --column {role}={columns[0] + 1}."
    )


def _chosen_columns(
    sheet: Sheet,
    chosen: Mapping[str, str],
    names: Mapping[str, str],
    fields: Collection[str],
    given: Collection[str],
) -> tuple[dict[str, int], dict[int, Printing]]:
    named, results = {}, {}
    for role, heading in chosen.items():
        at, name = _place_of(sheet, heading), _name_of(role, names)
        printing = Printing(role) if role in (*fields, INTERVAL) else read_heading(role)
        if name and role.lower() != "ci" and not (role.lower() == "p" and ("p" in given or not fields)):
            named[name] = at
        elif printing:
            told = read_heading(sheet.header.cells[at])
            results[at] = told if told and told.field == printing.field else printing
        else:
            roles = [*names.values(), *fields, "pvalue", INTERVAL]
            hint = suggestion(role, roles) or " Name an input or a field of the method."
            raise InputError(f"--column does not know {quoted(role)}.{hint}")
    return named, results


def _place_of(sheet: Sheet, heading: str) -> int:
    """A column by its heading or, failing that, by its number from 1."""
    headings = sheet.header.cells
    at = headings.index(heading) if headings.count(heading) == 1 else sheet.column(heading)
    if at is None and re.fullmatch(r"[1-9]\d{0,4}", heading) and int(heading) <= len(headings):
        return int(heading) - 1
    if at is None:
        raise InputError(f"{sheet.name} has no column {quoted(heading)}. {listed_headings(sheet)}")
    return at


def listed_headings(sheet: Sheet) -> str:
    headings = [quoted(heading, 24) for heading in sheet.header.cells if heading]
    return f"Its header, row {sheet.header.number}, has {', '.join(headings[:12])}{', …' * (len(headings) > 12)}."


def _has_test_column(sheet: Sheet) -> bool:
    headings = enumerate(sheet.header.cells)
    return any(
        _name_of(heading, {"method": "method"}) and _names_tests(sheet, at) for at, heading in headings
    )


def _names_tests(sheet: Sheet, at: int) -> bool:
    """A column headed Test may as well name a laboratory test, or the group that was treated."""
    cells = list(dict.fromkeys(row.cells[at] for row in sheet.rows))[:200]
    return any(((named := read_name(cell)) and named.method) or _OTHER_TESTS.search(cell) for cell in cells)


def _holds_input(sheet: Sheet, at: int, name: str, method: Method | None, given: Collection[str]) -> bool:
    """Whether a column is that input. Some of their names have everyday meanings too."""
    cells = [row.cells[at] for row in sheet.rows[:200]]
    key = heading_key(sheet.header.cells[at])
    if name == "method":
        return _names_tests(sheet, at)
    if key == "p":
        return "p" not in given and _p_is_a_parameter(sheet, method)
    if key == "ci":
        return sheet.column("ai") is not None
    if name == "table":
        return any("/" in cell for cell in cells)
    if name == "level":
        return any(is_numeric(cell) and len(cell) > 1 for cell in cells)
    if key == "i":
        # Buhrman's name for the number of sides.
        return {*cells} <= {"1", "2"} and any(
            each.variant.method and lookup(each.variant.method).headings for each in _printings(sheet)
        )
    if key in ("side", "direction"):
        return {*cells} <= {"1", "2", "less", "greater", "two-sided"}
    return True


def _p_is_a_parameter(sheet: Sheet, method: Method | None) -> bool:
    keys = set(map(heading_key, sheet.header.cells))
    if any(SYNONYMS.get(key) == "p" for key in keys):
        return False
    if method is not None and "p" in method.inputs:
        return True
    return sum(each.field == "pvalue" for each in _printings(sheet)) > 1 and not keys & {
        SUCCESSES[0],
        CELLS[0],
    }


def _printings(sheet: Sheet) -> list[Printing]:
    return list(filter(None, map(read_heading, sheet.header.cells)))


def _result_columns(
    sheet: Sheet, free: list[int], fields: Collection[str], settled: set[str]
) -> dict[int, Printing]:
    keys = {heading_key(field): field for field in fields}
    results: dict[int, Printing] = {}
    for at in free:
        heading = sheet.header.cells[at]
        printing = read_heading(heading)
        if printing is None and heading_key(heading) in keys:
            printing = Printing(keys[heading_key(heading)], in_percent="%" in heading)
        if printing is None or printing.field in settled or _holds_only_marks(sheet, at):
            continue
        if twins := [other for other in results if results[other] == printing]:
            raise _ambiguous(sheet, [*twins, at], printing.field)
        results[at] = printing
    return results


def _holds_only_marks(sheet: Sheet, at: int) -> bool:
    """A column headed Significance often holds stars, beside the p-values themselves."""
    is_vague = heading_key(sheet.header.cells[at]) in ("sig", "significance")
    return is_vague and not any(is_numeric(row.cells[at]) for row in sheet.rows)


def _is_label(sheet: Sheet, at: int) -> bool:
    cells = [row.cells[at] for row in sheet.rows[:200] if row.cells[at]]
    return 2 * sum(map(is_numeric, cells)) < len(cells)
