from fractions import Fraction

import pytest

import exact
from proofs.definitions import two_groups

SIDES = ["less", "greater", "two-sided"]


@pytest.mark.parametrize("side", SIDES)
def test_the_trinomial_sum_is_liddells_sum_over_tables(side):
    for x1, x2 in two_groups.tables(7, 7):
        assert exact.audet(x1, 7, x2, 7, side).pvalue.rational == exact.liddell(x1, 7, x2, 7, side).pvalue


def test_the_limit_agrees_with_scipy():
    peer = pytest.importorskip("scipy.stats").skellam(60 / 11, 60 / 11)
    right = {"less": peer.cdf(6), "greater": peer.sf(5), "two-sided": peer.sf(5) + peer.cdf(-6)}
    for side in SIDES:
        assert float(exact.audet(15, 22, 9, 22, side, "skellam").pvalue) == pytest.approx(right[side])


@pytest.mark.parametrize("distribution", ["trinomial", "skellam"])
def test_an_empty_margin_gives_one(distribution):
    assert [exact.audet(5, 5, 5, 5, side, distribution).pvalue.rational for side in SIDES] == [1, 1, 1]


@pytest.mark.parametrize("distribution", ["trinomial", "skellam"])
@pytest.mark.parametrize("side", SIDES)
def test_the_critical_value_bounds_the_rejected_outcomes(side, distribution):
    critical = exact.audet_critical_value(21, Fraction(20 * 22, 42**2), 0.05, side, distribution)
    assert critical.size <= 0.05
    for x1 in range(21):
        result = exact.audet(x1, 21, 20 - x1, 21, side, distribution)
        s = abs(result.statistic) if side == "two-sided" else result.statistic
        assert (result.pvalue <= 0.05) == (s <= critical.value if side == "less" else s >= critical.value)


def test_a_tail_equal_to_alpha_is_rejected():
    # Two steps up have the probability 1/16.
    assert exact.audet_critical_value(2, 0.25, "1/16", "greater").value == 2
    assert exact.audet_critical_value(2, 0.25, "1/17", "greater").value == 3


def test_unequal_groups_are_refused(cli):
    outcome = cli("eval audet x1=1 n1=5 x2=2 n2=6")
    assert outcome.status == 2
    assert "liddell" in outcome.err
