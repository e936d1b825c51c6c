"""Sums of very many neighbouring probabilities, at a cost that does not depend on how many.

A probability is a ratio of gamma functions, so it is analytic in the outcome. Over a block of outcomes it is
replaced by its Taylor polynomial, which has a closed-form sum. Cauchy's estimate bounds what is left.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

import gmpy2
from flint import arb, arb_series, ctx
from gmpy2 import mpq

from exact.arith.balls import Rational, precision, to_ball

Argument = TypeVar("Argument", arb, arb_series)

# Cauchy's estimate is taken on a disc this many times as wide as the block.
_WIDER = 4


class Shape(NamedTuple):
    """P(X = x) is proportional to odds^x·Γ(x + rising)/Π (offset + sign·x)!, over the `factorials`.

    With `rising` there is one factorial, whose sign is 1 and whose offset is at most `rising`.
    """

    odds: Rational
    factorials: Sequence[tuple[Rational, int]]
    rising: Rational | None = None

    def half_width(self, k: int, fall: mpq, bits: int) -> int:
        """How far a block that starts at k may reach from its centre, where terms fall by the share `fall`."""
        room = min(offset + sign * k for offset, sign in self.factorials) // (2 * _WIDER + 2)
        if not room:
            return 0
        curved = gmpy2.isqrt(bits // (14 * self.second_derivative(k, 0)))
        return int(min(room, curved, bits // (5 * fall) if fall else room))

    def second_derivative(self, x: int, radius: int) -> mpq:
        """A bound on |(log P)″| within `radius` of x in the complex plane. See proofs/smooth_sum.py."""
        rooms = [mpq(offset + sign * x - radius) for offset, sign in self.factorials]
        if self.rising is None:
            return sum(1 / room for room in rooms)
        apart, room = abs(mpq(self.rising) - self.factorials[0][0] - 1), rooms[0] - 1
        return min(1 / room, (apart + 1) / room**2)

    def log_weight(self, x: Argument) -> Argument:
        value = x * to_ball(self.odds).log()
        for offset, sign in self.factorials:
            value -= (sign * x + to_ball(offset + 1)).lgamma()
        return value if self.rising is None else value + (x + to_ball(self.rising)).lgamma()

    def working_bits(self, k: int, bits: int) -> int:
        """The logarithms are as large as the counts, and their integer parts cancel. So do some Taylor terms."""
        counts = k, self.rising or 0, *(offset for offset, _ in self.factorials)
        largest = max(abs(int(count)) for count in counts)
        return bits + bits // 2 + largest.bit_length() + 32


def worth_of_blocks(bits: int) -> int:
    """About how many terms can be added one by one in the time that a tail takes by blocks."""
    return bits * max(bits, 100)


def block_sum(shape: Shape, k: int, step: int, half: int, bits: int) -> tuple[arb, arb]:
    """In units of P(X = k): the sum of 2·half + 1 terms from k on, and the term that follows them."""
    centre, count, radius = k + step * half, 2 * half + 1, _WIDER * half
    with precision(shape.working_bits(k, bits)):
        with _series_length(2):
            at_centre, slope = (shape.log_weight(arb_series([centre, 1]))[i] for i in (0, 1))
        growth = abs(slope) * radius + to_ball(shape.second_derivative(centre, radius) * radius**2 / 2)
        length = math.ceil((bits * math.log(2) + float(growth)) / math.log(_WIDER)) + 8
        with _series_length(length + 1):
            logarithm = shape.log_weight(arb_series([centre, half]))
            # Arb's exponential of a long series loses accuracy unless the series is small.
            parts = 1 << (length // 64).bit_length() * 2 if length > 200 else 1
            taylor = (
                arb_series([0, *(_flushed(term) / parts for term in logarithm.coeffs()[1:])]).exp() ** parts
            )
            powers = _power_sums(half, length)
        total = sum(taylor[j] * powers[j] * arb.fac_ui(j) for j in range(0, length, 2))
        error = 2 * count * growth.exp() / arb(_WIDER) ** length
        first = shape.log_weight(arb(k))
        following = shape.log_weight(arb(k + step * count))
        return (total + error.union(-error)) * (at_centre - first).exp(), (following - first).exp()


def _power_sums(half: int, length: int) -> arb_series:
    """Σ exp(t·y/half) over t = −half, …, half, which is sinh(count·u·y)/sinh(u·y) with u = 1/(2·half)."""
    count, u = 2 * half + 1, arb(1) / (2 * half)
    above, reciprocal = [arb(0)] * length, [arb(0)] * length
    for j in range(0, length, 2):
        above[j] = count * (count * u) ** j / arb.fac_ui(j + 1)
        reciprocal[j] = _flushed((2 - 2**j) * arb.bernoulli(j) * u**j) / arb.fac_ui(j)
    return arb_series(above) * arb_series(reciprocal)


def _flushed(term: arb) -> arb:
    """A ball about 0 in place of a negligible term. Arb is slow on a series whose centres span a vast range."""
    return arb(0, term.abs_upper()) if abs(term) < arb((1, -ctx.prec)) else term


@contextmanager
def _series_length(length: int) -> Iterator[None]:
    """The length of Arb's series is a global too, and is guarded by the same lock as the precision."""
    saved, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = saved
