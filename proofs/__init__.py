"""The theorems that the engine and the checker lean on, one module each.

A module's docstring gives the statement and the argument. Its checks are functions that return True or
False, and each has one of two decorators, which says how far it goes:

- `@for_all(...)`: a symbolic check, with the sizes left as symbols;
- `@up_to("n ≤ 8", ...)`: an exact check of every case up to that bound.

A check's parameters are parts of the statement, with the true ones as defaults. `false_with` replaces them
to give a false variant, which the same check must refute. tests/test_proofs.py finds and runs both, and
`python -m proofs` lists them.

`definitions` and `confirm` are no theorems: they give a second opinion on every shipped table.
"""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import sympy

Holds = Callable[..., Any]

_SECOND_OPINION = ("definitions", "confirm")


class Check(NamedTuple):
    holds: Holds
    scope: str
    false_with: Mapping[str, object]

    @property
    def name(self) -> str:
        return f"{self.holds.__module__.removeprefix('proofs.')}.{self.holds.__name__}"


def for_all(*, false_with: Mapping[str, object]) -> Callable[[Holds], Check]:
    return lambda holds: Check(holds, "proved for all sizes", false_with)


def up_to(bound: str, *, false_with: Mapping[str, object]) -> Callable[[Holds], Check]:
    return lambda holds: Check(holds, f"checked for {bound}", false_with)


def is_zero(expression: sympy.Expr) -> bool:
    """Whether SymPy shows an expression to vanish identically."""
    return bool(sympy.cancel(expression) == 0 or sympy.simplify(expression) == 0)


def checks() -> dict[str, list[Check]]:
    """The checks of every theorem, by module. A module whose name starts with _ holds none."""
    names = [
        each.name
        for each in pkgutil.iter_modules(__path__)
        if each.name[0] != "_" and each.name not in _SECOND_OPINION
    ]
    modules = {name: importlib.import_module(f"{__name__}.{name}") for name in names}
    return {
        name: [value for value in vars(module).values() if isinstance(value, Check)]
        for name, module in modules.items()
    }
