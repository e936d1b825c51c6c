"""Where the time of one Barnard p-value goes."""

import statistics
from collections.abc import Iterator

import exact
from benchmarks.measure import duration, print_table, seconds
from benchmarks.two_by_two import usual
from exact.designs.two_binomials.table import Table
from exact.distributions.event import Event
from exact.inference.nuisance import float_filter
from exact.inference.nuisance.peaks import isolate_peaks
from exact.inference.orderings import by_pooled_z


def stages(table: Table) -> list[float]:
    event = by_pooled_z.region(table, "less")
    weights = float_filter.Weights(event)
    low = weights.first / (table.n - weights.first)
    found = float_filter.survivors(weights, low, 1, 1)
    assert found is not None

    def models() -> None:
        event.release()
        isolate_peaks(event, found.subintervals, 1, found.guess, weights.ceiling)

    parts = [
        lambda: by_pooled_z.region(table, "less"),
        lambda: float_filter.survivors(float_filter.Weights(event), low, 1, 1),
        lambda: Event(event.counts).in_odds,
        models,
        lambda: exact.barnard(*table, "less").pvalue.digits(30),
    ]
    return [seconds(part, 30) for part in parts]


def rows() -> Iterator[list[str]]:
    for n in (25, 50, 500):
        times = zip(*(stages(Table(*table)) for table in usual(n, n, "less")), strict=True)
        *parts, whole = map(statistics.median, times)
        shares = [f"{part / whole:.0%}" for part in (*parts, whole - sum(parts))]
        yield [f"{n} + {n}", duration(whole), *shares]


if __name__ == "__main__":
    header = [
        "Groups",
        "Whole",
        "Staircase",
        "Float filter",
        "Integers into FLINT",
        "Taylor model",
        "The rest",
    ]
    print_table("Stages of a one-sided Barnard p-value", header, rows())
