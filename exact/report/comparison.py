"""Tests side by side, as JSON and as lines for a terminal."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from exact.catalogue.comparison import side_by_side
from exact.catalogue.lookup import lookup
from exact.errors import InputError, LimitError, UndefinedError
from exact.registry.inputs import write_words
from exact.registry.method import Method
from exact.report.columns import aligned
from exact.report.values import result_json


def comparison_json(shared: Mapping[str, str], digits: int) -> dict[str, Any]:
    """A test that refuses the table, as `audet` does unequal groups, is left out."""
    tests = []
    for variant, inputs in side_by_side(shared):
        try:
            tests.append({"test": str(variant), **_outcome(lookup(variant.method), inputs, digits)})
        except InputError:
            continue
    return {"inputs": dict(shared), "tests": tests}


def comparison_lines(comparison: Mapping[str, Any]) -> list[str]:
    tests = comparison["tests"]
    rows = [("test", "pvalue", "", "statistic")]
    rows += [(test["test"], *_cells(test)) for test in tests]
    lines = [write_words(comparison["inputs"]), *aligned(rows)]
    noted_by = defaultdict(set)
    for test in tests:
        for note in test.get("notes", ()):
            noted_by[note].add(test["method"])
    return lines + [f"{', '.join(sorted(methods))}: {note}" for note, methods in noted_by.items()]


def _outcome(method: Method, inputs: Mapping[str, Any], digits: int) -> dict[str, Any]:
    written = method.write(method.read(inputs))
    try:
        return result_json(method(**inputs), written, digits)
    except (UndefinedError, LimitError) as error:
        failure = "undefined" if isinstance(error, UndefinedError) else "past a limit"
        return {"method": method.name, "inputs": written, "failure": failure, "notes": [str(error)]}


def _cells(test: Mapping[str, Any]) -> tuple[str, str, str]:
    if "failure" in test:
        return test["failure"], "", ""
    fields = test["fields"]
    statistic = fields["statistic"]["value"] if "statistic" in fields else ""
    freedom = " and ".join(fields[name]["rational"] for name in ("df", "df1", "df2") if name in fields)
    return (
        fields["pvalue"]["value"],
        fields["pvalue"]["status"],
        statistic + (f" on {freedom} df" if freedom else ""),
    )
