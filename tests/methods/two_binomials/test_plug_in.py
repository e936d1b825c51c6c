from fractions import Fraction
from math import comb

import pytest

import exact
from proofs.definitions import two_groups

SIDES = {"less": lambda z: z, "greater": lambda z: -z, "two-sided": lambda z: -abs(z)}
CASES = [
    (x1, n1, x2, n2) for n1, n2 in [(1, 1), (1, 4), (4, 4), (6, 4)] for x1, x2 in two_groups.tables(n1, n2)
]


def difference(x1, n1, x2, n2):
    return Fraction(x1, n1) - Fraction(x2, n2)


def pooled_z(*table):
    return two_groups.signed_z_squared(*table, True)


def region(table, score, side):
    return two_groups.region(*table, lambda a, b: SIDES[side](score(a, table[1], b, table[3])))


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("name", "score"), [("storer_kim", pooled_z), ("liddell", difference)])
def test_the_pvalue_is_the_sum_over_all_tables_at_the_pooled_rate(name, score, side):
    for table in CASES:
        n = table[1] + table[3]
        p = Fraction(table[0] + table[2], n)
        right = sum(c * p**r * (1 - p) ** (n - r) for r, c in enumerate(region(table, score, side)))
        assert getattr(exact, name)(*table, side).pvalue.rational == right


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(("successes", "failures"), [(0, 0), (3, 11)])
def test_rice_is_the_sum_of_beta_integrals(side, successes, failures):
    def beta(s, f):
        return Fraction(1, (s + f + 1) * comb(s + f, s))

    for table in CASES:
        n, seen = table[1] + table[3], table[0] + table[2]
        s, f = seen + successes, n - seen + failures
        right = sum(c * beta(s + r, f + n - r) for r, c in enumerate(region(table, difference, side)))
        assert exact.rice(*table, side, successes, failures).pvalue.rational == right / beta(s, f)


def test_rice_nears_liddell_when_much_is_known_of_the_rate():
    known = exact.rice(7, 12, 3, 18, prior_successes=10**12, prior_failures=2 * 10**12)
    assert known.pvalue.digits(8) == exact.liddell(7, 12, 3, 18).pvalue.digits(8)


def test_the_statistics_are_the_difference_and_z():
    assert exact.liddell(7, 12, 3, 18).statistic.rational == Fraction(5, 12)
    assert exact.storer_kim(0, 2, 2, 2).statistic.rational == -2
