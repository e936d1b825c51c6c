"""Tests that sum over all tables, and estimate or average the common proportion where Barnard maximises."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, ClassVar

from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.real import Real
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.distributions.event import Event
from exact.inference.orderings import ByScore, by_pooled_z
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, Integer, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import TestResult

by_difference = ByScore(variance=lambda x1, n1, x2, n2: 1, scale=lambda n1, n2: mpq(1, (n1 * n2) ** 2))

Earlier = Annotated[int, Integer(meaning="is a count from earlier experiments")]


class DifferenceResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "the difference of the proportions"}

    statistic: Real


class ZResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "z"}

    statistic: Real


_plug_in = partial(
    method, design=TWO_BINOMIALS, nuisance="estimated", cost=Cost(1_000, 200, 500, reach=2_000)
)


@_plug_in(source="Storer and Kim (1990); Audet (1991), Chapter 2", ordering=by_pooled_z)
def storer_kim(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> ZResult:
    """Storer and Kim's test: the probability of a pooled z as extreme as the one seen, at the pooled proportion.

    Each table's z uses its own pooled variance, and an empty margin gives z = 0. The size can exceed the
    nominal level, since the common proportion is estimated and not maximised over.

    >>> storer_kim(0, 2, 2, 2).pvalue.rational
    Fraction(1, 8)
    """
    table = Table(x1, n1, x2, n2)
    region = by_pooled_z.region(table, alternative)
    return ZResult(
        pvalue=region.probability_at(table.pooled_proportion), statistic=by_pooled_z.statistic(table)
    )


@_plug_in(source="Liddell (1976); Audet (1991), Chapter 2", ordering=by_difference)
def liddell(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> DifferenceResult:
    """Liddell's test: the probability of a difference as extreme as the one seen, at the pooled proportion.

    An empty margin gives a p-value of 1. The size can exceed the nominal level.

    >>> liddell(1, 3, 2, 2).pvalue.rational
    Fraction(144, 625)
    """
    table = Table(x1, n1, x2, n2)
    pvalue = by_difference.region(table, alternative).probability_at(table.pooled_proportion)
    return DifferenceResult(pvalue=pvalue, statistic=by_difference.statistic(table))


@_plug_in(
    source="Rice (1988); Audet (1991), Chapter 2",
    ordering=by_difference,
    nuisance="averaged",
    cost=Cost(500, 100, 200, reach=2_000),
)
def rice(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    alternative: Alternative = "two-sided",
    prior_successes: Earlier = 0,
    prior_failures: Earlier = 0,
) -> DifferenceResult:
    """Rice's test: the probability of a difference as extreme, averaged over the common proportion.

    The average is over Beta(1 + successes, 1 + failures), the posterior from a uniform prior, given both
    groups together. Prior knowledge enters as the successes and failures of earlier experiments, which
    are added to those seen.

    >>> rice(0, 1, 1, 1).pvalue.rational
    Fraction(2, 5)
    """
    table = Table(x1, n1, x2, n2)
    a, b = 1 + table.successes + prior_successes, 1 + table.n - table.successes + prior_failures
    pvalue = _beta_average(by_difference.region(table, alternative), a, b)
    return DifferenceResult(pvalue=Real(pvalue), statistic=by_difference.statistic(table))


def _beta_average(event: Event, a: int, b: int) -> mpq:
    """The mean of the event's probability over p ~ Beta(a, b): Σ c_r·(a)_r·(b)_(n−r)/(a + b)_n."""
    limits.EXACT_BITS.require(event.n * (a + b + event.n).bit_length(), "the length in bits of this average")
    total, _, _ = _rising_sum(event.counts, a, b)
    return mpq(total, _rising_sum([0] * event.n, a + b, 1)[1])


def _rising_sum(counts: Sequence[int], a: int, b: int) -> tuple[mpz, mpz, mpz]:
    """Σ c_r·(a)_r·(b)_(m−1−r) over the m counts, with (a)_m and (b)_m, by halving."""
    if len(counts) == 1:
        return mpz(counts[0]), mpz(a), mpz(b)
    half = len(counts) // 2
    first, first_a, first_b = _rising_sum(counts[:half], a, b + len(counts) - half)
    last, last_a, last_b = _rising_sum(counts[half:], a + half, b)
    return first * last_b + first_a * last, first_a * last_a, first_b * last_b
