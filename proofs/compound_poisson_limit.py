"""Audet's Theorem 2: the sum of trinomial steps tends to a Skellam distribution.

Statement. Let S be the sum of n steps, each +1 or −1 with probability p. If n·p → δ as n → ∞, then P(S = k) tends
to the probability that a Poisson(2δ) number of fair steps of ±1 add up to k. That is also the probability that two
independent Poisson(δ) counts differ by k. The condition makes p tend to 0: a large n alone is not enough.

Argument. S has the generating function (1 + p·w)^n with w = z + 1/z − 2. On the unit circle it is at most 1
in size and tends to e^(δ·w), so by dominated convergence its Fourier coefficients P(S = k) tend to those of
the limit. The limit is the generating function of both distributions named.
"""

from sympy import Expr, exp, limit, log, oo, symbols

from proofs import for_all, is_zero

n, delta = symbols("n delta", positive=True)
w, z = symbols("w z", real=True)
LIMIT = exp(delta * (z + 1 / z - 2))


def _poisson(mean: Expr, at: Expr) -> Expr:
    return exp(mean * (at - 1))


@for_all(false_with={"p": 2 * delta / n})
def the_generating_function_converges(p: Expr = delta / n) -> bool:
    return is_zero(limit(n * log(1 + p * w), n, oo) - delta * w)


@for_all(false_with={"rate": delta})
def the_limit_is_a_poisson_number_of_fair_steps(rate: Expr = 2 * delta) -> bool:
    return is_zero(_poisson(rate, (z + 1 / z) / 2) / LIMIT - 1)


@for_all(false_with={"mean": 2 * delta})
def the_limit_is_a_difference_of_poisson_counts(mean: Expr = delta) -> bool:
    return is_zero(_poisson(mean, z) * _poisson(mean, 1 / z) / LIMIT - 1)
