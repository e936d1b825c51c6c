"""Each set is held against p-values that are summed in fractions from their definitions."""

from fractions import Fraction
from itertools import compress, product

import pytest

import exact
from exact.distributions.models import OddsRatioModel
from exact.errors import LimitError, UndefinedError
from exact.inference.inversion import confidence_set
from proofs.definitions import laws

OPTIONS = [
    {"alternative": alternative, "rule": rule, "midp": midp}
    for alternative, rule in [
        ("less", "central"),
        ("greater", "central"),
        *product(["two-sided"], laws.RULES),
    ]
    for midp in (False, True)
]
each_option = pytest.mark.parametrize("options", OPTIONS, ids=lambda each: "-".join(map(str, each.values())))
LEVELS = [Fraction(19, 20), Fraction(1, 2), Fraction(3, 4), Fraction(1, 5)]
HAIR = Fraction(1, 10**12)


def pieces_of(interval, *inputs, **options):
    try:
        result = interval(*inputs, **options)
    except UndefinedError:
        return ()
    return getattr(result, "pieces", result)


def assert_inverts(pieces, pvalue, level, grid, top):
    """Just inside and outside each end, and on a grid that would show a piece or a hole that was missed."""
    ends = [round(end, 14) for piece in pieces for end in piece if end.is_finite]
    for theta in [*grid, *(end + step for end in ends for step in (-HAIR, HAIR))]:
        if 0 < theta < top and all(abs(theta - end) > HAIR / 2 for end in ends):
            inside = any(lower < theta < upper for lower, upper in pieces)
            assert inside == (pvalue(theta) > 1 - level), (theta, level, pieces)


def check_binomial(n, level, options, steps):
    grid = [Fraction(i, steps) for i in range(steps)]
    for k in range(n + 1):
        pieces = pieces_of(exact.binomial.interval, k, n, level, **options)
        assert_inverts(pieces, lambda p, k=k: laws.pvalue(laws.binomial(n, p), k, **options), level, grid, 1)


def check_hypergeometric(population, draws, level, options):
    models = [laws.hypergeometric(population, successes, draws) for successes in range(population + 1)]
    for k in range(draws + 1):
        pieces = pieces_of(exact.hypergeometric.interval, k, population, draws, level, **options)
        listed = [m for lower, upper in pieces for m in range(int(lower), int(upper) + 1)]
        assert listed == [m for m, law in enumerate(models) if laws.pvalue(law, k, **options) > 1 - level]


@each_option
def test_a_binomial_set_is_the_inversion_of_its_test(options):
    for n, level in [*product((0, 2, 3), LEVELS[:3]), (13, LEVELS[0])]:
        check_binomial(n, level, options, 7)


@pytest.mark.sweep
@each_option
def test_every_small_binomial_set_is_the_inversion_of_its_test(options):
    for n, level in [*product(range(8), LEVELS), *product(range(8, 21), LEVELS[:1])]:
        check_binomial(n, level, options, 11)


@each_option
def test_a_hypergeometric_set_is_the_inversion_of_its_test(options):
    for (population, draws), level in product(
        [(0, 0), (4, 0), (3, 3), (6, 2), (21, 16), (30, 7)], LEVELS[:2]
    ):
        check_hypergeometric(population, draws, level, options)


@pytest.mark.sweep
@each_option
def test_every_small_hypergeometric_set_is_the_inversion_of_its_test(options):
    for population, level in product((*range(8), 23), LEVELS):
        for draws in range(0, population + 1, 1 + population // 8):
            check_hypergeometric(population, draws, level, options)


@each_option
def test_an_odds_ratio_set_is_the_inversion_of_its_test(options):
    grid = [Fraction(i, 13 - i) ** 2 for i in range(13)]
    for margins, level in product([(4, 4, 2), (4, 2, 2), (14, 9, 8)], LEVELS[:2]):
        model = OddsRatioModel(*margins)
        for k in range(model.least, model.most + 1):

            def pvalue(odds, k=k, margins=margins):
                return laws.pvalue(laws.hypergeometric(*margins, odds), k, **options)

            assert_inverts(pieces_of(confidence_set, model, k, level, **options), pvalue, level, grid, 10**9)


@each_option
def test_a_poisson_set_is_the_inversion_of_its_test(options):
    for k, level in product((0, 1, 8), LEVELS[:2]):
        pieces = pieces_of(exact.poisson.interval, k, level, **options)
        grid = [Fraction(i, 2) + Fraction(1, 7) for i in range(40)]
        assert_inverts(pieces, lambda mu, k=k: exact.poisson.test(k, mu, **options).pvalue, level, grid, 100)


@each_option
@pytest.mark.parametrize(
    "r", [1, "13/2", *(pytest.param(r, marks=pytest.mark.sweep) for r in ("1/2", "5/2", 4))]
)
def test_a_negative_binomial_set_is_the_inversion_of_its_test(r, options):
    for k in (0, 5):
        pieces = pieces_of(exact.negative_binomial.interval, k, r, **options)

        def pvalue(p, k=k, r=r):
            return exact.negative_binomial.test(k, r, p, **options).pvalue

        assert_inverts(pieces, pvalue, LEVELS[0], [Fraction(i, 17) for i in range(17)], 1)


@pytest.mark.parametrize("rule", ["central", "minlike", "blaker", "distance"])
@pytest.mark.parametrize(
    "n", [n if n in (3, 13) else pytest.param(n, marks=pytest.mark.sweep) for n in range(1, 21)]
)
def test_four_rules_never_cover_too_seldom(rule, n):
    """Coverage is least beside an end of some set, so those are the points to try."""
    sets = [exact.binomial.interval(k, n, rule=rule).pieces for k in range(n + 1)]
    ends = {round(end, 14) for pieces in sets for piece in pieces for end in piece}
    for p in (end + step for end in ends for step in (-HAIR, HAIR) if 0 < end + step < 1):
        covering = [any(lower <= p <= upper for lower, upper in pieces) for pieces in sets]
        assert sum(map(laws.binomial(n, p).pmf, compress(range(n + 1), covering))) >= Fraction(19, 20)


@pytest.mark.parametrize("rule", laws.RULES)
@pytest.mark.parametrize(("k", "n"), [(1234, 5000), (3, 10**9)])
def test_the_ends_of_a_large_set_are_where_the_test_changes_its_mind(k, n, rule):
    for lower, upper in exact.binomial.interval(k, n, rule=rule).pieces:
        for end, inwards in ((lower, HAIR), (upper, -HAIR)):
            inside, outside = (Fraction(end.digits(20)) * (1 + step) for step in (inwards, -inwards))
            assert exact.binomial.test(k, n, inside, rule=rule).pvalue > 0.05
            assert exact.binomial.test(k, n, outside, rule=rule).pvalue <= 0.05


@pytest.mark.parametrize(
    ("inputs", "upper"),
    [
        ({"k": 0, "n": 13, "rule": "distance"}, Fraction(7, 26)),
        ({"k": 0, "n": 2, "level": 0.98}, Fraction(9, 10)),  # 1 − √(α/2)
        ({"k": 0, "n": 5, "rule": "blaker"}, Fraction(1, 2)),
        ({"k": 0, "n": 5, "rule": "minlike"}, Fraction(1, 2)),
        ({"k": 0, "n": 1, "level": 1 - Fraction(1, 10**90), "alternative": "less"}, 1 - Fraction(1, 10**90)),
    ],
)
def test_a_rational_end_is_exact(inputs, upper):
    assert exact.binomial.interval(**inputs).upper.rational == upper


def test_a_rational_jump_is_exact_where_the_probabilities_are_irrational():
    # 3 is a Poisson mode for mu from 3 to 4.
    result = exact.poisson.interval(3, level=0.01, rule="minlike")
    assert (result.lower.rational, result.upper.rational) == (3, 4)


def test_two_sets_that_meet_at_an_irrational_jump_are_seen_to_meet():
    assert (
        exact.binomial.interval(0, 10, rule="minlike").upper
        == exact.binomial.interval(6, 10, rule="minlike").lower
    )


def test_the_negative_binomial_distance_set_reaches_zero_only_for_small_r():
    # As p falls the p-value tends to P(Γ_r ≥ 2r), which is 0.062 for r = 3 and 0.042 for r = 4.
    assert exact.negative_binomial.interval(5, 3, rule="distance").lower == 0
    assert exact.negative_binomial.interval(5, 4, rule="distance").lower > 0


def test_an_empty_set_is_undefined():
    # The mid-p of k = 0 is never above 1/2.
    with pytest.raises(UndefinedError, match="empty"):
        exact.binomial.interval(0, 5, 0.4, "less", midp=True)


def test_a_set_with_too_many_branches_is_refused():
    with pytest.raises(LimitError, match="spread_digits"):
        exact.poisson.interval(10**300, rule="blaker")
