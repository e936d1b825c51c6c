import click

from exact import limits
from exact.cli import options
from exact.report.columns import aligned


@click.command("limits")
@options.common
def command(as_json: bool) -> None:
    """List the limits on the size of a request.

    To raise one, pass --limit NAME=N to any command, or set EXACT_LIMIT_NAME.
    """
    if as_json:
        options.print_json(
            {name: {"value": each.value, "meaning": each.meaning} for name, each in limits.ALL.items()}
        )
    else:
        options.print_lines(
            aligned([(name, f"{each.value:>14,}", each.meaning) for name, each in limits.ALL.items()])
        )
