"""The confidence set at each outcome of a design. Every true parameter shares this work."""

from collections.abc import Sequence
from functools import partial

from exact import limits, parallel
from exact.caching import cached
from exact.registry.case import Case
from exact.registry.design import Outcome
from exact.solve.pieces import Piece


def confidence_sets(interval: Case, outcomes: Sequence[Outcome]) -> list[tuple[Piece, ...]]:
    """The pieces of each outcome's set; none where it is undefined."""
    limits.OUTCOMES.require(len(outcomes), "the number of outcomes")
    known = _known_sets(interval)
    missing = [outcome for outcome in outcomes if outcome not in known]
    shards = parallel.in_shards(partial(_pieces, interval), missing, len(missing), interval.method.name)
    known.update(zip(missing, (pieces for shard in shards for pieces in shard), strict=True))
    return [known[outcome] for outcome in outcomes]


@cached(2)
def _known_sets(interval: Case) -> dict[Outcome, tuple[Piece, ...]]:
    return {}


def _pieces(interval: Case, outcome: Outcome) -> tuple[Piece, ...]:
    result = interval.at(outcome)
    return tuple((lower.detached(), upper.detached()) for lower, upper in (result.pieces if result else ()))
