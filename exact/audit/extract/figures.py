"""What the figures in one cell can be: a count with its percentage, a split such as 13:13, a size, or a mean."""

import math
import re
from fractions import Fraction
from typing import Literal, NamedTuple

from exact.audit.printed import read_printed
from exact.caching import cached
from exact.documents.marks import unmarked

INTEGER = r"(?:[1-9][0-9]{0,2}(?:[,'’ ][0-9]{3}){1,2}(?![0-9])|[0-9]{1,9})"
PERCENT = r"(?:(?:< ?)?(?:[0-9]{1,3}(?:[.,·][0-9]{1,6})?|[.·][0-9]{1,6}))"
SIZE = re.compile(rf"(?:[nN] ?[=:]|\b[nN][o°]?\.? ?=?) ?({INTEGER})(?![.,·]?\d| ?%)")
# What a spreadsheet makes of 10/25.
DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[-. ]+[A-Z][a-z]{2}|[A-Z][a-z]{2}[- ]\d\d")

_OVER = r" ?(?:[/⁄∕]|of|out of) ?"
_COUNT = rf"(?P<count>{INTEGER})(?:{_OVER}(?P<total>{INTEGER}))?"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_COUNT} ?[(\[] ?(?P<percent>{PERCENT}) ?(?:%(?:[;,][^()]*)?)? ?[)\]](?: ?%)?(?: ?[(\[][^()]*[)\]])?",
        rf"{_COUNT} ?[ ,;/=] ?(?P<percent>{PERCENT}) ?%",
        rf"(?P<percent>{PERCENT}) ?% ?[(\[ ] ?(?:n ?= ?)?{_COUNT} ?[)\]]?(?: ?[(\[][^()]*[)\]])?",
        rf"(?P<percent>{PERCENT}) ?[(\[] ?(?P<count>{INTEGER}){_OVER}(?P<total>{INTEGER}) ?[)\]]",
        rf"(?P<count>{INTEGER}) ?\((?P<percent>{PERCENT}) ?%?\) ?/ ?(?P<total>{INTEGER})",
        rf"(?P<count>{INTEGER})(?: (?:of|out of) (?P<total>{INTEGER}))?(?: ?\([-–—]?\))?",
    )
]
_PERCENT_FIRST = re.compile(rf"(?P<percent>{PERCENT}) ?[(\[] ?(?P<count>{INTEGER}) ?[)\]]")
_SPLIT = re.compile(rf"({INTEGER}(?: ?[/:] ?{INTEGER})+)(?: ?[(\[][\d.,·%/: ]+[)\]])?")
_SPLIT_WITH_PERCENTS = re.compile(rf"(?:{INTEGER} ?\({PERCENT} ?%?\)(?: ?[/:] ?|$)){{2,}}")
_OWN_SIZE = re.compile(rf"(?<=[\d)%])[;,]? ?[(\[]?[nN] ?= ?({INTEGER})(?:[)\]]$|(?=\)$)|$)")
_BLANK = re.compile(r"[-–—.…]*|n/?a|n\.[ad]\.|nd|none|nil", re.IGNORECASE)
_LONGEST = 80


class Figure(NamedTuple):
    """`parts` has the count, or each count of a split. `has_sign` is whether a % is printed."""

    kind: Literal["blank", "count", "split", "percent", "size", "summary", "words"]
    parts: tuple[int, ...] = ()
    percent: str = ""
    total: int | None = None
    has_sign: bool = False


@cached(8192)
def read_figure(cell: str, percent_first: bool = False) -> Figure:
    """`percent_first` is for a table that says that its cells are % (n).

    >>> [read_figure(cell).kind for cell in ("13 (50.0)", "13:13", "26.1 (4.2)", "n = 26")]
    ['count', 'split', 'summary', 'size']
    """
    text = re.sub(r"(?<=[)%]) ?[a-h](?:, ?[a-h])*$", "", unmarked(cell[: 2 * _LONGEST]))
    if _BLANK.fullmatch(text):
        return Figure("blank")
    if len(text) > _LONGEST or DATE.fullmatch(text):
        return Figure("words")
    if (size := SIZE.search(text)) and re.fullmatch(r"[\W]*", text.replace(size[0], "")):
        return Figure("size", (integer(size[1]),))
    total, has_sign = None, "%" in text
    if (own := _OWN_SIZE.search(text)) and not re.fullmatch(rf"{PERCENT} ?% ?\(n ?= ?\d+\)", text):
        rest = text[: own.start()]
        text, total = rest + ")" * (rest.count("(") - rest.count(")")), integer(own[1])
    for form in [_PERCENT_FIRST] * percent_first + _FORMS:
        if match := form.fullmatch(text):
            found = match.groupdict()
            total = integer(found["total"]) if found.get("total") else total
            return Figure("count", (integer(found["count"]),), found.get("percent") or "", total, has_sign)
    if split := _SPLIT.fullmatch(text):
        return Figure("split", tuple(map(integer, re.split("[/:]", split[1]))), has_sign=has_sign)
    if _SPLIT_WITH_PERCENTS.fullmatch(text):
        return Figure("split", tuple(map(integer, re.findall(rf"({INTEGER}) ?\(", text))), has_sign=True)
    if match := re.fullmatch(rf"({PERCENT}) ?%?", text):
        return Figure("percent", (), match[1], total, has_sign)
    is_figures = re.match(r"[^a-zA-Z]*\d|(?i:mean|median|m\b).{0,4}\d", text)
    return Figure("summary" if is_figures else "words", has_sign=has_sign)


def integer(text: str) -> int:
    return int(re.sub(r"\D", "", text))


@cached(8192)
def denominators(count: int, percent: str, loosely: bool = False) -> range:
    """Each n of which `count` is this percentage. `loosely` allows for a last digit that was cut or misrounded.

    >>> denominators(13, "52.0"), denominators(3, "12")
    (range(25, 26), range(24, 27))
    """
    low, high = _bounds(percent, loosely)
    if not count:
        return range(1, 10**18) if low <= 0 else range(0)
    if high <= 0:
        return range(0)
    return range(max(math.ceil(count / high), count), math.floor(count / low) + 1 if low > 0 else 10**18)


def numerators(size: int, percent: str) -> range:
    """Each count that is this percentage of `size`."""
    low, high = _bounds(percent, False)
    return range(max(math.ceil(low * size), 0), min(math.floor(high * size), size) + 1)


@cached(4096)
def _bounds(percent: str, loosely: bool) -> tuple[Fraction, Fraction]:
    printed = read_printed(percent, "," if "," in percent else ".", in_percent=True)
    value, unit = printed.value.rational, Fraction(*map(int, printed.unit.as_integer_ratio()))
    assert value is not None
    reach = unit if loosely else unit / 2
    return (Fraction(0), value) if printed.relation == "<" else (value - reach, value + reach)
