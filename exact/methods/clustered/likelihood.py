"""The log-likelihood of a group of litters in p and Φ = ρ/(1 − ρ), and its global maximum.

It is Σ yes_r·log(p + rΦ) + no_r·log(1 − p + rΦ) − all_r·log(1 + rΦ) plus a constant, where the tallies count
the litters with more than r responders, other members and members. The first two parts are concave in (p, Φ),
so they lie below a tangent plane. The last is convex, so it lies below a chord. That rules out subintervals of Φ
until the likelihood is proved monotone or concave on each that is left. With unequal litters it can have several peaks.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, zip_longest
from typing import Any, NamedTuple

import gmpy2
from flint import arb, arb_series, ctx, fmpq_series
from gmpy2 import mpq

from exact.arith.balls import DEFAULT_BITS, precision, sign_of, simple_rational_in, to_fmpq
from exact.arith.functions import apply
from exact.arith.real import Real, enclosed
from exact.designs.clustered.litters import Litters
from exact.errors import UndecidedError
from exact.solve.roots import Root

Tally = tuple[int, ...]
Subinterval = tuple[float, float]

# A peak with a negative second derivative needs under half of either.
_MOST_ROUNDS = 80
_MOST_SUBINTERVALS = 4_000
# With more than this many, it pays to test the sign of the slope on each.
_MANY_SUBINTERVALS = 100
_TAYLOR_TERMS = 6


class Peak(NamedTuple):
    p: Real
    phi: Real


def tally(numbers: Iterable[int]) -> Tally:
    """How many of the numbers exceed 0, 1, 2, ….

    >>> tally([0, 1, 3])
    (2, 1, 1)
    """
    counts = Counter(numbers)
    return tuple(accumulate(counts[number] for number in range(max(counts), 0, -1)))[::-1]


class Likelihood(NamedTuple):
    """Its methods need a litter that has both a responder and another member."""

    yes: Tally
    no: Tally
    all: Tally

    @classmethod
    def of(cls, litters: Litters) -> "Likelihood":
        return cls(*map(tally, zip(*((y, n - y, n) for y, n in litters), strict=True)))

    @property
    def mixed_litters(self) -> int:
        return sum(self.yes[:1]) + sum(self.no[:1]) - self.all[0]

    def value(self, p: arb, phi: arb) -> arb:
        return _logs(self.yes, p, phi) + _logs(self.no, 1 - p, phi) - _logs(self.all, arb(1), phi)

    def maximum(self) -> Peak:
        with precision(DEFAULT_BITS):
            peaks = self._contending_peaks()
        return max(peaks, key=lambda peak: apply(self.value, *peak))

    def _contending_peaks(self) -> list[Peak]:
        # Past this Φ the likelihood falls at every p: proofs/beta_binomial_likelihood.py.
        last = 1.0 + sum(count / r for r, count in enumerate(self.all) if r) / self.mixed_litters
        subintervals, best = [(0.0, last)], arb.neg_inf()
        for _ in range(_MOST_ROUNDS):
            bounds = {
                half: self._bounds(*half) for subinterval in subintervals for half in _halves(*subinterval)
            }
            best = max(best, *(reached.lower() for reached, _ in bounds.values()))
            subintervals = [half for half, (_, ceiling) in bounds.items() if not ceiling < best]
            if len(subintervals) > _MANY_SUBINTERVALS:
                subintervals = [each for each in subintervals if each[0] == 0 or not self._is_monotone(*each)]
            runs = list(_joined(subintervals))
            if all(self._turns_at_most_once(*run) for run in runs):
                slopes = [[self._sign_of_slope(end) for end in run] for run in runs]
                if all(None not in ends for ends in slopes):
                    # The maximum is at 0 or where the slope is 0, so it is in no other run.
                    return [
                        self._inner_peak(*run) if ends == [1, -1] else Peak(Real(self._share), Real(0))
                        for run, ends in zip(runs, slopes, strict=True)
                        if ends == [1, -1] or (run[0] == 0 and ends[0] != 1)
                    ]
            if len(subintervals) > _MOST_SUBINTERVALS:
                break
        raise UndecidedError(
            "undecided: the likelihood is too flat to isolate its maximum. "
            f"rho/(1 − rho) lies in [{subintervals[0][0]!r}, {subintervals[-1][1]!r}]."
        )

    def _bounds(self, low: float, high: float) -> tuple[arb, arb]:
        """A value that the likelihood reaches on a subinterval, and one that it does not exceed."""
        centre = (low + high) / 2
        p, phi = arb(self._propose_p(centre)), arb(centre)
        concave = _logs(self.yes, p, phi) + _logs(self.no, 1 - p, phi)
        by_p, by_phi = self._concave_slopes(p, phi)
        left, right = (by_phi * (arb(end) - phi) - _logs(self.all, arb(1), arb(end)) for end in (low, high))
        return concave - _logs(self.all, arb(1), phi), concave + abs(by_p) + left.max(right)

    def _turns_at_most_once(self, low: float, high: float) -> bool:
        """Whether the likelihood, at the best p for each Φ, is monotone or strictly concave on a subinterval."""
        if self._is_monotone(low, high):
            return True
        phi = arb(low).union(arb(high))
        p = self._best_p(phi)
        if low == 0 and self._sign_of_slope(0) == 0:
            return self._falls_from_a_flat_start(p, phi)
        yes, no = _sums(self.yes, p, phi, 2), _sums(self.no, 1 - p, phi, 2)
        cross = yes[1] - no[1]
        return bool(self._phi_derivative(p, phi, 2) + cross * cross / (yes[0] + no[0]) < 0)

    def _is_monotone(self, low: float, high: float) -> bool:
        return bool(sign_of(self._profile_slope(arb(low).union(arb(high)))))

    def _falls_from_a_flat_start(self, p: arb, phi: arb) -> bool:
        """Whether the first derivative that is not 0 at Φ = 0 is negative all over the ball `phi`.

        In small samples the slope and the second derivative can both be exactly 0 there.
        """
        saved, ctx.cap = ctx.cap, _TAYLOR_TERMS
        try:
            at_zero = self._slope_series(fmpq_series, to_fmpq(self._share), 0)
            order = next((order for order, term in enumerate(at_zero) if term), None)
            return order is not None and p.is_finite() and self._slope_series(arb_series, p, phi)[order] < 0
        finally:
            ctx.cap = saved

    def _slope_series(self, series: Any, p: Any, phi: Any) -> list[Any]:
        """The Taylor coefficients in Φ of the slope at the best p, given that best `p` at `phi`."""
        best, phi = series([p]), series([phi, 1])
        for _ in range(_TAYLOR_TERMS.bit_length()):
            best += series([0, *self._newton_step(best, phi).coeffs()[1:]])
        return list(self._phi_derivative(best, phi).coeffs())

    def _sign_of_slope(self, phi: float) -> int | None:
        if phi == 0:
            return int(gmpy2.sign(self._phi_derivative(self._share, mpq(0))))
        return sign_of(self._profile_slope(arb(phi))) or None

    def _inner_peak(self, low: float, high: float) -> Peak:
        def exact_sign(phi: mpq) -> int | None:
            p = self._rational_best_p(phi)
            return None if p is None else int(gmpy2.sign(self._phi_derivative(p, phi)))

        root = Root(self._profile_slope, mpq(low), mpq(high), increasing=False, exact_sign=exact_sign)
        rational = root.rational()
        if rational is not None:
            return Peak(Real(self._rational_best_p(rational)), Real(rational))
        phi = Real(root)
        if self.yes == self.no:
            return Peak(Real(mpq(1, 2)), phi)
        return Peak(enclosed(lambda bits: self._best_p(phi.ball(bits))), phi)

    @property
    def _share(self) -> mpq:
        """The best p at Φ = 0."""
        return mpq(sum(self.yes), sum(self.all))

    def _concave_slopes(self, p: Any, phi: Any) -> tuple[Any, Any]:
        yes, no = _sums(self.yes, p, phi, 1), _sums(self.no, 1 - p, phi, 1)
        return yes[0] - no[0], yes[1] + no[1]

    def _phi_derivative(self, p: Any, phi: Any, order: int = 1) -> Any:
        """The first or second derivative in Φ.

        The terms of `yes` and `no` are each paired with one of `all`. Taken apart they nearly cancel when most
        litters are all or none, and a ball would be far too wide.
        """
        total, q = 0 * phi, 1 - p
        for r, (yes, no, members) in enumerate(zip_longest(*self, fillvalue=0)):
            x, y, u = 1 / (p + r * phi), 1 / (q + r * phi), 1 / (1 + r * phi)
            if order == 1:
                total += r * u * (yes * q * x + no * p * y - (members - yes - no))
            else:
                total -= r * r * u * (yes * q * x * (x + u) + no * p * y * (y + u) - (members - yes - no) * u)
        return total

    def _profile_slope(self, phi: arb) -> arb:
        return arb(self._phi_derivative(self._best_p(phi), phi))

    def _newton_step(self, p: Any, phi: Any, around: Any = None) -> Any:
        """Newton's step in p, with the second derivative taken at p or `around` it."""
        around = p if around is None else around
        second_derivative = _sums(self.yes, around, phi, 2)[0] + _sums(self.no, 1 - around, phi, 2)[0]
        return self._concave_slopes(p, phi)[0] / second_derivative

    def _propose_p(self, phi: float) -> float:
        p = float(self._share)
        for _ in range(100):
            step = self._newton_step(p, phi)
            p = min(max(p + step, p / 4), (p + 3) / 4)
            if abs(step) < 1e-8 * p * (1 - p):
                break
        return p

    def _best_p(self, phi: arb) -> arb:
        """A ball that holds the best p for every Φ in a ball, by an interval Newton step. It may be infinite."""
        if not phi.is_finite():
            return arb.nan()
        p = arb(self._propose_p(float(phi.mid())))
        for _ in range(math.ceil(math.log2(min(ctx.prec, max(phi.rel_accuracy_bits(), 40)) / 40))):
            p = (p + self._newton_step(p, phi.mid())).mid()
        around = p + arb(0, 2) * (abs(self._newton_step(p, phi)) + arb((1, 4 - ctx.prec)))
        best = p + self._newton_step(p, phi, around)
        return arb(best) if 0 < around < 1 and around.contains(best) else arb.nan()

    def _rational_best_p(self, phi: mpq) -> mpq | None:
        with precision(DEFAULT_BITS):
            p = simple_rational_in(self._best_p(Real(phi).ball(DEFAULT_BITS)))
        return p if p is not None and 0 < p < 1 and self._concave_slopes(p, phi)[0] == 0 else None


def _logs(counts: Tally, base: arb, phi: arb) -> arb:
    product = arb(1)
    for r, count in enumerate(counts):
        product *= (base + r * phi) ** count
    return product.log()


def _sums(counts: Tally, base: Any, phi: Any, power: int) -> tuple[Any, Any, Any]:
    """Σ r^j·count_r/(base + rΦ)^power for j = 0, 1 and 2, in floats, balls or rationals."""
    plain = once = twice = 0
    for r, count in enumerate(counts):
        term = count / (base + r * phi) ** power
        plain, once, twice = plain + term, once + r * term, twice + r * r * term
    return plain, once, twice


def _halves(low: float, high: float) -> tuple[Subinterval, Subinterval]:
    middle = high / 4 if low == 0 else math.sqrt(low * high)
    return (low, middle), (middle, high)


def _joined(subintervals: list[Subinterval]) -> Iterator[Subinterval]:
    start, end = subintervals[0]
    for low, high in subintervals[1:]:
        if low != end:
            yield start, end
            start = low
        end = high
    yield start, end
