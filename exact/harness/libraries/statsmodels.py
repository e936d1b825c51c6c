"""statsmodels's counterparts of our methods."""

from exact.harness.libraries.library import (
    Call,
    Library,
    has_discordant_pairs,
    has_events,
    has_full_strata,
    has_no_empty_margin,
    has_no_zero_cell,
    has_trials,
    start_python,
)
from exact.harness.libraries.template import AS_GROUPS

_PRELUDE = "import numpy; from statsmodels.stats import contingency_tables, proportion, rates"
_SIDE = "alternative={alternative}"
_RATES = "{k1}, {t1}, {k2}, {t2}"
_STRATA = "contingency_tables.StratifiedTable({strata})"


def _two_groups(method: str, name: str, more: str = "", compare: str = "") -> Call:
    """An interval for a difference, unless `compare` names a ratio."""
    label = " ".join(filter(None, ["confint_proportions_2indep", compare, name, "uncorrected" * bool(more)]))
    more += f', compare="{compare}"' * bool(compare)
    source = f'proportion.confint_proportions_2indep({AS_GROUPS}, method="{name}", alpha={{alpha}}{more})'
    return Call(label, method, source, where=lambda values: not compare or has_no_zero_cell(values))


def _proportion(method: str, name: str, rule: str | None = None) -> Call:
    """Its intervals call an upper limit "larger", where its tests call that side "smaller"."""
    side = "" if rule else ", alternative={opposite}"
    source = f'proportion.proportion_confint({{k}}, {{n}}, alpha={{alpha}}, method="{name}"{side})'
    return Call(f"proportion_confint {name}", method, source, {"rule": [rule]} if rule else {}, has_trials)


_CALLS = [
    Call(
        "binom_test",
        "binomial.test",
        f"proportion.binom_test({{k}}, {{n}}, {{p}}, {_SIDE})",
        where=has_trials,
    ),
    *(
        Call(
            f"test_poisson {name}",
            "poisson.test",
            f'rates.test_poisson({{k}}, 1, {{mu}}, method="{name}", {_SIDE}).pvalue',
            {"rule": ["central"], "midp": [midp]},
        )
        for name, midp in (("exact-c", False), ("midp-c", True))
    ),
    Call(
        "proportions_ztest",
        "pooled_z",
        f"proportion.proportions_ztest([{{x1}}, {{x2}}], [{{n1}}, {{n2}}], {_SIDE})",
        where=has_no_empty_margin,
        fields=("statistic", "pvalue"),
    ),
    _proportion("binomial.interval", "beta"),
    _proportion("binomial.interval", "binom_test", rule="minlike"),
    _proportion("binomial.wald", "normal"),
    _proportion("binomial.wilson", "wilson"),
    _proportion("binomial.agresti_coull", "agresti_coull"),
    _proportion("binomial.jeffreys", "jeffreys"),
    Call(
        "confint_poisson exact-c",
        "poisson.interval",
        'rates.confint_poisson({k}, 1, method="exact-c", alpha={alpha}, alternative={opposite})',
    ),
    Call(
        "confint_poisson midp-c",
        "poisson.interval",
        'rates.confint_poisson({k}, 1, method="midp-c", alpha={alpha})',
        {"midp": [True]},
    ),
    _two_groups("diff.wald", "wald"),
    _two_groups("diff.agresti_caffo", "agresti-caffo"),
    _two_groups("diff.newcombe", "newcomb"),
    _two_groups("diff.miettinen_nurminen", "score"),
    _two_groups("diff.mee", "score", ", correction=False"),
    _two_groups("odds_ratio.woolf", "logit", compare="odds-ratio"),
    _two_groups("risk_ratio.katz", "log", compare="ratio"),
    _two_groups("risk_ratio.miettinen_nurminen", "score", compare="ratio"),
    _two_groups("risk_ratio.koopman", "score", ", correction=False", compare="ratio"),
    Call(
        "test_ordinal_association",
        "linear_by_linear",
        "contingency_tables.Table({table}, shift_zeros=False).test_ordinal_association().pvalue",
        where=has_no_empty_margin,
    ),
    Call("mcnemar", "mcnemar", "contingency_tables.mcnemar({table}).pvalue"),
    Call(
        "mcnemar chi-square",
        "mcnemar",
        "contingency_tables.mcnemar({table}, exact=False, correction={correction}).pvalue",
        {"distribution": ["normal"]},
        has_discordant_pairs,
    ),
    Call(
        "symmetry",
        "bowker",
        "contingency_tables.SquareTable(numpy.array({table}), shift_zeros=False).symmetry().pvalue",
        {"empty_cells": ["count"]},
    ),
    Call("test_null_odds", "cmh", f"{_STRATA}.test_null_odds({{correction}}).pvalue", where=has_full_strata),
    Call(
        "test_equal_odds",
        "breslow_day",
        f"{_STRATA}.test_equal_odds({{tarone}}).pvalue",
        where=has_full_strata,
    ),
    Call(
        "oddsratio_pooled_confint",
        "common_odds_ratio.mantel_haenszel",
        f"{_STRATA}.oddsratio_pooled_confint(alpha={{alpha}})",
        where=has_full_strata,
    ),
    Call(
        "test_poisson_2indep exact-cond",
        "rate_ratio.test",
        f'rates.test_poisson_2indep({_RATES}, {{ratio}}, method="exact-cond", {_SIDE}).pvalue',
        where=has_events,
        reach=10**6,
    ),
]

STATSMODELS = Library(
    "statsmodels",
    _CALLS,
    start=lambda: start_python("statsmodels", _PRELUDE),
    prelude=_PRELUDE,
    spellings={"less": '"smaller"', "greater": '"larger"'},
    implied=('alternative="two-sided"', "alpha=0.05"),
)
