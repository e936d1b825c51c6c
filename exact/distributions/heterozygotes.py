"""The number of heterozygotes given the counts of two alleles, when alleles pair at random (Levene, 1949)."""

import math
from collections.abc import Hashable
from fractions import Fraction

import gmpy2
from flint import arb
from gmpy2 import mpq, mpz

from exact.arith.balls import precision
from exact.arith.combinatorics import log_binomial
from exact.distributions.family import rough, rough_root
from exact.distributions.unimodal import Unimodal
from exact.solve.search import first_true


class Heterozygotes(Unimodal):
    """Of n subjects with `copies` of one allele. X is half their number, rounded down: the copies fix its parity."""

    high: int

    def __init__(self, n: int, copies: int) -> None:
        self._n, self._rare = n, min(copies, 2 * n - copies)
        self.low, self.high = 0, self._rare // 2
        self.mode = first_true(self._falls_after, math.floor(self.mean), 0, self.high - 1)

    @property
    def key(self) -> Hashable:
        return "heterozygotes", self._n, self._rare

    @property
    def mean(self) -> Fraction:
        return (Fraction(self._rare * (2 * self._n - self._rare), 2 * self._n - 1) - self._rare % 2) / 2

    @property
    def spread(self) -> float:
        return rough_root(mpq(self.mean) ** 2 / self._n)

    def ratio(self, k: int) -> tuple[int, int]:
        rare, mixed, common = self._genotypes(k)
        return 4 * rare * common, (mixed + 1) * (mixed + 2)

    def pmf_ball(self, k: int, bits: int) -> arb:
        (rare, mixed, _), n = self._genotypes(k), self._n
        with precision(bits + n.bit_length() + 32):
            ways = log_binomial(n, mixed) + log_binomial(n - mixed, rare) + mixed * arb.const_log2()
            return (ways - log_binomial(2 * n, self._rare)).exp()

    def pmf_rational(self, k: int) -> mpq:
        (rare, mixed, _), n = self._genotypes(k), self._n
        return mpq(
            gmpy2.comb(n, mixed) * gmpy2.comb(n - mixed, rare) * mpz(2) ** mixed,
            gmpy2.comb(2 * n, self._rare),
        )

    def exact_bits(self, k: int) -> float:
        return rough(self._rare * (2 * self._n).bit_length())

    def _genotypes(self, k: int) -> tuple[int, int, int]:
        mixed = 2 * k + self._rare % 2
        return self.high - k, mixed, self._n - mixed - (self.high - k)

    def _falls_after(self, k: int) -> bool:
        numerator, denominator = self.ratio(k)
        return numerator <= denominator
