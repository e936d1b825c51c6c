"""A p-value as a `Real`: in doubles first, and in balls or rationals when more is asked of it."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import precision, to_ball
from exact.arith.definition import Definition
from exact.inference.network.arithmetic import Arithmetic, Doubles, LongDoubles
from exact.inference.network.effort import QUICK, Effort, OutOfReach

# How much more a step costs in balls, in time or in memory.
_BALL_COST = 8
# Up to this precision the doubles are offered first.
_FIRST_BITS = 80
# A ball with fewer correct bits is no answer.
_LEAST_ACCURACY = 24


class Sums(NamedTuple):
    """The probabilities of a greater statistic and of an equal one. Their sum is off by under `cuts`·e^−`depth`."""

    beyond: Any
    tied: Any
    cuts: float
    depth: float


# It sums in the given numbers, and may leave out what does not matter to so many bits.
Summation = Callable[[Arithmetic, float, Effort], Sums]


class Tail(Definition):
    """`length` is about the bits of the rational. It raises `OutOfReach` if the doubles pass the allowance."""

    def __init__(self, summation: Summation, length: float, midp: bool, allowance: int) -> None:
        self._summation, self._length, self._midp = summation, length, midp
        self._value: mpq | None = None
        self._first, self._steps = self._in_floats(Doubles(), 45, allowance)
        if self._first.rel_accuracy_bits() < _LEAST_ACCURACY:
            # The p-value is below the doubles, or far below what was guessed.
            with contextlib.suppress(OutOfReach):
                self._first, self._steps = self._in_floats(LongDoubles(), 4_000, allowance)

    def ball(self, bits: int) -> arb:
        if self._value is not None:
            return to_ball(self._value)
        if bits <= _FIRST_BITS or self._ball_steps(bits) > limits.NETWORK_STEPS.value:
            return self._first
        with precision(bits + 16), contextlib.suppress(OutOfReach):
            # More bits widen the supports, so the steps can be more than they were.
            sums = self._summation(
                Arithmetic(to_ball), bits, Effort(2 * limits.NETWORK_STEPS.value / _BALL_COST)
            )
            return arb(self._pvalue(sums)) + _left_out(sums)
        return self._first

    def ready_ball(self) -> arb | None:
        is_short = self._ball_steps(128) > min(QUICK, limits.NETWORK_STEPS.value)
        return self._first if is_short and self._first.rel_accuracy_bits() >= _LEAST_ACCURACY else None

    def rational(self) -> mpq | None:
        return self.settle() if self._rational_steps() <= QUICK / 4 else None

    def settle(self) -> mpq | None:
        if self._value is None and self._rational_steps() <= limits.NETWORK_STEPS.value:
            self._value = mpq(self._pvalue(self._summation(Arithmetic(mpq), math.inf, Effort(math.inf))))
        return self._value

    def _in_floats(self, numbers: Doubles, bits: int, allowance: int) -> tuple[arb, int]:
        """The ball, and the steps that it took."""
        effort = Effort(allowance)
        with np.errstate(under="ignore"):
            sums = self._summation(numbers, bits, effort)
        numbers.rounds(2)
        with precision(_FIRST_BITS):
            return numbers.ball(self._pvalue(sums)) + _left_out(sums), effort.spent

    def _pvalue(self, sums: Sums) -> Any:
        return sums.beyond + (sums.tied / 2 if self._midp else sums.tied)

    def _ball_steps(self, bits: int) -> float:
        return self._steps * _BALL_COST * math.pow(max(1, bits / 256), 1.5)

    def _rational_steps(self) -> float:
        return self._steps * _BALL_COST * math.pow(1 + self._length / 100, 1.5)


def _left_out(sums: Sums) -> arb:
    return sums.cuts * arb(-sums.depth).exp() * arb(0, 1)
