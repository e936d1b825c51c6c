import math
import random
from fractions import Fraction
from itertools import product

import pytest

import exact
from exact.catalogue.lookup import coverage
from exact.methods.clustered import _floats
from tests.seeded import seeded_litters

NAMES = ["wald", "jeffreys_perks", "haldane", "newcombe", "beal", "peskun"]
TRUTH = {"p1": "0.3", "p2": "0.1", "rho1": "0.2", "rho2": "0.5"}
SMALL = {"litters1": 3, "sizes1": 3, "litters2": 3, "sizes2": 3, **TRUTH}
SMALL_WORDS = " ".join(f"{name}={value}" for name, value in SMALL.items())


def ordered_samples(sizes, p, rho, conditional):
    probabilities = {
        counts: math.prod(
            exact.beta_binomial.pmf(y, n, p, rho).value.rational for y, n in zip(counts, sizes, strict=True)
        )
        for counts in product(*(range(n + 1) for n in sizes))
        if not conditional or 0 < sum(counts) < sum(sizes)
    }
    return [
        (counts, probability / sum(probabilities.values())) for counts, probability in probabilities.items()
    ]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("sizes1", "sizes2", "p2", "conditional"),
    [([2, 2], [2, 2], "0.3", False), ([3, 1], [2, 2], "0.1", True), ([2], [3, 1], "0.6", False)],
)
def test_the_enumeration_is_the_sum_over_ordered_samples(name, sizes1, sizes2, p2, conditional):
    covered = width = 0
    for (first, probability1), (second, probability2) in product(
        ordered_samples(sizes1, "0.3", "0.2", conditional), ordered_samples(sizes2, p2, "0.5", conditional)
    ):
        try:
            result = getattr(exact.clustered, name)(first, sizes1, second, sizes2)
        except exact.UndefinedError:
            continue
        covered += (
            probability1 * probability2 * (result.lower <= Fraction("0.3") - Fraction(p2) <= result.upper)
        )
        width += (
            probability1
            * probability2
            * (Fraction(result.upper.digits(45)) - Fraction(result.lower.digits(45)))
        )
    design = {"litters1": len(sizes1), "sizes1": sizes1, "litters2": len(sizes2), "sizes2": sizes2}
    result = coverage(f"clustered.{name}", **design, **TRUTH | {"p2": p2}, conditional=conditional)
    assert result.coverage.rational == covered
    assert result.width.digits(35) == exact.Real(width).digits(35)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "design",
    [
        SMALL,
        {**SMALL, "litters2": 2, "sizes2": [2, 4], "conditional": True, "level": 0.9},
        pytest.param(
            {**SMALL, "litters1": 5, "sizes1": 5, "litters2": 5, "sizes2": 5}, marks=pytest.mark.sweep
        ),
    ],
)
def test_a_simulation_agrees_with_the_enumeration_within_its_error(name, design):
    true, simulated = (coverage(f"clustered.{name}", **design, runs=runs) for runs in (None, 15_000))
    for field, value in simulated.fields.items():
        assert abs(float(value) - float(true.fields[field])) < 4 * value.standard_error < 0.02


@pytest.mark.parametrize(
    "seed", [*range(25), *(pytest.param(s, marks=pytest.mark.sweep) for s in range(25, 1000))]
)
def test_the_float_path_gives_the_certified_ends(seed):
    generator = random.Random(seed)
    first, second = (
        seeded_litters(
            generator, generator.choice([2, 5, 5, 25]), generator.choice([[5], [10], [1, 2, 3, 8]])
        )
        for _ in range(2)
    )
    for name in NAMES:
        options = {"variance": "estimated-rho"} if seed % 3 == 0 and name in NAMES[:3] else {}
        got = getattr(_floats, name)(*first, *second, **options)
        try:
            right = getattr(exact.clustered, name)(*first, *second, **options).fields
        except exact.UndefinedError:
            assert math.isnan(got["lower"])
        else:
            assert got == pytest.approx({field: float(value) for field, value in right.items()}, abs=1e-10)


def test_a_design_past_the_limit_is_simulated_and_says_so(cli):
    line = f"coverage clustered.beal {SMALL_WORDS} --limit litter_pairs=399"
    value = cli(f"{line} --json").json["fields"]["coverage"]
    assert (value["status"], value["enclosure"], value["runs"], value["seed"]) == (
        "simulated",
        None,
        10_000,
        1,
    )
    assert len(value["value"]) == len(value["standard_error"]) == 6
    assert "simulated, standard error" in cli(line).out


def test_the_seed_fixes_a_simulation():
    widths = [coverage("clustered.peskun", **SMALL, runs=500, seed=seed).width for seed in (7, 8, 7)]
    assert widths[0] == widths[2] != widths[1]
    assert not isinstance(widths[0], exact.Real)


def test_a_sample_that_is_certain_gives_exact_values():
    result = coverage("clustered.wald", **SMALL | {"p1": 1, "p2": 0})
    assert (result.coverage.rational, result.width.rational) == (1, 0)


@pytest.mark.parametrize(("p1", "status"), [("0", 2), ("1e-9", 3)])
def test_a_condition_that_is_never_or_hardly_met_does_not_hang(cli, p1, status):
    words = SMALL_WORDS.replace("p1=0.3", f"p1={p1}")
    assert cli(f"coverage clustered.wald {words} conditional=true runs=1000").status == status


@pytest.mark.parametrize("level", ["1e-400", "0." + "9" * 30])
def test_a_level_past_the_range_of_floats_can_be_simulated(level):
    result = coverage("clustered.haldane", **SMALL, level=level, runs=100)
    assert 0 <= float(result.coverage) <= 1


def test_few_but_large_litters_are_simulated_where_each_pair_needs_a_fit():
    design = {**TRUTH, "litters1": 1, "sizes1": 2, "litters2": 1, "sizes2": 150}
    statuses = [coverage(f"clustered.{name}", **design).coverage.status for name in ("wald", "beal")]
    assert statuses == ["simulated", "exact"]
