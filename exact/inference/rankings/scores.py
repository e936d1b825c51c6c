"""Rankings by a z statistic, and by the observed difference."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from gmpy2 import mpq

from exact.arith.real import Real
from exact.designs.two_binomials.margins import Line
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference.nuisance.curves import Integers
from exact.inference.rankings.ranking import Mask, Ranking, first_outside
from exact.inference.score import signed_square, square_against, surplus_at

# Far more than the rounding of the few operations that it covers.
_ROUNDING = 2.0**-45


@dataclass(frozen=True)
class ZRanking(Ranking):
    """By (ad − bc)·|ad − bc|/variance, where the variance is a sum of products of counts."""

    variance: Callable[[Any, int, Any, int], Any]
    scale: float

    def rank(self, x1: int, x2: int) -> Real:
        cross = x1 * self.n2 - x2 * self.n1
        return Real(mpq(cross * abs(cross), self.variance(x1, self.n1, x2, self.n2) or 1))

    def surely(self, x1: Integers, x2: Integers, low: float, high: float) -> tuple[Mask, Mask]:
        cross = (x1 * self.n2 - x2 * self.n1).astype(float)
        ranks = cross * abs(cross) / np.maximum(self.variance(1.0 * x1, self.n1, 1.0 * x2, self.n2), 1)
        error = abs(ranks) * _ROUNDING
        return ranks + error < low, ranks - error > high

    def near(self, z: float) -> float:
        return z * abs(z) / self.scale


class DifferenceRanking(Ranking):
    """By ad − bc, which is n1·n2 times the observed difference."""

    def rank(self, x1: int, x2: int) -> Real:
        return Real(x1 * self.n2 - x2 * self.n1)

    def surely(self, x1: Integers, x2: Integers, low: float, high: float) -> tuple[Mask, Mask]:
        cross = x1 * self.n2 - x2 * self.n1
        return cross < low, cross > high

    def near(self, z: float) -> float:
        return (float(self.line.gap) + z * math.sqrt(1 / self.n1 + 1 / self.n2) / 2) * self.n1 * self.n2


class ScoreRanking(Ranking):
    """By Z·|Z|, for the score Z at the null line."""

    def rank(self, x1: int, x2: int) -> Real:
        return signed_square(Table(x1, self.n1, x2, self.n2), self.line)

    def surely(self, x1: Integers, x2: Integers, low: float, high: float) -> tuple[Mask, Mask]:
        line, mirror = self._rounded
        return self._above(self.n1 - x1, self.n2 - x2, mirror, line, -low), self._above(
            x1, x2, line, mirror, high
        )

    def near(self, z: float) -> float:
        return z * abs(z)

    def staircase(self, square: mpq, inner: Region, outer: Region) -> Region:
        """The staircase from `inner` to `outer` of the tables whose Z·|Z| is at most `square`."""
        rounded, against = float(square), square_against(self.n1, self.n2, self.line, square)

        def inside(x2: Integers, x1: Integers) -> Mask:
            below, above = self.surely(
                x1, x2, *(math.nextafter(rounded, end) for end in (-math.inf, math.inf))
            )
            for place in np.flatnonzero(~(below | above)):
                below[place] = against(int(x1[place]), int(x2[place])) <= 0
            return below

        return Region.below(
            self.n1, first_outside(np.array(inner.heights), np.array(outer.heights), inside).tolist()
        )

    @cached_property
    def _rounded(self) -> tuple[Line, Line]:
        return self.line.converted(float), self.line.mirror().converted(float)

    @np.errstate(all="ignore")
    def _above(self, x1: Integers, x2: Integers, line: Line, mirror: Line, w: float) -> Mask:
        """Where Z·|Z| is proved to be above w. The surplus falls with the multiplier, so that is rounded outwards."""
        n1, n2 = self.n1, self.n2
        excess = line.excess(x1 / n1, x2 / n2) - _ROUNDING
        if w > 0:
            surplus = surplus_at(x1, n1, x2, n2, line, w / excess * (1 + _ROUNDING), np.sqrt)
            return cast(Mask, (excess > 0) & (surplus > _ROUNDING))
        surplus = surplus_at(n1 - x1, n1, n2 - x2, n2, mirror, w / excess * (1 - _ROUNDING), np.sqrt)
        return cast(Mask, (excess > 0) | (surplus < -_ROUNDING))
