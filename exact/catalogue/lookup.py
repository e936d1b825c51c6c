"""The one way from a name to a method: one that has a definition, or a question about one, as "size fisher" is."""

import re
from collections.abc import Callable, Collection, Iterable
from typing import cast

from exact.caching import cached
from exact.errors import InputError, quoted, suggestion
from exact.operating.results import CoverageResult, PowerResult, SampleSizeResult, SizeResult
from exact.registry.method import Method, all_methods, registered
from exact.registry.results import Result

QUESTIONS = ("size", "power", "coverage", "sample-size")

MethodOrName = str | Callable[..., Result]


def lookup(name: str) -> Method:
    question, space, subject = name.partition(" ")
    if name in QUESTIONS:
        raise InputError(f'{name} is asked of a method. Put the two words in quotes, as in "{name} METHOD".')
    if not space:
        return registered(name)
    if question not in QUESTIONS:
        raise InputError(f"there is no method {quoted(name)}.{suggestion(question, QUESTIONS)}")
    from exact.operating.derived import derived  # Most commands never need it.

    subject, _, form = subject.partition(" ")
    return derived(question, registered(subject), form)


def question_for(name: str, given: Collection[str]) -> Method:
    """A question about a method, in the one of its designs that has these inputs."""
    usual = lookup(name)
    if name.count(" ") == 1 and not set(given) <= usual.inputs.keys():
        for design in registered(name.partition(" ")[2]).other_designs:
            if set(given) <= (other := lookup(f"{name} {design.data[0]}")).inputs.keys():
                return other
    return usual


def matching(words: Iterable[str]) -> list[Method]:
    """The methods that have all these words in their names, summary or design; failing that, in their whole entry."""

    def plain(text: str) -> str:
        return re.sub(r"[\W_]+", " ", text.casefold()).strip()

    def having(texts: Callable[[Method], Iterable[str]]) -> list[Method]:
        described = ((each, f" {plain(' '.join(texts(each)))}") for each in all_methods().values())
        return [each for each, text in described if all(f" {word}" in text for word in wanted)]

    wanted = [word for word in map(plain, words) if word]
    if not wanted or wanted[0] in QUESTIONS:
        return []
    return having(lambda each: (each.name, each.summary, each.design.name, *each.names)) or having(
        lambda each: (each.name, each.doc, each.source)
    )


def named(method: MethodOrName) -> Method:
    return lookup(method if isinstance(method, str) else method.__qualname__)


def size(method: MethodOrName, /, **inputs: object) -> SizeResult:
    """The probability that a test rejects a true null hypothesis, or its supremum if the parameter is left out.

    >>> size("fisher", n1=3, n2=3, alternative="less").size.rational
    Fraction(1, 64)
    """
    return cast(SizeResult, _ask("size", method, inputs))


def power(method: MethodOrName, /, **inputs: object) -> PowerResult:
    """The probability that a test rejects at the true parameters.

    >>> power("fisher", n1=3, n2=3, p1=0.1, p2=0.9, alternative="less").power.digits()
    '0.531441'
    """
    return cast(PowerResult, _ask("power", method, inputs))


def coverage(method: MethodOrName, /, **inputs: object) -> CoverageResult:
    """The probability that an interval holds the true parameter, and its expected width.

    For one sample, with the parameter left out, it is the infimum of that probability.
    """
    return cast(CoverageResult, _ask("coverage", method, inputs))


def sample_size(method: MethodOrName, /, **inputs: object) -> SampleSizeResult:
    """The first n at which a test reaches a power, and the last n after it at which it dips below."""
    return cast(SampleSizeResult, _ask("sample-size", method, inputs))


def _ask(question: str, method: MethodOrName, inputs: dict[str, object]) -> Result:
    return question_for(f"{question} {named(method).name}", inputs)(**inputs)


@cached(1, setup=True)
def size_names() -> frozenset[str]:
    """The inputs that bound a count, in any design."""
    return frozenset(name for each in all_methods().values() for name in each.design.counts.values())


def data_names() -> frozenset[str]:
    return size_names().union(*(design.data for each in all_methods().values() for design in each.designs))
