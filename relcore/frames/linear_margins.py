"""Margins that are linear in the variables, seen from standard space.

A margin is a row: its value at the means, then its slope for each variable. A frame has thousands,
many of which cannot fail at all, so they get a search of their own in place of `form`.
"""

from functools import cached_property

import numpy as np

from relcore.core.checks import Array
from relcore.core.standard_space import HORIZON
from relcore.variables.families import Normal
from relcore.variables.model import Model

#: Each variable is tabulated at this step in z; a parabola then gives about seven digits.
STEP = 0.02
#: Far tails are cut off here, so that squares stay finite.
HUGE = 1e100
NEVER_FAILS = 1e-12  # of its mean: a margin that can fall only so far below zero cannot fail
#: A slower search is on so flat a ridge that beta has settled to about five digits.
MAX_ITERATIONS = 40
#: A search ends when beta and alpha squared move by less than this times 1 + beta^2.
TOLERANCE = 1e-7


class StandardSpace:
    """The map from points u, one to a row, to the variables of a model."""

    def __init__(self, model: Model) -> None:
        model._require_continuous("the search for a margin's design point")
        self.variables = list(model.variables.values())
        self.normal = all(isinstance(x, Normal) for x in self.variables)
        #: z = factor u, so each row is the direction in which one variable rises fastest.
        self.factor = np.eye(len(self.variables)) if model._factor is None else model._factor
        #: dx/dz about the median, which is the standard deviation of a normal.
        self.scales = np.array([np.ptp(x.from_standard([-1, 1])) / 2 for x in self.variables])

    def points(self, u: Array) -> Array:
        """1 and then each x less its mean, so that the margins are points @ rows.T."""
        x = u @ self.factor.T * self.scales if self.normal else self._at(u)[0]
        return np.insert(x, 0, 1, axis=1)

    def gradient(self, rows: Array, slopes: Array) -> Array:
        """Each margin's gradient in u, from dx/dz."""
        return (rows[:, 1:] * slopes) @ self.factor

    def design_points(self, rows: Array, alpha: Array) -> tuple[Array, Array]:
        """FORM's beta and alpha, from a first alpha. Beyond the horizon, beta is infinite.

        In turn, alpha swings towards the steepest descent, by a share that halves whenever it
        overshoots, and beta takes a step of Newton's along alpha.
        """
        beta, share, alpha = np.zeros(len(rows)), np.ones(len(rows)), alpha.copy()
        ends = rows[:, 1:, None] * self._table[:, [0, -1]]  # each term's range
        never = rows[:, 0] + ends.min(axis=2).sum(axis=1) > -NEVER_FAILS * abs(rows[:, 0])
        beta[never], live = HORIZON, np.flatnonzero(~never)
        for _ in range(MAX_ITERATIONS):
            b, a = beta[live], alpha[live]
            g, gradient = self._margins(rows[live], b[:, None] * a)
            trial = _unit(a + share[live, None] * (_unit(-gradient) - a) * (1 - TOLERANCE))
            g_trial, gradient_trial = self._margins(rows[live], b[:, None] * trial)
            better = b * (g_trial - g) <= 0
            share[live] = np.where(better, share[live], share[live] / 2)
            g[better], gradient[better] = g_trial[better], gradient_trial[better]
            alpha[live[better]] = trial[better]
            descent = np.maximum(-(gradient * alpha[live]).sum(axis=1), 1 / HUGE)
            stride = np.maximum(2, abs(b) / 2)
            beta[live] = np.clip(b + np.clip(g / descent, -stride, stride), -HORIZON, HORIZON)
            turned = ((trial - a) ** 2).sum(axis=1) * (abs(b) < HORIZON)
            moved = np.maximum(abs(beta[live] - b), turned)
            if not (live := live[moved > TOLERANCE * (1 + b**2)]).size:
                break
        return np.where(abs(beta) < HORIZON, beta, np.copysign(np.inf, beta)), alpha

    def _margins(self, rows: Array, u: Array) -> tuple[Array, Array]:
        x, slopes = self._at(u)
        return rows[:, 0] + (rows[:, 1:] * x).sum(axis=1), self.gradient(rows, slopes)

    def _at(self, u: Array) -> tuple[Array, Array]:
        """x less its mean, and dx/dz, by the parabola through the three nearest entries."""
        place = (np.clip(u @ self.factor.T, -HORIZON, HORIZON) + HORIZON) / STEP + 1
        nearest = np.rint(place).astype(int)
        t, at = place - nearest, nearest + self._table.shape[1] * np.arange(len(self.variables))
        below, middle, above = (self._table.take(at + k) for k in (-1, 0, 1))
        rise, bend = (above - below) / 2, above - 2 * middle + below
        return middle + t * (rise + t * bend / 2), (rise + t * bend) / STEP

    @cached_property
    def _table(self) -> Array:
        z = STEP * np.arange(round(HORIZON / STEP) + 2)
        # Outwards from the median, holding the last value where a far tail cannot be computed.
        with np.errstate(all="ignore"):
            up = np.fmax.accumulate([x.from_standard(z) - x.mean for x in self.variables], 1)
            down = np.fmin.accumulate([x.from_standard(-z) - x.mean for x in self.variables], 1)
        return np.clip(np.hstack([down[:, :0:-1], up]), -HUGE, HUGE)


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1 / HUGE)
