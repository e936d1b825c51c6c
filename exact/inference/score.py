"""The score statistic of a difference δ = p1 − p2, with no cubic to solve (proofs/restricted_mle.py).

Z = e/√(p1·q1/n1 + p2·q2/n2), where e is the observed difference minus δ, and p1 and p2 have the greatest
likelihood under δ. Z is 0 where e is. It falls as δ or x2 rises, and rises with x1. For e > 0 and w > 0,
Z² − w has the sign of A − √D1 − √D2, with the three polynomials of `_parts`.
"""

from typing import Any

from flint import arb, ctx, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly
from gmpy2 import mpq, sign

from exact.arith.balls import to_ball, to_fmpq
from exact.arith.real import Real
from exact.caching import cached
from exact.designs.two_binomials.table import Table
from exact.solve.roots import Root


def observed_difference(table: Table) -> mpq:
    return mpq(table.cross_difference, table.n1 * table.n2)


def lowest_within(table: Table, square: Real) -> Real:
    """The least δ at which Z² is no more than `square`."""
    estimate = observed_difference(table)
    if estimate == -1:
        return Real(-1)
    return Real(
        Root(
            lambda difference: _excess(table, difference, square.ball(ctx.prec)),
            -1,
            estimate,
            increasing=False,
        )
    )


def signed_square(table: Table, difference: Real) -> Real:
    """Z·|Z|, at a δ in (−1, 1)."""
    side = difference.compare(observed_difference(table))
    if side > 0:
        return -Real(_Square(table.mirror(), -difference))
    return Real(_Square(table, difference)) if side else Real(0)


def compare_square(table: Table, difference: mpq, w: mpq) -> int:
    """The sign of Z·|Z| − w, at a δ in (−1, 1), in rationals."""
    e = observed_difference(table) - difference
    if e * w <= 0:
        return int(sign(e - w))
    if e < 0:
        return -compare_square(table.mirror(), -difference, -w)
    a, d1, d2 = _parts(table, difference, e, w)
    rest = a * a - d1 - d2
    return -1 if a < 0 or rest < 0 else int(sign(rest * rest - 4 * d1 * d2))


@cached(1024)
def tie_polynomial(first: Table, second: Table) -> fmpz_poly:
    """A nonzero polynomial in δ. Between two of its roots the tables' scores keep their order, or stay tied."""
    difference, w = fmpq_mpoly_ctx.get(("difference", "w"), "lex").gens()
    cubics = [_cubic(table, difference, w) for table in (first, second)]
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

    def __init__(self, table: Table, difference: Real) -> None:
        self._table = table
        self._difference = known = difference.known_rational()
        super().__init__(
            lambda w: _excess(table, difference.ball(ctx.prec), w),
            0,
            None,
            increasing=False,
            exact_sign=None if known is None else lambda w: compare_square(table, known, w),
        )

    def polynomial(self) -> fmpz_poly | None:
        if self._difference is None:
            return None
        return fmpq_poly(_cubic(self._table, to_fmpq(self._difference), fmpq_poly([0, 1]))).numer()


def _cubic(table: Table, difference: Any, w: Any) -> Any:
    """A polynomial in w that has Z² as a root."""
    a, d1, d2 = _parts(table, difference, to_fmpq(observed_difference(table)) - difference, w)
    return ((a * a - d1 - d2) ** 2 - 4 * d1 * d2) / w


def _parts(table: Table, difference: Any, e: Any, w: Any) -> tuple[Any, Any, Any]:
    """A, D1 and D2, of balls, rationals or polynomials."""
    x1, n1, x2, n2 = table
    return (
        (n1 + n2) * e - 2 * difference * w,
        (w + n1 * e) ** 2 - 4 * x1 * e * w,
        (w + n2 * e) ** 2 - 4 * (n2 - x2) * e * w,
    )


def _excess(table: Table, difference: arb, w: arb) -> arb:
    """A ball with the sign of Z² − w, for e > 0 and w > 0."""
    a, d1, d2 = _parts(table, difference, to_ball(observed_difference(table)) - difference, w)
    return arb((a - d1.nonnegative_part().sqrt() - d2.nonnegative_part().sqrt()) / w)
