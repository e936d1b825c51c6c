"""The normal, χ², t and F distributions, on which the large-sample methods rest.

Each tail is computed directly, and never as 1 minus a number near 1, so it keeps its digits far out.
"""

from collections.abc import Callable
from itertools import accumulate, count

from flint import arb, ctx
from gmpy2 import mpq

from exact.arith.balls import Rational, binary_exponent, precision
from exact.arith.functions import apply
from exact.arith.real import INFINITY, Number, Real, as_real
from exact.caching import cached
from exact.distributions.log_concave import log_concave_sum

_HALF = mpq(1, 2)
_HUGE_DF = 10**5


def normal_sf(z: Number) -> Real:
    """P(Z > z) for a standard normal Z.

    >>> normal_sf(40).digits(10)
    '3.655893541e-350'
    """
    return _symmetric_sf(as_real(z), lambda size: apply(_normal_tail, size))


def normal_pvalue(z: Number, alternative: str) -> Real:
    """The tail beyond z on the side of the alternative, or both tails beyond |z|."""
    return _pvalue(normal_sf, as_real(z), alternative)


def t_sf(t: Number, df: Number) -> Real:
    """P(T > t) for Student's T. The degrees of freedom are positive, and need not be whole."""
    t = as_real(t)
    if df == 1 and t.definition is None and abs(t) == 1:
        return (2 - t) / 4
    return _symmetric_sf(t, lambda size: apply(_t_tail, size, df))


def t_pvalue(t: Number, df: Number, alternative: str) -> Real:
    """The tail beyond t on the side of the alternative, or both tails beyond |t|."""
    return _pvalue(lambda x: t_sf(x, df), as_real(t), alternative)


def chi2_sf(x: Number, df: Number) -> Real:
    """P(X ≥ x) for a χ² variable X. With no degrees of freedom, X is 0.

    >>> chi2_sf(2, 2).digits(10)
    '0.3678794412'
    """
    x = as_real(x)
    if x <= 0:
        return Real(1)
    if not x.is_finite or df == 0:
        return Real(0)
    return 1 - apply(_chi2_lower_tail, x, df) if 2 * x < df else apply(_chi2_upper_tail, x, df)


def f_sf(ratio: Rational, df1: int, df2: int) -> Real:
    """P(F > ratio) for Fisher's F, at a positive rational."""
    if ratio == 1 and df1 == df2:
        return Real(_HALF)
    if ratio < 1:
        return 1 - f_sf(1 / mpq(ratio), df2, df1)
    return apply(_f_tail, ratio, df1, df2)


@cached(256, setup=True)
def normal_quantile(q: Rational) -> Real:
    """The z with P(Z ≤ z) = q, for a rational q in [0, 1]."""
    if q > _HALF:
        return -normal_quantile(1 - q)
    if q == 0 or q == _HALF:
        return Real(0) if q else -INFINITY
    if 4 * q < 1:
        return -apply(_beyond_which, 2 * q)
    return -apply(_within_which, 1 - 2 * q)


@cached(256, setup=True)
def z(level: Rational) -> Real:
    """The two-sided critical value: P(|Z| ≤ z) = level, for a rational level in [0, 1].

    >>> z(mpq(19, 20)).digits(10)
    '1.959963985'
    """
    return normal_quantile((1 + mpq(level)) / 2)


def _symmetric_sf(x: Real, tail: Callable[[Real], Real]) -> Real:
    sign = x.compare(0)
    if not sign:
        return Real(_HALF)
    beyond = tail(sign * x) if x.is_finite else Real(0)
    return beyond if sign > 0 else 1 - beyond


def _pvalue(sf: Callable[[Real], Real], x: Real, alternative: str) -> Real:
    if alternative == "two-sided":
        return 2 * sf(abs(x))
    return sf(-x if alternative == "less" else x)


def _normal_tail(z: arb) -> arb:
    return (z / arb(2).sqrt()).erfc() / 2


def _beyond_which(probability: arb) -> arb:
    return probability.erfcinv() * arb(2).sqrt()


def _within_which(probability: arb) -> arb:
    return probability.erfinv() * arb(2).sqrt()


def _t_tail(t: arb, df: arb) -> arb:
    """Arb's incomplete beta function is slow or wide where its argument is all but 1, or df is huge."""
    bits, half = ctx.prec, arb(1) / 2
    with _guarded(df):
        square = t * t
        if square > 3 * bits:
            return _far_t_tail(square, df, bits)
        if df > _HUGE_DF and 2 * square < df and square < 4 * bits:
            return _near_t_tail(square, df, bits)
        if square < 1:
            return (1 - (square / (df + square)).beta_lower(half, df / 2, regularized=1)) / 2
        return (df / (df + square)).beta_lower(df / 2, half, regularized=1) / 2


def _near_t_tail(square: arb, df: arb, bits: int) -> arb:
    """1/2 − P(0 < T ≤ t), by a series with falling ratios. The difference cancels under t² bits."""
    with precision(ctx.prec + 4 * bits):
        share = square / (df + square)
        terms = accumulate(
            count(), lambda term, k: term * share * (df + 2 * k + 1) / (2 * k + 3), initial=arb(1)
        )
        return arb(1) / 2 - df * share.sqrt() * _t_scale(square, df) * log_concave_sum(terms) / 2


def _t_scale(square: arb, df: arb) -> arb:
    """(1 + t²/df)^(−df/2)·Γ((df + 1)/2)/(√π·Γ(df/2 + 1))."""
    logarithm = ((df + 1) / 2).lgamma() - (df / 2 + 1).lgamma() - df / 2 * (square / df).log1p()
    return logarithm.exp() / arb.pi().sqrt()


def _far_t_tail(square: arb, df: arb, bits: int) -> arb:
    """By the series of ₂F₁(1, 1/2; df/2 + 1; −df/t²).

    That is the mean of 1/(1 + U·df/t²) for a beta variable U, so the rest is smaller than the next term.
    """
    total, term = arb(0), arb(1)
    for k in range(bits):
        total += term
        term *= -(2 * k + 1) * df / ((df + 2 * k + 2) * square)
        if abs(term) < arb((1, -bits)):
            break
    return _t_scale(square, df) * (1 + df / square).sqrt() * (total + term.union(0)) / 2


def _f_tail(ratio: arb, df1: arb, df2: arb) -> arb:
    with _guarded(df1 + df2):
        return (df2 / (df2 + df1 * ratio)).beta_lower(df2 / 2, df1 / 2, regularized=1)


def _chi2_upper_tail(x: arb, df: arb) -> arb:
    with _guarded(df):
        return (x / 2).gamma_upper(df / 2, regularized=1)


def _chi2_lower_tail(x: arb, df: arb) -> arb:
    with _guarded(df):
        return (x / 2).gamma_lower(df / 2, regularized=1)


def _guarded(df: arb) -> precision:
    """Extra bits for those that powers of the order of df lose."""
    return precision(ctx.prec + 2 * abs(binary_exponent(df)))
