"""Groups of beta-binomial litters."""

import itertools
from collections.abc import Iterator, Sequence
from random import Random

from exact.registry.design import Design, Given
from exact.registry.method import Method

Group = tuple[Sequence[int], Sequence[int]]


class Clustered(Design):
    name = "litters"
    data = ("counts1", "sizes1", "counts2", "sizes2")

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        samples = itertools.combinations_with_replacement(range(size + 2), 3)
        groups = [(counts, [size + 1] * 3) for counts in samples]
        yield from (_given(method, *pair) for pair in zip(groups, [*groups[3:], *groups[:3]], strict=True))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        while True:
            yield _given(method, _group(random), _group(random))


CLUSTERED = Clustered()


def _group(random: Random) -> Group:
    sizes = [random.randint(2, 12) for _ in range(random.randint(4, 10))]
    rates = [random.uniform(0, 1) ** 2 for _ in sizes]
    return [
        sum(random.random() < rate for _ in range(size)) for size, rate in zip(sizes, rates, strict=True)
    ], sizes


def _given(method: Method, first: Group, second: Group) -> Given:
    if "counts" in method.inputs:
        return {"counts": first[0], "sizes": first[1]}
    return {"counts1": first[0], "sizes1": first[1], "counts2": second[0], "sizes2": second[1]}
