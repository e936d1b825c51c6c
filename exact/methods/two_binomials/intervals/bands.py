"""The sets of outcomes from which Santner and Snell's greedy construction chooses.

With x1 running east and x2 north, a corner is a set that holds all that lies northwest of any of its points.
It is given by its depths: how many outcomes it takes from the top of each column x1. A band is what one
corner has beyond another.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from exact.designs.two_binomials.region import Region

Corner = tuple[int, ...]


class Band(NamedTuple):
    """The outcomes of the corner `outer` that are not in the corner `inner`."""

    inner: Corner
    outer: Corner
    n2: int

    @property
    def region(self) -> Region:
        return staircase_of(self.outer, self.n2) - staircase_of(self.inner, self.n2)

    @property
    def is_regular(self) -> bool:
        """Condition 3.3: no row or column is skipped, and a rising line runs between the two borders."""
        n1, outcomes = len(self.outer) - 1, set(self.region)
        if not all(_is_unbroken({outcome[axis] for outcome in outcomes}) for axis in (0, 1)):
            return False

        def border(east: int, north: int) -> list[tuple[int, int]]:
            return [
                (x1, x2)
                for x1, x2 in outcomes
                if (x1 + east, x2 + north) not in outcomes
                and 0 <= x1 + east <= n1
                and 0 <= x2 + north <= self.n2
            ]

        return _has_rising_line(below=border(0, -1) + border(1, 0), above=border(0, 1) + border(-1, 0))


def staircase_of(corner: Corner, n2: int) -> Region:
    return Region.below(len(corner) - 1, (sum(depth > n2 - x2 for depth in corner) for x2 in range(n2 + 1)))


def growths(corner: Corner, bound: Corner, keep: Callable[[Corner], bool]) -> Iterator[list[Corner]]:
    """The corners within `bound` that have one more outcome, then those with two more, and so on.

    Each list is in the order of `westmost`. A corner that `keep` refuses is not grown further.
    """
    corners = [corner]
    while True:
        grown = {
            (*each[:x1], depth + 1, *each[x1 + 1 :])
            for each in corners
            for x1, depth in enumerate(each)
            if depth < bound[x1] and (x1 == 0 or depth < each[x1 - 1])
        }
        corners = sorted(filter(keep, grown), key=westmost)
        if not corners:
            return
        yield corners


def westmost(corner: Corner) -> tuple[int, list[int]]:
    """The order that breaks ties: the least sum of x1, and then the most outcomes at x1 = 0, 1, … in turn."""
    return sum(x1 * depth for x1, depth in enumerate(corner)), [-depth for depth in corner]


def opposite(corner: Corner, n2: int) -> Corner:
    """The outcomes that are left when the corner's point reflection, in the southeast, is taken away."""
    return tuple(n2 + 1 - depth for depth in reversed(corner))


def _is_unbroken(numbers: set[int]) -> bool:
    return bool(numbers) and max(numbers) - min(numbers) < len(numbers)


def _has_rising_line(below: Iterable[tuple[int, int]], above: list[tuple[int, int]]) -> bool:
    """Whether a line of positive slope has these points on or below it, and those on or above it."""
    steps = {(x - low_x, y - low_y) for low_x, low_y in below for x, y in above}
    if any(run >= 0 and rise <= 0 and (run, rise) != (0, 0) for run, rise in steps):
        return False
    least = max((Fraction(rise, run) for run, rise in steps if run < 0), default=0)
    return all(least * run <= rise for run, rise in steps if run > 0)
