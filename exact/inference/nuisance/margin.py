"""The supremum of a staircase over all p1 and p2 with p1 − p2 = δ, and the δ at which it is α.

It is continuous in δ, and falls strictly while it is between 0 and 1 (proofs/difference.py).
"""

from itertools import pairwise

from flint import arb, arb_poly, ctx, fmpq_poly, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import (
    DEFAULT_BITS,
    endpoints,
    midpoint,
    precision,
    simple_rational_in,
    to_ball,
    to_fmpq,
)
from exact.arith.definition import Definition
from exact.arith.real import Real, enclosed
from exact.designs.two_binomials.region import Region, proportions
from exact.distributions.event import Event
from exact.inference.nuisance.supremum import supremum
from exact.solve import bernstein
from exact.solve.roots import Root, between, real_roots, sign_at

_GUARD_BITS = 32
# Up to this size of the polynomial it is cheap to ask whether its maximum is a fraction.
_CHEAP_BITS = 500_000
_BISECTIONS = 34


def supremum_at(region: Region, difference: mpq) -> Real:
    """For a region that is not empty, and a difference in [−1, 1]."""
    n1, n2 = region.n1, region.n2
    if (
        (n1, 0) in region
        or difference == -1
        or (difference <= 0 and ((0, 0) in region or (n1, n2) in region))
    ):
        return Real(1)
    if difference == 1:
        return Real(0)
    if difference == 0:
        counts = region.form(*proportions(True, 0, 1, fmpz_poly([0, 1]), 1))
        return supremum(Event([counts[r] for r in range(n1 + n2 + 1)])).value
    return Real(_Supremum(region, difference))


def compare_supremum(region: Region, difference: Real, alpha: mpq) -> int:
    """The sign of the supremum minus α."""
    known = difference.known_rational()
    if known is not None:
        return _by_doubles(region, known, alpha) or supremum_at(region, known).compare(alpha)

    def around(bits: int) -> list[mpq]:
        with precision(bits):
            return [min(max(end, mpq(-1)), mpq(1)) for end in endpoints(difference.ball(bits))]

    low, high = around(64)
    if _by_doubles(region, high, alpha) == 1:
        return 1
    if _by_doubles(region, low, alpha) == -1:
        return -1
    probability = enclosed(
        lambda bits: arb.union(*(supremum_at(region, end).ball(bits) for end in around(bits)))
    )
    return probability.compare(alpha)


def difference_at(region: Region, alpha: mpq, low: mpq, high: mpq) -> Real:
    """The δ at which the supremum is α. It must be above α at `low`, and below it at `high`."""
    for _ in range(_BISECTIONS):
        # Off centre, so that a simple fraction, at which a tie is likeliest, is not hit.
        middle = low + (high - low) * mpq(33, 64)
        side = _by_doubles(region, middle, alpha)
        if side is None:
            break
        low, high = (middle, high) if side > 0 else (low, middle)
    root = Root(
        lambda point: supremum_at(region, midpoint(point)).ball(ctx.prec) - to_ball(alpha),
        low,
        high,
        increasing=False,
        exact_sign=lambda point: compare_supremum(region, Real(point), alpha),
    )
    return Real(root)


def _by_doubles(region: Region, difference: mpq, alpha: mpq) -> int | None:
    from exact.inference.nuisance.margin_filter import side_of  # NumPy is slow to import.

    return side_of(region, difference, alpha)


class _Supremum(Definition):
    """The supremum where it is strictly between 0 and 1."""

    def __init__(self, region: Region, difference: mpq) -> None:
        self._region, self._difference, self._n = region, difference, region.n1 + region.n2
        self._size = self._n**2 * (1 + difference.denominator.bit_length())

    def ball(self, bits: int) -> arb:
        gap = abs(self._difference)
        with precision(bits + _GUARD_BITS):
            forms = proportions(
                self._difference > 0, to_ball(gap), to_ball(1 - gap), arb_poly([0, 1]), arb_poly([1])
            )
            return bernstein.highest(self._region.form(*forms), self._n, bits)

    def rational(self) -> mpq | None:
        return self.settle() if self._size < _CHEAP_BITS else None

    def settle(self) -> mpq | None:
        """A maximum at an end of the range or at its middle is rational, and so may another be."""
        if self._size > limits.EXACT_BITS.value:
            return None
        polynomial = self._polynomial()
        values = [polynomial(to_fmpq(t)) for t in (0, mpq(1, 2), 1)]
        with precision(DEFAULT_BITS):
            ball = self.ball(DEFAULT_BITS)
            for value in (mpq(int(max(values).p), int(max(values).q)), simple_rational_in(ball)):
                if value is not None and ball.overlaps(to_ball(value)) and self.compare(value) == 0:
                    return value
        return None

    def compare(self, other: mpq) -> int | None:
        if not 0 < other < 1:
            return 1 if other <= 0 else -1
        if self._size > limits.EXACT_BITS.value:
            return None
        excess = (self._polynomial() - to_fmpq(other)).numer()
        if not excess:
            return 0
        roots = real_roots(excess, 0, 1)
        points = [0, 1, *(between(*pair) for pair in pairwise(roots))]
        return 1 if any(sign_at(excess, t) > 0 for t in points) else 0 if roots else -1

    def _polynomial(self) -> fmpq_poly:
        """The probability in powers of t."""
        gap, t = to_fmpq(abs(self._difference)), fmpq_poly([0, 1])
        return fmpq_poly(self._region.form(*proportions(self._difference > 0, gap, 1 - gap, t, 1 - t)))
