"""What a heading of a user's table says about the numbers below it."""

import re
from typing import NamedTuple

from exact.audit.names import read_name
from exact.caching import cached
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.documents.cells import heading_key, tidy
from exact.documents.headings import WORDS
from exact.registry.design import Design
from exact.registry.method import Variant, all_methods

INTERVAL = "interval"

# Other names for the inputs, and for the columns that say how each row was tested.
_SYNONYMS = {
    **{name: WORDS[name] for name in ("method", "sides", "alternative", "level", "p", "mu")},
    "k": WORDS["events"],
    "n": WORDS["total"],
    **{name: (f"group{at}",) for at, name in enumerate(TWO_BINOMIALS.counts, 1)},
    **{cell: (f"{cell}i",) for cell in "abcd"},
}
SYNONYMS = {key: name for name, keys in _SYNONYMS.items() for key in keys}

_PVALUE = re.compile(
    r"(?<!mid[ -])\b(?:p[\W_]*val(?:ues?|eur|ore?)?|p[\W_]*wert|valor[\W_]*p|sig|significance|prob|p)\b"
)
_FOOTNOTE = re.compile(
    r"[ᵃᵇᶜᵈ¹³]|(?<=value) ?\(?[a-d1-9]\)?$|\b(?:asymp|unadjusted|raw)\b|\((?:%|-|units?)\)"
)
_LEVEL = re.compile(r"(\d\d(?:[.,]\d+)?) ?%")
_ENDS = {end: rf"\b(?:{'|'.join(WORDS[end])})\b" for end in ("lower", "upper")}
_STATISTIC = re.compile(
    r"(?:test)?statistic|chi(?:squared?|sq|2)|χ2|z|zvalue|zscore|conditionallevel|(?:α|alpha)(?:'|prime)"
)


class Printing(NamedTuple):
    """A column of results: its field, or `INTERVAL`, and what its heading adds.

    `parameter` is the name of the estimand that it is about, if it says.
    """

    field: str
    variant: Variant = Variant("")
    parameter: str = ""
    in_percent: bool = False


def level_in(heading: str) -> str:
    """The confidence level that a heading states, as in "90%", or nothing."""
    level = _LEVEL.search(heading)
    return level[1].replace(",", ".") + "%" if level else ""


def estimand_in(heading: str) -> str:
    """The way to compare two groups that a heading in an article names, or nothing. There, "or" is a word."""
    text = re.sub(r"\bor\b", "", tidy(heading)).replace("aOR", "OR").replace("aRR", "RR").casefold()
    patterns = _estimand_patterns(TWO_BINOMIALS)
    return min(
        ((found.start(), name) for name, pattern in patterns.items() if (found := re.search(pattern, text))),
        default=(0, ""),
    )[1]


@cached(2, setup=True)
def _estimand_patterns(design: Design | None = None) -> dict[str, str]:
    methods = [each for each in all_methods().values() if design in (None, each.design)]
    patterns = {each.estimand.name: each.estimand.in_print for each in methods if each.estimand}
    return {name: patterns[name] for name in sorted(patterns, reverse=True) if patterns[name]}


def read_heading(heading: str) -> Printing | None:
    """The result that a heading announces, if any.

    >>> read_heading("P value (Fisher)").variant.method, read_heading("OR (90% CI)").variant.options
    ('fisher', (('level', '90%'),))
    """
    key, text = heading_key(heading[:200]), tidy(heading[:200]).casefold().replace("_", " ")
    in_percent = "%" in _LEVEL.sub("", text)
    for method in all_methods().values():
        for pattern, options in map(Variant.read, method.headings):
            if re.fullmatch(pattern, key):
                return Printing("pvalue", Variant(method.name, options))
    if _STATISTIC.fullmatch(key):
        return Printing("statistic")
    rest, count = _PVALUE.subn(
        " ", re.sub(r"mid[ -]p[ -]?value|^mid[ -]?p$", "midp p", _FOOTNOTE.sub("", text))
    )
    if count and (named := read_name(rest.replace("value", " "))):
        return Printing("pvalue", named, in_percent=in_percent)
    level, patterns = level_in(text), _estimand_patterns()
    variant = Variant("", (("level", level),) if level else ())
    parameter = next((name for name, pattern in patterns.items() if re.search(pattern, text)), "")
    field = next((name for name, pattern in _ENDS.items() if re.search(pattern, text)), "")
    is_interval = re.search(r"(?<![a-z])(?:c\.?i|conf|interval)(?![a-z])", text)
    if field and (is_interval or level or parameter or re.fullmatch(r"[a-z]{2,5}(?:limit|bound|cl)?", key)):
        return Printing(field, variant, parameter, in_percent)
    if is_interval:
        return Printing(INTERVAL, variant, parameter, in_percent)
    if key in ("estimate", "est") or (
        parameter and not re.search(r"\w", re.sub(patterns[parameter], "", text))
    ):
        return Printing("estimate", variant, parameter, in_percent)
    return None
