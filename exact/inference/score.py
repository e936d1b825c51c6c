"""The score statistic at a null line, with no cubic to solve (proofs/restricted_mle.py).

For the line a·p1 − b·p2 = d, Z = e/√(a²·p1·q1/n1 + b²·p2·q2/n2). Here e is the excess of the observed proportions
over the line, and p1 and p2 have the greatest likelihood on it. Z is 0 where e is. It falls as the margin or x2
rises, and rises with x1. For e > 0 and w > 0, Z² − w has the sign of A − √D1 − √D2, with the three polynomials
of `_parts`.
"""

import math
from collections.abc import Callable, Hashable
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly
from gmpy2 import lcm, mpq, mpz, sign

from exact.arith.balls import endpoints, precision, to_fmpq
from exact.arith.decide import accurate_ball
from exact.arith.real import Real, as_real
from exact.caching import cached
from exact.designs.two_binomials.margins import DIFFERENCES, Line, Margins
from exact.designs.two_binomials.table import Table
from exact.solve.roots import Root
from exact.solve.secant import rough_root

_CLOSE = 2.0**-34


def observed_difference(table: Table) -> mpq:
    return mpq(table.cross_difference, table.n1 * table.n2)


def observed_position(table: Table, margins: Margins) -> mpq | None:
    """The position of the line through the observed proportions; None if all lines go through them."""
    first, last = (margins.line(mpq(end)).excess_of(table) for end in (-1, 1))
    return None if first == last else (first + last) / (first - last)


def lowest_within(table: Table, square: Real, margins: Margins = DIFFERENCES) -> Real:
    """The least position at which Z² is no more than `square`."""
    estimate = observed_position(table, margins)
    if estimate is None or estimate == -1:
        return Real(-1)

    def excess(position: arb) -> arb:
        return _surplus(table, margins.line(position), square.ball(ctx.prec))

    return Real(Root(excess, -1, estimate, increasing=False))


def signed_square(table: Table, line: Line) -> Real:
    """Z·|Z|, for a line of rationals or of Reals."""
    line = line.converted(as_real)
    side = line.excess_of(table).compare(0)
    if side < 0:
        return -Real(_Square(table.mirror(), line.mirror()))
    return Real(_Square(table, line)) if side else Real(0)


def compare_square(table: Table, line: Line, w: mpq) -> int:
    """The sign of Z·|Z| − w."""
    return square_against(table.n1, table.n2, line, w)(table.x1, table.x2)


def square_against(n1: int, n2: int, line: Line, w: mpq) -> Callable[[int, int], int]:
    """The sign of Z·|Z| − w as a function of x1 and x2, in integers. `_parts` is homogeneous in e and w."""
    if w < 0:
        mirrored = square_against(n1, n2, line.mirror(), -w)
        return lambda x1, x2: -mirrored(n1 - x1, n2 - x2)
    common = lcm(*(each.denominator for each in line))
    line = line.converted(lambda each: mpz(each * common))
    first, second, gap = (
        each * w.denominator for each in (line.first * n2, line.second * n1, line.gap * n1 * n2)
    )
    scaled = w.numerator * n1 * n2

    def against(x1: int, x2: int) -> int:
        e = first * x1 - second * x2 - gap
        if e <= 0 or not scaled:
            return int(sign(e - scaled))
        a, d1, d2 = _parts((x1, n1, x2, n2), line, e, scaled)
        rest = a * a - d1 - d2
        return -1 if a < 0 or rest < 0 else int(sign(rest * rest - 4 * d1 * d2))

    return against


@cached(256)
def square_bounds(table: Table, line: Line) -> tuple[mpq, mpq]:
    """Short rationals close on either side of Z·|Z|."""
    e = line.excess_of(table)
    if e <= 0:
        low, high = square_bounds(table.mirror(), line.mirror()) if e else (e, e)
        return -high, -low
    if guess := _rough_square(table, line):
        low, high = mpq(guess * (1 - _CLOSE)), mpq(guess * (1 + _CLOSE))
        if compare_square(table, line, low) > 0 > compare_square(table, line, high):
            return low, high
    with precision(48):
        return endpoints(accurate_ball(signed_square(table, line), 40))


def surplus_at(
    x1: Any, n1: int, x2: Any, n2: int, line: Line, multiplier: Any, sqrt: Callable[[Any], Any] = math.sqrt
) -> Any:
    """The excess of the proportions that go with a Lagrange multiplier λ. At λ = w/e it has the sign of Z² − w.

    In doubles, or arrays of them, it is within 2^−46 of its value: nothing is subtracted from a rounded number
    before the two proportions are known.
    """

    def proportion(x: Any, n: int, pull: Any) -> Any:
        return 2 * x / (pull + n + sqrt((pull - n) * (pull - n) + 4 * pull * (n - x)))

    first, second = (
        proportion(x1, n1, line.first * multiplier),
        proportion(n2 - x2, n2, line.second * multiplier),
    )
    return line.excess(first, 1 - second)


@cached(1024)
def tie_polynomial(first: Table, second: Table, margins: Margins) -> fmpz_poly:
    """A nonzero polynomial in the position. Between two of its roots the tables' scores keep their order or tie."""
    position, w = fmpq_mpoly_ctx.get(("position", "w"), "lex").gens()
    # A table that lies on every line has a cubic of 0, and a score of 0.
    cubics = [_cubic(table, margins.line(position), w) or w for table in (first, second)]
    resultant = cubics[0].resultant(cubics[1], "w")
    if resultant.is_zero():
        # The cubics share a factor. Their distinct roots meet only where the discriminant is 0.
        both = cubics[0] * cubics[1]
        distinct = both / both.gcd(both.derivative("w"))
        resultant = distinct.resultant(distinct.derivative("w"), "w")
    terms = resultant.to_dict()
    return fmpq_poly([terms.get((power, 0), 0) for power in range(resultant.degrees()[0] + 1)]).numer()


class _Square(Root):
    """Z² where e > 0."""

    def __init__(self, table: Table, line: Line) -> None:
        known = line.converted(Real.known_rational)
        self._table, self._line = table, None if None in known else known
        super().__init__(
            lambda w: _surplus(table, line.converted(lambda each: each.ball(ctx.prec)), w),
            0,
            None,
            increasing=False,
            exact_sign=self._line and (lambda w: compare_square(table, known, w)),
            guess=self._line and _rough_square(table, known),
        )

    def polynomial(self) -> fmpz_poly | None:
        if self._line is None:
            return None
        return fmpq_poly(_cubic(self._table, self._line.converted(to_fmpq), fmpq_poly([0, 1]))).numer()

    def identity(self) -> Hashable | None:
        return self._line and ("score", self._line, min(twins(self._table, self._line)))


def twins(table: Table, line: Line) -> set[Table]:
    """The table and, with equal groups and weights, (n − x2, n − x1), which has the same score."""
    return {table, table.mirror().swapped()} if (table.n1, line.first) == (table.n2, line.second) else {table}


def _rough_square(table: Table, line: Line) -> float | None:
    e, rounded = float(line.excess_of(table)), line.converted(float)
    root = rough_root(
        lambda multiplier: surplus_at(*table, rounded, multiplier), 0.0, e * min(table.n1, table.n2)
    )
    return root * e if root and root > 0 else None


def _cubic(table: Table, line: Line, w: Any) -> Any:
    """A polynomial in w that has Z² as a root."""
    a, d1, d2 = _parts(table, line, line.excess(fmpq(table.x1, table.n1), fmpq(table.x2, table.n2)), w)
    return ((a * a - d1 - d2) ** 2 - 4 * d1 * d2) / w


def _parts(table: tuple[int, int, int, int], line: Line, e: Any, w: Any) -> tuple[Any, Any, Any]:
    """A, D1 and D2, of balls, rationals or polynomials."""
    (x1, n1, x2, n2), first, second = table, line.first * w, line.second * w
    return (
        (n1 + n2) * e + first - second - 2 * line.gap * w,
        (first + n1 * e) ** 2 - 4 * x1 * e * first,
        (second + n2 * e) ** 2 - 4 * (n2 - x2) * e * second,
    )


def _surplus(table: Table, line: Line, w: arb) -> arb:
    """A ball with the sign of Z² − w, for e > 0 and w > 0."""
    a, d1, d2 = _parts(table, line, line.excess(arb(table.x1) / table.n1, arb(table.x2) / table.n2), w)
    return arb((a - d1.nonnegative_part().sqrt() - d2.nonnegative_part().sqrt()) / w)
