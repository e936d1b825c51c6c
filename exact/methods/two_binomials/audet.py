"""Audet's test for two groups of one size, and the two distributions of its statistic."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Annotated, ClassVar, Literal

from exact.arith.real import Real
from exact.designs.one_sample.examples import SKELLAM, TRINOMIAL
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.distributions.family import Family
from exact.distributions.skellam import Skellam
from exact.distributions.trinomial import Trinomial
from exact.errors import InputError
from exact.methods.distribution_functions import family
from exact.registry.declarations import Cost
from exact.registry.inputs import (
    Alternative,
    Between,
    Integer,
    Level,
    NonNegative,
    Size,
    Successes1,
    Successes2,
)
from exact.registry.method import method
from exact.registry.results import TestResult, ValueResult

_THESIS = "Audet (1991), Chapter 3"


class _StepProbability(Between):
    def describe(self) -> str:
        return "a number in [0, 0.5]"

    def _holds(self, value: Fraction) -> bool:
        return 0 <= 2 * value <= 1


Steps = Annotated[int, Integer(meaning="counts the steps")]
StepProbability = Annotated[Fraction, _StepProbability(0, None)]
Distribution = Literal["trinomial", "skellam"]


class AudetResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = {
        "statistic": "S = x1 − x2",
        "step": "the estimated probability p of a step of +1",
    }

    statistic: Real
    step: Real


class CriticalValueResult(ValueResult):
    meanings: ClassVar[Mapping[str, str]] = {"size": "the probability of rejection at this p"}

    size: Real


@family(source=_THESIS, examples=TRINOMIAL)
def trinomial(n: Steps, p: StepProbability) -> Trinomial:
    """The sum of n steps, each +1 or −1 with probability p.

    Otherwise a step is 0, so p is at most 1/2. With p = π·(1 − π), the sum is the difference of two
    independent binomial(n, π) counts.

    >>> trinomial(2, Fraction(1, 4)).pmf(0).rational
    Fraction(3, 8)
    """
    return Trinomial(n, p)


@family(source="Skellam (1946)", examples=SKELLAM)
def skellam(mu1: NonNegative, mu2: NonNegative) -> Skellam:
    """The difference of Poisson counts with means mu1 and mu2.

    The counts are independent, and either mean may be 0. Audet's compound Poisson distribution with
    parameter λ has mu1 = mu2 = λ/2.

    >>> skellam(Fraction(1), Fraction(1)).pmf(0).digits(10)
    '0.3085083226'
    """
    return Skellam(mu1, mu2)


@method(source=_THESIS, design=TWO_BINOMIALS, cost=Cost(500, 100, 500), nuisance="estimated")
def audet(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    alternative: Alternative = "two-sided",
    distribution: Distribution = "trinomial",
) -> AudetResult:
    """Audet's test for n1 = n2: the difference of the counts, against a sum of trinomial steps.

    S = x1 − x2 is a sum of n steps of +1 and −1, each with probability p, which is estimated as p̂·(1 − p̂) from
    the pooled proportion p̂. That gives the p-value of `liddell`. `distribution=skellam` takes the compound
    Poisson limit with λ = 2·n·p. Two-sided, the order is by |S|. An empty margin gives a p-value of 1.

    >>> audet(15, 22, 9, 22, alternative="greater").pvalue.digits(10)
    '0.04736956724'
    >>> audet(15, 22, 9, 22, alternative="greater", distribution="skellam").pvalue.digits(10)
    '0.04721762498'
    """
    if n1 != n2:
        raise InputError(f"audet needs groups of one size, not n1={n1} and n2={n2}. liddell takes any sizes.")
    rate = Table(x1, n1, x2, n2).pooled_proportion
    step, difference = rate * (1 - rate), x1 - x2
    pvalue = _pvalue(_null(n1, step, distribution), difference, alternative)
    return AudetResult(pvalue=pvalue, statistic=Real(difference), step=Real(step))


@method(source=_THESIS, cost=Cost(500, 100, 500))
def audet_critical_value(
    n: Size,
    p: StepProbability,
    alpha: Level,
    alternative: Alternative = "two-sided",
    distribution: Distribution = "trinomial",
) -> CriticalValueResult:
    """The critical value of S in Audet's test, for groups of n and a step probability p.

    The test rejects when |S| ≥ `value`; for `greater` when S ≥ `value`, and for `less` when S ≤ `value`.
    p is the field `step` of `audet`. A value beyond ±n means that no outcome is rejected.

    >>> audet_critical_value(22, "30/121", 0.05, alternative="greater").value.rational
    Fraction(6, 1)
    """
    null = _null(n, p, distribution)
    least = int(null.isf(alpha / 2 if alternative == "two-sided" else alpha)) + 1
    value = -least if alternative == "less" else least
    return CriticalValueResult(value=Real(value), size=_pvalue(null, value, alternative))


def _null(n: int, p: Fraction, distribution: str) -> Family:
    return Trinomial(n, p) if distribution == "trinomial" else Skellam(n * p, n * p)


def _pvalue(null: Family, difference: int, alternative: str) -> Real:
    if alternative == "two-sided":
        return 2 * null.sf(abs(difference) - 1) if difference else Real(1)
    return null.cdf(difference) if alternative == "less" else null.sf(difference - 1)
