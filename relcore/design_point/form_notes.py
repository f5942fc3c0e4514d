"""What a reader of FORM's index should know, and what puts it in doubt."""

import math
from typing import Any

import numpy as np

from relcore.core.checks import Array, Mask
from relcore.core.notes import ALLOWANCE, NOTABLE, Doubt, Kind, Note
from relcore.core.report import fixed
from relcore.core.standard_space import HORIZON, tail_ratio
from relcore.design_point.local_search import Settings
from relcore.design_point.points import SLACK, Points, Status, never_changes
from relcore.design_point.supporting_planes import EXPLAINED
from relcore.limit_state.evaluation import LimitState, blocks

BEYOND = 0.5  # so far past a design point, most of its probability lies behind
#: A kink shows at a short step aside, where a surface of any ordinary curvature is still flat.
ASIDE, KINK = 0.02, 0.2  # the step, and the slope at which the surface must fall away
CLEAR = 40  # the step is at least this many times the search's own errors
COARSE = 0.3  # a search that needs so long a step cannot tell a kink from a curve
#: The guess at curvature is rough. At the first factor it gets a note; only the second is evidence.
BENT, VERY_BENT = 1.5, 3.0
SPHERE = 0.05  # with 1 + beta kappa below this, the surface hugs a sphere round the origin

CURE = "Use failure_probability."


class _Notes(list[Note]):
    """Notes that may concern only some problems of a batch."""

    def __init__(self, state: LimitState) -> None:
        self._state = state

    def add(self, kind: Kind, where: Any, text: str, doubt: Any = False) -> None:
        if count := np.count_nonzero(where):
            if self._state.shape:
                text = f"In {count} of {self._state.size} problems: {text}"
            self.append((Doubt if (where & doubt).any() else Note)(kind, text))

    def weigh(self, kind: Kind, share: Array, text: str) -> None:
        """A note on something that may add this share to the probability."""
        self.add(kind, share > NOTABLE, text, share > ALLOWANCE)


def why_none(state: LimitState, status: int, verified: bool) -> str:
    if status == Status.NO_SURFACE_FOUND:
        kind, pf = ("failure", 0) if state.side[0] > 0 else ("safe", 1)
        return (
            f"No {kind} point was found within {HORIZON:g} standard deviations, so there is no "
            f"finite index to report. If none exists, Pf = {pf}. Check the signs and units in g."
        )
    if not verified:
        return (
            "The local search did not converge: g may have a zero gradient, a kink or a jump, or "
            "be too noisy for the step. Use verify=True, or raise step and tolerance."
        )
    return (
        "The limit state changes sign, but no search converged on its nearest point. Use "
        "failure_probability or subset_simulation, which need no design point."
    )


@np.errstate(invalid="ignore")
def search_notes(state: LimitState, points: Points) -> _Notes:
    """What the search could not settle. This bears on any method that builds on its points."""
    notes, best = _Notes(state), points[:, 0]
    beta = np.where(best.found, best.beta, np.nan)
    text = "No design point was found; the index is nan there. See `status`."
    notes.add("no answer", ~best.found & ~never_changes(state, best), text, True)
    notes += state.extrapolation(best.u[:, best.found], np.flatnonzero(best.found))
    text = "The limit state is undefined at points about as likely as the design point."
    kind: Kind = "exception" if state.error else "undefined"
    notes.weigh(kind, tail_ratio(state.undefined, beta), f"{text} {state.exception}".rstrip())
    if state.unexplained:
        distance = np.full(state.size, np.inf)
        for problem, failures in state.unexplained.items():
            own, u = points[problem, points.found[problem]], np.array(failures)
            is_left = ~(u @ own.u > EXPLAINED * own.beta**2).any(axis=1)
            distance[problem] = np.linalg.norm(u[is_left], axis=1).min(initial=np.inf)
        text = f"A point fails that no design point explains. {CURE}"
        notes.weigh("other regions", tail_ratio(distance, beta), text)
    text = f"There are more design points than were listed. {CURE}"
    notes.add("other regions", state.capped, text, True)
    notes += state.remarks(notes, beta)
    return notes


@np.errstate(invalid="ignore")
def form_notes(state: LimitState, first: Points, points: Points, settings: Settings) -> list[Note]:
    """All the notes. A nearest point that proves to be on a kink is marked in `points`."""
    if not settings.verify:
        local = "This is a local search. A nearer design point was not looked for."
        return [*search_notes(state, points), Note("local search", local)]
    best = points[:, 0]
    returns, kinked, bend = _look_around(state, best, settings)
    best.status[kinked] = Status.CORNER
    notes, smooth = search_notes(state, points), best.status == Status.CONVERGED

    stop = "" if state.shape else f", at {fixed(first.beta[0])}"
    farther = best.found & first.found & (abs(first.beta) > abs(best.beta) + SLACK)
    text = f"A local search from the medians stops at a farther point{stop}."
    notes.add("local search", farther, text)
    if points.beta.shape[1] > 1:
        others = np.where(points.found, tail_ratio(points.beta, best.beta[:, None]), 0)[:, 1:]
        text = "Other design points carry probability that Phi(-beta) leaves out."
        notes.weigh("other regions", others.sum(axis=1), f"{text} {CURE}")
    text = "The design point is on a corner or a jump of the surface, where Phi(-beta) can be far"
    text += f" too large and a nearer corner can hide. {CURE}"
    notes.add("corner", best.found & ~smooth, text, True)
    text = "The surface is so curved that Phi(-beta) is well out. Use sorm or failure_probability."
    notes.add("curvature", smooth & (bend > math.log(BENT)), text, bend > math.log(VERY_BENT))
    text = "The limit state changes sign again just beyond the design point, so Phi(-beta) counts"
    notes.add("other regions", smooth & returns, f"{text} too much. {CURE}", True)
    text = "The structure fails at the medians of its variables."
    notes.add("sign", best.found & (state.side < 0), text)
    return notes


@np.errstate(all="ignore")
def _look_around(state: LimitState, best: Points, settings: Settings) -> tuple[Mask, Mask, Array]:
    """From one call of g around each nearest point, just across the surface.

    Whether the origin's side returns a little beyond it; whether it does so just beside it, at a
    kink; and roughly the logarithm of the factor by which curvature changes the probability.
    """
    (returns, kinked), bend = np.zeros((2, state.size), dtype=bool), np.zeros(state.size)
    n, step = state.dimension, max(ASIDE, CLEAR * settings.tolerance, CLEAR * settings.step)
    for at in blocks(np.flatnonzero(best.found), n * n):
        side, outward = state.side[at], state.side[at] * best.alpha[:, at]
        moves = np.multiply.outer([BEYOND, KINK * step, 2 * KINK * step], outward)
        if step < COARSE:
            aside = step * (np.eye(n)[:, :, None] - outward[:, None] * outward)  # in the plane
            moves = np.vstack([moves, moves[1] + aside, moves[1] - aside])
        g = side * state.stacked(best.u[:, at] + moves, at)
        (beyond, inside, deeper), beside = g[:3], g[3:]
        returns[at], kinked[at] = beyond > 0, beside.max(axis=0, initial=0) > 0
        kappa = (beside[:n] + beside[n:] - 2 * inside) * (KINK / step) / (inside - deeper)
        factors = np.maximum(1 + abs(best.beta[at]) * kappa, SPHERE)  # Breitung's
        bend[at] = abs(np.log(factors).sum(axis=0)) / 2
    return returns, kinked, bend
