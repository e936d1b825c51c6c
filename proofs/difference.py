"""Why a sweep over the difference δ = p1 − p2 misses nothing that an exact unconditional test accepts.

Statement. A staircase is a set of tables that stays closed as x1 falls or x2 rises. Let M(R, δ) be the greatest
probability of the staircase R over all p1 and p2 that differ by δ.

1. M(R, δ) is continuous and falls with δ, strictly while it is between 0 and 1. So it is also the greatest
   probability over p1 − p2 ≥ δ, and the interval ordered by the observed difference has no holes.
2. The tables whose score at δ is at most that of the table x form a staircase R(δ). For δ in [a, b] it holds
   I = {y: Z(y, a) ≤ Z(x, b)} and lies in O = {y: Z(y, b) ≤ Z(x, a)}. So M(I, b) ≤ M(R(δ), δ) ≤ M(O, a).
3. At a fixed δ the probability is A(odds)/(1 + odds)^(n1+n2), in the odds of a t in [0, 1], and no coefficient of A
   is negative. Putting 1 + 2·odds for the odds gives the same form on the half t ≥ ½.

Argument. A staircase's probability is a mixture of lower tails of x1, which fall with p1, and also of upper tails of
x2, which rise with p2. From any pair, a smaller δ is reached by lowering p1 and then raising p2, which gives 1.
For 2, Z falls with δ and x2 and rises with x1 (proofs/restricted_mle.py). For 3, with δ ≥ 0 take p2 = (1 − δ)·t:
each of p1, q1, p2 and q2 is a linear form with no negative coefficient, over 1 + odds. For δ < 0 exchange the groups.
"""

from sympy import binomial, diff, symbols

from proofs import for_all, is_zero, up_to

p, odds, delta = symbols("p odds delta", positive=True)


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


@for_all(false_with={"span": 1})
def the_rates_are_linear_forms_with_no_negative_coefficient(span: object = 1 - delta) -> bool:
    p2 = odds / (1 + odds) * span
    rates = (p2 + delta, 1 - p2 - delta, p2, 1 - p2)
    forms = (odds + delta, 1 - delta, (1 - delta) * odds, 1 + delta * odds)
    return all(is_zero(rate * (1 + odds) - form) for rate, form in zip(rates, forms, strict=True))


@for_all(false_with={"subinterval": 1})
def the_upper_half_has_the_same_form(subinterval: int = 2) -> bool:
    t = (1 + odds / (1 + odds)) / 2
    return is_zero(t / (1 - t) - 1 - subinterval * odds) and is_zero(1 / (1 - t) - 2 * (1 + odds))
