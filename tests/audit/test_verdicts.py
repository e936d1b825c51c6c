import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact.audit.claims import Accuracy, Claim
from exact.audit.printed import read_printed, read_pvalue
from exact.audit.verdicts import AUDIT_ALPHA, judge

SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def findings(table, method="fisher", accuracies=(), scan="", options=None, **texts):
    inputs = dict(zip(["x1", "n1", "x2", "n2"], map(str, table), strict=True)) | (options or {})
    return judge(
        [
            Claim(2, "", method, inputs, field, text, printed, 2, accuracies, scan)
            for field, text in texts.items()
            for printed in [read_pvalue(text, AUDIT_ALPHA) if field == "pvalue" else read_printed(text)]
        ]
    )


def finding(table, text, **more):
    return findings(table, pvalue=text, **more)[0]


def fisher_by_definition(x1, n1, x2, n2):
    ways = [math.comb(n1, x) * math.comb(n2, x1 + x2 - x) for x in range(x1 + x2 + 1)]
    return Fraction(sum(each for each in ways if each <= ways[x1]), sum(ways))


@st.composite
def tables(draw):
    n1, n2 = draw(st.integers(1, 60)), draw(st.integers(1, 60))
    return draw(st.integers(0, n1)), n1, draw(st.integers(0, n2)), n2


@st.composite
def styles(draw):
    """A function that prints a value with its last digit moved."""
    places, mark = draw(st.integers(1, 25)), draw(st.sampled_from(".,·"))
    form = draw(st.sampled_from(["{}", "bare", "{}%", "{}e{}", "{}E{:03}", "{} × 10{}", "{}x10^{}"]))
    frame = draw(st.sampled_from(["{}", "P = {}", "p={}", "{}*", " {} †"]))

    def style(value, move):
        power = -2 if "%" in form else 0
        while form.count("{") == 2 and value < Fraction(10) ** power:
            power -= 1
        figures = round(value / Fraction(10) ** (power - places)) + move
        whole, rest = divmod(abs(figures), 10**places)
        text = f"{'−' * (figures < 0)}{whole}{mark}{rest:0{places}}"
        if form == "bare":
            return frame.format(text.removeprefix("0"))
        return frame.format(form.format(text, str(power).translate(SUPERSCRIPT) if "×" in form else power))

    return style


@pytest.mark.parametrize("move", [0, 2, -2])
@given(tables(), styles())
def test_a_true_value_is_correct_in_any_style_and_never_with_its_last_digit_moved_by_two(move, table, style):
    found = finding(table, style(fisher_by_definition(*table), move))
    assert (found.verdict == "correct") is (move == 0)


def test_an_irrational_looking_supremum_that_is_exactly_halfway_may_round_either_way():
    # It is 193/512 = 0.376953125.
    for text in ("0.37695312", "0.37695313"):
        assert (
            finding((2, 5, 3, 5), text, method="boschloo", options={"alternative": "less"}).verdict
            == "correct"
        )


def test_a_pvalue_exactly_at_alpha_is_significant():
    one_sided = {"options": {"alternative": "less"}}  # 0/3 against 3/3 gives 1/20.
    assert finding((0, 3, 3, 3), "≤.05", **one_sided).verdict == "correct"
    assert finding((0, 3, 3, 3), "NS", **one_sided).changes_conclusion


def test_a_bound_holds_for_a_pvalue_of_any_smallness():
    assert finding((0, 5_000_000, 5_000_000, 5_000_000), "<.001").verdict == "correct"


# For 9/13 against 4/14, the p-value is 0.0569826.
@pytest.mark.parametrize(
    ("text", "guess"),
    [
        ("0.075", "two digits transposed"),
        ("0.05298", "one digit changed"),
        ("0.0057", "a wrong power of ten"),
        ("0.05699", "rounded the wrong way, or rounded twice"),
        ("0.31234", ""),
    ],
)
def test_a_slip_is_guessed_and_stays_wrong(text, guess):
    found = finding((9, 13, 4, 14), text)
    assert (found.verdict, found.guess) == ("wrong", guess)


@pytest.mark.parametrize("text", ["NS", ">0.9", "1.00"])
def test_the_far_tail_is_no_excuse_for_a_missed_effect(text):
    found = finding((2, 30, 19, 32), text)
    assert (found.verdict, found.changes_conclusion) == ("wrong", True)


def test_another_rule_is_named():
    assert finding((7, 12, 3, 18), "0.048").guess == "another rule (rule=central)"


def test_swapped_groups_must_explain_both_ends():
    # Wald's interval for 10/25 against 18/25 is (−0.580, −0.060).
    table = (10, 25, 18, 25)
    assert {each.guess for each in findings(table, "diff.wald", lower="0.060", upper="0.580")} == {
        "swapped groups"
    }
    assert findings(table, "diff.wald", lower="-0.580", upper="0.580")[1].verdict == "wrong"


def test_an_end_on_the_wrong_side_of_no_effect_changes_the_conclusion():
    lower, upper = findings((10, 25, 18, 25), "diff.wald", lower="-0.70", upper="0.02")
    assert (lower.changes_conclusion, upper.changes_conclusion) == (False, True)


def test_a_stated_accuracy_comes_on_top_of_rounding():
    stated = (Accuracy("absolute", "0.001"),)
    assert finding((9, 13, 4, 14), "0.0580", accuracies=stated).verdict == "within_stated_accuracy"
    assert finding((9, 13, 4, 14), "0.0581", accuracies=stated).verdict == "wrong"


def test_a_damaged_cell_is_checked_but_not_called_wrong():
    good, bad = (finding((9, 13, 4, 14), text, scan="damaged") for text in ("0.057", "0.657"))
    assert (good.verdict, good.is_scan_damage) == ("correct", False)
    assert (bad.verdict, bad.is_scan_damage, bad.right) == ("unreadable", True, "0.057")
