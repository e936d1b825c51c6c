"""An r×c table of counts, and the two ways to give one."""

import math
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, cast

from gmpy2 import mpq

from exact import limits
from exact.designs.two_binomials.table import Table
from exact.errors import InputError, quoted
from exact.registry.inputs import Inputs, Integer, Kind

Rows = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Matrix(Kind):
    """Rows of equal length, typed as 10,20,5/7,3,9 or passed as nested lists or an array."""

    entry: Kind
    example: str
    least_side: int

    has_commas = True
    hint = "Table"

    def read(self, name: str, raw: object) -> tuple[tuple[Any, ...], ...]:
        rows = self._split(name, raw)
        limits.TABLE_CELLS.require(sum(map(len, rows)), f"the number of cells in {name}")
        for number, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                raise InputError(
                    f"{name} is ragged: row 1 has {len(rows[0])} cells and row {number} has {len(row)}. "
                    f"Give rows of one length, as in {self.example}."
                )
        if not rows or min(len(rows), len(rows[0])) < self.least_side:
            raise InputError(f"{name} has too few rows or columns. Give {self.describe()}.")
        return tuple(
            tuple(self.entry.read(f"{name}[{i},{j}]", cell) for j, cell in enumerate(row, 1))
            for i, row in enumerate(rows, 1)
        )

    def describe(self) -> str:
        return f"cells split by commas and rows by slashes, as in {self.example}"

    def write(self, value: tuple[tuple[Any, ...], ...]) -> str:
        return "/".join(",".join(map(self.entry.write, row)) for row in value)

    def is_at_edge(self, value: tuple[tuple[Any, ...], ...], inputs: Inputs) -> bool:
        return not all(map(all, value))

    def recognises(self, raw: object) -> bool:
        return "," in raw and "/" in raw if isinstance(raw, str) else is_list(raw)

    def _split(self, name: str, raw: object) -> list[list[object]]:
        if isinstance(raw, str):
            return [list(row.split(",")) for row in raw.split("/")]
        if hasattr(raw, "columns") and all(list(labels)[-1:] == ["All"] for labels in cast(Any, raw).axes):
            raise InputError(
                f"{name} ends in a row and a column of totals. Make the crosstab without margins."
            )
        # A data frame would iterate over its column names.
        rows: Any = raw.to_numpy() if hasattr(raw, "to_numpy") else raw
        if not is_list(rows):
            raise InputError(f"{name}={quoted(raw)} is not a table. Give {self.describe()}.")
        rows = list(rows)
        return [list(row) for row in rows] if all(map(is_list, rows)) else [rows]


CountTable = Annotated[Rows, Matrix(Integer(meaning="is a count"), "10,20,5/7,3,9", least_side=2)]
Weights = tuple[tuple[Fraction, ...], ...]


class WeightMatrix(Matrix):
    """Numbers of which only the ratios matter."""

    def write(self, value: Weights) -> str:
        """In integers if a fraction's slash would read as the end of a row."""
        if not any("/" in self.entry.write(weight) for row in value for weight in row):
            return super().write(value)
        scale = math.lcm(*(weight.denominator for row in value for weight in row))
        return super().write(tuple(tuple(weight * scale for weight in row) for row in value))


class Counts:
    """A table with at least one observation. In a 2×2 one, each row holds a group's successes and failures."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.row_totals = tuple(map(sum, rows))
        self.column_totals = tuple(map(sum, zip(*rows, strict=True)))
        self.n = sum(self.row_totals)
        if not self.n:
            raise InputError("table holds no observations. At least one count must be above 0.")

    @property
    def is_two_by_two(self) -> bool:
        return len(self.row_totals) == len(self.column_totals) == 2

    def two_by_two(self, needed_by: str) -> Table:
        """The table, or what is left of it without its empty rows and columns, if that is 2×2."""
        if not self.is_two_by_two and self.df == 1:
            return self.occupied.two_by_two(needed_by)
        if not self.is_two_by_two:
            shape = f"{len(self.row_totals)}×{len(self.column_totals)}"
            raise InputError(f"{needed_by} is for 2×2 tables, and this one is {shape}. Leave it out.")
        return Table(self.rows[0][0], self.row_totals[0], self.rows[1][0], self.row_totals[1])

    @cached_property
    def occupied(self) -> "Counts":
        """The table without its empty rows and columns."""
        if all(self.row_totals) and all(self.column_totals):
            return self
        kept = [j for j, total in enumerate(self.column_totals) if total]
        return Counts(tuple(tuple(row[j] for j in kept) for row in self.rows if any(row)))

    @property
    def df(self) -> int:
        return (len(self.occupied.row_totals) - 1) * (len(self.occupied.column_totals) - 1)

    @property
    def notes(self) -> tuple[str, ...]:
        if not self.df:
            return (EMPTY_MARGIN,)
        return () if self.occupied is self else ("Empty rows and columns are left out, and df is reduced.",)

    def transposed(self) -> "Counts":
        return Counts(tuple(zip(*self.rows, strict=True)))

    def observed_and_expected(self) -> list[tuple[int, mpq]]:
        """Each cell outside the empty rows and columns, with its expectation under independence."""
        table = self.occupied
        return [
            (count, mpq(row_total * column_total, self.n))
            for row, row_total in zip(table.rows, table.row_totals, strict=True)
            for count, column_total in zip(row, table.column_totals, strict=True)
        ]


EMPTY_MARGIN = "A margin is empty, so the table shows no association and the statistic is taken as 0."


def either_form(x1: int | None, n1: int | None, x2: int | None, n2: int | None, table: Rows | None) -> Counts:
    """The table that is given by x1 n1 x2 n2, or else by `table`."""
    missing = [name for name, value in {"x1": x1, "n1": n1, "x2": x2, "n2": n2}.items() if value is None]
    if table is not None:
        if len(missing) < 4:
            raise InputError("the counts are given twice. Give either table, or x1 n1 x2 n2.")
        return Counts(table)
    if x1 is None or n1 is None or x2 is None or n2 is None:
        raise InputError(
            f"this test needs {', '.join(missing)}, or else a table such as table=10,20,5/7,3,9."
        )
    return Counts(((x1, n1 - x1), (x2, n2 - x2)))


def is_list(value: object) -> bool:
    """Whether a value has entries in order, as a list or an array has."""
    return (
        isinstance(value, Iterable)
        and getattr(value, "ndim", 1) > 0
        and not isinstance(value, str | bytes | Mapping | Set)
    )
