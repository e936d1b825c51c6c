"""Tests side by side for one trial, as JSON and as columns."""

from collections.abc import Iterable, Mapping
from typing import Any

from exact.arith.real import Real
from exact.catalogue.plans import Plan
from exact.registry.inputs import write_words
from exact.report.columns import aligned
from exact.report.values import value_json


def plans_json(plans: Iterable[Plan], given: Mapping[str, str], digits: int) -> dict[str, Any]:
    """The test that needs the fewest subjects comes first, and among equals the more powerful."""
    ordered = sorted(plans, key=lambda plan: (sum(map(int, plan.sizes.values())), -float(plan.power)))
    return {"inputs": dict(given), "rows": [_row(plan, digits) for plan in ordered]}


def plans_lines(document: Mapping[str, Any]) -> list[str]:
    rows = document["rows"]
    names = list(dict.fromkeys(name for row in rows for name in row["fields"]))
    cells = [[row["test"], *(row["fields"].get(name, {}).get("value", "") for name in names)] for row in rows]
    notes = ["size is the greatest probability of a false rejection. Every digit is proved."]
    if "last_dip" in names:
        notes.append("last_dip is the last larger n that falls short of the power.")
    return [f"plan {write_words(document['inputs'])}", *aligned([["test", *names], *cells], "  "), *notes]


def _row(plan: Plan, digits: int) -> dict[str, Any]:
    dip = {"last_dip": plan.search.last_dip} if plan.search and plan.search.last_dip else {}
    fields = {name: value_json(Real(n), len(n)) for name, n in plan.sizes.items()}
    fields |= {"size": value_json(plan.size, digits), "power": value_json(plan.power, digits)}
    fields |= {name: value_json(n, len(str(int(n)))) for name, n in dip.items()}
    return {"test": str(plan.test), "fields": fields}
