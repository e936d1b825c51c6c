"""Check certificates of `exact` with nothing but Python's integers: python -I checker.py FILE...

The exit status is 0 if every claim is proved, and 1 if not. Each value is rebuilt from its definition, by
enumeration. Hints only say where to look, so a wrong one can make a proof fail but never succeed.
The format is in docs/trust/certificates.md. This file imports nothing of the package, and may be copied alone.
"""

import json
import re
import sys
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import accumulate, pairwise, product
from math import ceil, comb, floor, inf, lcm, perm, prod
from operator import add, le, mul, neg, pos
from pathlib import Path
from typing import Any, NamedTuple

FORMAT, VERSION = "exact-certificate", 1
MOST_BYTES, MOST_PARTS, MOST_CHARACTERS, MOST_DIGITS, MOST_WORK = 10**6, 500, 4_000, 1_000, 10**7
NUMBER = re.compile(r"-?(inf|\d+/0*[1-9]\d*|\d+(\.\d+)?(e[+-]?\d{1,5})?)", re.ASCII)
SIDES, RULES = ("less", "greater"), ("central", "minlike", "blaker", "distance", "combined")
FINITE = ("binomial", "hypergeometric", "noncentral_hypergeometric", "beta_binomial", "trinomial")

Number = Any  # An int or a Fraction. The only floats are inf and -inf.
Weights = dict[int, int]  # The outcomes in rising order, each with its probability times a common factor.
Fields = dict[str, Any]  # The true value of each field: a Number, a Crossing or a Supremum.
# z * |z| as a top and a bottom, and a size. bottom(bits) / 4**bits is within size / 2**bits of the true bottom.
Score = tuple[int, Callable[[int], int], int]


class Rejected(Exception):
    """The certificate does not prove its claim."""


class Malformed(Rejected):
    """This is not a certificate that this checker can read."""


class Oversized(Malformed):
    """Checking would take too long."""


def require(condition: object, complaint: str, error: type[Rejected] = Malformed) -> None:
    if not condition:
        raise error(complaint)


def afford(steps: int, bits: int) -> None:
    """Refuse, before they start, too many multiplications of integers of this size."""
    within = max(steps, bits) < MOST_WORK and steps * (1 + bits / 1000) ** 1.6 < MOST_WORK
    require(within, "the case is too large to check by enumeration", Oversized)


def members(node: Any, what: str, *names: str) -> list[Any]:
    """The values of an object with just these keys, so that nothing in a certificate goes unchecked."""
    require(isinstance(node, dict) and set(node) == set(names), f"{what} must hold just {list(names)}")
    return [node[name] for name in names]


def number(text: Any) -> Number:
    readable = isinstance(text, str) and len(text) <= MOST_CHARACTERS and NUMBER.fullmatch(text)
    require(readable, f"{text!a:.40} is not a number in quotes, or is too long")
    return float(text) if text.endswith("inf") else Fraction(text)


class Inputs(dict[str, Any]):
    """Each input is taken once. Any that is left over is one that the checker does not know."""

    def word(self, name: str, *choices: str) -> str:
        require(self.get(name) in choices, f"{name} must be {' or '.join(choices)}")
        return str(self.pop(name))

    def flag(self, name: str) -> bool:
        return self.word(name, "true", "false") == "true"

    def rational(self, name: str, least: Number = 0, most: Number = inf, whole: bool = False) -> Number:
        require(name in self, f"the input {name} is missing")
        value = number(self.pop(name))
        fits = abs(value) < inf and least <= value <= most and not (whole and value % 1)
        require(fits, f"the input {name} is out of range")
        return int(value) if whole else value

    def whole(self, name: str, least: Number = 0, most: Number = inf) -> Number:
        return self.rational(name, least, most, whole=True)

    def positive(self, name: str, most: Number = inf) -> Number:
        require(value := self.rational(name, 0, most), f"the input {name} is out of range")
        return value

    def rows(self, name: str, shape: str) -> list[Any]:
        """The counts of a text such as 3,7/1,9. The shape is a pattern in which # stands for a count."""
        text, pattern = str(self.pop(name, "")), shape.replace("#", "[0-9]{1,99}")
        require(re.fullmatch(pattern, text), f"the input {name} is missing, or has the wrong shape")
        return [[*map(int, row.split(","))] for row in re.split("[/+]", text)]

    def table(self, enumerated: bool = False) -> tuple[int, int, int, int]:
        n1, n2 = self.whole("n1", 1), self.whole("n2", 1)
        if enumerated:
            afford((n1 + 1) * (n2 + 1), n1 + n2)
        return self.whole("x1", 0, n1), n1, self.whole("x2", 0, n2), n2

    def alternative(self) -> str:
        return self.word("alternative", "two-sided", *SIDES)

    def options(self, *rules: str) -> tuple[str, str, bool]:
        return self.alternative(), self.word("rule", *rules), self.flag("midp")


# Polynomials. The list c stands for the sum of c[r] * p**r * (1 - p)**(n - r), where n = len(c) - 1.
def binomials(n: int) -> list[int]:
    afford(n, n)
    return list(accumulate(range(n), lambda last, r: last * (n - r) // (r + 1), initial=1))


def ratio(value: Number) -> tuple[int, int]:
    return (1 if value > 0 else -1, 0) if abs(value) == inf else (value.numerator, value.denominator)


def in_integers(*values: Number) -> list[int]:
    afford(len(values), sum(max(map(abs, ratio(each))).bit_length() for each in values))
    common = lcm(*(each.denominator for each in values))
    return [int(each * common) for each in values]


def odds_of(p: Number) -> tuple[int, int]:
    return p.numerator, p.denominator - p.numerator


def evaluate(c: list[int], a: int, b: int) -> int:
    """The sum of c[r] * a**r * b**(n - r), which is (a + b)**n times the value at the odds a : b."""
    afford(20, len(c) * (a + b).bit_length())
    if not (half := len(c) // 2):
        return c[0]
    return int(evaluate(c[:half], a, b) * b ** (len(c) - half) + evaluate(c[half:], a, b) * a**half)


def multiplied(c: list[int], factor: list[int]) -> list[int]:
    result = [0] * (len(c) + len(factor) - 1)
    for (i, left), (j, right) in product(enumerate(c), enumerate(factor)):
        result[i + j] += left * right
    return result


def divided(c: list[int], factor: list[int]) -> list[int]:
    require(0 < len(factor) <= len(c) and factor[0], "the factor has the wrong shape")
    afford(len(c) * len(factor), len(c) * max(map(abs, factor)).bit_length())
    rest, quotient = list(c), []
    for i in range(len(c) - len(factor) + 1):
        quotient.append(rest[i] // factor[0])
        for j, coefficient in enumerate(factor):
            rest[i + j] -= quotient[i] * coefficient
    require(not any(rest), "the square of the factor does not divide the margin", Rejected)
    return quotient


def bernstein(c: list[int]) -> list[int]:
    """The Bernstein coefficients on [0, 1], times 2**128 and rounded down."""
    return [(each << 128) // whole for each, whole in zip(c, binomials(len(c) - 1), strict=True)]


def split(row: list[int], share: Fraction) -> tuple[list[int], list[int]]:
    """De Casteljau's coefficients for the first `share` of an interval and for the rest, rounded down."""
    (a, b), first, rest = odds_of(share), [], []
    while row:
        first.append(row[0])
        rest.append(row[-1])
        row = [(b * x + a * y) // (a + b) for x, y in pairwise(row)]
    return first, rest[::-1]


def is_nonnegative(c: list[int], cover: list[Number]) -> bool:
    """On each piece, a polynomial is nowhere below its least Bernstein coefficient (proofs/bernstein.py)."""
    require(cover[:1] == [0] and cover[-1] == 1, "the cover must run from 0 to 1", Rejected)
    require(all(left < right for left, right in pairwise(cover)), "the cover must rise", Rejected)
    afford(len(cover) * len(c) ** 2 // 10, max(c[0], *(cut.denominator for cut in cover)).bit_length())
    rest = bernstein(c)
    for left, right in pairwise(cover[:-1]):
        piece, rest = split(rest, (right - left) / (1 - left))
        if min(piece) < 0:
            return False
    return min(rest) >= 0


class Crossing(NamedTuple):
    """Where a function's sign rises through 0 (proofs/rising_mean.py), or else an end of its domain."""

    function: Callable[[Number], Number]
    start: Number = -inf
    end: Number = inf

    def bounds(self, low: Number, high: Number, hints: None) -> tuple[bool, bool]:
        above_low = low <= self.start or (low <= self.end and self.function(low) <= 0)
        return above_low, high >= self.end or (high >= self.start and self.function(high) >= 0)


class Supremum(NamedTuple):
    """`times` the greatest value of the polynomial `counts` on [0, 1], and at most 1."""

    counts: list[int]
    times: Number = 1

    def margin(self, bound: Number) -> list[int]:
        """A polynomial with the sign of: the bound, minus `times` the polynomial `counts`."""
        afford(len(self.counts), max(map(abs, ratio(bound))).bit_length())
        pairs = zip(binomials(len(self.counts) - 1), self.counts, strict=True)
        a, b = bound.numerator * self.times.denominator, bound.denominator * self.times.numerator
        return [a * whole - b * count for whole, count in pairs]

    def bounds(self, low: Number, high: Number, hints: Any) -> tuple[bool, bool]:
        text, factor, cover = members(hints, "a supremum's hints", "witness", "factor", "cover")
        require(isinstance(factor, list) and isinstance(cover, list), "a factor and a cover are lists")
        witness, factor = number(text), [number(each) for each in factor]
        require(abs(low) < inf > abs(high) and 0 <= witness <= 1, "a bound or the witness is out of range")
        require(all(abs(each) < inf and each % 1 == 0 for each in factor), "a factor holds integers")
        # The margin is factor**2 * rest. So it is 0 where the factor is, and has the sign of the rest.
        factor = [int(each) for each in factor]
        rest = divided(divided(self.margin(high), factor), factor)
        reaches_high = factor[0] * evaluate(factor, *odds_of(witness)) <= 0
        reaches_low = reaches_high or evaluate(self.margin(low), *odds_of(witness)) <= 0
        return low <= 1 and reaches_low, high >= 1 or is_nonnegative(rest, [number(cut) for cut in cover])


def hypergeometric(population: int, successes: int, draws: int) -> Weights:
    if min(successes, population - successes) < min(draws, population - draws):
        successes, draws = draws, successes  # The same distribution, in smaller integers.
    failures = population - successes
    least, most = max(0, draws - failures), min(successes, draws)
    afford(most - least, (most - least) * (population // max(1, most - least)).bit_length())
    ways = {least: comb(successes, least) * comb(failures, draws - least)}
    for x in range(least, most):
        ways[x + 1] = ways[x] * (successes - x) * (draws - x) // ((x + 1) * (failures - draws + x + 1))
    return ways


def tilted(ways: Weights, a: int, b: int) -> Weights:
    """The weights at the odds a : b, from those at even odds."""
    least, most = min(ways), max(ways)
    afford(2 * len(ways), len(ways) * (a + b - 2).bit_length())
    return {x: ways[x] * a ** (x - least) * b ** (most - x) for x in ways}


def pvalues(weights: Weights, alternative: str, rule: str = "", midp: bool = False) -> dict[int, int]:
    """Every outcome's p-value, times twice the total weight. With `midp`, ties count half."""
    total = sum(weights.values())
    if alternative in SIDES:
        rank = {x: x if alternative == "less" else -x for x in weights}
    elif rule == "minlike":
        rank = weights
    elif rule == "distance":
        moment = sum(x * weights[x] for x in weights)
        rank = {x: -abs(x * total - moment) for x in weights}
    elif rule == "combined":
        central, distance = (pvalues(weights, alternative, each, midp) for each in ("central", "distance"))
        return {x: min(central[x], distance[x]) for x in weights}
    else:  # The rules central, joint and blaker all start from the smaller tail.
        less, greater = (pvalues(weights, side, midp=midp and rule == "central") for side in SIDES)
        rank = {x: min(less[x], greater[x]) for x in weights}
        if rule != "blaker":
            return rank if rule == "joint" else {x: 2 * min(rank[x], total) for x in weights}
    tied = dict.fromkeys(sorted(rank.values()), 0)
    for x in weights:
        tied[rank[x]] += weights[x]
    up_to = dict(zip(tied, accumulate(tied.values()), strict=True))
    return {x: 2 * up_to[rank[x]] - midp * tied[rank[x]] for x in weights}


def pvalue(weights: Weights, k: int, *options: Any) -> Fraction:
    return Fraction(pvalues({k: 0} | weights, *options)[k], 2 * sum(weights.values()))


def limits(ways: Weights, k: int, given: Inputs, end: Number, odds: Callable[[Number], Any]) -> Fields:
    """The ends of the set of parameters, from 0 to `end`, at which each tail exceeds its share of alpha."""
    (alternative, rule, midp), alpha = given.options(*RULES), 1 - given.rational("level", 0, 1)
    require(alternative in SIDES or rule == "central", "two-sided limits are covered for rule=central only")
    top, bottom = ratio(alpha if alternative in SIDES else alpha / 2)

    def excess(side: int, at: Number) -> int:
        """The sign of P(X >= k) - alpha for side 1, and of alpha - P(X <= k) for side -1."""
        halves = {x: 2 - midp if x == k else 2 * (side * x > side * k) for x in ways}
        return side * evaluate([ways[x] * (halves[x] * bottom - 2 * top) for x in ways], *odds(at))

    lower = 0 if alternative == "less" else Crossing(partial(excess, 1), 0, end)
    upper = end if alternative == "greater" else Crossing(partial(excess, -1), 0, end)
    filled = (lower == 0 or excess(1, end) > 0) and (upper == end or excess(-1, 0) < 0)
    require(alpha and filled, "the level must be below 1, and the confidence set not empty")
    return {"lower": lower, "upper": upper}


def beta_binomial(n: int, given: Inputs) -> Weights:
    """Pólya's urn: it starts with the weights a and b, and each draw adds `step` to its own kind."""
    if "rho" in given:
        p, rho = given.rational("p", 0, 1), given.rational("rho", 0, 1)
        if rho == 1 and n:
            return dict(zip((0, n), odds_of(1 - p), strict=True))
        a, b, step = in_integers(p * (1 - rho), (1 - p) * (1 - rho), rho)
    else:
        a, b, step = in_integers(given.positive("a"), given.positive("b"), 1)
    afford(2 * n, n * (a + b + n * step).bit_length())
    first, second = ([*accumulate((each + i * step for i in range(n)), mul, initial=1)] for each in (a, b))
    return {x: ways * first[x] * second[n - x] for x, ways in enumerate(binomials(n))}


def finite_family(family: str, given: Inputs) -> Weights:
    if family == "binomial":
        return tilted(dict(enumerate(binomials(given.whole("n")))), *odds_of(given.rational("p", 0, 1)))
    if family == "beta_binomial":
        return beta_binomial(given.whole("n"), given)
    if family == "trinomial":
        n, (a, b) = given.whole("n"), ratio(given.rational("p", 0, Fraction(1, 2)))
        afford(2 * n * n, n * b.bit_length() // 4)
        return dict(enumerate(reduce(multiplied, [[a, b - 2 * a, a]] * n, [1]), -n))
    n, odds = given.whole("population"), 1 if family == "hypergeometric" else given.rational("odds")
    return tilted(hypergeometric(n, given.whole("successes", 0, n), given.whole("draws", 0, n)), *ratio(odds))


def poisson_reaches(means: list[Number], q: Number, k: int, bits: int = 64) -> bool:
    """Whether P(X - Y <= k) >= q for two Poisson counts, from the terms mu**x / x! rounded down and up."""
    afford(ceil(3 * sum(means)) + bits, 4 * bits + ceil(sum(means) * (3 if all(means) else 1)))
    xs, ys, *above = series = [[sign << bits] for sign in (1, 1, -1, -1)]  # A negated term rounds up.
    for terms, (a, b) in zip(series, map(ratio, means * 2), strict=True):
        while len(terms) * b < 2 * a or abs(terms[-1]) > 1:  # Past this, all the rest add up to 1 at most.
            terms.append(terms[-1] * a // (b * len(terms)))
    up_to, total = [*accumulate(xs)], sum(xs) * sum(ys)
    gap = sum(w * up_to[min(k + y, len(xs) - 1)] for y, w in enumerate(ys) if k + y >= 0) - q * total
    left_out = prod(1 - sum(terms) for terms in above) - total
    return bool(gap > 0) if abs(gap) > left_out else poisson_reaches(means, q, k, 2 * bits)


def negative_binomial_reaches(r: Number, p: Number, q: Number, k: int) -> bool:
    """P(X <= k) is p**r * top / bottom. It is compared with q at the power that makes r an integer."""
    (u, v), (a, b), top, bottom = ratio(r), ratio(p), int(k >= 0), 1
    bits = abs(k) * (b * (u + v * k)).bit_length() + q.denominator.bit_length()
    afford(abs(k) // 200 + 10, bits * v + u * b.bit_length())
    for x in range(k, 0, -1):
        top, bottom = bottom * v * x * b + top * (u + v * (x - 1)) * (b - a), bottom * v * x * b
    return bool(a**u * (top * q.denominator) ** v >= b**u * (bottom * q.numerator) ** v)


def quantile(family: str, question: str, given: Inputs) -> Fields:
    q = 1 - given.rational("q", 0, 1) if question == "isf" else given.rational("q", 0, 1)
    if family in FINITE:
        sums = [*accumulate((weights := finite_family(family, given)).values())]
        return {"value": [*weights][bisect_left(sums, max(1, q * sums[-1]))]}
    if family == "negative_binomial":
        r, p = given.positive("r"), given.positive("p", 1)
        reaches, ends = partial(negative_binomial_reaches, r, p, q), {0: 0, 1: inf if p < 1 else 0}
    else:
        means = [given.rational("mu"), 0] if family == "poisson" else [*map(given.rational, ("mu1", "mu2"))]
        reaches, ends = partial(poisson_reaches, means, q), {0: means[1] and -inf, 1: means[0] and inf}
    least = Crossing(lambda k: k if abs(k) == inf else reaches(ceil(k) - 1) + reaches(floor(k)) - 1)
    return {"value": ends.get(q, least)}


def one_count(family: str, question: str, given: Inputs) -> Fields:
    if question == "interval":
        ways, k = dict(enumerate(binomials(n := given.whole("n")))), given.whole("k", 0, n)
        return limits(ways, k, given, 1, odds_of) | quotient("estimate", k, n)
    weights, k = finite_family(family, given), given.whole("k", -inf)
    if question == "test":
        return {"pvalue": pvalue(weights, k, *given.options(*RULES))}
    counted = (x for x in weights if {"pmf": x == k, "cdf": x <= k, "sf": x > k}[question])
    return {"value": Fraction(sum(weights[x] for x in counted), sum(weights.values()))}


def quotient(name: str, top: Number, bottom: Number) -> Fields:
    return {name: Fraction(top, bottom) if bottom else inf} if top or bottom else {}


def about_odds(ways: Weights, k: int, given: Inputs, null: str = "") -> Fields:
    """The estimate of the odds, with the test that they equal the input `null`, or else with their limits."""
    excess = [ways[x] * (x - k) for x in ways]
    fields = {"estimate": Crossing(lambda odds: evaluate(excess, *ratio(odds)), 0)} if any(excess) else {}
    if not null:
        return limits(ways, k, given, inf, ratio) | fields
    weights = tilted(ways, *ratio(given.rational(null)))
    return {"pvalue": pvalue(weights, k, *given.options(*RULES[:3]))} | fields


def odds_ratio(null: str, given: Inputs) -> Fields:
    x1, n1, x2, n2 = given.table()
    return about_odds(hypergeometric(n1 + n2, n1, x1 + x2), x1, given, null)


def rate_ratio(null: str, given: Inputs) -> Fields:
    k1, k2, exposure = given.whole("k1"), given.whole("k2"), given.positive("t1") / given.positive("t2")
    return about_odds(tilted(dict(enumerate(binomials(k1 + k2))), *ratio(exposure)), k1, given, null)


def freeman_halton(rows: list[Any], midp: bool) -> Fraction:
    """Fill all tables cell by cell, counting them by the column totals left and by the weight so far."""
    columns, later = tuple(map(sum, zip(*rows, strict=True))), sum(map(sum, rows))
    tables, work, bits = Counter([(columns, 1)]), 0, (later - max(columns)) * later.bit_length()
    for total, j in product(sorted(map(sum, rows)), range(len(columns))):
        before, tables, later = tables, Counter(), later - total if j == 0 else later
        # A cell takes at most what its row needs, and at least what the row's later cells have no room for.
        needs = {left: sum(left) - later for left, _ in before}
        cells = {c: range(max(0, m - sum(c[j + 1 :])), min(m, c[j]) + 1) for c, m in needs.items()}
        afford(work := work + sum(4 * (cells[left].stop - cells[left].start) for left, _ in before), bits)
        for (left, weight), count in before.items():
            for x in cells[left]:
                rest = (*left[:j], left[j] - x, *left[j + 1 :])  # Between rows, its order does not matter.
                tables[rest if left[j + 1 :] else tuple(sorted(rest)), weight * comb(needs[left], x)] += count
    seen = prod(prod(map(comb, accumulate(row), row)) for row in rows)  # The rows' multinomial coefficients.
    return pvalue({w: w * count for (_, w), count in tables.items()}, seen, "less", "", midp)


def fisher(given: Inputs) -> Fields:
    if "table" in given:
        rows = given.rows("table", "#(,#)+(/#(,#)+)+")
        require(len({*map(len, rows)}) == 1 and any(map(any, rows)), "the table is ragged or empty")
    else:
        x1, n1, x2, n2 = given.table()
        rows = [[x1, n1 - x1], [x2, n2 - x2]]
    columns = [*filter(any, zip(*filter(any, rows), strict=True))]
    rows = rows if len(rows) == len(rows[0]) == 2 else [*zip(*columns, strict=True)]
    if not len(rows) == len(rows[0]) == 2:
        given.word("alternative", "two-sided"), given.word("rule", "minlike")
        return {"pvalue": freeman_halton(max(rows, columns, key=len), given.flag("midp"))}
    (a, b), (c, d) = rows
    ways = hypergeometric(a + b + c + d, a + b, a + c)
    return {"pvalue": pvalue(ways, a, *given.options(*RULES[:3]))} | quotient("statistic", a * d, b * c)


def with_z(p: Number, deviation: Number, variance: Number) -> Fields:
    """The fields of an exact test that also reports z. With no variance, z is 0 and the p-value is 1."""
    square = Fraction(deviation * abs(deviation), variance or 1)
    z = Crossing(lambda z: z if abs(z) == inf else z * abs(z) - square)
    return {"pvalue": p if variance else 1, "statistic": abs(square), "df": 1, "z": z}


def trend(given: Inputs) -> Fields:
    """Fill the groups in turn, counting the ways by the successes left and by the sum of scores so far."""
    given.word("distribution", "conditional")
    [xs], [sizes] = given.rows("x", "#(,#)+"), given.rows("n", "#(,#)+")
    scores = [*map(number, str(given.pop("scores")).split(","))] if "scores" in given else range(len(xs))
    fits = len(xs) == len(sizes) == len(scores) and all(map(le, xs, sizes)) and any(sizes)
    require(fits and inf not in map(abs, scores), "x, n and scores do not fit each other")
    scores, n, later, work, ways = in_integers(*scores), sum(sizes), sum(sizes), 0, Counter([(sum(xs), 0)])
    for size, score in zip(sizes, scores, strict=True):
        before, ways, later, row = ways, Counter(), later - size, binomials(size)
        choices = {left: range(max(0, left - later), min(size, left) + 1) for left, _ in before}
        afford(work := work + sum(len(choices[left]) for left, _ in before), n + score.bit_length())
        for (left, total), count in before.items():
            for x in choices[left]:
                ways[left - x, total + score * x] += count * row[x]
    seen, mean = sum(map(mul, xs, scores)), Fraction(sum(map(mul, sizes, scores)), n)
    squares = sum(size * (score - mean) ** 2 for size, score in zip(sizes, scores, strict=True))
    p = pvalue({total: count for (_, total), count in ways.items()}, seen, given.alternative(), "distance")
    return with_z(p, seen - sum(xs) * mean, squares * sum(xs) * (n - sum(xs)) / n**2)


def mcnemar(given: Inputs) -> Fields:
    given.word("distribution", "conditional"), given.word("correction", "false")
    (_, b), (c, _) = given.rows("table", "#,#/#,#")
    p = pvalue(dict(enumerate(binomials(b + c))), b, given.alternative(), "distance", given.flag("midp"))
    return with_z(p, b - c, b + c)


def stratified(question: str, given: Inputs) -> Fields:
    """The sum of the first cells, counted from its least value. Its weights are a product of polynomials."""
    if question == "test":
        given.word("distribution", "conditional"), given.word("correction", "false")
    tables = [*map(add, (rows := given.rows("strata", r"#,#/#,#(\+#,#/#,#)*"))[::2], rows[1::2])]
    used = [(a, b, c, d, a + b + c + d) for a, b, c, d in tables if a * d or b * c]
    width, k = sum(min(a, d) + min(b, c) for a, b, c, d, _ in used), sum(min(a, d) for a, _, _, d, _ in used)
    afford(width**2 // 8, width * (sum(map(sum, tables)) // (width or 1)).bit_length() // 2)
    factors = ([*hypergeometric(n, a + b, a + c).values()] for a, b, c, _, n in used)
    ways, unused = dict(enumerate(reduce(multiplied, factors, [1]))), {"unused": len(tables) - len(used)}
    if question == "interval":
        return about_odds(ways, k, given) | unused
    ad = sum(Fraction(a * d, n) for a, _, _, d, n in used)
    bc = sum(Fraction(b * c, n) for _, b, c, _, n in used)
    variance = sum(Fraction((a + b) * (c + d) * (a + c) * (b + d), n * n * (n - 1)) for a, b, c, d, n in used)
    p = pvalue(ways, k, *given.options(*RULES[:4]))
    return with_z(p, ad - bc, variance) | quotient("estimate", ad, bc) | unused


def region(n1: int, n2: int, extreme: Callable[[int, Weights], list[int]]) -> list[int]:
    """The probability of the tables that `extreme` picks. It takes x1 + x2 and the weights of x1, and lists x1."""
    counts = []
    for r, whole in enumerate(binomials(n1 + n2)):
        weights = hypergeometric(n1 + n2, n1, r)
        counts.append(whole * sum(weights[x] for x in extreme(r, weights)) // sum(weights.values()))
    return counts


def boschloo(given: Inputs) -> Fields:
    x1, n1, x2, n2 = given.table(enumerated=True)
    alternative, rule, times = given.alternative(), given.word("rule", "central", "minlike", "joint"), 1
    seen = hypergeometric(n1 + n2, n1, x1 + x2)
    if (alternative, rule) == ("two-sided", "central"):
        # The side with the smaller tail has the smaller supremum (proofs/two_sided.py).
        alternative, times = min(SIDES, key=partial(pvalue, seen, x1)), 2
    level = pvalue(seen, x1, alternative, rule)

    def extreme(r: int, weights: Weights) -> list[int]:
        most = 2 * sum(weights.values()) * level.numerator // level.denominator
        return [x for x, each in pvalues(weights, alternative, rule).items() if each <= most]

    return {"pvalue": Supremum(region(n1, n2, extreme), times), "statistic": level}


def score(scale: str, x1: int, n1: int, x2: int, n2: int) -> Number:
    """z * |z|, where z is the difference of the proportions: plain, or over its pooled or unpooled standard error."""
    cross, n, r = x1 * n2 - x2 * n1, n1 + n2, x1 + x2
    top, bottom = {
        "plain": (1, (n1 * n2) ** 2),
        "pooled": (n, n1 * n2 * r * (n - r)),
        "unpooled": (n1 * n2, x1 * (n1 - x1) * n2**3 + x2 * (n2 - x2) * n1**3),
    }[scale]
    return Fraction(cross * abs(cross) * top, bottom) if bottom else cross and cross * inf


def by_score(scale: str, nuisance: str, given: Inputs) -> Fields:
    """The probability of a z as extreme, with the common proportion maximised over, estimated or averaged."""
    x1, n1, x2, n2 = given.table(enumerated=True)
    scale = scale or ("pooled" if given.flag("pooled") else "unpooled")
    rank: Any = {"less": neg, "greater": pos, "two-sided": abs}[given.alternative()]
    n, r, least = n1 + n2, x1 + x2, rank(seen := score(scale, x1, n1, x2, n2))
    counts = region(n1, n2, lambda s, ys: [y for y in ys if rank(score(scale, y, n1, s - y, n2)) >= least])
    z = seen if abs(seen) == inf else Crossing(lambda z: z * abs(z) - seen)
    if nuisance == "maximised":
        return {"pvalue": Supremum(counts), "statistic": z}
    if nuisance == "estimated":
        return {"pvalue": Fraction(evaluate(counts, r, n - r), n**n), "statistic": z}
    # The moments of Beta(a + 1, b + 1) are ratios of rising factorials.
    a, b = r + given.whole("prior_successes"), n - r + given.whole("prior_failures")
    afford(3 * n, n * (a + b + n).bit_length())
    total = sum(count * perm(a + s, s) * perm(b + n - s, n - s) for s, count in enumerate(counts))
    return {"pvalue": Fraction(total, perm(a + b + 1 + n, n)), "statistic": z}


def audet(given: Inputs) -> Fields:
    """A sum of trinomial steps is a difference of two binomial counts, so this is Liddell's test."""
    given.word("distribution", "trinomial")
    require(given.get("n1") == given.get("n2"), "n1 and n2 must be the same")
    return {"pvalue": by_score("plain", "estimated", given)["pvalue"]}


def compare(x: Score, y: Score, bits: int = 64) -> int:
    """A number with the sign of x - y. Unless they tie, the gap is at least size**-9 (proofs/score_ties.py)."""
    (top, bottom, size), (other_top, other_bottom, other_size) = x, y
    if top * other_top <= 0:
        return top - other_top
    size = abs(top) * other_size + abs(other_top) * size
    gap = top * other_bottom(bits) - other_top * bottom(bits)
    return gap if abs(gap) > size << bits else 0 if 2 * size**10 < 2**bits else compare(x, y, 2 * bits)


def score_at(a: int, b: int, d: int, x1: int, n1: int, x2: int, n2: int) -> Score:
    """The score on the line a * p1 - b * p2 = d, with the variance at its likeliest point. There u = b * p2."""

    @cache
    def variance(bits: int) -> int:
        afford(30 * bits, bits)
        low, high = max(0, -d) << bits, min(b, a - d) << bits
        while True:  # The log-likelihood is concave, so the sign of its slope bisects.
            u = (low + high) // 2
            p1, q1, p2, q2 = u + (d << bits), ((a - d) << bits) - u, u, (b << bits) - u
            if u == low:
                return n1 * n2 * (n2 * p1 * q1 + n1 * p2 * q2)
            rises = (x1 * q1 - (n1 - x1) * p1) * p2 * q2 + (x2 * q2 - (n2 - x2) * p2) * p1 * q1 > 0
            low, high = (u, high) if rises else (low, u)

    excess = a * x1 * n2 - b * x2 * n1 - d * n1 * n2
    return excess * abs(excess), variance, n1 * n2 * (n1 + n2) ** 3 * (a + b + abs(d)) ** 2


def upper_tail(by_z: bool, a: int, b: int, d: int, x1: int, n1: int, x2: int, n2: int) -> list[int]:
    """lcm(a, b)**n times the probability, along the line, of the tables that rank at least as high as this one.

    Rank rises with y1 and falls with y2 (proofs/restricted_mle.py), so one walk along their edge finds them all.
    """

    def step(c: list[int], y: int, n: int, p: list[int], q: list[int]) -> list[int]:
        """From the probability of y successes in a group to that of y + 1."""
        return divided(multiplied(c, [(n - y) * each for each in p]), [(y + 1) * each for each in q])

    ends, seen, y2 = (max(0, -d), min(b, a - d)), score_at(a, b, d, x1, n1, x2, n2), 0
    p1, p2 = [(u + d) * lcm(a, b) // a for u in ends], [u * lcm(a, b) // b for u in ends]
    q1, q2 = ([lcm(a, b) - each for each in p] for p in (p1, p2))
    table = reduce(multiplied, [q1] * n1 + [q2] * n2)
    row = total = [0] * len(table)
    for y1 in range(n1 + 1):
        while y2 <= n2:
            other = score_at(a, b, d, y1, n1, y2, n2)
            if (y1, y2) != (x1, x2) and (compare(other, seen) if by_z else other[0] - seen[0]) < 0:
                break
            row, table, y2 = [*map(add, row, table)], step(table, y2, n2, p2, q2), y2 + 1
        total, row, table = [*map(add, total, row)], step(row, y1, n1, p1, q1), step(table, y1, n1, p1, q1)
    return total


def at_margin(contrast: str, given: Inputs) -> Fields:
    (x1, n1, x2, n2), side, margin = given.table(), given.alternative(), given.rational("margin", -1)
    a, b, d = in_integers(1, margin, 0) if contrast == "ratio" else in_integers(1, 1, margin)
    require(abs(d) < a and b > 0, "the input margin is out of range")
    require(max(a, b) <= 10**20, "the margin has too many digits", Oversized)
    by_z = contrast == "ratio" or given.word("ordering", "score", "difference") == "score"
    afford(2 * (n := n1 + n2) ** 2, n * lcm(a, b).bit_length() // 3)
    cases = {"greater": (a, b, d, x1, n1, x2, n2), "less": (b, a, -d, x2, n2, x1, n1)}
    # The tails cover all tables. So the one that is greater at the line's middle, doubled, is at least 1.
    counts = min((upper_tail(by_z, *cases[each]) for each in SIDES if side in (each, "two-sided")), key=sum)
    p = Supremum(counts, Fraction(1 if side in SIDES else 2, lcm(a, b) ** n))

    def excess(z: Number) -> int:
        top, bottom = ratio(z * abs(z))
        return compare((top, lambda bits: bottom << 2 * bits, bottom), score_at(*cases["greater"]))

    return {"pvalue": p, "statistic": Crossing(excess) if by_z else Fraction(x1, n1) - Fraction(x2, n2)}


METHODS: dict[str, Callable[[Inputs], Fields]] = {"fisher": fisher, "trend": trend, "mcnemar": mcnemar}
METHODS |= {"boschloo": boschloo, "audet": audet, "liddell": partial(by_score, "plain", "estimated")}
METHODS |= {"barnard": partial(by_score, "", "maximised"), "rice": partial(by_score, "plain", "averaged")}
METHODS["storer_kim"] = partial(by_score, "pooled", "estimated")
METHODS["suissa_shuster"] = partial(by_score, "unpooled", "maximised")
METHODS |= {"diff.test": partial(at_margin, "difference"), "risk_ratio.test": partial(at_margin, "ratio")}
METHODS |= {"odds_ratio.test": partial(odds_ratio, "odds"), "odds_ratio.interval": partial(odds_ratio, "")}
METHODS |= {"rate_ratio.test": partial(rate_ratio, "ratio"), "rate_ratio.interval": partial(rate_ratio, "")}
METHODS |= {"cmh": partial(stratified, "test"), "common_odds_ratio.interval": partial(stratified, "interval")}
for family, end in (*product(FINITE[:3], ("pmf", "cdf", "sf", "test")), ("binomial", "interval")):
    METHODS[f"{family}.{end}"] = partial(one_count, family, end)
for family, end in product((*FINITE, "negative_binomial", "poisson", "skellam"), ("quantile", "isf")):
    METHODS[f"{family}.{end}"] = partial(quantile, family, end)


def true_fields(method: Any, inputs: Any) -> Fields:
    require(isinstance(method, str) and method in METHODS, f"the method {method!a:.40} is not covered")
    require(isinstance(inputs, dict), "the inputs must be an object")
    fields = METHODS[method](given := Inputs(inputs))
    require(not given, f"the input {min(given, default='')!a:.40} is not covered")
    return fields


def rounded(value: Number, digits: int) -> Number:
    context = Context(digits, ROUND_HALF_EVEN)
    return value if abs(value) == inf else Fraction(context.divide(value.numerator, value.denominator))


def check_field(name: str, field: Any, digits: int, truth: Any, hints: Any) -> None:
    text, ends = members(field, f"the field {name}", "value", "enclosure")
    require(isinstance(ends, list) and len(ends) == 2, f"the enclosure of {name} must have two ends")
    value, low, high = map(number, [text, *ends])
    shown = inf if "/" in text else len(Decimal(text).as_tuple().digits)
    # Rounding never reverses an order, so all that lies between the ends rounds as they do.
    follows = low <= high and rounded(low, digits) == value == rounded(high, digits)
    follows &= shown == digits or (shown < digits and low == value == high)
    require(follows, f"{name}: the value is not its enclosure rounded to {digits} digits", Rejected)
    proved = truth.bounds(low, high, hints) if hasattr(truth, "bounds") else (low <= truth, truth <= high)
    require(proved[0], f"{name}: the lower bound is not proved", Rejected)
    require(proved[1], f"{name}: the upper bound is not proved", Rejected)


def check(document: Any) -> None:
    """Return if the certificate proves its claim, and raise `Rejected` if not."""
    require(isinstance(document, dict) and document.get("format") == FORMAT, "this is not a certificate")
    version = document.get("version")
    require(type(version) is int and version == VERSION, f"version {version!a:.20} is unknown; this reads 1")
    _, _, claim, hints = members(document, "a certificate", "format", "version", "claim", "hints")
    method, inputs, digits, fields = members(claim, "the claim", "method", "inputs", "digits", "fields")
    require(type(digits) is int and 0 < digits <= MOST_DIGITS, f"digits must be from 1 to {MOST_DIGITS}")
    truths = true_fields(method, inputs)
    members(hints, "the hints", *(name for name in truths if isinstance(truths[name], Supremum)))
    for name, field in zip(truths, members(fields, "the fields", *truths), strict=True):
        check_field(name, field, digits, truths[name], hints.get(name))


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object has the same key twice")
    return dict(pairs)


def check_file(path: str | Path) -> dict[str, Any]:
    """The certificate in a file, once it is proved."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
        small = len(data) <= MOST_BYTES and sum(map(data.count, b"[{,")) <= MOST_PARTS
        require(small, f"the file has over {MOST_BYTES:,} bytes or {MOST_PARTS} parts", Oversized)
        document: dict[str, Any] = json.loads(data, object_pairs_hook=without_repeats)
    except (OSError, ValueError) as error:
        raise Malformed(f"the file cannot be read as JSON: {error}") from None
    check(document)
    return document


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for path in sys.argv[1:]:
        try:
            print(f"{path!a}: proved {json.dumps(check_file(path)['claim'])}")
        except Rejected as error:
            sys.exit(f"{path!a}: NOT PROVED: {error}")
