"""The cost of a network, which is counted before it is spent."""

from collections.abc import Callable

from exact.errors import LimitError

# A step is one candidate for a cell, looked at and let go. What is kept costs more, in time and in memory.
JOINED, STORED = 3, 20
# The steps that take about a second, in doubles.
QUICK = 30_000_000


class OutOfReach(LimitError):
    """The work would pass its allowance."""

    def __init__(self, steps: float) -> None:
        super().__init__(steps)
        self.steps = steps


class Effort:
    """Steps spent out of an allowance.

    Once the work is more than slight, `forecast` is asked for its whole, and may take about the given steps to answer.
    """

    def __init__(self, allowance: float) -> None:
        self.spent, self._allowance = 0, allowance
        self.forecast: Callable[[float], float] | None = None

    def spend(self, steps: int) -> None:
        """Call it before the work is done, or its memory taken."""
        self.spent += steps
        if self.spent > self._allowance:
            raise OutOfReach(self.spent)
        if self.forecast and 30 * self.spent > self._allowance:
            whole, self.forecast = (
                self.forecast(max(QUICK / 100, min(self._allowance / 600, QUICK / 20))),
                None,
            )
            if whole > self._allowance:
                raise OutOfReach(whole)
