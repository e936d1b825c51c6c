"""The probability of a region along a null line, in doubles with a proved error bound.

Only +, × and ÷ of positive doubles make a value. The ratio of two neighbouring binomial terms passes through
at most 14 roundings, so a value passes through fewer than 32·n + 64, whatever the order of summation. A binomial
is summed over a window about its mode. Its terms fall outwards, so those left out add up to less than n times
those at the window's ends. That, and underflow, make the absolute error.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exact.caching import remembered
from exact.designs.two_binomials.margins import Line
from exact.designs.two_binomials.region import Tails
from exact.inference.nuisance.float_filter import Floats, sliding

Integers = NDArray[np.intp]

UNDERFLOW = 1e-290
MOST_NATS = 680
# Arrays of this many doubles stay in the processor's cache.
_CHUNK = 40_000


def slack(n: int) -> float:
    """A factor that covers all rounding in a probability for n subjects."""
    return 1 + (32 * n + 64) * 2.0**-52


def nats_for(level: float) -> float:
    """How far out to sum, for an error that is small beside `level`."""
    return min(MOST_NATS, 26 - math.log(max(level, UNDERFLOW)))


def reach(variance: float, nats: float) -> int:
    """About how far from its mode a count's terms have fallen by e^−nats. The error does not rest on it."""
    return int(math.sqrt(2 * nats * variance) + nats / 4) + 2


class Window(NamedTuple):
    """A row for each binomial: its terms from the count `start` on, over the greatest, and a bound on the rest."""

    start: Integers
    terms: Floats
    rest: Floats


@np.errstate(all="ignore")
def window(n: int, success: Floats, failure: Floats, nats: float) -> Window:
    p = success / (success + failure)
    half = reach(n * float((p * (1 - p)).max()), nats + math.log(n))
    width = min(n, 2 * half)
    start = np.clip((p * n).astype(np.intp) - half, 0, n - width)
    ratios = sliding(np.arange(n, 0, -1) / np.arange(1, n + 1), width)[start] * (success / failure)[:, None]
    terms = np.ones((len(p), width + 1))
    # The ratios fall, so those above 1 lead up to the mode and the others down from it.
    np.cumprod(np.minimum(ratios, 1), axis=1, out=terms[:, 1:])
    terms[:, -2::-1] *= np.cumprod(1 / np.maximum(ratios[:, ::-1], 1), axis=1)
    return Window(start, terms, 2 * n * (terms[:, 0] * (start > 0) + terms[:, -1] * (start + width < n)))


class Curve(ABC):
    """A(odds)/(1 + odds)^n, where A has no negative coefficient."""

    n: int

    @np.errstate(under="ignore")
    def at(self, odds: Floats, nats: float) -> tuple[Floats, float]:
        """The values, and their absolute error."""
        rows = max(8, _CHUNK // min(self.n, 2 * reach(self.n / 8, nats)))
        if len(odds) <= rows:
            values, error = self._values(odds, nats)
            return values, error + UNDERFLOW
        parts = [self._values(odds[first : first + rows], nats) for first in range(0, len(odds), rows)]
        return np.concatenate([values for values, _ in parts]), max(error for _, error in parts) + UNDERFLOW

    @abstractmethod
    def _values(self, odds: Floats, nats: float) -> tuple[Floats, float]: ...


class OnLine(Curve):
    """The probability of two tails, in the odds of the way along a line."""

    def __init__(self, n1: int, n2: int, tails: Tails, line: Line) -> None:
        self.n, self._n1, self._n2 = n1 + n2, n1, n2
        self._lower, self._upper = (None if edge is None else np.asarray(edge, np.intp) for edge in tails)
        self._line = line

    def _values(self, odds: Floats, nats: float) -> tuple[Floats, float]:
        first, second, total, error = _windows(self.n, self._n1, self._line, odds.tobytes(), nats)
        count, width = first.terms.shape
        sums, offsets = np.zeros((count, width + 1)), np.arange(count)[:, None] * (width + 1)
        values = np.zeros(count)
        for edge, direction in ((self._lower, 1), (self._upper, -1)):
            if edge is not None:
                np.cumsum(first.terms[:, ::direction], axis=1, out=sums[:, 1:])
                places = sliding(edge, second.terms.shape[1])[second.start] - first.start[:, None]
                np.minimum(np.maximum(places, 0, out=places), width, out=places)
                places = offsets + places if direction > 0 else offsets + width - places
                values += np.einsum("ij,ij->i", sums.take(places), second.terms)
        return values / total, error


@remembered
def _windows(n: int, n1: int, line: Line, odds: bytes, nats: float) -> tuple[Window, Window, Floats, float]:
    """Both groups' terms, the product of their sums, and the error. Many regions are tried at the same points."""
    p1, q1, p2, q2 = line.proportions(np.frombuffer(odds), 1.0, float)
    first, second = window(n1, p1, q1, nats), window(n - n1, p2, q2, nats)
    return (
        first,
        second,
        first.terms.sum(axis=1) * second.terms.sum(axis=1),
        2 * float((first.rest + second.rest).max()),
    )


class ByTotal(Curve):
    """The probability of a region at p1 = p2, from its probabilities given each total and their absolute error.

    Those may have passed through 16·n roundings.
    """

    def __init__(self, weights: Floats, error: float) -> None:
        self.n, self._weights, self._error = len(weights) - 1, weights, error

    def _values(self, odds: Floats, nats: float) -> tuple[Floats, float]:
        start, terms, rest = window(self.n, odds, np.ones_like(odds), nats)
        values = np.einsum("ij,ij->i", sliding(self._weights, terms.shape[1])[start], terms)
        return values / terms.sum(axis=1), self._error + float(rest.max())
