from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import pytest

from exact.designs.two_binomials.region import Region


@pytest.mark.parametrize("seed", range(30))
def test_any_set_of_tables_keeps_its_members_its_counts_and_its_probability(seed):
    random = Random(seed)
    n1, n2, density = random.randint(1, 7), random.randint(1, 7), random.choice([0, 0.2, 0.5, 0.9, 1])
    tables = list(product(range(n1 + 1), range(n2 + 1)))
    chosen = {table for table in tables if random.random() < density}
    region, p1, p2 = Region.of(n1, n2, chosen), Fraction(random.randint(0, 4), 4), Fraction(1, 3)

    assert set(region) == chosen == {table for table in tables if table in region}
    ways = {(a, b): comb(n1, a) * comb(n2, b) for a, b in chosen}
    assert list(region.event().counts) == [
        sum(ways[t] for t in ways if sum(t) == r) for r in range(n1 + n2 + 1)
    ]
    expected = sum(
        w * p1**a * (1 - p1) ** (n1 - a) * p2**b * (1 - p2) ** (n2 - b) for (a, b), w in ways.items()
    )
    assert region.probability(p1, p2).rational == expected
