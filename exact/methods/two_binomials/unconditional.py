"""Boschloo's and Barnard's tests: an ordering of the tables, maximised over the common proportion."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import ClassVar, Literal

from exact.arith.combinatorics import binomial_row
from exact.arith.functions import contenders, deferred, minimum
from exact.arith.real import Real
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.distributions.event import Event
from exact.inference.nuisance.supremum import Supremum, supremum
from exact.inference.orderings import ByFisher, by_pooled_z, by_unpooled_z
from exact.methods.one_sample.intervals import binomial_interval
from exact.registry.declarations import Cost
from exact.registry.inputs import Alternative, Level, Size, Successes1, Successes2
from exact.registry.method import method
from exact.registry.results import StatisticResult


class BarnardResult(StatisticResult):
    meanings: ClassVar[Mapping[str, str]] = {"statistic": "z", "nuisance": "the p1 = p2 of the maximum"}

    nuisance: Real


class BoschlooResult(BarnardResult):
    meanings: ClassVar[Mapping[str, str]] = {**BarnardResult.meanings, "statistic": "the conditional level"}


_maximising = partial(method, design=TWO_BINOMIALS, nuisance="maximised")


@_maximising(
    source="Boschloo (1970); Buhrman (1979), (2.8) and (2.11); Berger and Boos (1994)",
    ordering=lambda values: ByFisher(values["rule"]),
    confined_by="gamma",
    cost=Cost(250, 100, 200, reach=2_000),
    headings=("(?:γ|gamma)i? rule=joint",),
    recommended=True,
)
def boschloo(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    alternative: Alternative = "two-sided",
    rule: Literal["central", "minlike", "joint"] = "central",
    gamma: Level | None = None,
) -> BoschlooResult:
    """Boschloo's test: the supremum, over p1 = p2, of a Fisher p-value as small as the one seen.

    Two-sided, `central` doubles the smaller one-sided result, `minlike` orders the tables by Fisher's
    two-sided p-value, and `joint` orders them by their smaller tail and maximises once. `statistic` is
    the conditional level that bounds the region: the smaller tail, for `central` and `joint`.
    `nuisance` is the least p1 = p2 at which the maximum is reached.

    With `gamma`, each maximum is Berger and Boos's, as in `barnard`; `central` thus adds gamma twice.

    In a table, the groups are the rows; SciPy's `boschloo_exact` takes them as columns.

    >>> boschloo(2, 5, 3, 5, alternative="less").pvalue.rational
    Fraction(193, 512)
    """
    table = Table(x1, n1, x2, n2)
    doubled = alternative == "two-sided" and rule == "central"
    if doubled and gamma is not None:
        # Over a part of the range, the smaller tail need not give the smaller result.
        sides = [boschloo(*table, side, gamma=gamma) for side in ("less", "greater")]
        smaller = sides[contenders([-side.pvalue for side in sides])[0]]
        pvalue = minimum(1, *(2 * side.pvalue for side in sides))
        return BoschlooResult(pvalue=pvalue, statistic=smaller.statistic, nuisance=smaller.nuisance)
    level, side = ByFisher(rule).level(table, alternative)
    size, nuisance = _maximised(ByFisher(rule).region_at(table, alternative, level, side), table, gamma)
    return BoschlooResult(
        pvalue=minimum(1, 2 * size) if doubled else size, statistic=Real(level), nuisance=nuisance
    )


@_maximising(
    source="Barnard (1945); Suissa and Shuster (1985); Berger and Boos (1994)",
    ordering=lambda values: by_pooled_z if values["pooled"] else by_unpooled_z,
    confined_by="gamma",
    cost=Cost(520, 160, 200, reach=2_000),
    minor_options=("pooled",),
    recommended=True,
)
def barnard(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    alternative: Alternative = "two-sided",
    pooled: bool = True,
    gamma: Level | None = None,
) -> BarnardResult:
    """Barnard's test: the supremum, over p1 = p2, of a z at least as extreme as the one seen.

    z has the pooled variance, or with `pooled=false` the unpooled one, and two-sided the order is by |z|.
    Equal estimates give z = 0, and unequal ones with no variance ±∞. `nuisance` is the least p1 = p2 at
    which the maximum is reached.

    With `gamma`, the maximum is Berger and Boos's: it is taken over the Clopper–Pearson interval of level
    1 − gamma for p1 = p2, and gamma is added, up to 1 in all.

    In a table, the groups are the rows; SciPy's `barnard_exact` takes them as columns.

    >>> barnard(1, 1, 2, 3).pvalue.rational
    Fraction(7, 8)
    """
    table, ordering = Table(x1, n1, x2, n2), by_pooled_z if pooled else by_unpooled_z
    size, nuisance = _maximised(ordering.region(table, alternative), table, gamma)
    return BarnardResult(pvalue=size, statistic=ordering.statistic(table), nuisance=nuisance)


@_maximising(
    source="Suissa and Shuster (1985)",
    ordering=by_unpooled_z,
    cost=Cost(450, 150, 200),
    repeats="barnard pooled=false",
)
def suissa_shuster(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> BarnardResult:
    """Suissa and Shuster's test, which is `barnard` with the unpooled z.

    >>> suissa_shuster(0, 2, 2, 2).pvalue.rational
    Fraction(1, 8)
    """
    return barnard(x1, n1, x2, n2, alternative, pooled=False)


def _maximised(region: Event, table: Table, gamma: Fraction | None) -> Supremum:
    if gamma is None:
        return supremum(region)
    plausible = binomial_interval(table.successes, table.n, 1 - gamma)
    size, nuisance = _supremum_between(
        region, plausible.lower, plausible.upper, 2 * table.successes <= table.n
    )
    return Supremum(minimum(1, size + gamma), nuisance)


def _supremum_between(region: Event, low: Real, high: Real, leans_left: bool) -> Supremum:
    """A symmetric region is searched on the longer side of 1/2 alone, so that twin maxima need no comparing."""
    half = Fraction(1, 2)
    if region.counts == binomial_row(region.n):
        return Supremum(Real(1), low)  # It holds every table, so every p reaches the maximum.
    if region.counts != region.counts[::-1] or not low < half < high:
        return supremum(region, low, high)
    if leans_left:
        return supremum(region, low, half)
    size, twin = supremum(region, 1 - high, half)
    return Supremum(size, deferred(lambda: twin if twin >= low else 1 - twin))
