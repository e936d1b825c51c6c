"""The verdict on each claim. Every comparison is decided from enclosures."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from exact.arith.real import Real
from exact.audit.causes import is_off_by_one, slip_of_the_pen
from exact.audit.claims import Accuracy, Claim, Finding
from exact.audit.printed import Printed
from exact.catalogue.conventions import Convention, conventions
from exact.catalogue.lookup import lookup
from exact.errors import ExactError, LimitError
from exact.registry.case import Case
from exact.registry.design import SWAPPED

AUDIT_ALPHA = Real("0.05")

# Enough that the ball which gives them also serves the comparisons.
_DIGITS = 12


def judge(
    claims: Sequence[Claim], alpha: Real = AUDIT_ALPHA, advance: Callable[[int], None] = lambda count: None
) -> list[Finding]:
    """A finding for each claim, in order. One result serves all the claims that have its inputs."""
    places = defaultdict(list)
    for place, claim in enumerate(claims):
        places[claim.method, *claim.inputs.items()].append(place)
    findings: dict[int, Finding] = {}
    for group in places.values():
        findings.update(zip(group, _judge_alike([claims[place] for place in group], alpha), strict=True))
        advance(len(group))
    return [findings[place] for place in range(len(claims))]


def shown_findings(claims: Sequence[Claim], truth: Case, alpha: Real) -> list[Finding]:
    """The findings against one case, with no search for another convention."""
    return [_finding(claim, truth.inputs, truth, None, alpha) for claim in claims]


def fits(claim: Claim, right: Real) -> bool:
    """Whether a value gives the printed text, by rounding or within the stated accuracy."""
    printed = claim.printed
    return isinstance(printed, Printed) and (
        printed.holds_for(right) or _accuracy_met(claim, printed, right) is not None
    )


def _judge_alike(claims: list[Claim], alpha: Real) -> list[Finding]:
    first = claims[0]
    try:
        truth = Case.as_printed(lookup(first.method), first.inputs)
    except ExactError as error:
        return [_unreadable(claim, claim.inputs, error) for claim in claims]
    inputs = truth.inputs
    cases = defaultdict(list)
    for claim in claims:
        cases[claim.case].append(claim)
    findings = []
    for claim in claims:
        try:
            findings.append(_finding(claim, inputs, truth, cases[claim.case], alpha))
        except ExactError as error:
            findings.append(_unreadable(claim, inputs, error))
    return findings


def _unreadable(claim: Claim, inputs: Mapping[str, str], error: ExactError) -> Finding:
    cause = claim.printed if isinstance(claim.printed, ExactError) else error
    return Finding(
        claim, inputs, "unreadable", reason=str(cause), is_past_limit=isinstance(cause, LimitError)
    )


def _finding(
    claim: Claim, inputs: Mapping[str, str], truth: Case, case: list[Claim] | None, alpha: Real
) -> Finding:
    printed = claim.printed
    if isinstance(printed, ExactError):
        return _unreadable(claim, inputs, printed)
    right = truth.field(claim.field)
    value = right.digits(_DIGITS)
    if printed.holds_for(right) and not (claim.field == "pvalue" and _is_impossible(printed)):
        shown = printed.text if printed.relation == "=" else printed.right_text(right)
        return Finding(claim, inputs, "correct", shown, value, changes_conclusion=False)
    changes = changes_conclusion(claim, printed, right, alpha)
    found = Finding(claim, inputs, "wrong", printed.right_text(right), value, changes_conclusion=changes)
    if claim.field == "pvalue" and _is_impossible(printed):
        return replace(
            found, verdict="unreadable" if claim.scan else "wrong", reason="no p-value is outside [0, 1]"
        )
    if printed.is_cut_from(right):
        return replace(found, verdict="truncated")
    if accuracy := _accuracy_met(claim, printed, right):
        return replace(found, verdict="within_stated_accuracy", reason=f"within {accuracy}")
    if claim.scan:
        return replace(
            found, verdict="unreadable", reason="the scan is damaged here", changes_conclusion=None
        )
    if case is None:
        return found
    # Neighbouring data often give a neighbouring last digit, by chance.
    for convention in conventions(truth, misread=not is_off_by_one(printed, right)):
        if _explains(convention, truth, claim, printed, case):
            return replace(found, verdict="other_convention", guess=str(convention))
    return replace(found, reason=_accuracy_missed(claim, right), guess=slip_of_the_pen(printed, right))


def _is_impossible(pvalue: Printed) -> bool:
    if pvalue.relation == "<":
        return pvalue.value <= 0
    if pvalue.relation == ">":
        return pvalue.value >= 1
    return (pvalue.value < 0 and pvalue.relation != ">=") or (pvalue.value > 1 and pvalue.relation != "<=")


def _by_strictness(claim: Claim, right: Real) -> list[Accuracy]:
    return sorted(claim.accuracies, key=lambda accuracy: float(accuracy.slack(right)))


def _accuracy_met(claim: Claim, printed: Printed, right: Real) -> Accuracy | None:
    met = (each for each in _by_strictness(claim, right) if printed.holds_for(right, each.slack(right)))
    return next(met, None)


def _accuracy_missed(claim: Claim, right: Real) -> str:
    if not claim.accuracies:
        return ""
    which = "even the looser" if len(claim.accuracies) > 1 else "the"
    return f"outside {which} stated accuracy, {_by_strictness(claim, right)[-1]}"


def _explains(convention: Convention, truth: Case, claim: Claim, printed: Printed, case: list[Claim]) -> bool:
    """Whether it gives this number, and also each number printed with it that it would change."""

    def value(of: Claim) -> Real:
        return convention.case.field(of.field)

    try:
        if not fits(claim, value(claim)):
            return False
        is_vague = printed.relation != "=" or printed.value == 1
        side = convention.case.alternative
        if claim.field == "pvalue" and is_vague and side not in ("two-sided", truth.alternative):
            # One of the two tails is always large, and would excuse any NS or 1.00.
            return side == truth.side_of_the_data()
        if claim.field == "pvalue" and convention.text == SWAPPED:
            return False  # That is the other tail, which has been tried.
        return all(
            fits(other, value(other))
            or value(other).digits(_DIGITS) == truth.field(other.field).digits(_DIGITS)
            for other in case
            if other.field != claim.field and isinstance(other.printed, Printed) and not other.scan
        )
    except ExactError:
        return False


def changes_conclusion(claim: Claim, printed: Printed, right: Real, alpha: Real) -> bool | None:
    """Whether the two numbers lie on different sides of alpha, or for an interval's end, of no effect."""
    estimand = lookup(claim.method).estimand
    null = estimand.null if estimand else None
    if claim.field == "pvalue":
        if printed.relation != "=" and (
            printed.value > alpha if "<" in printed.relation else printed.value < alpha
        ):
            return None
        return (">" not in printed.relation and printed.value <= alpha) != (right <= alpha)
    if null is None or printed.relation != "=" or claim.field not in ("lower", "upper"):
        return None
    outwards = 1 if claim.field == "lower" else -1
    return (printed.value.compare(null) == outwards) != (right.compare(null) == outwards)
