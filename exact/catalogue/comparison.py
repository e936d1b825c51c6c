"""Every test of the catalogue that applies to one table."""

from collections.abc import Iterator, Mapping
from typing import Any, cast

from exact.catalogue.conventions import variants
from exact.designs.contingency.design import one_table
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.registry.inputs import inputs_of
from exact.registry.method import Method, Variant, all_methods
from exact.registry.results import Result, TestResult

_READER = Method("compare", cast(Any, one_table), inputs_of(one_table), Result, "", "")


def shared_inputs(given: Mapping[str, str]) -> dict[str, str]:
    """The checked inputs that all the tests are given."""
    return _READER.write(one_table(**_READER.read(given)))


def side_by_side(shared: Mapping[str, str]) -> Iterator[tuple[Variant, dict[str, Any]]]:
    """Each test that takes these inputs, with at most one option changed, and the inputs to call it with."""
    given = {name: text for name, text in shared.items() if (name, text) != ("alternative", "two-sided")}
    for method in all_methods().values():
        required = {name for name, each in method.inputs.items() if each.is_required}
        # A repeat at other options stays, since minor ones are not varied.
        is_repeat = method.repeats and not Variant.read(method.repeats).options
        is_test = issubclass(method.result, TestResult) and TWO_BINOMIALS in method.designs and not is_repeat
        if is_test and required <= given.keys() <= method.inputs.keys():
            choices = {
                name: each
                for name, each in method.options.items()
                if name not in ("alternative", *method.minor_options)
            }
            for variant in variants(method, choices, 1, alternative=shared["alternative"]):
                yield variant, {**given, **dict(variant.options)}
