"""What may be said of a number, given what the document says. The p-values are SciPy's."""

import random

import pytest
from scipy import stats

from tests.articles import WRITERS, chi2, fisher

HEADER = "|Drug (n = 40)|Placebo (n = 41)|P value\n"
CHI_SQUARE = "Proportions were compared by the chi-square test."


def table(*rows):
    return HEADER + "\n".join(
        f"Event {at}|{a} ({a / 40:.1%})|{b} ({b / 41:.1%})|{p}" for at, (a, b, p) in enumerate(rows)
    )


def cells(a, b):
    return [a, 40 - a], [b, 41 - b]


def test_each_row_may_use_any_usual_test_and_is_told_which(rows):
    found = rows(
        table(
            (12, 5, chi2(*cells(12, 5))), (3, 0, fisher(*cells(3, 0))), (9, 3, chi2(*cells(9, 3), yates=True))
        )
    )
    assert {row.verdict for row in found} == {"correct"}
    assert [row.fits for row in found] == [("pearson",), ("fisher",), ("pearson correction=yates",)]


def test_a_sheet_of_data_may_mix_the_usual_tests_too(audit):
    outcome = audit(f"x1,n1,x2,n2,p\n12,40,5,41,{chi2(*cells(12, 5))}\n3,40,0,41,{fisher(*cells(3, 0))}")
    assert [(row["verdict"], row["method"]) for row in outcome.json["rows"]] == [
        ("correct", "pearson"),
        ("correct", "fisher"),
    ]


@pytest.mark.parametrize("form", ["html", "nxml", "docx", "pdf"])
def test_wrong_needs_a_stated_test_and_quotes_it(rows, form):
    (silent,) = rows(table((12, 5, "0.61")), form)
    (stated,) = rows(table((12, 5, "0.61")), form, methods=f"We enrolled 81 adults. {CHI_SQUARE}")
    assert (silent.verdict, silent.statement) == ("not_reproduced", "")
    assert (stated.verdict, stated.statement + ".") in {("wrong", CHI_SQUARE), ("wrong", CHI_SQUARE + ".")}


@pytest.mark.parametrize("form", WRITERS)
def test_a_footnote_is_read_by_its_mark(rows, form):
    found = rows(
        table((12, 5, "0.61^a"), (12, 5, "0.61^b")), form, note="^a Fisher's exact test. ^b Adjusted for age."
    )
    assert [(row.verdict, row.statement) for row in found] == [
        ("wrong", "Fisher's exact test."),
        ("not_checkable", "Adjusted for age."),
    ]


def test_the_footnote_comes_before_the_caption_and_that_before_the_methods(rows):
    parts = {"methods": CHI_SQUARE, "caption": "Events, by Yates's test"}
    assert rows(table((12, 5, "0.61")), **parts)[0].inputs["correction"] == "yates"
    assert rows(table((12, 5, "0.61")), note="By Fisher's exact test.", **parts)[0].method == "fisher"


@pytest.mark.parametrize(
    ("parts", "reason"),
    [
        ({"note": "P values are from logistic regression."}, "model"),
        ({"note": "Log-rank test."}, "survival"),
        ({"note": "Mann-Whitney U test."}, "rank"),
        ({"caption": "Events (McNemar's test)"}, "paired"),
        ({"methods": f"This was a cluster-randomised trial. {CHI_SQUARE}"}, "clusters"),
        ({"methods": "We used the Cochran-Mantel-Haenszel chi-square test."}, "model"),
    ],
)
def test_another_analysis_is_not_checkable_and_says_why(rows, parts, reason):
    (row,) = rows(table((12, 5, "0.61")), **parts)
    assert (row.verdict, reason in row.reason, bool(row.statement)) == ("not_checkable", True, True)


def test_the_conclusion_changes_only_if_it_does_under_every_usual_test(rows):
    # For 12 against 5, the plain test gives .049 and the others more than .05.
    found = rows(table((12, 5, "0.61"), (8, 7, "0.01")), methods=CHI_SQUARE)
    assert [(row.verdict, row.changes_conclusion) for row in found] == [("wrong", False), ("wrong", True)]


def test_a_one_sided_value_is_said_to_be_one_unless_the_document_says_so(rows):
    one_sided = table(
        (12, 5, fisher(*cells(12, 5), alternative="greater")),
        (9, 3, fisher(*cells(9, 3), alternative="greater")),
    )
    row = rows(one_sided, methods="All tests were two-sided.")[1]
    assert (row.verdict, "one-sided" in row.guess) == ("other_convention", True)
    assert rows(one_sided, note="One-sided Fisher's exact test.")[1].verdict == "correct"


def test_a_rare_method_counts_only_if_it_is_named_or_gives_several_rows(rows):
    def g_test(a, b):
        return a, b, f"{stats.chi2_contingency(cells(a, b), False, 'log-likelihood').pvalue:.4f}"

    assert rows(table(g_test(9, 3)))[0].verdict == "not_reproduced"
    assert rows(table(g_test(9, 3)), methods="We used the likelihood ratio test.")[0].method == "g_test"
    assert {(row.verdict, row.method) for row in rows(table(g_test(9, 3), g_test(12, 5), g_test(6, 1)))} == {
        ("correct", "g_test")
    }


def test_a_usual_test_that_is_not_the_footnotes_matters_only_across_alpha(rows):
    found = rows(table((12, 5, chi2(*cells(12, 5))), (8, 5, chi2(*cells(8, 5)))), note="Fisher's exact test.")
    assert [row.verdict for row in found] == ["other_convention", "correct"]
    assert "though the document names Fisher's exact test" in found[1].reason


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ((8, 5, "0.35"), "not_reproduced"),
        ((8, 8, "0.99"), "truncated"),
        ((30, 5, "0.001"), "other_convention"),
    ],
)
def test_a_slight_difference_is_never_wrong(rows, printed, verdict):
    assert rows(table(printed), methods=CHI_SQUARE)[0].verdict == verdict


def test_a_column_that_mostly_fails_was_made_in_some_other_way(rows):
    found = rows(table((12, 5, "0.61"), (9, 3, "0.72"), (6, 1, "0.83")), methods=CHI_SQUARE)
    assert {row.verdict for row in found} == {"not_reproduced"}


@pytest.mark.parametrize("form", ["html", "csv"])
def test_a_named_method_is_held_to_the_counts_and_spares_the_means(rows, form):
    text = (
        table((12, 5, fisher(*cells(12, 5))), (8, 5, chi2(*cells(8, 5))))
        + "\nBMI, mean (SD)|26 (4.2)|26 (3.6)|0.49"
    )
    assert [row.verdict for row in rows(text, form, "fisher")] == ["correct", "wrong", "not_checkable"]


def test_a_pasted_table_may_name_each_rows_test(rows):
    text = (
        "|Drug (n = 40)|Placebo (n = 41)|Test|P\nAge|61 ± 8|59 ± 9|t test|0.3\nRash|12 (30)|5 "
        "(12)|Fisher's exact test|0.61"
    )
    assert [row.verdict for row in rows(text, "csv")] == ["not_checkable", "wrong"]


def test_a_findings_command_gives_its_value_again(rows, cli):
    (row,) = rows(table((12, 5, "0.61")), note="Fisher's exact test.")
    assert cli(row.command.removeprefix("exact "), "--digits", 12).out.count(row.value) == 1
    assert "12/40 (Drug) against 5/41 (Placebo)" in row.comment


def test_no_right_value_of_a_random_table_is_flagged(rows):
    draw = random.Random(18)
    counts = [(draw.randint(1, 39), draw.randint(1, 40)) for _ in range(60)]
    tests = [chi2, fisher, lambda *both: chi2(*both, yates=True)]
    found = rows(table(*((a, b, draw.choice(tests)(*cells(a, b))) for a, b in counts)), methods=CHI_SQUARE)
    assert [row.verdict for row in found] == ["correct"] * 60
