"""Several tests side by side for one trial: the size of the groups that each needs, and its size and power there."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, cast

from exact.arith.real import Real
from exact.catalogue.lookup import lookup
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.errors import InputError
from exact.operating.results import SampleSizeResult
from exact.registry.case import Case
from exact.registry.inputs import Input
from exact.registry.method import Variant, all_methods, registered
from exact.registry.results import TestResult


class Plan(NamedTuple):
    """`sizes` are those of the design's plan. `search` is None if they were given."""

    test: Variant
    sizes: Mapping[str, str]
    size: Real
    power: Real
    search: SampleSizeResult | None


def default_tests(given: Mapping[str, str]) -> list[Variant]:
    """The tests of two groups that take these inputs, and are widely used or recommended."""
    tests = []
    for method in all_methods().values():
        if (
            (method.rank or method.recommended)
            and method.design is TWO_BINOMIALS
            and issubclass(method.result, TestResult)
        ):
            has_margin = method.estimand is not None and method.estimand.hypothesis in given
            if _takes(method.name, given) and (has_margin or not method.repeats):
                tests.append(Variant(method.name))
    if not tests:
        raise InputError("no usual test of two groups takes all these inputs. Name the tests to compare.")
    if len({registered(test.method).estimand for test in tests}) > 1:
        names = " or ".join(test.method for test in tests)
        raise InputError(f"the margin could be that of {names}. Name the tests to compare.")
    return tests


def plans(tests: Sequence[Variant], given: Mapping[str, str]) -> Iterator[Plan]:
    """Each test at the sizes in `given`, or else at the first that reach its power."""
    for test in tests:
        lookup(_question(test.method, given)).read({**given, **dict(test.options)})
    for test in tests:
        inputs, search = {**given, **dict(test.options)}, None
        plan = _plan(test.method)
        if not plan.keys() & given.keys():
            search = cast(SampleSizeResult, lookup(f"sample-size {test.method}")(**inputs))
            inputs |= {
                name: str(int(n or search.n)) for name, n in zip(plan, (search.n, search.n2), strict=False)
            }
            inputs |= {name: str(int(search.n)) for name in plan if name not in inputs}
        size, power = (_asked(question, test.method, inputs) for question in ("size", "power"))
        yield Plan(test, {name: inputs[name] for name in plan}, size, power, search)


def _plan(name: str) -> dict[str, Input]:
    """The inputs that power needs, and that a sample size finds."""
    found = lookup(f"sample-size {name}").inputs
    return {
        key: each
        for key, each in lookup(f"power {name}").inputs.items()
        if each.is_required and key not in found
    }


def _question(name: str, given: Mapping[str, str]) -> str:
    return f"{'power' if _plan(name).keys() & given.keys() else 'sample-size'} {name}"


def _takes(name: str, given: Mapping[str, str]) -> bool:
    return given.keys() <= lookup(_question(name, given)).inputs.keys()


def _asked(question: str, name: str, inputs: Mapping[str, str]) -> Real:
    method = lookup(f"{question} {name}")
    return Case(method, {key: text for key, text in inputs.items() if key in method.inputs}).field(question)
