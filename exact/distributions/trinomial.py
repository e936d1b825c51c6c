"""The sum of n independent steps, each +1 or −1 with probability p, and otherwise 0.

With p = a/d and b = d − 2a, the probabilities are the coefficients of ((a/x + b + a·x)/d)^n, and obey

    a·(n − k + 1)·P(k − 1) = b·k·P(k) + a·(n + k + 1)·P(k + 1)

(proofs/trinomial.py). Run inwards from a tail it adds positive terms only. The distribution need not be
unimodal: at p = 1/2 every other outcome is impossible.
"""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction

from flint import arb
from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.balls import precision, to_ball
from exact.arith.real import Real, enclosed
from exact.distributions.family import Family, rough_root
from exact.distributions.log_concave import hypergeometric_sum, reach
from exact.distributions.unimodal import CHEAP_BITS

# The exact recurrence takes n steps on long integers. It is cheap while all their bits come to no more.
_CHEAP_WORK = 200_000_000
# To settle a tie, it may work through this many integers of the longest length allowed.
_LONGEST_STEPS = 1_000


class Trinomial(Family):
    low: int
    high: int

    def __init__(self, n: int, p: Fraction) -> None:
        self._n, self._p = n if p else 0, p
        self._a, self._b = p.numerator, p.denominator - 2 * p.numerator
        self.low, self.high = -self._n, self._n

    @property
    def mean(self) -> Fraction:
        return Fraction(0)

    @property
    def spread(self) -> float:
        return rough_root(2 * self._n * self._p)

    def can_occur(self, k: int) -> bool:
        return abs(k) <= self._n and (self._b > 0 or (self._n - k) % 2 == 0)

    def pmf(self, k: int) -> Real:
        if not self.can_occur(k) or not self._n:
            return Real(int(self.can_occur(k)))
        k = abs(k)
        return self._real(lambda bits: self._pmf_ball(k, bits), k, cumulative=False)

    def cdf(self, k: int) -> Real:
        return self.sf(-k - 1)

    def sf(self, k: int) -> Real:
        if k < 0:
            return 1 - self.sf(-k - 1)
        if k >= self._n:
            return Real(0)
        if k == 0 and not self.can_occur(0):
            return Real(Fraction(1, 2))
        first = k + 1 if self.can_occur(k + 1) else k + 2
        return self._real(lambda bits: self._tail_ball(first, bits), first, cumulative=True)

    def _real(self, ball: Callable[[int], arb], k: int, cumulative: bool) -> Real:
        work = (self._n - k + 1) * self._n * self._p.denominator.bit_length()
        longest = self._n * self._p.denominator.bit_length()
        bits = limits.EXACT_BITS.value
        identity: Hashable = "trinomial", self._n, self._p, k, cumulative
        return enclosed(
            ball,
            (lambda: self._exactly(k, cumulative))
            if longest <= bits and work <= _LONGEST_STEPS * bits
            else None,
            cheap=work <= _CHEAP_WORK and longest <= CHEAP_BITS,
            identity=identity,
        )

    def _exactly(self, k: int, cumulative: bool) -> mpq:
        total = count = mpz(self._a) ** self._n
        outer = mpz(0)
        for own, beyond, divisor in self._recurrence(self._n, k):
            count, outer = (own * count + beyond * outer) // divisor, count
            total += count
        return mpq(total if cumulative else count, mpz(self._p.denominator) ** self._n)

    def _recurrence(self, start: int, end: int) -> Iterator[tuple[int, int, int]]:
        """The factors of P(k), P(k + 1) and P(k − 1), for each step from P(start) in to P(end)."""
        n, a, b = self._n, self._a, self._b
        return ((b * k, a * (n + k + 1), a * (n - k + 1)) for k in range(start, end, -1))

    def _pmf_ball(self, k: int, bits: int) -> arb:
        """P(S = k) for k ≥ 0, as a sum over the number j of steps down."""
        if not self.can_occur(k):
            return arb(0)
        n, a, b = self._n, self._a, self._b

        def term(j: int) -> arb:
            still = n - k - 2 * j
            ways = (
                arb(n + 1).lgamma() - arb(j + 1).lgamma() - arb(j + k + 1).lgamma() - arb(still + 1).lgamma()
            )
            return ways.exp() * to_ball(self._p) ** (n - still) * to_ball(1 - 2 * self._p) ** still

        def ratio(j: int) -> tuple[int, int]:
            still = n - k - 2 * j
            return a * a * still * (still - 1), b * b * (j + 1) * (j + k + 1)

        with precision(bits + n.bit_length() + 32):
            return hypergeometric_sum(term, ratio, (n - k) // 2)

    def _tail_ball(self, k: int, bits: int) -> arb:
        """P(S ≥ k) for k > 0, by the recurrence from so far out that the rest hardly counts."""
        n, a, b = self._n, self._a, self._b
        start = min(n, k + reach(2 * min(n * self._p, Fraction(n - k)), bits + n.bit_length()))
        with precision(bits + 32):
            probability, outer = self._pmf_ball(start, bits), self._pmf_ball(start + 1, bits)
            # Beyond `start` each probability is at least 1 + growth times a mean of the next two.
            growth = mpq((b + 2 * a) * (start + 1), a * (n - start + 1))
            rest = (probability + outer) / to_ball(growth) if start < n else arb(0)
            total = probability + outer + rest.union(0)
            for own, beyond, divisor in self._recurrence(start, k):
                probability, outer = (probability * own + outer * beyond) / divisor, probability
                total += probability
            return total
