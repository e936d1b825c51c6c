"""The methods for pairs."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.stats import contingency_tables as peer

import exact

DISCORDANT = list(itertools.product([0, 1, 4, 9], repeat=2))


@pytest.mark.parametrize(("b", "c"), DISCORDANT[1:])
def test_mcnemar_agrees_with_a_sum_of_binomial_terms_and_with_statsmodels(b, c):
    table, terms = [[3, b], [c, 2]], [Fraction(math.comb(b + c, k), 2 ** (b + c)) for k in range(b + c + 1)]
    assert exact.mcnemar(table, "greater").pvalue == sum(terms[b:])
    assert exact.mcnemar(table, "less", midp=True).pvalue == sum(terms[:b]) + terms[b] / 2
    assert exact.mcnemar(table).pvalue == min(1, 2 * sum(terms[max(b, c) :]))
    for correction in (False, b != c):
        own = exact.mcnemar(table, distribution="normal", correction=correction).pvalue
        assert own == pytest.approx(peer.mcnemar(table, exact=False, correction=correction).pvalue)


@pytest.mark.parametrize(
    "options", [{}, {"distribution": "normal"}, {"distribution": "normal", "correction": True}]
)
def test_no_discordant_pairs_or_as_many_of_each_kind_give_1(options):
    assert exact.mcnemar("5,0/0,7", **options).pvalue == exact.mcnemar("9,6/6,3", **options).pvalue == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("mcnemar table=1,2,3/4,5,6/7,8,9", "bowker"),
        ("paired_diff.tango table=1,2,3/4,5,6/7,8,9", "3×3"),
        ("bowker table=1,2,3/4,5,6", "square"),
        ("mcnemar table=0,0/0,0", "no pairs"),
        ("mcnemar table=1,2/3,4 correction=true", "large-sample"),
        ("mcnemar table=1,2/3,4 distribution=normal midp=true", "distribution=conditional"),
    ],
)
def test_bad_input_names_its_cause(cli, line, cause):
    outcome = cli(f"eval {line}")
    assert (outcome.status, cause in outcome.err) == (2, True)


def test_bowker_agrees_with_statsmodels_and_leaves_out_empty_cells():
    table = [[5, 0, 1], [0, 7, 2], [4, 6, 3]]
    theirs = peer.SquareTable(np.array(table), shift_zeros=False).symmetry()
    assert exact.bowker(table, "count").pvalue == pytest.approx(theirs.pvalue)
    assert exact.bowker(table).pvalue == pytest.approx(stats.chi2.sf(theirs.statistic, 2))
    assert exact.bowker("3,0/0,4").pvalue == 1


@pytest.mark.parametrize(("b", "c"), DISCORDANT)
@pytest.mark.parametrize("concordant", [0, 5])
def test_tango_s_limits_are_where_the_score_meets_its_critical_value(b, c, concordant):
    d = concordant or int(not b + c)
    n = b + c + d

    def score(delta):
        def loss(p):
            return -stats.multinomial.logpmf([b, c, d], n, [p + delta, p, 1 - 2 * p - delta])

        p = optimize.minimize_scalar(
            loss, bounds=(max(0, -delta), (1 - delta) / 2), options={"xatol": 1e-12}
        ).x
        return (b - c - n * delta) / (n * (2 * p + delta - delta**2)) ** 0.5

    lower, upper = map(float, exact.paired_diff.tango([[0, b], [c, d]]).pieces[0])
    assert lower == -1 if c == n else score(lower) == pytest.approx(1.959964, rel=1e-5)
    assert upper == 1 if b == n else score(upper) == pytest.approx(-1.959964, rel=1e-5)


@pytest.mark.parametrize(
    "table", ["20,12/2,16", "18,12/2,18", "2,97/1,0", "0,30/0,0", "27,0/0,27", "54,0/0,0", "20,15/6,5"]
)
def test_wald_s_and_newcombe_s_intervals_agree_with_their_formulas_in_floats(table):
    a, b, c, d = map(int, table.replace("/", ",").split(","))
    n, cross, margins = a + b + c + d, a * d - b * c, (a + b) * (c + d) * (a + c) * (b + d)
    phi = (max(cross - n / 2, 0) if cross > 0 else cross) / margins**0.5 if margins else 0
    (l1, u1), (l2, u2) = (stats.binomtest(x, n).proportion_ci(method="wilson") for x in (a + b, a + c))
    p1, p2 = (a + b) / n, (a + c) / n
    down, up = ((x * x - 2 * phi * x * y + y * y) ** 0.5 for x, y in ((p1 - l1, u2 - p2), (u1 - p1, p2 - l2)))
    assert exact.paired_diff.newcombe(table).pieces[0] == pytest.approx((p1 - p2 - down, p1 - p2 + up))
    spread = np.std([1] * b + [-1] * c + [0] * (a + d)) / n**0.5
    assert exact.paired_diff.wald(table).lower == pytest.approx(p1 - p2 - 1.959963985 * spread)


@pytest.mark.parametrize(("b", "c"), DISCORDANT)
def test_the_odds_and_the_rate_ratio_have_the_limits_of_beta_quantiles(b, c):
    low, high = stats.beta.ppf(0.025, b, c + 1) if b else 0, stats.beta.isf(0.025, b + 1, c) if c else 1
    odds = [p / (1 - p) if p < 1 else math.inf for p in (low, high)]
    for result, scale in (
        (exact.paired_odds_ratio.interval([[1, b], [c, 0]]), 1),
        (exact.rate_ratio.interval(b, 2, c, 7), 3.5),
    ):
        assert list(map(float, result.pieces[0])) == pytest.approx([scale * each for each in odds])
        assert result.estimate == (Fraction(scale) * b / c if c else math.inf if b else None)


@pytest.mark.parametrize("side", ["two-sided", "less", "greater"])
def test_the_rate_ratio_test_is_scipy_s_binomial_test(side):
    theirs = stats.binomtest(11, 34, 1.5 * 800 / (1.5 * 800 + 3011), side).pvalue
    assert exact.rate_ratio.test(11, 800, 23, 3011, 1.5, side).pvalue == pytest.approx(theirs)
    assert exact.rate_ratio.test(0, 1, 0, 2, alternative=side).pvalue == 1


@pytest.mark.parametrize("rule", ["central", "minlike", "blaker"])
def test_swapping_gives_the_reciprocal(rule):
    own, swapped = (exact.rate_ratio.interval(*each, rule=rule) for each in ((11, 8, 3, 5), (3, 5, 11, 8)))
    assert own.lower.digits() == (1 / swapped.upper).digits()
