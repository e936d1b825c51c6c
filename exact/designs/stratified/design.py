"""Strata of 2×2 tables. In each, row 1 is group 1 and column 1 is success."""

from collections.abc import Iterable, Iterator
from random import Random
from typing import Annotated

from exact import limits
from exact.designs.contingency.counts import Matrix, Rows, is_list
from exact.designs.many_counts import ManyCounts, likely, splits
from exact.errors import InputError, quoted
from exact.registry.design import SWAPPED, Given
from exact.registry.inputs import Inputs, Integer, Kind
from exact.registry.method import Method

_STRATUM = Matrix(Integer(meaning="is a count"), "3,7/1,9", least_side=2)


class _Strata(Kind):
    has_commas = True
    hint = "Table"

    def read(self, name: str, raw: object) -> tuple[Rows, ...]:
        parts = raw.split("+") if isinstance(raw, str) else raw
        if not (isinstance(parts, Iterable) and is_list(parts) and (parts := list(parts))):
            raise InputError(f"{name}={quoted(raw)} holds no strata. Give {self.describe()}.")
        limits.TABLE_CELLS.require(len(parts), f"the number of {name}")
        strata = tuple(_STRATUM.read(f"stratum {number}", each) for number, each in enumerate(parts, 1))
        for number, rows in enumerate(strata, 1):
            if (len(rows), len(rows[0])) != (2, 2):
                raise InputError(
                    f"stratum {number} is {len(rows)}×{len(rows[0])}, and each must be 2×2. In an array, the first "
                    "axis runs over the strata."
                )
        return strata

    def describe(self) -> str:
        return "2×2 tables joined by +, as in 3,7/1,9+5,5/2,8"

    def write(self, value: tuple[Rows, ...]) -> str:
        return "+".join(map(_STRATUM.write, value))

    def is_at_edge(self, value: tuple[Rows, ...], inputs: Inputs) -> bool:
        return any(_STRATUM.is_at_edge(rows, inputs) for rows in value)


StrataTables = Annotated[tuple[Rows, ...], _Strata()]

# An empty stratum and one of a single subject; one with a single group; no discordance; ties; a far tail.
_EDGES = [
    "6,4/3,7+0,0/0,0+5,3/2,8+1,0/0,0",
    "6,4/3,7+4,5/0,0+5,3/2,8",
    "5,0/2,3+4,0/1,6",
    "4,2/2,4+2,4/4,2+3,3/3,3",
    "90,3/2,80+70,1/4,95+60,2/1,77",
]


class Stratified(ManyCounts):
    name = "strata"
    data = ("strata",)

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        if strata := values["strata"]:
            yield SWAPPED, {"strata": [rows[::-1] for rows in strata]}
            yield "each table transposed", {"strata": [tuple(zip(*rows, strict=True)) for rows in strata]}

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        return ({"strata": [[[a, b], [c, d]], [[2, 1], [1, 3]]]} for a, b, c, d in splits(size + 1, 4))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        yield from ({"strata": strata} for strata in _EDGES)
        for scale, count in [(3, 6), (6, 3), (12, 4), (40, 2), (2, 12), (300, 3)] * 8:
            means = [scale, 2 * scale], [scale * random.uniform(0.6, 1), 2 * scale]
            yield {"strata": [[likely(row, random) for row in means] for _ in range(count)]}


STRATIFIED = Stratified()
