"""`Real`, the one number type of every result."""

import math
import numbers
import operator
import re
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, Literal, TypeAlias, cast

import gmpy2
from flint import arb, fmpq_poly, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith import decide
from exact.arith.balls import (
    KEPT_BITS,
    Packed,
    Rational,
    binary_exponent,
    is_good_for,
    midpoint,
    packed,
    precision,
    to_ball,
    to_fmpq,
    to_fraction,
    unpacked,
)
from exact.arith.definition import Balls, Definition, Scaled, linear_polynomial
from exact.arith.reading import read_rational
from exact.errors import InputError
from exact.notebook import html_table

Number: TypeAlias = "Real | Rational | float | Decimal"

_RATIONALS = mpq, int, Fraction


class Real:
    """A real number or ±∞: a rational known in full, or a ball that narrows on demand.

    Whatever it answers is proved. Where a question cannot be settled it raises `UndecidedError`.
    A float stands for the decimal that it prints as, so 0.05 is 1/20.

    >>> x = Real("193/512")
    >>> x.digits(8), float(x), x.status, x <= 0.376953125
    ('0.37695312', 0.376953125, 'exact', True)
    """

    __slots__ = ("_ball", "_bits", "_definition", "_infinite", "_origin", "_rational", "_sought", "_text")

    def __init__(self, value: "Number | Definition | str") -> None:
        self._definition: Definition | None = None
        self._rational: mpq | None = None
        self._infinite = self._bits = 0
        self._sought, self._text = False, (0, "")
        self._origin: Callable[[], Real] | None = None
        if isinstance(value, _RATIONALS):
            self._rational = mpq(value)
        elif isinstance(value, Definition):
            self._definition = value
        elif isinstance(value, Real):
            self._definition, self._rational = value._definition, value._rational
            self._infinite, self._origin = value._infinite, value._origin
        elif str(value).lower() in ("inf", "-inf", "infinity", "-infinity"):
            self._infinite = -1 if str(value).startswith("-") else 1
        else:
            self._rational = mpq(read_rational(value))

    @property
    def status(self) -> Literal["exact", "enclosed"]:
        """`exact` for ±∞ and for a rational known in full; otherwise `enclosed`."""
        return "exact" if self._infinite or self.known_rational() is not None else "enclosed"

    @property
    def rational(self) -> Fraction | None:
        """The value if it is known to be rational. None does not claim that it is irrational."""
        value = self.known_rational()
        return None if value is None else to_fraction(value)

    @property
    def is_finite(self) -> bool:
        """False for ±∞."""
        return not self._infinite

    @property
    def real(self) -> "Real":
        return self

    @property
    def imag(self) -> int:
        return 0

    def digits(self, count: int | None = None) -> str:
        """The value to `count` significant digits, half to even. An exact value that ends is not padded.

        By default there are 30, or as many as are proved where cost stops the value short of that.
        """
        count = self.ready_digits(30) if count is None else decide.require_digits(count)
        last = self._text
        if last[0] != count:
            text = str(float(self)) if self._infinite else decide.significant_digits(self, count)
            last = self._text = count, text
        return last[1]

    def enclosure(self, digits: int = 30) -> tuple[Fraction | float, Fraction | float]:
        """Fractions below and above the value, close enough to fix `digits` digits. ±∞ is a float."""
        digits = decide.require_digits(digits)
        if self._infinite:
            return float(self), float(self)
        low, high = decide.rational_enclosure(self, digits)
        return to_fraction(low), to_fraction(high)

    def __float__(self) -> float:
        """The nearest double; to the proved digits, where cost stops the value short of a double's."""
        if (count := self.ready_digits(17)) < 17:
            return float(self.digits(count))
        return self._infinite * math.inf if self._infinite else decide.nearest_double(self)

    def __int__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    def __floor__(self) -> int:
        return _floor(self)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __round__(self, places: int | None = None) -> Fraction | int:
        """The value to `places` decimal places, half to even."""
        scale = Fraction(10) ** (places or 0)
        shifted = self * scale + Fraction(1, 2)
        whole = math.floor(shifted)
        if whole % 2 and shifted == whole:
            whole -= 1
        return whole if places is None else whole / scale

    def __bool__(self) -> bool:
        return self != 0

    def __str__(self) -> str:
        return self.digits(self.ready_digits(17))

    def __repr__(self) -> str:
        return f"<Real {self} ({self.status})>"

    def __format__(self, spec: str) -> str:
        return _formatted(self, spec) if self.is_finite else format(float(self), spec)

    def _repr_html_(self) -> str:
        return html_table((), [(str(self), self.status)])

    def __reduce__(self) -> tuple[Any, ...]:
        """A field travels as its ball and the way to compute it again, and a formula as its parts."""
        value = self.rational if self.is_finite else float(self)
        if value is not None:
            return Real, (value,)
        if self._origin is not None:
            ready = None if self._definition is None else self._definition.ready_ball()
            return _restored, (
                self._origin,
                packed(self.ball(KEPT_BITS) if ready is None else ready),
                ready is not None,
            )
        if type(self._definition) not in (Affine, Formula, Reciprocal):
            raise TypeError("only a method's fields, and arithmetic on them, can be pickled")
        return Real, (self._definition,)

    def __copy__(self) -> "Real":
        return self

    def __deepcopy__(self, memo: object) -> "Real":
        return self

    def compare(self, other: Number) -> int:
        """−1, 0 or 1 as this is below, equal to or above `other`."""
        other = as_real(other)
        if self._infinite or other._infinite:
            return int(gmpy2.sign(self._infinite - other._infinite))
        if self._definition is None and other._definition is None:
            return int(gmpy2.cmp(self._rational, other._rational))
        return decide.compare(self, other)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Real | numbers.Real | Decimal):
            return NotImplemented
        return not (isinstance(other, float) and math.isnan(other)) and self.compare(other) == 0

    def __lt__(self, other: Number) -> bool:
        return self.compare(other) < 0

    def __le__(self, other: Number) -> bool:
        return self.compare(other) <= 0

    def __gt__(self, other: Number) -> bool:
        return self.compare(other) > 0

    def __ge__(self, other: Number) -> bool:
        return self.compare(other) >= 0

    def __neg__(self) -> "Real":
        return self * -1 if self._infinite else self._affine(mpq(-1), mpq(0))

    def __abs__(self) -> "Real":
        return -self if self < 0 else self

    def __add__(self, other: Number) -> "Real":
        other = as_real(other)
        if self._infinite or other._infinite:
            if self._infinite == -other._infinite:
                raise ArithmeticError("∞ − ∞ has no value")
            return self if self._infinite else other
        if other._definition is None:
            return self._affine(mpq(1), other._rational)
        if self._definition is None:
            return other._affine(mpq(1), self._rational)
        return Real(Formula(operator.add, (self, other)))

    def __mul__(self, other: Number) -> "Real":
        other = as_real(other)
        if self._infinite or other._infinite:
            sign = self.compare(0) * other.compare(0)
            if not sign:
                raise ArithmeticError("0 × ∞ has no value")
            return Real(sign * math.inf)
        if other._definition is None:
            return self._affine(other._rational, mpq(0))
        if self._definition is None:
            return other._affine(self._rational, mpq(0))
        return Real(Formula(operator.mul, (self, other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Number) -> "Real":
        return Real(0) if other is self and self.is_finite else self + -as_real(other)

    def __rsub__(self, other: Number) -> "Real":
        return -self + other

    def __truediv__(self, other: Number) -> "Real":
        other = as_real(other)
        if other._definition is None:
            return self * (0 if other._rational is None else 1 / other._rational)
        return self * Real(Reciprocal(other))

    def __rtruediv__(self, other: Number) -> "Real":
        return as_real(other) / self

    def __pow__(self, exponent: int) -> "Real":
        exponent = operator.index(exponent)
        if self._definition is None and self._rational is not None:
            return Real(self._rational**exponent)
        return Real(Formula(partial(_power, exponent), (self,)))

    def _affine(self, scale: mpq, shift: mpq) -> "Real":
        if self._definition is None:
            return Real(self._rational * scale + shift)
        if not scale:
            return Real(shift)
        inner = self._definition
        if isinstance(inner, Affine):
            image = inner.argument._affine(inner.scale * scale, inner.shift * scale + shift)
            if self._origin is not None:
                image.comes_from(partial(_image, self._origin, scale, shift))
            return image
        return self if scale == 1 and not shift else Real(Affine(self, scale, shift))

    # The rest is for the engine, and is not part of the public interface.

    @property
    def definition(self) -> Definition | None:
        """What stands behind the value, unless it is a plain rational or infinite."""
        return self._definition

    def ready_digits(self, most: int) -> int:
        """`most`, or the fewer digits that are proved already, if further ones are costly."""
        ball = None if self._definition is None else self._definition.ready_ball()
        return most if ball is None else decide.digits_fixed_by(ball, most)

    def comes_from(self, origin: Callable[[], "Real"]) -> None:
        """Note a way to compute this value again, which must pickle."""
        self._origin = self._origin or origin

    def detached(self) -> "Real":
        """The same value with its usual digits at hand, and without the memory of its computation."""
        if self._definition is None or self._origin is None:
            return self
        restore, parts = self.__reduce__()
        return cast(Real, restore(*parts))

    def ball(self, bits: int) -> arb:
        """A ball that holds the value, computed at a precision of at least `bits`."""
        if self._bits < bits:
            with precision(bits):
                if self._definition is not None:
                    self._ball = self._definition.ball(bits)
                else:
                    self._ball = arb(float(self)) if self._infinite else to_ball(self._rational)
            self._bits = bits
        return self._ball

    def known_rational(self) -> mpq | None:
        """The value, if it can be shown to be rational at little cost."""
        if self._definition is not None and not self._sought:
            self._rational, self._sought = self._definition.rational(), True
        return self._rational

    def settled_rational(self) -> mpq | None:
        """The value, if it can be shown to be rational within the limits."""
        value = self.known_rational()
        return self._definition.settle() if value is None and self._definition is not None else value

    def polynomial(self) -> fmpz_poly | None:
        """A nonzero polynomial that has the value as a root, if one can be had."""
        value = self.known_rational()
        if value is not None:
            return linear_polynomial(value)
        return None if self._definition is None else self._definition.polynomial()


# So that `pytest.approx` and its like take a Real for a number.
numbers.Real.register(Real)

INFINITY = Real(math.inf)


def as_real(value: Number) -> Real:
    return value if isinstance(value, Real) else Real(value)


def enclosed(
    ball: Callable[[int], arb],
    exact: Callable[[], Rational | None] | None = None,
    *,
    cheap: bool = False,
    identity: Hashable | None = None,
) -> Real:
    """The number that `ball(bits)` encloses; see `Definition.ball`.

    If it is rational, `exact()` may give it in full, or None past the limits. That is called on a tie,
    and also for the status if it is `cheap`. Numbers with one `identity` are equal.
    """
    return Real(Balls(ball, exact, cheap, identity))


class Affine(Definition):
    """scale·x + shift. Questions pass to x itself, so 1 − 1e-100000 is seen to be below 1."""

    def __init__(self, argument: Real, scale: mpq, shift: mpq) -> None:
        self.argument, self.scale, self.shift = argument, scale, shift

    def ball(self, bits: int) -> arb:
        return self.argument.ball(bits) * to_ball(self.scale) + to_ball(self.shift)

    def rational(self) -> mpq | None:
        return self._image(self.argument.known_rational())

    def settle(self) -> mpq | None:
        return self._image(self.argument.settled_rational())

    def compare(self, other: mpq) -> int | None:
        return self.argument.compare((other - self.shift) / self.scale) * int(gmpy2.sign(self.scale))

    def polynomial(self) -> fmpz_poly | None:
        inner = self.argument.polynomial()
        inverse = fmpq_poly([to_fmpq(-self.shift / self.scale), to_fmpq(1 / self.scale)])
        return None if inner is None else fmpq_poly(inner)(inverse).numer()

    def identity(self) -> Hashable | None:
        key = decide.identity_of(self.argument)
        scale, shift, key = key if isinstance(key, Scaled) else (1, 0, key)
        return Scaled(self.scale * scale, self.scale * shift + self.shift, key)

    def _image(self, value: mpq | None) -> mpq | None:
        return None if value is None else value * self.scale + self.shift


class Formula(Definition):
    """A rational function of finite Reals, written so that it takes balls and rationals alike."""

    def __init__(self, formula: Callable[..., Any], arguments: Sequence[Real]) -> None:
        self._formula, self._arguments = formula, arguments

    def ball(self, bits: int) -> arb:
        return arb(self._formula(*(argument.ball(bits) for argument in self._arguments)))

    def rational(self) -> mpq | None:
        return self._exactly(Real.known_rational)

    def settle(self) -> mpq | None:
        return self._exactly(Real.settled_rational)

    def identity(self) -> Hashable | None:
        keys = tuple(map(decide.identity_of, self._arguments))
        commutes = self._formula in (operator.add, operator.mul)
        return self._formula, frozenset(keys) if commutes else keys

    def _exactly(self, value_of: Callable[[Real], mpq | None]) -> mpq | None:
        values = []
        for argument in self._arguments:
            values.append(value_of(argument))
            if values[-1] is None:
                return None
        return mpq(self._formula(*values))


class Reciprocal(Formula):
    def __init__(self, argument: Real) -> None:
        super().__init__(operator.truediv, (Real(1), argument))

    def polynomial(self) -> fmpz_poly | None:
        inner = self._arguments[1].polynomial()
        return None if inner is None else fmpz_poly(inner.coeffs()[::-1])


class Deferred(Definition):
    def __init__(self, choose: Callable[[], Real], first: arb | None) -> None:
        self._choose, self._first = choose, first
        self._chosen: Real | None = None

    @property
    def value(self) -> Real:
        if self._chosen is None:
            self._chosen = self._choose()
        return self._chosen

    def ball(self, bits: int) -> arb:
        if self._first is not None and is_good_for(self._first, bits):
            return self._first
        return self.value.ball(bits)

    def rational(self) -> mpq | None:
        return self.value.known_rational()

    def settle(self) -> mpq | None:
        return self.value.settled_rational()

    def compare(self, other: mpq) -> int | None:
        return self.value.compare(other)

    def polynomial(self) -> fmpz_poly | None:
        return self.value.polynomial()

    def identity(self) -> Hashable | None:
        return decide.identity_of(self.value)


def _power(exponent: int, base: Any) -> Any:
    return base**exponent


def _image(origin: Callable[[], Real], scale: mpq, shift: mpq) -> Real:
    return origin()._affine(scale, shift)


class _Restored(Deferred):
    """A value that was kept as its ball. If it `is_costly`, that is the ball which it had ready."""

    def __init__(self, origin: Callable[[], Real], first: arb | None, is_costly: bool) -> None:
        super().__init__(self._again, first)
        self._origin, self._is_costly = origin, is_costly

    def ready_ball(self) -> arb | None:
        return self._first if self._is_costly else None

    def _again(self) -> Real:
        value = self._origin()
        if self._first is not None and not value.ball(32).overlaps(self._first):
            raise InputError("this value comes out differently now. Has a file among its inputs changed?")
        return value


def _restored(origin: Callable[[], Real], ball: Packed | None, is_costly: bool) -> Real:
    first = unpacked(ball)
    restored = Real(_Restored(origin, first, is_costly))
    restored._origin, restored._sought = origin, True
    if is_costly and first is not None:
        restored._ball, restored._bits = first, decide.bits_for(restored.ready_digits(30))
    return restored


def _floor(x: Real) -> int:
    if not x.is_finite:
        raise OverflowError("infinity has no integer part")
    if x.definition is None:
        return int(mpq(x.known_rational()) // 1)
    if abs(x.ball(64)) < 1:
        return -1 if x < 0 else 0
    if x == 0:
        return 0
    size = max(0, binary_exponent(decide.accurate_ball(x, 8)))
    limits.DIGITS.require(size * 3 // 10, "the length of the integer part")
    ball = decide.accurate_ball(x, size + 8)
    nearest = int((midpoint(ball) + mpq(1, 2)) // 1)
    return nearest if x >= nearest else nearest - 1


def _formatted(x: Real, spec: str) -> str:
    """`format(x, spec)` for a float's presentation types, with one correct rounding."""
    match = re.fullmatch(r"[^.]*(?:\.(\d+))?([eEfFgG%]?)", spec)
    if not match or not (match[1] or match[2]):
        return format(str(x), spec)
    places, kind = int(match[1] or 6), match[2].lower()
    limits.DIGITS.require(places, "the number of digits")
    if kind in ("f", "%"):
        power = places + 2 * (kind == "%")
        text = f"{gmpy2.mpz(round(x * 10**power))}e-{power}"
    else:
        text = x.digits(places + 1 if kind == "e" else max(places, 1))
    return format(Decimal(text), spec if match[1] else f"{spec[:-1]}.{places}{match[2]}")
