"""The methods that go without saying, and those that a sentence names, as the catalogue declares them."""

import re
from collections.abc import Iterator

from exact.audit.extract.comparison import Counts
from exact.audit.names import with_plain_squares
from exact.caching import cached
from exact.catalogue.lookup import lookup
from exact.designs.contingency.design import CONTINGENCY
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.registry.method import Method, Variant, all_methods
from exact.registry.results import IntervalResult, TestResult

_KIND = (
    r"(?:\W+s)?(?:\W+(?:exact|unconditional|score|hybrid|confidence|logit?|association))*\W+(?:tests?"
    r"|methods?|intervals?|cis?|chisquare)\b"
)


@cached(8, setup=True)
def methods_for(estimand: str = "") -> tuple[Method, ...]:
    """The tests of independent groups, or their intervals for an estimand. The most widely used come first."""

    def suits(method: Method) -> bool:
        if method.repeats or not {TWO_BINOMIALS, CONTINGENCY} & {*method.designs}:
            return False
        if not estimand:
            return issubclass(method.result, TestResult)
        return issubclass(method.result, IntervalResult) and bool(
            method.estimand and method.estimand.name == estimand
        )

    return tuple(
        sorted(filter(suits, all_methods().values()), key=lambda each: each.rank or len(all_methods()))
    )


def usual_variants(method: Method) -> list[Variant]:
    return [Variant(method.name, Variant.read(options).options) for options in method.usual]


@cached(8, setup=True)
def usual(estimand: str = "") -> tuple[Variant, ...]:
    """What authors run without saying so. Those that cost least come first."""
    methods = sorted(methods_for(estimand), key=lambda method: method.nuisance == "conditioned")
    return tuple(variant for method in methods for variant in usual_variants(method))


def named_in(text: str, estimand: str = "") -> tuple[Variant, ...]:
    """The methods that a text names.

    >>> [str(each) for each in named_in("by the χ2 test or, for sparse tables, Fischer’s exact test")]
    ['fisher', 'pearson']
    """
    plain = with_plain_squares(text)
    found = [variant for pattern, variant in _patterns(estimand) if pattern.search(plain)]
    if re.search(r"\bmid\W?p\b", plain):
        found += [
            Variant(each.method, (("midp", "true"),))
            for each in usual(estimand)
            if "midp" in lookup(each.method).inputs
        ]
    return tuple(dict.fromkeys(found))


@cached(8, setup=True)
def _patterns(estimand: str) -> list[tuple[re.Pattern[str], Variant]]:
    def patterns(method: Method) -> Iterator[tuple[str, tuple[tuple[str, str], ...]]]:
        yield from map(Variant.read, method.in_prose)
        for name, options in map(
            Variant.read, [] if method.in_prose else [method.name.rpartition(".")[2], *method.names]
        ):
            yield r"\W+(?:and\W+)?".join(re.findall(r"[^\W_]+", name.removesuffix("_test"))) + _KIND, options

    return [
        (re.compile(rf"\b(?:{pattern})"), Variant(method.name, options))
        for method in methods_for(estimand)
        for pattern, options in patterns(method)
    ]


def title_of(variant: Variant) -> str:
    """A variant as a reviewer would call it."""
    titles = {options: title for title, options in map(Variant.read, lookup(variant.method).titles)}
    known = tuple(each for each in variant.options if (each,) in titles)
    if known not in titles:
        return str(variant)
    rest = ", ".join(
        text if name == "alternative" else f"{name}={text}"
        for name, text in variant.options
        if (name, text) not in known
    )
    return titles[known] + (f" ({rest})" if rest else "")


def inputs_for(method: Method, counts: Counts) -> dict[str, str] | None:
    """The counts as a method takes them, if it takes a table of this shape."""
    if len(counts) == len(counts[0]) == 2 and TWO_BINOMIALS in method.designs:
        numbers = (number for row in counts for number in (row[0], sum(row)))
        return dict(zip(TWO_BINOMIALS.data, map(str, numbers), strict=True))
    if CONTINGENCY in method.designs:
        (name,) = CONTINGENCY.data
        return {name: method.inputs[name].kind.write(counts)}
    return None
