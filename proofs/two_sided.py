"""How Boschloo's one-sided and two-sided p-values are related (Buhrman 1979, (2.12)).

Statement. At any conditional level, let L(p), U(p) and J(p) be the probabilities of the lower region, the upper
region and their union. Then

1. U(p) = L(1 − p). So of a table's two one-sided p-values, that of its smaller tail is the smaller;
2. J ≤ L + U, so `rule=joint` gives at most twice that p-value;
3. if n1 = n2 and no table is in both regions, J = 2L, so it gives exactly twice that p-value. No table is in
   both if the level is at most 1/2. Buhrman leaves this condition out, and the equality fails without it.

Argument. Exchanging successes and failures maps one region on the other and p on 1 − p, and a region grows
with its level. For n1 = n2, exchanging the groups does so too and keeps p, so U = L. A table's two tails add
up to more than 1, so they are not both at most 1/2.
"""

from collections.abc import Iterator

from sympy import Rational

from proofs import up_to
from proofs._tables import counts, designs, lower_tail, smaller_tail, upper_tail
from proofs.definitions.two_groups import tables


def _regions(most: int) -> Iterator[tuple[bool, Rational, list[int], list[int], list[int]]]:
    """Whether n1 = n2, a level, and the coefficients of L, U and J."""
    for n1, n2 in designs(most):
        for level in {lower_tail(x1, n1, x2, n2) for x1, x2 in tables(n1, n2)}:
            lower, upper, joint = (
                counts(n1, n2, tail, level) for tail in (lower_tail, upper_tail, smaller_tail)
            )
            yield n1 == n2, level, lower, upper, joint


@up_to("n1, n2 ≤ 4", false_with={"order": 1})
def the_upper_region_mirrors_the_lower(order: int = -1) -> bool:
    return all(upper == lower[::order] for _, _, lower, upper, _ in _regions(4))


@up_to("n1, n2 ≤ 4", false_with={"spare": 1})
def the_union_is_at_most_the_sum(spare: int = 0) -> bool:
    return all(
        both <= max(0, left + right - spare)
        for _, _, *regions in _regions(4)
        for left, right, both in zip(*regions, strict=True)
    )


@up_to("n1 = n2 ≤ 4", false_with={"highest_percent": 99})
def equal_groups_with_disjoint_tails_double_the_size(highest_percent: int = 50) -> bool:
    return all(
        joint == [2 * count for count in lower]
        for equal, level, lower, _, joint in _regions(4)
        if equal and 100 * level <= highest_percent
    )
