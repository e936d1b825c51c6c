"""The threshold route against plain enumeration: every table's own p-value, compared with the level."""

import random
from fractions import Fraction
from itertools import product

import pytest

import exact
from exact.catalogue.lookup import lookup
from exact.designs.two_binomials.region import Region
from exact.inference.threshold import Threshold
from exact.registry.case import Case

ALTERNATIVES = ("less", "greater", "two-sided")
VARIANTS = [
    *(
        ("fisher", {"rule": rule, "midp": midp})
        for rule in ("minlike", "central", "blaker")
        for midp in (False, True)
    ),
    *(("boschloo", {"rule": rule}) for rule in ("central", "minlike", "joint")),
    ("barnard", {}),
    ("barnard", {"pooled": False}),
    ("pooled_z", {}),
    ("pearson", {}),
    ("diff.test", {}),
    ("diff.test", {"margin": Fraction(-1, 5)}),
    ("diff.test", {"margin": Fraction(1, 2), "ordering": "difference"}),
    ("risk_ratio.test", {"margin": Fraction(3, 2)}),
    ("risk_ratio.test", {"margin": Fraction(1, 3)}),
]
each_variant = pytest.mark.parametrize(("name", "options"), VARIANTS, ids=str)


def assert_agrees(name, options, n1, n2, alternative, draw):
    """At fixed levels, and at levels that are attained exactly."""
    test = Case.planned(lookup(name), {"n1": n1, "n2": n2, "alternative": alternative, **options})
    pvalues = {(a, b): test.at((a, n1, b, n2)).pvalue for a, b in product(range(n1 + 1), range(n2 + 1))}
    some = draw.sample(list(pvalues.values()), min(len(pvalues), 8))
    attained = sorted({p.rational for p in some if p.rational and p < 1})[:2]
    for alpha in (Fraction(1, 20), Fraction(7, 10), *attained):
        expected = {table for table, pvalue in pvalues.items() if pvalue <= alpha}
        assert set(Threshold.of(test, alpha).region()) == expected, (test.words, alpha)
    p1, p2 = (Fraction(draw.randint(0, 10), 10) for _ in range(2))
    power = Region.of(n1, n2, expected).probability(p1, p2).rational
    for target in (power, power + Fraction(1, 10**20), power * Fraction(9, 10), (power + 1) / 2):
        if 0 < target < 1:
            assert Threshold.of(test, alpha).reaches(p1, p2, target) == (power >= target), (
                test.words,
                p1,
                p2,
            )


@each_variant
def test_a_threshold_gives_the_tables_whose_pvalues_are_within_the_level(name, options):
    draw = random.Random(f"{name}{options}")
    for (n1, n2), alternative in zip(
        [(1, 2), (4, 4), (5, 3), (2, 7), (6, 6), (7, 4)], ALTERNATIVES * 2, strict=True
    ):
        assert_agrees(name, options, n1, n2, alternative, draw)


@pytest.mark.sweep
@each_variant
def test_a_threshold_agrees_on_all_small_designs_and_some_larger_ones(name, options):
    draw = random.Random(1)
    designs = [
        *product(range(1, 8), repeat=2),
        (18, 18),
        *((draw.randint(8, 40), draw.randint(8, 25)) for _ in range(2)),
    ]
    for (n1, n2), alternative in product(designs, ALTERNATIVES):
        assert_agrees(name, options, n1, n2, alternative, draw)


@pytest.mark.parametrize("rule", ["minlike", "blaker", "central"])
def test_tails_cut_short_still_give_fishers_region(rule):
    # Only the terms near the mode are held at this size. Each diagonal's last rejected table is checked by itself.
    n1, n2, alpha = 410, 290, Fraction(1, 100)
    region = Threshold.of(Case.planned(lookup("fisher"), {"n1": n1, "n2": n2, "rule": rule}), alpha).region()
    for x2, start, stop in list(region.runs())[::9]:
        for x1 in {start - 1, start, stop - 1, stop} - {-1, n1 + 1}:
            assert (exact.fisher(x1, n1, x2, n2, rule=rule).pvalue <= alpha) == ((x1, x2) in region)


def test_a_two_sided_fisher_ordering_need_not_be_monotone():
    test = Case.planned(lookup("boschloo"), {"n1": 6, "n2": 29, "rule": "minlike"})
    region = Threshold.of(test, Fraction(1, 5)).region()
    assert region.tails is None
    assert set(region) == {
        (a, b) for a, b in product(range(7), range(30)) if test.at((a, 6, b, 29)).pvalue <= Fraction(1, 5)
    }


def test_berger_and_booss_test_has_no_one_threshold():
    test = Case.planned(lookup("barnard"), {"n1": 5, "n2": 5, "gamma": Fraction(1, 100)})
    assert Threshold.of(test, Fraction(1, 20)) is None
