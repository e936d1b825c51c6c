"""Power, size and coverage where an outcome is a list or a table, against sums over single subjects."""

import itertools
from fractions import Fraction
from math import prod

import pytest
from scipy import stats

import exact
from exact.catalogue.lookup import lookup

ALPHA = Fraction(1, 4)


def samples(n, probabilities):
    """The probability of each list of counts, by listing what each subject did."""
    found = {}
    for subjects in itertools.product(range(len(probabilities)), repeat=n):
        counts = tuple(map(subjects.count, range(len(probabilities))))
        found[counts] = found.get(counts, 0) + prod(Fraction(probabilities[each]) for each in subjects)
    return found


def rejected(pvalue, *groups):
    outcomes = itertools.product(*(group.items() for group in groups))
    return sum(prod(p for _, p in each) for each in outcomes if pvalue([row for row, _ in each]) <= ALPHA)


@pytest.mark.parametrize(
    "options",
    [{}, {"midp": True}, {"alternative": "less"}, {"distribution": "normal", "alternative": "greater"}],
)
def test_mcnemar_s_power_and_size(options):
    def right(p10, p01):
        pairs = samples(6, [p10, p01, 1 - Fraction(p10) - Fraction(p01)])
        return rejected(lambda rows: exact.mcnemar([[0, rows[0][0]], rows[0][1:]], **options).pvalue, pairs)

    given = {"n": 6, "alpha": ALPHA, **options}
    assert exact.power("mcnemar", p10="1/2", p01="1/5", **given).power.rational == right("1/2", "1/5")
    sizes = [right(Fraction(k, 8), Fraction(k, 8)) for k in range(5)]
    assert exact.size("mcnemar", p=0.5, **given).size == sizes[2]
    assert max(sizes) <= exact.size("mcnemar", **given).size < max(sizes) + Fraction(1, 50)


def test_mcnemar_s_sample_size_is_the_first_that_reaches_the_power():
    def power(n):
        def given(m):
            return sum(
                stats.binom.pmf(b, m, 0.8)
                for b in range(m + 1)
                if stats.binom.cdf(min(b, m - b), m, 0.5) <= 0.025
            )

        return stats.binom.pmf(range(n + 1), n, 0.5) @ list(map(given, range(n + 1)))

    result = exact.sample_size("mcnemar", p10=0.4, p01=0.1)
    assert power(int(result.n) - 1) < 0.8 <= power(int(result.n)) == pytest.approx(float(result.achieved))


@pytest.mark.parametrize(
    "name", ["paired_diff.wald", "paired_diff.newcombe", "paired_diff.tango", "paired_odds_ratio.interval"]
)
def test_the_coverage_of_a_paired_interval(name):
    truth, right = 4 if "odds" in name else Fraction(3, 10), 0
    for (a, b, c, d), p in samples(4, ["0.3", "0.4", "0.1", "0.2"]).items():
        result = lookup(name)([[a, b], [c, d]], 0.5)
        right += p * (result.lower <= truth <= result.upper)
    concordant = {"p11": 0.3} if "newcombe" in name else {}
    assert exact.coverage(name, n=4, p10=0.4, p01=0.1, level=0.5, **concordant).coverage == right < 1


def test_the_coverage_of_a_ratio_interval():
    right = 0
    for ((x1, _), p), ((x2, _), q) in itertools.product(
        samples(3, ["0.5"] * 2).items(), samples(4, ["0.2", "0.8"]).items()
    ):
        result = exact.risk_ratio.koopman(x1, 3, x2, 4)
        right += p * q * (result.lower <= 2.5 <= result.upper)
    assert exact.coverage("risk_ratio.koopman", n1=3, n2=4, p1=0.5, p2=0.2).coverage == right < 1


def test_the_power_and_size_of_an_r_by_c_test(cli):
    def pvalue(rows):
        return exact.fisher(rows).pvalue

    first, second = samples(3, ["1/2", "1/4", "1/4"]), samples(2, ["0", "1/3", "2/3"])
    power = cli("power fisher n=3,2 proportions=2,1,1/0,1,2 alpha=0.25 --json").json["fields"]["power"]
    assert Fraction(power["rational"]) == rejected(pvalue, first, second) > 0
    size = exact.size("fisher", n=[3, 3], proportions="2,1,1", alpha=ALPHA).size
    assert size == rejected(pvalue, first, first) > 0
    halves = samples(2, ["1/2", "1/2"])
    assert exact.size("fisher", n=[2, 2, 2], alpha=ALPHA).size == rejected(pvalue, halves, halves, halves) > 0


def test_the_power_of_the_trend_test():
    def pvalue(rows):
        return exact.trend([row[0] for row in rows], [2, 2, 2], distribution="conditional").pvalue

    groups = [samples(2, [p, 1 - Fraction(p)]) for p in ("0.1", "0.5", "0.8")]
    given = {"p": [0.1, 0.5, 0.8], "alpha": ALPHA, "distribution": "conditional"}
    assert exact.power("trend", n=[2, 2, 2], **given).power == rejected(pvalue, *groups) > 0.4
    assert exact.sample_size("trend", power=0.4, horizon=2, **given).n == 2


def test_the_power_and_size_of_the_tests_of_fit():
    null, other = ["1/2", "1/4", "1/4"], ["0.1", "0.1", "0.8"]
    for question, truth, more in ((exact.size, null, {}), (exact.power, other, {"true_p": other})):
        [value] = question("multinomial.test", n=4, p=null, alpha=ALPHA, **more).fields.values()
        assert (
            value
            == rejected(lambda rows: exact.multinomial.test(rows[0], null).pvalue, samples(4, truth))
            > 0
        )
    right = rejected(lambda rows: exact.hardy_weinberg(rows[0]).pvalue, samples(5, ["3/8", "1/4", "3/8"]))
    assert exact.power("hardy_weinberg", n=5, p=0.5, inbreeding=0.5, alpha=ALPHA).power == right > 0
    assert 0 < exact.size("hardy_weinberg", n=5, alpha=ALPHA).size <= ALPHA


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("power fisher n=90,90,90 proportions=1,1,1/1,2,3/3,2,1", 3, "table_outcomes"),
        ("power mcnemar n=9 p10=0.7 p01=0.4", 2, "more than 1"),
        ("power trend n=3,3 p=0.1,0.2,0.3", 2, "one for each group"),
        ("power cmh", 2, "no plan"),
    ],
)
def test_a_question_that_cannot_be_answered_is_refused(cli, line, status, cause):
    outcome = cli(line)
    assert (outcome.status, cause in outcome.err) == (status, True)
