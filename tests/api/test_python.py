"""The first calls that a new user makes."""

import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import exact
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.registry.method import Method, all_methods

TABLE = [[3, 1], [1, 4]]


@pytest.mark.parametrize(
    "name", [name for name, each in all_methods().items() if each.design is TWO_BINOMIALS]
)
def test_every_method_of_two_groups_takes_a_table(name):
    method = all_methods()[name]
    expected = repr(method(3, 4, 1, 4))
    assert repr(method([[3, 1], [1, 3]])) == repr(method(table="3,1/1,3")) == expected


def test_a_table_may_be_an_array_or_a_crosstab():
    subjects = pd.DataFrame({"group": list("aaaabbbbb"), "failed": [0, 0, 0, 1, 0, 1, 1, 1, 1]})
    expected = exact.boschloo(3, 4, 1, 5, "greater").pvalue.digits()
    for table in (np.array(TABLE), pd.crosstab(subjects.group, subjects.failed)):
        assert exact.boschloo(table, "greater").pvalue.digits() == expected
    with pytest.raises(exact.InputError, match="totals"):
        exact.fisher(pd.crosstab(subjects.group, subjects.failed, margins=True))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: exact.barnard([[1, 2, 3], [4, 5, 6]]), "2×3"),
        (lambda: exact.barnard(TABLE, x1=3), "given twice"),
        (lambda: exact.barnard([[1.5, 2], [3, 4]]), r"table\[1,1\]"),
    ],
)
def test_a_bad_table_is_refused(call, message):
    with pytest.raises(exact.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "compute",
    [
        lambda: exact.boschloo(10, 25, 18, 25),
        lambda: exact.diff.chan_zhang(2, 6, 5, 7),
        lambda: exact.binomial.interval(0, 13, rule="distance"),
        lambda: exact.size("barnard", n1=5, n2=7),
        lambda: exact.sample_size("fisher", p1=0.1, p2=0.9),
    ],
)
def test_a_result_pickles_and_still_gives_more_digits(compute):
    result = compute()
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert repr(copy) == repr(result)
    assert [each.digits(60) for each in copy._reals()] == [each.digits(60) for each in result._reals()]


def test_the_usual_digits_of_a_pickled_result_need_no_computing(monkeypatch):
    result = exact.barnard(10, 25, 18, 25)
    data = pickle.dumps(result)
    monkeypatch.setattr(Method, "run", None)
    copy = pickle.loads(data)
    assert (repr(copy), copy.pvalue.digits(), copy.pvalue < 0.05) == (
        repr(result),
        result.pvalue.digits(),
        True,
    )


def test_a_costly_or_simulated_pvalue_pickles_as_it_is():
    for result in (
        exact.fisher([[110, 95, 80], [88, 102, 91], [75, 90, 120]]),
        exact.fisher([[3, 4, 5], [5, 1, 9]], runs=100),
    ):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_arithmetic_on_fields_pickles():
    p, q = exact.boschloo(10, 25, 18, 25).pvalue, exact.barnard(3, 9, 7, 8).pvalue
    for value in (p, 1 - p, p * q + 1, p / q, abs(p - q) ** 3):
        assert pickle.loads(pickle.dumps(value)).digits(50) == value.digits(50)


def test_a_pickled_value_notices_that_its_file_has_changed(tmp_path):
    path = tmp_path / "litters.csv"
    path.write_text("group,responders,size\n1,1,5\n1,3,5\n2,0,5\n2,2,5\n")
    copy = pickle.loads(pickle.dumps(exact.clustered.beal(file=path).upper))
    path.write_text("group,responders,size\n1,2,5\n1,3,5\n2,0,5\n2,2,5\n")
    with pytest.raises(exact.InputError, match="changed"):
        copy.digits(80)


def test_a_notebook_shows_a_table_in_which_text_stays_text(tmp_path):
    path = tmp_path / "litters.csv"
    path.write_text("group,responders,size\n<b>,1,5\n<b>,3,5\nc,0,5\nc,2,5\n")
    result = exact.clustered.beal(file=path)
    shown = result._repr_html_()
    assert shown.count("<tr>") == 4
    assert str(result.lower) in shown
    assert "&lt;b&gt;" in shown


def test_a_method_runs_over_the_rows_of_a_data_frame():
    trials = pd.DataFrame({"events": [3, 10, 0], "n1": [4, 25, 9], "x2": [1, 18, 5], "name": list("abc")})
    results = exact.evaluate(exact.fisher, trials, x1="events", n2=np.array([4, 25, 9]), alternative="less")
    expected = [
        stats.fisher_exact([[a, n - a], [b, n - b]], "less").pvalue for a, n, b, _ in trials.to_numpy()
    ]
    assert list(pd.DataFrame(results.rows).pvalue) == pytest.approx(expected)
    assert results[0].pvalue.rational == Fraction(69, 70)


def test_a_list_of_tables_is_many_rows_and_one_table_is_one():
    assert len(exact.evaluate("pearson", table=[TABLE, TABLE, TABLE])) == 3
    assert len(exact.evaluate("pearson", table=TABLE)) == 1
    assert [each.x1 for each in exact.evaluate("barnard", table=[TABLE, [[0, 2], [2, 0]]])] == [3, 0]


def test_an_undefined_row_is_none_and_a_bad_one_is_named():
    assert exact.evaluate("dagostino", x1=0, n1=[1, 2], x2=1, n2=1).rows[0]["pvalue"] is None
    with pytest.raises(exact.InputError, match="row 1, counting from 0: x1=9"):
        exact.evaluate("fisher", x1=[1, 9], n1=4, x2=1, n2=4)
    with pytest.raises(exact.InputError, match="x1 has 2, x2 has 3"):
        exact.evaluate("fisher", x1=[1, 2], n1=4, x2=[1, 2, 3], n2=4)


def test_a_script_with_no_guard_uses_workers_and_runs_once(tmp_path):
    (tmp_path / "script.py").write_text(
        "import exact, resource\n"
        "from exact import parallel\n"
        "parallel._WORTH_SHARING_SECONDS = 0.001\n"
        "print('start')\n"
        "results = exact.evaluate('barnard', x1=range(41), n1=40, x2=7, n2=30, jobs=2)\n"
        "print(results[40].pvalue.digits(50), resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime > 0)\n"
    )
    done = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["start", exact.barnard(40, 40, 7, 30).pvalue.digits(50), "True"]


def test_a_table_from_python_has_the_bytes_of_the_commands(cli, tmp_path):
    cli("table boschloo n1=1..3 n2=n1 alternative=less,greater -o", tmp_path / "typed.csv")
    made = exact.make_table(
        "boschloo", tmp_path / "made.csv", n1=range(1, 4), n2="n1", alternative=["less", "greater"]
    )
    assert made.path.read_bytes() == (tmp_path / "typed.csv").read_bytes()
    assert pd.DataFrame(made.rows).shape[0] == made.count == 58


def test_a_check_from_python_has_rows():
    result = exact.check(lambda k, n, p: round(stats.binom.pmf(k, n, p), 4), "binomial.pmf", max_count=6)
    rows = pd.DataFrame(result.rows)
    assert not result.passed
    assert (rows.verdict != "ok").sum() == len(result.findings) > 0
    assert "rounding" in repr(result)


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("", "fisher"),
        ("fisher_exact", "fisher"),
        ("binom.test", "binomial.test"),
        ("odds ratio", "odds_ratio."),
    ],
)
def test_the_methods_are_listed_by_design_and_can_be_searched(cli, words, first):
    heading, row, *_ = cli(f"methods {words}").out.splitlines()
    assert not heading.startswith(" ")
    assert row.split()[0].startswith(first)
