"""SciPy's counterparts of our methods."""

from collections.abc import Callable, Iterator

from exact.harness.libraries.library import (
    Call,
    Library,
    Values,
    has_no_empty_margin,
    has_trials,
    is_inner_quantile,
    start_python,
)
from exact.harness.libraries.template import AS_COLUMNS, AS_ROWS
from exact.harness.targets.target import Settings

_PRELUDE = "import scipy"
_SIDE = "alternative={alternative}"
_FUNCTIONS = {"pmf": "pmf", "cdf": "cdf", "sf": "sf", "quantile": "ppf", "isf": "isf"}
_NONE_OR_YATES = {"correction": ("none", "yates")}


def _family(
    family: str, name: str, arguments: str, where: Callable[[Values], bool] = lambda values: True
) -> Iterator[Call]:
    for ours, theirs in _FUNCTIONS.items():
        at = "q" if ours in ("quantile", "isf") else "k"
        yield Call(
            f"{name}.{theirs}",
            f"{family}.{ours}",
            f"scipy.stats.{name}.{theirs}({{{at}}}, {arguments})",
            # At q = 0 or 1 SciPy returns the integer below the support.
            where=lambda values: where(values) and ("q" not in values or is_inner_quantile(values)),
            # All five hang alike on a larger population, and each costs a whole time limit to show it.
            reach=2**33 if name == "hypergeom" and ours != "sf" else None,
        )


def _chi2_contingency(name: str, method: str, more: str = "") -> Iterator[Call]:
    for suffix, table in (("", AS_ROWS), (" r×c", "{table}")):
        source = f"scipy.stats.chi2_contingency({table}, correction={{correction}}{more})[:2]"
        yield Call(
            name + suffix, method, source, _NONE_OR_YATES, has_no_empty_margin, fields=("statistic", "pvalue")
        )


def _proportion_ci(method: str, name: str, settings: Settings) -> Call:
    source = f'scipy.stats.binomtest({{k}}, {{n}}, {_SIDE}).proportion_ci({{level}}, "{name}")'
    return Call(f"proportion_ci {name}", method, source, settings, has_trials)


_CALLS = [
    # Its cost grows with the table's total. Larger totals are left to `hypergeom`, which it calls.
    Call("fisher_exact", "fisher", f"scipy.stats.fisher_exact({AS_ROWS}, {_SIDE}).pvalue", reach=10**6),
    Call("boschloo_exact", "boschloo", f"scipy.stats.boschloo_exact({AS_COLUMNS}, {_SIDE}).pvalue"),
    Call(
        "barnard_exact",
        "barnard",
        f"scipy.stats.barnard_exact({AS_COLUMNS}, {_SIDE}, pooled={{pooled}}).pvalue",
    ),
    *_chi2_contingency("chi2_contingency", "pearson"),
    *_chi2_contingency("chi2_contingency G", "g_test", ', lambda_="log-likelihood"'),
    Call(
        "binomtest",
        "binomial.test",
        f"scipy.stats.binomtest({{k}}, {{n}}, {{p}}, {_SIDE}).pvalue",
        where=has_trials,
    ),
    _proportion_ci("binomial.interval", "exact", {}),
    _proportion_ci("binomial.wilson", "wilson", {}),
    _proportion_ci("binomial.wilson", "wilsoncc", {"correction": [True]}),
    Call(
        "odds_ratio",
        "odds_ratio.interval",
        f"[(r := scipy.stats.contingency.odds_ratio({AS_ROWS})).statistic, "
        f"*r.confidence_interval({{level}}, {_SIDE})]",
        fields=("estimate", "lower", "upper"),
    ),
    Call(
        "relative_risk",
        "risk_ratio.katz",
        "scipy.stats.contingency.relative_risk({x1}, {n1}, {x2}, {n2}).confidence_interval({level})",
        where=lambda values: bool(values["x1"] and values["x2"]),
    ),
    *_family("binomial", "binom", "{n}, {p}"),
    *_family("poisson", "poisson", "{mu}"),
    *_family(
        "hypergeometric",
        "hypergeom",
        "{population}, {successes}, {draws}",
        lambda values: values["population"] > 0,
    ),
    *_family(
        "noncentral_hypergeometric",
        "nchypergeom_fisher",
        "{population}, {successes}, {draws}, {odds}",
        lambda values: values["odds"] > 0,
    ),
    *_family("negative_binomial", "nbinom", "{r}, {p}"),
    *_family("beta_binomial", "betabinom", "{n}, {a}, {b}"),
    *_family("skellam", "skellam", "{mu1}, {mu2}", lambda values: values["mu1"] > 0 and values["mu2"] > 0),
]

SCIPY = Library(
    "scipy",
    _CALLS,
    start=lambda: start_python("scipy", f"{_PRELUDE}.stats"),
    prelude=_PRELUDE,
    spellings={"none": "False", "yates": "True"},
    implied=('alternative="two-sided"', "pooled=True"),
)
