"""A method's result, as JSON and as lines for a terminal."""

from collections.abc import Mapping
from typing import Any

from exact.arith.decide import decimal_enclosure
from exact.arith.real import Real
from exact.registry.method import Variant
from exact.registry.results import IntervalResult, Result, Simulated
from exact.report.columns import aligned

_LONGEST_FRACTION = 40


def value_json(value: Real | Simulated, digits: int) -> dict[str, Any]:
    if isinstance(value, Simulated):
        return {
            "status": value.status,
            "value": value.digits(digits),
            "enclosure": None,
            "rational": None,
            "standard_error": f"{value.standard_error:.2g}",
            "runs": value.runs,
            "seed": value.seed,
        }
    text, rational = value.digits(digits), value.known_rational()
    ends = (
        [end.text(trim=True) for end in decimal_enclosure(value, digits)] if value.is_finite else [text, text]
    )
    return {
        "status": value.status,
        "value": text,
        "enclosure": ends,
        "rational": None if rational is None else str(rational),
    }


def result_json(result: Result, inputs: Mapping[str, str], digits: int) -> dict[str, Any]:
    fields: dict[str, Any] = {name: value_json(value, digits) for name, value in result.fields.items()}
    if _has_holes(result):
        fields["pieces"] = [
            {"lower": value_json(lower, digits), "upper": value_json(upper, digits)}
            for lower, upper in result.pieces
        ]
    notes = {"notes": list(result.notes)} if result.notes else {}
    return {"method": result.method, "inputs": dict(inputs), "fields": fields, **notes}


def result_lines(result: Result, inputs: Mapping[str, str], digits: int) -> list[str]:
    meanings = {name: f"  ({text})" for name, text in result.meanings.items()}
    rows = [
        (name, value.digits(digits), _status(value) + meanings.get(name, ""))
        for name, value in result.fields.items()
    ]
    lines = [str(Variant(result.method, tuple(inputs.items()))), *aligned(rows, "  ")]
    if _has_holes(result):
        lines.append("  The set has holes. Its pieces:")
        lines += [f"    {lower.digits(digits)} to {upper.digits(digits)}" for lower, upper in result.pieces]
    return lines + [f"  {note}" for note in result.notes]


def _has_holes(result: Result) -> bool:
    return isinstance(result, IntervalResult) and len(result.pieces) > 1


def _status(value: Real | Simulated) -> str:
    if isinstance(value, Simulated):
        return f"simulated, standard error {value.standard_error:.2g}"
    rational = value.known_rational()
    if rational is not None and rational.denominator > 1 and len(str(rational)) <= _LONGEST_FRACTION:
        return f"exact, {rational}"
    return value.status
