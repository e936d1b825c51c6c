import math
from decimal import Decimal

import pytest

from exact.catalogue.lookup import lookup
from exact.harness.accuracy import error_of
from exact.harness.verdicts import judge
from exact.registry.case import Case
from exact.registry.inputs import read_words


def judged(line, got, field="pvalue", rtol=1e-9):
    name, *words = line.split()
    [row] = judge(Case(lookup(name), read_words(words)), {field: got}, [field], rtol)
    return row


def test_the_error_is_given_relatively_in_ulps_and_in_digits():
    error = error_of(0.5 + 3 * 2**-53, Decimal("0.5"))
    assert (error.relative, error.ulps, math.floor(error.correct_digits)) == (3 * 2**-52, 3, 15)


@pytest.mark.parametrize(("n", "verdict"), [(1074, "inaccurate"), (1075, "ok"), (10**7, "ok")])
def test_only_a_value_below_the_smallest_double_may_be_zero(n, verdict):
    assert judged(f"binomial.pmf k=0 n={n} p=0.5", 0.0, "value").verdict == verdict


def test_a_subnormal_need_not_have_digits_that_it_cannot_hold():
    assert judged("binomial.pmf k=0 n=670 p=2/3", 3.0**-670, "value").verdict == "ok"


def test_a_probability_of_zero_must_be_zero():
    assert judged("binomial.pmf k=3 n=2 p=0.5", 1e-17, "value").verdict == "inaccurate"


def test_a_limit_of_zero_may_carry_rounding_noise():
    assert judged("binomial.wilson k=0 n=7", 3e-17, "lower").verdict == "ok"


@pytest.mark.parametrize(
    ("got", "verdict"),
    [(0.05 + 1e-15, "ok"), (0.0501, "wrong_decision"), (0.0499, "inaccurate"), (math.nan, "failed")],
)
def test_a_flip_within_the_tolerance_of_alpha_is_no_fault(got, verdict):
    # The p-value is 1/C(6, 3) = .05.
    assert judged("fisher x1=0 n1=3 x2=3 n2=3 alternative=less", got).verdict == verdict


def test_an_end_on_the_wrong_side_of_no_effect_is_a_wrong_decision():
    assert judged("odds_ratio.interval x1=9 n1=13 x2=4 n2=14", 1.01, "lower").verdict == "wrong_decision"


def test_a_value_may_be_right_for_the_decimal_or_for_its_double():
    # At p = 1/5 the outcomes 1 and 2 tie. The double is above 1/5, where 2 is the more probable.
    decimal, double = (judged("binomial.test k=1 n=9 p=0.2", got) for got in (1.0, 1 - 36 * 0.2**2 * 0.8**7))
    assert (decimal.verdict, decimal.note) == ("ok", "")
    assert (double.verdict, double.note) == ("ok", "right for the nearest double to p")


def test_a_quantile_is_held_to_the_integer():
    assert judged("binomial.quantile q=0.5 n=1000 p=0.5", 501.0, "value", rtol=0.01).verdict == "inaccurate"


def test_infinity_agrees_only_with_itself():
    line = "odds_ratio.interval x1=3 n1=3 x2=0 n2=3"
    assert [judged(line, got, "upper").verdict for got in (math.inf, 1e300)] == ["ok", "inaccurate"]
