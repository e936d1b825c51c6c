"""A user's Python function."""

import inspect
import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from exact.errors import InputError
from exact.harness.accuracy import error_of
from exact.harness.targets import worker
from exact.harness.targets.child import fork
from exact.harness.targets.session import Session, number_of, python_worker
from exact.harness.targets.target import Answer, Failure, Patience, Settings, Target
from exact.harness.verdicts import true_values
from exact.registry.case import Case
from exact.registry.method import Method


def address_of(function: Callable[..., Any]) -> str:
    name = getattr(function, "__qualname__", type(function).__name__)
    return f"{getattr(function, '__module__', None) or '__main__'}:{name}"


def open_session(function: str | Callable[..., Any], timeout: float) -> Session:
    """A worker for a function, or for its address: module:function or file.py:function."""
    if callable(function):
        if hasattr(os, "fork"):
            return Session(
                address_of(function),
                lambda: fork(lambda: worker.serve(lambda: worker.load_function(function))),
                timeout,
            )
        return open_session(f"{inspect.getfile(function)}:{function.__qualname__}", timeout)
    home = function.rpartition(":")[0]
    if home.endswith(".py") and not Path(home).is_file():
        raise InputError(f"there is no file {home}.")
    return Session(function, lambda: python_worker("function", function), timeout)


class Function(Target):
    """It is passed the inputs that its signature takes. The default inputs vary those that it names."""

    def __init__(
        self,
        address: str,
        session: Session,
        method: Method,
        fields: Sequence[str],
        settings: Settings,
        timeout: float,
    ) -> None:
        super().__init__(address, method, fields, settings)
        self._session, self._patience = session, Patience(timeout)
        self._required: list[str] = session.about["required"]
        self._pvalue_at: int | None = None
        self.varied = set(session.about["names"]) & set(method.inputs)
        self.passed = set(method.inputs) if session.about["takes_any"] else self.varied
        inputs = f"The inputs of {method.name} are {', '.join(method.inputs)}; name its arguments so."
        if unknown := [name for name in self._required if name not in method.inputs]:
            raise InputError(f"{address} needs {', '.join(unknown)}. {inputs}")
        if missing := method.missing({*self.passed, *settings}):
            raise InputError(f"{address} does not take {', '.join(missing)}. {inputs}")

    def takes(self, case: Case) -> bool:
        return super().takes(case) and all(case.values[name] is not None for name in self._required)

    def answers(self, cases: Sequence[Case]) -> Iterator[Answer]:
        requests = [json.dumps({"inputs": self._arguments(case), "fields": self.fields}) for case in cases]
        for case, reply in zip(cases, self._session.ask(requests, self._patience), strict=True):
            if isinstance(reply, Failure):
                yield reply
                continue
            values = reply if isinstance(reply, Mapping) else self._named(case, reply)
            yield {
                field: number_of(values[field])
                if field in values
                else Failure("output", f"returned no {field}")
                for field in self.fields
            }

    def reproduction(self, case: Case) -> str:
        home, _, name = self.name.rpartition(":")
        arguments = ", ".join(f"{key}={value!r}" for key, value in self._arguments(case).items())
        if "<" in name:  # A lambda or a closure cannot be imported.
            return f"{name.rpartition('.')[2]}({arguments})"
        if not home.endswith(".py"):
            return f"from {home} import {name.partition('.')[0]}; {name}({arguments})"
        first, dot, rest = name.partition(".")
        return f"import runpy; runpy.run_path({home!r})[{first!r}]{dot}{rest}({arguments})"

    def _arguments(self, case: Case) -> dict[str, Any]:
        return {name: value for name, value in case.plain_values().items() if name in self.passed}

    def _named(self, case: Case, values: list[Any]) -> dict[str, Any]:
        """A plain tuple holds the fields in order, but tests return (statistic, pvalue) as often as the reverse."""
        if self.fields != ("pvalue",) or len(values) < 2:
            return dict(zip(self.fields, values, strict=False))
        if self._pvalue_at is not None:
            return {"pvalue": values[self._pvalue_at]}
        right = true_values(case, self.fields, 20).get("pvalue")
        fits = [
            at
            for at, number in enumerate(map(number_of, values[:2]))
            if right is not None and not isinstance(number, Failure) and number == number
            if error_of(number, right).relative < 1e-6
        ]
        if len(fits) == 1 and right not in (0, 1):
            self._pvalue_at = fits[0]
            self.note(f"The p-value was read from position {fits[0]} of the tuple.")
        return {"pvalue": values[fits[0] if fits else 0]}
