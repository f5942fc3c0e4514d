"""Every point known to fail is to be explained by a design point, or else reported.

Problems are taken side by side, one to a row. Their known design points are on axes (row, rank),
and the points from which to search are on axes (variable, row, point).
"""

import numpy as np

from relcore.core.checks import Array, Indices, Mask
from relcore.core.standard_space import HORIZON, TINY, length
from relcore.design_point.corners import point_behind
from relcore.design_point.local_search import Settings, search
from relcore.design_point.points import SLACK, Points, Status
from relcore.design_point.supporting_planes import EXPLAINED, belongs, crossings
from relcore.limit_state.evaluation import LimitState, blocks

#: The most rounds; the searches in each; and how many of those may be repeated by a slower method
#: to no gain. The closer look is enough for a chain of some 500 links.
QUICK, CLOSE = (4, 5, 2), (12, 48, 6)
ITERATIONS = 40  # a search that starts on the surface and needs more has stalled
APART = 0.9  # the cosine within which a start keeps others away for its round
#: Widely spread samples, for each variable and in all: enough to meet a group of eight members.
SAMPLES_EACH, MOST_SAMPLES = 2000, 20_000
APPARENT = (1.3, 2.6)  # they are spread until the index looks like one of these
CORNER_INDEX = 1.5  # the index of a few members in parallel, over the distance to their corner
STRAYED = 0.1  # of its distance: so far on the safe side, a search may be following another mode


def explain(
    state: LimitState,
    problems: Indices,
    known: Points,
    u: Array,
    fails: Mask,
    settings: Settings,
    effort: tuple[int, int, int] = QUICK,
) -> tuple[Points, Mask]:
    """With the design points to which the failures among u lead; and the rows that may have more.

    A problem goes on to another round only if the last one found something.
    """
    rounds, count, patience = effort
    untried, quick = fails.copy(), settings._replace(iterations=ITERATIONS)
    for _ in range(rounds):
        rows, picks = apart(u, np.where(untried, _urgency(known, u), np.inf), count)
        if not rows.size:
            return known, np.zeros(len(problems), dtype=bool)
        untried[rows, picks], before, own = False, known.found.sum(axis=1), problems[rows]
        starts = crossings(state, 0 * u[:, rows, picks], u[:, rows, picks], own, passes=1)
        repeats = np.where(length(starts) < known.nearest[rows], np.nan, known.u[:, rows, 0])
        ends = search(state, starts, own, quick, repeats)
        known, in_vain = known.joined(ends, rows), np.zeros(len(problems))
        for k in np.flatnonzero(_misled(ends, starts, state.side[own])):
            row, start = rows[k], starts[:, k]
            if in_vain[row] < patience and not belongs(start, known[row]):
                listed = known.found.sum()
                known = known.joined(point_behind(state, own[k], known[row], start, settings), row)
                in_vain[row] += known.found.sum() == listed
        busy = known.found.sum(axis=1) > before
        if not busy.any():
            break
        untried[~busy] = False
    return known, busy


def look_closer(
    state: LimitState, problem: int, known: Points, settings: Settings, *failures: Array
) -> Points:
    """One problem's design points, given these failures and those of widely spread samples.

    If the rounds run out while they still find more, the problem is marked in `state.capped`.
    """
    wide = _wide_failures(state, problem, known) if known.found[0] else []
    u = np.hstack([*failures, *wide])[:, None]
    every = np.ones(u.shape[1:], dtype=bool)
    more, (busy,) = explain(state, np.array([problem]), known[None], u, every, settings, CLOSE)
    state.capped[problem] |= busy
    return more[0]


def apart(u: Array, scores: Array, count: int) -> tuple[Indices, Indices]:
    """Up to `count` points of each row, in different directions: their rows, and their places.

    Each of the `scores` in turn picks its lowest. An infinite score rules a point out.
    """
    each, picks, radius = np.arange(u.shape[1]), np.full((u.shape[1], count), -1), length(u)
    for turn in range(count):
        score = scores[turn % len(scores)]
        if not (left := (score < np.inf).any(axis=1)).any():
            break
        best = score.argmin(axis=1)
        picks[left, turn] = best[left]
        along = np.einsum("nrk,nr->rk", u, u[:, each, best] / radius[each, best])
        scores = np.where(along < APART * radius, scores, np.inf)
    return np.nonzero(picks >= 0)[0], picks[picks >= 0]


@np.errstate(all="ignore")
def _urgency(known: Points, u: Array) -> Array:
    """Two scores of the failures that no design point explains: by distance, and by how little."""
    # How far each failure is towards each plane; 1 is on the plane.
    normals, radius = known.u / np.maximum(known.beta**2, TINY), length(u)
    towards = normals.transpose(1, 2, 0) @ u.swapaxes(0, 1)
    # A corner's plane takes in far more than the corner, so it explains only its own side.
    corner = known.status == Status.CORNER
    towards[corner] *= abs(known.beta[corner, None]) / radius[corner.nonzero()[0]]
    explained = np.fmax.reduce(towards, axis=1, initial=-1)
    left = (explained < EXPLAINED) | (radius < known.nearest[:, None] - SLACK)
    return np.where(left, [radius, explained + radius / 100], np.inf)  # the nearer, in a tie


@np.errstate(all="ignore")
def _misled(ends: Points, starts: Array, sides: Array) -> Mask:
    """Which searches from points beyond the surface cannot be taken at their word.

    Such a start proves a design point at least as near. And a search that strayed to the safe
    side may have been led away there by another mode.
    """
    strayed = np.zeros(len(ends.beta), dtype=bool)
    for at in ends.path:
        strayed[at.searches] |= sides[at.searches] * at.g / at.slope > STRAYED * at.distance
    arrived = ends.found | (ends.status == Status.REPEAT)
    return strayed | ~arrived | (ends.found & (abs(ends.beta) > length(starts) + SLACK))


def _wide_failures(state: LimitState, problem: int, known: Points) -> list[Array]:
    """The failures among widely spread samples, which only the sign of g decides."""
    beta = abs(known.beta[0]) * (CORNER_INDEX if known.status[0] == Status.CORNER else 1)
    rng, found, n = np.random.default_rng(0), [], state.dimension
    for block in blocks(np.arange(min(MOST_SAMPLES, SAMPLES_EACH * n)), n):
        spread = np.maximum(beta / rng.uniform(*APPARENT, len(block)), 1)
        u = np.clip(spread * rng.standard_normal((n, len(block))), -HORIZON, HORIZON)
        found.append(u[:, state.across(u, problem)])
    return found
