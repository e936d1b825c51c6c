"""The remainder of the Taylor models that isolate a peak.

Statement. In the odds t, let S = A(t)/(1 + t)^n, where A has no negative coefficient. Take a disc of radius
R < c about c > 0. On its real diameter let S ≤ B and pq ≤ K, and let κ = √(1 − R²/c²). Then

1. |S| ≤ M = B/(1 − 2K·(1 − κ))^(n/2) all over the disc;
2. for |x| ≤ ρR with ρ ≤ 1/4, the terms from degree m ≥ 4 on of the series of S(c + x) add at most
   2·m^d·M·ρ^(m−d)/R^d to its d-th derivative, for d = 0, 1 and 2.
3. In p itself, on a disc of radius R about c in (0, 1), |S| is at most its supremum on [0, 1] times
   (1 + min(2·R, R²/(2·c·(1 − c))))^n.

Argument. A point z = t·e^(iθ) of the disc has t on the diameter and cos θ ≥ κ. Now |A(z)| ≤ A(t), and
|1 + z|² = (1 + t)²·(1 − 2pq·(1 − cos θ)), which gives 1. By Cauchy's estimate the coefficient of degree k is
at most M/R^k. So the remainder is at most M·ρ^(m−d)/R^d times Σ (m + j)^d·ρ^j, summed over j ≥ 0. That sum
rises with ρ, and at 1/4 it is at most 2·m^d. For 3, |S(z)| ≤ (|z| + |1 − z|)^n·S(|z|/(|z| + |1 − z|)).
At z = c + x + iy on the circle, |z| ≤ c + x + R²/(2·c), and likewise for 1 − z.
"""

from sympy import I, Poly, Rational, cos, diff, sin, symbols

from proofs import for_all, is_zero

t, c, radius, angle, rho = symbols("t c radius angle rho", positive=True)
beyond = symbols("beyond", nonnegative=True)


@for_all(false_with={"twice": 1})
def the_denominator_shrinks_with_the_angle(twice: int = 2) -> bool:
    z = t * (cos(angle) + I * sin(angle))
    square = ((1 + z) * (1 + z.conjugate())).expand()
    return is_zero(square - (1 + t) ** 2 * (1 - twice * t / (1 + t) ** 2 * (1 - cos(angle))))


@for_all(false_with={"power": 3})
def the_disc_bounds_the_angle(power: int = 2) -> bool:
    """|z − c|² − R² is a square plus c²·(κ² − cos² θ), so it is positive unless |cos θ| ≥ κ."""
    outside = t**2 - 2 * t * c * cos(angle) + c**2 - radius**2
    kappa_squared = 1 - (radius / c) ** power
    return is_zero(outside - (t - c * cos(angle)) ** 2 - c**2 * (kappa_squared - cos(angle) ** 2))


@for_all(false_with={"fall": 2})
def the_rest_is_at_most_twice_its_first_term(fall: int = 4) -> bool:
    """Applying m + ρ·d/dρ to the geometric series multiplies its j-th term by m + j."""
    m, series, spare = 4 + beyond, 1 / (1 - rho), []
    for d in range(3):
        spare += Poly(2 * m**d - series.subs(rho, Rational(1, fall)), beyond).coeffs()
        series = m * series + rho * diff(series, rho)
    return all(coefficient >= 0 for coefficient in spare)


@for_all(false_with={"divisor": 4})
def a_modulus_is_below_its_tangent(divisor: int = 2) -> bool:
    x = symbols("x", real=True)
    bound = c + x + radius**2 / (divisor * c)
    return is_zero(bound**2 - (c**2 + 2 * c * x + radius**2) - (bound - c) ** 2)
