import random

import pytest

from exact.designs.two_binomials.table import Table
from exact.inference.nuisance import polygon, supremum
from exact.inference.orderings import ByFisher, by_pooled_z


@pytest.mark.parametrize(("n1", "n2"), [(3, 2), (9, 9), (12, 7), (25, 25), (40, 5), (70, 55)])
def test_the_polygon_finds_the_maximum_that_the_taylor_models_do(n1, n2, monkeypatch):
    monkeypatch.setattr(polygon, "_WORTH_BUILDING", 0)
    draw, decided = random.Random(n1), []
    for _ in range(40):
        table = Table(draw.randint(0, n1), n1, draw.randint(0, n2), n2)
        ordering, side = draw.choice([ByFisher("joint"), by_pooled_z]), draw.choice(["less", "two-sided"])
        event = ordering.region(table, side)
        if event.counts[0] or event.counts[-1]:
            continue
        decided.append(found := polygon.peaks_by_polygon(event))
        if found:
            symmetric = event.is_symmetric
            ours = supremum._highest(list(supremum._of_peaks(*found, symmetric)))
            theirs = supremum._highest(
                list(supremum._interior(event, 0, 1 if symmetric else float("inf"), symmetric))
            )
            assert [each.digits(45) for each in ours] == [each.digits(45) for each in theirs], table
    assert sum(map(bool, decided)) > len(decided) / 2
