"""Size, power and sample size of tests of two binomials, under the three sampling schemes."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from math import comb
from typing import Annotated, Literal

from flint import fmpq_poly

from exact import limits
from exact.arith.balls import to_fmpq, to_fraction
from exact.arith.functions import total
from exact.arith.real import Real
from exact.caching import cached
from exact.designs.estimands import ODDS_RATIO, Contrast
from exact.designs.two_binomials.margins import EQUALITY, MARGINS
from exact.designs.two_binomials.table import Table
from exact.distributions.event import Event
from exact.distributions.noncentral_hypergeometric import NoncentralHypergeometric
from exact.errors import InputError
from exact.inference.nuisance.margin import supremum_on
from exact.inference.nuisance.supremum import polynomial_supremum, supremum
from exact.inference.rejection import on_diagonal, reaches, rejected, require_design
from exact.operating.planning import DEFAULT_POWER, Horizon, require_effect, rough_size, search
from exact.operating.results import (
    NOT_REJECTED,
    PowerResult,
    SampleSizeResult,
    SizeResult,
    undefined_note,
)
from exact.registry.case import Case
from exact.registry.inputs import DEFAULT_ALPHA, Integer, Level, Positive, Probability, Size

Scheme = Literal["one_margin", "both_margins", "no_margins"]
# Up to this many subjects, counting the region by its totals is quick.
_SMALL_DESIGN = 4_000
Total = Annotated[int, Integer(meaning="counts the successes of both groups")]


def size(
    test: Case,
    n1: Size,
    n2: Size,
    p: Probability | None = None,
    alpha: Level = DEFAULT_ALPHA,
    scheme: Scheme = "one_margin",
    successes: Total | None = None,
) -> SizeResult:
    """The probability that the test rejects a true null hypothesis where p2 = p, or its supremum if p is left out."""
    estimand = test.method.estimand
    if estimand and test.hypothesis != estimand.null:
        return _size_at_margin(test, n1, n2, p, alpha, scheme, successes)
    if p is not None or scheme == "both_margins":
        common = Fraction(1, 2) if scheme == "both_margins" or p is None else p
        result = power(test, n1, n2, common, common, alpha, scheme, successes)
        return SizeResult(size=result.power, notes=result.notes)
    designs = list(_designs(test, n1, n2, scheme, successes))
    if scheme == "one_margin":
        value, at = supremum(_null_event(designs[0][1], alpha))
    else:
        terms = (
            fmpq_poly(_null_event(each, alpha).polynomial()) * to_fmpq(weight) for weight, each in designs
        )
        value, at = polynomial_supremum(sum(terms, fmpq_poly()))
    return SizeResult(size=value, at=at, notes=_notes(designs, alpha, scheme))


def _size_at_margin(
    test: Case, n1: int, n2: int, p: Fraction | None, alpha: Fraction, scheme: Scheme, successes: int | None
) -> SizeResult:
    estimand = test.method.estimand
    if p is not None and isinstance(estimand, Contrast):
        p1 = Fraction(estimand.first_at(p, test.hypothesis))
        if not 0 <= p1 <= 1:
            raise InputError(
                f"p is the proportion of group 2, and at p={p} the margin puts p1 outside 0 to 1."
            )
        result = power(test, n1, n2, p1, p, alpha, scheme, successes)
        return SizeResult(size=result.power, notes=result.notes)
    if estimand not in MARGINS or scheme != "one_margin":
        raise InputError(
            "a supremum under a null hypothesis other than p1 = p2 is for a difference or a risk ratio, with "
            "scheme=one_margin. Give p, or use power at a p1 and p2 that meet it."
        )
    designs = list(_designs(test, n1, n2, scheme, successes))
    region = rejected(designs[0][1], alpha).region
    if region.tails is None:
        raise InputError("this test's region is not monotone, so its supremum is not known. Give p.")
    size = supremum_on(region, MARGINS[estimand].line_of(test.hypothesis))
    return SizeResult(size=size, notes=_notes(designs, alpha, scheme))


def power(
    test: Case,
    n1: Size,
    n2: Size,
    p1: Probability,
    p2: Probability,
    alpha: Level = DEFAULT_ALPHA,
    scheme: Scheme = "one_margin",
    successes: Total | None = None,
) -> PowerResult:
    """The probability that the test rejects when the true proportions are p1 and p2."""
    if scheme == "both_margins":
        return _conditional_power(
            test.given(n1=n1, n2=n2), alpha, successes, ODDS_RATIO.at({"p1": p1, "p2": p2})
        )
    designs = list(_designs(test, n1, n2, scheme, successes))
    value = total(weight * _rejection(each, alpha, p1, p2) for weight, each in designs)
    return PowerResult(power=value, notes=_notes(designs, alpha, scheme))


def sample_size(
    test: Case,
    p1: Probability,
    p2: Probability,
    power: Level = DEFAULT_POWER,
    alpha: Level = DEFAULT_ALPHA,
    ratio: Positive = Fraction(1),
    horizon: Horizon | None = None,
) -> SampleSizeResult:
    """The first n1 at which the test reaches the power, with n2 = ratio·n1 rounded up."""
    estimand = test.method.estimand
    effect = p1 - (estimand.first_at(p2, test.hypothesis) if isinstance(estimand, Contrast) else p2)
    require_effect(effect, test.alternative)
    line = MARGINS[estimand].line_of(test.hypothesis) if estimand in MARGINS else EQUALITY
    variance = p1 * (1 - p1) + to_fraction(line.second / line.first) ** 2 * p2 * (1 - p2) / ratio
    rough = rough_size(effect, variance, alpha, power, test.alternative)
    require_design(_sized(test, ratio, rough), alpha)
    is_enough = partial(_reaches, test, ratio, alpha, p1, p2, power)
    result = search(partial(_power_at, test, ratio, alpha, p1, p2), power, rough, horizon, None, is_enough)
    result.n2 = Real(math.ceil(int(result.n) * ratio))
    return result


def _sized(test: Case, ratio: Fraction, n1: int) -> Case:
    return test.given(n1=n1, n2=math.ceil(n1 * ratio))


def _power_at(test: Case, ratio: Fraction, alpha: Fraction, p1: Fraction, p2: Fraction, n1: int) -> Real:
    return _rejection(_sized(test, ratio, n1), alpha, p1, p2)


def _reaches(
    test: Case, ratio: Fraction, alpha: Fraction, p1: Fraction, p2: Fraction, power: Fraction, n1: int
) -> bool:
    return reaches(_sized(test, ratio, n1), alpha, p1, p2, power)


@cached(4)
def _null_event(test: Case, alpha: Fraction) -> Event:
    return rejected(test, alpha).region.event()


def _designs(
    test: Case, n1: int, n2: int, scheme: str, successes: int | None
) -> Iterator[tuple[Fraction, Case]]:
    """The group sizes that can arise, with their probabilities. With no margin fixed, n1 and n2 are their means."""
    if successes is not None:
        raise InputError("successes fixes the second margin, so it goes with scheme=both_margins.")
    if scheme == "one_margin":
        yield Fraction(1), test.given(n1=n1, n2=n2)
        return
    n = n1 + n2
    limits.OUTCOMES.require(n**3 // 6, "the number of outcomes")
    for first in range(1, n):
        yield (
            Fraction(comb(n, first) * n1**first * n2 ** (n - first), n**n),
            test.given(n1=first, n2=n - first),
        )


def _rejection(test: Case, alpha: Fraction, p1: Fraction, p2: Fraction) -> Real:
    if p1 == p2 and test["n1"] + test["n2"] <= _SMALL_DESIGN:
        return _null_event(test, alpha).probability_at(p1)
    return rejected(test, alpha).region.probability(p1, p2)


def _conditional_power(test: Case, alpha: Fraction, successes: int | None, odds: Real) -> PowerResult:
    n1, n2 = test["n1"], test["n2"]
    if successes is None or successes > n1 + n2:
        raise InputError(
            f"scheme=both_margins needs successes, their total in both groups, from 0 to {n1 + n2}."
        )
    limits.OUTCOMES.require(min(n1, n2, successes), "the number of outcomes")
    runs, undefined = on_diagonal(test, alpha, successes)
    if not odds.rational:
        certain = max(0, successes - n2) if odds == 0 else min(n1, successes)
        value = Real(int(any(certain in run for run in runs)))
    else:
        family = NoncentralHypergeometric(n1 + n2, successes, n1, odds.rational)
        value = total(family.pmf(count) for run in runs for count in run)
    return PowerResult(power=value, notes=undefined_note(undefined, NOT_REJECTED))


def _notes(designs: list[tuple[Fraction, Case]], alpha: Fraction, scheme: str) -> tuple[str, ...]:
    undefined = sum(rejected(test, alpha).undefined for _, test in designs)
    empty = (f"Tables with an empty group count as {NOT_REJECTED}.",) if scheme == "no_margins" else ()

    stated = (
        "Tables with an empty margin or no variance count by the p-value that `exact eval` states for them.",
    )
    return (*undefined_note(undefined, NOT_REJECTED), *(stated if _has_notes(designs[0][1]) else ()), *empty)


@cached(4)
def _has_notes(test: Case) -> bool:
    """Whether the table with no successes gets a note. A supremum needs no convention for it."""
    corner = test.method.nuisance != "maximised" and test.at(Table(0, test["n1"], 0, test["n2"]))
    return bool(corner and corner.notes)
