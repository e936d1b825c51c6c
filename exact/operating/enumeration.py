"""Size, power, coverage and sample size for any design, from the method's result at every outcome.

`truth` holds the sizes of the design's plan, and its parameters.
"""

import itertools
from fractions import Fraction
from functools import partial
from typing import Any

from flint import fmpq_poly

from exact import parallel
from exact.arith.functions import total
from exact.arith.real import INFINITY, Real
from exact.caching import cached
from exact.inference.nuisance.supremum import polynomial_supremum
from exact.operating.confidence_sets import confidence_sets
from exact.operating.planning import DEFAULT_POWER, Horizon, search
from exact.operating.results import (
    MISSED,
    NOT_REJECTED,
    CoverageResult,
    PowerResult,
    SampleSizeResult,
    SizeResult,
    undefined_note,
)
from exact.registry.case import Case
from exact.registry.design import Outcome
from exact.registry.inputs import DEFAULT_ALPHA, Inputs, Level, Probability
from exact.solve.pieces import covers


def size(test: Case, plan: Inputs, p: Probability | None = None, alpha: Level = DEFAULT_ALPHA) -> SizeResult:
    """The probability that the test rejects a true null hypothesis at the nuisance p, or its supremum over p."""
    design = test.method.design
    truth = {**plan, **design.null(fmpq_poly([0, 1]) if p is None else p, {**test.values, **plan})}
    rejected, notes = _rejected(test, alpha, tuple(design.plan_of(truth).items()))
    value = sum(design.probability(each, truth) for each in rejected)
    if not isinstance(value, fmpq_poly):
        return SizeResult(size=Real(value), notes=notes)
    highest, at = polynomial_supremum(value)
    return SizeResult(size=highest, at=at, notes=notes)


def size_without_nuisance(test: Case, plan: Inputs, alpha: Level = DEFAULT_ALPHA) -> SizeResult:
    """The probability that the test rejects its null hypothesis, where that is true."""
    return size(test, plan, Fraction(0), alpha)


def power(test: Case, truth: Inputs, alpha: Level = DEFAULT_ALPHA) -> PowerResult:
    """The probability that the test rejects at the true parameters."""
    design = test.method.design
    rejected, notes = _rejected(test, alpha, tuple(design.plan_of(truth).items()))
    return PowerResult(power=design.probability_of(rejected, truth), notes=notes)


def coverage(interval: Case, truth: Inputs) -> CoverageResult:
    """The probability that the confidence set, ends included, holds the true parameter, and its expected width."""
    design, estimand = interval.method.design, interval.method.estimand
    assert estimand is not None
    design.outcome_limit.require(design.count(truth), "the number of outcomes")
    target, weights = estimand.at(truth), design.distribution(truth)
    sets = dict(zip(weights, confidence_sets(interval, list(weights)), strict=True))
    hulls = {outcome: (pieces[0][0], pieces[-1][1]) for outcome, pieces in sets.items() if pieces}
    if all(lower.is_finite and upper.is_finite for lower, upper in hulls.values()):
        width = total((upper - lower) * weights[outcome] for outcome, (lower, upper) in hulls.items())
    else:
        width = INFINITY
    covered = design.probability_of([each for each, pieces in sets.items() if covers(pieces, target)], truth)
    return CoverageResult(coverage=covered, width=width, notes=undefined_note(len(sets) - len(hulls), MISSED))


def sample_size(
    test: Case,
    truth: Inputs,
    power: Level = DEFAULT_POWER,
    alpha: Level = DEFAULT_ALPHA,
    horizon: Horizon | None = None,
) -> SampleSizeResult:
    """The first n, for every group alike, at which the test reaches the power."""
    return search(partial(_power_at, test, truth, alpha), power, 1, horizon)


def _power_at(test: Case, parameters: Inputs, alpha: Fraction, n: int) -> Real:
    return power(test, {**parameters, **test.method.design.plan_at(n, parameters)}, alpha).power


@cached(4)
def _rejected(
    test: Case, alpha: Fraction, plan: tuple[tuple[str, Any], ...]
) -> tuple[list[Outcome], tuple[str, ...]]:
    design = test.method.design
    design.outcome_limit.require(design.count(dict(plan)), "the number of outcomes")
    outcomes = list(design.outcomes(dict(plan)))
    shards = parallel.in_shards(partial(_rejects, test, alpha), outcomes, len(outcomes), test.method.name)
    verdicts = [each for shard in shards for each in shard]
    return list(itertools.compress(outcomes, verdicts)), undefined_note(verdicts.count(None), NOT_REJECTED)


def _rejects(test: Case, alpha: Fraction, outcome: Outcome) -> bool | None:
    result = test.at(outcome)
    return None if result is None else bool(result.pvalue <= alpha)
