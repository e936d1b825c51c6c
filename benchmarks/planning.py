"""Power and sample size beside R's Exact and exact2x2, and the exact tests of a margin at a trial's size.

The `Rscript` on the PATH must have both packages, which conda-forge has as r-exact and r-exact2x2.
"""

import subprocess
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

import exact
from benchmarks.measure import duration, peak_megabytes, print_table, seconds
from exact.catalogue.lookup import lookup
from exact.designs.two_binomials.region import Region
from exact.inference.nuisance.supremum import supremum
from exact.registry.method import Variant

VACCINE = "x1=8 n1=18198 x2=162 n2=18325"
# Our test, and what makes R's the same one.
TESTS = {
    "fisher": 'method="fisher"',
    "boschloo": 'method="boschloo", tsmethod="central"',
    "barnard": 'method="z-pooled"',
    "diff.test margin=-0.05": 'method="z-pooled", tsmethod="central", delta=-0.05',
}
Row = tuple[str, ...]


def ask(line: str) -> list[str]:
    """Every field to 30 digits."""
    name, inputs = Variant.read(line)
    return [value.digits() for value in lookup(name)(**dict(inputs)).fields.values()]


def in_r(code: str) -> str:
    return subprocess.run(["Rscript", "-e", code], check=True, capture_output=True, text=True).stdout


def r_seconds(call: str, repeats: int) -> float:
    """The least CPU time, once the package is loaded."""
    timed = f"replicate({repeats}, sum(system.time({call})[1:2]))"
    return float(in_r(f"invisible(loadNamespace('{call.partition('::')[0]}')); cat(min({timed}))"))


def beside_r(test: str, n1: int, n2: int, alternative: str) -> Row:
    alpha = 0.05 if alternative == "two-sided" else 0.025
    line = f"power {test} n1={n1} n2={n2} p1=0.2 p2=0.3 alternative={alternative} alpha={alpha}"
    side = alternative.replace("-", ".")
    calls = [f'Exact::power.exact.test(0.2, 0.3, {n1}, {n2}, "{side}", {alpha}, {TESTS[test]})']
    if test == "fisher":
        sided = "two.sided" if alternative == "two-sided" else "one.sided"
        calls.append(f'exact2x2::power2x2(0.3, 0.2, {n2}, {n1}, {alpha}, "{sided}", strict=TRUE)')
    ours, theirs = seconds(partial(ask, line), 5), [r_seconds(call, 3 if n1 < 300 else 1) for call in calls]
    times = ", ".join(map(duration, theirs))
    return test, f"{n1} + {n2}", alternative, duration(ours), times, f"{min(theirs) / ours:.1f}×"


def powers() -> Iterator[Row]:
    for test in TESTS:
        for design in (
            (100, 100, "less"),
            (100, 100, "two-sided"),
            (120, 80, "less"),
            (120, 80, "two-sided"),
        ):
            yield beside_r(test, *design)
    for test in list(TESTS)[1:]:
        yield beside_r(test, 500, 500, "less")


def alone() -> Iterator[Row]:
    large = "n1=5000 n2=5000 p1=0.2 p2=0.22"
    lines = [
        *(f"power {test} {large}" for test in ("boschloo", "barnard", "diff.test margin=0.01")),
        *(f"sample-size {test} p1=0.2 p2=0.278" for test in ("fisher", "boschloo", "barnard")),
        "sample-size diff.test p1=0.8 p2=0.8 margin=-0.072 alternative=greater alpha=0.025",
        "coverage diff.chan_zhang n1=20 n2=20 p1=0.3 p2=0.5",
        "diff.chan_zhang x1=200 n1=1000 x2=260 n2=1000",
        f"diff.test {VACCINE} margin=-0.005",
        f"risk_ratio.test {VACCINE} margin=0.7",
        f"diff.chan_zhang {VACCINE}",
    ]
    for line in lines:
        memory = (
            peak_megabytes(f"from benchmarks.planning import ask; ask({line!r})") if large in line else None
        )
        yield f"`{line}`", duration(seconds(partial(ask, line), 1)), f"{memory:.0f} MB" if memory else ""


def curves() -> Iterator[Row]:
    def curve(test: str, n: int, points: int) -> Callable[[], object]:
        proportions = [Fraction(300 + point, 1000) for point in range(points)]
        return lambda: [exact.power(test, n1=n, n2=n, p1=0.2, p2=p2).power.digits() for p2 in proportions]

    for test, n in (
        ("fisher", 500),
        ("boschloo", 100),
        ("boschloo", 500),
        ("barnard", 500),
        ("barnard", 5000),
    ):
        one, hundred = (seconds(curve(test, n, points)) for points in (1, 100))
        yield test, f"{n:,} + {n:,}", duration(one), duration(hundred), f"{hundred / one:.1f}×"


def regions_of_r() -> Iterator[Row]:
    """The proved size of the region that R's Exact rejects, one-sided at .025."""
    for test, n in (("boschloo", 300), ("barnard", 500)):
        region = f'Exact::exact.reject.region({n}, {n}, "less", 0.025, {TESTS[test]})'
        theirs = Region.below(n, map(int, in_r(f"cat(colSums({region}))").split()))
        design = {"n1": n, "n2": n, "alternative": "less", "alpha": 0.025}
        values = (
            supremum(theirs.event()).value,
            theirs.probability(Fraction(1, 5), Fraction(3, 10)),
            exact.size(test, **design).size,
            exact.power(test, p1=0.2, p2=0.3, **design).power,
        )
        yield test, f"{n} + {n}", *(value.digits(6) for value in values)


def main() -> None:
    ask("power boschloo n1=5 n2=5 p1=0.1 p2=0.5")  # Imports are not counted.
    print_table("Power", ["Test", "Groups", "Side", "exact", "R", "Gain"], powers())
    print_table("Large designs", ["Question", "Time", "Memory"], alone())
    print_table("A curve of powers", ["Test", "Groups", "One", "A hundred", "Ratio"], curves())
    header = ["Test", "Groups", "R's size", "R's power", "True size", "True power"]
    print_table("Regions that are too large", header, regions_of_r())


if __name__ == "__main__":
    main()
