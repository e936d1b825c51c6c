"""Rankings by Fisher's p-value.

For each total, the hypergeometric terms are held from the mode down; those above it are the mirror image's. A term
is a product of ratios of integers, so a tail passes through fewer than 16·n roundings. Terms fall outwards, so those
left out add up to less than n times the last one held.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import cast

import numpy as np

from exact.arith.real import Real
from exact.designs.two_binomials.table import Table
from exact.inference import rules
from exact.inference.nuisance.curves import UNDERFLOW, ByTotal, Curve, Integers, nats_for, slack
from exact.inference.nuisance.float_filter import Floats, sliding
from exact.inference.rankings.ranking import Mask, Ranking, first_outside

_CHUNK = 40_000


@dataclass(frozen=True)
class ConditionalRanking(Ranking):
    """By the lower tail, or by the two-sided `minlike` or `blaker`. Doubles serve down to about `level`.

    Under those two rules, a table beyond the middle of its diagonal ranks 1, and counts through its mirror image.
    """

    rule: str
    midp: bool
    level: float

    def rank(self, x1: int, x2: int) -> Real:
        family = Table(x1, self.n1, x2, self.n2).conditional()
        if self.rule not in ("minlike", "blaker"):
            return rules.pvalue(family, x1, "less", self.rule, self.midp)
        if x1 > family.mode if self.rule == "minlike" else family.cdf(x1) > family.sf(x1 - 1):
            return Real(1)
        return rules.pvalue(family, x1, "two-sided", self.rule, self.midp)

    def surely(self, x1: Integers, x2: Integers, low: float, high: float) -> tuple[Mask, Mask]:
        band, totals, rounding = self._band, x1 + x2, slack(self.n1 + self.n2)
        tail = band.tail(totals, x1)
        least = most = (tail + band.tail(totals, x1 - 1)) / 2 if self.midp else tail
        if self.rule in ("minlike", "blaker"):
            least, most = self._with_facing_tail(totals, x1, least)
        error = 4 * band.error
        return (most + error) * rounding < low, np.minimum((least - error) / rounding, 1) > high

    def near(self, z: float) -> float:
        return NormalDist().cdf(z) * (2 if self.rule in ("minlike", "blaker") else 1)

    def size_curve(self, cuts: Integers) -> Curve:
        tails = self._band.tail(np.arange(len(cuts)), cuts - 1)
        # Where the two tails meet, they fill the diagonal.
        return ByTotal(np.minimum(tails + tails[::-1], 1) if self.both else tails, 4 * self._band.error)

    @cached_property
    def _band(self) -> "_Band":
        return _Band(self.n1, self.n2, nats_for(self.level), self.rule == "minlike" and self.n1 != self.n2)

    def _with_facing_tail(self, totals: Integers, x1: Integers, own: Floats) -> tuple[Floats, Floats]:
        band, rounding = self._band, slack(self.n1 + self.n2)
        place, opposite = band.place(totals, x1), self.n1 + self.n2 - totals
        is_low = x1 <= band.modes[totals]
        if self.n1 == self.n2:
            is_low &= 2 * x1 < totals
            return np.where(is_low, 2 * own, own), np.where(is_low, 2 * own, np.inf)
        keys = band.terms if self.rule == "minlike" else band.tails
        key, width = keys[totals, place], keys.shape[1]

        def facing(bound: Floats) -> Integers:
            """The last place of the mirror image whose key is at most the bound."""
            ends = np.ones_like(place), np.full_like(place, width)
            return first_outside(*ends, lambda rows, at: keys[opposite[rows], at] <= bound[rows]) - 1

        fewest, most = facing((key - band.error) / rounding), facing((key + band.error) * rounding)
        upper_bound = np.where(is_low & (most < width - 1), own + band.tails[opposite, most], np.inf)
        return own + band.tails[opposite, fewest], upper_bound


class _Band:
    """For each total, the probabilities and lower tails up to the lower mode. The first place holds 0."""

    @np.errstate(under="ignore")
    def __init__(self, n1: int, n2: int, nats: float, keep_terms: bool) -> None:
        n, self._n1 = n1 + n2, n1
        totals = np.arange(n + 1)
        self.modes = ((totals + 1) * (n1 + 1) - 1) // (n + 2)
        depth = min(n1, n2, int(math.sqrt((nats + math.log(n)) * n1 * n2 / (2 * n))) + 12)
        self.tails = np.zeros((n + 1, depth + 2))
        self.terms = np.zeros_like(self.tails) if keep_terms else self.tails
        # A step down from (x1, x2) multiplies the term by x1/(n1 − x1 + 1) and by (n2 − x2)/(x2 + 1).
        first, second = (
            sliding(
                np.concatenate([np.arange(size, -1, -1) / np.arange(1, size + 2), np.zeros(depth)]), depth
            )
            for size in (n1, n2)
        )
        rows = max(1, _CHUNK // depth)
        for start in range(0, n + 1, rows):
            part = slice(start, start + rows)
            modes, terms = self.modes[part], self.terms[part]
            terms[:, -1] = 1
            np.cumprod(first[n1 - modes] * second[totals[part] - modes], axis=1, out=terms[:, -2:0:-1])
            np.cumsum(terms, axis=1, out=self.tails[part])
        is_cut_short = self.modes - depth > np.maximum(totals - n2, 0)
        self.error = 4 * n * float((self.tails[:, 1] * is_cut_short).max()) + UNDERFLOW
        # A single mode is in both halves, and twin modes are equally probable.
        whole = self.tails[:, -1] + (self.tails[::-1, -1] - (self.modes + self.modes[::-1] == n1))
        self.tails /= whole[:, None]
        if keep_terms:
            self.terms /= whole[:, None]

    def place(self, totals: Integers, x1: Integers) -> Integers:
        last = self.tails.shape[1] - 1
        return cast(Integers, np.minimum(np.maximum(x1 - self.modes[totals] + last, 0), last))

    def tail(self, totals: Integers, x1: Integers) -> Floats:
        """P(X ≤ x1) given each total."""
        tails, beyond = self.tails[totals, self.place(totals, x1)], np.flatnonzero(x1 > self.modes[totals])
        if len(beyond):
            opposite = len(self.modes) - 1 - totals[beyond]
            # Past the mode a tail is above 1/4, so the subtraction costs little accuracy.
            tails[beyond] = 1 - self.tails[opposite, self.place(opposite, self._n1 - 1 - x1[beyond])]
        return tails
