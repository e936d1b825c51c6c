"""Sign changes of a polynomial whose coefficients are known only as balls."""

from collections.abc import Callable, Iterator

from flint import arb, arb_poly, ctx
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS, midpoint, precision, rising_precisions, sign_of, to_ball
from exact.arith.real import Real
from exact.errors import UndecidedError
from exact.solve.roots import Root, bisected, descartes_signs, sign_changes

# The precision at which a `Root` first asks for values.
_FIRST_BITS = DEFAULT_BITS + 32
_UNIT = arb((1, -DEFAULT_BITS))
# A step of Newton's doubles the digits, so one of this relative size leaves an error below the unit.
_LAST_STEP = arb((1, -DEFAULT_BITS // 2 - 8))
_MOST_STEPS = 40


class BallPolynomial:
    """The polynomial that `build` encloses at the working precision. It gets `spare` bits for cancellation."""

    def __init__(self, build: Callable[[], arb_poly], spare: int) -> None:
        self._build, self._spare = build, spare
        self._bits = 0

    def __call__(self, point: arb) -> arb:
        bits = ctx.prec
        with precision(bits + self._spare):
            return self._at(bits)(point)

    def sign_at(self, point: mpq) -> int:
        """The sign at a point that is not a root."""
        for bits in rising_precisions(_FIRST_BITS):
            with precision(bits):
                sign = sign_of(self(to_ball(point)))
            if sign:
                return sign
        raise _undecided()

    def roots(self, start: mpq, end: mpq) -> Iterator[Real]:
        """The roots in the order met from `start` to `end`, each found only when it is asked for.

        A multiple root, or one at a point of bisection, is undecided. The roots before it are not affected.
        """
        for low, high, sign in bisected(start, end, self._descartes_signs, lambda point: False):
            yield Real(Root(self, *self._tightened(low, high, sign), increasing=sign > 0))

    def _tightened(self, low: mpq, high: mpq, direction: int) -> tuple[mpq, mpq]:
        """A bracket of the usual width for the one root between these, or else the two as they are.

        Newton's method proposes it, in far less time than a `Root` takes to close in, and two signs prove it.
        """
        with precision(_FIRST_BITS + self._spare):
            rising = self._at(_FIRST_BITS) * direction
            slope, below, above = rising.derivative(), to_ball(low), to_ball(high)
            point = ((below + above) / 2).mid()
            for _ in range(_MOST_STEPS):
                value = rising(point)
                below, above = (point, above) if value < 0 else (below, point)
                step = value / slope(point)
                point = (point - step).mid()
                if abs(step / point) < _LAST_STEP:
                    left, right = ((point + side * abs(point) * _UNIT).mid() for side in (-1, 1))
                    bracket = midpoint(left), midpoint(right)
                    if rising(left) < 0 < rising(right) and low < bracket[0] < bracket[1] < high:
                        return bracket
                    break
                if not below < point < above:
                    point = ((below + above) / 2).mid()
        return low, high

    def _descartes_signs(self, low: mpq, high: mpq) -> list[int]:
        """Signs from that at `high` to that at `low`. With no change or one, there are as many roots between."""
        for bits in rising_precisions(_FIRST_BITS):
            with precision(bits + self._spare):
                on_unit = self._at(bits)(arb_poly([to_ball(low), to_ball(high - low)]))
                coefficients = descartes_signs(on_unit)
            proved = [sign for sign in map(sign_of, coefficients) if sign]
            if len(proved) == len(on_unit) or sign_changes(proved) > 1:
                return proved
        raise _undecided()

    def _at(self, bits: int) -> arb_poly:
        if self._bits < bits:
            self._polynomial, self._bits = self._build(), bits
        return self._polynomial


def _undecided() -> UndecidedError:
    return UndecidedError(
        f"undecided: a root of an equation could not be isolated. {limits.GUARD_BITS.remedy}"
    )
