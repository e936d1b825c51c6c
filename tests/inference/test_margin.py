import random
from fractions import Fraction

import pytest
from flint import arb_poly, fmpz_poly
from gmpy2 import mpq

from exact.arith.balls import precision, to_ball
from exact.arith.functions import sqrt
from exact.designs.two_binomials.margins import DIFFERENCES, RATIOS
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.inference.nuisance.margin import side_by_doubles, supremum_on
from exact.inference.nuisance.margin_root import compare_supremum
from exact.inference.score_sweep import score_region
from exact.solve import bernstein


@pytest.mark.parametrize(
    ("counts", "right"),
    [
        ([0, 4, 0, 4, 0], "1/2"),  # (1 − (1 − 2t)⁴)/2, which has no curvature at its peak
        ([0, 1, 0, 0], "4/27"),
        ([0, 1, 0, 0, 0], "27/256"),
        ([0, 1, 0, 0, 1, 0], "1/12"),  # u − 3u² in u = t − t², with twin peaks at u = 1/6
        ([1, 3, 3, 1], "1"),
        ([2, 0, 1], "2"),
    ],
)
def test_a_maximum_is_enclosed_tightly_however_it_is_reached(counts, right):
    right = Fraction(right)
    with precision(200):
        ball = bernstein.highest(arb_poly(fmpz_poly(counts)), len(counts) - 1, 150)
        assert abs(ball * right.denominator - right.numerator) < 1e-40
        assert (ball * right.denominator).contains(right.numerator)


def test_doubles_never_contradict_the_balls_and_mostly_decide():
    draw, decided = random.Random(4), []
    for _ in range(30):
        n1, n2 = draw.randint(1, 40), draw.randint(1, 40)
        region = Region.below(n1, tuple(sorted([*(draw.randint(0, n1) for _ in range(n2)), 1])))
        line = DIFFERENCES.line(mpq(draw.randint(-30, 99), 100))
        probability = mpq(supremum_on(region, line).digits(30))
        for side in (1, -1):
            assert side_by_doubles(region, line, probability * (1 - side * mpq(1, 10**15))) in (side, None)
            answer = side_by_doubles(region, line, probability * (1 - side * mpq(1, 10**4)))
            assert answer in (side, None)
            decided.append(answer is not None)
    assert sum(decided) > 0.8 * len(decided)


@pytest.mark.parametrize("side", [1, -1])
def test_a_near_tie_at_an_irrational_difference_is_decided(side):
    # With one trial in each group, the probability of 0 against 1 is at most ((1 − δ)/2)².
    difference = sqrt(mpq(1, 2))
    alpha = mpq((((1 - difference) / 2) ** 2).digits(60)) - side * mpq(1, 10**50)
    assert compare_supremum(Region.below(1, (0, 1)), DIFFERENCES, difference, alpha) == side


@pytest.mark.parametrize(
    ("table", "margins", "position"),
    [
        (Table(12, 45, 20, 38), DIFFERENCES, mpq(-1, 10)),
        (Table(0, 50, 3, 40), DIFFERENCES, mpq(1, 20)),  # highest at an end of the line
        (Table(30, 40, 8, 45), DIFFERENCES, mpq(-1, 5)),  # within 1e-9 of 1
        (Table(1, 60, 58, 60), DIFFERENCES, mpq(999, 1000)),  # too small for doubles
        (Table(58, 60, 1, 60), DIFFERENCES, mpq(-999, 1000)),  # too near 1 for them
        (Table(5, 40, 14, 40), RATIOS, mpq(1, 5)),
        (Table(9, 300, 4, 9), RATIOS, mpq(-2, 5)),
    ],
)
def test_models_of_the_peaks_give_the_maximum_of_the_whole_polynomial(table, margins, position):
    region, line = score_region(table, margins, position), margins.line(position)
    with precision(300):
        whole = bernstein.highest(
            region.form(*line.proportions(arb_poly([0, 1]), arb_poly([1]), to_ball)), table.n, 200
        )
    ball = supremum_on(region, line).ball(160)
    assert ball.overlaps(whole)
    assert ball.rel_accuracy_bits() > 150
