"""Audet's Theorem 1, with the condition that it needs.

Statement. Of n pairs, let x be (1, 0) and y be (0, 1), with x > y. The likelihood ratio for equal probabilities is

    λ = ((x + y)/2x)^x · ((x + y)/2y)^y.

It falls strictly as S = x − y grows, provided that y is fixed, or that x + y is. The thesis omits the proviso
and concludes that |S| > k is the likelihood-ratio region. That is false from n = 4 on: (x, y) = (1, 0) has
S = 1 and λ = 1/2, while (3, 1) has the larger S = 2 and yet the larger λ = 16/27.

Argument. With y fixed, log λ has the slope log((x + y)/2x) in S. With x + y fixed, it has the slope
log(y/x)/2. Both are logarithms of numbers below 1.
"""

from sympy import Expr, Rational, diff, expand_log, log, symbols

from proofs import for_all, is_zero, up_to

x, y, s = symbols("x y s", positive=True)
LOG_RATIO = x * log((x + y) / (2 * x)) + y * log((x + y) / (2 * y))


def _is_log_of_less_than_one(slope: Expr, number: Expr) -> bool:
    return is_zero(expand_log(slope - log(number))) and bool((1 - number.subs(x, y + s)).factor().is_positive)


@for_all(false_with={"number": (x + y) / (2 * y)})
def the_ratio_falls_with_the_other_count_fixed(number: Expr = (x + y) / (2 * x)) -> bool:
    return _is_log_of_less_than_one(diff(LOG_RATIO, x), number)


@for_all(false_with={"number": x / y})
def the_ratio_falls_with_the_discordant_total_fixed(number: Expr = y / x) -> bool:
    return _is_log_of_less_than_one(diff(LOG_RATIO, x) - diff(LOG_RATIO, y), number)


@up_to("n ≤ 3, beyond which it is false", false_with={"n": 4})
def with_no_proviso_the_ratio_never_rises(n: int = 3) -> bool:
    ratios = {
        (up, down): Rational(up + down, 2) ** (up + down) / (up**up * down**down)
        for up in range(1, n + 1)
        for down in range(min(up, n - up) + 1)
    }
    return all(ratios[a] <= ratios[b] for a in ratios for b in ratios if a[0] - a[1] > b[0] - b[1])
