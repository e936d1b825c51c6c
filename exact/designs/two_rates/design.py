"""k1 events over the exposure t1, against k2 over t2."""

from collections.abc import Iterator
from random import Random

from exact.designs.many_counts import likely, splits
from exact.registry.design import SWAPPED, Design, Given
from exact.registry.inputs import Inputs
from exact.registry.method import Method

_EDGES = [
    (0, 10, 0, 20),
    (0, 100, 12, 80),
    (9, 5, 0, 5),
    (1_100, 1, 0, 1),
    (26, "361.5", 5, 789),
    (3, 10**9, 4, "0.5"),
]


class TwoRates(Design):
    name = "two rates"
    data = ("k1", "t1", "k2", "t2")

    def side_of(self, values: Inputs) -> str:
        return "less" if values["k1"] * values["t2"] <= values["k2"] * values["t1"] else "greater"

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        yield SWAPPED, self._given(*(values[name] for name in ("k2", "t2", "k1", "t1")))

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        return (self._given(k1, t1, k2, 2) for k1, k2 in splits(size, 2) for t1 in (1, 2, "7.5"))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        yield from (self._given(*each) for each in _EDGES)
        for scale in (5, 20, 100, 1_000, 10**5) * 12:
            share = random.choice([1, 2, 3.25])
            k1, k2 = likely([scale, scale * share], random)
            yield self._given(k1, 100, k2, 100 * share)

    def _given(self, *values: object) -> Given:
        return dict(zip(self.data, values, strict=True))


TWO_RATES = TwoRates()
