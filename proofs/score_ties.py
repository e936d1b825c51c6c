"""How the checker decides in integers whether two scores at a margin tie, and which side of a test is smaller.

Statement. Take the line a·p1 − b·p2 = d in integers, with n = n1 + n2 and s = a + b + |d|, and put u = b·p2. Then
Z·|Z| = T/B(u*), where u* has the greatest likelihood, T = E·|E| with E = a·x1·n2 − b·x2·n1 − d·n1·n2, and
B(u) = n1·n2·(n2·(u + d)·(a − d − u) + n1·u·(b − u)). Call n1·n2·n³·s² the score's size.

1. Along the line, the slope of B is at most the size. So u* to 2^−k gives B(u*) to size/2^k.
2. For two scores let G = T·B′ − T′·B and S = |T|·size′ + |T′|·size. If neither T is 0, then G = 0 or |G| ≥ S^−9.
   The same holds if one score is a fraction T/B, with B as its size.
3. If the tail A is no more probable than the opposite tail C at one point of the line, then
   min(1, 2·sup A, 2·sup C) = min(1, 2·sup A).

Argument. The log-likelihood's slope is Σ m_j/(u − r_j), over the four cells m_j and the integers r_j = −d, a − d, 0
and b. Cleared of fractions it is a cubic with integer coefficients that leads with n. It vanishes at u*, even at an
end of the line, since a cell is then 0. So n·u* is an algebraic integer. Each root of the cubic is a mean of the
r_j, as in Gauss and Lucas's theorem, and so is within s of each. That gives 1, and makes n²·B an algebraic integer
whose conjugates are at most the size. Then n²·G is one of degree 9 at most, with conjugates at most S. Unless it is
0, their product is at least 1, so |G| ≥ S^−8/n² ≥ S^−9. With a fraction the degree is at most 3 and the conjugates
at most n²·S ≤ S², so |G| ≥ S^−5. For 3, the tails cover all tables, so C has at least 1/2 at that point.
"""

from sympy import I, Poly, cancel, diff, log, prod, symbols

from proofs import for_all, is_zero

x1, n1, x2, n2, a, b, u = symbols("x1 n1 x2 n2 a b u", positive=True)
d = symbols("d", real=True)
p1, p2 = (u + d) / a, u / b


@for_all(false_with={"power": 2})
def the_score_is_an_integer_over_a_quadratic(power: int = 1) -> bool:
    square = (a * x1 / n1 - b * x2 / n2 - d) ** 2 / (a**2 * p1 * (1 - p1) / n1 + b**2 * p2 * (1 - p2) / n2)
    bottom = (n1 * n2) ** power * (n2 * (u + d) * (a - d - u) + n1 * u * (b - u))
    return is_zero(square - (a * x1 * n2 - b * x2 * n1 - d * n1 * n2) ** 2 / bottom)


@for_all(false_with={"sign": 1})
def the_slope_clears_to_an_integer_cubic_that_leads_with_n(sign: int = -1) -> bool:
    cells, poles = (x1, n1 - x1, x2, n2 - x2), (sign * d, a - d, 0, b)
    slope = diff(sum(m * log(p) for m, p in zip(cells, (p1, 1 - p1, p2, 1 - p2), strict=True)), u)
    cubic = Poly(
        sum(m * cancel(prod(u - r for r in poles) / (u - r)) for m, r in zip(cells, poles, strict=True)), u
    )
    is_integral = cubic.domain.domain.is_ZZ and (cubic.degree(), cubic.LC()) == (3, n1 + n2)
    return is_integral and cancel(slope * prod(u - r for r in poles) - cubic.as_expr()) == 0


@for_all(false_with={"sign": -1})
def a_root_is_a_mean_of_the_poles(sign: int = 1) -> bool:
    """At u = x + i·y, m/(u − r) is w·(conj(u) − r) with w = m/|u − r|² ≥ 0. So a sum of 0 makes u their mean."""
    x, y, r = symbols("x y r", real=True)
    return is_zero((x + I * y - r) * (x - sign * I * y - r) - (x - r) ** 2 - y**2)
