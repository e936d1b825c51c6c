"""JATS XML and HTML, which share their model of a table. No entity is expanded, and nothing is fetched."""

import html.entities
import itertools
import re
from collections.abc import Iterator
from typing import Any

from exact import limits
from exact.documents.article import (
    BESIDE_A_TABLE,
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
from exact.errors import InputError, LimitError

Element = Any

_UNSEEN = frozenset(
    (
        "script style noscript template nav svg head button select tex-math annotation ref-list object-id"
        " alt-text journal-meta contrib-group permissions sub-article del"
    ).split()
)
_BLOCKS = frozenset(
    (
        "p div li dd dt ul ol section article main body blockquote figure figcaption caption header "
        "footer aside sec list list-item def-item fn fig abstract boxed-text table table-wrap tr td th "
        "title h1 h2 h3 h4 h5 h6"
    ).split()
)
_BREAKS = _BLOCKS | {"br", "break", "def"}
_WRAPPER = re.compile(r"(?<![a-z])(?:table|tbl|tw)", re.IGNORECASE)
_RAISED_STYLE = re.compile(r"vertical-align: ?super")


def parse_xml(data: bytes) -> Element:
    """The root of an XML document whose entities are left as they stand."""
    from lxml import etree

    limits.ELEMENTS.require(data.count(b"<") - data.count(b"</"), "the number of elements")
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True)
    try:
        return _within_depth(etree.fromstring(data.lstrip(), parser))
    except etree.XMLSyntaxError as error:
        _refuse_depth(str(error))
        raise InputError(f"its XML is damaged: {error.msg}. Download or save it again.") from None


def read_jats(data: bytes) -> Article:
    """An article in JATS, as PubMed Central and many publishers serve it."""
    root = parse_xml(data)
    if not any(_tag(each) in ("p", "table", "article-title") for each in root.iter()):
        raise InputError("it is XML, but no JATS article. Give the article as JATS, HTML, DOCX or PDF.")
    title = next((_text(each) for each in root.iter("{*}article-title")), "")
    pictured = [
        wrap.get("id") or "one with no id"
        for wrap in root.iter("{*}table-wrap")
        if next(wrap.iter("{*}table"), None) is None
    ]
    remarks = [f"Not read, being pictures: the tables {', '.join(pictured)}."] if pictured else []
    return assembled(title, _flow(root), remarks)


def read_html(text: str) -> Article:
    """A journal's page, as a browser saved it."""
    from lxml import etree

    limits.ELEMENTS.require(text.count("<") - text.count("</"), "the number of elements")
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    root = etree.fromstring(text.encode(errors="replace"), parser)
    _refuse_depth(str(parser.error_log))
    if root is None:
        raise InputError("it is empty.")
    title = next((_text(each) for tag in ("h1", "title") for each in root.iter(tag)), "")
    return assembled(title, _flow(_within_depth(root)))


def _refuse_depth(complaint: str) -> None:
    if "xcessive depth" in complaint:
        raise LimitError(f"its nesting is past the limit of {min(limits.NESTING.value, 256)} levels.")


def _within_depth(root: Element) -> Element:
    level, depth = [root], 0
    while level:
        level, depth = [child for parent in level for child in parent], depth + 1
    limits.NESTING.require(depth, "the depth of its nesting")
    return root


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def _text(element: Element) -> str:
    return spaced(_inline(element))


def _inline(element: Element) -> str:
    tag = _tag(element)
    if not tag:
        # A DTD's own name for a character, such as &plusmn;, is looked up. No declaration is ever read.
        return html.entities.html5.get(f"{getattr(element, 'name', '')};", "")
    if tag in _UNSEEN:
        return ""
    parts = [_inline(child) + (child.tail or "") for child in element]
    if tag == "msup" and parts:
        parts[-1] = raised(parts[-1].strip())
    text = (element.text or "") + "".join(parts)
    is_mark = element.get("ref-type") in ("table-fn", "fn") or (tag == "label" and len(text.strip()) < 3)
    if tag == "sup" or is_mark or _RAISED_STYLE.search(element.get("style", "")):
        return raised(text)
    return f" {text} " if tag in _BREAKS else text


def _flow(element: Element, level: int = 0) -> Iterator[Block]:
    """The blocks inside an element. Those that stand inside a paragraph, as JATS allows, come after it."""
    pending, floats = [element.text or ""], list[Block]()
    for child in element:
        tag = _tag(child)
        if tag in _UNSEEN or not (tag in _BLOCKS or _holds_blocks(child)):
            pending.append(_inline(child))
        elif _tag(element) == "p":
            floats += _blocks(child, level)
        else:
            yield Paragraph(spaced("".join(pending)))
            pending = []
            yield from _blocks(child, level)
        pending.append(child.tail or "")
    yield Paragraph(spaced("".join(pending)))
    yield from floats


def _holds_blocks(element: Element) -> bool:
    return any(_tag(each) in _BLOCKS for each in element.iter())


def _blocks(element: Element, level: int) -> Iterator[Block]:
    tag = _tag(element)
    if tag == "table-wrap" or _is_wrapper(element):
        yield from _wrapped(element)
    elif tag == "table" and not _is_for_layout(element):
        yield _table(element)
    elif re.fullmatch("h[1-6]", tag):
        yield Heading(_text(element), int(tag[1]))
    elif tag == "title" and _tag(element.getparent()) == "sec":
        yield Heading(_text(element), level)
    elif tag == "fig":
        yield Paragraph(_text(element), BESIDE_A_TABLE)
    else:
        yield from _flow(element, level + (tag == "sec"))


def _is_for_layout(table: Element) -> bool:
    """Whether it only positions a page. A small table inside a cell of data does not make it so."""
    return any(len(inner.findall(".//{*}tr")) > 2 for inner in table.iterdescendants("{*}table"))


def _is_wrapper(element: Element) -> bool:
    """Whether an element of a page holds just one table, with its caption and its notes."""
    tag = _tag(element)
    if tag != "figure" and not (tag in ("div", "section") and _WRAPPER.search(element.get("class", ""))):
        return False
    before = itertools.takewhile(lambda each: not _holds_table(each), element)
    return len(list(element.iter("{*}table"))) == 1 and (tag == "figure" or any(map(_text, before)))


def _holds_table(element: Element) -> bool:
    return bool(_tag(element)) and next(element.iter("{*}table"), None) is not None


def _wrapped(wrap: Element) -> Iterator[PrintedTable]:
    """What stands before the table is its caption, and what stands after it are its notes."""
    tables, before, after = list[PrintedTable](), list[str](), list[str]()

    def gather(parent: Element) -> None:
        for child in parent:
            if _tag(child) == "table":
                tables.append(_table(child))
            elif _holds_table(child):
                gather(child)
            elif tables and _tag(child) != "figcaption":
                after.extend(_notes(child))
            else:
                before.append(_text(child) if _tag(child) != "label" else "".join(child.itertext()))

    gather(wrap)
    for table in tables:
        table.name = wrap.get("id") or table.name
        table.caption = spaced(" ".join([*before, table.caption]))
        table.notes += filter(None, after)
        yield table


def _notes(element: Element) -> Iterator[str]:
    if _tag(element) in ("fn", "p", "li", "dl") or not any(map(_holds_blocks, element)):
        yield _text(element)
    else:
        yield from (note for child in element for note in _notes(child))


def _table(table: Element) -> PrintedTable:
    parts = [("tbody", [child]) if _tag(child) == "tr" else (_tag(child), list(child)) for child in table]
    head, body, foot = (
        [row for tag, rows in parts if tag == wanted for row in rows if _tag(row) == "tr"]
        for wanted in ("thead", "tbody", "tfoot")
    )
    notes = [row for row in foot if len(_cells(row)) == 1]
    body += [row for row in foot if len(_cells(row)) > 1]
    caption = next((_text(child) for child in table if _tag(child) == "caption"), "")
    # A cell of the header never reaches into the body.
    rows = [_cells(row, len(head) - at) for at, row in enumerate(head)] + list(map(_cells, body))
    return PrintedTable(
        laid_out(rows), len(head), table.get("id", ""), caption=caption, notes=list(map(_text, notes))
    )


def _cells(row: Element, deepest: int = 10**18) -> list[Written]:
    return [
        Written(_text(cell), min(_span(cell, "rowspan"), deepest), _span(cell, "colspan"))
        for cell in row
        if _tag(cell) in ("td", "th")
    ]


def _span(cell: Element, attribute: str) -> int:
    digits = re.match(r"\s*([0-9]{1,18})", cell.get(attribute, ""))
    return max(int(digits[1]), 1) if digits else 1
