from collections import Counter
from decimal import Decimal

import pytest

from exact.audit.published import load_paper
from exact.audit.verdicts import judge
from exact.catalogue.lookup import lookup


@pytest.fixture(scope="module")
def claims():
    return load_paper("santner-snell-1978").claims()


def test_table_1_has_six_cells_for_every_row_of_the_report(claims):
    cells = Counter(
        tuple(int(claim.inputs[name]) for name in ("n1", "n2", "x1", "x2"))
        for claim in claims
        if claim.where == "Table 1"
    )
    rows = [
        (n1, n2, x1, x2)
        for n1 in range(1, 11)
        for n2 in range(1, n1 + 1)
        for x1 in range((n1 + 1) // 2, n1 + 1)
        for x2 in range(n2 + 1)
        if (x1, x2) != (n1, n2)
    ]
    assert cells == dict.fromkeys(rows, 6)


@pytest.mark.parametrize("stride", [31, pytest.param(1, marks=pytest.mark.sweep)])
def test_nearly_every_undamaged_cell_of_table_1_comes_out(claims, stride):
    findings = judge([claim for claim in claims if claim.where == "Table 1" and not claim.scan][::stride])
    assert Counter(finding.verdict for finding in findings)["correct"] > 0.98 * len(findings)


def test_the_worked_example_and_the_coverages_come_out(claims):
    findings = judge([claim for claim in claims if claim.where.startswith("Section 4") and not claim.scan])
    assert [finding.verdict for finding in findings] == ["correct"] * 13


def test_tables_3_to_5_are_wrong_only_in_the_last_digit_of_five_numbers(claims):
    findings = judge([c for c in claims if c.where in ("Table 3", "Table 4", "Table 5") and not c.scan])
    wrong = {finding.claim.text: finding.right for finding in findings if finding.verdict != "correct"}
    # 1 − √.4, the root of (1 + d)³·(5 − 3d) = 14.4, √.95, (√99 − 1)/(√99 + 1) and (200 − √11188)/196.
    assert wrong == {
        ".3676": "0.3675",
        ".7147": "0.7149",
        ".9749": "0.9747",
        ".8174": "0.8173",
        ".4808": "0.4807",
    }


def test_limits_that_lost_their_sign_and_point_in_the_scan_come_out_too(claims):
    lost = [c for c in claims if c.scan and c.where in ("Section 4 example", "Table 3", "Table 4", "Table 5")]
    assert len(lost) == 55
    for claim in lost:
        value = lookup(claim.method)(**claim.inputs).fields[claim.field]
        assert abs(value + Decimal("." + claim.text)) < 2e-4
