"""The least coverage of a one-sample interval over a range of its parameter.

Between two neighbouring ends of the confidence sets, the outcomes that cover are a fixed run a..b. In these
families P(a ≤ X ≤ b) rises and then falls, so its infimum there is its limit at one of the two ends.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple

from flint import arb

from exact import limits
from exact.arith.balls import endpoints, to_fraction
from exact.arith.decide import accurate_ball
from exact.arith.functions import contenders, minimum
from exact.arith.real import Real, enclosed
from exact.distributions.unimodal import Unimodal
from exact.errors import InputError, UndecidedError
from exact.inference import rules
from exact.inference.rules import ByRule
from exact.operating import one_sample
from exact.operating.confidence_sets import confidence_sets
from exact.registry.case import Case
from exact.registry.method import Variant, registered

# A hypergeometric set costs about as much as the coverage at this many places.
_PLACES_PER_SET = 8


class Least(NamedTuple):
    value: Real
    at: Real
    notes: tuple[str, ...] = ()


class _End(NamedTuple):
    at: Real
    k: int
    opens: bool


def least_coverage(interval: Case, low: Fraction | None, high: Fraction | None) -> Least:
    low, high = _range(interval, low, high)
    if one_sample.population(interval) is not None:
        places = _integer_places(interval, int(low), int(high))
        return _least([Least(one_sample.coverage(interval, m), Real(m)) for m in places])
    last = _last_outcome(interval, low, high)
    _require_work(last + 1)
    ends = []
    for end in _ends(interval, last, low, high):
        if low < end.at < high and _attains_level(interval, end):
            return Least(Real(interval["level"]), end.at)
        ends.append(end)
    edges = [Least(one_sample.coverage(interval, edge), Real(edge)) for edge in (low, high)]
    return _least([edges[0], *_limits(interval, ends, Real(low), Real(high), last), edges[1]])


def _require_work(sets: int) -> None:
    limits.OUTCOMES.require(100 * sets, "the work of the infimum, in outcomes,")


def _integer_places(interval: Case, low: int, high: int) -> Sequence[int]:
    """The numbers of successes at or beside an end of a set; or all of them, if that is less work."""
    draws = one_sample.largest_count(interval) or 0
    if high - low <= _PLACES_PER_SET * draws:
        _require_work(high - low)
        return range(low, high + 1)
    _require_work(draws + 1)
    places = {low, high}
    for pieces in one_sample.sets_by_count(interval, range(draws + 1)).values():
        for lower, upper in pieces:
            places |= {int(lower) - 1, int(lower), int(upper), int(upper) + 1}
    return sorted(place for place in places if low <= place <= high)


def _ends(interval: Case, last: int, low: Fraction, high: Fraction) -> Iterator[_End]:
    """The ends of the sets within the range, in growing batches, since an early one often settles the matter."""
    start = 0
    while start <= last:
        batch = range(start, min(8 * start + 4, last + 1))
        for k, pieces in one_sample.sets_by_count(interval, batch).items():
            for lower, upper in pieces:
                if lower < high and upper > low and lower < upper:
                    yield _End(max(Real(low), lower), k, opens=True)
                    yield _End(min(Real(high), upper), k, opens=False)
        start = batch.stop


def _range(interval: Case, low: Fraction | None, high: Fraction | None) -> tuple[Fraction, Fraction]:
    design = one_sample.design_of(interval)
    name, top = design.parameter, one_sample.population(interval) or design.estimand.high
    if top is None and high is None and not design.population:
        raise InputError(
            f"{name} has no upper end. Give {name}, or high to bound the search for the worst one."
        )
    if design.falls and not low:
        raise InputError(
            f"the counts have no bound as {name} nears 0. Give {name}, or a low above 0 to bound the search."
        )
    if interval.method.symmetry and low is None and high is None and interval.alternative == "two-sided":
        high = Fraction(1, 2)
    kind = design.inputs[name].kind
    low, high = kind.read("low", low or 0), kind.read("high", (top or 0) if high is None else high)
    if low > high:
        raise InputError("low is more than high. They bound the search for the worst parameter.")
    one_sample.distribution(interval, high)
    return low, high


def _last_outcome(interval: Case, low: Fraction, high: Fraction) -> int:
    """An outcome beyond which all sets meet the range as its own does: nowhere, or everywhere."""
    most = one_sample.largest_count(interval)
    if not _is_exact(interval):
        if most is None:
            raise interval.method.lacks("inverts", "the least coverage over counts with no bound")
        return most
    k = max(math.ceil(one_sample.distribution(interval, edge).mean) for edge in (low, high)) + 1
    while most is None or k < most:
        _require_work(k)
        # Above the mean, the p-value is monotone in k.
        [pieces] = confidence_sets(interval, [(k,)])
        if one_sample.accepts_large_counts(interval):
            if any(lower <= low and high <= upper for lower, upper in pieces):
                return k
        elif not any(lower <= high and low <= upper for lower, upper in pieces):
            return k
        k += 1 + k // 10
    return most


def _is_exact(interval: Case) -> bool:
    """Whether it inverts a test that goes by one of the rules."""
    test = Variant.read(interval.method.inverts).method
    return bool(test) and isinstance(registered(test).ordering, ByRule)


def _attains_level(interval: Case, end: _End) -> bool:
    """Whether the infimum is the level itself, and is reached at this end.

    Where the p-value is the probability of a nested region, coverage is at least the level, and equals it
    at an end where the p-value crosses α without a jump.
    """
    if not _is_exact(interval) or interval.values.get("midp"):
        return False
    if interval.alternative != "two-sided":
        return True
    if interval.values.get("rule") not in rules.TAILS or end.at.known_rational() is not None:
        return False
    families = [one_sample.distribution(interval, Fraction(side)) for side in end.at.enclosure(15)]
    below, above = (
        rules.TAILS[interval["rule"]](family, end.k) for family in families if isinstance(family, Unimodal)
    )
    return below == above


def _limits(interval: Case, ends: list[_End], low: Real, high: Real, last: int) -> Iterator[Least]:
    """The coverage just beside each end, and at a point where one set ends and another starts."""
    groups = [
        (at, list(group)) for at, group in groupby(sorted(ends, key=lambda end: end.at), lambda end: end.at)
    ]
    first_stop = [] if groups and groups[0][0] == low else [(low, list[_End]())]
    last_stop = [] if groups and groups[-1][0] == high else [(high, list[_End]())]
    covering: set[int] = set()

    is_central = (
        _is_exact(interval) and interval.values.get("rule") == "central" and not interval.values.get("midp")
    )
    ends_of: dict[int, list[Real]] = defaultdict(list)
    for end in ends:
        ends_of[end.k] += [end.at] if is_central and low < end.at < high else []

    def beyond(function: str, k: int, edge: int, at: Real) -> Real:
        """The tail that holds the outcome `edge`. At an end of that outcome's central set it is just α/2."""
        at_its_end = any(at == end for end in ends_of[edge])
        return Real((1 - interval["level"]) / 2) if at_its_end else _tail(interval, function, k, at)

    def probability(outcomes: set[int], at: Real) -> Real:
        if not outcomes:
            return Real(0)
        first, final = min(outcomes), max(outcomes)
        if len(outcomes) <= final - first:
            raise InputError(
                f"the counts whose sets hold {at} are no run, so no infimum is proved. Give one value."
            )
        above = 0 if final == last else beyond("sf", final, final + 1, at)
        return 1 - beyond("cdf", first - 1, first - 1, at) - above

    before = Real(1)
    for (at, here), (following, _) in pairwise([*first_stop, *groups, *last_stop]):
        closing, opening = ({end.k for end in here if end.opens == opens} for opens in (False, True))
        covering = covering - closing | opening
        after = probability(covering, at)
        if closing and opening and _is_exact(interval):
            if at.rational is not None:
                yield Least(one_sample.coverage(interval, at.rational), at)
            elif interval.values.get("rule") == "central" or (
                interval.values.get("midp") and before + after >= 2 * interval["level"]
            ):
                yield Least(
                    probability(covering - opening, at), at
                )  # There the p-value is at most α for both.
        before = probability(covering, following)
        yield from (Least(after, at), Least(before, following))


def _tail(interval: Case, function: str, k: int, at: Real) -> Real:
    """A tail at a parameter that may be irrational. It is monotone, so it lies between two rational cases."""

    def exactly(parameter: Fraction) -> Real:
        value: Real = getattr(one_sample.distribution(interval, parameter), function)(k)
        return value

    def ball(bits: int) -> arb:
        below, above = (
            exactly(to_fraction(side)).ball(bits) for side in endpoints(accurate_ball(at, bits - 24))
        )
        return below.union(above)

    if k < 0:
        return Real(0)
    return enclosed(ball) if at.rational is None else exactly(at.rational)


def _least(candidates: list[Least]) -> Least:
    left = [candidates[i] for i in contenders([-each.value for each in candidates])]
    value = minimum(*(each.value for each in left))
    try:
        alone = all(each.at == left[0].at for each in left)
        return Least(value, left[0].at if alone else min(left, key=lambda each: each.value).at)
    except UndecidedError:
        return Least(value, left[0].at, ("Other places tie with this one as far as can be told.",))
