"""The sample size for a power. Power is saw-toothed in n, so every n is tried."""

import math
from collections.abc import Callable
from contextlib import closing
from fractions import Fraction
from functools import partial
from statistics import NormalDist
from typing import Annotated

from exact import limits, parallel
from exact.arith.real import Real
from exact.errors import InputError, LimitError
from exact.operating.results import SampleSizeResult
from exact.registry.inputs import Integer

Horizon = Annotated[int, Integer(1, meaning="is the n up to which dips are sought")]

DEFAULT_POWER = Fraction(4, 5)


def search(
    power_at: Callable[[int], Real],
    power: Fraction,
    rough: int,
    horizon: int | None,
    most: int | None = None,
    reaches: Callable[[int], bool] | None = None,
) -> SampleSizeResult:
    """`rough` is a guess at the answer, and `most` the greatest n there is. `reaches` may save computing the power."""
    first, dip, last = _scan(reaches or partial(_reaches, power_at, power), rough, horizon, most)
    note = f"Every n from {first if dip is None else dip + 1:,} to {last:,} reaches the power."
    return SampleSizeResult(
        power_at,
        n=Real(first),
        achieved=power_at(first),
        last_dip=None if dip is None else Real(dip),
        searched_to=Real(last),
        notes=() if last in (first, dip) else (note,),
    )


def _reaches(power_at: Callable[[int], Real], power: Fraction, n: int) -> bool:
    return power_at(n) >= power


def _scan(
    reaches: Callable[[int], bool], rough: int, horizon: int | None, most: int | None
) -> tuple[int, int | None, int]:
    """The first n that reaches the target, the last later one that does not, and where the search ended."""
    limits.SAMPLE_SIZE.require(rough, "the sample size, roughly,")
    limits.SAMPLE_SIZE.require(horizon or 0, "horizon")
    end = min(limits.SAMPLE_SIZE.value, most or limits.SAMPLE_SIZE.value)
    first = dip = None
    shards = parallel.in_shards(reaches, range(1, end + 1), horizon or _default_horizon(rough), "sample size")
    with closing(shards):
        for n, enough in enumerate((each for shard in shards for each in shard), 1):
            if first is None and enough:
                first, end = n, min(end, horizon or _default_horizon(n))
            elif first is not None and not enough:
                dip = n
            if first is not None and n >= end:
                return first, dip, n
    if end == most:
        raise InputError("even a sample of the whole population does not reach this power. Ask for less.")
    raise LimitError(f"no n up to {end:,}, the limit, reaches this power. {limits.SAMPLE_SIZE.remedy}")


def _default_horizon(first: int) -> int:
    return first + max(20, first // 2)


def require_effect(effect: Fraction, alternative: str | None) -> None:
    if effect == 0 or (alternative == "less" and effect > 0) or (alternative == "greater" and effect < 0):
        raise InputError(
            "the true parameters meet the null hypothesis, so no sample size gives power. "
            "Change them, or the alternative."
        )


def rough_size(
    effect: Fraction, variance: Fraction, alpha: Fraction, power: Fraction, alternative: str | None
) -> int:
    """The normal approximation, which serves for progress and for a quick refusal."""
    tail = alpha if alternative in ("less", "greater") else alpha / 2
    z = -sum(NormalDist().inv_cdf(min(max(float(x), 1e-300), 0.999)) for x in (tail, 1 - power))
    return math.ceil(Fraction(max(z, 0) ** 2) * variance / effect**2) + 1
