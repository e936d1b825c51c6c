from fractions import Fraction

import mpmath
import pytest

from exact.arith.functions import sqrt
from exact.arith.real import INFINITY
from exact.distributions import limiting


def agrees(value, reference):
    return abs(mpmath.mpf(value.digits(30)) / reference - 1) < 1e-28


@pytest.fixture(autouse=True)
def sixty_digits():
    with mpmath.workdps(60):
        yield


@pytest.mark.parametrize("z", [-9, -1, 1, 8, 40, 10**6])
def test_normal_tails_keep_their_digits_far_out(z):
    assert agrees(limiting.normal_sf(z), mpmath.ncdf(-z))


@pytest.mark.parametrize(("x", "df"), [(1, 1), (5000, 1), (1, 9), (900, 1001), (10**4, 10**4), (10**9, 36)])
def test_chi2_tail_agrees_with_mpmath(x, df):
    assert agrees(limiting.chi2_sf(x, df), mpmath.gammainc(df / 2, x / 2, regularized=True))


def test_chi2_tail_is_seen_to_be_below_one_however_near():
    assert limiting.chi2_sf(1, 10**6) < 1


@pytest.mark.parametrize(
    ("t", "df"),
    [
        ("1e-20", 7),
        ("0.5", 3),
        ("2", 2.5),
        ("1e9", 4),
        ("6", 10**4),
        ("25", 1),
        ("40", 3001),
        ("3", 2 * 10**5),
    ],
)
def test_t_tail_agrees_with_mpmath(t, df):
    with mpmath.workdps(120):
        tail = mpmath.betainc(df / 2, 0.5, 0, df / (df + mpmath.mpf(t) ** 2), regularized=True) / 2
    assert agrees(limiting.t_sf(Fraction(t), df), tail)


@pytest.mark.parametrize("square", [10, 300, 600, 10**4])
def test_t_nears_the_normal_as_its_degrees_of_freedom_grow(square):
    assert limiting.t_sf(sqrt(square), 10**30).digits(15) == limiting.normal_sf(sqrt(square)).digits(15)


def test_tails_are_exact_at_zero_and_infinity():
    ends = (-INFINITY, 0, INFINITY)
    assert [limiting.normal_sf(x).rational for x in ends] == [1, Fraction(1, 2), 0]
    assert [limiting.t_pvalue(x, 3, "two-sided").rational for x in ends] == [0, 1, 0]
    assert [limiting.chi2_sf(x, 3).rational for x in ends] == [1, 1, 0]
    assert limiting.t_sf(-1, 1).rational == Fraction(3, 4)


@pytest.mark.parametrize("q", ["1e-400", "0.025", "0.3", "0.500000000000000000001", "0.999"])
def test_the_quantile_inverts_the_normal_distribution(q):
    z = mpmath.mpf(limiting.normal_quantile(Fraction(q)).digits(50))
    assert abs(mpmath.ncdf(z) / mpmath.mpf(q) - 1) < 1e-40


def test_the_critical_value_is_exact_at_the_ends():
    assert limiting.z(0).rational == 0
    assert limiting.z(1) == INFINITY


def test_a_tail_whose_exponent_is_itself_huge_can_be_rounded():
    # On two degrees of freedom the tail is e^(−x/2).
    figures, exponent = limiting.chi2_sf(2 * 10**400, 2).digits(10).split("e")
    with mpmath.workdps(450):
        assert abs(mpmath.log(figures) + int(exponent) * mpmath.log(10) + 10**400) < 1e-9
