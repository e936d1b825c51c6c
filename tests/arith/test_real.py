import math
import pickle
import threading
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact.arith.balls import to_ball
from exact.arith.functions import exp, log, maximum, minimum, sqrt, total
from exact.arith.real import INFINITY, Real, enclosed

fractions = st.builds(
    lambda value, power: value * Fraction(10) ** power,
    st.fractions(max_denominator=10**6),
    st.integers(-340, 300) | st.integers(-6, 6),
)


def hidden(value):
    """A rational that shows only its balls, and its value on a tie."""
    return enclosed(lambda bits: to_ball(value), lambda: value)


@given(fractions, st.integers(1, 60))
def test_digits_round_as_the_decimal_module_does(value, count):
    expected = Context(count, ROUND_HALF_EVEN).divide(value.numerator, value.denominator)
    assert Decimal(Real(value).digits(count)) == Decimal(hidden(value).digits(count)) == expected


@given(fractions.filter(lambda value: abs(value) < 1e308))
def test_float_is_the_nearest_double(value):
    assert float(Real(value)) == float(hidden(value)) == float(value)


@given(fractions, st.integers(-3, 8))
def test_integer_parts_and_places_agree_with_fractions(value, places):
    x = hidden(value)
    assert (math.floor(x), math.ceil(x), int(x)) == (math.floor(value), math.ceil(value), int(value))
    assert round(x, places) == round(value, places)


@pytest.mark.parametrize(
    ("value", "count", "text"),
    [
        ("0.875", 30, "0.875"),
        ("1/3", 3, "0.333"),
        ("0.99996", 4, "1.000"),
        ("0.25", 1, "0.2"),
        ("-0.35", 1, "-0.4"),
        ("0.00012345", 3, "0.000123"),
        ("0.000012345", 3, "1.23e-5"),
        ("123456", 3, "1.23e+5"),
        ("1000", 30, "1000"),
        ("0", 5, "0"),
        ("-inf", 5, "-inf"),
    ],
)
def test_digits_are_spelled_as_floats_are(value, count, text):
    assert Real(value).digits(count) == text


def test_a_value_halfway_between_doubles_goes_to_the_even_one():
    assert float(hidden(Fraction(2**53 + 1, 2**53) / 3) * 3) == 1.0
    assert float(hidden(Fraction(1, 2**1075))) == 0.0
    assert float(hidden(Fraction(3, 2**1075))) == 2 * 5e-324


def test_a_value_far_below_the_doubles_keeps_its_digits():
    tiny = enclosed(lambda bits: arb(3) ** -(10**12))
    with mpmath.workdps(60):
        assert tiny.digits(25) == mpmath.nstr(mpmath.mpf(3) ** -(10**12), 25)
    assert float(tiny) == 0
    assert 0 < tiny < 1 - tiny < 1
    with pytest.raises(exact.LimitError, match="power of ten"):
        tiny.enclosure()


def test_a_supremum_on_a_rounding_boundary_is_settled():
    assert exact.boschloo(2, 5, 3, 5, "less").pvalue.digits(8) == "0.37695312"


def test_a_pvalue_equal_to_alpha_is_at_most_alpha():
    pvalue = exact.fisher(0, 3, 3, 3, "less").pvalue
    assert pvalue <= 0.05
    assert pvalue == 0.05
    assert not pvalue < 0.05
    assert pvalue > Fraction(1, 20) - Fraction(1, 10**400)


def test_equal_irrationals_are_found_equal():
    assert 2 * sqrt(2) == sqrt(8)
    assert sqrt(2) < sqrt(2 + Fraction(1, 10**200))


def test_a_tie_beyond_algebra_is_undecided_and_gives_the_enclosure():
    half = exp(log(Fraction(1, 4)))
    with pytest.raises(exact.UndecidedError, match=r"lies in \[0\.2499.*0\.2500"):
        half.digits(1)
    with pytest.raises(exact.UndecidedError):
        assert half <= 0.25


@given(st.integers(2, 10**6), st.integers(1, 80))
def test_enclosures_hold_the_value_and_narrow(square, count):
    (low, high), (tighter_low, tighter_high) = (
        sqrt(square).enclosure(count),
        sqrt(square).enclosure(count + 50),
    )
    assert low**2 <= tighter_low**2 <= square <= tighter_high**2 <= high**2
    assert high - low <= high / 10**count
    assert tighter_high - tighter_low <= high / 10 ** (count + 50)


def test_arithmetic_keeps_rationals_exact():
    third = hidden(Fraction(1, 3))
    assert (third * third + 1 / third - third**2) == 3
    assert total([third] * 3000) == 1000
    assert minimum(third, hidden(Fraction(1, 3)), 1) == maximum(third, 0) == Fraction(1, 3)


def test_infinity_is_exact_and_beyond_everything():
    assert (INFINITY.status, INFINITY.rational, float(-INFINITY)) == ("exact", None, -math.inf)
    assert -INFINITY < sqrt(2) < INFINITY == math.inf
    assert 1 / INFINITY == 0
    with pytest.raises(ArithmeticError):
        INFINITY - INFINITY


def test_format_rounds_once():
    assert (
        f"{Real('0.125'):.2f} {sqrt(2):8.3f} {Real('0.0455'):.1%} {sqrt(2):.3g}" == "0.12    1.414 4.6% 1.41"
    )


def test_a_value_that_no_method_gave_pickles_only_if_it_is_exact():
    assert pickle.loads(pickle.dumps(Real("1/3"))).rational == Fraction(1, 3)
    with pytest.raises(TypeError, match="method's fields"):
        pickle.dumps(sqrt(2))


def test_the_callers_precision_neither_matters_nor_changes():
    expected = exact.barnard(4, 12, 9, 11).pvalue.digits(40)
    with flint.ctx.workprec(7), mpmath.workdps(3):
        assert exact.barnard(4, 12, 9, 11).pvalue.digits(40) == expected
        assert (flint.ctx.prec, mpmath.mp.dps) == (7, 3)


def test_threads_do_not_disturb_each_other():
    def work(count):
        found[count] = [exact.boschloo(x, 12, 9, 11).pvalue.digits(count) for x in range(8)]

    found, before = {}, flint.ctx.prec
    threads = [threading.Thread(target=work, args=(count,)) for count in (5, 50, 200)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {
        n: [exact.boschloo(x, 12, 9, 11).pvalue.digits(n) for x in range(8)] for n in (5, 50, 200)
    }
    assert flint.ctx.prec == before


def test_a_real_gets_on_with_other_numbers():
    assert sqrt(2) == pytest.approx(1.41421356)
    assert sqrt(2) != pytest.approx(1.4)
    assert sqrt(2) != float("nan")
    assert Fraction(1, 3) == Real("1/3") != Fraction(1, 2)
    assert sqrt(2).digits(np.int64(3)) == "1.41"


def test_only_a_rational_real_serves_as_an_input():
    assert exact.binomial.pmf(1, 1, Real("1/3")).value.rational == Fraction(1, 3)
    with pytest.raises(exact.InputError, match="must be rational"):
        exact.binomial.pmf(1, 1, sqrt(0.5))
