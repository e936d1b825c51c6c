"""Fisher, Boschloo and Barnard to 30 proved digits, against SciPy's floats at its defaults."""

import io
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from scipy import stats

import exact
from benchmarks.measure import duration, peak_megabytes, print_table, seconds
from exact.cli.main import run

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


def compared(name: str, label: str, tables: list[Table], side: Any, target: str) -> list[str]:
    slow = name != "fisher" and tables[0][1] * tables[0][3] > 10_000
    times = [
        (ours(name, table, side), seconds(scipy_call(name, table, side), 1 if slow else 5))
        for table in tables
    ]
    ratios = [theirs / own for own, theirs in times]
    medians = [duration(statistics.median(column)) for column in zip(*times, strict=True)]
    return [name, label, side, *medians, f"{statistics.median(ratios):.1f}×", f"{min(ratios):.1f}×", target]


def single_values() -> Iterator[list[str]]:
    for (n, target), name, side in product(
        ((25, "10×"), (200, "25×"), (500, "100×")), ("boschloo", "barnard"), SIDES
    ):
        yield compared(name, f"{n} + {n}", usual(n, n, side), side, target)
    for n in (25, 5_000):
        yield compared("fisher", f"{n:,} + {n:,}", usual(n, n, "two-sided"), "two-sided", "1×")


def hard_values() -> Iterator[list[str]]:
    rates = (0.1, 0.2, 0.3)
    for name in ("boschloo", "barnard"):
        for side in SIDES:
            yield compared(name, "20 + 2,000", usual(20, 2_000, side), side, "")
            yield compared(
                name, "500 + 500, p near 1e-100", [near(500, 500, r, 1e-100, side) for r in rates], side, ""
            )
        almost_equal = [(x, 500, x + 1, 500) for x in (50, 150, 249)]
        yield compared(name, "500 + 500, p near 1", almost_equal, "two-sided", "")
        yield compared(
            name, "500 + 500, p near 1", [(250 + d, 500, 250 - d, 500) for d in (20, 50, 150)], "less", ""
        )


def whole_tables(folder: Path) -> Iterator[list[str]]:
    for name, side in product(("boschloo", "barnard"), SIDES):
        line = f"table {name} n1=50 n2=50 alternative={side} --jobs 1 -o".split()
        own = seconds(partial(_quietly, [*line, str(folder / "table.csv")]), 1)
        theirs = sum(
            seconds(scipy_call(name, (x1, 50, x2, 50), side), 1) for x1, x2 in product(range(51), repeat=2)
        )
        yield [name, side, duration(own), duration(theirs), f"{theirs / own:.0f}×", "30×, aim for 100×"]


def growth() -> Iterator[list[str]]:
    def median(n: int, digits: int) -> float:
        return statistics.median(
            ours("boschloo", table, "two-sided", digits) for table in usual(n, n, "two-sided")
        )

    def row(label: str, first: float, second: float, target: str) -> list[str]:
        return [label, duration(first), duration(second), f"{second / first:.2g}×", target]

    yield row("boschloo, 500 + 500 → 5,000 + 5,000", median(500, 30), median(5_000, 30), "at most 100×")
    for n in (25, 500):
        yield row(f"boschloo at {n} + {n}, 30 → 300 digits", median(n, 30), median(n, 300), "at most 10×")
    evaluate = _process("-m", "exact", "eval", "fisher", "x1=10", "n1=25", "x2=18", "n2=25")
    yield row(
        "`import scipy.stats` → `exact eval fisher`",
        _process("-c", "import scipy.stats"),
        evaluate,
        "under 0.33×",
    )


def memory(folder: Path) -> Iterator[list[str]]:
    code = "import exact; exact.boschloo(2000, 5000, 2100, 5000).pvalue.digits(30)"
    yield ["boschloo at 5,000 + 5,000", f"{peak_megabytes(code):.0f} MB", "under 500 MB"]
    for rows in (100_000, 1_000_000):
        line = [*f"table poisson.pmf k=1..{rows} mu=3 --jobs 1 -o".split(), str(folder / "long.csv")]
        peak = peak_megabytes(f"from exact.cli.main import run; run({line!r})")
        yield [f"a table of {rows:,} rows", f"{peak:.0f} MB", "the same"]


def _quietly(line: list[str]) -> None:
    with redirect_stdout(None), redirect_stderr(io.StringIO()):
        assert run(line) == 0


def _process(*words: str) -> float:
    times = []
    for _ in range(7):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([sys.executable, *words], check=True, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


if __name__ == "__main__":
    header = ["Test", "Groups", "Side", "exact", "SciPy", "Median gain", "Worst gain", "Target"]
    print_table("One p-value", header, single_values())
    print_table("One p-value, in harder cases", header, hard_values())
    print_table("Growth and start-up", ["Step", "From", "To", "Ratio", "Target"], growth())
    with tempfile.TemporaryDirectory() as scratch:
        header = ["Test", "Side", "exact", "SciPy's loop", "Gain", "Target"]
        print_table("All 2,601 outcomes of 50 + 50", header, whole_tables(Path(scratch)))
        print_table("Memory", ["Work", "Peak", "Target"], memory(Path(scratch)))
