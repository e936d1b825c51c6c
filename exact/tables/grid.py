"""A grid of inputs, from words such as n1=5,10 n2=n1 p=0.05..0.95:0.05."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact import limits
from exact.arith.reading import read_rational
from exact.errors import InputError, quoted, suggestion
from exact.registry.inputs import Between, Input, Integer, Kind
from exact.registry.method import Method


@dataclass(frozen=True)
class _Steps:
    """An arithmetic progression that is never held in memory."""

    first: Any
    step: Any = 0
    count: int = 1

    def __iter__(self) -> Iterator[Any]:
        yield self.first
        for index in range(1, self.count):
            yield self.first + index * self.step

    @property
    def last(self) -> Any:
        return self.first + (self.count - 1) * self.step if self.count > 1 else self.first


class Grid:
    """Every combination of the values given, in an order that depends on the method alone.

    A count that is left out runs over its support. A combination that cannot occur, such as x1 > n1,
    is passed over, but a count that fits no row at all is an error.
    """

    def __init__(self, method: Method, specs: Mapping[str, str], run_counts: bool = True) -> None:
        for name in specs:
            method.input(name)
        self.method = method
        self.specs = {name: specs[name].strip() for name in method.inputs if name in specs}
        self._copies = {name: spec for name, spec in self.specs.items() if spec in method.inputs}
        self._listed = {
            name: _read_spec(method.inputs[name], spec, method)
            for name, spec in self.specs.items()
            if name not in self._copies
        }
        for name, each in method.inputs.items():
            if name not in specs and not each.is_required and each.default is not None:
                self._listed[name] = [_Steps(each.kind.read(name, each.default))]
        self._running = [
            name for name, each in method.inputs.items() if name not in specs and self._runs(each, run_counts)
        ]
        self.columns = [
            name for name in method.inputs if name in {*self._listed, *self._copies, *self._running}
        ]
        if missing := method.missing(self.columns):
            names = [name for name in missing if not _is_count(method.inputs[name].kind)] or missing
            raise InputError(f"{method.name} needs {names[0]}. See `exact methods {method.name}`.")
        self._order = self._ordered()
        self._copies = {name: self._original(name) for name in self._copies}
        self._check_counts()

    @property
    def varying(self) -> list[str]:
        """The inputs that are given more than one value."""
        return [
            name
            for name in self.columns
            if self._copies.get(name, name) in self._running or self.length(name) > 1
        ]

    def count(self, limit: limits.Limit = limits.TABLE_ROWS) -> int:
        """The number of combinations, those that cannot occur included. It refuses too many at once."""
        listed = math.prod(map(self.length, self._listed))
        limit.require(listed, "the number of rows")
        if not self._running:
            return listed
        rows, most = 0, limit.value
        for values in self._fill({}, self._order[: self._order.index(self._running[0])]):
            supports = [self._support(name, values) for name in self._running]
            rows += math.prod(support.stop - support.start for support in supports)
            if rows > most:
                limit.require(rows, "the number of rows so far")
        return rows

    def __iter__(self) -> Iterator[dict[str, str]]:
        """Each row's inputs, as texts."""
        kinds = {name: self.method.inputs[name].kind for name in self.columns}
        fault: InputError | None = None
        empty = True
        for values in self._fill(dict.fromkeys(self.method.inputs), self._order):
            try:
                for name, kind in kinds.items():
                    kind.check(name, values)
            except InputError as error:
                fault = fault or error
                continue
            empty = False
            yield {name: kind.write(values[name]) for name, kind in kinds.items()}
        if empty:
            raise fault or InputError("the grid has no rows.")

    def _fill(self, values: dict[str, Any], names: list[str]) -> Iterator[dict[str, Any]]:
        if not names:
            yield values
            return
        name, rest = names[0], names[1:]
        if name in self._copies:
            choices: Any = [self.method.inputs[name].kind.read(name, values[self._copies[name]])]
        elif name in self._listed:
            choices = (value for steps in self._listed[name] for value in steps)
        else:
            choices = self._support(name, values)
        for values[name] in choices:
            yield from self._fill(values, rest)

    def _support(self, name: str, values: dict[str, Any]) -> range:
        known = dict.fromkeys(self.method.inputs) | values
        try:
            for other in values.keys() - {*self._running, *self._copies}:
                if known[other] is not None and not _is_count(self.method.inputs[other].kind):
                    self.method.inputs[other].kind.check(other, known)
            support = self.method.inputs[name].kind.support(known)
        except InputError:
            if self.varying == self._running:
                raise
            return range(0)
        if support is None:
            raise InputError(f"{name} has no upper end here, so give its values, as in {name}=0..50.")
        return support

    def _runs(self, each: Input, run_counts: bool) -> bool:
        kind = each.kind
        return (
            run_counts
            and isinstance(kind, Integer)
            and _is_count(kind)
            and (each.is_required or kind.at_most in self.specs)
        )

    def _ordered(self) -> list[str]:
        """Counts vary fastest, and a copy comes right after what it copies."""
        own = [name for name in self.columns if name in self._listed]
        order = sorted(own, key=lambda name: _is_count(self.method.inputs[name].kind)) + self._running
        waiting = dict(self._copies)
        while ready := [name for name, source in waiting.items() if source in order]:
            for name in ready:
                order.insert(order.index(waiting.pop(name)) + 1, name)
        for name, source in waiting.items():
            raise InputError(
                f"{name}={source} copies an input that has no values of its own. Give {source} some."
            )
        return order

    def _original(self, name: str) -> str:
        return self._original(self._copies[name]) if name in self._copies else name

    def _check_counts(self) -> None:
        def greatest(name: str) -> Any:
            name = self._copies.get(name, name)
            return max(steps.last for steps in self._listed[name]) if name in self._listed else None

        for name in self._listed:
            kind = self.method.inputs[name].kind
            if isinstance(kind, Integer) and kind.at_most and greatest(kind.at_most) is not None:
                kind.check(name, {name: greatest(name), kind.at_most: greatest(kind.at_most)})

    def length(self, name: str) -> int:
        """How many values are listed for an input, or for the one that it copies."""
        name = self._copies.get(name, name)
        return sum(steps.count for steps in self._listed[name]) if name in self._listed else 1


def _is_count(kind: Kind) -> bool:
    return isinstance(kind, Integer) and (kind.outcomes is not None or kind.at_most is not None)


def _read_spec(each: Input, spec: str, method: Method) -> list[_Steps]:
    numeric = isinstance(each.kind, Integer | Between)
    if numeric and spec.isidentifier() and (hint := suggestion(spec, method.inputs.keys() - {each.name})):
        raise InputError(f"{each.name}={quoted(spec)} is not a number or the name of an input.{hint}")
    return [
        _read_range(each, part) if numeric and ".." in part else _Steps(each.kind.read(each.name, part))
        for part in spec.split(";" if each.kind.has_commas else ",")
    ]


def _read_range(each: Input, text: str) -> _Steps:
    span, colon, stride = text.partition(":")
    first, last = (each.kind.read(each.name, end) for end in span.split("..", 1))
    step: Fraction | int = read_rational(stride, f"the step of {each.name}") if colon else 1
    if last < first or step <= 0:
        raise InputError(
            f"{each.name}={quoted(text)} is empty. Write first..last:step, rising, with a positive step."
        )
    if not colon and (last - first).denominator != 1:
        raise InputError(f"{each.name}={quoted(text)} needs a step, as in 0.05..0.95:0.05.")
    if isinstance(each.kind, Integer):
        step = Integer(1).read(f"the step of {each.name}", step)
    return _Steps(first, step, (last - first) // step + 1)
