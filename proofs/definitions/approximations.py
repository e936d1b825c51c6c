"""The z, t and F tests of two proportions."""

from fractions import Fraction

from proofs.definitions.arithmetic import HALF, beta_tails, mp, normal_pvalue, real, sided, signed_root, t_sf
from proofs.definitions.claims import Fields, defines
from proofs.definitions.two_groups import signed_z_squared


@defines("pooled_z")
def _pooled_z(x1: int, n1: int, x2: int, n2: int, alternative: str) -> Fields:
    score = signed_root(signed_z_squared(x1, n1, x2, n2))
    return {"pvalue": normal_pvalue(score, alternative), "statistic": score}


@defines("goodman")
def _goodman(x1: int, n1: int, x2: int, n2: int, alternative: str) -> Fields:
    score = signed_root(signed_z_squared(x1, n1, x2, n2, False))
    return {"pvalue": normal_pvalue(score, alternative), "statistic": score**2, "df": 1, "z": score}


@defines("gart")
def _gart(x1: int, n1: int, x2: int, n2: int, alternative: str) -> Fields:
    a, b, c, d = cells = [each + HALF for each in (x1, n1 - x1, x2, n2 - x2)]
    score = mp.log(real(a * d / (b * c))) / mp.sqrt(real(sum(1 / each for each in cells)))
    return {"pvalue": normal_pvalue(score, alternative), "statistic": score**2, "df": 1, "z": score}


@defines("dagostino")
def _dagostino(x1: int, n1: int, x2: int, n2: int, alternative: str, variance: str) -> Fields:
    if variance != "total":
        raise NotImplementedError(variance)
    if not (df := n1 + n2 - 2):
        return {}
    t = signed_root(signed_z_squared(x1, n1, x2, n2) * Fraction(df, n1 + n2))
    return {"pvalue": sided(t_sf(-t, df), t_sf(t, df), alternative), "statistic": t, "df": df}


@defines("cox")
def _cox(x1: int, n1: int, x2: int, n2: int, alternative: str) -> Fields:
    df1, df2 = 2 * x1 + 1, 2 * x2 + 1
    f = Fraction(n1 * df2, n2 * df1)
    below, above = beta_tails(df1 * f / (df1 * f + df2), HALF * df1, HALF * df2)
    return {"pvalue": sided(above, below, alternative), "statistic": f, "df1": df1, "df2": df2}
