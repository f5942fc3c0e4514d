"""Many HL-RF iterations at once, each with its steps corrected for curvature and for overshoot."""

from typing import NamedTuple

import numpy as np

from relcore.core.checks import Array, ConvergenceError, Indices, as_count, as_positive
from relcore.core.standard_space import HORIZON, dot, length
from relcore.design_point.points import SAME, SLACK, Iterate, Points, Status
from relcore.design_point.textbook import distance_left
from relcore.limit_state.evaluation import LimitState, Problem

#: Rounding to d digits spoils a difference by 10^-d / step, and curvature by about the step, so the
#: best step goes as 10^(-d/2). It is this many times that, within these limits.
STEP_FACTOR, LEAST_STEP, LONGEST_STEP = 8, 1e-6, 0.5
#: A gradient is no better than its step, so the tolerance follows that, within these limits.
LEAST_TOLERANCE, COARSEST_TOLERANCE = 1e-4, 0.05
#: Rounding in g can halve a step to this share just short of the point. beta is then good to the
#: square of the error, so ten times the tolerance will do.
STUCK = 1e-3
#: The longest step from the origin, in standard deviations. A flat g would send it out of sight.
LONGEST_STRIDE = 8
#: The limits of 1 + beta kappa as one step measures it. Beyond them the measure is mostly noise.
FLATTEST, SHARPEST = 0.1, 1e3
#: The sign of g is tried this many tolerances to either side of a design point, clear of its error.
ACROSS = 20


class Settings(NamedTuple):
    step: float = LEAST_STEP
    tolerance: float = LEAST_TOLERANCE
    iterations: int = 100
    verify: bool = True

    @classmethod
    def choose(
        cls,
        state: LimitState,
        verify: bool | None = None,
        step: float | None = None,
        tolerance: float | None = None,
        iterations: int = 100,
    ) -> "Settings":
        """The user's choices, and for the rest what suits g."""
        if step is None:
            if state.digits < 3:
                raise ConvergenceError(
                    "The solver's input or output is written to fewer than three significant "
                    "digits, too few for a gradient. Use a longer format, or a sampling method."
                )
            step = min(max(STEP_FACTOR * 10 ** (-state.digits / 2), LEAST_STEP), LONGEST_STEP)
        if as_positive(step, "step") > 1:
            raise ValueError("step is in standard deviations, and must be 1 or less.")
        if tolerance is None:
            tolerance = min(max(step / STEP_FACTOR, LEAST_TOLERANCE), COARSEST_TOLERANCE)
        if as_positive(tolerance, "tolerance") > 0.1:
            raise ValueError("tolerance is in standard deviations, and must be 0.1 or less.")
        probe = not state.is_slow if verify is None else bool(verify)
        return cls(step, tolerance, as_count(iterations, "iterations"), probe)


@np.errstate(all="ignore")
def search(
    state: LimitState,
    start: Array,
    problem: Problem,
    settings: Settings,
    known: Array | None = None,
) -> Points:
    """Minimise |u| subject to g(u) = 0, from each column of `start`.

    This is the textbook's `hlrf`, with `_advance` for its step, and each search dropped as it ends.
    `known` holds, for each search, a design point that it need not find again.
    """
    m, tolerance = start.shape[1], settings.tolerance
    problems, points = np.full(m, problem), Points.none(*start.shape)
    plane, ones, zeros = _linearised(state, start, problems, settings.step), np.ones(m), np.zeros(m)
    now = Iterate(np.arange(m), *plane, ones > 0, ones, ones, zeros, zeros)
    for steps_left in range(settings.iterations, -1, -1):
        points.path.append(now)
        u_next = now.beta * now.alpha
        error = distance_left(now.u, u_next, now.alpha)
        stuck = (now.share < STUCK) | ~np.isfinite(error) | (steps_left == 0)
        converged = error < np.where(stuck, 10 * tolerance, tolerance)
        lost = now.distance > HORIZON
        ended = stopped = converged | stuck | lost
        if known is not None:
            ended = stopped | (length(u_next - known[:, now.searches]) < SAME * abs(now.beta))
        if np.count_nonzero(ended):  # several times quicker than any()
            status = np.where(converged, Status.CONVERGED, Status.NOT_CONVERGED)
            status[lost], status[~stopped] = Status.NO_SURFACE_FOUND, Status.REPEAT
            ends = Points(np.where(converged, u_next, now.u), now.alpha, now.beta, status)
            points[now.searches[ended]] = ends[ended]
            if ended.all():
                break
            now = Iterate._make(a.compress(~ended, axis=-1) for a in now)
        now = _advance(state, now, problems[now.searches], settings.step)
    return _confirmed(state, points, problems, settings)


def _linearised(
    state: LimitState, u: Array, problems: Indices, step: float
) -> tuple[Array, Array, Array, Array, Array, Array]:
    """The fields of an Iterate, from `u` to `beta`."""
    g, gradient = state.gradient(u, problems, step)
    slope = length(gradient)
    alpha = -gradient / slope
    return u, length(u), g, slope, alpha, dot(alpha, u) + g / slope


def _advance(state: LimitState, now: Iterate, problems: Indices, step: float) -> Iterate:
    """Try a step. Keep it if it lowers the merit |u|^2 / 2 + c |g|, and otherwise halve it.

    A nan lowers nothing, so the same rule brings a search back into g's domain.
    """
    # HL-RF's step goes on to the plane, and back along it to alpha's line.
    aside = now.u - dot(now.alpha, now.u) * now.alpha
    direction = now.g / now.slope * now.alpha - now.stretch * aside
    allowed = (LONGEST_STRIDE + now.distance / 2) / length(direction)
    move = direction * (now.share * np.minimum(1, allowed))
    _, distance, g, slope, alpha, _ = plane = _linearised(state, now.u + move, problems, step)

    # The merit may rise for one step. Otherwise a curved surface would forbid any long one.
    c = 2 * np.maximum(now.distance, abs(now.beta)) / now.slope
    merit = now.distance**2 / 2 + c * abs(now.g)
    last_merit = now.last_distance**2 / 2 + c * abs(now.last_g)
    moved = distance**2 / 2 + c * abs(g) < np.maximum(merit, last_merit)
    moved &= (slope > 0) & (slope < np.inf)

    share, stretch = np.minimum(1, 2 * now.share), _secant_stretch(now, move, alpha)
    ahead = Iterate(now.searches, *plane, moved, share, stretch, now.distance, now.g)
    if np.count_nonzero(moved) == moved.size:
        return ahead
    halved = np.minimum(now.stretch, np.maximum(now.stretch / 2, 1))
    behind = now._replace(moved=moved, share=now.share / 2, stretch=halved)
    return Iterate._make(np.where(moved, a, b) for a, b in zip(ahead, behind))


def _secant_stretch(now: Iterate, move: Array, alpha: Array) -> Array:
    """1 / (1 + beta kappa), from how the normal turned to `alpha` over a move along the surface.

    It ends both the zigzag of HL-RF on a convex surface and its crawl on a concave one.
    """
    sideways = move - dot(now.alpha, move) * now.alpha
    square = dot(sideways, sideways)
    beta_kappa = -dot(sideways, alpha) * now.beta / square
    measurable = (4 * square > dot(move, move)) & np.isfinite(beta_kappa)  # half of it was sideways
    stretch = 1 / np.minimum(np.maximum(1 + beta_kappa, FLATTEST), SHARPEST)
    return np.where(measurable, stretch, now.stretch)


def _confirmed(state: LimitState, points: Points, problems: Indices, settings: Settings) -> Points:
    """Less those where g touches zero without crossing, or that face away from the origin."""
    margin = max(ACROSS * settings.tolerance, settings.step, SLACK)
    (at,) = np.nonzero(points.found)
    if at.size:
        u, across = points.u[:, at], margin * points.alpha[:, at]
        before, after = state.stacked(np.array([u - across, u + across]), problems[at])
        facing = points.beta[at] * state.side[problems[at]] > -margin
        points.status[at[(before <= 0) | (after > 0) | ~facing]] = Status.NOT_CONVERGED
    return points
