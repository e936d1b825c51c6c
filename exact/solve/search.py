"""Finding where a monotone condition on the integers starts to hold."""

from collections.abc import Callable, Iterable

from exact import limits


def first_true(holds: Callable[[int], bool], guess: int, low: int | None, high: int | None) -> int:
    """The least k in [low, high] from which on `holds` is true, or high + 1 if it never is.

    None means unbounded; the change must then exist. A good guess saves time, and a bad one does no harm.
    """
    if low is not None and high is not None and low > high:
        return high + 1
    guess = guess if low is None else max(guess, low)
    guess = guess if high is None else min(guess, high)
    step = 1
    require_searchable(guess)
    if holds(guess):
        true = guess
        while (low is None or true - step >= low) and holds(true - step):
            true, step = true - step, 2 * step
        false = true - step if low is None else max(true - step, low - 1)
    else:
        false = guess
        while (high is None or false + step <= high) and not holds(false + step):
            false, step = false + step, 2 * step
            require_searchable(step)
        true = false + step if high is None else min(false + step, high + 1)
    while true - false > 1:
        middle = (true + false) // 2
        false, true = (false, middle) if holds(middle) else (middle, true)
    return true


def require_searchable(k: int) -> None:
    if k.bit_length() > 64:
        limits.SEARCH_DIGITS.require(k.bit_length() * 3 // 10, "the number of digits of the outcome sought")


def accepted_run(
    accepts: Callable[[int], bool], anchors: Iterable[int], low: int, high: int | None, guess: tuple[int, int]
) -> tuple[int, int] | None:
    """The first and last of a run of accepted integers, which holds an anchor unless it is empty."""
    anchor = next(filter(accepts, anchors), None)
    if anchor is None:
        return None
    return first_true(accepts, guess[0], low, anchor - 1), first_true(
        lambda k: not accepts(k), guess[1], anchor + 1, high
    ) - 1
