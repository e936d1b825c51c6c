"""Methods for a table of pairs a,b/c,d."""

from fractions import Fraction
from itertools import combinations
from typing import Any

from proofs.definitions.arithmetic import HALF, mp, real, summit, z
from proofs.definitions.claims import Accepted, Fields, defines
from proofs.definitions.contingency import Table, chi_square, squared_z
from proofs.definitions.effects import around
from proofs.definitions.laws import binomial, pvalue
from proofs.definitions.one_count import rate_interval, wilson


@defines("mcnemar")
def _mcnemar(table: Table, alternative: str, distribution: str, midp: bool, correction: bool) -> Fields:
    (_, b), (c, _) = table
    fields = squared_z(b - c, b + c, alternative, correction)
    if distribution == "conditional" and b + c:
        fields["pvalue"] = pvalue(binomial(b + c, HALF), b, alternative, "distance", midp)
    return fields


@defines("bowker")
def _bowker(table: Table, empty_cells: str) -> Fields:
    facing = [(table[i][j], table[j][i]) for i, j in combinations(range(len(table)), 2)]
    terms = [Fraction((b - c) ** 2, b + c) for b, c in facing if b + c]
    return chi_square(sum(terms), len(terms if empty_cells == "drop" else facing))


@defines("paired_diff.wald")
def _wald(table: Table, level: Fraction) -> Fields:
    (_, b), (c, _), n = *table, sum(map(sum, table))
    return around(Fraction(b - c, n), (Fraction(b + c, n) - Fraction(b - c, n) ** 2) / n, level)


@defines("paired_diff.newcombe")
def _newcombe(table: Table, level: Fraction) -> Fields:
    (a, b), (c, d), n = *table, sum(map(sum, table))
    cross, margins = a * d - b * c, (a + b) * (c + d) * (a + c) * (b + d)
    phi = real(max(cross - HALF * n, 0) if cross > 0 else cross) / mp.sqrt(margins) if margins else 0
    p1, p2, (l1, u1), (l2, u2) = (
        mp.mpf(a + b) / n,
        mp.mpf(a + c) / n,
        wilson(a + b, n, z(level)),
        wilson(a + c, n, z(level)),
    )
    below, above = (
        mp.sqrt(u * u - 2 * phi * u * v + v * v) for u, v in [(p1 - l1, u2 - p2), (u1 - p1, p2 - l2)]
    )
    return {"lower": p1 - p2 - below, "upper": p1 - p2 + above, "estimate": Fraction(b - c, n)}


@defines("paired_diff.tango")
def _tango(table: Table, level: Fraction) -> Fields:
    (_, b), (c, _), n = *table, sum(map(sum, table))

    def accepts(at: Fraction) -> bool:
        d = real(at)
        p01 = summit(
            lambda p: b / (p + d) + c / p - 2 * (n - b - c) / (1 - 2 * p - d), max(mp.zero, -d), (1 - d) / 2
        )
        return bool((b - c - n * d) ** 2 <= z(level) ** 2 * n * (2 * p01 + d - d * d))

    return {"pieces": Accepted(accepts, -1, 1), "estimate": Fraction(b - c, n)}


@defines("paired_odds_ratio.interval")
def _odds_ratio(table: Table, **options: Any) -> Fields:
    return rate_interval(table[0][1], Fraction(1), table[1][0], Fraction(1), **options)
