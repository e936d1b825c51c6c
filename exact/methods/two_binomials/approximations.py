"""Further approximate tests of two proportions."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar, Literal

from gmpy2 import mpq

from exact.arith.functions import log, minimum, sqrt
from exact.arith.real import Real
from exact.designs.contingency.counts import EMPTY_MARGIN
from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.designs.two_binomials.table import Table
from exact.distributions.limiting import f_sf, normal_pvalue, t_pvalue
from exact.errors import UndefinedError
from exact.inference.orderings import ByScore, by_pooled_z, by_unpooled_z
from exact.methods.contingency.chi_square import ChiSquareResult, SquaredZResult
from exact.methods.two_binomials.plug_in import ZResult
from exact.registry.inputs import Alternative, Size, Successes1, Successes2
from exact.registry.method import method

# Student's t on the observations coded 0 and 1, but for a factor of √((N − 2)/N).
_by_within_variance = ByScore(
    variance=lambda x1, n1, x2, n2: n2 * x1 * (n1 - x1) + n1 * x2 * (n2 - x2),
    scale=lambda n1, n2: mpq(1),
)


class TResult(ZResult):
    meanings: ClassVar[Mapping[str, str]] = {**ChiSquareResult.meanings, "statistic": "t"}

    df: Real


class FResult(ZResult):
    meanings: ClassVar[Mapping[str, str]] = {
        "statistic": "F",
        "df1": "degrees of freedom of the numerator",
        "df2": "of the denominator",
    }

    df1: Real
    df2: Real


_large_sample = partial(method, design=TWO_BINOMIALS, nuisance="limiting")


@_large_sample(source="Audet (1991), Chapter 2", ordering=by_pooled_z, names=("z", "two proportion z"))
def pooled_z(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> ZResult:
    """The z test of two proportions with the pooled variance, whose square is Pearson's X².

    z = (p̂1 − p̂2)/√(p̂·(1 − p̂)·(1/n1 + 1/n2)), with p̂ the pooled proportion. An empty margin gives z = 0.

    >>> pooled_z(15, 22, 9, 22, alternative="greater").pvalue.digits(3)
    '0.0346'
    """
    table = Table(x1, n1, x2, n2)
    z = by_pooled_z.statistic(table)
    return ZResult(pvalue=normal_pvalue(z, alternative), statistic=z, notes=_notes(table, z))


@_large_sample(source="Goodman (1964); Audet (1991), Chapter 2")
def goodman(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> SquaredZResult:
    """Goodman's test: the square of the unpooled (Wald) z, referred to χ².

    z = (p̂1 − p̂2)/√(p̂1·(1 − p̂1)/n1 + p̂2·(1 − p̂2)/n2). With no variance, equal proportions give z = 0 and
    unequal ones ±∞.

    >>> goodman(15, 22, 9, 22).statistic.rational
    Fraction(132, 37)
    """
    table = Table(x1, n1, x2, n2)
    z, variance = by_unpooled_z.statistic(table), by_unpooled_z.variance(*table)
    square = Real(mpq(n1 * n2 * table.cross_difference**2, variance)) if variance else abs(z)
    return SquaredZResult(
        pvalue=normal_pvalue(z, alternative), statistic=square, df=Real(1), z=z, notes=_notes(table, z)
    )


@_large_sample(source="Gart (1966); Audet (1991), Chapter 2")
def gart(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> SquaredZResult:
    """Gart's test: the log odds ratio over its standard error, with 1/2 added to each cell.

    With the cells so raised, z = log(ad/bc)/√(1/a + 1/b + 1/c + 1/d), and z² is referred to χ². It is
    defined for every table. With an empty margin it is not 0 unless n1 = n2.

    >>> gart(15, 22, 9, 22).statistic.digits(6)
    '3.07712'
    """
    a, b, c, d = (count + mpq(1, 2) for count in (x1, n1 - x1, x2, n2 - x2))
    log_odds, variance = log(a * d / (b * c)), 1 / a + 1 / b + 1 / c + 1 / d
    z = log_odds / sqrt(variance)
    return SquaredZResult(
        pvalue=normal_pvalue(z, alternative), statistic=log_odds**2 / variance, df=Real(1), z=z
    )


@_large_sample(source="D'Agostino (1972); Audet (1991), Chapter 2")
def dagostino(
    x1: Successes1,
    n1: Size,
    x2: Successes2,
    n2: Size,
    alternative: Alternative = "two-sided",
    variance: Literal["total", "within"] = "total",
) -> TResult:
    """D'Agostino's pooled t test, on N − 2 degrees of freedom.

    With `variance=total`, as Audet has it, t is the pooled z times √((N − 2)/N). `variance=within` gives
    Student's two-sample t on the observations coded 0 and 1. With no variance, equal proportions give t = 0 and
    unequal ones ±∞. One observation in each group leaves no degrees of freedom, and t is undefined.

    >>> dagostino(15, 22, 9, 22).statistic.digits(6)
    '1.77482'
    """
    table, df = Table(x1, n1, x2, n2), n1 + n2 - 2
    if not df:
        raise UndefinedError(
            "t is undefined for n1 = n2 = 1, which leaves no degrees of freedom. Use fisher."
        )
    score = by_pooled_z if variance == "total" else _by_within_variance
    t = ByScore(score.variance, lambda n1, n2: score.scale(n1, n2) * df / table.n).statistic(table)
    return TResult(pvalue=t_pvalue(t, df, alternative), statistic=t, df=Real(df), notes=_notes(table, t))


@_large_sample(source="Cox (1953); Audet (1991), Chapter 2")
def cox(
    x1: Successes1, n1: Size, x2: Successes2, n2: Size, alternative: Alternative = "two-sided"
) -> FResult:
    """Cox's F test, which takes x1 and x2 as Poisson counts over exposures n1 and n2.

    F = n1·(2·x2 + 1)/(n2·(2·x1 + 1)) on 2·x1 + 1 and 2·x2 + 1 degrees of freedom. It is large when the first
    rate is the smaller. Two-sided, the smaller tail is doubled. It suits rare successes, and is defined
    for every table.

    >>> cox(2, 100, 9, 100).pvalue.digits(6)
    '0.0297265'
    """
    df1, df2 = 2 * x1 + 1, 2 * x2 + 1
    ratio = mpq(n1 * df2, n2 * df1)
    less = f_sf(ratio, df1, df2)
    tails = {"less": less, "greater": 1 - less}
    pvalue = tails[alternative] if alternative in tails else 2 * minimum(*tails.values())
    return FResult(pvalue=pvalue, statistic=Real(ratio), df1=Real(df1), df2=Real(df2))


def _notes(table: Table, statistic: Real) -> tuple[str, ...]:
    if not statistic.is_finite:
        return ("The proportions differ and neither group varies, so the statistic is infinite.",)
    return (EMPTY_MARGIN,) if table.successes in (0, table.n) else ()
