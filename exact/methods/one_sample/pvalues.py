"""Exact tests of one count: a family, and a rule for which outcomes are extreme."""

from collections.abc import Callable
from typing import Any

from exact.distributions.binomial import Binomial
from exact.distributions.family import Family
from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.negative_binomial import NegativeBinomial
from exact.distributions.noncentral_hypergeometric import NoncentralHypergeometric
from exact.distributions.poisson import Poisson
from exact.inference import rules
from exact.methods.distribution_functions import about
from exact.methods.one_sample.counts import AmongDraws, AmongTrials, Events, Failures, Rule
from exact.methods.one_sample.families import (
    Draws,
    Population,
    PositiveProbability,
    Successes,
    Trials,
    binomial,
    hypergeometric,
    negative_binomial,
    noncentral_hypergeometric,
    poisson,
)
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, NonNegative, Positive, Probability
from exact.registry.method import Registering, method
from exact.registry.results import TestResult

_SOURCE = "Sterne (1954); Blaker (2000); Cai and Krishnamoorthy"


def _test(family: Callable[..., Family], **declared: Any) -> Registering:
    ordering = rules.ByRule(lambda values: (about(family)["design"].family(values), values["k"]))
    return method(
        name=f"{family.__name__}.test", ordering=ordering, cost=Cost(500, 300), **about(family), **declared
    )


@_test(binomial, source=_SOURCE, rank=3, names=("binomial", "binom"))
def binomial_test(
    k: AmongTrials,
    n: Trials,
    p: Probability,
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> TestResult:
    """Exact test that k successes in n trials came from the probability p.

    `less` is P(X ≤ k) and `greater` is P(X ≥ k). Two-sided, `minlike` counts the outcomes that are no more
    probable than k, `central` doubles the smaller tail, `blaker` adds the largest opposite tail that does not
    exceed the smaller one, and `distance` counts the outcomes at least as far from the mean. `combined` is the
    smaller of `central` and `distance`, and does not keep its level. With `midp`, outcomes just as extreme as k
    count half. A count that cannot occur, such as k = 1 at p = 0, has a two-sided p-value of 0.

    >>> binomial_test(2, 15, 0.4, rule="distance").pvalue.digits()
    '0.060947303661568'
    """
    return TestResult(pvalue=rules.pvalue(Binomial(n, p), k, alternative, rule, midp))


@_test(poisson, source=_SOURCE, names=("poisson",), recommended=True)
def poisson_test(
    k: Events,
    mu: NonNegative,
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> TestResult:
    """Exact test that a Poisson count k has the mean mu.

    The options are those of `binomial.test`. To test a rate, give rate × exposure as mu.

    >>> poisson_test(12, 6.5, rule="combined").pvalue.digits(10)
    '0.04515535301'
    """
    return TestResult(pvalue=rules.pvalue(Poisson(mu), k, alternative, rule, midp))


@_test(hypergeometric, source=_SOURCE)
def hypergeometric_test(
    k: AmongDraws,
    population: Population,
    successes: Successes,
    draws: Draws,
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> TestResult:
    """Exact test of the number of successes in a population, from k of them among the draws.

    The options are those of `binomial.test`. `distance` goes by the distance from the mean even for a k that
    cannot occur, so its p-value can then be above 0.

    >>> hypergeometric_test(3, 8, 4, 4).pvalue.rational
    Fraction(17, 35)
    """
    family = Hypergeometric(population, successes, draws)
    return TestResult(pvalue=rules.pvalue(family, k, alternative, rule, midp))


@_test(noncentral_hypergeometric, source="Fisher (1935); Baptista and Pike (1977)")
def noncentral_hypergeometric_test(
    k: AmongDraws,
    population: Population,
    successes: Successes,
    draws: Draws,
    odds: NonNegative,
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> TestResult:
    """Exact conditional test that a 2×2 table has the odds ratio `odds`.

    The options are those of `binomial.test`. With odds = 1 it is Fisher's test.

    >>> noncentral_hypergeometric_test(0, 4, 2, 2, 2).pvalue.rational
    Fraction(1, 13)
    """
    family = NoncentralHypergeometric(population, successes, draws, odds)
    return TestResult(pvalue=rules.pvalue(family, k, alternative, rule, midp))


@_test(negative_binomial, source=_SOURCE)
def negative_binomial_test(
    k: Failures,
    r: Positive,
    p: PositiveProbability,
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> TestResult:
    """Exact test that k failures before the r-th success came from the probability p.

    The options are those of `binomial.test`. The alternative speaks of p, and a smaller p brings more
    failures, so `less` is P(X ≥ k) and `greater` is P(X ≤ k).

    >>> negative_binomial_test(5, 1, 0.5, alternative="less").pvalue.rational
    Fraction(1, 32)
    """
    return TestResult(pvalue=rules.pvalue(NegativeBinomial(r, p), k, rules.OPPOSITE[alternative], rule, midp))
