"""One multinomial sample, and the three genotypes of a locus with two alleles."""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Annotated, Any

from exact.arith.reading import write_rational
from exact.designs.many_counts import (
    ManyCounts,
    count_of_splits,
    likely,
    multinomial,
    require_one_each,
    splits,
)
from exact.errors import InputError
from exact.registry.design import Given, Outcome
from exact.registry.inputs import Between, Input, Inputs, Integer, Listed, Probability, Size, kind_of
from exact.registry.method import Method

# Thirds that were passed as floats add up to 1 only as nearly as this.
_FLOAT_SUM = Fraction(1, 10**12)


class _Probabilities(Listed):
    def read(self, name: str, raw: object) -> tuple[Fraction, ...]:
        values = super().read(name, raw)
        if abs((total := sum(values, Fraction(0))) - 1) > _FLOAT_SUM:
            raise InputError(
                f"{name} adds up to {write_rational(total)}, not 1. Fractions such as 1/3 may be given."
            )
        return tuple(value / total for value in values)

    def check(self, name: str, inputs: Inputs) -> None:
        if inputs.get("counts") is not None:
            require_one_each(inputs, name, "counts", "category")


class _Sample(Listed):
    def read(self, name: str, raw: object) -> tuple[int, ...]:
        if not any(counts := super().read(name, raw)):
            raise InputError(f"{name} holds no observations. At least one count must be above 0.")
        return counts

    def is_at_edge(self, value: tuple[int, ...], inputs: Inputs) -> bool:
        return not all(value)


class _Genotypes(_Sample):
    def read(self, name: str, raw: object) -> tuple[int, ...]:
        if len(counts := super().read(name, raw)) != 3:
            raise InputError(f"{name} has {len(counts)} entries. Give {self.describe()}.")
        return counts

    def describe(self) -> str:
        return "the counts of AA, Aa and aa, with commas between them"


_COUNT = Integer(meaning="is a count")
CategoryCounts = Annotated[tuple[int, ...], _Sample(_COUNT, "category", least=2)]
Probabilities = Annotated[tuple[Fraction, ...], _Probabilities(Between(0, 1), "category", least=2)]
GenotypeCounts = Annotated[tuple[int, ...], _Genotypes(_COUNT, "genotype")]


class Categories(ManyCounts):
    name = "a multinomial sample"
    data = ("counts",)
    plan = (Input("n", kind_of(Size)),)
    parameters: tuple[Input, ...] = (Input("true_p", kind_of(Probabilities)),)
    has_nuisance = False

    def probabilities(self, parameters: Inputs) -> Any:
        return parameters["true_p"]

    def plan_of(self, truth: Inputs) -> Inputs:
        return {"n": truth["n"], "categories": len(self.probabilities(truth))}

    def count(self, plan: Inputs) -> int:
        return count_of_splits(plan["n"], plan["categories"])

    def outcomes(self, plan: Inputs) -> Iterator[Outcome]:
        return ((counts,) for counts in splits(plan["n"], plan["categories"]))

    def probability(self, outcome: Outcome, parameters: Inputs) -> Any:
        return multinomial(outcome[0], self.probabilities(parameters))

    def null(self, nuisance: Any, test: Inputs) -> Inputs:
        if test["p"] is None:
            raise InputError("the size needs p, the probabilities under the null hypothesis.")
        return {"true_p": test["p"]}

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        for p in ("1/3,1/3,1/3", "1/4,1/2,1/4", "0.125,0.25,0.625"):
            yield from ({"counts": counts, "p": p} for counts in splits(size, 3))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        mendel = "9/16,3/16,3/16,1/16"
        yield from (
            {"counts": counts, "p": mendel} for counts in ("315,108,101,32", "1,11,5,14", "0,0,0,300")
        )
        for scale in (2, 5, 12, 40) * 6:
            yield {"counts": likely([9 * scale / 4, scale, scale / 2, scale / 4], random), "p": mendel}
            yield {"counts": likely([scale] * 4, random), "p": "1/4,1/4,1/4,1/4"}


class Genotypes(Categories):
    """`p` is the frequency of A, and `inbreeding` is Wright's F: the share of heterozygotes that is missing."""

    name = "genotypes"
    parameters = (Input("p", kind_of(Probability)), Input("inbreeding", Between(-1, 1)))
    has_nuisance = True

    def probabilities(self, parameters: Inputs) -> Any:
        p, inbreeding = parameters["p"], parameters["inbreeding"]
        mixed = p * (1 - p) * (1 - inbreeding)
        if inbreeding and mixed > min(p, 1 - p):
            raise InputError(
                "at this p there are too few copies of one allele for so low an inbreeding. Raise it."
            )
        return p - mixed, 2 * mixed, 1 - p - mixed

    def null(self, nuisance: Any, test: Inputs) -> Inputs:
        return {"p": nuisance, "inbreeding": 0}

    def misreadings(self, method: Method, values: Inputs) -> Iterator[tuple[str, Given]]:
        first, mixed, last = values["counts"]
        yield "the heterozygotes taken as the first count", {"counts": (mixed, first, last)}

    def small_cases(self, method: Method, size: int) -> Iterator[Given]:
        return ({"counts": counts} for counts in splits(size, 3))

    def hard_cases(self, method: Method, random: Random) -> Iterator[Given]:
        yield from ({"counts": counts} for counts in ("0,400,0", "700,0,700", "1,0,5000", "0,1,99"))
        for n in (30, 100, 1_000, 50_000, 500_000) * 8:
            means = self.probabilities({"p": random.choice([0.02, 0.2, 0.5]), "inbreeding": 0})
            yield {"counts": likely([n * each for each in means], random)}


CATEGORIES, GENOTYPES = Categories(), Genotypes()
