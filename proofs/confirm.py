"""Hold the shipped tables against `proofs/definitions/`: `make confirm`. Names as arguments narrow the work.

It reads the files itself, so that nothing of `exact` is trusted. What it finds goes into confirmed.json.
"""

import csv
import hashlib
import importlib
import json
import pkgutil
import random
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from proofs import definitions
from proofs.definitions.arithmetic import OutOfReach
from proofs.definitions.claims import DEFINITIONS, Accepted, Least, Within, disputed

__all__ = ["DEFINITIONS", "confirm", "disputed"]

FOLDER = Path(__file__).parent.parent / "reference_tables" / "certified"
RECORD = FOLDER / "confirmed.json"
# The first of these that a table has is its first field, and the columns before it are inputs.
_FIRST_FIELDS = ("pvalue", "value", "lower", "p")
_COUNTS = (
    "k k1 k2 n n1 n2 x x1 x2 population successes draws row column prior_successes prior_failures".split()
)

# Importing a module registers its definitions.
for _module in pkgutil.iter_modules(definitions.__path__):
    importlib.import_module(f"{definitions.__name__}.{_module.name}")


@dataclass
class Confirmation:
    """`how` names the kinds of claim that were checked, and `wrong` each row that departs from its definition."""

    confirmed: int = 0
    out_of_reach: int = 0
    how: set[str] = field(default_factory=set)
    wrong: list[str] = field(default_factory=list)


def read(name: str, text: str) -> Any:
    """An input of a row."""
    if name == "strata":
        return [read("table", each) for each in text.split("+")]
    if name == "table":
        return [read("counts", each) for each in text.split("/")]
    if name.startswith(("counts", "sizes")):
        return [int(each) for each in text.split(",")]
    if "," in text:
        return [read(name, each) for each in text.split(",")]
    if text[0].isalpha():
        return {"true": True, "false": False}.get(text, text)
    return int(Fraction(text)) if name in _COUNTS else Fraction(text)


def _kind(claim: Any) -> str:
    if isinstance(claim, Accepted):
        return "inverted"
    return "bracketed" if isinstance(claim, Least | Within) else "recomputed"


def confirm(path: Path, sample: int | None = None) -> Confirmation:
    """Every row of a table, or a seeded sample of them."""
    manifest: Mapping[str, Any] = json.loads(path.with_suffix(".json").read_bytes())
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    split = next(header.index(name) for name in _FIRST_FIELDS if name in header)
    if sample is not None:
        rows = random.Random(path.stem).sample(rows, min(sample, len(rows)))
    # Rows that share a distribution or a design come together, and so share their sums.
    shared = [at for at, name in enumerate(header[:split]) if name not in ("k", "q", "x1", "x2")]
    found = Confirmation()
    for row in sorted(rows, key=lambda row: [row[at] for at in shared]):
        inputs, cells = (
            dict(zip(header[part], row[part], strict=True)) for part in (slice(split), slice(split, None))
        )
        try:
            fields = DEFINITIONS[manifest["method"]](
                **{name: read(name, text) for name, text in inputs.items()}
            )
            columns = disputed(cells, fields, manifest["digits"])
        except OutOfReach:
            found.out_of_reach += 1
            continue
        found.how |= {
            _kind(fields[name]) for name in ("pvalue", "value", "lower", "pieces", "p") if name in fields
        }
        found.confirmed += not columns
        if columns:
            words = " ".join(f"{name}={text}" for name, text in inputs.items())
            found.wrong.append(f"{manifest['method']} {words}: {', '.join(columns)}")
    return found


def main(names: list[str]) -> int:
    paths = {path.stem: path for path in sorted(FOLDER.glob("*/*.csv"))}
    if unknown := set(names) - set(paths):
        sys.exit(f"There is no table {min(unknown)}. {FOLDER / 'README.md'} lists them.")
    is_clean = True
    for name in names or paths:
        found = confirm(paths[name])
        counts = f"{found.confirmed} confirmed, {found.out_of_reach} out of reach, {len(found.wrong)} wrong"
        print(f"{name}: {counts}", *found.wrong, sep="\n  ", flush=True)
        is_clean &= not found.wrong
        record(paths[name], found)
    return 0 if is_clean else 1


def record(path: Path, found: Confirmation) -> None:
    """Only a clean table is recorded, with the hash of the bytes that were confirmed."""
    entries = {name: entry for name, entry in json.loads(RECORD.read_bytes()).items() if name != path.stem}
    if not found.wrong:
        sha256 = hashlib.sha256(path.read_bytes()).hexdigest()
        entries[path.stem] = {"how": sorted(found.how), "out_of_reach": found.out_of_reach, "sha256": sha256}
    lines = (f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in sorted(entries.items()))
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
