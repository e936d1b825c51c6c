from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from exact.cli import options
from exact.errors import InputError, LimitError
from exact.registry.inputs import write_words
from exact.report.progress import workers
from exact.tables.manifest import is_manifest
from exact.tables.reading import read_table
from exact.tables.verifying import verify_table

_MOST_SHOWN = 20


@click.command("verify")
@click.argument("paths", metavar="FILE...", type=Path, nargs=-1, required=True)
@click.option(
    "--sample", type=click.IntRange(min=1), metavar="N", help="Recompute only N rows of each table."
)
@click.option("--seed", type=int, default=0, metavar="N", help="Which sample to draw.")
@options.sharded
@options.common
def command(
    paths: tuple[Path, ...],
    sample: int | None,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> int:
    """Verify tables or certificates.

    A table's hash is checked, and then every row is computed again. A certificate goes to the independent checker.
    """
    reports = []
    for path in paths:
        if path.is_file() and path.suffix.lower() != ".csv" and not is_manifest(path):
            report = _certificate(path)
        else:
            with workers(jobs, scheduler):
                found = verify_table(read_table(path), sample, seed)
            report = {"kind": "table", "ok": found.ok, **asdict(found)}
        reports.append({"file": str(path), **report})
        if not as_json:
            options.print_lines(_lines(reports[-1]))
    ok = all(report["ok"] for report in reports)
    if as_json:
        options.print_json({"ok": ok, "files": reports})
    return 0 if ok else 1


def _certificate(path: Path) -> dict[str, Any]:
    from exact.certificates import checker

    try:
        return {"kind": "certificate", "ok": True, "claim": checker.check_file(path)["claim"], "problems": []}
    except checker.Oversized as error:
        raise LimitError(f"{path} is past the checker's limits: {error}") from None
    except checker.Malformed as error:
        raise InputError(f"{path} is not a certificate that can be read: {error}") from None
    except checker.Rejected as error:
        return {"kind": "certificate", "ok": False, "problems": [str(error)]}


def _lines(report: dict[str, Any]) -> Iterator[str]:
    verdict = f"{report['file']}: {'verified' if report['ok'] else 'FAILED'}"
    if report["kind"] == "table":
        checked = report["certificates_checked"]
        proofs = f" and {checked:,} certificates checked" if checked else ""
        yield f"{verdict}; {report['recomputed']:,} rows recomputed{proofs}, {report['differing']:,} differ"
    elif report["ok"]:
        claim = report["claim"]
        values = ", ".join(f"{name} = {value['value']}" for name, value in claim["fields"].items())
        yield f"{verdict}; {claim['method']} {write_words(claim['inputs'])} gives {values}"
    else:
        yield verdict
    yield from (f"  {problem}" for problem in report["problems"])
    differences = report.get("differences", [])
    for each in differences[:_MOST_SHOWN]:
        fault = each.get("fault") or f"{each['field']} is {each['got']!r}, right is {each['right']}"
        yield f"  row {each['row']} ({ascii(write_words(each['inputs']))[1:-1]}): {fault}"
    if len(differences) > _MOST_SHOWN:
        yield "  … and more, which --json lists."
