"""The kinds of input. A method's annotations name them, and all reading and checking follows."""

import contextlib
import inspect
import os
import re
import types
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from gmpy2 import mpz

from exact import limits
from exact.arith.reading import read_rational, write_rational
from exact.errors import InputError, quoted, suggestion

Inputs = Mapping[str, Any]


class Kind(ABC):
    """How one input is read, checked and written."""

    # Whether a value is written with commas, so that a grid must not split it at them.
    has_commas = False
    # Whether it says where the data are, as a file's name does.
    is_source = False
    # Whether it asks for a simulation, of which no power can be summed.
    is_simulation = False
    # What a caller may pass, for the type stubs.
    hint = "Numeric"

    @abstractmethod
    def read(self, name: str, raw: object) -> Any:
        """The value of a text, or of a Python object. A value that was read reads as itself."""

    @abstractmethod
    def describe(self) -> str:
        """The values allowed, in a few words."""

    def write(self, value: Any) -> str:
        """A text that reads back as the value."""
        return str(value)

    def check(self, name: str, inputs: Inputs) -> None:  # noqa: B027
        """Raise `InputError` if the value does not fit the other inputs."""

    def recognises(self, raw: object) -> bool:
        """Whether a value that is passed first, with no name, can only be meant for an input of this kind."""
        return False

    def support(self, inputs: Inputs) -> range | None:
        """The values that a count runs over when a grid leaves it out, given the other inputs."""
        return None

    def is_at_edge(self, value: Any, inputs: Inputs) -> bool:
        """Whether the value is an extreme one, such as no successes or p = 1."""
        return False


@dataclass(frozen=True)
class Integer(Kind):
    """An integer from `least` on, and no more than the input that `at_most` names."""

    least: int | None = 0
    at_most: str | None = None
    meaning: str = ""
    outcomes: Callable[[Inputs], range | None] | None = None

    def read(self, name: str, raw: object) -> int:
        if type(raw) is str and len(raw) < 20 and raw.isascii() and raw.isdecimal():
            raw = int(raw)
        value = raw if type(raw) is int else read_rational(raw, name)
        if value.denominator != 1:
            raise InputError(f"{name}={raw} is not an integer. {self._explained(name)}")
        if self.least is not None and value < self.least:
            fault = "is negative" if value < 0 else f"is less than {self.least}"
            raise InputError(f"{name}={raw} {fault}. {self._explained(name)}")
        _require_short(name, value)
        return int(value)

    def describe(self) -> str:
        if self.least is None:
            return "an integer"
        return f"an integer from {self.least}" + (f" to {self.at_most}" if self.at_most else " up")

    def write(self, value: int) -> str:
        return str(mpz(value))

    def check(self, name: str, inputs: Inputs) -> None:
        if self.at_most and inputs[self.at_most] is not None and inputs[name] > inputs[self.at_most]:
            raise InputError(
                f"{name}={self.write(inputs[name])} is more than {self.at_most}={self.write(inputs[self.at_most])}. "
                + self._explained(name)
            )

    def support(self, inputs: Inputs) -> range | None:
        if self.outcomes is not None:
            return self.outcomes(inputs)
        return range(self.least or 0, inputs[self.at_most] + 1) if self.at_most else None

    def is_at_edge(self, value: int, inputs: Inputs) -> bool:
        return self.at_most is not None and value in (0, inputs[self.at_most])

    def _explained(self, name: str) -> str:
        return f"{name} {self.meaning}." if self.meaning else f"Give {self.describe()}."


class _OfSimulation(Integer):
    is_simulation = True


@dataclass(frozen=True)
class Between(Kind):
    """A rational from `least` to `most`. The brackets in `ends` say which of the two it may equal."""

    least: int | None
    most: int | None
    ends: Literal["[]", "()", "[)", "(]"] = "[]"

    def read(self, name: str, raw: object) -> Fraction:
        value = read_rational(raw, name)
        if not self._holds(value):
            percent = self.most == 1 and value > 1 and self._holds(value / 100)
            hint = f"; did you mean {write_rational(value / 100)}?" if percent else "."
            raise InputError(f"{name}={quoted(raw)[1:-1]} is not {self.describe()}{hint}")
        _require_short(name, value)
        return value

    def describe(self) -> str:
        left = "(-inf" if self.least is None else f"{self.ends[0]}{self.least}"
        right = "inf)" if self.most is None else f"{self.most}{self.ends[1]}"
        return f"a number in {left}, {right}"

    def write(self, value: Fraction) -> str:
        return write_rational(value)

    def is_at_edge(self, value: Fraction, inputs: Inputs) -> bool:
        return value in (self.least, self.most)

    def _holds(self, value: Fraction) -> bool:
        above = self.least is None or value > self.least or (value == self.least and self.ends[0] == "[")
        return above and (
            self.most is None or value < self.most or (value == self.most and self.ends[1] == "]")
        )


@dataclass(frozen=True)
class Choice(Kind):
    """One of a few words. A `Literal` annotation gives this kind."""

    words: tuple[str, ...]

    def read(self, name: str, raw: object) -> str:
        for word in self.words:
            if raw == word or _plain(str(raw)) == _plain(word):
                return word
        hint = suggestion(str(raw), self.words)
        raise InputError(f"{name}={quoted(raw)} is not {self.describe()}.{hint}")

    def describe(self) -> str:
        return "one of " + ", ".join(self.words)


class Flag(Kind):
    """True or false. A `bool` annotation gives this kind."""

    hint = "bool"

    def read(self, name: str, raw: object) -> bool:
        word = str(raw).strip().lower()
        if word not in ("true", "yes", "1", "false", "no", "0"):
            raise InputError(f"{name}={quoted(raw)} is not true or false.")
        return word in ("true", "yes", "1")

    def describe(self) -> str:
        return "true or false"

    def write(self, value: bool) -> str:
        return "true" if value else "false"


@dataclass(frozen=True)
class Listed(Kind):
    """One number for each `item`, of which there are `least` or more: a sequence, or a text such as 1,0,3."""

    each: Kind
    item: str
    least: int = 1

    has_commas = True
    hint = "Numbers"

    def read(self, name: str, raw: object) -> tuple[Any, ...]:
        if isinstance(raw, Mapping | Set | bytes):
            raise InputError(
                f"{name} must be a list in the order of the {self.item}s, not a {type(raw).__name__}."
            )
        if isinstance(raw, str):
            text = raw.strip().strip("[]()").strip()
            items: list[object] = list(re.split(r"\s*,\s*|\s+", text)) if text else []
        else:
            items = list(raw) if isinstance(raw, Iterable) and getattr(raw, "ndim", 1) != 0 else [raw]
        if len(items) < self.least:
            fault = (
                f"needs {self.least} {self.item}s or more" if items else f"is empty, and needs a {self.item}"
            )
            raise InputError(f"{name} {fault}. Give {self.describe()}.")
        numbers = []
        for at, item in enumerate(items, 1):
            try:
                numbers.append(self.each.read(name, item))
            except InputError as error:
                raise InputError(f"{self.item} {at}: {error}") from None
        return tuple(numbers)

    def describe(self) -> str:
        return f"{self.each.describe()} for each {self.item}, with commas between them"

    def write(self, value: tuple[Any, ...]) -> str:
        return ",".join(map(self.each.write, value))


class Text(Kind):
    """Words that say where the data are, such as the name of a file."""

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


def _plain(word: str) -> str:
    return word.strip().lower().replace("_", "-").replace(".", "-").replace(" ", "-")


Size = Annotated[int, Integer(1, meaning="is the size of a group, which cannot be empty")]
Successes1 = Annotated[int, Integer(at_most="n1", meaning="counts the successes among n1")]
Successes2 = Annotated[int, Integer(at_most="n2", meaning="counts the successes among n2")]
Probability = Annotated[Fraction, Between(0, 1)]
Level = Annotated[Fraction, Between(0, 1, "()")]
Positive = Annotated[Fraction, Between(0, None, "()")]
NonNegative = Annotated[Fraction, Between(0, None)]
Runs = Annotated[int, _OfSimulation(100, meaning="counts the simulated experiments")]
Seed = Annotated[int, _OfSimulation(meaning="starts the random numbers")]
Alternative = Literal["two-sided", "less", "greater"]

DEFAULT_LEVEL = Fraction(19, 20)
DEFAULT_ALPHA = 1 - DEFAULT_LEVEL


def _require_short(name: str, value: int | Fraction) -> None:
    """1e999999 is quick to type, but every digit of its integer part has to be computed with."""
    bits = value.numerator.bit_length() - value.denominator.bit_length()
    if bits > 64:
        limits.NUMBER_LENGTH.require(bits * 30_103 // 100_000, f"the length of {name}, written out,")


REQUIRED = inspect.Parameter.empty


@dataclass(frozen=True)
class Input:
    """An input whose default is None may be left out, and then has no value."""

    name: str
    kind: Kind
    default: Any = REQUIRED

    def listed(self, raw: object) -> list[object] | None:
        """The values, if several are given. None for one value, even if that is a list or a table."""
        if isinstance(raw, str) or not isinstance(raw, Iterable) or getattr(raw, "ndim", 1) == 0:
            return None
        if self.kind.has_commas:
            with contextlib.suppress(InputError):
                self.kind.read(self.name, raw)
                return None
        return list(raw)

    @property
    def is_required(self) -> bool:
        return self.default is REQUIRED

    @cached_property
    def default_value(self) -> Any:
        """The default as a checked value, or None if there is none."""
        return None if self.is_required or self.default is None else self.kind.read(self.name, self.default)


def inputs_of(function: Callable[..., object], skip: int = 0) -> list[Input]:
    """The inputs that a function's annotations declare, after its first `skip` parameters."""
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    return [Input(each.name, kind_of(each.annotation), each.default) for each in parameters]


def kind_of(annotation: Any) -> Kind:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Union, types.UnionType):
        return kind_of(arguments[0])
    if origin is Annotated and isinstance(arguments[1], Kind):
        return arguments[1]
    if origin is Literal:
        return Choice(arguments)
    if annotation is bool:
        return Flag()
    raise TypeError(f"{annotation} names no kind of input; see exact.registry.inputs")


def read_words(words: Iterable[str]) -> dict[str, str]:
    """Words of the form name=value, as a mapping."""
    given: dict[str, str] = {}
    for word in words:
        name, equals, text = word.partition("=")
        if not (name and equals):
            raise InputError(f"{quoted(word)} is not of the form name=value, as in n1=25.")
        if name in given:
            raise InputError(f"{quoted(name)} is given twice.")
        given[name] = text
    return given


def write_words(inputs: Mapping[str, str]) -> str:
    """Inputs as they are typed on the command line."""
    return " ".join(f"{name}={text}" for name, text in inputs.items())
