"""Default inputs for the methods of a 2×2 table."""

import contextlib
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from exact.designs.two_binomials.table import Table
from exact.errors import ExactError
from exact.registry.design import Given
from exact.registry.method import Method
from exact.solve.search import first_true

# Another table has the same z, though not in doubles, and the p-value is near a usual level.
_EXACT_TIES = [Table(4, 4, 2, 6), Table(10, 25, 18, 25), Table(4, 12, 9, 11)]

# Across the mode lies a table that is more probable than each of these, but by less than 1e-7.
NEAR_TIES = [Table(153, 298, 50, 131), Table(49, 227, 102, 359), Table(218, 458, 123, 469)]

# One-sided, the size of Barnard's or Boschloo's region has two peaks within 1e-3 of each other.
TWIN_PEAKS = [Table(10, 33, 9, 17), Table(7, 40, 11, 25), Table(37, 90, 9, 12), Table(22, 60, 3, 7)]

# The highest peak is narrow, and lies near p = 0.
NARROW_PEAKS = [Table(25, 110, 12, 30), Table(1, 60, 2, 7), Table(1, 40, 3, 25)]

_EDGES = [Table(0, 10, 0, 20), Table(12, 12, 30, 30), Table(0, 29, 5, 56), Table(15, 15, 9, 40)]

# Tails from 1e-20 to the subnormal doubles and below.
_FAR_TAILS = [
    Table(0, 35, 35, 35),
    Table(22, 22, 0, 102),
    Table(10, 200, 170, 190),
    Table(2, 500, 499, 510),
    Table(0, 527, 528, 528),
    Table(700, 700, 3, 800),
]

# One row and one column stay short, so that these cost a sound implementation little.
_LARGE = [Table(2, 10, 5, n2) for n2 in (10**5, 10**7, 2**31 + 11, 2**32 + 5, 2**53 + 2)]


def small_tables(size: int) -> Iterator[Given]:
    for n1 in range(1, size + 1):
        n2 = size + 1 - n1
        yield from (Table(x1, n1, x2, n2)._asdict() for x1 in range(n1 + 1) for x2 in range(n2 + 1))


def hard_tables(method: Method, random: Random) -> Iterator[Given]:
    peaks = [*TWIN_PEAKS, *NARROW_PEAKS] if "nuisance" in method.fields else []
    yield from (
        table._asdict() for table in [*_EDGES, *_EXACT_TIES, *peaks, *NEAR_TIES, *_FAR_TAILS, *_LARGE]
    )
    for scale in (12, 25, 50, 100, 200, 15, 1000) * 20:
        half = random.randint(scale // 2, scale)
        # Equal groups, and groups in a simple ratio, have exact ties.
        for n1, n2 in [(half, half), (half, half // 2 + half % 2 * 3), (scale, random.randint(2, 9))]:
            yield _likely(n1, n2, random)._asdict()
        if "pvalue" in method.fields and scale <= 100:
            yield from (table._asdict() for table in _beside_five_percent(method, half, scale, random))


def _likely(n1: int, n2: int, random: Random) -> Table:
    rate = random.uniform(0.1, 0.9)
    rates = rate, rate + random.uniform(-1.5, 1.5) / min(n1, n2) ** 0.5
    x1, x2 = (sum(random.random() < p for _ in range(n)) for n, p in zip((n1, n2), rates, strict=True))
    return Table(x1, n1, x2, n2)


def _beside_five_percent(method: Method, n1: int, n2: int, random: Random) -> Iterator[Table]:
    """The last table that is not significant as x2 grows, and the first that is."""
    x1 = random.randint(1, n1 // 2)

    def rejects(x2: int) -> bool:
        return method(x1=x1, n1=n1, x2=x2, n2=n2).fields["pvalue"] <= Fraction(1, 20)

    with contextlib.suppress(ExactError):
        level = x1 * n2 // n1
        first = first_true(rejects, level + int(n2**0.5), level, n2)
        yield from (Table(x1, n1, x2, n2) for x2 in (first - 1, first))
