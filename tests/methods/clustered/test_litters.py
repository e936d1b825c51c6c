from pathlib import Path

import numpy as np
import pytest

import exact

EXAMPLE = Path(__file__).parents[3] / "docs" / "examples" / "litters.csv"
HEADER = "group,responders,size\n"


def saved(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "litters.csv"
    path.write_text(text, encoding=encoding)
    return path


@pytest.mark.parametrize("counts", ["1, 0, 3", "[1 0 3]", (1, 0, 3), np.array([1.0, 0, 3]), iter([1, 0, 3])])
def test_any_sequence_is_a_list_of_counts(counts):
    assert exact.beta_binomial.fit(counts, np.int64(5)).counts == (1, 0, 3)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("counts=1,6 sizes=5", "litter 2 of counts has 6 responders"),
        ("counts=1,2.5 sizes=5", "litter 2: counts=2.5 is not an integer"),
        ("counts=1,,2 sizes=5", "litter 2: counts="),
        ("counts=1,0 sizes=5,0", "litter 2: sizes=0"),
        ("counts= sizes=5", "counts is empty"),
        ("counts=1,2,3 sizes=5,5", "2 numbers for 3 litters"),
        ("counts=1,2", "give both counts and sizes"),
        ("counts=1 sizes=2 file=x.csv", "given twice"),
        ("counts=1 sizes=2 group=a", "Give file="),
        ("file=absent.csv", "absent.csv: No such file"),
    ],
)
def test_bad_lists_exit_2_and_name_the_litter(cli, words, message):
    outcome = cli(f"eval beta_binomial.fit {words}")
    assert outcome.status == 2
    assert message in outcome.err


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,1,5\nb,6,5\n", "row 3: 6 responders is more than the size of 5"),
        ("a,1,5\nb,2\nb,1,5\n", "row 3: it has no size"),
        ("a,1,5\nb,2,5,7\n", "row 3: it has 4 cells"),
        ("a,1,5\nb,1,5\nb,,\n", "row 4: it has no"),
        ("a,1,5\nb,1,5\nb,NA,NA\n", "row 4: responders='NA'"),
        ("a,1,5\n,1,5\nb,1,5\n", "row 3: it has no group"),
        ("a,1,5\nb,0,0\n", "row 3: size=0"),
        ("a,1,5\na,2,5\n", "a group is empty, as rows 2 to 3 hold 'a'"),
        ("a,1,5\nb,2,5\nc,2,5\n", "Choose with group1"),
    ],
)
def test_a_bad_file_exits_2_and_names_the_row(cli, tmp_path, rows, message):
    outcome = cli("eval clustered.wald", f"file={saved(tmp_path, HEADER + rows)}")
    assert outcome.status == 2
    assert message in outcome.err


def test_a_spreadsheets_file_gives_the_same_interval_as_lists(tmp_path):
    text = "Study 7\n\nTreatment;Litter size;Affected\nZn;5;1\nctrl;4;0\nzn ;6;4\nctrl;5;1\nTotal;20;6\n"
    result = exact.clustered.beal(file=saved(tmp_path, text, "utf-16"))
    assert result.lower.digits() == exact.clustered.beal([1, 4], [5, 6], [0, 1], [4, 5]).lower.digits()
    assert result.notes == (
        "Rows left out, as they hold no litter: 8.",
        "Group 1 is 'Zn', and group 2 is 'ctrl'.",
    )


def test_groups_are_chosen_by_name():
    usual, exchanged = (
        exact.clustered.peskun(file=EXAMPLE),
        exact.clustered.peskun(file=EXAMPLE, group1="control"),
    )
    assert usual.estimate == -exchanged.estimate != 0
    with pytest.raises(exact.InputError, match="Choose with group="):
        exact.beta_binomial.fit(file=EXAMPLE)


def test_a_file_of_one_group_needs_no_column_of_groups(tmp_path):
    result = exact.beta_binomial.fit(file=saved(tmp_path, "responders,size\n1,5\n0,5\n3,5\n5,5\n2,5\n"))
    assert result.p.digits(25) == "0.4515633521820204545054986"


def test_a_group_called_1_is_group_1_wherever_it_stands(tmp_path):
    path = tmp_path / "litters.csv"
    path.write_text("group,responders,size\n2,1,5\n2,0,5\n1,3,5\n1,4,5\n")
    assert exact.clustered.beal(file=str(path)).estimate.digits(1) == "0.6"
