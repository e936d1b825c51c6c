"""Roots held between two points at which the sign is proved."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from flint import arb, arb_poly, ctx, fmpq_poly, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import (
    DEFAULT_BITS,
    Rational,
    endpoints,
    precision,
    rising_precisions,
    sign_of,
    simple_rational_in,
    to_ball,
    to_fmpq,
)
from exact.arith.definition import Definition
from exact.arith.real import Real
from exact.errors import UndecidedError

_GUARD_BITS = 32


class Root(Definition):
    """The only zero of a continuous function between `low` and `high`, where it changes sign.

    `function` maps a point to a ball at the working precision, and is never called at the two ends.
    `high` may be None for +∞. `exact_sign` gives the function's sign at a rational, or None if that is
    out of reach; it settles ties. `guess` is a point to try first.
    """

    def __init__(
        self,
        function: Callable[[arb], arb],
        low: Rational,
        high: Rational | None,
        *,
        increasing: bool,
        exact_sign: Callable[[mpq], int | None] | None = None,
        guess: float | None = None,
    ) -> None:
        self._function, self._exact_sign = function, exact_sign
        self._direction = 1 if increasing else -1
        self.bracket: tuple[mpq, mpq | None] = mpq(low), None if high is None else mpq(high)
        self._below: arb | mpq = self.bracket[0]
        self._above: arb | mpq | None = self.bracket[1]
        self._guess = guess
        self._recent: list[tuple[arb, arb]] = []

    def ball(self, bits: int) -> arb:
        with precision(bits + _GUARD_BITS):
            self._narrow(bits)
            return arb.nan() if self._above is None else to_ball(self._below).union(to_ball(self._above))

    def rational(self) -> mpq | None:
        if self._exact_sign is None:
            return None
        with precision(DEFAULT_BITS):
            candidate = simple_rational_in(self.ball(DEFAULT_BITS))
        return candidate if candidate is not None and self.compare(candidate) == 0 else None

    def compare(self, other: mpq) -> int | None:
        low, high = self.bracket
        if other <= low or (high is not None and other >= high):
            return 1 if other <= low else -1
        sign = None if self._exact_sign is None else self._exact_sign(other)
        return None if sign is None else -sign * self._direction

    def _narrow(self, bits: int) -> None:
        """Secant steps while they shrink fast, and bisection when they do not."""
        unit = arb((1, -bits))
        last_step = earlier_step = arb.pos_inf()
        for _ in range(8 * bits + 200):
            below = to_ball(self._below)
            if self._above is None:
                far = self._opening(below, arb.pos_inf()) or (below * below + 2).mid()
                # If that is the root itself, a point past it closes the bracket.
                if not (self._probe(far, bits) or self._probe((far + abs(far) + 1).mid(), bits)):
                    return
                continue
            above = to_ball(self._above)
            scale = abs(above).max(abs(below))
            tolerance = (unit * (scale.max(unit) if below < 0 < above else scale)).mid()
            if above - below < 4 * tolerance:
                return
            point = self._opening(below, above) or self._secant(below, above, tolerance, earlier_step)
            point = point or _middle(below, above)
            if self._recent:
                earlier_step, last_step = last_step, abs(point - self._recent[-1][0])
            if not self._probe(point, bits):
                # The point is the root, or too near it to tell. Close in from both sides.
                step = (unit * abs(point)).mid() if not point.is_zero() else unit * unit
                for side in ((point - step).mid(), (point + step).mid()):
                    if below < side < above:
                        self._probe(side, bits, insist=True)
                return

    def _opening(self, below: arb, above: arb) -> arb | None:
        """The guess and then a point beside it, which start the secant off."""
        if self._guess is None:
            return None
        point = arb(self._guess * (1 + 2.0**-24 * len(self._recent)))
        if self._recent and not below < point < above:
            point = arb(self._guess * (1 - 2.0**-24))
        if self._recent or not below < point < above:
            self._guess = None
        return point if below < point < above else None

    def _secant(self, below: arb, above: arb, tolerance: arb, earlier_step: arb) -> arb | None:
        if len(self._recent) < 2:
            return None
        (older, older_value), (last, value) = self._recent
        step = (value * (older - last) / (value - older_value)).mid()
        if abs(step) < tolerance:
            step = tolerance if last == below else -tolerance
        point = (last + step).mid()
        return point if below < point < above and 2 * abs(step) < earlier_step else None

    def _probe(self, point: arb, bits: int, insist: bool = False) -> bool:
        """Move one end of the bracket to the point, if the sign there can be proved."""
        for attempt, working in enumerate(rising_precisions(bits + _GUARD_BITS)):
            with precision(working):
                value = self._function(point)
            sign = sign_of(value)
            if sign:
                self._recent = [*self._recent[-1:], (point, value.mid())]
                if sign == self._direction:
                    self._above = point
                else:
                    self._below = point
                return True
            if sign == 0 or (attempt and value.is_finite() and not insist):
                break
        return False


def _middle(below: arb, above: arb) -> arb:
    """A point that halves the bracket: in the exponent, if its ends differ in order of magnitude."""
    if below < 0 and not above > 0:
        return -_middle(-above, -below)
    if below.is_zero() and above < 0.25:
        return (above * above).mid()
    if below > 0 and above > 4 * below:
        return (below * above).sqrt().mid()
    return ((below + above) / 2).mid()


class PolynomialRoot(Root):
    """The only root of a polynomial strictly between two rationals that are not roots. It must be simple."""

    def __init__(
        self,
        polynomial: fmpz_poly,
        low: Rational,
        high: Rational,
        *,
        increasing: bool | None = None,
        guess: float | None = None,
    ) -> None:
        self._polynomial = polynomial
        self._rounded: dict[int, arb_poly] = {}
        if increasing is None:
            increasing = sign_at(polynomial, high) > 0
        super().__init__(
            self._value, low, high, increasing=increasing, exact_sign=self._sign_exactly, guess=guess
        )

    def polynomial(self) -> fmpz_poly:
        return self._polynomial

    def is_root_of(self, other: fmpz_poly) -> bool:
        common = self._polynomial.gcd(other)
        return sign_at(common, self.bracket[0]) != sign_at(common, self.bracket[1])

    def _sign_exactly(self, point: mpq) -> int:
        return sign_at(self._polynomial, point)

    def _value(self, point: arb) -> arb:
        bits = ctx.prec
        if bits not in self._rounded:
            self._rounded = {bits: arb_poly(self._polynomial)}
        return self._rounded[bits](point)


def sign_at(polynomial: fmpz_poly, point: Rational) -> int:
    value = polynomial(to_fmpq(point))
    return (value > 0) - (value < 0)


def real_roots(polynomial: fmpz_poly, low: Rational, high: Rational) -> list[Real]:
    """The distinct roots in [low, high] of a nonzero polynomial, in increasing order."""
    limits.ALGEBRA_DEGREE.require(polynomial.degree(), "the degree of a polynomial to be solved exactly")
    simple = polynomial // polynomial.gcd(polynomial.derivative())
    low, high = mpq(low), mpq(high)
    at_ends = [[Real(end)] if sign_at(simple, end) == 0 else [] for end in (low, high)]
    return at_ends[0] if low == high else [*at_ends[0], *_isolate(simple, low, high), *at_ends[1]]


def between(left: Real, right: Real) -> mpq:
    """A short fraction strictly between two finite numbers, of which the first is the smaller."""
    for bits in rising_precisions(64):
        with precision(bits):
            low, high = endpoints(left.ball(bits))[1], endpoints(right.ball(bits))[0]
        if low < high:
            scale = 2 ** int(1 / (high - low) + 1).bit_length()
            return mpq(low * scale // 1 + 1, scale)
    raise UndecidedError("undecided: two break points are too close to tell apart. Try a level close by.")


def descartes_signs(on_unit: Any) -> list[Any]:
    """Coefficients whose changes of sign bound the roots in (0, 1), from the value at 1 to that at 0."""
    ring = type(on_unit)
    return list(ring(on_unit.coeffs()[::-1])(ring([1, 1])).coeffs())


def sign_changes(signs: Sequence[int]) -> int:
    return sum(first != second for first, second in pairwise(signs))


def bisected(
    start: mpq, end: mpq, signs_on: Callable[[mpq, mpq], list[int]], is_root: Callable[[mpq], bool]
) -> Iterator[tuple[mpq, mpq, int]]:
    """A bracket of each root from `start` to `end`, with the sign at its top, by Descartes's rule of signs.

    A root that a cut hits is its own bracket. No other bracket has a root at an end.
    """
    waiting = [(start, end)]
    while waiting:
        near, far = waiting.pop()
        low, high = sorted((near, far))
        signs = signs_on(low, high) if low < high else [0]
        if low == high or (sign_changes(signs) == 1 and not is_root(low) and not is_root(high)):
            yield low, high, signs[0]
        elif sign_changes(signs):
            middle = (near + far) / 2
            waiting += [(middle, far), *[(middle, middle)] * is_root(middle), (near, middle)]


def _isolate(simple: fmpz_poly, start: mpq, end: mpq) -> Iterator[Real]:
    def signs_on(low: mpq, high: mpq) -> list[int]:
        on_unit = fmpq_poly(simple)(fmpq_poly([to_fmpq(low), to_fmpq(high - low)])).numer()
        return [1 if c > 0 else -1 for c in descartes_signs(on_unit) if c]

    for low, high, _ in bisected(start, end, signs_on, lambda point: not sign_at(simple, point)):
        yield Real(low if low == high else PolynomialRoot(simple, low, high))
