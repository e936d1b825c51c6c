"""The attributes of the package `exact` that are looked up on first use."""

import importlib.util
from types import SimpleNamespace
from typing import Any

from exact.errors import suggestion

# Public names that are not methods of the catalogue, and the modules that hold them.
HOMES = {
    "Real": "exact.arith.real",
    "audit_file": "exact.audit.run",
    "assert_agrees": "exact.api.checks",
    "check": "exact.api.checks",
    "evaluate": "exact.api.many",
    "make_table": "exact.api.tables",
    "coverage": "exact.catalogue.lookup",
    "power": "exact.catalogue.lookup",
    "sample_size": "exact.catalogue.lookup",
    "size": "exact.catalogue.lookup",
    "certificate": "exact.certificates.writer",
    "closed_form": "exact.certificates.closed_forms",
    "set_limit": "exact.limits",
    "size_polynomial": "exact.certificates.closed_forms",
}


class _Group(SimpleNamespace):
    """The methods whose names share a prefix, such as `exact.diff`."""

    def __repr__(self) -> str:
        return f"<methods: {', '.join(vars(self))}>"

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"there is no such method as {name!r} here.{suggestion(name, vars(self))}")


def names() -> set[str]:
    from exact.registry.method import all_methods

    return {*HOMES, *(name.partition(".")[0] for name in all_methods())}


def resolve(name: str) -> Any:
    if name in HOMES:
        return getattr(importlib.import_module(HOMES[name]), name)
    if name.startswith("_"):
        raise AttributeError(f"module 'exact' has no attribute {name!r}")
    if importlib.util.find_spec(f"exact.{name}"):
        return importlib.import_module(f"exact.{name}")
    from exact.registry.method import all_methods

    methods = all_methods()
    if name in methods:
        return methods[name].as_function()
    group = {
        key.partition(".")[2]: entry.as_function()
        for key, entry in methods.items()
        if key.startswith(f"{name}.")
    }
    if not group:
        raise AttributeError(f"module 'exact' has no attribute {name!r}.{suggestion(name, names())}")
    return _Group(**group)
