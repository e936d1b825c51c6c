from fractions import Fraction
from math import gcd

import pytest

import exact
from proofs.definitions import two_groups

TABLES = [(x1, 6, x2, 4) for x1, x2 in two_groups.tables(6, 4) if 0 < x1 + x2 < 10]
TAKEN_OFF = {
    "none": 0,
    "yates": 5,
    "cook": Fraction(gcd(6, 4), 2),
    "pirie_hamdan": Fraction(10, 4),
    "pirie_hamdan_dichotomy": Fraction(1, 2),
    "schouten": 2,
}


def by_cells(x1, n1, x2, n2, shift=0):
    """Σ (|O − E| − shift)²/E."""
    n, r = n1 + n2, x1 + x2
    cells = [(x1, n1 * r), (n1 - x1, n1 * (n - r)), (x2, n2 * r), (n2 - x2, n2 * (n - r))]
    return sum((abs(seen - Fraction(e, n)) - shift) ** 2 / Fraction(e, n) for seen, e in cells)


@pytest.mark.parametrize("correction", TAKEN_OFF)
def test_a_correction_shrinks_each_cell_and_is_clipped_on_request(correction):
    for x1, n1, x2, n2 in TABLES:
        right = by_cells(x1, n1, x2, n2, Fraction(TAKEN_OFF[correction], 10))
        overshoots = abs(x1 * n2 - x2 * n1) < TAKEN_OFF[correction]
        assert exact.pearson(x1, n1, x2, n2, correction=correction, clip=False).statistic.rational == right
        assert exact.pearson(x1, n1, x2, n2, correction=correction).statistic == (0 if overshoots else right)


def test_dandekar_interpolates_between_the_neighbouring_tables():
    nearer, seen, farther = (by_cells(x1, 12, 10 - x1, 18) for x1 in (6, 7, 8))
    right = seen - (seen - nearer) / (farther - nearer) * (farther - seen)
    assert exact.pearson(7, 12, 3, 18, correction="dandekar").statistic.rational == right
    assert nearer < right < seen


def test_dandekar_has_no_formula_at_independence():
    assert exact.pearson(2, 4, 3, 6, correction="dandekar").pvalue.rational == 1
    with pytest.raises(exact.UndefinedError, match="ad = bc"):
        exact.pearson(2, 4, 3, 6, correction="dandekar", clip=False)


def test_upton_takes_n_minus_one():
    for table in TABLES:
        assert exact.pearson(*table, correction="upton").statistic.rational == by_cells(*table) * 9 / 10


@pytest.mark.parametrize(
    ("table", "correction"),
    [
        ([[10, 20, 5], [7, 3, 9]], "none"),
        ([[1, 0, 4, 9], [2, 8, 0, 1], [70, 3, 3, 3]], "none"),
        ([[10, 15], [18, 7]], "yates"),
        ([[5, 6], [6, 7]], "yates"),
    ],
)
@pytest.mark.parametrize(("name", "power"), [("pearson", 1), ("g_test", 0)])
def test_scipy_agrees(table, correction, name, power):
    peer = pytest.importorskip("scipy.stats").chi2_contingency(table, correction == "yates", power)
    result = getattr(exact, name)(table=table, correction=correction)
    assert [float(result.statistic), float(result.pvalue), result.df] == pytest.approx(peer[:3])


def test_one_side_takes_half_of_the_two_sided_value():
    two, greater, less = (
        exact.pearson(15, 22, 9, 22, side, "yates").pvalue for side in ("two-sided", "greater", "less")
    )
    assert greater.digits() == (two / 2).digits() == (1 - less).digits()


@pytest.mark.parametrize("correction", [*TAKEN_OFF, "dandekar", "upton"])
def test_an_empty_margin_gives_zero_and_says_so(correction):
    result = exact.pearson(0, 5, 0, 7, correction=correction, clip=False)
    assert (result.statistic.rational, result.pvalue.rational) == (0, 1)
    assert "margin is empty" in result.notes[0]


@pytest.mark.parametrize("name", ["pearson", "g_test", "haberman"])
def test_empty_rows_and_columns_are_left_out(name):
    padded, plain = (
        getattr(exact, name)(table=table) for table in ("3,0,5,1/0,0,0,0/8,0,2,2", "3,5,1/8,2,2")
    )
    assert (padded.pvalue.digits(), padded.df) == (plain.pvalue.digits(), 2)
    assert "left out" in padded.notes[0]


def test_huge_counts_keep_their_digits():
    n = 10**18
    assert exact.pearson(n + 1, 2 * n, n - 1, 2 * n).statistic.rational == Fraction(4, n)
    assert exact.g_test(n + 1, 2 * n, n - 1, 2 * n).statistic.digits(20) == "4.0000000000000000000e-18"
