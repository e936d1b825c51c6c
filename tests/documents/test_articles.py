"""Reading JATS, HTML, DOCX and PDF, and refusing what is hostile or too large."""

import io
import zipfile
import zlib

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

import exact
from exact.documents.formats import read_article
from tests.articles import as_pdf, write_docx


def texts(table):
    return [[cell.text for cell in row] for row in table.grid]


def pdf(draw, **options):
    file = io.BytesIO()
    canvas = Canvas(file, **options)
    draw(canvas)
    canvas.save()
    return file.getvalue()


def test_no_entity_is_expanded_and_no_file_is_fetched(tmp_path):
    (tmp_path / "secret").write_text("SECRET")
    (tmp_path / "own.dtd").write_text('<!ENTITY outer "SECRET">')
    article = read_article(
        f'<!DOCTYPE article SYSTEM "{tmp_path / "own.dtd"}" [<!ENTITY file SYSTEM "{tmp_path / "secret"}">'
        '<!ENTITY inner "SECRET">]><article><p>a &file;&inner;&outer; &plusmn; b</p></article>'.encode()
    )
    assert [each.text for each in article.paragraphs] == ["a ± b"]


def test_entities_that_multiply_cost_nothing():
    entities = "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(10))
    data = f'<!DOCTYPE article [<!ENTITY e0 "ha">{entities}]><article><p>a&e10;</p></article>'.encode()
    try:
        assert read_article(data).paragraphs[0].text == "a"
    except exact.InputError as error:  # Some versions of libxml2 refuse them unread.
        assert "entity" in str(error)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"<article><sec>" + b"<p>" * 220 + b"</p>" * 220 + b"</sec></article>", "nesting"),
        (b"<article><sec>" + b"<p>" * 5000 + b"</p>" * 5000 + b"</sec></article>", "nesting"),
        (b"<html>" + b"<div>" * 5000, "nesting"),
        (b'<table><tr><td colspan="99999999999999999999">1', "span"),
        (b"<table>" + b'<tr><td colspan="1000">1' * 600, "cells"),
        (b"<html>" + b"<br>" * 1_000_001, "elements"),
        (b"%PDF-1.4\n1 0 obj<<>>stream\n" + zlib.compress(bytes(2_000_000)), "unpacked"),
        (pdf(lambda canvas: [canvas.showPage() for _ in range(301)]), "pages"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_document_past_a_limit_is_refused(data, cause):
    exact.set_limit("file_bytes", 1_000_000)
    with pytest.raises(exact.LimitError, match=cause):
        read_article(data)


def test_a_docx_is_measured_before_it_is_unpacked(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", bytes(200_000))
    exact.set_limit("file_bytes", 100_000)
    with pytest.raises(exact.LimitError, match="unpacked size"):
        exact.audit_file(tmp_path / "a.docx")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdf(lambda canvas: canvas.rect(0, 0, 99, 99, fill=1)), "no text"),
        (pdf(lambda canvas: canvas.drawString(9, 9, "a"), encrypt=StandardEncryption("word")), "password"),
        (b"%PDF-1.4 and no more", "damaged"),
        (b"PK\x03\x04word/document.xml", "damaged"),
        (b"<?xml version='1.0'?><article><p>", "damaged"),
        (b"<?xml version='1.0'?><recipe/>", "no JATS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_document_is_told_why(data, cause):
    with pytest.raises(exact.InputError, match=cause):
        read_article(data)


def test_a_journals_page_gives_its_table_with_what_wraps_it():
    (table,) = read_article(
        b"<html><nav>Menu</nav><table><tr><td><script>a()</script><div class='table-wrap' id='T2'><h3>Table 2</h3>"
        b"<p>Harms</p><div><table><tr><th>P<tr><td>.04<a><sup>a</sup></a><tr><td>1</table></div>"
        b"<ul><li><sup>a</sup>One</li><li>Two</li></ul></div></table>"
    ).tables
    assert (table.name, table.label, table.caption, table.notes) == (
        "T2",
        "Table 2",
        "Harms",
        ["ᵃOne", "Two"],
    )
    assert texts(table) == [["P"], [".04ᵃ"], ["1"]]


def test_a_table_that_is_a_picture_is_remarked_on():
    article = read_article(
        b"<article><sec><p>a</p><table-wrap id='T3'><graphic/></table-wrap></sec></article>"
    )
    assert "T3" in article.remarks[0]


def test_tracked_changes_are_read_as_accepted(tmp_path):
    run = "<w:r><w:t>{}</w:t></w:r>".format
    write_docx(tmp_path / "a.docx", f"<w:p>{run('0.0')}<w:del>{run(3)}</w:del><w:ins>{run(4)}</w:ins></w:p>")
    assert read_article((tmp_path / "a.docx").read_bytes()).paragraphs[0].text == "0.04"


@pytest.mark.parametrize("is_ruled", [False, True])
def test_a_table_of_a_pdf_runs_on_over_pages_with_its_wrapped_labels(tmp_path, is_ruled):
    rows = [["Event", "Drug", "Placebo", "P"]]
    rows += [
        [f"A label that is long enough to need several lines, number {at}", f"{at} (1)", "2 (2)", "0.5"]
        for at in range(60)
    ]
    as_pdf(tmp_path / "a.pdf", "\n".join(map("|".join, rows)), is_ruled=is_ruled)
    (table,) = read_article((tmp_path / "a.pdf").read_bytes()).tables
    assert texts(table) == rows


def test_a_table_that_is_printed_sideways_is_read():
    rows = [["Event", "Drug", "Placebo"], ["Rash", "1/9", "2/9"], ["Itch", "3/9", "4/9"]]

    def draw(canvas):
        canvas.rotate(90)
        for y, row in enumerate(rows):
            for x, text in enumerate(row):
                canvas.drawString(100 + 90 * x, -100 - 20 * y, text)

    assert texts(read_article(pdf(draw)).tables[0]) == rows
