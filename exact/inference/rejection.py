"""The 2×2 tables that a test rejects: from a threshold if it ranks them, and else a total of successes at a time."""

from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from flint import arb

from exact import limits, parallel
from exact.arith.balls import precision, to_ball
from exact.caching import cached
from exact.designs.two_binomials.region import Region, pmf_balls
from exact.designs.two_binomials.table import Table
from exact.inference.orderings import RankedOrdering
from exact.registry.case import Case
from exact.solve.search import accepted_run

if TYPE_CHECKING:
    from exact.inference.threshold import Threshold


class Rejected(NamedTuple):
    """`undefined` counts the tables that have no p-value."""

    region: Region
    undefined: int


def require_design(test: Case, alpha: Fraction) -> "Threshold | None":
    """Refuse groups that are too large. It gives the search for a threshold, if the test has one."""
    from exact.inference.threshold import Threshold  # NumPy is slow to import.

    n1, n2 = test["n1"], test["n2"]
    outcomes = (n1 + 1) * (n2 + 1)
    if n1 + n2 > limits.UNCONDITIONAL_SIZE.value and outcomes <= limits.OUTCOMES.value:
        return None
    if isinstance(test.ordering, RankedOrdering):
        limits.UNCONDITIONAL_SIZE.require(n1 + n2, "n1 + n2")
    if (threshold := Threshold.of(test, alpha)) is None:
        limits.OUTCOMES.require(outcomes, "the number of outcomes")
    return threshold


def on_diagonal(test: Case, alpha: Fraction, successes: int) -> tuple[list[range], int]:
    """The runs of x1 that are rejected, and how many tables have no p-value."""
    n1, n2 = test["n1"], test["n2"]
    low, high = max(0, successes - n2), min(n1, successes)
    undefined = set()

    def accepts(x1: int) -> bool:
        result = test.at(Table(x1, n1, successes - x1, n2))
        if result is None:
            undefined.add(x1)
        return result is None or result.pvalue > alpha

    if test.ordering and test.method.nuisance:
        n = n1 + n2
        mean = successes * n1 // n
        reach = round(2 * (successes * (n - successes) * n1 * n2 / n**3) ** 0.5)
        anchors = {"less": [high], "greater": [low]}.get(test.alternative, [mean, min(mean + 1, high)])
        if run := accepted_run(accepts, anchors, low, high, (mean - reach + 1, mean + reach + 1)):
            return [range(low, run[0]), range(run[1] + 1, high + 1)], len(undefined)
    return [range(x1, x1 + 1) for x1 in range(low, high + 1) if not accepts(x1)], len(undefined)


@cached(256)
def rejected(test: Case, alpha: Fraction) -> Rejected:
    if threshold := require_design(test, alpha):
        return Rejected(threshold.region(), 0)
    n1, n2 = test["n1"], test["n2"]
    count = n1 + n2 + 1
    shards = parallel.in_shards(partial(on_diagonal, test, alpha), range(count), count, test.method.name)
    runs, undefined = zip(*(each for shard in shards for each in shard), strict=True)
    return Rejected(Region.on_diagonals(n1, n2, runs), sum(undefined))


def reaches(test: Case, alpha: Fraction, p1: Fraction, p2: Fraction, power: Fraction) -> bool:
    """Whether the test has this power. It takes the likeliest totals first, and stops once that is settled."""
    if threshold := require_design(test, alpha):
        return threshold.reaches(p1, p2, power)
    n1, n2 = test["n1"], test["n2"]
    mean = float(n1 * p1 + n2 * p2)
    with precision(64):
        first, second, target = pmf_balls(n1, p1), pmf_balls(n2, p2), to_ball(power)
        found = seen = arb(0)
        for r in sorted(range(n1 + n2 + 1), key=lambda r: abs(r - mean)):
            terms = {x1: first[x1] * second[r - x1] for x1 in range(max(0, r - n2), min(n1, r) + 1)}
            found += sum(terms[x1] for run in on_diagonal(test, alpha, r)[0] for x1 in run)
            seen += sum(terms.values())
            if found >= target or found + (1 - seen) < target:
                return found >= target
    return rejected(test, alpha).region.probability(p1, p2) >= power
