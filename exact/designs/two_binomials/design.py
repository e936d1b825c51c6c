"""Two independent binomials, and the ways to compare their proportions."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from random import Random
from types import MappingProxyType

from exact.arith.real import Real
from exact.designs.contingency.counts import Counts, CountTable
from exact.designs.two_binomials import cases
from exact.designs.two_binomials.region import Region
from exact.designs.two_binomials.table import Table
from exact.distributions.binomial import Binomial
from exact.errors import InputError
from exact.registry.design import SWAPPED, Design, Given, Outcome
from exact.registry.inputs import Input, Inputs, Probability, Size, kind_of
from exact.registry.method import Method


class TwoBinomials(Design):
    name = "two binomials"
    data = Table._fields
    counts = MappingProxyType({"x1": "n1", "x2": "n2"})
    plan = (Input("n1", kind_of(Size)), Input("n2", kind_of(Size)))
    parameters = (Input("p1", kind_of(Probability)), Input("p2", kind_of(Probability)))
    takes_table = True

    def spelled_out(self, table: object) -> Given:
        counts = Counts(kind_of(CountTable).read("table", table))
        if not counts.is_two_by_two:
            shape = f"{len(counts.row_totals)}×{len(counts.column_totals)}"
            raise InputError(f"this method is for 2×2 tables, and this one is {shape}. See `exact compare`.")
        return counts.two_by_two("")._asdict()

    def table(self, values: Inputs) -> Table:
        return Table(*(values[name] for name in self.data))

    def count(self, plan: Inputs) -> int:
        return int((plan["n1"] + 1) * (plan["n2"] + 1))

    def distribution(self, truth: Inputs) -> Mapping[Outcome, Real]:
        n1, n2 = truth["n1"], truth["n2"]
        first, second = (
            {x: family.pmf(x) for x in range(family.low, family.high + 1)}
            for family in (Binomial(n1, truth["p1"]), Binomial(n2, truth["p2"]))
        )
        return {Table(x1, n1, x2, n2): first[x1] * second[x2] for x1 in first for x2 in second}

    def probability_of(self, outcomes: Collection[Outcome], truth: Inputs) -> Real:
        region = Region.of(truth["n1"], truth["n2"], ((x1, x2) for x1, _, x2, _ in outcomes))
        return region.probability(truth["p1"], truth["p2"])

    def side_of(self, values: Inputs) -> str:
        return "less" if self.table(values).cross_difference <= 0 else "greater"

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        x1, n1, x2, n2 = table = self.table(values)
        yield SWAPPED, table.swapped()._asdict()
        yield "the table transposed", Table(x1, x1 + x2, n1 - x1, n1 + n2 - x1 - x2)._asdict()

    def small_cases(self, method: Method, size: int) -> Iterable[Given]:
        return cases.small_tables(size)

    def hard_cases(self, method: Method, random: Random) -> Iterable[Given]:
        return cases.hard_tables(method, random)


TWO_BINOMIALS = TwoBinomials()
