import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats.contingency import odds_ratio as scipy_odds_ratio

import exact
from proofs.definitions.laws import pvalue
from proofs.definitions.one_count import given_margins

RULES = ["central", "minlike", "blaker"]
OPTIONS = [*(("two-sided", rule) for rule in RULES), ("less", "central"), ("greater", "central")]
STEP = Fraction(1, 10**20)


@st.composite
def tables(draw, most=12):
    n1, n2 = draw(st.integers(1, most)), draw(st.integers(1, most))
    return draw(st.integers(0, n1)), n1, draw(st.integers(0, n2)), n2


def pvalue_by_enumeration(table, odds, *options):
    return pvalue(given_margins(*table)(Fraction(odds)), table[0], *options)


def beside(end):
    low, high = end.enclosure(25)
    return [low * (1 - STEP), high * (1 + STEP)] if 0 < end < math.inf else []


@given(tables(), st.fractions(Fraction(1, 9), 9, max_denominator=9), st.sampled_from(OPTIONS), st.booleans())
def test_the_pvalue_is_that_of_enumeration(table, odds, options, midp):
    assert exact.odds_ratio.test(*table, odds, *options, midp).pvalue == pvalue_by_enumeration(
        table, odds, *options, midp
    )


@pytest.mark.parametrize(("alternative", "rule"), OPTIONS)
@given(table=tables(), level=st.sampled_from(["0.8", "0.95", "0.999"]), midp=st.booleans())
def test_the_set_is_where_the_enumerated_pvalue_is_above_alpha(alternative, rule, table, level, midp):
    pieces = exact.odds_ratio.interval(*table, level, alternative, rule, midp).pieces
    points = [point for piece in pieces for end in piece for point in beside(end)]
    for odds in [*points, *(Fraction(7, 4) ** k * (1 + STEP / 7) for k in range(-12, 13, 2))]:
        accepted = pvalue_by_enumeration(table, odds, alternative, rule, midp) > 1 - Fraction(level)
        assert accepted == any(lower < odds < upper for lower, upper in pieces)


def test_a_hole_is_reported():
    table = 7, 262, 30, 494
    (_, gap_start), (gap_end, upper) = exact.odds_ratio.interval(*table, rule="minlike").pieces
    assert gap_start < 1 < gap_end < upper
    accepted = [
        pvalue_by_enumeration(table, odds, "two-sided", "minlike") > Fraction(1, 20)
        for end in (gap_start, gap_end, upper)
        for odds in beside(end)
    ]
    assert accepted == [True, False, False, True, True, False]


@given(tables(most=60))
def test_cornfield_and_the_estimate_agree_with_scipy(table):
    x1, n1, x2, n2 = table
    ours, theirs = exact.odds_ratio.interval(*table), scipy_odds_ratio([[x1, n1 - x1], [x2, n2 - x2]])
    estimate = math.nan if ours.estimate is None else float(ours.estimate)
    expected = [*theirs.confidence_interval(), theirs.statistic]
    assert [float(ours.lower), float(ours.upper), estimate] == pytest.approx(expected, rel=1e-6, nan_ok=True)


def test_a_rational_estimate_and_a_rational_limit_are_exact():
    assert exact.odds_ratio.interval(3, 6, 5, 10).estimate.rational == 1
    # With one success in 1 + 1, P(x1 = 1) is ψ/(1 + ψ).
    assert exact.odds_ratio.interval(1, 1, 0, 1).lower.rational == Fraction(1, 39)


@pytest.mark.parametrize("rule", RULES)
def test_zero_and_full_cells_give_exactly_zero_or_infinity(rule):
    for table in (0, 5, 3, 7), (2, 5, 7, 7):
        result = exact.odds_ratio.interval(*table, rule=rule)
        assert result.lower.rational == result.estimate.rational == 0 and result.upper.is_finite
    for table in (5, 5, 3, 7), (2, 5, 0, 7):
        result = exact.odds_ratio.interval(*table, rule=rule)
        assert result.upper == result.estimate == math.inf and result.lower > 0


@pytest.mark.parametrize("table", [(0, 5, 0, 7), (5, 5, 7, 7)])
@pytest.mark.parametrize(("alternative", "rule"), OPTIONS)
def test_an_empty_margin_says_nothing_about_the_odds_ratio(table, alternative, rule):
    result = exact.odds_ratio.interval(*table, alternative=alternative, rule=rule)
    assert result.pieces == ((0, math.inf),) and result.estimate is None
    assert exact.odds_ratio.test(*table, 3, alternative, rule).pvalue == 1


def test_a_level_in_percent_gets_a_hint(cli):
    outcome = cli("eval odds_ratio.interval x1=1 n1=5 x2=2 n2=5 level=95")
    assert outcome.status == 2 and "did you mean 0.95?" in outcome.err


def test_the_limit_is_on_the_least_margin_so_rare_events_in_huge_groups_pass(cli):
    outcome = cli("eval odds_ratio.interval x1=4e9 n1=1e10 x2=5e9 n2=1e10")
    assert outcome.status == 3 and "odds_ratio_margin" in outcome.err
    # In groups this large, one event in each is a binomial with n = 2, so (1 + 1/ψ)² = 40/39 at the upper limit.
    upper = exact.odds_ratio.interval(1, 10**15, 1, 10**15).upper
    assert float(upper) == pytest.approx(1 / (math.sqrt(40 / 39) - 1))


@pytest.mark.parametrize("table", [(12, 5_000, 30, 5_000), (38, 40, 25, 30), (1, 3, 0, 2)])
def test_the_polynomial_for_few_outcomes_gives_the_digits_of_the_general_sums(table, monkeypatch):
    def digits():
        return [value.digits(40) for value in exact.odds_ratio.interval(*table).fields.values()]

    by_polynomial = digits()
    monkeypatch.setattr("exact.distributions.noncentral_hypergeometric._FEW_OUTCOMES", 0)
    assert digits() == by_polynomial
