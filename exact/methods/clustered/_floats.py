"""The six intervals for litters in floating point, for many samples at once. Only simulations use them.

Nothing here is proved. The functions at the end take one sample, so that the harness can check them:

    exact check exact.methods.clustered._floats:haldane --method clustered.haldane
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from exact.arith.reading import read_rational
from exact.distributions import limiting
from exact.methods.clustered._float_fit import Array, Fits, Samples

Ends = tuple[Array, Array]
Excess = Callable[[Array, Array], Array]

_PRIORS = {"clustered.jeffreys_perks": 0.5, "clustered.haldane": 0.0}


def ends(name: str, first: Samples, second: Samples, level: Fraction, variance: str = "known-rho") -> Ends:
    """The lower and upper ends for each pair of samples. They are NaN where the interval is undefined."""
    z, known = max(float(limiting.z(level)), 1e-100), variance == "known-rho"
    with np.errstate(all="ignore"):
        if name == "clustered.wald":
            one, two = first.fits, second.fits
            reach = z * np.sqrt(one.variance(one.p, known)[0] + two.variance(two.p, known)[0])
            lower, upper = one.p - two.p - reach, one.p - two.p + reach
        elif name in _PRIORS:
            total = first.posterior_mean(_PRIORS[name]) + second.posterior_mean(_PRIORS[name])
            lower, upper = _at_posterior_mean(first.fits, second.fits, total, z, known)
        else:
            lower, upper = _AT_EFFECTIVE_SIZES[name](
                first.share, second.share, *_effective_sizes(first, second), z
            )
    return np.clip(lower, -1, 1), np.clip(upper, -1, 1)


def _effective_sizes(first: Samples, second: Samples) -> tuple[Array, Array]:
    (seen1, binomial1), (seen2, binomial2) = first.scatter, second.scatter
    if first.sizes == second.sizes and len(first.sizes) == 1:
        factors = [np.where(binomial1 + binomial2 > 0, (seen1 + seen2) / (binomial1 + binomial2), 1)] * 2
    else:
        factors = [
            np.where(binomial > 0, seen / binomial * (litters / (litters - 1) if litters > 1 else np.nan), 1)
            for seen, binomial, litters in (
                (seen1, binomial1, first.litters),
                (seen2, binomial2, second.litters),
            )
        ]
    return first.members / np.maximum(factors[0], 1), second.members / np.maximum(factors[1], 1)


def _quadratic(centre: Array, constant: Array, slope: Array, second_derivative: Array, z: float) -> Ends:
    """The δ = centre + t with t² = z²·(constant + slope·t − second_derivative·t²)."""
    leading = z**-2 + second_derivative
    root = np.sqrt(slope * slope + 4 * leading * constant)
    lower, upper = centre + (slope - root) / (2 * leading), centre + (slope + root) / (2 * leading)
    return np.where(centre == -1, -1, lower), np.where(centre == 1, 1, upper)


def _at_total(centre: Array, total: Array, n1: Array, n2: Array, z: float) -> Ends:
    p1, p2 = (total + centre) / 2, (total - centre) / 2
    constant = p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2
    return _quadratic(centre, constant, (0.5 - p1) / n1 - (0.5 - p2) / n2, (1 / n1 + 1 / n2) / 4, z)


def _newcombe(p1: Array, p2: Array, n1: Array, n2: Array, z: float) -> Ends:
    (low1, high1), (low2, high2) = (
        _quadratic(p, p * (1 - p) / n, (1 - 2 * p) / n, 1 / n, z) for p, n in ((p1, n1), (p2, n2))
    )
    return p1 - p2 - np.hypot(p1 - low1, high2 - p2), p1 - p2 + np.hypot(high1 - p1, p2 - low2)


def _beal(p1: Array, p2: Array, n1: Array, n2: Array, z: float) -> Ends:
    return _at_total(p1 - p2, (p1 * n1 + 0.5) / (n1 + 1) + (p2 * n2 + 0.5) / (n2 + 1), n1, n2, z)


def _peskun(p1: Array, p2: Array, n1: Array, n2: Array, z: float) -> Ends:
    d, n = p1 - p2, n1 + n2
    return _quadratic(d, n / (4 * n1 * n2) - d * d / n, -2 * d / n, 1 / n, z)


_AT_EFFECTIVE_SIZES = {"clustered.newcombe": _newcombe, "clustered.beal": _beal, "clustered.peskun": _peskun}


def _at_posterior_mean(first: Fits, second: Fits, total: Array, z: float, known: bool) -> Ends:
    centre = first.p - second.p
    lower, upper = _at_total(centre, total, first.trials, second.trials, z)
    # Out to this |δ|, both p1 and p2 lie in (0, 1).
    inside = np.minimum(total, 2 - total) - 1e-9

    def excess(rows: Array, delta: Array) -> Array:
        """The left side of the equation minus the right, or ∞ once a pole has been passed."""
        v1, past1 = first.variance((total[rows] + delta) / 2, known, rows)
        v2, past2 = second.variance((total[rows] - delta) / 2, known, rows)
        return np.where(past1 | past2, np.inf, (delta - centre[rows]) ** 2 - z * z * (v1 + v2))

    # The zeros and poles of a variance are about Φ apart.
    least_phi = np.minimum(*(np.where(fits.phi > 0, fits.phi, np.inf) for fits in (first, second)))

    def outwards(rows: Array, reach: Array) -> Array:
        step = np.minimum(np.maximum(least_phi[rows] / 4, (np.abs(reach) - inside[rows]) / 16), 0.03)
        return np.asarray(np.where(reach < inside[rows], inside[rows], reach + step))

    rows = np.flatnonzero(np.isnan(first.trials + second.trials))
    start = np.clip(centre, -inside, inside)
    holds_start = excess(rows, start[rows]) < 0
    usual, beside = rows[holds_start], rows[~holds_start]
    lower[usual], upper[usual] = (_crossing(excess, usual, start[usual], side, outwards) for side in (-1, 1))
    for side in (-1, 1):
        rows = beside[side * centre[beside] < 0]
        near = _crossing(
            lambda at, delta: -excess(at, delta), rows, start[rows], side, lambda _, reach: reach + 1e-3
        )
        far = _crossing(excess, rows, near + side * 1e-9, side, outwards)
        lower[rows], upper[rows] = np.where(near == side, np.nan, [near, far][::side])
    return lower, upper


def _crossing(excess: Excess, rows: Array, start: Array, side: int, advance: Excess) -> Array:
    """The first δ from `start` towards `side` at which the excess is positive, or else `side`."""
    low, high = side * start, side * start
    at_low = excess(rows, start)
    at_high = at_low.copy()
    while (left := np.flatnonzero(~(at_high > 0) & (high < 1))).size:
        low[left], at_low[left] = high[left], at_high[left]
        high[left] = np.minimum(advance(rows[left], high[left]), 1)
        at_high[left] = excess(rows[left], side * high[left])
    # Anderson and Björck's false position, with bisection beside a pole. `high` is the latest point.
    left = np.flatnonzero(at_high > 0)
    for _ in range(100):
        if not left.size:
            break
        old, new, at_old, at_new = low[left], high[left], at_low[left], at_high[left]
        point = new - at_new * (new - old) / (at_new - at_old)
        point = np.where(np.isfinite(at_old + at_new), point, (old + new) / 2)
        value = excess(rows[left], side * point)
        stays, shrink = (value > 0) == (at_new > 0), 1 - value / at_new
        low[left] = np.where(stays, old, new)
        at_low[left] = np.where(stays, at_old * np.where(shrink > 0.1, shrink, 0.5), at_new)
        high[left], at_high[left] = point, value
        left = left[
            (np.abs(point - low[left]) > 1e-14) & (np.abs(value) > 1e-15 * np.abs(point - start[left] * side))
        ]
    return np.asarray(side * high)


def _for_one_sample(name: str) -> Callable[..., dict[str, float]]:
    def interval(
        counts1: Sequence[int],
        sizes1: Sequence[int],
        counts2: Sequence[int],
        sizes2: Sequence[int],
        level: float = 0.95,
        variance: str = "known-rho",
    ) -> dict[str, float]:
        first, second = Samples.of_one(counts1, sizes1), Samples.of_one(counts2, sizes2)
        lower, upper = ends(f"clustered.{name}", first, second, read_rational(level), variance)
        by_fit = f"clustered.{name}" not in _AT_EFFECTIVE_SIZES
        estimate = first.fits.p - second.fits.p if by_fit else first.share - second.share
        return {"lower": float(lower[0]), "upper": float(upper[0]), "estimate": float(estimate[0])}

    interval.__name__ = interval.__qualname__ = name
    return interval


wald = _for_one_sample("wald")
jeffreys_perks = _for_one_sample("jeffreys_perks")
haldane = _for_one_sample("haldane")
newcombe = _for_one_sample("newcombe")
beal = _for_one_sample("beal")
peskun = _for_one_sample("peskun")
