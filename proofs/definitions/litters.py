"""The beta-binomial fit and Maharry's six intervals. A group is its counts and its sizes, and phi is rho/(1 − rho)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise
from typing import Any, NamedTuple

from proofs.definitions.arithmetic import HALF, Number, mp, real, require, root, times, z
from proofs.definitions.claims import Fields, defines
from proofs.definitions.effects import around, clipped, newcombe, quadratic
from proofs.definitions.laws import polya

Group = tuple[tuple[int, ...], tuple[int, ...]]


class Fit(NamedTuple):
    """At a boundary the group acts as so many successes in so many independent `trials`."""

    p: Number
    phi: Number
    trials: tuple[int, int] | None = None


def as_group(counts: Sequence[int], sizes: Sequence[int]) -> Group:
    return tuple(counts), tuple(sizes) * (len(counts) // len(sizes))


def likelihood(group: Group, p: Number, phi: Number) -> Number:
    return mp.fprod(polya(y, n, real(p), real(phi)) for y, n in zip(*group, strict=True))


def _scores(y: int, n: int, p: Number, phi: Number) -> tuple[Number, Number]:
    """The derivatives of one litter's log-likelihood in p and in phi."""
    yes, no = [1 / (p + r * phi) for r in range(y)], [1 / (1 - p + r * phi) for r in range(n - y)]
    in_phi = sum(r * each for terms in (yes, no) for r, each in enumerate(terms)) - sum(
        r / (1 + r * phi) for r in range(n)
    )
    return sum(yes) - sum(no), in_phi


@cache
def fit(group: Group) -> Fit:
    """The best of phi = 0 and of the peaks that a scan of the profile likelihood finds."""
    litters, totals = list(zip(*group, strict=True)), (sum(group[0]), sum(group[1]))
    require(100 * totals[1])
    if totals[0] in (0, totals[1]) or max(group[1]) == 1:
        return Fit(mp.mpf(totals[0]) / totals[1], None, totals)
    if all(y in (0, n) for y, n in litters):
        whole = sum(y == n for y, n in litters)
        return Fit(mp.mpf(whole) / len(litters), mp.inf, (whole, len(litters)))

    def best_p(phi: Number) -> Number:
        return root(lambda p: sum(_scores(y, n, p, phi)[0] for y, n in litters), 0 * phi, phi**0)

    def slope(phi: Number) -> Number:
        p = best_p(phi)
        return sum(_scores(y, n, p, phi)[1] for y, n in litters)

    scan = [(phi, slope(phi)) for phi in (1.3**i for i in range(-45, 30))]
    peaks = [root(slope, real(a), real(b)) for (a, up), (b, down) in pairwise(scan) if up > 0 >= down]
    fits = [Fit(mp.mpf(totals[0]) / totals[1], mp.zero, totals), *(Fit(best_p(phi), phi) for phi in peaks)]
    return max(fits, key=lambda each: likelihood(group, each.p, each.phi))


def information(sizes: Sequence[int], p: Number, phi: Number) -> list[Number]:
    """The covariance of the scores in p and rho, as the entries (p, p), (p, rho) and (rho, rho)."""
    outcomes = [
        (sizes.count(n) * polya(y, n, p, phi), *_scores(y, n, p, phi))
        for n in set(sizes)
        for y in range(n + 1)
    ]
    return [
        mp.chop(mp.fsum(w * u ** (2 - j) * (v * (1 + phi) ** 2) ** j for w, u, v in outcomes), 1e-70)
        for j in range(3)
    ]


@defines("beta_binomial.fit")
def _fit(counts: Sequence[int], sizes: Sequence[int]) -> Fields:
    group = as_group(counts, sizes)
    p, phi, trials = fit(group)
    if trials and phi != 0:
        x, n = trials
        fields = {"p": p, "loglikelihood": mp.log(p**x * (1 - p) ** (n - x))}
        fields["information_p"] = n / (p * (1 - p)) if 0 < x < n else mp.inf
        return fields if phi is None else fields | {"rho": 1, "information_rho": mp.inf}
    entries = zip(
        ("information_p", "information_p_rho", "information_rho"), information(group[1], p, phi), strict=True
    )
    return {
        "p": p,
        "rho": phi / (1 + phi),
        "loglikelihood": mp.log(likelihood(group, p, phi)),
        **dict(entries),
    }


def _variance(group: Group, p: Number, kind: str) -> Number:
    _, phi, trials = fit(group)
    if trials:
        return p * (1 - p) / trials[1]
    pp, p_rho, rho_rho = information(group[1], p, phi)
    return 1 / (pp if kind == "known-rho" else pp - p_rho**2 / rho_rho)


def _posterior_mean(group: Group, prior: Fraction) -> Number:
    """Equation (2.4). The likelihood is Σ c_k·p^k·(1 − p)^(N−k), so each integral is a sum of beta functions."""
    _, phi, trials = fit(group)
    if trials:
        return real((trials[0] + prior) / Fraction(trials[1] + 2 * prior))
    factors = [[r * phi, 1 + r * phi] for y in group[0] for r in range(y)]
    factors += [[1 + r * phi, r * phi] for y, n in zip(*group, strict=True) for r in range(n - y)]
    terms, a = reduce(times, factors), real(prior)
    mass, moment = (
        sum(c * mp.beta(k + a + j, len(factors) - k + a) for k, c in enumerate(terms) if c) for j in (0, 1)
    )
    return moment / mass


def _groups(counts1: Any, sizes1: Any, counts2: Any, sizes2: Any) -> tuple[Group, Group]:
    return as_group(counts1, sizes1), as_group(counts2, sizes2)


@defines("clustered.wald")
def _wald(level: Fraction, variance: str = "known-rho", **data: Any) -> Fields:
    first, second = groups = _groups(**data)
    return around(
        fit(first).p - fit(second).p, sum(_variance(each, fit(each).p, variance) for each in groups), level
    )


@defines("clustered.jeffreys_perks", prior=HALF)
@defines("clustered.haldane", prior=Fraction(0))
def _at_posterior_mean(level: Fraction, prior: Fraction, variance: str = "known-rho", **data: Any) -> Fields:
    """Equation (2.5), searched outwards in steps as Section 2.2.2 says."""
    first, second = _groups(**data)
    one, two = fit(first), fit(second)
    if one.trials and two.trials:
        return quadratic(*one.trials, *two.trials, level, "jeffreys_perks" if prior else "haldane")
    total, estimate = _posterior_mean(first, prior) + _posterior_mean(second, prior), one.p - two.p

    def room(d: Number) -> Number:
        both = _variance(first, (total + d) / 2, variance) + _variance(second, (total - d) / 2, variance)
        return z(level) ** 2 * both - (d - estimate) ** 2

    def end(side: int) -> Number:
        d, step = side * estimate, mp.mpf(1) / 47
        while d < 1 and room(side * (d + step)) > 0:
            d += step
        return side * (root(lambda at: room(side * at), d, d + step) if d < 1 else 1)

    return clipped(estimate, end(-1), end(1))


def _effective(first: Group, second: Group) -> list[Fraction]:
    """Each group's responders and members over its inflation factor: Section 2.2.3."""
    shares = [Fraction(sum(y), sum(n)) for y, n in (first, second)]
    factors: list[Number] = []
    if first[1] == second[1] and len(set(first[1])) == 1:
        n, litters, spread = first[1][0], len(first[1]), sum(p * (1 - p) for p in shares)
        pairs = Fraction(sum(y * (y - 1) for y in first[0] + second[0]), litters * n * (n - 1))
        factors = [1 + (n - 1) * (pairs - sum(p * p for p in shares)) / spread if spread else 1] * 2
    else:
        for (ys, ns), p in zip((first, second), shares, strict=True):
            mean = Fraction(sum(ns), len(ns))
            v = sum((n / mean) ** 2 * (Fraction(y, n) - p) ** 2 for y, n in zip(ys, ns, strict=True))
            factors.append(v / len(ns) / (len(ns) - 1) / (p * (1 - p) / sum(ns)) if 0 < p < 1 else 1)
    return [
        Fraction(sum(each)) / max(factor, 1)
        for group, factor in zip((first, second), factors, strict=True)
        for each in group
    ]


@defines("clustered.newcombe", name="newcombe")
@defines("clustered.beal", name="jeffreys_perks")
@defines("clustered.peskun", name="peskun")
def _at_effective_counts(level: Fraction, name: str, **data: Any) -> Fields:
    x1, n1, x2, n2 = _effective(*_groups(**data))
    return newcombe(x1, n1, x2, n2, level) if name == "newcombe" else quadratic(x1, n1, x2, n2, level, name)
