"""The tables of docs/findings/scoreboard.md. Each example is confirmed by `second_opinion` before it is printed."""

import sys

from benchmarks.measure import print_table
from benchmarks.second_opinion import confirms
from exact.harness.diagnosis.causes import DOCUMENTED
from exact.harness.libraries import LIBRARIES
from exact.harness.request import Request
from exact.harness.run import Group, Outcome, count_cases
from exact.harness.verdicts import Cause
from exact.report.check import what_happened

Row = tuple[str, str, str, str]

# What a library chose on purpose, in its documentation or its source: (start of the name, words of the cause).
TOLERANCES = [
    ("", "only nearly ties"),
    ("fisher.test conf.int", ""),
    ("proportion_confint binom_test", "root:"),
]


def category(name: str, cause: Cause) -> str:
    if cause.kind == "convention":
        return "deliberate tolerances" if cause.text.startswith(DOCUMENTED) else "conventions"
    if any(name.startswith(start) and words in f"{cause.kind}: {cause.text}" for start, words in TOLERANCES):
        return "deliberate tolerances"
    return "underflow" if cause.kind == "underflow" else "faults"


def row_of(outcome: Outcome, group: Group) -> Row | None:
    example, target = group.smallest, outcome.target
    if group.cause.kind != "convention" and not confirms(
        target.method.name, example.case.values, example.field, example.right
    ):
        print(f"NOT CONFIRMED: {target.name}, {example.case.words}", file=sys.stderr)
        return None
    call = target.reproduction(example.case).rpartition("; ")[2].replace("scipy.stats.", "")
    cases = f"{count_cases(group.rows)}/{count_cases(outcome.rows)}"
    return group.cause.kind, cases, f"`{call}`", what_happened(example)


def main() -> int:
    is_confirmed = True
    for name in sys.argv[1:] or LIBRARIES:
        check = Request().check(name)
        right = ", ".join(f"`{outcome.target.name}`" for outcome in check.outcomes if not outcome.findings)
        print(f"\n## {check.subject}\n\nRight in every case: {right}.")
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
