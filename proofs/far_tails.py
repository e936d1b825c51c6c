"""Bounds that settle a two-sided p-value for all parameters beyond a point, so that an inversion ends.

Statement. Let the mean m lie at a distance d from k. From this θ outwards, the tail that faces k is

1. under `blaker`, at most the present tail of k;
2. under `minlike`, at most the present P(X = k)/P(X = mode), if the family is log-concave;
3. under `distance`, at most exp(−3d²/(6c + 8d)) for a sum of independent zeros and ones, or a Poisson count,
   where c is the distance from k to the nearer end of the outcomes;
4. under `distance` for the negative binomial with m ≥ k, and any δ in (0, 1], within exp(−m·δ²/4) of the range
   from P(Γ_r ≥ r·(2 + 1/m)·(1 + δ)) to P(Γ_r ≥ r·(2 − k/m)·(1 − δ)).

Argument. 1. It is at most the tail of k, which falls. 2. Log-concavity gives P(X = j + i)/P(X = j) ≤
P(X = mode + i)/P(X = mode). Summing over i, the tail is at most P(X = j)/P(X = mode), and P(X = j) ≤ P(X = k).
Farther out, the likelihood ratio of k to the present mode is only smaller. 3. This is Bernstein's inequality with
a variance of at most c + d, and its exponent grows with d. Hypergeometric counts, central or not, are such sums,
because their generating polynomials have only real roots. 4. P(X ≥ j) = P(Γ_r ≥ r·Γ_j/m) for independent gamma
variables, and j/m lies from 2 − k/m to 2 + 1/m. By Chernoff's bound, Γ_j/j exceeds 1 + δ, or falls short of 1 − δ,
with a probability of at most exp(−j·δ²/4), and j ≥ m.
"""

from fractions import Fraction
from itertools import product
from math import comb

from sympy import Poly, diff, log, symbols

from proofs import for_all, up_to

c, d = symbols("c d", positive=True)


@up_to("binomials with n ≤ 12", false_with={"share": Fraction(1, 2)})
def a_log_concave_tail_is_at_most_its_first_term_over_the_greatest(share: Fraction = Fraction(1)) -> bool:
    def holds(n: int, p: Fraction) -> bool:
        pmf = [comb(n, x) * p**x * (1 - p) ** (n - x) for x in range(n + 1)]
        return all(sum(pmf[j:]) <= share * pmf[j] / max(pmf) for j in range(pmf.index(max(pmf)), n + 1))

    return all(holds(n, Fraction(i, 10)) for n, i in product(range(1, 13), range(1, 10)))


@for_all(false_with={"power": 0})
def bernsteins_exponent_grows_with_the_distance(power: int = 2) -> bool:
    return bool(diff(3 * d**power / (6 * c + 8 * d), d).factor().is_positive)


@up_to("margins up to 7", false_with={"added": 1})
def a_hypergeometric_generating_polynomial_has_only_real_roots(added: int = 0) -> bool:
    def holds(n1: int, n2: int, total: int) -> bool:
        ways = [comb(n1, x) * comb(n2, total - x) + added for x in range(total + 1)]
        polynomial = Poly(ways[::-1], d).sqf_part()
        return bool(polynomial.count_roots() == polynomial.degree())

    return all(holds(n1, n2, total) for n1, n2, total in product(range(1, 8), repeat=3) if total <= n1 + n2)


@for_all(false_with={"divisor": 2})
def chernoffs_exponent_is_at_least_a_quarter_of_the_square(divisor: int = 4) -> bool:
    """Both exponents are 0 at δ = 0, and rise no slower than δ²/4 on (0, 1), here δ = 1/(1 + c)."""
    margins = [sign * d - log(1 + sign * d) - d**2 / divisor for sign in (1, -1)]
    return all(diff(margin, d).subs(d, 1 / (1 + c)).factor().is_positive for margin in margins)
