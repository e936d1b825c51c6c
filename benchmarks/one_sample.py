"""One count: 30 proved digits, beside SciPy's doubles and mpmath's unproved digits."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import mpmath
from scipy import stats

import exact
from benchmarks.measure import duration, peak_megabytes, print_table, seconds
from exact.registry.results import Result

Peer = Callable[[], object] | None

N, K = 10**6, 299_000


def digits(method: Callable[..., Result], *inputs: object, **options: object) -> list[str]:
    return [value.digits(30) for value in method(*inputs, **options).fields.values()]


def mpmath_tail(k: int, n: int, probability: mpmath.mpf | str) -> mpmath.mpf:
    """P(X ≤ k), term by term, since mpmath's own betainc does not converge at this size."""
    with mpmath.workdps(40):
        p = mpmath.mpf(probability)
        odds = (1 - p) / p
        term = total = mpmath.binomial(n, k) * p**k * (1 - p) ** (n - k)
        while term > total * mpmath.eps:
            term *= odds * k / (n - k + 1)
            total, k = total + term, k - 1
        return total


def mpmath_limits(k: int, n: int) -> tuple[mpmath.mpf, mpmath.mpf]:
    def limit(last: int, target: str, side: int) -> mpmath.mpf:
        start = k / n + side * 1.96 * (k * (n - k) / n**3) ** 0.5
        return mpmath.findroot(
            lambda p: mpmath_tail(last, n, p) - mpmath.mpf(target), (start, start + 1e-7), tol=1e-64
        )

    with mpmath.workdps(40):
        return limit(k - 1, "0.975", -1), limit(k, "0.025", 1)


def at_a_million() -> Iterator[Sequence[str]]:
    cases: list[tuple[str, str, Peer, Peer]] = [
        (
            "tail",
            f"cdf({K}, {N}, 0.3)",
            lambda: stats.binom.cdf(K, N, 0.3),
            partial(mpmath_tail, K, N, "0.3"),
        ),
        ("minlike test", f"test({K}, {N}, 0.3)", lambda: stats.binomtest(K, N, 0.3).pvalue, None),
        (
            "Clopper–Pearson",
            f"interval({K}, {N})",
            stats.binomtest(K, N).proportion_ci,
            partial(mpmath_limits, K, N),
        ),
    ]
    for name, call, *peers in cases:
        code = f"import exact; [value.digits(30) for value in exact.binomial.{call}.fields.values()]"
        ours = seconds(partial(exec, code, {}))
        theirs = [seconds(peer) if peer else None for peer in peers]
        cells = [f"{duration(time)} (we take {ours / time:.2g}×)" if time else "none" for time in theirs]
        yield name, duration(ours), f"{peak_megabytes(code):.0f} MB", *cells


def wide_tails() -> Iterator[Sequence[str]]:
    for power in (6, 9, 12, 15):
        size = 10**power
        mean, gap = 3 * size // 10, int(size**0.5)
        times = [
            seconds(partial(digits, exact.binomial.cdf, mean - gap, size, 0.3)),
            seconds(partial(digits, exact.poisson.cdf, size - gap, size)),
            seconds(partial(digits, exact.hypergeometric.cdf, mean - gap, 10 * size, 3 * size, size)),
        ]
        yield f"1e{power}", *map(duration, times)


def sets(rules: Sequence[str]) -> Iterator[Sequence[str]]:
    for n in (100, 10**4, 10**6, 10**9):
        yield (
            f"{n:,}",
            *(
                duration(seconds(partial(digits, exact.binomial.interval, 3 * n // 10, n, rule=rule), 1))
                for rule in rules
            ),
        )


if __name__ == "__main__":
    print_table("The binomial at n = 10^6", ["", "exact", "Peak memory", "SciPy", "mpmath"], at_a_million())
    print_table(
        "A tail near the mean", ["n, mu or draws", "Binomial", "Poisson", "Hypergeometric"], wide_tails()
    )
    rules = ("central", "minlike", "blaker", "distance", "combined")
    print_table("A 95% binomial confidence set at k = 0.3·n", ["n", *rules], sets(rules))
