import math

import numpy as np
import pytest

import exact
from proofs.definitions import two_groups

stats = pytest.importorskip("scipy.stats")

pytestmark = pytest.mark.parametrize("side", ["two-sided", "less", "greater"])

TABLES = [(15, 22, 9, 22), (3, 18, 7, 12), (0, 5, 40, 300), (2, 4, 3, 6)]


def tail(distribution, x, side):
    less, greater = distribution.cdf(x), distribution.sf(x)
    return {"less": less, "greater": greater, "two-sided": 2 * min(less, greater)}[side]


def close(values, right):
    return list(map(float, values)) == pytest.approx(list(right), rel=1e-9, abs=1e-14)


@pytest.mark.parametrize("table", TABLES)
def test_the_z_tests_agree_with_statsmodels(table, side):
    proportion = pytest.importorskip("statsmodels.stats.proportion")
    word = {"less": "smaller", "greater": "larger"}.get(side, side)
    pooled = exact.pooled_z(*table, side)
    peer = proportion.proportions_ztest(np.array(table[::2]), np.array(table[1::2]), alternative=word)
    assert close((pooled.statistic, pooled.pvalue), peer)
    for name, method, compare in [("goodman", "wald", "diff"), ("gart", "logit-adjusted", "odds-ratio")]:
        result = getattr(exact, name)(*table, side)
        with np.errstate(divide="ignore"):
            peer = proportion.test_proportions_2indep(
                *table, method=method, compare=compare, alternative=word
            )
        assert close(
            (result.z, result.statistic, result.pvalue), (peer.statistic, peer.statistic**2, peer.pvalue)
        )


@pytest.mark.parametrize("table", TABLES)
def test_dagostino_scales_z_or_is_students_t(table, side):
    x1, n1, x2, n2 = table
    n, r = n1 + n2, x1 + x2
    t = (x1 * (n2 - x2) - x2 * (n1 - x1)) * math.sqrt((n - 2) / (n1 * n2 * r * (n - r)))
    total, within = (exact.dagostino(*table, side, variance) for variance in ("total", "within"))
    assert close((total.statistic, total.pvalue, total.df), (t, tail(stats.t(n - 2), t, side), n - 2))
    groups = [1] * x1 + [0] * (n1 - x1), [1] * x2 + [0] * (n2 - x2)
    summary = [value for group in groups for value in (np.mean(group), np.std(group, ddof=1), len(group))]
    assert close((within.statistic, within.pvalue), stats.ttest_ind_from_stats(*summary, alternative=side))


@pytest.mark.parametrize("table", [*TABLES, (2, 100, 9, 100), (10_300, 10**7, 20_000, 2 * 10**7)])
def test_cox_is_a_beta_tail_at_the_share_of_exposure(table, side):
    x1, n1, x2, n2 = table
    right = tail(stats.beta(x2 + 0.5, x1 + 0.5), n2 / (n1 + n2), side)
    assert close([exact.cox(*table, side).pvalue], [right])


@pytest.mark.parametrize("name", ["pooled_z", "goodman", "gart", "dagostino", "cox"])
def test_every_table_has_a_pvalue_and_exchanged_groups_mirror_it(name, side):
    test, other = getattr(exact, name), {"less": "greater", "greater": "less"}.get(side, side)
    for x1, x2 in two_groups.tables(2, 3):
        pvalue = test(x1, 2, x2, 3, side).pvalue
        assert 0 <= pvalue <= 1
        assert pvalue.digits() == test(x2, 3, x1, 2, other).pvalue.digits()
    assert test(2, 5, 2, 5, side).pvalue == (1 if side == "two-sided" else 0.5)


def test_no_variance_gives_an_infinite_statistic(side):
    for result in (exact.goodman(4, 4, 0, 3, side), exact.dagostino(4, 4, 0, 3, side, "within")):
        assert (float(result.statistic), result.pvalue.rational) == (math.inf, side == "less")
        assert "infinite" in result.notes[0]


def test_t_needs_a_degree_of_freedom(side):
    with pytest.raises(exact.UndefinedError, match="degrees of freedom"):
        exact.dagostino(1, 1, 0, 1, side)
