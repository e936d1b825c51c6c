"""A built-in adapter is a list of calls. The line that reproduces a case is the line that was run."""

import importlib.util
import json
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exact.catalogue.lookup import lookup
from exact.errors import InputError
from exact.harness.libraries.template import Template
from exact.harness.targets.child import Child
from exact.harness.targets.session import Session, number_of, python_worker
from exact.harness.targets.target import Answer, Documented, Failure, Patience, Settings, Target
from exact.registry.case import Case

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Call:
    """`source` gives the `fields` in order (by default, the main ones), with the inputs in braces.

    `settings` are the options that the call implies. `where` leaves out the cases for which the library
    documents another meaning. `reach` bounds the default inputs.
    """

    name: str
    method: str
    source: str
    settings: Settings = field(default_factory=dict)
    where: Callable[[Values], bool] = lambda values: True
    reach: int | None = None
    fields: tuple[str, ...] = ()
    # A package that the library may lack. Without it the call is left out.
    needs: str = ""
    documented: Documented | None = None


@dataclass(frozen=True)
class Library:
    """`spellings` are its own for our words. `implied` arguments are its defaults, and are left out."""

    name: str
    calls: Sequence[Call]
    start: Callable[[], Child]
    prelude: str
    spellings: Mapping[str, str]
    implied: Sequence[str]
    # How a list of numbers is written, and a list of lists.
    lists: tuple[str, str] = ("[{}]", "[{}]")
    is_r: bool = False
    # Those of the packages that its calls need which are installed.
    installed: Callable[[], Collection[str]] = tuple

    @property
    def available(self) -> list[Call]:
        """The calls that can be made on this machine."""
        packages = {"", *self.installed()}
        return [call for call in self.calls if call.needs in packages]

    def literal(self, value: Any) -> str:
        if isinstance(value, str):
            return self.spellings.get(value, json.dumps(value))
        if isinstance(value, tuple | list):
            return self.lists[isinstance(value[0], tuple | list)].format(", ".join(map(self.literal, value)))
        if isinstance(value, Fraction) and (value.denominator > 1 or 2**53 < value < 2**1023):
            return repr(float(value))
        return self.spellings.get(str(value), str(value))


def start_python(package: str, prelude: str) -> Child:
    if importlib.util.find_spec(package) is None:
        raise InputError(
            f"{package} is not installed. Install it with `pip install {package.replace('_', '-')}`."
        )
    return python_worker("library", package, prelude)


def has_no_empty_margin(values: Values) -> bool:
    rows = values.get("table") or [
        [values[x], values[n] - values[x]] for x, n in (("x1", "n1"), ("x2", "n2"))
    ]
    return all(map(any, [*rows, *zip(*rows, strict=True)]))


def has_no_zero_cell(values: Values) -> bool:
    return all(0 < values[x] < values[n] for x, n in (("x1", "n1"), ("x2", "n2")))


def has_discordant_pairs(values: Values) -> bool:
    """In each two facing cells."""
    table = values["table"]
    return all(table[i][j] + table[j][i] for i in range(len(table)) for j in range(i))


def has_full_strata(values: Values) -> bool:
    """Two or more, none with an empty margin, and a common odds ratio that is neither 0 nor ∞."""
    strata = values["strata"]
    return (
        len(strata) > 1
        and all(has_no_empty_margin({"table": rows}) for rows in strata)
        and all(any(rows[0][j] * rows[1][1 - j] for rows in strata) for j in (0, 1))
    )


def has_a_trend(values: Values) -> bool:
    return bool(0 < sum(values["x"]) < sum(values["n"]) and all(values["n"]))


def has_events(values: Values) -> bool:
    return bool(values["k1"] + values["k2"])


def has_trials(values: Values) -> bool:
    return bool(values["n"] > 0)


def is_inner_quantile(values: Values) -> bool:
    return bool(0 < values["q"] < 1)


class LibraryCall(Target):
    def __init__(
        self, library: Library, call: Call, session: Session, settings: Settings, timeout: float
    ) -> None:
        method = lookup(call.method)
        narrowed = {
            name: [value for value in values if value in call.settings.get(name, values)]
            for name, values in settings.items()
        }
        super().__init__(call.name, method, call.fields, {**call.settings, **narrowed})
        self._library, self._call, self._session, self._patience = library, call, session, Patience(timeout)
        self._template = Template(call.source)
        self.passed = self.varied = self._template.inputs
        self.versions = [f"{library.name} {session.about['version']}", session.about["language"]]
        self.reach, self.documented, self._asked = call.reach, call.documented, settings
        self.settings = {
            name: values for name, values in self.settings.items() if name in {*self.passed, *call.settings}
        }

    def takes(self, case: Case) -> bool:
        values = case.values
        return (
            all(values[name] is not None for name in self.passed)
            and all(values[name] in allowed for name, allowed in self._asked.items())
            and super().takes(case)
            and self._call.where(values)
        )

    def answers(self, cases: Sequence[Case]) -> Iterator[Answer]:
        for reply in self._session.ask([json.dumps(self._source(case)) for case in cases], self._patience):
            yield (
                reply
                if isinstance(reply, Failure)
                else dict(zip(self.fields, map(number_of, reply), strict=False))
            )

    def reproduction(self, case: Case) -> str:
        return "; ".join(filter(None, [self._library.prelude, self._source(case)]))

    def _source(self, case: Case) -> str:
        source = self._template.filled(case.values, self._library.literal)
        for argument in self._library.implied:
            source = source.replace(f", {argument},", ",").replace(f", {argument})", ")")
        return source
