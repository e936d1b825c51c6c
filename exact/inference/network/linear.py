"""The tails of Σ u_i·v_j·x_ij over the tables with given margins, for integer scores u and v.

Such sums tie so often that it pays to multiply out generating functions. Each column is taken as a multinomial sample
with the rows' proportions, half of the columns are multiplied together, and the halves are joined where the rows'
totals come out right. Terms that are too slight to matter are dropped, and counted.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from exact.designs.contingency.counts import Counts
from exact.errors import LimitError
from exact.inference.network.arithmetic import Arithmetic, Array
from exact.inference.network.effort import STORED, Effort
from exact.inference.network.runs import members, tails_of
from exact.inference.network.tail import Sums
from exact.inference.network.walk import bernstein_reach, require_listable

_MOST_DENSE = 30_000_000


class _Terms(NamedTuple):
    """Partial tables, in order: the rows' totals as the digits of one number, the score, and the probability."""

    totals: Array
    scores: Array
    weights: Array

    def negated(self) -> "_Terms":
        return _Terms(-self.totals[::-1], -self.scores[::-1], self.weights[::-1])


class LinearTails:
    """P(T ≤ `low`) + P(T ≥ `high`), as a `Summation`. The table has no empty line, and no score is negative.

    The answer is guessed to be above e^−`surprise`. A wrong guess costs digits, and never their truth.
    """

    def __init__(
        self, table: Counts, rows: Sequence[int], columns: Sequence[int], low: int, high: int, surprise: float
    ) -> None:
        if _states(table.row_totals) > _states(table.column_totals):
            table, rows, columns = table.transposed(), columns, rows
        self._table, self._rows, self._surprise = table, rows, surprise
        self._columns = sorted(zip(columns, table.column_totals, strict=True))
        self._top = table.n * max(rows) * max(columns)
        self._low, self._high = max(low, -1), min(high, self._top + 1)
        # Two partial totals add up with no carry. The last row's total follows from the others.
        self._radices = [2 * total + 1 for total in table.row_totals[:-1]]
        self._places = [math.prod(self._radices[:i]) for i in range(len(self._radices))]
        require_listable(0, table.n)
        if math.prod(self._radices) >= 1 << 62:
            raise LimitError(
                "the table has too many rows and columns for the exact test. Use distribution=normal."
            )
        self._dtype = np.int64 if self._top < 1 << 34 else object
        self._cuts, self.bits = 0, table.n * math.log2(table.n)

    def __call__(self, numbers: Arithmetic, bits: float, effort: Effort) -> Sums:
        table = self._table
        depth = self._surprise + bits * math.log(2) + 10 + len(self._places) * math.log(table.n) / 2
        self._cuts = 2 * len(self._rows) * len(self._columns)
        columns = [self._column(*each, numbers, depth, effort) for each in self._columns]
        # The shorter product takes the next column from its end.
        halves = [columns.pop(0), columns.pop()]
        while columns:
            side = int(len(halves[1].weights) < len(halves[0].weights))
            halves[side] = self._pruned(self._times(halves[side], columns.pop(-side), numbers, effort), depth)
        effort.spend(STORED * sum(len(half.weights) for half in halves) // 4)
        first, second = halves
        whole = self._at_least(first, second, 0, numbers)
        tails = self._at_least(first, second, self._high, numbers)
        tails += self._at_least(first.negated(), second.negated(), -self._low, numbers, sign=-1)
        numbers.twice()
        # With `lost` left out of both, tails/whole is off by no more than lost/whole.
        return Sums(tails / whole, 0, 2 * self._cuts / float(whole), depth)

    def _column(self, score: int, total: int, numbers: Arithmetic, depth: float, effort: Effort) -> _Terms:
        """Independent Poisson counts, given their total."""
        table = self._table
        left, totals, scores = np.array([total]), np.zeros(1, np.int64), np.zeros(1, self._dtype)
        weights, fits = numbers.array([1]), np.ones(1, dtype=bool)
        for i, row in enumerate(table.row_totals):
            p, mode = row / table.n, total * row // table.n
            reach = bernstein_reach(total * p * (1 - p), depth)
            low, high = int(max(0, mode - reach)), int(min(total, mode + reach))
            effort.spend(STORED * (high - low))
            up = numbers.quotients(
                [total * row] * (high - mode), [table.n * x for x in range(mode + 1, high + 1)]
            )
            down = numbers.quotients(
                [table.n * x for x in range(mode, low, -1)], [total * row] * (mode - low)
            )
            cell = np.concatenate([np.cumprod(down)[::-1], numbers.array([1]), np.cumprod(up)])
            numbers.rounds(2 * max(len(up), len(down)) + 2)
            first = np.maximum(low, left) if i == len(self._places) else np.full(len(left), low)
            lengths = np.maximum(0, np.minimum(high, left) - first + 1)
            effort.spend(STORED * int(lengths.sum()) // 4)
            source, x = members(np.zeros_like(first), lengths)
            x = x + first[source]
            left, weights = left[source] - x, weights[source] * cell[x - low]
            fits = fits[source] & (x <= row)
            totals = totals[source] + x * (self._places[i] if i < len(self._places) else 0)
            scores = scores[source] + x.astype(self._dtype) * (self._rows[i] * score)
        # The factor cancels in the end, so its own error is of no account.
        weights = weights * numbers.array([Fraction(1 / float(numbers.total(weights)))])
        order = np.argsort(totals)
        order = order[fits[order]]
        return self._pruned(_Terms(totals[order], scores[order], weights[order]), depth)

    def _times(self, first: _Terms, second: _Terms, numbers: Arithmetic, effort: Effort) -> _Terms:
        """The second factor is one column, so that its totals are distinct."""
        pairs = len(first.weights) * len(second.weights)
        own, places = np.unique(first.totals, return_inverse=True)
        effort.spend(pairs // 3 + STORED * len(own) * len(second.totals))
        totals, rows = np.unique(second.totals[:, None] + own, return_inverse=True)
        rows = rows.reshape(len(second.totals), len(own))
        least = int(first.scores.min() + second.scores.min())
        span = int(first.scores.max() + second.scores.max()) - least + 1
        numbers.rounds(len(second.weights) + 1)
        if len(totals) * span <= min(_MOST_DENSE, 4 * pairs):
            sums, reached = np.zeros(len(totals) * span, numbers.dtype), np.zeros(len(totals) * span, bool)
            lengths, scores = np.bincount(places), (first.scores - least).astype(np.int64)
            for row, score, weight in zip(rows * span, second.scores.tolist(), second.weights, strict=True):
                at = np.repeat(row + score, lengths) + scores
                np.add.at(sums, at, first.weights * weight)
                reached[at] = True
            codes = np.flatnonzero(reached)
            sums = sums[codes]
        else:
            effort.spend(STORED * pairs * (2 if self._dtype is np.int64 else 10))
            codes = (
                rows[:, places].astype(self._dtype) * span + (second.scores[:, None] - least) + first.scores
            )
            codes, at = np.unique(codes.ravel(), return_inverse=True)
            sums = np.zeros(len(codes), numbers.dtype)
            np.add.at(sums, at, np.outer(second.weights, first.weights).ravel())
        totals = totals[(codes // span).astype(np.int64)]
        fits = self._fits(totals)
        return _Terms(totals[fits], (codes % span).astype(self._dtype)[fits] + least, sums[fits])

    def _fits(self, totals: Array) -> Array:
        """Whether no row has more than its total."""
        digits = zip(self._places, self._radices, strict=True)
        return np.asarray(np.all([totals // place % radix <= radix // 2 for place, radix in digits], axis=0))

    def _pruned(self, terms: _Terms, depth: float) -> _Terms:
        if depth > 650:
            return terms
        kept = ~(terms.weights < math.exp(-depth))
        self._cuts += len(kept) - int(kept.sum())
        return _Terms(*(each[kept] for each in terms))

    def _at_least(self, first: _Terms, second: _Terms, score: int, numbers: Arithmetic, sign: int = 1) -> Any:
        """The probability that the two halves make up the rows' totals, and at least this score."""
        goal = sign * sum(
            place * (radix // 2) for place, radix in zip(self._places, self._radices, strict=True)
        )
        totals, starts, rows = np.unique(second.totals, return_index=True, return_inverse=True)
        starts, span = np.append(starts, len(rows)), 4 * self._top + 4
        tails = tails_of(second.weights, starts, numbers)
        row = np.minimum(np.searchsorted(totals, goal - first.totals), len(totals) - 1)
        codes = rows.astype(self._dtype) * span + second.scores
        at = np.searchsorted(codes, row.astype(self._dtype) * span + (score - first.scores))
        found = (totals[row] == goal - first.totals) & (at < starts[row + 1])
        return numbers.total(first.weights[found] * tails[at[found]])


def _states(totals: Sequence[int]) -> int:
    """A bound on the partial totals of these lines that have one sum."""
    return math.prod(total + 1 for total in sorted(totals)[:-1])
