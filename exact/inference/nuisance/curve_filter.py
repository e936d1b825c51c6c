"""Comparing a curve's supremum with α, and finding where its extremes may lie, in doubles with a proved bound.

Between two odds a curve is at most 1/(1 − g) times its larger end value, where g is the least of n·max(t − t²)·h²/8
for a width of h in log-odds (proofs/convexity.py), n·right and n/left. The last two also show that beyond the odds
2^±52 it is within a factor of 1 − n·2^−52 of its value there, which the slack covers. `tan` and `power` only choose
the points.
"""

import math
from typing import NamedTuple, cast

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exact.caching import cached
from exact.inference.nuisance.ball_filter import EDGE
from exact.inference.nuisance.curves import MOST_NATS, Curve, nats_for, slack
from exact.inference.nuisance.float_filter import Floats

_PARTS = 3
_ROUNDS = 40
_LEAST_LEVEL = 1e-250


class Extremes(NamedTuple):
    """The `subintervals` of odds hold every extreme, which is at most `ceiling`. Beyond `EDGE` they go on."""

    subintervals: list[tuple[float, float]]
    ceiling: float


def side_of(curve: Curve, alpha: mpq) -> int | None:
    """1 if the supremum is above α, −1 if it is below, and None if doubles cannot tell."""
    target = float(alpha)
    if target < _LEAST_LEVEL:
        return None
    cells = _Cells(curve, nats_for(target))
    for _ in range(_ROUNDS):
        least, most = cells.bounds(cells.values.max())
        if least > target:
            return 1
        kept = cells.may_reach(target)
        if not kept.any():
            return -1
        if most * cells.slack**2 > target or not cells.split(kept):
            break
    return None


def extremes(curve: Curve, sense: int, resolution: float) -> Extremes:
    """Where the maximum (`sense` 1) or minimum (−1) may lie, until the bounds are within a relative `resolution`.

    If that extreme is too small for doubles there are no subintervals, and the ceiling holds only for a minimum.
    """
    for nats in (40, 160, MOST_NATS):
        cells, settled = _Cells(curve, nats), []
        least, most = cells.bounds(sense * (sense * cells.values).max())
        while least > cells.error * 1e9:
            kept = cells.may_reach(least) if sense > 0 else cells.may_fall_to(most)
            coarse = kept & (cells.gaps > resolution)
            settled += cells.listed(kept & ~coarse)
            if not (coarse.any() and cells.split(coarse)):
                left = [each for each in settled + cells.listed(coarse) if sense < 0 or each[2] >= least]
                ceiling = min(1.0, max(top for _, _, top in left)) if sense > 0 else most
                return Extremes([(low, high) for low, high, _ in left], ceiling)
            found = cells.bounds(sense * (sense * cells.values).max())
            least, most = (max if sense > 0 else min)(found, (least, most))
    return Extremes([], most)


@cached(4, setup=True)
def _first_odds(n: int) -> tuple[Floats, Floats]:
    """Points about equally many standard deviations apart."""
    odds = np.tan(np.linspace(0, math.pi / 2, 16 + 2 * math.isqrt(n))) ** 2
    odds[0], odds[-1] = EDGE, 1 / EDGE
    return odds, _gaps(n, odds[None, :])


class _Cells:
    """Rows of rising odds, with the curve's value at each. A cell lies between two neighbours in a row."""

    def __init__(self, curve: Curve, nats: float) -> None:
        self._curve, self._nats, self.slack = curve, nats, slack(curve.n)
        self._most = 500 + 40 * math.isqrt(curve.n)
        odds, gaps = _first_odds(curve.n)

        values, self.error = curve.at(odds, nats)
        self._set(odds[None, :], values[None, :], gaps)

    def bounds(self, value: float) -> tuple[float, float]:
        return (value - self.error) / self.slack, (value + self.error) * self.slack

    def may_reach(self, level: float) -> NDArray[np.bool_]:
        return self._higher_ends() >= level * (1 - self.gaps)

    def may_fall_to(self, level: float) -> NDArray[np.bool_]:
        """A cell is bounded below by the secant from a point as far before it, and near 0 or 1 by its outer end."""
        before = self._left * (self._left / self._right)
        earlier, error = self._curve.at(before.ravel(), self._nats)
        ends = np.maximum(self.values - self.error, 0) / self.slack**2
        first, last, n = ends[:, :-1], ends[:, 1:], self._curve.n * self.slack
        fall = np.minimum(first / (earlier.reshape(before.shape) + error) / self.slack, 1)
        floors = [
            first * fall**2 * (1 - 2 * n * _curvature(before, self._left, self._right)),
            first * (1 - n * self._right),
            last * (1 - n / self._left),
        ]
        return cast(NDArray[np.bool_], np.maximum.reduce(floors) <= level)

    def listed(self, chosen: NDArray[np.bool_]) -> list[tuple[float, float, float]]:
        """The ends of the cells, each with a value that the curve does not pass there."""
        tops = self._higher_ends()[chosen] / np.maximum(1 - self.gaps[chosen], 1e-300)
        return list(
            zip(self._left[chosen].tolist(), self._right[chosen].tolist(), tops.tolist(), strict=True)
        )

    def split(self, kept: NDArray[np.bool_]) -> bool:
        """Go on with the parts of these cells, unless they are too many."""
        left, right = self._left[kept], self._right[kept]
        if len(left) > self._most:
            return False
        parts = max(_PARTS, 48 // len(left))
        inside = left[:, None] * (right / left)[:, None] ** (np.arange(1, parts) / parts)
        inside = np.minimum(np.maximum.accumulate(np.maximum(inside, left[:, None]), axis=1), right[:, None])
        values, error = self._curve.at(inside.ravel(), self._nats)
        self.error = max(self.error, error)
        ends = self.values[:, :-1][kept], self.values[:, 1:][kept]
        odds = np.column_stack([left, inside, right])
        self._set(
            odds,
            np.column_stack([ends[0], values.reshape(inside.shape), ends[1]]),
            _gaps(self._curve.n, odds),
        )
        return True

    def _set(self, odds: Floats, values: Floats, gaps: Floats) -> None:
        self._left, self._right, self.values, self.gaps = odds[:, :-1], odds[:, 1:], values, gaps

    def _higher_ends(self) -> Floats:
        return (np.maximum(self.values[:, :-1], self.values[:, 1:]) + self.error) * self.slack**2


def _gaps(n: int, odds: Floats) -> Floats:
    """g for each cell."""
    left, right = odds[:, :-1], odds[:, 1:]
    return n * slack(n) * np.minimum(_curvature(left, left, right) / 8, np.minimum(right, 1 / left))


def _curvature(start: Floats, left: Floats, right: Floats) -> Floats:
    """The greatest t − t² from `start` to `right`, times the square of a cell's width in log-odds."""
    return np.minimum(right / (1 + start) ** 2, 0.25) * (right - left) ** 2 / (left * right)
