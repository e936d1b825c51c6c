"""The confidence set at each outcome of a design. Every true parameter shares this work."""

from collections.abc import Callable, Sequence
from functools import partial

from flint import arb

from exact import limits, parallel
from exact.arith.balls import DEFAULT_BITS, precision
from exact.arith.functions import deferred
from exact.arith.real import Real
from exact.caching import cached
from exact.registry.case import Case
from exact.registry.design import Outcome
from exact.solve.pieces import Piece

_SENT_BITS = DEFAULT_BITS + 8


def confidence_sets(interval: Case, outcomes: Sequence[Outcome]) -> list[tuple[Piece, ...]]:
    """The pieces of each outcome's set; none where it is undefined."""
    limits.OUTCOMES.require(len(outcomes), "the number of outcomes")
    known = _known_sets(interval)
    missing = [outcome for outcome in outcomes if outcome not in known]
    shards = parallel.in_shards(partial(_ends_to_send, interval), missing, len(missing), interval.method.name)
    for outcome, ends in zip(missing, (ends for shard in shards for ends in shard), strict=True):
        reals = [_received(end, partial(_end, interval, outcome, place)) for place, end in enumerate(ends)]
        known[outcome] = tuple(zip(reals[::2], reals[1::2], strict=True))
    return [known[outcome] for outcome in outcomes]


@cached(2)
def _known_sets(interval: Case) -> dict[Outcome, tuple[Piece, ...]]:
    return {}


# An enclosed Real is a computation and cannot be sent, so a worker sends its ball.
_Sent = Real | tuple[tuple[int, int], tuple[int, int]] | None


def _ends_to_send(interval: Case, outcome: Outcome) -> list[_Sent]:
    result = interval.at(outcome)
    return [_to_send(end) for piece in (result.pieces if result else ()) for end in piece]


def _to_send(end: Real) -> _Sent:
    if end.definition is None:
        return end
    ball = end.ball(_SENT_BITS)
    if not ball.is_finite():
        return None
    (centre, power), (radius, radius_power) = ball.mid().man_exp(), ball.rad().man_exp()
    return (int(centre), int(power)), (int(radius), int(radius_power))


def _end(interval: Case, outcome: Outcome, place: int) -> Real:
    result = interval.at(outcome)
    assert result is not None
    end: Real = result.pieces[place // 2][place % 2]
    return end


def _received(sent: _Sent, compute: Callable[[], Real]) -> Real:
    if sent is None or isinstance(sent, Real):
        return compute() if sent is None else sent
    with precision(2 * _SENT_BITS):
        return deferred(compute, first=arb(*sent))
