"""What the designs share whose data are lists or tables of counts."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Annotated, Any

from exact import limits
from exact.errors import InputError
from exact.registry.design import Design, Given
from exact.registry.inputs import Inputs, Integer, Listed

GroupSizes = Annotated[tuple[int, ...], Listed(Integer(meaning="is the size of a group"), "group", least=2)]

# The shrinking of a case tries no more cells than this, one at a time.
_MOST_CELLS = 40


class ManyCounts(Design):
    outcome_limit = limits.TABLE_OUTCOMES

    def smaller(self, values: Inputs) -> Iterator[Given]:
        """Changes that shrink a case: one part left out of every list alike, all counts at once, and each count."""
        data = {name: values[name] for name in self.data if name in values}
        for name, whole in data.items():
            lists = [
                each for each in values if isinstance(values[each], tuple) and len(values[each]) == len(whole)
            ]
            for i in range(len(whole)):
                yield {each: values[each][:i] + values[each][i + 1 :] for each in lists}
            for j in range(len(whole[0]) if isinstance(whole[0], tuple) else 0):
                yield {name: tuple(row[:j] + row[j + 1 :] for row in whole)}
        for divisor in (10, 2):
            yield {name: _each(whole, lambda x, by=divisor: x // by) for name, whole in data.items()}
        for name, whole in data.items():
            yield from ({name: each} for each in itertools.islice(_one_less(whole), 2 * _MOST_CELLS))


def _each(counts: Any, change: Callable[..., int]) -> Any:
    return tuple(_each(part, change) for part in counts) if isinstance(counts, tuple) else change(counts)


def _one_less(counts: Any) -> Iterator[Any]:
    if isinstance(counts, tuple):
        for i, part in enumerate(counts):
            yield from ((*counts[:i], each, *counts[i + 1 :]) for each in _one_less(part))
    elif counts:
        yield from {counts // 2, counts - 1}


def splits(n: int, parts: int) -> Iterator[tuple[int, ...]]:
    """Every list of so many counts that add up to n."""
    for cuts in itertools.combinations_with_replacement(range(n + 1), parts - 1):
        yield tuple(high - low for low, high in itertools.pairwise((0, *cuts, n)))


def count_of_splits(n: int, parts: int) -> int:
    return math.comb(n + parts - 1, parts - 1)


def multinomial(counts: Sequence[int], probabilities: Sequence[Any]) -> Any:
    """The probability of the counts. It serves for fractions and for polynomials."""
    ways = math.prod(map(math.comb, itertools.accumulate(counts), counts))
    return ways * math.prod(p**count for p, count in zip(probabilities, counts, strict=True))


def likely(means: Sequence[float], random: Random) -> list[int]:
    """Counts that are within a few standard deviations of these means."""
    return [max(0, round(random.gauss(mean, 1.5 * mean**0.5))) for mean in means]


def require_one_each(values: Inputs, name: str, other: str, item: str) -> None:
    """Refuse two lists of different lengths."""
    if len(values[name]) != len(values[other]):
        raise InputError(
            f"{name} has {len(values[name])} entries, and {other} has {len(values[other])}. Give one for each {item}."
        )
