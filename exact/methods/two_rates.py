"""Exact inference on the ratio of two Poisson rates. Given the number of events, those of group 1 are binomial."""

from fractions import Fraction
from functools import partial
from typing import Literal

from exact.arith.functions import quotient
from exact.arith.real import Real
from exact.designs.estimands import RATE_RATIO
from exact.designs.two_rates.design import TWO_RATES
from exact.distributions.binomial import Binomial
from exact.inference import rules
from exact.inference.ratios import RatioInterval, odds_set
from exact.methods.one_sample.counts import Events
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Level, Positive
from exact.registry.method import method
from exact.registry.results import TestResult

Rule = Literal["central", "minlike", "blaker"]


class RatioTest(TestResult):
    meanings = RatioInterval.meanings

    estimate: Real | None


def _given_events(k1: int, t1: Fraction, k2: int, t2: Fraction, ratio: Fraction) -> tuple[Binomial, int]:
    return Binomial(k1 + k2, ratio * t1 / (ratio * t1 + t2)), k1


_conditional = partial(
    method,
    source="Przyborowski and Wilenski (1940); Fay (2010)",
    design=TWO_RATES,
    estimand=RATE_RATIO,
    nuisance="conditioned",
)


@_conditional(
    name="rate_ratio.test",
    ordering=rules.ByRule(
        lambda values: _given_events(*(values[name] for name in (*TWO_RATES.data, "ratio")))
    ),
    cost=Cost(400, 200),
    names=("rate ratio", "two sample poisson", "conditional poisson", "przyborowski wilenski"),
    recommended=True,
)
def rate_ratio_test(
    k1: Events,
    t1: Positive,
    k2: Events,
    t2: Positive,
    ratio: Positive = Fraction(1),
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> RatioTest:
    """Exact test that the rate of group 1 is `ratio` times that of group 2, from k events over the exposure t.

    Given k1 + k2, k1 is binomial with the odds ratio·t1/t2. `less` is the alternative of a smaller ratio. The rules
    and `midp` are those of `binomial.test`. With no events, the p-value is 1.

    >>> rate_ratio_test(3, 10, 0, 10).pvalue.rational
    Fraction(1, 4)
    """
    pvalue = rules.pvalue(*_given_events(k1, t1, k2, t2, ratio), alternative, rule, midp)
    return RatioTest(pvalue=pvalue, estimate=quotient(k1 / t1, k2 / t2))


@_conditional(
    name="rate_ratio.interval",
    inverts="rate_ratio.test",
    cost=Cost(120, 60, 2_000),
    names=("incidence rate ratio",),
)
def rate_ratio_interval(
    k1: Events,
    t1: Positive,
    k2: Events,
    t2: Positive,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Rule = "central",
    midp: bool = False,
) -> RatioInterval:
    """Exact confidence set for the rate of group 1 over that of group 2, from k events over the exposure t.

    It holds every `ratio` that `rate_ratio.test`, with the same options, does not reject. A group with no events
    puts the estimate, and the limit on its side, at 0 or ∞. With none at all the set runs from 0 to ∞, and there
    is no estimate.

    >>> rate_ratio_interval(26, 361.5, 5, 789).lower.digits(8)
    '4.2886889'
    """
    return RatioInterval(**odds_set(k1, k2, t2 / t1, level, alternative, rule, midp))
