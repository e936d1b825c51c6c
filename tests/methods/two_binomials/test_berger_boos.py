import numpy as np
import pytest

import exact
from proofs.definitions import two_groups

stats = pytest.importorskip("scipy.stats")

GAMMA = 0.02
TABLES = [(x1, n1, x2, n2) for n1, n2 in [(4, 4), (2, 9)] for x1, x2 in two_groups.tables(n1, n2)]


def on_a_grid(table, rank):
    """The restricted maximum plus gamma, and the least p that reaches it."""
    x1, n1, x2, n2 = table
    n, counts = n1 + n2, two_groups.region(*table, rank)
    p = np.linspace(*stats.binomtest(x1 + x2, n).proportion_ci(1 - GAMMA), 4001)
    size = sum(count * p**r * (1 - p) ** (n - r) for r, count in enumerate(counts))
    return min(1, size.max() + GAMMA), p[np.argmax(size > size.max() * (1 - 2e-6))]


@pytest.mark.parametrize(("side", "sign"), [("less", 1), ("greater", -1), ("two-sided", 0)])
def test_barnard_maximises_over_the_clopper_pearson_interval(side, sign):
    for table in TABLES:

        def rank(a, b, table=table):
            z = two_groups.signed_z_squared(a, table[1], b, table[3], True)
            return sign * z if sign else -abs(z)

        result, (pvalue, nuisance) = exact.barnard(*table, side, gamma=GAMMA), on_a_grid(table, rank)
        assert float(result.pvalue) == pytest.approx(pvalue, rel=1e-5)
        assert pvalue == 1 or float(result.nuisance) == pytest.approx(nuisance, abs=0.02)


def test_boschloo_doubles_the_smaller_restricted_side():
    for table in TABLES:
        sides = [
            on_a_grid(table, lambda a, b, t=table, s=side: two_groups.fisher(a, t[1], b, t[3], s))[0]
            for side in ("less", "greater")
        ]
        result = exact.boschloo(*table, gamma=GAMMA)
        assert float(result.pvalue) == pytest.approx(min(1, 2 * min(sides)), rel=1e-5)
        assert 0 <= result.nuisance <= 1


def test_a_peak_at_an_implausible_proportion_no_longer_counts():
    whole, restricted = exact.barnard(14, 47, 48, 283), exact.barnard(14, 47, 48, 283, gamma=0.001)
    assert whole.nuisance < 0.01 < restricted.nuisance
    assert restricted.pvalue < 0.05 < whole.pvalue


def test_the_restricted_test_keeps_its_level():
    assert exact.size("barnard", n1=8, n2=5, gamma=0.01, alpha=0.1).size <= 0.1


@pytest.mark.parametrize(("table", "side"), [((12, 12, 0, 8), "less"), ((9, 12, 6, 8), "two-sided")])
def test_a_region_of_every_table_has_its_maximum_first_at_the_lower_limit(table, side):
    low = stats.binomtest(table[0] + table[2], 20).proportion_ci(1 - GAMMA).low
    assert float(exact.barnard(*table, side, gamma=GAMMA).nuisance) == pytest.approx(low)
