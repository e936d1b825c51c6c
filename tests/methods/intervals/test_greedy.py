import functools
import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import brentq, linprog
from scipy.stats import binom

import exact
from exact.arith.functions import sqrt
from exact.errors import LimitError, UndefinedError
from exact.methods.two_binomials.intervals.bands import Band
from exact.methods.two_binomials.intervals.greedy import construction

greedy = exact.diff.santner_snell_greedy


def corners(n1, n2):
    return list(itertools.combinations_with_replacement(range(n2 + 1, -1, -1), n1 + 1))


@functools.cache
def meets_condition_3_3(region, n1, n2):
    """Parts 2 and 3 as the report words them, with the line found by linear programming."""
    columns = {i: [j for each, j in region if each == i] for i, _ in region}
    rows = {j: [i for i, each in region if each == j] for _, j in region}
    if not region or any(max(lines) - min(lines) + 1 != len(lines) for lines in (columns, rows)):
        return False
    under = [(i, min(js)) for i, js in columns.items() if min(js) > 0]
    under += [(max(each), j) for j, each in rows.items() if max(each) < n1]
    over = [(i, max(js)) for i, js in columns.items() if max(js) < n2]
    over += [(min(each), j) for j, each in rows.items() if min(each) > 0]
    left = [[0, -1], *([-1, -i] for i, _ in under), *([1, i] for i, _ in over)]
    right = [-1e-3, *(-j for _, j in under), *(j for _, j in over)]
    return linprog([0, 0], left, right, bounds=(None, None)).success


def cuts_in_floats(n1, n2, level):
    """The algorithm again, with plain sets, a grid for p1, and tolerances for ties."""
    everything = frozenset(itertools.product(range(n1 + 1), range(n2 + 1)))
    northwest = [frozenset((i, j) for i, j in everything if n2 - j < c[i]) for c in corners(n1, n2)]
    northwest.sort(key=lambda corner: (sum(i for i, _ in corner), sorted(i for i, _ in corner)))

    @functools.cache
    def probabilities(delta):
        p1 = np.linspace(0, 1 + delta, 2001)
        first = [binom.pmf(i, n1, p1) for i in range(n1 + 1)]
        return first, [binom.pmf(j, n2, np.minimum(p1 - delta, 1)) for j in range(n2 + 1)]

    def slack(region, delta):
        first, second = probabilities(delta)
        return round(np.min(sum(first[i] * second[j] for i, j in region)) - level, 12)

    def turned(region):
        return frozenset((n1 - i, n2 - j) for i, j in region)

    def able(regions, delta):
        return [r for r in regions if r and slack(r, delta + 1e-6) > 0 and meets_condition_3_3(r, n1, n2)]

    def crossing(region, start, end, sign):
        grid = [start + 1e-6, *(d for d in np.linspace(-1, 0, 41) if start + 1e-6 < d < end), end]
        past = next((d for d in grid if sign * slack(region, d) > 0), None)
        return past if past is None else brentq(lambda d: slack(region, d), grid[0], past)

    middles = {u: everything - u - turned(u) for u in northwest if not u & turned(u)}
    allowed = [u for u, r in middles.items() if meets_condition_3_3(r, n1, n2) and slack(r, 0) >= 0]
    u0 = max(allowed, key=lambda u: (len(u), slack(middles[u], 0)))
    cut, inner, outer, found = -1.0, frozenset(), frozenset({(0, n2)}), []
    while True:
        failure = crossing(outer - inner, cut, 0, -1) or 0
        fewer = [outer - u for u in northwest if inner < u <= u0 & outer and len(u - inner) == 1]
        early = [crossing(r, cut, failure, 1) for r in fewer if meets_condition_3_3(r, n1, n2)]
        cut = min([failure, *filter(None, early)])
        found.append((cut, outer - inner))
        if cut == 0:
            return found
        if cut == failure:
            grown = able([u - inner for u in northwest if u > outer and not u & turned(u0)], cut)
            outer = inner | min(grown, key=lambda r: (len(r), -slack(r, cut)))
        shrunk = able([outer - u for u in northwest if inner <= u <= u0 & outer], cut)
        inner = outer - min(shrunk, key=lambda r: (len(r), -slack(r, cut)))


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
    assert [set(subinterval.accepted) for subinterval in subintervals] == [region for _, region in expected]
    assert [float(subinterval.end) for subinterval in subintervals] == pytest.approx(
        [d for d, _ in expected], abs=1e-6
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
