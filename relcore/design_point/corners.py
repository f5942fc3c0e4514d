"""Design points that the ordinary search cannot reach: at a corner, on a jump, behind a mode."""

import numpy as np

from relcore.core.checks import Array
from relcore.core.standard_space import HORIZON, TINY, length
from relcore.design_point.local_search import LEAST_TOLERANCE, Settings, search
from relcore.design_point.points import SAME, SLACK, Points, Status, reach
from relcore.design_point.supporting_planes import crossings, failure_ahead, supporting_planes
from relcore.limit_state.evaluation import LimitState

POLISH = 15  # steps of the ordinary search, which are plenty from beside a smooth design point
FAR_START = 1.3  # a start may be this many times as far out as the design point to which it leads
#: Above this many variables the search without gradients cannot be relied on, and is not tried.
MAX_WITHOUT_GRADIENTS = 20
RUNS, GENERATIONS = 8, 300  # of that search; the generations are for each variable
PATIENCE = 100  # generations, after which a run that has met no failure is given up
SAFE = 100  # the least cost of a safe point, which is above any failure's distance
PULL = (0.5, 0.9)  # the usual range of the factor on a member's move
SHRUNK = 1e-7  # the spread of costs at which a population has become one point


def point_behind(
    state: LimitState, problem: int, known: Points, start: Array, settings: Settings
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
        if _may_matter(start, known):
            return _without_gradients(state, start, problem, settings)
    return point


def point_ahead(
    state: LimitState, problem: int, known: Points, u: Array, settings: Settings
) -> Points:
    """From where the ordinary search stalled, unless that leads far out or to a known point."""
    failure = failure_ahead(state, u, problem, settings.step)
    if failure is None and Status.CORNER in known.status:  # wide samples will look for others
        return Points.none(state.dimension, 1)
    start = u if failure is None else failure
    beside = length(known.u - start[:, None]) < SAME * max(known.nearest, 1)
    is_nearer = length(start) < known.nearest - SLACK
    if not is_nearer and (beside.any() or not _may_matter(start, known)):
        return Points.none(state.dimension, 1)
    if failure is not None:
        return point_behind(state, problem, known, start, settings)
    return _without_gradients(state, start, problem, settings)


def _may_matter(start: Array, known: Points) -> bool:
    return bool(length(start) < FAR_START * reach(known.nearest))


def _essentials(state: LimitState, u: Array, problem: int) -> Array:
    """A failure with the variables that play no part in it put back, so that its distance tells."""
    for i in np.argsort(-abs(u)):
        trial = np.where(np.arange(len(u)) == i, 0, u)
        if state.across(trial[:, None], problem)[0]:
            u = trial
    return crossings(state, 0 * u[:, None], u[:, None], problem, passes=2)[:, 0]


def _without_gradients(state: LimitState, start: Array, problem: int, settings: Settings) -> Points:
    """The last resort, and the slowest."""
    is_small = state.dimension <= MAX_WITHOUT_GRADIENTS
    if not is_small or (u := _differential_evolution(state, start, problem)) is None:
        return Points.none(state.dimension, 1)
    # The surface may be smooth there after all, and only hard to walk along.
    smooth = search(state, u[:, None], problem, settings._replace(iterations=POLISH))
    if smooth.nearest < length(u) + SLACK**2:
        return smooth
    return Points.at(u, state.side[problem] * max(float(length(u)), TINY), Status.CORNER)


@np.errstate(all="ignore")
def _differential_evolution(state: LimitState, u: Array, problem: int) -> Array | None:
    """A search that needs only to know on which side of the surface a point is.

    A run can shrink onto a point before it arrives, so runs repeat until one gains nothing.
    scipy's version finds the same points, but draws partners in a Python loop: three times slower.
    """
    n, side, rng = len(u), state.side[problem], np.random.default_rng(0)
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
