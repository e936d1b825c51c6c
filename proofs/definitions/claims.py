"""What a definition says of a row, and whether the row's printed digits agree."""

from collections.abc import Callable, Mapping
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from proofs.definitions.arithmetic import TIE, Function, Number, compare, mp, real

Fields = dict[str, Any]
Definition = Callable[..., Fields]

DEFINITIONS: dict[str, Definition] = {}
_SCAN = [Fraction(2 * i + 1, 22) + Fraction(1, 1009) for i in range(11)]
_NEAR_THE_EDGE = Fraction(1, 10**9)


def defines(name: str, /, **fixed: Any) -> Callable[[Definition], Definition]:
    def register(function: Definition) -> Definition:
        DEFINITIONS[name] = partial(function, **fixed)
        return function

    return register


class Within(NamedTuple):
    """A value known by a test of whether it lies between two numbers."""

    holds: Callable[[Fraction, Fraction], bool]


def zero_of(function: Function) -> Within:
    return Within(lambda low, high: function(low) * function(high) <= 0)


class Least(NamedTuple):
    """The least integer with a property that all greater ones have too."""

    holds: Callable[[int], bool]


class Accepted(NamedTuple):
    """A confidence set, as the field `pieces`: the parameters from `low` to `high` that a test accepts.

    It must accept just inside each printed end, reject just outside, and agree in the middle of each piece and hole
    and at 11 more points. A piece or a hole that falls between those points would go unseen.
    """

    accepts: Callable[[Any], bool]
    low: Number
    high: Number
    integers: bool = False

    def has(self, pieces: list[list[str]], digits: int) -> bool:
        ends = [mp.inf if end == "inf" else Fraction(end) for piece in pieces for end in piece]
        finite = [end for end in ends if end != mp.inf]
        points = [(a + b) / 2 for a, b in pairwise(finite) if a != b]
        if self.integers:
            points += [end + step for end in finite for step in (-1, 0, 1)]
            points = [*map(int, points), *range(0, self.high + 1, 1 if self.high < 100 else self.high // 11)]
        else:
            edges = [self.low, self.high]
            points += [x for end in finite if end not in edges for x in rounded_from(end, digits)]
            scan = (
                [_NEAR_THE_EDGE] * (ends[0] == self.low)
                + _SCAN
                + [1 - _NEAR_THE_EDGE] * (ends[-1] == self.high)
            )
            if self.high == mp.inf:
                points += [(max(finite) or 1) * t / (1 - t) for t in scan]
            else:
                points += [self.low + (self.high - self.low) * t for t in scan]
        if any(compare(a, b) > 0 for a, b in pairwise([self.low, *ends, self.high])):
            return False
        spans = list(zip(ends[::2], ends[1::2], strict=True))
        return all(
            self.accepts(x) == any(a <= x and (b == mp.inf or x <= b) for a, b in spans)
            for x in points
            if self.low <= x and (self.high == mp.inf or x <= self.high)
        )


def rounded_from(value: Fraction, digits: int) -> tuple[Fraction, Fraction]:
    """Half a unit of the last digit to each side."""
    with localcontext(prec=digits + 5):
        place = (Decimal(value.numerator) / value.denominator).adjusted() if value else 0
    half = Fraction(10) ** (place - digits + 1) / 2
    return value - half, value + half


def agrees(text: str, claim: Any, digits: int) -> bool:
    """Whether a cell is the claim, correctly rounded. A cell with fewer digits says that it is exact."""
    if claim is None or not text:
        return claim is None and not text
    if isinstance(claim, Least | Within) and "inf" in text:
        return False
    if isinstance(claim, Least):
        k = Fraction(text)
        return k.denominator == 1 and claim.holds(int(k)) and not claim.holds(int(k) - 1)
    if isinstance(claim, Within):
        return claim.holds(*rounded_from(Fraction(text), digits))
    printed, right, cell = mp.mpf(text), real(claim), Decimal(text)
    if not (printed and cell.is_finite()):
        return bool(printed == right or (not printed and _is_cancelled(claim)))
    if len(cell.as_tuple().digits) < digits:
        return bool(abs(printed - right) <= abs(printed) * mp.mpf(10) ** -(digits + 8))
    return bool(abs(printed - right) <= mp.mpf(10) ** (cell.adjusted() - digits + 1) / 2 + TIE * abs(right))


def confirms(fields: Fields, name: str, value: Decimal, digits: int) -> bool:
    """Whether one field has this value, to so many digits. Of a confidence set, only that end is tried."""
    claim = fields.get(name, fields.get("pieces"))
    if not isinstance(claim, Accepted | Least | Within):
        right = real(claim)
        return bool(
            mp.mpf(str(value)) == right or abs(mp.mpf(str(value)) - right) <= abs(right) * 10 ** (1 - digits)
        )
    if not isinstance(claim, Accepted):
        return (
            agrees(str(value), claim, digits)
            if isinstance(claim, Least)
            else claim.holds(*_beside(value, digits))
        )
    inner, outer = _beside(value, digits)[:: 1 if name == "upper" else -1]
    return claim.accepts(inner) and not (claim.low < real(outer) < claim.high and claim.accepts(outer))


def _beside(value: Decimal, digits: int) -> tuple[Fraction, Fraction]:
    return rounded_from(Fraction(value), digits - 1)


def _is_cancelled(claim: Number) -> bool:
    """Whether it is what rounding leaves of a difference of equal numbers. A far tail has all of its bits."""
    return not isinstance(claim, int | Fraction) and abs(claim) < TIE and claim.man.bit_length() < 60


def disputed(cells: Mapping[str, str], fields: Fields, digits: int) -> list[str]:
    """The columns in which a row departs from its definition."""
    wrong, left = [], dict(cells)
    if isinstance(accepted := fields.get("pieces"), Accepted):
        hull = [left.pop("lower"), left.pop("upper")]
        pieces = [piece.split() for piece in (left.pop("pieces") or " ".join(hull)).split(";")]
        if not all(hull) or [pieces[0][0], pieces[-1][1]] != hull or not accepted.has(pieces, digits):
            wrong.append("pieces")
    return wrong + [name for name, text in left.items() if not agrees(text, fields.get(name), digits)]
