"""The bound by which the checker proves a supremum, and the engine finds the peaks of a small event.

Statement. Write a polynomial on an interval as Σ b_r·C(n, r)·x^r·(1 − x)^(n−r), with x from 0 to 1. Then

1. it is nowhere below the least b_r;
2. replace the row b by its neighbours' means (1 − s)·b_r + s·b_(r+1), again and again. The first entries of
   the rows are the coefficients for x in [0, s], and the last ones, in reverse, those for [s, 1];
3. rounding down at any step only lowers those coefficients, so 1 holds for them too;
4. its derivative has the coefficients n·(b_(r+1) − b_r), and no more roots inside than they have changes of sign.

Argument. The basis is not negative and adds up to 1, so the value is a mean of the b_r. By Pascal's rule,
a step of 2 at s = x keeps the value and lowers the degree; doing k steps at s and the rest at 0 gives the
k-th coefficient on [0, s] (de Casteljau). Each step has weights that are not negative, which gives 3. In the odds
of x, 4 is Descartes's rule of signs.
"""

from itertools import pairwise

from sympy import Expr, binomial, combsimp, symbols

from proofs import for_all, is_zero, up_to

n, r = symbols("n r", integer=True, positive=True)
x, s = symbols("x s", positive=True)


def _basis(degree: Expr, index: Expr, at: Expr) -> Expr:
    return binomial(degree, index) * at**index * (1 - at) ** (degree - index)


@for_all(false_with={"back": 2})
def each_basis_polynomial_is_a_mean_of_two_lower_ones(back: int = 1) -> bool:
    """By induction on n, then, the basis is not negative and adds up to 1."""
    parts = (1 - x) * _basis(n - 1, r, x), x * _basis(n - 1, r - back, x)
    return is_zero(sum(combsimp((part / _basis(n, r, x)).powsimp()) for part in parts) - 1)


@up_to("n ≤ 5, with any coefficients", false_with={"order": 1})
def the_edges_of_the_triangle_are_the_two_pieces(order: int = -1) -> bool:
    def value(row: list[Expr], at: Expr) -> Expr:
        return sum(each * _basis(len(row) - 1, index, at) for index, each in enumerate(row))

    for degree in range(1, 6):
        rows = [list(symbols(f"b:{degree + 1}"))]
        while len(rows[-1]) > 1:
            rows.append([((1 - s) * left + s * right).expand() for left, right in pairwise(rows[-1])])
        first, rest = [row[0] for row in rows], [row[-1] for row in rows][::order]
        for piece, at in ((first, s * x), (rest, s + (1 - s) * x)):
            if (value(piece, x) - value(rows[0], at)).as_poly(x, s, *rows[0]):
                return False
    return True
