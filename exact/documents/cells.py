"""The text of one cell: a heading, or a number with the marks of the writer's country."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

from exact.caching import cached
from exact.errors import InputError, quoted

Mark = Literal[".", ","]

# Not NFKC, which would turn the footnote mark of 0.03¹ into a digit.
_LOOKALIKES = {
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−‐‑‒﹣"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\0")),
}
_NUMERIC = re.compile(r"[^\w]*(?:[pP]\W+)?\d(?:[^a-zA-Z]|[a-zA-Z]{1,2}(?![a-zA-Z]))*+")
_NUMBER = re.compile(r"([+-]?)([.,·]?\d[\d.,·'’ ]*)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_UNGROUPED = re.compile(r"\d*[.,]?\d*")
_FIGURES = re.compile(r"(?:[.,]?\d)+")


class Shown(str):
    """A workbook's number as its cell shows it. It also keeps the number that is stored, and its format."""

    stored: float
    number_format: str


class Line(NamedTuple):
    """One row of a file, numbered as an editor shows it. `fault` says why its cells cannot be trusted."""

    number: int
    cells: tuple[str, ...]
    fault: str = ""


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation.

    >>> heading_key(" P-Value* "), heading_key("n₁"), heading_key("α′")
    ('pvalue', 'n1', "α'")
    """
    folded = unicodedata.normalize("NFKC", heading).casefold().replace("′", "'").replace("’", "'")
    return re.sub(r"[^\w'/]|_", "", folded)


def tidy(text: str) -> str:
    """The text with ASCII in place of wide digits, odd spaces and minus signs."""
    return (text.replace("\0", "") if text.isascii() else text.translate(_LOOKALIKES)).strip()


def is_numeric(cell: str) -> bool:
    """Whether a cell looks like figures, as 10/25 (40%) and P < .05 do, and not like words."""
    return _NUMERIC.fullmatch(cell) is not None


def plain_number(text: str, decimal: Mark | None) -> str:
    """A number with a decimal point and no marks between its thousands. Other text is left as it is.

    `decimal` is the file's decimal mark, if known. It matters only where both readings are possible.

    >>> [plain_number(text, ",") for text in ["0,050", "0·05", "1.234", "1 234,5", "−2,5E-3", "less"]]
    ['0.050', '0.05', '1234', '1234.5', '-2.5E-3', 'less']
    """
    match = _NUMBER.fullmatch(text := tidy(text))
    if not match:
        return text
    sign, figures, exponent = match[1], match[2].rstrip(), match[3] or ""
    if "·" in figures:
        figures, decimal = figures.replace("·", "."), "."
    grouped = None if exponent else _GROUPED.fullmatch(figures)
    if grouped and _has_two_readings(figures):
        if decimal is None:
            readings = f"{figures.replace(grouped[2], '')} or {figures.replace(',', '.')}"
            raise InputError(f"{quoted(text)} could be {readings}. Say which with --decimal.")
        grouped = None if grouped[2] == decimal else grouped
    if grouped:
        return sign + grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
    return sign + figures.replace(",", ".") + exponent if _UNGROUPED.fullmatch(figures) else text


def decimal_marks(cells: Iterable[str]) -> set[Mark]:
    """The marks that the cells use in a way that only a decimal mark is used."""
    marks: set[Mark] = set()
    for cell in cells:
        if not cell.isdecimal() and not isinstance(cell, Shown) and is_numeric(cell):
            marks.update(filter(None, map(_decimal_mark, _FIGURES.findall(cell.replace("·", ".")))))
    return marks


@cached(4096, setup=True)
def _decimal_mark(figures: str) -> Mark | None:
    grouped = _GROUPED.fullmatch(figures)
    if grouped and not _has_two_readings(figures):
        return "," if grouped[2] == "." else "."
    if grouped or figures.isdecimal() or not _UNGROUPED.fullmatch(figures):
        return None
    return "," if "," in figures else "."


def _has_two_readings(grouped: str) -> bool:
    return len(grouped) <= 7 and grouped[-4] in ".,"
