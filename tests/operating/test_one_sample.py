from fractions import Fraction
from math import comb

import numpy
import pytest
from scipy import stats

import exact

RULES = ["central", "minlike", "blaker", "distance", "combined"]
OPTIONS = [*({"rule": rule} for rule in RULES), {"alternative": "less"}, {"alternative": "greater"}]


def binomial(k, n, p):
    return comb(n, k) * p**k * (1 - p) ** (n - k)


def test_the_combined_test_passes_the_size_that_its_paper_claims(cli):
    outcome = cli("size binomial.test n=23 p=.15 alpha=.05 rule=combined --digits 15 --json")
    assert outcome.json["fields"]["size"]["value"] == "0.0701090606806943"


@pytest.mark.parametrize(
    ("rule", "printed"), [("central", "0.03345"), ("distance", "0.03766"), ("combined", "0.06018")]
)
def test_sizes_of_cai_and_krishnamoorthys_first_table(rule, printed):
    assert f"{exact.size('binomial.test', n=17, p=0.2, rule=rule).size:.5f}" == printed


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("alpha", [0.05, 0.97])
@pytest.mark.parametrize(
    ("family", "null", "truth", "last"),
    [
        ("binomial", {"n": 14, "p": "0.3"}, {"p": "0.55"}, 14),
        ("binomial", {"n": 4, "p": 0}, {"p": "0.55"}, 4),
        ("hypergeometric", {"population": 20, "successes": 3, "draws": 9}, {"successes": 11}, 9),
        ("poisson", {"mu": "3.5"}, {"mu": 2}, 32),
        ("negative_binomial", {"r": "0.7", "p": "0.2"}, {"p": "0.75"}, 34),
    ],
)
def test_power_is_the_sum_over_the_rejected_outcomes(family, null, truth, last, alpha, options):
    test, pmf = getattr(exact, family).test, getattr(exact, family).pmf
    rejected = [k for k in range(last + 1) if test(k, **null, **options).pvalue <= alpha]
    expected = sum(float(pmf(k, **null | truth).value) for k in rejected)
    true = {f"true_{name}": value for name, value in truth.items()}
    assert float(exact.power(test, alpha=alpha, **null, **true, **options).power) == pytest.approx(
        expected, abs=1e-14
    )


@pytest.mark.parametrize("name", ["wald", "wilson", "interval"])
def test_binomial_coverage_and_width_are_the_sums_over_the_intervals(name):
    p, intervals = Fraction(3, 10), [getattr(exact.binomial, name)(k, 12) for k in range(13)]
    result = exact.coverage(f"binomial.{name}", n=12, p=p)
    assert result.coverage.rational == sum(
        binomial(k, 12, p) for k, i in enumerate(intervals) if i.lower <= p <= i.upper
    )
    width = sum(binomial(k, 12, p) * float(i.upper - i.lower) for k, i in enumerate(intervals))
    assert float(result.width) == pytest.approx(width, rel=1e-14)


def test_garwoods_expected_width_agrees_with_scipy():
    widths = [stats.gamma.ppf(0.975, k + 1) - (k and stats.gamma.ppf(0.025, k)) for k in range(60)]
    expected = stats.poisson.pmf(range(60), 2.5) @ widths
    assert float(exact.coverage("poisson.interval", mu=2.5).width) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("name", "inputs", "parameter", "span"),
    [
        *(("binomial.interval", {"n": 9, **options}, "p", {}) for options in OPTIONS),
        ("binomial.interval", {"n": 2, "rule": "minlike", "level": 0.5}, "p", {}),
        ("binomial.interval", {"n": 9, "midp": True}, "p", {}),
        ("binomial.wilson", {"n": 9}, "p", {}),
        ("binomial.jeffreys", {"n": 9}, "p", {}),
        ("binomial.wald", {"n": 9}, "p", {"low": 0.2, "high": 0.9}),
        ("poisson.interval", {}, "mu", {"low": 0, "high": 9}),
        ("poisson.interval", {"rule": "combined"}, "mu", {"low": 1, "high": 6}),
        ("poisson.interval", {"rule": "blaker"}, "mu", {"low": 1, "high": 6}),
        ("negative_binomial.interval", {"r": 3}, "p", {"low": 0.4, "high": 1}),
    ],
    ids=str,
)
def test_the_infimum_is_approached_where_it_says_and_never_undercut(name, inputs, parameter, span):
    def at(value):
        return float(exact.coverage(name, **inputs, **{parameter: value}).coverage)

    least = exact.coverage(name, **inputs, **span)
    low, high = Fraction(str(span.get("low", 0))), Fraction(str(span.get("high", 1)))
    place, step = Fraction(least.at.digits(25)), Fraction(1, 10**15)
    beside = [at(value) for value in (place - step, place, place + step) if low <= value <= high]
    assert min(beside) == pytest.approx(float(least.coverage), abs=1e-12)
    assert all(at(low + (high - low) * i / 23) >= float(least.coverage) for i in range(24))


def test_walds_coverage_falls_to_zero():
    result = exact.coverage("binomial.wald", n=20)
    assert (result.coverage.rational, result.at.rational) == (0, 0)


def test_the_infimum_can_lie_at_one_point_where_two_open_ends_meet():
    # At p = 1/2 both 0 and 5 of 5 have a p-value of just 1/16.
    result = exact.coverage("binomial.interval", n=5, level="15/16")
    assert (result.coverage.rational, result.at.rational) == (Fraction(15, 16), Fraction(1, 2))


def test_the_greatest_size_over_a_finite_population():
    sizes = [exact.size("hypergeometric.test", population=15, draws=6, successes=m).size for m in range(16)]
    result = exact.size("hypergeometric.test", population=15, draws=6)
    assert result.size == max(sizes) == sizes[int(result.at)]


def test_sample_size_for_one_proportion_agrees_with_scipy():
    def power(n):
        rejected = [k for k in range(n + 1) if stats.binom.sf(k - 1, n, 0.5) <= 0.05]
        return stats.binom.pmf(rejected, n, 0.7).sum()

    first = next(n for n in range(1, 70) if power(n) >= 0.8)
    result = exact.sample_size("binomial.test", p=0.5, true_p=0.7, alternative="greater", horizon=70)
    assert (result.n, result.last_dip) == (first, max(n for n in range(1, 71) if power(n) < 0.8))
    assert result.last_dip > result.n


def test_an_unbounded_parameter_needs_a_range():
    with pytest.raises(exact.InputError, match="high"):
        exact.coverage("poisson.interval")


def test_clopper_pearson_with_one_tail_in_play_has_an_exact_infimum():
    assert exact.coverage("binomial.interval", n=3).coverage.rational == Fraction(39, 40)


@pytest.mark.parametrize(("truth", "right", "wrong"), [(0.6, "greater", "less"), (0.1, "less", "greater")])
def test_a_negative_binomial_alternative_is_about_p_and_not_the_count(truth, right, wrong):
    def power(r):
        counts = range(2000)
        pvalues = (
            stats.nbinom.cdf(counts, r, 0.3)
            if right == "greater"
            else stats.nbinom.sf(range(-1, 1999), r, 0.3)
        )
        return stats.nbinom.pmf(counts, r, truth)[pvalues <= 0.05].sum()

    result = exact.sample_size("negative_binomial.test", p=0.3, true_p=truth, alternative=right)
    assert result.n == next(r for r in range(1, 50) if power(r) >= 0.8)
    with pytest.raises(exact.InputError, match="meet the null"):
        exact.sample_size("negative_binomial.test", p=0.3, true_p=truth, alternative=wrong)


@pytest.mark.parametrize("options", [*OPTIONS, {"midp": True}, {"rule": "minlike", "level": 0.2}], ids=str)
def test_the_least_coverage_in_a_large_population_is_the_least_of_all(options):
    design = {"population": 61, "draws": 5, **options}
    alpha = 1 - Fraction(str(design.pop("level", 0.95)))
    design = {"rule": "central"} | design
    sizes = [exact.size("hypergeometric.test", **design, alpha=alpha, successes=m).size for m in range(62)]
    result = exact.coverage("hypergeometric.interval", **design, level=1 - alpha)
    assert 1 - result.coverage == max(sizes) == sizes[int(result.at)]


def test_coverage_at_a_large_n_agrees_with_a_sum_in_floats():
    n, p = 10**6, 0.0001
    rates = numpy.arange(400) / n
    reach = stats.norm.ppf(0.975) * numpy.sqrt(rates * (1 - rates) / n)
    probabilities = stats.binom.pmf(range(400), n, p)
    result = exact.coverage("binomial.wald", n=n, p=p)
    assert float(result.coverage) == pytest.approx(probabilities[abs(rates - p) <= reach].sum(), rel=1e-10)
    assert float(result.width) == pytest.approx(2 * probabilities @ reach, rel=1e-10)


def test_a_coverage_of_zero_is_found_at_a_large_n():
    assert exact.coverage("binomial.wald", n=1001, p=1e-5, level=0.01).coverage.digits() == "0"


def test_the_size_of_a_nested_test_at_a_large_n_is_its_level():
    result = exact.size("binomial.test", n=3000)
    assert result.size.rational == Fraction(1, 20)
    assert float(result.at) == pytest.approx(1 - 0.95 ** (1 / 3000))
