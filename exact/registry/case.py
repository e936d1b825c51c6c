"""A method at one set of inputs. Checks, audits and operating characteristics all speak of these."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from exact.arith.real import Real
from exact.caching import cached
from exact.errors import ExactError, InputError, UndefinedError, quoted, suggestion
from exact.registry.declarations import Cost, Ordering
from exact.registry.design import Design, Given, Outcome
from exact.registry.inputs import Inputs, write_words
from exact.registry.method import Method
from exact.registry.results import Result, TestResult

# Authors often say "one-sided" and no more. `Case.as_printed` takes it as the side on which the data lie.
ONE_SIDED = "one-sided"


class Case:
    """`stored` holds the fields as a certified table gives them, if the case comes from one."""

    def __init__(self, method: Method, given: Given, stored: Mapping[str, str] | None = None) -> None:
        self._set(method, method.read(given), object(), stored)

    def _set(
        self, method: Method, values: dict[str, Any], origin: object, stored: Mapping[str, str] | None = None
    ) -> "Case":
        self.method, self.values, self._origin, self.stored = method, values, origin, stored
        return self

    @classmethod
    def if_valid(cls, method: Method, given: Given) -> "Case | None":
        try:
            return cls(method, given)
        except ExactError:
            return None

    @classmethod
    def as_printed(cls, method: Method, given: Given) -> "Case":
        if given.get("alternative") != ONE_SIDED:
            return cls(method, given)
        case = cls(method, {**given, "alternative": "less"})
        return case.given(alternative=case.side_of_the_data())

    @classmethod
    def planned(cls, method: Method, values: Inputs, origin: object = None) -> "Case":
        """A case from checked values, whose data may be still to come."""
        filled = {name: values.get(name, each.default_value) for name, each in method.inputs.items()}
        return cls.__new__(cls)._set(method, method.checked(filled), origin or object())

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and (self.method, self.values) == (other.method, other.values)

    def __hash__(self) -> int:
        return hash((self.method.name, *self.values.values()))

    def given(self, **values: Any) -> "Case":
        """The case with these checked values in place of its own."""
        for name in values:
            self.method.input(name)
        return Case.planned(self.method, self.values | values, self._origin)

    def changed(self, **changes: object) -> "Case | None":
        """The case with other values for some inputs, if those are valid."""
        try:
            return self.given(**self.method.read(self.values | changes))
        except ExactError:
            return None

    def result(self) -> Result:
        result = _result(self._origin, self)
        if isinstance(result, ExactError):
            raise result
        return result

    def field(self, name: str) -> Real:
        """A field's proved value."""
        if name not in self.method.fields:
            hint = suggestion(name, self.method.fields) or f" It has {', '.join(self.method.fields)}."
            raise InputError(f"{self.method.name} has no field {quoted(name)}.{hint}")
        value = getattr(self.result(), name)
        if value is None:
            raise UndefinedError(f"{self.method.name} has no {name} for these inputs.")
        if not isinstance(value, Real):
            raise InputError(
                f"the {name} for these inputs can only be simulated, so its digits cannot be judged."
            )
        return value

    def at(self, outcome: Outcome) -> Result | None:
        """The result for an outcome of the method's design, or None where it is undefined."""
        try:
            return self.method.run(self.values | dict(zip(self.method.design.data, outcome, strict=True)))
        except UndefinedError:
            return None

    @property
    def design(self) -> Design:
        return next((each for each in self.method.designs if each.holds(self.values)), self.method.design)

    @property
    def ordering(self) -> Ordering | None:
        declared = self.method.ordering
        return declared(self.values) if callable(declared) else declared

    @property
    def is_quick(self) -> bool:
        """Whether the method's declared cost allows all 30 digits unasked. Finding out may itself take a second."""
        if self.method.cost.is_quick is Cost().is_quick:
            return True
        try:
            return self.method.cost.is_quick(self.values) and all(
                value.ready_digits(30) == 30
                for value in self.result().fields.values()
                if isinstance(value, Real)
            )
        except ExactError:
            return True

    @property
    def alternative(self) -> str:
        return str(self.values.get("alternative", "two-sided"))

    @property
    def hypothesis(self) -> Any:
        """The estimand's value under the null hypothesis, if the method declares one."""
        estimand = self.method.estimand
        return estimand and self.values.get(estimand.hypothesis, estimand.null)

    def side_of_the_data(self) -> str:
        if side := self.design.side_of(self.values):
            return side
        if not issubclass(self.method.result, TestResult):
            raise InputError(f"for {self.method.name}, say which side: alternative=less or greater.")
        return min(("less", "greater"), key=lambda side: self.given(alternative=side).field("pvalue"))

    @property
    def is_at_edge(self) -> bool:
        """Whether a count is zero or full, or a parameter is at an end of its range."""
        values, inputs = self.values, self.method.inputs
        return any(
            values.get(count) in (0, values.get(size, 0)) for count, size in self.design.counts.items()
        ) or any(
            value is not None and inputs[name].kind.is_at_edge(value, values)
            for name, value in values.items()
        )

    @property
    def inputs(self) -> dict[str, str]:
        return self.method.write(self.values)

    @cached_property
    def words(self) -> str:
        return write_words(self.inputs)

    @property
    def unusual(self) -> dict[str, Any]:
        """The inputs that have no default, or differ from it."""
        return {
            name: value
            for name, value in self.values.items()
            if value != self.method.inputs[name].default_value
        }

    @property
    def short_words(self) -> str:
        return " ".join(f"{name}={text}" for name, text in self.method.write(self.unusual).items())

    @property
    def options(self) -> tuple[Any, ...]:
        return tuple(self.values[name] for name in self.method.options)

    @property
    def size(self) -> int:
        """The largest number among the inputs, rounded up."""
        return max((math.ceil(abs(number)) for number in _numbers(self.values)), default=0)

    @cached_property
    def simplicity(self) -> tuple[int, int, int, str]:
        """A total order: small samples first, then usual options, then short spellings."""
        sizes = {name: value for name, value in self.values.items() if name not in self.design.counts}
        total = sum(int(abs(number)) for number in _numbers(sizes))
        return total, len(self.unusual), len(self.short_words), self.words

    def plain_values(self) -> dict[str, Any]:
        """The inputs that have a value, as float code takes them."""
        return {name: plain(value) for name, value in self.values.items() if value is not None}


@cached(64)
def _result(origin: object, case: Case) -> Result | ExactError:
    """The fields of one case ask for the same neighbours. `origin` keeps apart cases that were made afresh."""
    try:
        return case.method.run(case.values)
    except ExactError as error:
        return error


def _numbers(values: Any) -> list[Fraction]:
    if isinstance(values, dict):
        return _numbers(list(values.values()))
    if isinstance(values, list | tuple):
        return [number for value in values for number in _numbers(value)]
    return [values] if type(values) in (int, Fraction) else []


def plain(value: Any) -> Any:
    """A checked value as float code takes it."""
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Fraction):
        return float(value) if abs(value) < 2**1023 else int(value)
    return value
