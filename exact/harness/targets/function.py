"""A user's Python function."""

import inspect
import itertools
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from exact.errors import InputError
from exact.harness.accuracy import error_of
from exact.harness.default_cases import probe_cases
from exact.harness.libraries.signatures import SPELLINGS, Binding, Signature, bindings
from exact.harness.libraries.template import Template, require_inputs
from exact.harness.targets import worker
from exact.harness.targets.child import fork
from exact.harness.targets.session import Session, number_of, python_worker
from exact.harness.targets.target import Answer, Failure, Patience, Settings, Target
from exact.harness.verdicts import Comparison, judge, true_values
from exact.registry.case import Case, plain
from exact.registry.method import Method

_NEAR = 1e-3
_LARGER_TABLE = [[6, 2, 3], [1, 5, 4], [4, 1, 7]]
_TAILS = {"less": "left_tail", "greater": "right_tail", "two-sided": "two_tail"}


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
    """It is called by `call`, or else by the binding of its signature that gives the most right answers."""

    def __init__(
        self,
        address: str,
        session: Session,
        method: Method,
        fields: Sequence[str],
        settings: Settings,
        timeout: float,
        call: str | None = None,
    ) -> None:
        super().__init__(address, method, fields, settings)
        self._session, self._timeout, self._patience = session, timeout, Patience(timeout)
        self._signature, self.versions = Signature(*session.about["signature"]), session.about["versions"]
        self._pvalue_at: int | None = None
        self._spelling: Mapping[str, str] = {}
        self._as_arrays = False
        self._call = None if call is None else Template.of_call(call, method, is_r=False)
        if self._call is None:
            self._choose_binding()
        else:
            require_inputs(self._call, method, settings)
            self._bind(Binding([self._call], {}))

    def takes(self, case: Case) -> bool:
        values, binding = case.values, self._binding
        needed: list[Sequence[Template]] = [[form] for form in binding.arguments]
        needed += [
            forms for name, forms in binding.keywords.items() if name in (self._signature.required or ())
        ]
        return super().takes(case) and all(any(form.fits(values) for form in forms) for forms in needed)

    def answers(self, cases: Sequence[Case]) -> Iterator[Answer]:
        requests = [
            json.dumps({"call": self._source(case), "fields": self._field_names(case)}) for case in cases
        ]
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
        (home, _, name), source = self.name.rpartition(":"), self._source(case)
        first, dot, rest = name.partition(".")
        if "<" in name:  # A lambda or a closure cannot be imported.
            prelude, function = "", name.rpartition(".")[2]
        elif home.endswith(".py"):
            prelude, function = "import runpy; ", f"runpy.run_path({home!r})[{first!r}]{dot}{rest}"
        else:
            prelude, function = f"from {home} import {first}; ", name
        prelude = "import numpy as np; " * ("np." in source) + "import math; " * ("math." in source) + prelude
        return prelude + re.sub(r"(?<![\w.'\"])f(?=[(.])", lambda _: function, source)

    def _bind(self, binding: Binding) -> None:
        self._binding, self.passed = binding, binding.inputs
        # Whatever **kwargs catches is passed, but is not varied.
        self.varied = self.passed - {name for name in binding.keywords if name not in self._signature.names}

    def _choose_binding(self) -> None:
        candidates = list(bindings(self._signature, self.method, self.settings))
        if len(candidates) == 1 and not candidates[0].text:
            self._bind(candidates[0])
        else:
            self._choose_among(candidates)
        if "alternative" in self.varied:
            self._choose_spelling()
        if self._binding.text:
            self.note(f"As it was called, {self._binding.text}.")
        self._drop_larger_tables()

    def _choose_among(self, candidates: Sequence[Binding]) -> None:
        """Lists are tried before arrays. With no right answer at all, the first that is no guess is taken."""
        scored = []
        for self._as_arrays, binding in itertools.product((False, True), candidates):
            self._bind(binding)
            rows = self._probe(probe_cases(self))
            right = sum(row.relative_error < _NEAR for row in rows)
            if not binding.is_guess or 2 * right > len(rows):
                scored.append((right, sum(not row.failure for row in rows), self._as_arrays, binding))
            if (rows and right == len(rows)) or self._patience.is_spent:
                break
        if not scored:
            raise self._unbound()
        _, _, self._as_arrays, binding = max(scored, key=lambda each: each[:2])
        self._bind(binding)
        self._patience, self._pvalue_at, self.notes = Patience(self._timeout), None, []

    def _choose_spelling(self) -> None:
        """Another spelling is tried only if ours raises an exception."""
        sides = self.settings.get("alternative", ("two-sided", "less"))
        cases = [case.given(alternative=side) for case in probe_cases(self)[:3] for side in sides]
        scored = []
        for self._spelling in SPELLINGS:
            rows = self._probe(cases)
            if not any(row.failure and row.failure.mode == "exception" for row in rows):
                if not self._spelling:
                    return
                scored.append((sum(row.verdict == "ok" for row in rows), self._spelling))
        self._spelling = max(scored, key=lambda each: each[0], default=(0, {}))[1]
        if self._spelling:
            self.note(
                ", ".join(f"{ours} was passed as {theirs!r}" for ours, theirs in self._spelling.items()) + "."
            )

    def _drop_larger_tables(self) -> None:
        """A function of a 2×2 table is not held to larger ones if it refuses them, simulates, or reads one corner."""
        keywords = self._binding.keywords
        if all(len(forms) == 1 for forms in keywords.values()):
            return
        whole, corner = (
            Case(self.method, {"table": rows})
            for rows in (_LARGER_TABLE, [row[:2] for row in _LARGER_TABLE[:2]])
        )
        first, again, of_corner = self.answers([whole, whole, corner])
        if isinstance(first, Failure) or first != again or first == of_corner:
            self._bind(self._binding._replace(keywords={name: forms[:1] for name, forms in keywords.items()}))
            self.note(
                "It was not asked about tables larger than 2×2, which it refuses, simulates or cuts down."
            )

    def _probe(self, cases: Sequence[Case]) -> list[Comparison]:
        self._pvalue_at = None
        answers = zip(cases, self.answers(cases), strict=True)
        return [row for case, answer in answers for row in judge(case, answer, self.fields, _NEAR)]

    def _unbound(self) -> InputError:
        inputs, names = self.method.inputs, self._signature.names
        unknown = [name for name in self._signature.required or () if name not in inputs]
        missing = self.method.missing({*names, *self.settings})
        fault = f"needs {', '.join(unknown)}" if unknown else f"does not take {', '.join(missing)}"
        return InputError(
            f"{self.name} {fault}. The inputs of {self.method.name} are {', '.join(inputs)}; name its arguments so, "
            f"or say how it is called, as in --call 'f({', '.join(self.method.missing(()))})'."
        )

    def _source(self, case: Case) -> str:
        values = case.values
        if self._call is not None:
            return self._call.filled(values, self._literal)
        parts = {
            name: form
            for name, forms in self._binding.keywords.items()
            if (form := next((form for form in forms if form.fits(values)), None))
        }
        unnamed = [
            *self._binding.arguments,
            *(parts.pop(name) for name in self._signature.positional if name in parts),
        ]
        texts = [
            (name, form.filled(values, self._literal))
            for name, form in [*(("", each) for each in unnamed), *parts.items()]
        ]
        texts = [
            (name, f"np.array({text})" if self._as_arrays and text[0] == "[" else text)
            for name, text in texts
        ]
        return "f(" + ", ".join(f"{name}={text}" if name else text for name, text in texts) + ")"

    def _literal(self, value: Any) -> str:
        return repr(self._spelling.get(value, value) if isinstance(value, str) else plain(value))

    def _field_names(self, case: Case) -> dict[str, Sequence[str]]:
        others = {
            "pvalue": ("p_value", "pval", _TAILS[case.alternative]),
            "lower": ("low",),
            "upper": ("high",),
        }
        return {field: (field, *others.get(field, ())) for field in self.fields}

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
