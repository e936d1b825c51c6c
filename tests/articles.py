"""Small made-up articles in each format. A table is typed with | between cells, ^ before a raised mark, and
< or ' for a cell that the one to its left or above it spans."""

import csv
import re
import zipfile
from html import escape

from scipy import stats


def chi2(*rows, yates=False):
    return f"{stats.chi2_contingency(rows, correction=yates).pvalue:.3f}"


def fisher(*rows, **options):
    return f"{stats.fisher_exact(rows, **options).pvalue:.3f}"


def grid_of(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().splitlines()]


def spans(grid, top, left):
    def run(cells, sign):
        return next((at for at, cell in enumerate([*cells, ""], 1) if cell != sign))

    return run([row[left] for row in grid[top + 1 :]], "'"), run(grid[top][left + 1 :], "<")


def tagged(text, tag="sup"):
    return re.sub(r"\^(\w)", rf"<{tag}>\1</{tag}>", escape(text, quote=False))


def rows_of(table):
    grid = grid_of(table)
    cell = '<td rowspan="{}" colspan="{}">{}</td>'
    return "".join(
        "<tr>"
        + "".join(
            cell.format(*spans(grid, y, x), tagged(text))
            for x, text in enumerate(row)
            if text not in ("<", "'")
        )
        + "</tr>"
        for y, row in enumerate(grid)
    )


def as_html(path, table, methods="", note="", text="", caption="Outcomes"):
    path.write_text(
        f"<!DOCTYPE html><html><body><h2>Methods</h2><p>{methods}</p><h2>Results</h2><p>{text}</p><p>Table "
        f"1. {caption}</p>"
        f"<table>{rows_of(table)}</table><p>{tagged(note)}</p></body></html>",
        encoding="utf-8",
    )


def as_nxml(path, table, methods="", note="", text="", caption="Outcomes"):
    path.write_text(
        f'<?xml version="1.0"?><article><body><sec><title>Methods</title><p>{methods}</p></sec>'
        f'<sec><title>Results</title><p>{text}<table-wrap id="T1"><label>Table 1</label>'
        f"<caption><p>{caption}</p></caption><table><tbody>{rows_of(table)}</tbody></table>"
        f"<table-wrap-foot><p>{tagged(note)}</p></table-wrap-foot></table-wrap></p></sec></body></article>",
        encoding="utf-8",
    )


def write_docx(path, body):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "word/document.xml", f'<w:document xmlns:w="urn:word"><w:body>{body}</w:body></w:document>'
        )


def as_docx(path, table, methods="", note="", text="", caption="Outcomes"):
    def paragraph(words):
        raised = (
            '</w:t></w:r><w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>\\1</w:t></w:r><w:r><w:t>'
        )
        return "<w:p><w:r><w:t>" + re.sub(r"\^(\w)", raised, escape(words)) + "</w:t></w:r></w:p>"

    def cell(y, x):
        down, across = spans(grid, y, x)
        merge = "<w:vMerge/>" if grid[y][x] == "'" else '<w:vMerge w:val="restart"/>' * (down > 1)
        content = paragraph(grid[y][x].strip("'"))
        return f'<w:tc><w:tcPr><w:gridSpan w:val="{across}"/>{merge}</w:tcPr>{content}</w:tc>'

    grid = grid_of(table)
    rows = "".join(
        "<w:tr>" + "".join(cell(y, x) for x in range(len(row)) if row[x] != "<") + "</w:tr>"
        for y, row in enumerate(grid)
    )
    above = "".join(map(paragraph, [methods, text, f"Table 1. {caption}"]))
    write_docx(path, f"{above}<w:tbl>{rows}</w:tbl>{paragraph(note)}")


def as_pdf(path, table, methods="", note="", text="", caption="Outcomes", is_ruled=False):
    from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

    grid = grid_of(table)
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black")] * is_ruled
    for y, row in enumerate(grid):
        for x in (x for x, cell in enumerate(row) if cell not in ("<", "'")):
            down, across = spans(grid, y, x)
            style += [("SPAN", (x, y), (x + across - 1, y + down - 1))] * (down * across > 1)
    cells = [
        [Paragraph(tagged(cell, "super")) if cell not in ("<", "'") else "" for cell in row] for row in grid
    ]
    above = [
        part for words in (methods, text, f"Table 1. {caption}") for part in (Paragraph(words), Spacer(1, 12))
    ]
    story = [*above, Table(cells, style=style, repeatRows=1), Spacer(1, 6), Paragraph(tagged(note, "super"))]
    SimpleDocTemplate(str(path), leftMargin=10, rightMargin=10).build(story)


def as_csv(path, table, note="", caption="Outcomes"):
    rows = [["" if cell in ("<", "'") else cell.replace("^", "") for cell in row] for row in grid_of(table)]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([[f"Table 1. {caption}"], *rows, [note.replace("^", "")]])


WRITERS = {"html": as_html, "nxml": as_nxml, "docx": as_docx, "pdf": as_pdf, "csv": as_csv}
