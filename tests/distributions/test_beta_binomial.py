from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact.arith.balls import precision, to_ball
from exact.distributions.beta_binomial import BetaBinomial, _OverOutcomes, _OverShapes
from proofs.definitions.laws import polya

family = exact.beta_binomial
shapes = st.fractions(Fraction(1, 50), 30, max_denominator=50) | st.integers(1, 6).map(Fraction)


def by_definition(n, a, b):
    return [polya(k, n, Fraction(a) / (a + b), 1 / Fraction(a + b)) for k in range(n + 1)]


def test_the_example_of_the_thesis_comes_out():
    # Maharry, Section 3.2.
    probabilities = [f"{family.pmf(k, 5, p=0.7, rho=0.5).value:.3f}" for k in range(6)]
    assert probabilities == ["0.106", "0.086", "0.089", "0.104", "0.149", "0.466"]


@given(st.integers(0, 14), shapes, shapes)
def test_every_function_agrees_with_the_urn(n, a, b):
    probabilities = by_definition(n, a, b)
    for k in range(n + 1):
        below = sum(probabilities[: k + 1])
        for function, right in [(family.pmf, probabilities[k]), (family.cdf, below), (family.sf, 1 - below)]:
            value = function(k, n, a=a, b=b).value
            assert (value.rational, value.digits(30)) == (right, exact.Real(right).digits(30))
        assert family.quantile(below, n, a=a, b=b).value == k
    mean = sum(k * probability for k, probability in enumerate(probabilities))
    assert family.mean(n, a=a, b=b).value == mean
    assert family.variance(n, a=a, b=b).value == sum((k - mean) ** 2 * c for k, c in enumerate(probabilities))


@pytest.mark.parametrize("series", [_OverOutcomes, _OverShapes])
@pytest.mark.parametrize(("a", "b"), [("1/2", "1/3"), ("7/2", "9/4"), ("801/2", "500"), ("1/9", "40")])
@pytest.mark.parametrize("bits", [8, 100])
def test_a_series_that_stops_early_still_holds_the_tail(series, a, b, bits):
    a, b = Fraction(a), Fraction(b)
    with precision(bits):
        ball = series(BetaBinomial(200, a, b), 130).total()
    with precision(400):
        assert ball.overlaps(to_ball(sum(by_definition(200, a, b)[:131])))
    assert ball.rel_accuracy_bits() >= bits - 2


def test_the_limits_of_rho_are_the_binomial_and_all_or_none():
    assert family.pmf(2, 5, p=0.3, rho=0).value == 10 * Fraction(3, 10) ** 2 * Fraction(7, 10) ** 3
    assert [family.pmf(k, 3, p=0.25, rho=1).value for k in range(-1, 5)] == [0, 0.75, 0, 0, 0.25, 0]
    assert [family.quantile(q, 3, p=0.25, rho=1).value for q in (0.75, 0.76)] == [0, 3]


@pytest.mark.parametrize(("share", "a", "b"), [(0.3, 0.5, 0.25), (0.9, 2.5, 30.5), (0.5, 1000.5, 900)])
def test_a_tail_at_a_huge_n_is_that_of_the_beta(share, a, b):
    n = 10**40
    with mpmath.workdps(80):
        right = mpmath.betainc(b, a, 0, 1 - mpmath.mpf(str(share)), regularized=True)
    value = family.sf(int(Fraction(str(share)) * n), n, a=a, b=b).value
    assert value.digits(25) == exact.Real(mpmath.nstr(right, 40)).digits(25)


def test_a_tie_in_the_uniform_case_is_settled_at_any_size():
    assert family.quantile(0.25, 10**12 - 1, a=1, b=1).value == 10**12 // 4 - 1


def test_a_tail_beside_a_huge_atom_keeps_its_digits():
    # P(X > 0) = a·(1 + 1/2 + … + 1/n) to first order in a, when b = 1.
    with mpmath.workdps(40):
        right = mpmath.nstr(mpmath.harmonic(10**6) * mpmath.mpf("1e-3000"), 20)
    assert family.sf(0, 10**6, a="1e-3000", b=1).value.digits(20) == right


@pytest.mark.parametrize("words", ["", "p=0.5", "p=0.5 b=1", "p=0.5 rho=0.1 a=1 b=1"])
def test_one_pair_of_parameters_is_needed(cli, words):
    outcome = cli(f"eval beta_binomial.pmf k=1 n=3 {words}")
    assert outcome.status == 2
    assert "either p and rho, or a and b" in outcome.err
