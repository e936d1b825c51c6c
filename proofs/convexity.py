"""The convexity bound, on which the search for a supremum rules out subintervals of p.

Statement. Let S = Σ c_r·p^r·(1 − p)^(n−r) with c_r ≥ 0, not all 0, and let u be the log-odds of p.
Then (log S)″ ≥ −n·pq in u. So on a subinterval of width h where n·pq ≤ K,

1. log S is at most its larger end value plus K·h²/8;
2. log S is at least its tangent at the centre minus K·x²/2, at a distance x from the centre;
3. beyond its right end, log S is at least the extended secant minus K·x·(x + h)/2, with K taken over both.

Argument. log S = log Σ c_r·e^(ru) − n·log(1 + e^u). The second derivative of the first part is the variance
of r under the weights c_r·e^(ru), which is not negative, and that of the second part is n·pq. Hence
log S + K·x²/2 is convex: it lies below its chord, which gives 1, and above its tangent, which gives 2;
outside the subinterval it lies above the chord's line, which gives 3.
"""

from sympy import Rational, diff, exp, log, symbols

from proofs import for_all, is_zero, up_to

u, n, x, h = symbols("u n x h", real=True)


@up_to("n ≤ 5, with any coefficients", false_with={"sign": -1})
def the_first_part_has_a_sum_of_squares_as_its_second_derivative(sign: int = 1) -> bool:
    weights = [c * exp(r * u) for r, c in enumerate(symbols("c:6", positive=True))]
    total = sum(weights)
    squares = sum((r - s) ** 2 * weights[r] * weights[s] for r in range(6) for s in range(r))
    return is_zero((total * diff(total, u, 2) - diff(total, u) ** 2 - sign * squares).expand())


@for_all(false_with={"share": Rational(1, 2)})
def the_second_part_has_npq_as_its_second_derivative(share: Rational = 1) -> bool:
    p = exp(u) / (1 + exp(u))
    return is_zero(diff(n * log(1 + exp(u)), u, 2) - share * n * p * (1 - p))


@for_all(false_with={"divisor": 9})
def a_parabola_leaves_its_chord_by_an_eighth(divisor: int = 8) -> bool:
    gap = x * (h - x) / 2
    return bool((h**2 / divisor - gap).factor().is_nonnegative)


@for_all(false_with={"divisor": 4})
def a_parabola_leaves_its_extended_secant(divisor: int = 2) -> bool:
    parabola = x**2 / 2
    secant = -parabola.subs(x, -h) / h * x
    return is_zero(parabola - secant - x * (x + h) / divisor)
