from dataclasses import replace

import pytest

from exact.audit.monte_carlo import judge_shares, select
from exact.audit.printed import read_printed
from exact.audit.published import load_paper
from exact.audit.verdicts import judge
from exact.catalogue.lookup import coverage

PAPER = load_paper("maharry-2006")
CLAIMS = PAPER.claims()
DESIGN = {
    "litters1": "3",
    "sizes1": "3",
    "litters2": "3",
    "sizes2": "3",
    "p1": ".3",
    "p2": ".5",
    "rho1": ".3",
    "rho2": ".3",
}


def claim(share, **more):
    text = f"{share:.4f}"
    return replace(
        CLAIMS[0],
        method="coverage clustered.beal",
        inputs=DESIGN | more,
        text=text,
        printed=read_printed(text),
    )


def verdict(share, cells, **more):
    return judge_shares([claim(share, **more)], 10_000, cells, lambda count: None)[0].verdict


def test_the_cells_that_section_3_4_quotes_are_in_the_data():
    def row(where, name, p1, p2):
        wanted = where, f"coverage clustered.{name}", p1, p2
        return [c.text for c in CLAIMS if (c.where, c.method, c.inputs["p1"], c.inputs["p2"]) == wanted]

    assert len(CLAIMS) == 23 * 288
    assert row("Table 1", "wald", ".05", ".01") == [".5529", ".5840", ".6417", ".8789"]
    assert row("Table 2", "wald", ".05", ".05") == [".8730", ".8891", ".8991", ".8923"]
    assert row("Table 3", "haldane", ".3", ".7") == [".8472", ".8360", ".8526", ".9236"]


def test_a_cell_is_judged_against_its_error_and_the_number_of_cells():
    true = float(coverage("clustered.beal", **DESIGN).coverage)
    error = (true * (1 - true) / 10_000) ** 0.5
    (rounded,) = judge_shares([claim(true)], 10_000, 1, lambda count: None)
    assert (rounded.verdict, rounded.right) == ("correct", f"{true:.4f}")
    # A normal deviate passes 1.96 once in 20, and 4.48 once in 20 × 6,624.
    assert [verdict(true - sigmas * error, 1) for sigmas in (1.8, 2.2)] == ["within_stated_accuracy", "wrong"]
    assert [verdict(true - sigmas * error, 6624) for sigmas in (4.3, 4.8)] == [
        "within_stated_accuracy",
        "wrong",
    ]


def test_against_our_own_simulation_both_errors_count_and_no_cell_is_correct():
    ours = coverage("clustered.beal", **DESIGN, runs=10_000).coverage
    verdicts = [
        verdict(ours.mean - sigmas * ours.standard_error, 1, runs="10000") for sigmas in (0, 2.5, 3.2)
    ]
    assert verdicts == ["within_stated_accuracy", "within_stated_accuracy", "wrong"]


def test_the_digits_of_a_users_number_are_not_judged_by_a_simulation():
    (finding,) = judge([claim(0.9, runs="100")])
    assert finding.verdict == "unreadable"
    assert "simulated" in finding.reason


def test_the_default_run_names_what_it_leaves_out():
    chosen, remarks = select(CLAIMS, PAPER.about["simulation"], everything=False)
    assert {each.where for each in chosen} == {"Table 1", "Table 13"}
    assert "6,048 cells" in remarks[-1] and "Table 12, Table 14" in remarks[-1]
    assert select(CLAIMS, PAPER.about["simulation"], everything=True) == (CLAIMS, remarks[:1])


@pytest.mark.sweep
def test_the_default_audit_finds_printed_cells_that_probability_cannot_explain(cli):
    outcome = cli("audit maharry-2006 --json")
    assert (outcome.status, len(outcome.json["rows"])) == (1, 576)
    assert outcome.json["summary"].keys() <= {"correct", "within_stated_accuracy", "wrong"}
