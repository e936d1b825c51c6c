"""A method's manual entry, made from the registry."""

import math
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from exact.certificates.writer import has_certificate
from exact.registry.inputs import Input
from exact.registry.method import Method
from exact.registry.results import IntervalResult, TestResult
from exact.report.columns import aligned


def method_json(method: Method) -> dict[str, Any]:
    return {
        "name": method.name,
        "summary": method.summary,
        "description": method.doc,
        "source": method.source,
        "inputs": [
            {
                "name": name,
                "values": each.kind.describe(),
                "required": each.is_required,
                "default": _default(each),
            }
            for name, each in method.inputs.items()
        ],
        "fields": list(method.fields),
        "certificate": has_certificate(method.name),
    }


def method_lines(method: Method) -> list[str]:
    rows = [(name, describe_input(each)) for name, each in method.inputs.items()]
    lines = aligned([*rows, *((name, method.result.meanings.get(name, "")) for name in method.fields)], "  ")
    inputs, fields = lines[: len(rows)], lines[len(rows) :]
    ending = [f"Certificate: {'yes' if has_certificate(method.name) else 'no'}", f"Source: {method.source}"]
    return [method.name, "", method.doc, "", "Inputs", *inputs, "Fields", *fields, *ending]


def catalogue_lines(methods: Iterable[Method], calls: Mapping[str, str] | None = None) -> list[str]:
    """By design, with the usual methods first. `calls` are other libraries' names for some of them."""
    groups = by_design(methods)
    rows = iter(
        aligned(
            [_row(each, (calls or {}).get(each.name)) for members in groups.values() for each in members],
            "  ",
        )
    )
    lines = [line for title, members in groups.items() for line in (title, *islice(rows, len(members)), "")]
    return [*lines, "* has a certificate: exact eval METHOD ... --certificate FILE"]


def by_design(methods: Iterable[Method]) -> dict[str, list[Method]]:
    """A design stands where its most used method does. Recommended ones come next, then tests, then intervals."""

    def place(method: Method) -> tuple[float, bool, int, str]:
        kind = (
            0
            if issubclass(method.result, TestResult)
            else 1
            if issubclass(method.result, IntervalResult)
            else 2
        )
        return method.rank or math.inf, not method.recommended, kind, method.name

    groups: dict[str, list[Method]] = {}
    for method in sorted(methods, key=place):
        name = method.design.name.replace("_", " ")
        groups.setdefault(name[0].upper() + name[1:] if name[1] != "×" else name, []).append(method)
    return groups


def _row(method: Method, call: str | None) -> tuple[str, str]:
    return (
        method.name,
        f"{'*' if has_certificate(method.name) else ' '} {f'({call}) ' if call else ''}{method.summary}",
    )


def describe_input(each: Input) -> str:
    if each.is_required:
        return each.kind.describe()
    return f"{each.kind.describe()}; " + ("optional" if each.default is None else f"default {_default(each)}")


def _default(each: Input) -> str | None:
    return None if each.default_value is None else each.kind.write(each.default_value)
