"""Orderings of the 2×2 tables. Each gives the region of the tables at least as extreme as the one seen."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import TYPE_CHECKING

from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.functions import sqrt
from exact.arith.real import INFINITY, Real
from exact.caching import remembered
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.margins import EQUALITY, Margins
from exact.designs.two_binomials.table import Table
from exact.distributions.event import Event
from exact.distributions.noncentral_hypergeometric import NoncentralHypergeometric
from exact.distributions.unimodal import Unimodal
from exact.errors import LimitError
from exact.inference import rules, staircase
from exact.registry.declarations import Ordering
from exact.registry.inputs import Inputs

if TYPE_CHECKING:
    # The rankings are imported where they are made, since NumPy is slow to import.
    from exact.inference.rankings.ranking import Ranking


class RankedOrdering(Ordering, ABC):
    """An ordering that ranks the tables of a design, so that a rejection region is found from a threshold."""

    @abstractmethod
    def ranking(self, values: Inputs, side: str, level: Fraction) -> "Ranking | None":
        """The ranking for `less` or `two-sided`, or for `greater` that of the mirrored tables, if it has one."""

    @abstractmethod
    def is_doubled(self, values: Inputs) -> bool:
        """Whether the two-sided p-value is twice the smaller one-sided one."""


class TableOrdering(RankedOrdering):
    """An ordering of all the tables with the same group sizes, for the null hypothesis p1 = p2."""

    def is_doubled(self, values: Inputs) -> bool:
        return False

    @abstractmethod
    def region(self, table: Table, alternative: str) -> Event:
        """The tables at least as extreme as this one."""

    @abstractmethod
    def ties(self, table: Table, alternative: str) -> list[tuple[int, int]]:
        """The total of successes, and the number of sequences, of the tables that are just as extreme."""


@dataclass(frozen=True)
class ByScore(TableOrdering):
    """Ordering by z = (ad − bc)·√(scale/variance), compared in integers.

    z must rise with x1 and fall with x2 (proofs/staircase.py). The variance must not change when
    the outcomes, or the groups, are exchanged. It may be 0 only where
    ad = bc, which gives z = 0, or at the two corners, which give ±∞. It is a sum of products of counts, so that
    it loses nothing to cancellation in doubles.
    """

    variance: Callable[[int, int, int, int], int]
    scale: Callable[[int, int], mpq]

    def ranking(self, values: Inputs, side: str, level: Fraction) -> "Ranking":
        from exact.inference.rankings.scores import ZRanking

        n1, n2 = values["n1"], values["n2"]
        return ZRanking(n1, n2, EQUALITY, side == "two-sided", self.variance, float(self.scale(n1, n2)))

    def statistic(self, table: Table) -> Real:
        cross, variance = table.cross_difference, self.variance(*table)
        if not variance:
            return cross * INFINITY if cross else Real(0)
        return _signed_root(table.n, self.scale(table.n1, table.n2) * (cross * abs(cross)) / variance)

    def region(self, table: Table, alternative: str) -> Event:
        staircase.require_size(table.n1, table.n2)
        cross = {"less": table.cross_difference, "greater": -table.cross_difference}.get(
            alternative, -abs(table.cross_difference)
        )
        # With 1 for a variance of 0, the corners still rank beyond every other table.
        return _score_region(
            table.n, table.n1, self, mpq(cross * abs(cross), self.variance(*table) or 1), alternative
        )

    def ties(self, table: Table, alternative: str) -> list[tuple[int, int]]:
        _, n1, _, n2 = table

        def rank(x1: int, x2: int) -> tuple[int, int]:
            cross = x1 * n2 - x2 * n1
            return cross * (cross if alternative == "two-sided" else abs(cross)), self.variance(
                x1, n1, x2, n2
            ) or 1

        top, bottom = rank(table.x1, table.x2)
        ranks = ((x1, x2, *rank(x1, x2)) for x1, x2 in product(range(n1 + 1), range(n2 + 1)))
        return [
            (x1 + x2, math.comb(n1, x1) * math.comb(n2, x2))
            for x1, x2, a, b in ranks
            if a * bottom == top * b
        ]


@remembered
def _signed_root(n: int, square: mpq) -> Real:
    return sqrt(square) if square >= 0 else -sqrt(-square)


@remembered
def _score_region(n: int, n1: int, ordering: ByScore, bound: mpq, alternative: str) -> Event:
    """The tables whose signed z² is at most `bound`, in units of the scale; or their mirror images; or both."""
    if alternative == "greater":
        return _score_region(n, n1, ordering, bound, "less").mirror()
    variance, n2, top, bottom = ordering.variance, n - n1, int(bound.numerator), int(bound.denominator)

    def inside(x1: int, x2: int, count: mpz, before: mpz, total: mpz) -> bool:
        cross = x1 * n2 - x2 * n1
        return cross * abs(cross) * bottom <= top * (variance(x1, n1, x2, n2) or 1)

    lower = staircase.lower_region(n1, n2, inside)
    return staircase.both_tails(lower) if alternative == "two-sided" else lower


by_pooled_z = ByScore(
    variance=lambda x1, n1, x2, n2: (x1 + x2) * (n1 + n2 - x1 - x2),
    scale=lambda n1, n2: mpq(n1 + n2, n1 * n2),
)
by_unpooled_z = ByScore(
    variance=lambda x1, n1, x2, n2: x1 * (n1 - x1) * n2**3 + x2 * (n2 - x2) * n1**3,
    scale=lambda n1, n2: mpq(n1 * n2),
)


@dataclass(frozen=True)
class ByFisher(TableOrdering):
    """Ordering by Fisher's p-value. Two-sided, `rule` is that of Boschloo's test."""

    rule: str

    def is_doubled(self, values: Inputs) -> bool:
        return self.rule == "central"

    def ranking(self, values: Inputs, side: str, level: Fraction) -> "Ranking":
        return _conditional_ranking(values, side, self.rule, False, level)

    def level(self, table: Table, alternative: str) -> tuple[mpq, str]:
        """The conditional level that bounds the region, and its side."""
        staircase.require_size(table.n1, table.n2)
        # The two sides' regions at one level mirror each other, so the smaller tail gives the smaller result.
        by_tail = alternative == "two-sided" and self.rule != "minlike"
        sides = ("less", "greater") if by_tail else (alternative,)
        return min(((fisher_level(table, side), side) for side in sides), key=lambda each: each[0])

    def region_at(self, table: Table, alternative: str, level: mpq, side: str) -> Event:
        region = fisher_region(table.n1, table.n2, level, side)
        return staircase.both_tails(region) if side != alternative and self.rule == "joint" else region

    def region(self, table: Table, alternative: str) -> Event:
        return self.region_at(table, alternative, *self.level(table, alternative))

    def ties(self, table: Table, alternative: str) -> list[tuple[int, int]]:
        level, side = self.level(table, alternative)
        # Two levels are fractions over numbers below 2^n, so they differ by more than this.
        below = level - mpq(1, 4**table.n)
        counts, strict = (self.region_at(table, alternative, each, side).counts for each in (level, below))
        return [(r, count - strict[r]) for r, count in enumerate(counts) if count != strict[r]]


def _given_margins(values: Inputs) -> tuple[Unimodal, int]:
    table = TWO_BINOMIALS.table(values)
    return NoncentralHypergeometric(
        table.n, table.successes, table.n1, values.get("odds", Fraction(1))
    ), table.x1


class _ByConditionalRule(rules.ByRule, RankedOrdering):
    def is_doubled(self, values: Inputs) -> bool:
        return bool(values.get("rule") == "central")

    def ranking(self, values: Inputs, side: str, level: Fraction) -> "Ranking | None":
        rule = values.get("rule") if side == "two-sided" else "central"
        if values.get("odds", 1) != 1 or rule not in ("central", "minlike", "blaker"):
            return None
        return _conditional_ranking(values, side, rule, values.get("midp", False), level)


def _conditional_ranking(values: Inputs, side: str, rule: str, midp: bool, level: Fraction) -> "Ranking":
    from exact.inference.rankings.conditional import ConditionalRanking

    both = side == "two-sided"
    return ConditionalRanking(
        values["n1"], values["n2"], EQUALITY, both, rule if both else "", midp, float(level)
    )


@dataclass(frozen=True)
class AtMargin(RankedOrdering):
    """Ordering by the score at the input `margin`, or else by the observed difference. Two-sided, it doubles."""

    margins: Margins
    by_score: bool = True

    def is_doubled(self, values: Inputs) -> bool:
        return True

    def ranking(self, values: Inputs, side: str, level: Fraction) -> "Ranking":
        from exact.inference.rankings.scores import DifferenceRanking, ScoreRanking

        line = self.margins.line_of(values["margin"])
        kind = ScoreRanking if self.by_score else DifferenceRanking
        return kind(values["n1"], values["n2"], line if side == "less" else line.mirror(), False)


by_conditional_rule = _ByConditionalRule(_given_margins)
# X² and G, with any correction that keeps them convex in x1.
by_convex_statistic = Ordering()


def fisher_level(table: Table, alternative: str) -> mpq:
    """Fisher's p-value in full, two-sided by `minlike`."""
    level = rules.pvalue(table.conditional(), table.x1, alternative, "minlike").settled_rational()
    if level is None:
        raise LimitError(f"the conditional level is too long to compute. {limits.EXACT_BITS.remedy}")
    return level


def within_level(level: mpq) -> staircase.Inside:
    """Whether a table's lower conditional tail is at most `level`."""
    top, bottom = level.numerator, level.denominator
    return lambda x1, x2, count, before, total: (before + count) * bottom <= top * total


def fisher_region(n1: int, n2: int, level: mpq, alternative: str) -> Event:
    """The tables that Fisher's test rejects at `level`, two-sided by `minlike`."""
    if alternative == "greater":
        return _fisher_region(n1 + n2, n1, level, "less").mirror()
    return _fisher_region(n1 + n2, n1, level, alternative)


@remembered
def _fisher_region(n: int, n1: int, level: mpq, alternative: str) -> Event:
    n2 = n - n1
    if alternative == "two-sided":
        return staircase.least_probable_region(n1, n2, level)
    return staircase.lower_region(n1, n2, within_level(level))
