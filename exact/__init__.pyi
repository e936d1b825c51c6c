# `make docs` writes this file from the code.

import os
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, SupportsFloat, TypeAlias, overload

from exact import tables as tables
from exact.api.checks import assert_agrees as assert_agrees
from exact.api.checks import check as check
from exact.api.many import evaluate as evaluate
from exact.api.tables import make_table as make_table
from exact.arith.real import Real as Real
from exact.audit.run import audit_file as audit_file
from exact.catalogue.lookup import coverage as coverage
from exact.catalogue.lookup import power as power
from exact.catalogue.lookup import sample_size as sample_size
from exact.catalogue.lookup import size as size
from exact.certificates.closed_forms import closed_form as closed_form
from exact.certificates.closed_forms import size_polynomial as size_polynomial
from exact.certificates.writer import certificate as certificate
from exact.errors import ExactError as ExactError
from exact.errors import InputError as InputError
from exact.errors import LimitError as LimitError
from exact.errors import UndecidedError as UndecidedError
from exact.errors import UndefinedError as UndefinedError
from exact.inference.ratios import RatioInterval
from exact.limits import set_limit as set_limit
from exact.methods.clustered.fit import FitResult
from exact.methods.contingency.chi_square import ChiSquareResult, SquaredZResult
from exact.methods.contingency.haberman import HabermanResult
from exact.methods.distribution_functions import ProbabilityResult, QuantileResult, UpperQuantileResult
from exact.methods.one_sample.categories import GoodnessOfFitResult, HardyWeinbergResult
from exact.methods.one_sample.intervals import PopulationResult
from exact.methods.paired.intervals import PairedDifference, PairedOddsRatio
from exact.methods.stratified.difference import CommonDifference
from exact.methods.stratified.odds_ratio import BreslowDayResult, CmhResult, CommonRatio, ZelenResult
from exact.methods.two_binomials.approximations import FResult, TResult
from exact.methods.two_binomials.audet import AudetResult, CriticalValueResult
from exact.methods.two_binomials.fisher import FisherResult
from exact.methods.two_binomials.intervals.odds_ratio import OddsRatioInterval, OddsRatioTest
from exact.methods.two_binomials.intervals.unconditional import MarginResult
from exact.methods.two_binomials.plug_in import DifferenceResult, ZResult
from exact.methods.two_binomials.raised_level import RaisedLevelResult
from exact.methods.two_binomials.unconditional import BarnardResult, BoschlooResult
from exact.methods.two_rates import RatioTest
from exact.registry.results import IntervalResult, TestResult, ValueResult
from exact.version import __version__ as __version__

_Numeric: TypeAlias = SupportsFloat | Fraction | Decimal | str
_Numbers: TypeAlias = Iterable[_Numeric] | _Numeric
_Table: TypeAlias = Iterable[Any]
_Text: TypeAlias = str | os.PathLike[str]

@overload
def audet(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    distribution: Literal["trinomial", "skellam"] = "trinomial",
) -> AudetResult:
    """Audet's test for n1 = n2: the difference of the counts, against a sum of trinomial steps."""

@overload
def audet(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    distribution: Literal["trinomial", "skellam"] = "trinomial",
) -> AudetResult:
    """Audet's test for n1 = n2: the difference of the counts, against a sum of trinomial steps."""

def audet_critical_value(
    n: _Numeric,
    p: _Numeric,
    alpha: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    distribution: Literal["trinomial", "skellam"] = "trinomial",
) -> CriticalValueResult:
    """The critical value of S in Audet's test, for groups of n and a step probability p."""

@overload
def barnard(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    pooled: bool = True,
    gamma: _Numeric | None = None,
) -> BarnardResult:
    """Barnard's test: the supremum, over p1 = p2, of a z at least as extreme as the one seen."""

@overload
def barnard(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    pooled: bool = True,
    gamma: _Numeric | None = None,
) -> BarnardResult:
    """Barnard's test: the supremum, over p1 = p2, of a z at least as extreme as the one seen."""

class beta_binomial:
    @staticmethod
    def cdf(
        k: _Numeric,
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> ProbabilityResult:
        """P(X ≤ k) for the successes in n trials whose common probability is beta distributed."""

    @staticmethod
    def fit(
        counts: _Numbers | None = None,
        sizes: _Numbers | None = None,
        file: _Text | None = None,
        group: _Text | None = None,
    ) -> FitResult:
        """The maximum likelihood estimate of p and rho from litters, proved to be the global maximum."""

    @staticmethod
    def isf(
        q: _Numeric,
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the successes in n trials whose common probability is beta
        distributed."""

    @staticmethod
    def mean(
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> ValueResult:
        """The mean of the beta-binomial, n·p."""

    @staticmethod
    def pmf(
        k: _Numeric,
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> ProbabilityResult:
        """P(X = k) for the successes in n trials whose common probability is beta distributed."""

    @staticmethod
    def quantile(
        q: _Numeric,
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the successes in n trials whose common probability is beta
        distributed."""

    @staticmethod
    def sf(
        k: _Numeric,
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> ProbabilityResult:
        """P(X > k) for the successes in n trials whose common probability is beta distributed."""

    @staticmethod
    def variance(
        n: _Numeric,
        p: _Numeric | None = None,
        rho: _Numeric | None = None,
        a: _Numeric | None = None,
        b: _Numeric | None = None,
    ) -> ValueResult:
        """The variance of the beta-binomial, n·p·(1 − p)·(1 + (n − 1)·rho)."""

class binomial:
    @staticmethod
    def agresti_coull(
        k: _Numeric,
        n: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Wald's interval for a probability p, with z²/2 successes and z²/2 failures added."""

    @staticmethod
    def cdf(k: _Numeric, n: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X ≤ k) for the successes in n trials of probability p."""

    @staticmethod
    def interval(
        k: _Numeric,
        n: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "central",
        midp: bool = False,
    ) -> IntervalResult:
        """Exact confidence set for the probability p, from k successes in n trials."""

    @staticmethod
    def isf(q: _Numeric, n: _Numeric, p: _Numeric) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the successes in n trials of probability p."""

    @staticmethod
    def jeffreys(
        k: _Numeric,
        n: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """The equal-tailed interval of Beta(k + 1/2, n − k + 1/2), the posterior of p under Jeffreys's prior."""

    @staticmethod
    def pmf(k: _Numeric, n: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X = k) for the successes in n trials of probability p."""

    @staticmethod
    def quantile(q: _Numeric, n: _Numeric, p: _Numeric) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the successes in n trials of probability p."""

    @staticmethod
    def sf(k: _Numeric, n: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X > k) for the successes in n trials of probability p."""

    @staticmethod
    def test(
        k: _Numeric,
        n: _Numeric,
        p: _Numeric,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "minlike",
        midp: bool = False,
    ) -> TestResult:
        """Exact test that k successes in n trials came from the probability p."""

    @staticmethod
    def wald(
        k: _Numeric,
        n: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Wald's interval for a probability p: k/n ± z standard errors."""

    @staticmethod
    def wilson(
        k: _Numeric,
        n: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        correction: bool = False,
    ) -> IntervalResult:
        """Wilson's score interval for a probability p: where |k − n·p| is at most z·√(n·p·(1 − p))."""

@overload
def boschloo(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    rule: Literal["central", "minlike", "joint"] = "central",
    gamma: _Numeric | None = None,
) -> BoschlooResult:
    """Boschloo's test: the supremum, over p1 = p2, of a Fisher p-value as small as the one seen."""

@overload
def boschloo(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    rule: Literal["central", "minlike", "joint"] = "central",
    gamma: _Numeric | None = None,
) -> BoschlooResult:
    """Boschloo's test: the supremum, over p1 = p2, of a Fisher p-value as small as the one seen."""

@overload
def boschloo_rule_of_thumb(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> TestResult:
    """Boschloo's approximation to his test: Fisher's tail, with the table seen counted at 2/3."""

@overload
def boschloo_rule_of_thumb(
    table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided"
) -> TestResult:
    """Boschloo's approximation to his test: Fisher's tail, with the table seen counted at 2/3."""

def bowker(table: _Table, empty_cells: Literal["drop", "count"] = "drop") -> ChiSquareResult:
    """Bowker's test that a square table of pairs is symmetric."""

def breslow_day(
    strata: _Table | None = None,
    tarone: bool = False,
    file: _Text | None = None,
    columns: _Text | None = None,
    group1: _Text | None = None,
    success: _Text | None = None,
) -> BreslowDayResult:
    """Breslow and Day's test that the strata share one odds ratio."""

class clustered:
    @staticmethod
    def beal(
        counts1: _Numbers | None = None,
        sizes1: _Numbers | None = None,
        counts2: _Numbers | None = None,
        sizes2: _Numbers | None = None,
        level: _Numeric = 0.95,
        file: _Text | None = None,
        group1: _Text | None = None,
        group2: _Text | None = None,
    ) -> IntervalResult:
        """Beal's interval for p1 − p2 from litters: `diff.jeffreys_perks` at the effective counts."""

    @staticmethod
    def haldane(
        counts1: _Numbers | None = None,
        sizes1: _Numbers | None = None,
        counts2: _Numbers | None = None,
        sizes2: _Numbers | None = None,
        level: _Numeric = 0.95,
        variance: Literal["known-rho", "estimated-rho"] = "known-rho",
        file: _Text | None = None,
        group1: _Text | None = None,
        group2: _Text | None = None,
    ) -> IntervalResult:
        """Haldane's interval for p1 − p2 from litters: `clustered.jeffreys_perks` with the prior
        1/(p1·q1·p2·q2)."""

    @staticmethod
    def jeffreys_perks(
        counts1: _Numbers | None = None,
        sizes1: _Numbers | None = None,
        counts2: _Numbers | None = None,
        sizes2: _Numbers | None = None,
        level: _Numeric = 0.95,
        variance: Literal["known-rho", "estimated-rho"] = "known-rho",
        file: _Text | None = None,
        group1: _Text | None = None,
        group2: _Text | None = None,
    ) -> IntervalResult:
        """The Jeffreys–Perks interval for p1 − p2 from litters: Wald's variance, taken at each difference."""

    @staticmethod
    def newcombe(
        counts1: _Numbers | None = None,
        sizes1: _Numbers | None = None,
        counts2: _Numbers | None = None,
        sizes2: _Numbers | None = None,
        level: _Numeric = 0.95,
        file: _Text | None = None,
        group1: _Text | None = None,
        group2: _Text | None = None,
    ) -> IntervalResult:
        """Newcombe's interval for p1 − p2 from litters: `diff.newcombe` at the effective counts."""

    @staticmethod
    def peskun(
        counts1: _Numbers | None = None,
        sizes1: _Numbers | None = None,
        counts2: _Numbers | None = None,
        sizes2: _Numbers | None = None,
        level: _Numeric = 0.95,
        file: _Text | None = None,
        group1: _Text | None = None,
        group2: _Text | None = None,
    ) -> IntervalResult:
        """Peskun's interval for p1 − p2 from litters: `diff.peskun` at the effective counts."""

    @staticmethod
    def wald(
        counts1: _Numbers | None = None,
        sizes1: _Numbers | None = None,
        counts2: _Numbers | None = None,
        sizes2: _Numbers | None = None,
        level: _Numeric = 0.95,
        variance: Literal["known-rho", "estimated-rho"] = "known-rho",
        file: _Text | None = None,
        group1: _Text | None = None,
        group2: _Text | None = None,
    ) -> IntervalResult:
        """Wald's interval for p1 − p2 from litters: the difference of the two fits ± z standard errors."""

def cmh(
    strata: _Table | None = None,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    distribution: Literal["normal", "conditional"] = "normal",
    correction: bool = False,
    rule: Literal["minlike", "central", "blaker", "distance"] = "minlike",
    midp: bool = False,
    file: _Text | None = None,
    columns: _Text | None = None,
    group1: _Text | None = None,
    success: _Text | None = None,
) -> CmhResult:
    """The Cochran–Mantel–Haenszel test that group and outcome are independent in every stratum."""

class common_diff:
    @staticmethod
    def mantel_haenszel(
        strata: _Table | None = None,
        level: _Numeric = 0.95,
        file: _Text | None = None,
        columns: _Text | None = None,
        group1: _Text | None = None,
        success: _Text | None = None,
    ) -> CommonDifference:
        """Mantel and Haenszel's common difference p1 − p2, ± z standard errors by Sato's variance."""

    @staticmethod
    def miettinen_nurminen(
        strata: _Table | None = None,
        level: _Numeric = 0.95,
        file: _Text | None = None,
        columns: _Text | None = None,
        group1: _Text | None = None,
        success: _Text | None = None,
    ) -> CommonDifference:
        """Miettinen and Nurminen's stratified score interval for p1 − p2, with Mantel and Haenszel's weights."""

class common_odds_ratio:
    @staticmethod
    def interval(
        strata: _Table | None = None,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "central",
        midp: bool = False,
        file: _Text | None = None,
        columns: _Text | None = None,
        group1: _Text | None = None,
        success: _Text | None = None,
    ) -> CommonRatio:
        """Exact confidence set for the odds ratio that the strata share, given the margins of each."""

    @staticmethod
    def mantel_haenszel(
        strata: _Table | None = None,
        level: _Numeric = 0.95,
        file: _Text | None = None,
        columns: _Text | None = None,
        group1: _Text | None = None,
        success: _Text | None = None,
    ) -> CommonRatio:
        """Mantel and Haenszel's odds ratio Σ (ad/N)/Σ (bc/N), with Robins, Breslow and Greenland's interval."""

@overload
def cox(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> FResult:
    """Cox's F test, which takes x1 and x2 as Poisson counts over exposures n1 and n2."""

@overload
def cox(table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided") -> FResult:
    """Cox's F test, which takes x1 and x2 as Poisson counts over exposures n1 and n2."""

@overload
def dagostino(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    variance: Literal["total", "within"] = "total",
) -> TResult:
    """D'Agostino's pooled t test, on N − 2 degrees of freedom."""

@overload
def dagostino(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    variance: Literal["total", "within"] = "total",
) -> TResult:
    """D'Agostino's pooled t test, on N − 2 degrees of freedom."""

class diff:
    @overload
    @staticmethod
    def agresti_caffo(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Wald's interval for p1 − p2, with a success and a failure added to each group."""
    @overload
    @staticmethod
    def agresti_caffo(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Wald's interval for p1 − p2, with a success and a failure added to each group."""

    @overload
    @staticmethod
    def anbar(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Anbar's interval for p1 − p2: the variance at each difference, with p1 as observed."""
    @overload
    @staticmethod
    def anbar(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Anbar's interval for p1 − p2: the variance at each difference, with p1 as observed."""

    @overload
    @staticmethod
    def chan_zhang(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Chan and Zhang's exact unconditional interval for p1 − p2, ordered by the score."""
    @overload
    @staticmethod
    def chan_zhang(
        table: _Table,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Chan and Zhang's exact unconditional interval for p1 − p2, ordered by the score."""

    @overload
    @staticmethod
    def haldane(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Beal's Haldane interval for p1 − p2: the variance at each difference, with p1 + p2 as observed."""
    @overload
    @staticmethod
    def haldane(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Beal's Haldane interval for p1 − p2: the variance at each difference, with p1 + p2 as observed."""

    @overload
    @staticmethod
    def jeffreys_perks(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Beal's Jeffreys–Perks interval for p1 − p2: Haldane's, with (x + ½)/(n + 1) for each proportion in
        p1 + p2."""
    @overload
    @staticmethod
    def jeffreys_perks(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Beal's Jeffreys–Perks interval for p1 − p2: Haldane's, with (x + ½)/(n + 1) for each proportion in
        p1 + p2."""

    @overload
    @staticmethod
    def mee(x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95) -> IntervalResult:
        """Mee's score interval for p1 − p2: the variance at the likeliest p1 and p2 with each difference."""
    @overload
    @staticmethod
    def mee(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Mee's score interval for p1 − p2: the variance at the likeliest p1 and p2 with each difference."""

    @overload
    @staticmethod
    def miettinen_nurminen(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Miettinen and Nurminen's score interval for p1 − p2: Mee's, with the variance times N/(N − 1)."""
    @overload
    @staticmethod
    def miettinen_nurminen(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Miettinen and Nurminen's score interval for p1 − p2: Mee's, with the variance times N/(N − 1)."""

    @overload
    @staticmethod
    def newcombe(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        correction: bool = False,
    ) -> IntervalResult:
        """Newcombe's interval for p1 − p2, from the Wilson intervals of the two groups."""
    @overload
    @staticmethod
    def newcombe(table: _Table, level: _Numeric = 0.95, correction: bool = False) -> IntervalResult:
        """Newcombe's interval for p1 − p2, from the Wilson intervals of the two groups."""

    @overload
    @staticmethod
    def pan(x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95) -> IntervalResult:
        """Pan's interval for p1 − p2: Agresti and Caffo's, with Student's t in place of z."""
    @overload
    @staticmethod
    def pan(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Pan's interval for p1 − p2: Agresti and Caffo's, with Student's t in place of z."""

    @overload
    @staticmethod
    def peskun(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Peskun's interval for p1 − p2: the greatest variance at each difference."""
    @overload
    @staticmethod
    def peskun(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Peskun's interval for p1 − p2: the greatest variance at each difference."""

    @overload
    @staticmethod
    def santner_snell(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Santner and Snell's exact unconditional interval for p1 − p2, ordered by the observed difference."""
    @overload
    @staticmethod
    def santner_snell(
        table: _Table,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Santner and Snell's exact unconditional interval for p1 − p2, ordered by the observed difference."""

    @overload
    @staticmethod
    def santner_snell_conditional(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        rule: Literal["central", "minlike", "blaker"] = "minlike",
    ) -> IntervalResult:
        """Every p1 − p2 that goes with an odds ratio in its exact interval."""
    @overload
    @staticmethod
    def santner_snell_conditional(
        table: _Table, level: _Numeric = 0.95, rule: Literal["central", "minlike", "blaker"] = "minlike"
    ) -> IntervalResult:
        """Every p1 − p2 that goes with an odds ratio in its exact interval."""

    @overload
    @staticmethod
    def santner_snell_greedy(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> IntervalResult:
        """Santner and Snell's exact unconditional interval for p1 − p2, by their greedy algorithm."""
    @overload
    @staticmethod
    def santner_snell_greedy(table: _Table, level: _Numeric = 0.95) -> IntervalResult:
        """Santner and Snell's exact unconditional interval for p1 − p2, by their greedy algorithm."""

    @overload
    @staticmethod
    def test(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        margin: _Numeric = 0.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        ordering: Literal["score", "difference"] = "score",
    ) -> MarginResult:
        """The exact unconditional test of p1 − p2 = margin, as for non-inferiority."""
    @overload
    @staticmethod
    def test(
        table: _Table,
        margin: _Numeric = 0.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        ordering: Literal["score", "difference"] = "score",
    ) -> MarginResult:
        """The exact unconditional test of p1 − p2 = margin, as for non-inferiority."""

    @overload
    @staticmethod
    def thomas_gart(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        rule: Literal["central", "minlike", "blaker"] = "minlike",
    ) -> IntervalResult:
        """Thomas and Gart's interval for p1 − p2, which can cover far less often than its level says."""
    @overload
    @staticmethod
    def thomas_gart(
        table: _Table, level: _Numeric = 0.95, rule: Literal["central", "minlike", "blaker"] = "minlike"
    ) -> IntervalResult:
        """Thomas and Gart's interval for p1 − p2, which can cover far less often than its level says."""

    @overload
    @staticmethod
    def wald(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        correction: bool = False,
    ) -> IntervalResult:
        """Wald's interval for p1 − p2: the estimate ± z standard errors."""
    @overload
    @staticmethod
    def wald(table: _Table, level: _Numeric = 0.95, correction: bool = False) -> IntervalResult:
        """Wald's interval for p1 − p2: the estimate ± z standard errors."""

@overload
def fisher(
    x1: _Numeric | None = None,
    n1: _Numeric | None = None,
    x2: _Numeric | None = None,
    n2: _Numeric | None = None,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    rule: Literal["minlike", "central", "blaker"] = "minlike",
    midp: bool = False,
    table: _Table | None = None,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
) -> FisherResult:
    """Fisher's exact test: the probability of a table at least as extreme, given both margins."""

@overload
def fisher(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    rule: Literal["minlike", "central", "blaker"] = "minlike",
    midp: bool = False,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
) -> FisherResult:
    """Fisher's exact test: the probability of a table at least as extreme, given both margins."""

@overload
def g_test(
    x1: _Numeric | None = None,
    n1: _Numeric | None = None,
    x2: _Numeric | None = None,
    n2: _Numeric | None = None,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    correction: Literal["none", "williams", "williams_minimum", "yates"] = "none",
    table: _Table | None = None,
    distribution: Literal["chi_square", "conditional"] = "chi_square",
    midp: bool = False,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
) -> ChiSquareResult:
    """The likelihood-ratio test of a 2×2 or r×c table, with or without Williams's correction."""

@overload
def g_test(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    correction: Literal["none", "williams", "williams_minimum", "yates"] = "none",
    distribution: Literal["chi_square", "conditional"] = "chi_square",
    midp: bool = False,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
) -> ChiSquareResult:
    """The likelihood-ratio test of a 2×2 or r×c table, with or without Williams's correction."""

@overload
def gart(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> SquaredZResult:
    """Gart's test: the log odds ratio over its standard error, with 1/2 added to each cell."""

@overload
def gart(table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided") -> SquaredZResult:
    """Gart's test: the log odds ratio over its standard error, with 1/2 added to each cell."""

@overload
def goodman(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> SquaredZResult:
    """Goodman's test: the square of the unpooled (Wald) z, referred to χ²."""

@overload
def goodman(
    table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided"
) -> SquaredZResult:
    """Goodman's test: the square of the unpooled (Wald) z, referred to χ²."""

@overload
def haberman(
    x1: _Numeric | None = None,
    n1: _Numeric | None = None,
    x2: _Numeric | None = None,
    n2: _Numeric | None = None,
    table: _Table | None = None,
) -> HabermanResult:
    """Haberman's test of an r×c table, by the greatest correlation R that row and column scores can give."""

@overload
def haberman(table: _Table) -> HabermanResult:
    """Haberman's test of an r×c table, by the greatest correlation R that row and column scores can give."""

def hardy_weinberg(
    counts: _Numbers, alternative: Literal["two-sided", "less", "greater"] = "two-sided", midp: bool = False
) -> HardyWeinbergResult:
    """Exact test of Hardy–Weinberg equilibrium, from the counts of the genotypes AA, Aa and aa."""

class hypergeometric:
    @staticmethod
    def cdf(k: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric) -> ProbabilityResult:
        """P(X ≤ k) for the successes in draws without replacement."""

    @staticmethod
    def interval(
        k: _Numeric,
        population: _Numeric,
        draws: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "central",
        midp: bool = False,
    ) -> PopulationResult:
        """Exact confidence set for the number of successes in a population, from k of them among the draws."""

    @staticmethod
    def isf(q: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the successes in draws without replacement."""

    @staticmethod
    def pmf(k: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric) -> ProbabilityResult:
        """P(X = k) for the successes in draws without replacement."""

    @staticmethod
    def quantile(q: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the successes in draws without replacement."""

    @staticmethod
    def sf(k: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric) -> ProbabilityResult:
        """P(X > k) for the successes in draws without replacement."""

    @staticmethod
    def test(
        k: _Numeric,
        population: _Numeric,
        successes: _Numeric,
        draws: _Numeric,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "minlike",
        midp: bool = False,
    ) -> TestResult:
        """Exact test of the number of successes in a population, from k of them among the draws."""

@overload
def kullback(
    x1: _Numeric | None = None,
    n1: _Numeric | None = None,
    x2: _Numeric | None = None,
    n2: _Numeric | None = None,
    form: Literal["independence", "rows", "cells"] = "independence",
    proportions: _Table | None = None,
    table: _Table | None = None,
) -> ChiSquareResult:
    """Kullback's minimum discrimination information statistic 2Î, in its three forms."""

@overload
def kullback(
    table: _Table,
    form: Literal["independence", "rows", "cells"] = "independence",
    proportions: _Table | None = None,
) -> ChiSquareResult:
    """Kullback's minimum discrimination information statistic 2Î, in its three forms."""

@overload
def liddell(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> DifferenceResult:
    """Liddell's test: the probability of a difference as extreme as the one seen, at the pooled
    proportion."""

@overload
def liddell(
    table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided"
) -> DifferenceResult:
    """Liddell's test: the probability of a difference as extreme as the one seen, at the pooled
    proportion."""

def linear_by_linear(
    table: _Table,
    row_scores: _Numbers | None = None,
    column_scores: _Numbers | None = None,
    distribution: Literal["normal", "conditional"] = "normal",
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> SquaredZResult:
    """The linear-by-linear test of a table whose rows and columns are both ordered."""

def mcnemar(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    distribution: Literal["conditional", "normal"] = "conditional",
    midp: bool = False,
    correction: bool = False,
) -> SquaredZResult:
    """McNemar's test that two measurements of the same subjects have one probability of success."""

class multinomial:
    @staticmethod
    def test(
        counts: _Numbers,
        p: _Numbers | None = None,
        ordering: Literal["probability", "pearson", "g"] = "probability",
        midp: bool = False,
        runs: _Numeric | None = None,
        seed: _Numeric | None = None,
    ) -> GoodnessOfFitResult:
        """Exact test that the counts came from the probabilities p, which are equal if left out."""

class negative_binomial:
    @staticmethod
    def cdf(k: _Numeric, r: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X ≤ k) for the failures before the r-th success of probability p."""

    @staticmethod
    def interval(
        k: _Numeric,
        r: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "central",
        midp: bool = False,
    ) -> IntervalResult:
        """Exact confidence set for the probability p, from k failures before the r-th success."""

    @staticmethod
    def isf(q: _Numeric, r: _Numeric, p: _Numeric) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the failures before the r-th success of probability p."""

    @staticmethod
    def pmf(k: _Numeric, r: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X = k) for the failures before the r-th success of probability p."""

    @staticmethod
    def quantile(q: _Numeric, r: _Numeric, p: _Numeric) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the failures before the r-th success of probability p."""

    @staticmethod
    def sf(k: _Numeric, r: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X > k) for the failures before the r-th success of probability p."""

    @staticmethod
    def test(
        k: _Numeric,
        r: _Numeric,
        p: _Numeric,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "minlike",
        midp: bool = False,
    ) -> TestResult:
        """Exact test that k failures before the r-th success came from the probability p."""

class noncentral_hypergeometric:
    @staticmethod
    def cdf(
        k: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric, odds: _Numeric
    ) -> ProbabilityResult:
        """P(X ≤ k) for the noncentral hypergeometric distribution of Fisher."""

    @staticmethod
    def isf(
        q: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric, odds: _Numeric
    ) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the noncentral hypergeometric distribution of Fisher."""

    @staticmethod
    def pmf(
        k: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric, odds: _Numeric
    ) -> ProbabilityResult:
        """P(X = k) for the noncentral hypergeometric distribution of Fisher."""

    @staticmethod
    def quantile(
        q: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric, odds: _Numeric
    ) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the noncentral hypergeometric distribution of Fisher."""

    @staticmethod
    def sf(
        k: _Numeric, population: _Numeric, successes: _Numeric, draws: _Numeric, odds: _Numeric
    ) -> ProbabilityResult:
        """P(X > k) for the noncentral hypergeometric distribution of Fisher."""

    @staticmethod
    def test(
        k: _Numeric,
        population: _Numeric,
        successes: _Numeric,
        draws: _Numeric,
        odds: _Numeric,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "minlike",
        midp: bool = False,
    ) -> TestResult:
        """Exact conditional test that a 2×2 table has the odds ratio `odds`."""

class odds_ratio:
    @overload
    @staticmethod
    def interval(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "central",
        midp: bool = False,
    ) -> OddsRatioInterval:
        """Exact confidence set for the odds ratio p1·(1 − p2)/(p2·(1 − p1)), given both margins."""
    @overload
    @staticmethod
    def interval(
        table: _Table,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "central",
        midp: bool = False,
    ) -> OddsRatioInterval:
        """Exact confidence set for the odds ratio p1·(1 − p2)/(p2·(1 − p1)), given both margins."""

    @overload
    @staticmethod
    def test(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        odds: _Numeric = 1.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "minlike",
        midp: bool = False,
    ) -> OddsRatioTest:
        """Exact test that the odds ratio is `odds`, given both margins."""
    @overload
    @staticmethod
    def test(
        table: _Table,
        odds: _Numeric = 1.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "minlike",
        midp: bool = False,
    ) -> OddsRatioTest:
        """Exact test that the odds ratio is `odds`, given both margins."""

    @overload
    @staticmethod
    def woolf(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        correction: bool = False,
    ) -> RatioInterval:
        """Woolf's logit interval for the odds ratio: its logarithm ± z·√(1/a + 1/b + 1/c + 1/d)."""
    @overload
    @staticmethod
    def woolf(table: _Table, level: _Numeric = 0.95, correction: bool = False) -> RatioInterval:
        """Woolf's logit interval for the odds ratio: its logarithm ± z·√(1/a + 1/b + 1/c + 1/d)."""

class paired_diff:
    @staticmethod
    def newcombe(table: _Table, level: _Numeric = 0.95) -> PairedDifference:
        """Newcombe's interval for a difference of paired proportions, from the Wilson intervals of the two."""

    @staticmethod
    def tango(table: _Table, level: _Numeric = 0.95) -> PairedDifference:
        """Tango's score interval for a difference of paired proportions."""

    @staticmethod
    def wald(table: _Table, level: _Numeric = 0.95) -> PairedDifference:
        """Wald's interval for a difference of paired proportions: (b − c)/n ± z·√(b + c − (b − c)²/n)/n."""

class paired_odds_ratio:
    @staticmethod
    def interval(
        table: _Table,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "central",
        midp: bool = False,
    ) -> PairedOddsRatio:
        """Exact confidence set for the odds ratio within pairs, p10/p01, given the number of discordant pairs."""

def partition(
    table: _Table,
    row: _Numeric | None = None,
    column: _Numeric | None = None,
    test: Literal["pearson", "g_test"] = "pearson",
) -> ChiSquareResult:
    """The components of an r×c table's X² or G, which have one degree of freedom each and add up exactly."""

@overload
def pearson(
    x1: _Numeric | None = None,
    n1: _Numeric | None = None,
    x2: _Numeric | None = None,
    n2: _Numeric | None = None,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    correction: Literal[
        "none", "yates", "cook", "pirie_hamdan", "pirie_hamdan_dichotomy", "dandekar", "schouten", "upton"
    ] = "none",
    clip: bool = True,
    table: _Table | None = None,
    distribution: Literal["chi_square", "conditional"] = "chi_square",
    midp: bool = False,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
) -> ChiSquareResult:
    """Pearson's chi-square test of a 2×2 or r×c table, with or without a correction."""

@overload
def pearson(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    correction: Literal[
        "none", "yates", "cook", "pirie_hamdan", "pirie_hamdan_dichotomy", "dandekar", "schouten", "upton"
    ] = "none",
    clip: bool = True,
    distribution: Literal["chi_square", "conditional"] = "chi_square",
    midp: bool = False,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
) -> ChiSquareResult:
    """Pearson's chi-square test of a 2×2 or r×c table, with or without a correction."""

class poisson:
    @staticmethod
    def cdf(k: _Numeric, mu: _Numeric) -> ProbabilityResult:
        """P(X ≤ k) for a Poisson count with mean mu."""

    @staticmethod
    def interval(
        k: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "central",
        midp: bool = False,
    ) -> IntervalResult:
        """Exact confidence set for a Poisson mean, from a count k."""

    @staticmethod
    def isf(q: _Numeric, mu: _Numeric) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for a Poisson count with mean mu."""

    @staticmethod
    def pmf(k: _Numeric, mu: _Numeric) -> ProbabilityResult:
        """P(X = k) for a Poisson count with mean mu."""

    @staticmethod
    def quantile(q: _Numeric, mu: _Numeric) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for a Poisson count with mean mu."""

    @staticmethod
    def sf(k: _Numeric, mu: _Numeric) -> ProbabilityResult:
        """P(X > k) for a Poisson count with mean mu."""

    @staticmethod
    def test(
        k: _Numeric,
        mu: _Numeric,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["minlike", "central", "blaker", "distance", "combined"] = "minlike",
        midp: bool = False,
    ) -> TestResult:
        """Exact test that a Poisson count k has the mean mu."""

@overload
def pooled_z(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> ZResult:
    """The z test of two proportions with the pooled variance, whose square is Pearson's X²."""

@overload
def pooled_z(table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided") -> ZResult:
    """The z test of two proportions with the pooled variance, whose square is Pearson's X²."""

def raised_level(
    n1: _Numeric, n2: _Numeric, alpha: _Numeric, alternative: Literal["two-sided", "less", "greater"] = "less"
) -> RaisedLevelResult:
    """The level α′ to which Fisher's test can be raised while its size stays at most alpha."""

class rate_ratio:
    @staticmethod
    def interval(
        k1: _Numeric,
        t1: _Numeric,
        k2: _Numeric,
        t2: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "central",
        midp: bool = False,
    ) -> RatioInterval:
        """Exact confidence set for the rate of group 1 over that of group 2, from k events over the exposure
        t."""

    @staticmethod
    def test(
        k1: _Numeric,
        t1: _Numeric,
        k2: _Numeric,
        t2: _Numeric,
        ratio: _Numeric = 1.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        rule: Literal["central", "minlike", "blaker"] = "minlike",
        midp: bool = False,
    ) -> RatioTest:
        """Exact test that the rate of group 1 is `ratio` times that of group 2, from k events over the
        exposure t."""

@overload
def rice(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    prior_successes: _Numeric = 0,
    prior_failures: _Numeric = 0,
) -> DifferenceResult:
    """Rice's test: the probability of a difference as extreme, averaged over the common proportion."""

@overload
def rice(
    table: _Table,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    prior_successes: _Numeric = 0,
    prior_failures: _Numeric = 0,
) -> DifferenceResult:
    """Rice's test: the probability of a difference as extreme, averaged over the common proportion."""

class risk_ratio:
    @overload
    @staticmethod
    def chan_zhang(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Chan and Zhang's exact unconditional interval for p1/p2, ordered by the score."""
    @overload
    @staticmethod
    def chan_zhang(
        table: _Table,
        level: _Numeric = 0.95,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> IntervalResult:
        """Chan and Zhang's exact unconditional interval for p1/p2, ordered by the score."""

    @overload
    @staticmethod
    def katz(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        correction: bool = False,
    ) -> RatioInterval:
        """Katz's log interval for p1/p2: the estimate's logarithm ± z·√(1/x1 − 1/n1 + 1/x2 − 1/n2)."""
    @overload
    @staticmethod
    def katz(table: _Table, level: _Numeric = 0.95, correction: bool = False) -> RatioInterval:
        """Katz's log interval for p1/p2: the estimate's logarithm ± z·√(1/x1 − 1/n1 + 1/x2 − 1/n2)."""

    @overload
    @staticmethod
    def koopman(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> RatioInterval:
        """Koopman's score interval for p1/p2: the ratios that Pearson's X² does not reject."""
    @overload
    @staticmethod
    def koopman(table: _Table, level: _Numeric = 0.95) -> RatioInterval:
        """Koopman's score interval for p1/p2: the ratios that Pearson's X² does not reject."""

    @overload
    @staticmethod
    def miettinen_nurminen(
        x1: _Numeric, n1: _Numeric, x2: _Numeric, n2: _Numeric, level: _Numeric = 0.95
    ) -> RatioInterval:
        """Miettinen and Nurminen's score interval for p1/p2: Koopman's, with the variance times N/(N − 1)."""
    @overload
    @staticmethod
    def miettinen_nurminen(table: _Table, level: _Numeric = 0.95) -> RatioInterval:
        """Miettinen and Nurminen's score interval for p1/p2: Koopman's, with the variance times N/(N − 1)."""

    @overload
    @staticmethod
    def santner_snell_conditional(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        level: _Numeric = 0.95,
        rule: Literal["central", "minlike", "blaker"] = "minlike",
    ) -> IntervalResult:
        """Every p1/p2 that goes with an odds ratio in its exact interval."""
    @overload
    @staticmethod
    def santner_snell_conditional(
        table: _Table, level: _Numeric = 0.95, rule: Literal["central", "minlike", "blaker"] = "minlike"
    ) -> IntervalResult:
        """Every p1/p2 that goes with an odds ratio in its exact interval."""

    @overload
    @staticmethod
    def test(
        x1: _Numeric,
        n1: _Numeric,
        x2: _Numeric,
        n2: _Numeric,
        margin: _Numeric = 1.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> MarginResult:
        """The exact unconditional test of p1/p2 = margin, as for non-inferiority or a vaccine's efficacy."""
    @overload
    @staticmethod
    def test(
        table: _Table,
        margin: _Numeric = 1.0,
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    ) -> MarginResult:
        """The exact unconditional test of p1/p2 = margin, as for non-inferiority or a vaccine's efficacy."""

class skellam:
    @staticmethod
    def cdf(k: _Numeric, mu1: _Numeric, mu2: _Numeric) -> ProbabilityResult:
        """P(X ≤ k) for the difference of Poisson counts with means mu1 and mu2."""

    @staticmethod
    def isf(q: _Numeric, mu1: _Numeric, mu2: _Numeric) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the difference of Poisson counts with means mu1 and mu2."""

    @staticmethod
    def pmf(k: _Numeric, mu1: _Numeric, mu2: _Numeric) -> ProbabilityResult:
        """P(X = k) for the difference of Poisson counts with means mu1 and mu2."""

    @staticmethod
    def quantile(q: _Numeric, mu1: _Numeric, mu2: _Numeric) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the difference of Poisson counts with means mu1 and mu2."""

    @staticmethod
    def sf(k: _Numeric, mu1: _Numeric, mu2: _Numeric) -> ProbabilityResult:
        """P(X > k) for the difference of Poisson counts with means mu1 and mu2."""

@overload
def storer_kim(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> ZResult:
    """Storer and Kim's test: the probability of a pooled z as extreme as the one seen, at the pooled
    proportion."""

@overload
def storer_kim(table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided") -> ZResult:
    """Storer and Kim's test: the probability of a pooled z as extreme as the one seen, at the pooled
    proportion."""

@overload
def suissa_shuster(
    x1: _Numeric,
    n1: _Numeric,
    x2: _Numeric,
    n2: _Numeric,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
) -> BarnardResult:
    """Suissa and Shuster's test, which is `barnard` with the unpooled z."""

@overload
def suissa_shuster(
    table: _Table, alternative: Literal["two-sided", "less", "greater"] = "two-sided"
) -> BarnardResult:
    """Suissa and Shuster's test, which is `barnard` with the unpooled z."""

def trend(
    x: _Numbers,
    n: _Numbers,
    scores: _Numbers | None = None,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    distribution: Literal["normal", "conditional"] = "normal",
) -> SquaredZResult:
    """Cochran and Armitage's test that a proportion rises or falls with the scores of the groups."""

class trinomial:
    @staticmethod
    def cdf(k: _Numeric, n: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X ≤ k) for the sum of n steps, each +1 or −1 with probability p."""

    @staticmethod
    def isf(q: _Numeric, n: _Numeric, p: _Numeric) -> UpperQuantileResult:
        """The least outcome k with P(X > k) ≤ q for the sum of n steps, each +1 or −1 with probability p."""

    @staticmethod
    def pmf(k: _Numeric, n: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X = k) for the sum of n steps, each +1 or −1 with probability p."""

    @staticmethod
    def quantile(q: _Numeric, n: _Numeric, p: _Numeric) -> QuantileResult:
        """The least outcome k with P(X ≤ k) ≥ q for the sum of n steps, each +1 or −1 with probability p."""

    @staticmethod
    def sf(k: _Numeric, n: _Numeric, p: _Numeric) -> ProbabilityResult:
        """P(X > k) for the sum of n steps, each +1 or −1 with probability p."""

def zelen(
    strata: _Table | None = None,
    midp: bool = False,
    runs: _Numeric | None = None,
    seed: _Numeric | None = None,
    file: _Text | None = None,
    columns: _Text | None = None,
    group1: _Text | None = None,
    success: _Text | None = None,
) -> ZelenResult:
    """Zelen's exact test that the strata share one odds ratio."""
