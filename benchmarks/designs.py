"""Exact r×c tests against R's fisher.test, and the tests of trend, fit and strata against their targets."""

import math
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random

import exact
from benchmarks.measure import duration, peak_megabytes, print_table, seconds

# Each table of more than four cells that has a p-value in a sample of open trial reports.
TRIAL_TABLES = Path(__file__).with_name("trial_tables.txt").read_text(encoding="utf-8").split()

# All but one of these are past the default workspace of fisher.test.
HARD = [
    "63,56/702,493/855,555/49,30/408,229/49,53",
    "1,77,160,80,82/0,20,39,20,21/1,39,81,40,39",
    "1088,126,342,516,594,578,528,378,272,160,68,40,22,4,2/12,1,5,4,11,11,5,7,6,3,1,0,0,0,0",
    "2,3,4,1,5/5,2,1,3,2/1,4,5,2,1/3,1,2,6,2/2,5,1,1,4",
    "110,95,80/88,102,91/75,90,120",
    "31,44,27,19,12,8,5,3,6,2/25,38,35,24,9,14,2,7,3,5",
    "20,15,10,5/12,18,14,9/6,11,16,13/3,8,12,17",
    "40,35,30/28,41,33/35,29,45/22,38,27/31,30,36",
]
R_PATIENCE = 45


def ten_digits(table: str) -> str:
    return exact.fisher(table).pvalue.digits(10)


def r_seconds(table: str) -> float | None:
    """None if R is missing, fails, or runs out of patience."""
    if shutil.which("Rscript") is None:
        return None
    rows = ", ".join(f"c({row})" for row in table.split("/"))
    code = f"cat(sum(system.time(fisher.test(rbind({rows}), workspace = 2e8))[1:2]))"
    try:
        done = subprocess.run(
            ["Rscript", "-e", code], capture_output=True, text=True, timeout=R_PATIENCE, check=True
        )
    except subprocess.SubprocessError:
        return None
    return float(done.stdout)


def hard_tables() -> Iterator[list[object]]:
    gains = []
    for table in HARD:
        start = time.process_time()
        digits = ten_digits(table)
        own, peer = time.process_time() - start, r_seconds(table)
        megabytes = peak_megabytes(f"import exact; exact.fisher({table!r}).pvalue.digits(10)")
        rows = [list(map(int, row.split(","))) for row in table.split("/")]
        shape = f"{len(rows)}×{len(rows[0])} of {sum(map(sum, rows)):,}"
        gains += [peer / own] if peer else []
        against = [duration(peer), f"{peer / own:.1f}×"] if peer else ["no answer", ""]
        yield [shape, digits, duration(own), f"{megabytes:.0f} MB", *against]
    if gains:
        yield ["Geometric mean", "", "", "", "", f"{statistics.geometric_mean(gains):.1f}×"]


def strata(count: int, size: int) -> list[list[list[int]]]:
    random, found = Random(1), []
    for _ in range(count):
        first = random.randint(size // 3, 2 * size // 3)
        groups = [
            (n, sum(random.random() < p for _ in range(n))) for n, p in ((first, 0.45), (size - first, 0.4))
        ]
        found.append([[x, n - x] for n, x in groups])
    return found


def trend(scores: list[float]) -> str:
    n = 5_000 // len(scores)
    x = [round(n * (0.3 + 0.04 * i / len(scores))) for i in range(len(scores))]
    return exact.trend(x, [n] * len(x), scores, distribution="conditional").pvalue.digits(10)


def refusal(rows: int, columns: int, mean: int) -> None:
    random = Random(1)
    try:
        exact.fisher(
            [[round(random.gauss(mean, math.sqrt(mean))) for _ in range(columns)] for _ in range(rows)]
        )
    except exact.LimitError:
        return
    raise AssertionError("the table was within reach")


def others() -> Iterator[list[object]]:
    times = sorted(seconds(partial(ten_digits, table)) for table in TRIAL_TABLES)
    for name, share, target in (
        ("median", 0.5, "5 ms"),
        ("95th percentile", 0.95, "0.1 s"),
        ("slowest", 1, ""),
    ):
        label = f"`fisher` on {len(times)} tables from trial reports, to 10 digits: {name}"
        yield [label, duration(times[math.ceil(share * len(times)) - 1]), target]
    many = strata(200, 25)
    work: dict[str, tuple[Callable[[], object], str]] = {
        "`hardy_weinberg` on 500,000": (
            lambda: exact.hardy_weinberg("20300,159400,320300").pvalue.digits(),
            "1 s",
        ),
        "Exact `trend` on 5,000 in 4 groups, to 10 digits": (partial(trend, [0, 0.5, 2, 8]), "1 s"),
        "The same in 5 groups": (partial(trend, [1, 2, 3, 4, 5]), "1 s"),
        "The same in 10 groups": (partial(trend, list(range(10))), "1 s"),
        "Exact `cmh` on 200 strata of 25": (
            lambda: exact.cmh(many, distribution="conditional").pvalue.digits(),
            "1 s",
        ),
        "`common_odds_ratio.interval` on those": (
            lambda: [each.digits() for each in exact.common_odds_ratio.interval(many).fields.values()],
            "5 s",
        ),
        "Refusing a 6×7 table of 1,700": (partial(refusal, 6, 7, 40), "2 s"),
        "Refusing a 2×20 table of 4,000": (partial(refusal, 2, 20, 100), "2 s"),
    }
    for label, (job, target) in work.items():
        yield [label, duration(seconds(job, repeats=2)), target]


if __name__ == "__main__":
    print_table("Larger designs", ["Work", "Time", "Target"], others())
    header = ["Table", "p-value", "exact", "Peak memory", "R", "Gain"]
    print_table("Hard r×c tables, to 10 proved digits", header, hard_tables())
