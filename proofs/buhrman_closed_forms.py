"""Boschloo's p-value at the extreme tables (Buhrman 1979, Section 3.3).

Statement. With n = n1 + n2,

1. for x1 = 0 and x2 = n2, the p-value for `less` is n1^n1·n2^n2/n^n, reached at p = n2/n;
2. if also n1 = n2, the two-sided p-value by `rule=joint` is 2/2^n;
3. if x2 = 0 or x1 = n1, the p-value for `less` is 1.

Buhrman also takes the two-sided p-value to be 1 for equal proportions. That does not follow from his (2.11), which
`boschloo` keeps to: for 1 of 2 in both groups it gives 7/8.

Argument. The corner has a smaller lower tail than any other table, so it is the whole region, and the size
is p^n2·(1 − p)^n1. Its logarithm is concave and level at n2/n. For n1 = n2 the opposite corner doubles it.
In 3 the table is the last of its diagonal, so the level is 1 and every table is in the region.
"""

from sympy import Rational, diff, log, symbols

from proofs import for_all, is_zero, up_to
from proofs._tables import counts, designs, lower_tail, p, size, smaller_tail
from proofs.definitions.two_groups import tables


@up_to("n1, n2 ≤ 5", false_with={"x1": 1})
def the_corner_is_alone_in_its_region(x1: int = 0) -> bool:
    for n1, n2 in designs(5):
        level, corner = lower_tail(x1, n1, n2, n2), p**n2 * (1 - p) ** n1
        if size(counts(n1, n2, lower_tail, level)) - corner:
            return False
        if n1 == n2 and size(counts(n1, n2, smaller_tail, level)) - 2 * corner:
            return False
    return True


@for_all(false_with={"shift": 1})
def the_corner_is_likeliest_at_the_pooled_rate(shift: int = 0) -> bool:
    n1, n2 = symbols("n1 n2", positive=True)
    height, peak = n2 * log(p) + n1 * log(1 - p), n2 / (n1 + n2 + shift)
    return is_zero(diff(height, p).subs(p, peak)) and is_zero(
        diff(height, p, 2) + n2 / p**2 + n1 / (1 - p) ** 2
    )


@up_to("n1, n2 ≤ 5", false_with={"last": 1})
def the_last_table_of_a_diagonal_has_the_level_one(last: int = 0) -> bool:
    return all(
        lower_tail(x1, n1, x2, n2) == 1
        for n1, n2 in designs(5)
        for x1, x2 in tables(n1, n2)
        if last in (x2, n1 - x1)
    )


@up_to("the one table", false_with={"eighths": 8})
def equal_rates_need_not_give_one(eighths: int = 7) -> bool:
    probability = size(counts(2, 2, smaller_tail, smaller_tail(1, 2, 1, 2)))
    return bool(
        max(probability(root) for root in [0, 1, *probability.diff().real_roots()]) == Rational(eighths, 8)
    )
