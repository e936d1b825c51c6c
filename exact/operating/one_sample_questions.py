"""The four questions about a method for one sample, with their inputs. `truth` is the family's parameter."""

from fractions import Fraction
from functools import partial
from typing import Any

from exact.arith.real import Real
from exact.errors import InputError
from exact.operating import one_sample
from exact.operating.infimum import least_coverage
from exact.operating.planning import DEFAULT_POWER, Horizon, require_effect, rough_size, search
from exact.operating.results import CoverageResult, PowerResult, SampleSizeResult, SizeResult
from exact.registry.case import Case
from exact.registry.inputs import DEFAULT_ALPHA, Level, NonNegative
from exact.registry.method import inverse_of


def size(
    test: Case,
    truth: Any,
    alpha: Level = DEFAULT_ALPHA,
    low: NonNegative | None = None,
    high: NonNegative | None = None,
) -> SizeResult:
    """The probability that the test rejects a true null value, or its supremum over those from `low` to `high`."""
    parameter = one_sample.design_of(test).parameter
    if truth is not None:
        _refuse_range(test, low, high)
        return SizeResult(size=one_sample.rejection(test.given(**{parameter: truth}), alpha, truth))
    inverse = inverse_of(test.method)
    if inverse is None:
        raise InputError(
            f"give {parameter}: the worst case needs an interval that `inverts` {test.method.name}."
        )
    least, at, notes = least_coverage(Case.planned(inverse, {**test.values, "level": 1 - alpha}), low, high)
    return SizeResult(size=1 - least, at=at, notes=notes)


def power(test: Case, truth: Any, alpha: Level = DEFAULT_ALPHA) -> PowerResult:
    """The probability that the test rejects its null value when the parameter has the true one."""
    return PowerResult(power=one_sample.rejection(test, alpha, truth))


def coverage(
    interval: Case, truth: Any, low: NonNegative | None = None, high: NonNegative | None = None
) -> CoverageResult:
    """The probability that the set holds the parameter, and its expected width; or the infimum from `low` to `high`."""
    if truth is not None:
        _refuse_range(interval, low, high)
        width = one_sample.expected_width(interval, truth)
        lacking = () if width is not None else (str(interval.method.lacks("inverts", "the width")),)
        return CoverageResult(coverage=one_sample.coverage(interval, truth), width=width, notes=lacking)
    least, at, notes = least_coverage(interval, low, high)
    return CoverageResult(coverage=least, at=at, notes=notes)


def sample_size(
    test: Case,
    truth: Any,
    power: Level = DEFAULT_POWER,
    alpha: Level = DEFAULT_ALPHA,
    horizon: Horizon | None = None,
) -> SampleSizeResult:
    """The first n (or draws, or r) at which the test reaches the power. A Poisson mean is for one of n units."""
    unit, unit_truth = _at_size(test, truth, 1)
    null, true = one_sample.distribution(unit, unit.hypothesis), one_sample.distribution(unit, unit_truth)
    require_effect(Fraction(truth - test.hypothesis), test.alternative)
    effect = Real(true.mean - null.mean).rational or Fraction(0)
    require_effect(effect, "two-sided")  # In a population of one kind, the odds make no difference.
    rough = rough_size(effect, Fraction(min(true.spread, null.spread)) ** 2, alpha, power, test.alternative)
    most = one_sample.population(test)
    return search(partial(_power_at, test, truth, alpha), power, min(rough, most or rough), horizon, most)


def _at_size(test: Case, truth: Any, n: int) -> tuple[Case, Any]:
    design = one_sample.design_of(test)
    scale = design.size == design.parameter
    return test.given(**{design.size: n * test.hypothesis if scale else n}), n * truth if scale else truth


def _power_at(test: Case, truth: Any, alpha: Fraction, n: int) -> Real:
    sized, sized_truth = _at_size(test, truth, n)
    return one_sample.rejection(sized, alpha, sized_truth)


def _refuse_range(case: Case, low: object, high: object) -> None:
    if low is not None or high is not None:
        name = one_sample.design_of(case).parameter
        raise InputError(
            f"low and high bound the search for the worst {name}. Give them or {name}, not both."
        )
