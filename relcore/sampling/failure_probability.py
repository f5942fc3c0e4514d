"""The checked answer: independent methods are run, and compared."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from relcore.core.checks import ConvergenceError, Seed, as_count, as_positive
from relcore.core.notes import Doubt, Note, announce, doubts
from relcore.core.report import Table, fixed, span
from relcore.design_point.form import FormResult, solve
from relcore.design_point.local_search import Settings
from relcore.design_point.points import Points
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.sampling.blocks import MAX_SAMPLES
from relcore.sampling.cross_check import imprecision, trusted, verdict
from relcore.sampling.estimate import Estimate, Sampled
from relcore.sampling.importance_density import around_design_points, around_failures
from relcore.sampling.importance_sampling import weigh_samples
from relcore.sampling.monte_carlo import count_failures
from relcore.sampling.subset_simulation import BY_SIGN, BY_SIZE, Run, pool, repeat
from relcore.sampling.survival import Outcomes, given_survival
from relcore.sampling.textbook import Mixture
from relcore.variables.model import Model


class Budget(NamedTuple):
    cov: float
    max_samples: int
    pilot: int  # samples for Monte Carlo's first try; importance sampling gets half
    level: int  # samples in each level of subset simulation
    runs: int


#: For a formula it takes about a second, and for a solver about 4,000 runs.
FORMULA, SOLVER = Budget(0.01, 4 * 10**6, 10**5, 2000, 16), Budget(0.1, 5000, 1000, 100, 5)
FORM_ALLOWANCE = 0.1  # an index this near the checked one puts the probability about 30% out
SPARE = 1.3  # times the samples that seem to be needed, so that one more try is usually the last
SHORTFALL = 1.5  # times the cov that was asked for; less is within the scatter of the cov itself
EXPLAINED = 50  # failures from each run of subset simulation, for which a design point is sought
SURPRISE = 0.01  # a survival less likely than this speaks against the model


class CheckedResult(Sampled):
    """A failure probability, with the evidence for it.

    Attributes
    ----------
    pf, beta, std_error, method
        The most precise estimate that no other puts in doubt, and the method that gave it.
    interval
        Its 95% interval, widened to take in the others if they disagree.
    agree
        Whether two or more sampling methods give this answer, and none disputes it. Subset
        simulation that has missed a mode is overruled, with a note.
    form_adequate
        Whether FORM's index is within 0.1 of `beta`.
    form
        FORM's result; None if it found no design point, or with `survived`.
    estimates
        The result of each sampling method, by its name.
    """

    agree: bool
    form_adequate: bool
    form: FormResult | None
    estimates: dict[str, Estimate]

    def _report(self) -> tuple[str, list[Table]]:
        summary = [
            ("95% interval", span(self.interval)),
            ("sampling methods agree", "yes" if self.agree else "no"),
        ]
        if self.form:
            summary.append(("FORM is adequate", "yes" if self.form_adequate else "no"))
        rows = [["FORM", fixed(self.form.beta), f"{self.form.pf:.3e}", ""]] if self.form else []
        rows += [
            [e.method, fixed(e.beta), f"{e.pf:.3e}", span(e.interval)]
            for e in self.estimates.values()
        ]
        evidence = Table(["method", "index", "probability", "95% interval"], rows)
        return "Checked failure probability", [self._answer(*summary), evidence]


def failure_probability(
    g: UserFunction,
    model: Model,
    *,
    survived: UserFunction | None = None,
    parameters: Parameters = None,
    cov: float | None = None,
    max_samples: int | None = None,
    rng: Seed = None,
) -> CheckedResult:
    """P(g <= 0), for someone who does not know which method to trust.

    It runs FORM, crude Monte Carlo, subset simulation by the size of g and by its sign alone, and
    importance sampling around the failure regions that any of them met. The most efficient goes on
    until its coefficient of variation is `cov`, or it has used `max_samples`. A disagreement
    between them, or a precision not reached, raises a warning.

    By default `cov` is 1% and `max_samples` four million, and g is evaluated some half a million
    times. If g calls one of `relcore.solvers` they are 10% and 5,000, for some 4,000 runs, and
    there is no descent by sign. A failure region that all the methods miss is still missed.

    With `survived`, a second limit state h, the answer is P(g <= 0 | h > 0) = a / (a + b), where
    a = P(g <= 0, h > 0) and b = P(g > 0, h > 0). h takes the variables and parameters that it
    names: a proof load, say, or the worst of the years so far. A variable that both name has one
    value in both, so a load that comes anew needs two names. The interval covers the errors of
    both a and b.

    Returns
    -------
    CheckedResult

    Raises
    ------
    ConvergenceError
        If no method finds a failure.
    ValueError
        If no method finds a survivor.

    References
    ----------
    Those of `form`, `monte_carlo`, `importance_sampling` and `subset_simulation`.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"R": rc.Normal(mean=25, std=4), "S": rc.Normal(mean=10, std=3)})
    >>> result = rc.failure_probability(lambda R, S: R - S, model, rng=0)
    >>> round(result.beta, 1), result.agree, result.form_adequate
    (3.0, True, True)
    >>> proof = lambda R: R - 22  # it has carried a load of 22
    >>> round(rc.failure_probability(lambda R, S: R - S, model, survived=proof, rng=0).beta, 1)
    4.6
    """
    rng = np.random.default_rng(rng)
    if survived is not None:
        outcomes = Outcomes(g, survived, model, parameters)
        result = _updated(outcomes, _budget(outcomes.fails, cov, max_samples), rng)
        return replace(result, notes=announce(result.notes))
    state = LimitState(g, model, parameters).single("failure_probability")
    result = _checked(state, _budget(state, cov, max_samples), rng)
    return replace(result, notes=announce([*result.notes, *_notes_on_form(state, result)]))


def _budget(state: LimitState, cov: float | None, most: int | None) -> Budget:
    budget = SOLVER if state.is_slow else FORMULA
    cov = as_positive(budget.cov if cov is None else cov, "cov")
    most = budget.max_samples if most is None else most
    most = as_count(most, "max_samples", SOLVER.pilot, MAX_SAMPLES)
    return budget._replace(cov=cov, max_samples=most, pilot=min(budget.pilot, most))


def _updated(outcomes: Outcomes, budget: Budget, rng: Generator) -> CheckedResult:
    """Most survivors last, so a count is usually enough for b, and the effort goes into a."""
    b: Sampled = replace(count_failures(outcomes.lasts, budget.pilot, rng), notes=())
    if b.cov > budget.cov / 2:
        budget = budget._replace(cov=budget.cov / np.sqrt(2))
        with suppress(ConvergenceError):
            b = _checked(outcomes.lasts, budget, rng)
    try:
        a = _checked(outcomes.fails, budget, rng)
    except ConvergenceError as error:
        if b.pf:
            text = "No failure was found among the survivors, so the evidence may rule it out."
            raise ConvergenceError(
                f"{text} Does a load that comes anew have a new name?"
            ) from error
        raise ValueError(
            "No method found a point at which `survived` is positive, so the evidence cannot "
            "happen in this model. Give a margin that was positive, such as R - proof_load. For "
            "a measurement, give a band and not one value."
        ) from error
    notes = [*a.notes, *b.notes, *outcomes.remarks()]
    if not b.pf:
        notes.append(Doubt("sign", "Every survivor found fails. Check the signs of g and h."))
    if a.pf + b.pf < SURPRISE:
        text = f"The model gives the evidence a probability of only {a.pf + b.pf:.1e}."
        notes.append(Note("evidence", text))
    return replace(
        given_survival(a, b),
        notes=tuple(notes),
        evaluations=outcomes.evaluations,
        agree=a.agree and getattr(b, "agree", True),
        form=None,
        form_adequate=False,
        estimates={method: given_survival(one, b) for method, one in a.estimates.items()},
    )


def _checked(state: LimitState, budget: Budget, rng: Generator) -> CheckedResult:
    cov, most = budget.cov, budget.max_samples
    linear, tries = _first_tries(state, budget, rng)

    estimates = {one.estimate.method: one.estimate for one in tries}
    if not any(estimate.pf for estimate in estimates.values()):
        reason = (
            "No method found a failure. If no failure point exists, Pf = 0; sampling shows only "
            f"that Pf < {tries[0].estimate.interval[1]:.0e}. Check the signs and units in g."
        )
        raise ConvergenceError(" ".join([reason, *state.remarks()])) from state.error
    tries = [one for one in tries if one.estimate in trusted(estimates.values())]
    best, spent, again = min(tries, key=lambda one: imprecision(one.estimate) ** 2 * one.effort)
    while imprecision(best) > cov and spent < most and best.pf < 1:
        spent = int(min(SPARE * spent * (imprecision(best) / cov) ** 2, most))
        best = estimates[best.method] = again(spent)
    return _result(state, linear, estimates, cov)


class _Try(NamedTuple):
    """A method's estimate from a first effort, and the method as a function of the effort."""

    estimate: Estimate
    effort: int
    again: Callable[[int], Estimate]


def _first_tries(
    state: LimitState, budget: Budget, rng: Generator
) -> tuple[FormResult | None, list[_Try]]:
    crude = partial(count_failures, state, rng=rng)
    tries, linear, points = [_Try(crude(budget.pilot), budget.pilot, crude)], None, None
    if not state.model._discrete:
        with suppress(ConvergenceError):
            linear, points = solve(state, Settings.choose(state))

    def by_levels(method: str, each: int, effort: int) -> Estimate:
        more = repeat(method, state, budget.level, max(effort // each, 2), rng)
        return pool(state, more, method)

    runs, counts = list[Run](), {BY_SIZE: budget.runs}
    if state.side[0] > 0 and not state.is_slow:  # its far-flung points could crash a solver
        counts[BY_SIGN] = budget.runs // 2
    for method, count in counts.items():
        with suppress(ConvergenceError):
            own = repeat(method, state, budget.level, count, rng)
            runs, each = runs + own, sum(run.evaluations for run in own) // count
            again = partial(by_levels, method, each)
            tries.append(_Try(pool(state, own, method), each * count, again))

    safe_side = tries[0].estimate.pf > 0.5 and state.side[0] < 0
    points = points if safe_side or state.side[0] > 0 else None
    if h := _density(state, points, [] if safe_side else runs, rng):
        weighted = partial(weigh_samples, state, h, rng=rng, safe_side=safe_side)
        tries.append(_Try(weighted(budget.pilot // 2), budget.pilot // 2, weighted))
    return linear, tries


def _density(
    state: LimitState, points: Points | None, runs: list[Run], rng: Generator
) -> Mixture | None:
    """For importance sampling: in equal parts around the design points and around the failures."""
    parts = [around_failures(state, runs, rng)] if runs else []
    if points is not None:
        met = [run.failures[:, :EXPLAINED] for run in runs]
        parts.insert(0, around_design_points(state, points[0], Settings.choose(state), *met)[0])
    return Mixture.of(*((1, part) for part in parts)) if parts else None


def _result(
    state: LimitState, linear: FormResult | None, estimates: dict[str, Estimate], cov: float
) -> CheckedResult:
    best, interval, notes = verdict(estimates.values())
    agree = not doubts(notes)
    notes += [*best.notes, *state.extrapolation(), *state.remarks()]
    if state.capped[0]:
        text = "There are more design points than importance sampling could cover singly."
        notes.append(Note("other regions", text))
    if best.cov > SHORTFALL * cov:
        text = f"The coefficient of variation is {best.cov:.1%}. Raise max_samples."
        notes.append(Doubt("precision", text))
    adequate = linear is not None and abs(linear.beta - best.beta) <= FORM_ALLOWANCE
    return CheckedResult(
        method=best.method,
        pf=best.pf,
        beta=best.beta,
        interval=interval,
        std_error=best.std_error,
        evaluations=state.evaluations,
        agree=agree,
        form_adequate=adequate,
        form=linear,
        estimates=estimates,
        notes=tuple(notes),
    )


def _notes_on_form(state: LimitState, result: CheckedResult) -> Iterator[Note]:
    if state.side[0] < 0 and result.pf > 0.5:
        yield Note("sign", "The structure fails at its medians. Check the signs and units in g.")
    if discrete := state.model._discrete:
        yield Note("method", f"FORM was not run, since {discrete[0]} is discrete.")
    elif result.form is None:
        yield Note("method", "FORM found no design point.")
    elif not result.form_adequate and result.pf > 0.5:
        yield Note("approximation", f"FORM's index, {fixed(result.form.beta)}, is not confirmed.")
    elif not result.form_adequate:
        text = f"its probability is {result.form.pf / result.pf:.3g} times this one."
        yield Note("approximation", f"FORM misleads here: {text}")
