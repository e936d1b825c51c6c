"""The verdicts on an article. A number is confirmed readily, and called wrong only when nothing else is left."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from exact.arith.functions import minimum
from exact.arith.real import Real
from exact.audit.attempts import Attempt, Subject, one_sided
from exact.audit.causes import is_off_by_one, slip_of_the_pen
from exact.audit.claims import Finding, Verdict
from exact.audit.evidence import evidence_of
from exact.audit.extract.comparison import Certainty
from exact.audit.identify import is_telling
from exact.audit.printed import Printed
from exact.audit.statements import MEANS, RANKS, Other
from exact.audit.usual import methods_for, title_of, usual
from exact.audit.verdicts import changes_conclusion, judge, shown_findings
from exact.catalogue.conventions import variants
from exact.registry.method import Variant

# A column of which this many results fail, and most of them, was made in some way that we have not understood.
_MANY = 3
_NEARLY_ONE = Real("0.99")


class Record(NamedTuple):
    """How many other results of a column were reproduced to their digits, and how many were not."""

    held: int
    failed: int

    @property
    def is_plain(self) -> bool:
        """Whether the column is evidently made of plain tests, whatever else the study used."""
        return self.held > self.failed


def judge_article(subjects: Sequence[Subject]) -> list[Finding]:
    """The findings, in order. The results in one column bear witness for each other."""
    columns = defaultdict(list)
    for subject in subjects:
        each = subject.comparison
        columns[id(each.table), each.place and each.place[1]].append(subject)
    findings = {id(subject): found for column in columns.values() for subject, found in _of_column(column)}
    return [finding for subject in subjects for finding in findings[id(subject)]]


def judge_by(variant: Variant, subject: Subject) -> list[Finding]:
    """The verdicts for the method that the user names."""
    readings = subject.comparison.readings
    if subject.error or not readings or subject.statement.instead:
        return _unchecked(subject)
    tried = list(subject.attempts(readings, [variant]))
    if not tried:
        cause = "is past a limit on" if subject.too_costly else "does not give it from"
        return _unchecked(subject, f"{variant} {cause} these counts")
    first = [
        each
        for each in tried
        if each.reading.certainty == tried[0].reading.certainty and not each.reading.doubt
    ] or tried[:1]
    attempt = next((each for each in tried if each.fits), None) or (
        min(first, key=lambda each: each.distance) if subject.comparison.estimand else tried[0]
    )
    findings = judge(attempt.claims, subject.alpha)
    reading = attempt.reading
    if reading.certainty == Certainty.OPEN and not all(each.holds for each in findings):
        return _unchecked(subject, reading.doubt)
    is_sure = reading.certainty == Certainty.SURE
    findings = [
        each
        if is_sure or each.verdict != "wrong"
        else replace(each, verdict="not_reproduced", reason=reading.doubt)
        for each in findings
    ]
    return [
        replace(each, evidence=evidence_of(subject, reading, None, [attempt], at))
        for at, each in enumerate(findings)
    ]


def _of_column(column: list[Subject]) -> Iterator[tuple[Subject, list[Finding]]]:
    open_ones = [each for each in column if each.comparison.readings and not each.error]
    given = {id(each): fit for each in open_ones if (fit := _confirmation(each))}
    for explain in (_by_some_subjects, _by_a_rare_method):
        given |= explain([each for each in open_ones if id(each) not in given and not each.statement.instead])
    held = sum(each.digits > 1 for each in open_ones if id(each) in given)
    failed = sum(id(each) not in given and _is_answerable(each) for each in open_ones)
    for subject in column:
        if id(subject) in given:
            yield subject, _confirmed(subject, given[id(subject)])
        elif subject.error or not _is_answerable(subject):
            yield subject, _unchecked(subject)
        elif subject.comparison.estimand:
            yield subject, _unconfirmed_interval(subject, Record(held, failed - 1))
        else:
            # Sentences have no column: each is its own witness.
            yield (
                subject,
                _unconfirmed(subject, Record(held, failed - 1) if subject.comparison.table else Record(0, 0)),
            )


def _is_answerable(subject: Subject) -> bool:
    readings = subject.comparison.readings
    return bool(readings) and readings[0].certainty > Certainty.OPEN and not subject.statement.instead


def _confirmation(subject: Subject) -> Attempt | None:
    """A bound or a single digit is too easily met to settle a doubt."""
    readings, is_vague = subject.comparison.readings, not subject.digits
    instead = subject.statement.instead
    if instead and subject.digits < (2 if instead.kind in (MEANS, RANKS) else 3):
        return None
    if is_vague and readings[0].certainty == Certainty.OPEN and "percentage" in readings[0].doubt:
        return None
    return subject.first_fit(readings, subject.variants) or next(
        (
            each
            for each in subject.attempts(readings[:1], subject.variants)
            if each.is_cut and _is_answerable(subject)
        ),
        None,
    )


def _by_some_subjects(failing: list[Subject]) -> dict[int, Attempt]:
    """The one choice of subjects that gives most of what all of them do not."""
    fitting: dict[str, dict[int, Attempt]] = defaultdict(dict)
    for subject in failing:
        for reading in subject.comparison.subsets:
            if fit := subject.first_fit([reading], usual()):
                fitting[reading.doubt][id(subject)] = fit
    best = max(fitting.values(), key=len, default={})
    digits = [each.digits for each in failing if id(each) in best and each.digits]
    return best if is_telling(digits) and 2 * len(best) > len(failing) else {}


def _by_a_rare_method(failing: list[Subject]) -> dict[int, Attempt]:
    """Among so many, one would fit any number. It must give several, and most of those that are left."""
    failing = [each for each in failing if _is_answerable(each) and each.digits]
    if len(failing) < 2:
        return {}
    estimand = failing[0].comparison.estimand
    best: dict[int, Attempt] = {}
    for method in methods_for(estimand):
        choices = {
            name: values
            for name, values in method.options.items()
            if name not in ("alternative", *method.minor_options)
        }
        for variant in variants(method, choices, 1) if method.cost.reach == float("inf") else ():
            fitting, misses = {}, 0
            for subject in failing:
                if fit := subject.first_fit(subject.comparison.readings[:1], [variant]):
                    fitting[id(subject)] = fit
                elif 2 * (misses := misses + 1) >= len(failing):
                    break
            best = max(best, fitting, key=len)
    digits = [each.digits for each in failing if id(each) in best]
    return best if is_telling(digits) and 2 * len(best) > len(failing) else {}


def _confirmed(subject: Subject, attempt: Attempt) -> list[Finding]:
    said = subject.statement
    is_small = (
        len(attempt.reading.counts) == len(attempt.reading.counts[0]) == 2 and not subject.comparison.estimand
    )
    giving = [
        each.variant
        for each in subject.attempts([attempt.reading], subject.variants if is_small else [])
        if each.fits
    ]
    fits = tuple(map(str, dict.fromkeys([attempt.variant, *giving] if attempt.fits else [])))
    reason = f"{title_of(attempt.variant)} gives it"
    is_unnamed = said.methods and attempt.variant.method not in {each.method for each in said.allowed}
    if is_unnamed:
        reason += f", though the document names {' and '.join(map(title_of, said.methods))}"
    if attempt.reading.certainty < Certainty.SURE:
        reason += f" ({attempt.reading.doubt})"
    findings = shown_findings(attempt.claims, attempt.case, subject.alpha)
    findings = [
        replace(
            each,
            reason=each.reason or reason,
            fits=fits,
            evidence=evidence_of(subject, attempt.reading, said.quote, [attempt], at),
        )
        for at, each in enumerate(findings)
    ]
    if (
        is_unnamed
        and said.quote
        and said.quote.source != "methods"
        and attempt.reading.certainty == Certainty.SURE
    ):
        stated = list(subject.attempts([attempt.reading], said.methods))
        if stated and all(changes_conclusion(*each.pairs[0], subject.alpha) for each in stated):
            reason = "the stated test falls on the other side of α"
            return _flagged(subject, stated[0], "other_convention", reason, title_of(attempt.variant))
    return findings


def _unconfirmed(subject: Subject, record: Record) -> list[Finding]:
    comparison, said = subject.comparison, subject.statement
    reading = comparison.readings[0]
    tried = list(subject.attempts([reading], subject.variants))
    if said.probably and not record.is_plain:
        return _unchecked(subject, other=said.probably)
    if comparison.is_beside_an_effect and not record.is_plain and (said.perhaps or not said.methods):
        return _unchecked(subject, "it may come from the model that gave the effect beside it")
    if not tried or (subject.too_costly & {*usual()} and _may_be_the_costly_one(subject)):
        return _unchecked(subject, "the exact test of so large a table is too costly to try unasked")
    stated = [each for each in tried if each.variant in said.methods]
    nearest = min(
        stated or [each for each in tried if each.variant in usual()] or tried, key=lambda each: each.distance
    )
    claim, printed, value = nearest.pairs[0]
    if bound := next((each for each in tried if _is_a_bound(printed, each.values[0])), None):
        if printed.value >= _NEARLY_ONE:
            return _flagged(subject, bound, "truncated", "it stands for a value of nearly 1")
        return _flagged(subject, bound, "other_convention", "", "a bound that is printed without its <")
    is_rounding = any(is_off_by_one(printed, each.values[0]) for each in tried)
    if claim.digits > 1 and not is_rounding and (side := subject.first_fit([reading], one_sided(usual()))):
        return _flagged(subject, nearest, "other_convention", "", title_of(side.variant))
    excuse = _excuse(subject)
    cautions = {
        "the document does not say which test it used": not said.methods,
        "the stated test does not apply to these counts": not stated,
        reading.doubt: reading.certainty < Certainty.SURE,
        "it is off by one in its last digit": is_rounding,
        "it is close to a usual test's value": any(_is_near(each, subject.alpha) for each in tried),
        "another reading of the counts gives it": excuse,
        "most of its column is not reproduced either": record.failed >= max(_MANY - 1, record.held),
        f"the document also names {said.perhaps and said.perhaps.kind}": said.perhaps and not record.is_plain,
        "the trial randomised clusters": said.has_clusters,
        "not every test could be tried": subject.too_costly,
    }
    caution = next((text for text, applies in cautions.items() if applies), "")
    guess = excuse.reading.doubt if excuse else slip_of_the_pen(printed, value)
    return _flagged(subject, nearest, "not_reproduced" if caution else "wrong", caution, guess)


def _excuse(subject: Subject) -> Attempt | None:
    """Another reading that gives the number, or all but the last of three digits."""
    readings = [*subject.comparison.excuses, *subject.comparison.subsets] if subject.digits else []
    for each in subject.attempts(readings, usual()):
        if each.fits or (subject.digits > 2 and is_off_by_one(*each.pairs[0][1:])):
            return each
    return None


def _is_near(attempt: Attempt, alpha: Real) -> bool:
    """A missing subject, or a statistic that was rounded first, moves a p-value this much."""
    claim, printed, value = attempt.pairs[0]
    if printed.relation != "=":
        return (
            printed.exponent is not None
            and replace(printed, relation="=").holds_for(value)
            and printed.value != alpha
        )
    is_close = abs(printed.value - value) <= minimum(value, Real("0.5")) / 10
    return bool(is_close and not changes_conclusion(claim, printed, value, alpha))


def _may_be_the_costly_one(subject: Subject) -> bool:
    """Unless the document names only tests that could be tried."""
    return not subject.statement.methods or bool(subject.too_costly & {*subject.statement.allowed})


def _is_a_bound(printed: Printed, value: Real) -> bool:
    """Journals print 0.001 for anything below it, and 0.99 for anything above."""
    if printed.relation != "=":
        return False
    if printed.value >= _NEARLY_ONE:
        return bool(printed.value + Real(printed.unit) == 1 and value > printed.value)
    return bool(printed.figures == 1 and printed.value <= Real("0.01") and value < printed.value)


def _unconfirmed_interval(subject: Subject, record: Record) -> list[Finding]:
    """There are too many ways to make an interval to fault one for small differences."""
    comparison, said = subject.comparison, subject.statement
    tried = list(subject.attempts(comparison.readings[:1], subject.variants))
    if not tried or not min(map(min, comparison.readings[0].counts)):
        return _unchecked(
            subject,
            "with a count of zero, it depends on a correction that is not stated"
            if tried
            else "no usual method gives it",
        )
    nearest = min(tried, key=lambda each: each.distance)
    crude = [
        each
        for each in tried
        if each.pairs[0][0].field == "estimate" and each.pairs[0][1].holds_for(each.values[0])
    ]
    if not crude:
        events = {row[0] for row in comparison.readings[0].counts}
        nearest = min(
            (each for each in tried if {row[0] for row in each.reading.counts} == events),
            key=lambda each: each.distance,
        )

    if not (record.is_plain or comparison.is_unadjusted or (crude and not said.perhaps)):
        return _unchecked(subject, "nothing shows that it is unadjusted", said.probably or said.perhaps)
    if said.probably and not record.is_plain:
        return _unchecked(subject, other=said.probably)
    stated = [each for each in tried if each.variant in said.methods]
    if stated and nearest.reading.certainty == Certainty.SURE and crude:
        nearest = min(stated, key=lambda each: each.distance)
        is_slight = all(
            printed.holds_for(value) or is_off_by_one(printed, value) for _, printed, value in nearest.pairs
        )
        return _flagged(subject, nearest, "not_reproduced" if is_slight else "wrong")
    ends = [float(printed.value) for claim, printed, _ in nearest.pairs if claim.field != "estimate"]
    if all(
        abs(float(value) - float(printed.value))
        <= 1.5 * float(printed.unit)
        + (claim.field != "estimate") * min(ends[1] - ends[0], abs(float(value)) + 0.1) / 5
        for claim, printed, value in nearest.pairs
    ):
        return _unchecked(
            subject, f"it is near {title_of(nearest.variant)}, and its own method is not stated"
        )
    return _flagged(subject, nearest, "not_reproduced", "the document does not say which interval it used")


def _flagged(
    subject: Subject, shown: Attempt, verdict: Verdict, reason: str = "", guess: str = ""
) -> list[Finding]:
    """The numbers that `shown` does not give get the verdict. A conclusion changes only if it does under every test."""
    alike = [
        each
        for each in subject.attempts(subject.comparison.readings[:1], subject.variants)
        if each.reading.counts == shown.reading.counts and each.claims[0].printed == shown.claims[0].printed
    ]
    every = list({each.variant: each for each in [shown, *alike]}.values())
    findings = []
    for at, finding in enumerate(shown_findings(shown.claims, shown.case, subject.alpha)):
        changes = [changes_conclusion(*each.pairs[at], subject.alpha) for each in every]
        if not finding.holds:
            is_changed = None if None in changes else all(changes) and not subject.too_costly
            finding = replace(
                finding,
                verdict=verdict,
                reason=finding.reason or reason,
                guess=guess,
                changes_conclusion=is_changed,
                fits=(),
            )
        findings.append(
            replace(finding, evidence=evidence_of(subject, shown.reading, subject.statement.quote, every, at))
        )
    return findings


def _unchecked(subject: Subject, reason: str = "", other: Other | None = None) -> list[Finding]:
    comparison = subject.comparison
    reading = next(iter(comparison.readings), None)
    other = other or subject.statement.instead
    if other and (reading or not comparison.has_summaries):
        reason = f"the document names {other.kind}"
    elif subject.error and reading:
        reason = "its cell is not one p-value"
    reason = reason or (reading.doubt if reading else comparison.obstacle)
    evidence = evidence_of(subject, reading, other.quote if other else None, [], 0)
    return [Finding(claim, {}, "not_checkable", reason=reason, evidence=evidence) for claim in subject.claims]
