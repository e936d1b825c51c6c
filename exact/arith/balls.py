"""Arb's balls: working precision, and conversion to and from rationals."""

import threading
from collections.abc import Iterator
from fractions import Fraction
from typing import TypeAlias

from flint import arb, ctx, fmpq
from gmpy2 import mpq, mpz

from exact import limits

Rational: TypeAlias = int | Fraction | mpz | mpq

# Enough for the default 30 digits, so that a ball made for a comparison is reused for printing.
DEFAULT_BITS = 128
# A value that is kept as a ball has a little more, so that a sum of many still has those digits.
KEPT_BITS = DEFAULT_BITS + 8

# The mantissas and exponents of a ball's centre and radius.
Packed: TypeAlias = tuple[tuple[int, int], tuple[int, int]]

# Arb's precision is one global, so threads take turns.
_turn = threading.RLock()


class precision:
    """Context in which balls are computed to `bits`. The caller's precision comes back afterwards."""

    __slots__ = ("_bits", "_saved")

    def __init__(self, bits: int) -> None:
        self._bits = bits

    def __enter__(self) -> None:
        _turn.acquire()
        self._saved = ctx.prec
        ctx.prec = self._bits

    def __exit__(self, *exception: object) -> None:
        ctx.prec = self._saved
        _turn.release()


def rising_precisions(start: int) -> Iterator[int]:
    """Doubling precisions from `start`, which end at the limit on guard bits."""
    yield start
    bits, last = start, start + limits.GUARD_BITS.value
    while bits < last:
        bits = min(2 * bits, last)
        yield bits


def to_fmpq(value: Rational) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


def to_fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def to_ball(value: Rational | arb) -> arb:
    """A ball around a rational, at the working precision."""
    if isinstance(value, arb):
        return value
    numerator = arb(int(value.numerator))
    return numerator if value.denominator == 1 else numerator / int(value.denominator)


def midpoint(ball: arb) -> mpq:
    """The centre of a finite ball, exactly."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    if abs(exponent) > 10_000:
        limits.EXPONENT.require(abs(exponent + mantissa.bit_length()) * 3 // 10, "a fraction's power of ten")
    return mpq(mpz(mantissa) << exponent) if exponent >= 0 else mpq(mantissa, mpz(1) << -exponent)


def packed(ball: arb) -> Packed | None:
    """A finite ball as plain integers, which pickle."""
    if not ball.is_finite():
        return None
    (centre, power), (radius, radius_power) = ball.mid().man_exp(), ball.rad().man_exp()
    return (int(centre), int(power)), (int(radius), int(radius_power))


def unpacked(parts: Packed | None) -> arb | None:
    with precision(2 * KEPT_BITS):
        return None if parts is None else arb(*parts)


def endpoints(ball: arb) -> tuple[mpq, mpq]:
    """Rationals on either side of a finite ball, rounded outwards at the working precision."""
    return midpoint(ball.lower()), midpoint(ball.upper())


def binary_exponent(ball: arb) -> int:
    """The e with 2^(e−1) ≤ |centre| < 2^e, and 0 for a centre of zero."""
    mantissa, exponent = ball.mid().man_exp()
    return int(exponent + mantissa.bit_length())


def is_good_for(ball: arb, bits: int) -> bool:
    """Whether a ball at hand is about as narrow as one computed at `bits` would be."""
    return ball.rel_accuracy_bits() >= bits - 20


def sign_of(ball: arb) -> int | None:
    """The sign shared by all of a ball, if there is one."""
    if ball > 0:
        return 1
    if ball < 0:
        return -1
    return 0 if ball.is_zero() else None


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The rational with the least denominator in [low, high].

    >>> simplest_between(mpq(31, 100), mpq(39, 100))
    mpq(1,3)
    """
    if low <= 0:
        return mpq(0) if high >= 0 else -simplest_between(-high, -low)
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    top, bottom, last_top, last_bottom = mpz(1), mpz(0), mpz(0), mpz(1)
    while (ceiling := -(-a // b)) * d > c:
        whole = ceiling - 1
        top, bottom, last_top, last_bottom = whole * top + last_top, whole * bottom + last_bottom, top, bottom
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return mpq(ceiling * top + last_top, ceiling * bottom + last_bottom)


def simple_rational_in(ball: arb) -> mpq | None:
    """A fraction in the ball that is too simple to be there by chance. It only proposes."""
    accuracy = min(ball.rel_accuracy_bits(), DEFAULT_BITS)
    if ball.is_finite() and ball.contains(0):
        return mpq(0)
    if not ball.is_finite() or abs(binary_exponent(ball)) > DEFAULT_BITS:
        return None
    low, high = endpoints(ball)
    simplest = simplest_between(low, high)
    is_simple = (simplest.numerator * simplest.denominator).bit_length() < accuracy - 16
    return simplest if is_simple or low == high else None
