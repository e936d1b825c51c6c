import math
from fractions import Fraction

import pytest

import exact
from exact.catalogue.lookup import lookup
from exact.designs.two_binomials.cases import NEAR_TIES
from exact.harness.default_cases import default_cases
from exact.harness.targets.command import Command
from exact.harness.verdicts import true_values
from exact.registry.method import all_methods


def cases_of(name, seed=0):
    return default_cases(Command("unused", lookup(name), (), {}, 1), seed)


@pytest.mark.parametrize("table", NEAR_TIES)
def test_each_near_tie_is_closer_than_the_usual_slack_and_is_no_tie(table):
    x1, n1, x2, n2 = table
    weights = [math.comb(n1, x) * math.comb(n2, x1 + x2 - x) for x in range(min(n1, x1 + x2) + 1)]
    assert any(1 < Fraction(weight, weights[x1]) < 1 + Fraction(1, 10**7) for weight in weights)


def test_every_small_table_is_there_and_counts_pass_2_to_the_53():
    cases = cases_of("fisher")
    assert sum(case["n1"] + case["n2"] <= 6 for case in cases if case["n1"]) == sum(
        (n1 + 1) * (n2 + 1) for n1 in range(1, 6) for n2 in range(1, 7 - n1)
    )
    assert max(case.size for case in cases) > 2**53


def test_only_a_target_that_names_a_table_is_given_one():
    command = Command("true", lookup("fisher"), (), {}, 1)
    command.reach = 6
    assert all(case["table"] is None for case in default_cases(command, 0))
    command.varied = {"table"}
    assert any(case["table"] for case in default_cases(command, 0))


def test_the_cases_depend_on_the_seed_alone():
    first, again, other = ([case.words for case in cases_of("barnard", seed)] for seed in (1, 1, 2))
    assert first == again != other


def test_some_p_values_lie_next_to_five_percent():
    pvalues = [float(case.result().pvalue) for case in cases_of("binomial.test") if case.size < 40]
    assert any(0 < abs(pvalue - 0.05) < 0.005 for pvalue in pvalues)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(
            name, marks=() if name in ("raised_level", "clustered.wald", "skellam.isf") else pytest.mark.sweep
        )
        for name in all_methods()
    ],
)
def test_every_method_has_default_inputs_with_true_values(name):
    cases = cases_of(name)
    assert len(cases) >= 10
    assert any(true_values(case, case.method.result.main, 20) for case in cases[:20])


def test_a_fault_in_a_table_of_counts_is_shrunk():
    def lenient(table):
        pvalue = float(exact.mcnemar(table).pvalue)
        return pvalue / 2 if table[0][1] > 20 else pvalue

    with pytest.raises(AssertionError, match=r"\[\[0, 21\], \[0, 0\]\]|0,21/0,0"):
        exact.assert_agrees(lenient, "mcnemar")
