"""Telling an article's format from its content."""

import re

from exact.documents.article import Article
from exact.documents.decoding import decode
from exact.documents.markup import read_html, read_jats
from exact.documents.pdf import read_pdf
from exact.documents.word import is_docx, read_docx

# The files of a folder that are read. Plain text there is as likely to be a README or a list of the others.
ARTICLE_SUFFIXES = (".nxml", ".xml", ".html", ".htm", ".xhtml", ".docx", ".pdf")
SHEET_SUFFIXES = (".xlsx", ".csv", ".tsv", ".md", ".txt")

_OPENING = 8_192
_FIRST_TAG = re.compile(
    r"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+)*+<(?:!doctype\s+)?([\w:-]+)", re.IGNORECASE | re.DOTALL
)
_HTML_TAGS = ("html head body meta title link style script div section main figure table p h1 h2 h3").split()
_CHARSET = re.compile(
    rb"<meta[^>]{0,200}charset=[\"']?(windows-125\d|iso-8859-\d+|shift_jis|euc-\w\w|gb\w+|big5)", re.I
)


def read_article(data: bytes, encoding: str | None = None) -> Article | None:
    """JATS, HTML, DOCX or PDF. Anything else gives None, and may be a sheet."""
    if b"%PDF-" in data[:1024].lstrip()[:8] or data.startswith(b"%PDF"):
        return read_pdf(data)
    if is_docx(data):
        return read_docx(data)
    opening = data[:_OPENING].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").decode("latin-1")
    first = _FIRST_TAG.match(opening)
    if first is None:
        return None
    name = first[1].lower()
    is_xml = (
        "<?xml" in opening or "<!DOCTYPE" in opening or re.search(r"<(?:front|sec|table-wrap)\b", opening)
    )
    if name in ("html", "head", "meta") or (name in (*_HTML_TAGS, "article") and not is_xml):
        stated = None if data.isascii() or _is_utf8(data) else _CHARSET.search(data[:_OPENING])
        return read_html(decode(data, encoding or (stated[1].decode() if stated else None))[0])
    return read_jats(data) if is_xml or name == "article" else None


def _is_utf8(data: bytes) -> bool:
    """A browser saves a page as UTF-8, whatever the page says of itself."""
    return "\ufffd" not in data.decode(errors="replace")
