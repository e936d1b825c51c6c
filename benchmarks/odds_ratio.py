"""Intervals for the odds ratio against SciPy's, and the reach of Santner and Snell's greedy construction."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from scipy.stats.contingency import odds_ratio

import exact
from benchmarks.measure import duration, print_table, seconds
from exact.methods.two_binomials.intervals.greedy import construction

TABLES = [(10, 25, 18, 25), (200, 500, 230, 500), (2_000, 5_000, 2_150, 5_000), (12, 5_000, 30, 5_000)]


def ours(table: tuple[int, int, int, int], rule: Any) -> list[str]:
    result = exact.odds_ratio.interval(*table, rule=rule)
    return [value.digits(15) for value in result.fields.values()]


def scipys(x1: int, n1: int, x2: int, n2: int) -> object:
    return odds_ratio([[x1, n1 - x1], [x2, n2 - x2]]).confidence_interval()


def intervals() -> Iterator[list[str]]:
    for table in TABLES:
        central, *others = (seconds(partial(ours, table, rule)) for rule in ("central", "minlike", "blaker"))
        peer = seconds(partial(scipys, *table))
        name = "{:,}/{:,} against {:,}/{:,}".format(*table)
        yield [name, duration(central), duration(peer), f"{central / peer:.2f}", *map(duration, others)]


def constructions() -> Iterator[list[object]]:
    for n in (2, 5, 7, 10):
        build = partial(construction, n, n, Fraction(19, 20))
        time_taken = seconds(build, repeats=1)
        yield [f"{n} + {n}", len(build()) - 1, duration(time_taken)]


if __name__ == "__main__":
    print_table(
        "Odds ratio: both limits and the estimate, to 15 proved digits",
        ["Table", "Cornfield", "SciPy", "Ours / SciPy", "Baptista–Pike", "Blaker"],
        intervals(),
    )
    print_table(
        "The greedy construction at 95%, for every outcome of a design",
        ["Design", "Cut points below 0", "Time"],
        constructions(),
    )
