import click

from exact.catalogue.plans import default_tests, plans
from exact.cli import options
from exact.registry.inputs import read_words
from exact.registry.method import Variant
from exact.report.plans import plans_json, plans_lines
from exact.report.progress import workers


@click.command("plan", context_settings={"default_map": {"digits": 6}})
@click.argument("words", metavar="[TEST...] NAME=VALUE...", nargs=-1)
@options.digits
@options.sharded
@options.common
def command(
    words: tuple[str, ...], digits: int, jobs: int | None, scheduler: str | None, as_json: bool
) -> None:
    """Set tests side by side for one trial: which needs the fewest subjects?

    Each row has the first n that reaches the power, and the test's size and power there. Give n1 and n2 to
    compare the tests at that size instead. Quote a test with options of its own.

    \b
    exact plan p1=0.2 p2=0.35 power=0.8
    exact plan fisher "fisher midp=true" boschloo p1=0.2 p2=0.35 n1=150 n2=150
    """
    named = [word for word in words if word.split() and "=" not in word.split()[0]]
    given = read_words(word for word in words if word not in named)
    tests = [Variant.read(word) for word in named] or default_tests(given)
    with workers(jobs, scheduler):
        document = plans_json(plans(tests, given), given, digits)
    if as_json:
        options.print_json(document)
    else:
        options.print_lines(plans_lines(document))
