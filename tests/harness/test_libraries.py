"""The adapters. These tests hold whether or not a library mends its faults."""

import importlib.util
import shutil
import subprocess
import sys
from contextlib import closing

import pytest

from exact.harness.default_cases import default_cases
from exact.harness.libraries import LIBRARIES
from exact.harness.libraries.library import LibraryCall
from exact.harness.targets.session import Session
from exact.harness.verdicts import judge

needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["scipy", "statsmodels", pytest.param("r", marks=needs_r)])
def test_every_call_computes_the_method_that_it_claims_to(name):
    library = LIBRARIES[name]
    with closing(Session(name, library.start, 60)) as session:
        # statsmodels's score limits are too far off to tell; docs/findings/scoreboard.md says why.
        for call in (call for call in library.available if " score" not in call.name):
            target = LibraryCall(library, call, session, {}, 60)
            cases = [case for case in default_cases(target, 0) if 8 < case.size < 200]
            cases = cases[:: len(cases) // 25 + 1]
            answers = zip(cases, target.answers(cases), strict=True)
            rows = [row for case, answer in answers for row in judge(case, answer, target.fields, 0.02)]
            answered = [row for row in rows if row.verdict != "failed"]
            assert sum(row.verdict == "ok" for row in answered) > 0.6 * len(answered), call.name


@pytest.mark.parametrize("name", ["scipy", pytest.param("r", marks=needs_r)])
def test_fishers_test_raises_no_false_alarm(cli, tmp_path, name):
    cli("table fisher n1=4 n2=6 alternative=less,greater,two-sided -o", tmp_path / "gold.csv")
    done = cli(f"check {name} --json --table", tmp_path / "gold.csv")
    assert (done.status, done.json["summary"]["ok"]) == (0, 105)


@needs_r
def test_an_error_in_r_fails_its_case(cli, tmp_path):
    cli("table fisher x1=1 n1=2 x2=1 n2=3,3000000000 -o", tmp_path / "gold.csv")
    document = cli("check r --json --table", tmp_path / "gold.csv").json
    assert (document["summary"]["ok"], document["summary"]["failed"]) == (1, 1)
    assert "too large to be integer" in document["rows"][0]["note"]


@pytest.mark.sweep
def test_the_line_of_a_finding_can_be_pasted_into_python(cli):
    # At a tolerance of 0, even the nearest double to 17/35 is a finding.
    [row] = cli("check scipy --method fisher x1=3 n1=4 x2=1 n2=4 alternative=two-sided --rtol 0 --json").json[
        "rows"
    ]
    imports, _, call = row["reproduce"].partition("; ")
    printed = subprocess.run(
        [sys.executable, "-c", f"{imports}; print({call})"], capture_output=True, text=True
    )
    assert printed.stdout.strip() == row["got"]


@pytest.mark.parametrize(("name", "remedy"), [("scipy", "pip install scipy"), ("r", "r-base-core")])
def test_a_missing_library_says_how_to_install_it(cli, monkeypatch, name, remedy):
    find_spec = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda each: None if each == "scipy" else find_spec(each)
    )
    monkeypatch.setenv("PATH", "")
    done = cli(f"check {name}")
    assert done.status == 2
    assert remedy in done.err


@pytest.mark.parametrize("name", ["statsmodels", pytest.param("r", marks=needs_r)])
def test_the_calls_for_pairs_and_strata_raise_no_false_alarm(cli, tmp_path, name):
    cli("table common_odds_ratio.mantel_haenszel strata=8,1/5,7+3,2/9,4+1,4/9,9 -o", tmp_path / "strata.csv")
    cli("table mcnemar table=6,17/27,13 distribution=normal correction=false,true -o", tmp_path / "pairs.csv")
    for table in ("strata.csv", "pairs.csv"):
        done = cli(f"check {name} --json --table", tmp_path / table)
        assert (done.status, done.json["summary"]["ok"] > 1) == (0, True)
