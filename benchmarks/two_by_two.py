"""Fisher, Boschloo and Barnard to 30 proved digits, against SciPy's floats at its defaults."""

import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from scipy import stats

import exact
from benchmarks.measure import duration, peak_megabytes, print_table, seconds

Table = tuple[int, int, int, int]

SIDES = ("less", "two-sided")
USUAL = [(0.1, 0.003), (0.3, 0.19), (0.5, 0.05), (0.7, 0.01), (0.85, 0.1)]


def near(n1: int, n2: int, rate: float, pvalue: float, side: Any) -> Table:
    """The table with x1 at this rate, and the least x2 that brings Fisher's p-value down to the one given."""
    x1 = round(rate * n1)
    below = (
        x2 for x2 in range(round(rate * n2), n2 + 1) if exact.fisher(x1, n1, x2, n2, side).pvalue <= pvalue
    )
    return x1, n1, next(below, n2), n2


def usual(n1: int, n2: int, side: Any) -> list[Table]:
    return [near(n1, n2, rate * (0.7 if n1 < 30 else 1), pvalue, side) for rate, pvalue in USUAL]


def ours(name: str, table: Table, side: Any, digits: int = 30) -> float:
    def work() -> None:
        getattr(exact, name)(*table, side).pvalue.digits(digits)

    return seconds(work, 5 if table[1] + table[3] < 3_000 else 2)


def scipy_call(name: str, table: Table, side: Any) -> Callable[[], object]:
    x1, n1, x2, n2 = table
    cells = [[x1, n1 - x1], [x2, n2 - x2]] if name == "fisher" else [[x1, x2], [n1 - x1, n2 - x2]]
    return partial(getattr(stats, f"{name}_exact"), cells, alternative=side)


def compared(name: str, label: str, tables: list[Table], side: Any) -> list[str]:
    """The two are timed in turn, round after round, so that a drift in the machine's speed falls on both."""
    slow = name != "fisher" and tables[0][1] * tables[0][3] > 10_000
    times = [
        (ours(name, table, side), seconds(scipy_call(name, table, side), 1 if slow else 5))
        for _ in range(3 if slow else 9)
        for table in tables
    ]
    medians = [duration(statistics.median(column)) for column in zip(*times, strict=True)]
    return [name, label, side, *medians, f"{statistics.median(theirs / own for own, theirs in times):.3g}×"]


def single_values() -> Iterator[list[str]]:
    for n, name, side in product((25, 500), ("boschloo", "barnard"), SIDES):
        yield compared(name, f"{n} + {n}", usual(n, n, side), side)
    for name in ("boschloo", "barnard"):
        yield compared(name, "20 + 2,000", usual(20, 2_000, "less"), "less")
    for n in (25, 5_000):
        yield compared("fisher", f"{n:,} + {n:,}", usual(n, n, "two-sided"), "two-sided")


def whole_tables(folder: Path) -> Iterator[list[str]]:
    """SciPy's time is that of a loop over every seventh table, times seven."""
    sample = list(product(range(52), [51], range(48), [47]))[::7]
    for side in SIDES:
        line = f"-m exact table boschloo n1=51 n2=47 alternative={side} --jobs 1 -o".split()
        rounds = [
            (
                _process(*line, str(folder / "table.csv"), repeats=1),
                7 * sum(seconds(scipy_call("boschloo", table, side), 1) for table in sample),
            )
            for _ in range(5)
        ]
        medians = [duration(statistics.median(column)) for column in zip(*rounds, strict=True)]
        yield [side, *medians, f"{statistics.median(theirs / own for own, theirs in rounds):.0f}×"]


def growth() -> Iterator[list[str]]:
    def median(n: int, digits: int) -> float:
        return statistics.median(
            ours("boschloo", table, "two-sided", digits) for table in usual(n, n, "two-sided")
        )

    def row(label: str, first: float, second: float) -> list[str]:
        return [label, duration(first), duration(second), f"{second / first:.2g}×"]

    yield row("boschloo, 500 + 500 → 5,000 + 5,000", median(500, 30), median(5_000, 30))
    yield row("boschloo at 500 + 500, 30 → 300 digits", median(500, 30), median(500, 300))
    evaluate = _process("-m", "exact", "eval", "fisher", "x1=10", "n1=25", "x2=18", "n2=25")
    yield row("`import scipy.stats` → `exact eval fisher`", _process("-c", "import scipy.stats"), evaluate)


def memory(folder: Path) -> Iterator[list[str]]:
    code = "import exact; exact.boschloo(2000, 5000, 2100, 5000).pvalue.digits(30)"
    yield ["boschloo at 5,000 + 5,000", f"{peak_megabytes(code):.0f} MB"]
    for rows in (10_000, 1_000_000):
        line = [*f"table poisson.pmf k=1..{rows} mu=3 --jobs 1 -o".split(), str(folder / "long.csv")]
        peak = peak_megabytes(f"from exact.cli.main import run; run({line!r})")
        yield [f"a table of {rows:,} rows", f"{peak:.0f} MB"]


def _process(*words: str, repeats: int = 7) -> float:
    times = []
    for _ in range(repeats):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([sys.executable, *words], check=True, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


if __name__ == "__main__":
    print_table("One p-value", ["Test", "Groups", "Side", "exact", "SciPy", "Gain"], single_values())
    print_table("Growth and start-up", ["Step", "From", "To", "Ratio"], growth())
    with tempfile.TemporaryDirectory() as scratch:
        header = ["Side", "exact", "SciPy's loop", "Gain"]
        print_table("The whole Boschloo table, 51 + 47", header, whole_tables(Path(scratch)))
        print_table("Memory", ["Work", "Peak"], memory(Path(scratch)))
