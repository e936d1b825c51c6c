"""A two-sided p-value as a function of the parameter, for the rules that join two tails.

The outcomes that are less extreme than k form a run beside it. Its signed length is the branch: 3 stands for
k + 1, k + 2, k + 3, and −1 for k − 1. The branch never falls as θ rises, and while it stays the same the
p-value is one minus the probability of the run. proofs/branches.py and proofs/far_tails.py have the theorems.
"""

import math
from fractions import Fraction
from functools import cache

from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS, sign_of, simplest_between
from exact.arith.real import Real
from exact.distributions.family import normal_score
from exact.distributions.models import Model
from exact.distributions.unimodal import Unimodal
from exact.inference import rules
from exact.solve.equation import Equation
from exact.solve.sawtooth import Point, Sawtooth

# The first cuts, in units of the normal critical value. They fence in the likely ends.
_FIRST_CUTS = (0, 1.4, -1.4, 0.8, -0.8, 2, -2, 4, -4)
_SPREAD = "the number of digits of the standard deviation, at a parameter that this rule must examine,"


class PValueCurve(Sawtooth):
    """For `combined` it is the curve of `distance`, to be trusted only within the `central` interval."""

    def __init__(self, model: Model, k: int, alpha: Fraction, rule: str, midp: bool) -> None:
        self.low, self.high, self.is_integer = model.low, model.high, model.is_integer
        self._model, self._k, self._alpha, self._midp = model, k, Real(alpha), midp
        self._rule, self._within_central = ("distance", True) if rule == "combined" else (rule, False)
        self._z = max(0.5, -normal_score(alpha / 2))
        self._branches: dict[Point, tuple[int, int]] = {}
        self._guesses: dict[Point, int] = {}
        self._family, self._near, self._facing = cache(model.at), cache(self._near_at), cache(self._facing_at)
        self._first_cut = cache(self._simple_guess)

    def is_above(self, point: Point) -> bool:
        below, above = self._branches_at(point)
        if self._midp and below != above:
            return (self._value(below, point) + self._value(above, point)) / 2 > self._alpha
        return self.sign(min(below, above, key=abs), point) > 0

    def branches(self, a: Point, b: Point) -> range | None:
        return (
            None if self._model.escapes_at(b) else range(self._branches_at(a)[1], self._branches_at(b)[0] + 1)
        )

    def bounded(self, a: Point, b: Point) -> bool | None:
        """Going outwards the tail of k falls, and each facing tail rises but gives way to a smaller one."""
        first, escapes = self._branches_at(a)[1], self._model.escapes_at(b)
        if escapes:
            return self._beyond(a, 1) if first > 0 else None
        last = self._branches_at(b)[0]
        if first < 0 < last:
            return None
        side, inner, outer, fewest, most = (1, a, b, first, last) if first >= 0 else (-1, b, a, -last, -first)
        if self._near(outer, side) + self._facing(inner, side, most) > self._alpha:
            return True
        if self._near(inner, side) > self._alpha:
            return None
        if self._near(inner, side) + self._facing(outer, side, fewest) <= self._alpha:
            return False
        return self._beyond(inner, side) if fewest and most - fewest > 1 else None

    def sign(self, branch: int, point: Point) -> int:
        return self._value(branch, point).compare(self._alpha)

    def has_no_dip(self, branch: int, a: Point, b: Point) -> bool:
        if branch == 0:
            if not self._midp or self._k in (self._model.least, self._model.most):
                return True
        elif not self._has_facing_tail(branch):
            return True
        side = _side_of(branch)
        inner, outer = (a, b)[::side]
        if self._near(outer, side) + self._facing(inner, side, abs(branch)) > self._alpha:
            return True
        return self._slope_sign(branch, a) in (0, 1) or self._slope_sign(branch, b) in (-1, 0)

    def crossing(self, branch: int, a: Point, b: Point, rising: bool) -> Real:
        model, k, side = self._model, self._k, _side_of(branch)
        alpha = mpq(self._alpha.known_rational())
        if branch and not self._has_facing_tail(branch):
            return tail_limit(model, k, side, alpha, self._midp, a, b)

        def sides(theta: mpq) -> tuple[Real, Real]:
            family = model.at(theta)
            near, facing = near_tail(family, k, side, self._midp), _facing_tail(family, k, side, abs(branch))
            return near + facing, self._alpha

        def excess(x: int) -> mpq:
            return _near_share(x, k, side, self._midp) + (side * (x - k) > abs(branch)) - alpha

        identity = model.key, frozenset([k, k + branch + side]), k if self._midp else None, alpha, rising
        height = alpha.denominator.bit_length()
        return Equation(sides, rising, identity, lambda: model.polynomial(excess), height).solve(a, b)

    def jump(self, branch: int, a: Point, b: Point) -> Real:
        """Where the outcome that joins or leaves the run is just as extreme as k."""
        left, right = sorted([self._k, self._k + branch + (branch >= 0)])
        if self._rule == "distance":
            return self._model.with_mean(mpq(left + right, 2))
        if self._rule == "blaker" and right == left + 1:
            return tail_limit(self._model, left, 1, mpq(1, 2), False, a, b)

        def sides(theta: mpq) -> tuple[Real, Real]:
            family = self._model.at(theta)
            if self._rule == "blaker":
                return family.sf(right - 1), family.cdf(left)
            if right - left <= 64:  # The ratio is rational even where the probabilities are not.
                return Real(family.pmf_ratio(right, left)), Real(1)
            return family.pmf(right), family.pmf(left)

        def excess(x: int) -> int:
            return (x == right) - (x == left) if self._rule == "minlike" else (x >= right) - (x <= left)

        identity = self._model.key, self._rule, left, right
        return Equation(sides, True, identity, lambda: self._model.polynomial(excess)).solve(a, b)

    def cut(self, a: Point, b: Point) -> mpq:
        for multiple in _FIRST_CUTS:
            if a < self._first_cut(multiple) < b:
                return self._first_cut(multiple)
        if b == math.inf:
            return 2 * a + 1
        # A simple rational is cheap to compute with, and lands on any tie at a simple rational.
        third = (b - a) / 3
        middle = mpq((a + b) // 2) if self.is_integer else simplest_between(a + third, b - third)
        if not self._model.escapes_at(b):
            first, last = self._branches_at(a)[1], self._branches_at(b)[0]
            branch = first + int((last - first) * (middle - a) // (b - a))
            self._guesses[middle] = self._k + branch + _side_of(branch)
        return middle

    def _simple_guess(self, multiple: float) -> mpq:
        low, high = (self._model.guess(self._k, self._z * (multiple + slack)) for slack in (-0.03, 0.03))
        return mpq((low + high + 1) // 2) if self.is_integer else simplest_between(low, high)

    def _branches_at(self, point: Point) -> tuple[int, int]:
        """The branches just below and just above a point. They differ where an outcome ties with k."""
        if point not in self._branches:
            family, k = self._family(point), self._k
            limits.SPREAD_DIGITS.require(math.ceil(math.log10(1 + family.spread)), _SPREAD)
            left, right, ties = rules.extreme(family, k, self._rule, self._guesses.get(point))
            tied = any(tie != k and family.can_occur(tie) for tie in ties)
            if right > k:
                branch = (right if family.high is None else min(right, max(k, family.high) + 1)) - k - 1
                self._branches[point] = branch, branch + tied
            else:
                branch = min(0, max(left, min(k, family.low) - 1) - k + 1)
                self._branches[point] = branch - tied, branch
        return self._branches[point]

    def _value(self, branch: int, point: Point) -> Real:
        if branch == 0:
            return 1 - self._family(point).pmf(self._k) / 2 if self._midp else Real(1)
        return self._near(point, _side_of(branch)) + self._facing(point, _side_of(branch), abs(branch))

    def _near_at(self, point: Point, side: int) -> Real:
        return near_tail(self._family(point), self._k, side, self._midp)

    def _facing_at(self, point: Point, side: int, length: int) -> Real:
        return _facing_tail(self._family(point), self._k, side, length)

    def _has_facing_tail(self, branch: int) -> bool:
        return self._k + branch not in (self._model.least, self._model.most)

    def _beyond(self, point: Point, side: int) -> bool | None:
        """Whether the p-value is above alpha from this point outwards, if one bound tells for all of it."""
        family, near = self._family(point), self._near(point, side)
        if self._within_central and 2 * near <= self._alpha:
            return False
        least = Real(0)
        if self._rule == "distance":
            least, most = self._model.mirror_tail_bounds(family, self._k)
        elif self._rule == "minlike":
            most = family.pmf(self._k) / family.pmf(family.mode)
        else:
            most = near_tail(family, self._k, side, midp=False)
        if least > self._alpha:
            return True
        return False if near + most <= self._alpha else None

    def _slope_sign(self, branch: int, point: Point) -> int | None:
        """The sign of the branch's slope, where it is plain to see and tells on which side the turn lies."""
        family, k, side = self._family(point), self._k, _side_of(branch)

        def rise(j: int) -> Real:
            return self._model.tail_slope(family, j)

        near = (rise(k) + rise(k + 1)) / 2 if self._midp else rise(k + (side > 0))
        slope = side * (rise(k + branch + (side > 0)) - near)
        sign = sign_of(slope.ball(DEFAULT_BITS))
        if sign:
            return sign
        # Where an end of the run cannot occur, a slope of 0 says nothing of the turn.
        telling = family.can_occur(k) and family.can_occur(k + branch + side)
        return 0 if telling and slope.known_rational() == 0 else None


def near_tail(family: Unimodal, k: int, side: int, midp: bool) -> Real:
    """The tail of k that falls as θ moves away from it: upwards for a `side` of 1, downwards for −1."""
    return rules.pvalue(family, k, "less" if side > 0 else "greater", "central", midp)


def tail_limit(model: Model, k: int, side: int, alpha: mpq, midp: bool, low: Point, high: Point) -> Real:
    """The θ strictly between `low` and `high` at which `near_tail` is alpha."""
    if 2 * alpha > 1 or (2 * alpha == 1 and side < 0):
        # The other tail is the smaller, and keeps its relative precision.
        k, side, alpha = k if midp else k + side, -side, 1 - alpha
    equation = Equation(
        sides=lambda theta: (near_tail(model.at(theta), k, side, midp), Real(alpha)),
        rising=side < 0,
        identity=(model.key, k, side, alpha, midp),
        polynomial=lambda: model.polynomial(lambda x: _near_share(x, k, side, midp) - alpha),
        height=alpha.denominator.bit_length(),
    )
    return equation.solve(low, high, model.guesses(k, -side * normal_score(alpha)))


def _near_share(x: int, k: int, side: int, midp: bool) -> mpq:
    """How much of the outcome x counts in `near_tail`."""
    return mpq(1, 2) if midp and x == k else mpq(side * (x - k) <= 0)


def _facing_tail(family: Unimodal, k: int, side: int, length: int) -> Real:
    return family.sf(k + length) if side > 0 else family.cdf(k - length - 1)


def _side_of(branch: int) -> int:
    return 1 if branch >= 0 else -1
