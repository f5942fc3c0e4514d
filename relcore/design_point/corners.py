"""Design points where g has no gradient: at a corner of the surface, or on a jump."""

import numpy as np

from relcore.core.checks import Array
from relcore.core.standard_space import HORIZON, TINY, least_distance, length
from relcore.design_point.local_search import LEAST_TOLERANCE, Settings, search
from relcore.design_point.points import SLACK, Points, Status
from relcore.design_point.supporting_planes import is_corner
from relcore.limit_state.evaluation import LimitState

POLISH = 15  # steps of the ordinary search, which are plenty from beside a smooth design point
#: Gradients are sampled on a sphere that shrinks from the first radius to the second, in so many
#: rounds, and whose centre moves no farther at a time than their planes can be trusted.
WIDEST, NARROWEST, SAMPLINGS, LONGEST_MOVE = 0.3, 2e-3, 60, 1.5
MOST_GRADIENTS = 200  # in a round; below that, four for each variable meet every face of a corner
#: Above this many variables the search without gradients cannot be relied on, and is not tried.
MAX_WITHOUT_GRADIENTS = 20
RUNS, GENERATIONS = 8, 300  # of that search; the generations are for each variable
PATIENCE = 100  # generations, after which a run that has met no failure is given up
SAFE = 100  # the least cost of a safe point, which is above any failure's distance
PULL = (0.5, 0.9)  # the usual range of the factor on a member's move
SHRUNK = 1e-7  # the spread of costs at which a population has become one point


def nonsmooth_point(
    state: LimitState, start: Array, problem: int, settings: Settings, thorough: bool = True
) -> Points:
    """One design point, sought from a place where the ordinary search stalled.

    `thorough` allows the slow search without gradients, which a jump needs.
    """
    rng = np.random.default_rng(0)
    u = _gradient_sampling(state, start, problem, settings.step, rng)
    across = state.side[problem] * state(start[:, None], problem)[0] <= 0
    if u is not None and across and length(u) > length(start) + SLACK:
        u = None
    if u is not None and not is_corner(state, u, problem):
        u, thorough = None, True
    if u is None and thorough and state.dimension <= MAX_WITHOUT_GRADIENTS:
        u = _differential_evolution(state, start, problem, rng)
    if u is None:
        return Points.none(state.dimension, 1)
    # The surface may be smooth there after all, and only hard to walk along.
    smooth = search(state, u[:, None], problem, settings._replace(iterations=POLISH))
    if smooth.nearest < length(u) + SLACK**2:
        return smooth
    return Points.at(u, state.side[problem] * max(float(length(u)), TINY), Status.CORNER)


@np.errstate(all="ignore")
def _gradient_sampling(
    state: LimitState, u: Array, problem: int, step: float, rng: np.random.Generator
) -> Array | None:
    """Go to the nearest point beyond all the tangent planes found around u."""
    n, side = len(u), state.side[problem]
    count, radius = min(4 * (n + 4), MOST_GRADIENTS), WIDEST
    sources, normals, offsets = np.empty((n, 0)), np.empty((n, 0)), np.empty(0)
    for _ in range(SAMPLINGS):
        around = rng.standard_normal((n, count))
        around = u[:, None] + radius * around / length(around)
        g, slope = state.gradient(around, problem, step)
        normal = -side * slope / length(slope)
        offset = (normal * around).sum(axis=0) + side * g / length(slope)
        usable = np.isfinite(offset)
        sources = np.hstack([sources, around[:, usable]])
        normals = np.hstack([normals, normal[:, usable]])
        offsets = np.append(offsets, offset[usable])
        if not usable.any() or (solution := least_distance(normals.T, offsets)) is None:
            return None
        nearest, multipliers = solution
        move = float(length(nearest - u))
        u = u + (nearest - u) * min(1, LONGEST_MOVE / max(move, TINY))
        if length(u) > HORIZON:
            return None
        if move < radius < NARROWEST:
            inward = least_distance(normals.T, np.ones(len(offsets)))
            if inward is None:
                return None
            checks = np.column_stack([(1 - SLACK) * u, u + LEAST_TOLERANCE * inward[0]])
            before, beyond = side * state(checks, problem)
            return u if before > 0 >= beyond else None
        radius /= 3 if move < radius else 1
        # A plane that binds is kept while it was measured nearby; an old one would cut wrongly.
        keep = (multipliers > 0) & (length(sources - u[:, None]) < 4 * max(radius, move))
        sources, normals, offsets = sources[:, keep], normals[:, keep], offsets[keep]
    return None


@np.errstate(all="ignore")
def _differential_evolution(
    state: LimitState, u: Array, problem: int, rng: np.random.Generator
) -> Array | None:
    """A search that needs only to know on which side of the surface a point is.

    A run can shrink onto a point before it arrives, so runs repeat until one gains nothing.
    scipy's version finds the same points, but draws partners in a Python loop: five times slower.
    """
    n, side = len(u), state.side[problem]
    count, scale = 10 * (n + 3), abs(state.origin[0, problem]) or 1.0  # ten members a variable

    def cost(points: Array) -> Array:
        g, distance = state(points, problem), length(points)
        across = g <= 0 if side > 0 else g > 0
        value = np.where(across, distance, SAFE + np.log1p(abs(g) / scale))
        return np.where((distance > HORIZON) | np.isnan(value), np.inf, value)

    best = np.inf
    for run in range(RUNS):
        spread = (0.2 + 0.1 * length(u)) / (1 + run)  # wider far out, and closer each time
        members = u[:, None] + spread * rng.standard_normal((n, count))
        members[:, 0] = u
        costs = cost(members)
        for generation in range(GENERATIONS * n):
            leaders = np.argsort(costs)[rng.integers(count // 5, size=count)]  # the best fifth
            a, b = rng.integers(count, size=(2, count))
            pull = members[:, leaders] - members + members[:, a] - members[:, b]
            trials = members + rng.uniform(*PULL, count) * pull
            trial_costs = cost(trials)
            members = np.where(trial_costs <= costs, trials, members)
            costs = np.minimum(trial_costs, costs)
            if costs.min() >= SAFE and generation > PATIENCE:
                return None
            if costs.min() < SAFE and np.median(costs) - costs.min() < SHRUNK:
                break
        u, gain, best = members[:, costs.argmin()], best - costs.min(), costs.min()
        if gain < LEAST_TOLERANCE:
            return u
    return None
