"""Large-sample intervals for the odds ratio and the risk ratio."""

import itertools
import math
from fractions import Fraction

import pytest
from scipy import optimize, stats
from statsmodels.stats.contingency_tables import Table2x2

import exact
from exact.catalogue.lookup import lookup

NAMES = ["odds_ratio.woolf", "risk_ratio.katz", "risk_ratio.koopman", "risk_ratio.miettinen_nurminen"]


@pytest.mark.parametrize(
    ("name", "counts", "ends"),
    [
        # From the definitions, with no code of this project's.
        (NAMES[0], (12, 73, 12, 20), "0.0441892237674970117292348 0.389227871404652972477419"),
        (NAMES[1], (18, 89, 11, 78), "0.722396364726446746937916 2.847038107132531049296087"),
        (NAMES[2], (1, 49, 6, 90), "0.04890337839619430792597232 1.842719195471607126565134"),
        (NAMES[3], (19, 43, 3, 90), "4.455566714866584624709289 40.52146053042560386615911"),
    ],
)
def test_reference_values(name, counts, ends):
    found = lookup(name)(*counts).pieces[0]
    assert [Fraction(end.digits(25)) for end in found] == list(map(Fraction, ends.split()))


def test_woolf_and_katz_agree_with_statsmodels():
    peer = Table2x2([[7, 30], [19, 11]])
    assert exact.odds_ratio.woolf(7, 37, 19, 30, 0.9).pieces[0] == pytest.approx(peer.oddsratio_confint(0.1))
    assert exact.risk_ratio.katz(7, 37, 19, 30, 0.9).pieces[0] == pytest.approx(peer.riskratio_confint(0.1))
    padded = Table2x2([[0.5, 10.5], [3.5, 4.5]]).oddsratio_confint()
    assert exact.odds_ratio.woolf(0, 10, 3, 7, correction=True).pieces[0] == pytest.approx(padded)


@pytest.mark.parametrize(("x1", "x2"), list(itertools.product([0, 1, 4, 5], [0, 2, 7])))
def test_koopman_s_limits_are_where_pearson_s_statistic_meets_its_critical_value(x1, x2):
    def x_squared(ratio):
        def loss(p):
            return -stats.binom.logpmf([x1, x2], [5, 7], [ratio * p, p]).sum()

        p = optimize.minimize_scalar(loss, bounds=(0, min(1, 1 / ratio)), options={"xatol": 1e-12}).x
        return sum((x - n * q) ** 2 / (n * q * (1 - q)) for x, n, q in ((x1, 5, ratio * p), (x2, 7, p)))

    lower, upper = map(float, exact.risk_ratio.koopman(x1, 5, x2, 7).pieces[0])
    assert (lower == 0, upper == math.inf) == (x1 == 0, x2 == 0)
    for end in {lower, upper} - {0, math.inf}:
        assert x_squared(end) == pytest.approx(stats.chi2.isf(0.05, 1), rel=1e-5)


@pytest.mark.parametrize("name", NAMES)
def test_swapping_the_groups_gives_the_reciprocal(name):
    own, swapped = lookup(name)(3, 11, 8, 9), lookup(name)(8, 9, 3, 11)
    assert (own.lower.digits(), own.estimate) == ((1 / swapped.upper).digits(), 1 / swapped.estimate)


@pytest.mark.parametrize("name", NAMES[:2])
def test_nothing_is_added_to_a_zero_cell(name):
    results = [lookup(name)(x1, 5, x2, 6) for x1, x2 in ((0, 2), (2, 0), (0, 0))]
    assert [each.estimate for each in results] == [0, math.inf, None]
    assert all(each.pieces[0] == (0, math.inf) for each in results)
