"""Functions of Reals. Each keeps a result exact where that is plain to see."""

from collections.abc import Callable, Hashable, Iterable, Sequence

import gmpy2
from flint import arb, fmpz_poly
from gmpy2 import mpq

from exact.arith.balls import DEFAULT_BITS, Rational
from exact.arith.decide import identity_of
from exact.arith.definition import Definition
from exact.arith.real import INFINITY, Deferred, Formula, Number, Real, as_real


def apply(function: Callable[..., arb], *arguments: Number) -> Real:
    """A continuous function of finite numbers, given as a function of their balls."""
    return Real(_Applied(function, [as_real(argument) for argument in arguments]))


def total(terms: Iterable[Number]) -> Real:
    """A sum of finite numbers, however many."""
    constant, rest = mpq(0), []
    for term in map(as_real, terms):
        if term.definition is None:
            constant += term.known_rational()
        else:
            rest.append(term)
    if len(rest) > 1:
        return Real(Formula(_add_all, rest)) + Real(constant)
    return rest[0] + Real(constant) if rest else Real(constant)


def minimum(*values: Number) -> Real:
    """The least value. Unlike `min`, it needs no tie to be settled."""
    reals = [as_real(value) for value in values]
    if all(x.definition is None for x in reals):
        return min(reals)
    balls = [x.ball(DEFAULT_BITS) for x in reals]
    for x, ball in zip(reals, balls, strict=True):
        if all(ball is other or ball < other for other in balls):
            return x
    return -maximum(*(-x for x in reals))


def maximum(*values: Number) -> Real:
    """The greatest value. Unlike `max`, it needs no tie to be settled."""
    reals = [as_real(value) for value in values]
    if all(x.definition is None for x in reals):
        return max(reals)
    left = [reals[i] for i in contenders(reals)]
    return left[0] if len(left) == 1 or not left[0].is_finite else Real(_Greatest(left))


def contenders(values: Sequence[Real]) -> list[int]:
    """Positions of the values that a first look cannot rule out as the greatest."""
    if len(values) == 1:
        return [0]
    balls = [x.ball(DEFAULT_BITS) for x in values]
    leader = balls[0]
    for ball in balls:
        if ball.mid() > leader.mid():
            leader = ball
    return [i for i, ball in enumerate(balls) if not ball < leader]


def deferred(choose: Callable[[], Real], first: arb | None = None) -> Real:
    """The finite Real that `choose` returns, which is not called until something is asked of it.

    A `first` ball of it serves while it is narrow enough.
    """
    return Real(Deferred(choose, first))


def quotient(top: Rational, bottom: Rational) -> Real | None:
    """Of two numbers that are not negative. 0/0 has none."""
    return Real(mpq(top) / bottom) if bottom else INFINITY if top else None


def sqrt(value: Number) -> Real:
    """The square root of a number that is known not to be negative."""
    x = as_real(value)
    if x.definition is not None:
        return Real(_SquareRoot(x))
    if x < 0:
        raise ArithmeticError("a negative number has no square root")
    if not x.is_finite:
        return x
    root = _rational_root(x.known_rational())
    return Real(_SquareRoot(x) if root is None else root)


def exp(value: Number) -> Real:
    x = as_real(value)
    if not x.is_finite:
        return x if x > 0 else Real(0)
    return Real(1) if x.definition is None and x == 0 else apply(arb.exp, x)


def log(value: Number) -> Real:
    """The natural logarithm of a number that is known not to be negative."""
    x = as_real(value)
    if x.definition is None and (not x.is_finite or x == 0 or x == 1):
        return Real(0) if x == 1 else Real("-inf") if x == 0 else x
    return apply(arb.log, x)


def _add_all(*terms: arb | mpq) -> arb | mpq:
    return sum(terms[1:], terms[0])


def _rational_root(square: mpq | None) -> mpq | None:
    if square is None or not (gmpy2.is_square(square.numerator) and gmpy2.is_square(square.denominator)):
        return None
    return mpq(gmpy2.isqrt(square.numerator), gmpy2.isqrt(square.denominator))


class _Applied(Formula):
    def rational(self) -> None:
        return None

    def settle(self) -> None:
        return None


class _SquareRoot(Definition):
    def __init__(self, square: Real) -> None:
        self._square = square

    def ball(self, bits: int) -> arb:
        return self._square.ball(bits).nonnegative_part().sqrt()

    def rational(self) -> mpq | None:
        return _rational_root(self._square.known_rational())

    def compare(self, other: mpq) -> int | None:
        return 1 if other < 0 else self._square.compare(other * other)

    def polynomial(self) -> fmpz_poly | None:
        inner = self._square.polynomial()
        return None if inner is None else inner.inflate(2)

    def identity(self) -> Hashable | None:
        return "sqrt", identity_of(self._square)


class _Greatest(Definition):
    """The greatest of values too close for a first look to tell apart."""

    def __init__(self, values: Sequence[Real]) -> None:
        self._values = values

    def ball(self, bits: int) -> arb:
        greatest = self._values[0].ball(bits)
        for x in self._values[1:]:
            greatest = greatest.max(x.ball(bits))
        return greatest

    def rational(self) -> mpq | None:
        known = [value for x in self._values if (value := x.known_rational()) is not None]
        return max(known) if len(known) == len(self._values) else None

    def settle(self) -> mpq | None:
        known = [value for x in self._values if (value := x.settled_rational()) is not None]
        return max(known) if len(known) == len(self._values) else None

    def compare(self, other: mpq) -> int | None:
        return max(x.compare(other) for x in self._values)

    def polynomial(self) -> fmpz_poly | None:
        product = fmpz_poly([1])
        for x in self._values:
            factor = x.polynomial()
            if factor is None:
                return None
            product *= factor
        return product

    def identity(self) -> Hashable | None:
        return "max", frozenset(map(identity_of, self._values))
