"""The greatest probability of a set of 2×2 tables over a nuisance parameter t in [0, 1].

That probability is Σ c_r·t^r·(1 − t)^(n−r), and is given by its `counts` c_r.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import comb, inf, isqrt, lcm, log

import numpy as np

from proofs.definitions.arithmetic import Number, as_fraction, compare, mp, real, require, root, times

Counts = tuple[int, ...]
Line = tuple[tuple[Number, Number], tuple[Number, Number]]
_ALL_PEAKS = 200


def probability(counts: Sequence[Number], t: Number) -> Number:
    if t == 1:
        return counts[-1] * t
    total, odds = 0 * t, t / (1 - t)
    for each in reversed(counts):
        total = total * odds + each
    return total * (1 - t) ** (len(counts) - 1)


@lru_cache(4096)
def peak(counts: Counts, scale: int = 1, low: Number = 0, high: Number = 1) -> tuple[Number, Number]:
    """The maximum of the probability over `scale`, and the least t that reaches it."""
    n = len(counts) - 1
    require(n * 30)
    rest = [scale * ways - each for ways, each in zip(binomials(n), counts, strict=True)]
    slope = [(r + 1) * counts[r + 1] - (n - r) * counts[r] for r in range(n)]
    if n <= _ALL_PEAKS:
        common = lcm(*binomials(n - 1))
        brackets = list(
            _isolated([each * common // ways for each, ways in zip(slope, binomials(n - 1), strict=True)])
        )
    else:
        brackets = _scanned(slope, counts, rest)
    rounded = list(map(mp.mpf, slope))
    points = [root(lambda t: probability(rounded, t), real(a), real(b)) for a, b in brackets]
    best = (mp.zero, mp.one, real(low))
    for t in sorted([real(low), real(high), *(t for t in points if low < t < high)]):
        # Odds tell apart the probabilities near 1 as well as those near 0.
        inside, outside = probability(counts, t), probability(rest, t)
        if compare(inside * best[1], best[0] * outside) > 0:
            best = inside, outside, t
    return best[0] / scale, best[2]


def maximum(counts: Counts, scale: int = 1) -> Fraction:
    """To some 80 digits."""
    return as_fraction(peak(counts, scale)[0])


@lru_cache(64)
def binomials(n: int) -> list[int]:
    return [comb(n, r) for r in range(n + 1)]


def _isolated(
    slope: list[int], low: Fraction = Fraction(0), width: Fraction = Fraction(1)
) -> Iterator[tuple[Number, Number]]:
    """A bracket for every peak, by Descartes's rule of signs for Bernstein coefficients, and halving."""
    signs = [each > 0 for each in slope if each]
    changes = sum(a != b for a, b in pairwise(signs))
    if changes > 1 and width > 2**-200:
        left, right = [], []
        while slope:
            left.append(slope[0] << len(slope))
            right.append(slope[-1] << len(slope))
            slope = [a + b for a, b in pairwise(slope)]
        yield from _isolated(left, low, width / 2)
        if not left[-1]:
            yield low + width / 2, low + width / 2
        yield from _isolated(right[::-1], low + width / 2, width / 2)
    elif changes and signs[0]:
        yield low, low + width


def _scanned(slope: list[int], counts: Counts, rest: list[int]) -> list[tuple[Number, Number]]:
    """Brackets for the highest peaks on a grid with some 12 points to a standard deviation."""
    grid = np.sin(np.linspace(0, np.pi / 2, 40 * isqrt(len(counts)))[1:-1]) ** 2

    def logarithm(terms: Sequence[int], t: Number) -> Number:
        logs = np.array([log(each) if each > 0 else -inf for each in terms])
        exponents = logs + np.log(t / (1 - t))[:, None] * np.arange(len(terms))
        top = np.maximum(exponents.max(axis=1), -1e300)
        with np.errstate(divide="ignore"):
            return top + np.log(np.exp(np.maximum(exponents - top[:, None], -50)).sum(axis=1))

    rises = logarithm(slope, grid) > logarithm([-each for each in slope], grid)
    turns = np.flatnonzero(rises[:-1] & ~rises[1:])
    heights = np.maximum(
        *(logarithm(counts, grid[at]) - logarithm(rest, grid[at]) for at in (turns, turns + 1))
    )
    return [
        (grid[max(i - 1, 0)], grid[min(i + 2, len(grid) - 1)])
        for i in turns[heights >= heights.max(initial=-inf) - 0.05]
    ]


def maximum_on(line: Line, n1: int, n2: int, tables: Collection[tuple[int, int]]) -> Fraction:
    """Along a line, given as the two ends of p1 and the two ends of p2."""
    require(10 * n1 * n2)
    unit = lcm(*(Fraction(end).denominator for ends in line for end in ends))
    first, second = (
        _pmfs(n, int(a * unit), int(b * unit), unit) for n, (a, b) in zip((n1, n2), line, strict=True)
    )
    counts = [0] * (n1 + n2 + 1)
    for a in range(n1 + 1):
        row = [
            sum(terms) for terms in zip(*(second[b] for b in range(n2 + 1) if (a, b) in tables), strict=True)
        ]
        for r, term in enumerate(times(first[a], row) if row else []):
            counts[r] += term
    return maximum(tuple(counts), unit ** (n1 + n2))


@lru_cache(64)
def _pmfs(n: int, start: int, end: int, unit: int) -> list[list[int]]:
    yes, no = [[1]], [[1]]
    for _ in range(n):
        yes.append(times(yes[-1], [start, end]))
        no.append(times(no[-1], [unit - start, unit - end]))
    return [[comb(n, x) * term for term in times(yes[x], no[n - x])] for x in range(n + 1)]
