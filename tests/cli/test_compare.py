import pytest

import exact

EXAMPLE = "compare x1=15 n1=22 x2=9 n2=22"


def by_label(outcome):
    assert outcome.status == 0
    return {test["test"]: test for test in outcome.json["tests"]}


def test_each_line_is_what_eval_gives_for_its_label(cli):
    tests = by_label(cli(f"{EXAMPLE} --json --digits 12"))
    assert {"audet", "fisher midp=true", "pearson correction=yates", "rice", "haberman"} <= tests.keys()
    for label, test in tests.items():
        alone = cli(f"eval {label} x1=15 n1=22 x2=9 n2=22 --json --digits 12").json
        assert (test["fields"], test["inputs"]) == (alone["fields"], alone["inputs"])


def test_it_fits_one_screen(cli):
    lines = cli(EXAMPLE).out.splitlines()
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 100


def test_tests_that_do_not_apply_are_left_out(cli):
    tests = by_label(cli("compare x1=7 n1=12 x2=3 n2=18 alternative=greater --json"))
    assert not {"audet", "haberman", "fisher rule=central"} & tests.keys()
    assert tests["liddell"]["fields"]["pvalue"]["value"] == exact.liddell(
        7, 12, 3, 18, "greater"
    ).pvalue.digits(6)


def test_a_table_gets_the_tests_of_its_shape(cli):
    assert cli("compare table=15,7/9,13").out == cli(EXAMPLE).out
    methods = {test["method"] for test in by_label(cli("compare table=1,2,3/6,5,4 --json")).values()}
    assert methods == {"fisher", "g_test", "haberman", "kullback", "pearson"}


def test_an_undefined_test_or_one_past_a_limit_gets_a_line_that_says_so(cli):
    line = "compare x1=1 n1=1 x2=0 n2=1 --limit unconditional_size=1"
    tests = by_label(cli(f"{line} --json"))
    assert (tests["dagostino"]["failure"], tests["barnard"]["failure"]) == ("undefined", "past a limit")
    assert "dagostino: t is undefined" in cli(line).out


@pytest.mark.parametrize(
    "words",
    [
        "",
        "x1=1 n1=2",
        "x1=3 n1=2 x2=1 n2=2",
        "table=1,2/3",
        "table=1,2/3,4 clip=no",
        "table=1,2,3/4,5,6 alternative=less",
    ],
)
def test_bad_input_exits_2(cli, words):
    outcome = cli(f"compare {words}")
    assert (outcome.status, outcome.out) == (2, "")
