"""Boschloo's raised level, and his rule of thumb."""

from collections.abc import Mapping
from typing import ClassVar

from gmpy2 import mpq

from exact.arith.combinatorics import binomial_row
from exact.arith.functions import minimum
from exact.arith.real import Real
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.distributions.event import Event
from exact.inference import staircase
from exact.inference.nuisance.supremum import supremum
from exact.inference.orderings import within_level
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, Level, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import TestResult, ValueResult


class RaisedLevelResult(ValueResult):
    meanings: ClassVar[Mapping[str, str]] = {
        "value": "the largest conditional level that is rejected",
        "limit": "the smallest one that is not",
        "size": "the size of the test",
    }

    limit: Real
    size: Real


@method(source="Boschloo (1970); Buhrman (1979), (2.6) and (2.7)", cost=Cost(100, 30, 100))
def raised_level(n1: Size, n2: Size, alpha: Level, alternative: Alternative = "less") -> RaisedLevelResult:
    """The level α′ to which Fisher's test can be raised while its size stays at most alpha.

    Every α′ from `value` up to, but not including, `limit` gives the same region, whose size is `size`.
    `value` is 0 if no table can be rejected. The default is one-sided, as in the source; the two sides
    give the same level. Two-sided, each tail is cut at α′/2, as in `boschloo` with `rule=joint`.

    >>> result = raised_level(5, 5, 0.05)
    >>> result.value.rational, result.limit.rational
    (Fraction(1, 12), Fraction(13, 126))
    """
    staircase.require_size(n1, n2)
    row, sides = binomial_row(n1 + n2), 2 if alternative == "two-sided" else 1
    kept, size = mpq(0), Real(0)
    # Every level that a table attains is kept below `untried`, and fails from `failed` on.
    untried, failed = mpq(1, row[n1]), mpq(1)
    while untried < failed:
        counts, outside = staircase.walk(n1, n2, within_level((untried + failed) / 2))
        level = max(map(mpq, counts, row))
        trial = supremum(staircase.both_tails(Event(counts)) if sides == 2 else Event(counts)).value
        if trial <= alpha:
            kept, size = level, trial
            untried = min(
                mpq(count + first, whole) for count, first, whole in zip(counts, outside, row, strict=True)
            )
        else:
            failed = level
    return RaisedLevelResult(value=Real(sides * kept), limit=Real(sides * failed), size=size)


@method(
    source="Boschloo (1970); Buhrman (1979), Section 3.4",
    design=TWO_BINOMIALS,
    headings=("appr|approx|approximation",),
)
def boschloo_rule_of_thumb(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> TestResult:
    """Boschloo's approximation to his test: Fisher's tail, with the table seen counted at 2/3.

    Two-sided, it is twice that for the side on which the table lies, and at most 1.

    >>> boschloo_rule_of_thumb(11, 60, 12, 40, alternative="less").pvalue.digits(3)
    '0.107'
    """
    table = Table(x1, n1, x2, n2)
    if alternative == "greater" or (alternative == "two-sided" and table.cross_difference > 0):
        table = table.mirror()
    family = table.conditional()
    one_sided = (2 * family.cdf(table.x1) + family.cdf(table.x1 - 1)) / 3
    return TestResult(pvalue=minimum(1, 2 * one_sided) if alternative == "two-sided" else one_sided)
