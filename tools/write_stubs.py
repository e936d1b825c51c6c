"""Write exact/__init__.pyi, from which editors and type checkers know the methods: `make docs`."""

import re
import subprocess
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from pathlib import Path

from exact.designs.contingency.counts import CountTable
from exact.namespace import HOMES
from exact.registry.inputs import REQUIRED, Choice, Input, kind_of
from exact.registry.method import Method, all_methods

PATH = Path(__file__).parent.parent / "exact" / "__init__.pyi"

_HEAD = """\
# `make docs` writes this file from the code.

import os
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, SupportsFloat, TypeAlias, overload

from exact import tables as tables
from exact.errors import ExactError as ExactError, InputError as InputError, LimitError as LimitError
from exact.errors import UndecidedError as UndecidedError, UndefinedError as UndefinedError
from exact.version import __version__ as __version__
{imports}

_Numeric: TypeAlias = SupportsFloat | Fraction | Decimal | str
_Numbers: TypeAlias = Iterable[_Numeric] | _Numeric
_Table: TypeAlias = Iterable[Any]
_Text: TypeAlias = str | os.PathLike[str]
"""


def _parameter(each: Input) -> str:
    hint = f"Literal{list(each.kind.words)}" if isinstance(each.kind, Choice) else each.kind.hint
    hint = (
        ("_" if hint in ("Numeric", "Numbers", "Table", "Text") else "")
        + hint
        + " | None" * (each.default is None)
    )
    default = each.default_value
    shown = repr(float(default) if isinstance(default, Fraction) else default)
    return f"{each.name}: {hint}" + ("" if each.is_required else f" = {shown}")


def _function(method: Method) -> str:
    """A method that takes its data in two forms has an overload for each."""
    forms = [
        [
            *(replace(method.inputs[name], default=REQUIRED) for name in design.data),
            *(each for each in method.signature if each.name not in method.design.data + design.data),
        ]
        for design in method.other_designs
    ]
    if method.takes_table:
        rest = (each for each in method.signature if each.name not in method.design.data)
        forms.append([Input("table", kind_of(CountTable)), *rest])
    return "".join("@overload\n" * bool(forms) + _form(method, each) for each in [method.signature, *forms])


def _form(method: Method, inputs: Sequence[Input]) -> str:
    parameters = ", ".join(map(_parameter, inputs))
    text = "\n".join(textwrap.wrap(method.summary, 100, subsequent_indent="    "))
    return (
        f'def {method.name.rpartition(".")[2]}({parameters}) -> {method.result.__name__}:\n    """{text}"""\n'
    )


def stubs() -> str:
    methods = all_methods().values()
    imports = {f"from {home} import {name} as {name}" for name, home in HOMES.items()}
    imports |= {f"from {each.result.__module__} import {each.result.__name__}" for each in methods}
    parts = [_HEAD.format(imports="\n".join(sorted(imports)))]
    for group, members in groupby(methods, lambda each: each.name.rpartition(".")[0]):
        if group:
            parts += [
                f"class {group}:",
                *(
                    textwrap.indent(re.sub("(?m)^def ", "@staticmethod\ndef ", _function(each)), "    ")
                    for each in members
                ),
            ]
        else:
            parts += map(_function, members)
    text = "\n".join(parts)
    for command in (["check", "--fix", "--select", "I"], ["format"]):
        line = [sys.executable, "-m", "ruff", *command, "--quiet", "--stdin-filename", str(PATH), "-"]
        text = subprocess.run(line, input=text, capture_output=True, encoding="utf-8", check=True).stdout
    return text


if __name__ == "__main__":
    PATH.write_text(stubs(), encoding="utf-8")
