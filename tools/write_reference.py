"""Write the pages of docs/ that are made from the code: `make docs`."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

import click

from exact import limits
from exact.certificates.writer import has_certificate
from exact.cli.main import cli
from exact.registry.method import Method, all_methods
from exact.report.catalogue import describe_input

_METHODS_HEAD = """\
# Method reference

`make docs` writes this page from the code, and `exact methods METHOD` prints the same entries. A method has one
name in Python (`exact.diff.wald`) and on the command line. Its inputs are listed in positional order. The
[conventions](values.md#conventions) hold for all of them.

| Group | Methods |
|---|---|"""

_LIMITS_HEAD = """\
# Limits

A request past a limit is refused with exit status 3, or `exact.LimitError` in Python. So is a rounding or a
comparison that cannot be settled within them (`exact.UndecidedError`), and the message then gives the enclosure.

To raise one, pass `--limit NAME=N` to any command, set `EXACT_LIMIT_NAME=N` in the environment, or call
`exact.set_limit("NAME", N)`. Workers inherit it. `exact limits` prints the values in force, and `make docs` writes
this page from `exact/limits.py`. The [checker](certificates.md) stands alone, and has limits of its own.

| Name | Default | What it bounds |
|---|---:|---|"""

_COMMANDS_HEAD = """\
# Commands

Each command's `--help`, collected by `make docs`. [JSON and exit status](values.md#json-and-exit-status) are the
same for all."""


def methods_page() -> str:
    groups: dict[str, list[str]] = {}
    for name in all_methods():
        group, dot, _ = name.partition(".")
        groups.setdefault(f"`{group}`" if dot else "Tables", []).append(f"[{name}](#{name.replace('.', '')})")
    lines = [
        _METHODS_HEAD,
        *(f"| {group} | {', '.join(links)} |" for group, links in groups.items()),
        *(line for method in all_methods().values() for line in _entry(method)),
    ]
    return "\n".join(lines) + "\n"


def _entry(method: Method) -> Iterator[str]:
    yield from ("", f"## {method.name}", "")
    for paragraph in method.doc.split("\n\n"):
        if paragraph.startswith(">>>"):
            # A docstring calls the function by the name that it has in its own module.
            own = rf"(?<![\w.]){re.escape(method.function.__name__)}\("
            paragraph = "```python\n" + re.sub(own, f"exact.{method.name}(", paragraph) + "\n```"
        yield from (paragraph, "")
    yield from ("| Input | Values |", "|---|---|")
    yield from (f"| `{name}` | {describe_input(each)} |" for name, each in method.inputs.items())
    meanings = method.result.meanings
    fields = (f"`{name}`" + (f" ({meanings[name]})" if name in meanings else "") for name in method.fields)
    certificate = " It has a [certificate](certificates.md)." if has_certificate(method.name) else ""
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


PAGES: dict[str, Callable[[], str]] = {
    "methods.md": methods_page,
    "limits.md": limits_page,
    "commands.md": commands_page,
}

if __name__ == "__main__":
    for page, text in PAGES.items():
        (Path(__file__).parent.parent / "docs" / page).write_text(text(), encoding="utf-8")
