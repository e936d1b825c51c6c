from pathlib import Path

import openpyxl
import pytest

DATA = Path(__file__).parents[1] / "data" / "audit"
FISHER = ("--method", "fisher")
CLEAN = "correct correct other_convention correct truncated wrong correct"


def verdicts(outcome):
    return " ".join(row["verdict"] for row in outcome.json["rows"])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("clean.csv", CLEAN),
        ("spreadsheet.csv", CLEAN),
        ("typed.txt", "correct correct correct correct other_convention correct wrong"),
        ("bad-rows.csv", "correct unreadable unreadable correct"),
    ],
)
def test_files_as_people_save_them_get_their_verdicts(cli, name, expected):
    outcome = cli("audit --json --method fisher", DATA / name)
    assert (verdicts(outcome), outcome.status) == (expected, 1)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("a,b,c,d,p\n10,15,18,7,.023", []),
        ("ai,bi,ci,di,Sig.\n10,15,18,7,.023", []),
        ("P value,N2,X2,N1,X1\n.023,25,18,25.0,10", []),
        ("events,total,events,total,p-value\n10,25,18,25,.023", []),
        ("n1,N1,n2,N2,p\n10,25,18,25,.023", []),
        ("event.c,n.c,event.e,n.e,p.value\n18,25,10,25,.023", []),
        ("Placebo,Drug,All,P valueᵃ\n18 of 25,10/25 (40%),28/50,.023", []),
        ("Drug (n=25),Placebo (N = 25),p\n10 (40),18 (72.0%),.023", []),
        ("Row,Test,Control,p,Significance\n1,10/25,18/25,.023,*", []),
        ('"Deaths, drug",n1,x2,n2,Result\n10,25,18,25,.023', ["x1=Deaths, drug", "p=Result"]),
        ("A,B,C,p\n18/25,1/2,10/25,.023", ["x1=C", "x2=1"]),
        ("events b,total b,events a,total a,p\n10,25,18,25,.023", ["x1=events b"]),
    ],
)
def test_counts_are_found_in_their_usual_forms(audit, text, columns):
    outcome = audit(text, *FISHER, "alternative=less", *(f"--column={column}" for column in columns))
    (row,) = outcome.json["rows"]
    assert [row["inputs"][name] for name in ("x1", "n1", "x2", "n2")] == ["10", "25", "18", "25"]
    assert (row["verdict"], outcome.status) == ("correct", 0)


def test_a_column_can_name_each_rows_test(audit):
    # SciPy gives .04500, .02265, .04600 and .02250.
    tests = {
        "Fisher's exact test": ".0450",
        "Chi-square": ".0227",
        "χ² with Yates' continuity correction": ".046",
        "Fisher (one-tailed)": ".0225",
        "McNemar": ".04",
    }
    outcome = audit("x1,n1,x2,n2,Test,p\n" + "".join(f"10,25,18,25,{k},{p}\n" for k, p in tests.items()))
    assert verdicts(outcome) == "correct correct correct correct unreadable"


def test_a_heading_can_name_the_test(audit):
    outcome = audit("x1,n1,x2,n2,P (Fisher),Chi-square p-value\n10,25,18,25,.045,.023")
    assert [(row["method"], row["verdict"]) for row in outcome.json["rows"]] == [
        ("fisher", "correct"),
        ("pearson", "correct"),
    ]


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("k,n,p,pvalue\n2,15,0.4,0.036", ["--method", "binomial.test"]),
        ("successes,trials,p\n2,15,0.036", ["--method", "binomial test", "p=0.4"]),
        ("Responders,95% CI\n2/15,1.7–40.5%", ["--method", "Clopper-Pearson"]),
        ("observed,expected,p\n0,3,0.0498", ["--method", "poisson.test", "alternative=less"]),
        ("x1,x2,p\n10,18,.045", [*FISHER, "n1=25", "n2=25"]),
        ("A,B,Difference (90% CI)\n10/25,18/25,−0.32 (−0.54 to −0.10)", ["--method", "diff.wald"]),
        ("A,B,Lower (%),Upper (%)\n10/25,18/25,-58,-6", ["--method", "diff.wald correction=false"]),
        ("n1,n2,size\n3,3,.0156", ["--method", "size fisher", "alternative=less"]),
        ("method,inputs,field,printed\nfisher,x1=3 n1=4 x2=1 n2=4,pvalue,.486", []),
    ],
)
def test_other_methods_and_shapes_are_audited(audit, text, arguments):
    assert audit(text, *arguments).json["summary"].keys() == {"correct"}


def test_a_table_shaped_like_buhrmans_needs_no_options(audit):
    text = "n1 x1 n2 x2 sides α′ γ appr.\n60 11 40 12 1 .132604 .096495 .107\n10 5 8 2 2 .278281 .307233"
    outcome = audit(text.replace(" ", "\t"), "--rtol", "1e-3")
    assert [row["method"] for row in outcome.json["rows"]].count("boschloo_rule_of_thumb") == 1
    assert (len(outcome.json["rows"]), outcome.status) == (5, 0)


def test_a_workbooks_number_format_is_the_claim(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["x1", "n1", "x2", "n2", "p", "statistic"])
    for row, number_format in enumerate(["0.00", "0.000"], 2):
        book.active.append([9, 13, 4, 14, 0.06, 5.625])
        book.active.cell(row, 5).number_format = number_format
    book.save(tmp_path / "book.xlsx")
    assert (
        verdicts(cli("audit --json --method fisher", tmp_path / "book.xlsx"))
        == "correct correct wrong correct"
    )


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("30/20,1/2,.5", "x1=30 is more than n1=20"),
        ("1/2,1/2,", "no printed result"),
        ("1/2,1/2,0,5", "has 4 cells"),
        ("25-Oct,1/2,.5", "made a date of it"),
    ],
)
def test_a_bad_row_is_unreadable_with_its_number_and_reason(audit, row, reason):
    outcome = audit(f"A,B,p\n1/2,1/2,1.0\n\n{row}\n1/2,1/2,1.0", *FISHER)
    assert (verdicts(outcome), outcome.status) == ("correct unreadable correct", 1)
    assert outcome.json["rows"][1]["row"] == 4
    assert reason in outcome.json["rows"][1]["reason"]


def test_a_row_past_a_limit_gives_status_3_and_spares_the_others(audit):
    outcome = audit(f"A,B,p\n1/2,1/2,1.0\n1/2,1/2,0.{'9' * 5000}", *FISHER)
    assert (verdicts(outcome), outcome.status) == ("correct unreadable", 3)
    assert "row 3" in outcome.err


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        ("x1,n1,x2,p\n1,2,1,.5", FISHER, "no column for n2"),
        ("x1,n1,x2,n2\n1,2,1,2", FISHER, "no column of printed results"),
        ("x1,n1,x2,n2,p,P value\n1,2,1,2,1,1", FISHER, "could be pvalue"),
        ("x1,n1,x2,n2,x1,p\n1,2,1,2,1,1", FISHER, "could be x1"),
        ("A,B,C,p\n1/2,1/2,1/2,1", FISHER, "Say which two"),
        ("A,B,p\n1/2,1/2,1", [*FISHER, "rule=middle"], "is not one of"),
        ("A,B,p\n1/2,1/2,1", [*FISHER, "--column", "x1=Z"], "no column 'Z'"),
        ("A,B,p\n1/2,1/2,1", ["--method", "fischer"], "Did you mean fisher?"),
        ("A,B,p\n1/2,1/2,1", ["--method", "Wald interval"], "or diff.wald"),
    ],
)
def test_an_unusable_request_names_the_cause(audit, text, arguments, cause):
    outcome = audit(text, *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert cause in outcome.err


def test_what_was_not_checked_or_does_not_add_up_is_remarked_on(audit):
    remarks = " ".join(audit("A,B,p,95% CI\n10/25 (45%),18/25,.045,1 to 2", *FISHER).json["remarks"])
    assert "Not checked: '95% CI'" in remarks
    assert "percentage does not match its counts in row 2" in remarks


@pytest.mark.parametrize("alpha", ["--alpha=0.01", "alpha=0.01"])
def test_ns_is_judged_at_the_alpha_that_is_given(audit, alpha):
    assert verdicts(audit("A,B,p\n10/25,18/25,NS", *FISHER)) == "wrong"
    assert verdicts(audit("A,B,p\n10/25,18/25,NS", *FISHER, alpha)) == "correct"


def test_a_row_of_totals_with_no_result_is_passed_over_and_named(audit):
    outcome = audit("Event,A,B,p\nRash,10/25,18/25,.045\nTotal,10/25,18/25,", *FISHER)
    assert (verdicts(outcome), outcome.status) == ("correct", 0)
    assert "Passed over as totals with no result: row 3." in outcome.json["remarks"]


def test_a_column_that_no_row_s_test_gives_is_said_to_be_unchecked(audit):
    outcome = audit("x1,n1,x2,n2,test,p,OR (95% CI)\n10,25,18,25,Fisher,.045,0.27 (0.07-0.98)")
    assert verdicts(outcome) == "correct"
    assert "Not checked: 'OR (95% CI)'" in " ".join(outcome.json["remarks"])


def test_a_row_of_words_among_the_data_is_unreadable(audit):
    outcome = audit(
        "label,x1,n1,x2,n2,p\nA,1,2,1,2,1\nSerious\nB,,,,,NS\nC,1,2,1,2,1\nNS,not significant", *FISHER
    )
    assert verdicts(outcome) == "correct unreadable correct"


def test_markdown_may_raise_footnotes_and_powers_with_tags(audit):
    rows = [
        "Drug<br>n/N|Placebo<br>n/N|p",
        "10/25|18/25|0.045<sup>a</sup>",
        "0/10|10/10|1.1 × 10<sup>−5</sup>",
    ]
    assert verdicts(audit("\n".join(rows), *FISHER)) == "correct correct"


def test_a_test_may_be_called_unconditional(audit):
    assert (
        verdicts(audit("x1,n1,x2,n2,test,p\n10,25,18,25,Boschloo's exact unconditional test,.026"))
        == "correct"
    )


@pytest.mark.parametrize(
    ("method", "text"),
    [
        # SAS's manual prints the first, and R's prop.trend.test gives the second.
        ("cmh", 'strata,pvalue\n"16,11/5,20+12,16/7,19",0.0040\n'),
        ("trend", 'x,n,pvalue\n"0,7,3,6","18,22,14,17",0.0348\n'),
    ],
)
def test_a_sheet_may_hold_lists_for_a_named_method(cli, tmp_path, method, text):
    (tmp_path / "output.csv").write_text(text)
    assert cli(f"audit --method {method} --json", tmp_path / "output.csv").json["summary"] == {"correct": 1}
