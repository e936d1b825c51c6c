"""Exact inference on the odds ratio of a 2×2 table, given both of its margins."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import ClassVar, Literal

from gmpy2 import mpq

from exact import limits
from exact.arith.real import Real
from exact.designs.estimands import ODDS_RATIO
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.distributions.models import OddsRatioModel
from exact.inference import rules
from exact.inference.inversion import confidence_set
from exact.inference.orderings import by_conditional_rule
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Level, Positive, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import IntervalResult, TestResult

Rule = Literal["central", "minlike", "blaker"]

_SOURCE = "Cornfield (1956); Baptista and Pike (1977); Blaker (2000)"
_MEANINGS = {"estimate": "the conditional maximum-likelihood estimate"}


class OddsRatioInterval(IntervalResult):
    meanings: ClassVar[Mapping[str, str]] = _MEANINGS


class OddsRatioTest(TestResult):
    estimate: Real | None
    meanings: ClassVar[Mapping[str, str]] = _MEANINGS


_given_both_margins = partial(method, design=TWO_BINOMIALS, estimand=ODDS_RATIO, nuisance="conditioned")


@_given_both_margins(
    name="odds_ratio.interval",
    source=_SOURCE,
    inverts="odds_ratio.test",
    cost=Cost(220, 40, 250, reach=10_000),
    rank=5,
    usual=("",),
    titles=("the exact conditional interval",),
    names=("cornfield rule=central", "baptista pike rule=minlike"),
)
def odds_ratio_interval(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Rule = "central",
    midp: bool = False,
) -> OddsRatioInterval:
    """Exact confidence set for the odds ratio p1·(1 − p2)/(p2·(1 − p1)), given both margins.

    It holds every `odds` at which `odds_ratio.test`, with the same options, has a p-value above 1 − level.
    `central` gives Cornfield's interval and `minlike` Baptista and Pike's set. `less` gives an upper limit
    and `greater` a lower one. `minlike` and `blaker` can leave holes: `pieces` lists the parts, and `lower`
    and `upper` are their hull. `midp` can cover less often than the level says.

    A zero cell puts the estimate, and the limit on its side, at exactly 0 or ∞. With no successes or no
    failures at all, the set runs from 0 to ∞ and there is no estimate.

    >>> result = odds_ratio_interval(9, 13, 4, 14)
    >>> result.lower.digits(7), result.estimate.digits(7), result.upper.digits(7)
    ('0.8472153', '5.232646', '40.43737')
    """
    model = _given_margins(n1, n2, x1 + x2)
    pieces = confidence_set(model, x1, level, alternative, rule, midp)
    return OddsRatioInterval(pieces=pieces, estimate=_most_likely(model, x1))


@_given_both_margins(
    name="odds_ratio.test",
    source=_SOURCE,
    ordering=by_conditional_rule,
    cost=Cost(500, 300),
    repeats="fisher",
)
def odds_ratio_test(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    odds: Positive = Fraction(1),
    alternative: Alternative = "two-sided",
    rule: Rule = "minlike",
    midp: bool = False,
) -> OddsRatioTest:
    """Exact test that the odds ratio is `odds`, given both margins.

    Under that hypothesis x1 is noncentral hypergeometric. `less` is the alternative of a smaller odds ratio.
    The rules and `midp` are those of `fisher`, which is this test at odds = 1. The default rule is `minlike`,
    as there; that of `odds_ratio.interval` is `central`.

    >>> odds_ratio_test(0, 2, 2, 2, odds=2).pvalue.rational
    Fraction(1, 13)
    """
    model = _given_margins(n1, n2, x1 + x2)
    pvalue = rules.pvalue(model.at(mpq(odds)), x1, alternative, rule, midp)
    return OddsRatioTest(pvalue=pvalue, estimate=_most_likely(model, x1))


def _given_margins(n1: int, n2: int, successes: int) -> OddsRatioModel:
    limits.ODDS_RATIO_MARGIN.require(min(n1, n2, successes, n1 + n2 - successes), "the least margin")
    return OddsRatioModel(n1 + n2, successes, n1)


def _most_likely(model: OddsRatioModel, x1: int) -> Real | None:
    return model.with_mean(mpq(x1)) if model.least < model.most else None
