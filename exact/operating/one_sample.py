"""Size, power and coverage of methods for one sample."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, cast

from flint import arb
from gmpy2 import mpq

from exact import limits
from exact.arith.functions import total
from exact.arith.real import INFINITY, Real, enclosed
from exact.designs.one_sample.design import OneSample
from exact.distributions.family import Family
from exact.inference.rules import ByRule
from exact.operating.confidence_sets import confidence_sets
from exact.registry.case import Case
from exact.registry.method import Variant, registered
from exact.solve.pieces import Piece, covers
from exact.solve.search import accepted_run, first_true

# Up to this many outcomes are all summed. Of more, those that the digits cannot feel are bounded.
# A full sum keeps a coverage exact, so it is worth more there than for a width.
_FEW_TO_COVER, _FEW_TO_WEIGH = 1_000, 199


def design_of(case: Case) -> OneSample:
    return cast(OneSample, case.method.design)


def distribution(case: Case, truth: Any) -> Family:
    return design_of(case).family({**case.values, design_of(case).parameter: truth})


def population(case: Case) -> int | None:
    return case.values.get(design_of(case).population)


def largest_count(case: Case) -> int | None:
    """The greatest k that the design allows, whatever the parameter."""
    return case.values.get(design_of(case).most)


def accepts_large_counts(case: Case) -> bool:
    """Whether it is one-sided against small counts."""
    return case.alternative == ("greater" if design_of(case).falls else "less")


def accepted(test: Case, alpha: Fraction) -> tuple[int, int | None] | None:
    """The first and last outcome that a test accepts, if any; None for no last.

    Under every rule the p-value rises and then falls in k, with its peak at the median, the mode or the mean
    (proofs/runs.py).
    """
    null = distribution(test, test.hypothesis)
    ceiling = largest_count(test)

    def accepts(k: int) -> bool:
        result = test.at((k,))
        return result is None or result.pvalue > alpha

    mean = math.floor(null.mean)
    guess = mean - round(2 * null.spread), mean + round(2 * null.spread)
    if accepts_large_counts(test):
        first = first_true(accepts, guess[0], 0, ceiling)
        return (first, ceiling) if ceiling is None or first <= ceiling else None
    if test.alternative != "two-sided":
        return accepted_run(accepts, [0], 0, ceiling, (0, guess[1]))

    def anchors() -> Iterator[int]:
        yield mean
        peaks = [mean, int(null.quantile(Fraction(1, 2))), getattr(null, "mode", mean)]
        yield from filter(null.can_occur, range(min(peaks), max(peaks) + 2))

    return accepted_run(accepts, anchors(), 0, ceiling, guess)


def rejection(test: Case, alpha: Fraction, truth: Any) -> Real:
    """The probability that the test rejects."""
    family = distribution(test, truth)
    if not isinstance(test.ordering, ByRule):
        if family.high is None:
            raise test.method.lacks("ordering", "a sum over counts with no bound")
        limits.OUTCOMES.require(family.high, "the number of outcomes")
        results = {k: test.at((k,)) for k in range(family.low or 0, family.high + 1)}
        return total(family.pmf(k) for k, result in results.items() if result and result.pvalue <= alpha)
    run = accepted(test, alpha)
    if run is None:
        return Real(1)
    return family.cdf(run[0] - 1) + (0 if run[1] is None else family.sf(run[1]))


def matching_test(interval: Case, null: Any) -> Case | None:
    """The test that an exact interval inverts. It knows whether each end belongs to the set."""
    if not interval.method.inverts:
        return None
    test = Variant.read(interval.method.inverts)
    given = {**interval.values, "k": 0, design_of(interval).parameter: null, **dict(test.options)}
    method = registered(test.method)
    return Case(method, {name: value for name, value in given.items() if name in method.inputs})


def coverage(interval: Case, truth: Any) -> Real:
    test = matching_test(interval, truth)
    if test is not None:
        return 1 - rejection(test, 1 - interval["level"], truth)
    family = distribution(interval, truth)

    def covered(outcomes: range) -> Real:
        sets = sets_by_count(interval, outcomes)
        return total(family.pmf(k) for k, pieces in sets.items() if covers(pieces, Real(truth)))

    return _over_outcomes(family, covered, family.outside, _FEW_TO_COVER)


def expected_width(interval: Case, truth: Any) -> Real | None:
    """None where nothing bounds the sets of the counts that are left out of the sum."""
    family, design = distribution(interval, truth), design_of(interval)
    if any(not upper.is_finite for _, upper in confidence_sets(interval, [(math.floor(family.mean),)])[0]):
        return INFINITY
    span = population(interval) or design.estimand.high
    outer_width = design.outer_width if interval.method.inverts else None
    if not (span or outer_width or population(interval) == 0):
        return None

    def rest(outcomes: range) -> Real:
        if outer_width:
            return outer_width(family, outcomes, 1 - interval["level"])
        return family.outside(outcomes) * (span or 0)

    def weighted(outcomes: range) -> Real:
        sets = sets_by_count(interval, outcomes)
        return total(family.pmf(k) * (pieces[-1][1] - pieces[0][0]) for k, pieces in sets.items() if pieces)

    return _over_outcomes(family, weighted, rest, _FEW_TO_WEIGH)


def sets_by_count(interval: Case, outcomes: range) -> dict[int, tuple[Piece, ...]]:
    return dict(zip(outcomes, confidence_sets(interval, [(k,) for k in outcomes]), strict=True))


def _over_outcomes(
    family: Family, part: Callable[[range], Real], rest: Callable[[range], Real], few: int
) -> Real:
    """A sum of terms that are not negative. `part` adds those of some outcomes, and `rest` bounds the others."""
    low, high = family.low or 0, family.high
    if high is not None and high - low <= few:
        return part(range(low, high + 1))

    def exactly() -> mpq | None:
        """Only the full sum can show that no outcome covers."""
        if high is None or 100 * (high - low) > limits.OUTCOMES.value:
            return None
        return part(range(low, high + 1)).settled_rational()

    def ball(bits: int) -> arb:
        tail = Fraction(1, 2 ** (bits + 16))
        first, last = int(family.quantile(tail)), int(family.isf(tail))
        limits.OUTCOMES.require(100 * (last - first), "the work of this coverage, in outcomes,")
        likely = range(first, last + 1)
        return part(likely).ball(bits) + rest(likely).ball(bits).union(0)

    return enclosed(ball, exactly)
