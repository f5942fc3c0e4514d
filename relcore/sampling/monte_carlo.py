"""Crude Monte Carlo, in blocks, so that memory does not grow with the samples."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from relcore.core.checks import Array, Seed, as_count, as_rng
from relcore.core.notes import Doubt, Note
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.sampling import textbook
from relcore.sampling.blocks import MAX_SAMPLES, block_size, draw_points, running_sums
from relcore.sampling.estimate import FAILURES_SEEN, MORE_SAMPLES, Estimate, concluded, with_modes
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model


@study
def monte_carlo(
    g: UserFunction,
    model: Model,
    *,
    samples: int = 10**6,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    rng: Seed = None,
) -> Estimate:
    """Count failures among independent samples.

    P_f is about k / N for k failures in N samples, with a coefficient of variation of about
    1 / sqrt(k). The interval is Clopper and Pearson's, which holds for any k, zero included.
    Memory does not grow with N. The steps are in `relcore.sampling.textbook`.

    Nothing is assumed about g, but 10% accuracy takes 100 / P_f samples.

    Returns
    -------
    Estimate

    Raises
    ------
    ConvergenceError
        If too few fail for an interval within a factor of two, which takes about a dozen.

    References
    ----------
    Clopper and Pearson (1934), Biometrika 26, 404-413.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"x": rc.Uniform(lower=0, upper=1)})
    >>> round(rc.monte_carlo(lambda x: x - 0.25, model, rng=0).pf, 2)
    0.25
    """
    samples = as_count(samples, "samples", most=MAX_SAMPLES)
    state = LimitState(g, model, parameters, arrangement).single("monte_carlo")
    estimate = count_failures(state, samples, as_rng(rng))
    return concluded(estimate, state, MORE_SAMPLES)


def count_failures(state: LimitState, samples: int, rng: Generator) -> Estimate:
    """Independent continuous variables are drawn as themselves, which is quicker than through u."""
    model, seen = state.model, np.empty((state.dimension, 0))
    safe_side = bool(state.side[0] < 0)
    through_u = bool(model._discrete or model._parents or model._factor is not None)

    def sample(size: int) -> Any:
        if through_u:
            return rng.standard_normal((state.dimension, size))
        return list(model.sample(size, rng=rng).values())

    def margins(points: Any) -> Array:
        nonlocal seen
        rows = state.sampled_at(state.x(points, strict=True) if through_u else points)
        if (room := FAILURES_SEEN - seen.shape[1]) > 0:
            across = np.flatnonzero((rows[0] <= 0) != safe_side)[:room]
            seen = np.hstack([seen, [row[across] for row in points]])
        return rows

    failures = partial(textbook.failures, margins, partial(draw_points, state, sample))
    N, counts = running_sums(failures, samples, block_size(state), "Monte Carlo")
    z = state.z(seen) if through_u else model.to_standard(dict(zip(model.names, seen)))
    return with_modes(state, [counted(N, k, state.evaluations) for k in counts], z, 1, safe_side)


def counted(N: Any, k: Any, evaluations: int) -> Estimate:
    """The estimate from k failures after each number of samples N."""
    pf, std_error = textbook.counted_estimate(k, N)
    low, high = textbook.clopper_pearson(k, N)
    notes: list[Note] = []
    if k[-1] == 0:
        text = f"None of {N[-1]:,} samples failed. That shows Pf < {high[-1]:.2g}, not Pf = 0."
        notes = [Doubt("no answer", text)]
    elif k[-1] == N[-1]:
        text = f"All {N[-1]:,} samples failed. Check the sign of g: failure is g <= 0."
        notes = [Doubt("sign", text)]
    return Estimate._at_end("Monte Carlo", (N, pf, low, high), std_error[-1], evaluations, *notes)
