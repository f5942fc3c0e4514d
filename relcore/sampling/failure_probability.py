"""The checked answer: independent methods are run, and compared."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from relcore.core.checks import ConvergenceError, Seed, as_count, as_positive, as_rng
from relcore.core.notes import Doubt, Note, doubts
from relcore.core.report import Table, fixed, span
from relcore.core.results import answered
from relcore.core.standard_space import log_interval
from relcore.design_point.form import FormResult
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.sampling.blocks import MAX_SAMPLES
from relcore.sampling.cross_check import imprecision, trusted, verdict
from relcore.sampling.estimate import Estimate, Sampled, concluded, rare_ones_bounded, with_modes
from relcore.sampling.importance_density import Anchors
from relcore.sampling.importance_sampling import weigh_samples
from relcore.sampling.measured import Evidence, Updated, as_evidence
from relcore.sampling.monte_carlo import count_failures
from relcore.sampling.posterior import Posterior
from relcore.sampling.posterior_sampling import SEEN, Sampler
from relcore.sampling.subset_simulation import BY_SIGN, BY_SIZE, Run, descents, pool, pooled, repeat
from relcore.sampling.survival import bound, given_survival, outcomes
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model


class Budget(NamedTuple):
    cov: float
    max_samples: int
    pilot: int  # samples for Monte Carlo's first try; importance sampling gets half
    level: int  # samples in each level of subset simulation
    runs: tuple[int, int]  # of it, by size and by sign


Asked = dict[str, Any]  # the fields of a Budget that the user gave

#: For a formula it takes about a second, and for a solver 10,000 to 20,000 runs.
FORMULA = Budget(0.01, 4 * 10**6, 10**5, 2000, (16, 8))
SOLVER = Budget(0.07, 5000, 1000, 100, (4, 6))
FORM_ALLOWANCE = 0.1  # an index this near the checked one puts the probability about 30% out
SPARE = 1.3  # times the samples that seem to be needed, so that one more try is usually the last
SHORTFALL = 1.5  # times the cov that was asked for; less is within the scatter of the cov itself
USABLE = 0.075  # with this cov, an answer is as good as never 30% out
SCOUTS, TRIAL = 4, 10**4  # given readings: runs of subset simulation, and samples to fit a density
OF_A_MODE = 2, 0.05  # a mode's own cov may be so many times the whole's, and at least this


class CheckedResult(Sampled):
    """A failure probability, with the evidence for it.

    Attributes
    ----------
    pf, beta, std_error, method
        The most precise estimate that no other puts in doubt, and the method that gave it.
    interval
        Its 95% interval.
    agree
        Whether two or more sampling methods give this answer, and none disputes it. It is false
        only in the `result` of a refusal. Subset simulation that has missed a mode is overruled.
    form_adequate
        Whether FORM's index is within 0.1 of `beta`.
    form
        FORM's result; None if it found no design point, or with `survived` or `measured`.
    estimates
        The result of each sampling method, by its name.
    updated
        With `measured`, the variables given the evidence; otherwise None.
    """

    agree: bool
    form_adequate: bool = False
    form: FormResult | None = None
    estimates: dict[str, Estimate]
    updated: Updated | None = None

    def _report(self) -> tuple[str, list[Table]]:
        summary = [("sampling methods agree", "yes" if self.agree else "no")]
        if self.form:
            summary.append(("FORM is adequate", "yes" if self.form_adequate else "no"))
        rows = [["FORM", fixed(self.form.beta), f"{self.form.pf:.3e}", ""]] if self.form else []
        rows += [
            [e.method, fixed(e.beta), f"{e.pf:.3e}", span(e.interval)]
            for e in self.estimates.values()
        ]
        if (sign := self.estimates.get(BY_SIGN)) and sign.interval[1] < self.interval[0]:
            next(row for row in rows if row[0] == BY_SIGN)[0] += " (a lower bound)"
        evidence = Table(["method", "index", "probability", "95% interval"], rows)
        updated = self.updated._report()[1] if self.updated else []
        return "Checked failure probability", [self._answer(*summary), evidence, *updated]


@study
def failure_probability(
    g: UserFunction,
    model: Model,
    *,
    arrangement: Arrangement | None = None,
    survived: UserFunction | None = None,
    measured: Evidence = None,
    parameters: Parameters = None,
    cov: float | None = None,
    max_samples: int | None = None,
    rng: Seed = None,
) -> CheckedResult:
    """P(g <= 0), for someone who does not know which method to trust.

    It runs FORM, crude Monte Carlo, subset simulation by the size of g and by its sign alone, and
    importance sampling around the failure regions that any of them met. The most efficient goes on
    until its coefficient of variation is `cov`, or it has used `max_samples`. It answers only
    if another method confirms it and none disputes it. A named mode's unit cannot matter, and each
    gets normals of its own.

    By default `cov` is 1% and `max_samples` four million, and g is evaluated some half a million
    times. If g calls one of `relcore.solvers` they are 7% and 5,000, for 10,000 to 20,000 runs.
    The descent by sign asks for points far out, and passes over those that crash.
    A failure region that all the methods miss is still missed.

    With `survived`, a second limit state h, the answer is P(g <= 0 | h > 0) = a / (a + b), where
    a = P(g <= 0, h > 0) and b = P(g > 0, h > 0). h takes the variables and parameters that it
    names: a proof load, say, or the worst of the years so far. A variable that both name has one
    value in both, so a load that comes anew needs two names. The interval covers the errors of
    both a and b.

    With `measured`, a `Measured` or a list of them, the answer is E[L I(g <= 0)] / E[L], where L is
    their likelihood, and zero where h <= 0. Subset simulation finds the failures, in coordinates
    that follow the readings however precise they are, and importance sampling weighs them.

    Returns
    -------
    CheckedResult

    Raises
    ------
    ConvergenceError
        If no method finds a failure, the methods disagree, or the samples run out too soon.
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
    rng = as_rng(rng)
    asked = {} if cov is None else {"cov": as_positive(cov, "cov")}
    if max_samples is not None:
        asked["max_samples"] = as_count(max_samples, "max_samples", SOLVER.pilot, MAX_SAMPLES)
    cure = "Raise max_samples; or if g joins several checks, return them in a dict by name."
    state, h = bound("failure_probability", g, survived, model, parameters, arrangement)
    if measured := as_evidence(measured):
        return concluded(_measured(Posterior(state, h, measured, rng), asked, rng), state, cure)
    if h:
        result = replace(_survived(*outcomes(state, h), asked, rng), evaluations=state.evaluations)
        return answered(result, cure, *state.remarks(), *h.remarks())
    result = _checked(state, asked, rng)
    result = replace(result, modes=rare_ones_bounded(state, result)) if state.is_slow else result
    return concluded(result, state, cure, *_notes_on_form(state, result))


def _budget(state: LimitState, asked: Asked) -> Budget:
    budget = (SOLVER if state.is_slow else FORMULA)._replace(**asked)
    return budget._replace(pilot=min(budget.pilot, budget.max_samples))


def _survived(fails: LimitState, lasts: LimitState, asked: Asked, rng: Generator) -> CheckedResult:
    """Most survivors last, so a count is usually enough for b, and the effort goes into a."""
    budget = _budget(fails, asked)
    b: Sampled = replace(count_failures(lasts, budget.pilot, rng), notes=())
    if b.cov > budget.cov / 2:
        asked = asked | {"cov": budget.cov / np.sqrt(2)}
        with suppress(ConvergenceError):
            b = _checked(lasts, asked, rng, search=False)
    try:
        a = _checked(fails, asked, rng, search=False)
    except ConvergenceError as error:
        if b.pf:
            text = "No failure was found among the survivors, so the evidence may rule it out."
            raise ConvergenceError(
                f"{text} Does a load that comes anew have a new name?"
            ) from error
        raise ValueError(
            "No method found a point at which `survived` is positive, so the evidence cannot "
            "happen in this model, or is too narrow to find. Give a margin that was positive, "
            "such as R - proof_load. For a measurement, give a band and not one value."
        ) from error
    notes = [*a.notes, *b.notes]
    if not b.pf:
        notes.append(Doubt("sign", "Every survivor found fails. Check the signs of g and h."))
    estimates = {method: given_survival(one, b) for method, one in a.estimates.items()}
    agree = a.agree and getattr(b, "agree", True)
    return replace(given_survival(a, b), notes=tuple(notes), agree=agree, estimates=estimates)


def _measured(posterior: Posterior, asked: Asked, rng: Generator) -> CheckedResult:
    state = posterior.g
    budget = _budget(state, asked)
    sampler = Sampler(posterior, budget.level, rng)
    scouts = sampler.survey(1, SCOUTS)
    steps = sampler.estimate(budget.cov, min(budget.pilot // 2, TRIAL), budget.max_samples)
    N, pf, error = map(np.array, zip(*steps))
    if not pf[-1, 0, 0]:
        raise ConvergenceError("No failure was found, so the evidence may rule it out.")
    rows = []
    for own, errors, worth in zip(pf[..., 0].T, error[..., 0].T, sampler.worth[:, 0]):
        history = N, own, *log_interval(own, errors if worth > SEEN else np.inf)
        rows.append(Estimate._at_end("importance sampling", history, errors[-1], 0))
    weighted = with_modes(state, rows, *sampler.failures())
    estimates = {weighted.method: weighted}
    for method, totals in zip((BY_SIZE, BY_SIGN), scouts):
        runs = [Run(min(t / sampler.evidence, 1), np.empty(0), 1, budget.level) for t in totals]
        if any(totals):
            estimates[method] = pooled(runs, method, 0)
    result = _judged(estimates, budget, weighted)
    return replace(result, updated=sampler.updated(), notes=(*result.notes, *posterior.notes))


def _judged(
    estimates: dict[str, Estimate], budget: Budget, best: Estimate | None = None
) -> CheckedResult:
    """The `best` estimate, or else the one most believed, with what the others say of it."""
    believed, (low, high), notes = verdict(estimates.values())
    best, agree = best or believed, not doubts(notes)
    notes += best.notes
    if best.cov > SHORTFALL * budget.cov:
        text = f"The samples ran out at a coefficient of variation of {best.cov:.1%}."
        notes.append((Doubt if best.cov > USABLE else Note)("precision", text))
    ends = min(low, best.interval[0]), max(high, best.interval[1])
    return best._as(CheckedResult, interval=ends, notes=(*notes,), agree=agree, estimates=estimates)


def _checked(state: LimitState, asked: Asked, rng: Generator, search: bool = True) -> CheckedResult:
    anchors = Anchors(state, search=search)  # first: g may show its solver only near failure
    budget = _budget(state, asked)
    tries = _first_tries(anchors, budget, rng)
    estimates = {one.estimate.method: one.estimate for one in tries}
    if not any(estimate.pf for estimate in estimates.values()):
        reason = (
            "No method found a failure. If no failure point exists, Pf = 0; sampling shows only "
            f"that Pf < {tries[0].estimate.interval[1]:.0e}. Check the signs and units in g."
        )
        raise ConvergenceError(
            " ".join([reason, *state.remarks()]), tries[0].estimate
        ) from state.error
    sound = [one for one in tries if one.estimate in trusted(estimates.values())]
    chosen = min(sound, key=lambda one: imprecision(one.estimate) ** 2 * one.effort)
    estimates[chosen.estimate.method] = chosen.until(imprecision, budget.cov, budget.max_samples)

    result, linear = _judged(estimates, budget), anchors.form
    return replace(
        result,
        modes=_modes(state, [*estimates.values()], tries[-1], budget, rng),
        _arrangement=state.arrangement if state.modes else None,
        evaluations=state.evaluations,
        form_adequate=linear is not None and abs(linear.beta - result.beta) <= FORM_ALLOWANCE,
        form=linear,
    )


class _Try(NamedTuple):
    """A method's estimate from a first effort, and the method as a function of the effort."""

    estimate: Estimate
    effort: int
    again: Callable[[int], Estimate]

    def until(self, error: Callable[[Estimate], float], cov: float, most: int) -> Estimate:
        estimate, spent = self.estimate, self.effort
        while error(estimate) > cov and spent < most and estimate.pf < 1:
            spent = int(min(SPARE * spent * (error(estimate) / cov) ** 2, most))
            estimate = self.again(spent)
        return estimate


def _first_tries(anchors: Anchors, budget: Budget, rng: Generator) -> list[_Try]:
    state = anchors.state
    crude = partial(count_failures, state, rng=rng)
    tries = [_Try(crude(budget.pilot), budget.pilot, crude)]

    def by_levels(method: str, each: int, effort: int) -> Estimate:
        more = repeat(method, state, budget.level, max(effort // each, 2), rng)
        return pool(state, more, method)

    found = dict[str, list[Run]]()
    with suppress(ConvergenceError):
        found = descents(state, budget.level, budget.runs, True, rng)
    for method, runs in found.items():
        each = sum(run.evaluations for run in runs) // len(runs)
        again = partial(by_levels, method, each)
        tries.append(_Try(pool(state, runs, method), each * len(runs), again))

    safe_side = tries[0].estimate.pf > 0.5 and state.side[0] < 0
    if h := anchors.density({} if safe_side else found, safe_side, rng):
        weighted = partial(weigh_samples, state, h, rng=rng, safe_side=safe_side)
        tries.append(_Try(weighted(budget.pilot // 2), budget.pilot // 2, weighted))
    return tries


def _modes(
    state: LimitState, estimates: list[Estimate], last: _Try, budget: Budget, rng: Generator
) -> dict[str, Sampled]:
    """Each mode's best estimate. With a solver all share one more try, or else each has one."""
    cov, modes = max(OF_A_MODE[0] * budget.cov, OF_A_MODE[1]), dict[str, Sampled]()

    def worst(estimate: Estimate) -> float:
        return max((mode.cov for mode in estimate.modes.values() if mode.pf), default=0)

    if state.is_slow and min(worst(e) or np.inf for e in estimates) > cov:
        estimates = [*estimates, last.until(worst, cov, budget.max_samples)]
    for name in state.modes:
        modes[name] = best = min((e.modes[name] for e in estimates if e.modes), key=imprecision)
        if imprecision(best) > cov and not state.is_slow:
            with suppress(ConvergenceError):
                modes[name] = _checked(state.mode(name), {"cov": cov}, rng, search=False)
    return modes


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
