"""Two symmetries of a set R of outcomes of two binomials (Santner and Snell, Lemma 3.4 and Remark 4.2).

Statement. Let Δ = p1 − p2.

1. The point reflection {(n1 − x1, n2 − x2)} of R has at −Δ the least and the greatest probability that R has at Δ.
2. If n1 = n2 = n and R is its own mirror image {(n − x2, n − x1)}, its probability is even in
   w = (1 + Δ)/2 − p1. So it is a polynomial in w² of half the degree.
3. For n = 2, R = {(0, 1), (0, 2), (1, 2)} and Δ < 0, the least probability is the smaller of
   (1 − Δ)³·(5 + 3Δ)/16 and −Δ·(2 + Δ). They cross at Δ = (5 − 2√10)/3 = −.4415.

Argument. An outcome has at (p1, p2) the probability that its point reflection has at (1 − p1, 1 − p2), and that map
takes the pairs with difference Δ onto those with −Δ. Its mirror image has that probability at (1 − p2, 1 − p1),
which keeps Δ and turns w into −w. In 3 the polynomial is concave in w², so it is least at an end.
"""

from collections.abc import Callable

from sympy import Add, Expr, Rational, factorial, sqrt, symbols

from proofs import for_all, is_zero

n, n1, n2, x1, x2 = symbols("n n1 n2 x1 x2", integer=True, nonnegative=True)
p1, p2, w, delta = symbols("p1 p2 w delta")
CENTRED = (1 + delta) / 2 - w, (1 - delta) / 2 - w


def _pmf(x: Expr, size: Expr, p: Expr) -> Expr:
    return factorial(size) / (factorial(x) * factorial(size - x)) * p**x * (1 - p) ** (size - x)


@for_all(false_with={"turn": lambda x, size: x})
def a_point_reflection_exchanges_success_and_failure(
    turn: Callable[[Expr, Expr], Expr] = lambda x, size: size - x,
) -> bool:
    turned = _pmf(turn(x1, n1), n1, 1 - p1) * _pmf(turn(x2, n2), n2, 1 - p2)
    return is_zero(turned - _pmf(x1, n1, p1) * _pmf(x2, n2, p2))


@for_all(false_with={"image": (x2, x1)})
def a_mirror_image_changes_the_sign_of_w(image: tuple[Expr, Expr] = (n - x2, n - x1)) -> bool:
    first, second = CENTRED
    mirrored = (_pmf(image[0], n, first) * _pmf(image[1], n, second)).subs(w, -w)
    return is_zero(mirrored - _pmf(x1, n, first) * _pmf(x2, n, second))


@for_all(false_with={"centre": (1 - delta) ** 3 * (5 + delta) / 16})
def the_worked_band_is_least_at_its_centre_or_its_edge(
    centre: Expr = (1 - delta) ** 3 * (5 + 3 * delta) / 16,
) -> bool:
    probability = Add(*(_pmf(a, 2, CENTRED[0]) * _pmf(b, 2, CENTRED[1]) for a, b in ((0, 1), (0, 2), (1, 2))))
    edge = -delta * (2 + delta)
    quartic = centre + (3 * delta**2 / 2 - delta - Rational(1, 2)) * w**2 - 3 * w**4
    return (
        is_zero(probability - quartic)
        and is_zero(probability.subs(w, (1 + delta) / 2) - edge)
        and is_zero((centre - edge).subs(delta, (5 - 2 * sqrt(10)) / 3).expand())
    )
