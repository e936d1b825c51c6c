"""Claims from a table with one row for each printed number: where,method,inputs,field,printed,scan,note."""

import functools
from collections.abc import Callable, Mapping

from exact.arith.real import Real
from exact.audit.claims import Accuracy, Claim
from exact.audit.printed import Printed, read_printed, read_pvalue
from exact.documents.cells import Line
from exact.documents.sheet import Sheet
from exact.errors import ExactError, InputError, quoted
from exact.registry.inputs import read_words

COLUMNS = ("where", "method", "inputs", "field", "printed", "scan", "note")

# The accuracies stated for a table, a method and a field.
Stated = Callable[[str, str, str], tuple[Accuracy, ...]]


def is_long_form(sheet: Sheet) -> bool:
    return all(sheet.column(name) is not None for name in ("inputs", "field", "printed"))


def long_claims(
    sheet: Sheet, alpha: Real, stated: Stated, method: str = "", given: Mapping[str, str] | None = None
) -> list[Claim]:
    """`method` and `given` stand in for what a row leaves out."""
    places = [sheet.column(name) for name in COLUMNS]
    stated = functools.cache(stated)

    def claim(line: Line) -> Claim:
        where, name, words, field, text, scan, note = ("" if at is None else line.cells[at] for at in places)
        name, inputs = name or method, dict(given or {})
        printed: Printed | ExactError
        try:
            inputs |= read_words(words.split())
            if line.fault or scan == "illegible":
                raise InputError(line.fault or "the scan is illegible here")
            if scan not in ("", "damaged"):
                raise InputError(f"scan={quoted(scan)} is not empty, damaged or illegible.")
            printed = (
                read_pvalue(text, alpha) if field == "pvalue" else read_printed(text, sheet.decimal_in(text))
            )
        except ExactError as error:
            printed = error.with_traceback(None)
        accuracies = stated(where, name, field)
        return Claim(line.number, where, name, inputs, field, text, printed, where, accuracies, scan, note)

    return [claim(line) for line in sheet.rows]
