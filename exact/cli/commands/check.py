from pathlib import Path
from typing import Any

import click

from exact.api import checks
from exact.cli import options
from exact.documents.atomic import require_writable, write_text
from exact.errors import InputError, quoted
from exact.harness.baseline import save_baseline
from exact.harness.request import Request
from exact.registry.inputs import read_words
from exact.report.check import check_json, check_lines
from exact.report.check_page import check_page
from exact.report.issue import issue_text
from exact.report.junit import junit_xml

_FILE: dict[str, Any] = {"type": click.Path(path_type=Path), "metavar": "FILE"}


@click.command("check")
@click.argument("words", metavar="[TARGET] [NAME=VALUE]...", nargs=-1)
@click.option(
    "--method",
    multiple=True,
    metavar="METHOD",
    help="What the target computes. It may repeat for a library.",
)
@click.option(
    "--call", metavar="CODE", help="How to call the target, with the inputs by name and a function as f."
)
@click.option("--table", **_FILE, help="Take the inputs from a table that `exact table` wrote.")
@click.option("--command", metavar="PROGRAM", help="Check a program: CSV of inputs in, CSV of fields out.")
@click.option("--results", **_FILE, help="Check outputs that were computed elsewhere.")
@click.option(
    "--field", "fields", multiple=True, metavar="FIELD", help="A field to check, in place of the main ones."
)
@click.option(
    "--rtol", type=float, default=Request.rtol, show_default=True, help="The relative error allowed."
)
@click.option(
    "--timeout", type=float, default=Request.timeout, show_default=True, help="Seconds allowed for one case."
)
@click.option(
    "--seed", type=int, default=Request.seed, show_default=True, help="The seed of the hard inputs."
)
@click.option(
    "--max-count", type=click.IntRange(min=1), metavar="N", help="Keep the default inputs at or below N."
)
@click.option("--baseline", **_FILE, help="Fail only on what is new or worse.")
@click.option(
    "--save-baseline", "new_baseline", **_FILE, help="Accept the findings, and write them as a baseline."
)
@click.option("--junit", **_FILE, help="Write JUnit XML.")
@click.option("--report", **_FILE, help="Write an HTML page.")
@click.option("--issue", **_FILE, help="Write the findings as Markdown, for the package's tracker.")
@options.file_format
@options.common
def command(
    words: tuple[str, ...],
    baseline: Path | None,
    new_baseline: Path | None,
    junit: Path | None,
    report: Path | None,
    issue: Path | None,
    as_json: bool,
    **asked: Any,
) -> int:
    """Check an implementation against the true values.

    TARGET is module:function, file.py:function or a library: scipy, statsmodels, fisher, fast-fisher, r, r-exact,
    r-exact2x2, r-exactci, r-propcis or r-desctools. NAME=VALUE holds an input to a value, or to a list of values.
    Without --table, the inputs are all small cases and then hard ones.

    \b
    exact check scipy --method barnard
    exact check mine.py:fisher_p --method fisher rule=central
    exact check r --method fisher --call 'fisher.test(table)$p.value'
    exact check --command ./a.out --table gold.csv
    exact check --results sas.csv --method fisher --rtol 1e-6
    """
    targets = [word for word in words if "=" not in word or ".py:" in word]
    if len(targets) > 1:
        raise InputError(
            f"give one thing to check, and not both {quoted(targets[0])} and {quoted(targets[1])}."
        )
    _require_outputs([new_baseline, junit, report, issue], [asked["results"], asked["table"]], baseline)
    inputs = read_words(word for word in words if word not in targets)
    check = checks.check(targets[0] if targets else None, baseline=baseline, inputs=inputs, **asked).details
    if as_json:
        options.print_json(check_json(check))
    else:
        options.print_lines(check_lines(check))
    if junit:
        write_text(junit, junit_xml(check))
    if report:
        write_text(report, check_page(check))
    if issue:
        write_text(issue, issue_text(check))
    if new_baseline:
        save_baseline(new_baseline, check)
        click.echo(f"The findings are saved in {new_baseline}.", err=True)
    return 0 if check.passed or (new_baseline and baseline is None) else 1


def _require_outputs(outputs: list[Path | None], inputs: list[Path | None], baseline: Path | None) -> None:
    """Only a new baseline, the first output, may replace the old one."""
    taken = {path.resolve() for path in inputs if path}
    for path in outputs:
        if path:
            require_writable(path)
            if path.resolve() in taken:
                raise InputError(f"{path} is named twice, and would be overwritten. Give another name.")
        taken |= {each.resolve() for each in (path, baseline) if each}
