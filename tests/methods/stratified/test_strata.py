"""The methods for strata."""

import math
from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.stats.contingency_tables import StratifiedTable

import exact
from exact.catalogue.lookup import lookup
from exact.registry.method import all_methods
from proofs.confirm import DEFINITIONS
from tests.second_opinion import departures

NAMES = [name for name, each in all_methods().items() if "strata" in each.inputs]
MIGRAINE = "16,11/5,20+12,16/7,19"


def seeded(seed, least=0):
    random = Random(seed)
    strata = [[[random.randint(least, 4) for _ in "ab"] for _ in "12"] for _ in range(random.randint(2, 3))]
    return [*strata, strata[0][::-1]]  # The same margins twice make ties.


@pytest.mark.parametrize("seed", range(15))
def test_the_exact_methods_agree_with_brute_force(seed):
    strata = seeded(seed)
    for side, rule in [
        ("less", "minlike"),
        ("greater", "minlike"),
        ("two-sided", "minlike"),
        ("two-sided", "distance"),
    ]:
        options = {
            "alternative": side,
            "distribution": "conditional",
            "correction": False,
            "rule": rule,
            "midp": False,
        }
        right, pvalue = (
            DEFINITIONS["cmh"](strata=strata, **options)["pvalue"],
            exact.cmh(strata, **options).pvalue,
        )
        assert (float(pvalue), pvalue.rational) == (float(right), right)

    right, pvalue = DEFINITIONS["zelen"](strata=strata, midp=False)["pvalue"], exact.zelen(strata).pvalue
    assert all(pvalue.ball(bits).overlaps(exact.Real(right).ball(200)) for bits in (64, 100))
    assert pvalue.rational == right
    assert (
        departures("common_odds_ratio.interval", strata=strata, level=Fraction(19, 20), rule="central") == []
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_large_sample_methods_agree_with_statsmodels(seed):
    strata = seeded(seed, least=1)
    peer = StratifiedTable(strata)
    assert exact.cmh(strata).statistic == pytest.approx(peer.test_null_odds().statistic)
    assert exact.common_odds_ratio.mantel_haenszel(strata).pieces[0] == pytest.approx(
        peer.oddsratio_pooled_confint()
    )
    if peer.oddsratio_pooled != pytest.approx(1):  # There it divides by zero.
        for tarone in (False, True):
            assert exact.breslow_day(strata, tarone).pvalue == pytest.approx(
                peer.test_equal_odds(tarone).pvalue
            )
    corrected = StratifiedTable([[[16, 11], [5, 20]], *strata]).test_null_odds(correction=True).pvalue
    assert exact.cmh([[[16, 11], [5, 20]], *strata], correction=True).pvalue == pytest.approx(corrected)


@pytest.mark.parametrize("table", ["9,1/3,7", "0,10/0,20", "5,0/0,4", "4,0/6,0", "0,3/2,5"])
def test_one_stratum_gives_the_methods_of_one_table(table):
    a, b, c, d = map(int, table.replace("/", ",").split(","))
    pairs = [
        ("common_diff.miettinen_nurminen", "diff.miettinen_nurminen", {}),
        ("common_diff.mantel_haenszel", "diff.wald", {}),
        ("common_odds_ratio.mantel_haenszel", "odds_ratio.woolf", {}),
        *(
            ("common_odds_ratio.interval", "odds_ratio.interval", {"rule": each})
            for each in ("minlike", "blaker")
        ),
    ]
    for name, single, options in pairs:
        results = lookup(name)(table, **options), lookup(single)(a, a + b, c, c + d, **options)
        own, other = (
            [Fraction(end.digits()) if end.is_finite else end for end in each.pieces[0]] for each in results
        )
        assert own == other, name


def test_sato_s_variance_of_matched_pairs_is_wald_s():
    strata = ["1,0/1,0"] * 20 + ["1,0/0,1"] * 15 + ["0,1/1,0"] * 6 + ["0,1/0,1"] * 5
    assert (
        exact.common_diff.mantel_haenszel(strata).lower.digits()
        == exact.paired_diff.wald("20,15/6,5").lower.digits()
    )
    assert exact.cmh(strata, distribution="conditional").pvalue == exact.mcnemar("20,15/6,5").pvalue


@pytest.mark.parametrize("strata", [seeded(1, 1), seeded(2, 1), [[[3, 2], [0, 30]], *[[[0, 2], [0, 9]]] * 5]])
def test_the_stratified_score_interval_ends_where_the_test_last_accepts(strata):
    groups = [(a, a + b, c, c + d) for (a, b), (c, d) in strata]
    weights = np.array([n1 * n2 / (n1 + n2) for _, n1, _, n2 in groups])
    weights /= weights.sum()

    def variance(x1, n1, x2, n2, delta):
        def loss(p):
            return -stats.binom.logpmf([x1, x2], [n1, n2], [p + delta, p]).sum()

        p = optimize.minimize_scalar(
            loss, bounds=(max(0, -delta), min(1, 1 - delta)), options={"xatol": 1e-11}
        ).x
        return ((p + delta) * (1 - p - delta) / n1 + p * (1 - p) / n2) * (n1 + n2) / (n1 + n2 - 1)

    def score(delta):
        gap = weights @ [x1 / n1 - x2 / n2 for x1, n1, x2, n2 in groups] - delta
        return gap / (weights**2 @ [variance(*each, delta) for each in groups]) ** 0.5

    lower, upper = map(float, exact.common_diff.miettinen_nurminen(strata).pieces[0])
    assert [score(lower), score(upper)] == pytest.approx([1.959964, -1.959964], rel=1e-5)
    assert all(score(lower - step) > 1.96 for step in (0.01, 0.1))


@pytest.mark.parametrize("name", NAMES)
def test_strata_that_add_nothing_are_counted(name):
    plain, padded = lookup(name)(MIGRAINE), lookup(name)(f"0,0/0,0+{MIGRAINE}+1,0/0,0+4,5/0,0")
    assert (plain.unused, padded.unused, plain.notes) == (0, 3, ())
    assert "3 of 5" in padded.notes[0]
    assert [each.digits() for each in plain.fields.values()][:-1] == [
        each.digits() for each in padded.fields.values()
    ][:-1]


def test_with_nothing_to_go_on_a_test_gives_1_and_a_ratio_any_value():
    for strata in ("0,0/0,0", "0,4/0,5+3,0/2,0"):
        assert exact.cmh(strata).pvalue == exact.cmh(strata, distribution="conditional").pvalue == 1
        assert exact.zelen(strata).pvalue == 1
        for result in (
            exact.common_odds_ratio.interval(strata),
            exact.common_odds_ratio.mantel_haenszel(strata),
        ):
            assert (result.lower, result.upper, result.estimate) == (0, math.inf, None)
        with pytest.raises(exact.UndefinedError):
            exact.breslow_day(strata)


def test_strata_with_one_odds_ratio_have_a_statistic_of_exactly_0():
    assert exact.breslow_day("2,1/1,2+8,2/3,3", tarone=True).statistic.rational == 0


@pytest.mark.parametrize("name", ["common_odds_ratio.interval", "common_odds_ratio.mantel_haenszel"])
def test_swapping_the_groups_gives_the_reciprocal(name):
    own, swapped = lookup(name)(MIGRAINE), lookup(name)("5,20/16,11+7,19/12,16")
    assert (own.lower.digits(), own.estimate.digits()) == (
        (1 / swapped.upper).digits(),
        (1 / swapped.estimate).digits(),
    )


def test_a_simulated_zelen_test_holds_the_exact_value():
    strata = "8,1/5,7+3,3/9,4+1,4/9,9+4,7/9,6"
    lower, upper = exact.zelen(strata, runs=20_000).pvalue.interval
    assert lower < exact.zelen(strata).pvalue < upper


ROWS = [("F", "Drug", 16, 11), ("F", "Placebo", 5, 20), ("M", "Drug", 12, 16), ("M", "Placebo", 7, 19)]
SUBJECTS = [(sex, arm, each) for sex, arm, yes, no in ROWS for each in ["Better"] * yes + ["Same"] * no]


def _lines(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("stratum,x1,n1,x2,n2\nF,16,27,5,25\nM,12,28,7,26\nTotal,28,55,12,51", {}),
        ("a;b;c;d\n16;11;5;20\n12;16;7;19", {}),
        (_lines("Centre,Arm,Events,N", [(*row[:3], row[2] + row[3]) for row in ROWS]), {}),
        (_lines("site,treatment,response", [(*row[:2], int(row[2] == "Better")) for row in SUBJECTS]), {}),
        (
            _lines("sex,rx,pain", SUBJECTS[::-1]),
            {"columns": "sex,rx,pain", "group1": "drug", "success": "Better"},
        ),
        (
            _lines("stratum,group,outcome,count", [(*row, n) for row, n in Counter(SUBJECTS).items()]),
            {"success": "Better"},
        ),
    ],
    ids=["strata", "cells", "groups", "subjects", "named", "weighted"],
)
def test_each_layout_of_a_file_gives_the_typed_strata(tmp_path, text, options):
    (tmp_path / "trial.csv").write_text(text)
    result = exact.cmh(file=tmp_path / "trial.csv", **options)
    assert (result.statistic, result.estimate) == (
        exact.cmh(MIGRAINE).statistic,
        exact.cmh(MIGRAINE).estimate,
    )
    assert "Drug" not in text or "Group 1 is 'Drug', and group 2 is 'Placebo'." in result.notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x1,n1,x2,n2\n1,2,3,4\n5,2,3,4", "row 3: x1 or x2 is more"),
        ("stratum,group,outcome\n1,A,1\n1,B,\n2,A,0", "row 3"),
        ("stratum,group,outcome\nF,A,yes\nF,B,no\nF,B,\nM,A,no", "row 4"),
        ("stratum,group,outcome\n1,A,1\n1,B,0\n2,C,0", "needs two groups"),
        ("stratum,group,outcome\n1,A,1\n1,B,2", "success=…"),
        ("stratum,group,outcome\n1,A,1\n1,B,0\n1,B,NA", "needs two outcomes"),
        ("sex,group,outcome\n1,A,1\n1,B,0", "no column 'stratum'"),
    ],
)
def test_a_bad_file_names_its_fault(tmp_path, text, cause):
    (tmp_path / "trial.csv").write_text(text)
    with pytest.raises(exact.InputError, match=cause):
        exact.cmh(file=tmp_path / "trial.csv")


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "either strata"),
        ({"strata": "1,2/3,4+1,2,3/4,5,6"}, "stratum 2 is 2×3"),
        ({"strata": "1,2/3,4", "group1": "A"}, "for a file"),
    ],
)
def test_bad_input_names_its_cause(given, cause):
    with pytest.raises(exact.InputError, match=cause):
        exact.cmh(**given)
