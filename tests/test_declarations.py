"""The layers above `methods/` know a method only by what it declares."""

import ast
from fractions import Fraction
from functools import partial
from math import comb
from pathlib import Path
from typing import Annotated, Literal

import pytest

import exact
from exact.arith.real import Real
from exact.caching import forget
from exact.catalogue.lookup import lookup
from exact.designs.estimands import DIFFERENCE
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.methods.distribution_functions import about
from exact.methods.one_sample.counts import Events
from exact.methods.one_sample.families import poisson
from exact.registry import method as registry
from exact.registry.case import Case
from exact.registry.declarations import Estimand, Ordering
from exact.registry.design import Design
from exact.registry.inputs import (
    DEFAULT_LEVEL,
    Alternative,
    Between,
    Input,
    Integer,
    Level,
    Size,
    Successes1,
    Successes2,
)
from exact.registry.method import Variant, all_methods, method
from exact.registry.results import IntervalResult, TestResult
from tools import write_stubs

PACKAGE = Path(exact.__file__).parent


@pytest.fixture
def register(monkeypatch):
    """`@method`, for one test."""
    all_methods()
    monkeypatch.setattr(registry, "_methods", dict(registry._methods))
    yield partial(method, source="a test")
    forget(setup=True)


@pytest.fixture
def unfamiliar(register):
    @register(name="risk_difference.wald", design=TWO_BINOMIALS, estimand=DIFFERENCE)
    def interval(
        x1: Successes1, n1: Size, x2: Successes2, n2: Size, level: Level = DEFAULT_LEVEL
    ) -> IntervalResult:
        return exact.diff.wald(x1, n1, x2, n2, level)

    @register(name="quux", design=TWO_BINOMIALS, names=("lady tasting tea",))
    def test(
        x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
    ) -> TestResult:
        return TestResult(pvalue=exact.fisher(x1, n1, x2, n2, alternative).pvalue)


def _audit(cli, tmp_path, text, *words):
    (tmp_path / "printed.csv").write_text(text)
    return cli("audit --json", tmp_path / "printed.csv", *words).json["rows"]


def _check(cli, tmp_path, text, name):
    (tmp_path / "results.csv").write_text(text)
    return [
        row["verdict"]
        for row in cli(f"check --json --method {name} --results", tmp_path / "results.csv").json["rows"]
    ]


def test_an_unfamiliar_interval_has_its_coverage_table_check_and_audit(unfamiliar, cli, tmp_path):
    # By summing the Wald intervals of all 121 tables in floats.
    assert (
        exact.coverage("risk_difference.wald", n1=10, n2=10, p1=0.5, p2=0.2).coverage.digits(6) == "0.933136"
    )
    assert cli("table risk_difference.wald n1=2 n2=3 -o", tmp_path / "t.csv").status == 0
    assert len((tmp_path / "t.csv").read_text().splitlines()) == 1 + 12
    # Newcombe (1998), Table II, gives .0575 for the lower limit.
    results = "x1,n1,x2,n2,lower\n56,70,48,80,-0.01\n"
    assert _check(cli, tmp_path, results, "risk_difference.wald") == ["wrong_decision"]
    printed = "x1,n1,x2,n2,RD lower\n56,70,48,80,0.0575\n56,70,48,80,-0.0100\n"
    rows = _audit(cli, tmp_path, printed, "--method", "risk_difference.wald")
    assert [(row["verdict"], row["changes_conclusion"]) for row in rows] == [
        ("correct", False),
        ("wrong", True),
    ]


def test_an_unfamiliar_test_has_its_power_table_check_and_audit(unfamiliar, cli, tmp_path):
    # Only 0/3 against 3/3 is rejected.
    assert exact.power("quux", n1=3, n2=3, p1=0.1, p2=0.9, alternative="less").power == Fraction(9, 10) ** 6
    assert cli("table quux n1=2 n2=2 -o", tmp_path / "t.csv").status == 0
    assert _check(cli, tmp_path, f"x1,n1,x2,n2,pvalue\n3,4,1,4,{17 / 70}\n", "quux") == ["other_convention"]
    rows = _audit(cli, tmp_path, "x1,n1,x2,n2,p\n3,4,1,4,0.486\n", "--method", "Lady tasting tea")
    assert [(row["method"], row["verdict"]) for row in rows] == [("quux", "correct")]


@pytest.mark.parametrize("inverts", ["poisson.test", ""])
def test_a_wrapped_interval_has_a_least_coverage_only_if_it_says_what_it_inverts(register, inverts):
    @register(name="rate.limits", inverts=inverts, **about(poisson))
    def limits(
        k: Events, level: Level = DEFAULT_LEVEL, rule: Literal["central"] = "central"
    ) -> IntervalResult:
        return exact.poisson.interval(k, level)

    own = partial(exact.coverage, "poisson.interval")
    assert exact.coverage("rate.limits", mu=2).coverage.digits() == own(mu=2).coverage.digits()
    if inverts:
        assert exact.coverage("rate.limits", high=5).coverage.digits() == own(high=5).coverage.digits()
    else:
        with pytest.raises(exact.InputError, match="`inverts`"):
            exact.coverage("rate.limits", high=5)


@pytest.mark.parametrize(("declared", "lacking"), [({}, "design"), ({"design": TWO_BINOMIALS}, "estimand")])
def test_a_missing_declaration_is_named(register, declared, lacking):
    @register(name="diff.bare", **declared)
    def interval(x1: Successes1, n1: Size, x2: Successes2, n2: Size) -> IntervalResult:
        return exact.diff.wald(x1, n1, x2, n2)

    with pytest.raises(exact.InputError, match=f"`{lacking}`"):
        exact.coverage("diff.bare", n1=2, n2=2, p1=0.5, p2=0.5)


class Matches(Design):
    """Wins and losses in a number of games, of which the rest are drawn."""

    name, data = "matches", ("wins", "losses", "games")
    plan = (Input("games", Integer(1)),)
    parameters = (Input("win", Between(0, 1)), Input("lose", Between(0, 1)))

    def count(self, plan):
        return comb(plan["games"] + 2, 2)

    def outcomes(self, plan):
        n = plan["games"]
        return [(wins, losses, n) for wins in range(n + 1) for losses in range(n + 1 - wins)]

    def probability(self, outcome, parameters):
        (wins, losses, n), win, lose = outcome, parameters["win"], parameters["lose"]
        return (
            comb(n, wins)
            * comb(n - wins, losses)
            * win**wins
            * lose**losses
            * (1 - win - lose) ** (n - wins - losses)
        )

    def null(self, nuisance, test):
        return {"win": nuisance / 2, "lose": nuisance / 2}


def test_a_new_design_needs_no_edit_above_the_methods(register, cli, tmp_path):
    design, games = Matches(), Annotated[int, Integer(at_most="games")]

    @register(name="sign", design=design)
    def sign(wins: games, losses: games, games: Size) -> TestResult:
        return TestResult(pvalue=exact.binomial.test(wins, wins + losses, 0.5).pvalue)

    @register(
        name="lead", design=design, estimand=Estimand("lead", lambda at: Real(at["win"] - at["lose"]), null=0)
    )
    def lead(wins: games, losses: games, games: Size) -> IntervalResult:
        return IntervalResult(
            lower=Real(Fraction(wins - losses - 1, games)), upper=Real(Fraction(wins - losses + 1, games))
        )

    # Of six games, only six wins or six losses have p = 1/32 ≤ .05.
    assert exact.power("sign", games=6, win=0.5, lose=0.25).power == Fraction(1, 2**6) + Fraction(1, 4**6)
    assert exact.size("sign", games=6, p=0.5).size == Fraction(2, 4**6)
    assert exact.size("sign", games=6).size == Fraction(1, 32)
    assert exact.sample_size("sign", win=1, lose=0).n == 6
    # Of two games, the interval misses 0 only after two wins or two losses.
    assert exact.coverage("lead", games=2, win=0.25, lose=0.25).coverage == Fraction(7, 8)
    assert cli("table sign games=2 -o", tmp_path / "t.csv").status == 0
    with pytest.raises(AssertionError, match="wins=0"):
        exact.assert_agrees(lambda wins, losses, games: 0.5, "sign", max_count=4)
    rows = _audit(cli, tmp_path, "wins,losses,games,pvalue\n6,0,6,0.031\n6,0,6,0.21\n", "--method", "sign")
    assert [row["verdict"] for row in rows] == ["correct", "wrong"]


def test_the_audit_and_the_check_know_the_same_conventions(cli, tmp_path):
    # The 90% limits, given where 95% were asked.
    lower, upper = (end.digits(12) for end in exact.odds_ratio.interval(9, 13, 4, 14, level=0.9).pieces[0])
    text = f"x1,n1,x2,n2,lower,upper\n9,13,4,14,{lower},{upper}\n"
    audited = [row["verdict"] for row in _audit(cli, tmp_path, text, "--method", "odds_ratio.interval")]
    assert audited == _check(cli, tmp_path, text, "odds_ratio.interval") == ["other_convention"] * 2


def test_a_question_about_a_method_is_found_by_every_command(cli):
    assert (
        cli("eval --json", "size fisher", "n1=3", "n2=3", "alternative=less").json["fields"]["size"][
            "rational"
        ]
        == "1/64"
    )


def test_a_misspelt_input_of_a_case_is_an_error():
    with pytest.raises(KeyError):
        Case(lookup("poisson.test"), {"k": 1, "mu": 1})["ruel"]


@pytest.mark.parametrize("each", all_methods().values(), ids=lambda each: each.name)
def test_what_a_method_refers_to_exists(each):
    for name in filter(None, [each.inverts, each.repeats, each.mistaken_for]):
        assert dict(Variant.read(name).options).keys() <= lookup(Variant.read(name).method).inputs.keys()
    for theorem in filter(None, [each.symmetry, Case.planned(each, {}).ordering and Ordering.theorem]):
        assert (PACKAGE.parent / "proofs" / f"{theorem}.py").is_file()


@pytest.mark.parametrize(
    "name", [name for name, each in all_methods().items() if each.symmetry and "n" in each.inputs]
)
def test_a_declared_symmetry_holds(name):
    for k in range(6):
        own, mirrored = lookup(name)(k, 5), lookup(name)(5 - k, 5)
        assert own.lower.digits(20) == (1 - mirrored.upper).digits(20)


def test_nothing_above_the_methods_names_one_or_its_counts():
    forbidden = {*all_methods(), "x1", "x2"} - {"partition"}
    above = ("operating", "catalogue", "certificates", "tables", "harness", "audit", "report", "cli")
    for path in (path for layer in above for path in (PACKAGE / layer).rglob("*.py")):
        if path.parent.name != "libraries" and not path.name.startswith("checker"):
            nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            used = {node.value for node in nodes if isinstance(node, ast.Constant)}
            used |= {getattr(node, part, None) for node in nodes for part in ("id", "attr", "arg")}
            assert not used & forbidden, path


def test_the_stubs_are_up_to_date():
    assert write_stubs.PATH.read_text(encoding="utf-8") == write_stubs.stubs(), "run `make docs`"
