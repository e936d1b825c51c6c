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
from exact.designs.two_binomials.margins import Margins
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference.nuisance.margin_root import compare_supremum, position_at
from exact.inference.score import signed_square, square_bounds, tie_polynomial, twins
from exact.solve.pieces import Piece, joined
from exact.solve.roots import between, real_roots

_FEW_CUTS = 4
_FEW_TABLES = 4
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

    def part(self, low: mpq, high: mpq) -> "_Cell":
        """A part of the cell, with tighter staircases: every score is at its greatest at `low`."""
        from exact.inference.rankings.scores import ScoreRanking  # NumPy is slow to import.

        table, inner, outer = self.table, self.inner, self.outer
        first, last = (ScoreRanking(table.n1, table.n2, self.margins.line(end), False) for end in (low, high))
        if low > -1 and high < 1:
            inner = first.staircase(square_bounds(table, last.line)[0], inner, outer)
            outer = last.staircase(square_bounds(table, first.line)[1], inner, outer)
        elif first.line.excess_of(table) < 0 <= last.line.excess(0, 0):
            # For a ratio, no score with x2 = 0 is ever negative.
            outer = Region.below(table.n1, (0, *outer.heights[1:]))
        return _Cell(table, self.margins, low, high, inner, outer)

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
        point = self.part(position, position)
        return point.completed(point.inner, Real(position))

    def completed(self, known: Region, position: Real) -> Region:
        """The region at a position, of which a part is known."""
        if known == self.outer:
            return known
        line = self.margins.line(position)
        seen = signed_square(self.table, line)
        return known.grown(self.outer, lambda *x: signed_square(self.other(*x), line) <= seen)

    def subintervals(self, cuts: list[Real]) -> Iterator[tuple[Real, Real, Region]]:
        """The cuts, and the open subintervals between them, in order, each with its one region."""
        regions = [self.region_at(between(*pair)) for pair in pairwise(cuts)]
        for cut, following, (before, after) in zip(
            cuts, [*cuts[1:], None], pairwise([self.inner, *regions, self.inner]), strict=True
        ):
            # Scores are continuous, so a table that is in the region beside a cut is in it at the cut.
            yield cut, cut, self.completed(before | after, cut)
            if following is not None:
                yield cut, following, after

    def against(self, alpha: mpq, region: Region, position: Real) -> int:
        return compare_supremum(region, self.margins, position, alpha)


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
    waiting = [whole]
    while waiting:
        cell = waiting.pop()
        if cell.against(alpha, cell.outer, Real(cell.low)) <= 0:
            continue
        if cell.against(alpha, cell.inner, Real(cell.high)) > 0:
            yield Real(cell.low), Real(cell.high)
        elif cuts := cell.cuts():
            yield from _fragments_between(cuts, cell, alpha)
        else:
            middle = (cell.low + cell.high) / 2
            waiting += [cell.part(middle, cell.high), cell.part(cell.low, middle)]


def _fragments_between(cuts: list[Real], cell: _Cell, alpha: mpq) -> Iterator[Piece]:
    """While the region stays the same the p-value falls, so what is accepted of a subinterval comes first."""
    for start, end, region in cell.subintervals(cuts):
        if cell.against(alpha, region, start) > 0:
            whole = start is end or cell.against(alpha, region, end) >= 0
            yield start, end if whole else position_at(region, cell.margins, alpha, cell.low, cell.high)
