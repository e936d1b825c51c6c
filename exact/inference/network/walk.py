"""An outcome as a series of draws, each of which adds a score to the statistic."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from exact.errors import LimitError
from exact.inference.network.arithmetic import Arithmetic, Array

# Past these, listing the scores alone takes seconds, or doubles no longer tell outcomes apart.
_MOST_TERMS, _MOST_SUBJECTS = 2_000_000, 1 << 40
# The greatest scores of all cells add up to no more than 2^58, so that sums of a few such stay in 64 bits.
_SCORE_BITS = 58
# A cell's score is computed in doubles, to within this fraction of the greatest score of that cell.
_SCORE_ERROR_BITS = 49


class Walk(ABC):
    """A Markov chain of `length` draws from the state `start`. A state is a row of integers.

    The scores of an outcome add up to its statistic, times a scale, plus a constant, to within `slack`/2. The
    observed outcome scores `score`. Keys settle what scores cannot: joined by `combine`, they order outcomes
    exactly, and the observed one has `key`. Its probability is at least e^−`surprise`, and all probabilities are
    rationals of about `bits` bits.
    """

    length: int
    start: Array
    score: int
    slack: int
    key: Any
    combine: Callable[[Any, Any], Any]
    surprise: float
    bits: float
    ratio_roundings: int

    @abstractmethod
    def support(self, step: int, states: Array, depth: float) -> tuple[Array, Array, Array]:
        """The least, the most probable and the greatest draw. Each tail left out has a probability below e^−depth."""

    @abstractmethod
    def ratio(self, step: int, states: Array, x: Array, numbers: Arithmetic) -> tuple[Array, Array]:
        """P(x + 1)/P(x), as two parts that have `ratio_roundings` between them. `x` has a row for each state."""

    @abstractmethod
    def scores(self, step: int, states: Array, x: Array) -> tuple[Array, Array]:
        """The score of each draw, and a lower bound on the scores of all later ones."""

    @abstractmethod
    def after(self, step: int, states: Array, x: Array) -> Array:
        """The states after one draw from each."""

    @abstractmethod
    def key_of(self, step: int, state: Sequence[int], x: int) -> Any:
        """One draw's part of the key."""

    @abstractmethod
    def sample(self, step: int, states: Array, random: np.random.Generator) -> Array:
        """A random draw from each state."""


class Scores(NamedTuple):
    """The integer scores of the counts from `low` on."""

    low: int
    values: Array

    def __call__(self, counts: Any) -> Any:
        return self.values[counts - self.low]

    @classmethod
    def least_sum(cls, parts: Iterable["Scores"]) -> "Scores":
        """A lower bound on the sum of the parts' scores, by the sum of their counts. For convex parts it is reached."""
        parts = list(parts)
        first = np.array([sum(part.values[0] for part in parts)], dtype=np.int64)
        slopes = np.sort(np.concatenate([first[:0], *(np.diff(part.values) for part in parts)]))
        return cls(sum(part.low for part in parts), np.cumsum(np.concatenate([first, slopes])))


class Cell(NamedTuple):
    """The statistic's terms for the counts from `low` on.

    Taking `tilt` from them for each subject must change the statistic by a constant. It sharpens the bounds.
    """

    low: int
    terms: Array
    tilt: float = 0.0


def require_listable(terms: int, subjects: float) -> None:
    if terms > _MOST_TERMS or subjects > _MOST_SUBJECTS:
        raise LimitError(
            "the numbers are too extreme for an exact or a simulated p-value. Use a large-sample test."
        )


def in_integers(cells: Sequence[Cell]) -> tuple[list[Scores], int]:
    """The cells' scores on one scale, and the slack of their sum."""
    size = sum(
        float(np.abs(cell.terms).max()) + abs(cell.tilt) * (cell.low + len(cell.terms)) for cell in cells
    )
    scale = 2.0 ** (_SCORE_BITS - math.frexp(size)[1])
    scores = [
        Scores(
            low,
            np.rint(terms * scale).astype(np.int64) - round(tilt * scale) * np.arange(low, low + len(terms)),
        )
        for low, terms, tilt in cells
    ]
    return scores, 2 * (2 ** (_SCORE_BITS - _SCORE_ERROR_BITS) + len(cells))


def bernstein_reach(variance: float, depth: float) -> float:
    """A binomial count is farther than this to one side of its mode with a probability below e^−depth.

    With the variance of draws with replacement it holds for a hypergeometric count too (Hoeffding, 1963, Theorem 4).
    The mode is within 1 of the mean, and 2 more allow for rounding.
    """
    return depth if depth == math.inf else int(depth / 3 + math.sqrt(depth**2 / 9 + 2 * depth * variance)) + 3


def within(low: Array, mode: Array, high: Array, variance: Array, depth: float) -> tuple[Array, Array, Array]:
    """The supports of counts, cut by Bernstein's inequality."""
    reach = int(min(bernstein_reach(float(variance.max()), depth), _MOST_SUBJECTS))
    return np.maximum(low, mode - reach), mode, np.minimum(high, mode + reach)
