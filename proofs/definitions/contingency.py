"""Tests of r×c tables, of a trend and of goodness of fit, and the large-sample tests of 2×2 tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import comb, factorial, gcd, prod
from typing import Any

from proofs.definitions import two_groups
from proofs.definitions.arithmetic import (
    HALF,
    Number,
    chi_square_sf,
    mp,
    normal_pvalue,
    quotient,
    real,
    require,
    signed_root,
)
from proofs.definitions.claims import Fields, defines

Table = Sequence[Sequence[int]]
Cells = list[tuple[Number, Fraction]]


def splits(total: int, most: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Every way to share out a total, with at most so many in each place."""
    if not most:
        yield ()
        return
    for x in range(max(0, total - sum(most[1:])), min(total, most[0]) + 1):
        yield from ((x, *rest) for rest in splits(total - x, most[1:]))


def tables_with(rows: Sequence[int], columns: Sequence[int]) -> Iterator[tuple[tuple[int, ...], ...]]:
    if len(rows) == 1:
        yield (tuple(columns),)
        return
    for first in splits(rows[0], columns):
        left = [total - x for total, x in zip(columns, first, strict=True)]
        yield from ((first, *rest) for rest in tables_with(rows[1:], left))


def margins(table: Table) -> tuple[tuple[int, ...], tuple[int, ...]]:
    return tuple(map(sum, table)), tuple(map(sum, zip(*table, strict=True)))


def ways(counts: Sequence[int]) -> int:
    return factorial(sum(counts)) // prod(map(factorial, counts))


@lru_cache(4)
def weighted(rows: tuple[int, ...], columns: tuple[int, ...]) -> list[tuple[Table, int]]:
    """Each table with these margins, and a weight in proportion to its probability."""
    found: list[tuple[Table, int]] = []
    for table in tables_with(rows, columns):
        found.append((table, prod(map(ways, table))))
        require(5 * len(found))
    return found


def cells_of(table: Table) -> Cells:
    """Observed and expected, but for the empty rows and columns."""
    rows, columns = margins(table)
    n = sum(rows)
    return [
        (x, Fraction(r * c, n))
        for row, r in zip(table, rows, strict=True)
        for x, c in zip(row, columns, strict=True)
        if r * c
    ]


def _x_squared(cells: Cells) -> Number:
    return sum((seen - mean) ** 2 / mean for seen, mean in cells)


def _g(cells: Cells) -> Number:
    return 2 * mp.fsum(real(seen) * mp.log(real(seen / mean)) for seen, mean in cells if seen)


def extremity(name: str, cells: Cells, weight: Number) -> Number:
    """A rational that rises with the statistic."""
    if name == "probability":
        return -weight
    return _x_squared(cells) if name == "pearson" else prod((seen / mean) ** seen for seen, mean in cells)


@lru_cache(4)
def null_distribution(rows: tuple[int, ...], columns: tuple[int, ...], name: str) -> Counter[Number]:
    weights: Counter[Number] = Counter()
    for table, weight in weighted(rows, columns):
        weights[extremity(name, [] if name == "probability" else cells_of(table), weight)] += weight
    return weights


def upper_tail(weights: Counter[Number], seen: Number, midp: bool = False) -> Fraction:
    beyond = sum(weight for value, weight in weights.items() if value > seen)
    return (beyond + Fraction(weights[seen]) / (1 + midp)) / sum(weights.values())


def conditional(table: Table, name: str, midp: bool = False) -> Fraction:
    seen = extremity(name, cells_of(table), prod(map(ways, table)))
    return upper_tail(null_distribution(*margins(table), name), seen, midp)


def _as_table(x1: int = 0, n1: int = 0, x2: int = 0, n2: int = 0, table: Table | None = None) -> Table:
    return table or [[x1, n1 - x1], [x2, n2 - x2]]


@defines("fisher")
def _fisher(alternative: str, rule: str, midp: bool, **data: Any) -> Fields:
    table = _as_table(**data)
    if (len(table), len(table[0])) != (2, 2):
        return {"pvalue": conditional(table, "probability", midp)}
    (a, b), (c, d) = table
    return {
        "pvalue": two_groups.fisher(a, a + b, c, c + d, alternative, rule, midp),
        "statistic": quotient(a * d, b * c),
    }


def _df(table: Table) -> int:
    return prod(sum(map(bool, totals)) - 1 for totals in margins(table))


def chi_square(statistic: Number, df: int) -> Fields:
    return {"pvalue": chi_square_sf(statistic, df), "statistic": statistic, "df": df}


def _referred(
    table: Table,
    statistic: Number,
    name: str,
    alternative: str = "two-sided",
    distribution: str = "chi_square",
    midp: bool = False,
) -> Fields:
    fields = chi_square(statistic, _df(table))
    if distribution == "conditional":
        return fields | {"pvalue": conditional(table, name, midp)}
    if alternative != "two-sided":
        (a, b), (c, d) = table
        return fields | {
            "pvalue": normal_pvalue(mp.sign(a * d - b * c) * mp.sqrt(real(statistic)), alternative)
        }
    return fields


def _split(inputs: dict[str, Any]) -> tuple[Table, dict[str, Any]]:
    data = {name: inputs.pop(name) for name in ("x1", "n1", "x2", "n2", "table") if name in inputs}
    return _as_table(**data), inputs


@defines("pearson")
def _pearson(correction: str, clip: bool, **inputs: Any) -> Fields:
    table, options = _split(inputs)
    cells, (rows, _) = cells_of(table), margins(table)
    statistic, n = _x_squared(cells), sum(rows)
    if correction == "upton":
        statistic *= Fraction(n - 1, n)
    elif correction != "none" and _df(table):
        # Every cell of a 2×2 table is equally far from its mean.
        gap, weight = abs(cells[0][0] - cells[0][1]), sum(1 / mean for _, mean in cells)
        steps: dict[str, Number] = {
            "cook": gcd(*rows),
            "schouten": min(rows),
            "pirie_hamdan": HALF * n,
            "pirie_hamdan_dichotomy": 1,
        }
        shift = HALF * steps.get(correction, n) / n
        if clip and gap < shift:
            statistic = 0
        elif correction == "dandekar":
            down, up = statistic - weight * (gap - 1) ** 2, weight * (gap + 1) ** 2 - statistic
            statistic -= down * up / (down + up)
        else:
            statistic = weight * (gap - shift) ** 2
    return _referred(table, statistic, "pearson", **options)


@defines("g_test")
def _g_test(correction: str, **inputs: Any) -> Fields:
    table, options = _split(inputs)
    cells, df, n = cells_of(table), _df(table), sum(map(sum, table))
    if correction == "yates":
        cells = [(seen + max(-HALF, min(HALF, mean - seen)), mean) for seen, mean in cells]
    rows, columns = ([total for total in totals if total] for totals in margins(table))
    q: Number = 0
    if correction == "williams" and df:
        q = prod(sum(Fraction(n, total) for total in totals) - 1 for totals in (rows, columns)) / Fraction(
            6 * n * df
        )
    elif correction == "williams_minimum":
        q = Fraction((len(rows) + 1) * (len(columns) + 1), 6 * n)
    return _referred(table, _g(cells) / real(1 + q), "g", **options)


@defines("kullback")
def _kullback(form: str, **data: Any) -> Fields:
    if form != "independence":
        raise NotImplementedError(form)
    return _g_test("none", **data)


@defines("haberman")
def _haberman(**data: Any) -> Fields:
    """R is the largest singular value of the residuals (O − E)/√(N·E)."""
    table = _as_table(**data)
    rows, columns = (sum(map(bool, totals)) for totals in margins(table))
    n, cells = sum(map(sum, table)), cells_of(table)
    if min(rows, columns) <= 2:
        return chi_square(_x_squared(cells), _df(table)) | {"correlation": signed_root(_x_squared(cells) / n)}
    require(100_000 if min(rows, columns) == 3 else mp.inf)
    residuals = [real(seen - mean) / mp.sqrt(real(n * mean)) for seen, mean in cells]
    correlation = max(
        mp.svd_r(
            mp.matrix([residuals[i * columns : (i + 1) * columns] for i in range(rows)]), compute_uv=False
        )
    )
    shape = mp.mpf(max(rows, columns) - 2) / 2

    def density(t: Number) -> Number:
        """Of half the larger of two eigenvalues s < t, which have the density (t − s)·(s·t)^(shape − 1)·e^(−s − t)."""
        return t ** (shape - 1) * mp.exp(-t) * (t * mp.gammainc(shape, 0, t) - mp.gammainc(shape + 1, 0, t))

    with mp.workdps(45):
        start = n * correlation**2 / 2
        pvalue = mp.quad(density, [start, start + 10, start + 140]) / mp.quad(density, [0, 10, 140])
    return {"pvalue": pvalue, "statistic": n * correlation**2, "correlation": correlation}


@defines("partition")
def _partition(table: Table, row: int, column: int, test: str) -> Fields:
    """The table up to this cell, with the earlier rows merged and the earlier columns merged."""

    def merged(values: Sequence[int], last: int) -> list[int]:
        return [sum(values[: last - 1]), values[last - 1]]

    by_column = zip(*(merged(each, column) for each in table), strict=True)
    (a, c), (b, d) = (merged(each, row) for each in by_column)
    (r1, r2), (c1, c2) = (merged(*each) for each in zip(margins(table), (row, column), strict=True))
    if test == "g_test":
        return chi_square(_g(cells_of([[a, b], [c, d]])), 1)
    contrast = Fraction(a, r1 * c1) - Fraction(b, r1 * c2) - Fraction(c, r2 * c1) + Fraction(d, r2 * c2)
    variance = Fraction(r1 + r2, r1 * r2) * Fraction(c1 + c2, c1 * c2) / sum(map(sum, table))
    return chi_square(contrast**2 / variance, 1)


def squared_z(deviation: Number, variance: Number, alternative: str, correction: Number = 0) -> Fields:
    square = Fraction(max(0, abs(deviation) - correction) ** 2) / variance if variance else 0
    score = signed_root(square if deviation > 0 else -square)
    return {
        "pvalue": normal_pvalue(score, alternative) if variance else 1,
        "statistic": square,
        "df": 1,
        "z": score,
    }


def linear_tail(weights: Counter[Number], seen: Number, alternative: str) -> Fraction:
    mean = Fraction(sum(t * weight for t, weight in weights.items())) / sum(weights.values())
    turn: Any = {"less": lambda t: -t, "greater": lambda t: t, "two-sided": lambda t: abs(t - mean)}[
        alternative
    ]
    return Fraction(
        sum(weight for t, weight in weights.items() if turn(t) >= turn(seen)), sum(weights.values())
    )


@defines("linear_by_linear")
def _linear(
    table: Table, alternative: str, distribution: str, u: Any = None, v: Any = None, lost: int = 1
) -> Fields:
    rows, columns = margins(table)
    n, u, v = sum(rows), u or range(len(rows)), v or range(len(columns))

    def total(each: Table) -> Number:
        return sum(u[i] * v[j] * x for i, row in enumerate(each) for j, x in enumerate(row))

    def moment(power: int, scores: Any, totals: Sequence[int]) -> Fraction:
        return Fraction(sum(score**power * each for score, each in zip(scores, totals, strict=True))) / n

    spread = prod(moment(2, *each) - moment(1, *each) ** 2 for each in ((u, rows), (v, columns)))
    fields = squared_z(
        total(table) - n * moment(1, u, rows) * moment(1, v, columns),
        spread * n * n / (n - lost),
        alternative,
    )
    if distribution == "conditional":
        weights: Counter[Number] = Counter()
        for each, weight in weighted(rows, columns):
            weights[total(each)] += weight
        fields["pvalue"] = linear_tail(weights, total(table), alternative)
    return fields


@defines("trend")
def _trend(x: list[int], n: list[int], scores: list[Fraction], alternative: str, distribution: str) -> Fields:
    table = [[size - each for each, size in zip(x, n, strict=True)], x]
    return _linear(table, alternative, distribution, v=scores, lost=0)


@lru_cache(2)
def _multinomial_null(n: int, p: tuple[Fraction, ...], ordering: str) -> Counter[Number]:
    require(5 * comb(n + len(p) - 1, n))
    weights: Counter[Number] = Counter()
    for counts in splits(n, [n] * len(p)):
        weight, value = _multinomial_outcome(counts, p, ordering)
        weights[value] += weight
    return weights


def _multinomial_outcome(
    counts: Sequence[int], p: Sequence[Fraction], ordering: str
) -> tuple[Number, Number]:
    weight, n = ways(counts) * prod(map(pow, p, counts)), sum(counts)
    return weight, extremity(ordering, [(x, n * each) for x, each in zip(counts, p, strict=True)], weight)


@defines("multinomial.test")
def multinomial(counts: Sequence[int], p: Sequence[Fraction], ordering: str, midp: bool) -> Fields:
    n, (_, seen) = sum(counts), _multinomial_outcome(counts, p, ordering)
    cells: Cells = [(x, n * each) for x, each in zip(counts, p, strict=True)]
    statistic = {"pearson": _x_squared(cells), "g": _g(cells)}.get(ordering)
    return {
        "pvalue": upper_tail(_multinomial_null(n, tuple(p), ordering), seen, midp),
        "statistic": statistic,
    }
