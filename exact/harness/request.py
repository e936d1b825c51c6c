"""From what a user asks for to the targets, their cases and the finished check."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any

from exact.catalogue.lookup import lookup
from exact.documents.cells import Mark
from exact.documents.sheet import read_sheet
from exact.errors import InputError, quoted, suggestion
from exact.harness.accuracy import digits_for
from exact.harness.default_cases import default_cases
from exact.harness.libraries import LIBRARIES
from exact.harness.libraries.library import Call, Library, LibraryCall
from exact.harness.libraries.r import start_r
from exact.harness.libraries.template import Template, require_inputs
from exact.harness.run import Check, Outcome, examine
from exact.harness.targets.command import Command
from exact.harness.targets.function import Function, address_of, open_session
from exact.harness.targets.results import Results, headings
from exact.harness.targets.session import Session
from exact.harness.targets.target import Settings, Target
from exact.parallel import Progress, silent
from exact.registry.case import Case
from exact.registry.method import Method, all_methods
from exact.tables.reading import Table, read_table


@dataclass
class Request:
    """Everything but the target. `settings` hold some inputs to a value, or to a list of values."""

    methods: Sequence[str] = ()
    settings: Mapping[str, object] = field(default_factory=dict)
    table: Path | None = None
    fields: Sequence[str] = ()
    rtol: float = 1e-9
    timeout: float = 5
    seed: int = 0
    max_count: int | None = None
    progress: Progress = silent
    call: str | None = None

    def __post_init__(self) -> None:
        if not (self.rtol == 0 or 1e-50 <= self.rtol < 1):
            raise InputError(f"rtol={self.rtol} is not a relative tolerance. Give one like 1e-9, below 1.")
        if not (self.timeout > 0 and math.isfinite(self.timeout)):
            raise InputError(f"timeout={self.timeout} is not a number of seconds above 0.")
        self.timeout = min(self.timeout, 10**6)
        self._table = None if self.table is None else read_table(self.table)
        if self._table and self.methods and not _fits(self._table.method.name, self.methods):
            raise InputError(
                f"{self.table} is a table of {self._table.method.name}, not of {self.methods[0]}."
            )

    def check(self, target: str | Callable[..., Any]) -> Check:
        """Check a library by its name, a function, or a function's address."""
        if isinstance(target, str) and target.lower() in LIBRARIES:
            return self._check_library(LIBRARIES[target.lower()])
        address = target if isinstance(target, str) else address_of(target)
        if ":" not in address:
            hint = (
                suggestion(address, LIBRARIES)
                or f" Give {', '.join(LIBRARIES)}, module:function or file.py:function."
            )
            raise InputError(f"there is no target {quoted(address)}.{hint}")
        method = self._one_method(address.rpartition(":")[2])
        with closing(open_session(target, self.timeout)) as session:
            function = Function(
                address, session, method, self.fields, self._settings(method), self.timeout, self.call
            )
            return self._finished(address, [self._examine(function)])

    def check_command(self, command: str) -> Check:
        method = self._one_method()
        target = Command(command, method, self.fields, self._settings(method), self.timeout)
        return self._finished(command, [self._examine(target)])

    def check_results(
        self, path: Path, sheet: str | None, encoding: str | None, decimal: Mark | None
    ) -> Check:
        if self.table:
            raise InputError("--results brings its own inputs. Leave out --table, and give --method.")
        method = self._one_method()
        contents = read_sheet(path, headings(method), sheet=sheet, encoding=encoding, decimal=decimal)
        target = Results(contents, method, self.fields, self._settings(method))
        cases = list(filter(target.takes, target.cases))
        return self._finished(target.name, [examine(target, cases, self.rtol, False, self.progress)])

    def _with_own_call(self, library: Library, code: str) -> Library:
        """The library with the user's call in place of its own. In R, a call of a package reports that version."""
        method = self._one_method()
        template = Template.of_call(code, method, library.is_r)
        require_inputs(template, method, self.settings)
        if library.is_r and (package := re.search(r"\b([A-Za-z][\w.]*)::", code)):
            library = replace(library, name=package[1], start=partial(start_r, package[1]))
        name = code.partition("(")[0].strip() or code
        return replace(
            library, calls=[Call(name, method.name, template.text, fields=tuple(self.fields))], implied=()
        )

    def _check_library(self, library: Library) -> Check:
        if self.call is not None:
            library = self._with_own_call(library, self.call)
        elif self.fields:
            raise InputError(f"--field is for your own targets. The fields of {library.name} are fixed.")
        wanted = [self._table.method.name] if self._table else self.methods
        offered = sorted({call.method for call in library.available})
        for pattern in wanted:
            if not any(_fits(name, [pattern]) for name in offered):
                hint = "" if pattern in all_methods() else suggestion(pattern, offered)
                raise InputError(
                    f"{library.name} has no counterpart of {quoted(pattern)}.{hint or ' See docs/tasks/validate.md.'}"
                )
        calls = [call for call in library.available if not wanted or _fits(call.method, wanted)]
        calls = [call for call in calls if set(self.settings) <= set(lookup(call.method).inputs)] or calls
        settings = [self._settings(lookup(call.method)) for call in calls]
        with closing(Session(library.name, library.start, self.timeout)) as session:
            targets = [
                LibraryCall(library, call, session, each, self.timeout)
                for call, each in zip(calls, settings, strict=True)
            ]
            return self._finished(
                f"{library.name} {session.about['version']}", list(map(self._examine, targets))
            )

    def _one_method(self, function_name: str = "") -> Method:
        if len(self.methods) > 1:
            raise InputError("only a built-in target takes more than one --method.")
        if not (self._table or self.methods or function_name in all_methods()):
            raise InputError("say which method this computes, with --method or --table. See `exact methods`.")
        method = (
            self._table.method if self._table else lookup(self.methods[0] if self.methods else function_name)
        )
        for name in self.fields:
            if name not in method.fields:
                raise InputError(
                    f"{method.name} has no field {quoted(name)}. Its fields are {', '.join(method.fields)}."
                )
        return method

    def _settings(self, method: Method) -> Settings:
        def values(name: str, raw: object) -> list[Any]:
            kind = method.input(name).kind
            listed = (
                raw.split(",") if isinstance(raw, str) else raw if isinstance(raw, list | tuple) else [raw]
            )
            return [kind.read(name, each) for each in ([raw] if kind.has_commas else listed)]

        return {name: values(name, raw) for name, raw in self.settings.items()}

    def _examine(self, target: Target) -> Outcome:
        if self.max_count is not None:
            target.reach = min(self.max_count, target.reach or self.max_count)
        if self._table is None:
            return examine(target, default_cases(target, self.seed), self.rtol, True, self.progress)
        offered = _cases_of(self._table, self.rtol)
        cases = list(filter(target.takes, offered))
        if len(cases) < len(offered):
            example = next(case for case in offered if not target.takes(case))
            target.note(
                f"It does not take {len(offered) - len(cases):,} of the table's rows, such as {example.short_words}."
            )
        if not isinstance(target, Command):
            # Time-outs on the large rows must not use up the patience that the small ones need.
            cases.sort(key=lambda case: case.size)
        return examine(target, cases, self.rtol, False, self.progress)

    def _finished(self, subject: str, outcomes: list[Outcome]) -> Check:
        if not any(outcome.rows for outcome in outcomes):
            notes = [note for outcome in outcomes for note in outcome.target.notes]
            remedy = " If it always uses an option, say so, as in alternative=less." if notes else ""
            cause = (
                notes[-1] + remedy if notes else "No case fits both the target and the inputs that you gave."
            )
            raise InputError(f"nothing was checked. {cause}")
        return Check(subject, self.rtol, [outcome for outcome in outcomes if outcome.rows])


def _fits(name: str, patterns: Sequence[str]) -> bool:
    """`binomial` stands for all of binomial.*."""
    return any(name.startswith(f"{pattern}.") or fnmatchcase(name, pattern) for pattern in patterns)


def _cases_of(table: Table, rtol: float) -> list[Case]:
    """A table with too few digits for the tolerance gives only its inputs."""
    method, is_precise = table.method, table.digits >= digits_for(rtol)
    return [
        Case(
            method,
            {name: text for name, text in record.items() if name in method.inputs and text},
            {name: record.get(name, "") for name in method.fields} if is_precise else None,
        )
        for record in table.records()
    ]
