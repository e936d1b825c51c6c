"""Maharry's six intervals for p1 − p2, from two groups of litters.

Each treats the groups alike, and responders like the other members. The enumeration of coverage relies on both.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from exact.arith.functions import maximum, minimum, sqrt
from exact.arith.real import Real
from exact.caching import cached
from exact.designs.clustered.design import CLUSTERED
from exact.designs.clustered.litters import Counts, File, Group, Litters, Sizes, require_moderate
from exact.designs.estimands import DIFFERENCE
from exact.distributions.limiting import z
from exact.methods.clustered import beal_equation
from exact.methods.clustered.distribution import MAHARRY
from exact.methods.clustered.fit import Estimate, Variance, estimate, read_groups
from exact.methods.clustered.inflation import effective_counts
from exact.registry.declarations import Cost, Nuisance
from exact.registry.inputs import DEFAULT_LEVEL, Level, inputs_of
from exact.registry.method import Method, register, registered
from exact.registry.results import IntervalResult

Interval = TypeVar("Interval", bound=Callable[..., IntervalResult])

_CHEN = f"Chen, Li and Zhou (2004), as given by {MAHARRY}"


_DECLARED: dict[str, Any] = {
    "design": CLUSTERED,
    "estimand": DIFFERENCE,
    "cost": Cost(30, 12, 100),
    "symmetry": "mirror",
}


def _lists(
    counts1: Counts | None = None,
    sizes1: Sizes | None = None,
    counts2: Counts | None = None,
    sizes2: Sizes | None = None,
) -> None:
    """The inputs that come before an interval's options."""


def _file(file: File | None = None, group1: Group | None = None, group2: Group | None = None) -> None:
    """The inputs that come after them."""


def _interval(*, source: str, nuisance: Nuisance | None = None) -> Callable[[Interval], Interval]:
    """Register clustered.NAME, with lists or a file in the place of the function's two groups."""

    def decorate(function: Interval) -> Interval:
        def evaluate(file: str | None, **values: Any) -> IntervalResult:
            given = {
                suffix: (
                    values.pop(f"counts{suffix}"),
                    values.pop(f"sizes{suffix}"),
                    values.pop(f"group{suffix}"),
                )
                for suffix in "12"
            }
            groups, notes = read_groups(file, given)
            result = function(*groups, **values)
            return IntervalResult(notes=notes + result.notes, pieces=result.pieces, **result.fields)

        def simulation(*samples: Any, **options: Any) -> Any:
            from exact.methods.clustered._floats import ends  # NumPy is slow to import.

            return ends(name, *samples, **options)

        name, doc = f"clustered.{function.__name__}", function.__doc__ or ""
        inputs = [*inputs_of(_lists), *inputs_of(function, skip=2), *inputs_of(_file)]
        register(
            Method(
                name,
                evaluate,
                inputs,
                IntervalResult,
                source,
                doc,
                **_DECLARED,
                nuisance=nuisance,
                simulation=simulation,
            )
        )
        return function

    return decorate


@_interval(source=f"{MAHARRY}, Section 2.2.1", nuisance="estimated")
def wald(
    first: Litters, second: Litters, level: Level = DEFAULT_LEVEL, variance: Variance = "known-rho"
) -> IntervalResult:
    """Wald's interval for p1 − p2 from litters: the difference of the two fits ± z standard errors.

    The thesis takes 1 over the information in p as the variance, as if rho were known. With
    `variance=estimated-rho` it comes from the inverse of the whole matrix, and is never smaller. A group with
    no or all responders has the variance 0. The interval is clipped to [−1, 1].

    >>> import exact
    >>> exact.clustered.wald([1, 0, 3, 5, 2], 5, [0, 1, 0, 0, 2], 5).lower.digits(6)
    '-0.00344941'
    """
    groups = estimate(first), estimate(second)
    centre, reach = (
        _difference(*groups),
        z(level) * sqrt(groups[0].variance(variance) + groups[1].variance(variance)),
    )
    return _from_fits(groups, centre - reach, centre + reach)


@_interval(source=f"{MAHARRY}, Section 2.2.2", nuisance="estimated")
def jeffreys_perks(
    first: Litters, second: Litters, level: Level = DEFAULT_LEVEL, variance: Variance = "known-rho"
) -> IntervalResult:
    """The Jeffreys–Perks interval for p1 − p2 from litters: Wald's variance, taken at each difference.

    p1 + p2 is held at its posterior mean under the prior (p1·q1·p2·q2)^−½, and each rho at its estimate, or at 0
    if it has none. An end is the first δ, going out from the estimate, at which (δ − estimate)² exceeds z² times
    the variance; failing that it is −1 or 1. If both rho are 0, this is `diff.jeffreys_perks`.

    The variance formula is also used where δ puts p1 or p2 outside [0, 1]. With very unequal groups the
    estimate itself can be such a δ. The search then starts from the nearest δ that is not, and the interval may
    lie beside the estimate, or be empty and so undefined.

    >>> import exact
    >>> exact.clustered.jeffreys_perks([1, 0, 3, 5, 2], 5, [0, 1, 0, 0, 2], 5).lower.digits(6)
    '-0.00825196'
    """
    return _at_posterior_mean(first, second, level, variance, Fraction(1, 2), "diff.jeffreys_perks")


@_interval(source=f"{MAHARRY}, Section 2.2.2", nuisance="estimated")
def haldane(
    first: Litters, second: Litters, level: Level = DEFAULT_LEVEL, variance: Variance = "known-rho"
) -> IntervalResult:
    """Haldane's interval for p1 − p2 from litters: `clustered.jeffreys_perks` with the prior 1/(p1·q1·p2·q2).

    The posterior mean of a group with no or all responders is its limit, 0 or 1. If both rho are 0, this is
    `diff.haldane`.

    >>> import exact
    >>> exact.clustered.haldane([1, 0, 3, 5, 2], 5, [0, 1, 0, 0, 2], 5).lower.digits(6)
    '-0.00397533'
    """
    return _at_posterior_mean(first, second, level, variance, Fraction(0), "diff.haldane")


@_interval(source=_CHEN)
def newcombe(first: Litters, second: Litters, level: Level = DEFAULT_LEVEL) -> IntervalResult:
    """Newcombe's interval for p1 − p2 from litters: `diff.newcombe` at the effective counts.

    Those are a group's totals over its variance inflation factor. If the groups have as many litters, all of one
    size n, the factor is 1 + (n − 1)·rho with Pearson's rho over both. Otherwise each group has its own: the
    variance of the ratio estimator over the binomial one, which needs two litters. A factor below 1, or of 0/0,
    is taken as 1.

    >>> import exact
    >>> exact.clustered.newcombe([1, 0, 3, 5, 2], 5, [0, 1, 0, 0, 2], 5).lower.digits(6)
    '-0.0369271'
    """
    return _binomial("diff.newcombe", *effective_counts(first, second), level)


@_interval(source=_CHEN)
def beal(first: Litters, second: Litters, level: Level = DEFAULT_LEVEL) -> IntervalResult:
    """Beal's interval for p1 − p2 from litters: `diff.jeffreys_perks` at the effective counts.

    `clustered.newcombe` defines those counts. The interval is clipped to [−1, 1].

    >>> import exact
    >>> exact.clustered.beal([1, 0, 3, 5, 2], 5, [0, 1, 0, 0, 2], 5).lower.digits(6)
    '-0.0417734'
    """
    return _binomial("diff.jeffreys_perks", *effective_counts(first, second), level)


@_interval(source=_CHEN)
def peskun(first: Litters, second: Litters, level: Level = DEFAULT_LEVEL) -> IntervalResult:
    """Peskun's interval for p1 − p2 from litters: `diff.peskun` at the effective counts.

    `clustered.newcombe` defines those counts. The interval is clipped to [−1, 1]. The thesis's text misprints
    the leading factor, and its program has the right one.

    >>> import exact
    >>> exact.clustered.peskun([1, 0, 3, 5, 2], 5, [0, 1, 0, 0, 2], 5).lower.digits(6)
    '-0.0752969'
    """
    return _binomial("diff.peskun", *effective_counts(first, second), level)


@cached(4096)
def _binomial(name: str, x1: Any, n1: Any, x2: Any, n2: Any, level: Fraction) -> IntervalResult:
    """A binomial interval's formula, which holds for fractional counts too."""
    result = registered(name).function(x1, n1, x2, n2, level)
    assert isinstance(result, IntervalResult)
    return result


def _at_posterior_mean(
    first: Litters, second: Litters, level: Fraction, variance: Variance, prior: Fraction, binomial: str
) -> IntervalResult:
    for litters in (first, second):
        require_moderate([size for _, size in litters])
    groups = one, two = estimate(first), estimate(second)
    if one.trials and two.trials:
        plain = _binomial(binomial, *one.trials, *two.trials, level)
        return _from_fits(groups, plain.lower, plain.upper)
    return _from_fits(groups, *beal_equation.solve(groups, _difference(one, two), z(level), prior, variance))


def _difference(first: Estimate, second: Estimate) -> Real:
    return Real(0) if first.likelihood == second.likelihood else first.p - second.p


def _from_fits(groups: tuple[Estimate, Estimate], lower: Real, upper: Real) -> IntervalResult:
    notes = tuple(f"Group {at}: {group.boundary}" for at, group in enumerate(groups, 1) if group.boundary)
    return IntervalResult(
        lower=maximum(-1, lower), upper=minimum(1, upper), estimate=_difference(*groups), notes=notes
    )
