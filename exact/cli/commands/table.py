from pathlib import Path

import click

from exact.catalogue.lookup import lookup
from exact.cli import options
from exact.registry.inputs import read_words
from exact.tables.grid import Grid
from exact.tables.manifest import certificates_folder, manifest_path
from exact.tables.writing import write_table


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
    grid = Grid(lookup(name), read_words(words))
    with options.workers(jobs, scheduler):
        manifest, resumed, impossible = write_table(grid, output, digits, certificates)
    if as_json:
        files = {"table": str(output), "manifest": str(manifest_path(output))}
        counts = {"rows": manifest.rows, "resumed": resumed, "impossible": impossible}
        options.print_json({"method": manifest.method, **files, **counts, "sha256": manifest.sha256})
        return
    click.echo(
        f"{output}: {manifest.rows:,} rows of {manifest.method} to {digits} digits; manifest {manifest_path(output)}"
    )
    if certificates:
        click.echo(f"Their certificates are in {certificates_folder(output)}.")
    if resumed:
        click.echo(f"{resumed:,} rows came from an unfinished run of the same request.")
    if impossible:
        click.echo(f"{impossible:,} combinations cannot occur, and were left out.")
