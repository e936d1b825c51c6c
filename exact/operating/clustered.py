"""The coverage and expected width of an interval for litters: enumerated where that is in reach, else simulated."""

from fractions import Fraction
from typing import Annotated, cast

from exact import limits
from exact.arith.real import Real
from exact.designs.clustered.litters import Sizes, each_size
from exact.designs.clustered.population import Population
from exact.errors import InputError
from exact.operating.clustered_enumeration import count_samples, enumerate_pairs
from exact.operating.results import MISSED, CoverageResult, undefined_note
from exact.registry.case import Case
from exact.registry.inputs import Integer, Probability, Runs, Seed

LitterCount = Annotated[int, Integer(1, meaning="counts the litters of a group, which cannot be empty")]

# As in the thesis.
DEFAULT_RUNS = 10_000


def coverage(
    interval: Case,
    litters1: LitterCount,
    sizes1: Sizes,
    litters2: LitterCount,
    sizes2: Sizes,
    p1: Probability,
    p2: Probability,
    rho1: Probability,
    rho2: Probability,
    conditional: bool = False,
    runs: Runs | None = None,
    seed: Seed = 1,
) -> CoverageResult:
    """The probability that the interval holds the true contrast of p1 and p2, ends included, and its expected width.

    Group 1 has `litters1` beta-binomial litters, and `sizes1` is one size for all or one for each. With
    `conditional`, as in the thesis, a group with no or all responders is drawn again. An interval that is
    undefined counts as a miss of width 0.

    Every pair of samples is enumerated, unless they are past the limit `litter_pairs` or `runs` is given.
    Then the values are simulated from `seed`, in 10,000 runs by default.
    """
    first = _population("1", litters1, sizes1, p1, rho1, conditional)
    second = _population("2", litters2, sizes2, p2, rho2, conditional)
    if runs is None and _work(interval, first, second) <= limits.LITTER_PAIRS.value:
        coverage, width, undefined = enumerate_pairs(interval, first, second)
        return CoverageResult(coverage=coverage, width=width, notes=undefined_note(undefined, MISSED))
    from exact.operating.clustered_simulation import simulate

    share, mean_width, undefined = simulate(interval, first, second, runs or DEFAULT_RUNS, seed)
    why = "" if runs else f" The samples are too many to enumerate. {limits.LITTER_PAIRS.remedy}"
    notes = (
        f"Simulated in {share.runs:,} runs from the seed {seed}.{why}",
        *undefined_note(undefined, MISSED),
    )
    return CoverageResult(coverage=cast(Real, share), width=cast(Real, mean_width), notes=notes)


def _work(interval: Case, first: Population, second: Population) -> int:
    """The pairs of samples. Where each needs a fit, a pair with a litter of n > 5 counts as (n/5)² pairs."""
    largest = max(5, *first.sizes, *second.sizes) if interval.method.nuisance == "estimated" else 5
    return count_samples(first.sizes) * count_samples(second.sizes) * largest**2 // 25


def _population(
    suffix: str, litters: int, sizes: tuple[int, ...], p: Fraction, rho: Fraction, conditional: bool
) -> Population:
    limits.GROUP_MEMBERS.require(litters, f"litters{suffix}")
    limits.LITTER_SIZE.require(max(sizes), "the size of the largest litter")
    length = (p.denominator * rho.denominator * max(sizes)).bit_length()
    limits.EXACT_BITS.require(
        16 * max(sizes) ** 2 * length, f"the size of the exact probabilities for p{suffix} and rho{suffix}"
    )
    sizes = tuple(sorted(each_size(sizes, litters, f"sizes{suffix}")))
    if conditional and (p in (0, 1) or (litters == 1 and (rho == 1 or sizes == (1,)))):
        raise InputError(
            f"group {suffix} always has no or all responders, so it would be drawn again for ever. "
            "Leave out conditional."
        )
    return Population(sizes, p, rho, conditional)
