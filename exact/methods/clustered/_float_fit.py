"""Many samples of one group of litters, and their beta-binomial fits in floating point.

In every array the last axis runs over the samples.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Samples:
    """`frequencies[n][y]` counts the litters of size n with y responders, in each sample."""

    def __init__(self, frequencies: Mapping[int, Array]) -> None:
        self._frequencies = frequencies
        self.sizes = {n: int(table[:, 0].sum()) for n, table in frequencies.items()}
        self.litters = sum(self.sizes.values())
        self.members = sum(n * litters for n, litters in self.sizes.items())
        self.share: Array = (
            np.sum([np.arange(n + 1) @ table for n, table in frequencies.items()], 0) / self.members
        )
        self._posterior_means: dict[float, Array] = {}

    @classmethod
    def of_one(cls, counts: Sequence[int], sizes: Sequence[int]) -> "Samples":
        y, n = np.broadcast_arrays(np.atleast_1d(counts), sizes)
        return cls(
            {int(size): np.bincount(y[n == size], minlength=size + 1)[:, None] for size in np.unique(n)}
        )

    @cached_property
    def scatter(self) -> tuple[Array, Array]:
        """Σ (y − n·p)² at the share p of responders, and Σ n·p·(1 − p)."""
        squares = [
            (table * (np.arange(n + 1)[:, None] - n * self.share) ** 2).sum(0)
            for n, table in self._frequencies.items()
        ]
        return np.sum(squares, 0), self.members * self.share * (1 - self.share)

    @cached_property
    def fits(self) -> "Fits":
        likelihood, back = self._distinct
        with np.errstate(all="ignore"):
            return Fits(self.sizes, *(each[back] for each in likelihood.maximum))

    def posterior_mean(self, prior: float) -> Array:
        likelihood, back = self._distinct
        if prior not in self._posterior_means:
            self._posterior_means[prior] = likelihood.posterior_mean(prior)[back]
        return self._posterior_means[prior]

    @cached_property
    def _distinct(self) -> tuple["_Likelihood", Array]:
        """The likelihoods that occur, and which of them each sample has."""
        tallies = np.zeros((2, max(self.sizes), len(self.share)))
        for n, table in self._frequencies.items():
            tallies[0, :n] += table[:0:-1].cumsum(0)[::-1]
            tallies[1, :n] += table[:-1].cumsum(0)[::-1]
        rows = np.ascontiguousarray(tallies.reshape(-1, len(self.share)).T)
        _, first, back = np.unique(
            rows.view(f"V{rows[0].nbytes}").ravel(), return_index=True, return_inverse=True
        )
        return _Likelihood(tallies[0][:, first], tallies[1][:, first], _members_tally(self.sizes)), back


class Fits:
    """`trials` is NaN inside the parameter space. On its boundary it counts the independent trials, and Φ is 0."""

    def __init__(self, sizes: Mapping[int, int], p: Array, phi: Array, trials: Array) -> None:
        self._sizes, self.p, self.phi, self.trials = sizes, p, phi, trials

    def variance(
        self, p: Array, phi_is_known: bool, rows: Array | slice = slice(None)
    ) -> tuple[Array, Array]:
        """The variance at p, and whether p lies past one of its poles, which are outside [0, 1]."""
        trials = self.trials[rows]
        variance, is_past = p * (1 - p) / trials, np.zeros(len(p), bool)
        inner = np.isnan(trials)
        p, phi = p[inner], self.phi[rows][inner]
        r = np.arange(max(self._sizes))[:, None]
        yes, no, members = p + r * phi, 1 - p + r * phi, 1 + r * phi
        mean_yes, mean_no = self._mean_tallies(yes, no, members)
        for_yes, for_no = mean_yes / yes**2, mean_no / no**2
        information = bottom = (for_yes + for_no).sum(0)
        if not phi_is_known:
            cross = (r * (for_yes - for_no)).sum(0)
            in_phi = (r * r * (for_yes + for_no - _members_tally(self._sizes) / members**2)).sum(0)
            information = information - cross**2 / in_phi
            bottom = information * in_phi * p * (1 - p)
        variance[inner] = 1 / information
        is_past[inner] = (bottom < 0) ^ np.logical_xor.reduce(yes * no < 0)
        return variance, is_past

    def _mean_tallies(self, yes: Array, no: Array, members: Array) -> tuple[Array, Array]:
        mean_yes, mean_no = np.zeros_like(yes), np.zeros_like(no)
        for n, litters in self._sizes.items():
            probabilities = np.empty((n + 1, yes.shape[1]))
            probabilities[0] = litters * (no[:n] / members[:n]).prod(0)
            for y in range(n):
                probabilities[y + 1] = probabilities[y] * yes[y] / no[n - 1 - y] * ((n - y) / (y + 1))
            above = below = np.zeros(yes.shape[1])
            for r in reversed(range(n)):
                above, below = above + probabilities[r + 1], below + probabilities[n - 1 - r]
                mean_yes[r] += above
                mean_no[r] += below
        return mean_yes, mean_no


class _Likelihood:
    """The tallies of `exact.methods.clustered.likelihood`, with a column for each sample."""

    def __init__(self, yes: Array, no: Array, members: Array) -> None:
        self._yes, self._no, self._all = yes, no, members
        self._r = np.arange(len(members))[:, None]

    @cached_property
    def maximum(self) -> tuple[Array, Array, Array]:
        """p, Φ and the independent trials, as `Fits` holds them."""
        litters, members = self._all[0, 0], self._all.sum()
        mixed = self._yes[0] + self._no[0] > litters
        p, phi, trials = self._yes.sum(0) / members, np.zeros(len(mixed)), np.full(len(mixed), members)
        all_or_none = ~mixed & (p > 0) & (p < 1)
        p[all_or_none], trials[all_or_none] = self._yes[0, all_or_none] / litters, litters
        p[mixed], phi[mixed] = self._only(mixed)._climb()
        return p, phi, np.where(phi > 0, np.nan, trials)

    def posterior_mean(self, prior: float) -> Array:
        p, phi, trials = self.maximum
        means = (p * trials + prior) / (trials + 2 * prior)
        inner, members = self._only(phi > 0), self._all.sum()
        # Gauss's rules are exact with members/2 nodes. Fewer resolve a peak that is no narrower than a binomial's.
        count = math.ceil(min(members / 2, 4.5 * math.sqrt(members))) + 2
        nodes, weights = (np.polynomial.chebyshev.chebgauss if prior else np.polynomial.legendre.leggauss)(
            count
        )
        nodes = (nodes + 1) / 2
        shifts = inner._r * phi[phi > 0]
        logs = np.array([inner._concave_part(node, shifts) for node in nodes])
        mass = np.exp(logs - logs.max(0)) * (weights if prior else weights / (nodes * (1 - nodes)))[:, None]
        means[phi > 0] = nodes @ mass / mass.sum(0)
        return np.asarray(means)

    def _climb(self) -> tuple[Array, Array]:
        """The best of a grid of Φ, and then Newton's method between its neighbours."""
        responders, members = self._yes.sum(0), self._all.sum()
        grid = np.r_[0, np.geomspace(0.1 / len(self._all), 2 * members, 6 + 2 * int(math.log(members)))]
        best_ps, values, p = [], [], responders / members
        for point in grid:
            p = self._best_p(p, point, steps=3)
            best_ps.append(p)
            values.append(
                self._concave_part(p, self._r * point) - (self._all * np.log1p(self._r * point)).sum()
            )
        at = np.argmax(values, 0)
        p, phi = np.take_along_axis(np.array(best_ps), at[None], 0)[0], grid[at]
        low, high = grid[np.maximum(at - 1, 0)], grid[np.minimum(at + 1, len(grid) - 1)]
        # The slope at Φ = 0, scaled to an integer, because it is often exactly 0.
        pairs_yes, pairs_no, pairs = ((self._r * each).sum(0) for each in (self._yes, self._no, self._all))
        others = members - responders
        rises = members * (pairs_yes * others + pairs_no * responders) > pairs * responders * others
        left = np.flatnonzero((at > 0) | rises)
        for _ in range(60):
            part = self._only(left)
            p[left] = part._best_p(p[left], phi[left], steps=3)
            slope, second_derivative = part._profile_slopes(p[left], phi[left])
            low[left], high[left] = np.where(slope > 0, [phi[left], high[left]], [low[left], phi[left]])
            newton = phi[left] - slope / second_derivative
            moved = np.where(
                (low[left] <= newton) & (newton <= high[left]), newton, (low[left] + high[left]) / 2
            )
            is_moving = np.abs(moved - phi[left]) > 1e-11 * moved
            phi[left], left = moved, left[is_moving]
            if not left.size:
                break
        return self._best_p(p, phi, steps=1), phi

    def _only(self, columns: Array) -> "_Likelihood":
        return _Likelihood(self._yes[:, columns], self._no[:, columns], self._all)

    def _concave_part(self, p: Array | float, shifts: Array) -> Array:
        return np.asarray((self._yes * np.log(p + shifts) + self._no * np.log(1 - p + shifts)).sum(0))

    def _best_p(self, p: Array, phi: Array, steps: int) -> Array:
        """Newton's steps on p·(1 − p) times the score, which is linear in p at Φ = 0 and at Φ = ∞."""
        shifts = self._r * phi
        for _ in range(steps):
            to_yes, to_no = 1 / (p + shifts), 1 / (1 - p + shifts)
            yes, no = self._yes * to_yes, self._no * to_no
            score, second_derivative = (yes - no).sum(0), (yes * to_yes + no * to_no).sum(0)
            step = score / np.maximum(
                second_derivative - score * (1 - 2 * p) / (p * (1 - p)), second_derivative / 4
            )
            p = np.clip(p + step, p / 4, (p + 3) / 4)
        return p

    def _profile_slopes(self, p: Array, phi: Array) -> tuple[Array, Array]:
        """The first two derivatives in Φ of the log-likelihood at the best p."""
        r = self._r
        to_yes, to_no, to_all = 1 / (p + r * phi), 1 / (1 - p + r * phi), 1 / (1 + r * phi)
        slope = (r * (self._yes * to_yes + self._no * to_no - self._all * to_all)).sum(0)
        yes, no, members = self._yes * to_yes**2, self._no * to_no**2, self._all * to_all**2
        return slope, (r * (yes - no)).sum(0) ** 2 / (yes + no).sum(0) - (r * r * (yes + no - members)).sum(0)


def _members_tally(sizes: Mapping[int, int]) -> Array:
    return np.array([[sum(count for n, count in sizes.items() if n > r)] for r in range(max(sizes))], float)
