"""The exact r×c tests, against a list of every table."""

import itertools
from collections import defaultdict
from fractions import Fraction
from functools import partial
from math import comb, factorial, prod
from random import Random

import numpy as np
import pytest

import exact
from exact.inference.network import graph, runs, walk
from proofs.definitions.contingency import cells_of, extremity, null_distribution, weighted
from tests.seeded import seeded_margins

TESTS = {
    "probability": exact.fisher,
    "pearson": partial(exact.pearson, distribution="conditional"),
    "g": partial(exact.g_test, distribution="conditional"),
}
LARGE = "63,56/702,493/855,555/49,30/408,229/49,53"


def brute_force(rows, columns, name):
    """Each table with these margins, with the probability of a greater statistic and that of an equal one."""
    weights, groups = null_distribution(tuple(rows), tuple(columns), name), defaultdict(list)
    for table, weight in weighted(tuple(rows), tuple(columns)):
        groups[extremity(name, cells_of(table), weight)].append(table)
    beyond, whole = 0, sum(weights.values())
    for statistic in sorted(groups, reverse=True):
        tied = Fraction(weights[statistic], whole)
        yield from ((table, beyond, tied) for table in groups[statistic])
        beyond += tied


def assert_right(name, table, beyond, tied, midp=False):
    pvalue, right = TESTS[name](table, midp=midp).pvalue, beyond + Fraction(tied, 1 + midp)
    for bits, width in ((64, 1e-12), (100, 1e-27)):
        ball = pvalue.ball(bits)
        assert ball.overlaps(exact.Real(right).ball(200)), table
        assert ball.rad() < width * float(right)
    assert pvalue.rational == right, table


@pytest.mark.parametrize("name", TESTS)
@pytest.mark.parametrize("most", [4, pytest.param(6, marks=pytest.mark.sweep)])
def test_every_small_table_agrees_with_brute_force(name, most):
    for n in range(2, most + 1):
        margins = [
            parts
            for side in (2, 3, 4)
            for parts in itertools.combinations_with_replacement(range(1, n), side)
            if sum(parts) == n
        ]
        for rows, columns in itertools.product(margins, repeat=2):
            for found in brute_force(rows, columns, name):
                assert_right(name, *found)


@pytest.mark.parametrize("name", TESTS)
@pytest.mark.parametrize("count", [12, pytest.param(300, marks=pytest.mark.sweep)])
def test_seeded_tables_with_ties_agree_with_brute_force(name, count):
    random = Random(name)
    for rows, columns in seeded_margins(random, count):
        found = list(brute_force(rows, columns, name))
        for each in (found[0], found[-1], random.choice(found)):
            assert_right(name, *each, midp=random.random() < 0.5)


@pytest.mark.parametrize("name", TESTS)
def test_keys_settle_what_coarse_scores_cannot_and_chunks_change_nothing(name, monkeypatch):
    # With scores good to 6 bits, unequal paths are merged and most of the others are in doubt.
    monkeypatch.setattr(walk, "_SCORE_ERROR_BITS", 6)
    monkeypatch.setattr(graph, "CHUNK", 2)
    monkeypatch.setattr(runs, "CHUNK", 5)
    random = Random(1)
    for rows, columns in [((5, 6, 4), (3, 4, 4, 4)), ((14, 12), (3, 4, 5, 6, 4, 4))]:
        for each in random.sample(list(brute_force(rows, columns, name)), 2):
            assert_right(name, *each, midp=True)


@pytest.mark.parametrize(
    ("name", "table", "right"),
    [
        # By brute force in fractions, with no code of this project's.
        ("probability", "3,10,14,13/13,2,5,2", "0.0001563876904634861005835628"),
        ("pearson", "3,10,14,13/13,2,5,2", "0.00007311911270944292920297703"),
        ("probability", "8,8,8/7,4,2/8,1,7", "0.1781009564105898574316557"),
        ("g", "8,8,8/7,4,2/8,1,7", "0.1559915589680526145460830"),
        ("probability", "7,1/8,5/4,2/6,1/1,1", "0.5462624235770869285231649"),
        ("pearson", "7,1/8,5/4,2/6,1/1,1", "0.6064157463751784238599654"),
        ("probability", "1,4,2,4/1,2,4,4/2,3,2,2", "0.8751374018846337124122538"),
        ("pearson", "1,4,2,4/1,2,4,4/2,3,2,2", "0.8695110832112109991865042"),
        ("probability", "8,1,3/1,3,8/3,8,1", "0.0007255239915090963995939419"),
        ("g", "8,1,3/1,3,8/3,8,1", "0.001147224988784226835829734"),
    ],
)
def test_reference_values(name, table, right):
    assert Fraction(TESTS[name](table).pvalue.digits(25)) == Fraction(right)


@pytest.mark.parametrize("digits", [10, pytest.param(25, marks=pytest.mark.sweep)])
def test_a_far_tail_keeps_its_digits(digits):
    right = exact.Real("1.502665325917833188196322e-47")
    assert exact.fisher("159,4,80/3,25,0/30,0,108").pvalue.digits(digits) == right.digits(digits)


def test_a_tail_below_the_doubles_keeps_its_digits():
    # Only the two tables that part the groups are as improbable.
    right = Fraction(2 * factorial(600) ** 2, factorial(1200))
    pvalue = exact.fisher([[600, 0, 0], [0, 598, 2]]).pvalue
    assert pvalue.ball(64).overlaps(exact.Real(right).ball(200))
    assert pvalue.digits() == exact.Real(right).digits()
    assert exact.multinomial.test([0, 0, 900]).pvalue.digits(10) == exact.Real(Fraction(3, 3**900)).digits(10)


def test_rare_events_among_billions():
    table = ((3, 0, 2), (10**9, 3 * 10**9, 10**9))
    weights = {
        first: prod(map(comb, map(sum, zip(*table, strict=True)), first))
        for first in itertools.product(range(6), repeat=3)
        if sum(first) == 5
    }
    right = Fraction(
        sum(each for each in weights.values() if each <= weights[table[0]]), sum(weights.values())
    )
    assert exact.fisher(table).pvalue.digits() == exact.Real(right).digits()
    with pytest.raises(exact.LimitError, match="simulation"):
        exact.fisher(table, runs=100)


def test_near_ties_stay_out():
    # R's fisher.test gives .0155551096, as it lets in the tables within a relative 1e-7 or so.
    assert exact.fisher(LARGE).pvalue.digits(9) == "0.0155551053"


@pytest.mark.parametrize("name", TESTS)
def test_order_transposition_and_empty_lines_change_nothing(name):
    table = np.array([[4, 0, 3, 1], [2, 5, 1, 1], [0, 2, 6, 3]])
    forms = [table.T, table[::-1, [2, 0, 3, 1]], np.pad(table, ((1, 0), (0, 2)))]
    assert {TESTS[name](form).pvalue.rational for form in forms} == {TESTS[name](table).pvalue.rational}


def test_a_two_by_two_table_may_be_given_whole():
    import pandas as pd

    for table in (
        [[3, 1], [1, 3]],
        "3,1/1,3",
        pd.DataFrame({"yes": [3, 1], "no": [1, 3]}),
        [[3, 0, 1], [1, 0, 3]],
    ):
        assert exact.fisher(table).pvalue.rational == Fraction(17, 35)
        assert exact.fisher(table, "greater").pvalue == exact.fisher(3, 4, 1, 4, "greater").pvalue
    assert exact.fisher([[0, 0], [1, 3]]).pvalue == exact.fisher([[0, 0, 0], [1, 3, 2]]).pvalue == 1
    assert exact.fisher("3", "4", np.int64(1), 4).statistic == 9


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("fisher table=1,2,3/4,5,6 alternative=less", "is for 2×2 tables"),
        ("fisher table=1,2,3/4,5,6 rule=central", "is for 2×2 tables"),
        ("fisher table=1,2,3/4,5,6 seed=3", "Add runs"),
        ("fisher table=1,2/3,4 x1=1", "given twice"),
        ("pearson table=1,2/3,4 midp=true", "distribution=conditional"),
        ("pearson table=1,2/3,4 distribution=conditional correction=yates", "needs none"),
    ],
)
def test_options_that_do_not_go_together_are_refused(cli, line, cause):
    outcome = cli(f"eval {line}")
    assert outcome.status == 2
    assert cause in outcome.err


def test_a_costly_value_is_printed_to_the_digits_that_are_proved(cli):
    line = f"eval fisher table={LARGE} --limit network_steps=5000000"
    field = cli(f"{line} --json").json["fields"]["pvalue"]
    assert 10 <= field["digits"] < 16
    assert f"to {field['digits']} digits" in cli(line).out
    asked = cli(f"{line} --digits 30")
    assert (asked.status, "undecided" in asked.err, "network_steps" in asked.err) == (3, True, True)
    pvalue = exact.fisher(LARGE).pvalue
    assert str(pvalue) == pvalue.digits() == field["value"]
    assert float(pvalue) == float(field["value"])
    exact.set_limit("network_steps", 10**8)
    assert Fraction(field["enclosure"][0]) < Fraction(pvalue.digits(25)) < Fraction(field["enclosure"][1])


def test_a_table_out_of_reach_is_refused_and_simulated_only_when_asked(cli):
    line = "eval fisher table=" + "/".join(",".join(str(40 + i * j % 13) for j in range(7)) for i in range(6))
    refused = cli(line)
    assert (refused.status, "runs=100000" in refused.err) == (3, True)
    first, again = (cli(f"{line} runs=500 seed=4 --json").json["fields"]["pvalue"] for _ in range(2))
    assert first == again
    assert (first["status"], first["seed"], first["enclosure"]) == ("simulated", 4, None)


@pytest.mark.parametrize(("name", "midp"), [("probability", False), ("pearson", True), ("g", False)])
def test_a_simulation_s_interval_holds_the_exact_value(name, midp):
    table = "3,1,0/1,2,1/0,1,3"  # A tenth of the probability is in ties.
    simulated = TESTS[name](table, midp=midp, runs=20_000).pvalue
    lower, upper = simulated.interval
    assert lower < TESTS[name](table, midp=midp).pvalue < upper < lower + 0.02
