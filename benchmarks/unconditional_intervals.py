"""The exact unconditional intervals for a difference, with every end of every piece to 15 proved digits."""

from collections.abc import Iterator
from functools import partial

import exact
from benchmarks.measure import duration, print_table, seconds
from exact.caching import forget
from exact.registry.results import IntervalResult

# A table, and the most seconds that Chan and Zhang's interval should take for it.
CASES = [
    ((10, 25, 18, 25), 3),
    ((40, 100, 55, 100), 60),
    ((3, 100, 20, 100), 60),
    ((130, 300, 100, 280), None),
    ((400, 1000, 450, 1000), None),
]


def interval(name: str, table: tuple[int, ...]) -> IntervalResult:
    forget()
    result: IntervalResult = getattr(exact.diff, name)(*table)
    for lower, upper in result.pieces:
        lower.digits(15), upper.digits(15)
    return result


def pvalue(table: tuple[int, ...]) -> str:
    x1, n1, x2, n2 = table
    return str(exact.diff.test(x1, n1, x2, n2, margin=-0.1, alternative="greater").pvalue.digits(15))


def rows() -> Iterator[list[str]]:
    interval("chan_zhang", (1, 2, 1, 2))  # The imports are not timed.
    for table, target in CASES:
        works = (partial(interval, "chan_zhang"), partial(interval, "santner_snell"), pvalue)
        times = [duration(seconds(partial(work, table), repeats=1)) for work in works]
        yield ["{}/{} against {}/{}".format(*table), times[0], f"{target} s" if target else "", *times[1:]]


if __name__ == "__main__":
    print_table(
        "Exact unconditional intervals for a difference, to 15 digits",
        ["Table", "Chan–Zhang", "Its target", "Santner–Snell", "Test of a margin"],
        rows(),
    )
