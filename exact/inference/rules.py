"""The p-value of an outcome of any unimodal family: one-sided, or by each two-sided rule."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from exact.arith.functions import minimum
from exact.arith.real import Real
from exact.distributions.unimodal import Unimodal
from exact.registry.declarations import Ordering
from exact.registry.inputs import Inputs
from exact.solve.search import first_true

# The alternative in terms of the count, where the count falls as the parameter rises.
OPPOSITE = {"less": "greater", "greater": "less", "two-sided": "two-sided"}


@dataclass(frozen=True)
class ByRule(Ordering):
    """Ordering by the inputs `alternative` and `rule`. `null` gives the family and the count, from all inputs."""

    null: Callable[[Inputs], tuple[Any, int]]


class Tails(NamedTuple):
    """The outcomes X ≤ left and X ≥ right. `ties` lists those that are just as extreme as the one seen."""

    left: int
    right: int
    ties: tuple[int, ...]


def pvalue(family: Unimodal, k: int, alternative: str, rule: str, midp: bool = False) -> Real:
    """The probability of an outcome at least as extreme as k. With `midp`, ties count half."""
    if alternative != "two-sided":
        if midp and family.is_symmetric and k == family.mean:
            return Real(Fraction(1, 2))  # Balls could never show this, and integers only slowly.
        tail = family.cdf(k) if alternative == "less" else family.sf(k - 1)
        return tail - family.pmf(k) / 2 if midp else tail
    if rule == "central":
        return minimum(1, *(2 * pvalue(family, k, side, rule, midp) for side in ("less", "greater")))
    if rule == "combined":
        return minimum(*(pvalue(family, k, alternative, each, midp) for each in ("central", "distance")))
    left, right, ties = extreme(family, k, rule)
    value = Real(1) if right - left <= 1 else family.cdf(left) + family.sf(right - 1)
    for tie in ties if midp else ():
        value -= family.pmf(tie) / 2
    return value


def extreme(family: Unimodal, k: int, rule: str, guess: int | None = None) -> Tails:
    """The outcomes at least as extreme as k. `guess` is where to start looking for the facing tail."""
    if rule == "distance" or family.can_occur(k):
        return TAILS[rule](family, k, guess)
    if family.high is not None and k < family.low:
        return Tails(k, family.high + 1, ())
    return Tails(family.low - 1, k, ())


def minlike(family: Unimodal, k: int, guess: int | None = None) -> Tails:
    """Outcomes no more probable than k."""
    return _facing(family, k, k <= family.mode, family.mode, guess, lambda x: family.compare_pmf(x, k))


def blaker(family: Unimodal, k: int, guess: int | None = None) -> Tails:
    """Outcomes whose smaller tail is no larger than that of k."""
    lower, upper = family.cdf(k), family.sf(k - 1)
    if lower <= upper:
        return _facing(family, k, True, k, guess, lambda x: family.sf(x - 1).compare(lower))
    return _facing(family, k, False, k - 1, guess, lambda x: family.cdf(x).compare(upper))


def distance(family: Unimodal, k: int, guess: int | None = None) -> Tails:
    """Outcomes at least as far from the mean as k."""
    mirror = 2 * family.mean - k
    opposite = math.ceil(mirror) if mirror >= k else math.floor(mirror)
    ties = (k, opposite) if opposite == mirror and opposite != k else (k,)
    return Tails(min(k, opposite), max(k, opposite), ties)


TAILS: dict[str, Callable[..., Tails]] = {"minlike": minlike, "blaker": blaker, "distance": distance}


def _facing(
    family: Unimodal, k: int, k_is_left: bool, split: int, guess: int | None, against_k: Callable[[int], int]
) -> Tails:
    """The tail of k, and the one that faces it across the gap between `split` and `split` + 1.

    Over there `against_k` falls towards the far end, and is 0 for an outcome as extreme as k.
    """
    guess = _mirror_guess(family, k) if guess is None else guess
    signs: dict[int, int] = {}

    def is_extreme(x: int) -> bool:
        signs[x] = against_k(x)
        return signs[x] <= 0

    if k_is_left:
        edge = first_true(is_extreme, guess, split + 1, family.high)
    else:
        edge = first_true(lambda x: not is_extreme(x), guess, family.low, split) - 1
    return Tails(min(k, edge), max(k, edge), (k, edge) if signs.get(edge) == 0 else (k,))


def _mirror_guess(family: Unimodal, k: int) -> int:
    mean = family.mean
    return round(2 * mean) - k if isinstance(mean, Fraction) else 2 * family.centre - k
