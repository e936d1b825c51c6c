"""A set of 2×2 tables with the same group sizes, and its probability."""

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx
from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.balls import Rational, precision, to_ball
from exact.arith.combinatorics import binomial_balls, binomial_row
from exact.arith.real import Real, enclosed
from exact.distributions.event import Event

_CHEAP_WORK = 50_000_000


class Tails(NamedTuple):
    """The tables with x1 < lower[x2], and those with x1 ≥ upper[x2]. None stands for no tables."""

    lower: Sequence[int] | None
    upper: Sequence[int] | None


@dataclass(frozen=True)
class Region:
    """The tables (x1, x2) for which x1 < edge[x2] holds for an odd number of the `edges`, which fall in turn.

    A staircase has one edge, whose heights do not fall as x2 rises. So its probability falls with p1 − p2.
    """

    n1: int
    edges: tuple[tuple[int, ...], ...]

    @classmethod
    def below(cls, n1: int, heights: Iterable[int]) -> "Region":
        return cls(n1, (tuple(heights),))

    @classmethod
    def of(cls, n1: int, n2: int, tables: Iterable[tuple[int, int]]) -> "Region":
        cuts: list[set[int]] = [set() for _ in range(n2 + 1)]
        for x1, x2 in tables:
            cuts[x2] ^= {x1, x1 + 1}
        return cls._with_cuts(n1, cuts)

    @classmethod
    def on_diagonals(cls, n1: int, n2: int, runs: Iterable[Iterable[range]]) -> "Region":
        """The tables whose x1 is in one of the separate runs for their total of successes, from 0 to n1 + n2."""
        cuts: list[set[int]] = [set() for _ in range(n2 + 1)]
        before: list[int] = []
        for successes, here in enumerate([*runs, ()]):
            ends = [end for run in here if run for end in (run.start, run.stop)]
            # A column is cut where a table differs from the one below it, which is on the diagonal before.
            changes = sorted([*ends, *before])
            for start, stop in zip(changes[::2], changes[1::2], strict=True):
                for x1 in range(start, stop):
                    cuts[successes - x1].add(x1)
            before = [end + 1 for end in ends]
        return cls._with_cuts(n1, cuts)

    @classmethod
    def _with_cuts(cls, n1: int, cuts: list[set[int]]) -> "Region":
        falling = ([*sorted(each - {0}, reverse=True)] or [0] for each in cuts)
        return cls(n1, tuple(itertools.zip_longest(*falling, fillvalue=0)))

    @property
    def n2(self) -> int:
        return len(self.edges[0]) - 1

    @property
    def heights(self) -> tuple[int, ...]:
        """The edge of a staircase."""
        (heights,) = self.edges
        return heights

    @cached_property
    def tails(self) -> "Tails | None":
        """The region as the tables below one staircase's edge and those above another's, if it has that form."""
        top = self.n1 + 1
        if len(self.edges) == 1 and _rises(self.heights):
            return Tails(self.heights, None)
        lower, upper = [0] * (self.n2 + 1), [top] * (self.n2 + 1)
        for x2, start, stop in self.runs():
            if stop == top and (start or not (x2 and upper[x2 - 1])):
                upper[x2] = start
            elif start == 0:
                lower[x2] = stop
            else:
                return None
        if not (_rises(lower) and _rises(upper)):
            return None
        return Tails(lower if lower[-1] else None, upper if upper[0] < top else None)

    def runs(self) -> Iterator[tuple[int, int, int]]:
        """Each x2, with the start and stop of a run of x1."""
        for x2, cuts in enumerate(zip(*self.edges, itertools.repeat(0))):
            yield from (
                (x2, start, stop) for stop, start in zip(cuts[::2], cuts[1::2], strict=False) if start < stop
            )

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return ((x1, x2) for x2, start, stop in self.runs() for x1 in range(start, stop))

    def __contains__(self, table: tuple[int, int]) -> bool:
        return sum(table[0] < edge[table[1]] for edge in self.edges) % 2 == 1

    def __or__(self, other: "Region") -> "Region":
        """The union of two staircases."""
        return Region.below(self.n1, map(max, self.heights, other.heights))

    def __sub__(self, other: "Region") -> "Region":
        """What one staircase has beyond another."""
        return Region(self.n1, (self.heights, tuple(map(min, self.heights, other.heights))))

    def grown(self, outer: "Region", inside: Callable[[int, int], bool]) -> "Region":
        """A staircase with the tables of `outer` that are `inside`, which must stay true as x1 falls or x2 rises."""
        heights, x1 = [], 0
        for x2, (low, high) in enumerate(zip(self.heights, outer.heights, strict=True)):
            x1 = max(x1, low)
            while x1 < high and inside(x1, x2):
                x1 += 1
            heights.append(x1)
        return Region.below(self.n1, heights)

    def event(self) -> Event:
        """The region as an event in n1 + n2 trials with one p, counted along its border (proofs/staircase.py)."""
        n1, n, first, second = self.n1, self.n1 + self.n2, binomial_row(self.n1), binomial_row(self.n2)
        inflow = [mpz(0)] * (n + 1)
        for sign, edge in zip(itertools.cycle((1, -1)), self.edges):
            for x2, (before, height) in enumerate(pairwise((edge[0], *edge))):
                if height <= n1:
                    inflow[height + x2] -= first[height] * second[x2] * (sign * height)
                for x1 in range(min(before, height), max(before, height)):
                    inflow[x1 + x2] += first[x1] * second[x2] * (sign * x2 if before < height else -sign * x2)
        counts = [mpz((0, 0) in self)]
        for r in range(n):
            counts.append((counts[r] * (n - r) + inflow[r + 1]) // (r + 1))
        return Event(counts)

    def certainty(self, p1: Rational, p2: Rational) -> int | None:
        """1 or 0 if the region holds all or none of the tables that can occur."""
        first, second = possible(self.n1, p1), possible(self.n2, p2)
        count = self._count
        if len(first) == 1 or len(second) == 1:
            count = sum((x1, x2) in self for x1 in first for x2 in second)
        return int(count > 0) if count in (0, len(first) * len(second)) else None

    @cached_property
    def _count(self) -> int:
        return sum((-1) ** place * sum(edge) for place, edge in enumerate(self.edges))

    @cached_property
    def _sections(self) -> "_Sections":
        return _Sections(self)

    def __len__(self) -> int:
        return self._count

    def probability(self, p1: Fraction, p2: Fraction) -> Real:
        n1, n2, count = self.n1, self.n2, self._count
        if (certain := self.certainty(p1, p2)) is not None:
            return Real(certain)
        if p1 in (0, 1) or p2 in (0, 1):
            count = min(count, n1 + n2)

        def ball(bits: int) -> arb:
            with precision(bits + 24):
                return self._sections.at(p1, p2)

        def exactly() -> mpq:
            first, second = (
                binomial_terms(n, mpz(p.numerator), mpz(p.denominator - p.numerator))
                for n, p in ((n1, p1), (n2, p2))
            )
            return mpq(self.weighted(first, second), mpz(p1.denominator) ** n1 * mpz(p2.denominator) ** n2)

        length = n1 * p1.denominator.bit_length() + n2 * p2.denominator.bit_length()
        within_reach = length * (n1 + n2) <= 100 * limits.EXACT_BITS.value
        return enclosed(ball, exactly if within_reach else None, cheap=length * count <= _CHEAP_WORK)

    def weighted(self, first: Sequence[Any], second: Sequence[Any]) -> Any:
        """Σ first[x1]·second[x2] over the tables."""
        return sum(
            weight * column
            for weight, column in zip(second, self.columns(first), strict=True)
            if column is not None
        )

    def columns(self, first: Sequence[Any]) -> list[Any]:
        """For each x2, Σ first[x1], or None if it has no tables. A run that reaches an end takes no subtraction."""
        below, above = [*accumulate(first, initial=0)], [*accumulate(reversed(first), initial=0)][::-1]
        sums: list[Any] = [None] * (self.n2 + 1)
        for x2, start, stop in self.runs():
            run = above[start] if stop > self.n1 else below[stop] - below[start]
            sums[x2] = run if sums[x2] is None else sums[x2] + run
        return sums

    def form(self, p1: Any, q1: Any, p2: Any, q2: Any) -> Any:
        """Σ C(n1, x1)·p1^x1·q1^(n1−x1)·C(n2, x2)·p2^x2·q2^(n2−x2), for a region of `tails`, in polynomials."""
        assert self.tails is not None
        lower, upper = self.tails
        total = p1 * 0 if lower is None else _staircase_form(self.n1, lower, p1, q1, p2, q2)
        if upper is not None:
            total += _staircase_form(self.n1, [self.n1 + 1 - x1 for x1 in upper[::-1]], q1, p1, q2, p2)
        return total


class _Sections:
    """A region's probability with one proportion held, as a polynomial in the other's odds. A curve keeps to one."""

    def __init__(self, region: Region) -> None:
        self._region = region
        self._last: tuple[Fraction | None, Fraction | None] = None, None
        self._held: tuple[int, Fraction, int] | None = None
        self._polynomial = arb_poly()

    def at(self, p1: Fraction, p2: Fraction) -> arb:
        region, group = self._region, 2 if p2 == self._last[1] and p1 != self._last[0] else 1
        held, free, n = (p1, p2, region.n2) if group == 1 else (p2, p1, region.n1)
        if self._held != (group, held, ctx.prec):
            sums = region.columns(pmf_balls(region.n1, p1)) if group == 1 else self._rows(p2)
            terms = zip(sums, binomial_balls(n), strict=True)
            self._polynomial = arb_poly([0 if each is None else each * ways for each, ways in terms])
        self._last, self._held = (p1, p2), (group, held, ctx.prec)
        if free == 1:
            return self._polynomial[n]
        return self._polynomial(to_ball(free / (1 - free))) * to_ball(1 - free) ** n

    def _rows(self, p2: Fraction) -> list[arb]:
        second, steps = pmf_balls(self._region.n2, p2), [arb(0)] * (self._region.n1 + 2)
        for x2, start, stop in self._region.runs():
            steps[start], steps[stop] = steps[start] + second[x2], steps[stop] - second[x2]
        return list(accumulate(steps[:-1]))


def _staircase_form(n1: int, heights: Sequence[int], p1: Any, q1: Any, p2: Any, q2: Any) -> Any:
    """Horner's rule: each step brings in a q that the earlier terms still lack."""
    row1, x1 = binomial_row(n1), 0
    corner, column, total = p1 * 0 + 1, p1 * 0, p1 * 0
    for height, ways in zip(heights, binomial_row(len(heights) - 1), strict=True):
        while x1 < height:
            column = column * q1 + corner * int(row1[x1])
            corner, total, x1 = corner * p1, total * q1, x1 + 1
        total = total * q2 + column * int(ways)
        corner, column = corner * p2, column * p2
    for _ in range(x1, n1 + 1):
        total *= q1
    return total


def _rises(heights: Sequence[int]) -> bool:
    return list(heights) == sorted(heights)


def binomial_terms(n: int, success: Any, failure: Any) -> list[Any]:
    return [success**x * failure ** (n - x) * int(ways) for x, ways in enumerate(binomial_row(n))]


def pmf_balls(n: int, p: Fraction) -> list[arb]:
    if p == 1:
        return pmf_balls(n, 1 - p)[::-1]
    powers = accumulate(itertools.repeat(to_ball(p / (1 - p)), n), operator.mul, initial=to_ball(1 - p) ** n)
    return list(map(operator.mul, powers, binomial_balls(n)))


def possible(n: int, p: Rational) -> range:
    """The counts that can occur."""
    return range(n if p == 1 else 0, 1 if p == 0 else n + 1)
