"""A JATS article in the other formats in which a reviewer may get it. None of this uses the audit's readers."""

import copy
import shutil
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from lxml import etree

_TAGS = {
    **{tag: tag for tag in ("p", "table", "thead", "tbody", "tfoot", "tr", "td", "th", "sup", "sub")},
    **dict.fromkeys(
        ("sec", "abstract", "table-wrap", "table-wrap-foot", "fn", "fig", "list", "list-item"), "div"
    ),
    **{"italic": "i", "bold": "b", "break": "br"},
}
_STYLE = (
    "body { font: 10pt 'DejaVu Serif' } table { font-size: 8pt; border-collapse: collapse } td, th { "
    "padding: 2px 5px }"
)
_RULES = "td, th { border: 1px solid }"
_FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"


def parsed(path: Path) -> Any:
    return etree.parse(path, etree.XMLParser(resolve_entities=False, no_network=True, remove_pis=True))


def _page(source: Path, style: str = "") -> Any:
    """The article with HTML's tags. Captions and notes become plain paragraphs, as in a manuscript."""
    tree = parsed(source)
    page = etree.fromstring(
        f'<html><head><meta charset="utf-8"/><style>{style}</style></head><body><h1/></body></html>'
    )
    page[1][0].text = "".join(tree.find(".//article-title").itertext())
    page[1].extend(
        map(copy.deepcopy, tree.xpath("/*/front//abstract | /*/body | /*/floats-group | /*/back//table-wrap"))
    )
    etree.strip_elements(page, "tex-math", "object-id", "graphic", "colgroup", "col", with_tail=False)
    for wrap in page.xpath(".//table-wrap | .//fig"):
        caption = etree.Element("p")
        for part in wrap.xpath("label | caption/*"):
            part.tag, part.tail = "span", " "
            caption.append(part)
        wrap.insert(0, caption)
        for paragraph in wrap.xpath("ancestor::p")[:1]:
            wrap[-1].tail, wrap.tail = None, wrap.tail and f" {wrap.tail}"
            paragraph.addnext(wrap)
    for label in page.xpath(".//fn/label[following-sibling::p]"):
        note = label.getnext()
        label.tag, label.tail, note.text = "sup", note.text, None
        note.insert(0, label)
    for element in page[1].xpath("*[not(self::h1)]/descendant-or-self::*"):
        is_mark = element.get("ref-type") == "table-fn" and not element.xpath("sup | ancestor::sup")
        depth = len(element.xpath("ancestor::div"))
        element.tag = (
            "sup"
            if is_mark
            else f"h{min(depth + 1, 6)}"
            if element.tag == "title"
            else _TAGS.get(element.tag, "span")
        )
        for name in set(element.attrib) - {"id", "colspan", "rowspan", "align", "valign"}:
            del element.attrib[name]
    for span in page.xpath(".//span[.//div or .//p or .//table]"):
        span.tag = "div"
    return page


def _html(source: Path, target: Path, style: str = "") -> Path:
    target.write_bytes(
        b"<!DOCTYPE html>" + etree.tostring(_page(source, style), method="html", encoding="utf-8")
    )
    return target


def _run(*words: object) -> None:
    subprocess.run(list(map(str, words)), check=True, capture_output=True)


def by_pandoc(source: Path, target: Path) -> None:
    """By way of HTML, since pandoc 2's reader of JATS drops spans, header rows and many whole tables."""
    page = _html(source, target.with_suffix(".tmp"))
    _run("pandoc", "--from=html", "--standalone", page, "-o", target)
    page.unlink()


def by_pandoc_directly(source: Path, target: Path) -> None:
    _run("pandoc", "--from=jats", "--standalone", source, "-o", target)


def by_chromium(source: Path, target: Path, is_ruled: bool) -> None:
    page = _html(source, target.with_suffix(".tmp.html"), _STYLE + _RULES * is_ruled)
    _run(
        "chromium",
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        f"--print-to-pdf={target}",
        page,
    )
    page.unlink()


def by_reportlab(source: Path, target: Path, is_ruled: bool) -> None:
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase import pdfmetrics, ttfonts
    from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer

    pdfmetrics.registerFont(ttfonts.TTFont("DejaVu", _FONT))
    prose = ParagraphStyle("prose", fontName="DejaVu", fontSize=9, leading=11, spaceAfter=8)
    small = ParagraphStyle("cell", fontName="DejaVu", fontSize=7, leading=8.5)
    story = []
    for element in _page(source)[1].xpath(
        ".//*[self::table or self::p or starts-with(name(), 'h')][not(ancestor::table or ancestor::p)]"
    ):
        if element.tag != "table":
            story.append(Paragraph(_markup(element), prose))
        elif element.xpath(".//td"):
            story += [
                _reportlab_table(element, lambda cell: Paragraph(_markup(cell), small), is_ruled),
                Spacer(1, 6),
            ]
    SimpleDocTemplate(str(target), leftMargin=30, rightMargin=30).build(story)


def _markup(element: Any) -> str:
    inner = escape(element.text or "") + "".join(
        _markup(child) + escape(child.tail or "") for child in element
    )
    return f"<super>{inner}</super>" if element.tag == "sup" else "<br/>" if element.tag == "br" else inner


def _placed(table: Any) -> tuple[list[list[Any]], list[tuple[tuple[int, int], tuple[int, int]]]]:
    """The grid, with None under a spanning cell, and the corners of each span."""
    rows, cells, spans = table.xpath(".//tr"), dict[tuple[int, int], Any](), []
    for top, row in enumerate(rows):
        left = 0
        for cell in row:
            while (top, left) in cells:
                left += 1
            down, across = min(int(cell.get("rowspan", 1)), len(rows) - top), int(cell.get("colspan", 1))
            cells |= {(top + y, left + x): None for y in range(down) for x in range(across)}
            cells[top, left] = cell
            spans += [((left, top), (left + across - 1, top + down - 1))] * (down * across > 1)
    width = max((left for _, left in cells), default=0) + 1
    return [[cells.get((top, left)) for left in range(width)] for top in range(len(rows))], spans


def _reportlab_table(table: Any, drawn: Callable[[Any], Any], is_ruled: bool) -> Any:
    from reportlab.platypus import Table

    grid, spans = _placed(table)
    style: list[Any] = [("GRID", (0, 0), (-1, -1), 0.4, "black")] * is_ruled
    style += [(side, (0, 0), (-1, -1), 3) for side in ("LEFTPADDING", "RIGHTPADDING")]
    style += [("SPAN", *corners) for corners in spans]
    share = 520 / (len(grid[0]) + 1)
    cells = [["" if cell is None else drawn(cell) for cell in row] for row in grid]
    return Table(cells, [2 * share] + [share] * (len(grid[0]) - 1), style=style, splitInRow=1)


def by_pasting(source: Path, target: Path) -> None:
    """A sheet for each table, as plain text: spans, raised marks and the article's methods are lost."""
    import openpyxl

    def text(element: Any) -> str:
        return "" if element is None else " ".join("".join(element.itertext()).split())

    book = openpyxl.Workbook()
    for wrap in parsed(source).xpath("//table-wrap[.//table]"):
        sheet = book.create_sheet(wrap.get("id")[:31])
        sheet.append([text(wrap.find("caption"))])
        for row in _placed(wrap.find(".//table"))[0]:
            sheet.append([text(cell).lstrip("=") for cell in row])
        for note in wrap.xpath("table-wrap-foot/*"):
            sheet.append([text(note)])
    book.save(target)


# Each form's suffix, whether its program is here, and how to make it.
FORMS: dict[str, tuple[str, object, Callable[[Path, Path], None]]] = {
    "HTML": (".html", shutil.which("pandoc"), by_pandoc),
    "DOCX": (".docx", shutil.which("pandoc"), by_pandoc),
    "HTML, straight from JATS": (".html", shutil.which("pandoc"), by_pandoc_directly),
    "Pasted into a workbook": (".xlsx", True, by_pasting),
    "PDF, Chromium, ruled": (".pdf", shutil.which("chromium"), partial(by_chromium, is_ruled=True)),
    "PDF, Chromium, no rules": (".pdf", shutil.which("chromium"), partial(by_chromium, is_ruled=False)),
    "PDF, ReportLab, ruled": (".pdf", Path(_FONT).exists(), partial(by_reportlab, is_ruled=True)),
    "PDF, ReportLab, no rules": (".pdf", Path(_FONT).exists(), partial(by_reportlab, is_ruled=False)),
}
