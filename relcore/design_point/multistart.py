"""The look around that a local search cannot take: new searches, from where the rays suggest.

A ray that crosses the surface where no known tangent plane predicts it is evidence of another
failure region. This is a search and not a proof: a region that no ray meets, and towards which g
does not slope, stays unseen.
"""

import numpy as np

from relcore.core.checks import Array, Indices
from relcore.core.standard_space import TINY, dot, length
from relcore.design_point.corners import point_ahead
from relcore.design_point.further_points import apart, explain, look_closer
from relcore.design_point.local_search import Settings, search
from relcore.design_point.points import SLACK, Points, Status
from relcore.design_point.rays import BLIND, cast, directions
from relcore.limit_state.evaluation import LimitState, blocks

ITERATIONS = 60  # a search from a guess that needs more has stalled
HINTS = 2  # searches from the rays that did not cross, but on which g fell lowest
SQUARE = 0.2  # a ray at a smaller cosine to the design point looks at another side of g
PUSH = 0.4  # of its distance: how far a point is moved aside, to see whether it is a saddle


def all_design_points(state: LimitState, first: Points, settings: Settings) -> Points:
    """On axes (problem, rank), nearest first, given each problem's search from the origin."""
    whole = Points.none(state.dimension, state.size, 1)
    for problems in blocks(np.arange(state.size), directions(state.dimension).size * len(BLIND)):
        part = _probe(state, problems, first[problems], settings)
        whole = whole.widened(part.beta.shape[1])
        whole[problems, : part.beta.shape[1]] = part
    return whole


def _probe(state: LimitState, problems: Indices, first: Points, settings: Settings) -> Points:
    """The design points of a block of problems, one to a row."""
    known = Points.none(*first.u.shape, 1)
    known[first.found, 0] = first[first.found]
    u, crossed, lowest = cast(state, problems, abs(known.beta[:, 0]))
    crossing = np.where(crossed, length(u), np.inf).min(axis=1)

    # Two guesses: that the first search stopped on a saddle, and that a low g leads to a failure.
    ahead = known.u[:, :, 0].T @ directions(state.dimension) > SQUARE * abs(known.beta)
    hinted, picks = apart(u, np.where(crossed | ahead, np.inf, lowest)[None], HINTS)
    rows = np.append(np.arange(len(problems)), hinted)
    starts = np.hstack([_pushed(first.u), u[:, hinted, picks]])
    quick = settings._replace(iterations=ITERATIONS)
    ends = search(state, starts, problems[rows], quick, known.u[:, rows, 0])
    slid = ends[: len(problems), None].nearest < abs(known.beta[:, 0]) - SLACK / 10
    known[slid] = Points.none(state.dimension, 1, 1)

    # The guesses' points join later: the fewer planes are known, the more failures are followed up.
    known, busy = explain(state, problems, known, u, crossed, settings)
    known = known.joined(ends, rows)
    for k in np.flatnonzero(ends.status == Status.NOT_CONVERGED):
        point = point_ahead(state, problems[rows[k]], known[rows[k]], ends.u[:, k], settings)
        known = known.joined(point, rows[k])

    # Where the quick look met trouble, samples may show what the rays missed.
    has_corner = (known.status == Status.CORNER).any(axis=1)
    unexplained = np.isin(problems, list(state.unexplained)) | (crossing < known.nearest - SLACK)
    for row in np.flatnonzero(busy | has_corner | unexplained).tolist():
        more = look_closer(state, problems[row], known[row], settings, u[:, row, crossed[row]])
        known = known.joined(more, row)
    known.status[crossing < known.nearest - SLACK] = Status.NOT_CONVERGED  # a ray disproves it
    known.status[np.isinf(crossing) & ~unexplained & ~known.found[:, 0]] = Status.NO_SURFACE_FOUND
    return known


def _pushed(u: Array) -> Array:
    """Each column moved square to itself, in no direction that a symmetry could favour."""
    skew = np.sin(1 + np.arange(len(u)) ** 2)[:, None]
    skew = skew - u * dot(u, skew) / np.maximum(dot(u, u), TINY)
    return u + PUSH * np.maximum(length(u), 1) * skew / np.maximum(length(skew), 1e-6)
