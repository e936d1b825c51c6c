"""The beta-binomial is a distribution, and its mean, variance and correlation.

Statement. With [x]_m = x·(x + Φ)·…·(x + (m − 1)·Φ) and q = 1 − p, let P(Y = y) = C(n, y)·[p]_y·[q]_(n−y)/[1]_n.
These add up to 1. The mean is n·p, and the variance is n·p·q·(1 + (n − 1)·ρ), where ρ = Φ/(1 + Φ) is the
correlation of two trials. The inverse is Φ = ρ/(1 − ρ), which Maharry's Appendix A misprints.

Argument. This is the law of an urn in which, after y successes in n trials, the next trial succeeds with probability
(p + y·Φ)/(1 + n·Φ). So the probabilities add up to 1, and the moments follow by induction on n.
"""

from sympy import Expr, Poly, binomial, prod, symbols

from proofs import for_all, is_zero, up_to

p, phi, n, y = symbols("p phi n y", positive=True)
RHO = phi / (1 + phi)


def pmf(count: int, size: int) -> Expr:
    def rising(base: Expr, length: int) -> Expr:
        return prod(base + r * phi for r in range(length))

    return binomial(size, count) * rising(p, count) * rising(1 - p, size - count) / rising(1, size)


def _success(count: Expr, size: Expr) -> Expr:
    return (p + count * phi) / (1 + size * phi)


@for_all(false_with={"step": 2})
def the_formula_is_the_law_of_the_urn(step: int = 1) -> bool:
    # The probabilities of y − 1 and of y successes in n trials, in units of that of y in n + 1.
    shrink = (1 + n * phi) / (n + 1)
    fewer, as_many = y * shrink / (p + (y - 1) * phi), (n + 1 - y) * shrink / (1 - p + (n - y) * phi)
    return is_zero(fewer * _success(y - step, n) + as_many * (1 - _success(y, n)) - 1)


@for_all(false_with={"rho": phi})
def one_more_trial_keeps_the_mean_and_the_variance(rho: Expr = RHO) -> bool:
    def square(size: Expr) -> Expr:
        return size * p * (1 - p) * (1 + (size - 1) * rho) + (size * p) ** 2

    # E(Y + B)² = E(Y²) + E((2Y + 1)·B), where B is the next trial.
    second, first, constant = Poly((2 * y + 1) * _success(y, n), y).all_coeffs()
    gain = second * square(n) + first * n * p + constant
    return is_zero(_success(n * p, n) - p) and is_zero(square(n) + gain - square(n + 1))


@for_all(false_with={"rho": phi / (1 - phi)})
def rho_is_the_correlation_of_two_trials(rho: Expr = RHO) -> bool:
    return is_zero((pmf(2, 2) - p**2) / (p * (1 - p)) - rho) and is_zero(rho / (1 - rho) - phi)


@up_to("n ≤ 4, from the formula itself", false_with={"rho": 0})
def the_sums_give_one_the_mean_and_the_variance(rho: Expr = RHO) -> bool:
    return all(
        is_zero(sum((count - size * p) ** power * pmf(count, size) for count in range(size + 1)) - right)
        for size in range(1, 5)
        for power, right in enumerate([1, 0, size * p * (1 - p) * (1 + (size - 1) * rho)])
    )
