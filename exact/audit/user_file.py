"""The claims of a user's file, and remarks on how it was read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from exact.arith.real import Real
from exact.audit.claims import Accuracy, Claim
from exact.audit.counts import CELLS, SUCCESSES, TWO_GROUPS, misprinted_percent
from exact.audit.headings import Printing
from exact.audit.layout import Layout, find_layout, is_known_heading, listed_headings
from exact.audit.long_form import is_long_form, long_claims
from exact.audit.names import require_name
from exact.audit.verdicts import AUDIT_ALPHA
from exact.audit.wide_form import WideForm, gives
from exact.catalogue.lookup import lookup
from exact.documents.cells import Line, Mark, heading_key
from exact.documents.document import Knows
from exact.documents.sheet import Sheet
from exact.errors import InputError, quoted, suggestion
from exact.registry.case import ONE_SIDED
from exact.registry.method import Method, Variant, all_methods


@dataclass(frozen=True)
class Request:
    """`inputs` stand in for columns that the file lacks. `columns` gives the headings of some roles."""

    path: str
    method: str | None = None
    inputs: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    alpha: Real = field(default_factory=lambda: AUDIT_ALPHA)
    accuracies: tuple[Accuracy, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    decimal: Mark | None = None


def named_method(request: Request) -> tuple[Method | None, dict[str, str]]:
    """The method that was asked for, if any, and the inputs that were typed."""
    variant = Variant("") if request.method is None else require_name(request.method)
    given = {**dict(variant.options), **request.inputs}
    method = lookup(variant.method) if variant.method else None
    _check_given(given, method)
    return method, given


def headings_wanted(request: Request) -> Knows:
    """What recognises the headings that this request can use."""
    method, _ = named_method(request)
    wanted = set(map(heading_key, [*request.columns.values(), *(method.inputs if method else ())]))
    return lambda heading: heading_key(heading) in wanted or is_known_heading(heading)


def kind_of(sheet: Sheet, method: Method | None) -> Literal["data", "either", "printed"]:
    """`data` has its counts or inputs in columns of their own. `either` has no labels, or a column of tests."""
    keys = set(map(heading_key, sheet.header.cells))
    lists = (
        {heading_key(name) for name, each in method.inputs.items() if each.kind.has_commas}
        if method
        else set()
    )
    if is_long_form(sheet) or keys & {*SUCCESSES, *lists} or keys >= {*CELLS}:
        return "data"
    try:
        layout = find_layout(sheet, None, (), {})
    except InputError:
        return "printed"
    pairs = [at for group in layout.groups if len(group.columns) == 2 for at in group.columns]
    has_pairs = (
        pairs
        and "%" not in sheet.header.cells
        and all(row.cells[at].isdecimal() for row in sheet.rows[:3] for at in pairs)
    )
    has_labels = all(at for group in layout.groups for at in group.columns)
    if layout.groups and (has_pairs or layout.inputs.keys() & {"sides", "alternative", "rule", "p"}):
        return "data"
    return "printed" if layout.method is None and has_labels else "either"


def read_claims(sheet: Sheet, request: Request) -> tuple[list[Claim], list[str]]:
    """The claims of a sheet of data, and remarks on how it was read."""
    method, given = named_method(request)
    remarks = list(sheet.remarks)
    if sheet.asides:
        remarks.append(f"Passed over as titles or notes: {_rows(line.number for line in sheet.asides)}.")
    if is_long_form(sheet):
        return (
            long_claims(
                sheet, request.alpha, lambda *_: request.accuracies, method.name if method else "", given
            ),
            remarks,
        )
    layout = find_layout(sheet, method, given, request.columns)
    if layout.method is None:
        layout, method, given = _with_method_of_headings(layout, method, given)
    checked = _checked_columns(layout, method)
    _require_enough(sheet, replace(layout, results=checked), method, given)
    remarks += _remarks(sheet, layout, given)
    sums = [row for row in sheet.rows[1:] if _is_bare_total(row, layout)]
    remarks += [f"Passed over as totals with no result: {_rows(row.number for row in sums)}."] if sums else []
    form = WideForm(
        replace(sheet, rows=sorted({*sheet.rows} - {*sums})) if sums else sheet,
        replace(layout, results=checked),
        method.name if method else "",
        given,
        request.alpha,
        request.accuracies,
    )
    claims = form.claims()
    judged = {claim.column for claim in claims if claim.inputs}
    if unchecked := [
        at for at in layout.results if at not in checked or (judged and sheet.header.cells[at] not in judged)
    ]:
        remarks.append(f"Not checked: {_headings(sheet, unchecked)}. Name a method that gives it.")
    if any(claim.inputs.get("alternative") == ONE_SIDED for claim in claims):
        remarks.append(
            "A one-sided test was taken on the side of the data. To fix a side, add alternative=less or greater."
        )
    return claims, remarks


def _is_bare_total(row: Line, layout: Layout) -> bool:
    label = "" if layout.label is None or row.fault else row.cells[layout.label]
    return not any(row.cells[at] for at in layout.results) and heading_key(label) in (
        "total",
        "totals",
        "sum",
    )


def _check_given(given: Mapping[str, str], method: Method | None) -> None:
    """A mistyped word is the request's fault, and must not pass for a fault of every row."""
    methods = [method] if method else list(all_methods().values())
    for name, text in given.items():
        takers = [each for each in methods if name in each.inputs]
        if method:
            method.input(name)
        if not takers:
            hint = suggestion(name, {known for each in methods for known in each.inputs})
            raise InputError(f"no method has an input {quoted(name)}.{hint}")
        errors = []
        for each in takers if (name, text) != ("alternative", ONE_SIDED) else ():
            try:
                each.inputs[name].kind.read(name, text)
            except InputError as error:
                errors.append(error)
        if len(errors) == len(takers):
            raise errors[0]


def _with_method_of_headings(
    layout: Layout, method: Method | None, given: dict[str, str]
) -> tuple[Layout, Method | None, dict[str, str]]:
    """The first test that a heading names also serves the statistic beside it. What was typed overrules it."""
    for at, printing in layout.results.items():
        named = printing.variant
        has_others = any(
            each.field == "pvalue" and not each.variant.method for each in layout.results.values()
        )
        if named.method and not has_others and (method is None or method.name == named.method):
            results = {**layout.results, at: printing._replace(variant=Variant(""))}
            if all(
                each.field != "pvalue" or each.variant.method != named.method for each in results.values()
            ):
                return (
                    replace(layout, results=results),
                    lookup(named.method),
                    {**dict(named.options), **given},
                )
    return layout, method, given


def _checked_columns(layout: Layout, method: Method | None) -> dict[int, Printing]:
    """The columns that the method gives. With none known, the p-values are identified, or else the intervals."""
    results = layout.results
    if layout.method is not None:
        return results
    if method is not None:
        return {at: each for at, each in results.items() if gives(each.variant.method or method.name, each)}
    pvalues = {at: each for at, each in results.items() if each.field == "pvalue"}
    return pvalues or {
        at: each for at, each in results.items() if each.field not in ("estimate", "statistic")
    }


def _require_enough(sheet: Sheet, layout: Layout, method: Method | None, given: Mapping[str, str]) -> None:
    if not layout.results:
        role = method.fields[0] if method else "pvalue"
        raise InputError(
            f"{sheet.name} has no column of printed results{f' that {method.name} gives' if method else ''}. "
            f"{listed_headings(sheet)} Name one with --column {role}=HEADING."
        )
    known = {*given, *layout.inputs, *((), ("k", "n"), TWO_GROUPS)[len(layout.groups)]}
    if method and layout.method is None:
        needed = method.missing(known)
    else:
        needed = [] if known & {"k", "table"} and not known & {*TWO_GROUPS} else list(TWO_GROUPS)
    if missing := [name for name in needed if name not in known]:
        raise InputError(
            f"{sheet.name} has no column for {', '.join(missing)}. {listed_headings(sheet)} "
            f"Name one with --column {missing[0]}=HEADING, or give a value as {missing[0]}=…."
        )


def _headings(sheet: Sheet, places: Iterable[int]) -> str:
    cells = sheet.header.cells
    return " and ".join(
        quoted(cells[at]) if cells.count(cells[at]) == 1 else f"column {at + 1}" for at in places
    )


def _remarks(sheet: Sheet, layout: Layout, given: Mapping[str, str]) -> Iterator[str]:
    columns = [at for group in layout.groups for at in group.columns]
    if len(layout.groups) == 2 and tuple(heading_key(sheet.header.cells[at]) for at in columns) != TWO_GROUPS:
        first, second = (_headings(sheet, group.columns) for group in layout.groups)
        yield f"Group 1 is {first}; group 2 is {second}."
    if overruled := given.keys() & {*layout.inputs, *(TWO_GROUPS if len(layout.groups) == 2 else ())}:
        yield f"The file's own {', '.join(sorted(overruled))} was used wherever it has one."
    shares = [group.columns[0] for group in layout.groups if len(group.columns) == 1]
    if rows := [row.number for row in sheet.rows if any(misprinted_percent(row.cells[at]) for at in shares)]:
        yield f"A percentage does not match its counts in {_rows(rows)}. The counts were used."


def _rows(numbers: Iterable[int]) -> str:
    listed = [str(number) for number in numbers]
    more = f" and {len(listed) - 12:,} more" if len(listed) > 12 else ""
    return f"row{'s' * (len(listed) > 1)} {', '.join(listed[:12])}{more}"
