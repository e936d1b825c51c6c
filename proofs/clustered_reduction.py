"""At ρ = 0 the six intervals for litters are their binomial forms.

Statement. Let a group have x responders among N members. At Φ = 0, and so at ρ = 0:

1. the estimate of p is x/N;
2. a litter of n has the information n/(p·q) in p, and none across p and Φ, so either variance is p·q/N;
3. the posterior mean (2.4) under the prior (p·q)^α is (x + α + 1)/(N + 2α + 2);
4. equation (2.5) is Beal's quadratic;
5. the inflation factor is 1, so the effective counts are x and N.

1 and 2 give Wald's interval, 1 to 4 those of Jeffreys–Perks and Haldane, and 5 the other three.

Argument. At Φ = 0 the likelihood is p^x·q^(N−x). The scores of a litter with y responders are
y/p − (n − y)/q and C(y, 2)/p + C(n − y, 2)/q − C(n, 2), and y is binomial.
"""

from sympy import Expr, diff, gamma, gammasimp, symbols

from proofs import for_all, is_zero, up_to
from proofs.beta_binomial_moments import p, phi, pmf

x, n, n1, n2, alpha, a, b, squares, litters = symbols("x n n1 n2 alpha a b squares litters", positive=True)


@for_all(false_with={"estimate": (x + 1) / (n + 2)})
def the_estimate_is_the_share_of_responders(estimate: Expr = x / n) -> bool:
    return is_zero((x / p - (n - x) / (1 - p)).subs(p, estimate))


@up_to("litters of n ≤ 5", false_with={"extra": 1})
def the_information_is_binomial_and_diagonal(extra: int = 0) -> bool:
    def entry(size: int, other: Expr) -> Expr:
        probabilities = [pmf(count, size) for count in range(size + 1)]
        return sum((diff(each, p) * diff(each, other) / each).subs(phi, 0) for each in probabilities)

    return all(
        is_zero(entry(size, p) - (size + extra) / (p * (1 - p))) and is_zero(entry(size, phi))
        for size in range(1, 6)
    )


@for_all(false_with={"added": 1})
def the_posterior_mean_is_that_of_a_beta(added: int = 2) -> bool:
    def integral(power: int) -> Expr:
        return gamma(x + alpha + 1 + power) * gamma(n - x + alpha + 1) / gamma(n + 2 * alpha + 2 + power)

    return is_zero(gammasimp(integral(1) / integral(0)) - (x + alpha + 1) / (n + 2 * alpha + added))


@for_all(false_with={"divisor": 2})
def the_variance_of_the_difference_is_beals(divisor: int = 4) -> bool:
    p1, p2, u, v = (a + b) / 2, (a - b) / 2, (1 / n1 + 1 / n2) / divisor, (1 / n1 - 1 / n2) / divisor
    return is_zero(p1 * (1 - p1) / n1 + p2 * (1 - p2) / n2 - u * ((2 - a) * a - b**2) - 2 * v * (1 - a) * b)


@for_all(false_with={"others": n})
def the_inflation_factor_is_the_scatter_over_the_binomial_one(others: Expr = n - 1) -> bool:
    # For litters of n with Σ y² = squares. So Pearson's ρ is 0 just where the factor is 1.
    rho = ((squares - litters * n * p) / (litters * n * (n - 1)) - p**2) / (p * (1 - p))
    return is_zero(1 + others * rho - (squares - litters * (n * p) ** 2) / (litters * n * p * (1 - p)))
