"""False and broken certificates are refused. Only `Rejected` counts as a refusal; a crash fails the test."""

import ast
import copy
import json
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import comb
from pathlib import Path

import mpmath
import pytest

import exact
from exact.catalogue.lookup import lookup
from exact.certificates import checker, writer
from exact.distributions.event import Event
from exact.inference import orderings
from exact.inference.nuisance.supremum import Supremum
from exact.methods.two_binomials import unconditional
from exact.registry.inputs import read_words
from exact.solve.roots import real_roots
from proofs.definitions import two_groups

SAMPLE = Path(__file__).parents[1] / "data" / "formats" / "certificate-1.json"
CASES = [
    "boschloo x1=2 n1=9 x2=6 n2=7",
    "boschloo x1=2 n1=5 x2=3 n2=5 alternative=less",
    "boschloo x1=1 n1=6 x2=5 n2=8 rule=minlike",
    "barnard x1=2 n1=11 x2=4 n2=6",
    "fisher x1=2 n1=9 x2=6 n2=7 midp=true",
    "storer_kim x1=2 n1=9 x2=6 n2=7",
    "rice x1=2 n1=9 x2=6 n2=7 prior_failures=2",
    "binomial.test k=2 n=15 p=0.4 rule=blaker",
    "binomial.interval k=3 n=14",
    "odds_ratio.interval x1=2 n1=9 x2=5 n2=7",
    "diff.test x1=1 n1=3 x2=2 n2=2 margin=0.1",
    "diff.test x1=3 n1=4 x2=1 n2=3 margin=-0.2 alternative=greater ordering=difference",
    "risk_ratio.test x1=1 n1=4 x2=2 n2=3 margin=1.5 alternative=less",
    "fisher table=3,1,0/1,2,4",
    "fisher table=3,1/2,5 rule=central",
    "trend x=0,2,3 n=3,4,4 scores=0,0.5,2 distribution=conditional",
    "mcnemar table=6,2/9,3 midp=true",
    "cmh strata=3,1/1,4+2,2/0,4+1,0/0,0 distribution=conditional",
    "common_odds_ratio.interval strata=3,1/1,4+2,2/1,4+0,3/0,2",
    "rate_ratio.test k1=7 t1=2.5 k2=3 t2=4 ratio=1.5",
    "rate_ratio.interval k1=7 t1=2.5 k2=3 t2=4",
    "binomial.quantile q=0.9 n=15 p=0.4",
    "beta_binomial.isf q=0.2 n=15 p=0.4 rho=0.1",
    "negative_binomial.quantile q=0.9 r=2.5 p=0.4",
    "poisson.isf q=0.05 mu=3.5",
    "skellam.quantile q=0.05 mu1=1 mu2=3",
]
each_case = pytest.mark.parametrize("line", CASES)


def result_of(line):
    name, *words = line.split()
    return lookup(name)(**read_words(words))


def unchecked(result, digits=12):
    """The certificate that the writer would make of a result, true or not."""
    inputs = lookup(result.method).write(result.inputs)
    return writer.draft(result, inputs, digits, checker.true_fields(result.method, inputs))


def accepts(document):
    try:
        checker.check(document)
    except checker.Rejected:
        return False
    return True


def is_true(claim):
    """Whether the engine, which the brute-force tests vouch for, agrees with a claim."""
    try:
        fields = lookup(claim["method"])(**claim["inputs"]).fields
    except exact.InputError:
        return False
    return all(
        exact.Real(field["enclosure"][0]) <= fields[name] <= exact.Real(field["enclosure"][1])
        and exact.Real(field["value"]) == exact.Real(fields[name].digits(claim["digits"]))
        for name, field in claim["fields"].items()
    )


def places(node, path=()):
    """The path to every part of a document."""
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield (*path, key), child
        yield from places(child, (*path, key))


def changed(document, path, value):
    """A copy with one part replaced, or dropped if the value is `...`."""
    document = node = copy.deepcopy(document)
    for key in path[:-1]:
        node = node[key]
    if value is ...:
        del node[path[-1]]
    else:
        node[path[-1]] = value
    return document


def with_a_digit_changed(text, at, draw):
    return text[:at] + draw.choice("0123456789".replace(text[at], "")) + text[at + 1 :]


def test_a_certificate_of_version_one_still_opens():
    claim = checker.check_file(SAMPLE)["claim"]
    assert abs(Fraction(claim["fields"]["pvalue"]["value"]) - two_groups.boschloo(1, 4, 4, 5)) < 1e-12


def test_the_example_in_the_specification_is_that_certificate():
    page = (Path(__file__).parents[2] / "docs" / "trust" / "certificates.md").read_text("utf-8")
    assert json.loads(page.split("```json")[1].split("```")[0]) == json.loads(SAMPLE.read_text())


def test_the_checker_runs_alone_on_a_bare_python(tmp_path):
    shutil.copy(checker.__file__, tmp_path)
    (tmp_path / "false.json").write_text(SAMPLE.read_text().replace('"x1": "1"', '"x1": "2"'))

    def run(*paths):
        command = [sys.executable, "-I", "-S", "checker.py", *paths]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)

    assert run(SAMPLE).returncode == 0
    for done in (run(SAMPLE, "false.json"), run("missing.json"), run()):
        assert done.returncode == 1 and done.stderr and "Traceback" not in done.stderr


def test_the_checker_runs_no_text_as_code():
    names = {
        node.id
        for node in ast.walk(ast.parse(Path(checker.__file__).read_text()))
        if isinstance(node, ast.Name)
    }
    assert "json" in names and not names & {"eval", "exec", "compile", "__import__", "getattr", "pickle"}


@each_case
def test_every_changed_digit_of_a_value_is_rejected(line):
    document, draw = unchecked(result_of(line)), random.Random(line)
    assert accepts(document)
    for name, field in document["claim"]["fields"].items():
        text = field["value"]
        wrong = [with_a_digit_changed(text, at, draw) for at, figure in enumerate(text) if figure.isdigit()]
        for value in [*wrong, text[:-1], text + "0" * 12, "-" + text]:
            assert not accepts(changed(document, ("claim", "fields", name, "value"), value))


@each_case
def test_a_claim_moved_off_the_truth_is_rejected_with_the_best_hints(line):
    for name in unchecked(result_of(line))["claim"]["fields"]:
        for shift in ("1e-15", "-1e-15", "1e-6", "-1e-6"):
            result = result_of(line)
            setattr(result, name, result.fields[name] * (1 + Fraction(shift)))
            with pytest.raises(checker.Rejected, match="bound is not proved"):
                checker.check(unchecked(result))


@each_case
def test_no_change_to_any_part_gets_a_false_claim_accepted(line):
    document, draw, rejected = unchecked(result_of(line)), random.Random(line), 0
    words = [*checker.RULES, *checker.SIDES, "two-sided", "joint", "true", "false", *checker.METHODS]
    for path, old in places(document):
        figures = [at for at, each in enumerate(old) if each.isdigit()] if isinstance(old, str) else []
        digits = [with_a_digit_changed(old, draw.choice(figures), draw) for _ in range(6) if figures]
        for new in digits or (words if isinstance(old, str) else [1, 11, 13]):
            mutant = changed(document, path, new)
            if accepts(mutant):
                assert is_true(mutant["claim"]), (path, new)
            else:
                rejected += 1
    assert rejected > 100


@each_case
def test_a_part_of_the_wrong_shape_is_refused_without_a_crash(line):
    document = unchecked(result_of(line))
    junk = [
        ...,
        None,
        True,
        1.0,
        [],
        [[]],
        {},
        {"a": 1},
        "",
        "nan",
        "1/0",
        "1e999999",
        "٣",
        "1+1",
        "9" * 5000,
    ]
    for path, old in places(document):
        for new in junk:
            dropped_a_cut = new is ... and path[-2:-1] == ("cover",)
            assert dropped_a_cut or new == old == {} or not accepts(changed(document, path, new)), (path, new)
        for new in ["inf", "-inf", "-1", "0", "1e400", "1e-400", "1/3"]:
            mutant = changed(document, path, new)
            assert not accepts(mutant) or is_true(mutant["claim"]), (path, new)


@each_case
def test_nothing_unchecked_can_be_added(line):
    document = unchecked(result_of(line))
    for path, node in [((), document), *places(document)]:
        if isinstance(node, dict):
            with pytest.raises(checker.Malformed):
                checker.check(changed(document, (*path, "gamma"), "0.001"))


def lower_peak(event):
    """A planted fault: the lowest of the local maxima."""
    places = [root for root in real_roots(event.polynomial().derivative(), 0, 1) if 0 < root < 1][::2]
    at = min(places, key=lambda place: float(event.probability_at(place)))
    return Supremum(event.probability_at(at), at)


def test_a_lower_local_maximum_is_rejected_whatever_is_dropped_from_the_cover(monkeypatch):
    truth = exact.barnard(1, 2, 4, 6, alternative="less").pvalue
    monkeypatch.setattr(unconditional, "supremum", lower_peak)
    result = exact.barnard(1, 2, 4, 6, alternative="less")
    assert result.pvalue < truth
    document = unchecked(result)
    with pytest.raises(checker.Rejected, match="upper bound is not proved"):
        checker.check(document)
    cover = document["hints"]["pvalue"]["cover"]
    for start in range(len(cover) + 1):
        for end in range(start, len(cover) + 1):
            for cuts in (cover[start:end], cover[:start] + cover[end:], ["0", *cover[start:end][::-1], "1"]):
                assert not accepts(changed(document, ("hints", "pvalue", "cover"), cuts))
    with pytest.raises(writer.DisagreementError):
        writer.certificate(result)


def test_a_cover_that_stops_short_is_rejected_though_its_pieces_hold():
    document = json.loads(SAMPLE.read_text())
    for end in (0, -1):
        with pytest.raises(checker.Rejected, match="from 0 to 1"):
            checker.check(changed(document, ("hints", "pvalue", "cover", end), ...))


def test_an_engine_that_leaves_a_tied_table_out_is_caught(monkeypatch):
    # (1, 4) and (2, 5) tie, by symmetry.
    region = orderings.fisher_region

    def without_the_tie(*arguments):
        counts = list(region(*arguments).counts)
        counts[7] -= comb(6, 2) * comb(6, 5)
        return Event(counts)

    monkeypatch.setattr(orderings, "fisher_region", without_the_tie)
    with pytest.raises(checker.Rejected, match="upper bound"):
        checker.check(unchecked(exact.boschloo(1, 6, 4, 6, alternative="less")))


@pytest.mark.parametrize(
    ("line", "tie"),
    [
        # Of the 90 equally likely fillings, the 6 tables with a 2 in each row have one each.
        ("fisher table=2,0,0/0,2,0/0,0,2", Fraction(1, 90)),
        # 2,1,0 is as far from the mean, and has 2 of the 20 ways.
        ("trend x=0,1,2 n=2,2,2 distribution=conditional", Fraction(2, 20)),
        ("mcnemar table=0,1/4,0", Fraction(5, 32)),
        # A sum of 0 is as probable as one of 4: (1/6)².
        ("cmh strata=2,0/0,2+2,0/0,2 distribution=conditional", Fraction(1, 36)),
        # With p = 1/3, 0 and 1 of 2 both have 4/9.
        ("rate_ratio.test k1=0 t1=1 k2=2 t2=2", Fraction(4, 9)),
    ],
)
def test_a_pvalue_without_its_tie_is_rejected(line, tie):
    result = result_of(line)
    assert accepts(unchecked(result))
    result.pvalue -= tie
    with pytest.raises(checker.Rejected, match="pvalue: the upper bound"):
        checker.check(unchecked(result))


@pytest.mark.parametrize(
    "line",
    [
        "binomial.quantile q=5/16 n=4 p=0.5",
        "hypergeometric.isf q=17/70 population=8 successes=4 draws=4",
        "noncentral_hypergeometric.quantile q=9/13 population=4 successes=2 draws=2 odds=2",
        "beta_binomial.quantile q=0.4 n=4 a=1 b=1",
        "trinomial.isf q=5/16 n=2 p=0.25",
        "negative_binomial.quantile q=11/16 r=0.5 p=0.25",
        "poisson.quantile q=0.36787944117144232159552377016146086 mu=1",
        "skellam.isf q=1e-40 mu1=2 mu2=3",
    ],
)
def test_a_quantile_off_by_one_is_rejected_at_or_near_a_tie(line):
    result = result_of(line)
    true = result.value
    for step in (-1, 0, 1):
        result.value = true + step
        assert accepts(unchecked(result)) == (step == 0)


@pytest.mark.parametrize("line", ["diff.test margin=0.1", "diff.test ordering=difference", "risk_ratio.test"])
def test_a_supremum_at_a_margin_without_its_tie_is_rejected(monkeypatch, line):
    # (4, 1) and (5, 2) tie, by symmetry. The false value and its hints come from a checker that drops the second.
    result, score_at = result_of(f"{line} x1=4 n1=6 x2=1 n2=6 alternative=greater"), checker.score_at
    inputs = lookup(result.method).write(result.inputs)
    with monkeypatch.context() as patch:
        patch.setattr(
            checker,
            "score_at",
            lambda *at: score_at(*at[:5], 6, 6) if at[3:] == (5, 6, 2, 6) else score_at(*at),
        )
        size = checker.true_fields(result.method, inputs)["pvalue"]
        at = writer._peak(size, Fraction(0), 20)
        result.pvalue = Event(size.counts).probability_at(at) * size.times
        document = unchecked(result)
        assert accepts(document)
    with pytest.raises(checker.Rejected, match="pvalue: the upper bound"):
        checker.check(document)


def test_a_bad_hint_the_other_side_or_no_doubling_is_rejected_at_a_margin():
    line = "diff.test x1=1 n1=6 x2=4 n2=5 margin=0.1"
    document, result = unchecked(result_of(line)), result_of(line)
    for hint, bad in (("witness", "0.01"), ("cover", ["0", "1"]), ("factor", ["1", "-1"])):
        assert not accepts(changed(document, ("hints", "pvalue", hint), bad))
    for false in (exact.Real(1), result.pvalue / 2):
        result.pvalue = false
        assert not accepts(unchecked(result))


def score_by_search(a, b, d, x1, n1, x2, n2):
    """z·|z| at a maximum of the likelihood that is found by thirds, to some 20 digits."""

    def likelihood(p2):
        p1 = (b * p2 + d) / a
        return p1**x1 * (1 - p1) ** (n1 - x1) * p2**x2 * (1 - p2) ** (n2 - x2)

    low, high = max(0, -d) / mpmath.mpf(b), min(b, a - d) / mpmath.mpf(b)
    for _ in range(110):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (left, high) if likelihood(left) < likelihood(right) else (low, right)
    p1, excess = (b * low + d) / a, Fraction(a * x1, n1) - Fraction(b * x2, n2) - d
    variance = a * a * p1 * (1 - p1) / n1 + b * b * low * (1 - low) / n2
    return float(excess * abs(excess)) / float(variance) if excess else 0


@pytest.mark.parametrize("line", [(5, 5, 1), (2, 2, -1), (2, 3, 0), (1, 1, 0)])
def test_scores_are_ordered_and_tied_as_by_a_search_of_the_likelihood(line):
    tables = [(x1, 3, x2, 3) for x1, x2 in product(range(4), repeat=2)]
    with mpmath.workdps(45):
        scores = [(score_by_search(*line, *each), checker.score_at(*line, *each)) for each in tables]
    for (rough, score), (other_rough, other) in product(scores, repeat=2):
        sign = checker.compare(score, other)
        assert (sign > 0, sign < 0) == (rough - other_rough > 1e-12, rough - other_rough < -1e-12)


def test_scores_that_all_but_tie_are_told_apart():
    # At a ratio of 1 these tie, and the ratio's last digit breaks the tie one way or the other.
    signs = [
        checker.compare(*(checker.score_at(10**25, 10**25 + step, 0, x, 6, x - 3, 6) for x in (4, 5)))
        for step in (-1, 1)
    ]
    assert signs[0] * signs[1] < 0


@pytest.mark.parametrize(
    ("line", "name", "texts"),
    [
        (
            "fisher table=3,1,0/1,2,4",
            "table",
            ["3,1,0/1,2", "0,0/0,0", "3,1,0", "3,-1/1,2", "3,1/1,2+1,1/1,1"],
        ),
        ("mcnemar table=6,2/9,3", "table", ["6,2,1/9,3,1", "6,2/9,3/1,1", f"6,{'9' * 99}/9,3"]),
        (
            "common_odds_ratio.interval strata=3,1/1,4",
            "strata",
            ["3,1/1,4+", "3,1/1,4+1,1", "3,1/1,4/1,1/1,1"],
        ),
        ("trend x=0,2 n=3,4 distribution=conditional", "n", ["3,1", "3,4,5", "0,0", f"3,{'9' * 99}"]),
        ("trend x=0,2 n=3,4 distribution=conditional", "scores", ["1", "1,inf", "1,", "1,2,3", [1, 2], 12]),
        ("diff.test x1=1 n1=2 x2=1 n2=3", "margin", ["1", "-1", "2", "1e-99999"]),
        ("risk_ratio.test x1=1 n1=2 x2=1 n2=3", "margin", ["0", "-0.5", "1e99999"]),
        ("negative_binomial.isf q=0.5 r=1 p=0.1", "p", ["0", "2"]),
    ],
)
def test_inputs_of_the_wrong_shape_are_refused(line, name, texts):
    document = unchecked(result_of(line))
    for text in texts:
        with pytest.raises(checker.Malformed):
            checker.check(changed(document, ("claim", "inputs", name), text))


def test_the_checker_stays_short():
    assert len(Path(checker.__file__).read_text("utf-8").splitlines()) <= 700


def test_an_engine_that_maximises_over_a_grid_is_caught(monkeypatch):
    def on_a_grid(event):
        at = max((Fraction(step, 1000) for step in range(1001)), key=event.probability_at)
        return Supremum(event.probability_at(at), exact.Real(at))

    monkeypatch.setattr(unconditional, "supremum", on_a_grid)
    assert not accepts(unchecked(exact.boschloo(2, 9, 6, 7)))


def test_a_doubled_value_must_be_capped_at_one():
    result = exact.boschloo(2, 5, 2, 5)
    assert accepts(unchecked(result))
    result.pvalue = 2 * exact.boschloo(2, 5, 2, 5, alternative="less").pvalue
    assert not accepts(unchecked(result))


def test_a_factor_cannot_stand_in_for_a_peak():
    # 1 − p^4 − q^4 never reaches 1, and the margin p^4 + q^4 has no square factor.
    document = unchecked(exact.boschloo(1, 2, 1, 2, rule="joint"))
    false = changed(document, ("claim", "fields", "pvalue"), {"value": "1", "enclosure": ["1", "1"]})
    for factor in (["1"], ["-1"], ["0"], ["1", "-1"], ["0", "1"], ["1", "0"], []):
        for witness in ("0", "0.5", "1"):
            hints = {"witness": witness, "factor": factor, "cover": ["0", "1"]}
            assert not accepts(changed(false, ("hints", "pvalue"), hints))


def test_a_short_value_must_be_exact():
    document = unchecked(exact.binomial.pmf(1, 1, "0.25000000000000000001"))
    assert not accepts(changed(document, ("claim", "fields", "value", "value"), "0.25"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "cannot be read"),
        ("[]", "not a certificate"),
        ("\udcff{", "cannot be read"),
        ("[" * 100_000, "parts"),
        ("[" * 400 + "]" * 400, "not a certificate"),
        (" " * 2_000_000, "bytes"),
        ('{"version": ' + "1" * 100_000 + "}", "cannot be read"),
        (SAMPLE.read_text().replace('"version": 1', '"version": 2'), "version 2 is unknown"),
        (SAMPLE.read_text().replace('"x1": "1"', '"x1": "3", "x1": "1"'), "same key twice"),
        (SAMPLE.read_text().replace('"n1": "4"', '"n1": "1e9"'), "too large"),
        (SAMPLE.read_text().replace('"digits": 12', '"digits": 1000000000'), "digits"),
    ],
    ids=range(11),
)
def test_a_broken_file_gets_a_clear_refusal(tmp_path, text, cause):
    (tmp_path / "c.json").write_text(text, errors="surrogateescape")
    with pytest.raises(checker.Malformed, match=cause):
        checker.check_file(tmp_path / "c.json")
