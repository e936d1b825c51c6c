"""Intervals for the difference p1 − p2 that strata share, with Mantel and Haenszel's weights n1·n2/N."""

from collections.abc import Mapping
from typing import ClassVar

from gmpy2 import mpq

from exact.arith.functions import sqrt
from exact.arith.real import Real
from exact.designs.estimands import DIFFERENCE
from exact.distributions.limiting import z
from exact.errors import UndefinedError
from exact.inference.stratified_score import lowest_accepted
from exact.methods.stratified.strata import UNUSED, Strata, has_both_groups, stratified
from exact.methods.two_binomials.intervals.asymptotic import clipped
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Level
from exact.registry.results import IntervalResult


class CommonDifference(IntervalResult):
    meanings: ClassVar[Mapping[str, str]] = {"estimate": "group 1 less group 2", **UNUSED}

    unused: Real


@stratified(
    has_both_groups,
    name="common_diff.mantel_haenszel",
    source="Greenland and Robins (1985); Sato (1989)",
    estimand=DIFFERENCE,
    cost=Cost(220, 100),
    names=("mantel haenszel risk difference", "sato"),
    recommended=True,
)
def mantel_haenszel(strata: Strata, level: Level = DEFAULT_LEVEL) -> CommonDifference:
    """Mantel and Haenszel's common difference p1 − p2, ± z standard errors by Sato's variance.

    That variance holds for a few large strata and for many small ones. For one stratum it is Wald's interval.
    A stratum with no successes, or no failures, has its weight like any other. It is clipped to [−1, 1].

    >>> mantel_haenszel("16,11/5,20+12,16/7,19").estimate.digits(4)
    '0.2738'
    """
    estimate, weight = _estimate(strata)
    terms = (
        estimate * (n1**2 * x2 - n2**2 * x1 + mpq(n1 * n2 * (n2 - n1), 2)) / (n1 + n2) ** 2
        + mpq(x1 * (n2 - x2) + x2 * (n1 - x1), 2 * (n1 + n2))
        for x1, n1, x2, n2 in strata
    )
    if (variance := sum(terms)) < 0:
        raise UndefinedError(
            "Sato's variance is negative for these strata. Use common_diff.miettinen_nurminen."
        )
    reach = z(level) * sqrt(variance) / weight
    return CommonDifference(**clipped(estimate, -reach + estimate, reach + estimate))


@stratified(
    has_both_groups,
    name="common_diff.miettinen_nurminen",
    source="Miettinen and Nurminen (1985); Lu (2008)",
    estimand=DIFFERENCE,
    cost=Cost(50, 20),
    names=("stratified miettinen nurminen",),
)
def miettinen_nurminen(strata: Strata, level: Level = DEFAULT_LEVEL) -> CommonDifference:
    """Miettinen and Nurminen's stratified score interval for p1 − p2, with Mantel and Haenszel's weights.

    It spans every δ within z standard errors of the estimate. The variance of a stratum is that of
    `diff.miettinen_nurminen`, which this is for one stratum. It leaves out 0 only if `cmh` rejects.

    >>> miettinen_nurminen("9,1/3,7").lower.digits(10)
    '0.1700250164'
    """
    estimate, _ = _estimate(strata)
    return CommonDifference(
        lower=lowest_accepted(strata, estimate, z(level)),
        upper=-lowest_accepted([each.mirror() for each in strata], -estimate, z(level)),
        estimate=Real(estimate),
    )


def _estimate(strata: Strata) -> tuple[mpq, mpq]:
    """The weighted mean of the differences, and the sum of the weights."""
    if not strata:
        raise UndefinedError("no stratum has both groups, so there is no difference to estimate.")
    weight = sum(mpq(each.n1 * each.n2, each.n) for each in strata)
    return sum(mpq(each.cross_difference, each.n) for each in strata) / weight, weight
