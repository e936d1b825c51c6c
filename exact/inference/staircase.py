"""Counting a rejection region by walking its edge, in O(n) steps (proofs/staircase.py).

The tables with r successes in all form a diagonal. Table (x1, x2) stands for C(n1, x1)·C(n2, x2) of the
C(n, r) sequences of trials on its diagonal.
"""

from collections.abc import Callable

from gmpy2 import mpq, mpz

from exact import limits
from exact.arith.combinatorics import binomial_row, palindrome
from exact.distributions.event import Event

# Takes x1, x2, the table's count, the count of the tables before it on its diagonal, and the diagonal's.
Inside = Callable[[int, int, mpz, mpz, mpz], bool]


def require_size(n1: int, n2: int) -> None:
    limits.UNCONDITIONAL_SIZE.require(n1 + n2, "n1 + n2")


def lower_region(n1: int, n2: int, inside: Inside) -> Event:
    """A region that stays inside as x1 falls or x2 rises.

    With equal groups it must not change when both the groups and the outcomes are exchanged.
    """
    if n1 != n2:
        return Event(walk(n1, n2, inside)[0])
    return Event(palindrome(list(map(int, walk(n1, n2, inside, n1)[0])), 2 * n1))


def walk(n1: int, n2: int, inside: Inside, last: int | None = None) -> tuple[list[mpz], list[mpz]]:
    """For each diagonal up to `last`, the count inside such a region, and that of the first table outside (or 0)."""
    require_size(n1, n2)
    row = binomial_row(n1 + n2)
    counts = list(row if last is None else row[: last + 1])
    outside = [mpz(0)] * len(counts)
    x1, x2, count, before = 0, 0, mpz(1), mpz(0)
    for r, total in enumerate(row[: len(counts)]):
        # The first table outside is (x1, x2), or the next one along the diagonal.
        if inside(x1, x2, count, before, total):
            if x1 == n1:
                break
            if x2 == 0:
                x1, count = x1 + 1, count * (n1 - x1) // (x1 + 1)
                before = row[r + 1] - count
                continue
            before += count
            count = count * ((n1 - x1) * x2) // ((x1 + 1) * (n2 - x2 + 1))
            x1, x2 = x1 + 1, x2 - 1
        counts[r], outside[r] = before, count
        if x2 < n2:
            count = count * (n2 - x2) // (x2 + 1)
            before = (before * (n1 + n2 - r) - count * x1) // (r + 1)
            x2 += 1
        else:
            x1, count = x1 + 1, count * (n1 - x1) // (x1 + 1)
    return counts, outside


def both_tails(lower: Event) -> Event:
    """A lower region joined with its mirror image. Where the two meet they fill the diagonal."""
    n = lower.n
    sums = zip(lower.counts[: n // 2 + 1], reversed(lower.counts), binomial_row(n), strict=False)
    return Event(
        palindrome([both if (both := left + right) < total else total for left, right, total in sums], n)
    )


def least_probable_region(n1: int, n2: int, level: mpq) -> Event:
    """On each diagonal, as many of the least probable tables as fit in `level`. Tied tables go together."""
    require_size(n1, n2)
    n = n1 + n2
    left, right = _Edge(n1, n2), _Edge(n2, n1)
    half = []
    for r, total in enumerate(binomial_row(n)[: n // 2 + 1]):
        room = total * level.numerator // level.denominator
        if room >= total:
            half.append(total)
            continue
        # Give back tables until those taken fit, and are less probable than all the others.
        while (
            left.x + right.x > r
            or left.before + right.before > room
            or (max(left.last(), right.last()) >= min(left.count, right.count))
        ):
            (left if left.last() >= right.last() else right).retreat()
        while left.x + right.x < r:
            least = min(left.count, right.count)
            tied = [edge for edge in (left, right) if edge.count == least]
            if left.before + right.before + least * len(tied) > room:
                break
            for edge in tied:
                edge.advance()
        half.append(left.before + right.before)
        left.next_diagonal()
        right.next_diagonal()
    return Event(palindrome(half, n))


class _Edge:
    """The first table not taken from one end of a diagonal: x of `own` in one group, y of `other`."""

    def __init__(self, own: int, other: int) -> None:
        self._own, self._other = own, other
        self.x, self._y, self.count, self.before = 0, 0, mpz(1), mpz(0)

    def last(self) -> mpz:
        """The count of the last table taken, or 0."""
        x, y = self.x, self._y
        return self.count * (x * (self._other - y)) // ((self._own - x + 1) * (y + 1))

    def retreat(self) -> None:
        self.count = self.last()
        self.x, self._y, self.before = self.x - 1, self._y + 1, self.before - self.count

    def advance(self) -> None:
        x, y = self.x, self._y
        self.before += self.count
        self.count = self.count * ((self._own - x) * y) // ((x + 1) * (self._other - y + 1))
        self.x, self._y = x + 1, y - 1

    def next_diagonal(self) -> None:
        x, y = self.x, self._y
        if y < self._other:
            self.count = self.count * (self._other - y) // (y + 1)
            self.before = (self.before * (self._own + self._other - x - y) - self.count * x) // (x + y + 1)
            self._y += 1
        else:
            self.x, self.count = x + 1, self.count * (self._own - x) // (x + 1)
