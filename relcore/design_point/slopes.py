"""Whether a finite difference measured the slope of g, or only the rounding of its result."""

from collections.abc import Sequence

import numpy as np

from relcore.core.checks import Array, ConvergenceError, Indices, LimitFunction
from relcore.design_point.points import Points
from relcore.limit_state.evaluation import LimitState

#: Steps in standard deviations. Each is taken only where the one before changed nothing.
LONG_STEPS = 0.03, 0.5, 1.5
#: A shorter finite-difference step takes g to be good to eight digits or more, which is checked.
TRUSTING = 1e-3
#: A slope may be out by this share of the whole gradient.
SLOPE_ERROR = 0.01


@np.errstate(invalid="ignore")
def require_true_slopes(
    g: LimitFunction, z: Array, g_z: float, slopes: Array, names: Sequence[str]
) -> None:
    """Each slope at z must lie between those of a long step ahead and a long step behind.

    A curve and a kink both pass. A slope that rounding has hidden or spoilt does not.
    """

    def secant(axes: Indices, h: float) -> Array:
        moved = z[:, None] + h * np.eye(len(z))[:, axes]
        return (g(moved) - g_z) / h if axes.size else np.empty(0)

    axes, allowed = np.arange(len(z)), SLOPE_ERROR * np.linalg.norm(slopes)
    for h in LONG_STEPS:
        ahead = secant(axes, h)
        doubted = (abs(ahead - slopes[axes]) > allowed) | (ahead == 0)
        axes, ahead = axes[doubted], ahead[doubted]
        low, high = np.sort([ahead, secant(axes, -h)], axis=0)
        wrong = np.maximum(low - slopes[axes], slopes[axes] - high) > allowed
        if wrong.any():
            k, long = axes[wrong][0], ahead[wrong][0]
            raise ConvergenceError(
                f"The slope of g with {names[k]} is {slopes[k] + 0:.3g} over the finite-difference "
                f"step, but {long:.3g} over {h} standard deviations, so g is rounded, stepped or "
                "noisy. Give the solver its true `digits`, or use failure_probability."
            )
        axes = axes[low * high == 0]


def require_true_ends(state: LimitState, searched: Points) -> None:
    """At the last step of each problem's search, along one variable at a time."""
    factor = np.eye(state.dimension) if state.model._factor is None else state.model._factor
    ends = {p: (step, k) for step in searched.path for k, p in enumerate(step.searches)}
    for problem, (step, k) in ends.items():

        def g(z: Array, problem: int = problem) -> Array:
            return state.at_trials(state._from_z(z), problem)[0]

        slopes = np.linalg.solve(factor.T, -step.slope[k] * np.nan_to_num(step.alpha[:, k]))
        require_true_slopes(g, factor @ step.u[:, k], step.g[k], slopes, state.model.names)
