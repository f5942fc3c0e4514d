"""The loop of active learning: fit, estimate, and run where the doubt is or a scout would go."""

import numpy as np
from numpy.random import Generator

from relcore.core.checks import Array
from relcore.core.progress import progress
from relcore.limit_state.evaluation import LimitState
from relcore.surrogates.active_learning_exploration import Exploration, directions, hidden_mode
from relcore.surrogates.active_learning_sampling import (
    SurrogateEstimate,
    SurrogateSampler,
    farthest,
)
from relcore.surrogates.kriging_fit import ModeFits, ModelSelection, scikit_learn
from relcore.surrogates.textbook import most_telling

FIRST_RUNS, FIRST_RADII = 8, (1.4, 3.5)  # at least so many, between these distances from the origin
SAMPLES = 3000  # in an ordinary estimate; one that may end the study has ten times as many
STEADY, TRIES = 0.04, 4  # such an estimate is repeated until its coefficient of variation is this
SAMPLING_SHARE = 0.1  # of the precision: the coefficient of variation for the answer
UNSEEN_SHARE = 0.3  # of the precision: what modes beyond the scouts' reach are allowed
RAREST = 1e-12  # below this, the samples and the scouts no longer reach
#: A batch has at least one run for so many already made, since a fit then costs more than a run.
RUNS_PER_FIT = 25
#: Learning from signs needs the first number of runs, and is left the second, if kriging has
#: had its own. No sooner can a hidden mode be told from a sharp resonance, which kriging learns.
SIGN_RUNS, KRIGING_RUNS = (200, 250), 400
#: Kriging's deviation is too small at a corner of g, so it is always widened by this much.
CAUTION = 1.4
WILDEST = 6.0  # deviations, beyond which one miss counts for no more


class LearningLoop:
    """All its choices follow from `rng` and the values of g, so a store can replay it."""

    fit: ModeFits

    def __init__(
        self, state: LimitState, precision: float, budget: int, batch: int, rng: Generator
    ) -> None:
        self.state, self.precision, self.budget, self.batch = state, precision, budget, batch
        self.rng, self._sampler = rng, SurrogateSampler(state, rng)
        self.exploration = Exploration(state, UNSEEN_SHARE * precision, rng)
        #: The runs, and the rows of `LimitState.call` at each.
        self.u, self.rows = np.zeros((state.dimension, 1)), state.origin
        #: The runs, the probability and its limits after each fit.
        self.history: list[tuple[int, float, float, float]] = []
        #: The scouts that gave no value, and whether the study ended by its own rule.
        self.crashed, self.converged = self.u[:, :0], False
        self._selections = [ModelSelection(state) for _ in self.margins]
        self._misses = self.margins[:, :0]

    @property
    def g(self) -> Array:
        return self.rows[0]

    @property
    def margins(self) -> Array:
        """A row for each kriging."""
        return self.rows[bool(self.state.modes) :]

    @property
    def needs_signs(self) -> bool:
        """Whether a single g is not yet learnt, and there are the runs to learn its sign."""
        spare = self.budget - self.state.evaluations >= SIGN_RUNS[0]
        return spare and not (self.converged or self.state.modes) and self.g.min() <= 0 < self.g[0]

    def run(self) -> SurrogateEstimate:
        n, agreed, scouted = self.state.dimension, 0, False
        spread = directions(n, 500, self.rng) * self.rng.uniform(*FIRST_RADII, 500)
        u = farthest(spread, self.u, max(FIRST_RUNS, n + 4, self.batch))
        threads = scikit_learn()[1]
        with progress(self.budget, "Active learning") as advance:
            while u.size and (left := self.budget - self.state.evaluations) > 0:
                self._evaluate(u[:, :left], scouted)
                cut_short, scouted_last = u.shape[1] > left, scouted
                with threads.limit(limits=1):
                    estimate = self._learn(afresh=scouted and u.shape[1] > n + 1, sure=agreed > 0)
                    agreed = agreed + 1 if self._is_precise(estimate) else 0
                    scouted = agreed > 1 or not estimate.shares.size
                    u = self._next(estimate, scouted)
                done = self.state.evaluations - (self.history[-1][0] if self.history else 0)
                self.history.append((self.state.evaluations, estimate.pf, *estimate.interval))
                if scouted_last and hidden_mode(self.exploration, self.margins):
                    break
                late = self.state.evaluations >= max(KRIGING_RUNS, self.budget - SIGN_RUNS[1])
                if late and self.needs_signs:
                    break
                advance(done, "Pf {1:.2e}, from {2:.2e} to {3:.2e}".format(*self.history[-1]))
        self.converged = not u.size and not cut_short
        with threads.limit(limits=1):
            estimate = estimate if self.converged else self._estimate(10 * SAMPLES)
            return self._sampler.sharpen(self.fit, estimate, SAMPLING_SHARE * self.precision)

    def of_mode(self, k: int) -> SurrogateEstimate:
        """One mode's own probability, as far as the runs made for the system tell it."""
        sampler, fit = SurrogateSampler(self.state, self.rng), self.fit.alone(k)
        for N in [SAMPLES] * TRIES + [3 * SAMPLES]:
            estimate = sampler.estimate(fit, N, self.u[:, self.margins[k] <= 0])
        return sampler.sharpen(fit, estimate, STEADY)

    def _learn(self, afresh: bool, sure: bool) -> SurrogateEstimate:
        """With `sure`, an estimate that would end the study is confirmed on more samples."""
        x, each = self.state.x(self.u), zip(self._selections, self.margins)
        self.fit = ModeFits([one.best(x, g, afresh) for one, g in each], self.state.arrangement)
        for fit, misses in zip(self.fit.fits, self._misses):
            fit.caution = _caution(misses)
        estimate = self._estimate(SAMPLES)
        if len(self.g) < 2 * FIRST_RUNS + self.state.dimension:  # the surrogate still moves fast
            estimate = self._estimate(SAMPLES)
        for _ in range(TRIES):
            if not (sure and self._is_precise(estimate)):
                break
            self._estimate(SAMPLES)
            estimate = self._estimate(10 * SAMPLES)
            sure = estimate.std_error > STEADY * estimate.pf
        return estimate

    def _estimate(self, N: int) -> SurrogateEstimate:
        return self._sampler.estimate(self.fit, N, self.u[:, self.g <= 0])

    def _is_precise(self, estimate: SurrogateEstimate) -> bool:
        (low, high), rarer = estimate.interval, min(estimate.pf, 1 - estimate.pf)
        return estimate.error.max() <= self.precision * rarer or min(high, 1 - low) < RAREST

    def _next(self, estimate: SurrogateEstimate, scouting: bool) -> Array:
        u, count = self.u[:, :0], max(self.batch, len(self.g) // RUNS_PER_FIT)
        if scouting:
            u = self.exploration.next(self.fit, estimate, self.u, self.rows)
            count = self.batch - u.shape[1] if u.size else 0  # for workers that would be idle
        telling = most_telling(estimate.covariance, estimate.shares, count)
        return np.hstack([u, estimate.doubtful[:, telling]])

    def _evaluate(self, u: Array, scouting: bool) -> None:
        # Scouts go where no structure need exist, so a few of them may crash.
        g = _attempt(self.state, u, allowed=(u.shape[1] - 1) // 2 if scouting else 0)
        known = ~np.isnan(g[0])
        self.crashed, u, g = np.hstack([self.crashed, u[:, ~known]]), u[:, known], g[:, known]
        if self.history:
            fits, x = self.fit.fits, self.state.x(u)
            y = np.array([fit.warp(row) for fit, row in zip(fits, g[-len(fits) :])])
            mean, std = np.stack([fit.predict(x) for fit in fits], axis=1)
            misses = (y - mean) / std * [[fit.caution] for fit in fits]
            self._misses = np.hstack([self._misses, misses])
            if scouting:
                self.exploration.report(y, mean, std)
        self.u, self.rows = np.hstack([self.u, u]), np.hstack([self.rows, g])


def _attempt(state: LimitState, u: Array, allowed: int) -> Array:
    """The rows of g at each point, nan where it crashed. More crashes than `allowed` raise."""
    g = state.at_far_points(u, "an exploratory run") if allowed else state.at_trials(state.x(u), 0)
    if np.isnan(g[0]).sum() > allowed:
        state.sampled(u[:, np.isnan(g[0])])  # this raises, and names the point
    return g


def _caution(misses: Array) -> float:
    """What to multiply the deviation by, given the latest fresh runs' misses in deviations."""
    latest = misses[-max(len(misses) // 4, 10) :].clip(-WILDEST, WILDEST) if misses.size else 0
    return CAUTION * max(round(float(np.sqrt(np.mean(latest**2))), 1), 1)
