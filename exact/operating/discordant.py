"""Size, power and sample size of a test that looks only at the discordant pairs.

Given that there are m of them, what it rejects does not depend on n, so every n shares that work.
"""

import math
from fractions import Fraction
from functools import partial
from typing import cast

from flint import arb, fmpq_poly
from gmpy2 import mpq

from exact import limits
from exact.arith.balls import to_fmpq
from exact.arith.real import Real, enclosed
from exact.caching import cached
from exact.designs.paired.design import DiscordantPairs
from exact.designs.two_binomials.region import pmf_balls
from exact.distributions.binomial import Binomial
from exact.inference.nuisance.supremum import polynomial_supremum
from exact.operating.planning import DEFAULT_POWER, Horizon, require_effect, rough_size, search
from exact.operating.results import PowerResult, SampleSizeResult, SizeResult
from exact.registry.case import Case
from exact.registry.inputs import DEFAULT_ALPHA, Inputs, Level, Probability
from exact.solve.search import accepted_run

# Up to this many pairs the power is given as a fraction.
_EXACT_PAIRS = 200


def size(test: Case, plan: Inputs, p: Probability | None = None, alpha: Level = DEFAULT_ALPHA) -> SizeResult:
    """The probability that the test rejects a true null hypothesis, or its supremum over p.

    p is the probability that a pair is discordant.
    """
    n = plan["n"]
    if p is not None:
        return SizeResult(size=_power(test, alpha, p / 2, p / 2, n))
    limits.ALGEBRA_DEGREE.require(n, "n")
    share, polynomial = fmpq_poly([0, 1]), fmpq_poly([])
    for m in range(n + 1):
        rejects = cast(mpq, _given_discordant(test, alpha, Fraction(1, 2), m).settled_rational())
        polynomial = polynomial * (1 - share) + to_fmpq(rejects * math.comb(n, m)) * share**m
    highest, at = polynomial_supremum(polynomial)
    return SizeResult(size=highest, at=at)


def power(test: Case, truth: Inputs, alpha: Level = DEFAULT_ALPHA) -> PowerResult:
    """The probability that the test rejects with n pairs.

    p10 is the probability of a success in the first measurement only, and p01 in the second only.
    """
    return PowerResult(power=_power(test, alpha, truth["p10"], truth["p01"], truth["n"]))


def sample_size(
    test: Case,
    truth: Inputs,
    power: Level = DEFAULT_POWER,
    alpha: Level = DEFAULT_ALPHA,
    horizon: Horizon | None = None,
) -> SampleSizeResult:
    """The first number of pairs at which the test reaches the power."""
    p10, p01 = truth["p10"], truth["p01"]
    require_effect(p10 - p01, test.alternative)
    rough = rough_size(p10 - p01, p10 + p01, alpha, power, test.alternative)
    return search(partial(_power, test, alpha, p10, p01), power, rough, horizon)


def _power(test: Case, alpha: Fraction, p10: Fraction, p01: Fraction, n: int) -> Real:
    limits.SAMPLE_SIZE.require(n, "the number of pairs")
    given = _given_each(test, alpha, p10 / (p10 + p01 or 1))
    given += (_given_discordant(test, alpha, p10 / (p10 + p01 or 1), m) for m in range(len(given), n + 1))

    def ball(bits: int) -> arb:
        return sum(
            (p * each.ball(bits) for p, each in zip(pmf_balls(n, p10 + p01), given, strict=False)), arb(0)
        )

    def exactly() -> mpq | None:
        discordant = Binomial(n, p10 + p01)
        terms = [(discordant.pmf(m) * given[m]).settled_rational() for m in range(n + 1)]
        return None if None in terms else sum(filter(None, terms), mpq(0))

    return enclosed(ball, exactly, cheap=n <= _EXACT_PAIRS)


@cached(4)
def _given_each(test: Case, alpha: Fraction, share: Fraction) -> list[Real]:
    """The probabilities of rejecting at 0, 1, … discordant pairs, as far as they have been needed."""
    return []


def _given_discordant(test: Case, alpha: Fraction, share: Fraction, m: int) -> Real:
    design = cast(DiscordantPairs, test.method.design)

    def accepts(first_only: int) -> bool:
        result = test.at(design.outcome(first_only, m - first_only, 1))
        return result is None or result.pvalue > alpha

    anchors = {"less": [m], "greater": [0]}.get(test.alternative, [m // 2])
    reach = math.isqrt(m)
    run = accepted_run(accepts, anchors, 0, m, (m // 2 - reach, m // 2 + reach))
    return Real(1) if run is None else Binomial(m, share).outside(range(run[0], run[1] + 1))
