"""One audit, from a paper's name or a user's file to its findings."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from exact.arith.real import Real
from exact.audit.article import comparisons_of, findings_of, identification_of
from exact.audit.claims import Accuracy, Finding
from exact.audit.extract.comparison import Certainty, Comparison
from exact.audit.identify import SAMPLE, identify, quick_match
from exact.audit.monte_carlo import judge_shares, select
from exact.audit.printed import Printed
from exact.audit.published import load_paper
from exact.audit.results import Audit
from exact.audit.unnamed import judge_unnamed
from exact.audit.user_file import Request, headings_wanted, kind_of, named_method, read_claims
from exact.audit.verdicts import AUDIT_ALPHA, judge
from exact.documents.article import Article
from exact.documents.document import Document, bytes_of, name_of, read_document
from exact.documents.formats import read_article
from exact.documents.pasted import read_pasted
from exact.documents.sheet import Sheet, read_sheet
from exact.errors import InputError, quoted
from exact.parallel import Progress, silent
from exact.registry.inputs import Between

# No journal prints a longer table.
_MOST_PRINTED_ROWS = 2_000


def audit_file(
    path: str | os.PathLike[str],
    method: str | None = None,
    *,
    inputs: Mapping[str, object] | None = None,
    columns: Mapping[str, str] | None = None,
    alpha: object = "0.05",
    rtol: object = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
) -> Audit:
    """Audit an article (JATS, HTML, DOCX, PDF) or a sheet (CSV, xlsx, Markdown), as `exact audit` does.

    The arguments are that command's options. `rows` of the result has one record for each printed number, and
    `pandas.DataFrame(result.rows)` makes a table of them.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal={quoted(decimal)} is not '.' or ','.")
    texts = {name: str(value) for name, value in (inputs or {}).items()}
    return audit_request(
        Request(
            os.fspath(path),
            method,
            texts,
            columns or {},
            read_alpha(alpha),
            read_rtol(rtol),
            sheet,
            encoding,
            decimal,
        )
    )


def read_alpha(alpha: object) -> Real:
    return Real(Between(0, 1, "()").read("alpha", alpha))


def read_rtol(rtol: object) -> tuple[Accuracy, ...]:
    Between(0, 1).read("--rtol", rtol or 0)
    return () if rtol is None else (Accuracy("relative", str(rtol)),)


def audit_paper(
    name: str, alpha: Real = AUDIT_ALPHA, progress: Progress = silent, everything: bool = False
) -> Audit:
    paper = load_paper(name)
    claims = paper.claims()
    if simulation := paper.about.get("simulation"):
        chosen, remarks = select(claims, simulation, everything)
        with progress(f"Auditing {name}", len(chosen)) as advance:
            findings = judge_shares(chosen, simulation["runs"], len(claims), advance)
        return Audit(paper.citation, paper.sheet, alpha, findings, remarks, paper=name)
    with progress(f"Auditing {name}", len(claims)) as advance:
        return Audit(paper.citation, paper.sheet, alpha, judge(claims, alpha, advance), [], paper=name)


def audit_request(request: Request, progress: Progress = silent) -> Audit:
    """Audit a file of any kind."""
    name, knows = name_of(request.path), headings_wanted(request)
    try:
        data = bytes_of(request.path)
        if article := read_article(data, request.encoding):
            return _of_article(article, comparisons_of(article), request)
        document = read_document(request.path, knows, request.encoding, data)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    sheet = None
    try:
        sheet = read_sheet(
            request.path, knows, sheet=request.sheet, decimal=request.decimal, document=document
        )
        return _of_pasted(document, sheet, request, False) or _of_sheet(sheet, request, progress)
    except InputError:
        if audit := _of_pasted(document, sheet, request, True):
            return audit
        raise


def _of_article(article: Article, comparisons: list[Comparison], request: Request) -> Audit:
    findings = findings_of(article, comparisons, request)
    found = None if request.method else identification_of(findings)
    # The paragraphs have served, and a batch would hold them all.
    return Audit(
        name_of(request.path),
        None,
        request.alpha,
        findings,
        article.remarks,
        found,
        article._replace(paragraphs=[]),
    )


def _of_pasted(
    document: Document, sheet: Sheet | None, request: Request, is_last_resort: bool
) -> Audit | None:
    """The audit of a sheet that holds tables as a journal prints them, or None if it holds data."""
    is_long = any(len(raw.lines) > _MOST_PRINTED_ROWS for raw in document.tables)
    kind = kind_of(sheet, named_method(request)[0]) if sheet else "printed"
    if request.columns or is_long or (request.inputs and not request.method) or kind == "data":
        return None
    article = read_pasted(document, request.sheet)
    comparisons = comparisons_of(article)
    if not any(each.readings or each.has_summaries for each in comparisons):
        return None
    is_plain = not is_last_resort and len(article.tables) == 1 and all(map(_is_plain, comparisons))
    is_bare = is_last_resort and not any(each.where for each in comparisons)
    if (request.method or kind == "either") and (is_plain or is_bare):
        return None
    audit = _of_article(article, comparisons, request)
    rows = {row.number for row in sheet.rows} if sheet and len(article.tables) == 1 else set()
    return (
        replace(audit, sheet=sheet) if all(each.table and each.row in rows for each in comparisons) else audit
    )


def _is_plain(comparison: Comparison) -> bool:
    """Whether a row is just two counts with their denominators, or is faulty, so that a sheet of data may hold it."""
    readings = comparison.readings
    if not readings:
        return not comparison.has_summaries
    return not any(each.categories for each in readings) and (
        readings[0].certainty == Certainty.SURE or "implie" not in readings[0].doubt
    )


def _of_sheet(sheet: Sheet, request: Request, progress: Progress) -> Audit:
    claims, remarks = read_claims(sheet, request)
    unnamed = [claim for claim in claims if not claim.method and isinstance(claim.printed, Printed)]
    found = None
    if unnamed:
        with progress("Trying each method", len({claim.row for claim in unnamed})) as advance:
            found = identify(unnamed, advance)
    with progress("Auditing", len(claims)) as advance:
        if found:
            findings = judge_unnamed(claims, found, request.alpha, advance)
        else:
            findings = _with_other_methods(judge(claims, request.alpha, advance))
    return Audit(sheet.name, sheet, request.alpha, findings, remarks, found)


def _with_other_methods(findings: list[Finding]) -> list[Finding]:
    """Guess that the authors ran another method than they name. The verdicts stay as they are."""
    pvalues = [place for place, each in enumerate(findings) if each.claim.field == "pvalue" and each.right]
    wrong = [place for place in pvalues if findings[place].verdict == "wrong"][:SAMPLE]
    sample = [findings[place].claim for place in sorted({*pvalues[:SAMPLE], *wrong})]
    throughout = (
        quick_match(sample)
        if wrong and len(sample) > 1 and sum(each.digits for each in sample) >= 4
        else None
    )
    guessed = list(findings)
    for place in wrong:
        finding = findings[place]
        if throughout:
            guessed[place] = replace(finding, guess=f"{throughout}, which gives the other rows too")
        elif finding.claim.digits >= 3 and (match := quick_match([finding.claim])):
            guessed[place] = replace(finding, guess=" or ".join(filter(None, [finding.guess, str(match)])))
    return guessed
