"""The five functions that every family of distributions brings to the catalogue."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, TypeVar

from exact.designs.one_sample.design import OneSample
from exact.distributions.family import Family
from exact.registry.declarations import Cost
from exact.registry.inputs import Between, Input, Inputs, Integer
from exact.registry.method import Method, register
from exact.registry.results import FieldKind, ValueResult

Build = TypeVar("Build", bound=Callable[..., Family])


class ProbabilityResult(ValueResult):
    kinds: ClassVar[Mapping[str, FieldKind]] = {"value": "probability"}


class QuantileResult(ValueResult):
    kinds: ClassVar[Mapping[str, FieldKind]] = {"value": "quantile"}


class UpperQuantileResult(ValueResult):
    kinds: ClassVar[Mapping[str, FieldKind]] = {"value": "upper quantile"}


# Each function's definition, its result, and the function that gives its other tail.
_FUNCTIONS: dict[str, tuple[str, type[ValueResult], str]] = {
    "pmf": ("P(X = k)", ProbabilityResult, ""),
    "cdf": ("P(X ≤ k)", ProbabilityResult, "sf"),
    "sf": ("P(X > k)", ProbabilityResult, "cdf"),
    "quantile": ("The least outcome k with P(X ≤ k) ≥ q", QuantileResult, "isf"),
    "isf": ("The least outcome k with P(X > k) ≤ q", UpperQuantileResult, "quantile"),
}

_designs: dict[Callable[..., Family], OneSample] = {}


def family(*, source: str, bare_names: bool = False, **declared: Any) -> Callable[[Build], Build]:
    """Register NAME.pmf, .cdf, .sf, .quantile and .isf, given a typed function NAME that builds the family.

    The first line of its docstring goes on from "P(X = k) for ". It declares the fields of its `OneSample`.
    With `bare_names`, "cdf" alone in print means this family's.
    """

    def decorate(build: Build) -> Build:
        _designs[build] = OneSample(build, **declared)
        for function in _FUNCTIONS:
            _register(_designs[build], function, source, (function,) * bare_names)
        return build

    return decorate


def about(build: Callable[..., Family]) -> dict[str, Any]:
    """The design and the estimand of a test or an interval for a family's parameter."""
    return {"design": _designs[build], "estimand": _designs[build].estimand}


def _register(design: OneSample, function: str, source: str, names: tuple[str, ...]) -> None:
    definition, result, other_tail = _FUNCTIONS[function]

    def evaluate(**values: Any) -> ValueResult:
        at = values.pop(first.name)
        return result(value=getattr(design.build(**values), function)(at))

    def outcomes(inputs: Inputs) -> range | None:
        built = design.build(**{name: inputs[name] for name in design.inputs})
        return None if built.low is None or built.high is None else range(built.low, built.high + 1)

    if result is ProbabilityResult:
        first, cost = Input("k", Integer(None, outcomes=outcomes)), Cost(120, 400)
    else:
        first, cost = Input("q", Between(0, 1)), Cost(120, 150)
    text = inspect.cleandoc(design.build.__doc__ or "")
    doc, inputs = f"{definition} for {text[:1].lower()}{text[1:]}", [first, *design.inputs.values()]
    declared: dict[str, Any] = {
        "cost": cost,
        "names": names,
        "mistaken_for": other_tail and f"{design.name}.{other_tail}",
    }
    register(Method(f"{design.name}.{function}", evaluate, inputs, result, source, doc, design, **declared))
