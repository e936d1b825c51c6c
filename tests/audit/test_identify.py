from pathlib import Path

DATA = Path(__file__).parents[1] / "data" / "audit"
# SciPy's chi2_contingency, with no correction.
PEARSON = "x1,n1,x2,n2,p\n10,25,18,25,.023\n3,20,11,21,.012\n9,13,4,14,.035\n"


def test_yates_alone_explains_the_file_with_no_named_test(cli):
    outcome = cli("audit --json", DATA / "unknown-test.md")
    assert outcome.json["identified"]["whole_file"] == ["pearson correction=yates"]
    assert (outcome.json["summary"], outcome.status) == ({"correct": 5}, 0)
    assert "fisher rule=central" in outcome.json["rows"][2]["fits"]


def test_a_one_sided_test_is_found_on_either_side(audit):
    outcome = audit("x1,n1,x2,n2,p\n10,25,18,25,.022502\n5,10,2,8,.278281")
    assert outcome.json["identified"]["best"] == "fisher alternative=one-sided"


def test_an_interval_is_identified_by_both_ends(audit):
    # Newcombe (1998), Table II, method 10.
    assert audit("A,B,95% CI\n9/10,3/10,0.1705 to 0.8090").json["identified"]["whole_file"] == [
        "diff.newcombe"
    ]


def test_few_digits_are_said_to_fit_many(cli, tmp_path):
    (tmp_path / "few.csv").write_text("x1,n1,x2,n2,p\n10,25,18,25,<.05")
    assert "So few digits fit many" in cli("audit", tmp_path / "few.csv").out


def test_a_number_that_no_method_gives_is_not_reproduced(audit):
    outcome = audit(PEARSON + "10,25,18,25,.7777\n30,2,1,2,.5")
    assert outcome.json["identified"]["best"] == "pearson"
    assert outcome.json["summary"] == {"correct": 3, "not_reproduced": 1, "unreadable": 1}


def test_costly_methods_are_left_out_of_large_tables_and_named(audit):
    found = audit("x1,n1,x2,n2,p\n100,9000,200,9000,<.001").json["identified"]
    assert "boschloo" in found["cut_short"]
    assert "boschloo" not in found["whole_file"]


def test_a_method_must_give_the_rows_outside_the_sample_too(audit):
    found = audit("x1,n1,x2,n2,p\n" + "0,3,3,3,.1000\n" * 50 + "0,3,3,3,.7777\n").json["identified"]
    assert (found["best"], found["whole_file"]) == ("fisher", [])


def test_another_test_than_the_named_one_is_a_guess_and_no_acquittal(audit):
    row = audit(PEARSON, "--method", "fisher").json["rows"][1]
    assert (row["verdict"], row["guess"]) == ("wrong", "pearson, which gives the other rows too")
