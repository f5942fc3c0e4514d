"""The loop of active learning: fit, survey, and run where the doubt is or a scout would go."""

import numpy as np
from numpy.random import Generator

from relcore._checks import Array
from relcore._progress import progress
from relcore.engine.process import Fitter, Process, scikit_learn
from relcore.engine.survey import Survey, Surveyor, farthest
from relcore.methods.active_learning import most_telling
from relcore.safeguards.checked_g import CheckedLimitState
from relcore.safeguards.scouts import Scouts, attempt, caution, directions

FIRST_RUNS, FIRST_RADII = 8, (1.4, 3.5)  # at least so many, between these distances from the origin
SAMPLES = 3000  # in an ordinary survey; one that may end the study has ten times as many
STEADY, TRIES = 0.04, 4  # such a survey is repeated until its coefficient of variation is this
SAMPLING_SHARE = 0.1  # of the precision: the coefficient of variation for the answer
UNSEEN_SHARE = 0.3  # of the precision: what modes beyond the scouts' reach are allowed
RAREST = 1e-12  # below this, the samples and the scouts no longer reach
#: A batch has at least one run for so many already made, since a fit then costs more than a run.
RUNS_PER_FIT = 25


class Study:
    """All its choices follow from `rng` and the values of g, so a store can replay it."""

    process: Process

    def __init__(
        self, state: CheckedLimitState, precision: float, budget: int, batch: int, rng: Generator
    ) -> None:
        self.state, self.precision, self.budget, self.batch = state, precision, budget, batch
        self.rng, self._surveyor = rng, Surveyor(state, rng)
        self.scouts = Scouts(state, UNSEEN_SHARE * precision, rng)
        self.u, self.g = np.zeros((state.dimension, 1)), state.at_origin
        #: The runs, the probability and its limits after each fit.
        self.history: list[tuple[int, float, float, float]] = []
        #: The scouts that gave no value, and whether the study ended by its own rule.
        self.crashed, self.converged = self.u[:, :0], False
        self._fitter, self._misses = Fitter(state), list[float]()

    def run(self) -> Survey:
        n, agreed, scouted = self.state.dimension, 0, False
        spread = directions(n, 500, self.rng) * self.rng.uniform(*FIRST_RADII, 500)
        u = farthest(spread, self.u, max(FIRST_RUNS, n + 4, self.batch))
        threads = scikit_learn()[1]
        with progress(self.budget, "Active learning") as advance:
            while u.size and (left := self.budget - self.state.evaluations) > 0:
                self._evaluate(u[:, :left], scouted)
                cut_short = u.shape[1] > left
                with threads.limit(limits=1):
                    survey = self._learn(afresh=scouted and u.shape[1] > n + 1, sure=agreed > 0)
                    agreed = agreed + 1 if self._is_precise(survey) else 0
                    scouted = agreed > 1 or not survey.shares.size
                    u = self._next(survey, scouted)
                done = self.state.evaluations - (self.history[-1][0] if self.history else 0)
                self.history.append((self.state.evaluations, survey.pf, *survey.interval))
                advance(done, "Pf {1:.2e}, from {2:.2e} to {3:.2e}".format(*self.history[-1]))
        self.converged = not u.size and not cut_short
        with threads.limit(limits=1):
            survey = survey if self.converged else self._survey(10 * SAMPLES)
            return self._surveyor.sharpen(self.process, survey, SAMPLING_SHARE * self.precision)

    def _learn(self, afresh: bool, sure: bool) -> Survey:
        """With `sure`, a survey that would end the study is confirmed on more samples."""
        last = self.process if self.history else None
        self.process = self._fitter.fit(self.state._x(self.u), self.g, last, afresh)
        self.process.caution = caution(self._misses)
        survey = self._survey(SAMPLES)
        if len(self.g) < 2 * FIRST_RUNS + self.state.dimension:  # the surrogate still moves fast
            survey = self._survey(SAMPLES)
        for _ in range(TRIES):
            if not (sure and self._is_precise(survey)):
                break
            self._survey(SAMPLES)
            survey = self._survey(10 * SAMPLES)
            sure = survey.std_error > STEADY * survey.pf
        return survey

    def _survey(self, N: int) -> Survey:
        return self._surveyor.survey(self.process, N, self.u[:, self.g <= 0])

    def _is_precise(self, survey: Survey) -> bool:
        return survey.error.max() <= self.precision * survey.pf or survey.interval[1] < RAREST

    def _next(self, survey: Survey, scouting: bool) -> Array:
        u, count = self.u[:, :0], max(self.batch, len(self.g) // RUNS_PER_FIT)
        if scouting:
            u = self.scouts.next(self.process, survey, self.u, self.g)
            count = self.batch - u.shape[1] if u.size else 0  # for workers that would be idle
        telling = most_telling(survey.covariance, survey.shares, count)
        return np.hstack([u, survey.doubtful[:, telling]])

    def _evaluate(self, u: Array, scouting: bool) -> None:
        # Scouts go where no structure need exist, so a few of them may crash.
        g = attempt(self.state, u, allowed=(u.shape[1] - 1) // 2 if scouting else 0)
        known = ~np.isnan(g)
        self.crashed, u, g = np.hstack([self.crashed, u[:, ~known]]), u[:, known], g[known]
        if self.history:
            y, (mean, std) = self.process.warp(g), self.process.predict(self.state._x(u))
            self._misses += ((y - mean) / std * self.process.caution).tolist()
            if scouting:
                self.scouts.report(y, mean, std)
        self.u, self.g = np.hstack([self.u, u]), np.append(self.g, g)
