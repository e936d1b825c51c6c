"""The text of a PDF, as runs of characters with their places, in the order in which they were drawn."""

import ctypes
import math
import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from exact import limits
from exact.documents.marks import raised
from exact.errors import InputError, missing_extra

# Gaps, in ems: one that parts two words, and one that is wider than any space.
_WORD_GAP, _CELL_GAP = 0.14, 0.75
_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_CHUNK = 2**16


@dataclass
class Run:
    """Text on one line with no wide gap in it. `y` is its baseline, and grows downwards."""

    text: str
    left: float
    right: float
    y: float
    size: float
    page: int


class _Glyph(NamedTuple):
    text: str
    left: float
    right: float
    y: float
    size: float


def read_runs(data: bytes) -> list[Run]:
    """Every run but the running heads and page numbers."""
    try:
        import pypdfium2
    except ImportError:
        raise missing_extra("reading a PDF", "pypdfium2", "pdf") from None
    _require_bounded(data)
    pages, characters = [], 0
    try:
        document = pypdfium2.PdfDocument(data)
        try:
            limits.PAGES.require(len(document), "the number of pages")
            for number, page in enumerate(document):
                text = page.get_textpage()
                characters += text.count_chars()
                limits.ELEMENTS.require(characters, "the number of characters")
                pages.append(list(_runs(list(_glyphs(text)), number)))
                page.close()
        finally:
            document.close()
    except pypdfium2.PdfiumError as error:
        cause = "has a password" if "password" in str(error) else "is damaged"
        raise InputError(f"the PDF {cause}. Save or download it again.") from None
    runs = _without_furniture(pages)
    if not runs:
        raise InputError(
            "the PDF has no text, so it is probably a scan. Run OCR on it, or ask for the manuscript."
        )
    return runs


def _require_bounded(data: bytes) -> None:
    """Unpack each stream a little at a time, since PDFium would unpack any amount at once."""
    total, most, view = 0, limits.FILE_BYTES.value, memoryview(data)
    for start in _STREAM.finditer(data):
        if b"/Image" in data[max(start.start() - 400, 0) : start.start()].rpartition(b"obj")[2]:
            continue
        unpacker, at = zlib.decompressobj(), start.end()
        try:
            while not unpacker.eof and at < len(data) and total <= most:
                total += len(unpacker.decompress(view[at : at + _CHUNK // 8]))
                at += _CHUNK // 8
        except zlib.error:
            continue
        limits.FILE_BYTES.require(total, "its unpacked size so far")


def _glyphs(text: Any) -> Iterator[_Glyph]:
    """Each character, turned so that its line runs from left to right."""
    from pypdfium2 import raw

    box, matrix, x, y = raw.FS_RECTF(), raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    page = text.raw
    for at in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(page, at)
        if (
            code in (0, 10, 13)
            or 0xD800 <= code < 0xE000
            or (code == 32 and raw.FPDFText_IsGenerated(page, at))
        ):
            continue
        raw.FPDFText_GetLooseCharBox(page, at, box)
        raw.FPDFText_GetMatrix(page, at, matrix)
        raw.FPDFText_GetCharOrigin(page, at, x, y)
        size = abs(raw.FPDFText_GetFontSize(page, at)) * math.hypot(matrix.a, matrix.b) or 1.0
        character = "-" if code in (2, 0xFFFE) else chr(min(code, 0x10FFFF))
        if 0xFB00 <= code <= 0xFB06:
            character = unicodedata.normalize("NFKC", character)
        if abs(matrix.b) <= abs(matrix.a):
            yield _Glyph(character, x.value, box.right, -y.value, size)
        elif matrix.b > 0:
            yield _Glyph(character, y.value, box.top, x.value, size)
        else:
            yield _Glyph(character, -y.value, -box.bottom, -x.value, size)


def _width_of_a_space(glyphs: list[_Glyph]) -> float:
    """In ems, or 0 where words are set apart with no spaces drawn, as by TeX."""
    widths = Counter(round((each.right - each.left) / each.size, 2) for each in glyphs if each.text == " ")
    return widths.most_common(1)[0][0] if 20 * widths.total() > len(glyphs) else 0


def _runs(glyphs: list[_Glyph], page: int) -> Iterator[Run]:
    space = _width_of_a_space(glyphs)
    run, after_space = None, False
    for text, left, right, y, size in glyphs:
        if text.isspace():
            after_space = True
            continue
        if run:
            em = max(size, run.size)
            gap, rise = (left - run.right) / em, (run.y - y) / em
            if not space or after_space:
                widest = 2 * _CELL_GAP if space else _CELL_GAP
            else:
                # PDFium drops a space that is drawn alone. Any other gap parts two cells, however narrow.
                is_bound = text in "%()]=±" or (text.islower() and text != "p") or run.text[-1] in "([=±<>≤≥"
                widest = 0.45 if is_bound or abs(gap - space) < 0.04 else 0.22
            if abs(rise) > 0.6 or not -0.7 < gap < widest or (size == run.size and abs(rise) > 0.3 < gap):
                yield run
                run = None
        if run is None:
            run = Run(text, left, right, y, size, page)
        else:
            if size < 0.9 * run.size and rise > 0.15:
                text = raised(text)
            elif run.size < 0.9 * size and rise < -0.15:
                run.text, run.y, run.size = raised(run.text), y, size
            run.text += " " + text if after_space or gap > _WORD_GAP else text
            run.right = max(run.right, right)
        after_space = False
    if run:
        yield run


def _without_furniture(pages: list[list[Run]]) -> list[Run]:
    def key(run: Run) -> tuple[str, int]:
        return re.sub(r"\d+", "0", run.text), round(run.y)

    def outermost(page: list[Run]) -> list[Run]:
        top, bottom = min((run.y for run in page), default=0), max((run.y for run in page), default=0)
        return [run for run in page if min(run.y - top, bottom - run.y) < 3]

    seen = Counter(each for page in pages for each in set(map(key, outermost(page))))
    furniture = {
        each for each, count in seen.items() if count >= max(3, 0.45 * len(pages)) or count == len(pages) > 1
    }
    kept = []
    for page in pages:
        edge = outermost(page)
        # A header that is repeated above a long table has more parts than a running head.
        dropped = {
            id(run)
            for run in edge
            if key(run) in furniture and sum(abs(each.y - run.y) < 3 for each in edge) < 4
        }
        kept += [run for run in _without_line_numbers(page) if id(run) not in dropped]
    return kept


def _without_line_numbers(page: list[Run]) -> list[Run]:
    """Manuscripts number their lines in the left margin."""
    margin = min((run.left for run in page if not run.text.isdecimal()), default=0)
    numbers = [int(run.text[:9]) for run in page if run.text.isdecimal() and run.right < margin]
    is_numbered = len(numbers) > 5 and max(numbers) - min(numbers) == len(numbers) - 1
    return [run for run in page if run.right >= margin] if is_numbered else page
