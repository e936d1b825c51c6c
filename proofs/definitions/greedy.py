"""Santner and Snell's greedy intervals. Floats find the bands, and fractions then confirm the digits of each cut."""

import functools
import itertools
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq, linprog
from scipy.stats import binom

from proofs.definitions.arithmetic import require
from proofs.definitions.claims import Fields, Within, defines
from proofs.definitions.margins import line
from proofs.definitions.suprema import maximum_on
from proofs.definitions.two_groups import difference, tables

Region = frozenset[tuple[int, int]]


class Cut(NamedTuple):
    """`band` is accepted up to `end`, where it fails or one of `fewer` succeeds."""

    end: float
    band: Region
    fewer: list[Region]


def corners(n1: int, n2: int) -> list[tuple[int, ...]]:
    return list(itertools.combinations_with_replacement(range(n2 + 1, -1, -1), n1 + 1))


@functools.cache
def meets_condition_3_3(region: Region, n1: int, n2: int) -> bool:
    """Parts 2 and 3 as the report words them, with the line found by linear programming."""
    columns = {i: [j for each, j in region if each == i] for i, _ in region}
    rows = {j: [i for i, each in region if each == j] for _, j in region}
    if not region or any(max(lines) - min(lines) + 1 != len(lines) for lines in (columns, rows)):
        return False
    under = [(i, min(js)) for i, js in columns.items() if min(js) > 0]
    under += [(max(each), j) for j, each in rows.items() if max(each) < n1]
    over = [(i, max(js)) for i, js in columns.items() if max(js) < n2]
    over += [(min(each), j) for j, each in rows.items() if min(each) > 0]
    left = [[0, -1], *([-1, -i] for i, _ in under), *([1, i] for i, _ in over)]
    right = [-1e-3, *(-j for _, j in under), *(j for _, j in over)]
    return bool(linprog([0, 0], left, right, bounds=(None, None)).success)


@functools.cache
def cuts_in_floats(n1: int, n2: int, level: float) -> list[Cut]:
    """The algorithm again, with plain sets, a grid for p1, and tolerances for ties."""
    everything = frozenset(itertools.product(range(n1 + 1), range(n2 + 1)))
    northwest = [frozenset((i, j) for i, j in everything if n2 - j < c[i]) for c in corners(n1, n2)]
    northwest.sort(key=lambda corner: (sum(i for i, _ in corner), sorted(i for i, _ in corner)))

    @functools.cache
    def probabilities(delta: float) -> Any:
        p1 = np.linspace(0, 1 + delta, 2001)
        first = [binom.pmf(i, n1, p1) for i in range(n1 + 1)]
        return first, [binom.pmf(j, n2, np.minimum(p1 - delta, 1)) for j in range(n2 + 1)]

    def slack(region: Region, delta: float) -> Any:
        first, second = probabilities(delta)
        return round(np.min(sum(first[i] * second[j] for i, j in region)) - level, 12)

    def turned(region: Region) -> Region:
        return frozenset((n1 - i, n2 - j) for i, j in region)

    def able(regions: list[Region], delta: float) -> list[Region]:
        return [r for r in regions if r and slack(r, delta + 1e-6) > 0 and meets_condition_3_3(r, n1, n2)]

    def crossing(region: Region, start: float, end: float, sign: int) -> Any:
        grid = [start + 1e-6, *(d for d in np.linspace(-1, 0, 41) if start + 1e-6 < d < end), end]
        past = next((d for d in grid if sign * slack(region, d) > 0), None)
        return past if past is None else brentq(lambda d: slack(region, d), grid[0], past)

    middles = {u: everything - u - turned(u) for u in northwest if not u & turned(u)}
    allowed = [u for u, r in middles.items() if meets_condition_3_3(r, n1, n2) and slack(r, 0) >= 0]
    u0 = max(allowed, key=lambda u: (len(u), slack(middles[u], 0)))
    inner: Region = frozenset()
    cut, outer, found = -1.0, frozenset({(0, n2)}), []
    while True:
        failure = crossing(outer - inner, cut, 0, -1) or 0
        fewer = [outer - u for u in northwest if inner < u <= u0 & outer and len(u - inner) == 1]
        early = [crossing(r, cut, failure, 1) for r in fewer if meets_condition_3_3(r, n1, n2)]
        cut = min([failure, *filter(None, early)])
        found.append(Cut(cut, outer - inner, fewer))
        if cut == 0:
            return found
        if cut == failure:
            grown = able([u - inner for u in northwest if u > outer and not u & turned(u0)], cut)
            outer = inner | min(grown, key=lambda r: (len(r), -slack(r, cut)))
        shrunk = able([outer - u for u in northwest if inner <= u <= u0 & outer], cut)
        inner = outer - min(shrunk, key=lambda r: (len(r), -slack(r, cut)))


@defines("diff.santner_snell_greedy")
def _interval(x1: int, n1: int, x2: int, n2: int, level: Fraction) -> Fields:
    require(4 ** (n1 + n2))
    cuts = cuts_in_floats(n1, n2, float(level))

    def claim(at: int, sign: int) -> Any:
        if at < 0 or abs(cuts[at].end) < 1e-9:
            return -sign if at < 0 else 0

        def turns(band: Region, ends: tuple[Fraction, ...]) -> bool:
            outside = set(tables(n1, n2)) - band
            return len({maximum_on(line(sign * end), n1, n2, outside) > 1 - level for end in ends}) == 2

        end, band, fewer = cuts[at]
        return Within(
            lambda *ends: (
                abs(sign * ends[0] - end) < 1e-6 and any(turns(each, ends) for each in [band, *fewer])
            )
        )

    # The positive differences are the mirror image of the negative ones.
    ends = [claim(at + step, 1) for at, cut in enumerate(cuts) if (x1, x2) in cut.band for step in (-1, 0)]
    ends += [
        claim(at + step, -1)
        for at, cut in enumerate(cuts)
        if (n1 - x1, n2 - x2) in cut.band
        for step in (-1, 0)
    ][::-1]
    return {"lower": ends[0], "upper": ends[-1], "estimate": difference(x1, n1, x2, n2)} if ends else {}
