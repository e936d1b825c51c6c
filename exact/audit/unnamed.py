"""The verdicts on a sheet of data that names no method. Each row may use any usual one."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from exact.arith.real import Real
from exact.audit.claims import Claim, Finding
from exact.audit.identify import Identification, candidates, gives, is_telling, with_method
from exact.audit.usual import usual_variants
from exact.audit.verdicts import judge
from exact.catalogue.lookup import lookup
from exact.registry.case import ONE_SIDED
from exact.registry.method import Variant


def judge_unnamed(
    claims: Sequence[Claim], found: Identification, alpha: Real, advance: Callable[[int], None]
) -> list[Finding]:
    """A rare method counts only if it alone gives several numbers. What no accepted one gives is `not_reproduced`."""
    usual = (
        [each for each in candidates([claim for case in found.cases for claim in case]) if _is_usual(each)]
        if found.cases
        else []
    )
    best = found.scores[0].hits if found.scores else set()
    if found.best not in usual:
        digits = (
            claim.digits
            for at in best
            if not any(gives(each, found.cases[at]) for each in usual)
            for claim in found.cases[at]
        )
        is_hidden_side = ONE_SIDED in dict(found.best.options).values() and len(best) < len(found.cases)
        if usual and (is_hidden_side or not is_telling([*digits])):
            best, found = set(), replace(found, best=usual[0])
    chosen, giving = {}, {}
    for at, case in enumerate(found.cases):
        variant = (
            found.best if at in best else next((each for each in usual if gives(each, case)), found.best)
        )
        for claim in case:
            chosen[id(claim)], giving[id(claim)] = variant, tuple(map(str, found.giving(at)))
    judged = judge(
        [
            claim if claim.method else with_method(claim, chosen.get(id(claim), found.best))
            for claim in claims
        ],
        alpha,
        advance,
    )

    def revised(claim: Claim, finding: Finding) -> Finding:
        fits = giving.get(id(claim))
        if claim.method or finding.verdict not in ("wrong", "other_convention"):
            return replace(finding, fits=fits)
        others = judge([with_method(claim, each) for each in usual], alpha)
        if held := next((each for each in others if each.holds and claim.field == "pvalue"), None):
            return replace(held, fits=fits)
        changes = finding.changes_conclusion and all(each.changes_conclusion for each in others if each.right)
        sided = next((each for each in [finding, *others] if each.guess.startswith(ONE_SIDED)), None)
        if sided:
            return replace(sided, fits=fits, changes_conclusion=changes)
        guess = finding.guess if finding.verdict == "wrong" else ""
        return replace(finding, verdict="not_reproduced", fits=fits, guess=guess, changes_conclusion=changes)

    return [revised(claim, finding) for claim, finding in zip(claims, judged, strict=True)]


def _is_usual(variant: Variant) -> bool:
    method = lookup(variant.method)
    return variant in usual_variants(method) or bool(method.rank and not variant.options)
