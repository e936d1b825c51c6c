"""The ways in which a number can be right, but about something else. Checks and audits read the same list."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from exact.registry.case import Case
from exact.registry.design import Given
from exact.registry.inputs import DEFAULT_LEVEL, Inputs, write_words
from exact.registry.method import Method, Variant, all_methods

OTHER_TAIL = "the other tail"

_MOST_COMBINATIONS = 20
_OTHER_SIDE = {"less": "greater", "greater": "less"}
# A method that is checked only on smaller numbers is too costly to try unasked.
_CHEAP = 300


class Convention(NamedTuple):
    """`case` is what was computed instead. Those with one `text` are one habit, and `detail` tells them apart."""

    text: str
    case: Case
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.detail})" if self.detail else self.text


def conventions(case: Case, misread: bool = True) -> Iterator[Convention]:
    """Other ways of running the same method, the likeliest first. With `misread`, also of taking the same data."""
    misreadings = case.design.misreadings(case.method, case.values) if misread else ()
    readings = ((text, changes, "") for text, changes in misreadings)
    for text, changes, detail in chain(_sides(case), _levels(case), _options(case), readings):
        if (other := case.changed(**changes)) and other != case:
            yield Convention(text, other, detail)


def other_methods(case: Case) -> Iterator[Convention]:
    """The methods that answer the same question from these inputs, and cost little."""
    method = case.method
    for other in all_methods().values():
        is_alike = (other.estimand, other.result.main) == (method.estimand, method.result.main)
        if other is method or not is_alike or case.design not in other.designs:
            continue
        is_cheap = other.cost.largest >= max(case.size, _CHEAP)
        if (
            is_cheap
            and case.unusual.keys() <= other.inputs.keys()
            and (twin := Case.if_valid(other, case.unusual))
        ):
            yield Convention(
                OTHER_TAIL if other.name == method.mistaken_for else f"another method: {other.name}",
                twin,
            )


def option_changes(
    choices: Mapping[str, Iterable[Any]], values: Inputs, most: int
) -> Iterator[dict[str, Any]]:
    """Each way to give up to `most` options another value, the fewest first. One-sided, no rule matters."""
    others = [(name, value) for name, each in choices.items() for value in each if value != values[name]]
    for count in range(1, most + 1):
        for changes in map(dict, itertools.combinations(others, count)):
            is_two_sided = {**values, **changes}.get("alternative", "two-sided") == "two-sided"
            if len(changes) == count and (is_two_sided or "rule" not in changes):
                yield changes


def variants(
    method: Method, choices: Mapping[str, Iterable[Any]], most: int, **fixed: Any
) -> Iterator[Variant]:
    """The method as it is, and with up to `most` of these options changed from their defaults."""
    defaults = {name: each.default_value for name, each in method.inputs.items()}
    for changes in [{}, *option_changes(choices, defaults | fixed, most)]:
        yield Variant(method.name, tuple(method.write(changes).items()))


def _sides(case: Case) -> Iterator[tuple[str, Given, str]]:
    for side in case.method.options.get("alternative", ()):
        text = side if side == "two-sided" else OTHER_TAIL if case.alternative in _OTHER_SIDE else "one-sided"
        yield text, {"alternative": side}, f"alternative={side}"


def _levels(case: Case) -> Iterator[tuple[str, Given, str]]:
    if level := case.values.get("level"):
        for text, other in (
            ("all of 1 − level in each tail", 2 * level - 1),
            ("1 − level halved once too often", (1 + level) / 2),
            ("the default level", DEFAULT_LEVEL),
        ):
            yield text, {"level": other}, write_words(case.method.write({"level": other}))


def _options(case: Case) -> Iterator[tuple[str, Given, str]]:
    choices = {name: values for name, values in case.method.options.items() if name != "alternative"}
    for changes in islice(option_changes(choices, case.values, len(choices)), _MOST_COMBINATIONS):
        what = "mid-p" if changes.get("midp") else "another rule" if "rule" in changes else "another variant"
        yield f"{what} ({write_words(case.method.write(changes))})", changes, ""
