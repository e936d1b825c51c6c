"""The exact unconditional tests of a difference or a ratio, and the intervals that invert them."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from proofs.definitions.arithmetic import Number, compare, mp, quotient, real, require
from proofs.definitions.claims import Accepted, Fields, defines
from proofs.definitions.effects import difference_score, ratio_score
from proofs.definitions.suprema import Line, maximum_on
from proofs.definitions.two_groups import difference, tables


def line(margin: Fraction, is_ratio: bool = False) -> Line:
    if is_ratio:
        return (0, min(1, margin)), (0, min(1, 1 / margin))
    return (max(0, margin), min(1, 1 + margin)), (max(0, -margin), min(1, 1 - margin))


@lru_cache(50_000)
def statistic(
    x1: int, n1: int, x2: int, n2: int, margin: Fraction, ordering: str, rough: bool = False
) -> Number:
    if ordering == "difference":
        return difference(x1, n1, x2, n2)
    if x1 * n2 == (margin * x2 * n1 if ordering == "ratio" else x2 * n1 + margin * n1 * n2):
        return 0
    score = ratio_score if ordering == "ratio" else difference_score
    return score(x1, n1, x2, n2, float(margin) if rough else real(margin))


def pvalue(x1: int, n1: int, x2: int, n2: int, margin: Fraction, alternative: str, ordering: str) -> Number:
    """`ordering` is `difference`, `score`, or `ratio` for the score of a ratio."""
    if alternative == "two-sided":
        return min(1, *(2 * pvalue(x1, n1, x2, n2, margin, side, ordering) for side in ("less", "greater")))
    require(50 * n1 * n2)
    suits_floats = 1e-3 < abs(margin) < 1e3 and abs(abs(margin) - 1) > 1e-3

    def sign(a: int, b: int) -> int:
        """Floats rank the tables that are far from a tie."""
        for rough in (True, False)[not suits_floats :]:
            this, seen = (
                statistic(a, n1, b, n2, margin, ordering, rough),
                statistic(x1, n1, x2, n2, margin, ordering, rough),
            )
            if abs(this - seen) > 1e-6 * (1 + abs(seen)):
                break
        return compare(this, seen)

    beyond = 1 if alternative == "less" else -1
    return maximum_on(
        line(margin, ordering == "ratio"), n1, n2, {each for each in tables(n1, n2) if sign(*each) != beyond}
    )


@defines("diff.test")
@defines("risk_ratio.test", ordering="ratio")
def _test(alternative: str, **inputs: Any) -> Fields:
    return {"pvalue": pvalue(alternative=alternative, **inputs), "statistic": statistic(**inputs)}


@defines("diff.santner_snell", ordering="difference")
@defines("diff.chan_zhang", ordering="score")
@defines("risk_ratio.chan_zhang", ordering="ratio")
def _interval(x1: int, n1: int, x2: int, n2: int, level: Fraction, alternative: str, ordering: str) -> Fields:
    require(500 * n1 * n2)

    def accepts(margin: Fraction) -> bool:
        return compare(pvalue(x1, n1, x2, n2, margin, alternative, ordering), 1 - level) > 0

    if ordering == "ratio":
        return {"pieces": Accepted(accepts, 0, mp.inf), "estimate": quotient(x1 * n2, x2 * n1)}
    return {"pieces": Accepted(accepts, -1, 1), "estimate": difference(x1, n1, x2, n2)}
