"""Progress of long work, on standard error. Short work shows none."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from datetime import timedelta

from exact.errors import InputError, quoted

_QUIET_SECONDS = 1.5
_SILENT_SECONDS = 2
_SECONDS_BETWEEN_LINES = 5


class _Heartbeat:
    """Says that work goes on, for as long as nothing counts its steps."""

    def __init__(self) -> None:
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._counters = self._width = 0

    def start(self) -> None:
        threading.Thread(target=self._beat, args=(time.monotonic(),), daemon=True).start()

    def stop(self) -> None:
        """Call it before a result or an error is printed."""
        with self._lock:
            self._stopped.set()
            self._erase()

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._lock:
            self._counters += 1
            self._erase()
        try:
            yield
        finally:
            self._counters -= 1

    def _beat(self, start: float) -> None:
        pause, is_terminal = _SILENT_SECONDS, sys.stderr.isatty()
        while not self._stopped.wait(pause):
            pause = 1 if is_terminal else _SECONDS_BETWEEN_LINES
            with self._lock:
                if not (self._counters or self._stopped.is_set()):
                    text = f"working, {timedelta(seconds=round(time.monotonic() - start))} so far"
                    print(text, end="\r" if is_terminal else "\n", file=sys.stderr, flush=True)
                    self._width = len(text) * is_terminal

    def _erase(self) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)
            self._width = 0


heartbeat = _Heartbeat()


@contextmanager
def progress(description: str, total: int) -> Iterator[Callable[..., None]]:
    """Yields `advance(n=1)`. A terminal gets a bar; a log gets a line now and then."""
    start = time.monotonic()
    done, due = 0, start + (_QUIET_SECONDS if sys.stderr.isatty() else _SILENT_SECONDS)
    show: Callable[[int], None] | None = None

    def line(completed: int) -> None:
        left = timedelta(
            seconds=round((time.monotonic() - start) * max(0, total - completed) / max(1, completed))
        )
        of = max(total, completed)  # The total may have been a guess.
        print(f"{description}: {completed:,} of {of:,}, about {left} left", file=sys.stderr, flush=True)

    def advance(steps: int = 1) -> None:
        nonlocal done, due, show
        done += steps
        if time.monotonic() >= due:
            if show is None:
                stack.enter_context(heartbeat.paused())
                show = stack.enter_context(_bar(description, total)) if sys.stderr.isatty() else line
            show(done)
            due = time.monotonic() + (_SECONDS_BETWEEN_LINES if show is line else 0.1)

    with ExitStack() as stack:
        yield advance


@contextmanager
def _bar(description: str, total: int) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeRemainingColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=total)
        yield lambda completed: bar.update(task, completed=completed)


def workers(jobs: int | None, scheduler: str | None, is_shown: bool = True) -> AbstractContextManager[None]:
    """Work inside this context runs on all cores, on `jobs` of them or on a cluster, and shows its progress."""
    from exact import parallel

    if jobs is not None and not (isinstance(jobs, int) and jobs >= 1):
        raise InputError(f"jobs={quoted(jobs)} is not a number of processes.")
    return parallel.Workers(
        jobs or parallel.all_cores(), scheduler, progress if is_shown else parallel.silent
    ).in_use()
