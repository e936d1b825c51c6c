"""The statistics that are sums over cells. Each is given up to a constant and a positive factor."""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import gmpy2
import numpy as np
from flint import arb
from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.balls import precision
from exact.caching import cached
from exact.inference.network.arithmetic import Array

_LISTED = 1 << 13


class Statistic(NamedTuple):
    """`terms(low, high, e)` are a cell's terms for a range of counts, where it expects a count in proportion to e.

    `key(x, low, e)` is its exact part, and `combine` joins two parts. The terms of a logarithmic statistic leave
    out −x·log(e), and its keys leave out e^−x: given both margins of a table, those come to a constant.
    """

    terms: Callable[[int, int, Any], Array]
    key: Callable[[int, int, Any], Any]
    combine: Callable[[Any, Any], Any]
    is_logarithmic: bool


def log_factorials(low: int, high: int) -> Array:
    return _nearest(_log_factorial, low, high)


def _log_factorial(x: int) -> arb:
    return arb(x + 1).lgamma()


def _x_log_x(x: int) -> arb:
    return x * arb(x or 1).log()


def _nearest(function: Callable[[int], arb], low: int, high: int) -> Array:
    """The function's values at the integers from `low` to `high`, each within a unit in the last place."""
    if high < _LISTED:
        return _listed(function, max(high, 63).bit_length())[low : high + 1]
    return _computed(function, low, high)


@cached(32, setup=True)
def _listed(function: Callable[[int], arb], bits: int) -> Array:
    return _computed(function, 0, (1 << bits) - 1)


def _computed(function: Callable[[int], arb], low: int, high: int) -> Array:
    with precision(80):
        return np.array([float(function(x)) for x in range(low, high + 1)])


@cached(4_096)
def _falling_factorial(x: int, low: int) -> mpz:
    """x!/low!."""
    return gmpy2.comb(x, x - low) * gmpy2.fac(x - low)


@cached(4_096)
def _own_power(x: int) -> mpz:
    limits.EXACT_BITS.require(x * math.log2(x + 1), "the length of a likelihood ratio, in bits,")
    return mpz(x) ** x


STATISTICS = {
    "probability": Statistic(
        lambda low, high, _: log_factorials(low, high),
        lambda x, low, _: _falling_factorial(x, low),
        operator.mul,
        is_logarithmic=True,
    ),
    "g": Statistic(
        lambda low, high, _: _nearest(_x_log_x, low, high),
        lambda x, *_: _own_power(x),
        operator.mul,
        is_logarithmic=True,
    ),
    "pearson": Statistic(
        lambda low, high, e: np.arange(low, high + 1, dtype=np.float64) ** 2 / float(e),
        lambda x, _, e: mpq(x * x) / e,
        operator.add,
        is_logarithmic=False,
    ),
}
