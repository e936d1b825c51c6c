"""Where a saw-toothed function lies above a level, with a proof that no piece is missed.

The function follows one branch after another, and jumps in between. Each branch is continuous on the whole
domain, and falls and then rises; either part may be missing. The domain is cut at rationals until, on every
block, a bound or the shape of the branches leaves only one answer. The blocks cover the domain.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TypeAlias

from gmpy2 import mpq

from exact import limits
from exact.arith.real import Real
from exact.solve.pieces import Piece, joined

# A rational, or math.inf as the top of the domain.
Point: TypeAlias = mpq | float

_Subinterval: TypeAlias = tuple[Point | Real, Point | Real]


class Sawtooth(ABC):
    """The function minus the level, from `low` to `high`. With `is_integer`, on the integers alone."""

    low: Point
    high: Point
    is_integer: bool

    @abstractmethod
    def is_above(self, point: Point) -> bool:
        """Whether the function is above the level at this very point."""

    @abstractmethod
    def branches(self, a: Point, b: Point) -> range | None:
        """The branches that the function follows strictly between a and b, or None if they are endless."""

    @abstractmethod
    def bounded(self, a: Point, b: Point) -> bool | None:
        """True if a bound shows it above the level all the way between a and b, False if nowhere."""

    @abstractmethod
    def sign(self, branch: int, point: Point) -> int:
        """The sign of the branch minus the level."""

    @abstractmethod
    def has_no_dip(self, branch: int, a: Point, b: Point) -> bool:
        """True only if the branch is proved monotone between a and b, or above the level all the way."""

    @abstractmethod
    def crossing(self, branch: int, a: Point, b: Point, rising: bool) -> Real:
        """The one point between a and b at which the branch meets the level."""

    @abstractmethod
    def jump(self, branch: int, a: Point, b: Point) -> Real:
        """The point between a and b at which the next branch takes over."""

    @abstractmethod
    def cut(self, a: Point, b: Point) -> mpq:
        """Any point of the domain strictly between a and b."""


def pieces_above(saw: Sawtooth) -> list[Piece]:
    """The infimum and supremum of each part of the set where the function is above the level, in order."""

    def meet(end: Point | Real, start: Point | Real) -> bool:
        if isinstance(end, Real) or isinstance(start, Real):
            return False
        return bool(end + 1 == start) if saw.is_integer else end == start and saw.is_above(start)

    return joined(_parts(saw), meet)


def _parts(saw: Sawtooth) -> Iterator[_Subinterval]:
    """Subintervals on which the function is above the level, from left to right."""
    if saw.is_integer and saw.is_above(saw.low):
        yield saw.low, saw.low
    waiting = [(saw.low, saw.high)] if saw.low < saw.high else []
    examined = 0
    while waiting:
        a, b = waiting.pop()
        examined += 1
        limits.BLOCKS.require(examined, "the number of blocks examined for this confidence set")
        parts = _settle_integers(saw, a, b) if saw.is_integer else _settle_real(saw, a, b)
        if parts is None:
            middle = saw.cut(a, b)
            waiting += [(middle, b), (a, middle)]
        else:
            yield from parts


def _settle_real(saw: Sawtooth, a: Point, b: Point) -> list[_Subinterval] | None:
    """The part of the open block that is above the level, or None if the block must be cut."""
    above = saw.bounded(a, b)
    if above is not None:
        return [(a, b)] if above else []
    branches = saw.branches(a, b)
    if branches is None or branches.stop - branches.start > 2:
        return None
    before = _part_above(saw, branches[0], a, b)
    if before is None or len(branches) == 1:
        return before
    after = _part_above(saw, branches[1], a, b)
    if after is None:
        return None
    # Keep the first branch's part up to the jump, and the second's from it. The jump lies between a and b.
    jump = saw.jump(branches[0], a, b)
    before = [
        (start, end if end is not b and end < jump else jump)
        for start, end in before
        if start is a or start < jump
    ]
    after = [
        (start if start is not a and start > jump else jump, end)
        for start, end in after
        if end is b or end > jump
    ]
    if before and after and before[0][1] is after[0][0]:
        return [(before[0][0], after[0][1])]
    return before + after


def _settle_integers(saw: Sawtooth, a: Point, b: Point) -> list[_Subinterval] | None:
    """The same for the integers from a + 1 to b."""
    above = False if b - a == 1 else saw.bounded(a, b)
    branches = saw.branches(a, b)
    if above is None and branches is not None and branches.stop - branches.start == 1:
        signs = {saw.sign(branches[0], a), saw.sign(branches[0], b)}
        if 1 not in signs or (signs == {1} and saw.has_no_dip(branches[0], a, b)):
            above = 1 in signs
    if above is None:
        return None
    return [(a + 1, b - 1)] * above + [(b, b)] * saw.is_above(b)


def _part_above(saw: Sawtooth, branch: int, a: Point, b: Point) -> list[_Subinterval] | None:
    """Where one branch is above the level between a and b, or None if it may dip below it and come back."""
    first, last = saw.sign(branch, a), saw.sign(branch, b)
    if first <= 0 and last <= 0:
        return []
    if first * last < 0:
        crossing = saw.crossing(branch, a, b, rising=last > 0)
        return [(crossing, b) if last > 0 else (a, crossing)]
    return [(a, b)] if saw.has_no_dip(branch, a, b) else None
