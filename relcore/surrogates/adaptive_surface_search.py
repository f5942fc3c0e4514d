"""The search for one design point by response surfaces, each fitted where the last one points."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.linalg import norm

from relcore.core.checks import Array, ConvergenceError
from relcore.core.report import fixed
from relcore.core.standard_space import TINY, least_distance
from relcore.design_point.local_search import LEAST_STEP, Settings, search
from relcore.limit_state.evaluation import LimitState
from relcore.surrogates.quadratic import Surface
from relcore.surrogates.response_surface import Design, fit_around
from relcore.surrogates.textbook import next_centre

#: The longest move of the centre, and how near it must end to the design point, in standard space.
LONGEST_MOVE, NEAR = 5.0, 0.3
#: The slope of a smooth g changes by less than this share of itself over runs this close.
SHARP, CLOSE = 0.25, 0.05
#: A surface with less slope than this share of its value points nowhere within reach.
LEVEL = 1e-4
#: A variable must still change over so short a step in z, or its runs would round to one value.
RESOLVED = 1e-4
#: Bucher and Bourgund's moves get a third of the fits, and no fewer than usually suffice.
USUAL_FITS = 6
RETREAT = 0.7  # of the way out to a run that failed, which is where the surface is tried next


class Settled(NamedTuple):
    beta: float
    alpha: Array
    surface: Surface
    check: float
    corner: bool


class Fit:
    """A surface around `at`. Its tangent plane there is normal . u = offset, `gap` beyond `at`."""

    def __init__(self, state: LimitState, design: Design, width: float, at: Array) -> None:
        self.at, self.width, side = at, width, state.side[0]
        (self.surface,) = fit_around(state, design, width, state.model.from_standard(at))
        runs, response = state.model.to_standard(self.surface.runs), self.surface.response
        self.across = list(runs.T[side * response < 0])
        self.g = LimitState(self.surface, state.model)
        self.g.side = state.side  # what the surface says of the distant origin is no matter
        value, slope = self.tangent(at)
        self.level = not norm(slope) > LEVEL * abs(value)
        steepness = 1.0 if self.level else float(norm(slope))
        self.normal, self.gap = -side * slope / steepness, side * value / steepness
        self.offset = self.normal @ at + self.gap
        # The largest change of slope along an axis, from one side of the centre to the other.
        ups, downs = slice(1, 2 * len(at), 2), slice(2, 2 * len(at) + 1, 2)
        arms = norm(runs[:, ups] - runs[:, :1], axis=0).clip(TINY)
        self.bend = max(abs(response[ups] + response[downs] - 2 * response[0]) / arms) / steepness

    def tangent(self, u: Array) -> tuple[float, Array]:
        value, slope = self.g.gradient(u[:, None], 0, LEAST_STEP)
        return float(value[0]), slope[:, 0]


@dataclass
class SurfaceSearch:
    state: LimitState
    design: Design
    spacing: float
    tolerance: float
    fits_left: int
    history: list[float] = field(default_factory=list)
    #: The nearest run so far that lay across the surface from the origin, if any did.
    across: list[Array] = field(default_factory=list)

    def move_centre(self, at: Array) -> Settled:
        """Bucher and Bourgund's moves, for as long as they make headway."""
        last, origin = 0 * at, self.state.origin[0, 0]
        for step in range(max(self.fits_left // 3, min(self.fits_left, USUAL_FITS))):
            fit = self._fit(at, self.spacing / 2 ** min(step, 2))
            point = search(fit.g, at[:, None], 0, Settings())
            if point.found[0]:
                beta, u, truth = float(point.beta[0]), point.u[:, 0], self.state(point.u)[0]
                check = float(truth / norm(fit.tangent(u)[1]))
                change = abs(beta - self.history[-1]) if self.history else np.inf
                self.history.append(beta)
                if max(change, abs(check)) < self.tolerance and norm(u - at) < NEAR:
                    if fit.bend < SHARP:
                        return Settled(beta, point.alpha[:, 0], fit.surface, check, False)
                    if step > 1:  # so it is not only that the runs are far apart
                        break
                goal = next_centre(u, origin, truth)
            elif fit.level:  # as by symmetry, so step off askew
                askew = 1 + np.sin(1 + np.arange(len(at))) / 2
                goal = at + self.spacing * askew / norm(askew)
            else:  # the parabola turns back before zero, so follow its slope instead
                goal = fit.offset * fit.normal
            move = self._move(at, goal)
            if step > 2 and move @ last < -(last @ last) / 2:  # it swings back and forth
                break
            at, last = at + move, move
        return self.close_in(at)

    def close_in(self, at: Array) -> Settled:
        """Cutting planes: go to the nearest point beyond the tangents so far, with closer runs.

        The centre swings when the surface bulges towards the origin or has a corner. Each tangent
        then cuts off more of the safe side, and together they pin the design point down.
        """
        width, cuts, side = self.spacing / 4, list[Fit](), self.state.side[0]
        while self.fits_left:
            fit = self._fit(at, width)
            if fit.level:
                cuts, at = [], self.across[0] if self.across else at / 2
                continue
            goal, cuts = _beyond([*cuts, fit])
            if self._too_far(goal):
                goal, cuts = _beyond([fit])
            self.history.append(beta := side * float(norm(goal)))
            if norm(goal - at) < 5 * self.tolerance and abs(fit.gap) < self.tolerance:
                close = [cut for cut in cuts if cut.width <= CLOSE and norm(cut.at - at) < NEAR]
                if len(close) == len(cuts) and width <= CLOSE:
                    bend = max([fit.bend, *(norm(cut.normal - fit.normal) for cut in cuts)])
                    alpha = goal / beta if beta else side * fit.normal
                    return Settled(beta, alpha, fit.surface, side * fit.gap, bool(bend >= SHARP))
                cuts = close
            move = self._move(at, goal)
            at, width = at + move, min(max(float(norm(move)), CLOSE), self.spacing) / 4
        latest = ", ".join(map(fixed, self.history[-5:]))
        raise ConvergenceError(
            f"The index did not settle; the last fits gave [{latest}]. A quadratic cannot follow a "
            "jump, or noise above the tolerance, and finds no index if g cannot fail. Use "
            "failure_probability on g itself; it takes more runs."
        )

    def _fit(self, at: Array, width: float) -> Fit:
        fit = Fit(self.state, self.design, width, at)
        self.across = sorted(self.across + fit.across, key=lambda u: u @ u)[:1]
        self.fits_left -= 1
        return fit

    def _too_far(self, goal: Array) -> bool:
        return bool(self.across and norm(goal) > norm(self.across[0]) + NEAR)

    def _move(self, at: Array, goal: Array) -> Array:
        if self._too_far(goal):  # go to the run that shows it, or from there towards the origin
            goal = self.across[0] * (1 if norm(self.across[0] - at) > NEAR else RETREAT)
        move = (goal - at) * min(1, LONGEST_MOVE / max(float(norm(goal - at)), TINY))
        # Beside the end of its range, a variable's runs would round to one value.
        model = self.state.model
        for _ in range(10):
            x = model.from_standard(at + move)
            beside = model._from_z(np.array([model._z_of(k, x) for k in x]) + RESOLVED)
            if all(beside[k] != x[k] for k in x):
                break
            move /= 2
        return move


def _beyond(cuts: list[Fit]) -> tuple[Array, list[Fit]]:
    """The nearest point beyond the tangents, and those that bind there."""
    found = least_distance(np.array([c.normal for c in cuts]), np.array([c.offset for c in cuts]))
    # Where the newest centre has failed but its plane does not bind, an older plane cuts too deep.
    if found and (found[1][-1] > 0 or cuts[-1].gap > -CLOSE / 5):
        return found[0], [cut for cut, weight in zip(cuts, found[1]) if weight > 0]
    return _beyond(cuts[1:]) if len(cuts) > 1 else (cuts[0].offset * cuts[0].normal, [])
