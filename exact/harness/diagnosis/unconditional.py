"""Faults of an unconditional test: tied tables that are lost, and a maximum that is only local."""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from exact.caching import cached
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.harness.diagnosis.guess import Guess
from exact.harness.verdicts import Cause, Comparison
from exact.inference.orderings import TableOrdering
from exact.registry.case import Case

Floats = NDArray[np.float64]

_TABLES_DROPPED = Cause("ties", "tied tables are left out")
_LOCAL_MAXIMUM = Cause("supremum", "a local maximum over the nuisance parameter, not the highest")


_TABLES_ADDED = Cause("ordering", "tables that are less extreme than the one seen are counted")

_MOST_TABLES = 50_000
_MOST_TIES = 8
_SMALL_DESIGN = 14
_GRID = 1_000


def unconditional_faults(row: Comparison) -> Iterator[Guess]:
    case = row.case
    is_summed = isinstance(case.ordering, TableOrdering) and case.method.nuisance in (
        "maximised",
        "estimated",
    )
    if row.field == "pvalue" and is_summed and case["n1"] * case["n2"] <= _MOST_TABLES:
        size = _Size(case)
        yield Guess(_TABLES_DROPPED, size.without_ties)
        yield Guess(_LOCAL_MAXIMUM, size.lower_peaks)
        yield Guess(_TABLES_ADDED, lambda: _of_less_extreme_tables(row))


def _of_less_extreme_tables(row: Comparison) -> Iterator[float]:
    """The p-values above the right one, of all the other tables of a small design."""
    _, n1, _, n2 = TWO_BINOMIALS.table(row.case.values)
    if n1 + n2 <= _SMALL_DESIGN and float(row.got or 0) > row.right:
        results = (
            row.case.at(Table(a, n1, b, n2)) for a, b in itertools.product(range(n1 + 1), range(n2 + 1))
        )
        yield from (pvalue for each in results if each and row.right < (pvalue := float(each.pvalue)) < 1)


class _Size:
    """The probability of the tables at least as extreme as the one seen, from their part of each diagonal."""

    def __init__(self, case: Case) -> None:
        self._case, self._table = case, TWO_BINOMIALS.table(case.values)
        self._ordering = cast(TableOrdering, case.ordering)
        self._is_doubled = case.alternative == "two-sided" and self._ordering.is_doubled(case.values)

    def without_ties(self) -> Iterator[float]:
        shares, ties = self._shares_and_ties
        probabilities = self._probabilities()
        whole, parts = shares @ probabilities, [share * probabilities[r] for r, share in ties]
        counts = range(1, len(ties) + 1) if len(ties) <= _MOST_TIES else (1, 2, len(ties) - 1, len(ties))
        for count in counts:
            for lost in itertools.islice(itertools.combinations(parts, count), 2**_MOST_TIES):
                yield self._pvalue(max(_peaks(whole - sum(lost))))

    def lower_peaks(self) -> Iterator[float]:
        yield from map(self._pvalue, _peaks(self._shares_and_ties[0] @ self._probabilities()))

    def _pvalue(self, size: float) -> float:
        return min(1.0, 2 * size) if self._is_doubled else size

    def _probabilities(self) -> Floats:
        if self._case.method.nuisance == "maximised":
            return _probabilities_on_grid(self._table.n)
        return _probabilities(self._table.n, np.array([float(self._table.pooled_proportion)]))

    @cached_property
    def _shares_and_ties(self) -> tuple[Floats, list[tuple[int, float]]]:
        seen = self._table, self._case.alternative
        counts, ties = self._ordering.region(*seen).counts, self._ordering.ties(*seen)
        wholes = [math.comb(self._table.n, r) for r in range(self._table.n + 1)]
        shares = [count / whole for count, whole in zip(counts, wholes, strict=True)]
        return np.array(shares), [(r, count / wholes[r]) for r, count in ties]


@cached(4)
def _probabilities_on_grid(n: int) -> Floats:
    return _probabilities(n, np.sin(np.linspace(0, np.pi / 2, _GRID + 1)) ** 2)


def _probabilities(n: int, rates: Floats) -> Floats:
    """The binomial probability of each r (rows) at each rate (columns)."""
    r, rates = np.arange(n + 1)[:, None], np.clip(rates, 1e-300, 1 - 2**-53)
    logs = np.array([math.log(math.comb(n, each)) for each in range(n + 1)])[:, None]
    return np.asarray(np.exp(logs + r * np.log(rates) + (n - r) * np.log1p(-rates)))


def _peaks(curve: Floats) -> list[float]:
    """The heights of the ends, and of a parabola through each local maximum."""
    left, middle, right = curve[:-2], curve[1:-1], curve[2:]
    at = (middle > left) & (middle >= right)
    heights = middle[at] + (left - right)[at] ** 2 / (8 * ((middle - left) + (middle - right))[at])
    return [float(curve[0]), float(curve[-1]), *heights.tolist()]
