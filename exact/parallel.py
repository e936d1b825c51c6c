"""Running a long list of independent jobs in shards: here, on local processes, or on a Dask cluster.

Results come back in order, so they do not depend on who computed them.
"""

import functools
import hashlib
import os
import sys
import time
import types
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, Protocol, TypeVar

from exact import limits
from exact.caching import cached
from exact.errors import InputError, LimitError, missing_extra, quoted

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Progress = Callable[[str, int], AbstractContextManager[Callable[..., None]]]

_SHARD_SECONDS = 0.3
_LARGEST_SHARD = 2_000
# Starting processes takes about this long, so shorter work stays here.
_WORTH_SHARING_SECONDS = 1.0
_MOST_LOSSES = 3


def silent(description: str, total: int) -> AbstractContextManager[Callable[..., None]]:
    return nullcontext(lambda steps=1: None)


@dataclass(frozen=True)
class Workers:
    """Where work runs, and who hears of its progress."""

    jobs: int = 1
    scheduler: str | None = None
    progress: Progress = silent

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


_current: ContextVar[Workers | None] = ContextVar("workers", default=None)


def current() -> Workers:
    return _current.get() or Workers()


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cached(1, setup=True)
def engine_fingerprint() -> str:
    """A hash of this package's source. Work done by other code is never mixed with ours."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()


def in_shards(
    function: Callable[[Item], Answer], items: Iterable[Item], total: int, description: str
) -> Generator[list[Answer], None, None]:
    """`function` of each item, in order, a shard at a time. Functions, items and answers must pickle."""
    workers, stream = current(), iter(items)
    size, spent, slowest, done = 1, 0.0, 0.0, 0
    with workers.progress(description, total) as advance:
        # The slowest shard may have paid for an import, so it does not count.
        while workers.scheduler is None and not (
            workers.jobs > 1 and _is_worth_sharing(spent - slowest, done, total)
        ):
            shard = list(islice(stream, size))
            if not shard:
                return
            answers, seconds = _run(function, shard)
            size, spent, done = _next_size(len(shard), seconds), spent + seconds, done + len(shard)
            slowest = max(slowest, seconds)
            advance(len(shard))
            yield answers
        for answers in _shared(function, stream, size, workers):
            advance(len(answers))
            yield answers


def _is_worth_sharing(spent: float, done: int, total: int) -> bool:
    return spent > _WORTH_SHARING_SECONDS / 5 and spent * (total - done) / done > _WORTH_SHARING_SECONDS


class _Pool(Protocol):
    width: int

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any: ...

    def result(self, future: Any) -> Any:
        """The future's result, or None if its worker was lost."""

    def close(self) -> None: ...


def _shared(
    function: Callable[[Item], Answer], stream: Iterator[Item], size: int, workers: Workers
) -> Iterator[list[Answer]]:
    def start() -> _Pool:
        return _Cluster(workers.scheduler) if workers.scheduler else _Processes(workers.jobs)

    def send(shard: list[Item]) -> tuple[list[Item], Any]:
        return shard, pool.submit(_run_elsewhere, function, shard, engine_fingerprint(), raised)

    raised = {name: each.value for name, each in limits.ALL.items()}
    waiting: deque[tuple[list[Item], Any]] = deque()
    pool, losses = start(), 0
    try:
        while True:
            while len(waiting) < 3 * pool.width and (shard := list(islice(stream, size))):
                waiting.append(send(shard))
            if not waiting:
                return
            result = pool.result(waiting[0][1])
            if result is None:
                losses += 1
                if losses == _MOST_LOSSES:
                    raise LimitError(
                        "workers keep dying on one shard, or cannot start, perhaps for lack of memory. Try --jobs 1."
                    )
                pool.close()
                pool = start()
                waiting = deque(send(shard) for shard, _ in waiting)
                continue
            waiting.popleft()
            answers, seconds = result
            size, losses = _next_size(len(answers), seconds), 0
            yield answers
    finally:
        pool.close()


def _next_size(size: int, seconds: float) -> int:
    return max(1, min(4 * size, _LARGEST_SHARD, int(size * _SHARD_SECONDS / max(seconds, 1e-6))))


def _run(function: Callable[[Item], Answer], shard: list[Item]) -> tuple[list[Answer], float]:
    start = time.monotonic()
    # A job that is itself made of jobs runs them in place.
    with Workers().in_use():
        return [function(item) for item in shard], time.monotonic() - start


def _run_elsewhere(
    function: Callable[[Item], Answer], shard: list[Item], fingerprint: str, raised: dict[str, int]
) -> tuple[list[Answer], float]:
    if fingerprint != engine_fingerprint():
        raise InputError("a worker runs another version of exact. Install the same one on every worker.")
    for name, value in raised.items():
        limits.set_limit(name, value)
    return _run(function, shard)


class _Processes:
    def __init__(self, jobs: int) -> None:
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        context = multiprocessing.get_context("spawn")
        self.width = jobs
        lifeline, self._holder = context.Pipe(duplex=False)
        self._executor = ProcessPoolExecutor(jobs, context, initializer=_hold_lifeline, initargs=(lifeline,))

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            with _main_hidden():
                return self._executor.submit(function, *arguments)
        except (RuntimeError, OSError, ValueError):
            # A pool that is breaking while it starts a worker fails on a closed pipe, not as a broken pool.
            return None

    def result(self, future: Any) -> Any:
        from concurrent.futures import BrokenExecutor, wait

        # Work that is sent just as the pool breaks is never answered, so ask now and then if the pool lives.
        while future and not wait([future], timeout=2).done:
            if self.submit(int) is None:
                return None
        try:
            return future and future.result()
        except BrokenExecutor:
            return None

    def close(self) -> None:
        self._holder.close()
        self._executor.shutdown(cancel_futures=True)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """A new worker would run the caller's script again. It needs only this package, so it is not told of one."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = types.ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _hold_lifeline(lifeline: Any) -> None:
    """End this worker as soon as its parent lets go of the pipe, even by being killed."""
    import signal
    import threading

    def watch() -> None:
        lifeline.poll(None)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class _Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("--scheduler", "Dask", "cluster") from None
        try:
            self._client = distributed.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"no Dask scheduler answers at {quoted(address, 80)}. Start one with `dask scheduler`."
            ) from None
        try:
            self._client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            self.close()
            raise InputError("the scheduler has no workers. Start them with `dask worker ADDRESS`.") from None
        self.width = max(2, sum(self._client.nthreads().values()))

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        # As a partial, the shard stays one opaque object that Dask does not search for keys.
        return self._client.submit(functools.partial(function, *arguments), pure=False)

    def result(self, future: Any) -> Any:
        from concurrent.futures import CancelledError

        import distributed

        try:
            return future.result()
        except (distributed.KilledWorker, CancelledError, OSError):
            return None

    def close(self) -> None:
        self._client.close()
