"""The recurrence by which trinomial tails are summed, and the bound on what is left out.

Statement. Let P(k) be the coefficients of G = (p/z + q + p·z)^n, with q = 1 − 2p. Then

1. p·(n − k + 1)·P(k − 1) = q·k·P(k) + p·(n + k + 1)·P(k + 1);
2. for 0 ≤ K < n, the P(k) beyond K + 1 add up to at most (P(K) + P(K + 1))/g, where g = (K + 1)/(p·(n − K));
3. with p = π·(1 − π), G belongs to the difference of two independent binomial(n, π) counts.

Argument. 1 compares the coefficients of z^k in (p/z + q + p·z)·z·G′ = n·p·(z − 1/z)·G. Write it as
P(k − 1) = u·P(k) + v·P(k + 1). Both u and v rise with k, and at K + 1 they add up to 1 + g. Summing over
k > K gives T(K) ≥ (1 + g)·T(K + 2) for the tails T, which is 2. For 3, one step factors into two trials.
"""

from sympy import Expr, diff, expand, symbols

from proofs import for_all, is_zero, up_to

n, k, p, z, pi = symbols("n k p z pi", positive=True)
STEP = p / z + 1 - 2 * p + p * z


@for_all(false_with={"factor": z + 1 / z})
def the_generating_function_obeys_its_equation(factor: Expr = z - 1 / z) -> bool:
    step = symbols("step", positive=True)
    return is_zero(step * z * diff(step**n, step) * diff(STEP, z) / step**n - n * p * factor)


@up_to("n ≤ 6, with any p", false_with={"shift": 0})
def the_coefficients_obey_the_recurrence(shift: int = 1) -> bool:
    def holds(size: int) -> bool:
        power = expand(STEP**size)
        return all(
            is_zero(
                p * (size - j + 1) * power.coeff(z, j - 1)
                - (1 - 2 * p) * j * power.coeff(z, j)
                - p * (size + j + shift) * power.coeff(z, j + 1)
            )
            for j in range(size + 1)
        )

    return all(map(holds, range(1, 7)))


@for_all(false_with={"growth": k / (p * (n - k))})
def the_two_factors_exceed_one_by_the_growth(growth: Expr = k / (p * (n - k + 1))) -> bool:
    return is_zero(((1 - 2 * p) * k + p * (n + k + 1)) / (p * (n - k + 1)) - 1 - growth)


@for_all(false_with={"probability": pi / 2})
def a_step_is_the_difference_of_two_trials(probability: Expr = pi * (1 - pi)) -> bool:
    return is_zero(STEP.subs(p, probability) - (1 - pi + pi * z) * (1 - pi + pi / z))
