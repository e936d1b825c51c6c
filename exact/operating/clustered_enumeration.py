"""Coverage and width of an interval for litters, by summing over every pair of samples.

A sample is a multiset of litters. The intervals do not depend on the true p and rho, so one pass serves every
cell of a table. Where the interval declares its `symmetry`, exchanging responders with the others, or two groups
of one design, only negates it. That leaves about a quarter of the pairs to compute.
"""

import functools
import math
from collections import Counter
from fractions import Fraction
from itertools import chain, combinations_with_replacement, product
from typing import NamedTuple

import gmpy2
from flint import arb, arb_mat, fmpz_mat
from gmpy2 import mpq

from exact import parallel
from exact.arith.balls import DEFAULT_BITS, midpoint, precision, to_ball
from exact.arith.real import Real, enclosed
from exact.caching import cached
from exact.designs.clustered.litters import Litter, Litters
from exact.designs.clustered.population import Population
from exact.registry.case import Case
from exact.solve.pieces import Piece

Sizes = tuple[int, ...]
Pair = tuple[int, int]


class Sums(NamedTuple):
    coverage: Real
    width: Real
    undefined: int


def count_samples(sizes: Sizes) -> int:
    """The multisets of litters with these sizes.

    >>> count_samples((5,) * 5)
    252
    """
    return math.prod(math.comb(n + litters, n) for n, litters in Counter(sizes).items())


def enumerate_pairs(interval: Case, first: Population, second: Population) -> Sums:
    grid = _grid(interval, first.sizes, second.sizes)
    weights1, weights2 = _weights(first), _weights(second)
    left, right, whole = fmpz_mat([weights1]), fmpz_mat([weights2]).transpose(), sum(weights1) * sum(weights2)
    covered = int((left * grid.covering(first.contrast(second, interval)) * right)[0, 0])

    def width(bits: int) -> arb:
        return arb((arb_mat(left) * grid.widths(max(bits, DEFAULT_BITS)) * arb_mat(right))[0, 0] / whole)

    def plain_width() -> mpq | None:
        ball = enclosed(width).ball(DEFAULT_BITS)
        return midpoint(ball) if ball.is_exact() else None

    return Sums(Real(mpq(covered, whole)), enclosed(width, plain_width, cheap=True), grid.undefined)


class _Grid:
    """The interval of every pair of samples. Only its balls are kept; a tie has it computed again."""

    def __init__(self, interval: Case, sizes1: Sizes, sizes2: Sizes) -> None:
        self._case, self._samples = interval, (_samples(sizes1), _samples(sizes2))
        self._shape = len(self._samples[0]), len(self._samples[1])
        self._images = _images(sizes1, sizes2, bool(interval.method.symmetry))
        self._ends = self._balls(DEFAULT_BITS)
        self.undefined = sum(self._ends[pair] is None for pair, _ in self._images)
        self.covering = functools.lru_cache(maxsize=16)(self._covering)
        self.widths = functools.lru_cache(maxsize=2)(self._widths)

    def _covering(self, difference: Fraction) -> fmpz_mat:
        """1 for each pair whose interval holds the difference, and 0 for the others."""
        covers = {}
        for sign in (1, -1):
            with precision(DEFAULT_BITS):
                ball = to_ball(sign * difference)
            covers[sign] = {pair: self._covers(pair, sign * difference, ball) for pair in self._ends}
        return fmpz_mat(*self._shape, [int(covers[sign][pair]) for pair, sign in self._images])

    def _covers(self, pair: Pair, difference: Fraction, ball: arb) -> bool:
        ends = self._ends[pair]
        if ends is None or ball < ends[0] or ball > ends[1]:
            return False
        if ends[0] <= ball <= ends[1]:
            return True
        interval = self._interval(pair)
        return interval is not None and interval[0] <= difference <= interval[1]

    def _widths(self, bits: int) -> arb_mat:
        balls = self._ends if bits == DEFAULT_BITS else self._balls(bits)
        with precision(bits):
            widths = {pair: 0 if ends is None else ends[1] - ends[0] for pair, ends in balls.items()}
            return arb_mat(*self._shape, [widths[pair] for pair, _ in self._images])

    def _balls(self, bits: int) -> dict[Pair, tuple[arb, arb] | None]:
        # Other processes would each have to repeat the fits, which eats up most of what they save.
        pairs, balls = sorted({pair for pair, _ in self._images}), {}
        with parallel.current().progress(self._case.method.name, len(pairs)) as advance:
            for pair in pairs:
                ends = self._interval(pair)
                balls[pair] = ends and (ends[0].ball(bits), ends[1].ball(bits))
                advance()
        return balls

    def _interval(self, pair: Pair) -> Piece | None:
        first, second = (
            zip(*samples[at], strict=True) for samples, at in zip(self._samples, pair, strict=True)
        )
        result = self._case.at((*first, *second))
        return None if result is None else (result.lower, result.upper)


_grid = cached(8)(_Grid)


@cached(8)
def _samples(sizes: Sizes) -> list[Litters]:
    by_size = (
        combinations_with_replacement([Litter(y, n) for y in range(n + 1)], litters)
        for n, litters in Counter(sizes).items()
    )
    return [tuple(sorted(chain(*parts))) for parts in product(*by_size)]


@cached(2)
def _images(sizes1: Sizes, sizes2: Sizes, symmetric: bool) -> list[tuple[Pair, int]]:
    """For each pair of samples, row by row: the first pair with the same interval up to sign, and that sign."""
    mirror1, mirror2 = _mirrors(sizes1), _mirrors(sizes2)
    images = []
    for i, j in product(range(len(mirror1)), range(len(mirror2))):
        alike = [((i, j), 1), ((mirror1[i], mirror2[j]), -1)]
        if sizes1 == sizes2:
            alike += [((j, i), -1), ((mirror2[j], mirror1[i]), 1)]
        images.append(min(alike) if symmetric else alike[0])
    return images


def _mirrors(sizes: Sizes) -> list[int]:
    """Where each sample goes when responders and the others are exchanged."""
    places = {sample: at for at, sample in enumerate(_samples(sizes))}
    return [places[tuple(sorted(Litter(n - y, n) for y, n in sample))] for sample in places]


@cached(64)
def _weights(group: Population) -> list[int]:
    """Integers in proportion to the probabilities of the samples."""
    units = {}
    for n in set(group.sizes):
        probabilities = group.probabilities(n)
        scale = gmpy2.lcm(*(probability.denominator for probability in probabilities))
        units[n] = [(probability * scale).numerator for probability in probabilities]
    orders = math.prod(map(math.factorial, Counter(group.sizes).values()))

    def weight(sample: Litters) -> int:
        repeats = Counter(sample)
        ways = orders // math.prod(map(math.factorial, repeats.values()))
        return int(ways * math.prod(units[n][y] ** times for (y, n), times in repeats.items()))

    return [
        weight(sample) if group.keeps(sum(y for y, _ in sample)) else 0 for sample in _samples(group.sizes)
    ]
