import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement

import flint
import mpmath
import numpy as np
import pytest
from scipy import optimize, special

import exact
from proofs.definitions import laws
from proofs.definitions.litters import likelihood
from tests.second_opinion import departures
from tests.seeded import seeded_litters

fit = exact.beta_binomial.fit


def best_by_scipy(counts, sizes):
    """The best of several starts of a bounded quasi-Newton search, as (log-likelihood, p, rho)."""
    y, n = np.array(counts), np.array(sizes)

    def loss(at):
        a, b = np.array([at[0], 1 - at[0]]) * (1 / at[1] - 1)
        return -(np.log(special.comb(n, y)) + special.betaln(y + a, n - y + b) - special.betaln(a, b)).sum()

    bounds = [(1e-6, 1 - 1e-6), (1e-4, 1 - 1e-6)]
    runs = [
        optimize.minimize(loss, (0.4, rho), bounds=bounds, tol=1e-12, jac="3-point")
        for rho in (0.01, 0.3, 0.8)
    ]
    best = min(runs, key=lambda run: run.fun)
    return -best.fun, *best.x


@pytest.mark.parametrize(
    "seed", [*range(15), *(pytest.param(s, marks=pytest.mark.sweep) for s in range(15, 300))]
)
def test_the_fit_agrees_with_scipy_and_its_likelihood_is_never_lower(seed):
    generator = random.Random(seed)
    group = seeded_litters(generator, generator.choice([4, 10, 40]), generator.choice([[5], [2, 3, 9, 14]]))
    result, (value, p, rho) = fit(*group), best_by_scipy(*group)
    assert value - 1e-8 <= result.loglikelihood < value + 0.02
    assert float(result.p) == pytest.approx(p, abs=1e-3)
    assert result.rho is None or float(result.rho) == pytest.approx(rho, abs=1e-3)


@pytest.mark.parametrize(("size", "is_binomial"), [(300, True), (40, False)])
def test_the_higher_of_two_peaks_is_found(size, is_binomial):
    # Two large even litters pull towards rho = 0, and the small all-or-none litters away from it.
    group = [size // 2, size // 2, 0, 0, 4, 4], [size, size, 4, 4, 4, 4]
    curve = [mpmath.log(likelihood(group, 0.5, phi)) for phi in [0, *np.geomspace(1e-3, 20, 12)]]
    peaks = [i for i, value in enumerate(curve) if value == max(curve[max(i - 1, 0) : i + 2])]
    result = fit(*group)
    assert len(peaks) == 2
    assert result.loglikelihood >= float(max(curve)) - 1e-12
    assert (result.rho == 0) is is_binomial


def test_the_information_is_the_covariance_of_the_scores():
    assert departures("beta_binomial.fit", counts=[0, 4, 1, 6], sizes=[3, 5, 4, 6]) == []


@pytest.mark.parametrize(
    ("counts", "sizes", "p", "rho", "words"),
    [
        ([2, 2, 3], 5, Fraction(7, 15), 0, "rho = 0"),
        ([2], 5, Fraction(2, 5), 0, "rho = 0"),
        ([0, 7, 2], [3, 7, 2], Fraction(2, 3), 1, "rho = 1"),
        ([0, 0], 4, 0, None, "no responders"),
        ([4, 2], [4, 2], 1, None, "All are responders"),
        ([0, 1, 1], 1, Fraction(2, 3), None, "one member"),
        # Both the slope and the second derivative are exactly 0 at rho = 0.
        ([0, 0, 3], [1, 1, 4], Fraction(1, 2), 0, "rho = 0"),
    ],
)
def test_a_boundary_case_is_exact_and_is_named(counts, sizes, p, rho, words):
    result = fit(counts, sizes)
    assert (result.p.rational, result.rho and result.rho.rational) == (p, rho)
    assert words in result.notes[0]


def test_litters_of_two_give_the_rational_moment_estimates():
    # Two parameters fit three frequencies exactly: P(1) = 2·p·q·(1 − rho).
    result = fit([0, 0, 0, 1, 2, 2], 2)
    assert (result.p.rational, result.rho.rational) == (Fraction(5, 12), Fraction(23, 35))


def test_a_symmetric_sample_has_p_of_exactly_a_half():
    result = fit([0, 1, 4, 5], 5)
    assert (result.p.rational, result.information_p_rho.rational) == (Fraction(1, 2), 0)


@pytest.mark.parametrize("litters", [2, pytest.param(5, marks=pytest.mark.sweep)])
def test_every_small_sample_is_decided_and_is_no_worse_than_the_binomial(litters):
    for sample in combinations_with_replacement([(y, n) for n in range(1, 5) for y in range(n + 1)], litters):
        counts, sizes = zip(*sample, strict=True)
        binomial = likelihood((counts, sizes), sum(counts) / sum(sizes), 0)
        assert fit(counts, sizes).loglikelihood >= math.log(binomial) - 1e-12


def test_the_callers_series_length_neither_matters_nor_changes(monkeypatch):
    monkeypatch.setattr(flint.ctx, "cap", 1)
    assert fit([0, 2, 2], [2, 2, 4]).rho == 0
    assert flint.ctx.cap == 1


def test_a_huge_litter_is_refused_at_once(cli):
    assert cli("eval beta_binomial.fit counts=5,9 sizes=1e12").status == 3


@pytest.mark.parametrize("counts", [[0] * 99_999 + [3], [0, 10] * 50_000 + [3]])
def test_one_mixed_litter_among_very_many_is_fitted(counts):
    result, tally = fit(counts, 10), Counter(counts)

    def value(p, rho):
        return sum(times * mpmath.log(laws.polya(y, 10, p, rho / (1 - rho))) for y, times in tally.items())

    with mpmath.workdps(40):
        p, rho = mpmath.mpf(result.p.digits()), mpmath.mpf(result.rho.digits())
        steps = [(1e-12, 0), (-1e-12, 0), (0, 1e-12), (0, -1e-12)]
        assert all(value(p + dp, rho + drho) < value(p, rho) for dp, drho in steps)
