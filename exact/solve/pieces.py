"""Sets on the real line, as the ends of their parts in increasing order."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from exact.arith.real import Real, as_real

Piece = tuple[Real, Real]


def covers(pieces: Iterable[Piece], point: Real) -> bool:
    return any(lower <= point <= upper for lower, upper in pieces)


def negated(pieces: Sequence[Piece]) -> list[Piece]:
    return [(-upper, -lower) for lower, upper in reversed(pieces)]


def intersection(pieces: Iterable[Piece], others: Sequence[Piece], *, closed: bool) -> list[Piece]:
    """The common part. Where two pieces only touch, the point belongs to it if they are `closed`."""
    overlaps = ((max(a, c), min(b, d)) for a, b in pieces for c, d in others)
    return [(low, high) for low, high in overlaps if (low <= high if closed else low < high)]


def joined(parts: Iterable[tuple[Any, Any]], meet: Callable[[Any, Any], bool]) -> list[Piece]:
    """Parts in order, with each run together with the next where `meet` says so of its end and that start."""
    runs: list[tuple[Any, Any]] = []
    for start, end in parts:
        runs.append((runs.pop()[0] if runs and meet(runs[-1][1], start) else start, end))
    return [(as_real(start), as_real(end)) for start, end in runs]
