"""Rays from the origin, along which g may fail where a local search never looked."""

from functools import lru_cache

import numpy as np

from relcore.core.checks import Array, Indices, Mask
from relcore.core.standard_space import HORIZON, length
from relcore.design_point.further_points import reach
from relcore.design_point.points import Points
from relcore.design_point.supporting_planes import EXPLAINED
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
#: The cosines within which a start keeps others away for its round, and for good.
APART, TRIED = 0.9, 0.99
SQUARE = 0.2  # a ray at a smaller cosine to every design point looks at another side of g
#: The kinds of start in a round: the nearest unexplained crossing, the least explained one, and
#: the ray that did not cross but on which g fell lowest.
TURNS = (0, 1, 2, 0, 1, 2, 0, 0)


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


class Rays:
    """On axes (problem, ray): whether it `crossed` the surface, and the `radius` of a start on it.

    That is its first crossing, or else the place where g is `lowest`.
    """

    @np.errstate(all="ignore")
    def __init__(self, state: LimitState, problems: Indices, beta: Array) -> None:
        self.directions = directions(state.dimension)
        (n, count), side = self.directions.shape, state.side[problems, None, None]
        beta = np.maximum(beta, LEAST_INDEX)[:, None]
        far = np.minimum(reach(beta) * max(LEAST_LENGTH, PER_ROOT_N * np.sqrt(n)), BLIND[-1])
        around_index = np.hstack([beta * INNER, beta + (far - beta) * OUTER])
        radii = np.where(np.isnan(beta), BLIND, around_index)
        u = self.directions[:, None, :, None] * radii[:, None, :]
        g = state(u.reshape(n, -1), np.repeat(problems, count * len(BLIND))).reshape(u.shape[1:])

        across = np.where(side > 0, g <= 0, g > 0)
        is_hint = (radii <= np.fmin(reach(beta), FARTHEST_HINT))[:, None, :] & ~np.isnan(g)
        margin = np.where(is_hint, side * g, np.inf)
        first, lowest = across.argmax(axis=2), margin.argmin(axis=2)
        rows, rays = np.arange(len(problems))[:, None], np.arange(count)
        self.crossed, self.lowest = across[rows, rays, first], margin[rows, rays, lowest]
        self.radius = radii[rows, np.where(self.crossed, first, lowest)]
        self.untried = np.ones(self.radius.shape, dtype=bool)

        row, ray = np.nonzero(self.crossed)
        if row.size:
            beyond = self.radius[row, ray, None]
            before = np.hstack([np.zeros(beta.shape), radii])[row, first[row, ray], None]
            finer = before + (beyond - before) * np.arange(1, FINER + 1) / FINER
            u = (self.directions[:, ray, None] * finer).reshape(n, -1)
            across = state.across(u, np.repeat(problems[row], FINER)).reshape(finer.shape)
            self.radius[row, ray] = np.where(across, finer, beyond).min(axis=1)

    def nearest_crossing(self, among: Mask | bool = True) -> Array:
        return np.where(self.crossed & among, self.radius, np.inf).min(axis=1)

    def starts(self, rows: Indices | int, rays: Indices | Mask) -> Array:
        return self.directions[:, rays] * self.radius[rows, rays]

    @np.errstate(all="ignore")
    def choose(self, known: Points, busy: Mask, with_hints: bool) -> Indices:
        """Rays to search from, well apart: in three rows, each pick's problem, turn and ray."""
        # 1 where a start lies on a known tangent plane, 0 where it is square to all of them.
        towards = np.einsum("npk,nr->pkr", known.u, self.directions) / known.beta[:, :, None] ** 2
        explained = np.fmax.reduce(towards, axis=1, initial=-1) * self.radius
        nearest = known.nearest[:, None]
        unexplained = self.crossed & ((explained < EXPLAINED) | (self.radius < nearest))
        aside = ~self.crossed & (explained < SQUARE * self.radius / nearest + 1e-9)
        scores = [
            np.where(unexplained, self.radius, np.inf),
            np.where(unexplained, explained + self.radius / 100, np.inf),  # the nearer, in a tie
            np.where(aside & with_hints, self.lowest, np.inf),
        ]
        offered = [bool((score < np.inf).any()) for score in scores]
        free, picks = self.untried & busy[:, None], [np.empty((3, 0), dtype=int)]
        for turn, kind in enumerate(TURNS):
            if offered[kind]:
                score = np.where(free, scores[kind], np.inf)
                (rows,) = np.nonzero(score.min(axis=1) < np.inf)
                ray, offered[kind] = score[rows].argmin(axis=1), rows.size > 0
                cosines = self.directions[:, ray].T @ self.directions
                free[rows] &= cosines < APART
                self.untried[rows] &= cosines < TRIED
                picks.append(np.array([rows, np.full(len(rows), turn), ray]))
        return np.hstack(picks)
