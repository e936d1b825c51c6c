"""Verdicts on a paper whose cells are shares of simulated runs.

A cell is wrong only if chance cannot explain it. Its count of hits is tested exactly: against the true probability
where that can be enumerated, and otherwise against the hits of our own simulation. The level is shared among
all of the paper's cells, so a paper with no fault has any cell called wrong at most once in twenty.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exact.arith.balls import to_fraction
from exact.arith.real import Real
from exact.audit.claims import Claim, Finding
from exact.audit.printed import Printed
from exact.catalogue.lookup import lookup
from exact.distributions.binomial import Binomial
from exact.distributions.hypergeometric import Hypergeometric
from exact.errors import ExactError, LimitError
from exact.inference.rules import pvalue
from exact.registry.results import Simulated

FALSE_ALARM = Fraction(1, 20)


def select(
    claims: Sequence[Claim], simulation: Mapping[str, Any], everything: bool
) -> tuple[list[Claim], list[str]]:
    """The cells to judge, and remarks on them. `simulation` is that section of the paper's TOML file."""
    chosen = [claim for claim in claims if everything or claim.where in simulation["default"]]
    remarks = [
        f"Each cell is a share of {simulation['runs']:,} runs. It is wrong if an exact test rejects it at the "
        f"level {float(FALSE_ALARM)}/{len(claims):,}, which allows for the number of cells."
    ]
    if len(chosen) < len(claims):
        tables = dict.fromkeys(claim.where for claim in claims if claim.where not in simulation["default"])
        remarks.append(
            f"Left out: {len(claims) - len(chosen):,} cells, which are all those of {', '.join(tables)}. "
            "--all simulates them too, which takes some minutes."
        )
    return chosen, remarks


def judge_shares(
    claims: Sequence[Claim], runs: int, cells: int, advance: Callable[[int], None]
) -> list[Finding]:
    """A finding for each claim, which is one of `cells` shares of `runs` runs."""
    findings = {}
    # The first cell of a method pays for its pass of intervals. Taking methods in turn keeps progress even.
    for at, claim in sorted(enumerate(claims), key=lambda item: (item[1].where, item[1].method)):
        try:
            findings[at] = _finding(claim, runs, FALSE_ALARM / cells)
        except ExactError as error:
            is_past_limit = isinstance(error, LimitError)
            findings[at] = Finding(
                claim, claim.inputs, "unreadable", reason=str(error), is_past_limit=is_past_limit
            )
        advance(1)
    return [findings[at] for at in range(len(claims))]


def _finding(claim: Claim, runs: int, level: Fraction) -> Finding:
    printed = claim.printed
    if isinstance(printed, ExactError):
        raise printed
    method = lookup(claim.method)
    result = method(**claim.inputs)
    inputs, right = method.write(result.inputs), getattr(result, claim.field)
    error = f"the Monte Carlo error of {runs:,} runs"
    if isinstance(right, Simulated):
        ours = round(right.mean * right.runs)
        hits = _nearest_hits(printed, runs, Fraction(ours, right.runs))
        probability = pvalue(
            Hypergeometric(runs + right.runs, hits + ours, runs), hits, "two-sided", "central"
        )
        shown, value = right.digits(), f"{right} (simulated)"
        error += ", and that of the simulation that stands for the right value"
    else:
        shown, value = printed.right_text(right), right.digits(10)
        if printed.holds_for(right):
            return Finding(claim, inputs, "correct", shown, value)
        hits = _nearest_hits(printed, runs, right.rational)
        probability = pvalue(Binomial(runs, right.rational), hits, "two-sided", "central")
    if probability > level:
        return Finding(claim, inputs, "within_stated_accuracy", shown, value, reason=f"within {error}")
    return Finding(claim, inputs, "wrong", shown, value, reason=f"outside {error}")


def _nearest_hits(printed: Printed, runs: int, share: Fraction) -> int:
    """Of the counts of hits that print as this text, the one nearest to the expected count."""
    half = Real(to_fraction(printed.unit / 2))
    least, most = math.ceil((printed.value - half) * runs), math.floor((printed.value + half) * runs)
    return min(max(round(share * runs), least), most, runs)
