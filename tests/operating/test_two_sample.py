"""Expected values come from plain sums over every table, with Fractions."""

from fractions import Fraction
from itertools import product
from math import comb

import pytest

import exact
from exact.catalogue.lookup import lookup
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.inference.rejection import rejected
from exact.registry.case import Case
from exact.registry.method import all_methods
from proofs.definitions import two_groups

ALPHA, P1, P2 = Fraction(1, 10), Fraction(1, 5), Fraction(7, 10)


def binomial(x, n, p):
    return comb(n, x) * p**x * (1 - p) ** (n - x)


def fisher_power(n1, n2, p1, p2, alpha=ALPHA):
    rejected = [(a, b) for a, b in two_groups.tables(n1, n2) if two_groups.fisher(a, n1, b, n2) <= alpha]
    return sum(binomial(a, n1, p1) * binomial(b, n2, p2) for a, b in rejected)


@pytest.mark.parametrize(("p1", "p2"), [(P1, P2), (P1, P1), (0, P2), (1, 0), (0, 0)])
def test_power_with_one_margin_fixed(p1, p2):
    result = exact.power("fisher", n1=7, n2=9, p1=p1, p2=p2, alpha=ALPHA)
    assert result.power.rational == fisher_power(7, 9, p1, p2)
    assert float(result.power) == float(fisher_power(7, 9, p1, p2))


def test_power_with_both_margins_fixed():
    weights = {a: binomial(a, 7, P1) * binomial(8 - a, 9, P2) for a in range(8)}
    expected = sum(w for a, w in weights.items() if two_groups.fisher(a, 7, 8 - a, 9) <= ALPHA) / sum(
        weights.values()
    )
    result = exact.power("fisher", n1=7, n2=9, p1=P1, p2=P2, alpha=ALPHA, scheme="both_margins", successes=8)
    assert result.power.rational == expected


def test_power_with_no_margin_fixed():
    expected = sum(
        binomial(n1, 10, Fraction(2, 5)) * fisher_power(n1, 10 - n1, P1, P2) for n1 in range(1, 10)
    )
    result = exact.power(exact.fisher, n1=4, n2=6, p1=P1, p2=P2, alpha=ALPHA, scheme="no_margins")
    assert result.power.rational == expected
    assert "empty group" in result.notes[0]


@pytest.mark.parametrize("scheme", ["one_margin", "no_margins"])
def test_the_supremum_of_size_is_reached_and_not_passed(scheme):
    design = {"n1": 5, "n2": 9, "alternative": "less", "scheme": scheme}
    worst = exact.size("pooled_z", **design)
    assert all(exact.size("pooled_z", p=Fraction(i, 40), **design).size <= worst.size for i in range(41))
    assert exact.size("pooled_z", p=worst.at.digits(20), **design).size.digits(25) == worst.size.digits(25)


def test_the_size_of_boschloos_test_is_its_largest_rejected_pvalue():
    pvalues = (two_groups.boschloo(a, 6, b, 7, "less") for a, b in two_groups.tables(6, 7))
    expected = max(p for p in pvalues if p <= ALPHA)
    size = exact.size("boschloo", n1=6, n2=7, alpha=ALPHA, alternative="less").size
    assert size.digits(30) == exact.Real(expected).digits(30)


def test_undefined_outcomes_are_counted_as_not_rejected():
    result = exact.size("dagostino", n1=1, n2=1, p=0.5)
    assert result.size == 0
    assert "count as not rejected" in result.notes[0]


def test_size_says_how_an_empty_margin_counts():
    assert "empty margin" in exact.size("pearson", n1=3, n2=3).notes[0]


@pytest.mark.parametrize(
    "name", [name for name, each in all_methods().items() if each.ordering and each.design is TWO_BINOMIALS]
)
def test_walking_a_diagonal_finds_what_trying_every_table_does(name):
    method, alphas = lookup(name), (ALPHA, Fraction(9, 10))
    for values in product(*method.options.values()):
        test = Case.planned(method, {"n1": 3, "n2": 8, **dict(zip(method.options, values, strict=True))})
        try:
            results = {(x1, x2): test.at((x1, 3, x2, 8)) for x1, x2 in product(range(4), range(9))}
        except exact.InputError:
            assert "distribution" in method.inputs  # Its choices each go with some of the other options.
            continue
        for alpha in alphas:
            expected = {table for table, result in results.items() if result and result.pvalue <= alpha}
            assert set(rejected(test, alpha).region) == expected, test.words


def test_coverage_and_width_agree_with_a_sum_in_floats():
    coverage = width = 0
    for a, b in two_groups.tables(6, 8):
        half = 1.959963984540054 * (a * (6 - a) / 6**3 + b * (8 - b) / 8**3) ** 0.5
        weight = binomial(a, 6, P1) * binomial(b, 8, P2)
        coverage += weight * (abs(a / 6 - b / 8 + 0.5) <= half)
        interval = exact.diff.wald(a, 6, b, 8)
        width += weight * (float(interval.upper) - float(interval.lower))
    result = exact.coverage("diff.wald", n1=6, n2=8, p1=P1, p2=P2)
    assert result.coverage.rational == coverage
    assert float(result.width) == pytest.approx(width, rel=1e-13)
    assert result.width.digits(80).startswith(result.width.digits(30)[:-3])


def test_an_unbounded_interval_has_infinite_expected_width():
    assert exact.coverage("odds_ratio.interval", n1=2, n2=2, p1=P1, p2=P2).width == float("inf")


def test_sample_size_reports_the_first_n_and_the_last_dip():
    target = Fraction(1, 2)
    enough = {n: fisher_power(n, n, P1, P2, Fraction(1, 20)) >= target for n in range(1, 17)}
    first = min(n for n in enough if enough[n])
    dips = [n for n in enough if n > first and not enough[n]]
    result = exact.sample_size("fisher", p1=P1, p2=P2, power=target, horizon=16)
    assert (result.n, result.last_dip, result.searched_to) == (first, max(dips, default=None), 16)
    assert result.achieved.rational == fisher_power(first, first, P1, P2, Fraction(1, 20))


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("size diff.wald n1=3 n2=3", 2, "is for a test"),
        ("coverage fisher n1=3 n2=3 p1=0.1 p2=0.1", 2, "is for a confidence interval"),
        ("power fisher n1=3 n2=3 p1=0.1", 2, "needs p2"),
        ("size fisher n1=3 n2=3 scheme=both_margins", 2, "needs successes"),
        ("coverage odds_ratio.interval n1=3 n2=3 p1=0 p2=0", 2, "0/0"),
        ("sample-size fisher p1=0.3 p2=0.3", 2, "meet the null"),
        ("sample-size fisher p1=0.3 p2=0.5 alternative=greater", 2, "meet the null"),
        ("sample-size fisher p1=0.3 p2=0.30001", 3, "past the limit"),
        ("size fisher n1=3 n2=3 --plot size.png", 2, "needs a range"),
    ],
)
def test_a_question_that_cannot_be_answered_says_why(cli, line, status, message):
    outcome = cli(line)
    assert outcome.status == status
    assert message in outcome.err


def test_a_range_gives_rows_and_a_figure(cli, tmp_path):
    outcome = cli(
        "power fisher n1=7 n2=9 alpha=0.1 p1=0.2 p2=0.5..0.7:0.1 --json --plot", tmp_path / "power.svg"
    )
    assert [row["inputs"]["p2"] for row in outcome.json["rows"]] == ["0.5", "0.6", "0.7"]
    assert Fraction(outcome.json["rows"][2]["fields"]["power"]["rational"]) == fisher_power(7, 9, P1, P2)
    assert "<svg" in (tmp_path / "power.svg").read_text()
