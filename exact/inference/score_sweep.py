"""The differences δ that the exact score test of `less` accepts (proofs/difference.py).

The test's region is the tables whose score at δ is at most that of the one seen, so it changes with δ, and
the p-value jumps both ways. The range of δ is therefore cut into cells. Over a cell, every region lies between
an inner and an outer staircase, whose probabilities bound the p-value. That accepts or rejects most cells whole. The
rest are halved until there are few points at which a table in doubt may tie with the one seen, and are cut there.
"""

import operator
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exact.arith.balls import endpoints, precision
from exact.arith.decide import accurate_ball
from exact.arith.real import Real
from exact.caching import cached
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference.nuisance.margin import compare_supremum, difference_at
from exact.inference.score import compare_square, signed_square, tie_polynomial
from exact.solve.pieces import Piece, joined
from exact.solve.roots import between, real_roots

_FEW_CUTS = 4


def score_region(table: Table, difference: mpq) -> Region:
    """The tables whose score at a δ in (−1, 1) is at most that of the one seen."""
    return _whole_range(table).region_at(difference)


# A table's lower limit is the upper limit of its mirror image, so a run over all tables asks for each twice.
@cached(4096)
def accepted(table: Table, alpha: mpq) -> Sequence[Piece]:
    """The pieces of the set where the p-value is above α, in order. The first starts at −1."""
    return tuple(joined(_fragments(_whole_range(table), alpha), operator.eq))


class _Cell(NamedTuple):
    """At every δ from `low` to `high`, the region of `table` holds `inner` and lies in `outer`."""

    table: Table
    low: mpq
    high: mpq
    inner: Region
    outer: Region

    def other(self, x1: int, x2: int) -> Table:
        return Table(x1, self.table.n1, x2, self.table.n2)

    def part(self, low: mpq, high: mpq) -> "_Cell":
        """A part of the cell, with tighter staircases: every score is at its greatest at `low`."""
        if low == -1 or high == 1:
            return self._replace(low=low, high=high)
        least, most = _square_bounds(self.table, high)[0], _square_bounds(self.table, low)[1]
        inner = self.inner.grown(self.outer, lambda *x: compare_square(self.other(*x), low, least) <= 0)
        outer = inner.grown(self.outer, lambda *x: compare_square(self.other(*x), high, most) <= 0)
        return _Cell(self.table, low, high, inner, outer)

    def cuts(self) -> list[Real] | None:
        """Its ends and the δ at which the region may change, in order. None unless they are few."""
        # At most one table for each x2 ties at one δ, so a cell that is narrow enough passes.
        most = self.table.n
        doubtful = list(islice(self.outer - self.inner, most + 1))
        if self.low == -1 or self.high == 1 or len(doubtful) > most:
            return None
        cuts = [Real(self.low), Real(self.high)]
        for outcome in doubtful:
            roots = real_roots(tie_polynomial(self.table, self.other(*outcome)), self.low, self.high)
            cuts += [root for root in roots if root not in cuts]
            if len(cuts) > _FEW_CUTS:
                return None
        return sorted(cuts)

    def region_at(self, difference: mpq) -> Region:
        point = self.part(difference, difference)
        return point.completed(point.inner, Real(difference))

    def completed(self, known: Region, difference: Real) -> Region:
        """The region at δ, of which a part is known."""
        seen = signed_square(self.table, difference)
        return known.grown(self.outer, lambda *x: signed_square(self.other(*x), difference) <= seen)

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


def _whole_range(table: Table) -> _Cell:
    """Scores rise strictly with x1 and fall with x2. If n1 = n2, (n − x2, n − x1) always ties with (x1, x2)."""
    x1, n1, x2, n2 = table

    def below(a: int, b: int) -> Region:
        return Region.below(n1, (0,) * b + (a + 1,) * (n2 + 1 - b))

    inner = below(x1, x2) | below(n2 - x2, n1 - x1) if n1 == n2 else below(x1, x2)
    outer = Region.below(n1, (x1,) * x2 + (x1 + 1,) + (n1 + 1,) * (n2 - x2))
    return _Cell(table, mpq(-1), mpq(1), inner, outer)


def _fragments(whole: _Cell, alpha: mpq) -> Iterator[Piece]:
    waiting = [whole]
    while waiting:
        cell = waiting.pop()
        if compare_supremum(cell.outer, Real(cell.low), alpha) <= 0:
            continue
        if compare_supremum(cell.inner, Real(cell.high), alpha) > 0:
            yield Real(cell.low), Real(cell.high)
        elif cuts := cell.cuts():
            yield from _fragments_between(cuts, cell, alpha)
        else:
            middle = (cell.low + cell.high) / 2
            waiting += [cell.part(middle, cell.high), cell.part(cell.low, middle)]


def _fragments_between(cuts: list[Real], cell: _Cell, alpha: mpq) -> Iterator[Piece]:
    """While the region stays the same the p-value falls, so what is accepted of a subinterval comes first."""
    for start, end, region in cell.subintervals(cuts):
        if compare_supremum(region, start, alpha) > 0:
            whole = start is end or compare_supremum(region, end, alpha) >= 0
            yield start, end if whole else difference_at(region, alpha, cell.low, cell.high)


@cached(256)
def _square_bounds(table: Table, difference: mpq) -> tuple[mpq, mpq]:
    """Short rationals on either side of Z·|Z|."""
    square = signed_square(table, Real(difference))
    with precision(48):
        return endpoints(accurate_ball(square, 40))
