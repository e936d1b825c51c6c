import math
from fractions import Fraction

import pytest

import exact

conditional = exact.diff.santner_snell_conditional
TABLES = [(3, 4, 1, 3), (9, 13, 4, 14), (18, 20, 2, 25), (1, 30, 6, 7)]


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("rule", ["minlike", "central", "blaker"])
def test_the_limits_are_the_extremes_over_the_odds_ratio_interval(table, rule):
    # The definition, (2.3) and (2.4), on a grid of p1.
    odds = [float(end) for end in exact.odds_ratio.interval(*table, rule=rule).pieces[0]]
    grid = [1e-9, *(k / 2000 for k in range(1, 2000)), 1 - 1e-9]
    pairs = [(p1, p1 / ((1 - p1) * psi + p1)) for p1 in grid for psi in odds]
    for method, values in (
        (conditional, [p1 - p2 for p1, p2 in pairs]),
        (exact.risk_ratio.santner_snell_conditional, [p1 / p2 for p1, p2 in pairs]),
    ):
        result = method(*table, rule=rule)
        assert [float(result.lower), float(result.upper)] == pytest.approx(
            [min(values), max(values)], abs=1e-5
        )


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("rule", ["minlike", "central"])
def test_a_thomas_gart_limit_has_the_odds_ratio_of_its_end(table, rule):
    x1, n1, x2, n2 = table
    result, odds = exact.diff.thomas_gart(*table, rule=rule), exact.odds_ratio.interval(*table, rule=rule)
    for end in ("lower", "upper"):
        difference = result.fields[end].enclosure(50)[0]
        p1 = (x1 + x2 + n2 * difference) / (n1 + n2)
        p2 = p1 - difference
        assert 0 < p1 < 1 and 0 < p2 < 1
        assert abs(odds.fields[end] / (p1 * (1 - p2) / (p2 * (1 - p1))) - 1) < 1e-40


def test_rational_limits_are_exact():
    # One success in 2 + 2 falls in the first group with probability ψ/(1 + ψ), which is 1/10 at ψ = 1/9.
    assert [end.rational for end in conditional(1, 2, 0, 2, level=0.9).pieces[0]] == [Fraction(-1, 2), 1]
    assert conditional(10, 10, 0, 10).lower.rational == 0
    assert exact.risk_ratio.santner_snell_conditional(0, 10, 10, 10).pieces == ((0, 1),)


@pytest.mark.parametrize("method", [conditional, exact.diff.thomas_gart])
def test_an_odds_ratio_limit_of_exactly_one_gives_exactly_zero(method):
    # Fisher's two-sided p-value for 3/3 against 0/3 is 1/10, and the one-sided is 1/20.
    assert method(3, 3, 0, 3, level=0.9, rule="central").lower.rational == 0


@pytest.mark.parametrize("table", [(0, 4, 0, 6), (4, 4, 6, 6)])
def test_an_empty_margin_gives_the_whole_range(table):
    assert conditional(*table).pieces == exact.diff.thomas_gart(*table).pieces == ((-1, 1),)
    assert exact.risk_ratio.santner_snell_conditional(*table).pieces == ((0, math.inf),)


def test_the_risk_ratio_estimate_is_infinite_or_missing_without_successes_in_the_second_group():
    estimates = [
        exact.risk_ratio.santner_snell_conditional(x1, 4, x2, 6).estimate
        for x1, x2 in [(1, 3), (1, 0), (0, 0)]
    ]
    assert estimates == [Fraction(1, 2), math.inf, None]


def test_thomas_gart_covers_949_times_in_1000_at_a_level_of_99_percent(cli):
    # Example 1.2 and Table 5: it misses at (0, 2), (0, 1) and (1, 2), whose probabilities are 1, 6 and 6 in 256.
    outcome = cli("coverage diff.thomas_gart n1=2 n2=2 p1=3/4 p2=1/4 level=0.99 --json")
    assert Fraction(outcome.json["fields"]["coverage"]["value"]) == Fraction(243, 256)
