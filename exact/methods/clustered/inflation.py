"""Effective counts: a group's responders and members, divided by its variance inflation factor."""

from gmpy2 import mpq

from exact.designs.clustered.litters import Litters
from exact.errors import UndefinedError

EffectiveCounts = tuple[mpq, mpq, mpq, mpq]


def effective_counts(first: Litters, second: Litters) -> EffectiveCounts:
    """x1, n1, x2 and n2, as Chen, Li and Zhou define them. No factor is taken to be below 1."""
    if len(first) == len(second) and len({size for _, size in first + second}) == 1:
        factors = [_pooled_factor(first, second)] * 2
    else:
        factors = [_own_factor(first), _own_factor(second)]
    x1, n1, x2, n2 = (
        count / max(factor, mpq(1))
        for litters, factor in zip((first, second), factors, strict=True)
        for count in _totals(litters)
    )
    return x1, n1, x2, n2


def _pooled_factor(first: Litters, second: Litters) -> mpq:
    """1 + (n − 1)·ρ for Pearson's ρ over both groups, which is a ratio of sums of squares."""
    (seen1, binomial1), (seen2, binomial2) = _scatter(first), _scatter(second)
    return (seen1 + seen2) / (binomial1 + binomial2) if binomial1 + binomial2 else mpq(1)


def _own_factor(litters: Litters) -> mpq:
    """The variance of the ratio estimator of p over the binomial one."""
    seen, binomial = _scatter(litters)
    if not binomial:
        return mpq(1)
    if len(litters) == 1:
        raise UndefinedError(
            "one litter gives no variance between litters. Add a litter to that group, or use clustered.wald."
        )
    return seen / binomial * mpq(len(litters), len(litters) - 1)


def _scatter(litters: Litters) -> tuple[mpq, mpq]:
    """Σ (y − n·p)² at the group's share p of responders, and Σ n·p·(1 − p)."""
    responders, members = _totals(litters)
    squares = sum((y * members - n * responders) ** 2 for y, n in litters)
    return mpq(squares, members**2), mpq(responders * (members - responders), members)


def _totals(litters: Litters) -> tuple[int, int]:
    return sum(y for y, _ in litters), sum(n for _, n in litters)
