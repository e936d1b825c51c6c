"""The confidence set of a test: every parameter at which the p-value is above 1 − level.

It serves any `Model`. For the odds ratio of x1 successes in n1 against x2 in n2, here 3/4 against 1/4:

>>> from exact.distributions.models import OddsRatioModel
>>> model = OddsRatioModel(population=4 + 4, successes=4, draws=3 + 1)
>>> [(lower, upper)] = confidence_set(model, 3, Fraction(19, 20), "two-sided", "central")
>>> lower.digits(7), upper.digits(7), model.with_mean(mpq(3)).digits(7)
('0.2117356', '626.2435', '6.408320')

The last number is the conditional maximum-likelihood estimate. `minlike` gives Baptista and Pike's set.
"""

from fractions import Fraction

from gmpy2 import mpq

from exact.arith.real import Real
from exact.distributions.family import normal_score
from exact.distributions.models import Model
from exact.errors import UndefinedError
from exact.inference.pvalue_curve import PValueCurve, near_tail, tail_limit
from exact.solve.pieces import Piece, intersection
from exact.solve.sawtooth import Point, pieces_above
from exact.solve.search import first_true, require_searchable


def confidence_set(
    model: Model, k: int, level: Fraction, alternative: str, rule: str, midp: bool = False
) -> tuple[Piece, ...]:
    """The infimum and supremum of each part of the set, in order. `less` bounds θ from above."""
    require_searchable(k)
    alpha = 1 - level
    if alternative != "two-sided":
        pieces = _one_sided(model, k, 1 if alternative == "less" else -1, alpha, midp)
    elif rule == "central":
        pieces = _central(model, k, alpha, midp)
    else:
        pieces = pieces_above(PValueCurve(model, k, alpha, rule, midp))
        if rule == "combined":
            pieces = intersection(pieces, _central(model, k, alpha, midp), closed=model.is_integer)
    if not pieces:
        raise UndefinedError("the confidence set is empty: the test rejects every value. Raise the level.")
    return tuple(pieces)


def _central(model: Model, k: int, alpha: Fraction, midp: bool) -> list[Piece]:
    upwards, downwards = (_one_sided(model, k, side, alpha / 2, midp) for side in (1, -1))
    if model.is_integer:
        return intersection(upwards, downwards, closed=True)
    # The two tails add up to 1 or more, so where one has fallen to alpha/2 the other is above it.
    return [(downwards[0][0], upwards[0][1])]


def _one_sided(model: Model, k: int, side: int, alpha: Fraction, midp: bool) -> list[Piece]:
    """Where the tail that falls towards `side` is above alpha."""

    def sign(theta: Point) -> int:
        if model.escapes_at(theta):
            return -side
        return near_tail(model.at(theta), k, side, midp).compare(alpha)

    inner, outer = (model.low, model.high)[::side]
    if sign(inner) <= 0:
        return []
    if model.is_integer:
        guess = int(model.guess(k, -side * normal_score(alpha)))
        change = first_true(
            lambda m: (sign(mpq(m)) > 0) == (side < 0), guess, int(model.low), int(model.high)
        )
        limit = Real(change - (side > 0))
    elif sign(outer) >= 0:
        limit = Real(outer)
    else:
        limit = tail_limit(model, k, side, mpq(alpha), midp, model.low, model.high)
    return [(Real(inner), limit) if side > 0 else (limit, Real(inner))]
