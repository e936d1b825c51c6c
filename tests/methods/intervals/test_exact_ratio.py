"""The exact unconditional test and interval for a risk ratio, against their definitions in doubles."""

import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import exact
from proofs.definitions import two_groups

BESIDE = Fraction(1, 10**20)


def rough_pvalue(x1, n1, x2, n2, ratio, alternative, most=None, points=3000):
    """The restricted estimates by Miettinen and Nurminen's quadratic, and the supremum on a grid.

    `most` cuts off the counts, and so the proportions, of a large trial.
    """
    a, b = np.meshgrid(np.arange(min(n1, most or n1) + 1), np.arange(min(n2, most or n2) + 1), indexing="ij")
    linear = ratio * (n1 + b) + a + n2
    p2 = (linear - np.sqrt(np.maximum(linear**2 - 4 * (n1 + n2) * ratio * (a + b), 0))) / (
        2 * (n1 + n2) * ratio
    )
    variance = ratio * p2 * (1 - ratio * p2) / n1 + ratio**2 * p2 * (1 - p2) / n2
    z = (a / n1 - ratio * b / n2) / np.sqrt(np.maximum(variance, 1e-20))
    tail = z <= z[x1, x2] + 1e-6 if alternative == "less" else z >= z[x1, x2] - 1e-6
    end = min(1, 1 / ratio) * (0.7 * most / n2 if most else 1)
    grid = end * np.sin(np.linspace(0, np.pi / 2, points))[:, None] ** 2
    first, second = stats.binom.pmf(a[:, 0], n1, np.minimum(ratio * grid, 1)), stats.binom.pmf(b[0], n2, grid)
    return ((first @ tail) * second).sum(axis=1).max()


@pytest.mark.parametrize("margin", [0.25, 1.5])
def test_every_small_table_has_the_pvalue_of_the_definition(margin):
    for (x1, x2), alternative in zip(two_groups.tables(4, 6), ["less", "greater"] * 18, strict=False):
        pvalue = exact.risk_ratio.test(x1, 4, x2, 6, margin, alternative).pvalue
        assert float(pvalue) == pytest.approx(rough_pvalue(x1, 4, x2, 6, margin, alternative), rel=1e-5)


def test_with_a_margin_of_one_it_is_barnards_test():
    for x1, x2 in two_groups.tables(4, 3):
        ours = exact.risk_ratio.test(x1, 4, x2, 3, alternative="less").pvalue
        assert ours.digits() == exact.barnard(x1, 4, x2, 3, "less").pvalue.digits()


def test_a_vaccine_trial_is_tested_against_an_efficacy_of_thirty_percent():
    pvalue = exact.risk_ratio.test(8, 18198, 162, 18325, 0.7, "less").pvalue
    # The grid covers only the low proportions, so it is a lower bound.
    assert rough_pvalue(8, 18198, 162, 18325, 0.7, "less", most=400, points=400) <= pvalue < 1e-20


def test_the_interval_ends_where_the_test_starts_to_reject():
    draw = random.Random(2)
    designs = [(draw.randint(1, 12), draw.randint(1, 12)) for _ in range(8)] + [(5, 5), (6, 6)]
    for n1, n2 in designs:
        table = draw.randint(0, n1), n1, draw.randint(0, n2), n2
        pieces = exact.risk_ratio.chan_zhang(*table, level=0.9).pieces
        ends = [Fraction(end.digits(30)) for piece in pieces for end in piece if end.is_finite and end > 0]
        margins = [end * (1 + side * BESIDE) for end in ends for side in (-1, 1)]
        for margin in [*margins, *(Fraction(draw.randint(1, 300), 47) for _ in range(3))]:
            is_accepted = exact.risk_ratio.test(*table, margin).pvalue > Fraction(1, 10)
            assert is_accepted == any(low <= margin <= high for low, high in pieces), (table, margin)


def test_swapping_the_groups_gives_the_reciprocal():
    one, other = exact.risk_ratio.chan_zhang(3, 9, 5, 7), exact.risk_ratio.chan_zhang(5, 7, 3, 9)
    assert (one.lower.digits(), one.estimate) == ((1 / other.upper).digits(), Fraction(7, 15))


def test_a_zero_count_gives_zero_or_infinity():
    assert exact.risk_ratio.chan_zhang(0, 5, 3, 6).lower == 0
    assert exact.risk_ratio.chan_zhang(3, 5, 0, 6).upper == float("inf")
    nothing = exact.risk_ratio.chan_zhang(0, 5, 0, 6)
    assert (nothing.lower, nothing.upper, nothing.estimate) == (0, float("inf"), None)


def test_the_interval_covers_at_its_level():
    assert exact.coverage("risk_ratio.chan_zhang", n1=4, n2=3, p1=0.6, p2=0.3, level=0.8).coverage >= 0.8
