from fractions import Fraction

import pytest

import exact

stats = pytest.importorskip("scipy.stats")

TABLE = [[10, 20, 5], [7, 3, 9]]
G = stats.chi2_contingency(TABLE, lambda_=0).statistic


@pytest.mark.parametrize(
    ("correction", "q"),
    [
        ("williams", 1 + (54 / 35 + 54 / 19 - 1) * (54 / 17 + 54 / 23 + 54 / 14 - 1) / (6 * 54 * 2)),
        ("williams_minimum", 1 + 3 * 4 / (6 * 54)),
    ],
)
def test_williams_divides_by_his_factor(correction, q):
    result = exact.g_test(table=TABLE, correction=correction)
    assert (float(result.statistic), float(result.pvalue)) == pytest.approx((G / q, stats.chi2.sf(G / q, 2)))


@pytest.mark.parametrize("correction", ["none", "williams", "williams_minimum", "yates"])
@pytest.mark.parametrize("table", ["2,4/3,6", "0,4/0,6", "0,0/3,6"])
def test_independence_and_empty_margins_give_exactly_zero(table, correction):
    result = exact.g_test(table=table, correction=correction)
    assert (result.statistic.rational, result.pvalue.rational) == (0, 1)


def test_on_two_degrees_of_freedom_the_pvalue_is_the_likelihood_ratio():
    # The rows are fixed by the columns, so the ratio is the probability of the rows: (1/2)⁴.
    assert exact.g_test(table="2,0,0/0,1,1").pvalue.rational == Fraction(1, 16)


@pytest.mark.parametrize(
    ("form", "proportions", "observed", "expected"),
    [
        ("rows", None, [35, 19], None),
        ("rows", "2,1", [35, 19], [36, 18]),
        ("cells", None, [10, 20, 5, 7, 3, 9], None),
        ("cells", "1,2,1/0.5,0.5,1", [10, 20, 5, 7, 3, 9], [9, 18, 9, 4.5, 4.5, 9]),
    ],
)
def test_kullbacks_fits_agree_with_scipy(form, proportions, observed, expected):
    result = exact.kullback(table=TABLE, form=form, proportions=proportions)
    peer = stats.power_divergence(observed, expected, lambda_=0)
    assert (float(result.statistic), float(result.pvalue)) == pytest.approx(peer)


def test_kullbacks_forms_add_up():
    cells = exact.kullback(table=TABLE, form="cells", proportions="2,2,4/1,1,2")
    rows = exact.kullback(table=TABLE, form="rows", proportions="2,1")
    columns = exact.kullback(table=list(zip(*TABLE, strict=True)), form="rows", proportions="1,1,2")
    parts = rows.statistic + columns.statistic + exact.kullback(table=TABLE).statistic
    assert cells.statistic.digits() == parts.digits()


@pytest.mark.parametrize(
    ("form", "proportions"), [("independence", "1,1"), ("rows", "1,1,1"), ("cells", "1,1")]
)
def test_proportions_must_fit_the_form(form, proportions):
    with pytest.raises(exact.InputError, match="proportions"):
        exact.kullback(table=TABLE, form=form, proportions=proportions)
