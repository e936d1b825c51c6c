from pathlib import Path

import click

from exact.api.tables import make_table
from exact.catalogue.lookup import lookup
from exact.cli import options
from exact.registry.inputs import read_words
from exact.tables.manifest import certificates_folder


@click.command("table")
@click.argument("name", metavar="METHOD")
@click.argument("words", metavar="NAME=SPEC...", nargs=-1)
@click.option(
    "-o", "--output", type=Path, required=True, metavar="FILE.csv", help="Where to write the table."
)
@options.digits
@click.option("--certificates", is_flag=True, help="Write a proof of each row too.")
@options.sharded
@options.common
def command(
    name: str,
    words: tuple[str, ...],
    output: Path,
    digits: int,
    certificates: bool,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Write a gold-standard table, and its manifest.

    SPEC is a value, a list (5,10,25), a range (1..50 or 0.05..0.95:0.05) or another input's name (n2=n1).
    A count that is left out runs over its whole support. After an interruption, the same command goes on
    where it stopped.

    \b
    exact table boschloo n1=5,10 n2=n1 alternative=less -o boschloo.csv
    """
    inputs = read_words(words)
    for each in inputs:
        lookup(name).input(each)
    table = make_table(
        name,
        output,
        digits=digits,
        certificates=certificates,
        jobs=jobs,
        scheduler=scheduler,
        progress=True,
        **inputs,
    )
    if as_json:
        files = {"table": str(output), "manifest": str(table.manifest)}
        counts = {"rows": table.count, "resumed": table.resumed, "impossible": table.impossible}
        options.print_json({"method": table.method, **files, **counts, "sha256": table.sha256})
        return
    lines = [
        f"{output}: {table.count:,} rows of {table.method} to {digits} digits; manifest {table.manifest}"
    ]
    if certificates:
        lines.append(f"Their certificates are in {certificates_folder(output)}.")
    if table.resumed:
        lines.append(f"{table.resumed:,} rows came from an unfinished run of the same request.")
    if table.impossible:
        lines.append(f"{table.impossible:,} combinations cannot occur, and were left out.")
    options.print_lines(lines)
