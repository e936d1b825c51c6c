import csv
import dataclasses
import shutil
from pathlib import Path

import openpyxl
import pytest

import exact
from tests.articles import as_docx, as_html, as_nxml, chi2, grid_of

MANUSCRIPT = Path(__file__).parents[2] / "docs" / "examples" / "manuscript.html"
SOUND = f"|Drug|Placebo|P\nRash|13/26|22/33|{chi2([13, 13], [22, 11])}\nAge|61 ± 8|59 ± 9|0.3"


@pytest.fixture
def folder(tmp_path):
    inner = tmp_path / "articles" / "inner"
    inner.mkdir(parents=True)
    as_nxml(inner / "a.nxml", SOUND)
    as_docx(inner.parent / "b.docx", SOUND)
    (inner.parent / "README.md").write_text("Two articles.")
    return inner.parent


def test_what_cannot_be_checked_leaves_the_status_at_0(cli, folder):
    outcome = cli("audit", folder)
    assert outcome.status == 0
    assert outcome.out.splitlines()[-1].startswith("2 documents, 0 with findings. Checked 2 of 4")


def test_a_bad_file_costs_only_itself(cli, folder):
    (folder / "broken.xml").write_text("<?xml version='1.0'?><article><p>")
    outcome = cli("audit --json", folder, MANUSCRIPT, folder / "absent.pdf")
    assert outcome.status == 2
    assert {Path(row["file"]).name for row in outcome.json["rows"]} == {"a.nxml", "b.docx", "manuscript.html"}
    assert [Path(each["file"]).name for each in outcome.json["files"] if "error" in each] == [
        "broken.xml",
        "absent.pdf",
    ]


@pytest.mark.parametrize("report", ["out.html", "out"])
def test_a_batch_has_an_index_and_a_csv_and_does_not_read_them_back(cli, folder, report):
    shutil.copy(MANUSCRIPT, folder)
    for _ in range(2):
        assert cli("audit", folder, "-o", folder / "rows.csv", "--report", folder / report).status == 1
    written = list(csv.DictReader((folder / "rows.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert len(written) == 4 + len(exact.audit_file(MANUSCRIPT).rows)
    index = folder / report if report.endswith("html") else folder / report / "index.html"
    links = [part.partition('"')[0] for part in index.read_text(encoding="utf-8").split('href="')[1:]]
    assert len(links) == 3
    assert "Readmission" in (index.parent / links[0]).read_text(encoding="utf-8")


def test_an_article_in_the_folder_is_never_overwritten(cli, folder):
    page = Path(shutil.copy(MANUSCRIPT, folder))
    assert cli("audit", folder, "--report", page).status == 2
    assert page.read_bytes() == MANUSCRIPT.read_bytes()


def test_a_documents_text_stays_text(cli, tmp_path):
    label = '=cmd() <script>"x"</script>'
    as_html(
        tmp_path / "a.html", f"|Drug|Placebo|P\n{label}|13/26|22/33|0.9", note=f"Fisher's exact test {label}"
    )
    cli("audit", tmp_path / "a.html", "-o", tmp_path / "rows.csv", "--report", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert ("<script" in page, "&lt;script&gt;&#34;x" in page) == (False, True)
    (row,) = csv.DictReader((tmp_path / "rows.csv").read_text(encoding="utf-8-sig").splitlines())
    assert row["where"] == "'" + label


def test_the_page_draws_the_table_with_its_spans_and_marks(cli, tmp_path):
    cli("audit", MANUSCRIPT, "--report", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert '<td rowspan="3" class="marked good"' in page
    assert page.count('class="marked bad"') == 1
    assert "exact eval fisher x1=2 n1=41 x2=6 n2=40" in page


def test_every_sheet_of_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for title in ("Safety", "Efficacy"):
        sheet = book.create_sheet(title)
        for row in grid_of(SOUND):
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    assert [row.table for row in exact.audit_file(tmp_path / "book.xlsx").rows] == ["Safety"] * 2 + [
        "Efficacy"
    ] * 2
    assert {row.table for row in exact.audit_file(tmp_path / "book.xlsx", sheet="Safety").rows} == {"Safety"}


def test_a_manuscript_in_markdown_is_read_with_its_methods(tmp_path):
    table = "| | Drug | Placebo | P |\n|---|---|---|---|\n| Rash | 13/26 | 22/33 | 0.9 |\n"
    text = f"# Methods\n\nWe used Fisher's exact test.\n\n# Results\n\nTable 1. One\n\n{table}\nTable 2. Two\n\n{table}"
    (tmp_path / "a.md").write_text(text)
    found = exact.audit_file(tmp_path / "a.md").rows
    assert [(row.table, row.verdict) for row in found] == [("Table 1", "wrong"), ("Table 2", "wrong")]


def test_the_function_gives_the_rows_of_the_command(cli):
    audit, printed = exact.audit_file(MANUSCRIPT), cli("audit --json", MANUSCRIPT).json
    assert (audit.summary, audit.holds) == (printed["summary"], False)
    for row, record in zip(audit.rows, printed["rows"], strict=True):
        assert record.items() <= (dataclasses.asdict(row) | {"fits": list(row.fits or ())}).items()


def test_the_rows_make_a_data_frame():
    frame = pytest.importorskip("pandas").DataFrame(exact.audit_file(MANUSCRIPT).rows)
    assert frame[frame.verdict == "wrong"]["where"].tolist() == ["Readmission"]
