"""Subset simulation: independent runs, and their mean."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import stdtrit

from relcore.core.checks import Array, ConvergenceError, Seed, as_count, as_rng
from relcore.core.notes import Doubt, Note
from relcore.core.progress import progress
from relcore.core.standard_space import log_interval
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.sampling import textbook
from relcore.sampling.estimate import MORE_SAMPLES, Estimate, concluded, with_modes
from relcore.sampling.monte_carlo import counted
from relcore.sampling.subset_by_sign import by_sign, fails_scaled
from relcore.sampling.textbook import CHAIN, MAX_LEVELS
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

MAX_NUMBERS = 2 * 10**7  # samples times variables in one level, which is held in memory
BY_SIZE, BY_SIGN = "subset simulation", "subset simulation by sign"
#: The events count as nested if this share of so many failures a run still fail at these scales.
NESTED, TRIED, FARTHER = 0.9, 20, (1.3, 2)
#: How sure the descent by sign must be of a higher probability. A false alarm costs little.
CONFIDENCE = 0.99
STEADIER = 1.5  # on one mode the descent by size scatters less, so this is a sign of trouble
FAILURES_KEPT = 200  # from each run: enough to show importance sampling where they lie
#: Samples along a chain raise the variance of a level at least this much, even on a plane.
CORRELATED = 1.45
#: Runs with a larger coefficient of variation are too skewed for Student's interval.
ERRATIC = 1.5


class Run(NamedTuple):
    pf: float
    failures: Array
    evaluations: int
    samples: int


@study
def subset_simulation(
    g: UserFunction,
    model: Model,
    *,
    samples: int = 2000,
    runs: int = 20,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    verify: bool | None = None,
    rng: Seed = None,
) -> Estimate:
    """Reach a rare failure through a chain of likelier events.

    P_f = P(g < b_1) P(g < b_2 | g < b_1) ... P(g <= 0 | g < b_m), with each threshold b set so that
    a tenth of the `samples` of a level pass it; Markov chains refill the level. The samples of one
    run are correlated, so the interval comes from independent `runs`. The steps are in
    `relcore.sampling.textbook`.

    It needs no gradient and does not mind many variables. But it follows the way g falls, and so
    can miss a mode whose units are larger than another's. With `verify`, as many runs again descend
    by the sign of g alone, and their estimate is returned if it is clearly higher or steadier. That
    is the default. Named modes are each simulated too, for their own probabilities.

    Returns
    -------
    Estimate

    Raises
    ------
    ConvergenceError
        If g stops falling before it reaches zero, P_f is below 1e-50, or the runs differ too much.

    References
    ----------
    Au and Beck (2001), Probab. Eng. Mech. 16(4), 263-277.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"S": rc.Normal(mean=10, std=2)})
    >>> round(rc.subset_simulation(lambda S: 20 - S, model, rng=0).beta, 1)  # (20 - 10) / 2
    5.0
    """
    state = LimitState(g, model, parameters, arrangement).single("subset_simulation")
    samples = as_count(samples, "samples", least=100, most=MAX_NUMBERS // state.dimension)
    runs, rng = as_count(runs, "runs", least=2, most=10**4), as_rng(rng)
    estimate = _estimate(state, samples, runs, verify, rng)
    modes = dict.fromkeys(state.modes, counted(np.array([samples]), np.array([0]), 0))
    for name in modes:
        with suppress(ConvergenceError):
            modes[name] = _estimate(state.mode(name), samples, runs, verify, rng)
    return concluded(replace(estimate, modes=modes), state, MORE_SAMPLES)


def _estimate(
    state: LimitState, samples: int, runs: int, verify: bool | None, rng: Generator
) -> Estimate:
    found = descents(state, samples, (runs, runs), verify, rng)
    estimates = {method: pool(state, own, method) for method, own in found.items()}
    size, sign = estimates.get(BY_SIZE), estimates.get(BY_SIGN)
    if not sign or (size and not _is_better(sign, size, found[BY_SIZE], state)):
        return estimates[BY_SIZE]
    notes = []
    if not (size and sign.interval[0] < size.pf < sign.interval[1]):
        missed = f"gave {size.pf:.2e}, less surely" if size else "found no failure"
        text = f"Following the size of g {missed}, so this estimate follows its sign alone."
        notes.append(Note("method", text))
    if not _is_nested(state, [run for own in found.values() for run in own]):
        text = "Some failures are safe again farther out, so it may be too low."
        notes.append(Doubt("other regions", text))
    return replace(sign, notes=(*sign.notes, *notes))


def descents(
    state: LimitState, samples: int, runs: tuple[int, int], verify: bool | None, rng: Generator
) -> dict[str, list[Run]]:
    """So many runs by size and by sign. A kind that finds no failure is left out."""
    found, refusals = dict[str, list[Run]](), []
    methods = [BY_SIZE, BY_SIGN] if verify is not False and state.side[0] > 0 else [BY_SIZE]
    for method, count in zip(methods, runs):
        try:
            found[method] = repeat(method, state, samples, count, rng)
        except ConvergenceError as error:
            refusals.append(str(error))
    if not found:
        raise ConvergenceError(" ".join([refusals[0], *state.remarks()])) from state.error
    return found


def by_size(state: LimitState, u: Array, rng: Generator) -> tuple[float, Array]:
    """One run from the samples u: its probability, and some of its failures."""
    pf, u, g = textbook.subset_simulation(state.sampled, u, rng)
    if math.isnan(pf):
        raise ConvergenceError(
            f"Subset simulation found no failure in {MAX_LEVELS} levels; g fell to {g.min():.3g}. "
            f"Either Pf is below about {CHAIN**-MAX_LEVELS / len(g):.0e}, perhaps zero, or g gives "
            "no lead towards the failure region."
        )
    return pf, u[:, rng.choice(np.flatnonzero(g <= 0), len(g) // CHAIN if pf else 0)]


def repeat(method: str, state: LimitState, samples: int, runs: int, rng: Generator) -> list[Run]:
    done, descent = [], by_sign if method == BY_SIGN else by_size
    with progress(runs, "Subset simulation") as advance:
        for _ in range(runs):
            before = state.evaluations
            pf, failures = descent(state, rng.standard_normal((state.dimension, samples)), rng)
            done.append(Run(pf, failures[:, :FAILURES_KEPT], state.evaluations - before, samples))
            advance(1)
    if not any(run.pf for run in done):
        raise ConvergenceError(
            "Subset simulation found no failure: g stops falling before it reaches zero. Either "
            "Pf = 0, or g is flat and gives no lead. Use monte_carlo or failure_probability."
        )
    return done


def _failures(runs: list[Run], most: int = FAILURES_KEPT) -> tuple[Array, Array]:
    """Some failures from each run, and the probability for which each stands."""
    parts = [(run.failures[:, :most], run.pf) for run in runs if run.pf]
    weights = [np.full(u.shape[1], pf / u.shape[1]) for u, pf in parts]
    return np.hstack([u for u, _ in parts]), np.hstack(weights)


def pool(state: LimitState, runs: list[Run], method: str) -> Estimate:
    """The runs' estimate, with the variables that matter."""
    u, weights = _failures(runs)
    return with_modes(state, [pooled(runs, method, state.evaluations)], state.z(u), weights)


@np.errstate(divide="ignore", invalid="ignore")
def pooled(runs: list[Run], method: str, evaluations: int) -> Estimate:
    """The mean of independent runs, with Student's interval."""
    values, count = np.array([run.pf for run in runs]), np.arange(2, len(runs) + 1)
    mean = np.cumsum(values)[1:] / count
    variance = np.maximum(np.cumsum(values**2)[1:] - count * mean**2, 0) / (count - 1)
    # Runs that happen to agree prove little: each level scatters at least so much by itself.
    levels = np.where((mean > 0) & (mean < 1 / CHAIN), -np.log(mean) / np.log(CHAIN), 0)
    least_cov = np.sqrt(CORRELATED * levels * (CHAIN - 1) / runs[0].samples)
    error = np.maximum(np.sqrt(variance), least_cov * mean) / np.sqrt(count)
    low, high = log_interval(mean, error, stdtrit(count - 1, 0.975))
    spent, notes = np.cumsum([run.evaluations for run in runs])[1:], []
    if values.std() > ERRATIC * values.mean() or not values.all():
        text = "The runs differ widely, so the interval may be too narrow: some may miss a failure"
        notes = [Doubt("precision", f"{text} region.")]
    elif values.min() == 1:
        low[:] = 0.025 ** (1 / spent[-1])
        notes = [Doubt("sign", "Every sample failed. Check the sign of g: failure is g <= 0.")]
    return Estimate._at_end(method, (spent, mean, low, high), error[-1], evaluations, *notes)


def _is_better(sign: Estimate, size: Estimate, runs: list[Run], state: LimitState) -> bool:
    """Whether the descent by size has missed a mode, or has met one only by luck."""
    gap = math.log(sign.pf / size.pf) / (math.hypot(size.cov, sign.cov) or math.inf)
    steadier = size.cov > STEADIER * sign.cov and _is_nested(state, runs)
    return bool(gap > stdtrit(2 * len(runs) - 2, CONFIDENCE) or steadier)


def _is_nested(state: LimitState, runs: list[Run]) -> bool:
    """Whether nearly all the probability that these runs found still fails farther out."""
    u, weights = _failures(runs, TRIED)
    return all(np.average(fails_scaled(state, s, u), weights=weights) > NESTED for s in FARTHER)
