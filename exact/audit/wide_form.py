"""Claims from a table as authors print it: a row for each comparison, with its counts and its results."""

import dataclasses
import re
from collections.abc import Iterator, Mapping

from exact.arith.reading import read_rational, write_rational
from exact.arith.real import Real
from exact.audit.claims import Accuracy, Claim
from exact.audit.counts import TWO_GROUPS
from exact.audit.headings import INTERVAL, Printing
from exact.audit.layout import Layout
from exact.audit.names import read_name, require_name
from exact.audit.printed import Printed, read_printed, read_pvalue, split_interval
from exact.catalogue.lookup import lookup
from exact.documents.cells import Line
from exact.documents.sheet import Sheet
from exact.errors import ExactError, InputError, quoted
from exact.registry.case import ONE_SIDED
from exact.registry.method import Variant

_BLANK = re.compile(r"[-–—.…]*|n/?a", re.IGNORECASE)
_SIDES = {"1": ONE_SIDED, "one": ONE_SIDED, "2": "two-sided", "two": "two-sided", "both": "two-sided"}


@dataclasses.dataclass(frozen=True)
class WideForm:
    """What a row says comes first, then its column's heading, then `given`. A method may stay empty."""

    sheet: Sheet
    layout: Layout
    method: str
    given: Mapping[str, str]
    alpha: Real
    accuracies: tuple[Accuracy, ...]
    # A long table repeats its few thousand printed numbers many times.
    _seen: dict[tuple[str, str, bool], Printed | ExactError] = dataclasses.field(default_factory=dict)

    def claims(self) -> list[Claim]:
        return [claim for row in self.sheet.rows for claim in self._claims_of(row)]

    def _claims_of(self, row: Line) -> list[Claim]:
        results = self.layout.results
        filled = [at for at in results if not _BLANK.fullmatch(row.cells[at])]
        claims = [claim for at in filled for claim in self._claims_in(row, at)]
        if claims:
            return claims
        at = next(iter(filled or results))
        error = InputError(
            row.fault or ("its method gives none of its results." if filled else "it has no printed result.")
        )
        try:
            method, inputs = self._method_and_inputs(row, results[at])
        except ExactError:
            method, inputs = self.method, {}
        return [self._claim(row, at, method, inputs, _first_field(results[at]), row.cells[at], error)]

    def _claims_in(self, row: Line, at: int) -> Iterator[Claim]:
        printing, cell = self.layout.results[at], row.cells[at]
        method, inputs = self.method, dict[str, str]()
        try:
            if row.fault:
                raise InputError(row.fault)
            method, inputs = self._method_and_inputs(row, printing)
            if not gives(method, printing):
                return
            texts = (
                split_interval(cell, self.sheet.decimal)
                if printing.field == INTERVAL
                else {printing.field: cell}
            )
        except ExactError as error:
            yield self._claim(
                row, at, method, inputs, _first_field(printing), cell, error.with_traceback(None)
            )
            return
        # In 3–12%, the sign serves both ends.
        in_percent = printing.in_percent or (printing.field == INTERVAL and "%" in texts["upper"])
        for field, text in texts.items():
            if (key := (field, text, in_percent)) not in self._seen:
                self._seen[key] = self._read(*key)
            if method or field != "estimate":
                yield self._claim(row, at, method, inputs, field, text, self._seen[key])

    def _claim(
        self,
        row: Line,
        at: int,
        method: str,
        inputs: dict[str, str],
        field: str,
        text: str,
        printed: Printed | ExactError,
    ) -> Claim:
        label = "" if self.layout.label is None else row.cells[self.layout.label]
        heading = self.sheet.header.cells[at]
        return Claim(
            row.number,
            label,
            method,
            inputs,
            field,
            text,
            printed,
            row.number,
            self.accuracies,
            column=heading,
        )

    def _read(self, field: str, text: str, in_percent: bool) -> Printed | ExactError:
        try:
            if field == "pvalue":
                return read_pvalue(text, self.alpha, in_percent)
            return read_printed(text, self.sheet.decimal_in(text), in_percent)
        except ExactError as error:
            return error.with_traceback(None)

    def _method_and_inputs(self, row: Line, printing: Printing) -> tuple[str, dict[str, str]]:
        layout, cells = self.layout, row.cells
        test = "" if layout.method is None else cells[layout.method]
        named = Variant("") if _BLANK.fullmatch(test) else require_name(test)
        method = printing.variant.method or named.method or self.method
        counts = [count for group in layout.groups for count in group.read(cells)]
        inputs = dict(zip(TWO_GROUPS if len(counts) == 4 else ("k", "n"), counts, strict=False))
        stated = {name: self.sheet.plain(cells[at]) for name, at in layout.inputs.items() if cells[at]}
        sides = stated.pop("sides", "")
        for source in (self.given, dict(printing.variant.options), dict(named.options), stated):
            inputs |= {
                name: text for name, text in source.items() if name not in TWO_GROUPS or name not in inputs
            }
        for text in filter(None, [stated.get("alternative"), sides]):
            inputs["alternative"] = _alternative(text, inputs.get("alternative"))
        if inputs.get("alternative") == ONE_SIDED:
            inputs["alternative"] = _alternative(ONE_SIDED, self.given.get("alternative"))
        if "level" in inputs:
            inputs["level"] = level_text(inputs["level"])
        if not method:
            return method, inputs
        accepted = lookup(method).inputs
        insisted = dict(named.options).keys() if method == named.method else ()
        return method, {name: text for name, text in inputs.items() if name in accepted or name in insisted}


def gives(method: str, printing: Printing) -> bool:
    """Whether a method has the result that a column holds. An empty method may turn out to have any."""
    if not method:
        return True
    estimand, fields = lookup(method).estimand, lookup(method).fields
    return _first_field(printing) in fields and printing.parameter in ("", estimand and estimand.name)


def _first_field(printing: Printing) -> str:
    return "lower" if printing.field == INTERVAL else printing.field


def _alternative(text: str, so_far: str | None) -> str:
    """The alternative that a cell names. "One-sided" keeps a direction that is known already."""
    named = read_name(text)
    side = _SIDES.get(text.lower().removesuffix(".0")) or (named and dict(named.options).get("alternative"))
    if not side:
        raise InputError(f"{quoted(text)} is not 1, 2, one-sided, two-sided, less or greater.")
    return so_far if side == ONE_SIDED and so_far in ("less", "greater") else side


def level_text(text: str) -> str:
    """95% or 95 as 0.95."""
    value = read_rational(text.removesuffix("%"), "level")
    return write_rational(value / 100 if text.endswith("%") or value >= 50 else value)
