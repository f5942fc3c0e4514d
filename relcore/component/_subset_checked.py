"""Subset simulation, with its descent by the size of g checked by one by the sign."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import stdtrit

from relcore._checks import ConvergenceError, Seed, as_count
from relcore.component._by_sign import run_by_sign
from relcore.component._estimate import Estimate, announced
from relcore.component._limit_state import Function, LimitState, Parameters
from relcore.component._subset import Run, descend, pool, run_by_size
from relcore.variables._model import Model

MAX_NUMBERS = 2 * 10**7  # samples times variables in one level, which is held in memory
BY_SIZE, BY_SIGN = "subset simulation", "subset simulation by sign"
DESCENTS: dict[str, Callable[..., Run]] = {BY_SIZE: run_by_size, BY_SIGN: run_by_sign}
#: How sure the descent by sign must be of a higher probability. A false alarm costs little.
CONFIDENCE = 0.99


def subset_simulation(
    g: Function,
    model: Model,
    *,
    samples: int = 2000,
    runs: int = 20,
    parameters: Parameters = None,
    verify: bool | None = None,
    rng: Seed = None,
) -> Estimate:
    """Reach a rare failure through a chain of likelier events.

    P_f = P(g <= b_1) P(g <= b_2 | g <= b_1) ... P(g <= 0 | g <= b_m), with each threshold b set
    so that a tenth of the `samples` of a level pass it; Markov chains refill the level. The
    samples of one run are correlated, so the interval comes from independent `runs`. See the
    chapter "Simulation, and when FORM misleads".

    It needs no gradient and does not mind many variables. But it follows the way g falls, and so
    can miss a mode whose units are larger than another's. With `verify`, as many runs again
    descend by the sign of g alone, and their estimate is returned if it is clearly the higher.
    That is the default, unless g calls one of `relcore.solvers`.

    Raises
    ------
    ConvergenceError
        If g stops falling before it reaches zero, or P_f is below 1e-50.
    """
    state = LimitState(g, model, parameters).single("subset_simulation")
    samples = as_count(samples, "samples", least=100, most=MAX_NUMBERS // state.dimension)
    runs = as_count(runs, "runs", least=2, most=10**4)
    generator, verify = np.random.default_rng(rng), not state.digits if verify is None else verify
    found, refusals = [], []
    for method in list(DESCENTS)[: 1 + bool(verify and state.side[0] > 0)]:
        try:
            done = descend(state, samples, runs, generator, DESCENTS[method])
            found.append(pool(state, done, method))
        except ConvergenceError as error:
            refusals.append(error)
    if not found:
        raise refusals[0]
    first, last = found[0], found[-1]
    gap = math.log(last.pf / first.pf)
    if last.method == BY_SIGN and (
        refusals or gap > stdtrit(2 * runs - 2, CONFIDENCE) * math.hypot(first.cov, last.cov)
    ):
        missed = "found no failure" if refusals else f"gave only {first.pf:.2e}"
        note = f"Following the size of g {missed}, so this estimate follows its sign alone."
        return announced(last, state, note)
    return announced(first, state)
