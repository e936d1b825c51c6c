"""The r×c tables with given margins, filled in a cell at a time and a column after another."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np

from exact.designs.contingency.counts import Counts
from exact.errors import LimitError
from exact.inference.network.arithmetic import Arithmetic, Array
from exact.inference.network.statistics import STATISTICS
from exact.inference.network.walk import Cell, Scores, Walk, in_integers, require_listable, within

# Up to this total, rows may share their scores: each then lists the counts from 0, and not only its own.
_SHARED = 8_000


class BothMargins(Walk):
    """A state has what is left of each row's total, and then of the column's. Each draw is hypergeometric.

    The last cell of a column follows from the draw before it, and the last column from the one before it. If the
    statistic treats all rows alike, what is left of them is sorted, as in Mehta and Patel's network (1983).
    """

    def __init__(self, table: Counts, statistic: str) -> None:
        """The table is in its `standard` form."""
        self._statistic = STATISTICS[statistic]
        self._rows, self._columns, n = table.row_totals, table.column_totals, table.n
        is_shared = self._statistic.is_logarithmic and n <= _SHARED
        self._is_sorted = is_shared or len(set(self._rows)) == 1
        self._ranges = [
            [
                (0, min(self._rows[-1], column))
                if is_shared
                else (max(0, row + column - n), min(row, column))
                for column in self._columns
            ]
            for row in self._rows
        ]
        require_listable(sum(high - low for row in self._ranges for low, high in row), n)
        scores, self.slack = in_integers(list(self._cells()))
        width = len(self._columns)
        self._scores = [scores[first : first + width] for first in range(0, len(scores), width)]
        self._bounds: dict[tuple[int, int], Scores] = {}
        self.length, self.combine = table.df, self._statistic.combine
        self.start = np.array([*self._rows, self._columns[0]])
        observed = [(i, j, x) for i, row in enumerate(table.rows) for j, x in enumerate(row)]
        self.score = sum(int(self._scores[i][j](x)) for i, j, x in observed)
        self.key = reduce(self.combine, (self._key(*cell) for cell in observed))
        self.ratio_roundings = 0 if n < 1 << 26 else 2
        self.bits = sum(row * math.log2(n / row) for row in self._rows)
        self.surprise = (
            math.lgamma(n + 1)
            + sum(math.lgamma(x + 1) for *_, x in observed)
            - sum(math.lgamma(total + 1) for total in (*self._rows, *self._columns))
        )

    def support(self, step: int, states: Array, depth: float) -> tuple[Array, Array, Array]:
        own, others, draws = self._urn(step, states)
        low, high, size = np.maximum(0, draws - others), np.minimum(own, draws), own + others
        mode = np.clip(((own + 1.0) * (draws + 1.0) / (size + 2.0)).astype(np.int64), low, high)
        variance = own * 1.0 * draws * np.minimum(others, size - draws) / np.maximum(size, 1.0) ** 2
        return within(low, mode, high, variance, depth)

    def ratio(self, step: int, states: Array, x: Array, numbers: Arithmetic) -> tuple[Array, Array]:
        own, others, draws = (each[:, None] for each in self._urn(step, states))
        return numbers.product(own - x, draws - x), numbers.product(x + 1, others - draws + 1 + x)

    def scores(self, step: int, states: Array, x: Array) -> tuple[Array, Array]:
        column, row = divmod(step, len(self._rows) - 1)
        left = states.T[:, :, None]
        score: Any = sum(self._scores[i][j](count) for i, j, count in self._filled(step, left, x))
        drawn = {i: count for i, j, count in self._filled(step, left, x) if j == column}
        rest: Any = sum(self._bound(i, column)(left[i]) for i in range(max(drawn) + 1, len(self._rows)))
        if column < len(self._columns) - 2:
            rest += sum(self._bound(i, column + 1)(left[i]) for i in range(row))
            rest = sum((self._bound(i, column + 1)(left[i] - count) for i, count in drawn.items()), rest)
        return score, rest

    def after(self, step: int, states: Array, x: Array) -> Array:
        column, row = divmod(step, len(self._rows) - 1)
        following = states.copy()
        for i, _, count in self._filled(step, states.T, x):
            following[:, i] -= count
        if row == len(self._rows) - 2:
            row, following[:, -1] = row + 1, self._columns[column + 1]
        else:
            following[:, -1] -= x
        if self._is_sorted:
            following[:, : row + 1].sort(axis=1)
        return following

    def key_of(self, step: int, state: Sequence[int], x: int) -> Any:
        return reduce(self.combine, (self._key(*cell) for cell in self._filled(step, state, x)))

    def sample(self, step: int, states: Array, random: np.random.Generator) -> Array:
        if sum(self._rows) >= 10**9:  # NumPy's sampler stops there.
            raise LimitError(
                "a simulation takes fewer than 10^9 subjects. Leave out runs, or use a large-sample test."
            )
        return np.asarray(random.hypergeometric(*self._urn(step, states)))

    def _urn(self, step: int, states: Array) -> tuple[Array, Array, Array]:
        """What is left of this row, of the rows below it, and of the column."""
        row = step % (len(self._rows) - 1)
        return states[:, row], states[:, row + 1 : -1].sum(axis=1), states[:, -1]

    def _filled(self, step: int, left: Any, x: Any) -> Iterator[tuple[int, int, Any]]:
        """The row, the column and the count of each cell that a draw fills."""
        column, row = divmod(step, len(self._rows) - 1)
        for i, count in [(row, x), (row + 1, left[-1] - x)] if row == len(self._rows) - 2 else [(row, x)]:
            yield i, column, count
            if column == len(self._columns) - 2:
                yield i, column + 1, left[i] - count

    def _cells(self) -> Iterator[Cell]:
        for row, ranges in zip(self._rows, self._ranges, strict=True):
            for column, (low, high) in zip(self._columns, ranges, strict=True):
                tilt = math.log(column) if self._statistic.is_logarithmic else 0
                yield Cell(low, self._statistic.terms(low, high, row * column), tilt)

    def _key(self, i: int, j: int, x: int) -> Any:
        return self._statistic.key(x, self._ranges[i][j][0], self._rows[i] * self._columns[j])

    def _bound(self, i: int, j: int) -> Scores:
        """The least score of row i from column j on, whatever the totals of those columns."""
        i = 0 if self._is_sorted else i
        if (i, j) not in self._bounds:
            self._bounds = {key: each for key, each in self._bounds.items() if key[1] >= j - 1}
            self._bounds[i, j] = Scores.least_sum(self._scores[i][j:])
        return self._bounds[i, j]


def standard(table: Counts) -> Counts:
    """The table with no empty lines, in an order that keeps the network small, and that its margins decide.

    The rows are the fewer, and rise. The greatest column is last, and the others rise from both ends.
    """
    table = min(
        table.occupied,
        table.occupied.transposed(),
        key=lambda each: (len(each.rows), sorted(each.row_totals)),
    )
    *columns, last = sorted(zip(*sorted(table.rows, key=sum), strict=True), key=sum)
    return Counts((*columns[::2], *columns[1::2][::-1], last)).transposed()
