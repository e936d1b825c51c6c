"""Which test was this? The methods of the catalogue that give the printed numbers."""

import itertools
import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from exact import limits
from exact.arith.real import Real
from exact.audit.claims import Claim
from exact.audit.printed import Printed
from exact.audit.verdicts import fits
from exact.catalogue.conventions import variants
from exact.catalogue.lookup import data_names, lookup, size_names
from exact.errors import ExactError, InputError
from exact.registry.case import ONE_SIDED, Case
from exact.registry.method import Method, Variant, all_methods
from exact.registry.results import TestResult

# The claims of one row that one method must give together.
Row = Sequence[Claim]

# Every candidate is tried on this many rows, and the leaders among them on the rest.
SAMPLE, LEADERS = 50, 8


@dataclass
class Score:
    """The cases that a candidate gives, and the number on which it cost too much to try."""

    variant: Variant
    hits: set[int] = field(default_factory=set)
    too_costly: int = 0


@dataclass(frozen=True)
class Identification:
    """`scores` has the candidates that give any of the `cases`, the best first."""

    cases: list[Row]
    best: Variant
    scores: list[Score]
    tried: int
    cut_short: list[str]

    @property
    def whole_file(self) -> list[Variant]:
        return _simplest([each.variant for each in self.scores if len(each.hits) == len(self.cases)])

    def giving(self, case: int) -> list[Variant]:
        return _simplest([each.variant for each in self.scores if case in each.hits])


def identify(claims: Sequence[Claim], advance: Callable[[], None] = lambda: None) -> Identification:
    """Try the catalogue on claims that name no method. `advance` is called for each row."""
    scores = [Score(variant) for variant in candidates(claims)]
    if not scores:
        known = ", ".join(dict.fromkeys(name for claim in claims for name in claim.inputs)) or "nothing"
        raise InputError(f"no method gives the {claims[0].field} from {known}. Name one with --method.")
    cases = [case for case in _cases(claims) if _has_valid_inputs(case, scores[0].variant)]
    count = min(len(cases), SAMPLE)
    sample = {step * len(cases) // count for step in range(count)}
    spent: dict[str, float] = defaultdict(float)
    _try(scores, cases, sample, spent, advance)
    scores.sort(key=_rank)
    leaders = [each for each in scores if each.hits and each.variant in _simplest_of_equals(scores, each)]
    # Once one gives the whole sample, the others can serve only the rows that it misses.
    enough = len(sample) if scores[0].hits == sample else 0.8 * len(scores[0].hits)
    close = [each for each in leaders[:LEADERS] if len(each.hits) >= enough]
    rest = set(range(len(cases))) - sample
    _try(close, cases, rest, spent, advance)
    # Authors often switch tests from row to row, as from χ² to Fisher's for small counts.
    unexplained = rest.difference(*(each.hits for each in close))
    _try(leaders[len(close) : LEADERS], cases, unexplained, spent, lambda: None)
    scores.sort(key=_rank)
    cut_short = sorted({each.variant.method for each in scores if each.too_costly})
    return Identification(
        cases, scores[0].variant, [each for each in scores if each.hits], len(scores), cut_short
    )


def quick_match(claims: Sequence[Claim]) -> Variant | None:
    """The first usual, cheap method that gives all of these claims, whatever method they name."""
    bare = [replace(claim, method="", inputs=_data_of(claim)) for claim in claims]
    cases = _cases(bare)
    cheap = (
        variant
        for variant in candidates(bare)
        if lookup(variant.method).cost.reach == math.inf and _is_usual(variant)
    )
    return next((each for each in cheap if cases and all(gives(each, case) for case in cases)), None)


def is_telling(digits: Sequence[int]) -> bool:
    """Whether numbers with these many digits are too many for one of a hundred variants to give by chance."""
    return sum(map(bool, digits)) > 1 and sum(digits) >= 6


def with_method(claim: Claim, variant: Variant) -> Claim:
    accepted = lookup(variant.method).inputs
    inputs = {name: text for name, text in claim.inputs.items() if name in accepted}
    return replace(claim, method=variant.method, inputs={**inputs, **dict(variant.options), **inputs})


def candidates(claims: Sequence[Claim]) -> list[Variant]:
    """Each method that takes the claims' inputs, with up to two options changed. The plainest come first."""
    known = {name for claim in claims for name in claim.inputs}
    fields = {claim.field for claim in claims}
    counts = known & {*data_names(), "alternative"}
    found = [
        variant
        for method in all_methods().values()
        if fields <= set(method.fields)
        and (not method.repeats or (method.estimand and method.estimand.hypothesis in known))
        and counts <= method.inputs.keys()
        and all(name in known for name, each in method.inputs.items() if each.is_required)
        for variant in variants(method, _open_options(method, known), 2)
    ]
    return sorted(found, key=_plainness)


def _open_options(method: Method, known: set[str]) -> dict[str, tuple[Any, ...]]:
    choices = {name: values for name, values in method.options.items() if name not in known}
    has_sides = choices.pop("alternative", None) and issubclass(method.result, TestResult)
    return choices | ({"alternative": (ONE_SIDED,)} if has_sides else {})


def _cases(claims: Sequence[Claim]) -> list[Row]:
    cases = defaultdict(list)
    for claim in claims:
        if isinstance(claim.printed, Printed):
            cases[claim.row, *claim.inputs.items()].append(claim)
    return list(cases.values())


def _try(
    scores: list[Score],
    cases: list[Row],
    places: set[int],
    spent: dict[str, float],
    advance: Callable[[], None],
) -> None:
    budget = limits.SEARCH_SECONDS.value
    for place in sorted(places, key=lambda place: _size(cases[place])):
        for score in scores:
            method, reach = score.variant.method, lookup(score.variant.method).cost.reach
            if spent[method] > budget or _size(cases[place]) > reach:
                score.too_costly += 1
                continue
            start = time.process_time()
            if gives(score.variant, cases[place]):
                score.hits.add(place)
            spent[method] += time.process_time() - start
        advance()


def _has_valid_inputs(case: Row, variant: Variant) -> bool:
    """A row with impossible counts says nothing about which test was used."""
    try:
        Case.as_printed(lookup(variant.method), with_method(case[0], variant).inputs)
    except ExactError:
        return False
    return True


def gives(variant: Variant, case: Row) -> bool:
    """Whether a variant gives every number of a row."""
    try:
        truth = Case.as_printed(lookup(variant.method), with_method(case[0], variant).inputs)
        return all(fits(claim, truth.field(claim.field)) for claim in case)
    except ExactError:
        return False


def _data_of(claim: Claim) -> dict[str, str]:
    method = lookup(claim.method)
    data = method.inputs.keys() - method.options.keys()
    return {name: text for name, text in claim.inputs.items() if name in data}


def _size(case: Row) -> float:

    return sum(float(Real(text)) for name, text in case[0].inputs.items() if name in size_names())


def _plainness(variant: Variant) -> tuple[int, int]:
    """A popular method with one option is likelier than a rare one with none."""
    rank = lookup(variant.method).rank
    return 2 * len(variant.options) + (0 if rank else 3), rank or 0


def _is_usual(variant: Variant) -> bool:
    """Among the rest, one would fit by chance."""
    return len(variant.options) <= bool(lookup(variant.method).rank)


def _rank(score: Score) -> tuple[int, tuple[int, int]]:
    return -len(score.hits), _plainness(score.variant)


def _simplest(variants: list[Variant]) -> list[Variant]:
    """Those that would not do as well with an option taken away."""
    present = set(variants)
    return [each for each in variants if present.isdisjoint(_simpler(each))]


def _simpler(variant: Variant) -> Iterator[Variant]:
    for count in range(len(variant.options)):
        for options in itertools.combinations(variant.options, count):
            yield Variant(variant.method, options)


def _simplest_of_equals(scores: list[Score], score: Score) -> list[Variant]:
    return _simplest([each.variant for each in scores if each.hits == score.hits])
