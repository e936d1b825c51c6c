"""The parameters at which each family is checked."""

from collections.abc import Callable
from typing import NamedTuple


class Examples(NamedTuple):
    """Sets of parameters, with semicolons between them.

    The `small` ones have n for the size of the case, and make outcomes tie. The `hard` ones are degenerate, tiny,
    lopsided, or past 2^31 and 2^53. `tying` gives the parameter at which each ratio of neighbouring probabilities
    is `scale` times what it is in the first small one.
    """

    small: str
    hard: str
    tying: Callable[[float, int], float] | None = None


BINOMIAL = Examples(
    "n={n} p=0.5; n={n} p=0.2; n={n} p=0.75",
    "n=10 p=0; n=10 p=1; n=29 p=0.1; n=100 p=0.5; n=1200 p=0.3; n=10000 p=0.00004; n=50 p=1e-18; "
    "n=1000000 p=0.25; n=2147483659 p=1e-8; n=9007199254740994 p=1e-15",
    lambda scale, size: scale / (1 + scale),
)
POISSON = Examples(
    "mu={n}; mu={n}/4",
    "mu=0; mu=1e-20; mu=6.5; mu=30; mu=800; mu=100000; mu=4000000",
    lambda scale, size: scale * size,
)
HYPERGEOMETRIC = Examples(
    "population={twice} successes={n} draws={n}; population={twice} successes=2 draws={n}",
    "population=20 successes=0 draws=5; population=20 successes=7 draws=20; "
    "population=50 successes=45 draws=20; population=2400 successes=1200 draws=1100; "
    "population=1000000 successes=3000 draws=200; population=4294967301 successes=100000 draws=10; "
    "population=9007199254740994 successes=1000 draws=10",
)
NONCENTRAL_HYPERGEOMETRIC = Examples(
    "population={twice} successes={n} draws={n} odds=2; population={twice} successes=2 draws={n} odds=0.25",
    "population=50 successes=45 draws=20 odds=1; population=60 successes=25 draws=30 odds=1e-6; "
    "population=287 successes=45 draws=197 odds=0.03; population=2400 successes=1200 draws=1100 odds=3; "
    "population=1000000 successes=3000 draws=200 odds=50",
)
NEGATIVE_BINOMIAL = Examples(
    "r={n} p=0.5; r={n}/2 p=0.8",
    "r=3 p=1; r=0.001 p=0.3; r=20 p=0.25; r=1500.5 p=0.6; r=2 p=0.001; r=1000000 p=0.999; "
    "r=1e12 p=0.99999999999",
    lambda scale, size: 1 - scale / 2,
)
BETA_BINOMIAL = Examples(
    "n={n} a=1 b=1; n={n} a=0.5 b=2; n={n} p=0.7 rho=0.5",
    "n=30 a=0.001 b=0.002; n=100 a=2.5 b=40; n=1000 a=600 b=400; n=20 a=1e8 b=3e8; n=1000 a=5e12 b=5e12; "
    "n=10 p=0.3 rho=0; n=100 p=0.05 rho=0.2; n=1000 p=0.5 rho=1e-13",
)
TRINOMIAL = Examples("n={n} p=0.25; n={n} p=0.1", "n=10 p=0; n=11 p=0.5; n=100 p=0.24; n=600 p=0.01")
SKELLAM = Examples(
    "mu1={n} mu2={n}; mu1=0.5 mu2={n}",
    "mu1=0.001 mu2=0.002; mu1=5.5 mu2=5.5; mu1=100 mu2=2; mu1=900 mu2=1000",
)
