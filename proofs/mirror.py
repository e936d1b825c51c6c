"""An interval that mirrors when success and failure are exchanged covers p and 1 − p equally often.

Statement. For a binomial or a beta-binomial count, k has at p the probability that n − k has at 1 − p. So if
the set for n − k is the mirror image of that for k, the coverage and the width are the same at p and 1 − p. For
two groups of litters the same exchange negates the difference, and so does exchanging two groups of one design.

Argument. The exchange maps the outcomes whose sets hold p one to one onto those whose sets hold 1 − p. The
beta-binomial's probability is C(n, k)·(p/Φ)_k·((1 − p)/Φ)_(n−k)/(1/Φ)_n, in rising factorials.
"""

from sympy import Expr, factorial, rf, symbols

from proofs import for_all, is_zero

n, k = symbols("n k", integer=True, nonnegative=True)
p, phi = symbols("p phi", positive=True)


@for_all(false_with={"image": p})
def the_exchange_keeps_each_probability(image: Expr = 1 - p) -> bool:
    def both(count: Expr, mean: Expr) -> tuple[Expr, Expr]:
        ways = factorial(n) / (factorial(count) * factorial(n - count))
        mixed = rf(mean / phi, count) * rf((1 - mean) / phi, n - count) / rf(1 / phi, n)
        return ways * mean**count * (1 - mean) ** (n - count), ways * mixed

    return all(is_zero(own - other) for own, other in zip(both(k, p), both(n - k, image), strict=True))
