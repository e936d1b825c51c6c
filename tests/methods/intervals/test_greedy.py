import itertools
from fractions import Fraction

import pytest

import exact
from exact.arith.functions import sqrt
from exact.errors import LimitError, UndefinedError
from exact.methods.two_binomials.intervals.bands import Band
from exact.methods.two_binomials.intervals.greedy import construction
from proofs.definitions.greedy import corners, cuts_in_floats, meets_condition_3_3

greedy = exact.diff.santner_snell_greedy


def test_the_worked_example_has_the_cut_points_and_bands_of_the_report():
    subintervals = construction(2, 2, Fraction(4, 5))
    printed = ["-0.8944", "-0.5754", "-0.5528", "-0.1649", "-0.0757", "0.0000"]
    assert [f"{subinterval.end:.4f}" for subinterval in subintervals] == printed
    changes = [
        set(after.accepted) ^ set(before.accepted) for before, after in itertools.pairwise(subintervals)
    ]
    assert changes == [{(0, 1), (1, 2)}, {(1, 1)}, {(0, 0), (2, 2)}, {(1, 0)}, {(2, 1), (0, 2)}]


def test_cut_points_have_their_closed_forms():
    # At an edge, Δ² = 0.8 for the first band and (1 + Δ)² = 0.2 for the third.
    assert greedy(0, 2, 1, 2, level=0.8).lower == -sqrt(0.8)
    assert greedy(0, 2, 0, 2, level=0.8).lower == sqrt(0.2) - 1


def test_rational_ends_are_exact():
    assert greedy(0, 2, 0, 2, level=0.99).upper.rational == Fraction(9, 10)
    assert [end.rational for end in greedy(0, 2, 2, 2, level=0.9).pieces[0]] == [-1, 0]


@pytest.mark.parametrize(
    ("n1", "n2", "level"),
    [
        (1, 1, "0.9"),
        (3, 2, "0.85"),
        (3, 3, "0.9"),
        (2, 4, "0.95"),
        pytest.param(4, 4, "0.9", marks=pytest.mark.sweep),
        pytest.param(5, 3, "0.7", marks=pytest.mark.sweep),
        pytest.param(5, 5, "0.95", marks=pytest.mark.sweep),
    ],
)
def test_the_construction_agrees_with_one_in_floats(n1, n2, level):
    expected = cuts_in_floats(n1, n2, float(level))
    subintervals = construction(n1, n2, Fraction(level))
    assert [set(subinterval.accepted) for subinterval in subintervals] == [cut.band for cut in expected]
    assert [float(subinterval.end) for subinterval in subintervals] == pytest.approx(
        [cut.end for cut in expected], abs=1e-6
    )


def test_regular_bands_are_those_of_condition_3_3():
    pairs = itertools.product(corners(3, 2), repeat=2)
    bands = [Band(inner, outer, 2) for inner, outer in pairs if all(map(int.__le__, inner, outer))]
    assert [band.is_regular for band in bands] == [
        meets_condition_3_3(frozenset(band.region), 3, 2) for band in bands
    ]


def test_a_size_of_exactly_alpha_is_allowed_at_zero():
    # At 3 + 2, rejecting (0, 1), (0, 2) and their point reflections has the probability 2pq − 5(pq)², at most 1/5.
    assert greedy(0, 3, 1, 2, level="0.8").upper.rational == 0
    assert greedy(0, 3, 1, 2, level="0.800000000000000001").upper > 0


def test_exchanging_successes_and_failures_mirrors_the_interval():
    for x1, x2 in itertools.product(range(6), repeat=2):
        assert greedy(x1, 5, x2, 5).lower == -greedy(5 - x1, 5, 5 - x2, 5).upper


def test_an_outcome_that_no_band_holds_has_no_interval():
    with pytest.raises(UndefinedError, match="higher level"):
        greedy(1, 2, 1, 2, level=0.25)


@pytest.mark.parametrize(
    ("n", "level", "name"), [(11, 0.95, "greedy_size"), (2, "0." + "9" * 21, "greedy_digits")]
)
def test_a_request_past_a_limit_is_refused_by_name(n, level, name):
    with pytest.raises(LimitError, match=name):
        greedy(1, n, 1, n, level=level)
