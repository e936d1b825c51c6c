"""Santner and Snell's unconditional intervals, by the greedy algorithm of Section 3 of their report."""

import functools
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.real import Real
from exact.caching import cached
from exact.designs.estimands import DIFFERENCE
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.region import Region
from exact.distributions.event import Event
from exact.errors import UndefinedError
from exact.inference.nuisance.supremum import supremum
from exact.inference.nuisance.worst_case import WorstCase
from exact.methods.two_binomials.intervals.bands import Band, Corner, growths, opposite, staircase_of
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Level, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import IntervalResult


class Subinterval(NamedTuple):
    """The differences from `start` to `end`, and the outcomes whose intervals hold them."""

    start: Real
    end: Real
    accepted: Region


@method(
    name="diff.santner_snell_greedy",
    source="Santner and Snell (1978), Section 3",
    design=TWO_BINOMIALS,
    estimand=DIFFERENCE,
    cost=Cost(25, 0, 3, reach=6),
    names=("santner snell greedy",),
)
def santner_snell_greedy(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
) -> IntervalResult:
    """Santner and Snell's exact unconditional interval for p1 − p2, by their greedy algorithm.

    As the difference rises from −1 to 0, a band of outcomes is kept whose probability is at least `level`
    whatever p1 is. It takes in as few outcomes as it can, as late as it can, and drops as many as it can,
    as early as it can. Symmetry gives the positive differences. The interval holds the differences at which
    the band holds the outcome.

    Among choices that the algorithm leaves tied, the one with the least sum of x1 is taken, and then the
    one with the most outcomes at x1 = 0, 1, … in turn. So exchanging the groups need not mirror the
    interval. Exchanging successes and failures does. At a low level an outcome may get no interval.

    >>> result = santner_snell_greedy(0, 2, 1, 2, level=0.8)
    >>> result.lower.digits(10), result.upper.digits(10)
    ('-0.8944271910', '0.07569190393')
    """
    limits.GREEDY_SIZE.require(n1 + n2, "n1 + n2")
    limits.GREEDY_DIGITS.require(len(str(mpz(level.denominator - 1))), "the number of places in the level")
    subintervals = construction(n1, n2, level)
    ends = [(start, end) for start, end, accepted in subintervals if (x1, x2) in accepted]
    ends += [(-end, -start) for start, end, accepted in subintervals[::-1] if (n1 - x1, n2 - x2) in accepted]
    if not ends:
        raise UndefinedError("at so low a level no difference accepts this outcome. Use a higher level.")
    return IntervalResult(lower=ends[0][0], upper=ends[-1][1], estimate=Real(mpq(x1, n1) - mpq(x2, n2)))


@cached(32)
def construction(n1: int, n2: int, level: Fraction) -> tuple[Subinterval, ...]:
    """The subintervals from −1 to 0, which serve every outcome of the design."""
    return tuple(_Greedy(n1, n2, level).subintervals())


class _Greedy:
    """The steps, numbered as in the report."""

    def __init__(self, n1: int, n2: int, level: Fraction) -> None:
        self._n1, self._n2, self._level = n1, n2, level
        self._nothing = (0,) * (n1 + 1)
        self._worst = functools.cache(lambda band: WorstCase(band.region, level))
        self._droppable = self._rejected_at_zero()

    def subintervals(self) -> Iterator[Subinterval]:
        start, band = Real(-1), Band(self._nothing, (1, *self._nothing[1:]), self._n2)
        while start < 0:
            failure = self._worst(band).first_failure(start)  # Step 1
            probabilities = [
                self._worst(less).first_success(start, failure) for less in self._one_fewer(band)
            ]
            early = min(
                (probability for probability in probabilities if probability is not None), default=None
            )  # Step 2
            end = failure if early is None else early
            if start < end:
                yield Subinterval(start, end, band.region)
            if end < 0:
                band = self._shrunk(self._grown(band, end) if early is None else band, end)
            start = end

    def _grown(self, band: Band, cut: Real) -> Band:
        """Step 4: add the fewest outcomes that carry the band past the cut."""
        for corners in growths(band.outer, opposite(self._droppable, self._n2), lambda _: True):
            bands = [band._replace(outer=corner) for corner in corners]
            if able := [each for each in bands if each.is_regular and self._worst(each).holds_after(cut)]:
                return self._safest(able, cut)
        raise UndefinedError("the greedy algorithm finds no band to go on with. Use another level.")

    def _shrunk(self, band: Band, cut: Real) -> Band:
        """Steps 3 and 5: drop the most outcomes that can go at the cut, if one can go by itself."""

        def can_go(corner: Corner) -> bool:
            return self._worst(band._replace(inner=corner)).holds_after(cut)

        if not any(can_go(less.inner) for less in self._one_fewer(band)):
            return band
        choices = [self._regular(band, corners) for corners in growths(band.inner, self._reach(band), can_go)]
        return self._safest(next(filter(None, reversed(choices))), cut)

    def _safest(self, bands: list[Band], cut: Real) -> Band:
        """The first of the bands whose least probability at the cut is greatest."""
        return bands[0] if len(bands) == 1 else max(bands, key=lambda band: self._worst(band).at(cut))

    def _one_fewer(self, band: Band) -> list[Band]:
        return self._regular(band, next(growths(band.inner, self._reach(band), lambda _: True), []))

    def _reach(self, band: Band) -> Corner:
        return tuple(map(min, band.outer, self._droppable))

    def _regular(self, band: Band, inners: list[Corner]) -> list[Band]:
        return [less for inner in inners if (less := band._replace(inner=inner)).is_regular]

    def _rejected_at_zero(self) -> Corner:
        """Step 0: the least likely of the largest corners that Δ = 0 can reject with their reflections."""
        alpha, n2 = 1 - self._level, self._n2
        by_size = list(growths(self._nothing, opposite(self._nothing, n2), self._may_be_rejected))
        for corners in reversed(by_size):
            regular = [each for each in corners if Band(each, opposite(each, n2), n2).is_regular]
            sizes = {corner: supremum(self._with_point_reflection(corner)).value for corner in regular}
            if allowed := [corner for corner in regular if sizes[corner] <= alpha]:
                return min(allowed, key=sizes.__getitem__)
        return self._nothing

    def _may_be_rejected(self, corner: Corner) -> bool:
        """A quick test that the corner misses its point reflection, and that a few values of p keep them within α."""
        if any(depth > room for depth, room in zip(corner, opposite(corner, self._n2), strict=True)):
            return False
        probability, alpha = self._with_point_reflection(corner).in_odds, 1 - self._level
        return all(
            int(probability(odds)) <= alpha * (1 + odds) ** (self._n1 + self._n2) for odds in (1, 2, 3, 5, 9)
        )

    def _with_point_reflection(self, corner: Corner) -> Event:
        counts = staircase_of(corner, self._n2).event().counts
        return Event([a + b for a, b in zip(counts, reversed(counts), strict=True)])
