"""The maximum likelihood estimate for one group of litters."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any, ClassVar, Literal

from gmpy2 import mpq

from exact import limits
from exact.arith.functions import apply, log, total
from exact.arith.real import INFINITY, Formula, Real
from exact.caching import cached
from exact.designs.clustered.design import CLUSTERED
from exact.designs.clustered.litters import Counts, File, Group, Litters, Sizes, from_lists
from exact.errors import InputError
from exact.methods.clustered.distribution import MAHARRY
from exact.methods.clustered.information import information
from exact.methods.clustered.likelihood import Likelihood
from exact.registry.declarations import Cost
from exact.registry.method import method
from exact.registry.results import Result

Variance = Literal["known-rho", "estimated-rho"]


class Estimate:
    """The maximum of a group's likelihood. `phi` is None where the data say nothing of it.

    At a boundary the group acts as independent trials, litters or members, which `trials` then counts.
    """

    def __init__(self, litters: Litters) -> None:
        self.sizes = Counter(size for _, size in litters)
        limits.LITTER_SIZE.require(max(self.sizes), "the size of the largest litter")
        self.likelihood = Likelihood.of(litters)
        responders, members = sum(self.likelihood.yes), sum(self.likelihood.all)
        self._variances: dict[Variance, Real] = {}
        self.phi: Real | None = None
        self.trials: tuple[int, int] | None = responders, members
        self.p = Real(mpq(responders, members))
        if self.likelihood.mixed_litters:
            self.p, self.phi = self.likelihood.maximum()
            self.trials = self.trials if self.phi == 0 else None
        elif 0 < responders < members and members > len(litters):
            self.trials = self.likelihood.yes[0], len(litters)
            self.p, self.phi = Real(mpq(*self.trials)), INFINITY

    @property
    def boundary(self) -> str | None:
        """A sentence on the boundary case, if this is one."""
        if self.trials is None:
            return None
        if self.phi == 0:
            return "The maximum is on the boundary rho = 0, which is the binomial."
        if self.phi is not None:
            return "The maximum is on the boundary rho = 1: in each litter all responded or none did."
        if self.p == 0 or self.p == 1:
            who = "There are no responders" if self.p == 0 else "All are responders"
            return f"{who}, so the maximum is on the boundary p = {self.p} and every rho fits equally well."
        return "Every litter has one member, so every rho fits equally well."

    def variance(self, kind: Variance) -> Real:
        """The large-sample variance of the estimate of p."""
        if self.trials is not None:
            return self.p * (1 - self.p) / self.trials[1]

        def formula(p: Any, phi: Any) -> Any:
            pp, p_phi, phi_phi = information(self.sizes, p, phi)
            return 1 / (pp if kind == "known-rho" else pp - p_phi * p_phi / phi_phi)

        assert self.phi is not None
        return self._variances.setdefault(kind, Real(Formula(formula, (self.p, self.phi))))


@cached(1024)
def estimate(litters: Litters) -> Estimate:
    return Estimate(litters)


class FitResult(Result):
    main = ("p", "rho")
    meanings: ClassVar[Mapping[str, str]] = {
        "information_p": "expected information in p and rho: first diagonal entry",
        "information_p_rho": "off the diagonal",
        "information_rho": "second diagonal entry",
    }

    p: Real
    rho: Real | None
    loglikelihood: Real
    information_p: Real
    information_p_rho: Real | None
    information_rho: Real | None


@method(source=MAHARRY, name="beta_binomial.fit", design=CLUSTERED, cost=Cost(60, 20, 100))
def fit(
    counts: Counts | None = None,
    sizes: Sizes | None = None,
    file: File | None = None,
    group: Group | None = None,
) -> FitResult:
    """The maximum likelihood estimate of p and rho from litters, proved to be the global maximum.

    `counts` are the responders in each litter, and `sizes` is one size for all or one for each. A `file` can
    stand for both, with `group` if it has several. The log-likelihood includes the binomial coefficients.
    The information is Fisher's expected information at the estimate.

    A note names each boundary case. rho is 0 if no overdispersion fits better than none, and 1 if no litter
    is mixed. It has no value if there are no responders, if all are, or if every litter has one member.

    >>> result = fit([1, 0, 3, 5, 2], 5)
    >>> result.p.digits(10), result.rho.digits(10)
    ('0.4515633522', '0.3647627992')
    """
    (litters,), notes = read_groups(file, {"": (counts, sizes, group)})
    found = estimate(litters)
    p, phi = found.p, found.phi
    boundary = (found.boundary,) if found.boundary else ()
    fields = {"p": p, "loglikelihood": _loglikelihood(litters, found)}
    if phi is None or not phi.is_finite:
        variance = found.variance("known-rho")
        fields["information_p"] = 1 / variance if variance else INFINITY
        fields |= {} if phi is None else {"rho": Real(1), "information_rho": INFINITY}
    else:
        fields["rho"] = phi / (1 + phi)
        for at, name in enumerate(["information_p", "information_p_rho", "information_rho"]):
            fields[name] = _information_in_rho(found, phi, at)
    return FitResult(notes=notes + boundary, **fields)


Given = tuple[tuple[int, ...] | None, tuple[int, ...] | None, str | None]


def read_groups(file: str | None, given: Mapping[str, Given]) -> tuple[list[Litters], tuple[str, ...]]:
    """The groups of a request and notes on them, from the counts, sizes and group name for each suffix."""
    if file is None:
        if any(group for _, _, group in given.values()):
            raise InputError("a group's name chooses litters from a file. Give file=… too, or leave it out.")
        return [from_lists(counts, sizes, suffix) for suffix, (counts, sizes, _) in given.items()], ()
    if any(counts or sizes for counts, sizes, _ in given.values()):
        raise InputError("the litters are given twice. Give either a file, or counts and sizes.")
    from exact.methods.clustered.litter_file import from_file

    return from_file(file, {f"group{suffix}": group for suffix, (_, _, group) in given.items()})


def _loglikelihood(litters: Litters, found: Estimate) -> Real:
    if found.trials is None:
        kernel = apply(found.likelihood.value, found.p, found.phi)
    else:
        x, n = found.trials
        kernel = total(count * log(mpq(count, n)) for count in (x, n - x) if count)
    return kernel + total(times * log(math.comb(n, y)) for (y, n), times in Counter(litters).items())


def _information_in_rho(found: Estimate, phi: Real, order: int) -> Real:
    """The entry with `order` derivatives in rho. Each brings the factor dΦ/dρ = (1 + Φ)²."""
    if order == 1 and found.likelihood.yes == found.likelihood.no:
        return Real(0)
    return Real(
        Formula(
            lambda p, phi: information(found.sizes, p, phi)[order] * (1 + phi) ** (2 * order), (found.p, phi)
        )
    )
