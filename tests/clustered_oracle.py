"""Maharry's formulas as they are printed, in mpmath: quadrature, numerical derivatives and a scan for roots."""

import random
from math import comb

import mpmath as mp


def draw(generator: random.Random, litters, sizes):
    p, rho = generator.choice([0.05, 0.1, 0.3, 0.5, 0.9]), generator.choice([0.02, 0.1, 0.3, 0.5, 0.9])
    chosen = [generator.choice(sizes) for _ in range(litters)]
    probabilities = [generator.betavariate(p / rho - p, (1 - p) / rho - (1 - p)) for _ in chosen]
    return [
        sum(generator.random() < c for _ in range(n)) for n, c in zip(chosen, probabilities, strict=True)
    ], chosen


def pmf(y, n, p, phi):
    top = mp.fprod(p + r * phi for r in range(y)) * mp.fprod(1 - p + r * phi for r in range(n - y))
    return comb(n, y) * top / mp.fprod(1 + r * phi for r in range(n))


def likelihood(group, p, phi):
    return mp.fprod(pmf(y, n, p, phi) for y, n in zip(*group, strict=True))


def fit(group):
    """The stationary point that Newton's method finds from a moderate start."""

    def scores(p, phi):
        return [
            mp.diff(lambda *at: mp.log(likelihood(group, *at)), (p, phi), order) for order in [(1, 0), (0, 1)]
        ]

    return tuple(mp.findroot(scores, (sum(group[0]) / sum(group[1]), 0.15)))


def information(sizes, p, rho):
    """The covariance of the scores in p and rho."""
    matrix = mp.zeros(2)
    for n in sizes:
        for y in range(n + 1):
            slopes = mp.matrix(
                [
                    mp.diff(lambda p, r, y=y, n=n: pmf(y, n, p, r / (1 - r)), (p, rho), order)
                    for order in [(1, 0), (0, 1)]
                ]
            )
            matrix += slopes * slopes.T / pmf(y, n, p, rho / (1 - rho))
    return matrix


def variance(sizes, p, phi, kind="known-rho"):
    if kind == "estimated-rho":
        return (information(sizes, p, phi / (1 + phi)) ** -1)[0, 0]
    # Equation (2.2).
    return 1 / mp.fsum(
        sizes.count(n)
        * pmf(y, n, p, phi)
        * mp.fsum(
            [*((p + r * phi) ** -2 for r in range(y)), *((1 - p + r * phi) ** -2 for r in range(n - y))]
        )
        for n in set(sizes)
        for y in range(n + 1)
    )


def posterior_mean(group, phi, alpha):
    """Equation (2.4), with p = sin²t."""

    def integral(power):
        return mp.quad(
            lambda t: (
                mp.sin(t) ** (2 * (alpha + power) + 1)
                * mp.cos(t) ** (2 * alpha + 1)
                * likelihood(group, mp.sin(t) ** 2, phi)
            ),
            [0, mp.pi / 2],
            method="gauss-legendre",
        )

    return integral(1) / integral(0)


def wald(first, second, kind):
    (p1, phi1), (p2, phi2) = fit(first), fit(second)
    reach = z() * mp.sqrt(variance(first[1], p1, phi1, kind) + variance(second[1], p2, phi2, kind))
    return p1 - p2 - reach, p1 - p2 + reach


def at_posterior_mean(first, second, alpha, kind):
    """Equation (2.5), searched outwards in steps as Section 2.2.2 says."""
    (p1, phi1), (p2, phi2) = fit(first), fit(second)
    a = posterior_mean(first, phi1, alpha) + posterior_mean(second, phi2, alpha)

    def excess(b):
        both = variance(first[1], (a + b) / 2, phi1, kind) + variance(second[1], (a - b) / 2, phi2, kind)
        return (b - p1 + p2) ** 2 - z() ** 2 * both

    def end(step):
        b = p1 - p2
        while excess(b + step) < 0:
            b += step
        return mp.findroot(excess, (b, b + step), solver="anderson")

    return end(-0.05), end(0.05)


def effective(first, second):
    """Each group's share of responders and effective size: Section 2.2.3."""
    shares = [mp.mpf(sum(y)) / sum(n) for y, n in (first, second)]
    if first[1] == second[1] and len(set(first[1])) == 1:
        n, litters = first[1][0], len(first[1])
        pairs = mp.mpf(sum(y * (y - 1) for y in first[0] + second[0])) / (litters * n * (n - 1))
        rho = (pairs - sum(p * p for p in shares)) / sum(p * (1 - p) for p in shares)
        factors = [1 + (n - 1) * rho] * 2
    else:
        factors = []
        for (ys, ns), p in zip((first, second), shares, strict=True):
            mean = mp.mpf(sum(ns)) / len(ns)
            v = sum((n / mean) ** 2 * (mp.mpf(y) / n - p) ** 2 for y, n in zip(ys, ns, strict=True))
            factors.append(v / len(ns) / (len(ns) - 1) / (p * (1 - p) / sum(ns)))
    return *shares, sum(first[1]) / max(factors[0], mp.mpf(1)), sum(second[1]) / max(factors[1], mp.mpf(1))


def newcombe(p1, p2, n1, n2):
    def wilson(p, n):
        middle, lead = 2 * p + z() ** 2 / n, 1 + z() ** 2 / n
        return [(middle + side * mp.sqrt(middle**2 - 4 * lead * p * p)) / (2 * lead) for side in (-1, 1)]

    (p11, p12), (p21, p22) = wilson(p1, n1), wilson(p2, n2)
    below, above = (z() * mp.sqrt(s * (1 - s) / n1 + t * (1 - t) / n2) for s, t in [(p11, p22), (p12, p21)])
    return p1 - p2 - below, p1 - p2 + above


def beal(p1, p2, n1, n2):
    u, v, d, c = (1 / n1 + 1 / n2) / 4, (1 / n1 - 1 / n2) / 4, p1 - p2, z() ** 2
    w = ((p1 * n1 + 0.5) / (n1 + 1) + (p2 * n2 + 0.5) / (n2 + 1)) / 2
    f = (
        u * (4 * w * (1 - w) - d * d)
        + 2 * v * (1 - 2 * w) * d
        + 4 * c * u * u * (1 - w) * w
        + c * (v * (1 - 2 * w)) ** 2
    )
    return [(d + c * v * (1 - 2 * w) + side * z() * mp.sqrt(f)) / (1 + c * u) for side in (-1, 1)]


def peskun(p1, p2, n1, n2):
    """With the leading factor of the thesis's program."""
    g = (z() ** 2 + n1 + n2) / (4 * n1 * n2) - (p1 - p2) ** 2 / (n1 + n2)
    return [(p1 - p2 + side * z() * mp.sqrt(g)) / (1 + z() ** 2 / (n1 + n2)) for side in (-1, 1)]


def z():
    return mp.sqrt(2) * mp.erfinv(mp.mpf(19) / 20)
