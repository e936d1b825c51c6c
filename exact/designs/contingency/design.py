"""A table of counts with any number of rows and columns."""

from collections.abc import Iterator
from random import Random
from typing import Any

from exact.designs.contingency.counts import CountTable, either_form
from exact.registry.design import Design, Given
from exact.registry.inputs import Alternative, Size, Successes1, Successes2
from exact.registry.method import Method


class Contingency(Design):
    name = "r×c tables"
    data = ("table",)

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        yield from ({"table": [[size, 1, a], [b, 2, size]]} for a in range(3) for b in range(3))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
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
