"""The probability of an event in n Bernoulli trials, as a function of their common p."""

from collections.abc import Sequence
from functools import cached_property

from flint import arb, arb_poly, ctx, fmpz, fmpz_poly
from gmpy2 import mpq

from exact.arith.balls import DEFAULT_BITS, precision, to_fmpq
from exact.arith.combinatorics import binomial_row, palindrome
from exact.arith.real import Number, Real, as_real, enclosed

_CHEAP_BITS = 200_000
_GUARD_BITS = 48
_LEAST_BITS = DEFAULT_BITS + _GUARD_BITS


class Event:
    """S(p) = Σ c_r·p^r·(1 − p)^(n−r), where c_r of the C(n, r) sequences with r successes are in the event.

    In the odds t = p/(1 − p) this is A(t)/(1 + t)^n with A(t) = Σ c_r·t^r, a sum with no cancellation.
    """

    def __init__(self, counts: Sequence[int]) -> None:
        self.counts = tuple(map(int, counts))
        self.n = len(self.counts) - 1
        self._rounded: list[arb_poly] = []
        self._bits = 0

    def complement(self) -> "Event":
        return Event([whole - count for whole, count in zip(binomial_row(self.n), self.counts, strict=True)])

    def mirror(self) -> "Event":
        """The event with success and failure exchanged, whose probability is S(1 − p)."""
        return Event(self.counts[::-1])

    @cached_property
    def is_symmetric(self) -> bool:
        return self.counts == self.counts[::-1]

    @cached_property
    def in_odds(self) -> fmpz_poly:
        """A(t)."""
        if not self.is_symmetric:
            return fmpz_poly(list(self.counts))
        half = list(map(fmpz, self.counts[: self.n // 2 + 1]))  # Converting long integers is slow.
        return fmpz_poly(palindrome(half, self.n))

    @cached_property
    def slope_in_odds(self) -> fmpz_poly:
        """(1 + t)·A′(t) − n·A(t), which has the sign of S′."""
        derivative = self.in_odds.derivative()
        return derivative + derivative.left_shift(1) - self.n * self.in_odds

    def polynomial(self) -> fmpz_poly:
        """S in powers of p."""
        shifted = fmpz_poly(list(self.counts[::-1]))(fmpz_poly([-1, 1])).coeffs()
        return fmpz_poly([0] * (self.n + 1 - len(shifted)) + shifted[::-1])

    def probability_at(self, p: Number) -> Real:
        """S(p), for p in [0, 1]."""
        p = as_real(p)
        if p == 0 or p == 1:
            return Real(self.counts[0 if p == 0 else -1])
        if not any(self.counts) or self.counts == binomial_row(self.n):
            return Real(self.counts[0])
        odds = p / (1 - p)
        known = odds.known_rational()
        cheap = (
            known is not None and self.n * (known.numerator + known.denominator).bit_length() < _CHEAP_BITS
        )
        return enclosed(
            lambda bits: self.ball_at_odds(odds.ball(bits + self.n.bit_length())),
            None if known is None else lambda: self.rational_at_odds(known),
            cheap=cheap,
        )

    def rational_at_odds(self, odds: mpq) -> mpq:
        value = self.in_odds(to_fmpq(odds))
        return mpq(int(value.p), int(value.q)) / (1 + odds) ** self.n

    def ball_at_odds(self, odds: arb) -> arb:
        with precision(ctx.prec + self.n.bit_length()):
            return self.derivative(0)(odds) / (1 + odds) ** self.n

    def release(self) -> None:
        """Free the rounded polynomials, which are made again on demand."""
        self._bits, self._rounded = 0, []

    def derivative(self, order: int) -> arb_poly:
        """A derivative of A, with its coefficients rounded to at least the working precision."""
        if self._bits < ctx.prec:
            self._bits, self._rounded = max(ctx.prec, _LEAST_BITS), []
        while len(self._rounded) <= order:
            # Only the value and the slope need the guard bits, and shorter balls are faster.
            with precision(self._bits if len(self._rounded) < 2 else self._bits - _GUARD_BITS):
                self._rounded.append(
                    self._rounded[-1].derivative() if self._rounded else arb_poly(self.in_odds)
                )
        return self._rounded[order]
