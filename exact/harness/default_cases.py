"""Choosing the default cases for one target. They depend on the seed and on nothing else."""

import itertools
from collections.abc import Iterable
from random import Random

from exact.harness.targets.target import Target
from exact.registry.case import Case
from exact.registry.design import Given, samples

_MOST_SIZES = 12
_MOST_HARD_DATA = 500
_PROBES = 8


def default_cases(target: Target, seed: int) -> list[Case]:
    """Every case up to a size, simplest first, and then the hard ones."""
    method, random = target.method, Random(seed)
    cost, variants = method.cost, _variants(target)
    cases: dict[str, Case] = {}

    def new_cases(data: Iterable[Given], chosen: Iterable[Given]) -> dict[str, Case]:
        made = (
            _case(target, {**given, **variant}, random) for given, variant in itertools.product(data, chosen)
        )
        return {
            case.words: case
            for case in made
            if case
            and case.words not in cases
            and case.size <= cost.largest
            and target.suits(case)
            and case.is_quick
        }

    for place, design in enumerate(method.designs, 1):
        # A target that does not name another form of the data, such as `table`, may not expect it.
        if place > 1 and not set(design.data) <= {*target.varied, *target.settings}:
            continue
        start = len(cases)
        for size in range(1, _MOST_SIZES + 1):
            level = new_cases(design.small_cases(method, size), variants)
            if len(cases) > start and len(cases) - start + len(level) > cost.small // place**3:
                break
            cases |= sorted(level.items(), key=lambda item: item[1].simplicity)
        start = len(cases)
        # Each hard case gets the two most usual variants, and two more in turn.
        others = itertools.cycle(variants[2:] + _other_numbers(target))
        for given in itertools.islice(design.hard_cases(method, random), _MOST_HARD_DATA):
            if len(cases) - start >= cost.hard // place**3:
                break
            cases |= new_cases([given], [*variants[:2], *itertools.islice(others, 2)])
    return list(cases.values())


def probe_cases(target: Target) -> list[Case]:
    """A few ordinary cases with the most usual options, on which two ways to call a function differ."""
    method, random, variant = target.method, Random(0), _variants(target)[0]
    made = (
        _case(target, {**given, **variant}, random)
        for design in method.designs
        for given in itertools.chain(*(design.small_cases(method, size) for size in (_MOST_SIZES, 4)))
    )
    cases = [
        case
        for case in itertools.islice(made, _MOST_HARD_DATA)
        if case and target.suits(case) and case.is_quick
    ]
    ordinary = [case for case in cases if not case.is_at_edge] or cases
    return ordinary[len(ordinary) // _PROBES // 2 :: len(ordinary) // _PROBES + 1]


def _variants(target: Target) -> list[Given]:
    """The combinations of the settings and of the options that may vary, the most usual first."""
    method = target.method
    choices = {name: values for name, values in method.options.items() if name in target.varied}
    choices |= {name: tuple(values) for name, values in target.settings.items()}
    variants = [dict(zip(choices, chosen, strict=True)) for chosen in itertools.product(*choices.values())]
    # One-sided, every rule gives the same value.
    first_rule = [
        rule for rule in choices.get("rule", ()) if rule == method.inputs["rule"].default_value
    ] or choices.get("rule")
    return sorted(
        (
            variant
            for variant in variants
            if variant.get("alternative", "two-sided") == "two-sided"
            or not first_rule
            or variant["rule"] == first_rule[0]
        ),
        key=lambda variant: (
            sum(value != method.inputs[name].default_value for name, value in variant.items()),
            variant.get("alternative") != "less",
        ),
    )


def _other_numbers(target: Target) -> list[Given]:
    """Variants with another value for a number that has a default, such as `level`."""
    free = target.varied - {*target.settings, *target.method.options}
    return [
        {**usual, name: value}
        for usual in _variants(target)[:1]
        for name, each in target.method.inputs.items()
        if name in free and target.method.inputs[name].default_value is not None
        for value in samples(each)[:3]
    ]


def _case(target: Target, given: Given, random: Random) -> Case | None:
    inputs = target.method.inputs
    absent = [each for name, each in inputs.items() if each.is_required and name not in given]
    return Case.if_valid(
        target.method, {**given, **{each.name: random.choice(samples(each)) for each in absent}}
    )
