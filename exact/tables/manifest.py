"""A table, and the manifest beside it.

`FILE.csv` is UTF-8 with Unix line ends and a header. Its columns are the inputs, in the method's order, and then the
fields. An input is written exactly, so it may be a fraction such as `1/3`; a flag is `true` or `false`. A field has the
stated number of significant digits, or fewer if it is exact and ends sooner, or is `inf` or `-inf`. An interval's last
column, `pieces`, is empty unless the set has holes, and is then `lower upper;lower upper`.

`FILE.json` is the manifest:

| Key | Holds |
|---|---|
| `format`, `version` | The name and the version of this format. |
| `method`, `grid`, `digits` | The request. `grid` maps each input that was given to its SPEC. |
| `columns`, `rows` | The header, and the number of rows after it. |
| `certificates` | Whether `FILE.certificates/row-N.json` proves row N, counting from 1. |
| `versions` | Those of `exact`, Python, python-flint and gmpy2. |
| `sha256` | The hash of the CSV file's bytes. |
"""

import hashlib
import json
import platform
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any, get_origin

from exact.errors import InputError, quoted
from exact.version import __version__

FORMAT = "exact-table"
VERSION = 1
_LARGEST_BYTES = 10_000_000


@dataclass(frozen=True)
class Manifest:
    method: str
    grid: dict[str, str]
    digits: int
    columns: list[str]
    rows: int
    certificates: bool
    versions: dict[str, str]
    sha256: str

    def text(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION, **asdict(self)}, indent=2) + "\n"


def manifest_path(table: Path) -> Path:
    return table.with_suffix(".json")


def certificate_path(folder: Path, row: int) -> Path:
    return folder / f"row-{row}.json"


def certificates_folder(table: Path) -> Path:
    return table.with_suffix(".certificates")


def current_versions() -> dict[str, str]:
    import flint
    import gmpy2

    return {
        "exact": __version__,
        "python": platform.python_version(),
        "python-flint": flint.__version__,
        "gmpy2": gmpy2.version(),
    }


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_manifest(path: Path) -> bool:
    """Whether a file says that it is one of our manifests, whatever state the rest of it is in."""
    with path.open("rb") as file:
        return f'"{FORMAT}"'.encode() in file.read(100_000)


def read_manifest(table: Path) -> Manifest:
    path = manifest_path(table)
    if not path.is_file():
        raise InputError(
            f"{table} has no manifest: {path} is missing. `exact table` writes the two together."
        )
    document = _read_json(path)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{path} is not the manifest of a table.")
    if document.get("version") != VERSION:
        raise InputError(
            f"{path} has format version {quoted(document.get('version'))}, not {VERSION}. Upgrade exact."
        )
    for field in fields(Manifest):
        value = document.get(field.name)
        texts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        if type(value) is not (get_origin(field.type) or field.type) or not all(
            type(x) is str for x in texts
        ):
            raise InputError(f"{path} is damaged: its {field.name} is missing or of the wrong type.")
    return Manifest(**{field.name: document[field.name] for field in fields(Manifest)})


def _read_json(path: Path) -> Any:
    if path.stat().st_size > _LARGEST_BYTES:
        raise InputError(f"{path} is too large to be the manifest of a table.")
    try:
        return json.loads(path.read_bytes())
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged: it is not JSON ({error}).") from None
