"""Outputs that were computed elsewhere, in a file with a column for each input and each field."""

from collections.abc import Iterator, Sequence

from exact.documents.cells import Line, heading_key
from exact.documents.headings import WORDS
from exact.documents.sheet import Sheet
from exact.errors import InputError, quoted
from exact.harness.accuracy import Number, read_decimal
from exact.harness.targets.target import Answer, Failure, Settings, Target
from exact.registry.case import Case
from exact.registry.method import Method


def headings(method: Method) -> list[str]:
    return [*method.inputs, *(name for field in method.fields for name in _headings_of(field, method))]


class Results(Target):
    """`cases` are those of the file. An input with no column takes its setting, or else its default."""

    def __init__(self, sheet: Sheet, method: Method, fields: Sequence[str], settings: Settings) -> None:
        super().__init__(sheet.name, method, fields, settings)
        self._sheet = sheet
        inputs = {name: at for name in method.inputs if (at := sheet.column(name)) is not None}
        outputs = {
            field: at
            for field in fields or method.fields
            if (at := sheet.column(*_headings_of(field, method))) is not None
        }
        absent = [
            *method.missing({*inputs, *settings}),
            *(field for field in self.fields if field not in outputs and (fields or not outputs)),
        ]
        if absent:
            found = ", ".join(quoted(cell) for cell in sheet.header.cells[:12])
            raise InputError(f"{sheet.name} has no column {', '.join(absent)}. Its headings are {found}.")
        if several := [name for name, values in settings.items() if values[1:] and name not in inputs]:
            raise InputError(f"{sheet.name} has no column {several[0]}, so give it one value.")
        self.fields, self._outputs = tuple(outputs), outputs
        self.cases = [self._case(row, inputs) for row in sheet.rows]
        self._rows = dict(zip(map(id, self.cases), sheet.rows, strict=True))
        self.notes += sheet.remarks
        used = {*inputs.values(), *outputs.values()}
        if unused := [quoted(cell) for at, cell in enumerate(sheet.header.cells) if cell and at not in used]:
            self.note(f"These columns were not used: {', '.join(unused)}.")

    def answers(self, cases: Sequence[Case]) -> Iterator[Answer]:
        for case in cases:
            row = self._rows[id(case)]
            yield {field: self._number(row, at) for field, at in self._outputs.items()}

    def reproduction(self, case: Case) -> str:
        return f"{self.name}, row {self._rows[id(case)].number}: {case.short_words}"

    def _case(self, row: Line, columns: dict[str, int]) -> Case:
        if row.fault:
            raise self._sheet.error(row, row.fault)
        try:
            given = {name: self._sheet.plain(row.cells[at]) for name, at in columns.items() if row.cells[at]}
            return Case(self.method, {name: values[0] for name, values in self.settings.items()} | given)
        except InputError as error:
            raise self._sheet.error(row, error) from None

    def _number(self, row: Line, at: int) -> Number | Failure:
        try:
            number = read_decimal(self._sheet.plain(row.cells[at]))
        except InputError as error:
            raise self._sheet.error(row, error) from None
        return (
            Failure("output", f"holds {quoted(row.cells[at])}, not a number") if number.is_nan() else number
        )


def _headings_of(field: str, method: Method) -> list[str]:
    words = WORDS.get(field, ()) if field in method.result.kinds else ()
    taken = set(map(heading_key, [*method.inputs, *method.fields]))
    return [field, *(name for name in words if name not in taken)]
