"""Comparing a staircase's supremum at a given difference with α, in doubles with a proved error bound.

In the odds of t the probability is A(odds)/(1 + odds)^n, and A has no negative coefficient. So between two odds it
is at most 1/(1 − g) times its larger end value, where g is the least of n·max(t − t²)·h²/8 for a width of h
in log-odds (proofs/convexity.py), n·right and n/left. The last two also show that beyond the odds 2^±52
it is at most 1/(1 − n·2^−52) times its value there, which the slack covers.

Only +, × and ÷ of positive doubles make a value. The ratio of two neighbouring binomial terms passes through
at most 14 roundings, so a value passes through fewer than 32·n + 64, whatever the order of summation. Underflow
changes it by less than 1e-300. `tan` and `power` only choose the points.
"""

import math

import numpy as np
from gmpy2 import mpq

from exact.designs.two_binomials.region import Region, proportions
from exact.inference.nuisance.float_filter import Floats

_EDGE = 2.0**-52
_PARTS = 4
_ROUNDS = 24
_MOST_CELLS = 200


@np.errstate(under="ignore")
def side_of(region: Region, difference: mpq, alpha: mpq) -> int | None:
    """1 if the supremum is above α, −1 if it is below, and None if doubles cannot tell."""
    n, gap, rest, target = (
        region.n1 + region.n2,
        float(abs(difference)),
        float(1 - abs(difference)),
        float(alpha),
    )
    if target < 1e-250 or rest < 1e-100 or (difference and gap < 1e-100):
        return None
    slack = 1 + (32 * n + 64) * 2.0**-52
    columns = np.array(region.heights)
    grid = np.tan(np.linspace(0, math.pi / 2, 4 + 2 * math.isqrt(n)))[None, :] ** 2
    grid[0, 0], grid[0, -1] = _EDGE, 1 / _EDGE
    for _ in range(_ROUNDS):
        p1, q1, p2, q2 = proportions(difference > 0, gap, rest, grid.ravel(), 1.0)
        first, second = _terms(region.n1, p1 / q1), _terms(region.n2, p2 / q2)
        below = np.zeros((len(first), region.n1 + 2))
        np.cumsum(first, axis=1, out=below[:, 1:])
        probabilities = np.einsum("ij,ij->i", below[:, columns], second) / (below[:, -1] * second.sum(axis=1))
        if probabilities.max() > target * slack:
            return 1
        if probabilities.max() * slack**3 > target:
            return None
        probabilities = probabilities.reshape(grid.shape)
        left, right = np.minimum(grid[:, :-1], grid[:, 1:]), np.maximum(grid[:, :-1], grid[:, 1:])
        second_derivative = (
            np.minimum(right / (1 + left) ** 2, 0.25) * (right - left) ** 2 / (8 * left * right)
        )
        g = n * slack * np.minimum(second_derivative, np.minimum(right, 1 / left))
        kept = np.maximum(probabilities[:, :-1], probabilities[:, 1:]) * slack**2 >= target * (1 - g)
        if not kept.any():
            return -1
        if kept.sum() > _MOST_CELLS:
            break
        left, right = left[kept], right[kept]
        grid = left[:, None] * (right / left)[:, None] ** (np.arange(_PARTS + 1) / _PARTS)
        grid[:, -1] = right
    return None


def _terms(n: int, odds: Floats) -> Floats:
    """A row for each of the odds: the binomial terms over the greatest of them."""
    ratios = odds[:, None] * (np.arange(n, 0, -1) / np.arange(1, n + 1))
    terms = np.ones((len(odds), n + 1))
    # The ratios fall, so those above 1 lead up to the mode and the others down from it.
    np.cumprod(np.minimum(ratios, 1), axis=1, out=terms[:, 1:])
    terms[:, -2::-1] *= np.cumprod(np.minimum(1 / ratios[:, ::-1], 1), axis=1)
    return terms
