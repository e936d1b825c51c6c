"""The process in which Python code under test runs.

It reads one JSON request a line, and writes one JSON reply a line after `MARK`. Its first reply says
what was loaded. The code under test gets neither stream, so nothing that it prints or reads does harm.
"""

import decimal
import faulthandler
import functools
import importlib
import importlib.util
import inspect
import json
import math
import numbers
import os
import platform
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

MARK = "@exact "

# What the first reply says, and the function that answers each request.
Loaded = tuple[dict[str, Any], Callable[[Any], Any]]


def serve(load: Callable[[], Loaded]) -> None:
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    warnings.simplefilter("ignore")
    faulthandler.disable()

    def reply(**content: Any) -> None:
        print(MARK + json.dumps(content), file=replies, flush=True)

    try:
        about, answer = load()
    except BaseException as error:
        reply(error=_described(error))
        return
    reply(**about)
    for line in requests:
        try:
            reply(values=answer(json.loads(line)))
        except BaseException as error:
            reply(error=_described(error))


def load_library(name: str, prelude: str) -> Loaded:
    """Each request is one of the adapter's expressions: the very line that reproduces the case."""
    namespace: dict[str, Any] = {}
    exec(prelude, namespace)
    about = {"version": sys.modules[name].__version__, "language": f"Python {platform.python_version()}"}
    return about, lambda source: _values(eval(source, namespace), {})


def load_function(function: Callable[..., Any]) -> Loaded:
    """Each request has a call of `f`, and the names by which each field may come back."""
    namespace = {"f": function, "math": math, "inf": math.inf}

    def answer(request: dict[str, Any]) -> Any:
        if "np." in request["call"]:
            namespace["np"] = importlib.import_module("numpy")
        return _values(eval(request["call"], namespace), request["fields"])

    return {"signature": _signature(function), "versions": _versions(function)}, answer


def _signature(function: Callable[..., Any]) -> list[Any]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return [[], None, [], False]
    named = [each for each in parameters if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters)
    is_open = not named and not takes_any and bool(parameters)
    return [
        [each.name for each in named],
        None if is_open else [each.name for each in named if each.default is each.empty],
        [each.name for each in named if each.kind is each.POSITIONAL_ONLY],
        takes_any,
    ]


def _versions(function: Callable[..., Any]) -> list[str]:
    package = str(getattr(function, "__module__", "")).partition(".")[0]
    version = getattr(sys.modules.get(package), "__version__", None)
    return [*[f"{package} {version}"] * isinstance(version, str), f"Python {platform.python_version()}"]


def find_function(address: str) -> Any:
    home, _, name = address.rpartition(":")
    if home.endswith(".py"):
        path = Path(home).resolve()
        sys.path.insert(0, str(path.parent))
        spec = importlib.util.spec_from_file_location(path.stem, path)
        assert spec is not None and spec.loader is not None
        module = importlib.util.module_from_spec(spec)
        sys.modules.setdefault(path.stem, module)
        spec.loader.exec_module(module)
    else:
        module = importlib.import_module(home)
    return functools.reduce(getattr, name.split("."), module)


def _values(returned: Any, fields: Mapping[str, Iterable[str]]) -> dict[str, Any] | list[Any]:
    """The fields by any of their names if it has them, or else its numbers in order."""
    is_mapping, named = isinstance(returned, Mapping), {}
    for field, names in fields.items():
        for name in names:
            if field not in named and (name in returned if is_mapping else hasattr(returned, name)):
                named[field] = _number(returned[name] if is_mapping else getattr(returned, name))
    if named or is_mapping:
        return named
    is_sequence = isinstance(returned, tuple | list) or getattr(returned, "ndim", 0) == 1
    return [_number(each) for each in (returned[:20] if is_sequence else [returned])]


def _number(value: Any) -> float | str | None:
    """A double as it is, and a more precise number as text. None if it is no number."""
    if isinstance(value, numbers.Rational):
        context = decimal.Context(prec=100, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
        return str(context.divide(int(value.numerator), int(value.denominator)))
    try:
        double = float(value)
    except (TypeError, ValueError):
        return None
    is_wide = hasattr(value, "_mpf_") and value.context.prec > 53
    return str(value)[:1000] if is_wide or isinstance(value, decimal.Decimal | str) else double


def _described(error: BaseException) -> str:
    message = " ".join(str(error).split())[:200]
    return f"{type(error).__name__}: {message}" if message else type(error).__name__


if __name__ == "__main__":
    if sys.argv[1] == "library":
        serve(lambda: load_library(*sys.argv[2:]))
    else:
        serve(lambda: load_function(find_function(sys.argv[2])))
