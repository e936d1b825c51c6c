"""A staircase's supremum as the margin moves, and the position at which it is α.

It is continuous in the position, and falls strictly while it is between 0 and 1 (proofs/difference.py).
"""

from flint import arb, ctx
from gmpy2 import mpq

from exact.arith.balls import KEPT_BITS, endpoints, midpoint, precision, to_ball
from exact.arith.real import Real, enclosed
from exact.caching import cached
from exact.designs.two_binomials.margins import Margins
from exact.designs.two_binomials.region import Region
from exact.inference.nuisance.margin import side_by_doubles, supremum_on
from exact.solve.roots import Root

_NARROW = mpq(1, 2**12)


def compare_supremum(region: Region, margins: Margins, position: Real, alpha: mpq) -> int:
    """The sign of the supremum minus α."""
    known = position.known_rational()
    if known is not None:
        return _by_doubles(region, margins, known, alpha) or _supremum(region, margins, known).compare(alpha)

    def around(bits: int) -> list[mpq]:
        with precision(bits):
            return [min(max(end, mpq(-1)), mpq(1)) for end in endpoints(position.ball(bits))]

    low, high = around(64)
    if _by_doubles(region, margins, high, alpha) == 1:
        return 1
    if _by_doubles(region, margins, low, alpha) == -1:
        return -1
    probability = enclosed(
        lambda bits: arb.union(*(_supremum(region, margins, end).ball(bits) for end in around(bits)))
    )
    return probability.compare(alpha)


def position_at(region: Region, margins: Margins, alpha: mpq, low: mpq, high: mpq) -> Real:
    """The position at which the supremum is α. It must be above α at `low`, and below it at `high`."""
    while high - low > _NARROW:
        # Off centre, so that a simple fraction, at which a tie is likeliest, is not hit.
        middle = low + (high - low) * mpq(33, 64)
        side = _by_doubles(region, margins, middle, alpha)
        if side is None:
            break
        low, high = (middle, high) if side > 0 else (low, middle)
    root = _PrintedRoot(
        lambda point: _supremum(region, margins, midpoint(point)).ball(ctx.prec) - to_ball(alpha),
        low,
        high,
        increasing=False,
        exact_sign=lambda point: compare_supremum(region, margins, Real(point), alpha),
        guess=float(low + (high - low) * mpq(33, 64)),
    )
    return Real(root)


class _PrintedRoot(Root):
    """Each step takes a supremum, so the first search goes as far as printing will need."""

    def ball(self, bits: int) -> arb:
        return super().ball(max(bits, KEPT_BITS))


def _supremum(region: Region, margins: Margins, position: mpq) -> Real:
    """For a staircase that is not empty. At the last position the line has only the tables that lie on it."""
    line = margins.line(position)
    if position == 1:
        return Real(
            any((x1, 0) in region and line.excess(mpq(x1, region.n1), 0) == 0 for x1 in (0, region.n1))
        )
    return Real(1) if position == -1 else supremum_on(region, line)


@cached(16)
def _by_doubles(region: Region, margins: Margins, position: mpq, alpha: mpq) -> int | None:
    return side_by_doubles(region, margins.line(position), alpha) if abs(position) < 1 else None
