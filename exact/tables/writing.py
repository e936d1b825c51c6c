"""Making a table. The same request gives the same bytes, however it is run or interrupted."""

import csv
import io
import json
import shutil
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from exact import parallel
from exact.catalogue.lookup import lookup
from exact.documents.atomic import replacing, require_writable
from exact.errors import InputError
from exact.tables import cells, manifest
from exact.tables.draft import Draft
from exact.tables.grid import Grid


class Written(NamedTuple):
    manifest: manifest.Manifest
    resumed: int
    impossible: int


def write_table(grid: Grid, path: Path, digits: int, certificates: bool = False) -> Written:
    """Write the table and its manifest. Until both are complete, any old ones stay as they are."""
    _require_free(path, certificates)
    total, name = grid.count(), grid.method.name
    columns = [*grid.columns, *cells.value_columns(grid.method)]
    request = [name, grid.specs, digits, certificates, parallel.engine_fingerprint()]
    # A link is followed, as it is for the manifest, so that the two files stay a pair.
    with Draft(path.resolve() if path.is_symlink() else path, request) as draft:
        resumed = draft.rows
        try:
            if draft.is_empty:
                draft.append(_csv([columns]), 0)
            job = partial(_row, name, digits, certificates)
            for shard in parallel.in_shards(job, islice(grid, resumed, None), total - resumed, name):
                _keep(draft, shard)
        except BaseException as error:
            if (isinstance(error, InputError) and not resumed) or not draft.rows:
                draft.discard()
            raise
        draft.seal()
        versions, sha256 = manifest.current_versions(), manifest.sha256_of(draft.data)
        written = manifest.Manifest(
            name, grid.specs, digits, columns, draft.rows, certificates, versions, sha256
        )
        _publish(draft, path, written)
    return Written(written, resumed, total - written.rows)


def _row(name: str, digits: int, certify: bool, inputs: Mapping[str, str]) -> tuple[list[str], str | None]:
    result, values = cells.compute(lookup(name), inputs, digits)
    proof = None
    if certify and result is not None:
        from exact.certificates.writer import certificate

        proof = json.dumps(certificate(result, digits)) + "\n"
    return [*inputs.values(), *values.values()], proof


def _keep(draft: Draft, shard: list[tuple[list[str], str | None]]) -> None:
    for number, (_, proof) in enumerate(shard, draft.rows + 1):
        if proof is not None:
            draft.certificates.mkdir(exist_ok=True)
            manifest.certificate_path(draft.certificates, number).write_text(proof, encoding="utf-8")
    draft.append(_csv(row for row, _ in shard), len(shard))


def _publish(draft: Draft, path: Path, written: manifest.Manifest) -> None:
    folder = manifest.certificates_folder(path).resolve()
    was_ours = manifest.manifest_path(path).exists() and _holds_only_certificates(folder)
    with replacing(manifest.manifest_path(path)) as new_manifest:
        new_manifest.write_text(written.text(), encoding="utf-8", newline="")
        draft.data.replace(path.resolve())
    if written.certificates or was_ours:  # Those of the old table would seem to prove the new one's rows.
        shutil.rmtree(folder, ignore_errors=True)
    if written.certificates:
        draft.certificates.mkdir(exist_ok=True)
        shutil.move(draft.certificates, folder)
    draft.discard()


def _require_free(path: Path, certificates: bool) -> None:
    """The files that go beside the table must not take the place of someone else's."""
    require_writable(path)
    if path.suffix.lower() != ".csv":
        raise InputError(f"a table is a CSV file, so name it {path.with_suffix('.csv')}.")
    beside, folder = manifest.manifest_path(path), manifest.certificates_folder(path)
    require_writable(beside)
    if beside.exists() and not manifest.is_manifest(beside):
        raise InputError(
            f"the manifest would replace {beside}, which is not one. Move it, or choose another name."
        )
    if certificates and folder.exists() and not _holds_only_certificates(folder):
        raise InputError(f"the certificates would replace {folder}. Move it, or choose another name.")


def _holds_only_certificates(folder: Path) -> bool:
    return folder.is_dir() and all(each.match("row-*.json") for each in folder.iterdir())


def _csv(rows: Iterable[list[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
