"""Methods for several 2×2 tables a,b/c,d."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product
from math import comb, prod
from typing import Any

from proofs.definitions.arithmetic import HALF, Number, mp, quotient, real, require, root, times, z
from proofs.definitions.claims import Accepted, Definition, Fields, defines
from proofs.definitions.contingency import Table, chi_square, margins, squared_z, upper_tail
from proofs.definitions.effects import around, around_logarithm, difference_variance
from proofs.definitions.laws import Listed, pvalue
from proofs.definitions.one_count import Model, inverted, most_likely

Strata = Sequence[tuple[int, int, int, int]]


def _stratified(name: str, needs: int = 2) -> Callable[[Definition], Definition]:
    """The definition gets the cells of the strata that have both groups, and with `needs` = 2 both outcomes."""

    def register(function: Definition) -> Definition:
        def of_used(strata: Sequence[Table], **options: Any) -> Fields:
            used = [(*each[0], *each[1]) for each in strata if all(map(all, margins(each)[:needs]))]
            fields = function(used, **options)
            return fields and fields | {"unused": len(strata) - len(used)}

        defines(name)(of_used)
        return function

    return register


def first_cells(a: int, b: int, c: int, d: int) -> list[int]:
    """The ways to each first cell from 0 on, given the margins."""
    return [comb(a + b, x) * comb(c + d, a + c - x) for x in range(a + min(b, c) + 1)]


def _model(strata: Strata) -> Model:
    ways = reduce(times, (first_cells(*each) for each in strata), [1])
    return lambda odds: Listed([each * real(odds) ** s if odds != 1 else each for s, each in enumerate(ways)])


def _sums(strata: Strata) -> tuple[Number, Number]:
    top = sum(Fraction(a * d, a + b + c + d) for a, b, c, d in strata)
    return top, sum(Fraction(b * c, a + b + c + d) for a, b, c, d in strata)


@_stratified("cmh")
def _cmh(
    strata: Strata, alternative: str, distribution: str, correction: bool, rule: str, midp: bool
) -> Fields:
    law, seen = _model(strata)(1), sum(each[0] for each in strata)
    variance = sum(law.pmf(s) * (s - law.mean) ** 2 for s in range(law.low, law.high + 1))
    fields = squared_z(seen - law.mean, variance, alternative, HALF * correction)
    if distribution == "conditional":
        fields["pvalue"] = pvalue(law, seen, alternative, rule, midp)
    return fields | {"estimate": quotient(*_sums(strata))}


@_stratified("common_odds_ratio.interval")
def _interval(strata: Strata, **options: Any) -> Fields:
    model, seen = _model(strata), sum(each[0] for each in strata)
    return {"pieces": inverted(model, seen, high=mp.inf, **options), "estimate": most_likely(model, seen)}


@_stratified("common_odds_ratio.mantel_haenszel")
def _odds_ratio(strata: Strata, level: Fraction) -> Fields:
    top, bottom = _sums(strata)

    def term(a: int, b: int, c: int, d: int) -> Number:
        n = a + b + c + d
        p, q, r, s = (Fraction(each, n) for each in (a + d, b + c, a * d, b * c))
        return (p * r / top**2 + (p * s + q * r) / (top * bottom) + q * s / bottom**2) / 2

    return around_logarithm(
        top, bottom, sum(term(*each) for each in strata) if top and bottom else None, level
    )


@_stratified("breslow_day")
def _breslow_day(strata: Strata, tarone: bool) -> Fields:
    top, bottom = _sums(strata)
    if len(strata) < 2 or not (top and bottom):
        return {}

    def gap_and_variance(a: int, b: int, c: int, d: int) -> tuple[Number, Number]:
        odds = real(top / bottom)
        gap = root(
            lambda g: (a - g) * (d - g) - odds * (b + g) * (c + g), -mp.mpf(min(b, c)), mp.mpf(min(a, d))
        )
        return gap, 1 / (1 / (a - gap) + 1 / (b + gap) + 1 / (c + gap) + 1 / (d - gap))

    parts = [gap_and_variance(*each) for each in strata]
    adjustment = sum(gap for gap, _ in parts) ** 2 / sum(variance for _, variance in parts)
    return chi_square(
        sum(gap**2 / variance for gap, variance in parts) - tarone * adjustment, len(strata) - 1
    )


@_stratified("zelen")
def zelen(strata: Strata, midp: bool) -> Fields:
    ways, seen = [first_cells(*each) for each in strata], [each[0] for each in strata]
    require(prod(map(len, ways)))
    weights: Counter[Number] = Counter()
    for cells in product(*(range(len(each)) for each in ways)):
        if sum(cells) == sum(seen):
            weight = prod(each[x] for each, x in zip(ways, cells, strict=True))
            weights[-weight] += weight
    return {"pvalue": upper_tail(weights, -prod(each[x] for each, x in zip(ways, seen, strict=True)), midp)}


def _common_difference(strata: Strata) -> tuple[Number, Number]:
    """The weighted mean of the differences, and the sum of the weights."""
    weight = sum(Fraction((a + b) * (c + d), a + b + c + d) for a, b, c, d in strata)
    top, bottom = _sums(strata)
    return (top - bottom) / weight, weight


@_stratified("common_diff.mantel_haenszel", needs=1)
def _sato(strata: Strata, level: Fraction) -> Fields:
    estimate, weight = _common_difference(strata)

    def term(a: int, b: int, c: int, d: int) -> Number:
        m, n = a + b, c + d
        return estimate * (m * m * c - n * n * a + HALF * m * n * (n - m)) / (m + n) ** 2 + HALF * (
            a * d + b * c
        ) / (m + n)

    return around(estimate, sum(term(*each) for each in strata) / weight**2, level)


@_stratified("common_diff.miettinen_nurminen", needs=1)
def _miettinen_nurminen(strata: Strata, level: Fraction) -> Fields:
    estimate, weight = _common_difference(strata)
    groups = [(a, a + b, c, c + d) for a, b, c, d in strata]

    def accepts(at: Fraction) -> bool:
        variance = sum(
            difference_variance(x1, n1, x2, n2, real(at)) * (n1 * n2) ** 2 / ((n1 + n2) * (n1 + n2 - 1))
            for x1, n1, x2, n2 in groups
        )
        return bool(real((estimate - at) * weight) ** 2 <= z(level) ** 2 * variance)

    return {"pieces": Accepted(accepts, -1, 1), "estimate": estimate}
