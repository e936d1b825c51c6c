"""The probability of the paths through a network that score more than the observed one, and of those that tie.

Partial paths are listed from both ends, and the shorter list grows until one layer is left between the two. A
partial path that must end past the observed score is counted at once, and those of one score become one entry.
Scores decide all but the paths within rounding of the observed one. Those are traced back, and keys decide them.
"""

import contextlib
import copy
import math
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from exact.inference.network.arithmetic import Arithmetic, Array, Doubles
from exact.inference.network.effort import JOINED, STORED, Effort, OutOfReach
from exact.inference.network.graph import Layer, layers_of, least_by
from exact.inference.network.runs import batches, members, tails_of
from exact.inference.network.tail import Sums
from exact.inference.network.walk import Walk

# The probability of each key, among the paths of one entry.
_ByKey = dict[Any, Any]


class _Arcs(NamedTuple):
    """A layer as one end sees it: from the nodes `near`, to the nodes `far`, of which there are `width`.

    A path that has scored more than `room` before an arc is more extreme, however it goes on from there.
    """

    near: Array
    far: Array
    width: int
    score: Array
    room: Array
    probability: Array
    key_of: Callable[[int], Any]


class _Paths:
    """The partial paths from one end, as entries in order of their codes: the node in the high bits, then the score.

    A node's last entry has the greatest score, and holds the paths that are known to be more extreme. `tails`
    has the probability of each entry and of those after it in its node. An entry has the least score of its paths,
    and none is more than `spread` above it.
    """

    def __init__(self, bits: int, margin: int, numbers: Arithmetic) -> None:
        self._bits, self._margin, self._numbers = bits, margin, numbers
        self._history: list[tuple[_Arcs, Array, Array, Array]] = []
        self.spread = 0
        self._set(np.array([0, (1 << bits) - 1]), numbers.array([1, 0]), 1)

    def code(self, nodes: Array, scores: Any) -> Array:
        return np.asarray((nodes.astype(np.int64) << self._bits) + scores)

    def score(self, entries: Array) -> Array:
        return np.asarray(self.codes[entries] & ((1 << self._bits) - 1))

    def past(self, nodes: Array, scores: Array) -> Array:
        """The first entry of each node that has more than the score."""
        return np.searchsorted(self.codes, self.code(nodes, np.maximum(scores, -1) + 1))

    def reach(self, arcs: _Arcs) -> Array:
        """How many entries each arc carries on."""
        return np.asarray(self.past(arcs.near, arcs.room) - self.starts[arcs.near])

    def dropped(self, arcs: _Arcs, reach: Array) -> Array:
        """The probability of the paths that are more extreme once they take each arc."""
        return np.asarray(self.tails[self.starts[arcs.near] + reach] * arcs.probability)

    def extend(self, arcs: _Arcs, reach: Array, extreme: Array) -> None:
        """Go on by one layer. `extreme` is the probability in the last entry of each new node."""
        arc, parent = members(self.starts[arcs.near], reach)
        ends = self.code(np.arange(arcs.width), (1 << self._bits) - 1)
        codes = np.concatenate([self.code(arcs.far, arcs.score)[arc] + self.score(parent), ends])
        weights = np.concatenate([self.weights[parent] * arcs.probability[arc], extreme])
        del self.codes, self.weights, self.tails
        order = np.argsort(codes)
        codes, weights = codes[order], weights[order]
        is_first = np.ones(len(codes), dtype=bool)
        is_first[1:] = (np.diff(codes) > self._margin) | (order[:-1] >= len(arc))
        child = np.empty(len(codes), dtype=np.int32)
        child[order] = np.cumsum(is_first, dtype=np.int32) - 1
        del order
        firsts = np.flatnonzero(is_first)
        lengths = np.diff(firsts, append=len(codes))
        self.spread += int((codes[firsts + lengths - 1] - codes[firsts]).max())
        self._numbers.rounds(int(lengths.max()) + 1)
        codes, weights = codes[firsts], np.add.reduceat(weights, firsts)
        del firsts, lengths
        self._history.append((arcs, arc, parent, child[: len(arc)]))
        self._set(codes, weights, arcs.width)

    def by_key(self, entries: Array, combine: Callable[[Any, Any], Any], effort: Effort) -> dict[int, _ByKey]:
        """The paths of these entries, told apart exactly. The empty path has the key None."""
        trail = []
        for arcs, arc, parent, child in reversed(self._history):
            used = np.flatnonzero(np.isin(child, entries, kind="table"))
            effort.spend(STORED * len(used))
            trail.append((arcs, arc[used], parent[used], child[used]))
            entries = parent[used]
        found: dict[int, _ByKey] = {0: {None: 1}}
        for arcs, *links in reversed(trail):
            terms: dict[int, dict[Any, list[Any]]] = defaultdict(lambda: defaultdict(list))
            probabilities = arcs.probability[links[0]].tolist()
            for own, source, entry, p in zip(*(each.tolist() for each in links), probabilities, strict=True):
                part = arcs.key_of(own)
                for key, weight in found[source].items():
                    terms[entry][part if key is None else combine(key, part)].append(weight * p)
            self._numbers.rounds(3)
            found = {
                entry: {key: self._numbers.total(weights) for key, weights in each.items()}
                for entry, each in terms.items()
            }
        return found

    def _set(self, codes: Array, weights: Array, count: int) -> None:
        self.codes, self.weights = codes, weights
        self.starts = np.searchsorted(codes, self.code(np.arange(count + 1), 0))
        self.tails = tails_of(weights, self.starts, self._numbers)


def sums_of(walk: Walk, numbers: Arithmetic, bits: float, effort: Effort) -> Sums:
    """The walk's draws are cut so far out that what is lost is slight beside the observed outcome, which is kept."""
    depth = max(walk.surprise, 0) + math.log(4 * walk.length) + bits * math.log(2)
    effort.forecast = partial(_forecast, walk, depth)
    beyond, tied = _beyond_and_tied(walk, layers_of(walk, numbers, depth, effort), numbers, effort)
    # The cut walk differs from the whole one with no more probability than it leaves out.
    return Sums(beyond, tied, 2 * walk.length, depth)


def _beyond_and_tied(walk: Walk, layers: list[Layer], numbers: Arithmetic, effort: Effort) -> tuple[Any, Any]:
    """The probabilities that the statistic is above the observed one, and that it equals it."""
    counts = [*(len(layer.states) for layer in layers), int(layers[-1].target.max()) + 1]
    bits = 62 - max(counts).bit_length()
    scores, top, margin = _reduced(walk, layers, counts, bits)
    onwards, backwards = _both_ways(walk, layers, counts, scores, top)
    head, foot = (_Paths(bits, margin, numbers) for _ in range(2))
    first, last = 0, len(layers) - 1
    ahead, behind = head.reach(onwards[first]), foot.reach(backwards[last])
    found = []
    while True:
        sizes = int(ahead.sum()), int(behind.sum())
        if first == last:
            break
        effort.spend(STORED * min(sizes))
        if sizes[0] <= sizes[1]:
            arcs = onwards[first]
            found.append(numbers.total(head.tails[head.starts[:-1]] * layers[first].exits))
            found.append(numbers.total(head.dropped(arcs, ahead)))
            head.extend(arcs, ahead, np.zeros(arcs.width, dtype=numbers.dtype))
            first += 1
            ahead = head.reach(onwards[first])
        else:
            arcs, extreme = backwards[last], layers[last].exits.copy()
            np.add.at(extreme, arcs.far, foot.dropped(arcs, behind))
            numbers.rounds(int(np.bincount(arcs.far).max()) + 1)
            foot.extend(arcs, behind, extreme)
            last -= 1
            behind = foot.reach(backwards[last])
    effort.spend(JOINED * min(sizes))
    found.append(numbers.total(head.tails[head.starts[:-1]] * layers[first].exits))
    sides = (head, onwards[first], ahead, foot), (foot, backwards[last], behind, head)
    beyond, tied = _joined(walk, *sides[sizes[1] < sizes[0]], top, margin, numbers, effort)
    return numbers.total(found + beyond), numbers.total(tied)


def _reduced(walk: Walk, layers: list[Layer], counts: list[int], bits: int) -> tuple[list[Array], int, int]:
    """The arcs' scores in under `bits` bits, shifted so that the least from each node to the end is 0.

    A path that scores more than `top` is more extreme than the observed one, and one that scores less than
    `top` − `margin` is less so.
    """
    least, excesses = np.zeros(counts[-1], dtype=np.int64), []
    for layer in reversed(layers):
        through = layer.score + least[layer.target]
        least = least_by(layer.source, through, len(layer.states))
        excesses.append(through - least[layer.source])
    most = walk.score + walk.slack - int(least[0])
    shift = max(0, most.bit_length() + 2 - bits)
    scores = [np.minimum(each >> shift, (most >> shift) + 1) for each in reversed(excesses)]
    return scores, most >> shift, (2 * walk.slack >> shift) + len(layers) + 2


def _both_ways(
    walk: Walk, layers: list[Layer], counts: list[int], scores: list[Array], top: int
) -> tuple[list[_Arcs], list[_Arcs]]:
    onwards, backwards, least = [], [], np.zeros(1, dtype=np.int64)
    for step, (layer, score) in enumerate(zip(layers, scores, strict=True)):

        @cache
        def key_of(arc: int, step: int = step, layer: Layer = layer) -> Any:
            return walk.key_of(step, layer.states[layer.source[arc]].tolist(), int(layer.draw[arc]))

        through, shared = least[layer.source] + score, (layer.probability, key_of)
        onwards.append(_Arcs(layer.source, layer.target, counts[step + 1], score, top - score, *shared))
        backwards.append(_Arcs(layer.target, layer.source, counts[step], score, top - through, *shared))
        least = least_by(layer.target, through, counts[step + 1], top + 1)
    return onwards, backwards


def _joined(
    walk: Walk,
    own: _Paths,
    arcs: _Arcs,
    reach: Array,
    other: _Paths,
    top: int,
    margin: int,
    numbers: Arithmetic,
    effort: Effort,
) -> tuple[list[Any], list[Any]]:
    """Terms of the two probabilities, from each entry of one list, each arc, and the tail of the other list."""
    numbers.rounds(4)
    beyond = [numbers.total(own.dropped(arcs, reach) * other.tails[other.starts[arcs.far]])]
    doubt, close = margin + own.spread + other.spread, []
    for some in batches(reach):
        arc, entry = members(own.starts[arcs.near[some]], reach[some])
        arc += some.start
        nodes, room = arcs.far[arc], top - arcs.score[arc] - own.score(entry)
        past = other.past(nodes, room)
        beyond.append(numbers.total(own.weights[entry] * arcs.probability[arc] * other.tails[past]))
        floor = other.code(nodes, np.maximum(room - doubt, 0))
        near = np.flatnonzero((other.codes[past - 1] >= floor) & (past > 0))
        firsts = np.searchsorted(other.codes, floor[near])
        effort.spend(STORED * int((past[near] - firsts).sum()))
        which, partner = members(firsts, past[near] - firsts)
        close.append((entry[near][which], arc[near][which], partner))
    entry, arc, partner = map(np.concatenate, zip(*close, strict=True))
    ours, theirs = own.by_key(entry, walk.combine, effort), other.by_key(partner, walk.combine, effort)
    tied: list[Any] = []
    for first, link, second, p in zip(
        entry.tolist(), arc.tolist(), partner.tolist(), arcs.probability[arc].tolist(), strict=True
    ):
        for key, weight in ours[first].items():
            part = arcs.key_of(link) if key is None else walk.combine(key, arcs.key_of(link))
            for other_key, other_weight in theirs[second].items():
                whole = part if other_key is None else walk.combine(part, other_key)
                if whole >= walk.key:
                    (tied if whole == walk.key else beyond).append(weight * p * other_weight)
    return beyond, tied


def _forecast(walk: Walk, depth: float, steps: float) -> float:
    """The work for the observed score, from that for lesser ones. It grows about as a power of the score's excess."""
    states, least = walk.start[None, :], 0
    for step in range(walk.length):
        mode = walk.support(step, states, depth)[1]
        least += int(walk.scores(step, states, mode[:, None])[0][0, 0])
        states = walk.after(step, states, mode)

    @cache
    def cost(halvings: int) -> int:
        trial, effort = copy.copy(walk), Effort(10 * steps)
        trial.score = least + ((walk.score - least) >> halvings)
        with contextlib.suppress(OutOfReach):
            _beyond_and_tied(trial, layers_of(trial, Doubles(), depth, effort), Doubles(), effort)
        return effort.spent

    for halvings in range(6, 0, -1) if least < walk.score else ():
        if cost(halvings) > steps:
            # A trial that was cut short shows no rate of growth, and such a network has many dimensions.
            is_cut = halvings == 6 and cost(halvings) > 10 * steps
            return cost(halvings) * math.pow(4 if is_cut else cost(halvings) / cost(halvings + 1), halvings)
    return 0
