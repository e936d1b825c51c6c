"""The binomial, Poisson, hypergeometric and negative binomial families, against sums made outside them."""

from fractions import Fraction
from itertools import accumulate

import flint
import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exact
from exact.arith.balls import precision
from exact.catalogue.lookup import lookup
from exact.distributions.binomial import Binomial
from exact.distributions.hypergeometric import Hypergeometric
from exact.distributions.negative_binomial import NegativeBinomial
from exact.distributions.noncentral_hypergeometric import NoncentralHypergeometric
from exact.distributions.poisson import Poisson
from exact.distributions.smooth_sum import worth_of_blocks
from exact.errors import LimitError
from exact.registry.inputs import read_words
from proofs.definitions import laws

probabilities = st.fractions(0, 1, max_denominator=12)
margins = st.integers(0, 25).flatmap(lambda n: st.tuples(st.just(n), st.integers(0, n), st.integers(0, n)))


def value(line):
    name, *words = line.split()
    return lookup(name)(**read_words(words)).value


def assert_agrees(result, reference):
    assert abs(mpmath.mpf(result.digits(40)) / reference - 1) < mpmath.mpf(10) ** -38


def assert_is(family, pmf):
    for k, (probability, below) in enumerate(zip(pmf, accumulate(pmf), strict=True)):
        assert (family.pmf(k).rational, family.cdf(k).rational, family.sf(k).rational) == (
            probability,
            below,
            1 - below,
        )
        assert float(family.cdf(k)) == float(below)  # This one comes from the balls.
        if probability:
            assert family.quantile(below) == family.isf(1 - below) == k
            assert family.quantile(below - probability + Fraction(1, 10**200)) == k
    assert (family.cdf(-1), family.pmf(-1), family.sf(-1)) == (0, 0, 1)


@given(st.integers(0, 25), probabilities)
def test_the_binomial_is_its_definition(n, p):
    assert_is(Binomial(n, p), list(map(laws.binomial(n, p).pmf, range(n + 1))))


@given(margins, st.fractions("1/9", 9, max_denominator=9))
def test_the_hypergeometrics_are_their_definitions(margins, odds):
    assert_is(Hypergeometric(*margins), list(map(laws.hypergeometric(*margins).pmf, range(margins[2] + 1))))
    pmf = list(map(laws.hypergeometric(*margins, odds).pmf, range(margins[2] + 1)))
    family = NoncentralHypergeometric(*margins, odds)
    assert_is(family, pmf)
    assert family.mean == sum(k * probability for k, probability in enumerate(pmf))


@given(st.integers(1, 9), probabilities.filter(bool))
def test_the_negative_binomial_is_exact_where_its_first_term_is_rational(halves, root):
    r, p = Fraction(halves, 2), root**2
    pmf = list(
        accumulate(range(12), lambda term, k: term * (k + r) / (k + 1) * (1 - p), initial=root**halves)
    )
    family = NegativeBinomial(r, p)
    assert [family.pmf(k) for k in range(13)] == pmf
    assert [family.cdf(k) for k in range(13)] == list(accumulate(pmf))


@pytest.mark.parametrize(("k", "mu"), [(0, "1e-300"), (3, "2.5"), (900, "1000"), (5, "230000"), (30000, "5")])
def test_poisson_tails_are_incomplete_gamma_functions(k, mu):
    with mpmath.workdps(60):
        mean = mpmath.mpf(mu)
        assert_agrees(exact.poisson.cdf(k, mu).value, mpmath.gammainc(k + 1, mean, regularized=True))
        assert_agrees(exact.poisson.sf(k, mu).value, mpmath.gammainc(k + 1, 0, mean, regularized=True))


@pytest.mark.parametrize("r", ["1e-30", "0.3", "2.5", "7"])
@pytest.mark.parametrize(("k", "p"), [(3, "0.4"), (3, "1e-200"), (10**12, "3e-12"), (10**14, "4e-12")])
def test_negative_binomial_tails_are_incomplete_beta_functions(k, r, p):
    with mpmath.workdps(300):
        shape, probability = mpmath.mpf(r), mpmath.mpf(p)
        series = mpmath.hyp2f1(shape, -k, shape + 1, probability)
        lower = probability**shape * series / (shape * mpmath.beta(shape, k + 1))
        assert_agrees(exact.negative_binomial.cdf(k, r, p).value, lower)
        assert_agrees(exact.negative_binomial.sf(k, r, p).value, 1 - lower)


WIDE = [
    Binomial(2 * 10**7, Fraction(3, 10)),
    Poisson(Fraction(12_345_678, 5)),
    Hypergeometric(10**8, 3 * 10**7, 2 * 10**7),
    NoncentralHypergeometric(10**8, 6 * 10**7, 7 * 10**7, Fraction(5, 3)),
    NegativeBinomial(Fraction(200_001, 2), Fraction(1, 7)),
    NegativeBinomial(Fraction(801, 2), Fraction(1, 100)),
]


@pytest.mark.parametrize("family", WIDE, ids=lambda family: family.key[0])
@pytest.mark.parametrize(
    ("deviations", "step", "bits"), [(0, 1, 64), (0, -1, 140), (1.5, 1, 128), (-3, -1, 64)]
)
def test_a_sum_by_blocks_is_the_sum_of_its_terms(family, deviations, step, bits):
    k = family.mode + round(deviations * family.spread)
    assert family.terms_needed(k, step, bits) > worth_of_blocks(bits)
    with precision(bits):
        by_blocks = family.relative_tail(k, step, bits)
    with precision(bits + 40):
        assert by_blocks.contains(family._term_by_term(k, step, bits + 40))
    assert by_blocks.rel_accuracy_bits() > bits - 8


@pytest.mark.parametrize(("n", "digits"), [(10**15, 50), (10**40, 135)])
def test_a_vast_poisson_tail_follows_ramanujans_series(n, digits):
    # P(X < n) + θ·P(X = n) = 1/2 at mu = n, with θ = 1/3 + 4/(135n) − 8/(2835n²) − …
    theta = Fraction(1, 3) + Fraction(4, 135 * n) - Fraction(8, 2835 * n * n)
    half = exact.poisson.cdf(n - 1, n).value + theta * exact.poisson.pmf(n, n).value
    assert half.digits(digits) == "0.5".ljust(digits + 2, "0")


def test_a_binomial_past_the_doubles_is_accurate():
    n = 2**53 + 1
    with mpmath.workdps(80):
        p = mpmath.mpf(10) ** -15
        head = mpmath.fsum(mpmath.binomial(n, k) * p**k * (1 - p) ** (n - k) for k in range(4))
        assert_agrees(exact.binomial.cdf(3, n, "1e-15").value, head)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("binomial.cdf k=0 n=100000 p=0.9", Fraction(1, 10**100_000)),
        ("binomial.quantile q=0.5 n=1000000000001 p=0.5", 500_000_000_000),  # A tie, by symmetry.
        ("negative_binomial.quantile q=0.5 r=1e12 p=0.5", 10**12 - 1),
        ("binomial.pmf k=0 n=1e9 p=0", 1),
        ("binomial.quantile q=0.3 n=1e9 p=1", 10**9),
        ("poisson.cdf k=0 mu=0", 1),
        ("poisson.isf q=1e-300 mu=0", 0),
        ("poisson.isf q=0 mu=1", float("inf")),
        ("negative_binomial.sf k=0 r=0.5 p=1", 0),
        ("noncentral_hypergeometric.pmf k=3 population=10 successes=6 draws=7 odds=0", 1),
    ],
)
def test_degenerate_and_tied_cases_are_exact(line, expected):
    assert value(line) == expected


@pytest.mark.parametrize(
    "family",
    [
        Binomial(10**9, Fraction(3, 10)),
        Poisson(Fraction(10**32)),
        NegativeBinomial(Fraction(1, 10), Fraction(1, 10**6)),
    ],
)
def test_a_far_quantile_is_where_the_tail_first_falls_to_q(family):
    q = Fraction(1, 10**300)
    k = int(family.isf(q))
    assert family.sf(k) <= q < family.sf(k - 1)


def test_the_length_of_arbs_series_is_left_alone():
    before = flint.ctx.cap
    value("poisson.cdf k=1e15 mu=1e15").digits()
    assert flint.ctx.cap == before


def test_a_quantile_of_absurd_size_is_refused():
    with pytest.raises(LimitError, match="search_digits"):
        value("negative_binomial.quantile q=0.3 r=1 p=1e-10000")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("binomial.pmf k=1 n=10 p=1.5", "p=1.5 is not a number in [0, 1]"),
        ("poisson.cdf k=1 mu=-1", "mu=-1 is not a number in [0, inf)"),
        ("negative_binomial.cdf k=1 r=2 p=0", "p=0 is not a number in (0, 1]"),
        ("hypergeometric.sf k=1 population=5 successes=6 draws=2", "successes=6 is more than population=5"),
        ("binomial.test k=11 n=10 p=0.5", "k=11 is more than n=10"),
        ("poisson.interval k=2.5", "k=2.5 is not an integer"),
    ],
)
def test_a_value_outside_the_domain_exits_2_with_the_cause(cli, line, cause):
    outcome = cli(f"eval {line}")
    assert outcome.status == 2
    assert cause in outcome.err


def test_a_power_of_ten_with_thousands_of_digits_is_printed(monkeypatch):
    monkeypatch.setenv("EXACT_LIMIT_NUMBER_LENGTH", "6000")
    # log10(e) = 0.43429448…
    assert "e-43429448190325182765" in exact.poisson.pmf(0, "1e5000").value.digits()


@pytest.mark.sweep
def test_the_median_of_a_vast_whole_poisson_mean_is_that_mean():
    assert exact.poisson.quantile(q=0.5, mu="1e300").value == 10**300


def test_a_mean_with_a_million_digits_is_refused():
    with pytest.raises(exact.LimitError, match="length of mu"):
        exact.poisson.cdf(1, "1e999999")
