"""Write the pages of docs/ that are made from the code: `make docs`."""

import inspect
import re
import sys
from collections.abc import Callable, Iterator
from operator import attrgetter
from pathlib import Path

import click

import exact
import proofs
from exact import limits, tables
from exact.certificates import checker
from exact.certificates.writer import has_certificate
from exact.cli.main import cli
from exact.harness import baseline
from exact.namespace import HOMES
from exact.registry.method import Method, all_methods
from exact.report.catalogue import by_design, describe_input
from exact.tables import manifest

_METHODS_HEAD = """\
# Methods

`make docs` writes this page from the code, and `exact methods METHOD` prints the same entries. A method has one
name in Python (`exact.diff.wald`) and on the command line. Its inputs are listed in positional order. The
[conventions](values.md#conventions) hold for all of them.

| Design | Methods |
|---|---|"""

_LIMITS_HEAD = """\
# Limits

A request past a limit is refused with exit status 3, or `exact.LimitError` in Python. So is a rounding or a
comparison that cannot be settled within them (`exact.UndecidedError`), and the message then gives the enclosure.

To raise one, pass `--limit NAME=N` to any command, set `EXACT_LIMIT_NAME=N` in the environment, or call
`exact.set_limit("NAME", N)`. Workers inherit it. `exact limits` prints the values in force, and `make docs` writes
this page from `exact/limits.py`. The [checker](../trust/certificates.md) stands alone, and has limits of its own.

| Name | Default | What it bounds |
|---|---:|---|"""

_COMMANDS_HEAD = """\
# Commands

Each command's `--help`, collected by `make docs`. [JSON and exit status](values.md#json-and-exit-status) are the
same for all."""


_PYTHON_HEAD = """\
# Python

These are the public names besides the [methods](methods.md). [Values](values.md) shows how results are used."""

_FORMATS_HEAD = """\
# Formats

What a release wrote opens, whole, in every later release. Each format has a version, and an unknown one is refused."""

_THEOREMS_HEAD = """\
# Theorems

Each module of `proofs/` has a statement, an argument in a few lines, and checks that `make test` runs. Each check also
runs on a false variant, which it must refute. These are not formal proofs: SymPy confirms the algebra, and the argument
that joins the steps is for you to read. Beyond a check's bound, that argument is all there is.

| Module | Theorem | Checks for all sizes | Checked only for |
|---|---|---:|---|"""


def methods_page() -> str:
    groups = by_design(all_methods().values())
    links = {
        title: (f"[{each.name}](#{each.name.replace('.', '')})" for each in groups[title]) for title in groups
    }
    lines = [
        _METHODS_HEAD,
        *(f"| {title} | {', '.join(each)} |" for title, each in links.items()),
        *(line for method in all_methods().values() for line in _entry(method)),
    ]
    return "\n".join(lines) + "\n"


def _entry(method: Method) -> Iterator[str]:
    yield from ("", f"## {method.name}", "")
    # A docstring calls the function by the name that it has in its own module.
    text, prompt, example = method.doc.partition(">>>")
    own = rf"(?<![\w.]){re.escape(method.function.__name__)}\("
    yield from (_fenced(text + prompt + re.sub(own, f"exact.{method.name}(", example)), "")
    yield from ("| Input | Values |", "|---|---|")
    yield from (f"| `{name}` | {describe_input(each)} |" for name, each in method.inputs.items())
    meanings = method.result.meanings
    fields = (f"`{name}`" + (f" ({meanings[name]})" if name in meanings else "") for name in method.fields)
    certificate = " It has a [certificate](../trust/certificates.md)." if has_certificate(method.name) else ""
    yield from ("", f"Fields: {', '.join(fields)}. Source: {method.source}.{certificate}")


def limits_page() -> str:
    rows = (f"| `{name}` | {each.default:,} | {each.meaning} |" for name, each in limits.ALL.items())
    return "\n".join([_LIMITS_HEAD, *rows]) + "\n"


def commands() -> dict[str, click.Command]:
    context = click.Context(cli)
    return {name: cli.get_command(context, name) for name in cli.list_commands(context)}


def commands_page() -> str:
    root = click.Context(cli, info_name="exact", terminal_width=110, **cli.context_settings)
    sections = (
        f"## exact {name}\n\n```text\n{command.get_help(click.Context(command, root, name))}\n```"
        for name, command in commands().items()
    )
    return re.sub(r"\n  (-h, )?--help .*", "", "\n\n".join([_COMMANDS_HEAD, *sections])) + "\n"


def python_page() -> str:
    errors = [name for name in vars(exact) if name.endswith("Error")]
    names = [*sorted(HOMES, key=str.lower), *(f"tables.{name}" for name in tables.__all__), *errors]
    lines = [_PYTHON_HEAD]
    for name in names:
        public = attrgetter(name)(exact)
        lines += ["", f"## exact.{name}", ""]
        if inspect.isfunction(public):
            lines += [f"```python\nexact.{name}{_bare_signature(public)}\n```", ""]
        lines.append(_fenced(inspect.getdoc(public) or ""))
    return "\n".join(lines) + "\n"


def _bare_signature(function: Callable[..., object]) -> inspect.Signature:
    parameters = inspect.signature(function).parameters.values()
    return inspect.Signature([each.replace(annotation=each.empty) for each in parameters])


def _fenced(doc: str) -> str:
    parts = doc.split("\n\n")
    return "\n\n".join(f"```python\n{part}\n```" if part.startswith(">>>") else part for part in parts)


def formats_page() -> str:
    certificate = "It is specified [with what it proves](../trust/certificates.md)."
    formats = (manifest, manifest.__doc__), (baseline, baseline.__doc__), (checker, certificate)
    sections = (
        f"## {module.FORMAT}, version {module.VERSION}\n\n{str(text).strip()}" for module, text in formats
    )
    return "\n\n".join([_FORMATS_HEAD, *sections]) + "\n"


def theorems_page() -> str:
    rows = [_THEOREMS_HEAD]
    for name, checks in proofs.checks().items():
        summary = " ".join(str(sys.modules[f"proofs.{name}"].__doc__).partition("\n\n")[0].split())
        bounds = [
            each.scope.removeprefix("checked for ") for each in checks if each.scope.startswith("checked")
        ]
        cells = f"`{name}`", summary, str(len(checks) - len(bounds)), "; ".join(dict.fromkeys(bounds))
        rows.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(rows) + "\n"


PAGES: dict[str, Callable[[], str]] = {
    "reference/methods.md": methods_page,
    "reference/limits.md": limits_page,
    "reference/commands.md": commands_page,
    "reference/python.md": python_page,
    "reference/formats.md": formats_page,
    "trust/theorems.md": theorems_page,
}

if __name__ == "__main__":
    for page, text in PAGES.items():
        (Path(__file__).parent.parent / "docs" / page).write_text(text(), encoding="utf-8")
