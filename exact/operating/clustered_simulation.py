"""Coverage and width of an interval for litters, from seeded samples."""

import math
from collections import Counter

import numpy as np

from exact import limits
from exact.caching import cached
from exact.designs.clustered.litters import require_moderate
from exact.designs.clustered.population import Population
from exact.methods.clustered._float_fit import Array, Samples
from exact.registry.case import Case
from exact.registry.results import Simulated

_BATCH = 10_000


def simulate(
    interval: Case, first: Population, second: Population, runs: int, seed: int
) -> tuple[Simulated, Simulated, int]:
    """The coverage, the width, and the number of runs whose interval is undefined."""
    ends = interval.method.simulation
    if ends is None:
        raise interval.method.lacks("simulation", "a coverage with too many samples to enumerate")
    for group in (first, second):
        require_moderate(group.sizes)
        limits.RUNS.require(runs, "runs")
        limits.RUNS.require(runs / group.probability_kept, "the number of samples to be drawn for a group")
    difference = float(first.contrast(second, interval))
    options = {name: interval[name] for name in interval.method.options}
    covered = undefined = 0
    width = squares = 0.0
    for start in range(0, runs, _BATCH):
        count = min(_BATCH, runs - start)
        samples = (_draw(group, count, (seed, start, at)) for at, group in enumerate((first, second)))
        lower, upper = ends(next(samples), next(samples), interval["level"], **options)
        covered += int(np.count_nonzero((lower <= difference) & (difference <= upper)))
        undefined += int(np.isnan(upper - lower).sum())
        width += float(np.nansum(upper - lower))
        squares += float(np.nansum((upper - lower) ** 2))
    return _mean(covered, covered, runs, seed), _mean(width, squares, runs, seed), undefined


def _mean(total: float, squares: float, runs: int, seed: int) -> Simulated:
    variance = max(squares - total * total / runs, 0) / (runs - 1)
    return Simulated(total / runs, math.sqrt(variance / runs), runs, seed)


@cached(48)
def _draw(group: Population, count: int, seed: tuple[int, ...]) -> Samples:
    """Samples of one group. They are kept with their fits, since the cells of a table share groups."""
    generator = np.random.default_rng(seed)
    sizes = Counter(group.sizes)
    probabilities = {n: [float(probability) for probability in group.probabilities(n)] for n in sizes}
    kept: dict[int, list[Array]] = {n: [] for n in sizes}
    missing = count
    while missing > 0:
        batch = min(math.ceil(missing * 1.1 / group.probability_kept), 5 * _BATCH)
        tables = {n: generator.multinomial(litters, probabilities[n], batch) for n, litters in sizes.items()}
        responders = np.sum([table @ np.arange(n + 1) for n, table in tables.items()], 0)
        rows = np.flatnonzero([group.keeps(total) for total in responders.tolist()])[:missing]
        for n, table in tables.items():
            kept[n].append(table[rows])
        missing -= len(rows)
    return Samples({n: np.concatenate(parts).T.astype(np.int32) for n, parts in kept.items()})
