"""Boschloo's p-value is never above Fisher's.

Statement. The one-sided p-value of `boschloo` is at most that of `fisher`. So it is two-sided, when both
use the rule `central` or both use `minlike`.

Argument. Let α′ be Fisher's p-value. On each diagonal, the tables whose Fisher p-value is at most α′ have a
conditional probability of at most α′: it is the p-value of the least extreme of them. The size at any p is a
mean of those probabilities (proofs/bernstein.py), so its supremum is at most α′ too.
"""

from math import comb

from sympy import Rational

from proofs import up_to
from proofs._tables import counts, designs, lower_tail
from proofs.definitions.two_groups import tables


def _minlike(x1: int, n1: int, x2: int, n2: int) -> Rational:
    r = x1 + x2
    ways = [comb(n1, x) * comb(n2, r - x) for x in range(r + 1)]
    return Rational(sum(each for each in ways if each <= ways[x1]), sum(ways))


@up_to("n1, n2 ≤ 4", false_with={"percent": 99})
def no_diagonal_holds_more_than_the_level(percent: int = 100) -> bool:
    return all(
        100 * count <= percent * level * comb(n1 + n2, r)
        for n1, n2 in designs(4)
        for tail in (lower_tail, _minlike)
        for level in {tail(x1, n1, x2, n2) for x1, x2 in tables(n1, n2)}
        for r, count in enumerate(counts(n1, n2, tail, level))
    )
