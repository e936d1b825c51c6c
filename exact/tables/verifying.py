"""Verifying a table: its hash, then every row by recomputation, then its certificates."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from exact import parallel
from exact.arith.decide import require_digits
from exact.catalogue.lookup import lookup
from exact.errors import InputError, quoted
from exact.registry.inputs import write_words
from exact.tables import cells, manifest
from exact.tables.grid import Grid
from exact.tables.reading import Table

_MOST_LISTED = 1_000
_PADDING = re.compile(r"(\.\d*?[1-9])0+(?!\d)|\.0+(?!\d)")


@dataclass
class Verification:
    """`problems` concern the whole file. `differences` lists the first rows that differ; row 1 follows the header."""

    recomputed: int = 0
    differing: int = 0
    certificates_checked: int = 0
    problems: list[str] = field(default_factory=list)
    differences: list[dict[str, Any]] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not (self.problems or self.differing)


def verify_table(table: Table, sample: int | None = None, seed: int = 0) -> Verification:
    """With `sample`, only that many rows, drawn by the seed, are recomputed."""
    found, stated = Verification(), table.manifest
    require_digits(stated.digits)
    if not table.is_intact():
        found.problems.append("the SHA-256 is not the manifest's: the file has changed since it was written")
    header = next(table.lines(), [])
    values = [name for name in header if name not in table.method.inputs]
    if header != stated.columns or not values or not set(values) <= set(cells.value_columns(table.method)):
        found.problems.append(
            f"the header is {quoted(','.join(header), 200)}, not the columns of the manifest's method"
        )
        return found
    found.problems += _against_grid(table, header)
    chosen = (
        None
        if sample is None
        else set(random.Random(seed).sample(range(1, stated.rows + 1), max(0, min(sample, stated.rows))))
    )
    rows = (row for row in enumerate(table.lines()) if row[0] and (chosen is None or row[0] in chosen))
    folder = manifest.certificates_folder(table.path) if stated.certificates else None
    if folder is not None and not folder.is_dir():
        found.problems.append(f"the manifest promises certificates, but there is no folder {folder}")
        folder = None
    job = partial(_recompute, stated.method, stated.digits, header)
    for shard in parallel.in_shards(
        job, rows, stated.rows if chosen is None else len(chosen), table.path.name
    ):
        for number, inputs, printed, faults in shard:
            if folder is not None and not faults and any(printed.values()):
                found.certificates_checked += 1
                faults = _against_certificate(
                    manifest.certificate_path(folder, number), stated.method, inputs, printed
                )
            found.recomputed += 1
            found.differing += bool(faults)
            if len(found.differences) < _MOST_LISTED:
                found.differences += [{"row": number, "inputs": inputs, **fault} for fault in faults]
    return found


def _against_grid(table: Table, header: list[str]) -> Iterator[str]:
    """The rows must be those that the manifest's grid asks for, all of them and in order."""
    grid = Grid(table.method, table.manifest.grid)
    grid.count()
    expected, lines = iter(grid), table.lines()
    next(lines)
    number, astray = 0, False
    for number, line in enumerate(lines, 1):
        wanted = next(expected, None)
        stored = dict(zip(header, line, strict=False))
        if not astray and (
            wanted is None or any(stored.get(name, text) != text for name, text in wanted.items())
        ):
            astray = True
            yield f"row {number} should " + (
                "not be there" if wanted is None else f"be {write_words(wanted)}"
            )
    if number != table.manifest.rows:
        yield f"it has {number:,} rows, and the manifest says {table.manifest.rows:,}"
    if (wanted := next(expected, None)) and not astray:
        yield f"the rows from {write_words(wanted)} on are missing"


def _recompute(
    name: str, digits: int, header: list[str], row: tuple[int, list[str]]
) -> tuple[int, dict[str, str], dict[str, str], list[dict[str, str]]]:
    (number, line), method = row, lookup(name)
    stored = dict(zip(header, line, strict=False))
    inputs = {column: text for column, text in stored.items() if column in method.inputs}
    printed = {column: text for column, text in stored.items() if column not in inputs}
    if len(line) != len(header):
        return number, inputs, printed, [{"fault": f"it has {len(line)} cells, not {len(header)}"}]
    try:
        _, right = cells.compute(method, inputs, digits)
    except InputError as error:
        return number, inputs, printed, [{"fault": str(error)}]
    faults = [
        {"field": column, "got": text, "right": right[column]}
        for column, text in printed.items()
        if _unpadded(text) != _unpadded(right[column])
    ]
    return number, inputs, printed, faults


def _against_certificate(
    path: Path, name: str, inputs: dict[str, str], printed: dict[str, str]
) -> list[dict[str, str]]:
    from exact.certificates import checker

    if not path.is_file():
        return [{"fault": f"its certificate {path.name} is missing"}]
    try:
        claim = checker.check_file(path)["claim"]
    except checker.Rejected as error:
        return [{"fault": f"its certificate {path.name} fails: {error}"}]
    agrees = all(printed.get(column) == value["value"] for column, value in claim["fields"].items())
    if claim["method"] != name or claim["inputs"] != inputs or not agrees:
        return [{"fault": f"its certificate {path.name} proves another claim"}]
    return []


def _unpadded(text: str) -> str:
    """A later release may know a value to be exact, and so print it without its final zeros."""
    return _PADDING.sub(lambda match: match[1] or "", text)
