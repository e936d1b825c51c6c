"""Isolating the local maxima of an event's probability, by Taylor models with Cauchy's remainder."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import arb, arb_poly

from exact.arith.balls import DEFAULT_BITS, precision
from exact.distributions.event import Event
from exact.inference.nuisance.ball_filter import curvature, log_upper_bound

_ORDERS = (6, 14)
_MOST_MODELS = 1_500
_NARROWEST = 2.0**-24


class Peak(NamedTuple):
    """Between the odds `low` and `high`, the slope of sense·S has one root, a simple one, and falls through it.

    `odds` holds that root, and `height` the value of S there.
    """

    low: float
    high: float
    odds: arb
    height: arb


def isolate_peaks(
    event: Event,
    subintervals: Iterable[tuple[float, float]],
    sense: int,
    guess: float | None,
    ceiling: arb | None,
) -> list[Peak] | None:
    """Every local maximum of sense·S in the subintervals of odds, in order, and perhaps some just outside.

    None if a peak is too flat for this method: S″ = 0 there, or nearly so. A `guess` at a peak makes its
    balls narrower, and a `ceiling` that S never passes saves time.
    """
    waiting = list(overlapping(subintervals))[::-1]
    peaks: list[Peak] = []
    with precision(DEFAULT_BITS + 32):
        for _ in range(_MOST_MODELS + len(waiting)):
            if not waiting:
                return peaks
            left, right = waiting.pop()
            centre = guess if guess is not None and left < guess < right else (left + right) / 2
            found = _examine(event, left, centre, right, sense, ceiling)
            if found is None:
                if right - left < _NARROWEST * left:
                    return None
                middle = (left + right) / 2 if right < 2 * left else left**0.5 * right**0.5
                waiting += [(middle, right), (left, middle)]
            # Concave subintervals that overlap hold the same peak.
            elif found and not any(found[0].low <= peak.high and peak.low <= found[0].high for peak in peaks):
                peaks += found
    return None


def overlapping(subintervals: Iterable[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """The subintervals in order, with those that overlap joined."""
    (left, right), *rest = sorted(subintervals)
    for start, end in rest:
        if start > right:
            yield left, right
            left = start
        right = max(right, end)
    yield left, right


def _examine(
    event: Event, left: float, centre: float, right: float, sense: int, ceiling: arb | None
) -> list[Peak] | None:
    """The one peak in or beside the subinterval, or proof that it has none, or None if it is too wide to tell."""
    # The model reaches past the subinterval, so that a peak on its edge lies inside.
    margin = (right - left) / 4 + centre * _NARROWEST / 16
    start, end = left - margin, right + margin
    disc = centre * min(0.5, 2 * (1 + centre) / (event.n * centre) ** 0.5)
    if max(centre - start, end - centre) > disc / 5:
        return None
    model = _Model(event, arb(centre), arb(disc), sense, ceiling)
    before, first, last, after = (arb(odds) - centre for odds in (start, left, right, end))
    for order in _ORDERS:
        model.expand(order)
        second_derivative = model.derivative(2, before.union(after))
        if second_derivative < 0 and model.derivative(1, before) > 0 > model.derivative(1, after):
            offset, height = model.summit(before, after, second_derivative)
            return [Peak(start, end, centre + offset, sense * height)]
        if second_derivative > 0 or not model.derivative(1, first.union(last)).contains(0):
            return []
        if second_derivative < 0 and (model.derivative(1, first) < 0 or model.derivative(1, last) > 0):
            return []
    return None


class _Model:
    """sense·S(centre + x) for |x| ≤ disc/4: a Taylor polynomial and a bound on the rest (proofs/cauchy.py)."""

    def __init__(self, event: Event, centre: arb, disc: arb, sense: int, ceiling: arb | None) -> None:
        self._event, self._centre, self._disc, self._sense = event, centre, disc, sense
        with precision(48):
            left, right = centre - disc, centre + disc
            cosine = (1 - (disc / centre) ** 2).sqrt()
            shrink = (-2 * curvature(1, left, right) * (1 - cosine)).log1p()
            on_axis = log_upper_bound(event, left, right).exp() if ceiling is None else ceiling
            self._bound = on_axis * (shrink * -event.n / 2).exp()
        self._numerator: list[arb] = []

    def expand(self, order: int) -> None:
        n, base = self._event.n, 1 + self._centre
        for k in range(len(self._numerator), order):
            self._numerator.append(self._event.derivative(k)(self._centre) / arb.fac_ui(k))
        reciprocal = [self._sense / base**n]
        for k in range(1, order):
            reciprocal.append(reciprocal[-1] * (1 - n - k) / (k * base))
        value = (arb_poly(self._numerator) * arb_poly(reciprocal)).truncate(order)
        slope = value.derivative()
        self._order, self._derivatives = order, (value, slope, slope.derivative())

    def derivative(self, degree: int, x: arb) -> arb:
        """The value, slope or second derivative, all over the ball x."""
        order, ratio = self._order, x.abs_upper() / self._disc
        rest = 2 * order**degree * self._bound * ratio ** (order - degree) / self._disc**degree
        return self._derivatives[degree](x) + arb(0, rest.abs_upper())

    def summit(self, before: arb, after: arb, second_derivative: arb) -> tuple[arb, arb]:
        """The offset and height of a peak, given a negative second derivative all over its subinterval."""
        x = arb(0)
        for _ in range(3):
            x = (x - self._derivatives[1](x) / self._derivatives[2](x)).mid()
        x = x if before < x < after else arb(0)
        # By the mean value theorem the peak is this far off, and the slope only falls on the way there.
        slope = self.derivative(1, x)
        distance = -slope / second_derivative
        return x + distance, self.derivative(0, x) + (slope * distance).union(0)
