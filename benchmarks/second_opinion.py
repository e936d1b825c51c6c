"""The true values of the scoreboard's findings once more, from their definitions in mpmath.

Nothing here uses the engine. `confirms` says whether a true value of `exact check` is found again.
"""

import functools
import itertools
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp, mpf

Number = Any  # mpmath has no annotations.
Values = dict[str, Any]

mp.dps = 60
TIE = mpf(10) ** -45


def confirms(method: str, values: Values, field: str, right: Number) -> bool:
    v = {
        name: mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else x for name, x in values.items()
    }
    right, (family, _, function) = mpf(str(right)), method.partition(".")
    if family == "diff":
        v["factor"] = 1 + mpf(1 if function == "miettinen_nurminen" else 0) / (v["n1"] + v["n2"] - 1)
    if function in ("quantile", "isf"):
        law = Law(family, v)
        excess: Callable[[int], Number] = (
            (lambda k: law.cdf(k) / v["q"] - 1)
            if function == "quantile"
            else (lambda k: 1 - law.sf(k) / v["q"])
        )
        return bool(excess(int(right) - 1) < -TIE <= excess(int(right)))
    if field in ("lower", "upper", "estimate"):
        return _is_root(family, v, field, right)
    if function in ("pmf", "cdf", "sf"):
        value = getattr(Law(family, v), function)(v["k"])
    elif method == "barnard":
        value = _barnard(v)
    elif method == "g_test":
        value = _g_test(v)[field]
    else:
        value = _pvalue(family, v)
    return bool(abs(value - right) <= 1e-15 * abs(right))


class Law:
    def __init__(self, family: str, v: Values) -> None:
        self._weight: Callable[[int], Number]
        self.low, self.high, choose = 0, mp.inf, mp.binomial
        if family == "binomial":
            n, p = v["n"], v["p"]
            self.high, self.mean, self._weight = n, n * p, lambda k: choose(n, k) * p**k * (1 - p) ** (n - k)
        elif family == "poisson":
            self.mean, self._weight = v["mu"], lambda k: v["mu"] ** k * mp.exp(-v["mu"]) / mp.factorial(k)
        elif family == "negative_binomial":
            r, p = v["r"], v["p"]
            self.mean, self._weight = r * (1 - p) / p, lambda k: choose(k + r - 1, k) * p**r * (1 - p) ** k
        elif family == "beta_binomial":
            n, a, b = v["n"], v["a"], v["b"]
            self.high, self._weight = n, lambda k: choose(n, k) * mp.beta(k + a, n - k + b) / mp.beta(a, b)
        elif family == "skellam":
            a, b = v["mu1"], v["mu2"]
            self.low, self.mean = -mp.inf, a - b
            self._weight = lambda k: (
                mp.exp(-a - b) * mp.sqrt(a / b) ** k * mp.besseli(abs(k), 2 * mp.sqrt(a * b))
            )
        else:
            good, bad, draws = v["successes"], v["population"] - v["successes"], v["draws"]
            self.low, self.high = max(0, draws - bad), min(good, draws)
            weight = functools.cache(
                lambda k: choose(good, k) * choose(bad, draws - k) * mpf(v.get("odds", 1)) ** k
            )
            total = mp.fsum(map(weight, range(self.low, self.high + 1)))
            self._weight = lambda k: weight(k) / total

    def pmf(self, k: int) -> Number:
        return self._weight(k) if self.low <= k <= self.high else mpf(0)

    def cdf(self, k: int) -> Number:
        if self.high < 5_000:
            return mp.fsum(map(self.pmf, range(k + 1)))
        return self._tail(k, -1) if k < self.mean else 1 - self._tail(k + 1, 1)

    def sf(self, k: int) -> Number:
        if self.high < 5_000:
            return mp.fsum(map(self.pmf, range(k + 1, self.high + 1)))
        return 1 - self._tail(k, -1) if k < self.mean else self._tail(k + 1, 1)

    def _tail(self, start: int, step: int) -> Number:
        total, k = mpf(0), start
        while (term := self.pmf(k)) > total * TIE / 1e5:
            total, k = total + term, k + step
        return total


def _conditional(v: Values) -> Law:
    margins = {"population": v["n1"] + v["n2"], "successes": v["x1"] + v["x2"], "draws": v["n1"]}
    return Law("hypergeometric", v | margins)


def _pvalue(family: str, v: Values) -> Number:
    law, k = (_conditional(v), v["x1"]) if "x1" in v else (Law(family, v), v["k"])
    half = law.pmf(k) / 2 if v["midp"] else 0
    tails: dict[str, Callable[[], Number]] = {
        "less": lambda: law.cdf(k) - half,
        "greater": lambda: law.sf(k - 1) - half,
    }
    if v["alternative"] in tails:
        return tails[v["alternative"]]()
    if v["rule"] == "central":
        return min(1, *(2 * tail() for tail in tails.values()))
    probabilities = map(law.pmf, range(min(law.high, 10 * k + 1000) + 1))
    seen = law.pmf(k) * (1 + TIE)
    return mp.fsum(probability for probability in probabilities if probability <= seen)


def _is_root(family: str, v: Values, field: str, right: Number) -> bool:
    """A limit is accepted just inside, and rejected just outside unless the range ends there."""
    if field == "estimate":
        law = _conditional(v | {"odds": right})
        return bool(abs(mp.fsum(k * law.pmf(k) for k in range(law.high + 1)) - v["x1"]) < 1e-15)

    def accepts(at: Number) -> bool:
        if family == "diff":
            return bool(_score(v, at) < 2 * mp.erfinv(v["level"]) ** 2)
        return bool(_pvalue(family, v | dict.fromkeys(("p", "mu", "odds"), at)) > 1 - v["level"])

    outward = (abs(right) or 1) * mpf(10) ** -14 * (1 if field == "upper" else -1)
    is_end = right in {"diff": (-1, 1), "binomial": (0, 1)}.get(family, (0,))
    return accepts(right - outward) and (is_end or not accepts(right + outward))


def _score(v: Values, difference: Number) -> Number:
    """z² at the restricted maximum of the likelihood. `factor` is Miettinen and Nurminen's, or 1."""
    x1, n1, x2, n2 = v["x1"], v["n1"], v["x2"], v["n2"]

    def likelihood(p: Number) -> Number:
        return (p + difference) ** x1 * (1 - p - difference) ** (n1 - x1) * p**x2 * (1 - p) ** (n2 - x2)

    p = _summit(likelihood, max(0, -difference), min(1, 1 - difference))
    variance = (p + difference) * (1 - p - difference) / n1 + p * (1 - p) / n2
    return (mpf(x1) / n1 - mpf(x2) / n2 - difference) ** 2 / (variance * v["factor"])


def _barnard(v: Values) -> Number:
    n1, n2, side = v["n1"], v["n2"], v["alternative"]

    def extremity(x1: int, x2: int) -> Fraction:
        p1, p2, p = Fraction(x1, n1), Fraction(x2, n2), Fraction(x1 + x2, n1 + n2)
        variance = p * (1 - p) if v["pooled"] else p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2
        gap = {"two-sided": abs(p1 - p2), "greater": p1 - p2, "less": p2 - p1}[side]
        return gap * abs(gap) / (variance or Fraction(1, 10**30))

    seen, counts = extremity(v["x1"], v["x2"]), [0] * (n1 + n2 + 1)
    for x1, x2 in itertools.product(range(n1 + 1), range(n2 + 1)):
        counts[x1 + x2] += mp.binomial(n1, x1) * mp.binomial(n2, x2) if extremity(x1, x2) >= seen else 0

    def size(p: Number) -> Number:
        return mp.polyval(counts[::-1], p / (1 - p)) * (1 - p) ** (n1 + n2)

    best = max((mpf(i) / 1000 for i in range(1, 1000)), key=size)
    return size(_summit(size, best - mpf(1) / 1000, best + mpf(1) / 1000))


def _summit(function: Callable[[Number], Number], low: Number, high: Number) -> Number:
    for _ in range(150):
        left, right = low + mpf(high - low) / 3, high - mpf(high - low) / 3
        low, high = (left, high) if function(left) < function(right) else (low, right)
    return (low + high) / 2


def _g_test(v: Values) -> dict[str, Number]:
    rows = v["table"] or [[v["x1"], v["n1"] - v["x1"]], [v["x2"], v["n2"] - v["x2"]]]
    totals, statistic = [sum(column) for column in zip(*rows, strict=True)], 0
    for row in rows:
        for count, total in zip(row, totals, strict=True):
            expected = mpf(sum(row)) * total / sum(totals)
            moved = count + mp.sign(expected - count) * min(0.5, abs(expected - count)) * (
                v["correction"] == "yates"
            )
            statistic += 2 * moved * mp.log(moved / expected) if moved else 0
    df = (len(rows) - 1) * (len(totals) - 1)
    return {"statistic": statistic, "pvalue": mp.gammainc(df / 2, statistic / 2, regularized=True)}
