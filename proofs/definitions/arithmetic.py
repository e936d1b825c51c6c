"""The numbers, roots and special functions that the definitions share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from itertools import count
from typing import Any

import mpmath

Number = Any  # An int, a Fraction, or a number of mpmath, which has no annotations.
Function = Callable[[Number], Number]

mp = mpmath.mp.clone()
mp.dps = 90
TIE, NEGLIGIBLE = mp.mpf(10) ** -70, mp.mpf(10) ** -80
HALF = Fraction(1, 2)

_reach = [1_100_000]


class OutOfReach(Exception):
    """The plain definition would take too many terms."""


def require(terms: Number) -> None:
    if terms > _reach[-1]:
        raise OutOfReach


@contextmanager
def reach(terms: int) -> Iterator[None]:
    """Within it, a definition gives up sooner."""
    _reach.append(terms)
    try:
        yield
    finally:
        _reach.pop()


def real(x: Number) -> Number:
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else mp.mpf(x)


def as_fraction(x: Number) -> Fraction:
    return Fraction(*map(int, mpmath.libmp.to_rational(real(x)._mpf_)))


def compare(a: Number, b: Number) -> int:
    """The sign of a − b, which is exact for rationals."""
    if not (isinstance(a, int | Fraction) and isinstance(b, int | Fraction)):
        a, b = real(a), real(b)
        if abs(a - b) < TIE * abs(b):
            return 0
    return int(a > b) - int(a < b)


def quotient(top: Number, bottom: Number) -> Number:
    return Fraction(top) / bottom if bottom else mp.inf if top else None


def signed_root(signed_square: Number) -> Number:
    return mp.sign(real(signed_square)) * mp.sqrt(abs(real(signed_square)))


def root(falling: Function, low: Number, high: Number) -> Number:
    """Where a function turns from positive to negative, in floats or in mpmath. The ends are never evaluated."""
    above: Number = 0
    below: Number = 0
    moved = 0
    tolerance = 1e-14 if isinstance(high, float) else NEGLIGIBLE
    for step in range(600):
        # The Illinois method, with a bisection now and then.
        x = (
            (low * below - high * above) / (below - above)
            if above and below and step % 8
            else (low + high) / 2
        )
        if high - low <= tolerance * (abs(low) + abs(high)) or not low < x < high:
            break
        value = falling(x)
        if value > 0:
            low, above, below, moved = x, value, below / 2 if moved > 0 else below, 1
        elif value < 0:
            high, below, above, moved = x, value, above / 2 if moved < 0 else above, -1
        else:
            break
    return x


def summit(slope: Function, low: Number, high: Number) -> Number:
    """The maximum of a concave function, which may be at an end."""
    hair = (high - low) * 1e-11 if isinstance(high, float) else NEGLIGIBLE
    return low if slope(low + hair) <= 0 else high if slope(high - hair) >= 0 else root(slope, low, high)


def times(first: Sequence[Number], second: Sequence[Number]) -> list[Number]:
    """The product of two polynomials."""
    product = [0] * (len(first) + len(second) - 1)
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            product[i + j] += a * b
    return product


@cache
def z(level: Fraction, alternative: str = "two-sided") -> Number:
    return mp.sqrt(2) * mp.erfinv(real(level if alternative == "two-sided" else 2 * level - 1))


def sided(less: Number, greater: Number, alternative: str) -> Number:
    return {"less": less, "greater": greater}.get(alternative, min(1, 2 * less, 2 * greater))


def normal_pvalue(score: Number, alternative: str) -> Number:
    return sided(mp.ncdf(score), mp.ncdf(-score), alternative)


def chi_square_sf(x: Number, df: int) -> Number:
    if df == 1:
        return mp.erfc(mp.sqrt(real(x) / 2))
    return mp.gammainc(mp.mpf(df) / 2, real(x) / 2, regularized=True) if x else 1


def beta_tails(x: Number, a: Number, b: Number) -> tuple[Number, Number]:
    """P(B ≤ x) and P(B > x) for B ~ Beta(a, b), by the continued fraction of DLMF 8.17.22."""
    x, a, b = real(x), real(a), real(b)
    if x > (a + 1) / (a + b + 2) + TIE:
        above, below = beta_tails(1 - x, b, a)
        return below, above
    value, c, d = mp.one, mp.one, mp.zero
    for j in count(1):
        require(10 * j)
        m = j // 2
        term = x * (-(a + m) * (a + b + m) if j % 2 else m * (b - m)) / ((a + j - 1) * (a + j))
        c, d = 1 + term / c, 1 / (1 + term * d)
        value *= c * d
        if j % 2 and abs(c * d - 1) < NEGLIGIBLE:
            break
    below = x**a * (1 - x) ** b / (a * mp.beta(a, b) * value)
    return below, 1 - below


def t_sf(t: Number, df: Number) -> Number:
    outside = beta_tails(real(df) / (real(df) + t * t), real(df) / 2, HALF)[0] / 2
    return outside if t > 0 else 1 - outside
