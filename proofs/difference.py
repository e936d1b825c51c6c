"""Why a sweep over the margin misses nothing that an exact unconditional test accepts.

Statement. A staircase is a set of tables that stays closed as x1 falls or x2 rises. Let M(R, δ) be the greatest
probability of the staircase R over all p1 and p2 whose difference, or whose ratio, is δ.

1. M(R, δ) is continuous and falls with δ, strictly while it is between 0 and 1. So it is also the greatest
   probability over all margins from δ up, and the interval ordered by the observed difference has no holes.
2. The tables whose score at δ is at most that of the table x form a staircase R(δ). For δ in [a, b] it holds
   I = {y: Z(y, a) ≤ Z(x, b)} and lies in O = {y: Z(y, b) ≤ Z(x, a)}. So M(I, b) ≤ M(R(δ), δ) ≤ M(O, a).
3. At a fixed δ the probability is A(odds)/(1 + odds)^(n1+n2), in the odds of a t in [0, 1], and no coefficient of A
   is negative. Putting 1 + 2·odds for the odds gives the same form on the half t ≥ ½.

Argument. A staircase's probability is a mixture of lower tails of x1, which fall with p1, and also of upper tails of
x2, which rise with p2. From any pair, a smaller δ is reached by lowering p1 and then raising p2, which gives 1.
For 2, Z falls with δ and x2 and rises with x1 (proofs/restricted_mle.py). For 3, let t be the way along the null
line: each of p1, q1, p2 and q2 is a mean of its values at the two ends, with the weights 1 and odds.
"""

from sympy import binomial, diff, symbols

from proofs import for_all, is_zero, up_to

p, odds = symbols("p odds", positive=True)


@up_to("n ≤ 8", false_with={"sign": 1})
def a_lower_tail_falls_with_p(sign: int = -1) -> bool:
    return all(
        is_zero(
            diff(sum(binomial(n, x) * p**x * (1 - p) ** (n - x) for x in range(k + 1)), p)
            - sign * n * binomial(n - 1, k) * p**k * (1 - p) ** (n - 1 - k)
        )
        for n in range(1, 9)
        for k in range(n)
    )


@for_all(false_with={"weight": 2})
def a_proportion_is_a_linear_form_with_no_negative_coefficient(weight: int = 1) -> bool:
    start, end = symbols("start end", nonnegative=True)
    proportion = start + (end - start) * odds / (1 + odds)
    return is_zero(proportion * (1 + odds) - start - weight * end * odds) and is_zero(
        (1 - proportion) * (1 + odds) - (1 - start) - (1 - end) * odds
    )


@for_all(false_with={"scale": 1})
def the_upper_half_has_the_same_form(scale: int = 2) -> bool:
    t = (1 + odds / (1 + odds)) / 2
    return is_zero(t / (1 - t) - 1 - scale * odds) and is_zero(1 / (1 - t) - 2 * (1 + odds))
