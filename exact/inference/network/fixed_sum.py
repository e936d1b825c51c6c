"""Independent counts, given their sum: a multinomial sample, or the first cells of several 2×2 tables."""

import math
import operator
from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import accumulate
from typing import Any

import numpy as np
from flint import fmpz_poly
from gmpy2 import mpq

from exact.arith.balls import precision, to_ball
from exact.distributions.power_series import require_room, ways_of
from exact.inference.network.arithmetic import Arithmetic, Array
from exact.inference.network.statistics import STATISTICS, log_factorials
from exact.inference.network.walk import Cell, Scores, Walk, in_integers, require_listable, within

_LEAST_PROBABILITY = Fraction(1, 10**100)


class _FixedSum(Walk):
    """A state is what is left of the sum. The last count follows from the others, and each count runs from 0."""

    def __init__(self, observed: Sequence[int], cells: Sequence[Cell]) -> None:
        self._scores, self.slack = in_integers(cells)
        self._bound = 0, self._scores[0]
        self.length, self.start = len(observed) - 1, np.array([sum(observed)])
        self.score = sum(int(scores(x)) for scores, x in zip(self._scores, observed, strict=True))
        self.key = reduce(self.combine, map(self._key, range(len(observed)), observed))

    @abstractmethod
    def _key(self, place: int, x: int) -> Any: ...

    def scores(self, step: int, states: Array, x: Array) -> tuple[Array, Array]:
        if step == self.length - 1:
            return self._scores[step](x) + self._scores[-1](states - x), np.zeros_like(states)
        if self._bound[0] != step + 1:
            self._bound = step + 1, Scores.least_sum(self._scores[step + 1 :])
        return self._scores[step](x), self._bound[1](states - x)

    def after(self, step: int, states: Array, x: Array) -> Array:
        return np.zeros_like(states) if step == self.length - 1 else states - x[:, None]

    def key_of(self, step: int, state: Sequence[int], x: int) -> Any:
        key = self._key(step, x)
        return self.combine(key, self._key(step + 1, state[0] - x)) if step == self.length - 1 else key


class Multinomial(_FixedSum):
    """Each draw is binomial. The probabilities are positive."""

    ratio_roundings = 2

    def __init__(self, counts: Sequence[int], probabilities: Sequence[Fraction], statistic: str) -> None:
        self._p, observed = zip(*sorted(zip(probabilities, counts, strict=True)), strict=True)
        self._statistic, n = STATISTICS[statistic], sum(counts)
        require_listable(n * len(counts), n if self._p[0] >= _LEAST_PROBABILITY else math.inf)
        self._rest = list(accumulate(self._p, operator.sub, initial=Fraction(1)))
        with precision(80):
            logarithms = [float(to_ball(p).log()) for p in self._p]
        tilts = logarithms if self._statistic.is_logarithmic else [0.0] * len(counts)
        self.combine = self._statistic.combine
        self.bits = n * math.log2(math.lcm(*(p.denominator for p in self._p)))
        terms = (math.lgamma(x + 1) - x * log for x, log in zip(observed, logarithms, strict=True))
        self.surprise = sum(terms) - math.lgamma(n + 1)
        super().__init__(
            observed,
            [
                Cell(0, self._statistic.terms(0, n, p) - tilt * np.arange(n + 1))
                for p, tilt in zip(self._p, tilts, strict=True)
            ],
        )

    def support(self, step: int, states: Array, depth: float) -> tuple[Array, Array, Array]:
        left, p = states[:, 0], float(self._p[step] / self._rest[step])
        mode = np.minimum(left, ((left + 1) * p).astype(np.int64))
        return within(np.zeros_like(left), mode, left, left * p * (1 - p), depth)

    def ratio(self, step: int, states: Array, x: Array, numbers: Arithmetic) -> tuple[Array, Array]:
        odds = numbers.array([self._p[step] / self._rest[step + 1]])
        return odds * (states - x).astype(numbers.dtype), (x + 1).astype(numbers.dtype)

    def sample(self, step: int, states: Array, random: np.random.Generator) -> Array:
        return np.asarray(random.binomial(states[:, 0], float(self._p[step] / self._rest[step])))

    def _key(self, place: int, x: int) -> Any:
        p = mpq(self._p[place])
        key = self._statistic.key(x, 0, p)
        return key / p**x if self._statistic.is_logarithmic else key


class FirstCells(_FixedSum):
    """The first cells of 2×2 tables, each less its least, ordered by their probability given all margins and the sum.

    Each of the `margins` has a table's population, successes and draws.
    """

    ratio_roundings = 3

    def __init__(self, counts: Sequence[int], margins: Sequence[tuple[int, int, int]]) -> None:
        require_room(margins)
        self._ways = [ways_of(*each) for each in margins]
        require_listable(sum(map(len, self._ways)) * len(margins), max(each[0] for each in margins))
        # The ways in which the tables from each one on make up each sum.
        self._rest = list(accumulate(map(fmpz_poly, self._ways[::-1]), operator.mul))[::-1]
        self.combine, self.bits = operator.mul, self._rest[0].height_bits()
        self.surprise = math.log(int(self._rest[0][sum(counts)])) - sum(
            math.log(ways[x]) for ways, x in zip(self._ways, counts, strict=True)
        )
        super().__init__(counts, [Cell(0, _log_factorials_of_cells(*each)) for each in margins])

    def support(self, step: int, states: Array, depth: float) -> tuple[Array, Array, Array]:
        left = states[:, 0]
        low = np.maximum(0, left - self._rest[step + 1].degree())
        high = np.minimum(left, len(self._ways[step]) - 1)
        values, places = np.unique(left, return_inverse=True)
        return low, np.clip(self._log_weights(step, values).argmax(axis=1)[places], low, high), high

    def ratio(self, step: int, states: Array, x: Array, numbers: Arithmetic) -> tuple[Array, Array]:
        ways, left = self._ways[step], np.maximum(states - x, 1)
        if not x.size:
            return numbers.array(x), numbers.array(x)
        first, last = int(left.min()), int(left.max())
        rest = [int(self._rest[step + 1][i]) for i in range(first - 1, last + 1)]
        own = numbers.quotients([*ways[1:], 0], ways)
        return own[x], numbers.quotients(rest[1:], rest[:-1])[left - first]

    def sample(self, step: int, states: Array, random: np.random.Generator) -> Array:
        values, places = np.unique(states[:, 0], return_inverse=True)
        logs = self._log_weights(step, values)
        totals = np.exp(logs - logs.max(axis=1, keepdims=True)).cumsum(axis=1)
        # With the rows laid end to end, one search serves all of them.
        edges = (totals / totals[:, -1:] + np.arange(len(values))[:, None]).ravel()
        found = np.searchsorted(edges, places + random.random(len(places)), "right") - places * logs.shape[1]
        low, _, high = self.support(step, states, math.inf)
        return np.asarray(np.clip(found, low, high))

    def _log_weights(self, step: int, left: Array) -> Array:
        """Rough ones, with a row for each of these rising remainders. They find a mode and draw samples."""
        ways, rest = self._ways[step], self._rest[step + 1]
        first = int(left[0]) - len(ways) + 1
        later = (int(rest[i]) if i >= 0 else 0 for i in range(first, int(left[-1]) + 1))
        logs = np.array([math.log(each) if each else -math.inf for each in later])
        return np.asarray(logs[left[:, None] - np.arange(len(ways)) - first] + list(map(math.log, ways)))

    def _key(self, place: int, x: int) -> mpq:
        return mpq(1, self._ways[place][x])


def _log_factorials_of_cells(population: int, successes: int, draws: int) -> Array:
    spare = population - successes - draws
    low, high = max(0, -spare), min(successes, draws)
    rising = log_factorials(low, high) + log_factorials(spare + low, spare + high)
    falling = log_factorials(successes - high, successes - low) + log_factorials(draws - high, draws - low)
    return np.asarray(rising + falling[::-1])
