"""Faults in which outcomes a test of one discrete statistic counts, and in the ends of its confidence set."""

from collections.abc import Iterator
from typing import cast

from exact.distributions.unimodal import Unimodal
from exact.harness.diagnosis.guess import Guess
from exact.harness.verdicts import Cause, Comparison
from exact.inference.rules import TAILS, ByRule
from exact.registry.results import IntervalResult

TIES_DROPPED = Cause("ties", "outcomes just as extreme as the one seen are left out")
_SLACK = Cause("ties", "a slack lets in an outcome that only nearly ties")
_OWN_HALF = Cause("convention", "a mid-p that halves the outcome seen, but not those tied with it")
_INNER_END = Cause("holes", "the set has a hole, and this is an inner end")
_WIDEST_SLACK = 1e-3


def conditional_faults(row: Comparison) -> Iterator[Guess]:
    case = row.case
    if row.field == "pvalue" and isinstance(case.ordering, ByRule):
        yield Guess(TIES_DROPPED, lambda: _without_ties(row))
        yield Guess(_SLACK, lambda: _with_near_ties(row))
        yield Guess(_OWN_HALF, lambda: _with_own_probability_halved(row))
    elif row.kind == "limit":
        yield Guess(_INNER_END, lambda: _inner_ends(row))


def _family(row: Comparison) -> tuple[Unimodal, int]:
    return cast(ByRule, row.case.ordering).null(row.case.values)


def _without_ties(row: Comparison) -> Iterator[float]:
    (family, k), rule = _family(row), row.case.values.get("rule", "minlike")
    if not family.can_occur(k):
        return
    right, own = float(row.right), float(family.pmf(k))
    if row.case.alternative != "two-sided":
        yield right - own
    elif rule in TAILS:
        ties = [float(family.pmf(tie)) for tie in TAILS[rule](family, k).ties]
        yield from (right - lost for lost in (*ties, sum(ties)))
    else:
        yield 2 * min(float(family.cdf(k - 1)), float(family.sf(k)))


def _with_near_ties(row: Comparison) -> Iterator[float]:
    (family, k), rule = _family(row), row.case.values.get("rule", "minlike")
    if row.case.alternative == "two-sided" and rule == "minlike" and family.can_occur(k):
        left, right, _ = TAILS["minlike"](family, k)
        own = float(family.pmf(k))
        near = [
            probability
            for x in {left + 1, right - 1}
            if left < x < right and own <= (probability := float(family.pmf(x))) < own * (1 + _WIDEST_SLACK)
        ]
        yield from (float(row.right) + gained for gained in (*near, sum(near)))


def _with_own_probability_halved(row: Comparison) -> Iterator[float]:
    """Where nothing ties, this is the usual mid-p."""
    (family, k), rule = _family(row), row.case.values.get("rule", "minlike")
    whole = row.case.changed(midp=False)
    has_tails = row.case.alternative == "two-sided" and rule in TAILS and family.can_occur(k)
    if whole and has_tails and len(TAILS[rule](family, k).ties) > 1:
        yield float(whole.result().fields["pvalue"]) - float(family.pmf(k)) / 2


def _inner_ends(row: Comparison) -> Iterator[float]:
    result = row.case.result()
    if isinstance(result, IntervalResult):
        yield from (float(piece[row.field == "upper"]) for piece in result.pieces)
