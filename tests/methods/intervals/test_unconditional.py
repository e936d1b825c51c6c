"""The exact unconditional tests and intervals for a difference, against their definitions."""

import random
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import comb

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import exact
from exact import InputError, LimitError
from proofs.definitions import two_groups
from proofs.definitions.arithmetic import compare
from proofs.definitions.margins import pvalue, statistic

INTERVALS = {"score": exact.diff.chan_zhang, "difference": exact.diff.santner_snell}
BESIDE = Fraction(1, 10**22)


def scores(x1, n1, x2, n2, d, steps):
    """Z by its definition, with the likeliest p2 found by bisection. For all tables at once, in doubles."""
    low, width = max(0 * d, -d), 1 - abs(d)
    for _ in range(steps):
        width /= 2
        p = low + width
        low = low + width * (x1 / (p + d) - (n1 - x1) / (1 - p - d) + x2 / p - (n2 - x2) / (1 - p) > 0)
    return ((x1 - d * n1) / n1 - (x2 + 0 * d) / n2) / ((p + d) * (1 - p - d) / n1 + p * (1 - p) / n2) ** 0.5


def rough_pvalue(x1, n1, x2, n2, d):
    """Two-sided and by the score, in doubles and on a grid."""
    a, b = np.meshgrid(np.arange(n1 + 1), np.arange(n2 + 1), indexing="ij")
    z = scores(a, n1, b, n2, d, 40)
    p2 = max(0, -d) + (1 - abs(d)) * np.sin(np.linspace(0, np.pi / 2, 400))[:, None] ** 2
    first, second = stats.binom.pmf(a[:, 0], n1, np.clip(p2 + d, 0, 1)), stats.binom.pmf(b[0], n2, p2)
    tails = [z <= z[x1, x2] + 1e-9, z >= z[x1, x2] - 1e-9]
    return 2 * min(((first @ tail) * second).sum(axis=1).max() for tail in tails)


@cache
def rounded_pieces(result):
    return [[Fraction(end.digits(30)) for end in piece] for piece in result.pieces]


def beside_the_ends(result):
    return [
        d
        for piece in rounded_pieces(result)
        for end in piece
        for d in (end - BESIDE, end + BESIDE)
        if abs(d) < 1
    ]


def holds(result, d):
    return any(low <= d <= high for low, high in rounded_pieces(result))


@pytest.mark.parametrize("ordering", INTERVALS)
def test_pvalues_agree_with_enumeration_to_30_digits(ordering):
    draw = random.Random(6)
    for n1, n2 in [(1, 1), (4, 4), (2, 7), (6, 3)]:
        for margin in (Fraction(-1, 2), Fraction(1, 10), Fraction(97, 100)):
            for alternative in ("less", "greater", "two-sided"):
                table = (draw.randint(0, n1), n1, draw.randint(0, n2), n2)
                right = pvalue(*table, margin, alternative, ordering)
                got = exact.diff.test(*table, margin, alternative, ordering).pvalue
                assert abs(Fraction(got.digits(32)) / right - 1) < 1e-30


def test_with_no_margin_the_score_test_is_barnards():
    for (n1, n2), side in product([(3, 3), (2, 6)], ("less", "greater")):
        for x1, x2 in two_groups.tables(n1, n2):
            got = exact.diff.test(x1, n1, x2, n2, alternative=side).pvalue
            assert abs(Fraction(got.digits(32)) - two_groups.barnard(x1, n1, x2, n2, side)) < 1e-30


def test_the_statistic_is_the_score():
    assert float(exact.diff.test(7, 12, 3, 10, margin=0.5).statistic) == pytest.approx(
        scores(7, 12, 3, 10, 0.5, 50), abs=1e-12
    )


@pytest.mark.parametrize(
    ("table", "level", "alternative"),
    [
        ((1, 2, 0, 3), "0.95", "two-sided"),
        ((0, 4, 0, 4), "0.99", "two-sided"),
        ((3, 3, 5, 5), "0.8", "two-sided"),
        ((2, 5, 4, 5), "0.9", "less"),
        ((6, 7, 1, 3), "0.9", "greater"),
        ((1, 4, 2, 3), "0.3", "less"),
    ],
)
@pytest.mark.parametrize("ordering", INTERVALS)
def test_the_test_changes_its_verdict_at_every_end(table, level, alternative, ordering):
    result = INTERVALS[ordering](*table, level, alternative)
    for d in beside_the_ends(result):
        assert holds(result, d) == (pvalue(*table, d, alternative, ordering) > 1 - Fraction(level))


def check_against_a_scan(table, level, steps):
    result = exact.diff.chan_zhang(*table, level)
    ends = [float(end) for piece in result.pieces for end in piece]
    points = [*np.linspace(-0.9987, 0.9991, steps), *(end + step for end in ends for step in (-1e-6, 1e-6))]
    for d in points + [(low + high) / 2 + 1e-7 for low, high in pairwise(ends)]:
        if abs(d) < 0.9995 and abs((p := rough_pvalue(*table, d)) / (1 - level) - 1) > 1e-3:
            assert holds(result, float(d)) == (p > 1 - level), (table, level, d)


@pytest.mark.parametrize("table", [(10, 25, 18, 25), (3, 30, 9, 17), (0, 14, 4, 14)])
def test_a_scan_finds_no_accepted_difference_outside_the_pieces_and_no_other_inside(table):
    check_against_a_scan(table, 0.95, 40)


@pytest.mark.sweep
def test_scans_agree_for_random_tables():
    draw = random.Random(1)
    for _ in range(60):
        n1, n2 = draw.randint(1, 30), draw.randint(1, 30)
        table = (draw.randint(0, n1), n1, draw.randint(0, n2), n2)
        check_against_a_scan(table, draw.choice([0.5, 0.9, 0.95, 0.99]), 300)


def test_chan_zhang_agrees_with_exact2x2_and_finds_the_hole_that_it_spans():
    result = exact.diff.chan_zhang(10, 25, 18, 25)
    assert (f"{result.lower:.5f}", f"{result.upper:.5f}") == ("-0.56816", "-0.03047")
    assert len(result.pieces) == 2
    assert rough_pvalue(10, 25, 18, 25, -0.0355) < 0.0499
    assert not holds(result, -0.0355)


@pytest.mark.parametrize(("n1", "n2", "level"), [(3, 3, "0.95"), (2, 5, "0.8")])
@pytest.mark.parametrize("ordering", INTERVALS)
def test_the_level_is_kept_just_beside_every_end(n1, n2, level, ordering):
    results = {(a, b): INTERVALS[ordering](a, n1, b, n2, level) for a, b in two_groups.tables(n1, n2)}
    for d in {d for result in results.values() for d in beside_the_ends(result)}:
        covering = [outcome for outcome, result in results.items() if holds(result, d)]
        for step in range(11):
            p2 = max(0, -d) + (1 - abs(d)) * Fraction(step, 10)
            p1 = p2 + d
            coverage = sum(
                comb(n1, a) * comb(n2, b) * p1**a * (1 - p1) ** (n1 - a) * p2**b * (1 - p2) ** (n2 - b)
                for a, b in covering
            )
            assert coverage >= Fraction(level)


@pytest.mark.parametrize("interval", INTERVALS.values())
def test_a_corner_table_has_its_closed_form(interval):
    # Its probability (q1·p2)^n is greatest at q1 = p2 = (1 − δ)/2.
    result = interval(0, 6, 6, 6)
    assert result.lower.rational == -1
    with mp.workdps(130):
        assert abs(mp.mpf(result.upper.digits(100)) - 1 + 2 * mp.root(mp.mpf(1) / 40, 12)) < 1e-99


@pytest.mark.parametrize("interval", INTERVALS.values())
def test_an_end_at_which_the_pvalue_ties_with_alpha_is_exact(interval):
    assert interval(0, 2, 2, 2, level="15/16", alternative="less").upper.rational == 0
    assert interval(0, 1, 1, 1, level="8/9", alternative="less").upper.rational == Fraction(1, 3)


@pytest.mark.parametrize("interval", INTERVALS.values())
def test_a_level_beyond_the_range_of_doubles_is_met(interval):
    # As for any corner table, ((1 − δ)/2)^120 = α.
    upper = interval(0, 60, 60, 60, level=1 - Fraction(1, 1000**120), alternative="less").upper
    assert upper.rational == Fraction(998, 1000)


def test_a_margin_of_one_is_refused():
    with pytest.raises(InputError, match="margin"):
        exact.diff.test(1, 2, 1, 2, margin=1)


@pytest.mark.parametrize("method", [exact.diff.test, *INTERVALS.values()])
def test_a_sample_past_the_limit_is_refused(method):
    with pytest.raises(LimitError, match="margin_size"):
        method(5, 10**9, 5, 10)


def test_tables_tied_at_a_margin_other_than_zero_are_in_each_others_region():
    margin = Fraction(1, 2)
    assert compare(statistic(0, 1, 0, 4, margin, "score"), statistic(1, 1, 3, 4, margin, "score")) == 0
    for (x1, x2), side in product([(0, 0), (1, 3)], ("less", "greater")):
        got = exact.diff.test(x1, 1, x2, 4, margin, side).pvalue
        assert abs(Fraction(got.digits(32)) - pvalue(x1, 1, x2, 4, margin, side, "score")) < 1e-30
