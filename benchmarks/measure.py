"""Measuring and printing, for every benchmark. Times are CPU times, so other load matters little."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence

from exact.caching import forget


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least CPU time of `repeats` runs, each with no remembered answer."""
    times = []
    for _ in range(repeats):
        forget()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(code: str) -> float:
    """The peak resident memory of a fresh Python that runs `code`."""
    report = "\nprint(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
    done = subprocess.run([sys.executable, "-c", code + report], check=True, capture_output=True, text=True)
    return int(done.stdout.split()[-1]) / 1024


def duration(time_taken: float) -> str:
    return f"{time_taken:.3g} s" if time_taken >= 1 else f"{time_taken * 1000:.3g} ms"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, a row at a time as each is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
