"""A one-sided rejection region is a staircase, and its edge can be walked in O(n) steps.

Statement. Let X be the successes in group 1, given r in all, and n = n1 + n2. Then

1. P(X ≤ h | r + 1) = P(X ≤ h | r) − P(X = h | r)·(n1 − h)/(n − r);
2. Fisher's lower tail, the pooled z, the unpooled z and the difference of the proportions never fall as x1 rises,
   and never rise as x2 rises.

So a region where one of these is at most a bound holds, on each diagonal, the tables before an edge, and
from one diagonal to the next that edge moves up by 0 or 1 in x1. For any region with c_r sequences on diagonal r,
3. (r + 1)·c_(r+1) = (n − r)·c_r, plus the steps that enter the region and less those that leave it. A step turns
   one failure into a success, and x1·C(n1, x1)·C(n2, x2) of them reach (x1, x2) from (x1 − 1, x2).

Argument. Turn one of the n − r failures, chosen at random, into a success. X passes h only from X = h, and
only if that failure is one of the n1 − h in group 1, which gives 1. The same step never lowers X and raises
it by at most 1, which gives 2 for Fisher's tail. For z = (p1 − p2)/√V, the slope in p1 has the sign of
2V − (p1 − p2)·∂V/∂p1, which is a sum of products of proportions and their complements; exchanging the groups gives
the slope in p2. Where V = 0, z is 0 or ±∞ by convention, which the enumeration covers. In 3, each
sequence with r successes starts n − r steps, and each with r + 1 ends r + 1.
"""

from fractions import Fraction
from math import inf

from sympy import Expr, binomial, combsimp, diff, symbols

from proofs import for_all, is_zero, up_to
from proofs._tables import designs, lower_tail
from proofs.definitions.two_groups import tables

n1, n2, r, h = symbols("n1 n2 r h", integer=True, positive=True)
p1, p2, share = symbols("p1 p2 share")


def _probability(x: Expr, total: Expr) -> Expr:
    return binomial(n1, x) * binomial(n2, total - x) / binomial(n1 + n2, total)


@for_all(false_with={"shift": 1})
def the_recurrence_telescopes(shift: int = 0) -> bool:
    """Both sides of 1 vanish at h = −1, so it is enough that they have the same steps in h."""

    def passing(x: Expr) -> Expr:
        return _probability(x, r) * (n1 - x + shift) / (n1 + n2 - r)

    terms = _probability(h, r + 1), -_probability(h, r), passing(h), -passing(h - 1)
    return is_zero(sum(combsimp(term / _probability(h, r)) for term in terms))


@for_all(false_with={"sign": -1})
def the_pooled_z_rises_with_p1(sign: int = 1) -> bool:
    rate = share * p1 + (1 - share) * p2
    variance = rate * (1 - rate)
    slope = 2 * variance - (p1 - p2) * diff(variance, p1)
    return is_zero(sign * slope - (rate * (1 - p2) + p2 * (1 - rate)))


@for_all(false_with={"sign": -1})
def the_unpooled_z_rises_with_p1(sign: int = 1) -> bool:
    variance = p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2
    slope = 2 * variance - (p1 - p2) * diff(variance, p1)
    return is_zero(sign * slope - ((p1 * (1 - p2) + p2 * (1 - p1)) / n1 + 2 * p2 * (1 - p2) / n2))


def _orderings(x1: int, m1: int, x2: int, m2: int, corner: float) -> list[Fraction | float]:
    """Fisher's tail, the difference, and a positive multiple of z·|z| for each variance."""
    first, second, rate = Fraction(x1, m1), Fraction(x2, m2), Fraction(x1 + x2, m1 + m2)
    gap, variances = (
        first - second,
        (rate * (1 - rate), first * (1 - first) / m1 + second * (1 - second) / m2),
    )
    scores = [gap * abs(gap) / each if each else gap and gap * corner for each in variances]
    return [Fraction(lower_tail(x1, m1, x2, m2)), gap, *scores]


@up_to("n1, n2 ≤ 7", false_with={"corner": 0})
def every_ordering_is_monotone_up_to_the_corners(corner: float = inf) -> bool:
    for m1, m2 in designs(7):
        ranks = {(x1, x2): _orderings(x1, m1, x2, m2, corner) for x1, x2 in tables(m1, m2)}
        for (x1, x2), here in ranks.items():
            for above in (ranks.get((x1 + 1, x2), here), ranks.get((x1, x2 - 1), here)):
                if any(own > other for own, other in zip(here, above, strict=True)):
                    return False
    return True
