"""The solution of an equation between two positive numbers that depend on a rational."""

import math
from collections.abc import Callable, Hashable
from typing import NamedTuple

from flint import arb, ctx, fmpz_poly
from gmpy2 import mpq

from exact.arith.balls import DEFAULT_BITS, endpoints, midpoint, precision, simplest_between
from exact.arith.real import Real
from exact.errors import UndecidedError
from exact.solve.roots import Root
from exact.solve.sawtooth import Point

# A rational solution is looked for up to a denominator of about this many bits.
_MOST_HEIGHT = 2_048


class Equation(NamedTuple):
    """Two sides that are equal at just one point of the subinterval in which it is solved.

    With `rising`, the first side is the smaller before that point. Equations with one `identity` have one
    solution. `polynomial` gives one that has the solution as a root, if it can; that settles irrational ties.
    `height` is the bit length of any long denominator in the equation, which the solution may inherit.
    """

    sides: Callable[[mpq], tuple[Real, Real]]
    rising: bool
    identity: Hashable
    polynomial: Callable[[], fmpz_poly | None] = lambda: None
    height: int = 0

    def solve(self, low: Point, high: Point, guesses: tuple[mpq, mpq, mpq] | None = None) -> Real:
        """The solution, which must lie strictly between `low` and `high`.

        `guesses` are a likely bracket and a point in it. They save time, and prove nothing.
        """
        if guesses is None:
            return Real(_Solution(self, low, high, None))
        below, guess, above = guesses
        too_fine_for_floats = low < below < above < high and (above - below) * 10**6 < abs(guess)
        if too_fine_for_floats and (self.sign(below), self.sign(above)) == (
            (-1, 1) if self.rising else (1, -1)
        ):
            low, high = below, above
        return Real(_Solution(self, low, high, guess))

    def sign(self, point: mpq) -> int | None:
        """The sign of the first side minus the second, if it can be decided."""
        first, second = self.sides(point)
        try:
            return first.compare(second)
        except UndecidedError:
            return None


class _Solution(Root):
    def __init__(self, equation: Equation, low: Point, high: Point, guess: mpq | None) -> None:
        self._equation = equation
        self._bits = DEFAULT_BITS + 2 * min(max(0, equation.height - 24), _MOST_HEIGHT)
        super().__init__(
            self._log_ratio,
            low,
            None if high == math.inf else high,
            increasing=equation.rising,
            exact_sign=equation.sign,
            guess=float(guess) if guess is not None and abs(guess) < 1e300 else None,
        )

    def identity(self) -> Hashable:
        return self._equation.identity

    def polynomial(self) -> fmpz_poly | None:
        return self._equation.polynomial()

    def rational(self) -> mpq | None:
        with precision(self._bits):
            ball = self.ball(self._bits)
            if not ball.is_finite():
                return None
            low, high = endpoints(ball)
        candidate = simplest_between(low, high)
        by_chance = (high - low) * candidate.denominator**2 > 2**-16 or abs(candidate) > 2**self._bits
        return None if by_chance or self.compare(candidate) != 0 else candidate

    def _log_ratio(self, point: arb) -> arb:
        """Tails fall like exponentials, so the secant does far better on their logarithms."""
        bits = ctx.prec
        first, second = (side.ball(bits) for side in self._equation.sides(midpoint(point)))
        return (first / second).log() if first > 0 and second > 0 else first - second
