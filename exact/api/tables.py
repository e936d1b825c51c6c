"""`exact table` as a function."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from exact.arith.decide import require_digits
from exact.catalogue.lookup import MethodOrName, named
from exact.errors import InputError
from exact.registry.inputs import Input
from exact.report.progress import workers
from exact.tables.grid import Grid
from exact.tables.manifest import manifest_path
from exact.tables.reading import load
from exact.tables.writing import write_table


@dataclass(frozen=True)
class TableResult:
    """A table that was written. `resumed` rows came from an unfinished run, and `impossible` ones cannot occur."""

    method: str
    path: Path
    manifest: Path
    count: int
    sha256: str
    resumed: int
    impossible: int

    @cached_property
    def rows(self) -> list[dict[str, str]]:
        """The rows as texts by column, as `exact.tables.load` gives them."""
        return load(self.path)


def make_table(
    method: MethodOrName,
    path: str | os.PathLike[str],
    /,
    *,
    digits: int = 30,
    certificates: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    **inputs: object,
) -> TableResult:
    """Write a gold-standard table and its manifest, on all cores, as `exact table` does.

    An input is a value, a list or range of values, or a text as on the command line: `n1=range(1, 21), n2="n1"`.
    A count that is left out runs over its support. The result has `path`, `count`, `sha256` and `rows`.
    """
    found = named(method)
    grid = Grid(
        found, {name: _spec(found.input(name), raw) for name, raw in inputs.items() if raw is not None}
    )
    with workers(jobs, scheduler, progress):
        manifest, resumed, impossible = write_table(grid, Path(path), require_digits(digits), certificates)
    files = Path(path), manifest_path(Path(path))
    return TableResult(found.name, *files, manifest.rows, manifest.sha256, resumed, impossible)


def _spec(each: Input, raw: object) -> str:
    if isinstance(raw, str):
        return raw
    if isinstance(raw, range) and raw and raw.step > 0:
        return f"{raw[0]}..{raw[-1]}" + f":{raw.step}" * (raw.step > 1)
    values = each.listed(raw)
    if values == []:
        raise InputError(f"{each.name} has no values.")
    texts = (each.kind.write(each.kind.read(each.name, value)) for value in values or [raw])
    return (";" if each.kind.has_commas else ",").join(texts)
