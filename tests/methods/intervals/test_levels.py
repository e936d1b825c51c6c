"""Coverage from the definition, in fractions, at parameters on both sides of every end of every interval."""

import itertools
import math
from fractions import Fraction

import pytest

from exact.catalogue.lookup import lookup

STEP = Fraction(1, 10**15)
SHARES = [STEP, *(Fraction(k, 12) for k in range(1, 12)), 1 - STEP]


def proportions(parameter, value, share):
    """A p1 and p2 with this value of the parameter, at a share of the way along all such pairs."""
    if parameter == "diff":
        p1 = max(0, value) + share * (1 - abs(value))
        return p1, p1 - value
    if parameter == "risk_ratio":
        return share * min(1, value), share * min(1, 1 / value)
    return share, share / (share + value * (1 - share))


def least_coverage(name, n1, n2, level, **options):
    parameter = name.partition(".")[0]
    sets = {
        (x1, x2): lookup(name)(x1, n1, x2, n2, level=level, **options).pieces
        for x1, x2 in itertools.product(range(n1 + 1), range(n2 + 1))
    }
    ends = {round(end, 17) for pieces in sets.values() for piece in pieces for end in piece if end.is_finite}
    low, high = (-1, 1) if parameter == "diff" else (0, math.inf)
    coverages = []
    for value in (end + side for end in ends for side in (-STEP, STEP) if low < end + side < high):
        covering = [outcome for outcome, pieces in sets.items() if any(a < value < b for a, b in pieces)]
        for share in SHARES:
            first, second = (
                [math.comb(n, x) * p**x * (1 - p) ** (n - x) for x in range(n + 1)]
                for n, p in zip((n1, n2), proportions(parameter, value, share), strict=True)
            )
            coverages.append(sum(first[x1] * second[x2] for x1, x2 in covering))
    return min(coverages)


DESIGNS = [
    (2, 2, "0.8"),
    (4, 3, "0.95"),
    pytest.param(5, 5, "0.9", marks=pytest.mark.sweep),
    pytest.param(3, 9, "0.99", marks=pytest.mark.sweep),
]


@pytest.mark.parametrize(("n1", "n2", "level"), DESIGNS)
@pytest.mark.parametrize("rule", ["central", "minlike", "blaker"])
@pytest.mark.parametrize(
    "name", ["odds_ratio.interval", "diff.santner_snell_conditional", "risk_ratio.santner_snell_conditional"]
)
def test_a_conditional_interval_keeps_its_level(name, rule, n1, n2, level):
    assert least_coverage(name, n1, n2, level, rule=rule) >= Fraction(level)


@pytest.mark.parametrize(("n1", "n2", "level"), [*DESIGNS, (1, 6, "0.5")])
def test_the_greedy_interval_keeps_its_level_with_nothing_to_spare(n1, n2, level):
    assert 0 <= least_coverage("diff.santner_snell_greedy", n1, n2, level) - Fraction(level) < 1e-12


@pytest.mark.parametrize("rule", ["central", "minlike"])
def test_thomas_gart_does_not_keep_its_level(rule):
    assert least_coverage("diff.thomas_gart", 2, 2, "0.99", rule=rule) < 0.96
