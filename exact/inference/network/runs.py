"""Arrays that are cut into runs of consecutive places."""

from collections.abc import Iterator

import numpy as np

from exact.inference.network.arithmetic import WIDE_ROUNDINGS, Arithmetic, Array

# Arrays of this length stay in the processor's cache.
CHUNK = 1 << 16


def batches(lengths: Array) -> Iterator[slice]:
    """Slices whose lengths add up to about a chunk."""
    ends = np.cumsum(lengths)
    cuts = np.unique(np.searchsorted(ends, np.arange(CHUNK, ends[-1], CHUNK))).tolist()
    return map(slice, [0, *cuts], [*cuts, len(lengths)])


def members(starts: Array, lengths: Array) -> tuple[Array, Array]:
    """The members of runs of consecutive integers: the run of each, and its value."""
    run = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    shifts = (starts - (np.cumsum(lengths) - lengths)).astype(np.int32)
    return run, np.arange(len(run), dtype=np.int32) + shifts[run]


def tails_of(weights: Array, starts: Array, numbers: Arithmetic) -> Array:
    """Running totals from the end of each run. Runs of about one length are summed together, as padded rows."""
    tails, lengths = np.empty_like(weights), np.diff(starts)
    kinds = np.frexp(lengths)[1] if len(lengths) * lengths.max() > 512 else np.zeros(len(lengths))
    numbers.rounds(2 + int(lengths.max()) // WIDE_ROUNDINGS)
    for kind in np.unique(kinds):
        runs = np.flatnonzero(kinds == kind)
        back = np.arange(lengths[runs].max())
        rows = max(1, CHUNK // len(back))
        for first in range(0, len(runs), rows):
            some = runs[first : first + rows, None]
            places, inside = np.maximum(starts[some + 1] - 1 - back, 0), back < lengths[some]
            tails[places[inside]] = numbers.running_totals(weights[places])[inside]
    return tails
