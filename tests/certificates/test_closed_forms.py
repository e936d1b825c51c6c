from fractions import Fraction

import pytest
import sympy

import exact
from proofs.definitions import two_groups

p, x = sympy.symbols("p x")


@pytest.mark.parametrize("table", [(1, 4, 4, 5), (0, 3, 2, 4), (2, 6, 3, 4), (2, 5, 3, 5)])
def test_a_closed_form_has_the_value_that_brute_force_gives(table):
    form = exact.closed_form(exact.boschloo(*table, alternative="less").pvalue)
    assert abs(form.evalf(40) - two_groups.boschloo(*table, "less")) < 1e-35


def test_the_size_polynomial_takes_the_pvalue_at_the_nuisance():
    result = exact.barnard(0, 3, 2, 4, alternative="less")
    size, at = exact.size_polynomial(result), exact.closed_form(result.nuisance).evalf(50)
    assert abs(size.diff(p).subs(p, at)) < 1e-40
    assert abs(size.subs(p, at) - two_groups.barnard(0, 3, 2, 4, "less")) < 1e-40


def test_the_corner_has_buhrmans_closed_form():
    result = exact.boschloo(0, 3, 4, 4, alternative="less")
    assert exact.size_polynomial(result) == sympy.expand(p**4 * (1 - p) ** 3)
    assert exact.closed_form(result.pvalue) == sympy.Rational(3**3 * 4**4, 7**7)


def test_infinity_is_a_closed_form():
    assert exact.closed_form(exact.barnard(0, 2, 3, 3, pooled=False).statistic) == -sympy.oo


def test_the_command_gives_an_irreducible_polynomial_and_an_isolating_interval(cli):
    forms = cli("eval boschloo x1=1 n1=4 x2=4 n2=5 --closed-form --json").json["closed_form"]["fields"]
    minimal = sympy.Poly(map(int, reversed(forms["pvalue"]["minimal_polynomial"])), x)
    low, high = map(Fraction, forms["pvalue"]["interval"])
    assert minimal.is_irreducible and minimal.count_roots(low, high) == 1
    assert low < two_groups.boschloo(1, 4, 4, 5) < high
    assert forms["statistic"] == {"rational": "1/6"}


def test_the_printed_polynomial_is_the_one_that_python_gives(cli):
    lines = cli("eval barnard x1=1 n1=4 x2=4 n2=5 --closed-form").out.splitlines()
    text = lines[lines.index("Closed forms") + 1].removeprefix("  size")
    assert sympy.sympify(text.strip()) == exact.size_polynomial(exact.barnard(1, 4, 4, 5))


def test_a_value_with_no_closed_form_is_refused(cli):
    assert cli("eval poisson.pmf k=1 mu=1 --closed-form").status == 2
    done = cli("eval boschloo x1=10 n1=40 x2=18 n2=41 --closed-form")
    assert done.status == 3 and "resultant_degree" in done.err
    for call in (exact.closed_form, exact.size_polynomial):
        with pytest.raises(exact.InputError):
            call(exact.fisher(1, 2, 1, 3))
