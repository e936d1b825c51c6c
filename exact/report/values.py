"""A method's result, as JSON and as lines for a terminal."""

from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq

from exact.arith.decide import decimal_enclosure
from exact.arith.real import Real
from exact.arith.rounding import DOWN, UP, round_rational
from exact.registry.method import Variant
from exact.registry.results import IntervalResult, Result, Simulated
from exact.report.columns import aligned
from exact.solve.pieces import Piece

_LONGEST_FRACTION = 40


class DefaultDigits(int):
    """A number of digits that nobody asked for. A costly value is printed to fewer, and says so."""


def value_json(value: Real | Simulated, digits: int) -> dict[str, Any]:
    if isinstance(value, Simulated):
        interval = {"interval": _outwards(value.interval), "level": value.level} if value.interval else {}
        return {
            "status": value.status,
            "value": value.digits(digits),
            "enclosure": None,
            "rational": None,
            "standard_error": f"{value.standard_error:.2g}",
            "runs": value.runs,
            "seed": value.seed,
            **interval,
        }
    wanted, digits = digits, _digits(value, digits)
    text, rational = value.digits(digits), value.known_rational()
    ends = (
        [end.text(trim=True) for end in decimal_enclosure(value, digits)] if value.is_finite else [text, text]
    )
    return {
        "status": value.status,
        "value": text,
        "enclosure": ends,
        "rational": None if rational is None else str(rational),
        **({"digits": digits} if digits < wanted else {}),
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
        (name, value.digits(_digits(value, digits)), _status(value, digits) + meanings.get(name, ""))
        for name, value in result.fields.items()
    ]
    lines = [str(Variant(result.method, tuple(inputs.items()))), *aligned(rows, "  ")]
    if _has_holes(result):
        lines.append("  The set has holes. Its pieces:")
        lines += [f"    {lower.digits(digits)} to {upper.digits(digits)}" for lower, upper in result.pieces]
    return lines + [f"  {note}" for note in result.notes]


def _has_holes(result: Result) -> bool:
    return isinstance(result, IntervalResult) and len(result.pieces) > 1


def _digits(value: Real | Simulated, digits: int) -> int:
    return (
        value.ready_digits(digits)
        if isinstance(value, Real) and isinstance(digits, DefaultDigits)
        else digits
    )


def _outwards(interval: Piece) -> list[str]:
    lower, upper = (end.enclosure()[side] for side, end in enumerate(interval))
    return [round_rational(mpq(end), 4, way).text(trim=True) for end, way in ((lower, DOWN), (upper, UP))]


def _status(value: Real | Simulated, digits: int) -> str:
    if isinstance(value, Simulated):
        if value.interval:
            ends = " to ".join(_outwards(value.interval))
            return f"simulated in {value.runs:,} runs; {float(value.level):.0%} interval {ends}"
        return f"simulated, standard error {value.standard_error:.2g}"
    if (proved := _digits(value, digits)) < digits:
        return f"{value.status}, to {proved} digits; more are costly, and --digits asks for them"
    rational = value.known_rational()
    if rational is not None and rational.denominator > 1 and len(str(rational)) <= _LONGEST_FRACTION:
        return f"exact, {rational}"
    return value.status
