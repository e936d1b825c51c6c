"""Litters: the fit against SciPy, and Maharry's Table 1 by enumeration and by simulation.

`python -m benchmarks.clustered docs/figures/clustered.png` also draws the printed coverages against the true ones.
"""

import sys
import time
from collections import defaultdict

import numpy as np
from scipy import optimize, stats

import exact
from benchmarks.measure import duration, print_table, seconds
from exact.audit.claims import Claim, Finding
from exact.audit.monte_carlo import judge_shares
from exact.audit.published import load_paper
from exact.caching import forget
from exact.catalogue.lookup import lookup


def fit_row(litters: int, size: int) -> list[object]:
    counts = stats.betabinom.rvs(size, 2, 5, size=litters, random_state=1)

    def ours() -> exact.Real:
        forget()
        result = exact.beta_binomial.fit(counts, size)
        result.p.digits(30), result.fields["rho"].digits(30)
        return exact.Real(result.loglikelihood)

    def scipys() -> float:
        def loss(logs: np.ndarray) -> float:
            return float(-stats.betabinom.logpmf(counts, size, *np.exp(logs)).sum())

        return float(-optimize.minimize(loss, [0.0, 0.0]).fun)

    our_time, their_time = seconds(ours), seconds(scipys)
    return [
        f"{litters} of {size}",
        duration(our_time),
        f"{our_time / their_time:.2g}",
        f"{float(ours() - scipys()):.1e}",
    ]


def table_row(name: str, claims: list[Claim], cells: int, findings: list[Finding]) -> list[object]:
    method = lookup(name)
    start = time.process_time()
    true = [method(**claim.inputs) for claim in claims]
    for result in true:
        result.coverage.digits(30), result.width.digits(30)
    enumerated = time.process_time()
    simulated = [method(**claim.inputs, runs=10_000) for claim in claims]
    done = time.process_time()
    gaps = defaultdict(list)
    for right, ours in zip(true, simulated, strict=True):
        probability = float(right.coverage)
        gaps["coverage"].append(
            abs(float(ours.coverage) - probability) / (probability * (1 - probability) / 10_000) ** 0.5
        )
        gaps["width"].append(abs(float(ours.width) - float(right.width)) / ours.width.standard_error)
    judged = judge_shares(claims, 10_000, cells, lambda count: None)
    findings += judged
    return [
        name.partition(" ")[2],
        duration(enumerated - start),
        duration(done - enumerated),
        *(f"{max(each):.1f}" for each in gaps.values()),
        sum(finding.holds for finding in judged),
    ]


def plot(findings: list[Finding], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5.6), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True).flat
    for panel, name in zip(panels, dict.fromkeys(each.claim.method for each in findings), strict=True):
        panel.axline((1, 1), slope=1, color="0.6", linewidth=0.8)
        for holds, style in [(False, "xC3"), (True, ".C0")]:
            cells = [each for each in findings if each.claim.method == name and each.holds == holds]
            points = [float(str(each.value)) for each in cells], [float(each.claim.text) for each in cells]
            panel.plot(*points, style, markersize=4.5, label=f"{len(cells)} {'hold' if holds else 'do not'}")
        panel.set(title=name.partition(".")[2], xlim=(0.2, 1.02), ylim=(0.52, 1.02))
        panel.legend(loc="lower left", fontsize="small", handletextpad=0.1)
    figure.suptitle("Maharry's Table 1: 5 litters of 5 in each group, nominal level 0.95")
    figure.supxlabel("true coverage, with the thesis's conditioning", fontsize="medium")
    figure.supylabel("printed coverage", fontsize="medium")
    figure.savefig(path, dpi=90)


def main() -> None:
    print_table(
        "beta_binomial.fit to 30 digits, against a local search on SciPy's betabinom",
        ["Litters", "Time", "Ratio to SciPy", "Log-likelihood gained"],
        (fit_row(*design) for design in [(5, 5), (25, 10), (2000, 15), (20, 100)]),
    )
    claims, by_method = load_paper("maharry-2006").claims(), defaultdict(list)
    findings: list[Finding] = []
    for claim in claims:
        if claim.where == "Table 1":
            by_method[claim.method].append(claim)
    print_table(
        "Coverage and width for 5 litters of 5: 48 cells an interval. Gaps are the largest, in standard errors",
        ["Interval", "Enumerated", "Simulated", "Gap in coverage", "Gap in width", "Printed cells that hold"],
        (table_row(name, cells, len(claims), findings) for name, cells in by_method.items()),
    )
    if sys.argv[1:]:
        plot(findings, sys.argv[1])


if __name__ == "__main__":
    main()
