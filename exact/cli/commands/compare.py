import click

from exact.catalogue.comparison import shared_inputs
from exact.cli import options
from exact.registry.inputs import read_words
from exact.report.comparison import comparison_json, comparison_lines


@click.command("compare", context_settings={"default_map": {"digits": 6}})
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@options.digits
@options.common
def command(words: tuple[str, ...], digits: int, as_json: bool) -> None:
    """Run every test that applies to one table, side by side.

    \b
    exact compare x1=15 n1=22 x2=9 n2=22
    exact compare x1=15 n1=22 x2=9 n2=22 alternative=greater
    exact compare table=10,20,5/7,3,9
    """
    comparison = comparison_json(shared_inputs(read_words(words)), digits)
    if as_json:
        options.print_json(comparison)
    else:
        options.print_lines(comparison_lines(comparison))
