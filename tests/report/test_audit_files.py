import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

TYPED = Path(__file__).parents[1] / "data" / "audit" / "typed.txt"
COMMAND = "audit --method fisher"


def read_csv(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_the_users_rows_come_back_with_verdicts_and_no_formula(cli, tmp_path):
    cli(COMMAND, TYPED, "-o", tmp_path / "out.csv")
    rows = read_csv(tmp_path / "out.csv")
    assert [rows[0][name] for name in ("Drug", "P value", "verdict")] == ["10/25 (40%)", "0·045*", "correct"]
    assert (rows[-1]["Outcome"], rows[-1]["verdict"]) == ("'=1+1 <b>", "wrong")


def test_a_workbook_holds_text_as_text_and_audits_the_same_again(cli, tmp_path):
    first = cli(COMMAND, TYPED, "--json", "-o", tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A8"]
    assert (cell.value, cell.data_type) == ("=1+1 <b>", "s")
    second = cli(COMMAND, tmp_path / "out.xlsx", "--json", "-o", tmp_path / "again.csv")
    assert [row | {"file": ""} for row in second.json["rows"]] == [
        row | {"file": ""} for row in first.json["rows"]
    ]
    assert {"verdict", "exact_verdict"} <= read_csv(tmp_path / "again.csv")[0].keys()


def test_each_number_of_a_row_gets_its_own_columns(cli, tmp_path):
    (tmp_path / "in.csv").write_text("A,B,CI\n10/25,18/25,-0.58 to -0.30\n")
    cli("audit --method diff.wald", tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    (row,) = read_csv(tmp_path / "out.csv")
    assert (row["lower verdict"], row["upper verdict"], row["upper right"]) == ("correct", "wrong", "-0.06")


def test_the_page_holds_no_markup_of_the_users(cli, tmp_path):
    cli(COMMAND, TYPED, "--report", tmp_path / "out.html")
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "=1+1 &lt;b&gt;" in page
    assert "<b>" not in page


def test_a_terminal_gets_no_control_codes(cli, tmp_path):
    (tmp_path / "in.csv").write_text("Event,A,B,p\n\x1b[2Jrash,1/2,1/2,.3\n")
    outcome = cli(COMMAND, tmp_path / "in.csv", "-o", tmp_path / "out.xlsx")
    assert "rash" in outcome.out
    assert "\x1b" not in outcome.out


@pytest.mark.parametrize("option", ["-o", "--report"])
def test_the_input_is_never_overwritten_even_through_a_link(cli, tmp_path, option):
    source = Path(shutil.copy(TYPED, tmp_path / "in.csv"))
    (tmp_path / "link.csv").symlink_to(source)
    assert cli(COMMAND, source, option, tmp_path / "link.csv").status == 2
    assert source.read_bytes() == TYPED.read_bytes()
