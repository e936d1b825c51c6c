"""Several binomials in the order of a score, such as a dose."""

import itertools
import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Annotated, Any

from exact.designs.many_counts import GroupSizes, ManyCounts, likely, multinomial, require_one_each
from exact.errors import InputError
from exact.registry.design import Given, Outcome
from exact.registry.inputs import Between, Input, Inputs, Integer, Listed, kind_of
from exact.registry.method import Method


class _Successes(Listed):
    def check(self, name: str, inputs: Inputs) -> None:
        require_one_each(inputs, name, "n", "group")
        for group, (x, n) in enumerate(zip(inputs[name], inputs["n"], strict=True), 1):
            if x > n:
                raise InputError(
                    f"group {group}: {name}={x} is more than n={n}. {name} counts the successes among n."
                )

    def is_at_edge(self, value: tuple[int, ...], inputs: Inputs) -> bool:
        return any(x in (0, n) for x, n in zip(value, inputs["n"], strict=True))


GroupSuccesses = Annotated[tuple[int, ...], _Successes(Integer(meaning="counts successes"), "group", least=2)]
Scores = Annotated[tuple[Fraction, ...], Listed(Between(None, None), "category", least=2)]


class OrderedGroups(ManyCounts):
    name = "ordered groups"
    data = ("x", "n")
    plan = (Input("n", kind_of(GroupSizes)),)
    parameters = (Input("p", Listed(Between(0, 1), "group", least=2)),)

    def plan_of(self, truth: Inputs) -> Inputs:
        require_one_each(truth, "p", "n", "group")
        return super().plan_of(truth)

    def plan_at(self, n: int, parameters: Inputs) -> Inputs:
        return {"n": (n,) * len(parameters["p"])}

    def count(self, plan: Inputs) -> int:
        return math.prod(n + 1 for n in plan["n"])

    def outcomes(self, plan: Inputs) -> Iterator[Outcome]:
        return ((x, plan["n"]) for x in itertools.product(*(range(n + 1) for n in plan["n"])))

    def probability(self, outcome: Outcome, parameters: Inputs) -> Any:
        groups = zip(*outcome, parameters["p"], strict=True)
        return math.prod(multinomial((x, n - x), (p, 1 - p)) for x, n, p in groups)

    def null(self, nuisance: Any, test: Inputs) -> Inputs:
        return {"p": (nuisance,) * len(test["n"])}

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        yield "the scores replaced by 1, 2, …", {"scores": range(1, len(values["n"]) + 1)}
        yield (
            "successes and failures exchanged",
            {"x": [n - x for x, n in zip(values["x"], values["n"], strict=True)]},
        )

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        for x, n in self.outcomes({"n": (size, 2, size + 1)}):
            yield from ({"x": x, "n": n}, {"x": x, "n": n, "scores": (0, 1, 4)})

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        yield {"x": "5,6,10,12", "n": "40,35,38,39", "scores": "10,20,40,80"}
        yield {"x": "0,30,60", "n": "60,60,60", "scores": "0,0.5,1"}
        for scale in (12, 25, 60, 200, 1000) * 6:
            n = [random.choice([scale, scale + 3]) for _ in range(random.randint(3, 5))]
            x = list(map(min, likely([random.choice([0.2, 0.3]) * each for each in n], random), n))
            yield from ({"x": x, "n": n}, {"x": x, "n": n, "scores": (0, 0.5, 2, 8, 10)[: len(n)]})


ORDERED_GROUPS = OrderedGroups()
