"""Importance sampling: drawing from a density that favours failure, and weighting back."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import log_ndtr

from relcore.core.checks import Array, ConvergenceError, Seed, as_count, as_rng
from relcore.core.notes import Doubt, Note
from relcore.core.standard_space import length, log_interval
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.sampling import textbook
from relcore.sampling.blocks import MAX_SAMPLES, block_size, draw_points, running_sums
from relcore.sampling.estimate import FAILURES_SEEN, MORE_SAMPLES, Estimate, concluded, with_modes
from relcore.sampling.importance_density import Anchors
from relcore.sampling.subset_simulation import descents
from relcore.sampling.textbook import Mixture
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

#: Failures' worth in weighted samples: under the first an estimate is a guess, and from the second
#: its variance can be believed.
FEW, ENOUGH = 10, 100
#: Samples at which g is undefined may be left out while they weigh this share of the failures.
NEGLIGIBLE = 1e-3
#: The samples in a level and the runs that only have to find the failures; fewer for a solver.
PILOT, SOLVER_PILOT = (1000, (6, 6)), (100, (3, 3))


@study
def importance_sampling(
    g: UserFunction,
    model: Model,
    *,
    samples: int = 10**4,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    verify: bool | None = None,
    step: float | None = None,
    tolerance: float | None = None,
    rng: Seed = None,
) -> Estimate:
    """Sample around every design point that FORM finds, and weight the samples back.

    P_f = E_h[ I(g <= 0) phi(u) / h(u) ], where h is a mixture of unit normals on the design
    points. Each named mode has its own. If the origin fails, the safe side is estimated.
    `verify`, `step` and `tolerance` go to `form`.
    The steps are in `relcore.sampling.textbook`.

    With `verify`, up to 20,000 widely spread points also look for failure regions, by the sign of
    g alone. One that they and FORM both miss is missed here too, and the interval does not show
    it. `failure_probability` checks for that.

    A discrete variable leaves g without a gradient. Short runs of `subset_simulation` then find the
    failures in FORM's place, and h is put around those. Unless g calls a solver, 40,000 trial
    samples also go through the rarer values.

    Returns
    -------
    Estimate

    Raises
    ------
    ConvergenceError
        If there is no design point, a failure that none explains, or no tight interval.

    References
    ----------
    Melchers (1989), Structural Safety 6(1), 3-10.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"S": rc.Normal(mean=10, std=2)})
    >>> round(rc.importance_sampling(lambda S: 20 - S, model, rng=0).beta, 1)  # (20 - 10) / 2
    5.0
    """
    samples = as_count(samples, "samples", least=10, most=MAX_SAMPLES)
    state = LimitState(g, model, parameters, arrangement).single("importance_sampling")
    rng, anchors = as_rng(rng), Anchors(state, verify, step, tolerance)
    if anchors.refusal and not state.modes:
        raise anchors.refusal
    located = anchors.form is not None and state.arrangement._is_series
    safe_side = located and state.side[0] < 0
    pilot = SOLVER_PILOT if state.is_slow else PILOT
    found = {} if located else descents(state, *pilot, verify, rng)
    if (h := anchors.density(found, safe_side, rng)) is None:
        raise ConvergenceError("No mode was found to fail. Check the signs and units in g.")
    estimate = weigh_samples(state, h, samples, rng, safe_side)
    return concluded(estimate, state, MORE_SAMPLES, *anchors.notes)


def weigh_samples(
    state: LimitState, h: Mixture, samples: int, rng: Generator, safe_side: bool
) -> Estimate:
    """Importance sampling from h. With `safe_side`, it estimates the chance of not failing."""
    # Weights are summed in units of the largest expected, so that their squares cannot underflow.
    unit = math.exp(log_ndtr(-length(h.centres[:, h.shares.argmax()])))
    safe = np.append(safe_side, state.origin[1:, 0] <= 0)  # for g, and for each mode
    refusals, seen = list[Exception](), list[tuple[Array, Array]]()

    def terms(size: int) -> list[Any]:
        u = draw_points(state, partial(h.draw, rng=rng), size)
        try:
            g = state.sampled_at(state.x(u, strict=True))
        except (ValueError, ArithmeticError) as error:
            if state.is_slow:
                raise
            g = state.at_trials(state.x(u), 0)  # some lie far beyond a design point, where g is nan
            refusals[:] = refusals or [error]
        counts, undefined = np.where(safe[:, None], g > 0, g <= 0), np.isnan(g)
        weights = textbook.terms(u, (counts | undefined).max(axis=0), h) / unit
        if sum(len(w) for _, w in seen) < 10 * FAILURES_SEEN:
            seen.append((u[:, counts[0]], weights[counts[0]]))
        return [weights * counts, weights**2 * counts, counts, weights * undefined]

    N, sums = running_sums(terms, samples, block_size(state), "Importance sampling")
    rows = [_weighed(N, sums[:, k], unit, safe[k], state.evaluations) for k in range(len(safe))]
    if refusals and not 0 < sums[3, 0, -1] <= NEGLIGIBLE * sums[0, 0, -1]:
        raise refusals[0]
    u, weights = map(np.hstack, zip(*seen))
    return with_modes(state, rows, state.z(u), weights, safe_side)


def _weighed(N: Any, sums: Array, unit: float, safe_side: bool, evaluations: int) -> Estimate:
    total, squares, hits, _ = sums[:, -1]
    mean, error = textbook.weighted_estimate(sums[0], sums[1], N)
    pf, error = np.minimum(unit * mean, 1), unit * error
    low, high = log_interval(pf, error)
    if safe_side:
        pf, low, high = 1 - pf, 1 - high, 1 - low
    notes: list[Note] = []
    if squares and total**2 / squares < np.clip(hits / FEW, FEW, ENOUGH):
        text = "A few samples carry nearly all the weight, so the interval may be too narrow."
        notes.append(Doubt("precision", text))
    history, std_error = (N, pf, low, high), error[-1] if hits else math.inf
    return Estimate._at_end("importance sampling", history, std_error, evaluations, *notes)
