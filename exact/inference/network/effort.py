"""The cost of a network, which is counted before it is spent."""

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
    """Steps spent out of an allowance."""

    def __init__(self, allowance: float) -> None:
        self.spent, self._allowance = 0, allowance

    def spend(self, steps: int, to_follow: float = 0) -> None:
        """`to_follow` is a forecast of the steps after these. It is not heeded while the work is still slight."""
        self.spent += steps
        forecast = self.spent + to_follow
        if self.spent > self._allowance or (forecast > self._allowance and 40 * self.spent > self._allowance):
            raise OutOfReach(forecast)
