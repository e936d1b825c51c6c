"""The tests that estimate or average the common proportion, and the distributions of Audet's test."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import stats

import exact
from benchmarks.measure import duration, print_table, seconds

SIZES = (50, 500, 5_000)
LARGEST_ENUMERATED = 500


def storer_kim_in_floats(x1: int, n1: int, x2: int, n2: int) -> float:
    """The usual way to write it: a sum over all tables in NumPy, with a slack for ties."""
    first, second = np.ogrid[: n1 + 1, : n2 + 1]
    pooled = (first + second) / (n1 + n2)
    z = np.abs(first / n1 - second / n2) / np.sqrt(np.maximum(pooled * (1 - pooled), 1e-300))
    probabilities = stats.binom.pmf(first, n1, pooled[x1, x2]) * stats.binom.pmf(second, n2, pooled[x1, x2])
    return float(probabilities[z >= z[x1, x2] * (1 - 1e-12)].sum())


def table_for(n: int) -> tuple[int, int, int, int]:
    """Rates near 0.4 that differ by about two standard errors."""
    return 2 * n // 5 + 1, n, 2 * n // 5 + round(1.4 * n**0.5), n


def pvalue_digits(name: str, n: int) -> str:
    return str(getattr(exact, name)(*table_for(n)).pvalue.digits(30))


def pvalue_rows() -> Iterator[list[str]]:
    for name in ("storer_kim", "liddell", "rice", "audet"):
        yield [name, *(duration(seconds(partial(pvalue_digits, name, n))) for n in SIZES)]
    peer = (
        duration(seconds(partial(storer_kim_in_floats, *table_for(n))))
        if n <= LARGEST_ENUMERATED
        else "not run"
        for n in SIZES
    )
    yield ["storer_kim by NumPy, in floats", *peer]


def tail_rows() -> Iterator[list[str]]:
    for variance in (10, 10**4, 10**7):
        k, mean = round(2 * variance**0.5), variance // 2
        works = (
            lambda k=k, mean=mean: exact.trinomial.sf(k, 5 * mean, 0.2).value.digits(30),
            lambda k=k, mean=mean: exact.skellam.sf(k, mean, mean).value.digits(30),
            partial(stats.skellam.sf, k, mean, mean),
        )
        yield [f"{variance:,}", *(duration(seconds(work)) for work in works)]


if __name__ == "__main__":
    print_table(
        "A two-sided p-value to 30 digits", ["Test", *(f"{n:,} + {n:,}" for n in SIZES)], pvalue_rows()
    )
    print_table(
        "A tail at two standard deviations",
        ["Variance", "trinomial, 30 digits", "skellam, 30 digits", "SciPy's skellam, in floats"],
        tail_rows(),
    )
