from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact


@st.composite
def tables(draw, largest=150):
    n1, n2 = draw(st.integers(1, largest)), draw(st.integers(1, largest))
    return draw(st.integers(0, n1)), n1, draw(st.integers(0, n2)), n2


tests = st.sampled_from([exact.fisher, exact.boschloo, exact.barnard])


@given(tests, tables())
def test_swapping_groups_or_outcomes_swaps_the_sides(test, table):
    x1, n1, x2, n2 = table
    less = test(*table, "less").pvalue
    assert less == test(x2, n2, x1, n1, "greater").pvalue == test(n1 - x1, n1, n2 - x2, n2, "greater").pvalue


@given(tests, tables())
def test_two_sided_results_do_not_depend_on_the_labels(test, table):
    x1, n1, x2, n2 = table
    digits = {
        Fraction(test(*each).pvalue.digits(30))
        for each in (table, (x2, n2, x1, n1), (n1 - x1, n1, n2 - x2, n2))
    }
    assert len(digits) == 1


@given(tables(), st.sampled_from([("less", "central"), ("two-sided", "central"), ("two-sided", "minlike")]))
def test_boschloo_is_at_most_fisher(table, options):
    assert 0 < exact.boschloo(*table, *options).pvalue <= exact.fisher(*table, *options).pvalue <= 1


@given(tests, tables(), st.integers(1, 100))
def test_enclosures_overlap_and_narrow_as_precision_rises(test, table, digits):
    (low, high), (finer_low, finer_high) = (
        test(*table).pvalue.enclosure(count) for count in (digits, 2 * digits + 20)
    )
    assert max(low, finer_low) <= min(high, finer_high)
    assert high - low <= high / 10**digits
    assert finer_high - finer_low <= high / 10 ** (2 * digits + 20)


@pytest.mark.parametrize("table", [(200, 500, 235, 500), (3, 20, 800, 2000), (300, 600, 200, 500)])
def test_no_point_of_a_fine_grid_beats_the_supremum(table):
    from scipy.stats import binom

    x1, n1, x2, n2 = table
    a, b = np.meshgrid(np.arange(n1 + 1, dtype=object), np.arange(n2 + 1, dtype=object), indexing="ij")
    cross, seen = a * n2 - b * n1, x1 * n2 - x2 * n1
    region = cross**2 * (x1 + x2) * (n1 + n2 - x1 - x2) >= seen**2 * (a + b) * (n1 + n2 - a - b)
    region = (region & (cross != 0)).astype(float)
    result = exact.barnard(*table)
    grid = np.append(np.linspace(0, 1, 1001), float(result.nuisance))[:, None]
    sizes = ((binom.pmf(np.arange(n1 + 1), n1, grid) @ region) * binom.pmf(np.arange(n2 + 1), n2, grid)).sum(
        axis=1
    )
    assert sizes.max() == pytest.approx(float(result.pvalue), rel=1e-11)


def test_a_pvalue_near_one_is_still_below_one():
    pvalue = exact.boschloo(400, 500, 100, 500, "less").pvalue
    assert 1 - Fraction(1, 10**80) < pvalue < 1
    assert pvalue.status == "enclosed"


@pytest.mark.parametrize("rule", ["minlike", "central", "blaker"])
def test_the_rules_agree_on_equal_groups_of_millions(rule):
    table = 2_001_000, 4_000_000, 2_000_000, 4_000_000
    assert exact.fisher(*table, rule=rule).pvalue.digits(30) == (
        2 * exact.fisher(*table, "greater").pvalue
    ).digits(30)


def test_a_fisher_tail_among_millions_agrees_with_mpmath():
    x1, n1, x2, n2 = 900, 3_000_000, 1_500, 4_000_000
    with mpmath.workdps(50):
        terms = (mpmath.binomial(n1, x) * mpmath.binomial(n2, x1 + x2 - x) for x in range(x1 - 300, x1 + 1))
        expected = mpmath.nstr(sum(terms) / mpmath.binomial(n1 + n2, x1 + x2), 30, strip_zeros=False)
    assert Fraction(exact.fisher(x1, n1, x2, n2, "less").pvalue.digits(30)) == Fraction(expected)


@pytest.mark.parametrize(
    ("table", "printed"),
    [((11, 60, 12, 40), "0.107"), ((16, 100, 5, 20), "0.201"), ((16, 100, 13, 50), "0.088")],
)
def test_the_rule_of_thumb_gives_buhrmans_column(table, printed):
    assert f"{exact.boschloo_rule_of_thumb(*table, 'less').pvalue:.3f}" == printed


def test_with_equal_groups_the_joint_level_is_twice_the_one_sided():
    # Buhrman's (2.12), at a size where no resultant is tried.
    assert exact.boschloo(40, 100, 55, 100, rule="joint").pvalue == exact.boschloo(40, 100, 55, 100).pvalue


def test_the_mid_p_of_the_central_table_is_a_half_at_any_size():
    assert exact.fisher(10**8, 2 * 10**8, 10**8, 2 * 10**8, "less", midp=True).pvalue.rational == Fraction(
        1, 2
    )
