"""Binomial coefficients, as integers and as balls."""

from typing import TypeVar

from flint import arb
from gmpy2 import mpz

from exact.caching import cached

Item = TypeVar("Item")


@cached(4, setup=True)
def binomial_row(n: int) -> tuple[mpz, ...]:
    """C(n, 0), …, C(n, n)."""
    half = [mpz(1)]
    for r in range(n // 2):
        half.append(half[-1] * (n - r) // (r + 1))
    return tuple(palindrome(half, n))


@cached(8, setup=True)
def binomial_balls(n: int) -> list[arb]:
    """The same row as balls of radius 0."""
    return [arb(int(each)) for each in binomial_row(n)]


def palindrome(half: list[Item], n: int) -> list[Item]:
    """Items 0..n that read the same backwards, from items 0..n//2."""
    return half + half[: (n + 1) // 2][::-1]


def log_binomial(n: int, k: int) -> arb:
    """log C(n, k) at the working precision. About log2(n) bits of it go to the integer part."""
    return arb(n + 1).lgamma() - arb(k + 1).lgamma() - arb(n - k + 1).lgamma()
