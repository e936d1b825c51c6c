"""Build reference_tables/certified/ from its tables.toml: `make tables`.

Names as arguments narrow the work, and `--index` writes the index alone.
"""

import json
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from exact import parallel
from exact.catalogue.lookup import lookup
from exact.registry.inputs import read_words
from exact.report.progress import progress
from exact.tables.grid import Grid
from exact.tables.manifest import manifest_path, read_manifest
from exact.tables.writing import write_table

FOLDER = Path(__file__).parent.parent / "reference_tables" / "certified"


class Definition(NamedTuple):
    design: str
    name: str
    about: str
    grid: Grid
    digits: int

    @property
    def path(self) -> Path:
        return FOLDER / self.design / f"{self.name}.csv"


def definitions() -> Iterator[Definition]:
    for design, entries in tomllib.loads((FOLDER / "tables.toml").read_text(encoding="utf-8")).items():
        for entry in entries:
            for method in entry["methods"]:
                name = f"{method}-{entry['suffix']}" if "suffix" in entry else method
                grid = Grid(lookup(method), read_words(entry["grid"].split()))
                yield Definition(design, name, entry["about"], grid, entry.get("digits", 30))


def build(table: Definition) -> None:
    """A table that comes out the same keeps its manifest, whatever the versions of the libraries are now."""
    table.path.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=FOLDER) as scratch:
        fresh = Path(scratch) / table.path.name
        new = write_table(table.grid, fresh, table.digits).manifest
        old = read_manifest(table.path) if manifest_path(table.path).exists() else None
        fresh.replace(table.path)
        if old is None or replace(old, versions=new.versions) != new:
            manifest_path(fresh).replace(manifest_path(table.path))


def confirmation(table: Definition) -> tuple[str, int]:
    """How the table as it stands was confirmed, and how many of its rows were not."""
    entry = json.loads((FOLDER / "confirmed.json").read_bytes()).get(table.name, {})
    manifest = read_manifest(table.path)
    if entry.get("sha256") != manifest.sha256:
        return "not yet", manifest.rows
    return ", ".join(entry["how"]), entry["out_of_reach"]


def index() -> str:
    every = list(definitions())
    total, missed = (
        sum(read_manifest(each.path).rows for each in every),
        sum(confirmation(each)[1] for each in every),
    )
    lines = [
        "# Certified tables",
        "",
        "Every digit in these tables is proved. `make tables` builds them, and this index, from `tables.toml`.",
        "They have [one format](../../docs/reference/formats.md), and are under the MIT licence, so rows can be",
        "copied into other projects' tests.",
        "",
        "`make confirm` holds the rows against plain definitions that share no code with the engine.",
        f"Confirmed: {total - missed:,} of {total:,}. Out of reach: {missed:,}.",
        "[What is proved](../../docs/trust/proved.md) explains *recomputed*, *bracketed* and *inverted*.",
    ]
    for design, tables in groupby(every, key=lambda table: table.design):
        lines += [
            "",
            f"## {design}",
            "",
            "| Table | Rows | Digits | What it holds | Confirmed | Out of reach |",
        ]
        lines.append("|---|---:|---:|---|---|---:|")
        for table in sorted(tables, key=lambda table: table.name):
            link, rows = f"[{table.name}]({design}/{table.path.name})", read_manifest(table.path).rows
            how, left = confirmation(table)
            lines.append(f"| {link} | {rows:,} | {table.digits} | {table.about} | {how} | {left:,} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    with parallel.Workers(parallel.all_cores(), progress=progress).in_use():
        for definition in definitions():
            if definition.name in sys.argv[1:] or not sys.argv[1:]:
                print(definition.name, flush=True)
                build(definition)
    (FOLDER / "README.md").write_text(index(), encoding="utf-8")
