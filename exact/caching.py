"""The owner of every cache that outlives a call."""

import functools
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")
Function = TypeVar("Function", bound=Callable[..., Any])

# An answer for n trials holds about n² bits, so only small ones are kept.
_LARGEST_N = 200
_ANSWERS = 2_048

_caches: list[tuple[Any, bool]] = []


def cached(size: int, *, setup: bool = False) -> Callable[[Function], Function]:
    """Keep a function's latest answers. `setup` marks those that depend on no data, such as a row of C(n, k)."""

    def decorate(function: Function) -> Function:
        cache = functools.lru_cache(size)(function)
        _caches.append((cache, setup))
        return cast(Function, cache)

    return decorate


def remembered(
    function: Callable[Concatenate[int, Arguments], Answer],
) -> Callable[Concatenate[int, Arguments], Answer]:
    """Keep what the rows of a table share, for a function whose first argument is a number of trials."""
    plain, kept = cast(Any, function), cached(_ANSWERS)(cast(Any, function))

    @functools.wraps(function, updated=())
    def call(n: int, /, *rest: Any) -> Any:
        return (kept if n <= _LARGEST_N else plain)(n, *rest)

    return cast(Callable[Concatenate[int, Arguments], Answer], call)


def forget(*, setup: bool = False) -> None:
    """Empty the caches of answers, and with `setup` the others too."""
    for cache, is_setup in _caches:
        if setup or not is_setup:
            cache.cache_clear()
