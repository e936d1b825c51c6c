"""True results certify. The writer puts each to the checker, so these also hold the engine to the definitions."""

import json
import random
from fractions import Fraction
from itertools import product

import pytest

import exact
from exact.catalogue.lookup import lookup
from exact.certificates import checker
from exact.certificates.writer import certificate, certificate_text, has_certificate
from exact.registry.inputs import read_words
from exact.registry.method import all_methods

SIDES = [{"alternative": "less"}, {"alternative": "greater"}]
TWO_BY_TWO = [
    *(("fisher", {"midp": midp, **each}) for midp in (False, True) for each in SIDES),
    *(("fisher", {"midp": midp, "rule": rule}) for midp in (False, True) for rule in checker.RULES[:3]),
    *(("boschloo", each) for each in [*SIDES, {}, {"rule": "minlike"}, {"rule": "joint"}]),
    *(("barnard", {"pooled": pooled, **each}) for pooled in (False, True) for each in [*SIDES, {}]),
]


def certified(line, digits=30):
    name, *words = line.split()
    document = json.loads(certificate_text(certificate(lookup(name)(**read_words(words)), digits)))
    checker.check(document)
    return document


def certify_every_table(n1, n2, all_digits):
    for x1, x2, (name, options) in product(range(n1 + 1), range(n2 + 1), TWO_BY_TWO):
        result = lookup(name)(x1, n1, x2, n2, **options)
        for digits in all_digits:
            checker.check(certificate(result, digits))


@pytest.mark.parametrize(("n1", "n2"), [(1, 1), (1, 3), (2, 2), (3, 2)])
def test_every_small_table_certifies(n1, n2):
    certify_every_table(n1, n2, (2, 30))


@pytest.mark.sweep
@pytest.mark.parametrize(("n1", "n2"), list(product(range(1, 11), repeat=2)))
def test_every_table_up_to_ten_certifies(n1, n2):
    certify_every_table(n1, n2, (30,))


def trial_inputs(method, draw):
    def counts(length):
        return [draw.choice([0, 1, 2, draw.randint(0, 7)]) for _ in range(length)]

    def positive():
        return draw.choice([1, 2, Fraction(1, 2), Fraction(draw.randint(1, 30), 7)])

    pool = {name: positive() for name in ("t1", "t2", "ratio", "r", "margin")}
    pool |= {name: draw.choice([0, positive(), 12]) for name in ("mu", "mu1", "mu2")}
    pool |= {name: Fraction(draw.randint(0, 4), 4) for name in ("q", "rho")}
    pool |= dict(zip(("k1", "k2"), counts(2), strict=True))
    pool["q"] = draw.choice([pool["q"], pool["q"], Fraction(1, 10**30), 1 - Fraction(1, 10**30)])
    pool["strata"] = [[counts(2), counts(2)] for _ in range(draw.randint(1, 3))]
    sizes = [1 + each for each in counts(3)]
    return (
        pool
        | {
            "diff.test": {"margin": Fraction(draw.randint(-5, 5), draw.choice([6, 10]))},
            "mcnemar": {"table": [[1, *counts(1)], counts(2)]},
            "cmh": {"distribution": "conditional"},
            "trend": {
                **{"n": sizes, "x": [draw.randint(0, each) for each in sizes], "distribution": "conditional"},
                "scores": draw.choice([None, [Fraction(each - 2, 3) for each in counts(3)]]),
            },
        }.get(method.name, {})
        | {
            "trinomial": {"p": Fraction(draw.randint(0, 4), 8)},
            "negative_binomial": {"p": Fraction(draw.randint(1, 4), 4)},
            "beta_binomial": draw.choice([{}, {"p": None, "rho": None, "a": positive(), "b": positive()}]),
        }.get(method.name.partition(".")[0], {})
    )


def random_inputs(method, draw):
    size, other = draw.randint(1, 14), draw.randint(1, 14)
    other = size if method.name == "audet" else other
    draws = draw.randint(0, size)
    probability = draw.choice([0, 1, Fraction(1, 2), Fraction(draw.randint(1, 11), 12)])
    pool = {
        **{"n1": size, "n2": other, "x1": draw.randint(0, size), "x2": draw.randint(0, other)},
        **{
            "n": draws,
            "k": draw.randint(0, draws),
            "p": probability,
            "odds": 3 * probability or (1 if "x1" in method.inputs else 0),
        },
        **{"population": size, "successes": draw.randint(0, size), "draws": draws},
        **{"prior_successes": draw.randint(0, 3), "prior_failures": draw.randint(0, 3)},
        **{"level": draw.choice(["0.95", "0.6", "0.999999"]), "midp": draw.random() < 0.4},
        "pooled": draw.random() < 0.5,
    }
    pool |= trial_inputs(method, draw)
    for name in ("alternative", "rule", "ordering"):
        if name in method.inputs and not (name == "rule" and "level" in method.inputs):
            pool[name] = draw.choice(method.inputs[name].kind.words)
    return {name: pool[name] for name in method.inputs if name in pool}


@pytest.mark.parametrize("name", sorted(checker.METHODS))
def test_random_cases_of_every_covered_method_certify(name):
    method, draw = lookup(name), random.Random(name)
    left_out = {"statistic", "step"} if name == "audet" else {"nuisance"}
    for _ in range(25 if name.endswith(("quantile", "isf")) else 60):
        result = method(**random_inputs(method, draw))
        fields = certificate(result, draw.choice([1, 3, 30]))["claim"]["fields"]
        assert fields.keys() == result.fields.keys() - left_out


def test_random_tables_of_any_shape_certify():
    draw = random.Random(1)
    for height, width, midp, _ in product((2, 3, 4), (2, 3), (False, True), range(6)):
        table = [[draw.choice([0, 0, 1, 2, 4]) for _ in range(width)] for _ in range(height)]
        table[0][0] += 1
        result = exact.fisher(table=table, midp=midp)
        assert certificate(result)["claim"]["fields"].keys() == result.fields.keys()


@pytest.mark.sweep
@pytest.mark.parametrize(("n1", "n2"), list(product(range(1, 7), repeat=2)))
def test_every_table_up_to_six_certifies_at_a_margin(n1, n2):
    tests = [
        ("diff.test", {"margin": m, "ordering": o})
        for m in (0, "-0.1", "0.5")
        for o in ("score", "difference")
    ]
    tests += [("risk_ratio.test", {"margin": margin}) for margin in (1, 2, "0.7")]
    for x1, x2, (name, options), side in product(range(n1 + 1), range(n2 + 1), tests, [*SIDES, {}]):
        checker.check(certificate(lookup(name)(x1, n1, x2, n2, **options, **side)))


@pytest.mark.parametrize(
    ("line", "digits", "value"),
    [
        # (1/2)^1000, by Buhrman's closed form.
        ("boschloo x1=0 n1=500 x2=500 n2=500 alternative=less", 5, "9.3326e-302"),
        ("binomial.pmf k=100 n=100 p=1e-300", 30, "1e-30000"),
        # Both are within 1e-20 of 1.
        ("binomial.cdf k=99 n=100 p=1e-30", 5, "1.0000"),
        ("boschloo x1=99 n1=100 x2=1 n2=100 alternative=less", 5, "1.0000"),
        # 7/8 and 193/512 lie halfway, and go to the even digit.
        ("barnard x1=1 n1=1 x2=2 n2=3", 2, "0.88"),
        ("boschloo x1=2 n1=5 x2=3 n2=5 alternative=less", 8, "0.37695312"),
        # A hair to either side of halfway.
        (f"binomial.pmf k=1 n=1 p=0.25{'0' * 300}1", 1, "0.3"),
        (f"binomial.pmf k=1 n=1 p=0.34{'9' * 300}", 1, "0.3"),
        ("fisher x1=1 n1=1000000000 x2=0 n2=1000000000 alternative=greater", 30, "0.5"),
        ("fisher table=1,0/0,0/0,1 alternative=greater", 30, "0.5"),
        # The greatest of (p + 0.2)·(1 − p) over p is 0.36, at p = 0.4.
        ("diff.test x1=1 n1=1 x2=0 n2=1 margin=0.2 alternative=greater", 30, "0.36"),
        # P(X ≤ 1) is just 11/16, so the least step past it moves the quantile.
        ("negative_binomial.quantile q=11/16 r=0.5 p=0.25", 30, "1"),
        (f"negative_binomial.quantile q=0.6875{'0' * 60}1 r=0.5 p=0.25", 30, "2"),
        # 1/e = 0.367879441171442321595523770161460867…
        ("poisson.quantile q=0.36787944117144232159552377016146086 mu=1", 30, "0"),
        ("poisson.quantile q=0.36787944117144232159552377016146087 mu=1", 30, "1"),
        ("skellam.quantile q=0 mu1=1 mu2=1", 30, "-inf"),
    ],
    ids=lambda each: str(each)[:50],
)
def test_far_tails_and_rounding_boundaries_certify(line, digits, value):
    assert next(iter(certified(line, digits)["claim"]["fields"].values()))["value"] == value


def test_a_value_near_one_is_certified_to_its_last_digit():
    field = certified("boschloo x1=70 n1=100 x2=30 n2=90 alternative=less")["claim"]["fields"]["pvalue"]
    assert field["value"].startswith("0.999999") and Fraction(field["enclosure"][1]) < 1


def test_a_rational_supremum_at_an_irrational_place_is_proved_exactly():
    # The size is s·(1 − 3s) with s = p·(1 − p). It peaks at s = 1/6, where the odds have t² − 4t + 1 = 0.
    document = certified("barnard x1=0 n1=1 x2=4 n2=4")
    assert document["claim"]["fields"]["pvalue"]["enclosure"] == ["1/12", "1/12"]
    assert document["hints"]["pvalue"]["factor"] == ["1", "-4", "1"]


def test_infinite_and_undefined_fields_are_as_in_the_result():
    fields = certified("barnard x1=0 n1=2 x2=3 n2=3 pooled=false")["claim"]["fields"]
    assert fields["statistic"] == {"value": "-inf", "enclosure": ["-inf", "-inf"]}
    assert list(certified("fisher x1=0 n1=2 x2=0 n2=3")["claim"]["fields"]) == ["pvalue"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("poisson.test k=3 mu=2", "poisson.test has no certificate"),
        ("audet x1=1 n1=5 x2=4 n2=5 distribution=skellam", "distribution must be trinomial"),
        ("barnard x1=1 n1=5 x2=4 n2=5 gamma=0.001", "'gamma' is not covered"),
        ("binomial.interval k=1 n=5 rule=blaker", "rule=central"),
        ("rate_ratio.interval k1=1 t1=2 k2=3 t2=4 rule=blaker", "rule=central"),
        ("common_odds_ratio.interval strata=3,1/1,3 rule=minlike", "rule=central"),
        ("cmh strata=3,1/1,3", "distribution must be conditional"),
        ("trend x=1,2 n=3,3", "distribution must be conditional"),
        ("mcnemar table=3,1/1,3 distribution=normal", "distribution must be conditional"),
        ("fisher table=3,1,2/1,3,2 runs=100 seed=1", "simulated value has no certificate"),
    ],
)
def test_what_the_checker_does_not_cover_is_refused(line, cause):
    with pytest.raises(exact.InputError, match=cause):
        certified(line)


@pytest.mark.parametrize(
    ("line", "digits"),
    [
        ("boschloo x1=400 n1=3000 x2=450 n2=3000", 30),
        ("binomial.pmf k=5 n=1000000 p=0.5", 30),
        ("binomial.pmf k=2 n=2 p=3e-60000", 30),
        ("fisher x1=1 n1=2 x2=1 n2=3", 1001),
        ("diff.test x1=400 n1=1000 x2=450 n2=1000 margin=0.1", 30),
        ("fisher table=2000,3000,1000/2100,2900,1000", 30),
        ("trend x=800,900,1100 n=2000,2000,2000 distribution=conditional", 30),
        ("cmh strata=5000,5000/5000,5100 distribution=conditional", 30),
        (f"cmh strata={'+'.join(['1,0/0,1'] * 260)} distribution=conditional", 30),
        ("poisson.quantile q=0.5 mu=1e6", 30),
        ("negative_binomial.isf q=0.5 r=3 p=1e-6", 30),
    ],
    ids=lambda each: str(each)[:50],
)
def test_a_case_past_the_checkers_limits_is_refused(line, digits):
    with pytest.raises(exact.LimitError):
        certified(line, digits)


def test_the_catalogue_says_which_methods_have_a_certificate(cli):
    marked = {line.split()[0] for line in cli("methods").out.splitlines() if line.split()[1:2] == ["*"]}
    listed = {each["name"] for each in cli("methods --json").json["methods"] if each["certificate"]}
    assert marked == listed == set(filter(has_certificate, all_methods())) == set(checker.METHODS)
    assert "Certificate: no" in cli("methods poisson.test").out


def test_eval_writes_a_certificate_of_what_it_prints(cli, tmp_path):
    done = cli("eval barnard x1=2 n1=9 x2=7 n2=8 --digits 12 --json --certificate", tmp_path / "c.json")
    claim = checker.check_file(tmp_path / "c.json")["claim"]
    assert claim["inputs"] == done.json["inputs"]
    assert claim["fields"]["pvalue"]["value"] == done.json["fields"]["pvalue"]["value"]


def test_eval_writes_nothing_when_there_is_no_certificate(cli, tmp_path):
    done = cli("eval poisson.test k=3 mu=2 --certificate", tmp_path / "c.json")
    assert (done.status, done.out, list(tmp_path.iterdir())) == (2, "", [])
    assert cli("eval fisher x1=1 n1=2 x2=1 n2=3 --certificate", tmp_path / "no" / "c.json").status == 2


def test_counts_from_a_file_are_refused(tmp_path):
    (tmp_path / "trial.csv").write_text("site,x1,n1,x2,n2\nA,3,10,1,10\nB,5,10,2,10\n")
    result = exact.cmh(file=tmp_path / "trial.csv", distribution="conditional")
    with pytest.raises(exact.InputError, match="must hold its counts"):
        certificate(result)


@pytest.mark.parametrize(
    "line",
    [
        "diff.test n1=2 n2=2 margin=-0.1",
        "risk_ratio.test n1=2 n2=1 margin=2 alternative=less",
        "fisher table=3,1,2/1,3,2",
        "fisher table=3,1/1,3 rule=blaker",
        "trend x=0,1,3 n=3,3,4 scores=0,1/2,2 distribution=conditional",
        "mcnemar table=6,1/7,3",
        "cmh strata=3,1/1,3+2,2/0,4 distribution=conditional",
        "common_odds_ratio.interval strata=3,1/1,3+2,2/0,4",
        "rate_ratio.test k1=0,3 t1=2.5 k2=0,1 t2=4",
        "rate_ratio.interval k1=0,3 t1=2.5 k2=0,1 t2=4",
        "poisson.isf q=0,0.05,1 mu=3",
    ],
)
def test_a_table_of_each_kind_is_verified_by_its_certificates(cli, tmp_path, line):
    assert cli(f"table {line} --certificates -o", tmp_path / "gold.csv").status == 0
    done = cli("verify", tmp_path / "gold.csv")
    assert done.status == 0 and "certificates checked" in done.out
    assert cli("verify", tmp_path / "gold.certificates" / "row-1.json").status == 0
