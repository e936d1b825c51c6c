import pytest

from exact.audit.published import load_paper, paper_names
from exact.audit.run import audit_paper
from exact.report.errata import errata_page


@pytest.fixture(scope="module")
def buhrman():
    return audit_paper("buhrman-1979")


def tables_with(verdict, audit):
    found = (each.inputs for each in audit.findings if each.verdict == verdict)
    return {" ".join(inputs[name] for name in ("n1", "x1", "n2", "x2")) for inputs in found}


def test_five_of_buhrmans_levels_miss_his_looser_accuracy(buhrman, cli):
    assert tables_with("wrong", buhrman) == {
        "15 5 5 2",
        "75 25 5 2",
        "95 35 5 2",
        "100 16 20 5",
        "25 10 25 18",
    }
    assert "wrong: 5 numbers, outside even the looser stated accuracy" in cli("audit buhrman-1979").out


def test_two_of_buhrmans_rows_give_the_other_tail(buhrman):
    assert tables_with("other_convention", buhrman) == {"25 12 5 2", "10 5 8 2"}


def test_the_errata_keep_errors_apart_from_scan_damage(buhrman):
    assert "| Table 4.1 | 39 | 29 | 4 | 5 | 1 | 0 |" in errata_page({"buhrman-1979": buhrman})


@pytest.mark.parametrize("name", paper_names())
def test_each_paper_names_its_source_and_explains_its_damage(name):
    paper = load_paper(name)
    assert paper.about["title"] in paper.citation
    scan, note = paper.sheet.column("scan"), paper.sheet.column("note")
    assert not paper.sheet.asides
    assert all(row.cells[note] for row in paper.sheet.rows if row.cells[scan] == "damaged")


def test_sas_s_output_holds_and_only_the_limits_that_camis_works_out_in_its_text_do_not():
    findings = [*audit_paper("camis").findings, *audit_paper("sas-freq").findings]
    assert [(each.claim.method, each.claim.field) for each in findings if each.verdict != "correct"] == [
        (f"paired_diff.{name}", end) for name in ("wald", "newcombe") for end in ("lower", "upper")
    ]
