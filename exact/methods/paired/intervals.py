"""Intervals that compare the first measurement of a pair with the second."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar, Literal

from flint import arb, ctx
from gmpy2 import mpq

from exact.arith.functions import sqrt
from exact.arith.real import Real
from exact.designs.estimands import PAIRED_DIFFERENCE, PAIRED_ODDS_RATIO
from exact.designs.paired.design import DISCORDANT_PAIRS, PAIRS, PairedTable
from exact.distributions.limiting import z
from exact.inference.ratios import odds_set
from exact.methods.one_sample.closed_forms import wilson
from exact.methods.two_binomials.intervals.asymptotic import clipped
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Level
from exact.registry.method import method
from exact.registry.results import IntervalResult
from exact.solve.roots import Root


class PairedDifference(IntervalResult):
    meanings: ClassVar[Mapping[str, str]] = {"estimate": "the first measurement less the second, (b − c)/n"}


class PairedOddsRatio(IntervalResult):
    meanings: ClassVar[Mapping[str, str]] = {"estimate": "the first measurement over the second, b/c"}


_for_difference = partial(method, design=DISCORDANT_PAIRS, estimand=PAIRED_DIFFERENCE, cost=Cost(220, 80))


@_for_difference(
    name="paired_diff.wald", source="Newcombe (1998), paired data, method 1", names=("paired wald",)
)
def wald(table: PairedTable, level: Level = DEFAULT_LEVEL) -> PairedDifference:
    """Wald's interval for a difference of paired proportions: (b − c)/n ± z·√(b + c − (b − c)²/n)/n.

    It is clipped to [−1, 1], and is a single point if there are no discordant pairs.

    >>> wald([[20, 15], [6, 5]]).upper.digits(4)
    '0.3825'
    """
    (a, b), (c, d) = table
    n = a + b + c + d
    estimate, reach = mpq(b - c, n), z(level) * sqrt(b + c - mpq((b - c) ** 2, n)) / n
    return PairedDifference(**clipped(estimate, -reach + estimate, reach + estimate))


@_for_difference(
    name="paired_diff.newcombe",
    source="Newcombe (1998), paired data, method 10",
    design=PAIRS,
    names=("paired newcombe",),
)
def newcombe(table: PairedTable, level: Level = DEFAULT_LEVEL) -> PairedDifference:
    """Newcombe's interval for a difference of paired proportions, from the Wilson intervals of the two.

    Their distances to the proportions are added as sides of a triangle, with the correlation φ of the table. If
    ad − bc is positive, n/2 is first taken from it, but not past 0. An empty margin gives φ = 0.

    >>> result = newcombe([[36, 12], [2, 0]])
    >>> result.lower.digits(3), result.upper.digits(4)
    ('0.0569', '0.3404')
    """
    (a, b), (c, d) = table
    n, cross, margins = a + b + c + d, a * d - b * c, (a + b) * (c + d) * (a + c) * (b + d)
    phi = Real(min(cross, max(cross - mpq(n, 2), 0))) / sqrt(margins or 1)

    def reach(first: int, second: int) -> Real:
        """From how far the lower Wilson limits lie below first/n and second/n."""
        u, v = (Real(mpq(x, n)) - wilson(x, n, level).lower for x in (first, second))
        return sqrt(u**2 + v**2 - 2 * phi * u * v)

    estimate = mpq(b - c, n)
    return PairedDifference(
        lower=-reach(a + b, b + d) + estimate, upper=reach(c + d, a + c) + estimate, estimate=Real(estimate)
    )


@_for_difference(
    name="paired_diff.tango", source="Tango (1998)", names=("tango",), cost=Cost(130, 60), recommended=True
)
def tango(table: PairedTable, level: Level = DEFAULT_LEVEL) -> PairedDifference:
    """Tango's score interval for a difference of paired proportions.

    It holds each δ with (b − c − n·δ)² ≤ z²·n·(p10 + p01 − δ²), at the likeliest p10 and p01 that differ by δ.
    It leaves out 0 just when `mcnemar distribution=normal` rejects, and lies in [−1, 1] without clipping.

    >>> tango([[12, 16], [24, 1]]).lower.digits(8)
    '-0.36742582'
    """
    (a, b), (c, d) = table
    n, square = a + b + c + d, z(level) ** 2
    return PairedDifference(
        lower=_lowest(b, c, n, square), upper=-_lowest(c, b, n, square), estimate=Real(mpq(b - c, n))
    )


def _lowest(b: int, c: int, n: int, square: Real) -> Real:
    """The difference below the estimate at which the score, which falls with it, has this square."""

    def excess(delta: arb) -> arb:
        # The likeliest p01 is the greater root of 2n·p² + middle·p − c·δ·(1 − δ).
        middle = (2 * n - b + c) * delta - b - c
        p01 = ((middle**2 + 8 * n * c * delta * (1 - delta)).nonnegative_part().sqrt() - middle) / (4 * n)
        return (b - c - n * delta) ** 2 - square.ball(ctx.prec) * n * (2 * p01 + delta * (1 - delta))

    return Real(-1 if c == n else Root(excess, -1, mpq(b - c, n), increasing=False))


@method(
    name="paired_odds_ratio.interval",
    source="Breslow and Day (1980), Section 5.2; Fay (2010)",
    design=DISCORDANT_PAIRS,
    estimand=PAIRED_ODDS_RATIO,
    nuisance="conditioned",
    cost=Cost(120, 60, 2_000),
    names=("matched odds ratio", "matched pairs odds ratio", "mcnemar odds ratio"),
)
def odds_ratio_interval(
    table: PairedTable,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Literal["central", "minlike", "blaker"] = "central",
    midp: bool = False,
) -> PairedOddsRatio:
    """Exact confidence set for the odds ratio within pairs, p10/p01, given the number of discordant pairs.

    It is the set of `binomial.interval` for b of b + c, turned into odds. It leaves out 1 just when `mcnemar`
    rejects. b = 0 or c = 0 puts the estimate, and the limit on its side, at 0 or ∞. With no discordant pairs
    the set runs from 0 to ∞, and there is no estimate.

    >>> odds_ratio_interval([[21, 9], [2, 12]]).lower.digits(6)
    '0.931412'
    """
    return PairedOddsRatio(**odds_set(table[0][1], table[1][0], 1, level, alternative, rule, midp))
