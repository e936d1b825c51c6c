"""A DOCX manuscript as it reads with its tracked changes accepted."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from exact import limits
from exact.documents.article import (
    Article,
    Block,
    Heading,
    Paragraph,
    PrintedTable,
    Written,
    assembled,
    laid_out,
    spaced,
)
from exact.documents.marks import raised
from exact.documents.markup import Element, parse_xml
from exact.errors import InputError

_BODY = re.compile(r"word/document\d*\.xml")
# Word stores a character of the Symbol font by its place in that font.
_SYMBOLS = {"63": "χ", "B1": "±", "A3": "≤", "B3": "≥", "3C": "<", "3E": ">", "2D": "-", "2A": "*", "3D": "="}
_CHARACTERS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_UNSEEN = ("del", "moveFrom", "Fallback", "pPr", "txbxContent")


def is_docx(data: bytes) -> bool:
    """Whether a file is a ZIP archive with the body of a Word document."""
    return data.startswith(b"PK\x03\x04") and b"word/document" in data and b"xl/workbook" not in data


def read_docx(data: bytes) -> Article:
    """Only the body is unpacked, so no picture or link is touched."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.FILE_BYTES.require(sum(each.file_size for each in archive.infolist()), "its unpacked size")
            body = archive.read(min(filter(_BODY.fullmatch, archive.namelist())))
    except (zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError, OSError):
        raise InputError("it is damaged, or is no DOCX document. Save it again as DOCX.") from None
    blocks = list(_flow(parse_xml(body)))
    title = next((block.text for block in blocks if isinstance(block, Heading) and not block.level), "")
    return assembled(title, (block for block in blocks if not isinstance(block, Heading) or block.level))


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _attribute(element: Element, name: str) -> str:
    return next((str(text) for key, text in element.items() if key.endswith("}" + name)), "")


def _setting(element: Element, *path: str) -> str | None:
    """The value of a property: empty where it is just present, and None where it is absent."""
    found = element.find("/".join("{*}" + step for step in path))
    return None if found is None else _attribute(found, "val")


def _number(element: Element, *path: str) -> int:
    text = _setting(element, *path) or ""
    return int(text[:18]) if text.isdecimal() else 0


def _flow(element: Element) -> Iterator[Block]:
    for child in element:
        if _tag(child) == "tbl":
            yield _table(child)
        elif _tag(child) == "p":
            yield _paragraph(child)
            for box in child.iter("{*}txbxContent"):
                if not any(_tag(each) in _UNSEEN for each in box.iterancestors()):
                    yield from _flow(box)
        elif _tag(child) not in _UNSEEN:
            yield from _flow(child)


def _paragraph(element: Element) -> Paragraph | Heading:
    text, style = spaced(_inline(element)), _setting(element, "pPr", "pStyle") or ""
    if style == "Title":
        return Heading(text, 0)
    if level := re.fullmatch(r"(?:heading|\w?berschrift|titre|t\w?tulo) ?([1-9])", style, re.IGNORECASE):
        return Heading(text, int(level[1]))
    return Paragraph(text)


def _inline(element: Element) -> str:
    tag = _tag(element)
    if tag == "t":
        return str(element.text or "")
    if tag == "sym":
        return _SYMBOLS.get(_attribute(element, "char")[-2:].upper(), "")
    if tag in _UNSEEN or tag == "rPr":
        return ""
    text = _CHARACTERS.get(tag, "") + "".join(map(_inline, element))
    if tag == "r" and _setting(element, "rPr", "vanish") in ("", "1", "true"):
        return ""
    if tag == "sup" or (tag == "r" and _setting(element, "rPr", "vertAlign") == "superscript"):
        return raised(text)
    return f"{text} " if tag == "p" else text


def _children(element: Element, tag: str) -> Iterator[Element]:
    """Also those that a content control wraps."""
    for child in element:
        if _tag(child) == tag:
            yield child
        elif _tag(child) in ("sdt", "sdtContent", "customXml"):
            yield from _children(child, tag)


def _table(table: Element) -> PrintedTable:
    kept = [row for row in _children(table, "tr") if _setting(row, "trPr", "del") is None]
    rows: list[list[Written]] = []
    # For each column, the row and the place in it of the cell that a merged cell below would continue.
    above: dict[int, tuple[int, int]] = {}
    for row in kept:
        left = _number(row, "trPr", "gridBefore")
        rows.append([Written("", 1, left)] if left else [])
        for cell in _children(row, "tc"):
            across = _number(cell, "tcPr", "gridSpan") or 1
            if _setting(cell, "tcPr", "vMerge") in ("", "continue") and left in above:
                top, at = above[left]
                rows[top][at] = rows[top][at]._replace(rows=len(rows) - top)
            else:
                above[left] = len(rows) - 1, len(rows[-1])
                rows[-1].append(Written(spaced(_inline(cell)), 1, across))
            left += across
    header = next((at for at, row in enumerate(kept) if _setting(row, "trPr", "tblHeader") is None), 0)
    return PrintedTable(laid_out(rows), header, _bookmark(table))


def _bookmark(table: Element) -> str:
    """The id that a converter has left just before a table and its caption."""
    for _, element in zip(range(4), table.itersiblings(preceding=True), strict=False):
        if _tag(element) in ("tbl", "bookmarkEnd"):
            break
        if _tag(element) == "bookmarkStart" and re.search(r"^[^_].*\d$", name := _attribute(element, "name")):
            return name
    return ""
