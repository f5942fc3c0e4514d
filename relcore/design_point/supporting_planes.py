"""A search for a design point that never leaves the failure region in which it starts.

Where g is the least of several modes, its value on the safe side belongs to whichever has the
smallest units, and an ordinary search that steps there is led away. Just inside the surface, g
belongs to the mode that failed. So this search finds the surface by sign, and slopes only there.
"""

import numpy as np

from relcore.core.checks import Array
from relcore.core.standard_space import HORIZON, least_distance, length
from relcore.design_point.local_search import Settings
from relcore.design_point.points import SLACK, Points, Status
from relcore.limit_state.evaluation import LimitState, Problem

#: A search may measure so many tangent planes, and so many more for each variable: a corner needs
#: one for each member, and is reached two or three times.
PLANES, MORE_EACH = 80, 3
#: Faces that meet within this cosine, 11 degrees, are as good as one smooth surface.
SMOOTH = 0.98
#: A point this share of the way to a design point's tangent plane belongs to that design point.
EXPLAINED = 0.95
#: So many points, spread so widely round a corner, show whether a nearer one lies beside it.
NEIGHBOURS, SPREAD = 100, 0.1
PARTS = 16  # into which one pass cuts the way across the surface; five passes give six digits
INSIDE = 1.3  # times a point of the surface: so well inside that walks to it cross squarely
#: A search for a failure aims so far past its planes, or it would never cross. Its points are moved
#: so far at random, since a difference across a tie of two members is the slope of neither.
OVERSHOOT, ASIDE = 0.01, 1e-3


def belongs(u: Array, known: Points) -> bool:
    """Whether a point of the surface lies on the plane of a smooth design point, and no nearer."""
    smooth = known[known.status == Status.CONVERGED]
    on_plane = u @ smooth.u > EXPLAINED * smooth.beta**2
    return bool((on_plane & (length(u) > abs(smooth.beta) - SLACK)).any())


def _is_corner(state: LimitState, u: Array, problem: int) -> bool:
    """Whether nothing beside u, and a little nearer the origin, lies beyond the surface.

    Planes that were measured on different modes, or across a jump, meet at a false corner.
    """
    around = u[:, None] + SPREAD * np.random.default_rng(0).standard_normal((len(u), NEIGHBOURS))
    return not state.across(around * (length(u) - 3 * SLACK) / length(around), problem).any()


def crossings(
    state: LimitState, safe: Array, beyond: Array, problem: Problem, passes: int, parts: int = PARTS
) -> Array:
    """Column by column, the first point beyond the surface on the way from `safe` to `beyond`."""
    shares, each = np.arange(1, parts + 1) / parts, np.arange(beyond.shape[1])
    problems = np.full(len(each), problem).repeat(parts)
    for _ in range(passes):
        way = beyond - safe
        u = safe[:, :, None] + way[:, :, None] * shares
        across = state.across(u.reshape(len(u), -1), problems).reshape(-1, parts)
        across[:, -1] = True
        beyond = u[:, each, across.argmax(axis=1)]
        safe = beyond - way / parts
    return beyond


@np.errstate(all="ignore")
def failure_ahead(state: LimitState, u: Array, problem: int, step: float) -> Array | None:
    """A point beyond the surface, by Kelley's cutting planes.

    While u is safe, add g's tangent plane there, and go to the nearest point beyond all so far.
    """
    side, rng, normals, offsets = state.side[problem], np.random.default_rng(0), [], []
    for _ in range(PLANES + len(u)):
        u = u + ASIDE * rng.standard_normal(len(u))
        if state.across(u[:, None], problem)[0]:
            return u
        (g,), slope = state.gradient(u[:, None], problem, step)
        normals.append(-side * slope[:, 0] / length(slope))
        offsets.append(normals[-1] @ u + side * g / length(slope)[0] + OVERSHOOT)
        solved = np.isfinite(offsets[-1]) and least_distance(np.array(normals), np.array(offsets))
        if not solved or length(solved[0]) > HORIZON:
            break
        u = solved[0]
    return None


@np.errstate(all="ignore")
def supporting_planes(
    state: LimitState, start: Array, problem: int, settings: Settings, known: Points
) -> Points:
    """The design point of the region that holds `start`, by Veinott's supporting planes.

    Go to the nearest point beyond all the tangent planes so far. If it is safe, walk from it
    towards a point known to fail, and add the plane at which the surface is met. If it fails,
    begin again from the surface in front of it, unless that belongs to a `known` design point.
    """
    side, depth = state.side[problem], 3 * settings.step  # no difference may reach back across
    close = max(10 * settings.tolerance, 3 * depth)

    def meet(safe: Array, beyond: Array) -> tuple[Array, Array]:
        u = crossings(state, safe[:, None], beyond[:, None], problem, passes=5)[:, 0]
        inside = u + 10 * depth * (beyond - safe) / length(beyond - safe)
        slope = state.gradient(inside[:, None], problem, settings.step)[1][:, 0]
        return u, -side * slope / length(slope)

    anchor, faces, before = start, [meet(0 * start, start)], np.inf
    for _ in range(PLANES + MORE_EACH * len(start)):
        places, normals = map(np.array, zip(*faces))
        offsets = (places * normals).sum(axis=1)
        if not np.isfinite(offsets).all() or not (solved := least_distance(normals, offsets)):
            break
        nearest, multipliers = solved
        if len(faces) > 1 and not multipliers[-1]:  # the last plane cut nothing off, nor will more
            break
        if len(faces) == 1 and state.across(INSIDE * places.T, problem)[0]:
            anchor = INSIDE * places[0]
        beyond = nearest + close * (anchor - nearest) / length(anchor - nearest)
        if not state.across(beyond[:, None], problem)[0]:
            faces.append(meet(nearest, anchor))
            continue
        # Planes that were measured far away may cut off a nearer part of a curved surface.
        distance, faces = float(length(nearest)), [meet(0 * start, beyond)]
        if belongs(faces[0][0], known):
            return Points.none(state.dimension, 1, status=Status.REPEAT)
        if abs(length(faces[0][0]) - distance) < 3 * close and before - distance < close / 10:
            if distance > length(start) + close or not distance:
                break
            is_smooth = (normals[multipliers > 0] @ nearest).min() > SMOOTH * distance
            if not is_smooth and not _is_corner(state, nearest, problem):
                break
            status = Status.CONVERGED if is_smooth else Status.CORNER
            return Points.at(nearest, side * distance, status)
        anchor, before = beyond, distance
    return Points.none(state.dimension, 1)
