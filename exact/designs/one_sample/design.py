"""One count k from a family of distributions."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, cast

from exact.arith.real import Real
from exact.designs.one_sample.examples import Examples
from exact.distributions.family import Family
from exact.distributions.unimodal import Unimodal
from exact.errors import ExactError
from exact.registry.declarations import Estimand
from exact.registry.design import Design, Given
from exact.registry.inputs import Between, Inputs, inputs_of, read_words
from exact.registry.method import Method, inverse_of
from exact.registry.results import Result, TestResult
from exact.solve.search import first_true

# A quantile sums many tails, each of a length in proportion to the spread.
_WIDEST_FOR_QUANTILES = 1_500

_SMALL_Q = ("0.5", "0.25", "0.1", "0.95")
_HARD_Q = ("0.025", "0.5", "0.975", "1e-10", "1e-20", "1e-300", "0.9999999999", "0", "1")

# Where 1 − cdf has lost some digits, and all; a far tail; the last normal doubles, and the subnormal ones.
_DEPTHS = (9, 20, 100, 303, 316)


@dataclass(eq=False)
class OneSample(Design):
    """`build` makes the family from its `inputs`, of which `parameter` is what tests and intervals are about.

    A sample size is a value of the input `size`; if that is the parameter, it multiplies it. `most` bounds k,
    and `population` bounds the size. If the count `falls`, it does so as the parameter rises. Where the parameter
    has no upper end, `outer_width` bounds what the outcomes outside a range add to an exact interval's mean width.
    """

    build: Callable[..., Family]
    examples: Examples
    parameter: str = ""
    size: str = ""
    most: str = ""
    population: str = ""
    falls: bool = False
    outer_width: Callable[[Family, range, Fraction], Real] | None = None

    def __post_init__(self) -> None:
        self.name, self.data, self.counts = self.build.__name__, ("k",), {"k": self.most or "n"}
        self._reader = Method(self.name, cast(Any, self.build), inputs_of(self.build), Result, "", "")
        self.inputs = self._reader.inputs
        kind = self.inputs[self.parameter].kind if self.parameter else None
        high = kind.most if isinstance(kind, Between) else None
        self.estimand = Estimand(
            self.parameter, lambda at: Real(at[self.parameter]), 0, high, None, self.parameter
        )

    def family(self, values: Inputs) -> Family:
        return self.build(**self._reader.read({name: values.get(name) for name in self.inputs}))

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        if method.result.kinds.get("value") == "probability":
            yield from (
                ("k off by one, as in P(X ≥ k) for P(X > k)", {"k": values["k"] + step}) for step in (-1, 1)
            )
        yield from super().misreadings(method, values)

    @property
    def together(self) -> Sequence[tuple[str, ...]]:
        return [*self.counts.items(), ("a", "b")]

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        for parameters in _sets(self.examples.small, size):
            family = self.family(parameters)
            low = -size - 2 if family.low is None else family.low
            high = size + 4 if family.high is None else family.high
            name, points = ("q", _SMALL_Q) if "q" in method.inputs else ("k", range(low, high + 1))
            yield from (_for(method, {**parameters, name: point}) for point in points)

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        if issubclass(method.result, TestResult) and self.examples.tying:
            yield from self._near_ties(self.examples.tying, random)
            yield from self._next_to_five_percent(inverse_of(method), random.randint(12, 30))
        each = [self._points(method, parameters, random) for parameters in _sets(self.examples.hard, 0)]
        # In turns, so that a short list still holds every set of parameters.
        yield from (given for turn in itertools.zip_longest(*each) for given in turn if given)

    def _points(self, method: Method, parameters: Given, random: Random) -> Iterator[Given]:
        family = self.family(parameters)
        if "q" not in method.inputs:
            with contextlib.suppress(ExactError):
                yield from (_for(method, {**parameters, "k": k}) for k in _outcomes(family, random))
        elif family.spread < _WIDEST_FOR_QUANTILES:
            yield from ({**parameters, "q": q} for q in _HARD_Q)

    def _near_ties(self, tying: Callable[[float, int], float], random: Random) -> Iterator[Given]:
        """A parameter, to ten digits, at which two outcomes on opposite sides are equally probable."""
        for _ in range(3):
            size = random.randint(12, 30)
            parameters = _sets(self.examples.small, size)[0]
            family = self.family(parameters)
            assert isinstance(family, Unimodal)
            left, right = family.mode - random.randint(4, 5), family.mode + random.randint(2, 3)
            root = tying(float(family.pmf(left) / family.pmf(right)) ** (1 / (right - left)), size)
            yield from ({**parameters, self.parameter: f"{root:.9e}", "k": k} for k in (left, right))

    def _next_to_five_percent(self, interval: Method | None, size: int) -> Iterator[Given]:
        """At an end of the central 90% interval, cut to seven digits, one tail is within 1e-6 of .05."""
        if interval:
            given = _for(interval, {**_sets(self.examples.small, size)[0], "k": size // 3})
            ends = interval(**given, level="0.9").fields
            yield from ({**given, self.parameter: ends[end].digits(7)} for end in ("lower", "upper"))


def _sets(examples: str, size: int) -> list[dict[str, str]]:
    return [read_words(words.split()) for words in examples.format(n=size, twice=2 * size + 2).split(";")]


def _outcomes(family: Family, random: Random) -> Iterator[int]:
    centre, low, high = math.floor(family.mean), family.low, family.high
    for z in (0, -1.96, 1.96, random.uniform(-4, 4)):
        yield centre + round(z * family.spread)
    for end, step in ((low, -1), (high, 1)):
        if end is not None and abs(end - centre) < 10**4:
            yield from (end, end - step, end + step)
    for depth in _DEPTHS:
        tiny, guess = Fraction(1, 10**depth), round(family.spread * math.sqrt(4.6 * depth))
        yield first_true(lambda k: family.pmf(k) < tiny, centre + guess, centre, high) - 1  # noqa: B023
        yield first_true(lambda k: family.pmf(k) > tiny, centre - guess, low, centre)  # noqa: B023


def _for(method: Method, given: Given) -> Given:
    return {name: value for name, value in given.items() if name in method.inputs}
