"""The ways to compare two proportions, or two rates."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact.arith.real import INFINITY, Real
from exact.errors import InputError
from exact.registry.declarations import Estimand
from exact.registry.inputs import Inputs


@dataclass(frozen=True, kw_only=True)
class Contrast(Estimand):
    """`first_at(p2, value)` is the p1 that goes with this value of the contrast."""

    first_at: Callable[[Any, Any], Any]


def _ratio(name: str, top: Fraction, bottom: Fraction, truth: Inputs, of: str = "p1 p2") -> Real:
    if not (top or bottom):
        at = " and ".join(f"{each}={truth[each]}" for each in of.split())
        raise InputError(f"at {at} the {name} is 0/0. Move one of them inwards.")
    return Real(top / bottom) if bottom else INFINITY


DIFFERENCE = Contrast(
    "difference",
    lambda at: Real(at["p1"] - at["p2"]),
    low=-1,
    high=1,
    null=0,
    hypothesis="margin",
    in_print=r"\b(?:rd|(?:risk )?diff(?:erence)?)\b",
    first_at=lambda p2, margin: p2 + margin,
)
RISK_RATIO = Contrast(
    "risk ratio",
    lambda at: _ratio("risk ratio", at["p1"], at["p2"], at),
    low=0,
    null=1,
    hypothesis="margin",
    in_print=r"\b(?:rr|risk ratio|relative risk)\b",
    first_at=lambda p2, margin: p2 * margin,
)
ODDS_RATIO = Contrast(
    "odds ratio",
    lambda at: _ratio("odds ratio", at["p1"] * (1 - at["p2"]), at["p2"] * (1 - at["p1"]), at),
    low=0,
    null=1,
    hypothesis="odds",
    in_print=r"\b(?:or|odds ratio)\b",
    first_at=lambda p2, odds: p2 * odds / (1 - p2 + p2 * odds),
)

PAIRED_DIFFERENCE = Estimand(
    "paired difference",
    lambda at: Real(at["p10"] - at["p01"]),
    low=-1,
    high=1,
    null=0,
)
PAIRED_ODDS_RATIO = Estimand(
    "paired odds ratio",
    lambda at: _ratio("odds ratio", at["p10"], at["p01"], at, of="p10 p01"),
    low=0,
    null=1,
)
RATE_RATIO = Estimand(
    "rate ratio",
    lambda at: _ratio("rate ratio", at["rate1"], at["rate2"], at, of="rate1 rate2"),
    low=0,
    null=1,
    hypothesis="ratio",
    in_print=r"\b(?:irr|(?:incidence )?rate ratio)\b",
)
