"""The rejection region of a test that ranks the tables, from one threshold (proofs/runs.py).

A maximised or a limiting p-value never falls as the rank rises, so the region is the largest set in the ranking that
passes the level. That set is held between an inner and an outer one, which close in by bisection. A conditional
p-value is its own rank, so the level is the threshold.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from exact.arith.real import Real
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.distributions.family import normal_score
from exact.inference.nuisance import curve_filter
from exact.inference.nuisance.curves import UNDERFLOW, Integers, slack, window
from exact.inference.nuisance.float_filter import sliding
from exact.inference.nuisance.margin import fits_doubles, supremum_on
from exact.inference.orderings import RankedOrdering
from exact.inference.rankings.ranking import Ranking, float_bounds
from exact.inference.rules import ByRule
from exact.registry.case import Case

_FIRST_STEP = 0.04
_FARTHEST_Z = 40
_NATS = 25


class Threshold:
    """The search for one test's region in one design. It has a `lower` tail, an `upper` one, or both."""

    def __init__(self, lower: "_Tail | None", upper: "_Tail | None") -> None:
        self._lower, self._upper = lower, upper
        self._tails = [tail for tail in dict.fromkeys((lower, upper)) if tail]
        self._ranking = self._tails[0].ranking

    @classmethod
    def of(cls, test: Case, alpha: Fraction) -> "Threshold | None":
        """None unless the test's declarations allow it."""
        ordering, method = test.ordering, test.method
        if not isinstance(ordering, RankedOrdering) or test.values.get(method.confined_by) is not None:
            return None
        is_conditional = isinstance(ordering, ByRule)
        if method.nuisance not in (("conditioned",) if is_conditional else ("maximised", "limiting")):
            return None
        is_doubled = test.alternative == "two-sided" and ordering.is_doubled(test.values)
        level, sides = (alpha / 2, ("less", "greater")) if is_doubled else (alpha, (test.alternative,))
        tails: dict[Ranking, _Tail] = {}
        by_side = {}
        for side in sides:
            if (ranking := ordering.ranking(test.values, side, level)) is None:
                return None
            by_side[side] = tails.setdefault(ranking, _Tail(test, ranking, side, level))
        return cls(*(by_side.get(side, by_side.get("two-sided")) for side in ("less", "greater")))

    def region(self) -> Region:
        for tail in self._tails:
            while tail.narrow():
                pass
        return _region(self._ranking, *self._cuts(lambda tail: tail.inner))

    def reaches(self, p1: Fraction, p2: Fraction, power: Fraction) -> bool:
        """Whether the test has this power. It stops as soon as the inner or the outer set settles that."""
        if self._lower:
            self._lower.aim_at(p1, p2, power)
        if self._upper:
            self._upper.aim_at(1 - p1, 1 - p2, power)
        likely, (low, high) = _LikelyTables(self._ranking, p1, p2), float_bounds(Real(power))
        while sum(tail.narrow() for tail in self._tails):
            if likely.bounds(*self._cuts(lambda tail: tail.inner))[0] >= high:
                return True
            if likely.bounds(*self._cuts(lambda tail: tail.outer))[1] < low:
                return False
        return self.region().probability(p1, p2) >= power

    def _cuts(self, chosen: Callable[["_Tail"], Integers]) -> list[Integers | None]:
        return [chosen(tail) if tail else None for tail in (self._lower, self._upper)]


class _Tail:
    """The tables of one ranking that are rejected: all of `inner`, and none outside `outer`."""

    def __init__(self, test: Case, ranking: Ranking, side: str, level: Fraction) -> None:
        self._test, self.ranking, self._side, self._level = test, ranking, side, level
        self.inner, self.outer = ranking.ends()
        # The first thresholds stride away from the nominal z, until one has passed and one has failed.
        self._z, self._step = normal_score(level / (1 + ranking.both)), _FIRST_STEP
        self._verdicts = set() if test.method.nuisance == "maximised" else {True, False}

    def aim_at(self, p1: Fraction, p2: Fraction, power: Fraction) -> None:
        """Start halfway to the z that gives just this power, where one look is likeliest to settle it."""
        n1, n2, line = self.ranking.n1, self.ranking.n2, self.ranking.line
        variance = float(line.first**2 * p1 * (1 - p1) / n1 + line.second**2 * p2 * (1 - p2) / n2)
        if variance and (drift := float(line.excess(p1, p2)) / math.sqrt(variance)) < 0:
            gap = max(-2.0, min(2.0, drift + normal_score(power) - self._z))
            self._z, self._step = self._z + gap / 2, max(self._step / 2, abs(gap) / 4)

    def narrow(self) -> bool:
        """Take one step, unless the two sets have met."""
        ranking, open_totals = self.ranking, np.flatnonzero(self.inner < self.outer)
        if not len(open_totals):
            return False
        if self._test.method.nuisance == "conditioned":
            self.inner = self.outer = ranking.cuts(Real(self._level), self.inner, self.outer)
            return True
        pivot = None
        if len(self._verdicts) < 2 and abs(self._z) < _FARTHEST_Z:
            threshold = Real(mpq(ranking.near(self._z)))
        else:
            pivot = self._pivot(open_totals)
            threshold = ranking.rank(pivot.x1, pivot.x2)
        cuts = ranking.cuts(threshold, self.inner, self.outer)
        passes = self._passes(cuts, pivot)
        if passes:
            self.inner = cuts
        else:
            self.outer = cuts if pivot is None else ranking.cuts(threshold, self.inner, cuts, strict=True)
        self._verdicts.add(passes)
        self._z += self._step if passes else -self._step
        self._step = min(2 * self._step, _FARTHEST_Z)
        return True

    def _pivot(self, open_totals: Integers) -> Table:
        """A table in doubt of about the middle rank. Ranks are costly, so it is the median of three."""
        n1, n2, tables = self.ranking.n1, self.ranking.n2, []
        for total in open_totals[len(open_totals) * np.arange(1, 4) // 4].tolist():
            x1 = int(self.inner[total] + self.outer[total]) // 2
            tables.append(Table(x1, n1, total - x1, n2))
        return sorted(tables, key=lambda table: float(self.ranking.rank(table.x1, table.x2).ball(24)))[1]

    def _passes(self, cuts: Integers, pivot: Table | None) -> bool:
        ranking, level = self.ranking, mpq(self._level)
        if self._test.method.nuisance == "limiting":
            assert pivot is not None
            result = self._test.at(pivot.mirror() if self._side == "greater" else pivot)
            return (
                result is not None
                and not (ranking.both and pivot.cross_difference > 0)
                and result.pvalue <= self._level
            )
        if side := fits_doubles(ranking.line) and curve_filter.side_of(ranking.size_curve(cuts), level):
            return side < 0
        return (
            supremum_on(_region(ranking, cuts, cuts if ranking.both else None), ranking.line) <= self._level
        )


class _LikelyTables:
    """The probability of a set of tables at p1 and p2, in doubles."""

    def __init__(self, ranking: Ranking, p1: Fraction, p2: Fraction) -> None:
        self._n1, self._n = ranking.n1, ranking.n1 + ranking.n2
        first, second = (
            window(n, np.array([float(p)]), np.array([float(1 - p)]), _NATS)
            for n, p in ((ranking.n1, p1), (ranking.n2, p2))
        )
        self._first, self._second = (each.terms[0] / each.terms.sum() for each in (first, second))
        self._x1 = first.start[0] + np.arange(len(self._first))[:, None]
        self._least_total = int(first.start[0] + second.start[0])
        self._error = 2 * float(first.rest[0] + second.rest[0]) + UNDERFLOW

    def bounds(self, lower: Integers | None, upper: Integers | None) -> tuple[float, float]:
        def by_table(cuts: Integers) -> Integers:
            return sliding(cuts[self._least_total :].copy(), len(self._second))[: len(self._first)]

        inside = lower is not None and self._x1 < by_table(lower)
        if upper is not None:
            inside = inside | (self._n1 - self._x1 < by_table(upper[::-1]))
        value = float(self._first @ np.einsum("ij,j->i", inside, self._second))
        return (value - self._error) / slack(self._n), (value + self._error) * slack(self._n)


def _region(ranking: Ranking, lower: Integers | None, upper: Integers | None) -> Region:
    """The tables within the cuts `lower`, and the mirror images of those within `upper`."""
    first, last = ranking.ends()
    stops = first if lower is None else lower
    starts = last if upper is None else np.maximum(ranking.n1 + 1 - upper[::-1], stops)
    runs = zip(
        map(range, first.tolist(), stops.tolist()), map(range, starts.tolist(), last.tolist()), strict=True
    )
    return Region.on_diagonals(ranking.n1, ranking.n2, runs)
