"""The one list of methods. Commands, grids, the manual, the harness and the audit all read it."""

import dataclasses
import functools
import importlib
import inspect
import sys
import types
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

from exact.arith.real import Real
from exact.caching import cached, forget
from exact.errors import InputError, quoted, suggestion
from exact.registry.declarations import Cost, Estimand, Nuisance, Ordering
from exact.registry.design import NO_DESIGN, Design
from exact.registry.inputs import Choice, Flag, Input, Inputs, inputs_of, read_words, write_words
from exact.registry.results import Result

R = TypeVar("R", bound=Result)


_TABLE = "table"

_methods: dict[str, "Method"] = {}


class Registering(Protocol):
    def __call__(self, function: Callable[..., R], /) -> Callable[..., R]: ...


@dataclass(eq=False, repr=False)
class Method:
    """A method of the catalogue. Calling it reads and checks the inputs, and returns its result.

    The fields after `doc` are its declarations. Nothing above `methods/` knows any more about it.
    """

    name: str
    function: Callable[..., Result]
    signature: Sequence[Input]
    result: type[Result]
    source: str
    doc: str
    design: Design = NO_DESIGN
    # Other forms in which it takes its data. Power and coverage are for `design`, unless they name another.
    other_designs: tuple[Design, ...] = ()
    estimand: Estimand | None = None
    cost: Cost = dataclasses.field(default_factory=Cost)
    # An ordering, or a function from the options to one; None where no theorem covers them.
    ordering: Ordering | Callable[[Inputs], Ordering | None] | None = None
    nuisance: Nuisance | None = None
    # The input that, if given, confines the nuisance to a confidence set that depends on the data.
    confined_by: str = ""
    # The test whose accepted values are this interval, as in "diff.test ordering=difference".
    inverts: str = ""
    # The theorem in proofs/ that applies because exchanging success and failure mirrors the interval.
    symmetry: str = ""
    # The ends of many intervals at once, in floats.
    simulation: Callable[..., Any] | None = None
    # What authors call it, each with the options that the name implies: "clopper pearson rule=central".
    names: tuple[str, ...] = ()
    # The same for a column of its p-values, as patterns.
    headings: tuple[str, ...] = ()
    # From 1 for the most widely used. None is a rare method.
    rank: int | None = None
    # The options with which authors run it and do not say so; "" is its defaults.
    usual: tuple[str, ...] = ()
    # Patterns that find it in a sentence, each with the options that it implies.
    in_prose: tuple[str, ...] = ()
    # What a reviewer would call it: "Fisher's exact test". Each has the options that it stands for.
    titles: tuple[str, ...] = ()
    # Whether the manual advises it. Such a method is listed early, and a plan tries it unasked.
    recommended: bool = False
    # The method that gives the same values at the default null hypothesis.
    repeats: str = ""
    # The method that gives its other tail.
    mistaken_for: str = ""
    # The options that an author would not name, and that make no test of their own.
    minor_options: tuple[str, ...] = ()
    # How a method that is made from another one is made again: a function and its arguments.
    recipe: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        self.inputs = {each.name: each for each in self.signature}
        self.doc, self.designs = inspect.cleandoc(self.doc), (self.design, *self.other_designs)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.recipe or (registered, (self.name,))

    def lacks(self, declaration: str, purpose: str) -> InputError:
        return InputError(
            f"{purpose} needs the declaration `{declaration}`, which {self.name} does not make."
        )

    @cached_property
    def options(self) -> dict[str, tuple[Any, ...]]:
        """The values of each input that is a word or a flag."""
        return {
            name: each.kind.words if isinstance(each.kind, Choice) else (False, True)
            for name, each in self.inputs.items()
            if isinstance(each.kind, Choice | Flag)
        }

    @property
    def summary(self) -> str:
        return " ".join(self.doc.partition("\n\n")[0].split())

    @property
    def fields(self) -> tuple[str, ...]:
        return self.result.field_names

    @property
    def takes_table(self) -> bool:
        """Whether a table can stand for its data, although it is none of its inputs."""
        return self.design.takes_table and _TABLE not in self.inputs

    def input(self, name: str) -> Input:
        if name not in self.inputs:
            hint = suggestion(name, self.inputs) or f" Its inputs are {', '.join(self.inputs)}."
            raise InputError(f"{self.name} has no input {quoted(name)}.{hint}")
        return self.inputs[name]

    def missing(self, given: Collection[str]) -> list[str]:
        """The inputs that it needs besides these. Of several forms of the data, one must be whole."""
        forms = [design.data for design in self.designs] if self.other_designs else [()]
        form = min(forms, key=lambda names: not set(names) <= set(given))
        return [
            name
            for name, each in self.inputs.items()
            if (each.is_required or name in form) and name not in given
        ]

    def read(self, given: Mapping[str, object]) -> dict[str, Any]:
        """The inputs as checked values, in order, with the defaults filled in."""
        if _TABLE in given and self.takes_table:
            if any(given.get(name) is not None for name in self.design.data):
                raise InputError(
                    f"the counts are given twice. Give either table, or {' '.join(self.design.data)}."
                )
            given = {**given, **self.design.spelled_out(given[_TABLE])}
            del given[_TABLE]
        for name in given:
            self.input(name)
        missing = [name for name, each in self.inputs.items() if each.is_required and given.get(name) is None]
        if missing:
            raise InputError(f"{self.name} needs {', '.join(missing)}. See `exact methods {self.name}`.")
        values = {}
        for name, each in self.inputs.items():
            raw = given.get(name)
            values[name] = each.default_value if raw is None else each.kind.read(name, raw)
        return self.checked(values)

    def checked(self, values: dict[str, Any]) -> dict[str, Any]:
        """The values, once they are known to fit each other."""
        for name, each in self.inputs.items():
            if values[name] is not None:
                each.kind.check(name, values)
        return values

    def write(self, values: Mapping[str, Any]) -> dict[str, str]:
        """Checked values as texts that `read` takes back."""
        return {
            name: self.inputs[name].kind.write(value) for name, value in values.items() if value is not None
        }

    def __call__(self, /, *positional: object, **named: object) -> Result:
        names = self._order_for(positional[0]) if positional else list(self.inputs)
        if len(positional) > len(names):
            raise InputError(f"{self.name} takes at most {len(names)} inputs: {', '.join(names)}.")
        given = dict(zip(names, positional, strict=False))
        if twice := given.keys() & named.keys():
            raise InputError(f"{min(twice)} is given twice.")
        return self.run(self.read(given | named))

    def _order_for(self, first: object) -> list[str]:
        """The order of unnamed inputs. The data of another design, such as a table, may stand for the usual ones."""
        if self.takes_table and (isinstance(first, list | tuple) or getattr(first, "ndim", 0) == 2):
            return [_TABLE, *(name for name in self.inputs if name not in self.design.data)]
        for design in self.other_designs:
            if self.inputs[design.data[0]].kind.recognises(first):
                return [
                    *design.data,
                    *(name for name in self.inputs if name not in self.design.data + design.data),
                ]
        return list(self.inputs)

    def run(self, values: Inputs) -> Result:
        """The result at checked values."""
        result = self.function(**values)
        result.method, result.inputs = self.name, values
        for place, real in enumerate(result._reals()):
            if real.definition is not None:
                real.comes_from(functools.partial(_real_at, self, values, place))
        return result

    def as_function(self) -> Callable[..., Any]:
        """The method as a plain function, with its signature and its manual entry for `help`."""

        def call(*positional: object, **named: object) -> Result:
            return self(*positional, **named)

        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        parameters = [
            inspect.Parameter(each.name, kind, default=each.default) for each in self.inputs.values()
        ]
        call.__signature__ = inspect.Signature(parameters, return_annotation=self.result)  # type: ignore[attr-defined]
        call.__name__, call.__qualname__ = self.name.rpartition(".")[2], self.name
        call.__module__, call.__doc__ = "exact", self.doc
        return call


def _real_at(method: Method, values: Inputs, place: int) -> Real:
    return method.run(values)._reals()[place]


class Variant(NamedTuple):
    """A method's name with some of its options, as texts. The name is empty where only options are known."""

    method: str
    options: tuple[tuple[str, str], ...] = ()

    @classmethod
    def read(cls, text: str) -> "Variant":
        name = " ".join(word for word in text.split() if "=" not in word)
        return cls(name, tuple(read_words(word for word in text.split() if "=" in word).items()))

    def __str__(self) -> str:
        return f"{self.method} {write_words(dict(self.options))}".strip()


def method(*, source: str, name: str = "", **declared: Any) -> Registering:
    """Register a function under its own name or `name`, with the declarations that `Method` lists.

    Its annotations give the inputs and the fields.
    """

    def decorate(function: Callable[..., R]) -> Callable[..., R]:
        result, doc = function.__annotations__["return"], function.__doc__ or ""
        entry = Method(
            name or function.__name__, function, inputs_of(function), result, source, doc, **declared
        )
        return functools.wraps(function)(register(entry).as_function())

    return decorate


def register(entry: Method) -> Method:
    if _methods.setdefault(entry.name, entry) is not entry:
        raise RuntimeError(f"two methods are named {entry.name}")
    if not _unloaded():
        forget(setup=True)  # What was worked out from the list of methods is now out of date.
    return entry


@cached(1, setup=True)
def all_methods() -> Mapping[str, Method]:
    """Every method, by name, in alphabetical order."""
    for module in _unloaded():
        importlib.import_module(module)
    return types.MappingProxyType(dict(sorted(_methods.items())))


def registered(name: str) -> Method:
    """A method that has a definition. The catalogue's `lookup` also knows the questions about one."""
    if name not in _methods:
        # Importing the whole catalogue would double the time of a command, so the likely modules go first.
        for module in _likeliest_first(name):
            importlib.import_module(module)
            if name in _methods:
                break
        else:
            hint = suggestion(name, _methods) or " `exact methods` lists them."
            raise InputError(f"there is no method {quoted(name)}.{hint}")
    return _methods[name]


@cached(32, setup=True)
def in_design(name: str, form: str) -> Method:
    """A method with one of its other designs as its own: the one whose data are the input `form`."""
    method = registered(name)
    for design in method.other_designs:
        if design.data[0] == form:
            return dataclasses.replace(
                method, design=design, other_designs=(method.design,), recipe=(in_design, (name, form))
            )
    raise InputError(f"{name} takes its data in no other form called {quoted(form)}.")


def inverse_of(test: Method) -> Method | None:
    """The interval that inverts a test, whatever its options."""
    return next((each for each in all_methods().values() if each.inverts == test.name), None)


def _likeliest_first(name: str) -> Iterator[str]:
    """The modules not yet loaded: those whose text defines the name, then its namesakes, then the rest."""
    unloaded, marks = _unloaded(), (f"\ndef {name}(".encode(), f'name="{name}"'.encode())
    root = Path(__file__).parent.parent.parent
    for module in unloaded:
        text = (root / f"{module.replace('.', '/')}.py").read_bytes()
        if any(mark in text for mark in marks):
            yield module
    yield from sorted(unloaded, key=lambda module: not module.endswith(name.partition(".")[0]))


def _unloaded() -> list[str]:
    return [module for module in _modules() if module not in sys.modules]


@cached(1, setup=True)
def _modules() -> list[str]:
    folder = Path(__file__).parent.parent / "methods"
    paths = sorted(path.relative_to(folder).with_suffix("") for path in folder.rglob("[a-z]*.py"))
    return [".".join(["exact.methods", *path.parts]) for path in paths]
