"""The result of `exact check` as JUnit XML: a suite for each function, and a failure for each cause."""

from xml.etree import ElementTree

from exact.harness.run import Check, Outcome, count_cases
from exact.report.check import printable, what_happened
from exact.report.columns import counted

_MOST_EXAMPLES = 20


def junit_xml(check: Check) -> str:
    root = ElementTree.Element("testsuites", name=printable(check.subject))
    root.extend(_suite(check, outcome) for outcome in check.outcomes)
    for element in (root, *root):
        for attribute, tag in [
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
            ("skipped", "skipped"),
        ]:
            element.set(attribute, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _suite(check: Check, outcome: Outcome) -> ElementTree.Element:
    target = outcome.target
    suite = ElementTree.Element("testsuite", name=printable(target.name))

    def add_test(name: str) -> ElementTree.Element:
        return ElementTree.SubElement(
            suite, "testcase", classname=printable(target.name), name=printable(name)
        )

    if len(outcome.findings) < len(outcome.rows):
        add_test(f"agrees with {target.method.name}")
    for group in outcome.groups:
        test = add_test(f"{group.cause.kind}: {group.cause.text}")
        rows = sorted(check.new(group.rows), key=lambda row: row.case.simplicity)
        if not rows:
            ElementTree.SubElement(test, "skipped", message="known from the baseline")
            continue
        message = f"{counted(count_cases(rows), 'case')}; the smallest {what_happened(rows[0])}"
        failure = ElementTree.SubElement(test, "failure", type=rows[0].verdict, message=printable(message))
        failure.text = "\n".join(
            printable(line)
            for row in rows[:_MOST_EXAMPLES]
            for line in (target.reproduction(row.case), f"  {what_happened(row)}")
        )
    return suite
