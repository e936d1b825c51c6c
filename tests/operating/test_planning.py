import signal
import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import comb

import pytest

import exact

# Fisher's are from R, and the others from a separate computation in doubles. R's Exact 3.3 agrees, but for Boschloo's
# test at 300 + 300 and Barnard's at 500 + 500, where its region is too large.
PLANNED = [
    ("power boschloo n1=100 n2=100 p1=0.2 p2=0.3 alternative=less alpha=0.025", "power", "0.3573669185"),
    ("power boschloo n1=300 n2=300 p1=0.2 p2=0.3 alternative=less alpha=0.025", "power", "0.8028425572"),
    ("power boschloo n1=500 n2=500 p1=0.2 p2=0.3 alternative=less alpha=0.025", "power", "0.9541120099"),
    ("power barnard n1=100 n2=100 p1=0.2 p2=0.3 alternative=less alpha=0.025", "power", "0.3597437656"),
    ("power barnard n1=500 n2=500 p1=0.2 p2=0.3 alternative=less alpha=0.025", "power", "0.9541122298"),
    ("power fisher n1=300 n2=300 p1=0.2 p2=0.3", "power", "0.784445395"),
    ("power fisher n1=500 n2=500 p1=0.2 p2=0.3", "power", "0.9491679975"),
    (
        "power diff.test n1=100 n2=100 p1=0.8 p2=0.8 margin=-0.1 alternative=greater alpha=0.025",
        "power",
        "0.4072783842",
    ),
    (
        "power diff.test n1=500 n2=500 p1=0.8 p2=0.8 margin=-0.1 alternative=greater alpha=0.025",
        "power",
        "0.9753902361",
    ),
    ("sample-size fisher p1=0.2 p2=0.3 power=0.9", "n", "410"),
    ("sample-size boschloo p1=0.2 p2=0.35 alternative=less alpha=0.025", "n", "139"),
    ("sample-size boschloo p1=0.2 p2=0.35 alternative=less alpha=0.025", "last_dip", "143"),
]


@pytest.mark.parametrize(("line", "field", "value"), PLANNED)
def test_trials_of_real_size(cli, line, field, value):
    assert Fraction(cli(f"{line} --digits 10 --jobs 1 --json").json["fields"][field]["value"]) == Fraction(
        value
    )


@pytest.mark.parametrize(
    ("name", "margin", "first_at"),
    [("diff.test", -0.25, lambda p: p - 0.25), ("risk_ratio.test", 0.5, lambda p: p / 2)],
)
@pytest.mark.parametrize("alternative", ["greater", "two-sided"])
def test_size_with_a_margin_is_the_supremum_over_the_null(name, margin, first_at, alternative):
    test = {"margin": margin, "alternative": alternative}
    method = exact.diff.test if name == "diff.test" else exact.risk_ratio.test
    rejected = [(a, b) for a, b in product(range(9), range(7)) if method(a, 8, b, 6, **test).pvalue <= 0.2]

    def rejection(p1, p2):
        return sum(
            comb(8, a) * p1**a * (1 - p1) ** (8 - a) * comb(6, b) * p2**b * (1 - p2) ** (6 - b)
            for a, b in rejected
        )

    on_line = [(first_at(k / 2000), k / 2000) for k in range(2001) if first_at(k / 2000) >= 0]
    inside = (
        [(p1 * part, p2) for p1, p2 in on_line[::50] for part in (0.5, 0.9)]
        if alternative == "greater"
        else []
    )
    size = exact.size(name, n1=8, n2=6, alpha=0.2, **test).size
    assert float(size) == pytest.approx(max(rejection(*each) for each in on_line + inside), rel=1e-5)
    assert size <= 0.2
    assert float(exact.size(name, n1=8, n2=6, alpha=0.2, p=0.5, **test).size) == pytest.approx(
        rejection(0.25, 0.5)
    )


def test_sample_size_with_a_margin_and_unequal_groups():
    test = {"p1": 0.7, "p2": 0.7, "margin": -0.4, "alternative": "greater"}
    enough = {n: exact.power("diff.test", n1=n, n2=2 * n, **test).power >= 0.8 for n in range(1, 21)}
    result = exact.sample_size("diff.test", ratio=2, horizon=20, **test)
    first = min(n for n in enough if enough[n])
    assert (result.n, result.n2) == (first, 2 * first)
    assert result.last_dip == max((n for n in enough if n > first and not enough[n]), default=None)


def test_a_curve_along_either_proportion_gives_what_single_powers_do():
    points = [(0.1, 0.5), (0.2, 0.5), (1, 0.5), (0, 0.5), (0, 0.9), (0.3, 0.9), (0.3, 1), (0.3, 0)]
    for p1, p2 in points:
        power = exact.power("fisher", n1=9, n2=14, p1=p1, p2=p2).power
        assert float(power.ball(128)) == pytest.approx(float(power.rational), rel=1e-15)


def test_the_plot_of_a_sample_size_shows_the_target_and_the_last_dip(cli, tmp_path):
    cli("sample-size binomial.test p=0.5 true_p=0.7 alternative=greater --plot", tmp_path / "n.svg")
    figure = (tmp_path / "n.svg").read_text()
    assert all(label in figure for label in ("target 0.8", "first n, 37", "last dip, 41"))


def test_a_plan_puts_first_the_test_that_needs_the_fewest(cli):
    rows = cli("plan p1=0.2 p2=0.7 --jobs 1 --json").json["rows"]
    sizes = {row["test"]: int(row["fields"]["n1"]["value"]) for row in rows}
    assert sizes == {
        name: exact.sample_size(name, p1=0.2, p2=0.7).n
        for name in ("fisher", "pearson", "boschloo", "barnard")
    }
    assert list(sizes.values()) == sorted(sizes.values())


def test_a_plan_of_given_groups_compares_size_and_power(cli):
    (row,) = cli("plan", "fisher midp=true", "n1=9", "n2=12", "p1=0.2", "p2=0.7", "--json").json["rows"]
    design = {"n1": 9, "n2": 12, "midp": True}
    assert row["fields"]["size"]["value"] == exact.size("fisher", **design).size.digits(6)
    assert row["fields"]["power"]["value"] == exact.power("fisher", p1=0.2, p2=0.7, **design).power.digits(6)


def test_a_plan_does_not_guess_whose_margin_it_is(cli):
    outcome = cli("plan p1=0.2 p2=0.2 margin=0.5 alternative=less")
    assert outcome.status == 2
    assert "diff.test or risk_ratio.test" in outcome.err


@pytest.mark.parametrize(
    ("line", "how"),
    [
        ("sample-size boschloo p1=0.2 p2=0.22 --jobs 2", signal.SIGTERM),
        ("eval diff.chan_zhang x1=8 n1=18198 x2=162 n2=18325", signal.SIGINT),
    ],
)
def test_long_work_shows_progress_and_ends_cleanly(line, how):
    process = subprocess.Popen(
        [sys.executable, "-m", "exact", *line.split()],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with process:
        assert process.stderr.readline().startswith(("working", "sample size"))
        process.send_signal(how)
        rest = process.stderr.read()
    assert process.returncode == 130
    assert rest.splitlines()[-1] == "exact: interrupted."
    assert "Warning" not in rest
