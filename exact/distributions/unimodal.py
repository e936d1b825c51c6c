"""Unimodal distributions whose neighbouring probabilities have a rational ratio.

A tail is a ball from `Terms`. The same ratios, multiplied out, give it exactly where that is cheap or a
tie demands it.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Hashable
from fractions import Fraction

import gmpy2
from flint import arb
from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.balls import midpoint, precision, to_ball
from exact.arith.real import Real, enclosed
from exact.distributions.family import Family, rough
from exact.distributions.terms import Terms

Ratio = Callable[[int], tuple[int, int]]

# A rational of up to this many bits counts as cheap, and gives the status `exact`.
CHEAP_BITS = 500_000


class Unimodal(Terms, Family):
    """Probabilities rise strictly up to `mode` and fall strictly from `mode` + 1."""

    low: int
    mode: int

    @property
    @abstractmethod
    def key(self) -> Hashable:
        """The family and its parameters."""

    @abstractmethod
    def pmf_ball(self, k: int, bits: int) -> arb:
        """P(X = k) to about `bits` bits, for an outcome that can occur."""

    @abstractmethod
    def pmf_rational(self, k: int) -> mpq:
        """P(X = k) in full. Called only where `exact_bits` is within the limits."""

    @abstractmethod
    def exact_bits(self, k: int) -> float:
        """Roughly the bits that `pmf_rational` works with; infinite if the value is not rational."""

    @property
    def is_symmetric(self) -> bool:
        """Whether P(X = k) = P(X = low + high − k), which settles ties at any size."""
        return False

    def pmf(self, k: int) -> Real:
        if not self.can_occur(k) or self.low == self.high:
            return Real(int(self.can_occur(k)))
        k = min(k, self._mirror(k))
        return self._real(
            lambda bits: self.pmf_ball(k, bits), lambda: self.pmf_rational(k), self.exact_bits(k), k
        )

    def cdf(self, k: int) -> Real:
        if k < self.low or (self.high is not None and k >= self.high):
            return Real(int(k >= self.low))
        if self.is_symmetric and self._mirror(k) == k + 1:
            return Real(Fraction(1, 2))
        return self._tail(k, -1) if self.is_in_lower_tail(k) else 1 - self._tail(k + 1, 1)

    def is_in_lower_tail(self, k: int) -> bool:
        """Whether to compute P(X ≤ k) itself, and not its complement."""
        return k < self.mode

    def sf(self, k: int) -> Real:
        return 1 - self.cdf(k)

    def quantile_guess(self, q: Fraction) -> int:
        """Where the spread is vast, Newton's method on the logarithm of the tail mends the normal guess."""
        k = super().quantile_guess(q)
        if self.spread < 1e15 or k.bit_length() * 3 // 10 > limits.SEARCH_DIGITS.value:
            return k
        tail, target, step = (self.cdf, q, -1) if 2 * q <= 1 else (self.sf, 1 - q, 1)
        bits = 64 + (k.bit_length() if self.spread > 1e199 else int(math.log2(self.spread)))
        for _ in range(20):
            if not self.can_occur(k):
                break
            with precision(bits):
                probability = tail(k).ball(bits)
                move = ((probability / to_ball(target)).log() * probability / self.pmf_ball(k, bits)).mid()
                if not 2 < abs(move) < k:
                    break
                k += step * int(midpoint(move))
        return k

    def compare_pmf(self, j: int, k: int) -> int:
        """The sign of P(X = j) − P(X = k) for outcomes that can occur, with ties decided in integers."""
        if j in (k, self._mirror(k)):
            return 0
        if abs(j - k) > 16:
            first, second = self.pmf(j).ball(64), self.pmf(k).ball(64)
            if not first.overlaps(second):
                return 1 if first > second else -1
            if self._ratio_bits(j, k) > limits.EXACT_BITS.value:
                return self.pmf(j).compare(self.pmf(k))
        numerator, denominator, _ = multiply_out(self.ratio, min(j, k), 1, abs(j - k))
        return int(gmpy2.cmp(numerator, denominator)) * (1 if j > k else -1)

    def pmf_ratio(self, j: int, k: int) -> mpq:
        """P(X = j)/P(X = k) in full, for k ≤ j."""
        numerator, denominator, _ = multiply_out(self.ratio, k, 1, j - k)
        return mpq(numerator, denominator)

    def tail_ball(self, k: int, step: int, bits: int) -> arb:
        """P(X ≥ k) for a `step` of 1 and k above the mode, or P(X ≤ k) for −1 and k below it."""
        return self.pmf_ball(k, bits) * self.relative_tail(k, step, bits)

    def relative_sum(self, k: int, step: int) -> mpq:
        """The sum of P(X = j)/P(X = k) from k to the end that `step` points to, which must be finite."""
        ratio, end = (self.ratio, self.high) if step > 0 else (self._ratio_down, self.low)
        assert end is not None
        _, denominator, sum_ = multiply_out(ratio, k, step, abs(end - k))
        return mpq(denominator + sum_, denominator)

    def _tail(self, k: int, step: int) -> Real:
        if step > 0 and self.is_symmetric:
            k, step = self._mirror(k), -1
        last_below = k if step < 0 else k - 1
        from_below = self.high is None or last_below - self.low < self.high - last_below
        end = self.low if from_below or self.high is None else self.high

        def exactly() -> mpq:
            """Whichever of the tail and its complement has fewer terms."""
            start, way = (last_below, -1) if from_below else (last_below + 1, 1)
            part = self.pmf_rational(start) * self.relative_sum(start, way)
            return part if way == step else 1 - part

        cost = self.exact_bits(k) + rough(self._ratio_bits(k, end))
        return self._real(lambda bits: self.tail_ball(k, step, bits), exactly, cost, (k, step))

    def _real(
        self, ball: Callable[[int], arb], exactly: Callable[[], mpq], cost: float, what: Hashable
    ) -> Real:
        within_reach = cost <= CHEAP_BITS or cost <= limits.EXACT_BITS.value
        return enclosed(
            ball, exactly if within_reach else None, cheap=cost <= CHEAP_BITS, identity=(self.key, what)
        )

    def _ratio_bits(self, j: int, k: int) -> int:
        return abs(j - k) * max(self.ratio((j + k) // 2)).bit_length()

    def _mirror(self, k: int) -> int:
        return self.low + self.high - k if self.high is not None and self.is_symmetric else k


def multiply_out(ratio: Ratio, start: int, step: int, count: int) -> tuple[mpz, mpz, mpz]:
    """(P, Q, T): the product of `count` ratios is P/Q, and their running products add up to T/Q."""
    if count > 24:
        half = count // 2
        p1, q1, t1 = multiply_out(ratio, start, step, half)
        p2, q2, t2 = multiply_out(ratio, start + step * half, step, count - half)
        return p1 * p2, q1 * q2, t1 * q2 + p1 * t2
    p, q, t = 1, 1, 0
    for k in range(start, start + step * count, step):
        numerator, denominator = ratio(k)
        p, q = p * numerator, q * denominator
        t = t * denominator + p
    return mpz(p), mpz(q), mpz(t)
