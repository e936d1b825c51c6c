"""Options and output that the commands share."""

import json
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from exact import limits
from exact.registry.inputs import read_words
from exact.report.progress import heartbeat

Command = TypeVar("Command", bound=Callable[..., Any])


def _set_limits(context: click.Context, parameter: click.Parameter, words: tuple[str, ...]) -> None:
    for name, value in read_words(words).items():
        limits.set_limit(name, value)


def _checked_digits(context: click.Context, parameter: click.Parameter, digits: int) -> int:
    limits.DIGITS.require(digits, "--digits")
    return digits


def common(command: Command) -> Command:
    """`--json`, passed as `as_json`, and `--limit`, which takes effect by itself."""
    command = click.option(
        "--limit",
        multiple=True,
        metavar="NAME=N",
        is_eager=True,
        expose_value=False,
        callback=_set_limits,
        help="Change a limit; see `exact limits`.",
    )(command)
    return click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")(command)


digits = click.option(
    "--digits",
    type=click.IntRange(min=1),
    default=30,
    show_default=True,
    metavar="N",
    callback=_checked_digits,
    help="Significant digits.",
)


def file_format(command: Command) -> Command:
    """`--sheet`, `--encoding` and `--decimal`, for what a user's file leaves open."""
    marks = {"point": ".", ".": ".", "comma": ",", ",": ","}
    command = click.option(
        "--decimal",
        type=click.Choice(list(marks)),
        metavar="point|comma",
        callback=lambda context, parameter, word: marks.get(word),
        help="The file's decimal mark.",
    )(command)
    command = click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1250.")(command)
    return click.option("--sheet", metavar="TITLE", help="The sheet, if the file is a workbook.")(command)


def sharded(command: Command) -> Command:
    """`--jobs` and `--scheduler`, which `workers` takes."""
    command = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")(command)
    jobs = click.IntRange(1, 1024)
    return click.option("--jobs", type=jobs, metavar="N", help="Processes to use.  [default: all cores]")(
        command
    )


def print_json(document: object) -> None:
    print_lines([json.dumps(document, indent=2, allow_nan=False)])


def print_lines(lines: Iterable[str]) -> None:
    text = "\n".join(lines)
    heartbeat.stop()
    click.echo(text)
