"""The least coverage of the intervals that Cai and Krishnamoorthy print for comparison.

Run it as: python docs/figures/published_coverage.py

The intervals are taken as printed, and then widened by half a unit of their last place, which undoes any harm
that the rounding did. A range of Casella and Robert's is taken at its centre.
"""

import csv
from fractions import Fraction
from functools import partial
from itertools import pairwise

import exact
from exact.arith.functions import minimum, total
from exact.distributions.binomial import Binomial
from exact.distributions.poisson import Poisson
from exact.documents.shipped import reference_tables

HALF_A_PLACE = Fraction(1, 200)
# Table 3 stops at k = 49, whose interval starts above this mean.
GREATEST_MEAN = 36


def rows(name):
    with (reference_tables() / "published" / "intervals" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def intervals(listed):
    return {int(row["k"]): (Fraction(row["lower"]), Fraction(row["upper"])) for row in listed}


def least_coverage(family, by_count, top, slack):
    """Between two neighbouring ends the same run of counts covers, and its chance is least at one of the two."""
    widened = {k: (lower - slack, upper + slack) for k, (lower, upper) in by_count.items()}
    ends = sorted(
        {Fraction(0), Fraction(top), *(end for pair in widened.values() for end in pair if 0 < end < top)}
    )
    chances = []
    for start, stop in pairwise(ends):
        run = [k for k, (lower, upper) in widened.items() if lower <= start and stop <= upper]
        assert len(run) == max(run) - min(run) + 1
        chances += [total(family(end).pmf(k) for k in run) for end in (start, stop)]
    return minimum(*chances)


def designs():
    """A label, the family, each count's interval, the greatest parameter, and the paper's own least coverage."""
    table = rows("blyth-still")
    for n in range(1, 17):
        listed = [row for row in table if int(row["n"]) == n]
        if all(row["upper"] for row in listed):
            printed = intervals(listed)
            mirrored = {n - k: (1 - upper, 1 - lower) for k, (lower, upper) in printed.items()}
            combined = exact.coverage("binomial.interval", n=n, rule="combined")
            yield f"Blyth–Still, n = {n}", partial(Binomial, n), mirrored | printed, 1, combined
    combined = exact.coverage("poisson.interval", rule="combined", high=GREATEST_MEAN)
    yield (
        f"Casella–Robert, mu ≤ {GREATEST_MEAN}",
        Poisson,
        intervals(rows("casella-robert")),
        GREATEST_MEAN,
        combined,
    )


if __name__ == "__main__":
    print("| Intervals | As printed | Widened by 0.005 | `combined` |\n|---|---|---|---|")
    for label, family, by_count, top, combined in designs():
        as_printed, widened = (least_coverage(family, by_count, top, slack) for slack in (0, HALF_A_PLACE))
        print(f"| {label} | {as_printed:.4f} | {widened:.4f} | {combined.coverage:.4f} |")
