from fractions import Fraction
from itertools import product

import pytest

import exact
from proofs.definitions import laws

OPTIONS = [
    {"alternative": alternative, "rule": rule, "midp": midp}
    for alternative, rule in [
        ("less", "minlike"),
        ("greater", "minlike"),
        *product(["two-sided"], laws.RULES),
    ]
    for midp in (False, True)
]
each_option = pytest.mark.parametrize("options", OPTIONS, ids=lambda each: "-".join(map(str, each.values())))


@each_option
def test_binomial_pvalues_are_those_of_the_definition(options):
    test = exact.binomial.test
    for n, p in product((0, 1, 4, 9), map(Fraction, ("0", "1/5", "1/2", "7/8", "1"))):
        law = laws.binomial(n, p)
        for k in range(n + 1):
            assert test(k, n, p, **options).pvalue.rational == laws.pvalue(law, k, **options), (k, n, p)


@each_option
def test_hypergeometric_pvalues_are_those_of_the_definition(options):
    test = exact.hypergeometric.test
    for margins in [(0, 0, 0), (5, 5, 2), (5, 0, 2), (8, 4, 5), (11, 8, 6), (14, 3, 7)]:
        law = laws.hypergeometric(*margins)
        for k in range(margins[2] + 1):
            assert test(k, *margins, **options).pvalue.rational == laws.pvalue(law, k, **options), (
                k,
                margins,
            )


@each_option
def test_noncentral_pvalues_are_those_of_the_definition(options):
    test = exact.noncentral_hypergeometric.test
    for margins, odds in product([(5, 5, 2), (8, 4, 5), (11, 8, 6)], map(Fraction, ("1/6", "1", "3"))):
        law = laws.hypergeometric(*margins, odds)
        for k in range(margins[2] + 1):
            assert test(k, *margins, odds, **options).pvalue.rational == laws.pvalue(law, k, **options)
