from fractions import Fraction
from itertools import accumulate

import pytest
from flint import fmpz_poly
from gmpy2 import mpq

import exact
from exact.arith.real import Real
from exact.distributions.trinomial import Trinomial

CHANCES = [Fraction(text) for text in ("0", "1e-3", "30/121", "1/3", "0.49", "1/2")]


def convolved(n, p):
    """The pmf from −n to n, by multiplying out the generating function."""
    power = fmpz_poly([p.numerator, p.denominator - 2 * p.numerator, p.numerator]) ** n
    whole = mpq(p.denominator) ** n
    return [int(power[j]) / whole for j in range(2 * n + 1)]


def holds_tightly(value, right, bits):
    ball = value.ball(bits)
    return ball.overlaps(Real(right).ball(4 * bits)) and (not right or ball.rel_accuracy_bits() > bits - 24)


@pytest.mark.parametrize("p", CHANCES)
@pytest.mark.parametrize("n", [0, 1, 2, 3, 8, 13])
def test_small_cases_are_the_exact_convolution(n, p):
    family, pmf = Trinomial(n, p), [0, *convolved(n, p), 0]
    for k, probability, below in zip(range(-n - 1, n + 2), pmf, accumulate(pmf), strict=True):
        assert (family.pmf(k).rational, family.cdf(k).rational) == (probability, below)
        assert family.sf(k).rational == 1 - below
        if probability:
            assert family.quantile(below) == k


@pytest.mark.parametrize("p", CHANCES[1:])
@pytest.mark.parametrize("bits", [40, 150])
def test_truncated_sums_enclose_the_convolution_tightly(p, bits):
    n = 601
    family, pmf = Trinomial(n, p), convolved(n, p)
    for k in (0, 1, 2, 37, 300, 600):
        assert holds_tightly(family.pmf(k), pmf[n + k], bits)
        assert holds_tightly(family.sf(k), sum(pmf[n + k + 1 :]), bits)


@pytest.mark.parametrize("k", [0, 3000, 500_000])
def test_a_step_probability_of_a_quarter_gives_a_shifted_binomial(k):
    n = 10**6
    assert (
        exact.trinomial.sf(k, n, 0.25).value.digits() == exact.binomial.sf(n + k, 2 * n, 0.5).value.digits()
    )


def test_a_step_probability_above_a_half_is_refused():
    with pytest.raises(exact.InputError, match=r"p=0.6 is not a number in \[0, 0.5\]"):
        exact.trinomial.pmf(0, 3, 0.6)


def test_too_long_a_sum_is_refused():
    with pytest.raises(exact.LimitError, match="ball_terms"):
        exact.trinomial.cdf(0, 10**18, 0.1).value.digits()
