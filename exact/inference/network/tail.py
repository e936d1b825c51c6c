"""A walk's p-value as a `Real`: in doubles first, and in balls or rationals when more is asked of it."""

import math
from typing import Any

from flint import arb
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import precision, to_ball
from exact.arith.definition import Definition
from exact.inference.network.arithmetic import Arithmetic, Doubles
from exact.inference.network.effort import QUICK, Effort
from exact.inference.network.graph import layers_of
from exact.inference.network.paths import beyond_and_tied
from exact.inference.network.walk import Walk

# How much more a step costs in balls, in time or in memory.
_BALL_COST = 8
# Up to this precision the doubles are offered first.
_FIRST_BITS = 80


class Tail(Definition):
    """It raises `OutOfReach` if even the doubles take more steps than the allowance."""

    def __init__(self, walk: Walk, midp: bool, allowance: int) -> None:
        self._walk, self._midp = walk, midp
        self._value: mpq | None = None
        doubles, effort = Doubles(), Effort(allowance)
        depth = self._depth(53)
        value = self._sum(doubles, depth, effort)
        with precision(_FIRST_BITS):
            self._first = self._widened(doubles.ball(value), depth)
        self._steps = effort.spent

    def ball(self, bits: int) -> arb:
        if self._value is not None:
            return to_ball(self._value)
        if bits <= _FIRST_BITS or self._ball_steps(bits) > limits.NETWORK_STEPS.value:
            return self._first
        depth = self._depth(bits)
        with precision(bits + 16):
            return self._widened(arb(self._sum(Arithmetic(to_ball), depth, Effort(math.inf))), depth)

    def ready_ball(self) -> arb | None:
        is_short = self._ball_steps(128) > min(QUICK, limits.NETWORK_STEPS.value)
        return self._first if is_short and self._first.rel_accuracy_bits() > 24 else None

    def rational(self) -> mpq | None:
        return self.settle() if self._rational_steps() <= QUICK / 4 else None

    def settle(self) -> mpq | None:
        if self._value is None and self._rational_steps() <= limits.NETWORK_STEPS.value:
            self._value = mpq(self._sum(Arithmetic(mpq), math.inf, Effort(math.inf)))
        return self._value

    def _sum(self, numbers: Arithmetic, depth: float, effort: Effort) -> Any:
        beyond, tied = beyond_and_tied(
            self._walk, layers_of(self._walk, numbers, depth, effort), numbers, effort
        )
        numbers.rounds(2)
        return beyond + (tied / 2 if self._midp else tied)

    def _depth(self, bits: int) -> float:
        """So deep that what is left out is slight beside the observed outcome, which is itself kept."""
        return max(self._walk.surprise, 0) + math.log(4 * self._walk.length) + bits * math.log(2)

    def _widened(self, ball: arb, depth: float) -> arb:
        """The cut walk differs from the whole one with no more probability than it leaves out."""
        return ball + 2 * self._walk.length * arb(-depth).exp() * arb(0, 1)

    def _ball_steps(self, bits: int) -> float:
        return self._steps * _BALL_COST * math.pow(max(1, bits / 256), 1.5)

    def _rational_steps(self) -> float:
        return float(self._steps * _BALL_COST * (1 + self._walk.bits / 100) ** 1.5)
