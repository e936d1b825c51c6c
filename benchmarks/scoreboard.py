"""The tables of docs/findings/scoreboard.md. Each example is confirmed by `proofs.definitions` before it is printed."""

import sys

from benchmarks.measure import print_table
from exact.harness.diagnosis.causes import DOCUMENTED
from exact.harness.libraries import LIBRARIES
from exact.harness.request import Request
from exact.harness.run import Group, Outcome, count_cases
from exact.harness.verdicts import Cause, Comparison
from exact.report.check import what_happened
from proofs.confirm import DEFINITIONS
from proofs.definitions.claims import confirms

Row = tuple[str, str, str, str]
DIGITS = 15

# What a library chose on purpose, in its documentation or its source: (start of the name, words of the cause).
TOLERANCES = [
    ("", "only nearly ties"),
    ("fisher.test conf.int", ""),
    ("proportion_confint binom_test", "root:"),
    # Their root searches have an absolute tolerance, which is coarse where they seek the reciprocal of a large limit.
    ("exact2x2::exact2x2 conf.int", ""),
    ("mantelhaen.test exact conf.int", ""),
    # With a finer grid it gives the true value.
    ("Exact::exact.test boschloo", "ties:"),
    # Their sources stop a search at a fixed step.
    ("PropCIs::scoreci.mp", "root:"),
    ("PropCIs::riskscoreci", "root:"),
    ("DescTools::BinomDiffCI mn", "root:"),
    ("DescTools::BinomDiffCI mee", "root:"),
]
# Where the library's own documentation puts a group elsewhere than its diagnosis would.
OTHERS = [
    # It leaves the tables that say nothing of the odds ratio out of every region.
    ("exact2x2::boschloo", "edge:", "conventions"),
    # statsmodels lets the continuity correction pass 0.
    ("mcnemar chi-square", "definition:", "conventions"),
    ("test_null_odds", "definition:", "conventions"),
    # The call is two-sided, and the library's own test accepts values that its interval leaves out.
    ("exactci::poisson.exact conf.int", "one-sided", "faults"),
]


def category(name: str, cause: Cause) -> str:
    for start, words, title in OTHERS:
        if name.startswith(start) and words in f"{cause.kind}: {cause.text}":
            return title
    if cause.kind == "convention":
        return "deliberate tolerances" if cause.text.startswith(DOCUMENTED) else "conventions"
    if any(name.startswith(start) and words in f"{cause.kind}: {cause.text}" for start, words in TOLERANCES):
        return "deliberate tolerances"
    return "underflow" if cause.kind == "underflow" else "faults"


def is_true(method: str, example: Comparison) -> bool:
    inputs = {name: value for name, value in example.case.values.items() if value is not None}
    return confirms(DEFINITIONS[method](**inputs), example.field, example.right, DIGITS)


def row_of(outcome: Outcome, group: Group) -> Row | None:
    example, target = group.smallest, outcome.target
    title = category(target.name, group.cause)
    if title != "conventions" and not is_true(target.method.name, example):
        print(f"NOT CONFIRMED: {target.name}, {example.case.words}", file=sys.stderr)
        return None
    call = target.reproduction(example.case).rpartition("; ")[2].replace("scipy.stats.", "")
    cases = f"{count_cases(group.rows)}/{count_cases(outcome.rows)}"
    kind = "convention" if title == "conventions" else group.cause.kind
    if kind == "convention" and title != "conventions":
        kind = "definition" if title == "faults" else "tolerance"
    return kind, cases, f"`{call}`", what_happened(example)


def main() -> int:
    is_confirmed = True
    for name in sys.argv[1:] or LIBRARIES:
        check = Request().check(name)
        right = ", ".join(f"`{outcome.target.name}`" for outcome in check.outcomes if not outcome.findings)
        print(f"\n## {check.subject}", *[f"Right in every case: {right}."] * bool(right), sep="\n\n")
        tables: dict[str, list[Row]] = {
            title: [] for title in ("faults", "underflow", "deliberate tolerances", "conventions")
        }
        for outcome in check.outcomes:
            for group in outcome.groups:
                row = row_of(outcome, group)
                is_confirmed &= row is not None
                tables[category(outcome.target.name, group.cause)] += [row] if row else []
        for title, rows in tables.items():
            if rows:
                print_table(f"{check.subject}: {title}", ["Kind", "Cases", "Smallest", "Outcome"], rows)
    return 0 if is_confirmed else 1


if __name__ == "__main__":
    sys.exit(main())
