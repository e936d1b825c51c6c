from fractions import Fraction

import pytest

import exact
from exact.methods.clustered import _floats
from tests.second_opinion import departures

NAMES = ["wald", "jeffreys_perks", "haldane", "newcombe", "beal", "peskun"]
EQUAL = ([1, 0, 3, 5, 2], [5] * 5), ([0, 1, 0, 0, 3], [5] * 5)
UNEQUAL = ([0, 4, 1, 3], [3, 4, 4, 3]), ([0, 0, 2, 1, 0], [2, 3, 3, 4, 4])
# The ends lie where p1 or p2 is negative.
RARE = ([0, 0, 0, 2, 0], [5] * 5), ([0, 0, 1, 3, 0], [5] * 5)


def assert_is_as_defined(name, groups, **options):
    data = dict(zip(("counts1", "sizes1", "counts2", "sizes2"), [*groups[0], *groups[1]], strict=True))
    assert departures(f"clustered.{name}", level=Fraction(19, 20), **data, **options) == []


def interval(name, groups, **options):
    return getattr(exact.clustered, name)(*groups[0], *groups[1], **options)


@pytest.mark.parametrize("variance", ["known-rho", "estimated-rho"])
@pytest.mark.parametrize("groups", [EQUAL, UNEQUAL])
def test_wald_is_equation_2_2(groups, variance):
    assert_is_as_defined("wald", groups, variance=variance)


@pytest.mark.parametrize(
    ("name", "groups", "variance"),
    [
        ("jeffreys_perks", EQUAL, "known-rho"),
        ("jeffreys_perks", UNEQUAL, "estimated-rho"),
        ("haldane", UNEQUAL, "known-rho"),
        ("haldane", RARE, "known-rho"),
    ],
)
def test_the_ends_solve_equation_2_5(name, groups, variance):
    assert_is_as_defined(name, groups, variance=variance)


@pytest.mark.parametrize("name", NAMES[3:])
@pytest.mark.parametrize("groups", [EQUAL, UNEQUAL, (EQUAL[0], ([1, 1, 2], [5] * 3))])
def test_the_closed_forms_are_those_of_section_2_2_3(name, groups):
    assert_is_as_defined(name, groups)


@pytest.mark.parametrize("name", NAMES)
def test_with_no_overdispersion_an_interval_is_its_binomial_form(name):
    result = interval(name, (([2, 2, 3], 5), ([1, 1, 1, 2], 6)))
    binomial = getattr(exact.diff, "jeffreys_perks" if name == "beal" else name)(7, 15, 5, 24)
    assert (result.lower.digits(), result.upper.digits()) == (
        binomial.lower.digits(),
        binomial.upper.digits(),
    )


@pytest.mark.parametrize("name", NAMES)
def test_exchanging_the_groups_or_the_responses_negates_an_interval(name):
    mirrored = [([n - y for y, n in zip(*group, strict=True)], group[1]) for group in UNEQUAL]
    for groups in (UNEQUAL[::-1], mirrored):
        assert interval(name, groups).lower.digits() == (-interval(name, UNEQUAL).upper).digits()


@pytest.mark.parametrize("name", NAMES)
def test_structural_values_are_exact(name):
    assert interval(name, (([5, 5], 5), ([0, 0], 5))).upper.rational == 1
    assert interval(name, (EQUAL[0], ([5, 3, 2, 1, 0], 5))).estimate.rational == 0


def test_an_end_keeps_its_digits_at_a_high_precision():
    coarse, fine = (interval("haldane", EQUAL).upper.enclosure(digits) for digits in (30, 300))
    assert coarse[0] < fine[0] < fine[1] < coarse[1]


@pytest.mark.parametrize("level", [0.95, 0.3])
def test_an_estimate_that_puts_p2_above_1_can_lie_outside_the_interval(level):
    groups = ([0], [1]), ([3] + [4] * 4 + [5] * 20, [5] * 25)
    result = interval("jeffreys_perks", groups, level=level)
    assert result.estimate < result.lower < result.upper
    scanned = _floats.jeffreys_perks(*groups[0], *groups[1], level=level)
    assert scanned == pytest.approx({name: float(value) for name, value in result.fields.items()})


def test_such_an_interval_is_empty_at_a_low_level():
    with pytest.raises(exact.UndefinedError, match="empty"):
        interval("jeffreys_perks", (([0], 1), ([8] + [9] * 4 + [10] * 35, 10)), level=0.3)


def test_one_litter_has_no_inflation_factor():
    with pytest.raises(exact.UndefinedError, match="one litter"):
        interval("newcombe", (([2], 5), EQUAL[1]))
