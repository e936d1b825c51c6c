"""One printed result of an article, tried with each reading of its counts and each method that it may be by."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from exact.arith.real import Real
from exact.audit.claims import Accuracy, Claim
from exact.audit.extract.comparison import Comparison, Counts, Reading
from exact.audit.printed import Printed, read_printed, read_pvalue
from exact.audit.statements import Statement
from exact.audit.usual import inputs_for, usual
from exact.audit.verdicts import fits
from exact.audit.wide_form import level_text
from exact.catalogue.lookup import lookup
from exact.errors import ExactError, LimitError
from exact.registry.case import ONE_SIDED, Case
from exact.registry.method import Variant


class Attempt(NamedTuple):
    """What a method gives on one reading. `claims` are the printed numbers, in the units of `values`."""

    variant: Variant
    reading: Reading
    case: Case
    claims: list[Claim]
    values: list[Real]

    @property
    def pairs(self) -> list[tuple[Claim, Printed, Real]]:
        pairs = zip(self.claims, self.values, strict=True)
        return [(claim, claim.printed, value) for claim, value in pairs if isinstance(claim.printed, Printed)]

    @property
    def fits(self) -> bool:
        return all(fits(claim, value) for claim, _, value in self.pairs)

    @property
    def is_cut(self) -> bool:
        return all(fits(claim, value) or printed.is_cut_from(value) for claim, printed, value in self.pairs)

    @property
    def distance(self) -> float:
        """Only to choose which method to show."""
        return sum(
            abs(float(value) - float(printed.value))
            for _, printed, value in self.pairs
            if printed.value.is_finite
        )


@dataclass
class Subject:
    """A comparison, with what is said of it. `too_costly` collects the methods that were left out."""

    comparison: Comparison
    statement: Statement
    alpha: Real
    accuracies: tuple[Accuracy, ...]
    too_costly: set[Variant] = field(default_factory=set)
    _attempts: dict[tuple[Variant, Reading], list[Attempt]] = field(default_factory=dict)

    @cached_property
    def claims(self) -> list[Claim]:
        """The printed numbers, with no method yet."""
        return self._claims(in_percent=False)

    @cached_property
    def error(self) -> ExactError | None:
        return next((claim.printed for claim in self.claims if isinstance(claim.printed, ExactError)), None)

    @cached_property
    def digits(self) -> int:
        return sum(claim.digits for claim in self.claims)

    @cached_property
    def variants(self) -> list[Variant]:
        """The stated methods, the usual ones, and any other that the document names."""
        said = self.statement
        cheap_first = [each for each in usual(self.comparison.estimand) if each in said.methods]
        found = list(
            dict.fromkeys([*cheap_first, *said.methods, *usual(self.comparison.estimand), *said.allowed])
        )
        return found + one_sided(found) * (said.is_one_sided and not self.comparison.estimand)

    def attempts(self, readings: Iterable[Reading], variants: Iterable[Variant]) -> Iterator[Attempt]:
        variants = list(variants)
        for reading in readings:
            for variant in variants:
                if (variant, reading) not in self._attempts:
                    self._attempts[variant, reading] = list(self._attempted(variant, reading))
                yield from self._attempts[variant, reading]

    def first_fit(self, readings: Iterable[Reading], variants: Iterable[Variant]) -> Attempt | None:
        return next((each for each in self.attempts(readings, variants) if each.fits), None)

    def _attempted(self, variant: Variant, reading: Reading) -> Iterator[Attempt]:
        method, comparison = lookup(variant.method), self.comparison
        level = (
            {"level": level_text(comparison.level)} if comparison.level and "level" in method.inputs else {}
        )
        for each in _orientations(reading) if comparison.estimand else [reading]:
            data = inputs_for(method, each.counts)
            if data is None:
                return
            inputs = {**data, **dict(variant.options), **level}
            try:
                case = Case.as_printed(method, inputs)
                if not _is_affordable(case, each.counts):
                    raise LimitError
                values = [case.field(name) for name in comparison.texts]
                for claims in self._in_each_unit(bool(method.estimand and method.estimand.null == 0)):
                    attempt = Attempt(
                        variant,
                        each,
                        case,
                        [replace(claim, method=method.name, inputs=inputs) for claim in claims],
                        values,
                    )
                    _ = attempt.fits  # An undecided comparison must surface here.
                    yield attempt
            except LimitError:
                self.too_costly.add(variant)
            except ExactError:
                continue

    def _in_each_unit(self, is_difference: bool) -> list[list[Claim]]:
        """A difference is printed in percentage points as often as not."""
        return (
            [self.claims, self._claims(in_percent=True)]
            if is_difference and self.comparison.estimand
            else [self.claims]
        )

    def _claims(self, in_percent: bool) -> list[Claim]:
        each = self.comparison

        def read(name: str, text: str) -> Printed | ExactError:
            try:
                if name == "pvalue":
                    return read_pvalue(text, self.alpha)
                return read_printed(text, "," if "." not in text else ".", in_percent)
            except ExactError as error:
                return error.with_traceback(None)

        table = each.table.name if each.table else None
        return [
            Claim(
                each.row,
                each.where,
                "",
                {},
                name,
                text,
                read(name, text),
                each.row,
                self.accuracies,
                column=each.column,
                table=table,
            )
            for name, text in each.texts.items()
        ]


def one_sided(variants: Iterable[Variant]) -> list[Variant]:
    takers = (
        each
        for each in variants
        if "alternative" in lookup(each.method).inputs.keys() - dict(each.options).keys()
    )
    return [Variant(method, (*options, ("alternative", ONE_SIDED))) for method, options in takers]


def _orientations(reading: Reading) -> Iterator[Reading]:
    """An effect may be of either group against the other, and of the event or of its absence."""
    for step in (1, -1):
        for side in (1, -1):
            counts = tuple(row[::side] for row in reading.counts[::step])
            yield reading._replace(
                counts=counts, groups=reading.groups[::step], categories=reading.categories[::side]
            )


def _is_affordable(case: Case, counts: Counts) -> bool:
    return sum(map(sum, counts)) <= case.method.cost.reach and case.method.cost.is_quick(case.values)
