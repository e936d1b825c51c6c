"""A method's manual entry, made from the registry."""

from collections.abc import Mapping
from typing import Any

from exact.certificates.writer import has_certificate
from exact.registry.inputs import Input
from exact.registry.method import Method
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


def catalogue_lines(methods: Mapping[str, Method]) -> list[str]:
    lines = aligned(
        [(name, f"{'*' if has_certificate(name) else ' '} {each.summary}") for name, each in methods.items()]
    )
    return [*lines, "", "* has a certificate: exact eval METHOD ... --certificate FILE"]


def describe_input(each: Input) -> str:
    if each.is_required:
        return each.kind.describe()
    return f"{each.kind.describe()}; " + ("optional" if each.default is None else f"default {_default(each)}")


def _default(each: Input) -> str | None:
    return None if each.default_value is None else each.kind.write(each.default_value)
