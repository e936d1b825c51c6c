"""The large-sample intervals, against published values and against their definitions in mpmath."""

from fractions import Fraction
from itertools import product
from math import comb

import mpmath as mp
import pytest
from gmpy2 import mpq
from scipy import stats

import exact
from exact import InputError
from exact.catalogue.lookup import lookup
from tests.second_opinion import departures

NAMES = "wald newcombe jeffreys_perks haldane anbar mee miettinen_nurminen agresti_caffo peskun pan".split()
TABLES = [(x1, 3, x2, 5) for x1, x2 in product(range(4), range(6))] + [(56, 70, 48, 80), (4, 4, 0, 4)]


def interval(name, *table, **options):
    return lookup(f"diff.{name}")(*table, **options)


# Newcombe's (1998) first two examples, as the manual of R's DescTools prints them.
@pytest.mark.parametrize(
    ("name", "correction", "table", "lower", "upper"),
    [
        ("wald", False, (56, 70, 48, 80), "0.0575", "0.3425"),
        ("wald", True, (56, 70, 48, 80), "0.0441", "0.3559"),
        ("haldane", False, (56, 70, 48, 80), "0.0535", "0.3351"),
        ("jeffreys_perks", False, (56, 70, 48, 80), "0.0531", "0.3355"),
        ("mee", False, (56, 70, 48, 80), "0.0533", "0.3377"),
        ("miettinen_nurminen", False, (56, 70, 48, 80), "0.0528", "0.3382"),
        ("newcombe", False, (56, 70, 48, 80), "0.0524", "0.3339"),
        ("newcombe", True, (56, 70, 48, 80), "0.0428", "0.3422"),
        ("wald", True, (9, 10, 3, 10), "0.1605", "1.0000"),
        ("agresti_caffo", False, (9, 10, 3, 10), "0.1600", "0.8400"),
        ("newcombe", True, (9, 10, 3, 10), "0.1013", "0.8387"),
        ("mee", False, (9, 10, 3, 10), "0.1821", "0.8370"),
    ],
)
def test_published_examples_come_out(name, correction, table, lower, upper):
    result = interval(name, *table, **({"correction": True} if correction else {}))
    assert (f"{result.lower:.4f}", f"{result.upper:.4f}") == (lower, upper)


def test_peskun_is_that_of_cid2bp_but_for_its_continuity_correction():
    # 7/12 against 1/7, from the manual of mdanderson_stats, a port of CID2BP. The next greater difference is 1/42 away.
    moved = lookup("diff.peskun").function(7 + 12 * mpq(1, 84), 12, 1, 7, Fraction(19, 20))
    assert float(moved.upper) == pytest.approx(0.7662527684207924, abs=1e-15)


@pytest.mark.parametrize("name", NAMES)
def test_the_ends_are_those_of_the_definition(name):
    for x1, n1, x2, n2 in TABLES[:: 5 if name == "pan" else 1]:
        assert departures(f"diff.{name}", x1=x1, n1=n1, x2=x2, n2=n2, level=Fraction(9, 10)) == []


@pytest.mark.parametrize("correction", [False, True])
def test_newcombe_combines_the_wilson_limits_of_scipy(correction):
    for x1, n1, x2, n2 in TABLES:
        (l1, u1), (l2, u2) = (
            stats.binomtest(x, n).proportion_ci(method="wilsoncc" if correction else "wilson")
            for x, n in [(x1, n1), (x2, n2)]
        )
        p1, p2, result = x1 / n1, x2 / n2, exact.diff.newcombe(x1, n1, x2, n2, correction=correction)
        assert float(result.lower) == pytest.approx(p1 - p2 - mp.hypot(p1 - l1, u2 - p2), abs=1e-14)
        assert float(result.upper) == pytest.approx(p1 - p2 + mp.hypot(u1 - p1, p2 - l2), abs=1e-14)


def test_pan_takes_the_degrees_of_freedom_that_enumeration_gives():
    def moments(x, n):
        p = x / n
        terms = [(comb(n, k) * p**k * (1 - p) ** (n - k), k * (n - k) / n**3) for k in range(n + 1)]
        return p * (1 - p) / n, sum(w * v**2 for w, v in terms) - sum(w * v for w, v in terms) ** 2

    for x1, n1, x2, n2 in TABLES:
        (v1, spread1), (v2, spread2) = moments(x1 + 1, n1 + 2), moments(x2 + 1, n2 + 2)
        reach = stats.t.isf(0.025, 2 * (v1 + v2) ** 2 / (spread1 + spread2)) * (v1 + v2) ** 0.5
        upper = min(1, (x1 + 1) / (n1 + 2) - (x2 + 1) / (n2 + 2) + reach)
        assert float(exact.diff.pan(x1, n1, x2, n2).upper) == pytest.approx(upper, abs=1e-10)


@pytest.mark.parametrize("name", NAMES)
def test_the_corner_tables_reach_one_exactly(name):
    assert interval(name, 4, 4, 0, 4).upper.rational == 1
    assert interval(name, 0, 4, 4, 4).lower.rational == -1


def test_an_end_with_no_variance_is_exact():
    assert [end.rational for end in exact.diff.haldane(0, 7, 0, 7).pieces[0]] == [0, 0]
    assert exact.diff.haldane(10, 10, 20, 20).upper.rational == 0
    assert exact.diff.wald(0, 10, 0, 20).upper.rational == 0
    assert exact.diff.wald(0, 10, 0, 20, correction=True).upper.rational == Fraction(3, 40)


def test_jeffreys_perks_holds_the_estimate_even_at_a_low_level():
    for n1, n2 in [(1, 12), (2, 3), (7, 2)]:
        for x1, x2 in product(range(n1 + 1), range(n2 + 1)):
            result = exact.diff.jeffreys_perks(x1, n1, x2, n2, level=1e-6)
            assert result.lower <= result.estimate <= result.upper


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("wald", "peskun")])
def test_huge_samples_agree_with_wald(name):
    table = (3 * 10**17, 10**18, 10**17, 5 * 10**17)
    assert abs(interval(name, *table).lower - exact.diff.wald(*table).lower) < 1e-16


def test_a_level_in_percent_gets_a_hint():
    with pytest.raises(InputError, match=r"did you mean 0\.95\?"):
        exact.diff.mee(1, 2, 1, 2, level=95)
