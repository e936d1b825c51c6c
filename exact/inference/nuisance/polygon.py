"""The peaks of a small event, from its Bernstein coefficients on short pieces of [0, 1] (proofs/bernstein.py).

One product with a matrix that depends on n alone gives them all, so this pays when many events have the same n, as the
rows of a table do. On a piece, S lies between its least and greatest coefficient, and S′ has no more roots than their
differences have changes of sign. The matrix and the product take only +, × and ÷ of positive doubles, with fewer than
12·n + 16 roundings on the way to a coefficient.
"""

import math
import re
from collections.abc import Iterator
from itertools import count

import numpy as np
from flint import arb, arb_poly

from exact.arith.balls import KEPT_BITS, precision
from exact.arith.combinatorics import binomial_row
from exact.caching import cached
from exact.distributions.event import Event
from exact.inference.nuisance.float_filter import Floats
from exact.inference.nuisance.peaks import Peak

_LARGEST_N = 130
# The matrix costs about as much as this many searches without it.
_WORTH_BUILDING = 8
_UNDERFLOW = 1e-200
_SECANT_STEPS = 6
_SIGNS = np.frombuffer(b"-?+", np.uint8)
_NO_SUMMIT, _ONE_SUMMIT = re.compile(r"-*\+*|-+\?\++"), re.compile(r"\++\??-+")


def peaks_by_polygon(event: Event) -> tuple[Event, int, list[Peak]] | None:
    """The event and 1, or its complement and −1, with the peaks that may be highest. None if it cannot tell, or
    would not pay. The event must be impossible at p = 0 and at p = 1.
    """
    n = event.n
    if n > _LARGEST_N or next(_searches(n)) < _WORTH_BUILDING:
        return None
    odds, row, matrix = _pieces(n)
    sense, counts = 1, np.array(event.counts, dtype=float)
    if (counts / row).max() > 0.95:
        # Near 1 the peaks differ only in far digits, so they are sought as troughs of the complement.
        sense, event = -1, event.complement()
        counts = np.array(event.counts, dtype=float)
    coefficients = (matrix @ (sense * counts)).reshape(-1, n + 1)
    rounding, tops = (12 * n + 16) * 2.0**-52, coefficients.max(axis=1)
    best, peaks = -math.inf, []
    for piece in np.argsort(-tops).tolist():
        if (top := float(tops[piece])) + abs(top) * rounding + _UNDERFLOW < best:
            break
        place = _summit(coefficients[piece], rounding)
        if place is None or (place and not 0 < piece < len(tops) - 1):
            return None
        if place:
            low, high = odds[piece : piece + 2]
            p = ((n - place) * low / (1 + low) + place * high / (1 + high)) / n
            if (peak := _narrowed(event, sense, low, high, *_rough_root(counts, p / (1 - p)))) is None:
                return None
            peaks.append(peak)
            best = max(best, math.nextafter(float((sense * peak.height).lower()), -math.inf))
    return event, sense, sorted(peaks, key=lambda peak: peak.low)


def _summit(coefficients: Floats, rounding: float) -> float | None:
    """About where the coefficients turn from rising to falling; 0 if they never do, and None unless that is plain."""
    steps, doubt = (
        coefficients[1:] - coefficients[:-1],
        abs(coefficients[1:] + coefficients[:-1]) * rounding + _UNDERFLOW,
    )
    signs = _SIGNS[1 + (steps > doubt) - (steps < -doubt)].tobytes().decode()
    if _NO_SUMMIT.fullmatch(signs):
        return 0
    if not _ONE_SUMMIT.fullmatch(signs):
        return None
    at = signs.count("+")
    before, here, after = map(float, coefficients[at - 1 : at + 2])
    return at + (before - after) / (2 * (before - 2 * here + after))


@np.errstate(all="ignore")
def _rough_root(counts: Floats, odds: float) -> tuple[float, float]:
    """A root of (1 + t)·A′ − n·A near these odds, by Newton's steps in floats, and the derivative there."""
    powers = np.arange(len(counts) - 1.0)
    slope = (powers + 1) * counts[1:] - (len(powers) - powers) * counts[:-1]
    both = np.array([slope, slope * powers])
    for _ in range(3):
        value, derivative = both @ odds**powers
        derivative /= odds
        odds -= value / derivative
    return float(odds), float(derivative)


def _narrowed(
    event: Event, sense: int, low: float, high: float, guess: float, derivative: float
) -> Peak | None:
    """The piece's one stationary point. The signs on either side of it prove the enclosure."""
    with precision(KEPT_BITS + 56):
        numerator, odds = arb_poly(event.in_odds), arb(guess)
        slope = numerator.derivative() * arb_poly([1, 1]) - numerator * event.n
        radius, last = odds * 2.0**-KEPT_BITS, None
        rise = arb(derivative)
        for _ in range(_SECANT_STEPS):
            value = slope(odds).mid()
            rise = rise if last is None else (value - last[1]) / (odds - last[0])
            last, odds = (odds, value), (odds - value / rise).mid()
            if not abs(odds - last[0]) > radius * 2.0**44:
                break
        left, right = odds - radius, odds + radius
        if not (low < left and right < high and sense * slope(left) > 0 > sense * slope(right)):
            return None
        odds = left.union(right)
        return Peak(low, high, odds, numerator(odds) / (1 + odds) ** event.n)


@cached(8, setup=True)
def _searches(n: int) -> Iterator[int]:
    return count(1)


@cached(2, setup=True)
@np.errstate(under="ignore")
def _pieces(n: int) -> tuple[list[float], Floats, Floats]:
    """Odds about two standard deviations apart, C(n, r), and the matrix from counts to each piece's coefficients.

    Coefficient j on the piece from a to b is the probability when j trials have the proportion b, and the rest a.
    """
    # An odd number of pieces keeps ½, where a symmetric event is stationary, away from their ends.
    odds = np.tan(np.linspace(0, math.pi / 2, 2 * int(0.8 * math.sqrt(n)) + 6)) ** 2
    success, failure = odds / (1 + odds), 1 / (1 + odds)
    success[-1], failure[-1] = 1, 0
    terms = np.zeros((n + 1, len(odds), n + 1))
    terms[0, :, 0] = 1
    for trials in range(n):
        terms[trials + 1] = terms[trials] * failure[:, None]
        terms[trials + 1, :, 1:] += terms[trials, :, :-1] * success[:, None]
    rows = [
        np.convolve(terms[n - j, piece, : n - j + 1], terms[j, piece + 1, : j + 1])
        for piece in range(len(odds) - 1)
        for j in range(n + 1)
    ]
    row = np.array([float(each) for each in binomial_row(n)])
    matrix = np.array(rows) / row
    # Tiny entries would slow the product down, and times a count they are still negligible.
    matrix[matrix < _UNDERFLOW * 2.0 ** -(n + 8)] = 0
    return odds.tolist(), row, matrix
