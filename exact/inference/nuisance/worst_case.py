"""The least probability of a set of outcomes of two binomials, among all p1 and p2 with a given difference.

For Δ = p1 − p2 in [−1, 0], p1 runs from 0 to 1 + Δ. The least probability φ(Δ) can cross a level only where
the probability meets it at one of those two edges, or at a double root in p1. So each crossing is a root of
one of three integer polynomials in Δ, and one rational point decides each subinterval between two roots.
"""

import functools
import math
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import cast

from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly
from gmpy2 import mpq

from exact.arith.balls import endpoints, midpoint, precision, rising_precisions, to_ball, to_fmpq
from exact.arith.decide import identity_of
from exact.arith.real import Real, enclosed
from exact.caching import cached
from exact.designs.two_binomials.region import Region, binomial_terms
from exact.errors import UndecidedError
from exact.solve.roots import between, real_roots, sign_at

_RING = fmpz_mpoly_ctx.get(("nuisance", "difference"), "lex")
_FIRST_BITS = 64
# Shares of the way from one edge to the other at which a failure is looked for first.
_PROBES = [fmpq(k, 8) for k in (0, 8, 4, 2, 6, 1, 3, 5, 7)]


class WorstCase:
    """φ for one set of outcomes (x1, x2), held against one level.

    The differences that it takes are rationals in [−1, 0], or crossings that a `WorstCase` gave.
    """

    def __init__(self, region: Region, level: Fraction) -> None:
        self._region, self._level = region, level

    def at(self, difference: Real) -> Real:
        """φ there. Equal values are seen to be equal if they are reached at edges, or by mirror images."""
        minimal = difference.polynomial()
        assert minimal is not None
        weights = [fmpq_poly(weight) % minimal for weight in self._weights]
        for edge in (weights[0], weights[-1]):
            if _never_below(weights, edge, difference):
                return _least([edge], difference)
        return _least(weights, difference)

    def holds_after(self, start: Real) -> bool:
        """Whether φ is above the level on some subinterval that begins at `start` < 0."""
        point = between(start, min(root for root in (*self._edge_roots, Real(0)) if root > start))
        if any(sign_at(edge, point) < 0 for edge in self._edges):
            return False
        value, level = _least(self._weights, start).ball(_FIRST_BITS), Real(self._level).ball(_FIRST_BITS)
        return next(self._subintervals(start, Real(0)))[1] if value.overlaps(level) else value > level

    def first_failure(self, start: Real) -> Real:
        """The infimum of the differences past `start` at which φ is below the level; 0 if there are none."""
        return next((left for left, holds in self._subintervals(start, Real(0)) if not holds), Real(0))

    def first_success(self, start: Real, end: Real) -> Real | None:
        """The infimum of the differences between `start` and `end` at which φ is above the level."""
        with precision(_FIRST_BITS):
            low, high = endpoints(start.ball(_FIRST_BITS).union(end.ball(_FIRST_BITS)))
        for line in map(self._excess_along, _PROBES):
            if sign_at(line, low) < 0 and sign_at(line, high) < 0 and not real_roots(line, low, high):
                return None
        return next((left for left, holds in self._subintervals(start, end) if holds), None)

    def _subintervals(self, start: Real, end: Real) -> Iterator[tuple[Real, bool]]:
        """The left end of each subinterval with no crossing inside, and whether φ is above the level on it."""
        inside = sorted(root for root in (*self._edge_roots, *self._double_roots) if start < root < end)
        for left, right in pairwise([start, *inside, end]):
            if left < right:
                point = between(left, right)
                section = fmpq_poly([c(to_fmpq(point)) for c in self._excess]).numer()
                yield left, section[0] > 0 and not real_roots(section, 0, 1 + point)

    @functools.cached_property
    def _edges(self) -> list[fmpz_poly]:
        return [self._excess_along(fmpq(share)) for share in (0, 1)]

    @functools.cached_property
    def _edge_roots(self) -> list[Real]:
        return [root for edge in self._edges for root in _roots(edge)]

    @functools.cached_property
    def _double_roots(self) -> list[Real]:
        return _roots(_discriminant(self._excess)) if len(self._excess) > 2 else []

    def _excess_along(self, share: fmpq) -> fmpz_poly:
        """A polynomial in Δ with the sign of the probability minus the level, at p1 = share·(1 + Δ)."""
        p1, total = fmpq_poly([share, share]), fmpq_poly()
        for coefficient in reversed(self._excess):
            total = total * p1 + coefficient
        return total.numer()

    @functools.cached_property
    def _excess(self) -> list[fmpz_poly]:
        """A positive multiple of the probability minus the level, by powers of p1."""
        p1, difference = _RING.gens()
        probability = self._probability(p1, 1 - p1, p1 - difference, 1 - p1 + difference)
        excess = probability * self._level.denominator - self._level.numerator
        return _by_powers(excess, excess.degrees()[0])

    @functools.cached_property
    def _weights(self) -> list[fmpz_poly]:
        """The w_k(Δ) for which the probability is Σ w_k·t^k·(1 − t)^(n−k), at p1 = t·(1 + Δ)."""
        odds, difference = _RING.gens()
        probability = self._probability(
            odds * (1 + difference), 1 - odds * difference, odds - difference, 1 + difference
        )
        return _by_powers(probability, self._region.n1 + self._region.n2)

    def _probability(self, p1: fmpz_mpoly, q1: fmpz_mpoly, p2: fmpz_mpoly, q2: fmpz_mpoly) -> fmpz_mpoly:
        first, second = binomial_terms(self._region.n1, p1, q1), binomial_terms(self._region.n2, p2, q2)
        return cast(fmpz_mpoly, _RING.constant(0) + self._region.weighted(first, second))


def _by_powers(polynomial: fmpz_mpoly, degree: int) -> list[fmpz_poly]:
    coefficients = [fmpz_poly() for _ in range(degree + 1)]
    for (power, inner), value in polynomial.to_dict().items():
        coefficients[power][inner] = value
    return coefficients


def _discriminant(coefficients: Sequence[fmpz_poly]) -> fmpz_poly:
    """A multiple of the resultant in p1 of a polynomial and its derivative.

    It is interpolated from its values at integers, which is far quicker than eliminating p1.
    """
    total = max(power + c.degree() for power, c in enumerate(coefficients))
    degree = min(total * (total - 1), 2 * len(coefficients) * max(c.degree() for c in coefficients))
    # Start past the points at which the degree in p1 drops.
    first = max([-degree // 2, *(int(root) + 1 for root, _ in coefficients[-1].roots())])
    sections = (fmpz_poly([c(first + k) for c in coefficients]) for k in range(degree + 1))
    values = [section.resultant(section.derivative()) for section in sections]
    differences = []
    while any(values):
        differences.append(values[0])
        values = [b - a for a, b in pairwise(values)]
    if not differences:
        raise UndecidedError(
            "undecided: a probability touches the level along a curve. Try a level close by."
        )
    result = fmpz_poly()
    for k in reversed(range(len(differences))):
        result = result * fmpz_poly([-first - k, 1]) + differences[k] // math.factorial(k)
    return result


def _roots(polynomial: fmpz_poly) -> list[Real]:
    """The roots in [−1, 0], each with its minimal polynomial."""
    return [
        root
        for factor, _ in polynomial.factor()[1]
        for root in _irreducible_roots(tuple(map(int, factor.coeffs())))
    ]


# The cache makes equal roots one object, which settles their ties at once.
@cached(512)
def _irreducible_roots(coefficients: tuple[int, ...]) -> list[Real]:
    if len(coefficients) > 2:
        return real_roots(fmpz_poly(list(coefficients)), -1, 0)
    root = mpq(-int(coefficients[0]), int(coefficients[1]))
    return [Real(root)] if -1 <= root <= 0 else []


def _never_below(weights: Sequence[fmpq_poly], edge: fmpq_poly, difference: Real) -> bool:
    """Whether the sum can be shown to stay at or above its value at an edge."""
    rest = [weight - edge * math.comb(len(weights) - 1, k) for k, weight in enumerate(weights)]
    # Dropping the zeros at either end divides by powers of t and 1 − t.
    used = [k for k, weight in enumerate(rest) if weight]
    if not used:
        return True
    quotient = _least(rest[used[0] : used[-1] + 1], difference)
    for bits in rising_precisions(_FIRST_BITS):
        if not quotient.ball(bits).contains(0):
            return quotient.ball(bits) > 0
    return False


def _least(weights: Sequence[fmpz_poly | fmpq_poly], difference: Real) -> Real:
    """The minimum over t in [0, 1] of Σ w_k(Δ)·t^k·(1 − t)^(n−k)."""

    def ball(bits: int) -> arb:
        balls = [arb_poly(weight)(difference.ball(bits)) for weight in weights]
        centre = fmpq_poly()
        for k, each in enumerate(balls):
            centre = centre * fmpq_poly([1, -1]) + fmpq_poly([0] * k + [to_fmpq(midpoint(each))])
        slope = centre.derivative().numer()
        least = to_ball(midpoint(balls[0])).min(to_ball(midpoint(balls[-1])))
        for t in real_roots(slope, 0, 1) if slope else ():
            least = least.min(arb_poly(centre)(t.ball(bits)))
        return least + sum(arb(0, each.rad()) for each in balls)

    key: tuple[Hashable, ...] = tuple(tuple(weight.coeffs()) for weight in weights)
    return enclosed(ball, identity=("least", frozenset((key, key[::-1])), identity_of(difference)))
