"""The smaller packages that people use for exact tests. Each call names the options that its documentation gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from exact.harness.libraries.library import (
    Call,
    Library,
    Values,
    has_no_empty_margin,
    has_trials,
    start_python,
)
from exact.harness.libraries.r import R, start_r
from exact.harness.libraries.template import AS_GROUPS, R_LEVEL, R_SIDE, R_TWO_BY_TWO
from exact.harness.targets.target import Documented

_CELLS = "{x1}, {y1}, {x2}, {y2}"
# Their searches try every table, or every outcome at each of many points.
_SEARCH_REACH, _SUM_REACH = 130, 10**4
_INT32 = 2**30
_ON_A_GRID = Documented("supremum:", 1, "the nuisance parameter is searched on a grid")
_SLACK = Documented("only nearly ties", 1, "probabilities within relErr = 1 + 1e-7 count as tied")


def _stops_at(step: float, text: str) -> Documented:
    """The last step may be on either side, so twice its length is allowed."""
    return Documented("root:", 2 * step, text)


def _in_python(name: str, calls: Sequence[Call]) -> Library:
    module = name.replace("-", "_")
    return Library(name, calls, partial(start_python, module, f"import {module}"), f"import {module}", {}, ())


def _in_r(package: str, calls: Sequence[Call]) -> Library:
    own = [
        replace(call, name=f"{package}::{call.name}", source=f"{package}::{call.source}") for call in calls
    ]
    return replace(R, name=f"r-{package.lower()}", calls=own, start=partial(start_r, package))


def _has_central_mid_p(values: Values) -> bool:
    """Fay's packages give a mid-p for the rule `central` alone."""
    return not values["midp"] or values["rule"] == "central"


def _exact() -> Iterator[Call]:
    def test(name: str, method: str, options: str, **settings: Sequence[object]) -> Call:
        source = f"exact.test({R_TWO_BY_TWO}, {R_SIDE}, {options}, to.plot = FALSE)$p.value"
        return Call(
            f"exact.test {name}", method, source, settings, reach=_SEARCH_REACH, documented=_ON_A_GRID
        )

    yield test("z-pooled", "barnard", 'method = "z-pooled"')
    yield test("z-unpooled", "suissa_shuster", 'method = "z-unpooled"')
    yield test("boschloo", "boschloo", 'method = "boschloo"', rule=("minlike",))
    yield test("delta", "diff.test", 'delta = {margin}, tsmethod = "central"')


def _exact2x2() -> Iterator[Call]:
    table = f"exact2x2({R_TWO_BY_TWO}, {R_SIDE}, tsmethod = {{rule}}, midp = {{midp}}"
    yield Call(
        "exact2x2",
        "fisher",
        f"{table}, conf.int = FALSE)$p.value",
        where=_has_central_mid_p,
        reach=_SUM_REACH,
    )
    yield Call(
        "exact2x2 conf.int",
        "odds_ratio.interval",
        f"{table}, {R_LEVEL})$conf.int",
        where=_has_central_mid_p,
        reach=_SEARCH_REACH,
        documented=_stops_at(1e-4, "limits are sought to a tolerance, and rounded"),
    )
    source = f"boschloo({{x2}}, {{n2}}, {{x1}}, {{n1}}, {R_SIDE}, tsmethod = {{rule}})$p.value"
    yield Call(
        "boschloo", "boschloo", source, {"rule": ("central", "minlike")}, reach=30, documented=_ON_A_GRID
    )
    for ours, kind in (("diff.test", "difference"), ("risk_ratio.test", "ratio")):
        options = f'parmtype = "{kind}", nullparm = {{margin}}, {R_SIDE}, method = "score"'
        source = f"uncondExact2x2({{x2}}, {{n2}}, {{x1}}, {{n1}}, {options})$p.value"
        # It documents a p-value of 1 for a table with no information on a ratio.
        yield Call(
            f"uncondExact2x2 {kind}", ours, source, where=has_no_empty_margin, reach=30, documented=_ON_A_GRID
        )


def _exactci() -> Iterator[Call]:
    rules = {"rule": ("central", "minlike", "blaker")}
    options = f"{R_SIDE}, tsmethod = {{rule}}, midp = {{midp}}"
    families = [
        ("binom.exact", "binomial", "{k}, {n}", "p = {p}"),
        ("poisson.exact", "poisson", "{k}", "r = {mu}"),
    ]
    for name, family, data, null in families:

        def where(values: Values) -> bool:
            return _has_central_mid_p(values) and values.get("n") != 0 and values.get("mu") != 0

        yield Call(
            name,
            f"{family}.test",
            f"{name}({data}, {null}, {options})$p.value",
            rules,
            where,
            _SEARCH_REACH,
            documented=_SLACK,
        )
        source = f"{name}({data}, {options}, {R_LEVEL})$conf.int"
        yield Call(
            f"{name} conf.int",
            f"{family}.interval",
            source,
            rules,
            where,
            _SEARCH_REACH,
            documented=_stops_at(1e-4, "limits are sought to a tolerance, and rounded"),
        )


def _propcis() -> Iterator[Call]:
    def interval(name: str, method: str, data: str, more: str = "", **settings: Sequence[object]) -> Call:
        source = f"{name}({data}, {{level}}{more})$conf.int"
        return Call(name, method, source, settings, lambda values: values.get("n") != 0, _SUM_REACH)

    yield interval("exactci", "binomial.interval", "{k}, {n}")
    yield replace(
        interval("blakerci", "binomial.interval", "{k}, {n}", rule=("blaker",)),
        documented=_stops_at(1e-5, "limits are sought in steps of tolerance = 1e-5"),
    )
    yield replace(
        interval("midPci", "binomial.interval", "{k}, {n}", midp=(True,)),
        documented=_stops_at(5e-4, "its source searches a grid of step 0.0005"),
    )
    yield replace(
        interval("scoreci", "binomial.wilson", "{k}, {n}"),
        documented=_stops_at(5e-5, "its source rounds to four places"),
    )
    yield replace(
        interval("diffscoreci", "diff.miettinen_nurminen", AS_GROUPS),
        documented=_stops_at(1e-6, "its source stops the search at 1e-6"),
    )
    yield interval("riskscoreci", "risk_ratio.koopman", AS_GROUPS)
    yield interval("wald2ci", "diff.agresti_caffo", AS_GROUPS, ', "AC"')


def _desctools() -> Iterator[Call]:
    one = {
        "clopper-pearson": "interval",
        "wilson": "wilson",
        "wald": "wald",
        "agresti-coull": "agresti_coull",
    }
    for theirs, ours in one.items():
        source = f'BinomCI({{k}}, {{n}}, {R_LEVEL}, method = "{theirs}")[2:3]'
        yield Call(f"BinomCI {theirs}", f"binomial.{ours}", source, where=has_trials, reach=_INT32)
    two = {
        "wald": "wald",
        "ac": "agresti_caffo",
        "score": "newcombe",
        "mn": "miettinen_nurminen",
        "mee": "mee",
    }
    for theirs, ours in (two | {"hal": "haldane", "jp": "jeffreys_perks"}).items():
        source = f'BinomDiffCI({AS_GROUPS}, {R_LEVEL}, method = "{theirs}")[2:3]'
        yield Call(f"BinomDiffCI {theirs}", f"diff.{ours}", source, reach=_SUM_REACH)
    yield Call("PoissonCI", "poisson.interval", f"PoissonCI({{k}}, {R_LEVEL})[2:3]", reach=_INT32)


_TAILS = {"two-sided": "two_tail", "less": "left_tail", "greater": "right_tail"}

PACKAGES = [
    _in_python(
        "fisher",
        [
            Call(
                f"pvalue {tail}",
                "fisher",
                f"fisher.pvalue({_CELLS}).{tail}",
                {"alternative": (side,)},
                reach=_INT32,
            )
            for side, tail in _TAILS.items()
        ],
    ),
    _in_python(
        "fast-fisher",
        [
            Call(
                "fast_fisher_exact",
                "fisher",
                f"fast_fisher.fast_fisher_exact({_CELLS}, {{alternative}})",
                reach=_INT32,
            )
        ],
    ),
    _in_r("Exact", list(_exact())),
    _in_r("exact2x2", list(_exact2x2())),
    _in_r("exactci", list(_exactci())),
    _in_r("PropCIs", list(_propcis())),
    _in_r("DescTools", list(_desctools())),
]
