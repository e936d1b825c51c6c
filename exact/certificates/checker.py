"""Check certificates of `exact` with nothing but Python's integers: python -I checker.py FILE...

The exit status is 0 if every claim is proved, and 1 if not. Each value is rebuilt from its definition, by
enumeration. Hints only say where to look, so a wrong one can make a proof fail but never succeed.
The format is in docs/trust/certificates.md. This file imports nothing of the package, and may be copied alone.
"""

import json
import re
import sys
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise
from math import comb, inf, perm
from pathlib import Path
from typing import Any, NamedTuple

FORMAT, VERSION = "exact-certificate", 1
MOST_BYTES, MOST_PARTS, MOST_CHARACTERS, MOST_DIGITS, MOST_WORK = 10**6, 500, 4_000, 1_000, 10**7
NUMBER = re.compile(r"-?(inf|\d+/0*[1-9]\d*|\d+(\.\d+)?(e[+-]?\d{1,5})?)", re.ASCII)
SIDES, RULES = ("less", "greater"), ("central", "minlike", "blaker", "distance", "combined")

Number = Any  # An int or a Fraction. The only floats are inf and -inf.
Weights = dict[int, int]  # The outcomes in rising order, each with its probability times a common factor.
Fields = dict[str, Any]  # The true value of each field: a Number, a Crossing or a Supremum.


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
    return (1, 0) if value == inf else (value.numerator, value.denominator)


def odds_of(p: Number) -> tuple[int, int]:
    return p.numerator, p.denominator - p.numerator


def evaluate(c: list[int], a: int, b: int) -> int:
    """The sum of c[r] * a**r * b**(n - r), which is (a + b)**n times the value at the odds a : b."""
    afford(20, len(c) * (a + b).bit_length())
    if not (half := len(c) // 2):
        return c[0]
    return int(evaluate(c[:half], a, b) * b ** (len(c) - half) + evaluate(c[half:], a, b) * a**half)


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
    start: Number
    end: Number

    def bounds(self, low: Number, high: Number, hints: None) -> tuple[bool, bool]:
        above_low = low <= self.start or (low <= self.end and self.function(low) <= 0)
        return above_low, high >= self.end or (high >= self.start and self.function(high) >= 0)


class Supremum(NamedTuple):
    """`times` the greatest value of the polynomial `counts` on [0, 1], and at most 1."""

    counts: list[int]
    times: int = 1

    def margin(self, bound: Number) -> list[int]:
        """A polynomial with the sign of: the bound, minus `times` the polynomial `counts`."""
        afford(len(self.counts), max(map(abs, ratio(bound))).bit_length())
        pairs = zip(binomials(len(self.counts) - 1), self.counts, strict=True)
        return [bound.numerator * whole - bound.denominator * self.times * count for whole, count in pairs]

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


def one_count(family: str, question: str, given: Inputs) -> Fields:
    if family == "binomial":
        ways = dict(enumerate(binomials(n := given.whole("n"))))
        if question == "interval":
            k = given.whole("k", 0, n)
            return limits(ways, k, given, 1, odds_of) | ({"estimate": Fraction(k, n)} if n else {})
        weights = tilted(ways, *odds_of(given.rational("p", 0, 1)))
    else:
        n, odds = given.whole("population"), 1 if family == "hypergeometric" else given.rational("odds")
        ways = hypergeometric(n, given.whole("successes", 0, n), given.whole("draws", 0, n))
        weights = tilted(ways, *ratio(odds))
    k = given.whole("k", -inf)
    if question == "test":
        return {"pvalue": pvalue(weights, k, *given.options(*RULES))}
    counted = (x for x in weights if {"pmf": x == k, "cdf": x <= k, "sf": x > k}[question])
    return {"value": Fraction(sum(weights[x] for x in counted), sum(weights.values()))}


def given_margins(method: str, given: Inputs) -> Fields:
    x1, n1, x2, n2 = given.table()
    ways, ad, bc = hypergeometric(n1 + n2, n1, x1 + x2), x1 * (n2 - x2), x2 * (n1 - x1)
    if method == "fisher":
        sample = {"statistic": Fraction(ad, bc) if bc else inf} if ad or bc else {}
        return {"pvalue": pvalue(ways, x1, *given.options(*RULES[:3]))} | sample
    if method == "odds_ratio.test":
        weights = tilted(ways, *ratio(given.rational("odds")))
        fields: Fields = {"pvalue": pvalue(weights, x1, *given.options(*RULES[:3]))}
    else:
        fields = limits(ways, x1, given, inf, ratio)
    estimate = Crossing(lambda odds: evaluate([ways[x] * (x - x1) for x in ways], *ratio(odds)), 0, inf)
    return fields | ({"estimate": estimate} if ad or bc else {})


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
    side, n, r, seen = given.alternative(), n1 + n2, x1 + x2, score(scale, x1, n1, x2, n2)

    def is_extreme(z: Number) -> Any:
        return abs(z) >= abs(seen) if side == "two-sided" else z <= seen if side == "less" else z >= seen

    counts = region(n1, n2, lambda s, xs: [x for x in xs if is_extreme(score(scale, x, n1, s - x, n2))])
    z = seen if abs(seen) == inf else Crossing(lambda z: z * abs(z) - seen, -inf, inf)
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


METHODS: dict[str, Callable[[Inputs], Fields]] = {
    "audet": audet,
    "barnard": partial(by_score, "", "maximised"),
    "binomial.interval": partial(one_count, "binomial", "interval"),
    "boschloo": boschloo,
    "liddell": partial(by_score, "plain", "estimated"),
    "rice": partial(by_score, "plain", "averaged"),
    "storer_kim": partial(by_score, "pooled", "estimated"),
    "suissa_shuster": partial(by_score, "unpooled", "maximised"),
    **{name: partial(given_margins, name) for name in ("fisher", "odds_ratio.test", "odds_ratio.interval")},
}
for family in ("binomial", "hypergeometric", "noncentral_hypergeometric"):
    METHODS |= {f"{family}.{end}": partial(one_count, family, end) for end in ("pmf", "cdf", "sf", "test")}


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
    complete = shown == digits or (shown < digits and low == value == high)
    require(
        follows and complete, f"{name}: the value is not its enclosure rounded to {digits} digits", Rejected
    )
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
