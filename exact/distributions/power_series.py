"""Distributions with P(X = k) in proportion to w_k·odds^k, for integer weights that are strictly log-concave.

A sum of hypergeometric counts has such weights, since its generating polynomial has only real roots.
"""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property

import gmpy2
from flint import arb, arb_poly, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import precision, to_ball, to_fmpq
from exact.arith.real import Real
from exact.distributions.unimodal import Unimodal
from exact.solve.search import first_true

Margins = Sequence[tuple[int, int, int]]


class Weights:
    """The weights of the outcomes from 0 on. All odds share them, and their roundings."""

    def __init__(self, key: Hashable, integers: Sequence[int]) -> None:
        self.key, self.integers = key, integers
        self._rounded: dict[int, arb_poly] = {}

    def rounded(self, bits: int) -> arb_poly:
        if bits not in self._rounded:
            with precision(bits):
                self._rounded[bits] = arb_poly([+arb(each) for each in self.integers])
        return self._rounded[bits]

    @cached_property
    def derivative(self) -> "Weights":
        return Weights((self.key, "derivative"), [k * each for k, each in enumerate(self.integers)][1:])


class PowerSeries(Unimodal):
    """The odds are positive."""

    high: int

    def __init__(self, weights: Weights, odds: mpq) -> None:
        self._weights, self._odds = weights, odds
        self._top, self._bottom = int(odds.numerator), int(odds.denominator)
        self.low, self.high = 0, len(weights.integers) - 1
        self.mode = first_true(lambda k: self.compare_pmf(k + 1, k) <= 0, self.high // 2, 0, self.high - 1)
        self._totals: dict[int, arb] = {}

    @property
    def key(self) -> Hashable:
        return self._weights.key, self._odds

    @cached_property
    def mean(self) -> Fraction | Real:
        integers = self._weights.integers
        if self._odds == 1 or not self.high:
            return Fraction(sum(self._weights.derivative.integers), sum(integers))
        k = max(1, self.mode)
        return k * self.pmf(k) / self.one_fewer.pmf(k - 1)

    @cached_property
    def one_fewer(self) -> "PowerSeries":
        """Y, such that k·P(X = k) is the mean times P(Y = k − 1)."""
        return PowerSeries(self._weights.derivative, self._odds)

    @property
    def centre(self) -> int:
        return self.mode

    @property
    def spread(self) -> float:
        return math.sqrt(self.high) / 2

    def ratio(self, k: int) -> tuple[int, int]:
        integers = self._weights.integers
        return integers[k + 1] * self._top if k < self.high else 0, integers[k] * self._bottom

    def pmf_ball(self, k: int, bits: int) -> arb:
        with precision(bits + 32):
            rounded, odds = self._weights.rounded(bits + 32), to_ball(self._odds)
            if bits not in self._totals:
                self._totals[bits] = rounded(odds)
            return arb(rounded[k] * odds**k / self._totals[bits])

    def pmf_rational(self, k: int) -> mpq:
        return 1 / self._relative(0, self.high, k)

    def relative_sum(self, k: int, step: int) -> mpq:
        return self._relative(k, self.high, k) if step > 0 else self._relative(0, k, k)

    def pmf_ratio(self, j: int, k: int) -> mpq:
        return mpq(self._weights.integers[j], self._weights.integers[k]) * self._odds ** (j - k)

    def compare_pmf(self, j: int, k: int) -> int:
        if j < k:
            return -self.compare_pmf(k, j)
        integers = self._weights.integers
        return int(gmpy2.cmp(integers[j] * self._top ** (j - k), integers[k] * self._bottom ** (j - k)))

    def exact_bits(self, k: int) -> float:
        return self._weights.integers[self.high // 2].bit_length() + self._ratio_bits(0, self.high)

    def _ratio_bits(self, j: int, k: int) -> int:
        return abs(j - k) * max(self._top, self._bottom).bit_length()

    def _relative(self, first: int, last: int, k: int) -> mpq:
        """P(first ≤ X ≤ last)/P(X = k)."""
        integers = self._weights.integers
        total = fmpz_poly(list(integers[first : last + 1]))(to_fmpq(self._odds))
        return mpq(int(total.p), int(total.q)) * self._odds ** (first - k) / integers[k]


def ways_of(population: int, successes: int, draws: int) -> list[int]:
    """Integers in proportion to the hypergeometric probabilities, from the least outcome on."""
    if min(draws, population - draws) > min(successes, population - successes):
        successes, draws = draws, successes  # It is the same distribution, in shorter numbers.
    spare = population - successes - draws
    low = max(0, -spare)
    ways = [int(gmpy2.comb(successes, low) * gmpy2.comb(population - successes, draws - low))]
    for k in range(low, min(successes, draws)):
        ways.append(ways[-1] * (successes - k) * (draws - k) // ((k + 1) * (spare + k + 1)))
    return ways


def require_room(margins: Margins) -> None:
    """Each of the `margins` has a population, its successes and the draws."""
    least = [(min(successes, draws, n - successes, n - draws), n) for n, successes, draws in margins]
    bits = sum(k * min(n.bit_length(), (3 * n // k).bit_length()) for k, n in least if k)
    limits.STRATA_BITS.require(
        bits * sum(k for k, _ in least), "the length of the exact distribution, in bits,"
    )


def ways_of_sum(margins: Margins) -> Weights:
    """The weights of a sum of independent hypergeometric counts, less its least."""
    require_room(margins)
    factors = [fmpz_poly(ways_of(*each)) ** count for each, count in Counter(margins).items()] or [
        fmpz_poly([1])
    ]
    while len(factors) > 1:
        factors = [*factors[2:], factors[0] * factors[1]]
    return Weights(tuple(sorted(margins)), list(map(int, factors[0].coeffs())))
