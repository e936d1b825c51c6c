"""The distributions of one count, and the p-value of a count by each rule."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, count
from math import comb, isqrt, prod
from typing import Any

from proofs.definitions.arithmetic import (
    HALF,
    NEGLIGIBLE,
    Function,
    Number,
    beta_tails,
    compare,
    mp,
    real,
    require,
)
from proofs.definitions.claims import Fields, Least, defines

RULES = ("central", "minlike", "blaker", "distance", "combined")
IN_FRACTIONS = 60


class Law:
    """A distribution on the integers from `low` to `high`. `tails(k)` is P(X ≤ k) and P(X > k)."""

    def __init__(self, low: Number, high: Number, mean: Number, pmf: Function, tails: Function) -> None:
        self.low, self.high, self.mean, self._pmf = low, high, mean, pmf
        self._tails: Function = lru_cache(tails)

    def pmf(self, k: int) -> Number:
        return self._pmf(k) if self.low <= k <= self.high else 0

    def cdf(self, k: int) -> Number:
        return 0 if k < self.low else 1 if k >= self.high else self._tails(k)[0]

    def sf(self, k: int) -> Number:
        return 1 if k < self.low else 0 if k >= self.high else self._tails(k)[1]

    def as_extreme(self, k: int, rank: Function) -> tuple[Number, Number]:
        """The probability of a rank no higher than that of k, and of the same. The rank rises and then falls."""
        seen, centre = rank(k), int(self.mean)
        peak = first(
            lambda x: x >= self.high or (x >= self.low and compare(rank(x + 1), rank(x)) <= 0), centre
        )
        left = first(lambda x: x > peak or (x >= self.low and compare(rank(x), seen) > 0), min(k, peak)) - 1
        right = first(lambda x: x > self.high or (x > peak and compare(rank(x), seen) <= 0), max(k, peak))
        tied = sum(self.pmf(x) for x in (left, right) if not compare(rank(x), seen))
        return self.cdf(left) + self.sf(right - 1), tied


class Listed(Law):
    """A distribution with all of its weights written out, from the outcome `low` on."""

    def __init__(self, weights: Sequence[Number], low: int = 0) -> None:
        possible = [x for x, weight in enumerate(weights) if weight]
        self.low, self.high, total = low + possible[0], low + possible[-1], sum(weights)
        whole: Number = Fraction(total) if isinstance(total, int) else total
        self.terms = [weight / whole for weight in weights[possible[0] : possible[-1] + 1]]
        self._pmf = lambda k: self.terms[k - self.low]
        self._tails = lambda k: (self._below[k - self.low], self._above[self.high - k - 1])

    @cached_property
    def _below(self) -> list[Number]:
        return list(accumulate(self.terms))

    @cached_property
    def _above(self) -> list[Number]:
        return list(accumulate(reversed(self.terms)))

    @cached_property
    def mean(self) -> Number:
        return sum(x * term for x, term in enumerate(self.terms, self.low))

    def as_extreme(self, k: int, rank: Function) -> tuple[Number, Number]:
        seen = rank(k)
        signs = [(compare(rank(x), seen), term) for x, term in enumerate(self.terms, self.low)]
        return sum(term for sign, term in signs if sign <= 0), sum(term for sign, term in signs if not sign)


def pvalue(
    law: Law, k: int, alternative: str = "two-sided", rule: str = "minlike", midp: bool = False
) -> Number:
    if alternative != "two-sided":
        extreme, tied = law.cdf(k) if alternative == "less" else law.sf(k - 1), law.pmf(k)
    elif rule == "central":
        return min(1, *(2 * pvalue(law, k, side, midp=midp) for side in ("less", "greater")))
    elif rule == "combined":
        return min(pvalue(law, k, rule=each, midp=midp) for each in ("central", "distance"))
    else:
        ranks: dict[str, Function] = {
            "minlike": law.pmf,
            "blaker": lambda x: min(law.cdf(x), law.sf(x - 1)),
            "distance": lambda x: -abs(x - law.mean),
        }
        extreme, tied = law.as_extreme(k, ranks[rule])
    return extreme - tied / 2 if midp and tied else extreme


def first(holds: Callable[[int], bool], start: int) -> int:
    """The least integer with a property that all greater ones have too."""
    low, high, step = start - 1, start, 1
    while holds(low):
        low, high, step = low - step, low, 2 * step
    while not holds(high):
        low, high, step = high, high + step, 2 * step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def by_ratios(low: int, high: int, ratio: Function) -> Listed:
    """From P(X = k + 1)/P(X = k), in mpmath."""
    require(5 * (high - low))
    return Listed(list(accumulate(range(low, high), lambda term, k: term * ratio(k), initial=mp.one)), low)


def _summed(low: int, high: Number, mean: Fraction, pmf: Function, ratio: Function) -> Law:
    """The tail away from the mean is summed until its terms no longer count."""

    def tails(k: int) -> tuple[Number, Number]:
        x, step = (k, -1) if k + 1 < mean else (k + 1, 1)
        total, term = 0, pmf(x)
        for terms in count():
            require(terms)
            total, x = total + term, x + step
            if not low <= x <= high or (terms % 16 == 0 and term < total * NEGLIGIBLE):
                break
            term = term * ratio(x - 1) if step > 0 else term / ratio(x)
        return (total, 1 - total) if step < 0 else (1 - total, total)

    return Law(low, high, mean, pmf, tails)


@lru_cache(64)
def binomial(n: int, p: Fraction) -> Law:
    if p in (0, 1):
        return Listed([1], int(n * p))
    if n <= IN_FRACTIONS:
        yes, no = p.numerator, p.denominator - p.numerator
        return Listed([comb(n, k) * yes**k * no ** (n - k) for k in range(n + 1)])
    return Law(
        0,
        n,
        n * p,
        lambda k: mp.binomial(n, k) * real(p) ** k * real(1 - p) ** (n - k),
        lambda k: beta_tails(p, k + 1, n - k)[::-1],
    )


@lru_cache(64)
def poisson(mu: Fraction) -> Law:
    m = real(mu)
    if not mu:
        return Listed([1])
    return _summed(0, mp.inf, mu, lambda k: m**k * mp.exp(-m) / mp.factorial(k), lambda k: m / (k + 1))


@lru_cache(64)
def negative_binomial(r: Fraction, p: Fraction) -> Law:
    if p == 1:
        return Listed([1])
    return Law(
        0,
        mp.inf,
        r * (1 - p) / p,
        lambda k: mp.binomial(real(k + r - 1), k) * real(p) ** real(r) * real(1 - p) ** k,
        lambda k: beta_tails(p, r, k + 1),
    )


@lru_cache(32)
def hypergeometric(population: int, successes: int, draws: int, odds: Number = 1) -> Law:
    failures = population - successes
    low, high = max(0, draws - failures), min(successes, draws)
    if not odds:
        return Listed([1], low)
    if high - low <= IN_FRACTIONS and draws <= 1000:
        up, down = odds.numerator, odds.denominator
        ways = {k: comb(successes, k) * comb(failures, draws - k) for k in range(low, high + 1)}
        return Listed([each * up ** (k - low) * down ** (high - k) for k, each in ways.items()], low)
    factor = real(odds)

    def ratio(k: int) -> Number:
        return factor * ((successes - k) * (draws - k)) / ((k + 1) * (failures - draws + k + 1))

    def pmf(k: int) -> Number:
        return mp.binomial(successes, k) * mp.binomial(failures, draws - k) / mp.binomial(population, draws)

    if odds != 1:
        return by_ratios(low, high, ratio)
    return _summed(low, high, Fraction(successes * draws, population), pmf, ratio)


def polya(k: int, n: int, p: Number, phi: Number) -> Number:
    """The beta-binomial probability, with phi = rho/(1 − rho)."""
    top = prod(p + r * phi for r in range(k)) * prod(1 - p + r * phi for r in range(n - k))
    return comb(n, k) * top / prod((1 + r * phi for r in range(n)), start=p**0)


@lru_cache(16)
def beta_binomial(n: int, p: Number = None, rho: Number = None, a: Number = None, b: Number = None) -> Law:
    if rho == 1 and n:
        return Listed([1 - p, *[0] * (n - 1), p])
    if a is None:
        return Listed([polya(k, n, p, rho / (1 - rho)) for k in range(n + 1)] if n else [1])
    a, b = real(a), real(b)
    return by_ratios(0, n, lambda k: (n - k) * (k + a) / ((k + 1) * (n - k - 1 + b)))


@lru_cache(6)
def trinomial(n: int, p: Fraction) -> Law:
    """The coefficients of (p + (1 − 2p)·x + p·x²)ⁿ, by J. C. P. Miller's recurrence for a power."""
    if not p:
        return Listed([1])
    require(10 * n)
    middle = (1 - 2 * p) / p if n <= IN_FRACTIONS else real((1 - 2 * p) / p)
    terms = [0 * middle, middle**0]
    for j in range(1, n + 1):
        terms.append(((n - j + 1) * middle * terms[-1] + (2 * n - j + 2) * terms[-2]) / j)
    return Listed(terms[1:] + terms[-2:0:-1], -n)


@lru_cache(16)
def skellam(mu1: Fraction, mu2: Fraction) -> Law:
    """Σ P(Y = y)·f(k + y), where f is the pmf or a tail of X. The terms are log-concave, so they have one peak."""
    plus, minus = poisson(mu1), poisson(mu2)

    def convolved(k: int, name: str) -> Number:
        f = getattr(plus, name)
        if not (mu1 and mu2):
            return (
                f(k)
                if not mu2
                else {"pmf": minus.pmf(-k), "cdf": minus.sf(-k - 1), "sf": minus.cdf(-k - 1)}[name]
            )
        least = 0 if name == "sf" else max(0, -k)
        peak = first(lambda y: y >= least and real(mu2) * f(k + y + 1) <= (y + 1) * f(k + y), int(mu2))
        width = 20 * isqrt(peak + 1) + 120
        require(20 * width)
        ys = range(max(least, peak - width), peak + width)
        xs = range(k + ys.start, k + ys.stop)
        terms = _run(mu1, xs)
        if name == "cdf":
            terms = list(accumulate(terms[1:], initial=f(xs[0])))
        elif name == "sf":
            terms = list(accumulate(terms[:0:-1], initial=f(xs[-1])))[::-1]
        return mp.fdot(_run(mu2, ys), terms)

    low, high = -mp.inf if mu2 else 0, mp.inf if mu1 else 0
    return Law(
        low,
        high,
        mu1 - mu2,
        lambda k: convolved(k, "pmf"),
        lambda k: (convolved(k, "cdf"), convolved(k, "sf")),
    )


def _run(mu: Fraction, outcomes: range) -> list[Number]:
    """The Poisson probabilities of consecutive outcomes."""
    m, possible = real(mu), range(max(0, outcomes.start), outcomes.stop)
    terms = accumulate(possible[1:], lambda term, x: term * m / x, initial=poisson(mu).pmf(possible.start))
    return [*[0] * (len(outcomes) - len(possible)), *terms][: len(outcomes)]


FAMILIES: dict[str, Callable[..., Law]] = {
    **{each.__name__: each for each in (binomial, poisson, negative_binomial, hypergeometric)},
    **{each.__name__: each for each in (beta_binomial, trinomial, skellam)},
    "noncentral_hypergeometric": hypergeometric,
}


def quantile(law: Law, q: Fraction) -> Any:
    if q in (0, 1):
        return law.high if q else law.low
    return Least(lambda k: (compare(law.cdf(k), q) if q <= HALF else compare(1 - q, law.sf(k))) >= 0)


def _function(family: str, function: str, k: int = 0, q: Fraction = HALF, **parameters: Number) -> Fields:
    law = FAMILIES[family](**parameters)
    if function in ("quantile", "isf"):
        return {"value": quantile(law, q if function == "quantile" else 1 - q)}
    return {"value": getattr(law, function)(k)}


for _family in FAMILIES:
    for _name in ("pmf", "cdf", "sf", "quantile", "isf"):
        defines(f"{_family}.{_name}", family=_family, function=_name)(_function)


@defines("beta_binomial.mean")
def _mean(n: int, p: Fraction, rho: Fraction) -> Fields:
    return {"value": n * p}


@defines("beta_binomial.variance")
def _variance(n: int, p: Fraction, rho: Fraction) -> Fields:
    """n variances, and a covariance for each ordered pair of trials."""
    return {"value": (n + n * (n - 1) * rho) * p * (1 - p)}
