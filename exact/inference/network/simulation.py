"""A p-value by simulation, for a walk whose network is out of reach."""

from fractions import Fraction
from functools import reduce

import numpy as np

from exact import limits
from exact.distributions.models import BinomialModel
from exact.inference.inversion import confidence_set
from exact.inference.network.graph import distinct
from exact.inference.network.runs import CHUNK
from exact.inference.network.walk import Walk
from exact.registry.results import Simulated


def simulate(walk: Walk, midp: bool, runs: int, seed: int) -> Simulated:
    """The proportion of random outcomes that are at least as extreme, with Clopper and Pearson's interval.

    With `midp` a coin decides each tie, so that the count is still binomial.
    """
    limits.RUNS.require(runs, "runs")
    random, hits = np.random.default_rng(seed), 0
    size = max(1, min(CHUNK, 64 * CHUNK // walk.length))
    for first in range(0, runs, size):
        beyond, tied = _batch(walk, min(size, runs - first), random)
        hits += beyond + (int(random.binomial(tied, 0.5)) if midp else tied)
    [interval] = confidence_set(BinomialModel(runs), hits, Fraction(Simulated.level), "two-sided", "central")
    mean = hits / runs
    return Simulated(mean, (mean * (1 - mean) / runs) ** 0.5, runs, seed, interval)


def _batch(walk: Walk, runs: int, random: np.random.Generator) -> tuple[int, int]:
    """How many of the runs are more extreme than the observed outcome, and how many tie with it."""
    states, gaps, draws = np.tile(walk.start, (runs, 1)), np.full(runs, -walk.score), []
    for step in range(walk.length):
        draws.append(walk.sample(step, states, random))
        gaps += walk.scores(step, states, draws[-1][:, None])[0][:, 0]
        states = walk.after(step, states, draws[-1])
    beyond, tied = int((gaps > walk.slack).sum()), 0
    close = np.stack(draws, axis=1)[np.abs(gaps) <= walk.slack]
    if not len(close):
        return beyond, tied
    paths, places = distinct(close)
    states, parts = np.tile(walk.start, (len(paths), 1)), []
    for step, x in enumerate(paths.T):
        parts.append([walk.key_of(step, *each) for each in zip(states.tolist(), x.tolist(), strict=True)])
        states = walk.after(step, states, x)
    for own, count in zip(zip(*parts, strict=True), np.bincount(places).tolist(), strict=True):
        key = reduce(walk.combine, own)
        beyond += count * (key > walk.key)
        tied += count * (key == walk.key)
    return beyond, tied
