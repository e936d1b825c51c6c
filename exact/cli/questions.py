"""What the commands size, power, coverage and sample-size have in common."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import click

from exact import limits, parallel
from exact.catalogue.lookup import lookup, question_for
from exact.cli import options
from exact.errors import InputError
from exact.operating.results import SampleSizeResult
from exact.registry.inputs import Between, Integer, read_words
from exact.report.plot import require_plot
from exact.report.progress import workers
from exact.report.sweep import save_saw_tooth, save_sweep, sweep_lines
from exact.report.values import result_json, result_lines
from exact.tables.grid import Grid


def question_command(question: str, help_text: str) -> click.Command:
    epilog = f"A list or a range of an input gives rows. `exact methods {question} METHOD` lists the inputs."

    @click.command(question, help=help_text, epilog=epilog)
    @click.argument("name", metavar="METHOD")
    @click.argument("words", metavar="NAME=SPEC...", nargs=-1)
    @click.option("--plot", type=Path, metavar="FILE", help="Draw the rows as a figure: .png, .svg or .pdf.")
    @options.digits
    @options.sharded
    @options.common
    def command(
        name: str,
        words: tuple[str, ...],
        plot: Path | None,
        digits: int,
        jobs: int | None,
        scheduler: str | None,
        as_json: bool,
    ) -> None:
        grid = Grid(question_for(f"{question} {name}", specs := read_words(words)), specs, run_counts=False)
        count = grid.count(limits.PRINTED_ROWS)
        if plot is not None:
            require_plot(plot)
        is_saw_tooth = grid.method.result is SampleSizeResult and not grid.varying
        x_name = None if plot is None or is_saw_tooth else _x_axis(grid)
        with workers(jobs, scheduler):
            if not grid.varying:
                _print_one(grid, digits, as_json, plot)
                return
            documents = _rows(grid, count, digits)
        if plot is not None and x_name is not None:
            save_sweep(plot, documents, x_name, grid.varying)
        if as_json:
            options.print_json({"method": grid.method.name, "rows": documents})
        else:
            options.print_lines(sweep_lines(documents, grid.varying))

    return command


def _print_one(grid: Grid, digits: int, as_json: bool, plot: Path | None) -> None:
    inputs = next(iter(grid))
    result = grid.method(**inputs)
    if plot is not None and isinstance(result, SampleSizeResult):
        save_saw_tooth(plot, result, result_json(result, inputs, digits))
    if as_json:
        options.print_json(result_json(result, inputs, digits))
    else:
        options.print_lines(result_lines(result, inputs, digits))


def _rows(grid: Grid, count: int, digits: int) -> list[dict[str, Any]]:
    """The first row is computed here, so that the workers share out the outcomes that later rows reuse."""
    job, rows = partial(_row, grid.method.name, digits), iter(grid)
    first = job(next(rows))
    return [
        first,
        *(each for shard in parallel.in_shards(job, rows, count - 1, grid.method.name) for each in shard),
    ]


def _row(name: str, digits: int, inputs: Mapping[str, str]) -> dict[str, Any]:
    return result_json(lookup(name)(**inputs), inputs, digits)


def _x_axis(grid: Grid) -> str:
    numeric = [name for name in grid.varying if isinstance(grid.method.inputs[name].kind, Integer | Between)]
    if not numeric:
        raise InputError("--plot needs a range to draw along, such as p=0.01..0.99:0.01.")
    return max(numeric, key=grid.length)
