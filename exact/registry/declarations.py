"""What a method can say of itself, besides its design."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exact.arith.real import Real
from exact.registry.inputs import Inputs

# How a test gets rid of the parameters that its hypothesis leaves open.
Nuisance = Literal["conditioned", "maximised", "estimated", "averaged", "limiting"]


class Cost(NamedTuple):
    """A check asks about `small` and `hard` cases, with no number above `largest`.

    An audit tries the method unasked on up to `reach` subjects. Where the number of subjects says too little,
    as for an r×c table, `is_quick` tells whether checked inputs take no more than about a second.
    """

    small: int = 1_100
    hard: int = 300
    largest: int = 2**64
    reach: float = math.inf
    is_quick: Callable[[Inputs], bool] = lambda values: True


@dataclass(frozen=True)
class Estimand:
    """What an interval holds, or a test is about. `at` gives its true value from the design's parameters.

    It runs from `low` to `high`, of which None is no bound, and `null` is its value where there is no effect.
    `hypothesis` is the input by which a test takes another null value. `in_print` matches it in a heading.
    """

    name: str
    at: Callable[[Inputs], Real]
    low: int | None = None
    high: int | None = None
    null: int | None = None
    hypothesis: str = ""
    in_print: str = ""


class Ordering:
    """A ranking of outcomes under which those that a test accepts form a run, as `theorem` in proofs/ shows.

    The run is of one count, or of the 2×2 tables with one total of successes. Declare it only if the p-value
    never rises as the outcome gets more extreme: power and size then look at a few outcomes, not at all.
    """

    theorem = "runs"
