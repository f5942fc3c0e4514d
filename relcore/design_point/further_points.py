"""Every point known to fail is to be explained by a design point, or else reported."""

from typing import Any

import numpy as np

from relcore.core.checks import Array, Mask
from relcore.core.standard_space import HORIZON, TINY, length
from relcore.design_point.corners import POLISH, nonsmooth_point
from relcore.design_point.local_search import Settings, search
from relcore.design_point.points import SLACK, Points, Status
from relcore.design_point.supporting_planes import EXPLAINED, belongs, crossings, supporting_planes
from relcore.limit_state.evaluation import LimitState, blocks

STARTS, ROUNDS = 48, 12  # searches in a round, and rounds: enough for a chain of some 500 links
ITERATIONS = 40  # a search that starts on the surface and needs more has stalled
IN_VAIN = 6  # the searches of a round that may be repeated by a slower method to no gain
#: Widely spread samples, for each variable and in all: enough to meet a group of eight members.
SAMPLES_EACH, MOST_SAMPLES = 2000, 20_000
APPARENT = (1.3, 2.6)  # they are spread until the index looks like one of these
CORNER_INDEX = 1.5  # the index of a few members in parallel, over the distance to their corner
SLIGHT = 1e-3  # a design point with this share of the probability is not worth finding
FAR_START = 1.3  # a start may be this many times as far out as the design point to which it leads
STRAYED = 0.1  # of its distance: so far on the safe side, a search may be following another mode


def reach(beta: Any) -> Any:
    """The distance beyond which a design point carries only a SLIGHT share of the probability."""
    return np.sqrt(beta**2 - 2 * np.log(SLIGHT))


def may_matter(start: Array, nearest: float) -> bool:
    return bool(length(start) < FAR_START * reach(nearest))


def wide_failures(state: LimitState, problem: int, known: Points) -> Array:
    """The failures among widely spread samples, which only the sign of g decides."""
    beta = abs(known.beta[0]) * (CORNER_INDEX if known.status[0] == Status.CORNER else 1)
    rng, found, n = np.random.default_rng(0), [], state.dimension
    for block in blocks(np.arange(min(MOST_SAMPLES, SAMPLES_EACH * n)), n):
        spread = np.maximum(beta / rng.uniform(*APPARENT, len(block)), 1)
        u = np.clip(spread * rng.standard_normal((n, len(block))), -HORIZON, HORIZON)
        found.append(u[:, state.across(u, problem)])
    return np.hstack(found)


def explain(
    state: LimitState, problem: int, known: Points, failures: Array, settings: Settings
) -> Points:
    """One problem's design points, with those added that the failures lead to, nearest first.

    If the rounds run out while they still find more, the problem is marked in `state.capped`.
    """
    known = known[known.found]
    for rounds in range(ROUNDS):
        if not (picks := _least_explained(known, failures)).size:
            return known
        starts = crossings(state, 0 * failures[:, picks], failures[:, picks], problem, passes=1)
        failures, before, in_vain = np.delete(failures, picks, axis=1), len(known.beta), 0
        ends = search(state, starts, problem, settings._replace(iterations=ITERATIONS))
        known = known.joined(ends)
        for start in starts.T[misled(ends, starts, state.side[problem])]:
            if in_vain < IN_VAIN and not belongs(start, known):
                point = design_point_behind(state, problem, known, start, settings, rounds == 0)
                count, known = len(known.beta), known.joined(point)
                in_vain += len(known.beta) == count
        if len(known.beta) == before:
            return known
    state.capped[problem] = True
    return known


def _least_explained(known: Points, failures: Array) -> Any:
    """The failures to search from: by turns the least explained, and the nearest."""
    # How far each failure is towards each plane; 1 is on the plane.
    towards, radius = (known.u / np.maximum(known.beta**2, TINY)).T @ failures, length(failures)
    # A corner's plane takes in far more than the corner, so it explains only its own side.
    corner = known.status == Status.CORNER
    towards[corner] *= abs(known.beta[corner, None]) / radius
    explained = towards.max(axis=0, initial=-1)
    (left,) = np.nonzero(explained < EXPLAINED)
    turns = np.column_stack([np.argsort(explained[left]), np.argsort(radius[left])]).ravel()
    return left[list(dict.fromkeys(turns[: 2 * STARTS].tolist()))[:STARTS]]


def misled(ends: Points, starts: Array, side: Array | float) -> Mask:
    """Which searches from points beyond the surface cannot be taken at their word.

    Such a start proves a design point at least as near. And a search that strayed to the safe
    side may have been led away there by another mode.
    """
    strayed = np.zeros(len(ends.beta), dtype=bool)
    sides = np.full(len(strayed), side)
    for step in ends.path:
        strayed[step.searches] |= (
            sides[step.searches] * step.g > STRAYED * step.distance * step.slope
        )
    arrived = ends.found | (ends.status == Status.REPEAT)
    return strayed | ~arrived | (ends.found & (abs(ends.beta) > length(starts) + SLACK))


def design_point_behind(
    state: LimitState,
    problem: int,
    known: Points,
    start: Array,
    settings: Settings,
    thorough: bool,
) -> Points:
    """From a failure that misled the ordinary search. If none is found, it stays `unexplained`."""
    point = supporting_planes(state, start, problem, settings, known)
    if point.status[0] == Status.NOT_CONVERGED:  # it may have started where several modes meet
        start = _essentials(state, start, problem)
        point = supporting_planes(state, start, problem, settings, known)
    if point.status[0] == Status.CONVERGED:  # the ordinary search ends more exactly, if it stays
        exact = search(state, point.u, problem, settings._replace(iterations=POLISH))
        return exact if exact.found[0] and abs(exact.beta - point.beta) < 10 * SLACK else point
    if point.status[0] == Status.NOT_CONVERGED:
        state.unexplained.setdefault(int(problem), []).append(start)  # the next may go elsewhere
        if may_matter(start, nearest := min(known.nearest, HORIZON)):
            thorough = thorough or bool(length(start) < nearest)
            return nonsmooth_point(state, start, problem, settings, thorough)
    return point


def _essentials(state: LimitState, u: Array, problem: int) -> Array:
    """A failure with the variables that play no part in it put back, so that its distance tells."""
    for i in np.argsort(-abs(u)):
        trial = np.where(np.arange(len(u)) == i, 0, u)
        if state.across(trial[:, None], problem)[0]:
            u = trial
    return crossings(state, 0 * u[:, None], u[:, None], problem, passes=2)[:, 0]
