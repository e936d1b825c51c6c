"""What a document says that it did: in a footnote, in a caption, and last in its methods."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from exact.audit.extract.comparison import COLUMN_NOTE, ROW_NOTE, Comparison
from exact.audit.extract.sentences import sentences
from exact.audit.usual import named_in, usual
from exact.caching import cached
from exact.documents.article import BESIDE_A_TABLE, Article
from exact.registry.method import Variant

MODEL, SURVIVAL, PAIRED, ORDERED, CORRECTED, RANKS, MEANS, CLUSTERS = (
    "an adjusted or model-based analysis",
    "a survival analysis",
    "a test of paired data",
    "a test for a trend",
    "a correction for several comparisons",
    "a rank test",
    "a test of means",
    "a trial that randomised clusters",
)
_SIGNS = {
    SURVIVAL: (
        r"log\W?rank|\bcox\b(?!\W?2)|kaplan|gray\W*s? test",
        r"hazards? (?:ratio|model|regr)|(?-i:\ba?HR\b)\W+(?:95|\d\.\d)",
    ),
    CORRECTED: (r"bonferroni|\bholm\b|hochberg|false discovery|[sš]id[aá]k",),
    MODEL: (
        r"(?<!not )(?<!non-)(?<!un-)\badjust(?:ed|ing|ment)\b(?! (?:dos|body|for multipl))",
        r"(?-i:\b[aA](?:OR|RR)\b)|\badj\b|controll(?:ing|ed) for|covariates?\b|multi\W?varia",
        r"logistic|poisson|(?:linear|binomial|multiple|ordinal)\W+regression|regression (?:model|analys)",
        r"ancova|\bgee\b|estimating equation|mixed\W+(?:\w+\W+)?model|linear model",
        r"mantel|\bcmh\b|stratified (?:analys|test|chi)|(?:test|analysis)\W+stratified",
        r"(?:for|of) (?:the )?interaction|interaction (?:p|test|term)|\bp\W*interaction",
        r"rao\W+scott|for cluster|imput|non\W?inferiority|\bwald\b(?! (?:\w+ )?(?:interval|ci|method))",
    ),
    PAIRED: (
        r"mc ?nemar|cochran\W*s? q|bowker|stuart\W+maxwell|marginal homogeneity",
        r"within\W(?:the )?group|cross\W?over (?:trial|study|design)",
    ),
    ORDERED: (
        r"(?:for|linear|of) trend|trend (?:test|analys|chi)|\bp\W*trend",
        r"armitage|linear\W+by\W+linear|jonckheere",
    ),
    RANKS: (
        r"mann?\W+(?:and )?whitney|wilcoxon|kruskal|rank\W+sum|\bu\W?test|spearman|kendall|friedman|ridit",
    ),
    MEANS: (r"\bt\W{0,3}tests?\b|student\W*s?\W+t\b|anova|analysis of variance",),
}
_ANALYSES = {kind: re.compile("|".join(signs), re.IGNORECASE) for kind, signs in _SIGNS.items()}
_CLUSTERS = re.compile(
    r"cluster\W{1,3}(?:randomi|controlled|trial|rct)|\ba group\Wrandomi|stepped\W+wedge"
    r"|randomi[sz]\w+ (?:by|of|at the) (?:the )?clusters?|clusters were randoml?",
    re.IGNORECASE,
)
_METHODS = re.compile(r"method|statistic|analys[ie]s|design|patients and|material", re.IGNORECASE)
_OF_OTHER_WORK = re.compile(
    r"discussion|introduction|background|conclusion|reference|bibliogr|supplement|additional|limitation", re.I
)
_ONE_SIDED = re.compile(r"\b(?:one|1|single)\W{0,2}(?:sided?|tail)", re.IGNORECASE)
_OF_PLANNING = re.compile(r"\bpower\b|sample size", re.IGNORECASE)
_OF_ORDERED_DATA = re.compile(r"ordinal|ordered|ranked|likert|grad(?:e|ing)", re.IGNORECASE)
_BASELINE = re.compile(r"baseline|characteristic|demograph", re.IGNORECASE)
_OF_TIME_TO_EVENT = re.compile(
    r"death|died|mortal|surviv|recurr|relaps|progress|\bevents?\b|end\W?point|outcome", re.IGNORECASE
)
_ABOUT_ALL = ("notes", "caption")


class Quote(NamedTuple):
    """`source` is where it stands: a footnote, the caption, the methods."""

    source: str
    text: str


class Other(NamedTuple):
    """An analysis that does not follow from the counts alone."""

    kind: str
    quote: Quote


@dataclass(frozen=True)
class Statement:
    """What is said about one number. `methods` are those that `quote` names, and `allowed` any that are named.

    `instead` is said of this very number. `probably` and `perhaps` are said of its table or of the whole study.
    """

    methods: tuple[Variant, ...] = ()
    quote: Quote | None = None
    allowed: tuple[Variant, ...] = ()
    is_one_sided: bool = False
    instead: Other | None = None
    probably: Other | None = None
    perhaps: Other | None = None
    has_clusters: bool = False


class Statements:
    """The methods of one article, read once."""

    def __init__(self, article: Article) -> None:
        own = [
            each
            for each in article.paragraphs
            if each.section != BESIDE_A_TABLE and not _is_of_other_work(each.section)
        ]
        own.sort(key=lambda each: not _METHODS.search(each.section))
        every = [sentence for each in own for sentence in sentences(each.text)]
        cluster = next(filter(_CLUSTERS.search, [article.title, *every]), None)
        self._clusters = Other(CLUSTERS, Quote("methods", cluster)) if cluster else None
        relevant = re.compile(
            r"test|analy|compar|model|interval|χ|chi|adjust|sided|tailed|correct", re.IGNORECASE
        )
        self._sentences = [each for each in every if relevant.search(each) and not _OF_PLANNING.search(each)]
        self._others = [
            Other(kind, Quote("methods", each)) for each in self._sentences for kind in _analyses(each)
        ]
        self._is_one_sided = any(
            _ONE_SIDED.search(each) and "inferior" not in each for each in self._sentences
        )
        self._named: dict[str, list[tuple[str, tuple[Variant, ...]]]] = {}

    def about(self, comparison: Comparison) -> Statement:
        estimand, said = comparison.estimand, [Quote(*each) for each in comparison.said if each[1]]
        if estimand not in self._named:
            self._named[estimand] = [
                (each, found) for each in self._sentences if (found := _named(each, estimand))
            ]
        in_methods = self._named[estimand]
        near = [(quote, found) for quote in said if (found := _named(quote.text, estimand))]
        quote, methods = near[0] if near else _of_methods(in_methods, estimand)
        if quote and quote.source in _ABOUT_ALL:
            methods = tuple(
                dict.fromkeys(
                    variant for each, found in near if each.source == quote.source for variant in found
                )
            )
        others = list(_others_before(said, quote, bool(estimand)))
        instead = next((each for each in others if _is_of_this_number(each, estimand)), None)
        beside = [each for each in others if _bears_on(each, comparison, bool(methods))]
        general = [] if near else self._in_the_methods(comparison)
        probably = [] if near else beside + [each for each in general if not methods or each.kind == RANKS]
        # Even a trial of clusters compares its subjects at baseline by the plain test that it names.
        clusters = (
            [self._clusters]
            if self._clusters and not near and not (methods and _is_baseline(comparison))
            else []
        )
        return Statement(
            methods,
            quote,
            tuple(dict.fromkeys(variant for _, found in [*near, *in_methods] for variant in found)),
            self._is_one_sided or any(_ONE_SIDED.search(each.text) for each in said),
            instead,
            next(iter(clusters + probably), None),
            next(iter(beside + general + clusters), None),
            self._clusters is not None,
        )

    def _in_the_methods(self, comparison: Comparison) -> list[Other]:
        """No model is fitted to the characteristics at baseline."""
        others = [each for each in self._others if _bears_on(each, comparison, True)]
        return (
            [each for each in others if each.kind in (RANKS, ORDERED)] if _is_baseline(comparison) else others
        )


def _is_baseline(comparison: Comparison) -> bool:
    return comparison.table is not None and bool(_BASELINE.search(comparison.table.caption))


def _is_of_this_number(other: Other, estimand: str) -> bool:
    """A note that names a t test for a whole column has forgotten its rows of counts."""
    source = other.quote.source
    is_general = source in _ABOUT_ALL or (source == COLUMN_NOTE and other.kind in (MEANS, RANKS))
    is_remark = source == ROW_NOTE and not re.search(
        r"adjust|test|\bp\b|analy[sz]ed", other.quote.text, re.IGNORECASE
    )
    return not is_general and not is_remark and not _named(other.quote.text, estimand)


def _is_of_other_work(section: str) -> bool:
    return bool(_OF_OTHER_WORK.search(section)) and not re.search(r"method|statistic", section, re.IGNORECASE)


@cached(512)
def _analyses(text: str) -> tuple[str, ...]:
    return tuple(kind for kind, pattern in _ANALYSES.items() if pattern.search(text))


@cached(512)
def _named(text: str, estimand: str) -> tuple[Variant, ...]:
    # These are tests of their own, which borrow the name of a plain one.
    qualified = (
        r"(?:haenszel|mc ?nemar|wald|scott|rank|wallis|adjusted|stratified"
        r"|trend)(?:\W+s)?\W+(?:chi\W?squared?|χ ?[2²])|(?:chi\W?squared?"
        r"|χ ?[2²])\W+(?:tests? )?for (?:linear )?trend"
    )
    return named_in(re.sub(qualified, " ", text, flags=re.IGNORECASE), estimand)


def _of_methods(
    named: list[tuple[str, tuple[Variant, ...]]], estimand: str
) -> tuple[Quote | None, tuple[Variant, ...]]:
    """A rare method that the methods name may be for something else, so alone it states nothing."""
    stating = [(text, found) for text, found in named if estimand or {*found} & {*usual()}]
    methods = tuple(dict.fromkeys(variant for _, found in stating for variant in found))
    return (Quote("methods", max(stating, key=lambda each: len(each[1]))[0]) if stating else None), methods


def _others_before(said: list[Quote], stated: Quote | None, is_interval: bool) -> Iterator[Other]:
    """The other analyses that are named no farther from the number than its test is."""
    for quote in said:
        for kind in _analyses(quote.text):
            is_aside = kind in (MEANS, RANKS) and (is_interval or quote.source == "row")
            if not is_aside and not (
                quote.source == "row" and kind == PAIRED and "nemar" not in quote.text.lower()
            ):
                yield Other(kind, quote)
        if quote == stated and quote.source not in _ABOUT_ALL:
            return


def _bears_on(other: Other, comparison: Comparison, names_a_test: bool) -> bool:
    """Whether an analysis that is named for many numbers could have been used for this one."""
    counts = comparison.readings[0].counts if comparison.readings else ((),)
    is_larger = len(counts) > 2 or len(counts[0]) > 2
    if other.kind in (MODEL, CORRECTED) and comparison.is_unadjusted:
        return False
    if other.kind == MEANS:
        return not names_a_test
    if other.kind == RANKS:
        is_for_scales = other.quote.source != "methods" or bool(_OF_ORDERED_DATA.search(other.quote.text))
        return (len(counts[0]) > 2 and is_for_scales) or not names_a_test
    if other.kind == SURVIVAL and other.quote.source == "methods":
        return bool(_OF_TIME_TO_EVENT.search(comparison.where))
    if other.kind == PAIRED and other.quote.source == "methods":
        return len(set(map(sum, counts))) == 1
    return is_larger or other.kind != ORDERED
