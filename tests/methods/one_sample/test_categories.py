"""Goodness of fit, against lists of every outcome."""

import itertools
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import exact
from proofs.definitions.contingency import multinomial, splits


@pytest.mark.parametrize("ordering", ["probability", "pearson", "g"])
@pytest.mark.parametrize("p", ["1/3,1/3,1/3", "9/16,3/16,3/16,1/16", "1/3,2/3", "0.1,0.2,0.4,0.2,0.1"])
def test_the_multinomial_test_agrees_with_brute_force(ordering, p):
    shares = [Fraction(each) for each in p.split(",")]
    for midp, seen in enumerate(Random(p).sample(list(splits(7, [7] * len(shares))), 4)):
        pvalue = exact.multinomial.test(seen, p, ordering, midp % 2).pvalue
        right = multinomial(seen, shares, ordering, midp % 2)["pvalue"]
        assert all(pvalue.ball(bits).overlaps(exact.Real(right).ball(200)) for bits in (64, 100))
        assert pvalue.rational == right


def test_two_categories_give_the_binomial_test_far_into_its_tail():
    for k in (3_050, 3_600):
        assert exact.multinomial.test([k, 10_000 - k], [0.3, 0.7]).pvalue.digits(25) == exact.binomial.test(
            k, 10_000, 0.3
        ).pvalue.digits(25)


def test_probabilities_may_be_left_out_or_be_floats_or_zero():
    pvalues = [exact.multinomial.test([5, 1, 0], p).pvalue for p in (None, [1 / 3] * 3)]
    assert pvalues == [exact.multinomial.test([5, 0, 1, 0], "1/3,0,1/3,1/3").pvalue] * 2
    assert exact.multinomial.test([5, 1], [1, 0]).pvalue == 0
    assert exact.multinomial.test([5, 0], [1, 0]).pvalue == 1


def test_a_simulated_multinomial_test_holds_the_exact_value():
    given = [9, 1, 5, 2], "9/16,3/16,3/16,1/16"
    lower, upper = exact.multinomial.test(*given, runs=20_000).pvalue.interval
    assert lower < exact.multinomial.test(*given).pvalue < upper


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("multinomial.test counts=1,2,3 p=0.3,0.3,0.3", "adds up to 0.9"),
        ("multinomial.test counts=1,2,3 p=0.5,0.5", "one for each category"),
        ("multinomial.test counts=0,0", "no observations"),
        ("hardy_weinberg counts=1,2", "AA, Aa and aa"),
    ],
)
def test_bad_input_names_its_cause(cli, line, cause):
    assert cause in cli(f"eval {line}").err


@pytest.mark.parametrize("n", [1, 4, 6])
def test_hardy_weinberg_agrees_with_every_way_to_deal_the_alleles(n):
    deals = Counter(
        tuple(sum(sum(alleles[2 * i : 2 * i + 2]) == copies for i in range(n)) for copies in (2, 1, 0))
        for alleles in itertools.product((0, 1), repeat=2 * n)
    )
    for seen, own in deals.items():
        alike = {each: ways for each, ways in deals.items() if each[0] - each[2] == seen[0] - seen[2]}
        counted = {
            "less": [ways for each, ways in alike.items() if each[1] <= seen[1]],
            "greater": [ways for each, ways in alike.items() if each[1] >= seen[1]],
            "two-sided": [ways for ways in alike.values() if ways <= own],
        }
        whole = sum(alike.values())
        for side, ways in counted.items():
            pvalue = exact.hardy_weinberg(seen, side).pvalue
            assert pvalue.ball(64).overlaps(exact.Real(Fraction(sum(ways), whole)).ball(200))
            assert pvalue.rational == Fraction(sum(ways), whole)
        result = exact.hardy_weinberg(seen, midp=True)
        assert result.pvalue == Fraction(2 * sum(ways) - own * ways.count(own), 2 * whole)
        assert result.expected == Fraction(sum(each[1] * ways for each, ways in alike.items()), whole)
