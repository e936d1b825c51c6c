"""Each layout is read alike in every format. The p-values are SciPy's, for the counts that a person would read."""

import pytest

from tests.articles import WRITERS, chi2

P = chi2([13, 13], [22, 11])
BLOCK = chi2([10, 9, 7], [20, 5, 8])
THREE = chi2([13, 13], [22, 11], [6, 24])
SIZED = "|Drug (n = 26)|Placebo (n = 33)|P value\n"

LAYOUTS = {
    "percent sign": f"{SIZED}Rash|13 (50%)|22 (67%)|{P}",
    "no sign": f"{SIZED}Rash|13 (50.0)|22 (66.7)|{P}",
    "decimal commas": f"{SIZED}Rash|13 (50,0)|22 (66,7)|{P.replace('.', ',')}",
    "fractions": f"|Drug|Placebo|P\nRash|13/26|22/33|{P}",
    "fractions under sizes": f"{SIZED}Rash|13/26|22/33|{P}",
    "percent first": f"{SIZED}Rash|50% (13)|67% (22)|{P}",
    "percent first with no sign": f"{SIZED}Rash, % (n)|50.0 (13)|66.7 (22)|{P}",
    "colon": f"{SIZED}Sex|13:13|22:11|{P}",
    "slash": f"{SIZED}Male/female|13/13|22/11|{P}",
    "slash with no sizes": f"|Drug|Placebo|P\nSex (M/F)|13/13|22/11|{P}",
    "separate columns": f"|Drug (n = 26)|<|Placebo (n = 33)|<|P\n|n|%|n|%|'\nRash|13|50.0|22|66.7|{P}",
    "separate totals": f"|Drug|<|<|Placebo|<|<|P\n|N|n|%|N|n|%|'\nRash|26|13|50.0|33|22|66.7|{P}",
    "yes and no columns": f"|Drug|<|Placebo|<|P\n|Yes|No|Yes|No|'\nRash|13|13|22|11|{P}",
    "sizes with no brackets": f"|Drug N=26|Placebo N=33|p\nRash|13 (50)|22 (67)|{P}",
    "sizes in a second header row": f"|Drug|Placebo|P\n'|n = 26|n = 33|'\nRash|13 (50)|22 (67)|{P}",
    "sizes in a row": f"|Drug|Placebo|P\nNo. of patients|26|33|\nRash|13 (50)|22 (67)|{P}",
    "sizes in a subheading": f"|Drug (n = 50)|Placebo (n = 50)|P\nWomen|n = 26|n = 33|\nRash|13 (50)|22 (67)|{P}",
    "sizes in a label": f"|Drug|Placebo|P\nWomen (n = 26 vs 33)|<|<|<\nRash|13 (50)|22 (67)|{P}",
    "implied denominators": f"|Drug (n = 28)|Placebo (n = 34)|P\nRash, n (%)|13 (50.0)|22 (66.7)|{P}",
    "total": f"|Total (n = 59)|Drug (n = 26)|Placebo (n = 33)|P\nRash|35 (59)|13 (50)|22 (67)|{P}",
    "marks": f"|Drug (n = 26)^b|Placebo (n = 33)|P value^a\nRash^c|13 (50)*|22 (67)^d|{P}^e",
    "statistic": f"|Drug (n = 26)|Placebo (n = 33)|Chi-square|P\nRash|13 (50)|22 (67)|1.67|{P}",
    "three groups": f"|A (n = 26)|B (n = 33)|C (n = 30)|P\nRash|13 (50)|22 (67)|6 (20)|{THREE}",
    "named pair": f"|A (n = 26)|B (n = 30)|C (n = 33)|P, A vs C\nRash|13 (50)|6 (20)|22 (67)|{P}",
    "groups in rows": f"Group|Rash|Fever\nDrug (n = 26)|13 (50)|2 (8)\nPlacebo (n = 33)|22 (67)|3 (9)\nP value|{P}|NA",
    "block, on its heading": f"{SIZED}Stage|||{BLOCK}\nI|10 (38)|20 (61)|\nII|9 (35)|5 (15)|\nIII|7 (27)|8 (24)|",
    "block, on its first row": f"{SIZED}Stage|<|<|<\nI|10 (38)|20 (61)|{BLOCK}\nII|9 (35)|5 (15)|\nIII|7 (27)|8 (24)|",
    "block, in its middle": f"{SIZED}I|10 (38)|20 (61)|\nII|9 (35)|5 (15)|{BLOCK}\nIII|7 (27)|8 (24)|",
    "block, on its last row": f"{SIZED}I|10 (38)|20 (61)|\nII|9 (35)|5 (15)|\nIII|7 (27)|8 (24)|{BLOCK}",
    "block, spanned": f"{SIZED}I|10 (38)|20 (61)|{BLOCK}\nII|9 (35)|5 (15)|'\nIII|7 (27)|8 (24)|'",
    "block of bare counts": f"{SIZED}Stage|||{BLOCK}\nI|10|20|\nII|9|5|\nIII|7|8|",
    "two label columns": f"|{SIZED}Sex|Male|13 (50)|22 (67)|{P}\n'|Female|13 (50)|11 (33)|'",
}


def only_checked(found):
    (row,) = [row for row in found if row.verdict != "not_checkable"]
    return row


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_right_value_is_confirmed(rows, layout, form):
    row = only_checked(rows(LAYOUTS[layout], form))
    assert (row.verdict, row.method, row.table) == (
        "correct",
        "pearson",
        "T1" if form == "nxml" else "Table 1",
    )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_distant_value_is_flagged(rows, layout):
    table = LAYOUTS[layout]
    for value in (P, P.replace(".", ","), BLOCK, THREE):
        table = table.replace(value, "0.871")
    assert only_checked(rows(table)).verdict == "not_reproduced"


@pytest.mark.parametrize("form", WRITERS)
def test_means_and_medians_among_counts_are_left_alone(rows, form):
    table = f"""|Drug (n = 326)|Placebo (n = 326)|P
    BMI, mean (SD)|26 (4.2)|26 (3.6)|0.49
    Weight (kg)|72 (14)|70 (12)|0.21
    Stay|4 (2-7)|5 (3-9)|0.04
    Pulse|71 ± 9|73 ± 8|0.01
    Pressure, mmHg|120/80|125/82|0.03
    Men|216 (66.3)|231 (70.9)|{chi2([216, 110], [231, 95])}"""
    found = rows(table, form, note="Fisher's exact test.")
    assert [row.verdict for row in found] == ["not_checkable"] * 5 + ["correct"]
    assert "means, medians" in found[0].reason


@pytest.mark.parametrize("form", WRITERS)
def test_each_column_of_pvalues_has_its_own_groups(rows, form):
    table = f"""|Men|<|<|Women|<|<
    |Drug (n = 26)|Placebo (n = 33)|P|Drug (n = 20)|Placebo (n = 25)|P
    Rash|13 (50)|22 (67)|{P}|4 (20)|12 (48)|{chi2([4, 16], [12, 13])}"""
    assert [(row.verdict, row.inputs["n1"]) for row in rows(table, form)] == [
        ("correct", "26"),
        ("correct", "20"),
    ]


def test_a_denominator_is_not_guessed_among_several(rows):
    # 3 is 12% of 24, 25 or 26.
    (row,) = rows(
        "|Drug (n = 30)|Placebo (n = 33)|P\nRash, n (%)|3 (12)|22 (67)|0.9", note="Fisher's exact test."
    )
    assert (row.verdict, "no one denominator" in row.reason) == ("not_checkable", True)


def test_a_block_that_does_not_add_up_is_not_held_against_its_first_row(rows):
    (row,) = rows(f"{SIZED}I|10 (38)|20 (61)|0.9\nII|9 (35)|5 (15)|", note="Fisher's exact test.")
    assert row.verdict == "not_checkable"


def test_two_blocks_with_nothing_between_them_are_told_apart(rows):
    table = (
        f"{SIZED}Male|13 (50)|22 (67)|{P}\nFemale|13 (50)|11 (33)|\nI|10 (38)|20 (61)|\nII|9 (35)|5 "
        f"(15)|{BLOCK}\nIII|7 (27)|8 (24)|"
    )
    assert [row.verdict for row in rows(table)] == ["correct", "correct"]


def test_a_block_may_leave_out_its_unknowns(rows):
    table = (
        f"|Drug (n = 30)|Placebo (n = 34)|P\nSmoker|||{P}\nYes|13 (43)|22 (65)|\nNo|13 (43)|11 "
        f"(32)|\nUnknown|4 (13)|1 (3)|"
    )
    assert only_checked(rows(table)).verdict == "correct"


def test_rows_may_be_tested_among_those_left_by_the_rows_above(rows):
    table = f"""|A (n = 200)|B (n = 200)|P
    First attempt|130 (65)|150 (75)|{chi2([130, 70], [150, 50])}
    Second attempt|40 (20)|34 (17)|{chi2([40, 30], [34, 16])}
    Third attempt|18 (9)|8 (4)|{chi2([18, 12], [8, 8])}"""
    assert {row.verdict for row in rows(table, methods="We used the chi-square test.")} == {"correct"}


def test_the_same_subjects_before_and_after_are_not_two_groups(rows):
    (row,) = rows("|Baseline (n = 30)|Week 12 (n = 30)|P\nPain|20 (67)|12 (40)|0.008")
    assert (row.verdict, "same subjects" in row.reason) == ("not_checkable", True)


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize(
    ("heading", "cells", "method"),
    [
        # By hand: ad/bc = 0.5 with SE 0.539; 0.75 with SE 0.232; -1/6 with SE 0.128.
        ("OR (95% CI)", "0.50 (0.17-1.44)", "odds_ratio.woolf"),
        ("Odds ratio (95% CI)", "2.00 (0.70, 5.75)", "odds_ratio.woolf"),
        ("RR|95% CI", "0.75|0.48 to 1.18", "risk_ratio.katz"),
        ("Difference (95% CI)", "-16.7 (-41.7 to 8.4)", "diff.wald"),
        ("Risk difference (90% CI)", "-0.17 (-0.38, 0.04)", "diff.wald"),
    ],
)
def test_an_unadjusted_effect_is_confirmed_either_way_round(rows, form, heading, cells, method):
    found = rows(f"|Drug (n = 26)|Placebo (n = 33)|{heading}\nRash|13 (50)|22 (67)|{cells}", form)
    assert [(row.field, row.verdict, row.method) for row in found] == [
        (field, "correct", method) for field in ("estimate", "lower", "upper")
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "verdicts"),
    [
        ("Unadjusted OR (95% CI)", "0.50 (0.17-0.84)", "correct correct not_reproduced"),
        ("Adjusted OR (95% CI)", "0.41 (0.12-0.98)", "not_checkable " * 3),
        ("OR (95% CI)", "0.41 (0.12-0.98)", "not_checkable " * 3),
        ("OR (95% CI)", "0.50 (0.18-1.41)", "not_checkable " * 3),
    ],
)
def test_an_effect_is_flagged_only_if_it_is_crude_and_far_off(rows, heading, cell, verdicts):
    found = rows(f"|Drug (n = 26)|Placebo (n = 33)|{heading}\nRash|13 (50)|22 (67)|{cell}")
    assert [row.verdict for row in found] == verdicts.split()


@pytest.mark.parametrize(
    ("sentence", "verdict"),
    [
        ("It occurred in 12/40 (30%) against 5/41 (12%), P = .049.", "correct"),
        ("Twelve of 40 patients (30%) and 5 of the 41 controls (12%) had it (p=0.049).", "correct"),
        ("It was 30% (12/40) vs. 12% (5/41; P = 0.049).", "correct"),
        ("It occurred in 12/40 (30%) against 5/41 (12%), P = .49.", "not_reproduced"),
        ("It occurred in 12/40 (30%) against 5/41 (12%), P = .49 by Fisher's exact test.", "wrong"),
        ("It occurred in 12/40 (30%) against 5/41 (12%) (log-rank P = .49).", "not_checkable"),
        ("It fell from 12/40 (30%) to 5/40 (13%), P = .016.", "not_checkable"),
        ("Of all, 12/40 (30%) and 5/41 (12%) left, and 9% against 20% died (P = .49).", "not_checkable"),
        ("It occurred in 12/40 (45%) against 5/41 (12%), P = .49.", "not_checkable"),
    ],
)
def test_a_sentence_with_a_whole_claim_is_judged(rows, sentence, verdict):
    (row,) = rows("a|b", text=sentence)
    assert (row.verdict, row.table) == (verdict, None)


def test_a_mean_is_not_taken_for_a_count_in_a_sheet_with_no_labels(audit):
    text = "Drug (n = 326),Placebo (n = 326),P\n26 (4.2),26 (3.6),0.49\n216 (66.3),231 (70.9),0.238"
    for options, first in (((), "not_checkable"), (("--column", "p=P"), "unreadable")):
        assert [row["verdict"] for row in audit(text, "--method=fisher", *options).json["rows"]] == [
            first,
            "correct",
        ]


def test_digits_of_another_script_cost_only_their_row(rows):
    assert only_checked(rows(f"{SIZED}Rash|13 (50)|22 (67)|{P}\nItch|٣ (٥٠)|2 (6)|0.5")).verdict == "correct"
