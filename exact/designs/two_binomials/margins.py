"""Null hypotheses with a margin. Each is a line across the square of p1 and p2 (proofs/difference.py)."""

from collections.abc import Callable
from typing import Any, NamedTuple

from gmpy2 import mpq

from exact.arith.real import INFINITY, Real, as_real
from exact.designs.estimands import DIFFERENCE, RISK_RATIO
from exact.designs.two_binomials.table import Table
from exact.registry.declarations import Estimand


class Line(NamedTuple):
    """first·p1 − second·p2 = gap, with weights from 0 to 2: rationals, or else floats, balls or polynomials."""

    first: Any
    second: Any
    gap: Any

    def excess(self, p1: Any, p2: Any) -> Any:
        return self.first * p1 - self.second * p2 - self.gap

    def excess_of(self, table: Table) -> Any:
        return self.excess(mpq(table.x1, table.n1), mpq(table.x2, table.n2))

    def mirror(self) -> "Line":
        """The line of 1 − p1 and 1 − p2."""
        return Line(self.first, self.second, self.first - self.second - self.gap)

    def converted(self, convert: Callable[[Any], Any]) -> "Line":
        return Line(*map(convert, self))

    def ends(self) -> list[tuple[mpq, mpq]]:
        """p1 and p2 where the line enters the square, and where it leaves."""
        return [self._entry(), tuple(1 - q for q in self.mirror()._entry())]

    def proportions(self, success: Any, failure: Any, convert: Callable[[mpq], Any]) -> list[Any]:
        """p1, q1, p2 and q2, times success + failure, at t = success/(success + failure) of the way along.

        Each is a linear form with no negative coefficient.
        """
        return [
            failure * convert(start) + success * convert(end)
            for first, last in zip(*self.ends(), strict=True)
            for start, end in ((first, last), (1 - first, 1 - last))
        ]

    def _entry(self) -> tuple[mpq, mpq]:
        return (self.gap / self.first, mpq(0)) if self.gap > 0 else (mpq(0), -self.gap / self.second)


EQUALITY = Line(mpq(1), mpq(1), mpq(0))


class Margins(NamedTuple):
    """The null lines of one contrast, by a position that runs from −1 to 1 and is 0 where p1 = p2.

    `opposite` turns `greater` at a position into `less` at minus that position.
    """

    line: Callable[[Any], Line]
    position: Callable[[mpq], mpq]
    margin: Callable[[Real], Real]
    opposite: Callable[[Table], Table]

    def line_of(self, margin: Any) -> Line:
        return self.line(self.position(mpq(margin)))


def _difference_line(position: Any) -> Line:
    return Line(position * 0 + 1, position * 0 + 1, position)


def _ratio_line(position: Any) -> Line:
    return Line(1 - position, 1 + position, position * 0)


def _ratio(position: Real) -> Real:
    return INFINITY if position == 1 else 2 / (1 - position) - 1


DIFFERENCES = Margins(_difference_line, mpq, as_real, Table.mirror)
RATIOS = Margins(_ratio_line, lambda ratio: (ratio - 1) / (ratio + 1), _ratio, Table.swapped)

MARGINS: dict[Estimand | None, Margins] = {DIFFERENCE: DIFFERENCES, RISK_RATIO: RATIOS}
