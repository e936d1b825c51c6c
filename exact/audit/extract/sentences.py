"""Sentences that hold a whole claim: two counts with their denominators, and then a p-value."""

import re
from collections.abc import Iterator, Sequence

from exact.audit.extract.comparison import Certainty, Comparison, Reading
from exact.audit.extract.figures import PERCENT, denominators, integer
from exact.documents.article import Paragraph
from exact.documents.cells import tidy

_END = re.compile(r"(?<!\bvs)(?<!\bal)(?<!\b[Ff]ig)(?<!\b[Nn]o)(?<!\be\.g)(?<!\bi\.e)[.?!]\s+(?=[A-Z(\[])")
_PVALUE = re.compile(
    r"\b[pP](?:[ -]?values?)? ?(?:(?:=|of|was) ?)?((?:[<>≤≥]{1,2} ?)?(?:[01]?[.·]\d+|0,\d+"
    r"|[1-9]\.\d+(?= ?[×x])|1(?![\d.,]\d))"
    r"(?: ?[×x] ?10[⁻⁰¹²³⁴-⁹]+|[eE]-\d+)?)"
)
_WORDS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen twenty"
).split()
_INTEGER = r"[1-9]\d{0,2}(?:,\d{3})+|\d{1,7}"
_SHARE = re.compile(
    rf"(?:(?<![\d.])(?P<before>{PERCENT}) ?%,? ?[(\[]?(?:n ?= ?)?)?"
    rf"(?<![\w./–-])(?P<count>{_INTEGER}|none|{'|'.join(_WORDS)})"
    rf"(?: ?/ ?|(?: [a-z]+)?(?: \((?P<within>{PERCENT}) ?%\))?(?: [a-z]+)? (?P<of>of|out of) (?:the |all )?)"
    rf"(?P<total>{_INTEGER})(?![\w/%]|[.·]\d| %)"
    rf"(?:(?: [a-z-]+){{0,2}}(?: ?[(\[]|[,;=] ?| or | )(?P<after>{PERCENT}) ?%(?! ?(?:CI|conf|\(\d+ ?/)))?",
    re.IGNORECASE,
)
_CONTRAST = re.compile(
    r"\b(?:vs?|versus|against|compared|than|respectively|whereas|while|and)\b", re.IGNORECASE
)
_SAME_SUBJECTS = re.compile(r"\b(?:from|baseline|before|pre-?\w*|initially|rose|fell)\b", re.IGNORECASE)
_MEASURE = re.compile(r"\d ?%(?! ?(?:CI|conf))|±|\b(?:mean|median)\b", re.IGNORECASE)
_LONGEST = 1_500


def sentences(text: str) -> list[str]:
    return [each[:_LONGEST] for each in _END.split(tidy(text))]


def comparisons_of_text(paragraphs: Sequence[Paragraph]) -> Iterator[Comparison]:
    """`row` counts the claims, and `where` is the sentence."""
    row = 0
    for sentence in (
        each for text, _ in paragraphs if _PVALUE.search(tidy(text)) for each in sentences(text)
    ):
        start = 0
        for pvalue in _PVALUE.finditer(sentence):
            clause, start = sentence[start : pvalue.start()], pvalue.end()
            if reading := _reading(clause):
                if re.match(r"\W{0,3}(?:and|,) ?(?:[pP]\W+)?0?\.\d", sentence[start:]):
                    reading = reading.doubted(Certainty.OPEN, "the sentence has several p-values")
                row += 1
                said = (("sentence", clause + sentence[pvalue.start() :].partition(")")[0]),)
                has_effect = re.search(r"\b(?:OR|RR|(?i:odds ratio|relative risk|risk ratio))\b", clause)
                yield Comparison(
                    None,
                    row,
                    sentence,
                    "",
                    {"pvalue": pvalue[1]},
                    (reading,),
                    said=said,
                    is_beside_an_effect=bool(has_effect),
                )


def _reading(clause: str) -> Reading | None:
    shares = [each for each in _SHARE.finditer(clause) if _count(each) <= integer(each["total"]) > 0]
    if len(shares) < 2:
        return None
    reading = Reading(tuple((_count(each), integer(each["total"]) - _count(each)) for each in shares))
    percents = [each["after"] or each["within"] or each["before"] for each in shares]
    if not all(percents):
        reading = reading.doubted(Certainty.LIKELY, "no percentage confirms its counts")
    totals = [sum(counts) for counts in reading.counts]
    between = clause[shares[0].end() : shares[1].start()]
    for is_doubtful, doubt in (
        (len(shares) > 2, "it is not clear which counts it compares"),
        (not _CONTRAST.search(clause) and not all(percents), "it is not clear that it compares these counts"),
        (
            _MEASURE.search(between + clause[shares[-1].end() :]),
            "other figures stand between its counts and its p-value",
        ),
        (len(set(totals)) == 1 and _SAME_SUBJECTS.search(clause), "its counts may be of the same subjects"),
        (
            re.search(r"\bto\W*$", between) and "compared" not in between,
            "its counts may be of the same subjects",
        ),
        (
            len(set(totals)) == 1 and sum(each[0] for each in reading.counts) == totals[0],
            "its counts may divide one group",
        ),
        (
            any(
                each and sum(counts) not in denominators(counts[0], each, loosely=True)
                for each, counts in zip(percents, reading.counts, strict=True)
            ),
            "a percentage does not fit its counts",
        ),
    ):
        reading = reading.doubted(Certainty.OPEN, doubt) if is_doubtful else reading
    return reading


def _count(share: re.Match[str]) -> int:
    word = share["count"].lower()
    return 0 if word == "none" else _WORDS.index(word) if word in _WORDS else integer(word)
