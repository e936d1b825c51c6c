"""A ranking of the tables of one design, cut at a threshold: in doubles where they can tell, and exactly elsewhere."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from exact.arith.balls import precision
from exact.arith.real import Real
from exact.designs.two_binomials.margins import Line
from exact.designs.two_binomials.region import Tails
from exact.inference.nuisance.curves import Curve, Integers, OnLine

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Ranking(ABC):
    """The tables for the alternative `less`, or with `both` for both tails: the rank never falls as x1 rises.

    A set of tables is given by its cuts: for each total of successes, the least x1 that is not in it. With `both`, the
    set also holds the mirror images of those tables.
    """

    n1: int
    n2: int
    line: Line
    both: bool

    @abstractmethod
    def rank(self, x1: int, x2: int) -> Real:
        """The exact rank of one table."""

    @abstractmethod
    def surely(self, x1: Integers, x2: Integers, low: float, high: float) -> tuple[Mask, Mask]:
        """Which tables are proved to rank below `low`, and which above `high`."""

    @abstractmethod
    def near(self, z: float) -> float:
        """Roughly the rank of a table whose z is this."""

    def ends(self) -> tuple[Integers, Integers]:
        """The cuts of no tables, and of all."""
        totals = np.arange(self.n1 + self.n2 + 1)
        return np.maximum(totals - self.n2, 0), np.minimum(totals, self.n1) + 1

    def cuts(self, threshold: Real, inner: Integers, outer: Integers, strict: bool = False) -> Integers:
        """The tables that rank at most `threshold`, or below it if `strict`. They hold `inner` and lie in `outer`."""
        low, high = float_bounds(threshold)

        def inside(totals: Integers, x1: Integers) -> Mask:
            below, above = self.surely(x1, totals - x1, low, high)
            for place in np.flatnonzero(~(below | above)):
                side = self.rank(int(x1[place]), int(totals[place] - x1[place])).compare(threshold)
                below[place] = side < 0 if strict else side <= 0
            return below

        return first_outside(inner, outer, inside)

    def size_curve(self, cuts: Integers) -> Curve:
        """The set's probability under the null hypothesis. This default is for staircases."""
        totals, first = np.arange(len(cuts)), self.ends()[0]
        # On each diagonal the set covers a run of columns.
        steps = [np.bincount(totals + 1 - end, minlength=self.n2 + 2) for end in (cuts, first)]
        heights = np.cumsum(steps[0] - steps[1])[:-1]
        upper = np.maximum(self.n1 + 1 - heights[::-1], heights) if self.both else None
        return OnLine(self.n1, self.n2, Tails(heights, upper), self.line)  # type: ignore[arg-type]


def first_outside(inner: Integers, outer: Integers, inside: Callable[[Integers, Integers], Mask]) -> Integers:
    """For each place, the least x from `inner` to `outer` for which `inside(place, x)` fails, by bisection."""
    low, high = inner.copy(), outer.copy()
    while len(places := np.flatnonzero(low < high)):
        middle = (low[places] + high[places]) // 2
        holds = inside(places, middle)
        low[places[holds]], high[places[~holds]] = middle[holds] + 1, middle[~holds]
    return low


def float_bounds(value: Real) -> tuple[float, float]:
    with precision(64):
        ball = value.ball(64)
        return math.nextafter(float(ball.lower()), -math.inf), math.nextafter(float(ball.upper()), math.inf)
