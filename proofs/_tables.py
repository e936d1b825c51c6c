"""2×2 tables from their definitions, for the checks that enumerate."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from math import comb

from sympy import Poly, Rational, Symbol

from proofs.definitions.two_groups import fisher, tables

p = Symbol("p")


def designs(most: int) -> Iterator[tuple[int, int]]:
    return ((n1, n2) for n1, n2 in product(range(1, most + 1), repeat=2))


@cache
def lower_tail(x1: int, n1: int, x2: int, n2: int) -> Rational:
    """P(X1 ≤ x1), given both margins."""
    return Rational(fisher(x1, n1, x2, n2, "less"))


def upper_tail(x1: int, n1: int, x2: int, n2: int) -> Rational:
    return lower_tail(x2, n2, x1, n1)


def smaller_tail(x1: int, n1: int, x2: int, n2: int) -> Rational:
    return min(lower_tail(x1, n1, x2, n2), upper_tail(x1, n1, x2, n2))


def counts(n1: int, n2: int, tail: Callable[[int, int, int, int], Rational], level: Rational) -> list[int]:
    """For each total of successes, the sequences of trials whose table has a tail of at most `level`."""
    found = [0] * (n1 + n2 + 1)
    for x1, x2 in tables(n1, n2):
        if tail(x1, n1, x2, n2) <= level:
            found[x1 + x2] += comb(n1, x1) * comb(n2, x2)
    return found


def size(found: list[int]) -> Poly:
    n = len(found) - 1
    return sum((count * Poly(p) ** r * Poly(1 - p) ** (n - r) for r, count in enumerate(found)), Poly(0, p))
