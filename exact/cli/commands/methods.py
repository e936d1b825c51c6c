import click

from exact.catalogue.lookup import lookup, matching
from exact.cli import options
from exact.errors import InputError
from exact.registry.method import Method, all_methods
from exact.report.catalogue import catalogue_lines, method_json, method_lines


@click.command("methods")
@click.argument("words", metavar="[METHOD | WORD...]", nargs=-1)
@options.common
def command(words: tuple[str, ...], as_json: bool) -> None:
    """List the methods by design, search them, or describe one.

    \b
    exact methods boschloo
    exact methods odds ratio        those that have these words
    exact methods binom.test        ours for another library's function
    exact methods power boschloo    the inputs of `exact power boschloo`
    """
    calls: dict[str, str] = {}
    methods = list(all_methods().values())
    if words:
        try:
            method = lookup(" ".join(words))
        except InputError:
            methods, calls = _search(words)
            if not methods:
                raise
        else:
            return (
                options.print_json(method_json(method))
                if as_json
                else options.print_lines(method_lines(method))
            )
    if as_json:
        return options.print_json({"methods": list(map(method_json, methods))})
    return options.print_lines(catalogue_lines(methods, calls))


def _search(words: tuple[str, ...]) -> tuple[list[Method], dict[str, str]]:
    from exact.harness.libraries import counterparts

    if calls := counterparts(" ".join(words)):
        return list(map(lookup, calls)), calls
    return matching(words), {}
