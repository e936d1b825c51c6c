import random
from fractions import Fraction
from itertools import product

import pytest

import exact
from proofs.definitions import two_groups

SIDES = [{"alternative": "less"}, {"alternative": "greater"}]
FISHER = [
    {**option, "midp": midp}
    for option in [*SIDES, {"rule": "minlike"}, {"rule": "central"}, {"rule": "blaker"}]
    for midp in (False, True)
]
UNCONDITIONAL = [
    *(
        ("boschloo", option)
        for option in [*SIDES, {"rule": "central"}, {"rule": "minlike"}, {"rule": "joint"}]
    ),
    *(("barnard", {**option, "pooled": pooled}) for option in [*SIDES, {}] for pooled in (True, False)),
]
SMALL = [
    (x1, n1, x2, n2) for n1, n2 in product(range(1, 8), repeat=2) for x1, x2 in two_groups.tables(n1, n2)
]


def assert_agrees(name, table, options):
    expected = getattr(two_groups, name)(*table, **options)
    low, high = getattr(exact, name)(*table, **options).pvalue.enclosure(30)
    slack = expected / 10**50  # The oracle's own error.
    assert low - slack <= expected <= high + slack, table
    assert high - low <= expected / 10**30, table


@pytest.mark.parametrize("options", FISHER, ids=str)
def test_fisher_on_every_small_table(options):
    for table in SMALL:
        result = exact.fisher(*table, **options).pvalue
        assert result.rational == two_groups.fisher(*table, **options), table
        assert float(result) == float(result.rational), table


@pytest.mark.parametrize(("name", "options"), UNCONDITIONAL, ids=str)
def test_unconditional_tests_on_every_small_table(name, options):
    for table in SMALL:
        assert_agrees(name, table, options)


@pytest.mark.parametrize("count", [6, pytest.param(300, marks=pytest.mark.sweep)])
@pytest.mark.parametrize(("name", "options"), UNCONDITIONAL, ids=str)
def test_unconditional_tests_on_larger_tables(name, options, count):
    draw = random.Random(f"{name}{options}").randint
    for _ in range(count):
        n1, n2 = draw(1, 35), draw(1, 35)
        assert_agrees(name, (draw(0, n1), n1, draw(0, n2), n2), options)


@pytest.mark.parametrize("options", FISHER, ids=str)
def test_fisher_on_larger_tables(options):
    draw = random.Random(str(options)).randint
    for _ in range(8):
        n1, n2 = draw(1, 90), draw(1, 90)
        table = draw(0, n1), n1, draw(0, n2), n2
        expected = two_groups.fisher(*table, **options)
        assert exact.fisher(*table, **options).pvalue.digits(40) == exact.Real(expected).digits(40), table


@pytest.mark.parametrize(("n1", "n2"), [(1, 1), (3, 3), (5, 5), (4, 7), (10, 6)])
@pytest.mark.parametrize("alpha", [Fraction(1, 100), Fraction(1, 20), Fraction(1, 4)])
@pytest.mark.parametrize(("alternative", "sides"), [("less", 1), ("two-sided", 2)])
def test_raised_level_separates_rejected_tables_from_the_others(n1, n2, alpha, alternative, sides):
    levels = {True: [0], False: []}
    for x1, x2 in two_groups.tables(n1, n2):
        tails = [two_groups.fisher(x1, n1, x2, n2, side) for side in ("less", "greater")[:sides]]
        pvalue = two_groups.boschloo(x1, n1, x2, n2, alternative, "joint")
        levels[pvalue <= alpha + Fraction(1, 10**50)].append(sides * min(tails))
    result = exact.raised_level(n1, n2, alpha, alternative)
    assert (result.value.rational, result.limit.rational) == (max(levels[True]), min(levels[False]))
    assert result.size <= alpha
