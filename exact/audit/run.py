"""One audit, from a paper's name or a user's file to its findings."""

from dataclasses import dataclass, replace

from exact.arith.real import Real
from exact.audit.claims import Claim, Finding
from exact.audit.identify import SAMPLE, Identification, identify, quick_match, with_method
from exact.audit.monte_carlo import judge_shares, select
from exact.audit.printed import Printed
from exact.audit.published import load_paper
from exact.audit.user_file import Request, read_claims
from exact.audit.verdicts import AUDIT_ALPHA, judge
from exact.documents.sheet import Sheet
from exact.parallel import Progress, silent


@dataclass(frozen=True)
class Audit:
    """`remarks` say how the source was read, and what was left out."""

    title: str
    sheet: Sheet
    alpha: Real
    findings: list[Finding]
    remarks: list[str]
    identification: Identification | None = None


def audit_paper(
    name: str, alpha: Real = AUDIT_ALPHA, progress: Progress = silent, everything: bool = False
) -> Audit:
    paper = load_paper(name)
    claims = paper.claims()
    if simulation := paper.about.get("simulation"):
        chosen, remarks = select(claims, simulation, everything)
        with progress(f"Auditing {name}", len(chosen)) as advance:
            findings = judge_shares(chosen, simulation["runs"], len(claims), advance)
        return Audit(paper.citation, paper.sheet, alpha, findings, remarks)
    with progress(f"Auditing {name}", len(claims)) as advance:
        return Audit(paper.citation, paper.sheet, alpha, judge(claims, alpha, advance), [])


def audit_file(request: Request, progress: Progress = silent) -> Audit:
    sheet, claims, remarks = read_claims(request)
    unnamed = [claim for claim in claims if not claim.method and isinstance(claim.printed, Printed)]
    found = None
    if unnamed:
        with progress("Trying each method", len({claim.row for claim in unnamed})) as advance:
            found = identify(unnamed, advance)
        claims = [claim if claim.method else with_method(claim, found.best) for claim in claims]
    with progress("Auditing", len(claims)) as advance:
        findings = judge(claims, request.alpha, advance)
    findings = _with_fits(findings, found) if found else _with_other_methods(findings)
    return Audit(sheet.name, sheet, request.alpha, findings, remarks, found)


def _with_fits(findings: list[Finding], found: Identification) -> list[Finding]:
    """Where no method was named, a number that any method gives cannot be called wrong."""
    giving = {
        (claim.row, claim.column): tuple(map(str, found.giving(place)))
        for place, case in enumerate(found.cases)
        for claim in case
    }

    def revised(finding: Finding) -> Finding:
        fits = giving.get((finding.claim.row, finding.claim.column))
        if fits and finding.verdict == "wrong":
            return replace(finding, fits=fits, verdict="other_convention", reason="", guess=fits[0])
        return replace(finding, fits=fits)

    return list(map(revised, findings))


def _with_other_methods(findings: list[Finding]) -> list[Finding]:
    """Guess that the authors ran another method than they name. The verdicts stay as they are."""
    pvalues = [place for place, each in enumerate(findings) if each.claim.field == "pvalue" and each.right]
    wrong = [place for place in pvalues if findings[place].verdict == "wrong"][:SAMPLE]
    sample = [findings[place].claim for place in sorted({*pvalues[:SAMPLE], *wrong})]
    throughout = quick_match(sample) if wrong and len(sample) > 1 and sum(map(_digits, sample)) >= 4 else None
    guessed = list(findings)
    for place in wrong:
        finding = findings[place]
        if throughout:
            guessed[place] = replace(finding, guess=f"{throughout}, which gives the other rows too")
        elif _digits(finding.claim) >= 3 and (match := quick_match([finding.claim])):
            guessed[place] = replace(finding, guess=" or ".join(filter(None, [finding.guess, str(match)])))
    return guessed


def _digits(claim: Claim) -> int:
    """Fewer than three significant digits fit some method by chance."""
    printed = claim.printed
    return len(str(abs(printed.figures))) if isinstance(printed, Printed) and printed.relation == "=" else 0
