"""The outcomes that a test accepts form a run, if it ranks them by one of the declared orderings.

Statement. Take one count with a log-concave or monotone distribution, or the 2×2 tables with r successes in
all. Let the p-value never rise as the outcome gets more extreme by a tail, by its probability, by its smaller
tail, by its distance from the mean, by a pooled or unpooled z, by the score at a margin, or by X² or G.
Then for each α the outcomes with
p > α are consecutive. For one count they include, unless there are none, a point between the median, the mode
and the mean, or the one just above.

Argument. A tail is monotone, and so is each z (proofs/staircase.py). The probability rises and then falls, and
so do the smaller of two tails, −|z| and minus the distance. X² and G are convex in x1 at fixed margins, and stay
so when |ad − bc| is first lowered by a constant and cut off at 0. So each ranking is quasi-concave, and a
function of it that never falls, or the least of two such functions, has intervals as its upper level sets.
A nuisance that is conditioned on, estimated, averaged or maximised over is treated alike for all tables with the
same r. So the p-value is the same measure of nested regions, or the same limiting tail, and is such a function.
If it is maximised over, or a limit is taken, that function is the same for every r. The tables with p ≤ α are then all
those up to one threshold of the ranking.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate, product
from math import comb

from sympy import diff, log, symbols

from proofs import for_all, is_zero, up_to
from proofs._tables import designs

x, n1, n2, r = symbols("x n1 n2 r", positive=True)


@for_all(false_with={"sign": -1})
def both_statistics_are_convex(sign: int = 1) -> bool:
    n = n1 + n2
    cells = [(x, n1 * r), (n1 - x, n1 * (n - r)), (r - x, n2 * r), (n2 - r + x, n2 * (n - r))]
    g = sum(seen * log(seen * n / margins) for seen, margins in cells)
    squares = sum((seen - margins / n) ** 2 * n / margins for seen, margins in cells)
    return is_zero(sign * diff(g, x, 2) - sum(1 / seen for seen, _ in cells)) and is_zero(
        diff(squares, x, 2) - sum(2 * n / margins for _, margins in cells)
    )


def _rises_and_falls(values: Sequence[Fraction | int]) -> bool:
    return all(value >= min(max(values[: at + 1]), max(values[at:])) for at, value in enumerate(values))


@up_to("n1, n2 ≤ 7, at odds 1/3, 1 and 2", false_with={"tail": max})
def each_two_sided_rule_rises_and_falls(tail: Callable[[Fraction, Fraction], Fraction] = min) -> bool:
    for (m1, m2), odds in product(designs(7), (Fraction(1, 3), Fraction(1), Fraction(2))):
        for total in range(m1 + m2 + 1):
            counts = range(max(0, total - m2), min(m1, total) + 1)
            weights = [comb(m1, k) * comb(m2, total - k) * odds**k for k in counts]
            tails = list(map(tail, accumulate(weights), [*accumulate(weights[::-1])][::-1]))
            if not (_rises_and_falls(weights) and _rises_and_falls(tails)):
                return False
    return True
