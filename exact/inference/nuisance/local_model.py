"""A region's probability along a null line, near one point, as a polynomial with a bound on the rest.

Only the tables near the expected one are summed, so the work grows as √n. The probability is Σ w_r·C(n, r)·t^r·
(1 − t)^(n−r) with no w_r negative, and so is any part of that sum. On a disc of radius R about c it is therefore at
most its supremum times exp(n·min(2·R, R²/(2·c·(1 − c)))), and Cauchy's estimate bounds the series' remainder
(proofs/cauchy.py).
"""

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any

from flint import arb, arb_poly, arb_series, ctx
from gmpy2 import mpq

from exact.arith.balls import precision, to_ball
from exact.arith.combinatorics import log_binomial
from exact.designs.two_binomials.margins import Line
from exact.designs.two_binomials.region import Region
from exact.inference.nuisance.curves import reach
from exact.solve import bernstein

# A model's radius is at most this part of its disc's.
_RATIO = 1 / 16


class LineProbability:
    """The probability of a region of `tails` at the t of the way along a line."""

    def __init__(self, region: Region, line: Line) -> None:
        self._region, self._line, self.n = region, line, region.n1 + region.n2
        self._nats = 64.0

    def ball_at_odds(self, odds: arb) -> arb:
        """To about 50 bits, however small."""
        t = odds / (1 + odds)
        with precision(ctx.prec + 32):
            while True:
                series, rest = self._series(t.mid(), t.rad(), 0, self._nats)
                if not rest > series[0] * 2.0**-50:
                    return series[0] + arb(0, rest.upper())
                self._nats *= 2

    def highest(self, subintervals: Iterable[tuple[mpq, mpq]], ceiling: arb, bits: int) -> arb:
        """The maximum over these subintervals of t. The probability is at most `ceiling` all along the line."""
        best = arb(0)
        for low, high in subintervals:
            for centre, radius, ratio in self._pieces(low, high):
                order = 2 + math.ceil((bits + 8) / -math.log2(ratio))
                nats = 0.7 * bits + 8 - float(ceiling.log())
                with precision(bits + 48 + 6 * order):
                    series, rest = self._series(to_ball(centre), to_ball(radius), order, nats)
                    while rest > ceiling * 2 ** arb(-bits):
                        nats *= 1.5
                        series, rest = self._series(to_ball(centre), to_ball(radius), order, nats)
                    rest += 2 * arb(4).exp() * ceiling * arb(ratio) ** order
                    top = bernstein.highest(_in_odds(series, order - 1), order - 1, bits)
                    best = best.max(top + arb(0, rest.upper()))
        return best

    def _pieces(self, low: mpq, high: mpq) -> Iterator[tuple[mpq, mpq, float]]:
        """Centres and radii, each with the radius over that of a disc on which the probability grows by under e⁴."""
        centre, radius = (low + high) / 2, (high - low) / 2
        ratio = 1.001 * float(radius) / max(2 / self.n, math.sqrt(8 * float(centre * (1 - centre)) / self.n))
        if ratio <= _RATIO:
            yield centre, radius, max(ratio, 2.0**-60)
        else:
            yield from (*self._pieces(low, centre), *self._pieces(centre, high))

    def _series(self, centre: arb, radius: arb, order: int, nats: float) -> tuple[arb_poly, arb]:
        """The likely tables' probability at centre + y·radius, and a bound on that of the others for |y| ≤ 1.

        With an `order` of 0 it is one ball for all those y.
        """
        region, tails = self._region, self._region.tails
        assert tails is not None
        saved, ctx.cap = ctx.cap, max(order, 1)
        try:
            t: Any = arb_series([centre, radius]) if order else centre + arb(0, radius)
            p1, q1, p2, q2 = self._line.proportions(t, 1 - t, to_ball)
            (start1, first, rest1), (start2, second, rest2) = (
                _likely_terms(n, p, q, nats) for n, p, q in ((region.n1, p1, q1), (region.n2, p2, q2))
            )
            total = t * 0
            for edge, direction in zip(tails, (1, -1), strict=True):
                if edge is not None:
                    sums = [*accumulate(first[::direction], initial=t * 0)][::direction]
                    for x2, term in enumerate(second, start2):
                        total += term * sums[min(max(edge[x2] - start1, 0), len(first))]
        finally:
            ctx.cap = saved
        return arb_poly(total.coeffs() if order else [total]), rest1 + rest2


def _likely_terms(n: int, p: Any, q: Any, nats: float) -> tuple[int, list[Any], arb]:
    """The first likely count, the binomial terms from there on, and a bound on the sum of the others."""
    over_piece = [_range_of(each) for each in (p, q)]
    low, high = float(over_piece[0].lower()) * n, float(over_piece[0].upper()) * n
    half = reach(min(n / 4, high, n - low), nats + math.log(n))
    start, stop = max(0, int(low) - half), min(n, int(high) + half)
    odds, terms = p / q, [log_binomial(n, start).exp() * p**start * q ** (n - start)]
    for x in range(start, stop):
        terms.append(terms[-1] * odds * (arb(n - x) / (x + 1)))
    # Beyond the window a tail is greatest at the nearest p, and its terms fall outwards.
    rest = arb(0)
    for x, near in zip((start, n - stop), over_piece, strict=True):
        if x:
            rest += n * log_binomial(n, x).exp() * near.lower() ** x * (1 - near.lower()) ** (n - x)
    return start, terms, rest


def _range_of(proportion: Any) -> arb:
    """The values of a ball, or of a linear series for |y| ≤ 1."""
    if isinstance(proportion, arb):
        return proportion
    return arb(proportion[0] + proportion[1] * arb(0, 1))


def _in_odds(series: arb_poly, degree: int) -> arb_poly:
    """The numerator over (1 + odds)^degree of a polynomial in y = (odds − 1)/(odds + 1)."""
    numerator, power = arb_poly(), arb_poly([1])
    for k in reversed(range(degree + 1)):
        numerator, power = numerator * arb_poly([-1, 1]) + power * series[k], power * arb_poly([1, 1])
    return numerator
