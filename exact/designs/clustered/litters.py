"""A group of litters, from typed lists or from a file."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from exact import limits
from exact.errors import InputError
from exact.registry.inputs import Integer, Listed, Text


class Litter(NamedTuple):
    responders: int
    size: int


# In increasing order, so that equal samples are equal tuples.
Litters = tuple[Litter, ...]


RESPONDERS = Integer(meaning="counts the responders in a litter")
SIZE = Integer(1, meaning="counts the members of a litter, which cannot be empty")

Counts = Annotated[tuple[int, ...], Listed(RESPONDERS, "litter")]
Sizes = Annotated[tuple[int, ...], Listed(SIZE, "litter")]
File = Annotated[str, Text("the path of a table with the columns group, responders and size")]
Group = Annotated[str, Text("a name from the file's column of groups")]


def each_size(sizes: tuple[int, ...], litters: int, name: str) -> tuple[int, ...]:
    """A size for every litter. A single size stands for all."""
    if len(sizes) not in (1, litters):
        raise InputError(
            f"{name} has {len(sizes)} numbers for {litters} litters. Give one size for all, or one for each."
        )
    return sizes * (litters // len(sizes))


def from_lists(counts: tuple[int, ...] | None, sizes: tuple[int, ...] | None, suffix: str = "") -> Litters:
    if counts is None or sizes is None:
        raise InputError(
            f"give both counts{suffix} and sizes{suffix}, as in counts{suffix}=1,0,3 sizes{suffix}=5, "
            "or else a file of litters, as in file=litters.csv."
        )
    litters = list(map(Litter, counts, each_size(sizes, len(counts), f"sizes{suffix}")))
    for at, (count, size) in enumerate(litters, 1):
        if count > size:
            raise InputError(
                f"litter {at} of counts{suffix} has {count} responders, more than its size of {size}. "
                f"Check that counts{suffix} and sizes{suffix} are in the same order."
            )
    return tuple(sorted(litters))


def require_moderate(sizes: Sequence[int]) -> None:
    """Refuse a group that is too large for a posterior mean or a simulation."""
    limits.EQUATION_LITTER_SIZE.require(max(sizes), "the size of the largest litter")
    limits.GROUP_MEMBERS.require(sum(sizes), "the number of members in a group")
