import math

import pytest

from exact.harness.request import Request
from tests.harness import implementations

# To save time, most faults meet only the smaller of the default inputs.
MAX_COUNT = {"fisher": 3, "barnard": 35, "poisson.sf": 300, "binomial.interval": 12, "diff.agresti_caffo": 3}
UNBOUNDED = ("slack", "flushing", "32_bits")

FAULTS = [
    ("fisher", "fisher_losing_the_opposite_tie", "ties", "left out"),
    ("fisher", "fisher_with_a_relative_slack", "ties", "only nearly ties"),
    ("fisher", "fisher_with_an_absolute_slack", "far tail", "absolute"),
    ("fisher", "fisher_doubling", "convention", "rule=central"),
    ("fisher", "fisher_mid_p", "convention", "mid-p"),
    ("fisher", "fisher_with_groups_swapped", "convention", "swapped groups"),
    ("fisher", "fisher_flushing_to_zero", "underflow", "underflows"),
    ("fisher", "fisher_in_32_bits", "large", "counts"),
    ("fisher", "fisher_with_nan_at_an_empty_margin", "edge", "NaN"),
    ("fisher", "fisher_in_single_precision", "rounding", "digits"),
    ("barnard", "barnard_comparing_floats", "ties", "tied tables"),
    ("barnard", "barnard_on_a_grid", "supremum", "stops below"),
    ("barnard", "barnard_climbing_from_the_middle", "supremum", "local maximum"),
    ("poisson.pmf", "poisson_pmf_by_log_gamma", "cancellation", "log-gammas"),
    ("poisson.sf", "poisson_sf_by_complement", "cancellation", "1 − cdf"),
    ("poisson.sf", "poisson_sf_including_k", "convention", "off by one"),
    ("diff.agresti_caffo", "agresti_caffo_with_the_old_sizes", "definition", "formula"),
    ("diff.agresti_caffo", "agresti_caffo_with_alpha_in_each_tail", "convention", "each tail"),
    ("binomial.interval", "clopper_pearson_stopping_early", "root", "stops early"),
]

RIGHT = [
    ("fisher", "fisher"),
    ("barnard", "barnard"),
    ("poisson.sf", "poisson_sf"),
    ("diff.agresti_caffo", "agresti_caffo"),
    ("binomial.interval", "clopper_pearson"),
]


def checked(method, name):
    is_unbounded = name == "fisher" or any(word in name for word in UNBOUNDED)
    request = Request([method], max_count=None if is_unbounded else MAX_COUNT.get(method))
    return request.check(getattr(implementations, name))


@pytest.mark.parametrize(("method", "name", "kind", "words"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_default_inputs_catch_the_fault_and_name_its_kind(method, name, kind, words):
    check = checked(method, name)
    groups = check.outcomes[0].groups
    assert not check.passed
    assert (groups[0].cause.kind, words in groups[0].cause.text) == (kind, True)
    named = sum(len(group.rows) for group in groups if group.cause.kind == kind)
    assert named > 0.85 * len(check.outcomes[0].findings)


@pytest.mark.parametrize(("method", "name"), RIGHT)
def test_right_implementations_pass(method, name):
    check = checked(method, name)
    assert check.passed
    assert check.summary["ok"] > 50


def causes_of(function):
    return {group.cause for group in Request(["fisher"], max_count=3).check(function).outcomes[0].groups}


def test_a_doubled_tail_above_one_is_not_taken_for_a_near_tie():
    def uncapped(x1, n1, x2, n2):
        return 2 * min(implementations.fisher(x1, n1, x2, n2, side) for side in ("less", "greater"))

    assert {cause.kind for cause in causes_of(uncapped)} == {"convention", "edge"}


def test_a_mid_p_that_leaves_ties_whole_is_a_convention():
    def own_half(x1, n1, x2, n2):
        own = math.comb(n1, x1) * math.comb(n2, x2) / math.comb(n1 + n2, x1 + x2)
        return implementations.fisher(x1, n1, x2, n2) - own / 2

    assert {cause.kind for cause in causes_of(own_half)} == {"convention"}
