"""Exact confidence sets from one count: the parameters that the test does not reject."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from gmpy2 import mpq

from exact.arith.real import Real
from exact.distributions.family import Family
from exact.distributions.models import BinomialModel, HypergeometricModel, NegativeBinomialModel, PoissonModel
from exact.inference import rules
from exact.inference.inversion import confidence_set
from exact.methods.distribution_functions import about
from exact.methods.one_sample.counts import AmongDraws, AmongTrials, Events, Failures, Rule
from exact.methods.one_sample.families import (
    Draws,
    Population,
    Trials,
    binomial,
    hypergeometric,
    negative_binomial,
    poisson,
)
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Level, Positive
from exact.registry.method import Registering, method
from exact.registry.results import IntervalResult
from exact.solve.pieces import negated

_OTHER_RULES = "Sterne (1954); Blaker (2000); Cai and Krishnamoorthy"


class PopulationResult(IntervalResult):
    meanings: ClassVar[Mapping[str, str]] = {
        "lower_proportion": "lower/population",
        "upper_proportion": "upper/population",
    }

    lower_proportion: Real | None
    upper_proportion: Real | None


def _inverse(family: Callable[..., Family], **declared: Any) -> Registering:
    name = family.__name__
    return method(
        name=f"{name}.interval",
        inverts=f"{name}.test",
        cost=Cost(120, 60, 2_000),
        **about(family),
        **declared,
    )


@_inverse(
    binomial,
    source=f"Clopper and Pearson (1934); {_OTHER_RULES}",
    symmetry="mirror",
    rank=4,
    names=("clopper pearson rule=central",),
)
def binomial_interval(
    k: AmongTrials,
    n: Trials,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Rule = "central",
    midp: bool = False,
) -> IntervalResult:
    """Exact confidence set for the probability p, from k successes in n trials.

    It holds every p at which `binomial.test`, with the same options, has a p-value above 1 − level. `central`
    gives Clopper and Pearson's interval and `minlike` Sterne's set. `less` gives an upper limit and `greater` a
    lower one. Rules other than `central` can leave holes: `pieces` lists the parts, and `lower` and `upper` are
    their hull. `combined` and `midp` can cover less often than the level says. The estimate is k/n.

    >>> result = binomial_interval(0, 13, rule="distance")
    >>> [(lower.digits(4), upper.digits(4)) for lower, upper in result.pieces], result.upper.rational
    ([('0', '0.2308'), ('0.2604', '0.2692')], Fraction(7, 26))
    """
    pieces = confidence_set(BinomialModel(n), k, level, alternative, rule, midp)
    return IntervalResult(pieces=pieces, estimate=Real(mpq(k, n)) if n else None)


@_inverse(poisson, source=f"Garwood (1936); {_OTHER_RULES}", names=("garwood rule=central",))
def poisson_interval(
    k: Events,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Rule = "central",
    midp: bool = False,
) -> IntervalResult:
    """Exact confidence set for a Poisson mean, from a count k.

    The options are those of `binomial.interval`, and `central` gives Garwood's interval. For a rate, divide
    the limits by the exposure. The estimate is k.

    >>> poisson_interval(0).upper.digits(10)
    '3.688879454'
    """
    pieces = confidence_set(PoissonModel(), k, level, alternative, rule, midp)
    return IntervalResult(pieces=pieces, estimate=Real(k))


@_inverse(hypergeometric, source=_OTHER_RULES)
def hypergeometric_interval(
    k: AmongDraws,
    population: Population,
    draws: Draws,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Rule = "central",
    midp: bool = False,
) -> PopulationResult:
    """Exact confidence set for the number of successes in a population, from k of them among the draws.

    The options are those of `binomial.interval`. The ends are integers, and belong to the set. The estimate
    is the most likely number, or the larger of two that are equally likely.

    >>> result = hypergeometric_interval(2, 150, 8)
    >>> int(result.lower), int(result.estimate), int(result.upper)
    (6, 37, 96)
    """
    pieces = confidence_set(HypergeometricModel(population, draws), k, level, alternative, rule, midp)
    estimate = Real(min(population, k * (population + 1) // draws)) if draws else None
    lower, upper = (pieces[0][0] / population, pieces[-1][1] / population) if population else (None, None)
    return PopulationResult(pieces=pieces, estimate=estimate, lower_proportion=lower, upper_proportion=upper)


@_inverse(negative_binomial, source=_OTHER_RULES)
def negative_binomial_interval(
    k: Failures,
    r: Positive,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Rule = "central",
    midp: bool = False,
) -> IntervalResult:
    """Exact confidence set for the probability p, from k failures before the r-th success.

    The options are those of `binomial.interval`. The set reaches down to 0 under `minlike` if r ≤ 1, and under
    `distance` at 95% if r is from 1/2 to 3, since those tests then reject no tiny p. The estimate is r/(r + k).

    >>> result = negative_binomial_interval(1, 1)
    >>> result.lower.digits(5), result.upper.rational
    ('0.012579', Fraction(39, 40))
    """
    if alternative == "two-sided" and rule == "minlike" and r <= 1:
        alternative = (
            "less"  # The probabilities fall from 0 on, so the improbable outcomes are the large ones.
        )
    mirrored = confidence_set(NegativeBinomialModel(r), k, level, rules.OPPOSITE[alternative], rule, midp)
    pieces = tuple(negated(mirrored))
    return IntervalResult(pieces=pieces, estimate=Real(r / (r + k)))
