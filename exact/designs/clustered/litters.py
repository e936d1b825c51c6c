"""A group of litters, from typed lists or from a file."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Annotated, NamedTuple

from exact import limits
from exact.errors import InputError
from exact.registry.inputs import Integer, Kind


class Litter(NamedTuple):
    responders: int
    size: int


# In increasing order, so that equal samples are equal tuples.
Litters = tuple[Litter, ...]


class Integers(Kind):
    """One number for each litter: a sequence, or a text such as 1,0,3."""

    has_commas = True
    hint = "Numbers"

    def __init__(self, each: Integer) -> None:
        self._each = each

    def read(self, name: str, raw: object) -> tuple[int, ...]:
        if isinstance(raw, Mapping | Set | bytes):
            raise InputError(
                f"{name} must be a list in the order of the litters, not a {type(raw).__name__}."
            )
        if isinstance(raw, str):
            text = raw.strip().strip("[]()").strip()
            items: list[object] = list(re.split(r"\s*,\s*|\s+", text)) if text else []
        else:
            items = list(raw) if isinstance(raw, Iterable) and getattr(raw, "ndim", 1) != 0 else [raw]
        if not items:
            raise InputError(f"{name} is empty, and a group needs a litter. Give {self.describe()}.")
        numbers = []
        for at, item in enumerate(items, 1):
            try:
                numbers.append(self._each.read(name, item))
            except InputError as error:
                raise InputError(f"litter {at}: {error}") from None
        return tuple(numbers)

    def describe(self) -> str:
        return f"integers from {self._each.least} up, with commas between them"

    def write(self, value: tuple[int, ...]) -> str:
        return ",".join(map(str, value))


class Text(Kind):
    hint, is_source = "Text", True

    def __init__(self, meaning: str) -> None:
        self._meaning = meaning

    def read(self, name: str, raw: object) -> str:
        text = os.fsdecode(raw) if isinstance(raw, os.PathLike) else str(raw)
        if not text.strip():
            raise InputError(f"{name} is empty. Give {self._meaning}.")
        return text

    def describe(self) -> str:
        return self._meaning


RESPONDERS = Integer(meaning="counts the responders in a litter")
SIZE = Integer(1, meaning="counts the members of a litter, which cannot be empty")

Counts = Annotated[tuple[int, ...], Integers(RESPONDERS)]
Sizes = Annotated[tuple[int, ...], Integers(SIZE)]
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
