"""Rays from the origin, along which g may fail where a local search never looked."""

from functools import lru_cache

import numpy as np

from relcore.core.checks import Array, Indices, Mask
from relcore.core.standard_space import HORIZON, length
from relcore.design_point.points import reach
from relcore.design_point.supporting_planes import crossings
from relcore.limit_state.evaluation import LimitState

#: In two variables the rays are under 4 degrees apart. In n there are a number that grows with n,
#: up to a limit, each taken both ways. Diagonals are nudged, or equal members would tie on them.
IN_A_PLANE, LEAST_RAYS, MORE_EACH, MOST_RAYS, NUDGE = 96, 48, 8, 400, 0.02
#: Where g is tried on a ray: as shares of the known index, then of the rest of the way out, closest
#: around that index; and the distances themselves, if no index is known.
INNER, OUTER = (0.15, 0.3, 0.45, 0.6, 0.75, 0.88, 0.99), (0.06, 0.16, 0.33, 0.6, 1.0)
BLIND = (0.5, 1, 2, 3, 4, 5, 6.5, 8.5, 12, 17, 25, HORIZON - 1)
FINER = 8  # further points, between the two that enclose a crossing
LEAST_INDEX = 0.05  # a smaller one would crowd the inner points at the origin
#: In n variables a ray is nearly square to any design point, so its length is `reach` times this
#: share of sqrt(n), and at least times the second.
PER_ROOT_N, LEAST_LENGTH = 0.75, 1.2
FARTHEST_HINT = 8  # beyond it, a g that is low but still safe says nothing of a likely failure


@lru_cache(maxsize=8)
def directions(n: int) -> Array:
    """Unit vectors: both ways along each axis, and a fixed scatter between them."""
    if n <= 2:
        angles = np.linspace(0, 2 * np.pi, 2 if n == 1 else IN_A_PLANE, endpoint=False)
        return np.array([np.cos(angles), np.sin(angles)])[:n]
    rng, count = np.random.default_rng(n), min(LEAST_RAYS + MORE_EACH * n, MOST_RAYS)
    # Up to half are diagonals, which is where members that must all fail do so.
    signs = rng.choice([-1.0, 1.0], (n, 4 * count))
    diagonals = rng.permutation(np.unique(signs * signs[0], axis=1), axis=1)[:, : count // 2]
    diagonals += NUDGE * rng.standard_normal(diagonals.shape)
    scatter = np.hstack([diagonals, rng.standard_normal((n, count - diagonals.shape[1]))])
    scatter /= length(scatter)
    return np.hstack([np.eye(n), -np.eye(n), scatter, -scatter])


@np.errstate(all="ignore")
def cast(state: LimitState, problems: Indices, beta: Array) -> tuple[Array, Mask, Array]:
    """On axes (problem, ray): a point, whether the ray crossed the surface, and g's least margin.

    The point is the ray's first crossing, or else the place of that margin.
    """
    units = directions(state.dimension)
    (n, count), side = units.shape, state.side[problems, None, None]
    beta = np.maximum(beta, LEAST_INDEX)[:, None]
    far = np.minimum(reach(beta) * max(LEAST_LENGTH, PER_ROOT_N * np.sqrt(n)), BLIND[-1])
    radii = np.where(np.isnan(beta), BLIND, np.hstack([beta * INNER, beta + (far - beta) * OUTER]))
    u = units[:, None, :, None] * radii[:, None, :]
    g = state(u.reshape(n, -1), np.repeat(problems, count * len(BLIND))).reshape(u.shape[1:])

    across = np.where(side > 0, g <= 0, g > 0)
    is_hint = (radii <= np.fmin(reach(beta), FARTHEST_HINT))[:, None, :] & ~np.isnan(g)
    margin = np.where(is_hint, side * g, np.inf)
    first, lowest = across.argmax(axis=2), margin.argmin(axis=2)
    rows, rays = np.arange(len(problems))[:, None], np.arange(count)
    crossed = across[rows, rays, first]
    points = units[:, None] * radii[rows, np.where(crossed, first, lowest)]
    row, ray = np.nonzero(crossed)
    if row.size:
        safe = u[:, row, ray, first[crossed] - 1] * (first[crossed] > 0)
        points[:, crossed] = crossings(state, safe, points[:, crossed], problems[row], 1, FINER)
    return points, crossed, margin[rows, rays, lowest]
