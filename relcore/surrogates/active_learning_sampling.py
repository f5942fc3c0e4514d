"""Importance sampling of a surrogate: its failure probability, and where its sign is in doubt."""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from relcore.core.checks import Array, Indices
from relcore.core.standard_space import index_of, length
from relcore.limit_state.evaluation import LimitState
from relcore.sampling.blocks import SAMPLES_AT_ONCE
from relcore.sampling.estimate import importance
from relcore.sampling.importance_density import over_all
from relcore.sampling.importance_sampling import NEGLIGIBLE
from relcore.sampling.textbook import Mixture, weighted_estimate
from relcore.surrogates import textbook
from relcore.surrogates.kriging_fit import ModeFits

#: Normals on the origin, with these deviations and shares, keep every direction in view.
WIDE_SCALES, WIDE_SHARES = (1, 2, 3.5), (0.05, 0.1, 0.1)
RING_SHARE = 0.15  # for one normal over all the failures, which suits those that ring the origin
PICKED = 200  # samples that stand for all the failures, and as many for all the doubt
#: Of each kind, so many are centres once averaged with their neighbours, and so many as they are.
AVERAGED, PLAIN = 30, 15
FAILED_RUNS = 10  # that become centres too, lest a region that a run has found go unsampled
NARROW = 0.6  # the deviation of every third normal, for a thin region
MAX_FINAL = 10**6  # samples for the answer


class SurrogateEstimate(NamedTuple):
    pf: float
    std_error: float
    #: How far the true probability may lie below `pf` and above it, by the surrogate's error.
    error: Array
    #: Points that stand for the doubt, the share of it at each, and the covariance of g there.
    doubtful: Array
    shares: Array
    covariance: Array
    #: Points that stand for the failures.
    failed: Array
    importance: Any = None

    @property
    def interval(self) -> tuple[float, float]:
        return textbook.interval(self.pf, self.error, self.std_error)


class SurrogateSampler:
    """Each estimate samples round the failures and the doubt that the one before it found."""

    def __init__(self, state: LimitState, rng: Generator) -> None:
        self.state, self.rng = state, rng
        self._h = _density(np.empty((state.dimension, 0)), np.empty((state.dimension, 0)))

    def estimate(self, fit: ModeFits, N: int, failed_runs: Array) -> SurrogateEstimate:
        u, x, weights, _ = self._draw(N)
        sureness, mode = fit.predict(x)
        terms = weights * (sureness <= 0)
        likely = terms.sum() > N / 2  # then it is the safe side that is sampled precisely
        rarer = weights - terms if likely else terms
        p, std_error = weighted_estimate(rarer.sum(), rarer @ rarer, np.array(N))
        pf = _failure(p, likely)
        doubt = weights * textbook.chance_of_wrong_sign(sureness, 1) / N

        (failed, _), (doubtful, shares) = _pick(terms, self.rng), _pick(doubt, self.rng)
        covariance = fit.covariance(x[:, doubtful], mode[doubtful])
        rho = float(shares @ textbook.correlations(covariance) @ shares)
        error = textbook.surrogate_error(doubt[sureness <= 0].sum(), doubt[sureness > 0].sum(), rho)

        centres = np.hstack([_centres(u[:, failed]), _centres(u[:, doubtful])])
        if pf > 0:  # a run that failed far out is drawn in to where the probability is
            reach = max(round(index_of(min(pf, 0.5)), 1), 0) + 1
            nearer = failed_runs * reach / np.maximum(length(failed_runs), reach)
            centres = np.hstack([centres, farthest(nearer, centres, FAILED_RUNS)])
        self._h = _density(centres, u[:, failed])
        found = u[:, doubtful], shares, covariance, u[:, failed]
        return SurrogateEstimate(pf, float(std_error), error, *found)

    def sharpen(self, fit: ModeFits, estimate: SurrogateEstimate, cov: float) -> SurrogateEstimate:
        """The same with pf from new samples, enough for this coefficient of variation."""
        sums, N, undefined, likely = np.zeros(3), 0, [], estimate.pf > 0.5
        while True:
            u, x, weights, lost = self._draw(SAMPLES_AT_ONCE)
            terms = weights * fit.fails(x)
            rarer = weights - terms if likely else terms
            sums, N = sums + np.array([rarer.sum(), rarer @ rarer, lost[1]]), N + SAMPLES_AT_ONCE
            undefined.append(lost[0])
            p, error = weighted_estimate(sums[0], sums[1], np.array(N))
            if error <= cov * p or N >= MAX_FINAL:
                break
        if sums[2] > NEGLIGIBLE * sums[0]:  # this raises, and names the variable
            self.state.x(np.hstack(undefined), strict=True)
        shares = importance(self.state, self.state.z(u), rarer)
        return estimate._replace(pf=_failure(p, likely), std_error=float(error), importance=shares)

    def _draw(self, N: int) -> tuple[Array, Array, Array, tuple[Array, float]]:
        """Samples in u and in x, and their weights; and those with no x, and their whole weight."""
        u = self._h.draw(N, self.rng)
        x, weights = self.state.x(u), self._h.weight(u)
        known = np.isfinite(x).all(axis=0)
        return u[:, known], x[:, known], weights[known], (u[:, ~known], weights[~known].sum())


def _failure(rarer: Array, likely: bool) -> float:
    """P_f from the estimate for the rarer side, which is the safe one if failure is likely."""
    return float(np.clip(1 - rarer if likely else rarer, 0, 1))


def farthest(candidates: Array, taken: Array, count: int) -> Array:
    """Up to so many of the candidates, each the farthest from those taken and from the others."""
    gaps = length(candidates[:, :, None] - taken[:, None]).min(axis=1, initial=np.inf)
    chosen: list[int] = []
    while len(chosen) < count and gaps.any():
        chosen.append(k := int(gaps.round(6).argmax()))
        gaps = np.minimum(gaps, length(candidates - candidates[:, [k]]))
    return candidates[:, chosen]


@np.errstate(divide="ignore")
def _pick(weights: Array, rng: Generator) -> tuple[Indices, Array]:
    """Some samples, by weight and none twice, and the share of all that each stands for.

    Each draws its own lot, so a rounding error in one weight does not move the other picks.
    """
    lots = np.log(weights) + rng.gumbel(size=len(weights))
    order = np.argsort(-lots, kind="stable")
    picked = order[:PICKED][weights[order[:PICKED]] > 0]
    stands_for = np.maximum(weights[picked], np.exp(lots[order[PICKED]]))
    return picked, stands_for / stands_for.sum()


def _centres(u: Array) -> Array:
    """In many dimensions a sample lies far to the side of its design point; an average does not."""
    nearness = np.exp(-(length(u[:, :, None] - u[:, None, :AVERAGED]) ** 2) / len(u))
    return np.hstack([u @ nearness / nearness.sum(axis=0), u[:, :PLAIN]])


def _density(centres: Array, failed: Array) -> Mixture:
    wide = Mixture.around(np.zeros((len(centres), 3)), WIDE_SHARES, WIDE_SCALES)
    parts = [(sum(WIDE_SHARES), wide)]
    if failed.size:
        parts.append((RING_SHARE, over_all(failed, 1)))
    if centres.size:
        near = Mixture.around(centres, scales=np.resize([1, 1, NARROW], centres.shape[1]))
        parts.append((1 - sum(WIDE_SHARES) - RING_SHARE, near))
    return Mixture.of(*parts)
