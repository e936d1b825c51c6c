"""The network of a walk: its states as nodes, and as arcs the draws that need not end past the observed score."""

import math
from typing import NamedTuple

import numpy as np

from exact.inference.network.arithmetic import WIDE_ROUNDINGS, Arithmetic, Array
from exact.inference.network.effort import STORED, Effort
from exact.inference.network.runs import CHUNK
from exact.inference.network.walk import Walk


class Layer(NamedTuple):
    """One step. Each node has a state, and the probability of a draw after which every outcome is more extreme.

    Each arc has the rest: the nodes that it joins, its draw, its score and its probability.
    """

    states: Array
    exits: Array
    source: Array
    target: Array
    draw: Array
    score: Array
    probability: Array


def layers_of(walk: Walk, numbers: Arithmetic, depth: float, effort: Effort) -> list[Layer]:
    """The network, less tails of a probability below e^−depth at either side of each draw."""
    layers, states, least = [], walk.start[None, :], np.zeros(1, dtype=np.int64)
    for step in range(walk.length):
        low, mode, high = walk.support(step, states, depth)
        offsets = np.arange(-int((mode - low).max()), int((high - mode).max()) + 1)
        # A term is a product of ratios, and is divided by a sum of such terms.
        ratios = int(max(-offsets[0], offsets[-1]))
        numbers.rounds(2 * ratios * (2 + walk.ratio_roundings) + 2 * (len(offsets) // WIDE_ROUNDINGS) + 5)
        effort.spend(len(states) * len(offsets))
        rows = max(1, CHUNK // len(offsets))
        parts = []
        for first in range(0, len(states), rows):
            some = slice(first, first + rows)
            draws = mode[some, None] + offsets
            x = np.clip(draws, low[some, None], high[some, None])
            score, rest = walk.scores(step, states[some], x)
            possible = x == draws
            kept = possible & (score + rest <= walk.score + walk.slack - least[some, None])
            source = np.nonzero(kept)[0] + first
            effort.spend(STORED * len(source))
            weights = _weights(walk, step, states[some], x, possible, -offsets[0], numbers)
            totals = numbers.row_totals(weights)
            parts.append(
                (
                    numbers.row_totals(np.where(kept, 0, weights)) / totals,
                    source.astype(np.int32),
                    x[kept],
                    score[kept],
                    weights[kept] / totals[source - first],
                )
            )
        exits, source, draw, score, probability = map(np.concatenate, zip(*parts, strict=True))
        following, target = _targets(walk, step, states, source, draw)
        layers.append(Layer(states, exits, source, target, draw, score, probability))
        states, least = following, least_by(target, least[source] + score, len(following))
    return layers


def least_by(nodes: Array, scores: Array, count: int, most: int = 1 << 61) -> Array:
    """The least score of each node, or `most` if that is less."""
    least = np.full(count, most, dtype=np.int64)
    np.minimum.at(least, nodes, scores)
    return least


def distinct(states: Array) -> tuple[Array, Array]:
    """The distinct rows, and the place of each row among them."""
    columns = states.T
    lows = [int(column.min()) for column in columns]
    spans = [int(column.max()) - low + 1 for column, low in zip(columns, lows, strict=True)]
    if math.prod(spans) >= 1 << 62:
        rows, places = np.unique(states, axis=0, return_inverse=True)
        return rows, places.ravel()
    codes = np.zeros(len(states), dtype=np.int64)
    for column, low, span in zip(columns, lows, spans, strict=True):
        codes = codes * span + (column - low)
    codes, places = np.unique(codes, return_inverse=True)
    rows = np.empty((len(codes), len(columns)), dtype=np.int64)
    rows[places] = states
    return rows, places


def _weights(
    walk: Walk, step: int, states: Array, x: Array, possible: Array, mode: int, numbers: Arithmetic
) -> Array:
    """Probabilities in units of the greatest, which is in the column `mode`."""
    top, bottom = walk.ratio(step, states, x[:, :-1], numbers)
    weights = np.zeros(x.shape, dtype=numbers.dtype)
    weights[:, mode] = numbers.array([1])
    up, down = np.s_[:, mode + 1 :], np.s_[:, :mode]
    np.divide(top[:, mode:], bottom[:, mode:], out=weights[up], where=possible[up])
    np.divide(bottom[down], top[down], out=weights[down], where=possible[down])
    for side in (weights[up], weights[down][:, ::-1]):
        np.cumprod(side, axis=1, out=side)
    return weights


def _targets(walk: Walk, step: int, states: Array, source: Array, draw: Array) -> tuple[Array, Array]:
    """The next layer's states, and the one to which each arc leads."""
    size = 16 * CHUNK
    parts = [
        distinct(walk.after(step, states[source[first : first + size]], draw[first : first + size]))
        for first in range(0, len(source), size)
    ]
    if len(parts) == 1:
        return parts[0]
    following, places = distinct(np.concatenate([rows for rows, _ in parts]))
    starts = np.cumsum([0, *(len(rows) for rows, _ in parts)])
    return following, np.concatenate(
        [places[start + own].astype(np.int32) for start, (_, own) in zip(starts, parts, strict=False)]
    )
