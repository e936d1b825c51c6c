"""A guess at a root, in floats. It only proposes."""

from collections.abc import Callable

_STEPS = 60


def rough_root(falling: Callable[[float], float], low: float, step: float) -> float | None:
    """Where a function that is positive at `low` falls through 0, by the Illinois rule. `step` is a first stride."""
    high, above, below = low, falling(low), 1.0
    for _ in range(_STEPS):
        high, step = low + step, 4 * step
        if not (below := falling(high)) > 0:
            break
        low, above = high, below
    if not above > 0 >= below:
        return None
    for _ in range(_STEPS):
        point = high - below * (high - low) / (below - above)
        if abs(point - high) <= 2.0**-44 * abs(point) or not (value := falling(point)):
            break
        low, above = (high, below) if (value > 0) != (below > 0) else (low, above / 2)
        high, below = point, value
    return point
