"""The supremum of a region's probability along a null line. The region must consist of `tails`."""

from functools import cached_property, reduce
from itertools import pairwise

from flint import arb, arb_poly, fmpq_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS, precision, simple_rational_in, to_ball, to_fmpq
from exact.arith.definition import Definition
from exact.arith.real import Real
from exact.caching import cached
from exact.designs.two_binomials.margins import EQUALITY, Line
from exact.designs.two_binomials.region import Region, Tails
from exact.inference.nuisance import ball_filter
from exact.inference.nuisance.peaks import overlapping
from exact.inference.nuisance.supremum import supremum
from exact.solve import bernstein
from exact.solve.roots import between, real_roots, sign_at

_GUARD_BITS = 32
# Up to this size of the polynomial it is cheap to ask whether its maximum is a fraction.
_CHEAP_BITS = 500_000
# Up to this many subjects the whole polynomial is quicker than models of its peaks.
_FEW_SUBJECTS = 60
_RESOLUTION = 1e-8
_NEAR_ONE = 0.95

# The float filter needs the line's ends as ordinary doubles.
_LEAST_END = mpq(1, 10**100)


def supremum_on(region: Region, line: Line) -> Real:
    certain = [region.certainty(*end) for end in line.ends()]
    if 1 in certain or not region:
        return Real(int(bool(region)))
    if line == EQUALITY:
        return supremum(region.event()).value
    return Real(_Supremum(region, line))


def side_by_doubles(region: Region, line: Line, alpha: mpq) -> int | None:
    """The sign of the supremum minus α, if doubles can tell."""
    from exact.inference.nuisance import curve_filter, curves  # NumPy is slow to import.

    assert region.tails is not None
    if not fits_doubles(line):
        return None
    return curve_filter.side_of(curves.OnLine(region.n1, region.n2, region.tails, line), alpha)


@cached(256)
def fits_doubles(line: Line) -> bool:
    return not any(0 < min(p, 1 - p) < _LEAST_END for end in line.ends() for p in end)


def _way_along(odds: float) -> mpq:
    return mpq(int(odds > 1)) if odds in (ball_filter.EDGE, 1 / ball_filter.EDGE) else 1 - 1 / (1 + mpq(odds))


class _Supremum(Definition):
    """The supremum where it is strictly between 0 and 1."""

    def __init__(self, region: Region, line: Line) -> None:
        self._region, self._line, self._n = region, line, region.n1 + region.n2
        self._size = self._n**2 * (1 + max(p.denominator for end in line.ends() for p in end).bit_length())

    def ball(self, bits: int) -> arb:
        with precision(bits + _GUARD_BITS):
            if self._n > _FEW_SUBJECTS and (ball := self._by_peaks(bits)) is not None:
                return ball
            limits.ALGEBRA_DEGREE.require(self._n, "the degree of a polynomial to be maximised as a whole")
            forms = self._line.proportions(arb_poly([0, 1]), arb_poly([1]), to_ball)
            return bernstein.highest(self._region.form(*forms), self._n, bits)

    def _by_peaks(self, bits: int) -> arb | None:
        from exact.inference.nuisance.local_model import LineProbability

        in_odds, bound = self._peaks
        if not in_odds:
            return arb(1, bound) if bound < arb((1, -bits)) else None
        subintervals = [(_way_along(left), _way_along(right)) for left, right in overlapping(in_odds)]
        return LineProbability(self._region, self._line).highest(subintervals, bound, bits)

    @cached_property
    def _peaks(self) -> tuple[list[tuple[float, float]], arb]:
        """The subintervals of odds that may hold the maximum, and a bound on it; or none, and how near 1 it is."""
        from exact.inference.nuisance.curve_filter import extremes
        from exact.inference.nuisance.curves import OnLine
        from exact.inference.nuisance.local_model import LineProbability

        region, line, tails = self._region, self._line, self._region.tails
        assert tails is not None
        if tails.upper is None and side_by_doubles(region, line, mpq(_NEAR_ONE)) == 1:
            # Near 1 the peaks differ only in far digits, so they are sought as troughs of the complement.
            troughs, bound = extremes(
                OnLine(region.n1, region.n2, Tails(None, tails.lower), line), -1, _RESOLUTION
            )
            return troughs, arb(1 if troughs else bound)
        if fits_doubles(line):
            peaks, bound = extremes(OnLine(region.n1, region.n2, tails, line), 1, _RESOLUTION)
            if peaks:
                return peaks, arb(bound)
        probability = LineProbability(region, line)
        peaks = ball_filter.survivors(probability, ball_filter.EDGE, 1 / ball_filter.EDGE, 1)
        bounds = (ball_filter.log_upper_bound(probability, *map(arb, each)) for each in peaks)
        return peaks, (2 * reduce(arb.max, bounds).exp()).upper()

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
        t = fmpq_poly([0, 1])
        return fmpq_poly(self._region.form(*self._line.proportions(t, 1 - t, to_fmpq)))
