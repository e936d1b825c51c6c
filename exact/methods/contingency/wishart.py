"""The largest eigenvalue of a Wishart matrix with the identity as its covariance.

Its distribution function is a Pfaffian of incomplete gamma functions (Chiani, "Distribution of the largest
eigenvalue for real Wishart and Gaussian random matrices", 2014). Take independent gamma variables G_i with
the shapes (df − size + 1)/2 + i. Let A(x) hold the means of sign(G_j − G_i) over the event that both are at
most x/2; for an odd size, border it with the probabilities that each one is. Then

    P(largest ≤ x)² = det A(x)/det A(∞) = det(I − M),   where M = A(∞)⁻¹·(A(∞) − A(x)).

A(∞) − A(x) is made of upper tails, so the p-value keeps its digits however small it is.
"""

from flint import arb, arb_mat, ctx

from exact.arith.balls import precision
from exact.arith.functions import apply
from exact.arith.real import Real
from exact.distributions.limiting import chi2_sf


def largest_eigenvalue_sf(x: Real, size: int, df: int) -> Real:
    """P(largest eigenvalue ≥ x) for Z·Zᵀ, where Z is a size × df matrix of standard normals and size ≤ df."""
    if size <= 1 or x == 0:
        return chi2_sf(x, size * df)
    return apply(lambda ball: _tail(ball, size, df), x)


def _tail(x: arb, size: int, df: int) -> arb:
    bits = ctx.prec
    # A(∞) is ill-conditioned, and 1 − √det(I − M) cancels up to `bits` bits.
    with precision(2 * bits + 16 * size):
        shapes = [arb(df - size + 1) / 2 + i for i in range(size)]
        ratio = _lost_beyond(arb(0), shapes).solve(_lost_beyond(x / 2, shapes), nonstop=True)
        norm = sum((abs(entry) for entry in ratio.entries()), arb(0))
        if norm < arb((1, -bits)):
            # For a norm under 1/2, log det(I − M) is within size·norm² of −trace M.
            log_determinant = -ratio.trace() + size * norm * norm * arb(0, 1)
            return -(log_determinant / 2).expm1()
        return 1 - (ratio**0 - ratio).det().nonnegative_part().sqrt()


def _lost_beyond(t: arb, shapes: list[arb]) -> arb_mat:
    """A(∞) − A(2t)."""
    size = len(shapes)
    tails = [t.gamma_upper(shape, regularized=1) for shape in shapes]
    # The integral beyond t of a product of two gamma densities, but for a factor, depends on i + j alone.
    joint = [(2 * t).gamma_upper(2 * shapes[0] + k) / 2 ** (2 * shapes[0] + k) for k in range(2 * size - 3)]
    gammas = [shape.gamma() for shape in shapes]
    matrix = arb_mat(size + size % 2, size + size % 2)
    for i in range(size):
        overlap = arb(0)
        for j in range(i + 1, size):
            overlap += joint[i + j - 1] / (gammas[i] * gammas[j])
            matrix[i, j] = (tails[j] - tails[i]) * (1 - tails[i]) + 2 * overlap
        if size % 2:
            matrix[i, size] = tails[i]
    return matrix - matrix.transpose()
