"""The odds ratio that strata share: its test, its intervals, and the tests that they do share one."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from gmpy2 import mpq

from exact.arith.functions import quotient, sqrt, total
from exact.arith.real import INFINITY, Real
from exact.designs.estimands import ODDS_RATIO
from exact.designs.two_binomials.table import Table
from exact.distributions.limiting import chi2_sf
from exact.distributions.models import CommonOddsModel
from exact.errors import UndefinedError
from exact.inference import rules
from exact.inference.inversion import confidence_set
from exact.inference.network import pvalues
from exact.inference.ratios import RatioInterval, log_wald
from exact.methods.contingency.chi_square import ChiSquareResult, SquaredZResult, require_fit, squared_z
from exact.methods.stratified.strata import UNUSED, Strata, stratified
from exact.registry.declarations import Cost
from exact.registry.inputs import DEFAULT_LEVEL, Alternative, Level, Runs, Seed
from exact.registry.results import TestResult


class CmhResult(SquaredZResult):
    meanings: ClassVar[Mapping[str, str]] = {
        **SquaredZResult.meanings,
        **UNUSED,
        "estimate": "Mantel and Haenszel's odds ratio, group 1 over group 2",
    }

    estimate: Real | None
    unused: Real


class CommonRatio(RatioInterval):
    meanings: ClassVar[Mapping[str, str]] = {**RatioInterval.meanings, **UNUSED}

    unused: Real


class BreslowDayResult(ChiSquareResult):
    meanings: ClassVar[Mapping[str, str]] = {**ChiSquareResult.meanings, **UNUSED}

    unused: Real


class ZelenResult(TestResult):
    meanings: ClassVar[Mapping[str, str]] = UNUSED

    unused: Real


@stratified(
    source="Cochran (1954); Mantel and Haenszel (1959); Birch (1964)",
    estimand=ODDS_RATIO,
    nuisance="limiting",
    cost=Cost(500, 200),
    names=(
        "cochran mantel haenszel",
        "mantel haenszel",
        "cochran mantel haenszel chisquare",
        "cmh chisquare",
    ),
    recommended=True,
)
def cmh(
    strata: Strata,
    alternative: Alternative = "two-sided",
    distribution: Literal["normal", "conditional"] = "normal",
    correction: bool = False,
    rule: Literal["minlike", "central", "blaker", "distance"] = "minlike",
    midp: bool = False,
) -> CmhResult:
    """The Cochran–Mantel–Haenszel test that group and outcome are independent in every stratum.

    S is the number of successes of group 1 over all strata, and z is S less its mean over its standard deviation,
    given the margins of each. `greater` is an odds ratio above 1. `correction` takes 1/2 from the distance, but
    not past 0. `distribution=conditional` is the exact test of S, with the rules and `midp` of `binomial.test`.

    >>> cmh("6,4/3,7+0,0/0,0+5,3/2,8+1,0/0,0").pvalue.digits(8)
    '0.029405430'
    """
    require_fit(distribution, correction, rule=rule != "minlike", midp=midp)
    deviation = sum(mpq(each.cross_difference, each.n) for each in strata)
    variance = sum(
        mpq(each.n1 * each.n2 * each.successes * (each.n - each.successes), each.n**2 * (each.n - 1))
        for each in strata
    )
    fields = squared_z(deviation, variance, alternative, mpq(correction, 2))
    if distribution == "conditional" and strata:
        family = CommonOddsModel(_margins(strata)).at(mpq(1))
        fields["pvalue"] = rules.pvalue(family, sum(_counts(strata)), alternative, rule, midp)
    return CmhResult(**fields, estimate=quotient(*_mantel_haenszel(strata)))


@stratified(
    name="common_odds_ratio.interval",
    source="Birch (1964); Gart (1970); Mehta, Patel and Gray (1985)",
    estimand=ODDS_RATIO,
    nuisance="conditioned",
    cost=Cost(100, 40, 250),
    names=("common odds ratio",),
    recommended=True,
)
def interval(
    strata: Strata,
    level: Level = DEFAULT_LEVEL,
    alternative: Alternative = "two-sided",
    rule: Literal["central", "minlike", "blaker"] = "central",
    midp: bool = False,
) -> CommonRatio:
    """Exact confidence set for the odds ratio that the strata share, given the margins of each.

    The options are those of `odds_ratio.interval`, which it is for one stratum. The estimate is the conditional
    maximum-likelihood one. If group 1 has as few or as many successes as the margins allow, it is 0 or ∞, and so
    is the limit on its side.

    >>> interval("8,1/5,7+3,3/9,4+1,4/9,9+4,7/9,6").upper.digits(8)
    '2.1584833'
    """
    if not strata:
        return CommonRatio(lower=Real(0), upper=INFINITY)
    model, k = CommonOddsModel(_margins(strata)), sum(_counts(strata))
    return CommonRatio(
        pieces=confidence_set(model, k, level, alternative, rule, midp), estimate=model.with_mean(mpq(k))
    )


@stratified(
    name="common_odds_ratio.mantel_haenszel",
    source="Mantel and Haenszel (1959); Robins, Breslow and Greenland (1986)",
    estimand=ODDS_RATIO,
    cost=Cost(220, 100),
    names=("mantel haenszel odds ratio", "robins breslow greenland"),
)
def mantel_haenszel(strata: Strata, level: Level = DEFAULT_LEVEL) -> CommonRatio:
    """Mantel and Haenszel's odds ratio Σ (ad/N)/Σ (bc/N), with Robins, Breslow and Greenland's interval.

    That is the logarithm ± z standard errors, and is Woolf's interval for one stratum. If either sum is 0, the
    interval runs from 0 to ∞.

    >>> mantel_haenszel("8,1/5,7+3,3/9,4+1,4/9,9+4,7/9,6").lower.digits(8)
    '0.34247715'
    """
    top, bottom = _mantel_haenszel(strata)

    def share_of_variance(table: Table) -> mpq:
        own_top, own_bottom = _mantel_haenszel([table])
        concordant = mpq(table.x1 + table.n2 - table.x2, table.n)
        return (concordant / top + (1 - concordant) / bottom) * (own_top / top + own_bottom / bottom) / 2

    variance = sum(map(share_of_variance, strata)) if top and bottom else None
    return CommonRatio(**log_wald(top, bottom, variance, level))


@stratified(
    source="Breslow and Day (1980), Section 4.4; Tarone (1985)",
    nuisance="limiting",
    cost=Cost(220, 100),
    names=("breslow day homogeneity", "breslow day tarone tarone=true", "tarone tarone=true"),
)
def breslow_day(strata: Strata, tarone: bool = False) -> BreslowDayResult:
    """Breslow and Day's test that the strata share one odds ratio.

    The statistic is Σ (a − A)²/V, where A and V are the large-sample mean and variance of a stratum's first cell
    at Mantel and Haenszel's odds ratio. `tarone` takes (Σ (a − A))²/Σ V from it. It needs large strata, and is
    undefined if that odds ratio is 0 or ∞, or if fewer than two strata add anything.

    >>> breslow_day("8,1/5,7+3,3/9,4+1,4/9,9+4,7/9,6").statistic.digits(5)
    '8.1402'
    """
    top, bottom = _mantel_haenszel(strata)
    if len(strata) < 2 or not (top and bottom):
        cause = "fewer than two strata can vary" if len(strata) < 2 else "the common odds ratio is 0 or ∞"
        raise UndefinedError(f"Breslow and Day's statistic is undefined, as {cause}. zelen has a p-value.")
    gaps, variances = zip(*(_gap_and_variance(each, top / bottom) for each in strata), strict=True)
    statistic = total(gap**2 / variance for gap, variance in zip(gaps, variances, strict=True))
    if tarone:
        statistic -= total(gaps) ** 2 / total(variances)
    df = len(strata) - 1
    return BreslowDayResult(pvalue=chi2_sf(statistic, df), statistic=statistic, df=Real(df))


@stratified(
    source="Zelen (1971)",
    nuisance="conditioned",
    cost=Cost(130, 60, is_quick=pvalues.quick("zelen")),
    names=("zelens", "zelen homogeneity"),
)
def zelen(
    strata: Strata, midp: bool = False, runs: Runs | None = None, seed: Seed | None = None
) -> ZelenResult:
    """Zelen's exact test that the strata share one odds ratio.

    Given the margins of each stratum and the successes of group 1 over all, it counts the sets of tables that are
    no more probable. With `midp`, ties count half. `runs` simulates the p-value from `seed`.

    >>> zelen("8,1/5,7+3,3/9,4+1,4/9,9+4,7/9,6").pvalue.digits(10)
    '0.04826019271'
    """
    from exact.inference.network.fixed_sum import FirstCells

    if len(strata) < 2:
        return ZelenResult(pvalue=Real(1) / (1 + midp))
    return ZelenResult(pvalue=pvalues.pvalue(FirstCells(_counts(strata), _margins(strata)), midp, runs, seed))


def _margins(strata: Strata) -> list[tuple[int, int, int]]:
    return [(each.n, each.successes, each.n1) for each in strata]


def _counts(strata: Strata) -> list[int]:
    """Each first cell, less the least that its margins allow."""
    return [min(each.x1, each.n2 - each.x2) for each in strata]


def _mantel_haenszel(strata: Strata) -> tuple[mpq, mpq]:
    """Σ ad/N and Σ bc/N."""
    return (
        sum(mpq(x1 * (n2 - x2), n1 + n2) for x1, n1, x2, n2 in strata),
        sum(mpq(x2 * (n1 - x1), n1 + n2) for x1, n1, x2, n2 in strata),
    )


def _gap_and_variance(table: Table, odds: mpq) -> tuple[Real, Real]:
    """From the table with the same margins and this odds ratio. Its first cell is the root of a quadratic."""
    m, n1, n2 = table.successes, table.n1, table.n2
    middle, constant = n2 - m + odds * (n1 + m), odds * n1 * m
    a = Real(2 * constant) / (sqrt(middle**2 - 4 * (odds - 1) * constant) + middle)
    return table.x1 - a, 1 / total(1 / cell for cell in (a, n1 - a, m - a, n2 - m + a))
