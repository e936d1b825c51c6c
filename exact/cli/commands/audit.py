from pathlib import Path

import click

from exact.arith.real import Real
from exact.audit.claims import Accuracy
from exact.audit.names import require_name
from exact.audit.published import paper_names
from exact.audit.run import Audit, audit_file, audit_paper
from exact.audit.user_file import Request
from exact.catalogue.lookup import lookup
from exact.cli import options
from exact.documents.atomic import require_writable, write_text
from exact.documents.cells import Mark
from exact.documents.writing import require_table_suffix, write_rows
from exact.errors import InputError, LimitError, suggestion
from exact.registry.inputs import Between, read_words
from exact.report.audit import audit_json, audit_lines, printable
from exact.report.audit_files import annotated_rows, audit_page
from exact.report.errata import errata_page
from exact.report.progress import progress

_FILE = click.Path(path_type=Path)


@click.command("audit")
@click.argument("source", metavar="FILE|NAME", required=False)
@click.argument("words", metavar="[NAME=VALUE]...", nargs=-1)
@click.option(
    "--method", metavar="METHOD", help="The method that the authors name. Without it, all are tried."
)
@click.option("--column", "columns", multiple=True, metavar="ROLE=HEADING", help="Say what a column holds.")
@click.option(
    "--alpha", default="0.05", show_default=True, metavar="A", help="The level for NS and conclusions."
)
@click.option("--rtol", metavar="R", help="The relative accuracy that the authors state.")
@options.file_format
@click.option(
    "-o", "--output", type=_FILE, metavar="FILE", help="Write the rows with their verdicts, as .csv or .xlsx."
)
@click.option("--report", type=_FILE, metavar="FILE.html", help="Write a page to read.")
@click.option("--errata", type=_FILE, metavar="FILE.md", help="Audit every paper, and write the summary.")
@click.option(
    "--all", "everything", is_flag=True, help="Also audit the slow cells of a paper, by simulation."
)
@options.common
def command(
    source: str | None,
    words: tuple[str, ...],
    method: str | None,
    columns: tuple[str, ...],
    alpha: str,
    rtol: str | None,
    sheet: str | None,
    encoding: str | None,
    decimal: Mark | None,
    output: Path | None,
    report: Path | None,
    errata: Path | None,
    everything: bool,
    as_json: bool,
) -> int:
    """Hold printed numbers against the true values.

    FILE is a table of counts and printed results: CSV, TSV, xlsx or Markdown, or - for standard input.
    NAME is one of the papers that come with the package. NAME=VALUE gives an input that the file lacks.

    \b
    exact audit results.xlsx --method fisher -o checked.xlsx
    exact audit results.csv                   which test was this?
    exact audit buhrman-1979
    """
    if errata and not (source or output or report):
        return _write_errata(errata, everything, as_json)
    if source is None or errata:
        raise InputError(f"give a file, --errata alone, or one of the papers: {', '.join(paper_names())}.")
    _check_destinations(Path(source), output, report)
    inputs = read_words(words)
    if method is None or "alpha" not in lookup(require_name(method).method).inputs:
        alpha = inputs.pop("alpha", alpha)
    level = Real(Between(0, 1, "()").read("alpha", alpha))
    if source in paper_names() and not Path(source).is_file():
        if inputs or columns or method or rtol or sheet or encoding or decimal:
            raise InputError(f"{source} states its own methods and inputs. Leave out the options for files.")
        audit = audit_paper(source, level, progress, everything)
    elif source == "-" or Path(source).exists():
        accuracies = () if rtol is None else (Accuracy("relative", rtol),)
        Between(0, 1).read("--rtol", rtol or 0)
        roles = read_words(columns)
        audit = audit_file(
            Request(source, method, inputs, roles, level, accuracies, sheet, encoding, decimal), progress
        )
    else:
        hint = suggestion(source, paper_names()) or f" The papers are {', '.join(paper_names())}."
        raise InputError(f"there is no file or paper {printable(source)}.{hint}")
    return _deliver(audit, output, report, as_json)


def _check_destinations(source: Path, output: Path | None, report: Path | None) -> None:
    for path in filter(None, [output, report]):
        require_writable(path)
        if path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"{path} is the file to audit, which is never overwritten. Give another name.")
    if output:
        require_table_suffix(output)
    if output and report and output.resolve() == report.resolve():
        raise InputError(f"-o and --report both name {output}. Give two names.")


def _deliver(audit: Audit, output: Path | None, report: Path | None, as_json: bool) -> int:
    if output:
        write_rows(output, annotated_rows(audit))
    if report:
        write_text(report, audit_page(audit))
    if as_json:
        options.print_json(audit_json(audit))
    else:
        options.print_lines(audit_lines(audit))
    for finding in audit.findings:
        if finding.is_past_limit:
            raise LimitError(printable(f"{audit.sheet.name}, row {finding.claim.row}: {finding.reason}"))
    return 0 if all(finding.holds for finding in audit.findings) else 1


def _write_errata(path: Path, everything: bool, as_json: bool) -> int:
    require_writable(path)
    audits = {name: audit_paper(name, progress=progress, everything=everything) for name in paper_names()}
    write_text(path, errata_page(audits))
    if as_json:
        options.print_json({"written": str(path), "papers": list(audits)})
    else:
        options.print_lines([f"Wrote {path}: {', '.join(audits)}."])
    return 0
