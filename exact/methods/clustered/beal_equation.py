"""Maharry's equation (2.5), whose roots are the ends of the Jeffreys–Perks and Haldane intervals.

    (δ − estimate)² = z²·(V1((a + δ)/2) + V2((a − δ)/2)),

where a is the posterior mean of p1 + p2. Each variance V is a rational function of the group's p. As in Beal's
binomial intervals and in the thesis's program, it is used outside [0, 1] as well, where it has zeros and poles.
"""

from collections.abc import Iterator
from fractions import Fraction

from flint import arb, arb_poly, ctx
from gmpy2 import mpq

from exact.arith.balls import DEFAULT_BITS, endpoints, precision, to_ball
from exact.arith.real import Real, enclosed
from exact.caching import cached
from exact.errors import UndefinedError
from exact.methods.clustered.fit import Estimate, Variance
from exact.methods.clustered.information import variance_curve
from exact.solve.ball_roots import BallPolynomial
from exact.solve.pieces import Piece


def solve(groups: tuple[Estimate, Estimate], centre: Real, z: Real, prior: Fraction, kind: Variance) -> Piece:
    """The first δ on each side of `centre` at which the left side exceeds the right, or else −1 and 1."""
    first, second = groups
    largest = [max(group.sizes) for group in groups if group.trials is None]
    total = posterior_mean(first, prior) + posterior_mean(second, prior)

    def build() -> arb_poly:
        """A polynomial in δ − centre with the sign of the left side minus the right."""
        bits = ctx.prec
        a, difference = total.ball(bits), arb_poly([centre.ball(bits), 1])
        (top1, bottom1), (top2, bottom2) = (
            [part((a + side * difference) * 0.5) for part in _variance(group, kind, bits)]
            for group, side in ((first, 1), (second, -1))
        )
        bottom = bottom1 * bottom2
        return (bottom.left_shift(2) - z.ball(bits) ** 2 * (top1 * bottom2 + top2 * bottom1)) * bottom

    excess = BallPolynomial(build, spare=6 * sum(largest))
    with precision(20):
        least, most = endpoints(centre.ball(DEFAULT_BITS))

    def crossings(start: mpq, side: int) -> Iterator[Real]:
        yield from (centre + root for root in excess.roots(start, 1 - least if side > 0 else -1 - most))
        yield Real(side)

    # With very unequal groups the estimate itself can put p1 or p2 outside [0, 1], among the poles.
    estimate, possible = float(centre), 1 - abs(1 - float(total))
    start = mpq(min(max(estimate, -possible), possible) - estimate)
    if excess.sign_at(start) < 0:
        return next(crossings(start, -1)), next(crossings(start, 1))
    inwards = crossings(start, -1 if centre > 0 else 1)
    near, far = next(inwards), next(inwards, None)
    if far is None:
        raise UndefinedError(
            "the interval is empty for these litters and this level. Use clustered.newcombe."
        )
    return (far, near) if centre > 0 else (near, far)


@cached(2048)
def posterior_mean(group: Estimate, prior: Fraction) -> Real:
    """The mean of p under the prior (p·(1 − p))^(prior − 1), with Φ held at its estimate: Maharry's (2.4).

    With q = 1 − p, the likelihood is Σ c_k·p^k·q^(N−k) with c_k ≥ 0. So the posterior is a mixture of betas.
    """
    if group.trials is not None:
        return Real((group.trials[0] + prior) / (group.trials[1] + 2 * prior))
    yes, no, members = group.likelihood.yes, group.likelihood.no, sum(group.likelihood.all)

    def ball(bits: int) -> arb:
        assert group.phi is not None
        phi, shape = group.phi.ball(bits), to_ball(prior)
        factors = [arb_poly([r * phi, 1 + r * phi]) ** count for r, count in enumerate(yes)]
        factors += [arb_poly([1 + r * phi, r * phi]) ** count for r, count in enumerate(no)]
        while len(factors) > 1:
            factors = [*factors[2:], factors[0] * factors[1]]
        mass, moment, beta = arb(0), arb(0), arb(1)
        for k, coefficient in enumerate(factors[0].coeffs()[1:], 1):
            mass += coefficient * beta
            moment += coefficient * beta * (k + shape)
            beta *= (k + shape) / (members - k - 1 + shape)
        return moment / mass / (members + 2 * shape)

    return enclosed(ball)


@cached(2048)
def _variance(group: Estimate, kind: Variance, bits: int) -> tuple[arb_poly, arb_poly]:
    if group.trials is not None:
        return arb_poly([0, 1, -1]), arb_poly([group.trials[1]])
    assert group.phi is not None
    return variance_curve(group.sizes, group.phi.ball(bits), phi_is_known=kind == "known-rho")
