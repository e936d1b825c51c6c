import click

from exact.catalogue.lookup import lookup
from exact.cli import options
from exact.registry.method import all_methods
from exact.report.catalogue import catalogue_lines, method_json, method_lines


@click.command("methods")
@click.argument("words", metavar="[METHOD]", nargs=-1)
@options.common
def command(words: tuple[str, ...], as_json: bool) -> None:
    """List the methods, or describe one.

    \b
    exact methods boschloo
    exact methods power boschloo    the inputs of `exact power boschloo`
    """
    if words and as_json:
        options.print_json(method_json(lookup(" ".join(words))))
    elif words:
        options.print_lines(method_lines(lookup(" ".join(words))))
    elif as_json:
        options.print_json({"methods": [method_json(method) for method in all_methods().values()]})
    else:
        options.print_lines(catalogue_lines(all_methods()))
