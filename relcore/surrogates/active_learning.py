"""Active learning: its call, its result, and what puts that in doubt."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Seed, as_count, as_number, as_rng
from relcore.core.notes import Doubt, Note
from relcore.core.report import Table
from relcore.core.standard_space import Z95, index_of, length
from relcore.limit_state.arguments import Parameters, UserFunction, defaults
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.sampling.estimate import Convergence, Estimate, concluded, rare_ones_bounded
from relcore.surrogates.active_learning_exploration import cross_validation, hidden_mode
from relcore.surrogates.active_learning_loop import FIRST_RUNS, RAREST, LearningLoop
from relcore.surrogates.active_learning_sampling import SurrogateEstimate
from relcore.surrogates.active_learning_signs import by_signs
from relcore.surrogates.kriging import Kriging
from relcore.surrogates.kriging_fit import scikit_learn
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

#: Beyond the first, a hidden mode is too easily missed. Beyond the second, a fit takes minutes.
MANY_VARIABLES, MAX_VARIABLES = 15, 50
MAX_BUDGET = 2000  # a fit's time grows with the cube of the runs
USUAL_BATCH = 16  # the most by default: larger ones spend the budget before it can be steered
SAME_RESULTS = 4  # so many failures with one value are no coincidence
FINEST, ROUGHEST = 0.01, 0.5  # precisions


class LearningResult(Estimate):
    """A failure probability found by active learning.

    Attributes
    ----------
    interval
        95% limits for the surrogate's error and the sampling error together. `std_error` is the
        deviation that would give their width. A mode that is less than `precision` of the whole
        has not been learnt, so its own interval reaches from zero to the whole's upper limit.
    runs
        The points at which g was asked for, those found in a store included.
    history
        A Convergence, with an entry after each batch. Its `samples` are the runs made by then.
    surrogate
        The last Kriging, for reuse. For named modes it is a dict of them, and still a g. It is
        None if the answer came from the signs of g alone.
    converged
        Whether it stopped by its own rule. It is false only in the `result` of a refusal.
    batch
        The runs asked for at once. Give it again to resume on other workers.
    """

    surrogate: Any
    converged: bool
    batch: int

    @property
    def runs(self) -> int:
        return self.evaluations

    def _report(self) -> tuple[str, list[Table]]:
        return "Active learning", [self._answer(("runs", f"{self.runs:,}"))]


@study
def active_learning(
    g: UserFunction,
    model: Model,
    *,
    arrangement: Arrangement | None = None,
    precision: float = 0.1,
    budget: int = 650,
    batch: int | None = None,
    parameters: Parameters = None,
    rng: Seed = 0,
) -> LearningResult:
    """A checked failure probability from a slow g, usually in some tens of runs.

    Kriging gives g a mean m and a standard deviation s at every point, so its sign is wrong with
    the chance Phi(-abs(m) / s). Importance sampling of the surrogate gives P_f = P(m <= 0), and the
    mean probability of misclassification D = E[Phi(-abs(m) / s)]. Each run goes where it removes
    most of D, until the interval is within `precision`. Then exploratory runs go far out along
    every axis and into some corners, to look for a failure mode that no run has shown. The steps
    are in `relcore.surrogates.textbook`. It needs scikit-learn, the `learning` extra.

    It suits a continuous g of up to about 10 variables, and reaches probabilities of 1e-12. If g
    has several modes, name them: each then gets a kriging of its own, from shared runs. In a single
    g, variables that have moved no run are tried far out together, lest they hide a mode. A mode
    that still shows in no run is missed, and the interval does not allow for it.

    If kriging cannot follow a single g, the rest of the budget goes to learning its sign alone, as
    cut sets of planes, and to an audit of those by importance sampling. The answer then has a note
    and no surrogate, and whatever the `precision`, its interval reaches nearly twice P_f.

    A run that crashes or gives nan stops the study with its error. Only exploratory runs, which may
    ask for a structure that cannot exist, are passed over: with a note, and a wider interval.

    Parameters
    ----------
    precision
        The surrogate's error at which to stop, as a share of P_f on either side, at 95%.
    budget
        The most runs to make. The signs need 200. They get the last 250, once kriging has had 400,
        or all that are left when it meets a mode that it cannot follow.
    batch
        The runs to ask for at once. By default, the workers of the solver's executor, up to 16.
    rng
        Seeded by default, so that the same call asks for the same runs. With a solver's store, a
        study that was killed, or that ran out of budget, then resumes where it stopped.

    Returns
    -------
    LearningResult

    Raises
    ------
    ConvergenceError
        If the budget runs out, the surrogate fails its cross-validation, or a single g hides a
        mode that its signs do not settle either. The error's `result` has the estimate and the
        surrogate, with every run.

    References
    ----------
    Bichon et al. (2008), AIAA Journal 46(10); Echard, Gayton and Lemaire (2011), Structural
    Safety 33(2), 145-154.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"R": rc.Normal(mean=10, std=0.6), "S": rc.Normal(mean=5, std=0.8)})
    >>> result = rc.active_learning(lambda R, S: R - S, model)
    >>> round(result.beta, 1), result.runs < 30  # (10 - 5) / 1
    (5.0, True)
    """
    scikit_learn()
    if not FINEST <= as_number(precision, "precision") <= ROUGHEST:
        raise ValueError(f"precision must be a share from {FINEST} to {ROUGHEST}, such as 0.1.")
    budget, rng = as_count(budget, "budget", FIRST_RUNS, MAX_BUDGET), as_rng(rng)
    batch = None if batch is None else as_count(batch, "batch", most=100)
    state = LimitState(g, model, parameters, arrangement).single("active_learning")
    if state.dimension > MAX_VARIABLES:
        raise ValueError(
            f"g has {state.dimension} variables; active_learning takes {MAX_VARIABLES} at most. "
            "Make constants of those that matter little, or use form and importance_sampling."
        )
    if state.dimension > MANY_VARIABLES and not state.modes:
        raise ValueError(
            f"With {state.dimension} variables, more than {MANY_VARIABLES}, the runs are too "
            "sparse to find a mode that g hides. Return each mode by name in a dict, even if there "
            "is only one; or make constants of the variables that matter least."
        )
    batch = batch or min(state.workers or 1, USUAL_BATCH)
    loop = LearningLoop(state, precision, budget, batch, rng)
    estimate = loop.run()
    estimate, signs = by_signs(loop, estimate) if loop.needs_signs else (estimate, None)

    # A mode may lie beyond the scouts, and all that lies beyond a crashed run may be failure.
    unseen = loop.exploration.share * estimate.pf + float(ndtr(-length(loop.crashed)).sum())
    runs = dict(zip(state.model.names, state.x(loop.u)))
    fixed = {name: x for name, x in (defaults(g) | state.fixed).items() if name not in runs}
    krigings = [Kriging(runs, row, fit, fixed) for row, fit in zip(loop.margins, loop.fit.fits)]

    def result(found: SurrogateEstimate, surrogate: Any, earlier: list[Any]) -> LearningResult:
        low, high = found.interval
        high = min(high + unseen * min(found.pf / (estimate.pf or 1), 1), 1.0) if found.pf else 1.0
        rounds = [*earlier, (state.evaluations, found.pf, low, high)]
        return LearningResult(
            method="active learning",
            pf=found.pf,
            beta=index_of(found.pf),
            interval=(low, high),
            std_error=(high - low) / (2 * Z95),
            importance=found.importance,
            evaluations=state.evaluations,
            history=Convergence(*map(np.array, zip(*rounds))),
            surrogate=surrogate,
            converged=loop.converged,
            batch=loop.batch,
        )

    surrogate: Any = dict(zip(state.modes, krigings)) or krigings[0]
    surrogate = None if signs and loop.converged else surrogate
    whole = result(estimate, surrogate, loop.history[:-1])
    modes = {name: result(loop.of_mode(k), krigings[k], []) for k, name in enumerate(state.modes)}
    whole = replace(whole, modes=rare_ones_bounded(state, replace(whole, modes=modes), precision))
    cure = "failure_probability assumes less, for more runs."
    if not state.modes:
        cure = f"If g joins several checks, return them in a dict by name. Or else {cure}"
    return concluded(whole, state, cure, *_notes(loop, estimate, signs))


def _misfits(loop: LearningLoop) -> Iterator[Note]:
    for name, fit, g in zip(loop.state.modes or [""], loop.fit.fits, loop.margins):
        if not name or g.min() <= 0:  # a mode that never failed has no boundary to get wrong
            yield from (note._under(name) if name else note for note in cross_validation(fit))


def _notes(loop: LearningLoop, estimate: SurrogateEstimate, signs: Note | None) -> Iterator[Note]:
    state, g = loop.state, loop.g
    if signs:
        yield signs
    elif hidden := hidden_mode(loop.exploration, loop.margins):
        yield from hidden
    elif not loop.converged:
        text = (
            f"The budget of {loop.budget} runs ran out before the precision was reached and "
            "checked, so even the interval is uncertain. Raise it; a store keeps the runs made."
        )
        yield Doubt("precision", text)
        values, counts = np.unique(g[g <= 0], return_counts=True)
        if counts.max(initial=0) >= SAME_RESULTS:
            text = (
                f"g was exactly {values[counts.argmax()]:zg} at {counts.max()} runs, so it jumps "
                "or is coarsely rounded. More runs will help little: make it fall gradually "
                "through zero."
            )
            yield Note("surrogate", text)
    yield from () if signs else _misfits(loop)
    if (g > 0).all():
        text = "g was positive at every run, so nothing confirms this probability. Failure is"
        yield Doubt("no answer", f"{text} g <= 0: check that g can get there, and gradually.")
    elif estimate.pf < RAREST:
        yield Doubt("precision", f"A probability below {RAREST:g} is beyond this method. Use form.")
    elif not signs and Z95 * estimate.std_error > loop.precision * estimate.pf:
        yield Doubt("precision", "The failures are too thinly spread to sample to that precision.")
    if (g <= 0).all():
        yield Doubt("sign", "g was negative at every run. Check its sign: failure is g <= 0.")
    elif g[0] <= 0:
        yield Note("sign", "The structure fails at the medians. If it should not, check g's sign.")
    if count := loop.crashed.shape[1]:
        text = (
            f"g gave no value at {count} of the exploratory runs, the nearest at "
            f"{state.describe(state.x(loop.crashed), length(loop.crashed).argmin())}. The "
            "interval allows for failure beyond them, but not on the way there. Keep the variables "
            "from such values if you can."
        )
        yield Note("undefined", text)
