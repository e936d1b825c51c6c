"""The numbers in which probabilities are added up: doubles with a proved error bound, balls or rationals.

Only sums, products and quotients of positive numbers occur, so a result that has passed through k roundings is
within a factor of (1 ± 2⁻⁵³)^k of the truth (Higham, Accuracy and Stability of Numerical Algorithms, Lemma 3.1).
"""

import math
import operator
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
from flint import arb
from gmpy2 import mpq
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_BLOCK = 32
# x87's extended format where there is one. Some other long doubles are pairs of doubles, with no such bound.
_WIDE = np.longdouble if np.finfo(np.longdouble).nmant == 63 else np.float64
# This many roundings in the totals of a row count as one.
WIDE_ROUNDINGS = 2 ** (np.finfo(_WIDE).nmant - 52)
# An underflow loses under 2⁻⁵² of the least normal number. The loss is then multiplied by probabilities, or divided
# by one above 2⁻¹⁰⁰, and there are far fewer than 2⁷⁰ such losses.
_UNDERFLOW_BITS = 120


class Arithmetic:
    """Python objects, which `number` makes from rationals, and which keep track of their own errors."""

    dtype: Any = object

    def __init__(self, number: Callable[[Any], Any]) -> None:
        self._each = np.frompyfunc(number, 1, 1)

    def array(self, rationals: Any) -> Array:
        return np.asarray(self._each(np.asarray(rationals, dtype=object)))

    def product(self, first: Array, second: Array) -> Array:
        """Of integers below 2^53."""
        return self.array(first.astype(object) * second)

    def quotients(self, tops: Iterable[int], bottoms: Iterable[int]) -> Array:
        """Of integers of any length, with one rounding."""
        return self.array(list(map(mpq, tops, bottoms)))

    def total(self, terms: Any) -> Any:
        return sum(terms)

    def row_totals(self, rows: Array) -> Array:
        return np.asarray(rows.sum(axis=1))

    def running_totals(self, rows: Array) -> Array:
        return np.cumsum(rows, axis=1)

    def rounds(self, count: int) -> None:
        """Note that a result may have passed through this many more roundings."""

    def twice(self) -> None:
        """Note that the result is a quotient of two numbers, each with all the roundings so far."""


class Doubles(Arithmetic):
    """Doubles, with a count of the roundings on the longest way to any result."""

    dtype: Any = np.float64

    def __init__(self) -> None:
        self._roundings = 0

    def array(self, rationals: Any) -> Array:
        return np.asarray(rationals, dtype=np.float64).astype(self.dtype, copy=False)

    def product(self, first: Array, second: Array) -> Array:
        return np.asarray(np.multiply(first, second, dtype=self.dtype))

    def quotients(self, tops: Iterable[int], bottoms: Iterable[int]) -> Array:
        return self.array(list(map(operator.truediv, tops, bottoms)))

    def total(self, terms: Any) -> Any:
        """`ball` allows for eight such sums on the way to a result."""
        if isinstance(terms, np.ndarray) and len(terms) > _BLOCK:
            terms = np.add.reduceat(terms, np.arange(0, len(terms), _BLOCK))
        return math.fsum(terms)

    def row_totals(self, rows: Array) -> Array:
        return np.asarray(rows.sum(axis=1, dtype=_WIDE), dtype=self.dtype)

    def running_totals(self, rows: Array) -> Array:
        return np.cumsum(rows, axis=1, dtype=_WIDE)

    def rounds(self, count: int) -> None:
        self._roundings += count

    def twice(self) -> None:
        self._roundings = 2 * self._roundings + 8

    def ball(self, value: Any) -> arb:
        """A ball around the true value of a probability that was computed as `value`."""
        drift = (self._roundings + 8 * (_BLOCK + 2) + 1) * arb((1, -53))
        fraction, exponent = np.frexp(self.dtype(value))
        centre = float(fraction) * arb((1, int(exponent)))
        underflows = arb((1, int(np.finfo(self.dtype).minexp) + _UNDERFLOW_BITS))
        return centre + (centre * drift / (1 - 2 * drift) + underflows) * arb(0, 1)


class LongDoubles(Doubles):
    """For the range of x87's format, down to 1e-4900. Its roundings are counted as if they were a double's."""

    dtype = _WIDE

    def total(self, terms: Any) -> Any:
        self.rounds(1 + len(terms) // WIDE_ROUNDINGS)
        return np.sum(np.asarray(terms, dtype=self.dtype))
