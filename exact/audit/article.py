"""The audit of a document as it is published."""

from collections import Counter

from exact.audit.article_verdicts import judge_article, judge_by
from exact.audit.attempts import Subject
from exact.audit.claims import Finding
from exact.audit.extract.comparison import Comparison
from exact.audit.extract.sentences import comparisons_of_text
from exact.audit.extract.tables import comparisons_of_table
from exact.audit.identify import Identification, Score
from exact.audit.statements import Statements
from exact.audit.user_file import Request, named_method
from exact.audit.usual import methods_for, usual
from exact.documents.article import Article
from exact.errors import InputError
from exact.registry.method import Variant


def comparisons_of(article: Article) -> list[Comparison]:
    """Those of the tables, and then those of the text."""
    return [
        *(each for table in article.tables for each in comparisons_of_table(table)),
        *comparisons_of_text(article.paragraphs),
    ]


def findings_of(article: Article, comparisons: list[Comparison], request: Request) -> list[Finding]:
    statements = Statements(article)
    subjects = [
        Subject(each, statements.about(each), request.alpha, request.accuracies) for each in comparisons
    ]
    method, given = named_method(request)
    if request.columns or (given and not method):
        raise InputError(
            "--column, and NAME=VALUE without --method, are for a sheet of data and not for an article."
        )
    if method is None:
        return judge_article(subjects)
    suited = [each for each in subjects if method in methods_for(each.comparison.estimand)]
    if subjects and not suited:
        raise InputError(
            f"{method.name} gives none of its results. Leave out --method, or name a test of independent groups."
        )
    return [
        finding for each in suited for finding in judge_by(Variant(method.name, tuple(given.items())), each)
    ]


def identification_of(findings: list[Finding]) -> Identification | None:
    """Which methods give the p-values that could be checked."""
    checked = [each for each in findings if each.fits is not None and each.claim.field == "pvalue"]
    if not checked:
        return None
    tally = Counter(name for each in checked for name in each.fits or ())
    scores = [
        Score(Variant.read(name), {at for at, each in enumerate(checked) if name in (each.fits or ())})
        for name, _ in tally.most_common()
    ]
    tried = {*usual(), *(each.variant for each in scores)}
    return Identification(
        [[each.claim] for each in checked],
        scores[0].variant if scores else usual()[0],
        scores,
        len(tried),
        [],
    )
