import zipfile
from pathlib import Path

import openpyxl
import pytest

from exact import InputError, LimitError, set_limit
from exact.documents.sheet import read_sheet

DATA = Path(__file__).parents[1] / "data" / "audit"
HEADINGS = ["x1", "n1", "p", "pvalue"]
CLEAN = "label,x1,n1,p\nÖdem,10,25,0.045\nb,3,20,0.020\n"
VALUES = [["Ödem", "10", "25", "0.045"], ["b", "3", "20", "0.020"]]


@pytest.fixture
def read(tmp_path):
    def call(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sheet(path, HEADINGS, **options)

    return call


def values(sheet):
    columns = [sheet.column(name) for name in ("label", "x1", "n1", "p")]
    assert not any(row.fault for row in sheet.rows)
    return [[sheet.plain(row.cells[at]) for at in columns] for row in sheet.rows]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_the_encoding_makes_no_difference(read, encoding):
    assert values(read(CLEAN.encode(encoding))) == VALUES


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        f"```csv\n{CLEAN}```\n",
        f"Table 2, by arm\nExported,2024\n\n{CLEAN}\n,,,\n* two-sided, exact\nSource: the trial\n",
        CLEAN.replace("label,x1,n1,p", " LABEL ,X 1,n_1,P*"),
        CLEAN.replace("label,x1,n1,p", "label,Drug,,p\n,x1,n1,"),
        CLEAN.replace("p\n", "p\n,(count),(count),(exact)\n"),
        CLEAN.replace("\nb", "\nSerious events,,,\nlabel,x1,n1,p\nb"),
        '"label" "x1" "n1" "p"\n"1" "Ödem" 10 25 0.045\n"2" "b" 3 20 0.020\n',
        "Some text.\n\n| label | x1 | n1 | *p* |\n|:--|--:|---|---|\n| Ödem | 10 | 25 | **0.045** |\n|b|3|20|0.020|",
    ],
)
def test_the_layout_makes_no_difference(read, text):
    assert values(read(text)) == VALUES


def test_a_cyrillic_code_page_is_detected_and_the_guess_is_stated(read):
    sheet = read(CLEAN.replace("Ödem", "Головная боль и тошнота").encode("cp1251"))
    assert sheet.rows[0].cells[0] == "Головная боль и тошнота"
    assert "cp1251" in sheet.remarks[0]


def test_rows_keep_their_numbers_and_titles_and_footnotes_are_set_aside():
    sheet = read_sheet(DATA / "spreadsheet.csv", HEADINGS)
    assert [row.number for row in sheet.rows] == [4, 5, 6, 7, 9, 10, 11]
    assert [line.number for line in sheet.asides] == [1, 13]


def test_a_row_with_too_many_cells_has_a_fault(read):
    rows = read(CLEAN + "c,1,2,0,5\n").rows
    assert [row.fault[:14] for row in rows] == ["", "", "it has 5 cells"]


def test_a_stray_quotation_mark_does_not_swallow_later_rows(read):
    rows = read(CLEAN.replace("Ödem", '"Ödem')).rows
    assert [bool(row.fault) for row in rows] == [True, False]


@pytest.mark.parametrize("row", ["c,n/a,n/a,n/a", "c;1;2;0.5", "7,,,"])
def test_a_bad_row_is_not_taken_for_a_footnote(read, row):
    assert len(read(CLEAN + row).rows) == 3


def test_other_cells_settle_what_a_comma_means(read):
    assert read("n1;p\n1,234;0.5\n").plain("1,234") == "1234"
    assert read("n1;p\n1,234;0,5\n").plain("1,234") == "1.234"
    assert read("n1;x1\n1,234;5\n", decimal=".").plain("1,234") == "1234"
    with pytest.raises(InputError, match=r"could be 1234 or 1\.234"):
        read("n1;x1\n1,234;5\n").plain("1,234")


def test_a_workbook_gives_both_what_it_shows_and_what_it_stores(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    page = book.create_sheet("Results")
    page.append(["x1", "n1", "p"])
    page.append([10, 25.0, 0.04996])
    page["C2"].number_format = "0.000"
    book.save(tmp_path / "book.xlsx")
    sheet = read_sheet(tmp_path / "book.xlsx", HEADINGS)
    assert sheet.rows[0].cells == ("10", "25", "0.050")
    assert sheet.plain(sheet.rows[0].cells[2]) == "0.04996"
    assert sheet.remarks == ["Only the sheet 'Results' was read, and not 'Sheet'."]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"x1,n1\n", "no rows of data"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old xls"),
        (bytes(range(256)), "neither text nor"),
        (b"\xff\xfea\x00b", "not valid utf-16"),
    ],
)
def test_an_unusable_file_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"table.csv: .*{cause}"):
        read(content)


@pytest.mark.parametrize("limit", ["file_rows", "file_bytes"])
def test_a_file_past_a_limit_is_refused(read, limit):
    set_limit(limit, 1)
    with pytest.raises(LimitError, match=limit):
        read(CLEAN)


def test_a_workbook_is_refused_by_its_unpacked_size(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(1_000_000))
    set_limit("file_bytes", 100_000)
    with pytest.raises(LimitError, match="unpacked size"):
        read_sheet(tmp_path / "big.xlsx", HEADINGS)
