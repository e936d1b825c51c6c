import random
from fractions import Fraction
from itertools import product
from math import comb

import numpy as np
import pytest
from flint import arb, fmpq, fmpq_poly
from gmpy2 import mpq

from exact.arith.balls import precision
from exact.distributions.event import Event
from exact.inference.nuisance import ball_filter, float_filter
from exact.inference.nuisance.peaks import isolate_peaks
from exact.inference.nuisance.supremum import polynomial_supremum, supremum
from proofs.definitions import suprema


def random_event(seed, largest):
    draw = random.Random(seed)
    n, thinning = draw.randint(2, largest), draw.choice([1, 2, 50])
    counts = [draw.randint(0, comb(n, r)) // thinning * (draw.random() < 0.8) for r in range(1, n)]
    if draw.random() < 0.3:
        counts = [comb(n, r) - min(count, draw.randint(0, 3)) for r, count in enumerate(counts, 1)]
    return Event([0, *counts, 0])


def elevated(counts, times):
    """The same polynomial, as an event in more trials."""
    for _ in range(times):
        counts = [a + b for a, b in zip([*counts, 0], [0, *counts], strict=True)]
    return Event(counts)


@pytest.mark.parametrize("seeds", [range(150), pytest.param(range(150, 4000), marks=pytest.mark.sweep)])
def test_the_highest_peak_of_random_events_is_found(seeds):
    for seed in seeds:
        event = random_event(seed, 40)
        value, at = supremum(event)
        expected = suprema.maximum(event.counts)
        assert abs(Fraction(value.digits(45)) - expected) <= expected / 10**44, seed
        assert (
            event.probability_at(Fraction(at.digits(30))).digits(25) == value.digits(25) or value.rational
        ), seed


def test_twin_peaks_give_the_first():
    value, at = supremum(Event([0, 5, 0, 0, 0, 0, 0, 5, 0]))
    assert at < 0.5
    assert value.digits(30) == supremum(Event([0, 5, 0, 0, 0, 0, 0, 5, 0]), 0.5, 1).value.digits(30)


def test_the_higher_of_two_peaks_that_agree_to_fifty_digits_wins():
    n = 400
    counts = [0] * (n + 1)
    counts[100], counts[300] = comb(n, 100) - 1, comb(n, 100)
    assert supremum(Event(counts)).at > 0.5


def test_a_peak_with_no_curvature_is_exact():
    # This is (1 − (1 − 2p)^4)/2, which has S″ = S‴ = 0 at p = 1/2.
    assert [each.rational for each in supremum(Event([0, 4, 0, 4, 0]))] == [Fraction(1, 2), Fraction(1, 2)]
    assert supremum(elevated([0, 4, 0, 4, 0], 30)).value.rational == Fraction(1, 2)


def test_a_rational_height_at_an_irrational_place_is_exact():
    # This is t − 3t² in t = p(1 − p), which peaks at t = 1/6.
    value, at = supremum(Event([0, 1, 0, 0, 1, 0]))
    assert (value.rational, at.rational) == (Fraction(1, 12), None)


@pytest.mark.parametrize(
    ("counts", "value", "at"), [([0, 0, 0], 0, 0), ([1, 2, 1], 1, 0), ([1, 0, 0], 1, 0), ([0, 1, 1], 1, 1)]
)
def test_flat_events_and_peaks_at_an_end(counts, value, at):
    assert [each.rational for each in supremum(Event(counts))] == [value, at]


def test_a_range_may_end_nearer_to_zero_or_one_than_a_double_can():
    # q² + p², which is greatest at the end that is nearer to 0 or 1.
    near = Fraction(1, 10**400)
    assert supremum(Event([1, 0, 1]), near, Fraction(3, 4)).at == near
    assert supremum(Event([1, 0, 1]), Fraction(1, 4), 1 - near).at == 1 - near


def test_equal_irrational_heights_of_different_events_are_equal():
    assert supremum(Event([0, 2, 1, 0, 0])).value == supremum(elevated([0, 2, 1, 0, 0], 3)).value


@pytest.mark.parametrize("seed", range(40))
def test_a_restricted_range_agrees_with_exact_root_isolation(seed):
    event, draw = random_event(seed, 25), random.Random(seed)
    low, high = sorted(Fraction(draw.randint(0, 20), 20) ** draw.choice([1, 5]) for _ in range(2))
    subinterval = fmpq_poly([fmpq(*low.as_integer_ratio()), fmpq(*(high - low).as_integer_ratio())])
    expected = polynomial_supremum(fmpq_poly(event.polynomial())(subinterval)).value
    assert Fraction(supremum(event, low, high).value.digits(30)) == Fraction(expected.digits(30))


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("n", [3, 60, 1_022, 1_023, 2_000])
def test_the_float_filter_keeps_within_its_error_bound(n, sense):
    draw = random.Random(n)
    event = Event([draw.randint(0, comb(n, r)) >> abs(r - n // 3) or 1 for r in range(n + 1)])
    weights, window = float_filter.Weights(event), float_filter._window(n, sense)
    odds = np.array([1e-9, 0.003, 0.45, 1.0, 41.0, 1e9])
    heights = float_filter._Terms(weights, window, odds).heights(window.coarse)
    for (row, start), column in product(enumerate(odds.tolist()), (0, 17, -1)):
        with precision(200):
            right = (
                event.ball_at_odds(arb(start) * float(window.coarse.ratios[column]))
                / arb(2) ** weights.exponent
            )
            assert (
                abs(float(heights[row, column]) - right)
                < right * (24 * window.width + 40) / 2**53 + window.error
            )


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("sense", [1, -1])
def test_both_filters_lead_to_the_same_extreme(seed, sense):
    draw = random.Random(seed)
    n = draw.randint(50, 400)
    event = Event([comb(n, r) * draw.randint(900, 1000) // 5000 for r in range(n + 1)])
    low, high = sorted(draw.lognormvariate(0, 2) for _ in range(2))
    extremes = []
    for subintervals in (
        float_filter.survivors(float_filter.Weights(event), low, high, sense).subintervals,
        ball_filter.survivors(event, low, high, sense),
    ):
        places = [float(peak.odds) for peak in isolate_peaks(event, subintervals, sense, None, None)]
        places = [low, high, *(odds for odds in places if low < odds < high)]
        extremes.append(max(places, key=lambda odds: sense * event.rational_at_odds(mpq(odds))))
    assert extremes[0] == pytest.approx(extremes[1], rel=1e-3)
