"""Size, power, coverage and sample size as methods of their own, named like "size fisher".

So they get their command line, grids, tables and audits from the same code as the catalogue's methods.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from types import ModuleType
from typing import Any

from exact.caching import cached
from exact.designs.clustered.design import Clustered
from exact.designs.one_sample.design import OneSample
from exact.designs.paired.design import DiscordantPairs
from exact.designs.two_binomials.design import TwoBinomials
from exact.errors import InputError
from exact.operating import clustered, discordant, enumeration, one_sample_questions, two_binomials
from exact.registry.case import Case
from exact.registry.design import NO_DESIGN
from exact.registry.inputs import Input, Inputs, inputs_of
from exact.registry.method import Method, in_design
from exact.registry.results import IntervalResult, Result, TestResult


@cached(256, setup=True)
def derived(question: str, method: Method, form: str = "") -> Method:
    """`form` names the data of one of the method's other designs, as in "power fisher table"."""
    made = _derived(question, in_design(method.name, form) if form else method)
    return replace(made, name=f"{made.name} {form}".strip(), recipe=(derived, (question, method, form)))


def _derived(question: str, method: Method) -> Method:
    wanted, kind = (
        (IntervalResult, "a confidence interval") if question == "coverage" else (TestResult, "a test")
    )
    if not issubclass(method.result, wanted):
        raise InputError(
            f"{question} is for {kind}, and {method.name} is not one. `exact methods` lists them."
        )
    design, function = method.design, question.replace("-", "_")
    if design is NO_DESIGN:
        raise method.lacks("design", question)
    if question == "coverage" and method.estimand is None:
        raise method.lacks("estimand", question)
    if isinstance(design, OneSample):
        return _for_one_sample(question, method, design, getattr(one_sample_questions, function))
    if isinstance(design, Clustered) and question == "coverage":
        return _derive(question, method, clustered.coverage)
    if isinstance(design, TwoBinomials) and question != "coverage":
        return _derive(question, method, getattr(two_binomials, function))
    if isinstance(design, DiscordantPairs) and question != "coverage":
        if not method.ordering:
            raise method.lacks("ordering", question)
        answers: ModuleType = discordant
    else:
        answers = enumeration
        function += "_without_nuisance" * (question == "size" and not design.has_nuisance)
    if not design.plan:
        raise InputError(
            f"{question} needs a sum over outcomes, and the design of {design.name} declares no plan."
        )
    truth = [
        *(design.plan if question != "sample-size" else ()),
        *(design.parameters if question != "size" else design.null_inputs),
    ]
    return _derive(question, method, getattr(answers, function), truth, dict)


def _for_one_sample(
    question: str, method: Method, design: OneSample, answer: Callable[..., Result]
) -> Method:
    if method.estimand is not design.estimand or not design.parameter:
        raise method.lacks("estimand", f"{question}, which is about the family's parameter,")
    parameter = design.inputs[design.parameter]
    if question in ("size", "coverage"):
        truth = replace(parameter, default=None)
    else:
        truth = replace(parameter, name=f"true_{parameter.name}")
    searched = design.size if question == "sample-size" and design.size != design.parameter else ""
    return _derive(question, method, answer, [truth], lambda values: values[truth.name], searched)


def _derive(
    question: str,
    method: Method,
    answer: Callable[..., Result],
    truth: Sequence[Input] = (),
    pack: Callable[[Inputs], Any] | None = None,
    searched: str = "",
) -> Method:
    """`answer` takes the case, then what `pack` makes of the values of `truth`, and then its own inputs."""
    own = inputs_of(answer, skip=2 if pack else 1)
    dropped = {
        searched,
        *(each.name for each in (*truth, *own)),
        *(name for each in method.designs for name in each.data),
    }
    kept = [
        each
        for each in method.signature
        if each.name not in dropped and not (each.kind.is_source or each.kind.is_simulation)
    ]

    def evaluate(**values: Any) -> Result:
        case = Case.planned(method, {each.name: values[each.name] for each in kept})
        packed = [pack({each.name: values[each.name] for each in truth})] if pack else []
        return answer(case, *packed, *(values[each.name] for each in own))

    required, optional = ([each for each in kept if each.is_required == wanted] for wanted in (True, False))
    inputs, result = [*required, *truth, *own, *optional], inspect.signature(answer).return_annotation
    return Method(f"{question} {method.name}", evaluate, inputs, result, method.source, answer.__doc__ or "")
