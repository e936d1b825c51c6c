"""Tests that a table of pairs is symmetric."""

from fractions import Fraction
from itertools import combinations
from typing import Literal

from gmpy2 import mpq

from exact.arith.real import Real
from exact.designs.contingency.counts import Rows
from exact.designs.paired.design import DISCORDANT_PAIRS, SQUARE_TABLES, PairedTable, SquareTable
from exact.distributions.binomial import Binomial
from exact.distributions.limiting import chi2_sf
from exact.inference import rules
from exact.methods.contingency.chi_square import ChiSquareResult, SquaredZResult, require_fit, squared_z
from exact.registry.declarations import Cost, Ordering
from exact.registry.inputs import Alternative, Inputs
from exact.registry.method import method


def _given_discordant(table: Rows) -> tuple[Binomial, int]:
    return Binomial(table[0][1] + table[1][0], Fraction(1, 2)), table[0][1]


_by_rule = rules.ByRule(lambda values: _given_discordant(values["table"]))
_by_distance = Ordering()


def _ordering(values: Inputs) -> Ordering:
    return _by_rule if values["distribution"] == "conditional" else _by_distance


@method(
    source="McNemar (1947); Edwards (1948); Fagerland, Lydersen and Laake (2013)",
    design=DISCORDANT_PAIRS,
    ordering=_ordering,
    nuisance="conditioned",
    cost=Cost(600, 200),
    names=("mcnemars", "mc nemar", "mcnemar chisquare distribution=normal"),
    recommended=True,
)
def mcnemar(
    table: PairedTable,
    alternative: Alternative = "two-sided",
    distribution: Literal["conditional", "normal"] = "conditional",
    midp: bool = False,
    correction: bool = False,
) -> SquaredZResult:
    """McNemar's test that two measurements of the same subjects have one probability of success.

    In the table a,b/c,d, b counts the pairs with a success in the first measurement only, and c in the second
    only. `greater` is the alternative that the first has more successes. Given b + c, b is binomial with the
    probability 1/2; with `midp`, ties count half. `distribution=normal` refers (b − c)²/(b + c) to χ², and
    `correction` takes 1 from |b − c|, but not past 0. With no discordant pairs the p-value is 1.

    >>> mcnemar([[6, 17], [27, 13]]).pvalue.digits(10)
    '0.1741711473'
    """
    require_fit(distribution, correction, midp=midp)
    (_, b), (c, _) = table
    fields = squared_z(mpq(b - c), mpq(b + c), alternative, int(correction))
    if not b + c:
        return SquaredZResult(
            **fields, notes=("There are no discordant pairs, so nothing tells the two apart.",)
        )
    if distribution == "conditional":
        fields["pvalue"] = rules.pvalue(*_given_discordant(table), alternative, "distance", midp)
    return SquaredZResult(**fields)


@method(
    source="Bowker (1948)",
    design=SQUARE_TABLES,
    nuisance="limiting",
    cost=Cost(200, 60),
    names=("bowkers", "mcnemar bowker", "bowker of symmetry", "bowker symmetry"),
)
def bowker(table: SquareTable, empty_cells: Literal["drop", "count"] = "drop") -> ChiSquareResult:
    """Bowker's test that a square table of pairs is symmetric.

    The statistic is Σ (x_ij − x_ji)²/(x_ij + x_ji) over i < j, with a degree of freedom for each term. Two facing
    cells that are both empty add nothing; `empty_cells=count` gives them their degree of freedom all the same,
    as SAS and statsmodels do. For a 2×2 table it is `mcnemar distribution=normal`.

    >>> bowker([[20, 5, 1], [9, 30, 4], [2, 11, 8]]).statistic.rational
    Fraction(166, 35)
    """
    facing = [(table[i][j], table[j][i]) for i, j in combinations(range(len(table)), 2)]
    terms = [mpq((above - below) ** 2, above + below) for above, below in facing if above + below]
    statistic, df = Real(sum(terms)), len(terms if empty_cells == "drop" else facing)
    notes = (f"Facing cells that are both empty are left out, and df is {len(facing) - df} less.",)
    return ChiSquareResult(
        pvalue=chi2_sf(statistic, df),
        statistic=statistic,
        df=Real(df),
        notes=notes if df < len(facing) else (),
    )
