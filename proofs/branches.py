"""The shape of a two-sided p-value in the parameter, on which its inversion rests.

Statement. Let the likelihood ratio P(X = j)/P(X = k) rise in θ for j > k. Under `minlike`, `blaker` and `distance`,

1. the outcomes less extreme than k form a run beside k, whose signed length (the branch) never falls as θ rises;
2. for a fixed run the p-value falls and then rises, so it is at most α on one subinterval, and a slope of the right
   sign at one end of a block shows it monotone on the block;
3. the slope of P(X ≥ j) is j·P(X = j) times a positive factor that is free of j. For the odds ratio it is
   P(Y ≥ j − 1) − P(X ≥ j) times such a factor, where Y has one success and one draw fewer.

Argument. 1. An outcome j > k is less extreme than k when P(X = j)/P(X = k) > 1, when P(X ≥ j) > P(X ≤ k), or when
the mean is above (j + k)/2. Each left side rises in θ. 2. In an exponential family, the p-value minus c is
Σ (φ(x) − c)·w(x)·t^x over a positive total, where φ is 0 on the run, 1 off it, and 1/2 at k for a mid-p. The
coefficients change sign at most twice, from + to − to +, so by Descartes's rule the sum does too. For the
hypergeometric family, 3 makes each step a difference of probabilities whose ratio is monotone, so the steps
change sign once. 3. The derivative, or the step, of P(X = j) is the difference of the claimed slopes at j and j + 1.
"""

from fractions import Fraction
from itertools import accumulate, pairwise, product
from math import comb

from sympy import Expr, Rational, binomial, diff, exp, factorial, gamma, gammasimp, log, symbols

from proofs import for_all, is_zero, up_to

j, n, r, t, successes, population = symbols("j n r t M N", positive=True)
p = symbols("p", positive=True)


@for_all(false_with={"shift": 1})
def a_tail_rises_as_j_times_its_first_term(shift: int = 0) -> bool:
    families = [
        (binomial(n, j) * p**j * (1 - p) ** (n - j), 1 / p),
        (exp(-p) * p**j / factorial(j), 1 / p),
        (gamma(j + r) / (gamma(r) * factorial(j)) * p**j * (1 - p) ** r, 1 / (p * (1 - p))),
    ]

    def holds(pmf: Expr, factor: Expr) -> bool:
        following = gammasimp(pmf.subs(j, j + 1) / pmf).simplify()
        return is_zero(diff(log(pmf), p).simplify() - factor * (j + shift - (j + 1 + shift) * following))

    return all(holds(*family) for family in families)


@for_all(false_with={"shift": 1})
def a_hypergeometric_tail_steps_as_j_times_its_first_term(shift: int = 0) -> bool:
    pmf = binomial(successes, j) * binomial(population - successes, n - j)
    before, following = (
        gammasimp(pmf.subs(*move) / pmf) for move in ((successes, successes - 1), (j, j + 1))
    )
    return is_zero(1 - before - (j + shift - (j + 1 + shift) * following) / successes)


@up_to("eight sets of margins up to 4", false_with={"shift": 0})
def an_odds_ratio_tail_rises_as_a_difference_of_tails(shift: int = 1) -> bool:
    def tail(n1: int, n2: int, total: int, first: int) -> Expr:
        weights = [comb(n1, x) * comb(n2, total - x) * t**x for x in range(total + 1)]
        return sum(weights[max(0, first) :], Rational(0)) / sum(weights)

    def holds(n1: int, n2: int, total: int) -> bool:
        mean = sum(tail(n1, n2, total, x) for x in range(1, total + 1))
        return all(
            is_zero(
                t * diff(tail(n1, n2, total, x), t)
                - mean * (tail(n1 - 1, n2, total - 1, x - shift) - tail(n1, n2, total, x))
            )
            for x in range(1, total + 1)
        )

    return all(holds(n1, n2, total) for n1, n2, total in product((2, 4), (2, 3), (1, 4)))


@up_to("populations of 9 and 14", false_with={"direction": -1})
def the_branch_never_falls(direction: int = 1) -> bool:
    def branches(pmf: list[Fraction], k: int) -> list[int]:
        mean = sum(x * probability for x, probability in enumerate(pmf))
        smaller_tails = list(map(min, accumulate(pmf), list(accumulate(pmf[::-1]))[::-1]))
        nearness = [-abs(Fraction(x - mean)) for x in range(len(pmf))]
        return [
            sum((x > k) - (x < k) for x, each in enumerate(score) if each > score[k] and pmf[x])
            for score in (pmf, smaller_tails, nearness)
        ]

    def holds(size: int, draws: int, k: int) -> bool:
        rows = [branches(_hypergeometric(size, m, draws), k) for m in range(k, size - draws + k + 1)]
        return all(direction * (b - a) >= 0 for pair in pairwise(rows) for a, b in zip(*pair, strict=True))

    return all(
        holds(size, draws, k) for size in (9, 14) for draws in range(size + 1) for k in range(draws + 1)
    )


def _hypergeometric(size: int, marked: int, draws: int) -> list[Fraction]:
    ways = [comb(marked, x) * comb(size - marked, draws - x) for x in range(draws + 1)]
    return [Fraction(each, comb(size, draws)) for each in ways]
