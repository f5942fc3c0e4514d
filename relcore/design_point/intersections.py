"""A check of a system's planes against its real modes, where modes must fail together.

Each plane touches its surface at that mode's own design point. The modes fail together somewhere
else, where the surfaces may have bent far from their planes.
"""

import numpy as np

from relcore.core.checks import Array
from relcore.core.notes import ALLOWANCE, Doubt, Note, graded, held
from relcore.core.standard_space import HORIZON, least_distance, length
from relcore.design_point.local_search import Settings
from relcore.limit_state.evaluation import LimitState
from relcore.systems.system import parallel
from relcore.systems.textbook import correlation

#: The most cut sets whose joint design point is sought, and the most steps for each.
LEADING, STEPS = 30, 12
LONGEST_MOVE = 5.0
#: Steps towards a joint design point shrink by this factor, and end at this length.
SHRINKING, ARRIVED = 0.7, 0.02
FLAT = 0.1  # planes at a smaller angle count as parallel, in a compromise among them


def check_intersections(state: LimitState, beta: Array, alpha: Array) -> list[Note]:
    """A note, if planes that touch the modes where they fail together give another probability."""
    try:
        sets = [list(members) for members in state.arrangement.cut_sets]
    except ValueError:  # too many to list, so take the first to fail along each mode's normal
        ranks = (beta - beta[:, None] * alpha @ alpha.T).argsort().argsort()
        last = [state.arrangement.fails(r[:, None] <= np.arange(len(r))).argmax() for r in ranks]
        sets = [list(np.flatnonzero(rank <= k)) for rank, k in zip(ranks, last)]
    modes = [Mode(state.mode(name)) for name in state.modes]
    flat = np.array([_nearest(alpha[at], beta[at]) for at in sets])
    leading = np.argsort(length(flat.T).round(6), kind="stable")[: 1 if state.is_slow else LEADING]
    own = sets[leading[0]]
    if not (pf := _together(alpha[own], beta[own])):
        text = "The planes never fail together, but curved surfaces may."
        return [Doubt("curvature", f"{text} Use failure_probability.")]
    real = [_joint_planes([modes[i] for i in sets[k]], flat[k]) for k in leading]
    if not (real := [planes for planes in real if planes[1].size]):
        return []
    nearest = min(real, key=lambda planes: round(float(length(_nearest(*planes))), 6))
    ratio = _together(*nearest) / pf
    text = (
        f"The surfaces bend before they meet, and may have {ratio:.2g} times the probability of "
        "their planes. Use failure_probability."
    )
    error = max(ratio, 1 / ratio) - 1 if ratio else np.inf
    return [graded("curvature", text, error)] if error > ALLOWANCE / 2 else []


def _together(alpha: Array, beta: Array) -> float:
    with held():
        return parallel(beta.clip(-HORIZON, HORIZON), correlation(alpha)).pf


class Mode:
    """One limit state, as a function of the whole model's standard space."""

    def __init__(self, state: LimitState) -> None:
        self.state, whole = state, state.whole_model
        own, factor = (
            np.eye(len(model.names)) if model._factor is None else model._factor
            for model in (state.model, whole)
        )
        self._to_own = np.linalg.lstsq(own, factor[[*map(whole.names.index, state.model.names)]])[0]

    @np.errstate(all="ignore")
    def plane(self, u: Array) -> Array:
        """alpha and then beta of the margin beta - alpha . u that is tangent to g at u."""
        step = Settings.choose(self.state).step
        g, own = self.state.gradient(self._to_own @ u[:, None], 0, step)
        slope = self._to_own.T @ own[:, 0]
        return np.append(-slope, g[0] - slope @ u) / np.linalg.norm(slope)


def _nearest(alpha: Array, beta: Array) -> Array:
    """The nearest point beyond all the planes, or if none is in reach a compromise among them."""
    found = least_distance(alpha, beta)
    if found is not None and np.linalg.norm(found[0]) < HORIZON:
        return found[0]
    return np.linalg.lstsq(alpha, beta, rcond=FLAT)[0].astype(float)


def _joint_planes(modes: list[Mode], u: Array) -> tuple[Array, Array]:
    """alpha and beta of the planes that touch the modes at their joint design point.

    This is Rackwitz and Fiessler's iteration with several planes, in steps that shrink.
    """
    alpha, beta = np.empty((0, len(u))), np.empty(0)
    for step in range(STEPS):
        planes = np.array([mode.plane(u) for mode in modes])
        if not np.isfinite(planes).all():  # g is flat or undefined so far out
            u = u / 2
            continue
        alpha, beta = planes[:, :-1], planes[:, -1]
        if length(move := _nearest(alpha, beta) - u) < ARRIVED:
            break
        u = u + move * min(1, LONGEST_MOVE * SHRINKING**step / float(length(move)))
    return alpha, beta
