import subprocess
import sys
from fractions import Fraction

import pytest

import exact


def test_json_has_the_documented_shape(cli):
    document = cli("eval boschloo x1=10 n1=25 x2=18 n2=25 alternative=less --digits 25 --json").json
    pvalue = document["fields"]["pvalue"]
    assert (document["method"], document["inputs"]["rule"]) == ("boschloo", "central")
    assert (pvalue["status"], pvalue["value"], pvalue["rational"]) == (
        "enclosed",
        "0.01321959202743457638301917",
        None,
    )
    assert [exact.Real(end).digits(25) for end in pvalue["enclosure"]] == [pvalue["value"]] * 2


def test_exact_values_and_infinity_are_texts(cli):
    fields = cli("eval barnard x1=3 n1=3 x2=0 n2=3 pooled=false --json").json["fields"]
    assert (fields["pvalue"]["status"], Fraction(fields["pvalue"]["rational"])) == ("exact", Fraction(1, 32))
    assert fields["statistic"]["value"] == "inf"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("eval fisher x1=30 n1=25 x2=1 n2=2", "x1=30 is more than n1=25"),
        ("eval fisher x1=-1 n1=25 x2=1 n2=2", "x1=-1 is negative"),
        ("eval fisher x1=1.5 n1=25 x2=1 n2=2", "x1=1.5 is not an integer"),
        ("eval fisher x1=0 n1=0 x2=1 n2=2", "cannot be empty"),
        ("eval fisher x1=1 n1=2", "needs x2, n2"),
        ("eval fisher x1=1 x1=2", "given twice"),
        ("eval fisher 1 2 3 4", "name=value"),
        ("eval boshloo", "Did you mean boschloo?"),
        ("eval fisher x1=1 n1=2 x2=1 n2=2 alternativ=less", "Did you mean alternative?"),
        ("eval fisher x1=1 n1=2 x2=1 n2=2 rule=centrl", "Did you mean central?"),
        ("eval raised_level n1=5 n2=5 alpha=5", "did you mean 0.05?"),
        ("eval fisher --digits 0", "--digits"),
        ("eval fisher --limit digts=5", "Did you mean digits?"),
        ("evl", "Did you mean eval?"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(cli, line, message):
    status, out, err = cli(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    "line",
    [
        "eval boschloo x1=5 n1=1000000000000 x2=5 n2=10",
        "eval barnard x1=5 n1=1e400 x2=5 n2=10",
        "eval raised_level n1=1e12 n2=5 alpha=0.05",
        "eval fisher x1=1 n1=2 x2=1 n2=2 --digits 10000000",
        "eval binomial.pmf k=1 n=2 p=1e-999999999",
        "table fisher n1=1..1000000 n2=1..1000000 -o never.csv",
        "table fisher n1=1000000 n2=1000000 -o never.csv",
        "size fisher n1=100000 n2=100000",
    ],
)
def test_a_request_past_a_limit_exits_3_and_says_how_to_raise_it(cli, line):
    status, _, err = cli(line)
    assert status == 3
    assert "--limit" in err


def test_a_limit_can_be_changed(cli):
    line = "eval barnard x1=5 n1=20 x2=5 n2=10"
    assert cli(line, "--limit", "unconditional_size=29").status == 3
    assert cli(line, "--limit", "unconditional_size=30").status == 0


def test_eval_imports_no_heavy_library():
    code = (
        "import sys; from exact.cli.main import run; run('eval fisher x1=1 n1=5 x2=4 n2=5'.split());"
        "print({'numpy', 'sympy', 'mpmath', 'scipy', 'rich', 'jinja2', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith(
        "set()\n"
    )
