"""Crude Monte Carlo, in blocks, so that memory does not grow with the samples."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from relcore.core.checks import Array, Seed, as_count
from relcore.core.notes import Doubt, Note
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.sampling import textbook
from relcore.sampling.blocks import MAX_SAMPLES, block_size, draw_points, running_sums
from relcore.sampling.estimate import FEW, Convergence, Estimate, announced, estimate_at_end
from relcore.variables.model import Model


def monte_carlo(
    g: UserFunction,
    model: Model,
    *,
    samples: int = 10**6,
    parameters: Parameters = None,
    rng: Seed = None,
) -> Estimate:
    """Count failures among independent samples.

    P_f is about k / N for k failures in N samples, with a coefficient of variation of about
    1 / sqrt(k). The interval is Clopper and Pearson's, which holds for any k, zero included.
    Memory does not grow with N. The steps are in `relcore.sampling.textbook`.

    Nothing is assumed about g, but 10% accuracy takes 100 / P_f samples. A run without a single
    failure warns: it gives an upper bound and no estimate.

    Returns
    -------
    Estimate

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
    state = LimitState(g, model, parameters).single("monte_carlo")
    return announced(count_failures(state, samples, np.random.default_rng(rng)), state)


def count_failures(state: LimitState, samples: int, rng: Generator) -> Estimate:
    def sample(size: int) -> list[Array]:
        return list(state.model.sample(size, rng=rng).values())

    failures = partial(textbook.failures, state.sampled_at, partial(draw_points, state, sample))
    N, k = running_sums(failures, samples, block_size(state), "Monte Carlo")
    return counted(N, k, state.evaluations)


def counted(N: Any, k: Any, evaluations: int) -> Estimate:
    """The estimate from k failures after each number of samples N."""
    pf, std_error = textbook.counted_estimate(k, N)
    low, high = textbook.clopper_pearson(k, N)
    notes: list[Note] = []
    if k[-1] == 0:
        text = f"None of {N[-1]:,} samples failed. That shows Pf < {high[-1]:.2g}, not Pf = 0."
        notes = [Doubt("no answer", f"{text} Use more samples, or failure_probability.")]
    elif k[-1] == N[-1]:
        text = f"All {N[-1]:,} samples failed. Check the sign of g: failure is g <= 0."
        notes = [Doubt("sign", text)]
    elif k[-1] < FEW:
        text = f"With only {k[-1]} failed, quote the interval and not the estimate."
        notes = [Note("precision", text)]
    history = Convergence(N, pf, low, high)
    return estimate_at_end("Monte Carlo", history, std_error[-1], evaluations, notes)
