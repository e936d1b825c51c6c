"""Footnote marks. Raised text is kept as Unicode superscripts, so every format gives it alike."""

import re

from exact.documents.cells import tidy

_PLAIN, _RAISED = "0123456789-+()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_RAISE = str.maketrans(_PLAIN + "−–", _RAISED + "⁻⁻")
_LOWER = str.maketrans(_RAISED + "∗⁎", _PLAIN + "**", "⁽⁾")
_SIGNS = "*∗⁎†‡§¶#‖∥∧^$¥£€&¤ǂ¦♣♠◆▼♦◊★☆■▲"
# The characters of a mark, for use between square brackets.
MARKS = re.escape(_RAISED + _SIGNS)
_MARK = re.compile(rf"([{re.escape(_SIGNS)}])\1*|[⁰¹²³⁴-⁹]+|[{_RAISED[14:]}]")
_RUN = re.compile(rf"[{MARKS}]+(?:[ ,]{{1,2}}[{MARKS}]+)*")


def raised(text: str) -> str:
    return text.lower().translate(_RAISE)


def marks_of(text: str) -> list[str]:
    """The marks in a text, on the line again.

    >>> marks_of("0.03ᵃ,ᵇ **")
    ['a', 'b', '**']
    """
    return [mark[0].translate(_LOWER) for mark in _MARK.finditer(text)]


def unmarked(text: str) -> str:
    """The text on one line, without its marks."""
    return " ".join(_RUN.sub(" ", tidy(text)).split())
