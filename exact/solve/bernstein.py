"""The maximum over [0, 1] of a polynomial in Bernstein's form, with weights that are balls and not negative.

Σ w_r·C(n, r)·t^r·(1 − t)^(n−r) is a weighted mean of the w_r, so it is at most the greatest of them. Halving
the range tightens that bound. On a part where the polynomial is concave, a tangent finishes the job.
"""

import heapq
import operator
from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import count, pairwise

from flint import arb, arb_poly

from exact.arith.combinatorics import binomial_balls

_NEWTON_STEPS = 30
_ZERO = arb(0)


def highest(in_odds: arb_poly, n: int, bits: int) -> arb:
    """The maximum of A(odds)/(1 + odds)^n, to about `bits` bits if the working precision is well above that."""
    tolerance = arb((1, -bits))
    order, reached = count(), arb(0)
    waiting: list[tuple[arb, int, arb, _Part]] = []
    parts = [_Part.of(in_odds, n)]
    while True:
        for part in parts:
            value, upper_bound = part.bounds(reached, tolerance)
            reached = reached.max(value)
            heapq.heappush(waiting, (-upper_bound.upper(), next(order), upper_bound, part))
        _, _, upper_bound, part = heapq.heappop(waiting)
        if not upper_bound > reached * (1 + tolerance):
            return reached.union(upper_bound)
        parts = part.halves()


class _Part:
    """The polynomial on a part of the range, stretched to [0, 1]."""

    def __init__(self, weights: Sequence[arb], in_odds: arb_poly | None = None) -> None:
        self._weights, self._n = weights, len(weights) - 1
        if in_odds is not None:
            self._in_odds = in_odds

    @classmethod
    def of(cls, in_odds: arb_poly, n: int) -> "_Part":
        coefficients = in_odds.coeffs() + [arb(0)] * (n - in_odds.degree())
        return cls(list(map(operator.truediv, coefficients, binomial_balls(n))), in_odds)

    @cached_property
    def _in_odds(self) -> arb_poly:
        return arb_poly(list(map(operator.mul, self._weights, binomial_balls(self._n))))

    def __call__(self, t: arb) -> arb:
        return self._in_odds(t / (1 - t)) * (1 - t) ** self._n

    def mirror(self) -> "_Part":
        return _Part(self._weights[::-1])

    def derivative(self) -> "_Part":
        n = arb(self._n)
        return _Part([n * (after - before) for before, after in pairwise(self._weights)])

    def halves(self) -> list["_Part"]:
        """Each half runs from the middle outwards, which does not change its maximum."""
        from_middle, scale = arb_poly([1, 2]), arb((1, -self._n))
        return [_Part.of(part._in_odds(from_middle) * scale, self._n) for part in (self, self.mirror())]

    def bounds(self, known: arb, tolerance: arb) -> tuple[arb, arb]:
        """A value that it reaches, and one that it does not pass. Values below `known` are of no interest."""
        at_ends, top = self._weights[0].max(self._weights[-1]), reduce(arb.max, self._weights)
        if not top > at_ends.max(known):
            return at_ends, top
        slope = self.derivative()
        second_derivative = slope.derivative()
        if not all(map(_ZERO.__gt__, second_derivative._weights)):
            return at_ends, top
        t = (arb(sum(weight > 0 for weight in slope._weights)) / self._n).mid()
        for _ in range(_NEWTON_STEPS):
            if not 0 < t < 1:
                break
            value, rise = self(t), slope(t)
            if not abs(rise) > value * tolerance / 2:
                return value, value + abs(rise)
            t = (t - rise / second_derivative(t)).mid()
        return at_ends, top
