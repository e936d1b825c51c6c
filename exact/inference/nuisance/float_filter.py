"""Ruling out, in doubles with a proved error bound, the odds at which an event's probability has no extreme.

S is computed on a grid of step h in log-odds, and again on a finer one inside each cell that survives.
With g = n·max(pq)·h², the convexity bound (proofs/convexity.py) says that in a cell S is at most
1/(1 − g/8) times its larger end value. It is also at least 1 − g times its left end value, less whatever
it lost in the cell before.

The values use only +, × and ÷ of positive doubles, each with a relative error of at most 2^−53. With W terms
on either side of the mode, a value passes through fewer than 24·W + 40 roundings, in any order of summation.
Terms that are left out (by Hoeffding's inequality) or flushed to 0 change it by less than `_Window.error`,
since the weights are below 2. Each point lies within a relative 2^−49 of the double that names it, which
changes S by at most n times that. `exp` and `log` only choose the points.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from exact.arith.combinatorics import binomial_row
from exact.caching import cached
from exact.distributions.event import Event

Floats = NDArray[np.float64]

_COARSE_CELLS, _FINE_CELLS = 32, 64
_FLUSHED = 1e-240


class Survivors(NamedTuple):
    """`subintervals` of odds hold every extreme, and `guess` is near the best."""

    subintervals: list[tuple[float, float]]
    guess: float | None = None


class Weights:
    """The share of each total's sequences that are in the event: `values` times 2^`exponent`."""

    def __init__(self, event: Event) -> None:
        (mantissas, exponents), (row_mantissas, row_exponents) = _split(event.counts), _split_row(event.n)
        exponents -= row_exponents
        used = mantissas.nonzero()[0]
        self.first, self.last = int(used[0]), int(used[-1])
        self.n, self.exponent = event.n, int(exponents[used].max())
        self.values = np.ldexp(mantissas / row_mantissas, exponents - self.exponent)
        # S is a mean of the weights, so it never passes the largest.
        self.ceiling = arb(float(self.values.max()) * (1 + 2.0**-48)) * arb((1, self.exponent))

    def largest(self, low: float, high: float) -> float:
        """The largest share among the totals that are typical of these odds."""
        first, last = (round(self.n * odds / (1 + odds)) for odds in (low, high))
        return math.ldexp(float(self.values[first : last + 1].max()), self.exponent)


def survivors(weights: Weights, low: float, high: float, sense: int) -> Survivors | None:
    """Where in the odds [low, high] the maximum (`sense` 1) or minimum (−1) may lie; None if S is too small."""
    window = _window(weights.n, sense)
    blocks = 1 + int(math.log(high / low) / math.log(window.coarse.ratios[-1]) + 1e-6)
    starts = np.full(blocks, window.coarse.ratios[-1])
    starts[0] = low
    terms = _Terms(weights, window, np.multiply.accumulate(starts))
    assert terms.odds[-1] * window.coarse.ratios[-1] > high
    rows, cells, heights = _sift(terms, window.coarse, high, sense)
    if heights[rows, cells + 1].min() < 1e7 * window.error:
        return None
    terms.move(rows, window.coarse, cells + 1)
    rows, cells, heights = _sift(terms, window.fine, high, sense)
    starts = terms.odds[rows]
    left, right = starts * window.fine.ratios[cells + 1], starts * window.fine.ratios[cells + 2]
    best = int((sense * heights[rows, cells + 1]).argmax())
    before, here, after = heights[rows[best], cells[best] : cells[best] + 3].tolist()
    offset = (before - after) / (2 * (before - 2 * here + after) or 1)
    guess = float(left[best]) * math.exp(max(-1, min(1, offset)) * window.fine.step)
    return Survivors(
        list(zip((left * (1 - 2.0**-46)).tolist(), (right * (1 + 2.0**-46)).tolist(), strict=True)), guess
    )


class _Grid(NamedTuple):
    """Ratios e^(j·step) for j from −1 to the number of cells, and their powers 1..W and −1..−W."""

    step: float
    ratios: Floats
    powers: Floats


class _Window(NamedTuple):
    width: int
    error: float
    steps_up: Floats
    coarse: _Grid
    fine: _Grid


class _Terms:
    """For each of some odds, the binomial terms on either side of the mode, relative to the mode's."""

    def __init__(self, weights: Weights, window: _Window, odds: Floats) -> None:
        n, width, values = weights.n, window.width, weights.values
        self.n, self.window, self.odds = n, window, odds
        modes = np.minimum((odds / (1 + odds) * (n + 1)).astype(np.intp), n)
        # Going down from the mode is going up from its mirror image, at the reciprocal odds.
        starts = np.array([modes, 2 * n + 1 + width - modes]).T
        terms = window.steps_up[starts] * np.array([odds, 1 / odds]).T[:, :, None]
        np.multiply.accumulate(terms, axis=2, out=terms)
        terms[terms < _FLUSHED] = 0
        padding = np.zeros(width + 1)
        beyond = sliding(np.concatenate([values[1:], padding, values[-2::-1], padding]), width)
        self._plain = terms.reshape(len(odds), -1)
        self._weighted = (terms * beyond[starts]).reshape(len(odds), -1)
        self._at_mode = values[modes][:, None]

    def heights(self, grid: _Grid) -> Floats:
        """S/2^exponent at each of the odds times each of the grid's ratios."""
        heights: Floats = (self._at_mode + self._weighted @ grid.powers) / (1 + self._plain @ grid.powers)
        return heights

    def move(self, rows: NDArray[np.intp], grid: _Grid, columns: NDArray[np.intp]) -> None:
        """Go to these points of the grid."""
        tilt = grid.powers.T[columns]
        self._plain, self._weighted = self._plain[rows] * tilt, self._weighted[rows] * tilt
        self._at_mode, self.odds = self._at_mode[rows], self.odds[rows] * grid.ratios[columns]


def _sift(
    terms: _Terms, grid: _Grid, high: float, sense: int
) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
    """The rows and cells that may hold the extreme, and all the heights."""
    heights, error = terms.heights(grid), terms.window.error
    slack = 1 + (24 * terms.window.width + 32 * terms.n + 100) * 2.0**-50
    odds = terms.odds[:, None] * grid.ratios[1:-1]
    # pq changes by less than e^step ≤ 1 + 2·step from one point to the next.
    gap = odds / (1 + odds) ** 2 * (terms.n * grid.step**2 * (1 + 2 * grid.step) * 1.001)
    inside, left = odds <= high, heights[:, 1:-1]
    if sense > 0:
        best = (left[inside].max() - error) / slack
        kept = np.maximum(left, heights[:, 2:]) + error >= best * (1 - gap / 8)
    else:
        best = (left[inside].min() + error) * slack**3
        least = np.maximum(left - error, 0)
        kept = least * np.minimum(least / (heights[:, :-2] + error), 1) ** 2 * (1 - gap) <= best
    rows, cells = (kept & inside).nonzero()
    return rows, cells, heights


@cached(4, setup=True)
def _window(n: int, sense: int) -> _Window:
    # Across a block the mean moves by under √n, and by 3% of that more at the point before it. So the terms
    # left out lie over 4·√n (or 15·√n) from it. A minimum may be tiny, and needs the wider window.
    reach, error = (5.1, 1e-13) if sense > 0 else (16.1, 1e-190)
    width = min(n, int(reach * math.sqrt(n)) + 3)
    steps_up = np.concatenate([np.arange(n, -1, -1) / np.arange(1, n + 2), np.zeros(width)])
    step = min(1, 4 / math.sqrt(n)) / _COARSE_CELLS
    coarse, fine = (
        _grid(step, _COARSE_CELLS, width),
        _grid(step / _FINE_CELLS * (1 + 1e-6), _FINE_CELLS, width),
    )
    assert fine.ratios[-1] > coarse.ratios[2] * (1 + 2.0**-44) and coarse.step < 1.02 * step
    return _Window(width, error, sliding(np.concatenate([steps_up, steps_up]), width), coarse, fine)


def _grid(step: float, cells: int, width: int) -> _Grid:
    ratio = math.exp(step)
    ratios = np.concatenate([[1 / ratio, 1], np.multiply.accumulate(np.full(cells, ratio))])
    powers = np.multiply.accumulate(np.array([ratios, 1 / ratios])[:, None, :].repeat(width, axis=1), axis=1)
    # log(x) ≤ x − 1, so this bounds the step of the ratios as they were rounded.
    return _Grid(ratio - 1 + 2.0**-50, ratios, powers.reshape(2 * width, -1))


@cached(4, setup=True)
def _split_row(n: int) -> tuple[Floats, NDArray[np.intc]]:
    return _split([int(whole) for whole in binomial_row(n)])


def _split(integers: Sequence[int]) -> tuple[Floats, NDArray[np.intc]]:
    """Mantissas in [1/2, 1) and exponents of n + 1 integers below 2^n."""
    if len(integers) < 1_024:
        return np.frexp(np.array(integers, dtype=np.float64))
    shifts = [max(0, integer.bit_length() - 64) for integer in integers]
    mantissas, exponents = np.frexp([float(i >> shift) for i, shift in zip(integers, shifts, strict=True)])
    return mantissas, exponents + np.array(shifts, dtype=np.intc)


def sliding(values: NDArray[Any], width: int) -> NDArray[Any]:
    """Row i is values[i : i + width]. NumPy's own `sliding_window_view` costs more than a small search."""
    return np.ndarray((len(values) - width + 1, width), values.dtype, values, strides=values.strides * 2)
