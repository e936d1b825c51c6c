"""Ruling out, in balls, the odds at which an event's probability cannot be highest or lowest.

Slower than the float filter, but its relative precision holds however small the probability is.
Both bounds follow from (log S)″ ≥ −n·pq in log-odds (proofs/convexity.py).
"""

import heapq
import math
from typing import Protocol

from flint import arb

from exact.arith.balls import precision
from exact.distributions.event import Event

# A filter's odds run from this to its reciprocal, and a subinterval that gets there stands for all beyond.
EDGE = 2.0**-52
_NARROW = 0.002


class InOdds(Protocol):
    """A(odds)/(1 + odds)^n, where A has no negative coefficient. A minimum is sought only for an `Event`."""

    n: int

    def ball_at_odds(self, odds: arb) -> arb: ...


def survivors(event: InOdds, low: float, high: float, sense: int) -> list[tuple[float, float]]:
    """The subintervals of odds in [low, high] that may hold the maximum (`sense` 1) or minimum (−1)."""
    with precision(96):
        best = arb.neg_inf()
        waiting: list[tuple[float, float, float, arb]] = [(0.0, low, high, arb.pos_inf())]
        narrow = []
        while waiting:
            _, left, right, upper_bound = heapq.heappop(waiting)
            if upper_bound < best:
                continue
            if curvature(event.n, arb(left), arb(right)) * math.log(right / left) ** 2 < _NARROW:
                narrow.append((left, right, upper_bound))
                continue
            middle = math.sqrt(left) * math.sqrt(right)
            for part in ((left, middle), (middle, right)):
                reached, upper_bound = (_highest if sense > 0 else _lowest)(event, *map(arb, part))
                if reached > best:
                    best = reached.lower()
                heapq.heappush(waiting, (-float(upper_bound), *part, upper_bound))
        return [(left, right) for left, right, upper_bound in narrow if not upper_bound < best]


def curvature(n: int, left: arb, right: arb) -> arb:
    """The greatest n·p·q at odds from `left` to `right`."""
    nearest = left if left > 1 else right if right < 1 else arb(1)
    return n * nearest / (1 + nearest) ** 2


def log_upper_bound(event: InOdds, left: arb, right: arb) -> arb:
    """A bound on log S from `left` to `right`."""
    ends = event.ball_at_odds(left).max(event.ball_at_odds(right))
    return ends.log() + curvature(event.n, left, right) * (right / left).log() ** 2 / 8


def _highest(event: InOdds, left: arb, right: arb) -> tuple[arb, arb]:
    """A value that log S reaches in the subinterval, and one that it does not pass."""
    return event.ball_at_odds((left * right).sqrt()).log(), log_upper_bound(event, left, right)


def _lowest(event: InOdds, left: arb, right: arb) -> tuple[arb, arb]:
    """The same for −log S, from the tangent at the centre."""
    assert isinstance(event, Event)
    n, centre, radius = event.n, (left * right).sqrt(), (right / left).log() / 2
    value = event.derivative(0)(centre)
    slope = centre * (event.derivative(1)(centre) / value - n / (1 + centre))
    depth = n * centre.log1p() - value.log()
    return depth, depth + abs(slope) * radius + curvature(n, left, right) * radius**2 / 2
