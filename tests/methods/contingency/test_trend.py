"""The tests of a trend, against a list of every table."""

from collections import Counter
from fractions import Fraction
from math import comb, factorial, prod
from random import Random

import numpy as np
import pytest
from scipy import stats

import exact
from proofs.definitions.contingency import linear_tail, tables_with
from tests.seeded import seeded_margins

SIDES = ("less", "greater", "two-sided")


def tails(weights, observed):
    return [linear_tail(weights, observed, side) for side in SIDES]


@pytest.mark.parametrize("count", [25, pytest.param(400, marks=pytest.mark.sweep)])
def test_the_exact_test_agrees_with_brute_force(count):
    random = Random(3)
    # Repeated, negative and fractional scores, and one that no 64 bits could hold beside the others.
    pool = [-2, 0, 0, 1, 1, 2, 3, Fraction(1, 2), Fraction(7, 3), 100, Fraction(10**19 + 1, 10**19)]
    for rows, columns in seeded_margins(random, count):
        u, v = (random.choices(pool, k=len(each)) for each in (rows, columns))
        scored = {
            table: sum(
                a * b * x for a, row in zip(u, table, strict=True) for b, x in zip(v, row, strict=True)
            )
            for table in tables_with(rows, columns)
        }
        weights = Counter()
        for table, t in scored.items():
            weights[t] += factorial(sum(rows)) // prod(factorial(x) for row in table for x in row)
        table = random.choice(list(scored))
        for side, right in zip(SIDES, tails(weights, scored[table]), strict=True):
            pvalue = exact.linear_by_linear(table, u, v, "conditional", side).pvalue
            for bits in (64, 100):
                assert pvalue.ball(bits).overlaps(exact.Real(right).ball(200))
                assert pvalue.ball(bits).rel_accuracy_bits() > min(bits - 24, 90)
            assert pvalue.rational == right


def test_a_column_far_greater_than_a_row_does_not_overfill_it():
    # The lone subjects of rows 1 and 2 are two of the nine, and both are among the four of the last column.
    result = exact.linear_by_linear("0,0,1/0,0,1/2,3,2", "1,1,0", "0,0,1", "conditional", "greater")
    assert result.pvalue.rational == Fraction(comb(4, 2), comb(9, 2))


@pytest.mark.parametrize("x", [(30, 45, 41), (2, 40, 110), (0, 0, 120)])
def test_dropped_terms_are_within_the_enclosure(x):
    n, m = (150, 140, 120), sum(x)
    weights = Counter()
    for a in range(m + 1):
        for b in range(m + 1 - a):
            weights[b + 3 * (m - a - b)] += comb(n[0], a) * comb(n[1], b) * comb(n[2], m - a - b)
    for side, right in zip(SIDES, tails(weights, x[1] + 3 * x[2]), strict=True):
        pvalue = exact.trend(x, n, (0, 1, 3), side, "conditional").pvalue
        assert pvalue.ball(64).overlaps(exact.Real(right).ball(200))
        assert pvalue.digits(25) == exact.Real(right).digits(25) or right == 1


def test_the_statistics_are_multiples_of_the_squared_correlation():
    x, n, scores = [4, 4, 9, 7], [25, 20, 18, 21], [0, 0.5, 2, 8]
    outcomes = np.concatenate([np.arange(size) < count for count, size in zip(x, n, strict=True)])
    r = stats.pearsonr(np.repeat(scores, n), outcomes * 1.0).statistic
    assert exact.trend(x, n, scores).z == pytest.approx(r * 84**0.5)
    assert exact.linear_by_linear([np.subtract(n, x), x], None, scores).z == pytest.approx(r * 83**0.5)


@pytest.mark.parametrize("distribution", ["normal", "conditional"])
@pytest.mark.parametrize("given", [("0,0,0", "4,5,6"), ("1,2", "4,5", "3,3"), ("2,0,0", "4,0,0")])
def test_a_statistic_that_cannot_vary_has_a_p_value_of_1(given, distribution):
    assert {
        exact.trend(*given, alternative=side, distribution=distribution).pvalue == 1 for side in SIDES
    } == {True}


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (("1,2", "4,5,6"), "one for each group"),
        (("1,7", "4,5"), "group 2: x=7 is more than n=5"),
        (("1,2", "4,5", "1,2,3"), "needs 2"),
        (("1", "4"), "2 groups or more"),
        (("0,0", "0,0"), "no subjects"),
    ],
)
def test_bad_input_names_its_cause(given, cause):
    with pytest.raises(exact.InputError, match=cause):
        exact.trend(*given)
