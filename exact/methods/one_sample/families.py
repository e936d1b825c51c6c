"""The classical families, and the kinds of their inputs."""

from fractions import Fraction
from typing import Annotated, Any

from exact.arith.real import Real
from exact.designs.one_sample.examples import (
    BINOMIAL,
    HYPERGEOMETRIC,
    NEGATIVE_BINOMIAL,
    NONCENTRAL_HYPERGEOMETRIC,
    POISSON,
)
from exact.distributions.binomial import Binomial
from exact.distributions.family import Family
from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.negative_binomial import NegativeBinomial
from exact.distributions.noncentral_hypergeometric import NoncentralHypergeometric
from exact.distributions.poisson import Poisson
from exact.methods.distribution_functions import family
from exact.registry.inputs import Between, Integer, NonNegative, Positive, Probability

Trials = Annotated[int, Integer(meaning="counts the trials")]
Population = Annotated[int, Integer(meaning="counts the items that can be drawn")]
Successes = Annotated[int, Integer(at_most="population", meaning="counts the successes in the population")]
Draws = Annotated[int, Integer(at_most="population", meaning="counts the items drawn without replacement")]
PositiveProbability = Annotated[Fraction, Between(0, 1, "(]")]

_FROM_A_POPULATION: dict[str, Any] = {"size": "draws", "most": "draws", "population": "population"}
_HANDBOOK = "Johnson, Kemp and Kotz, Univariate Discrete Distributions"


@family(source=_HANDBOOK, examples=BINOMIAL, parameter="p", size="n", most="n", bare_names=True)
def binomial(n: Trials, p: Probability) -> Binomial:
    """The successes in n trials of probability p.

    P(X = k) = C(n, k)·p^k·(1 − p)^(n−k). With p = 0, p = 1 or n = 0 there is one outcome.

    >>> binomial(4, Fraction(1, 2)).cdf(1).rational
    Fraction(5, 16)
    """
    return Binomial(n, p)


def _outer_width(counts: Family, outcomes: range, alpha: Fraction) -> Real:
    # From mu = max(2k, 1) on, every rule's p-value is below 132/mu, by Markov's inequality for the second
    # and fourth moments. So upper ≤ 2k + 132/α; and k·P(X = k) = mu·P(X = k − 1).
    shifted = counts.outside(range(outcomes.start - 1, outcomes.stop - 1))
    return counts.outside(outcomes) * (132 / alpha) + shifted * (2 * counts.mean)


@family(source=_HANDBOOK, examples=POISSON, parameter="mu", size="mu", outer_width=_outer_width)
def poisson(mu: NonNegative) -> Poisson:
    """A Poisson count with mean mu.

    P(X = k) = e^−mu·mu^k/k!. With mu = 0 the count is 0.

    >>> poisson(Fraction(1)).pmf(0).digits(20)
    '0.36787944117144232160'
    """
    return Poisson(mu)


@family(source=_HANDBOOK, examples=HYPERGEOMETRIC, parameter="successes", **_FROM_A_POPULATION)
def hypergeometric(population: Population, successes: Successes, draws: Draws) -> Hypergeometric:
    """The successes in draws without replacement.

    P(X = k) = C(successes, k)·C(population − successes, draws − k)/C(population, draws).

    >>> hypergeometric(8, 4, 4).sf(2).rational
    Fraction(17, 70)
    """
    return Hypergeometric(population, successes, draws)


@family(source="Fisher (1935)", examples=NONCENTRAL_HYPERGEOMETRIC, parameter="odds", **_FROM_A_POPULATION)
def noncentral_hypergeometric(
    population: Population, successes: Successes, draws: Draws, odds: NonNegative
) -> NoncentralHypergeometric:
    """The noncentral hypergeometric distribution of Fisher.

    The hypergeometric probabilities are weighted by odds^k and scaled to add up to 1. This is not
    Wallenius's distribution. With odds = 0 the count is the least that the margins allow.

    >>> noncentral_hypergeometric(4, 2, 2, Fraction(2)).pmf(1).rational
    Fraction(8, 13)
    """
    return NoncentralHypergeometric(population, successes, draws, odds)


@family(source=_HANDBOOK, examples=NEGATIVE_BINOMIAL, parameter="p", size="r", falls=True)
def negative_binomial(r: Positive, p: PositiveProbability) -> NegativeBinomial:
    """The failures before the r-th success of probability p.

    P(X = k) = Γ(k + r)/(Γ(r)·k!)·p^r·(1 − p)^k, and r need not be whole. With p = 1 the count is 0.

    >>> negative_binomial(Fraction(1, 2), Fraction(1, 4)).cdf(1).rational
    Fraction(11, 16)
    """
    return NegativeBinomial(r, p)
