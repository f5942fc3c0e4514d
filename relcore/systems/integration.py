"""Running a system's integral: in one dimension if it can, and by exclusive events if not."""

import math

import numpy as np

from relcore.core.checks import Array, ConvergenceError
from relcore.core.standard_space import CERTAIN, TIES, gauss_panels, normal_pdf
from relcore.systems.arrangement import FAILS, Arrangement
from relcore.systems.textbook import Logic, dunnett_sobel, exclusive_sum, parallel, series
from relcore.variables.accuracy import unit_rows

MAX_EVENTS = 3000  # each is an integral of its own, and so many take half a minute
#: The relative errors that `series` and the other systems promise, and the standard errors that are
#: sought so as to keep those promises with room to spare.
SERIES_ERROR, SYSTEM_ERROR = 1e-3, 1e-2
SERIES_AIM, SYSTEM_AIM = 2e-4, 5e-4
UNSETTLED = 0.2  # a relative error at which the estimate of the error cannot itself be trusted
THIN = 3e-8  # dropping directions with less variance moves the margins by 2e-4 or less
#: The integral over t takes so many Gauss points on each panel of this width, for ten digits.
ORDER, PANEL = 12, 0.5
TAIL = 9  # deviations beyond the point where all elements give way; 1e-19 of the integral is left
FINE = 24  # panels to each side of the t at which an element gives way: 12 of its deviations
NUMBERS_AT_ONCE = 200_000  # few enough to stay in the cache


def equally_correlated(rho: float, arrangement: Arrangement, beta: Array, outcome: int) -> Array:
    """P(outcome) for each column of beta, and its error, which is nil. 0 <= rho <= 1."""
    t, dt = _nodes(beta, rho)
    distinct, which = np.unique(beta, axis=0, return_inverse=True)  # equal elements share the work
    which = which.ravel()
    logic, total = _logic(arrangement, outcome), np.zeros(beta.shape[1])

    def given_t(fails: Array, holds: Array) -> Array:
        return logic(fails[which], holds[which])

    size = max(NUMBERS_AT_ONCE // beta.size, 1)
    for part in (slice(at, at + size) for at in range(0, len(t), size)):
        total += dunnett_sobel(distinct, rho, given_t, t[part], dt[part])
    return np.array([total, 0 * total])


def _logic(arrangement: Arrangement, outcome: int) -> Logic:
    """A series system stands if all its elements hold, and a parallel one if any does."""
    if arrangement._k == 1:
        return lambda fails, holds: series(fails) if outcome == FAILS else parallel(holds)
    if arrangement._k == arrangement.size:
        return lambda fails, holds: parallel(fails) if outcome == FAILS else series(holds)
    return lambda fails, holds: arrangement._probability(fails, holds, outcome)


def _nodes(beta: Array, rho: float) -> tuple[Array, Array]:
    """Values of t and their widths dt: closer around each t at which an element gives way."""
    if rho == 0:  # nothing depends on t, so one value serves
        return np.zeros(1), 1 / normal_pdf([0])
    limit = min(math.ceil(np.linalg.norm(beta, axis=0).max()) + TAIL, CERTAIN)
    edges = np.arange(-limit, limit + PANEL / 2, PANEL)
    gives_way, spacing = beta.ravel() / math.sqrt(rho), PANEL * math.sqrt((1 - rho) / rho)
    if spacing == 0:
        edges = np.append(edges, gives_way)
    elif spacing < PANEL:
        steps = np.unique(np.rint(gives_way / spacing))[:, None] + np.arange(-FINE, FINE + 1)
        edges = np.append(edges, spacing * steps)
    return gauss_panels(np.unique(edges[abs(edges) <= limit]), ORDER)


def any_correlation(alpha: Array, arrangement: Arrangement, beta: Array, outcome: int) -> Array:
    """P(outcome) for each column of beta, and three standard errors."""
    return np.transpose([_by_events(alpha, arrangement, one, outcome) for one in beta.T])


def _by_events(
    alpha: Array, arrangement: Arrangement, beta: Array, outcome: int
) -> tuple[float, float]:
    if arrangement._k:  # any order will do: the weakest first, and the first terms are nearly all
        order = np.lexsort([(alpha @ alpha.sum(axis=0)).round(TIES), beta.round(TIES)])
        beta, alpha = beta[order], alpha[order]
    events = arrangement._events(outcome, MAX_EVENTS)
    is_series = outcome == FAILS and all(sum(event.values()) == 1 for event in events)
    promise, aim = (SERIES_ERROR, SERIES_AIM) if is_series else (SYSTEM_ERROR, SYSTEM_AIM)
    value, std_error = exclusive_sum(beta, alpha, events, aim)
    error = 3 * std_error
    if error > promise * value and (flat := unit_rows(alpha @ alpha.T, THIN)).size < alpha.size:
        flattened = _by_events(flat, arrangement, beta, outcome)
        if sum(flattened) >= value - error:  # or else the event lies in the directions dropped
            return flattened
    if error > UNSETTLED * value:
        raise ConvergenceError("The system's integral did not settle. Use failure_probability.")
    return value, error
