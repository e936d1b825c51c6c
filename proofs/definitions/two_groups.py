"""The tests of two proportions that sum over 2×2 tables."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, product
from math import inf
from typing import Any

from proofs.definitions import laws
from proofs.definitions.arithmetic import (
    HALF,
    Number,
    as_fraction,
    beta_tails,
    compare,
    mp,
    real,
    require,
    root,
    signed_root,
)
from proofs.definitions.claims import Fields, defines
from proofs.definitions.one_count import given_margins
from proofs.definitions.suprema import Counts, binomials, maximum, peak, probability

Rank = Callable[[int, int], Any]
Score = Callable[[int, int, int, int], Any]
_SIDES = ("less", "greater")
_ONE_BY_ONE = 3_000


def tables(n1: int, n2: int) -> list[tuple[int, int]]:
    return list(product(range(n1 + 1), range(n2 + 1)))


@lru_cache(100_000)
def fisher(
    x1: int,
    n1: int,
    x2: int,
    n2: int,
    alternative: str = "two-sided",
    rule: str = "minlike",
    midp: bool = False,
) -> Number:
    return laws.pvalue(given_margins(x1, n1, x2, n2)(1), x1, alternative, rule, midp)


@lru_cache(100_000)
def signed_z_squared(x1: int, n1: int, x2: int, n2: int, pooled: bool = True) -> Number:
    """(p1 − p2)·|p1 − p2| over its variance, with both multiplied by (n1·n2)²."""
    gap, n, r = x1 * n2 - x2 * n1, n1 + n2, x1 + x2
    if pooled:
        top, bottom = n, r * (n - r) * n1 * n2
    else:
        top, bottom = n1 * n2, x1 * (n1 - x1) * n2**3 + x2 * (n2 - x2) * n1**3
    return gap and (Fraction(gap * abs(gap) * top, bottom) if bottom else gap * inf)


def difference(x1: int, n1: int, x2: int, n2: int) -> Fraction:
    return Fraction(x1 * n2 - x2 * n1, n1 * n2)


def region(x1: int, n1: int, x2: int, n2: int, rank: Rank) -> Counts:
    """Counts by total successes of the tables ranked no higher than the one seen."""
    require(n1 * n2)
    counts, seen = [0] * (n1 + n2 + 1), rank(x1, x2)
    for a, b in tables(n1, n2):
        if rank(a, b) <= seen:
            counts[a + b] += binomials(n1)[a] * binomials(n2)[b]
    return tuple(counts)


@lru_cache(3)
def _running(n1: int, n2: int) -> list[list[int]]:
    """For each total of successes, the running sum from 0 of the ways to each table, by rising x1."""
    require(n1 * n2)
    first, second = binomials(n1), binomials(n2)
    return [
        list(accumulate((first[a] * second[r - a] for a in range(max(0, r - n2), min(r, n1) + 1)), initial=0))
        for r in range(n1 + n2 + 1)
    ]


def _tails(n1: int, n2: int, score: Score, low: Number, high: Number) -> Counts:
    """The tables with a score up to `low` or from `high` on, if it rises with x1 for each total of successes."""

    def count(r: int, sums: list[int]) -> int:
        firsts = range(max(0, r - n2), min(r, n1) + 1)
        left = 0 if low is None else bisect_right(firsts, low, key=lambda a: score(a, n1, r - a, n2))
        right = (
            len(firsts) if high is None else bisect_left(firsts, high, key=lambda a: score(a, n1, r - a, n2))
        )
        return min(sums[-1], sums[left] + sums[-1] - sums[right])

    return tuple(count(r, sums) for r, sums in enumerate(_running(n1, n2)))


@lru_cache(1024)
def as_extreme(x1: int, n1: int, x2: int, n2: int, score: Score, alternative: str) -> Counts:
    if n1 * n2 <= _ONE_BY_ONE:
        turn: Any = {"less": lambda s: s, "greater": lambda s: -s, "two-sided": lambda s: -abs(s)}[
            alternative
        ]
        return region(x1, n1, x2, n2, lambda a, b: turn(score(a, n1, b, n2)))
    seen = score(x1, n1, x2, n2)
    bounds = {"less": (seen, None), "greater": (None, seen), "two-sided": (-abs(seen), abs(seen))}
    return _tails(n1, n2, score, *bounds[alternative])


def _unpooled(x1: int, n1: int, x2: int, n2: int) -> Number:
    return signed_z_squared(x1, n1, x2, n2, False)


def _tail(x1: int, n1: int, x2: int, n2: int, side: str) -> Fraction:
    """Fisher's one-sided p-value, in fractions at any size."""
    sums, at = _running(n1, n2)[x1 + x2], min(x1, n2 - x2)
    return Fraction(sums[at + 1] if side == "less" else sums[-1] - sums[at], sums[-1])


def _at_level(n1: int, n2: int, level: Fraction, sides: tuple[str, ...]) -> Counts:
    """The tables with a Fisher p-value of at most `level` on one of the sides."""

    def count(sums: list[int]) -> int:
        most = level.numerator * sums[-1] // level.denominator
        left = sums[bisect_right(sums, most) - 1] if "less" in sides else 0
        right = sums[-1] - sums[bisect_left(sums, sums[-1] - most)] if "greater" in sides else 0
        return min(sums[-1], left + right)

    return tuple(map(count, _running(n1, n2)))


def _maximised(counts: Counts, successes: int, gamma: Fraction | None) -> Fields:
    if gamma is None:
        return dict(zip(("pvalue", "nuisance"), peak(counts), strict=True))
    n = len(counts) - 1
    size, nuisance = peak(counts, 1, _least_p(successes, n, gamma), 1 - _least_p(n - successes, n, gamma))
    return {"pvalue": min(1, size + real(gamma)), "nuisance": nuisance}


@lru_cache(256)
def _least_p(k: int, n: int, gamma: Fraction) -> Number:
    """Clopper and Pearson's lower limit."""
    return root(lambda p: real(gamma) / 2 - beta_tails(p, k, n - k + 1)[0], mp.zero, mp.one) if k else 0


@defines("boschloo")
def _boschloo(
    x1: int, n1: int, x2: int, n2: int, alternative: str, rule: str, gamma: Fraction | None = None
) -> Fields:
    if (alternative, rule) == ("two-sided", "central"):
        less, greater = (_boschloo(x1, n1, x2, n2, side, rule, gamma) for side in _SIDES)
        key = "statistic" if gamma is None else "pvalue"
        smaller = greater if compare(greater[key], less[key]) < 0 else less
        return smaller | {"pvalue": min(1, 2 * less["pvalue"], 2 * greater["pvalue"])}
    if (alternative, rule) == ("two-sided", "minlike"):
        require(0 if min(n1, n2) <= laws.IN_FRACTIONS else inf)
        level, counts = fisher(x1, n1, x2, n2), region(x1, n1, x2, n2, lambda a, b: fisher(a, n1, b, n2))
    else:
        sides = _SIDES if alternative == "two-sided" else (alternative,)
        level = min(_tail(x1, n1, x2, n2, side) for side in sides)
        counts = _at_level(n1, n2, level, sides)
    return _maximised(counts, x1 + x2, gamma) | {"statistic": level}


@defines("barnard")
@defines("suissa_shuster", pooled=False)
def _barnard(
    x1: int, n1: int, x2: int, n2: int, alternative: str, pooled: bool, gamma: Fraction | None = None
) -> Fields:
    score: Score = signed_z_squared if pooled else _unpooled
    counts = as_extreme(x1, n1, x2, n2, score, alternative)
    return _maximised(counts, x1 + x2, gamma) | {"statistic": signed_root(score(x1, n1, x2, n2))}


def boschloo(
    x1: int, n1: int, x2: int, n2: int, alternative: str = "two-sided", rule: str = "central"
) -> Fraction:
    return as_fraction(_boschloo(x1, n1, x2, n2, alternative, rule)["pvalue"])


def barnard(
    x1: int, n1: int, x2: int, n2: int, alternative: str = "two-sided", pooled: bool = True
) -> Fraction:
    return maximum(as_extreme(x1, n1, x2, n2, signed_z_squared if pooled else _unpooled, alternative))


@defines("storer_kim", score=signed_z_squared)
@defines("liddell", score=difference)
def _plug_in(x1: int, n1: int, x2: int, n2: int, alternative: str, score: Score) -> Fields:
    counts, seen = as_extreme(x1, n1, x2, n2, score, alternative), score(x1, n1, x2, n2)
    pvalue = probability(counts, mp.mpf(x1 + x2) / (n1 + n2))
    return {"pvalue": pvalue, "statistic": seen if score is difference else signed_root(seen)}


@defines("rice")
def _rice(
    x1: int, n1: int, x2: int, n2: int, alternative: str, prior_successes: int, prior_failures: int
) -> Fields:
    """The mean of p^r·(1 − p)^(n−r) under Beta(a, b) is B(a + r, b + n − r)/B(a, b)."""
    n = n1 + n2
    a, b = 1 + x1 + x2 + prior_successes, 1 + n - x1 - x2 + prior_failures
    means = accumulate(range(n), lambda mean, r: mean * (a + r) / (b + n - r - 1), initial=mp.beta(a, b + n))
    pvalue = mp.fdot(as_extreme(x1, n1, x2, n2, difference, alternative), list(means)) / mp.beta(a, b)
    return {"pvalue": pvalue, "statistic": difference(x1, n1, x2, n2)}


@defines("boschloo_rule_of_thumb")
def _rule_of_thumb(x1: int, n1: int, x2: int, n2: int, alternative: str) -> Fields:
    law, side = given_margins(x1, n1, x2, n2)(1), _SIDES[difference(x1, n1, x2, n2) > 0]
    tail = laws.pvalue(law, x1, side if alternative == "two-sided" else alternative) - law.pmf(x1) / 3
    return {"pvalue": min(1, 2 * tail) if alternative == "two-sided" else tail}


@defines("raised_level")
def _raised_level(n1: int, n2: int, alpha: Fraction, alternative: str) -> Fields:
    require(10 * n1 * n2)
    sides = _SIDES if alternative == "two-sided" else ("less",)
    levels = sorted({Fraction(each, sums[-1]) for sums in _running(n1, n2) for each in sums})

    def size(level: Fraction) -> Number:
        return peak(_at_level(n1, n2, level, sides))[0]

    at = bisect_right(levels, 0, key=lambda level: compare(size(level), alpha))
    return {
        "value": len(sides) * levels[at - 1],
        "limit": len(sides) * levels[at],
        "size": size(levels[at - 1]),
    }


def _steps(n: int, p: Fraction, distribution: str) -> laws.Law:
    return laws.trinomial(n, p) if distribution == "trinomial" else laws.skellam(n * p, n * p)


def _beyond(law: laws.Law, s: int, alternative: str) -> Number:
    if alternative == "two-sided":
        return law.cdf(-abs(s)) + law.sf(abs(s) - 1) if s else 1
    return law.cdf(s) if alternative == "less" else law.sf(s - 1)


@defines("audet")
def _audet(x1: int, n1: int, x2: int, n2: int, alternative: str, distribution: str) -> Fields:
    step = HALF**2 - (Fraction(x1 + x2, n1 + n2) - HALF) ** 2
    return {
        "pvalue": _beyond(_steps(n1, step, distribution), x1 - x2, alternative),
        "statistic": x1 - x2,
        "step": step,
    }


@defines("audet_critical_value")
def _critical_value(n: int, p: Fraction, alpha: Fraction, alternative: str, distribution: str) -> Fields:
    law, sign = _steps(n, p, distribution), -1 if alternative == "less" else 1
    least = laws.first(lambda s: s > 0 and compare(_beyond(law, sign * s, alternative), alpha) <= 0, 1)
    return {"value": sign * least, "size": _beyond(law, sign * least, alternative)}
