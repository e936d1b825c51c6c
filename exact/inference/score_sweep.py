"""The margins that the exact score test of `less` accepts, by their positions (proofs/difference.py).

The test's region is the tables whose score is at most that of the one seen, so it changes with the margin, and
the p-value jumps both ways. The range is therefore cut into cells. Over a cell, every region lies between an inner
and an outer staircase, whose probabilities bound the p-value. That accepts or rejects most cells whole. The rest are
halved until there are few points at which a table in doubt may tie with the one seen, and are cut there.
"""

import operator
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exact.arith.real import Real
from exact.caching import cached
from exact.designs.two_binomials.margins import Line, Margins
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference.nuisance.margin_root import compare_supremum, position_at
from exact.inference.score import (
    signed_square,
    square_against,
    square_bounds,
    tie_polynomial,
    twins,
)
from exact.solve.pieces import Piece, joined
from exact.solve.roots import between, real_roots

_FEW_CUTS = 4
_FEW_TABLES = 6
# Past this many comparisons, arrays of doubles are the quicker.
_MANY_TABLES = 150
_ANY_POSITION = mpq(1, 2)
# A cell this narrow is not halved in the hope of fewer tables in doubt.
_NARROW = mpq(1, 2**30)


def score_region(table: Table, margins: Margins, position: mpq) -> Region:
    """The tables whose score at a position in (−1, 1) is at most that of the one seen."""
    return _whole_range(table, margins).region_at(position)


def accepted(table: Table, margins: Margins, alpha: mpq) -> Sequence[Piece]:
    """The pieces of the set where the p-value is above α, in order. The first starts at −1."""
    if margins.line(mpq(1)).excess_of(table) >= 0:
        return [(Real(-1), Real(1))]
    return _accepted(min(twins(table, margins.line(_ANY_POSITION))), margins, alpha)


# A table's lower limit is the upper limit of its opposite, so a run over all tables asks for each twice.
@cached(4096)
def _accepted(table: Table, margins: Margins, alpha: mpq) -> Sequence[Piece]:
    return tuple(joined(_fragments(_whole_range(table, margins), alpha), operator.eq))


class _Cell(NamedTuple):
    """At every position from `low` to `high`, the region of `table` holds `inner` and lies in `outer`."""

    table: Table
    margins: Margins
    low: mpq
    high: mpq
    inner: Region
    outer: Region

    def other(self, x1: int, x2: int) -> Table:
        return Table(x1, self.table.n1, x2, self.table.n2)

    def with_tight_inner(self) -> "_Cell":
        """Every score is at its greatest at `low`, and at its least at `high`."""
        if self.low == -1 or self.high == 1:
            return self
        least = square_bounds(self.table, self.margins.line(self.high))[0]
        return self._replace(inner=_staircase(self.margins.line(self.low), least, self.inner, self.outer))

    def with_tight_outer(self) -> "_Cell":
        first, last = self.margins.line(self.low), self.margins.line(self.high)
        if self.low > -1 and self.high < 1:
            return self._replace(
                outer=_staircase(last, square_bounds(self.table, first)[1], self.inner, self.outer)
            )
        if first.excess_of(self.table) < 0 <= last.excess(0, 0):
            # For a ratio, no score with x2 = 0 is ever negative.
            return self._replace(outer=Region.below(self.table.n1, (0, *self.outer.heights[1:])))
        return self

    def cuts(self) -> list[Real] | None:
        """Its ends and the positions at which the region may change, in order. None unless they are few."""
        # At most one table for each x2 ties at one position, so a cell that is narrow enough passes.
        most = self.table.n if self.high - self.low < _NARROW else _FEW_TABLES
        if self.low == -1 or self.high == 1 or len(self.outer) - len(self.inner) > most:
            return None
        cuts = [Real(self.low), Real(self.high)]
        for outcome in self.outer - self.inner:
            ties = tie_polynomial(self.table, self.other(*outcome), self.margins)
            cuts += [root for root in real_roots(ties, self.low, self.high) if root not in cuts]
            if len(cuts) > _FEW_CUTS:
                return None
        return sorted(cuts)

    def region_at(self, position: mpq) -> Region:
        point = self._replace(low=position, high=position).with_tight_inner().with_tight_outer()
        return point.completed(point.inner, Real(position))

    def completed(self, known: Region, position: Real) -> Region:
        """The region at a position, of which a part is known."""
        if known == self.outer:
            return known
        line = self.margins.line(position)
        seen = signed_square(self.table, line)
        return known.grown(self.outer, lambda *x: signed_square(self.other(*x), line) <= seen)

    def against(self, alpha: mpq, region: Region, position: Real) -> int:
        return compare_supremum(region, self.margins, position, alpha)


def _staircase(line: Line, square: mpq, inner: Region, outer: Region) -> Region:
    """The staircase from `inner` to `outer` of the tables whose Z·|Z| is at most `square`."""
    n1, n2, doubtful = inner.n1, inner.n2, len(outer) - len(inner)
    if min(doubtful, n1 + n2) > _MANY_TABLES:
        from exact.inference.rankings.scores import ScoreRanking  # NumPy is slow to import.

        return ScoreRanking(n1, n2, line, False).staircase(square, inner, outer)
    against = square_against(n1, n2, line, square)
    return inner.grown(outer, lambda x1, x2: against(x1, x2) <= 0)


def _whole_range(table: Table, margins: Margins) -> _Cell:
    """Scores rise strictly with x1 and fall with x2."""
    x1, n1, x2, n2 = table

    def below(a: int, b: int) -> Region:
        return Region.below(n1, (0,) * b + (a + 1,) * (n2 + 1 - b))

    inner = reduce(
        operator.or_, (below(each.x1, each.x2) for each in twins(table, margins.line(_ANY_POSITION)))
    )
    outer = Region.below(n1, (x1,) * x2 + (x1 + 1,) + (n1 + 1,) * (n2 - x2))
    return _Cell(table, margins, mpq(-1), mpq(1), inner, outer)


def _fragments(whole: _Cell, alpha: mpq) -> Iterator[Piece]:
    """A lower half is the likelier to be accepted whole, so its inner staircase is tried first."""
    waiting = [(whole, False)]
    while waiting:
        cell, is_lower = waiting.pop()
        for by_inner in (is_lower, not is_lower):
            cell = cell.with_tight_inner() if by_inner else cell.with_tight_outer()
            if by_inner and cell.against(alpha, cell.inner, Real(cell.high)) > 0:
                yield Real(cell.low), Real(cell.high)
                break
            if not by_inner and cell.against(alpha, cell.outer, Real(cell.low)) <= 0:
                break
        else:
            if cuts := cell.cuts():
                yield from _fragments_between(cuts, cell, alpha)
            else:
                middle = (cell.low + cell.high) / 2
                waiting += [(cell._replace(low=middle), False), (cell._replace(high=middle), True)]


def _fragments_between(cuts: list[Real], cell: _Cell, alpha: mpq) -> Iterator[Piece]:
    """Between two cuts the region stays the same and the p-value falls, so what is accepted comes first.

    The last cut is the next cell's first.
    """
    before, is_reached = cell.inner, False
    for start, end in pairwise(cuts):
        region = cell.region_at(between(start, end))
        if cell.against(alpha, region, start) > 0:
            is_reached = cell.against(alpha, region, end) >= 0
            yield start, end if is_reached else position_at(region, cell.margins, alpha, cell.low, cell.high)
        else:
            # A cut can be accepted alone. Scores are continuous, so it has the tables of both its neighbours.
            may_be = not is_reached and cell.against(alpha, cell.outer, start) > 0
            if may_be and cell.against(alpha, cell.completed(before | region, start), start) > 0:
                yield start, start
            is_reached = False
        before = region
