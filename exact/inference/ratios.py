"""What the estimates and the intervals of ratios share."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, ClassVar

from exact.arith.balls import Rational
from exact.arith.functions import exp, quotient, sqrt
from exact.arith.real import INFINITY, Real
from exact.distributions.limiting import z
from exact.distributions.models import BinomialModel
from exact.inference.inversion import confidence_set
from exact.registry.results import IntervalResult


class RatioInterval(IntervalResult):
    meanings: ClassVar[Mapping[str, str]] = {"estimate": "group 1 over group 2"}


def log_wald(top: Rational, bottom: Rational, variance: Rational | None, level: Fraction) -> dict[str, Any]:
    """The fields of the interval log(top/bottom) ± z·√variance. A variance of None is infinite."""
    estimate = quotient(top, bottom)
    if variance is None or estimate is None:
        note = (
            "A zero count makes the standard error infinite. An exact or a score interval can still be had."
        )
        return {"lower": Real(0), "upper": INFINITY, "estimate": estimate, "notes": (note,)}
    reach = z(level) * sqrt(variance)
    return {"lower": estimate * exp(-reach), "upper": estimate * exp(reach), "estimate": estimate}


def odds_set(
    first: int, second: int, scale: Rational, level: Fraction, alternative: str, rule: str, midp: bool
) -> dict[str, Any]:
    """The fields of the exact set for scale·p/(1 − p), where `first` is binomial given `first` + `second`."""
    if not first + second:
        return {"lower": Real(0), "upper": INFINITY}

    def odds(p: Real) -> Real:
        return INFINITY if p.definition is None and p == 1 else p / (1 - p) * scale

    pieces = confidence_set(BinomialModel(first + second), first, level, alternative, rule, midp)
    return {
        "pieces": tuple((odds(lower), odds(upper)) for lower, upper in pieces),
        "estimate": quotient(first * scale, second),
    }
