"""Tests and intervals that rest on the distribution of one count: one sample, two rates, and a 2×2 table's margins."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from proofs.definitions.arithmetic import HALF, Number, beta_tails, compare, mp, quotient, real, z
from proofs.definitions.claims import Accepted, Fields, Least, Within, defines, zero_of
from proofs.definitions.laws import (
    FAMILIES,
    Law,
    binomial,
    by_ratios,
    hypergeometric,
    negative_binomial,
    poisson,
    pvalue,
)

Model = Callable[[Any], Law]
_OPPOSITE = {"less": "greater", "greater": "less", "two-sided": "two-sided"}


def inverted(model: Model, k: int, level: Fraction, high: Number, **options: Any) -> Accepted:
    return Accepted(lambda at: compare(pvalue(model(at), k, **options), 1 - level) > 0, 0, high)


def most_likely(model: Model, k: int) -> Any:
    """The odds at which the mean is k."""
    law = model(1)
    if k in (law.low, law.high):
        return quotient(k - law.low, law.high - k)
    return zero_of(lambda odds: compare(model(odds).mean, k))


def _test(family: str, k: int, alternative: str, rule: str, midp: bool, **parameters: Number) -> Fields:
    side = _OPPOSITE[alternative] if family == "negative_binomial" else alternative
    return {"pvalue": pvalue(FAMILIES[family](**parameters), k, side, rule, midp)}


for _family in ("binomial", "poisson", "hypergeometric", "noncentral_hypergeometric", "negative_binomial"):
    defines(f"{_family}.test", family=_family)(_test)


@defines("binomial.interval")
def _binomial(k: int, n: int, **options: Any) -> Fields:
    return {"pieces": inverted(lambda p: binomial(n, p), k, high=1, **options), "estimate": quotient(k, n)}


@defines("poisson.interval")
def _poisson(k: int, **options: Any) -> Fields:
    return {"pieces": inverted(poisson, k, high=mp.inf, **options), "estimate": k}


@defines("negative_binomial.interval")
def _negative_binomial(k: int, r: Fraction, alternative: str, **options: Any) -> Fields:
    pieces = inverted(
        lambda p: negative_binomial(r, p), k, high=1, alternative=_OPPOSITE[alternative], **options
    )
    return {"pieces": pieces, "estimate": r / (r + k)}


@defines("hypergeometric.interval")
def _hypergeometric(k: int, population: int, draws: int, **options: Any) -> Fields:
    def model(successes: int) -> Law:
        return hypergeometric(population, successes, draws)

    def is_past_the_peak(m: int) -> bool:
        return m >= population or (m >= k and compare(model(m + 1).pmf(k), model(m).pmf(k)) < 0)

    def end(outwards: int) -> Within:
        def holds(low: Fraction, high: Fraction) -> bool:
            m = round(low * population)
            is_last = not (0 <= m + outwards <= population and pieces.accepts(m + outwards))
            return low <= Fraction(m, population) <= high and pieces.accepts(m) and is_last

        return Within(holds)

    pieces = inverted(model, k, high=population, **options)._replace(integers=True)
    proportions = {"lower_proportion": end(-1), "upper_proportion": end(1)}
    return {"pieces": pieces, "estimate": Least(is_past_the_peak), **proportions}


def wilson(k: Number, n: Number, score: Number, correction: bool = False) -> tuple[Number, Number]:
    """The roots of (k ∓ correction/2 − n·p)² = z²·n·p·(1 − p)."""

    def limit(side: int) -> Number:
        x, m = real(k + side * HALF * correction), real(n)
        return (2 * x + score**2 + side * score * mp.sqrt(score**2 + 4 * x * (m - x) / m)) / (
            2 * (m + score**2)
        )

    return limit(-1) if k else mp.zero, limit(1) if k < n else mp.one


def _proportion(k: int, n: int, alternative: str, lower: Any, upper: Any) -> Fields:
    lower, upper = 0 if alternative == "less" else lower, 1 if alternative == "greater" else upper
    return {"lower": lower, "upper": upper, "estimate": Fraction(k, n)}


@defines("binomial.wilson")
def _wilson(k: int, n: int, level: Fraction, alternative: str, correction: bool) -> Fields:
    return _proportion(k, n, alternative, *wilson(k, n, z(level, alternative), correction))


@defines("binomial.wald", padded=False)
@defines("binomial.agresti_coull", padded=True)
def _wald(k: int, n: int, level: Fraction, alternative: str, padded: bool) -> Fields:
    score = z(level, alternative)
    size = n + padded * score**2
    p = (k + padded * score**2 / 2) / size
    reach = score * mp.sqrt(p * (1 - p) / size)
    return _proportion(k, n, alternative, max(0, p - reach), min(1, p + reach))


@defines("binomial.jeffreys")
def _jeffreys(k: int, n: int, level: Fraction, alternative: str) -> Fields:
    def limit(side: int) -> Within:
        alpha = real(1 - level) / (2 if alternative == "two-sided" else 1)
        return zero_of(lambda p: beta_tails(p, k + HALF, n - k + HALF)[side] - alpha)

    return _proportion(k, n, alternative, limit(0), limit(1))


@defines("hardy_weinberg")
def _hardy_weinberg(counts: list[int], alternative: str, midp: bool) -> Fields:
    """P(h heterozygotes) is proportional to 2^h/(AA!·h!·aa!), and h goes in steps of 2."""
    first, second, odd = 2 * counts[0] + counts[1], 2 * counts[2] + counts[1], counts[1] % 2

    def ratio(step: int) -> Number:
        h = 2 * step + odd
        return mp.mpf((first - h) * (second - h)) / ((h + 1) * (h + 2))

    law = by_ratios(0, min(first, second) // 2, ratio)
    expected = Fraction(first * second, first + second - 1)
    return {"pvalue": pvalue(law, counts[1] // 2, alternative, midp=midp), "expected": expected}


def _given_events(events: int, exposures: Fraction) -> Model:
    return lambda ratio: binomial(events, ratio * exposures / (1 + ratio * exposures))


@defines("rate_ratio.test")
def _rate_test(k1: int, t1: Fraction, k2: int, t2: Fraction, ratio: Fraction, **options: Any) -> Fields:
    law = _given_events(k1 + k2, t1 / t2)(ratio)
    return {"pvalue": pvalue(law, k1, **options), "estimate": quotient(k1 / t1, k2 / t2)}


@defines("rate_ratio.interval")
def rate_interval(k1: int, t1: Fraction, k2: int, t2: Fraction, **options: Any) -> Fields:
    pieces = inverted(_given_events(k1 + k2, t1 / t2), k1, high=mp.inf, **options)
    return {"pieces": pieces, "estimate": quotient(k1 / t1, k2 / t2)}


def given_margins(x1: int, n1: int, x2: int, n2: int) -> Model:
    return lambda odds: hypergeometric(n1 + n2, x1 + x2, n1, odds)


@defines("odds_ratio.test")
def _odds_test(x1: int, n1: int, x2: int, n2: int, odds: Fraction, **options: Any) -> Fields:
    model = given_margins(x1, n1, x2, n2)
    return {"pvalue": pvalue(model(odds), x1, **options), "estimate": most_likely(model, x1)}


@defines("odds_ratio.interval")
def _odds_interval(x1: int, n1: int, x2: int, n2: int, **options: Any) -> Fields:
    model = given_margins(x1, n1, x2, n2)
    return {"pieces": inverted(model, x1, high=mp.inf, **options), "estimate": most_likely(model, x1)}


@defines("diff.santner_snell_conditional", scale="difference")
@defines("risk_ratio.santner_snell_conditional", scale="ratio")
@defines("diff.thomas_gart", scale="margins")
def _from_odds(x1: int, n1: int, x2: int, n2: int, scale: str, **options: Any) -> Fields:
    """An end stands for the last odds ratio that the test accepts, or for 1 if the interval must reach that."""
    model, total = given_margins(x1, n1, x2, n2), x1 + x2
    accepts, law = inverted(model, x1, high=mp.inf, **options).accepts, model(1)

    def odds_at(end: Fraction) -> Fraction:
        if scale == "margins":
            a = (end * n1 * n2 + total * n1) / (n1 + n2)
            return a * (n2 - total + a) / ((n1 - a) * (total - a))
        return end if scale == "ratio" else ((1 + end) / (1 - end)) ** 2

    def limit(side: int) -> Any:
        if x1 == (law.low if side < 0 else law.high):
            return (0 if side < 0 else mp.inf) if scale == "ratio" else side

        def holds(*ends: Fraction) -> bool:
            inner, outer = map(odds_at, ends[::side])
            beyond = [outer * Fraction(21, 20) ** (side * 2**i) for i in range(5)]
            if scale != "margins" and min(inner, outer) < 1 < max(inner, outer):
                return not any(map(accepts, [outer, *beyond]))
            is_past_one = scale == "margins" or side * (inner - 1) > 0
            return is_past_one and accepts(inner) and not any(map(accepts, [outer, *beyond]))

        return Within(holds)

    p1, p2 = Fraction(x1, n1), Fraction(x2, n2)
    return {
        "lower": limit(-1),
        "upper": limit(1),
        "estimate": quotient(p1, p2) if scale == "ratio" else p1 - p2,
    }
