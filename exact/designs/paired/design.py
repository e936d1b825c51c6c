"""A square table of pairs. The row is the first measurement and the column the second, with success first."""

from collections.abc import Iterator
from random import Random
from typing import Annotated, Any

from exact.designs.contingency.counts import Matrix, Rows
from exact.designs.many_counts import ManyCounts, count_of_splits, likely, multinomial, splits
from exact.errors import InputError
from exact.registry.design import Given, Outcome
from exact.registry.inputs import Between, Input, Inputs, Integer, Size, kind_of
from exact.registry.method import Method


class _Square(Matrix):
    def read(self, name: str, raw: object) -> Rows:
        rows = super().read(name, raw)
        if len(rows) != len(rows[0]):
            raise InputError(
                f"{name} is {len(rows)}×{len(rows[0])}, and a table of pairs is square: both measurements have "
                "the same categories."
            )
        if not any(map(any, rows)):
            raise InputError(f"{name} holds no pairs. At least one count must be above 0.")
        return rows


class _TwoByTwo(_Square):
    def read(self, name: str, raw: object) -> Rows:
        if (side := len(rows := super().read(name, raw))) > 2:
            raise InputError(
                f"{name} is {side}×{side}, and this method is for 2×2. bowker tests a larger one."
            )
        return rows


class _Share(Between):
    def check(self, name: str, inputs: Inputs) -> None:
        names = [each for each in ("p11", "p10", "p01") if each in inputs]
        if sum(inputs[each] or 0 for each in names) > 1:
            raise InputError(
                f"{' + '.join(names)} is more than 1. They are the probabilities of different cells."
            )


_PAIRS = Integer(meaning="counts pairs")
PairedTable = Annotated[Rows, _TwoByTwo(_PAIRS, "6,17/27,13", least_side=2)]
SquareTable = Annotated[Rows, _Square(_PAIRS, "20,5,1/9,30,4/2,11,8", least_side=2)]

# No discordant pairs, as many of each kind, those of one kind only, and far tails.
_EDGES = [
    "5,0/0,7",
    "9,6/6,3",
    "0,30/0,0",
    "4,0/12,9",
    "10,700/3,10",
    "0,1100/0,0",
    "3,3000000000/3000100000,5",
]


class Pairs(ManyCounts):
    """n pairs. p11 is the probability of two successes, p10 of a success in the first only, and p01 in the second."""

    name = "pairs"
    data = ("table",)
    plan = (Input("n", kind_of(Size)),)
    parameters = tuple(Input(name, _Share(0, 1)) for name in ("p11", "p10", "p01"))

    def count(self, plan: Inputs) -> int:
        return count_of_splits(plan["n"], 4)

    def outcomes(self, plan: Inputs) -> Iterator[Outcome]:
        return ((((a, b), (c, d)),) for a, b, c, d in splits(plan["n"], 4))

    def probability(self, outcome: Outcome, parameters: Inputs) -> Any:
        cells = [parameters.get(name, 0) for name in ("p11", "p10", "p01")]
        return multinomial([*outcome[0][0], *outcome[0][1]], [*cells, 1 - sum(cells)])

    def side_of(self, values: Inputs) -> str:
        return "less" if values["table"][0][1] <= values["table"][1][0] else "greater"

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        yield "the two measurements exchanged", {"table": tuple(zip(*values["table"], strict=True))}

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        return ({"table": table} for (table,) in Pairs.outcomes(self, {"n": size}))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        yield from ({"table": table} for table in _EDGES)
        for scale in (5, 12, 40, 150, 2_000) * 12:
            a, b, c, d = likely([2 * scale, scale, scale * random.uniform(0.6, 1), scale], random)
            yield {"table": [[a, b], [c, d]]}


class DiscordantPairs(Pairs):
    """For a method to which the two kinds of concordant pair are alike, so that p11 does not matter."""

    parameters = Pairs.parameters[1:]

    def count(self, plan: Inputs) -> int:
        return count_of_splits(plan["n"], 3)

    def outcomes(self, plan: Inputs) -> Iterator[Outcome]:
        return (self.outcome(b, c, d) for b, c, d in splits(plan["n"], 3))

    def outcome(self, first_only: int, second_only: int, concordant: int) -> Outcome:
        return (((0, first_only), (second_only, concordant)),)


class SquareTables(ManyCounts):
    name = "square tables of pairs"
    data = ("table",)

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        return ({"table": [[2, a, 1], [b, 0, c], [size, d, 3]]} for a, b, c, d in splits(size, 4))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        for scale in (2, 8, 40, 10**4, 2**31) * 6:
            side = random.randint(2, 5)
            yield {"table": [likely([scale] * side, random) for _ in range(side)]}


PAIRS, DISCORDANT_PAIRS, SQUARE_TABLES = Pairs(), DiscordantPairs(), SquareTables()
