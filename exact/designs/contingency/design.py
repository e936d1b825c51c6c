"""A table of counts with any number of rows and columns."""

import itertools
import math
from collections.abc import Iterator
from random import Random
from typing import Any

from exact.designs.contingency.counts import CountTable, WeightMatrix, either_form
from exact.designs.many_counts import (
    GroupSizes,
    ManyCounts,
    count_of_splits,
    multinomial,
    require_one_each,
    splits,
)
from exact.errors import InputError
from exact.registry.design import Given, Outcome
from exact.registry.inputs import Alternative, Between, Input, Inputs, Size, Successes1, Successes2, kind_of
from exact.registry.method import Method

_WEIGHTS = WeightMatrix(Between(0, None), "1,3/2,2/3,1", least_side=1)

# Another table is more probable than this one, but by less than 1e-7.
_NEAR_TIE = "63,56/702,493/855,555/49,30/408,229/49,53"
_TIES = ["8,1,3/1,3,8/3,8,1", "1,4,2,4/1,2,4,4/2,3,2,2", "5,5,5/5,5,5", "8,8,8/7,4,2/8,1,7"]
_FAR_TAILS = ["90,2,40/3,85,41", "30,0,0/0,30,0/0,0,30", "600,0,0/0,598,2"]


class Contingency(ManyCounts):
    """Each row is a multinomial sample: `n` has their sizes, and `proportions` the weights of their cells."""

    name = "r×c tables"
    data = ("table",)
    plan = (Input("n", kind_of(GroupSizes)),)
    parameters = (Input("proportions", _WEIGHTS),)
    null_inputs = (Input("proportions", _WEIGHTS, None),)

    def plan_of(self, truth: Inputs) -> Inputs:
        require_one_each(truth, "proportions", "n", "row")
        if len(truth["proportions"][0]) < 2 or any(sum(row) == 0 for row in truth["proportions"]):
            raise InputError("each row of proportions needs two weights or more, and one of them above 0.")
        return {"n": truth["n"], "columns": len(truth["proportions"][0])}

    def plan_at(self, n: int, parameters: Inputs) -> Inputs:
        return {"n": (n,) * len(parameters["proportions"])}

    def count(self, plan: Inputs) -> int:
        return math.prod(count_of_splits(n, plan["columns"]) for n in plan["n"])

    def outcomes(self, plan: Inputs) -> Iterator[Outcome]:
        return ((rows,) for rows in itertools.product(*(splits(n, plan["columns"]) for n in plan["n"])))

    def probability(self, outcome: Outcome, parameters: Inputs) -> Any:
        return math.prod(
            multinomial(row, [weight / sum(weights) for weight in weights])
            for row, weights in zip(outcome[0], parameters["proportions"], strict=True)
        )

    def null(self, nuisance: Any, test: Inputs) -> Inputs:
        """Two columns, unless one row of `proportions` gives the weights that all rows share."""
        shared = test["proportions"] or ((nuisance, 1 - nuisance),)
        if len(shared) > 1:
            raise InputError("under the null hypothesis all rows are alike. Give one row of proportions.")
        return {"proportions": shared * len(test["n"])}

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        yield "the table transposed", {"table": tuple(zip(*values["table"], strict=True))}

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        yield from ({"table": [[size, 1, a], [b, 2, size]]} for a in range(3) for b in range(3))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        yield from ({"table": table} for table in [*_TIES, *_FAR_TAILS, _NEAR_TIE])
        for scale in (5, 30, 300, 10**5, 2**31) * 4:
            rows, columns = random.randint(2, 5), random.randint(3, 5)
            spread = random.choice([scale, 3 * int(scale**0.5)])
            yield {
                "table": [
                    [scale - random.randint(0, min(scale, spread)) for _ in range(columns)]
                    for _ in range(rows)
                ]
            }


CONTINGENCY = Contingency()


def one_table(
    x1: Successes1 | None = None,
    n1: Size | None = None,
    x2: Successes2 | None = None,
    n2: Size | None = None,
    table: CountTable | None = None,
    alternative: Alternative = "two-sided",
) -> dict[str, Any]:
    """The inputs that tests side by side share. A 2×2 table with no empty row becomes x1 n1 x2 n2."""
    counts = either_form(x1, n1, x2, n2, table)
    if alternative != "two-sided":
        counts.two_by_two(f"alternative={alternative}")
    if counts.is_two_by_two and all(counts.row_totals):
        return {**counts.two_by_two("compare")._asdict(), "alternative": alternative}
    return {"table": table, "alternative": alternative}
