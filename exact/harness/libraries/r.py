"""R's counterparts of our methods, through Rscript."""

import shutil
import subprocess
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from exact.caching import cached
from exact.errors import InputError
from exact.harness.libraries.library import (
    Call,
    Library,
    has_a_trend,
    has_discordant_pairs,
    has_events,
    has_full_strata,
    has_no_empty_margin,
    has_no_zero_cell,
    has_trials,
    is_inner_quantile,
)
from exact.harness.libraries.template import R_LEVEL, R_MATRIX, R_SIDE, R_TWO_BY_TWO
from exact.harness.targets.child import Child, spawn

_STRATA = "aperm(array(unlist({strata}), c(2, 2, length({strata}))), c(2, 1, 3))"
_RATES = "c({k1}, {k2}), c({t1}, {t2})"
_TEST = ("statistic", "pvalue")
_INTERVAL = ("estimate", "lower", "upper")
_UPPER = ", lower.tail = FALSE"

# Its tests hold every outcome in memory, and fisher.test takes only 32-bit counts.
_TEST_REACH = 10**7 + 10**6


def start_r(*package: str) -> Child:
    if shutil.which("Rscript") is None:
        raise InputError("Rscript is not on the PATH. Install R; on Debian, `apt-get install r-base-core`.")
    return spawn(["Rscript", "--vanilla", str(Path(__file__).with_name("worker.R")), *package])


@cached(1, setup=True)
def _installed() -> list[str]:
    if shutil.which("Rscript") is None:
        return []
    line = ["Rscript", "--vanilla", "-e", "cat(.packages(all.available = TRUE))"]
    return subprocess.run(line, capture_output=True, text=True, check=False).stdout.split()


def _desc_tools(name: str, method: str, source: str, **more: Any) -> Call:
    return Call(
        f"DescTools::{name}",
        method,
        source.replace("@", f"DescTools::{name.split()[0]}"),
        needs="DescTools",
        **more,
    )


def _family(family: str, name: str, arguments: str) -> Iterator[Call]:
    for ours, letter, tail in [("pmf", "d", ""), ("cdf", "p", ""), ("sf", "p", _UPPER)]:
        yield Call(
            f"{letter}{name}{' upper' * bool(tail)}",
            f"{family}.{ours}",
            f"{letter}{name}({{k}}, {arguments}{tail})",
        )
    for ours, tail in [("quantile", ""), ("isf", _UPPER)]:
        source = f"q{name}({{q}}, {arguments}{tail})"
        yield Call(f"q{name}{' upper' * bool(tail)}", f"{family}.{ours}", source, where=is_inner_quantile)


def _deviates(strata: Any) -> bool:
    """Whether the successes of group 1 are at least 1/2 from their mean."""
    deviation: Any = sum(Fraction(a * d - b * c, a + b + c + d) for (a, b), (c, d) in strata)
    return bool(2 * abs(deviation) >= 1)


_CALLS = [
    Call(
        "fisher.test",
        "fisher",
        f"fisher.test({R_TWO_BY_TWO}, {R_SIDE}, conf.int = FALSE)$p.value",
        reach=_TEST_REACH,
    ),
    *(
        Call(
            f"chisq.test{suffix}",
            "pearson",
            f"with(chisq.test({table}, correct = {{correction}}), c(statistic, p.value))",
            {"correction": ("none", "yates")},
            has_no_empty_margin,
            fields=("statistic", "pvalue"),
        )
        for suffix, table in (("", R_TWO_BY_TWO), (" r×c", R_MATRIX))
    ),
    Call(
        "binom.test",
        "binomial.test",
        f"binom.test({{k}}, {{n}}, {{p}}, {R_SIDE})$p.value",
        where=has_trials,
        reach=_TEST_REACH,
    ),
    Call("poisson.test", "poisson.test", f"poisson.test({{k}}, r = {{mu}}, {R_SIDE})$p.value", reach=10**6),
    Call(
        "fisher.test conf.int",
        "odds_ratio.interval",
        f"with(fisher.test({R_TWO_BY_TWO}, {R_SIDE}, {R_LEVEL}), c(estimate, conf.int))",
        fields=("estimate", "lower", "upper"),
    ),
    Call(
        "fisher.test or",
        "odds_ratio.test",
        f"fisher.test({R_TWO_BY_TWO}, or = {{odds}}, {R_SIDE}, conf.int = FALSE)$p.value",
        reach=_TEST_REACH,
    ),
    Call(
        "binom.test conf.int",
        "binomial.interval",
        f"binom.test({{k}}, {{n}}, {R_SIDE}, {R_LEVEL})$conf.int",
        where=has_trials,
    ),
    Call("poisson.test conf.int", "poisson.interval", f"poisson.test({{k}}, {R_SIDE}, {R_LEVEL})$conf.int"),
    Call(
        "fisher.test r×c",
        "fisher",
        f"fisher.test({R_MATRIX}, workspace = 2e7)$p.value",
        where=has_no_empty_margin,
        reach=100,
    ),
    Call(
        "prop.trend.test",
        "trend",
        "with(prop.trend.test({x}, {n}), c(statistic, p.value))",
        where=has_a_trend,
        fields=_TEST,
    ),
    Call(
        "prop.trend.test score",
        "trend",
        "with(prop.trend.test({x}, {n}, {scores}), c(statistic, p.value))",
        where=has_a_trend,
        fields=_TEST,
    ),
    Call(
        "mcnemar.test",
        "mcnemar",
        f"with(mcnemar.test({R_MATRIX}, correct = {{correction}}), c(statistic, p.value))",
        {"distribution": ["normal"]},
        has_discordant_pairs,
        fields=_TEST,
    ),
    Call(
        "mcnemar.test k×k",
        "bowker",
        f"with(mcnemar.test({R_MATRIX}, correct = FALSE), c(statistic, p.value))",
        where=has_discordant_pairs,
        fields=_TEST,
    ),
    Call(
        "mantelhaen.test",
        "cmh",
        f"mantelhaen.test({_STRATA}, {R_SIDE}, correct = {{correction}})$p.value",
        # It skips the correction where that would pass 0.
        where=lambda values: (
            has_full_strata(values) and (not values["correction"] or _deviates(values["strata"]))
        ),
    ),
    Call(
        "mantelhaen.test exact",
        "cmh",
        f"mantelhaen.test({_STRATA}, {R_SIDE}, exact = TRUE)$p.value",
        {"distribution": ["conditional"]},
        has_full_strata,
    ),
    Call(
        "mantelhaen.test conf.int",
        "common_odds_ratio.mantel_haenszel",
        f"with(mantelhaen.test({_STRATA}, {R_LEVEL}), c(estimate, conf.int))",
        where=has_full_strata,
        fields=_INTERVAL,
    ),
    Call(
        "mantelhaen.test exact conf.int",
        "common_odds_ratio.interval",
        f"with(mantelhaen.test({_STRATA}, {R_SIDE}, {R_LEVEL}, exact = TRUE), c(estimate, conf.int))",
        where=has_full_strata,
        fields=_INTERVAL,
    ),
    Call(
        "poisson.test ratio",
        "rate_ratio.test",
        f"poisson.test({_RATES}, r = {{ratio}}, {R_SIDE})$p.value",
        where=has_events,
        reach=10**6,
    ),
    Call(
        "poisson.test ratio conf.int",
        "rate_ratio.interval",
        f"poisson.test({_RATES}, {R_SIDE}, {R_LEVEL})$conf.int",
        where=has_events,
    ),
    Call(
        "exact2x2 paired",
        "mcnemar",
        f"exact2x2::exact2x2({R_MATRIX}, {R_SIDE}, paired = TRUE, conf.int = FALSE)$p.value",
        where=has_discordant_pairs,
        reach=_TEST_REACH,
        needs="exact2x2",
    ),
    Call(
        "exact2x2 paired conf.int",
        "paired_odds_ratio.interval",
        f"exact2x2::exact2x2({R_MATRIX}, {R_SIDE}, {R_LEVEL}, paired = TRUE)$conf.int",
        where=has_discordant_pairs,
        needs="exact2x2",
    ),
    _desc_tools(
        "BreslowDayTest",
        "breslow_day",
        f"with(@({_STRATA}, correct = {{tarone}}), c(statistic, p.value))",
        where=has_full_strata,
        fields=_TEST,
    ),
    _desc_tools(
        "MHChisqTest",
        "linear_by_linear",
        f"with(@({R_MATRIX}), c(statistic, p.value))",
        where=has_no_empty_margin,
        fields=_TEST,
    ),
    _desc_tools("CochranArmitageTest", "trend", "@(cbind({x}, {n} - {x}))$p.value", where=has_a_trend),
    *(
        _desc_tools(
            f"{name} {theirs}",
            ours,
            f'@({R_TWO_BY_TWO}, {R_LEVEL}, method = "{theirs}"{more})',
            where=has_no_zero_cell,
            fields=_INTERVAL,
        )
        for name, theirs, ours, more in [
            ("OddsRatio", "wald", "odds_ratio.woolf", ""),
            ("RelRisk", "wald", "risk_ratio.katz", ", delta = 0"),
            ("RelRisk", "score", "risk_ratio.koopman", ""),
        ]
    ),
    *(
        Call(
            f"PropCIs::{theirs}",
            ours,
            f"PropCIs::{theirs}({{second_only}}, {{first_only}}, sum(unlist({{table}})), {{level}})$conf.int",
            needs="PropCIs",
        )
        for theirs, ours in [("scoreci.mp", "paired_diff.tango"), ("diffpropci.Wald.mp", "paired_diff.wald")]
    ),
    *_family("binomial", "binom", "{n}, {p}"),
    *_family("poisson", "pois", "{mu}"),
    *_family("hypergeometric", "hyper", "{successes}, {failures}, {draws}"),
    *_family("negative_binomial", "nbinom", "{r}, {p}"),
]

R = Library(
    "r",
    _CALLS,
    start=start_r,
    prelude="",
    spellings={
        "two-sided": '"two.sided"',
        "True": "TRUE",
        "False": "FALSE",
        "none": "FALSE",
        "yates": "TRUE",
    },
    implied=('alternative = "two.sided"', "conf.level = 0.95"),
    installed=_installed,
    lists=("c({})", "list({})"),
    is_r=True,
)
