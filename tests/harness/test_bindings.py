"""Functions as their authors wrote them."""

import re
import shutil
import subprocess

import pytest
from scipy import stats

import exact


def pvalue(a, b, c, d, alternative="two-sided"):
    return stats.fisher_exact([[a, b], [c, d]], alternative).pvalue


def by_groups(events, total, other_events, other_total):
    return pvalue(events, total - events, other_events, other_total - other_events)


def of_an_array(counts):
    return pvalue(*counts.ravel())


def in_r_words(table, alternative="two.sided"):
    return pvalue(
        *table[0], *table[1], {"two.sided": "two-sided", "less": "less", "greater": "greater"}[alternative]
    )


def of_a_corner(table):
    return pvalue(table[0][0], table[0][1], table[1][0], table[1][1])


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (stats.fisher_exact, "table is a 2×2 table with the groups as rows"),
        (pvalue, "a, b, c, d are the four cells"),
        (by_groups, "the successes and the size of each group"),
        (of_an_array, "counts is a 2×2 table"),
        (in_r_words, "groups as rows"),
        (of_a_corner, "cuts down"),
        (lambda *cells: pvalue(*cells), "its arguments are the four cells"),
    ],
)
def test_a_common_signature_needs_no_wrapper(function, said):
    result = exact.check(function, "fisher", max_count=3)
    assert result.passed, result
    assert said in repr(result)


def test_the_other_orientation_is_tried_before_a_function_is_called_wrong():
    def by_columns(table):
        return exact.diff.wald(list(zip(*table, strict=True)))

    result = exact.check(by_columns, "diff.wald", max_count=3)
    assert result.passed
    assert "groups as columns" in repr(result)


def test_count_and_nobs_are_bound_and_alpha_is_one_less_the_level():
    from statsmodels.stats.proportion import proportion_confint

    result = exact.check(proportion_confint, "binomial.wald", max_count=20)
    assert result.passed
    assert "count is k, nobs is n, alpha is 1 − level" in repr(result)
    assert len({row.inputs["level"] for row in result.rows}) > 1


def test_a_function_of_any_table_is_held_to_larger_ones_too():
    def one_degree_of_freedom(table):
        return stats.chi2.sf(stats.chi2_contingency(table, correction=False).statistic, 1)

    findings = exact.check(one_degree_of_freedom, "pearson", max_count=4).findings
    assert any("table" in row.inputs and row.verdict != "failed" for row in findings)


def test_a_wrong_function_is_still_found_wrong_and_its_line_reproduces_it(cli, tmp_path):
    (tmp_path / "mine.py").write_text("def p(a, b, c, d):\n    return (a + 1) / (a + b + c + d + 2)\n")
    row = cli("check --method fisher --max-count 2 --json", f"{tmp_path}/mine.py:p").json["rows"][0]
    prelude, _, call = row["reproduce"].rpartition("; ")
    exec(prelude, names := {})
    assert eval(call, names) == float(row["got"])


def test_an_order_of_arguments_that_is_only_a_guess_needs_right_answers():
    assert exact.check(lambda x, rate: stats.poisson.pmf(x, rate), "poisson.pmf", max_count=5).passed
    with pytest.raises(exact.InputError, match="--call"):
        exact.check(lambda rate, x: stats.poisson.pmf(x, rate), "poisson.pmf", max_count=5)


def test_call_spells_out_any_binding(cli):
    line = "check scipy.stats:fisher_exact --method fisher --max-count 3 --call"
    assert cli(line, "f([[x1, n1 - x1], [x2, n2 - x2]], alternative=alternative).pvalue").status == 0
    assert (
        "from scipy.stats import fisher_exact; fisher_exact([["
        in cli(line, "f([[x1, n1], [x2, n2]]).pvalue").out
    )
    assert "does not use n2" in cli(line, "f([[x1, n1], [x2, 1]], alternative='n2')").err


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_call_checks_any_r_function(cli):
    call = "{ test <- stats::fisher.test(table, alternative = alternative); test$p.value }"
    outcome = cli("check r --method fisher --max-count 3 --call", call)
    assert (outcome.status, outcome.out.split()[0]) == (0, "stats")
    assert "no package nosuch" in cli("check r --method fisher --call", "nosuch::test(table)").err


def test_a_finding_is_written_for_a_tracker_with_its_certificate(cli, tmp_path):
    cli(
        "check scipy --method barnard --max-count 3 alternative=two-sided pooled=true --issue",
        tmp_path / "issue.md",
    )
    text = (tmp_path / "issue.md").read_text(encoding="utf-8")
    assert all(
        part in text for part in ("`scipy 1.", "tied tables are left out", "barnard_exact([[", "right is")
    )
    (tmp_path / "proof.json").write_text(re.search(r"```\n(\{.*?\})\n```", text, re.DOTALL)[1])
    assert cli("verify", tmp_path / "proof.json").status == 0


def has_r_package(name):
    code = f"quit(status = !requireNamespace('{name}'))"
    return (
        shutil.which("Rscript")
        and not subprocess.run(["Rscript", "-e", code], capture_output=True).returncode
    )


@pytest.mark.parametrize(
    ("module", "target", "cause"),
    [
        ("fisher", "fisher:pvalue", "a slack lets in an outcome that only nearly ties"),
        ("fast_fisher", "fast_fisher:fast_fisher_exact", "just as extreme as the one seen are left out"),
    ],
)
def test_the_known_faults_of_small_packages_come_out_unaided(module, target, cause):
    pytest.importorskip(module)
    assert cause in repr(exact.check(target, "fisher", max_count=300, alternative="two-sided"))


def test_the_fault_of_rs_exact_comes_out_under_its_cause():
    if not has_r_package("Exact"):
        pytest.skip("needs R's Exact")
    result = exact.check("r-exact", "barnard", max_count=4, alternative="two-sided")
    (row,) = (row for row in result.findings if [*row.inputs.values()][:4] == ["2", "2", "3", "4"])
    assert (round(row.got, 6), row.right[:8], row.kind) == (0.783396, "0.568119", "ordering")
