"""Importance sampling: drawing from a density that favours failure, and weighting back."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import log_ndtr

from relcore.core.checks import ConvergenceError, Seed, as_count
from relcore.core.notes import Doubt, Note
from relcore.core.standard_space import length, log_interval
from relcore.design_point.form import solve
from relcore.design_point.form_notes import search_notes
from relcore.design_point.local_search import Settings
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.sampling import textbook
from relcore.sampling.blocks import MAX_SAMPLES, block_size, draw_points, running_sums
from relcore.sampling.estimate import FEW, Convergence, Estimate, announced, estimate_at_end
from relcore.sampling.importance_density import around_design_points, around_failures
from relcore.sampling.subset_simulation import descents
from relcore.sampling.textbook import Mixture
from relcore.variables.model import Model

USELESS = 0.5  # at this coefficient of variation, an estimate is good to a factor of three only
ENOUGH = 100  # weighted samples' worth, from which a variance can be believed
#: Samples at which g is undefined may be left out while they weigh this share of the failures.
NEGLIGIBLE = 1e-3
#: The samples in a level and the runs that only have to find the failures; fewer for a solver.
PILOT, SOLVER_PILOT = (1000, 6), (100, 3)


def importance_sampling(
    g: UserFunction,
    model: Model,
    *,
    samples: int = 10**4,
    parameters: Parameters = None,
    verify: bool | None = None,
    step: float | None = None,
    tolerance: float | None = None,
    rng: Seed = None,
) -> Estimate:
    """Sample around every design point that FORM finds, and weight the samples back.

    P_f = E_h[ I(g <= 0) phi(u) / h(u) ], where h is a mixture of unit normals on the design
    points. If the origin fails, the safe side is estimated. `verify`, `step` and `tolerance` go
    to `form`. The steps are in `relcore.sampling.textbook`.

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
        If there is no design point, or the samples around it say too little.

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
    state = LimitState(g, model, parameters).single("importance_sampling")
    rng, carried = np.random.default_rng(rng), list[Note]()
    if state.model._discrete:
        found = descents(state, *(SOLVER_PILOT if state.is_slow else PILOT), verify, rng)
        h = around_failures(state, [run for own in found.values() for run in own], rng)
        estimate = weigh_samples(state, h, samples, rng, safe_side=False)
    else:
        settings = Settings.choose(state, verify, step, tolerance)
        linear, first = solve(state, settings)
        h, points = around_design_points(state, first[0], settings)
        estimate = weigh_samples(state, h, samples, rng, state.side[0] < 0)
        # The samples answer FORM's doubts about its plane, but not those about its search.
        carried += search_notes(state, points[None]) if settings.verify else linear.notes
    if not estimate.cov < USELESS:
        raise ConvergenceError(
            "The samples around the design point say too little about the failure probability. "
            "Use more samples, or failure_probability."
        )
    return announced(estimate, state, *carried)


def weigh_samples(
    state: LimitState, h: Mixture, samples: int, rng: Generator, safe_side: bool
) -> Estimate:
    """Importance sampling from h. With `safe_side`, it estimates the chance of not failing."""
    # Weights are summed in units of the largest expected, so that their squares cannot underflow.
    unit = math.exp(log_ndtr(-length(h.centres[:, h.shares.argmax()])))
    refusals: list[Exception] = []

    def terms(size: int) -> list[Any]:
        u = draw_points(state, partial(h.draw, rng=rng), size)
        try:
            g = state.sampled(u)
        except (ValueError, ArithmeticError) as error:
            if state.is_slow:
                raise
            g = state(u)  # half of the samples lie beyond a design point, some where g is nan
            refusals[:] = refusals or [error]
        counts = g > 0 if safe_side else g <= 0
        weights = textbook.terms(u, counts, h) / unit
        return [weights, weights**2, counts, textbook.terms(u, np.isnan(g), h) / unit]

    N, sums = running_sums(terms, samples, block_size(state), "Importance sampling")
    total, squares, hits, undefined = sums[:, -1]
    if refusals and not 0 < undefined <= NEGLIGIBLE * total:
        raise refusals[0]
    mean, error = textbook.weighted_estimate(sums[0], sums[1], N)
    pf, error = np.minimum(unit * mean, 1), unit * error
    low, high = log_interval(pf, error)
    if safe_side:
        pf, low, high = 1 - pf, 1 - high, 1 - low
    notes: list[Note] = []
    if hits and total**2 / squares < np.clip(hits / FEW, FEW, ENOUGH):
        text = "A few samples carry nearly all the weight, so the interval may be too narrow."
        notes.append(Doubt("precision", f"{text} Use more samples, or failure_probability."))
    if refusals:
        text = "The limit state is undefined at some samples, too unlikely to matter."
        notes.append(Note("undefined", text))
    history, std_error = Convergence(N, pf, low, high), error[-1] if hits else math.inf
    return estimate_at_end("importance sampling", history, std_error, state.evaluations, notes)
