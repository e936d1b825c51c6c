"""The questions put to a finite `Real`: its digits, its double, and which of two is larger.

Each narrows the ball until the answer is the same all over it. A value on a boundary never gets
there, so exact algebra is asked on the way. The limit on guard bits ends every loop.
"""

import math
import numbers
from collections.abc import Hashable
from typing import Protocol

import gmpy2
from flint import arb, arb_poly, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import (
    DEFAULT_BITS,
    binary_exponent,
    midpoint,
    precision,
    rising_precisions,
    sign_of,
    to_ball,
)
from exact.arith.definition import Definition
from exact.arith.rounding import (
    DOWN,
    MODERATE_EXPONENT,
    UP,
    Rounded,
    round_ends,
    round_if_plain,
    round_rational,
)
from exact.errors import InputError, UndecidedError, quoted

_FIRST_BITS = 64


class Enclosed(Protocol):
    """What the questions need of a number. `Real` is the one such type."""

    @property
    def definition(self) -> Definition | None: ...
    def __float__(self) -> float: ...
    def ball(self, bits: int) -> arb: ...
    def known_rational(self) -> mpq | None: ...
    def settled_rational(self) -> mpq | None: ...
    def polynomial(self) -> fmpz_poly | None: ...


def require_digits(count: int) -> int:
    if not isinstance(count, int | numbers.Integral) or isinstance(count, bool) or count < 1:
        raise InputError(f"digits={quoted(count)} must be an integer, 1 or more.")
    limits.DIGITS.require(count, "the number of digits")
    return int(count)


def bits_for(digits: int) -> int:
    return digits * 10 // 3 + 28


def significant_digits(x: Enclosed, count: int) -> str:
    rounded = round_significant(x, count)
    return rounded.text(trim=rounded.figures % 10 == 0 and _is_exactly(x, rounded, bits_for(count)))


def round_significant(x: Enclosed, count: int) -> Rounded:
    if x.definition is None:
        return round_rational(x.known_rational(), count)
    for attempt, bits in enumerate(rising_precisions(bits_for(count))):
        ball = x.ball(bits)
        with precision(bits):
            if plain := round_if_plain(ball, count):
                return plain
            if ball.contains(0):
                if (attempt or ball.is_zero()) and _sign_by_algebra(x, mpq(0), ball) == 0:
                    return round_rational(mpq(0), count)
            elif ball.rel_accuracy_bits() > count * 10 // 3 + 4:
                low, high = round_ends(ball, count)
                if low == high:
                    return low
                if low.is_moderate and (attempt or x.known_rational() is not None):
                    boundary = (low.rational + high.rational) / 2
                    side = _sign_by_algebra(x, boundary, ball)
                    if side is not None:
                        return (round_rational(boundary, count), high, low)[side]
    is_costly = x.definition.ready_ball() is not None
    raise _undecided(f"rounding to {count} digits", ball, count + 5, is_costly)


def digits_fixed_by(ball: arb, most: int) -> int:
    """The greatest number of digits, up to `most`, to which all of a ball rounds alike."""
    with precision(DEFAULT_BITS):
        for count in range(min(most, (3 * ball.rel_accuracy_bits() - 13) // 10), 1, -1):
            low, high = round_ends(ball, count)
            if low == high:
                return count
    return 1


def decimal_enclosure(x: Enclosed, count: int) -> tuple[Rounded, Rounded]:
    """Short decimals on either side of x that round to the same `count` digits, if any do."""
    target, exact = round_significant(x, count), x.known_rational()
    ready = None if x.definition is None else x.definition.ready_ball()
    for extra in (5, 10, 20, 40):
        if exact is not None or not target.figures:
            value = exact or mpq(0)
            ends = round_rational(value, count + extra, DOWN), round_rational(value, count + extra, UP)
        elif ready is not None and digits_fixed_by(ready, count) == count:
            with precision(DEFAULT_BITS):
                ends = round_ends(ready, count + extra, DOWN, UP)
        else:
            bits = bits_for(count + extra - 5)
            with precision(bits):
                ends = round_ends(accurate_ball(x, bits - 24), count + extra, DOWN, UP)
        if all(_shortened(end, count) == target for end in ends):
            break
    return ends


def rational_enclosure(x: Enclosed, count: int) -> tuple[mpq, mpq]:
    exact = x.known_rational()
    if exact is not None:
        return exact, exact
    low, high = decimal_enclosure(x, count)
    limits.EXPONENT.require(abs(low.exponent + count), "the enclosure's power of ten")
    return low.rational, high.rational


def accurate_ball(x: Enclosed, accuracy: int) -> arb:
    """A ball of a nonzero x with at least this many correct bits."""
    for bits in rising_precisions(accuracy + 24):
        ball = x.ball(bits)
        if ball.rel_accuracy_bits() >= accuracy:
            return ball
    raise _undecided(f"the value to {accuracy} bits", ball)


def nearest_double(x: Enclosed) -> float:
    if x.definition is None:
        return _double(x.known_rational())
    for attempt, bits in enumerate(rising_precisions(_FIRST_BITS + 16)):
        ball = x.ball(bits)
        if not ball.is_finite():
            continue
        with precision(bits):
            low, high = _double(_clamped(ball.lower())), _double(_clamped(ball.upper()))
            if low == high:
                return low if low or ball < 0 else 0.0
            if attempt and low <= 0 <= high and _sign_by_algebra(x, mpq(0), ball) == 0:
                return 0.0
            if attempt and math.nextafter(low, math.inf) == high and math.isfinite(high - low):
                boundary = (mpq(low) + mpq(high)) / 2
                side = _sign_by_algebra(x, boundary, ball)
                if side is not None:
                    return (_double(boundary), high, low)[side]
    raise _undecided("the nearest double", ball)


def compare(x: Enclosed, y: Enclosed) -> int:
    if x is y:
        return 0
    for attempt, bits in enumerate(rising_precisions(_FIRST_BITS)):
        first, second = x.ball(bits), y.ball(bits)
        if first < second:
            return -1
        if first > second:
            return 1
        if attempt == 0 and identity_of(x) == identity_of(y):
            return 0
        if attempt == 1:
            side = _compare_by_algebra(x, y)
            if side is not None:
                return side
        if attempt == 2 and _are_one_root(x, y):
            return 0
    raise _undecided("a comparison of two values that may be equal", first)


def identity_of(x: Enclosed) -> Hashable:
    """A key that only equal numbers share."""
    if x.definition is None:
        return float(x) if x.known_rational() is None else x.known_rational()
    key = x.definition.identity()
    return x.definition if key is None else key


def _compare_by_algebra(x: Enclosed, y: Enclosed) -> int | None:
    for first, second, direction in ((x, y, 1), (y, x, -1)):
        if second.definition is None:
            side = _sign_by_algebra(first, second.known_rational(), first.ball(DEFAULT_BITS))
            return None if side is None else direction * side
    with precision(DEFAULT_BITS):
        for first, second, direction in ((x, y, 1), (y, x, -1)):
            value = second.settled_rational()
            if value is not None:
                side = _sign_by_algebra(first, value, first.ball(DEFAULT_BITS))
                return None if side is None else direction * side
    return None


def _sign_by_algebra(x: Enclosed, boundary: mpq, ball: arb) -> int | None:
    value = x.known_rational()
    if value is None and ball.is_exact() and ball.is_finite():
        value = midpoint(ball) if abs(binary_exponent(ball)) < MODERATE_EXPONENT else None
    if value is not None:
        return int(gmpy2.sign(value - boundary))
    return None if x.definition is None else x.definition.compare(boundary)


def _are_one_root(x: Enclosed, y: Enclosed) -> bool:
    """Whether x and y are roots of one polynomial that is monotone from one to the other."""
    first = x.polynomial()
    second = None if first is None else y.polynomial()
    if first is None or second is None or first.gcd(second).degree() < 1:
        return False
    both = first * second
    slope = (both // both.gcd(both.derivative())).derivative()
    for bits in rising_precisions(2 * DEFAULT_BITS):
        with precision(bits):
            if not x.ball(bits).overlaps(y.ball(bits)):
                return False
            if sign_of(arb_poly(slope)(x.ball(bits).union(y.ball(bits)))):
                return True
    return False


def _is_exactly(x: Enclosed, rounded: Rounded, bits: int) -> bool:
    if not rounded.is_moderate:
        return False
    with precision(bits):
        near = x.definition is None or x.ball(bits).overlaps(to_ball(rounded.rational))
    return near and x.known_rational() == rounded.rational


def _shortened(number: Rounded, count: int) -> Rounded:
    figures, exponent = round_rational(mpq(number.figures), count)
    return Rounded(figures, exponent + number.exponent)


def _clamped(point: arb) -> mpq:
    """The point as a fraction, or a stand-in with the same double when it is far out of their range."""
    size = binary_exponent(point)
    if abs(size) > 1_100:
        return (sign_of(point) or 0) * mpq(2) ** (1_100 if size > 0 else -1_100)
    return midpoint(point)


def _double(value: mpq) -> float:
    # Python's division of integers is correctly rounded, subnormals included.
    try:
        return int(value.numerator) / int(value.denominator)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _undecided(question: str, ball: arb, digits: int = 35, is_costly: bool = False) -> UndecidedError:
    with precision(bits_for(digits)):
        ends = (
            [end.text() for end in round_ends(ball, digits, DOWN, UP)]
            if ball.is_finite()
            else ["-inf", "inf"]
        )
    limit, unit = (limits.NETWORK_STEPS, "steps") if is_costly else (limits.GUARD_BITS, "guard bits")
    return UndecidedError(
        f"undecided: {question}. The value lies in [{', '.join(ends)}], and "
        f"{limit.value:,} {unit} is the limit. {limit.remedy}"
    )
