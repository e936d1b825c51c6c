"""Finding the command, and turning errors into a message and an exit status."""

import importlib
import io
import os
import pkgutil
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from exact.cli import commands
from exact.errors import ExactError, InputError, quoted, suggestion
from exact.report.progress import heartbeat
from exact.version import __version__


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name.replace("_", "-") for module in pkgutil.iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        known = self.list_commands(ctx)
        if cmd_name not in known:
            hint = suggestion(cmd_name, known) or " `exact --help` lists them."
            raise InputError(f"there is no command {quoted(cmd_name)}.{hint}")
        command: click.Command = importlib.import_module(
            f"{commands.__name__}.{cmd_name.replace('-', '_')}"
        ).command
        return command


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="exact")
def cli() -> None:
    """The true values of small-sample statistics, with every digit proved.

    \b
    exact eval fisher x1=10 n1=25 x2=18 n2=25     one value
    exact table boschloo n1=10 n2=10 -o gold.csv  a gold-standard table
    exact check scipy                             a library, checked against the true values
    exact audit results.csv                       published values, audited

    Exit status: 0 all is well, 1 a finding, 2 bad input, 3 past a limit or undecided.
    """


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status. A command returns 1 for a finding."""
    try:
        return int(cli.main(arguments, prog_name="exact", standalone_mode=False) or 0)
    except ExactError as error:
        return _fail(str(error), error.exit_status)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
        return 2
    except click.UsageError as error:
        path = error.ctx.command_path if error.ctx else "exact"
        return _fail(f"{error.format_message()} See `{path} --help`.", 2)
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted.", 130)
    except MemoryError:
        return _fail("out of memory. Ask for a smaller case, or for fewer digits.", 3)
    except OSError as error:
        where = (
            f"{os.fsdecode(error.filename)}: "
            if isinstance(error.filename, str | bytes | os.PathLike)
            else ""
        )
        return _fail(f"{where}{error.strerror or error}.", 2)


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        # A terminal with no α or ≤ must not lose the result over it.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    received = _interrupt_on_signals()
    heartbeat.start()
    try:
        status = run()
    except Exception:
        # An interrupt can surface as another error, as it does in the middle of an import.
        if not received:
            raise
        status = _fail("interrupted.", 130)
    heartbeat.stop()
    sys.exit(status)


def _interrupt_on_signals() -> list[int]:
    """As an interrupt, SIGTERM takes workers, a check's target and unfinished files with it."""
    received: list[int] = []

    def interrupt(number: int, frame: object) -> NoReturn:
        received.append(number)
        raise KeyboardInterrupt

    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, interrupt)
    return received


def _fail(message: str, status: int) -> int:
    heartbeat.stop()
    click.echo(f"exact: {message}", err=True)
    return status
