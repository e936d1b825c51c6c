"""What the estimates and the large-sample intervals of ratios share."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact.arith.balls import Rational
from exact.arith.functions import exp, quotient, sqrt
from exact.arith.real import INFINITY, Real
from exact.distributions.limiting import z

GROUP_1_OVER_2: Mapping[str, str] = {"estimate": "group 1 over group 2"}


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
