"""The restricted MLE on a null line, and the closed form that the engine uses in place of its cubic.

Statement. Let p1 and p2 have the greatest likelihood on the line a·p1 − b·p2 = d, with a and b positive. A
difference δ has a = b = 1 and d = δ, and a ratio has b/a equal to it and d = 0. Let e be the excess of the observed
proportions over the line, V = a²·p1·q1/n1 + b²·p2·q2/n2 and Z = e/√V, or 0 if e = 0.

1. For a difference, p2 is a root of Miettinen and Nurminen's cubic.
2. Z is continuous, falls strictly with x2 and rises strictly with x1. It falls with the margin, strictly unless the
   table lies on every line.
3. For e > 0 and w > 0, Z² − w has the sign of A − √D1 − √D2, where A = (n1 + n2)·e + (a − b − 2·d)·w,
   D1 = (a·w + n1·e)² − 4·x1·e·a·w and D2 = (b·w + n2·e)² − 4·(n2 − x2)·e·b·w.
4. Whatever the sign of e, Z² is a root of ((A² − D1 − D2)² − 4·D1·D2)/w, a cubic in w that is not 0 if e ≠ 0.

Argument. The log-likelihood is concave, so at its maximum some λ has x1 − n1·p1 = a·λ·p1·q1 and
x2 − n2·p2 = −b·λ·p2·q2. Both hold at a proportion of 0 or 1 too, since the count is then 0 or n. Removing λ gives 1.
Together they give e = λ·V, so Z² = λ·e. Take e > 0; the other case is the mirror image, or for a ratio the groups
swapped. Then λ > 0, and p1 and q2 are the smaller roots of two quadratics of one form. Each falls with its multiple
of λ and rises with its count. So does the excess g(λ) = a·p1 + b·q2 − b − d, strictly once it is below e, and with
a = 1 it also falls with b and d. Hence λ and e both fall with the margin and x2 and rise with x1, which gives 2. And
Z² > w just when λ > w/e, that is when g(w/e) > 0, which is 3. Squaring twice gives 4.
"""

from sympy import Expr, Poly, Rational, diff, log, sqrt, symbols

from proofs import for_all, is_zero

x1, n1, x2, n2, p, w, lam, e = symbols("x1 n1 x2 n2 p w lambda e", positive=True)
delta = symbols("delta", real=True)


a, b = symbols("a b", positive=True)


def _smaller_root(x: Expr, n: Expr, pull: Expr = lam) -> Expr:
    return (pull + n - sqrt((pull + n) ** 2 - 4 * pull * x)) / (2 * pull)


def _cubic(successes: Expr, failures: Expr, gap: Expr, excess: Expr) -> Expr:
    first = (a * w + n1 * excess) ** 2 - 4 * excess * a * w * successes
    second = (b * w + n2 * excess) ** 2 - 4 * excess * b * w * failures
    return (((n1 + n2) * excess + (a - b - 2 * gap) * w) ** 2 - first - second) ** 2 - 4 * first * second


@for_all(false_with={"weight": 1})
def the_likelihood_equation_is_a_cubic(weight: int = 2) -> bool:
    p1, n, total = p + delta, n1 + n2, x1 + x2
    slope = diff(x1 * log(p1) + (n1 - x1) * log(1 - p1) + x2 * log(p) + (n2 - x2) * log(1 - p), p)
    cubic = (
        n * p**3
        + ((n1 + weight * n2) * delta - n - total) * p**2
        + ((n2 * delta - n - 2 * x2) * delta + total) * p
        + x2 * delta * (1 - delta)
    )
    return is_zero(slope * p1 * (1 - p1) * p * (1 - p) - cubic)


@for_all(false_with={"sign": 1})
def the_excess_is_lambda_times_the_variance(sign: int = -1) -> bool:
    p1 = (b * p + delta) / a
    seen1, seen2 = p1 + a * lam * p1 * (1 - p1) / n1, p + sign * b * lam * p * (1 - p) / n2
    return is_zero(
        a * seen1 - b * seen2 - delta - lam * (a**2 * p1 * (1 - p1) / n1 + b**2 * p * (1 - p) / n2)
    )


@for_all(false_with={"share": Rational(1, 2)})
def the_smaller_root_falls_with_lambda_and_rises_with_the_count(share: Rational = 1) -> bool:
    root, spread = _smaller_root(x1, n1), sqrt((lam + n1) ** 2 - 4 * lam * x1)
    return (
        is_zero(x1 - n1 * root - lam * root * (1 - root))
        and is_zero(diff(root, lam) + share * root * (1 - root) / spread)
        and is_zero(diff(root, x1) - 1 / spread)
    )


@for_all(false_with={"weight": 1})
def the_closed_form_is_a_multiple_of_the_excess(weight: int = 2) -> bool:
    # With λ = w/e, each square root of the statement is e times that in a smaller root.
    groups = [(x1, n1, a * lam), (n2 - x2, n2, b * lam)]
    roots = [e * sqrt((pull + n) ** 2 - 4 * pull * x) for x, n, pull in groups]
    squares = [(pull * e + n * e) ** 2 - 4 * x * e * pull * e for x, n, pull in groups]
    excess = a * _smaller_root(*groups[0]) + b * _smaller_root(*groups[1]) - b - delta
    closed = (n1 + n2) * e + (a - b - weight * delta) * lam * e - sum(roots)
    return is_zero(closed - 2 * lam * e * excess) and all(
        is_zero(root**2 - square) for root, square in zip(roots, squares, strict=True)
    )


@for_all(false_with={"sign": 1})
def the_mirror_image_has_the_same_cubic_in_w(sign: int = -1) -> bool:
    gap = a * x1 / n1 - b * x2 / n2 - e
    own, mirrored = _cubic(x1, n2 - x2, gap, e), _cubic(n1 - x1, x2, a - b + sign * gap, -e)
    return bool((own - mirrored).expand() == 0)


@for_all(false_with={"power": 3})
def the_cubic_vanishes_at_zero_only_with_the_excess(power: int = 4) -> bool:
    cubic = Poly(_cubic(x1, n2 - x2, delta, e).expand() / w, w, expand=True)
    constant = cubic.coeff_monomial(1).subs(delta, a * x1 / n1 - b * x2 / n2 - e)
    return cubic.degree() == 3 and is_zero(constant - 16 * n1 * n2 * (n1 + n2) * e**power)
