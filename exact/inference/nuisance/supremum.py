"""The proved global maximum of an event's probability over p.

A filter rules out most of the range, Taylor models isolate each peak in the rest, and each peak is then
a root of an integer polynomial, which narrows on demand. Peaks too flat for the models are isolated by
exact algebra instead.
"""

import functools
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from flint import arb, fmpq_poly, fmpz_mpoly_ctx, fmpz_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import DEFAULT_BITS, KEPT_BITS, is_good_for, precision, simple_rational_in
from exact.arith.definition import Definition, Scaled
from exact.arith.functions import contenders, deferred, maximum
from exact.arith.real import Deferred, Formula, Number, Real, as_real
from exact.caching import remembered
from exact.distributions.event import Event
from exact.inference.nuisance import ball_filter
from exact.inference.nuisance.peaks import Peak, isolate_peaks
from exact.solve.roots import PolynomialRoot, real_roots

# Up to this degree it is cheap to ask whether a peak's height is the simple fraction that it resembles.
_CHEAP_DEGREE = 200


class Supremum(NamedTuple):
    """The greatest value, and the least p at which it is reached."""

    value: Real
    at: Real


def supremum(event: Event, low: Number = 0, high: Number = 1) -> Supremum:
    """The maximum of the event's probability for p in [low, high]."""
    counts = event.counts
    if not any(counts) or (counts[0] and low == 0):
        return Supremum(Real(counts[0]), as_real(low))
    if counts[-1] and high == 1:
        return Supremum(Real(1), as_real(high if event.complement().in_odds else low))
    if low == 0 and high == 1:
        return _over_all(event.n, counts)
    low, high = as_real(low), as_real(high)
    ends = [Supremum(event.probability_at(end), end) for end in (low, high)]
    if low == 1 or high == 0 or not event.slope_in_odds:
        return ends[0]
    left, right = (math.inf if end == 1 else float(end / (1 - end)) for end in (low, high))
    inside = [peak for peak in _interior(event, left, right, symmetric=False) if low < peak.at < high]
    return _highest([ends[0], *inside, ends[1]])


def _over_all(n: int, counts: tuple[int, ...]) -> Supremum:
    """An event and its mirror image share one search."""
    mirror = counts[::-1]
    value, peaks = _search(n, min(counts, mirror))
    if mirror < counts:
        peaks = [Supremum(height, 1 - at) for height, at in reversed(peaks)]
    return Supremum(value, _highest(peaks).at)


@remembered
def _search(n: int, counts: tuple[int, ...]) -> tuple[Real, list[Supremum]]:
    from exact.inference.nuisance.polygon import peaks_by_polygon  # NumPy is slow to import.

    event = Event(counts)
    if found := peaks_by_polygon(event):
        peaks = list(_of_peaks(*found, event.is_symmetric))
    else:
        peaks = list(_interior(event, 0, 1 if event.is_symmetric else math.inf, event.is_symmetric))
    return Real(_Maximum(_highest(peaks).value, counts)), peaks


def polynomial_supremum(polynomial: fmpq_poly) -> Supremum:
    """The maximum on [0, 1] of any polynomial of modest degree, from the exact roots of its derivative."""
    slope = polynomial.derivative().numer()
    coefficients = [mpq(int(c.p), int(c.q)) for c in polynomial.coeffs()] or [mpq(0)]

    def horner(p: Any, *terms: Any) -> Any:
        return functools.reduce(lambda value, term: value * p + term, reversed(terms))

    terms = [Real(c) for c in coefficients]
    # A polynomial that is its own mirror image has its least maximiser in the first half.
    end = mpq(1, 2) if polynomial == polynomial(fmpq_poly([1, -1])) else mpq(1)
    points = [Real(0), *(real_roots(slope, 0, end) if slope else []), Real(end)]
    return _highest([Supremum(Real(Formula(horner, [p, *terms])), p) for p in points])


def _highest(candidates: list[Supremum]) -> Supremum:
    """The highest of candidates that come in increasing order of p."""
    if len(candidates) == 1:
        return candidates[0]
    left = [candidates[i] for i in contenders([candidate.value for candidate in candidates])]
    at = deferred(lambda: max(left, key=lambda candidate: candidate.value).at)
    return Supremum(maximum(*(candidate.value for candidate in left)), at)


def _interior(event: Event, low: float, high: float, symmetric: bool) -> Iterator[Supremum]:
    """Local maxima in increasing order, among them the highest that lies strictly between these odds."""
    from exact.inference.nuisance import (
        float_filter,  # NumPy is slow to import, and most methods never need it.
    )

    # Each term rises until p = r/n and falls after it.
    n, weights = event.n, float_filter.Weights(event)
    # So do the complement's, and S is monotone within 1/n of 0 and of 1. That keeps the odds fit for doubles.
    low, high = max(low, 1 / n), min(high, n)
    low = math.nextafter(max(low, weights.first / (n - weights.first) if weights.first < n else math.inf), 0)
    high = math.nextafter(
        min(high, weights.last / (n - weights.last) if weights.last < n else math.inf), math.inf
    )
    if low > high or weights.first == n or weights.last == 0:
        return
    # Near 1 the peaks differ only in far digits, so they are sought as troughs of the complement.
    sense = -1 if weights.largest(low, high) > 0.95 else 1
    if sense < 0:
        event = event.complement()
        weights = float_filter.Weights(event)
    found = float_filter.survivors(weights, low, high, sense)
    subintervals, guess = found or (ball_filter.survivors(event, low, high, sense), None)
    # The largest weight is a fair bound on S only beside its maximum.
    peaks = isolate_peaks(event, subintervals, sense, guess, weights.ceiling if found and sense > 0 else None)
    event.release()
    for value, odds in _exact_critical_points(event, subintervals, symmetric) if peaks is None else ():
        yield _at_odds(value, odds, sense)
    yield from _of_peaks(event, sense, peaks or (), symmetric)


def _of_peaks(event: Event, sense: int, peaks: Iterable[Peak], symmetric: bool) -> Iterator[Supremum]:
    for peak in peaks:
        if not symmetric or peak.high <= 1:
            odds = deferred(functools.partial(_peak_odds, event, peak, sense), first=peak.odds)
            yield _at_odds(Real(_CriticalValue(event, odds, peak.height)), odds, sense, peak.odds)
        elif peak.low < 1:
            yield _at_odds(event.probability_at(mpq(1, 2)), Real(1), sense)


def _peak_odds(event: Event, peak: Peak, sense: int) -> Real:
    ends, guess = (mpq(peak.low), mpq(peak.high)), float(peak.odds)
    return Real(PolynomialRoot(event.slope_in_odds, *ends, increasing=sense < 0, guess=guess))


def _at_odds(value: Real, odds: Real, sense: int, ball: arb | None = None) -> Supremum:
    with precision(KEPT_BITS):
        first = None if ball is None else ball / (1 + ball)
    return Supremum(value if sense > 0 else 1 - value, deferred(lambda: 1 - 1 / (1 + odds), first))


def _exact_critical_points(
    event: Event, subintervals: list[tuple[float, float]], symmetric: bool
) -> Iterator[tuple[Real, Real]]:
    """The value and odds of every stationary point from the first subinterval to the last."""
    left, right = min(subintervals)[0], max(end for _, end in subintervals)
    for odds in real_roots(event.slope_in_odds, mpq(left), 1 if symmetric and right > 1 else mpq(right)):
        if odds.definition is None:
            yield event.probability_at(odds / (1 + odds)), odds
        else:
            yield Real(_CriticalValue(event, odds)), odds


class _Maximum(Deferred):
    """Mirrored events have one maximum, and proportional events proportional ones."""

    def __init__(self, value: Real, counts: tuple[int, ...]) -> None:
        super().__init__(lambda: value, None)
        self._counts = counts

    def identity(self) -> Scaled:
        common = math.gcd(*self._counts)
        least = tuple(count // common for count in self._counts)
        return Scaled(mpq(common), mpq(0), ("maximum", min(least, least[::-1])))


class _CriticalValue(Definition):
    """S at odds that are a root of an integer polynomial."""

    def __init__(self, event: Event, odds: Real, first: arb | None = None) -> None:
        self._event, self._odds, self._first = event, odds, first

    def ball(self, bits: int) -> arb:
        if self._first is not None and is_good_for(self._first, bits):
            return self._first
        return self._event.ball_at_odds(self._odds.ball(bits + 16))

    def rational(self) -> mpq | None:
        odds = self._odds.known_rational()
        if odds is not None:
            return self._event.rational_at_odds(odds)
        if self._event.n > _CHEAP_DEGREE:
            return None
        with precision(DEFAULT_BITS):
            candidate = simple_rational_in(self.ball(DEFAULT_BITS))
        return candidate if candidate is not None and self.compare(candidate) == 0 else None

    def compare(self, other: mpq) -> int | None:
        event, root = self._event, self._odds.definition
        root = root.value.definition if isinstance(root, Deferred) else root
        assert isinstance(root, PolynomialRoot)
        difference = event.in_odds * int(other.denominator) - fmpz_poly([1, 1]) ** event.n * int(
            other.numerator
        )
        return 0 if root.is_root_of(difference) else None

    def polynomial(self) -> fmpz_poly | None:
        """The resultant in p of S′(p) and y − S(p), whose roots y are the critical values."""
        if self._event.n > limits.RESULTANT_DEGREE.value:
            return None
        ring = fmpz_mpoly_ctx.get(("p", "y"), "lex")
        size = ring.from_dict({(power, 0): c for power, c in enumerate(self._event.polynomial().coeffs())})
        terms = size.derivative("p").resultant(ring.gen(1) - size, "p").to_dict()
        return fmpz_poly([terms.get((0, power), 0) for power in range(self._event.n)])
