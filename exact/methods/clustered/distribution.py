"""The beta-binomial family, given by (n, p, rho) or by (n, a, b)."""

from fractions import Fraction

from exact.arith.real import Real
from exact.designs.one_sample.examples import BETA_BINOMIAL
from exact.distributions.beta_binomial import by_correlation, variance
from exact.distributions.family import Family
from exact.errors import InputError
from exact.methods.distribution_functions import family
from exact.methods.one_sample.families import Trials
from exact.registry.inputs import Positive, Probability
from exact.registry.method import method
from exact.registry.results import ValueResult

MAHARRY = "Maharry (2006)"


@family(source=MAHARRY, examples=BETA_BINOMIAL)
def beta_binomial(
    n: Trials,
    p: Probability | None = None,
    rho: Probability | None = None,
    a: Positive | None = None,
    b: Positive | None = None,
) -> Family:
    """The successes in n trials whose common probability is beta distributed.

    P(X = k) = C(n, k)·B(a + k, b + n − k)/B(a, b). Give a and b, or else the mean probability p = a/(a + b) and the
    correlation of two trials rho = 1/(a + b + 1). Maharry's Φ is rho/(1 − rho). With rho = 0 this is the
    binomial, and with rho = 1 all of the trials succeed or none does.

    >>> beta_binomial(5, p=Fraction(7, 10), rho=Fraction(1, 2)).pmf(5).digits()
    '0.46561725'
    """
    return by_correlation(n, *_mean_and_correlation(p, rho, a, b))


@method(source=MAHARRY, name="beta_binomial.mean")
def mean(
    n: Trials,
    p: Probability | None = None,
    rho: Probability | None = None,
    a: Positive | None = None,
    b: Positive | None = None,
) -> ValueResult:
    """The mean of the beta-binomial, n·p.

    >>> mean(5, a=1, b=2).value.rational
    Fraction(5, 3)
    """
    return ValueResult(value=Real(beta_binomial(n, p, rho, a, b).mean))


@method(source=MAHARRY, name="beta_binomial.variance")
def inflated_variance(
    n: Trials,
    p: Probability | None = None,
    rho: Probability | None = None,
    a: Positive | None = None,
    b: Positive | None = None,
) -> ValueResult:
    """The variance of the beta-binomial, n·p·(1 − p)·(1 + (n − 1)·rho).

    >>> inflated_variance(5, p=0.7, rho=0.5).value.digits()
    '3.15'
    """
    return ValueResult(value=Real(variance(n, *_mean_and_correlation(p, rho, a, b))))


def _mean_and_correlation(
    p: Fraction | None, rho: Fraction | None, a: Fraction | None, b: Fraction | None
) -> tuple[Fraction, Fraction]:
    if p is not None and rho is not None and a is None and b is None:
        return p, rho
    if a is not None and b is not None and p is None and rho is None:
        return a / (a + b), 1 / (a + b + 1)
    raise InputError("the beta-binomial needs either p and rho, or a and b. Give one pair, and no more.")
