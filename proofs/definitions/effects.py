"""Large-sample intervals for a difference or a ratio of two proportions. Counts may be fractional."""

from fractions import Fraction
from math import comb
from typing import Any

from proofs.definitions.arithmetic import HALF, Number, mp, quotient, real, summit, t_sf, z
from proofs.definitions.claims import Accepted, Fields, defines
from proofs.definitions.one_count import wilson


def clipped(estimate: Number, lower: Number, upper: Number) -> Fields:
    return {"lower": max(-1, min(1, lower)), "upper": max(-1, min(1, upper)), "estimate": estimate}


def around(estimate: Number, variance: Number, level: Fraction, extra: Number = 0) -> Fields:
    reach = z(level) * mp.sqrt(real(variance)) + real(extra)
    return clipped(estimate, real(estimate) - reach, real(estimate) + reach)


def around_logarithm(top: Number, bottom: Number, variance: Number, level: Fraction) -> Fields:
    estimate = quotient(top, bottom)
    if variance is None:
        return {"lower": 0, "upper": mp.inf, "estimate": estimate}
    factor = mp.exp(z(level) * mp.sqrt(real(variance)))
    return {"lower": real(estimate) / factor, "upper": real(estimate) * factor, "estimate": estimate}


def _variance(p1: Number, n1: Number, p2: Number, n2: Number) -> Number:
    return p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2


@defines("diff.wald")
def _wald(x1: int, n1: int, x2: int, n2: int, level: Fraction, correction: bool = False) -> Fields:
    p1, p2 = Fraction(x1, n1), Fraction(x2, n2)
    return around(p1 - p2, _variance(p1, n1, p2, n2), level, correction * Fraction(n1 + n2, 2 * n1 * n2))


@defines("diff.agresti_caffo")
def _agresti_caffo(x1: int, n1: int, x2: int, n2: int, level: Fraction) -> Fields:
    return _wald(x1 + 1, n1 + 2, x2 + 1, n2 + 2, level) | {"estimate": Fraction(x1, n1) - Fraction(x2, n2)}


def _variance_of_variance(p: Fraction, n: int) -> Number:
    """Of X·(n − X)/n³, from the factorial moments of the binomial X."""
    m1, m2, m3, m4 = (comb(n, j) * factorial * p**j for j, factorial in enumerate((1, 2, 6, 24), 1))
    second, third, fourth = m2 + m1, m3 + 3 * m2 + m1, m4 + 6 * m3 + 7 * m2 + m1
    return (n * n * second - 2 * n * third + fourth - (n * m1 - second) ** 2) / n**6


@defines("diff.pan")
def _pan(x1: int, n1: int, x2: int, n2: int, level: Fraction) -> Fields:
    p1, p2 = Fraction(x1 + 1, n1 + 2), Fraction(x2 + 1, n2 + 2)
    variance = _variance(p1, n1 + 2, p2, n2 + 2)
    df = 2 * variance**2 / (_variance_of_variance(p1, n1 + 2) + _variance_of_variance(p2, n2 + 2))

    def accepts(d: Fraction) -> bool:
        return bool(2 * t_sf(abs(real(d - p1 + p2)) / mp.sqrt(real(variance)), df) > real(1 - level))

    return {"pieces": Accepted(accepts, -1, 1), "estimate": Fraction(x1, n1) - Fraction(x2, n2)}


@defines("diff.newcombe")
def newcombe(
    x1: Number, n1: Number, x2: Number, n2: Number, level: Fraction, correction: bool = False
) -> Fields:
    (l1, u1), (l2, u2) = wilson(x1, n1, z(level), correction), wilson(x2, n2, z(level), correction)
    p1, p2 = real(Fraction(x1) / n1), real(Fraction(x2) / n2)
    lower, upper = p1 - p2 - mp.hypot(p1 - l1, u2 - p2), p1 - p2 + mp.hypot(u1 - p1, p2 - l2)
    return {"lower": lower, "upper": upper, "estimate": Fraction(x1) / n1 - Fraction(x2) / n2}


@defines("diff.haldane", name="haldane")
@defines("diff.jeffreys_perks", name="jeffreys_perks")
@defines("diff.anbar", name="anbar")
@defines("diff.peskun", name="peskun")
def quadratic(x1: Number, n1: Number, x2: Number, n2: Number, level: Fraction, name: str) -> Fields:
    """The roots of (d − estimate)² = z²·variance, where each method has its own p2 for a difference d."""
    estimate = Fraction(x1) / n1 - Fraction(x2) / n2

    def excess(d: int) -> Number:
        p2 = {
            "haldane": (Fraction(x1) / n1 + Fraction(x2) / n2 - d) / 2,
            "jeffreys_perks": ((x1 + HALF) / (n1 + 1) + (x2 + HALF) / (n2 + 1) - d) / 2,
            "anbar": Fraction(x1) / n1 - d,
            "peskun": HALF - Fraction(d * n2) / (n1 + n2),
        }[name]
        return real((d - estimate) ** 2) - z(level) ** 2 * real(_variance(p2 + d, n1, p2, n2))

    a, b, c = (excess(1) + excess(-1)) / 2 - excess(0), (excess(1) - excess(-1)) / 2, excess(0)
    reach = mp.sqrt(mp.chop(b * b - 4 * a * c, 1e-80))
    return clipped(estimate, mp.chop((-b - reach) / (2 * a), 1e-80), mp.chop((-b + reach) / (2 * a), 1e-80))


def _slope(count: int, p: Number) -> Number:
    return count / p if count else 0


def difference_variance(x1: int, n1: int, x2: int, n2: int, d: Number) -> Number:
    """At the likeliest p1 and p2 that differ by d, which is a float or a number of mpmath."""
    p2 = summit(
        lambda p: _slope(x1, p + d) - _slope(n1 - x1, 1 - p - d) + _slope(x2, p) - _slope(n2 - x2, 1 - p),
        max(0 * d, -d),
        1 - max(0 * d, d),
    )
    return _variance(p2 + d, n1, p2, n2)


def difference_score(x1: int, n1: int, x2: int, n2: int, d: Number) -> Number:
    gap = (x1 * n2 - x2 * n1 - d * (n1 * n2)) / (n1 * n2)
    return gap and gap / difference_variance(x1, n1, x2, n2, d) ** 0.5


def ratio_score(x1: int, n1: int, x2: int, n2: int, ratio: Number) -> Number:
    if not (gap := (x1 * n2 - ratio * (x2 * n1)) / (n1 * n2)):
        return gap
    p2 = summit(
        lambda p: _slope(x1 + x2, p) - ratio * _slope(n1 - x1, 1 - ratio * p) - _slope(n2 - x2, 1 - p),
        0 * ratio,
        1 / max(ratio**0, ratio),
    )
    return gap / (ratio * p2 * (1 - ratio * p2) / n1 + ratio**2 * p2 * (1 - p2) / n2) ** 0.5


@defines("diff.mee", score=difference_score, unbiased=False)
@defines("diff.miettinen_nurminen", score=difference_score, unbiased=True)
@defines("risk_ratio.koopman", score=ratio_score, unbiased=False)
@defines("risk_ratio.miettinen_nurminen", score=ratio_score, unbiased=True)
def _by_score(x1: int, n1: int, x2: int, n2: int, level: Fraction, score: Any, unbiased: bool) -> Fields:
    most, p1, p2 = z(level) ** 2 * (n1 + n2) / (n1 + n2 - unbiased), Fraction(x1, n1), Fraction(x2, n2)

    def accepts(at: Fraction) -> bool:
        return bool(score(x1, n1, x2, n2, real(at)) ** 2 <= most)

    if score is ratio_score:
        return {"pieces": Accepted(accepts, 0, mp.inf), "estimate": quotient(p1, p2)}
    return {"pieces": Accepted(accepts, -1, 1), "estimate": p1 - p2}


@defines("odds_ratio.woolf")
def _woolf(x1: int, n1: int, x2: int, n2: int, level: Fraction, correction: bool) -> Fields:
    a, b, c, d = cells = [each + HALF * correction for each in (x1, n1 - x1, x2, n2 - x2)]
    return around_logarithm(a * d, b * c, sum(1 / each for each in cells) if all(cells) else None, level)


@defines("risk_ratio.katz")
def _katz(x1: int, n1: int, x2: int, n2: int, level: Fraction, correction: bool) -> Fields:
    a, m, c, n = (each + HALF * correction for each in (x1, n1, x2, n2))
    return around_logarithm(a / m, c / n, (m - a) / (a * m) + (n - c) / (c * n) if a and c else None, level)
