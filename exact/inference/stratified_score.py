"""The least difference that the stratified score test accepts.

The test accepts δ if estimate − δ ≤ z·√V(δ). Over several strata V need not be concave, so the accepted set is not
known to be an interval, and a root search might stop at an inner end. This one works inwards from −1 instead. As δ
rises, the likeliest p1 does not fall and the likeliest p2 does not rise, since the log-likelihood is concave in each.
So their values at the ends of a subinterval bound V all over it.
"""

from collections import Counter
from collections.abc import Sequence

from flint import arb
from gmpy2 import mpq

from exact.arith.balls import precision, to_ball
from exact.arith.real import Real, enclosed
from exact.designs.two_binomials.table import Table

_Likeliest = list[tuple[arb, arb]]


def lowest_accepted(strata: Sequence[Table], estimate: mpq, z: Real) -> Real:
    """With the weights n1·n2/N, and each variance times N/(N − 1)."""
    return Real(-1) if estimate == -1 else enclosed(_Sweep(strata, estimate, z).ball)


class _Sweep:
    """Every difference below `_outer` is known to be rejected."""

    def __init__(self, strata: Sequence[Table], estimate: mpq, z: Real) -> None:
        self._strata, self._estimate, self._z = Counter(strata), estimate, z
        weight = sum(mpq(each.n1 * each.n2, each.n) for each in strata)
        self._factors = [
            count * (mpq(each.n1 * each.n2, each.n) / weight) ** 2 * mpq(each.n, each.n - 1)
            for each, count in self._strata.items()
        ]
        self._outer = arb(-1)

    def ball(self, bits: int) -> arb:
        with precision(bits + 64):
            estimate, z, unit = to_ball(self._estimate), self._z.ball(bits + 64), arb((1, -bits))
            factors = [
                (to_ball(factor / each.n1), to_ball(factor / each.n2))
                for factor, each in zip(self._factors, self._strata, strict=True)
            ]

            def edge(first: _Likeliest, last: _Likeliest) -> arb:
                """estimate − z·√V, with the greatest V between the two."""
                variance = arb(0)
                for (f1, f2), (a1, a2), (b1, b2) in zip(factors, first, last, strict=True):
                    variance += f1 * _greatest_variance(a1, b1) + f2 * _greatest_variance(b2, a2)
                return estimate - z * variance.nonnegative_part().sqrt()

            at_outer, stride = self._likeliest(self._outer), arb(1)
            for _ in range(40 * bits):
                gap = edge(at_outer, at_outer) - self._outer
                if not gap > unit / 1024:
                    break
                end = (self._outer + stride * gap).min((self._outer + estimate) / 2).mid()
                reached = edge(at_outer, at_end := self._likeliest(end)).lower()
                if reached >= end:
                    self._outer, at_outer, stride = end, at_end, (stride * 1.5).mid()
                    continue
                if not 4 * (reached - self._outer) > end - self._outer:
                    stride /= 2
                if reached > self._outer:
                    self._outer, at_outer = reached, self._likeliest(reached)
            while (inner := (self._outer + unit).mid()) < estimate:
                if edge(at_inner := self._likeliest(inner), at_inner) <= inner:
                    return self._outer.union(inner)
                unit *= 16
            return self._outer.union(estimate)

    def _likeliest(self, difference: arb) -> _Likeliest:
        if difference == -1:
            return [(arb(0), arb(1))] * len(self._strata)
        return [(p1 := _likeliest_first(each, difference), p1 - difference) for each in self._strata]


def _likeliest_first(table: Table, difference: arb) -> arb:
    """The middle root of the likelihood's cubic in p1 (Farrington and Manning, 1990)."""
    x1, n1, x2, n2 = table
    n = n1 + n2
    shift = (n + x1 + x2 + difference * (n + n1)) / (3 * n)
    linear = (difference * (n1 * difference + 2 * x1 + n) + x1 + x2) / n
    radius = (shift**2 - linear / 3).nonnegative_part().sqrt()
    sine = (shift * (linear / 2 - shift**2) - x1 * difference * (1 + difference) / (2 * n)) / radius**3
    if not sine.is_finite():
        return arb(0).union(1)
    # At a double root the sine is ±1, and its ball reaches past that.
    angle = (
        sine.asin() if abs(sine) < 1 else _clipped(sine.lower()).asin().union(_clipped(sine.upper()).asin())
    )
    return shift + 2 * radius * (angle / 3).sin()


def _clipped(point: arb) -> arb:
    return arb(1) if point > 1 else arb(-1) if point < -1 else point


def _greatest_variance(low: arb, high: arb) -> arb:
    """Of p·(1 − p), for p from `low` to `high`."""
    p = low.max(high.min(arb(0.5)))
    return p * (1 - p)
