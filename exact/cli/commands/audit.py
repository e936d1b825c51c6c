from pathlib import Path

import click

from exact.audit.batch import Batch, audit_batch
from exact.audit.names import require_name
from exact.audit.published import paper_names
from exact.audit.results import Audit
from exact.audit.run import audit_paper, audit_request, read_alpha, read_rtol
from exact.audit.user_file import Request, named_method
from exact.catalogue.lookup import lookup
from exact.cli import options
from exact.documents.atomic import require_writable, write_text
from exact.documents.cells import Mark
from exact.documents.writing import require_table_suffix, write_rows
from exact.errors import InputError, LimitError, suggestion
from exact.registry.inputs import read_words
from exact.report.article import article_lines, batch_lines
from exact.report.article_files import all_rows, index_and_pages, is_ours, page_of, write_batch_pages
from exact.report.audit import audit_json, audit_lines, batch_json, printable
from exact.report.audit_files import annotated_rows
from exact.report.errata import errata_page
from exact.report.progress import progress, workers

_FILE = click.Path(path_type=Path)


@click.command("audit")
@click.argument("arguments", metavar="FILE|FOLDER|NAME... [NAME=VALUE]...", nargs=-1)
@click.option(
    "--method",
    metavar="METHOD",
    help="The method that the authors name. Without it, the usual ones are tried.",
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
@click.option("--report", type=_FILE, metavar="FILE.html", help="Write a page to read, or an index of pages.")
@click.option("--errata", type=_FILE, metavar="FILE.md", help="Audit every paper, and write the summary.")
@click.option(
    "--all", "everything", is_flag=True, help="Also audit the slow cells of a paper, by simulation."
)
@options.sharded
@options.common
def command(
    arguments: tuple[str, ...],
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
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> int:
    """Hold printed numbers against the true values.

    FILE is an article (JATS, HTML, DOCX, PDF), a sheet (CSV, TSV, xlsx, Markdown), or - for standard input.
    NAME is one of the papers that come with the package. NAME=VALUE gives an input that a sheet lacks.

    \b
    exact audit manuscript.docx --report audit.html
    exact audit articles/ -o rows.csv --report index.html
    exact audit results.xlsx --method fisher -o checked.xlsx
    exact audit buhrman-1979
    """
    sources = [each for at, each in enumerate(arguments) if not at or "=" not in each or Path(each).exists()]
    if errata and not (sources or output or report):
        return _write_errata(errata, everything, as_json)
    if not sources or errata:
        raise InputError(f"give a file, --errata alone, or one of the papers: {', '.join(paper_names())}.")
    inputs = read_words(each for each in arguments if each not in sources)
    if method is None or "alpha" not in lookup(require_name(method).method).inputs:
        alpha = inputs.pop("alpha", alpha)
    source = sources[0]
    request = Request(
        source,
        method,
        inputs,
        read_words(columns),
        read_alpha(alpha),
        read_rtol(rtol),
        sheet,
        encoding,
        decimal,
    )
    if len(sources) > 1 or Path(source).is_dir():
        index = report and index_and_pages(report)[0]
        _check_destinations(sources, output, index if index and index.parent.is_dir() else report)
        named_method(request)
        with workers(jobs, scheduler):
            batch = audit_batch(
                sources, request, [*filter(None, [output]), *(index_and_pages(report) if report else ())]
            )
        return _deliver_batch(batch, output, report, as_json)
    _check_destinations(sources, output, report)
    if source in paper_names() and not Path(source).is_file():
        if inputs or columns or method or rtol or sheet or encoding or decimal:
            raise InputError(f"{source} states its own methods and inputs. Leave out the options for files.")
        audit = audit_paper(source, request.alpha, progress, everything)
    elif source == "-" or Path(source).exists():
        audit = audit_request(request, progress)
    else:
        hint = suggestion(source, paper_names()) or f" The papers are {', '.join(paper_names())}."
        raise InputError(f"there is no file or paper {printable(source)}.{hint}")
    return _deliver(audit, output, report, as_json)


def _check_destinations(sources: list[str], output: Path | None, report: Path | None) -> None:
    for path in filter(None, [output, report]):
        require_writable(path)
        if path.exists() and any(Path(each).exists() and path.samefile(each) for each in sources):
            raise InputError(f"{path} is the file to audit, which is never overwritten. Give another name.")
        if (
            path.exists()
            and any(Path(each).resolve() in path.resolve().parents for each in sources)
            and not is_ours(path)
        ):
            raise InputError(
                f"{path} is in a folder to audit, and is not an earlier audit. Give another name."
            )
    if output:
        require_table_suffix(output)
    if output and report and output.resolve() == report.resolve():
        raise InputError(f"-o and --report both name {output}. Give two names.")


def _deliver(audit: Audit, output: Path | None, report: Path | None, as_json: bool) -> int:
    if output:
        write_rows(output, annotated_rows(audit, audit.sheet) if audit.sheet else all_rows([audit]))
    if report:
        write_text(report, page_of(audit))
    if as_json:
        options.print_json(audit_json(audit))
    else:
        options.print_lines(article_lines(audit) if audit.article else audit_lines(audit))
    for finding in audit.findings:
        if finding.is_past_limit:
            raise LimitError(printable(f"{audit.title}, row {finding.claim.row}: {finding.reason}"))
    return 0 if audit.holds else 1


def _deliver_batch(batch: Batch, output: Path | None, report: Path | None, as_json: bool) -> int:
    if output:
        write_rows(output, all_rows(batch.audits))
    if report:
        write_batch_pages(batch, report)
    if as_json:
        options.print_json(batch_json(batch))
        for each in filter(lambda each: each.status, batch.refusals):
            click.echo(printable(f"exact: {each.file}: {each.cause}"), err=True)
    else:
        options.print_lines(batch_lines(batch))
    if not batch.audits:
        raise InputError("none of the files could be audited.")
    return max([*(each.status for each in batch.refusals), *(int(not each.holds) for each in batch.audits)])


def _write_errata(path: Path, everything: bool, as_json: bool) -> int:
    require_writable(path)
    audits = {name: audit_paper(name, progress=progress, everything=everything) for name in paper_names()}
    write_text(path, errata_page(audits))
    if as_json:
        options.print_json({"written": str(path), "papers": list(audits)})
    else:
        options.print_lines([f"Wrote {path}: {', '.join(audits)}."])
    return 0
