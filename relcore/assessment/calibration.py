"""Choosing a code's safety factors so that its designs meet a target index."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relcore.core.checks import (
    Array,
    ConvergenceError,
    as_amounts,
    as_number,
    is_number,
    plain,
    require_one_order,
)
from relcore.core.notes import Note, announce, held
from relcore.core.report import Table, extent, fixed
from relcore.core.results import Reliability
from relcore.design_point.form import FormResult, form
from relcore.design_point.points import SLACK
from relcore.limit_state.arguments import Parameters, UserFunction, as_parameters
from relcore.limit_state.remarks import study
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

LEAST_TARGET = 0.1  # a smaller one is surely a probability
BRACKETS = [(0.2, 1.5), (1.2, 6), (0.01, 0.25), (5, 100)]  # tried in turn
INWARDS = np.linspace(0, 0.8, 9)  # the shares of the bracket by which an end may be drawn in
#: The share of the bracket to which a root, and a minimum, can be found from FORM's indices.
ROOT, MINIMUM = 1e-8, 1e-6
FLAT = 1e-9  # a misfit that changes by less does so only by FORM's own error
BEYOND = 40  # no finite index is larger; an infinite one counts as this, plus the element's
#: Slopes are taken over this share of a factor. They are then good to well within the share of the
#: strongest effect below which a combination of the factors has none.
STEP, NO_EFFECT = 1e-2, 1e-3


class Calibration(Reliability):
    """Calibrated factors.

    Attributes
    ----------
    values
        Each factor, by name.
    value
        The factor; or an array, if there are several.
    beta, pf
        What they give in each design situation: for the system, if one was given.
    form
        FORM's result for the element at those factors.
    """

    factor: str | Sequence[str]
    value: Any
    values: dict[str, float]
    target: float
    form: FormResult

    def _report(self) -> tuple[str, list[Table]]:
        rows = [
            *((name, fixed(value)) for name, value in self.values.items()),
            ("target index", fixed(self.target)),
            ("index reached", extent(self.beta)),
            ("element index", extent(self.form.beta)),
        ]
        return "Calibration", [Table([], rows)]


def as_target(target: Any) -> float:
    if 0 < as_number(target, "target") < LEAST_TARGET:
        raise ValueError(f"target is an index, such as 3.5; {target:g} looks like a probability.")
    return float(target)


def as_range(ends: Any, name: str) -> list[float]:
    if np.shape(ends) != (2,) or ends[0] == ends[1]:
        raise ValueError(f"{name} must be two different numbers, such as (0.5, 2), not {ends!r}.")
    return sorted(as_number(x, f"Each end of {name}") for x in ends)


@study
def calibrate(
    g: UserFunction,
    model: Model,
    *,
    target: float,
    factor: str | Sequence[str] = "phi",
    bracket: tuple[float, float] | Mapping[str, tuple[float, float]] | None = None,
    system: Callable[[float], float] | None = None,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    weights: ArrayLike | None = None,
) -> Calibration:
    """The values of one or more safety factors at which designs reach a target index.

    It minimises sum w_k (beta_k(phi) - target)^2 over the design situations k; with one
    situation, beta = target. The indices are FORM's, with its limits.

    Parameters
    ----------
    g
        A limit state that takes the factor by the name `factor`, and sizes the element with it.
    factor
        A name, or a list of names to fit together. The situations must determine them all: there
        must be as many as factors, and phi cannot be fitted beside every load factor.
    bracket
        Two values between which to look, for every factor or in a dict by name. By default each
        is sought from 0.01 to 100, first where factors usually lie.
    system
        A function from the element's index to the system's, if the target is for the system.
    parameters, weights
        Arrays of design situations, and how often each occurs (by default, equally).

    Returns
    -------
    Calibration

    References
    ----------
    Ditlevsen and Madsen (2007), Structural Reliability Methods.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"S": rc.Normal(mean=100, std=10)})
    >>> round(rc.calibrate(lambda S, phi: 100 / phi - S, model, target=2.5).value, 3)  # 100 / 125
    0.8
    """
    from scipy.optimize import brentq, minimize_scalar

    target, situations = as_target(target), as_parameters(parameters)
    require_one_order({"weights": weights} | situations)
    names = [factor] if isinstance(factor, str) else list(factor)
    given = bracket if isinstance(bracket, Mapping) else dict.fromkeys(names, bracket)
    ends = {name: as_range(pair, "bracket") for name, pair in given.items() if pair is not None}
    if not names or len({*names, *given}) != len(names):
        raise ValueError(f"Name each factor once, and no other in `bracket`; factor is {names}.")
    if twice := situations.keys() & names:
        raise ValueError(f"{min(twice)} is a factor to be found. Take it out of `parameters`.")

    def words(*values: float) -> str:
        return ", ".join(f"{name} = {value:g}" for name, value in zip(names, values))

    def whole(beta: float) -> float:
        index = system(beta) if callable(system) else None
        example = "lambda b: series([b] * 3, 0.5).beta"
        if is_number(index) and index in (-np.inf, np.inf):
            return index
        return as_number(index, f"The result of `system`, as in {example},")

    spent: list[int] = []

    @cache
    def design(*values: float) -> tuple[FormResult, Array, list[Note]]:
        chosen = situations | dict(zip(names, values))
        with held():  # only the doubts at the value that is found bear on the answer
            element = form(g, model, arrangement=arrangement, parameters=chosen)
        spent.append(element.evaluations)
        if np.isnan(element.beta).any():
            raise ConvergenceError(f"FORM found no index at {words(*values)}.")
        with held() as doubts:
            beta = element.beta if system is None else np.vectorize(whole)(element.beta)
        return element, np.asarray(beta), doubts

    def usable(end: float, other: float) -> float:
        """An end of the bracket, drawn in while the design there is too safe to have an index."""
        for value in end + (other - end) * INWARDS:
            try:
                design(value)
                return float(value)
            except ConvergenceError as error:
                cause = error
        raise ConvergenceError(
            f"FORM finds no index near {words(end)}. Check `bracket`. {cause}"
        ) from cause

    def gaps(*values: float) -> Array:
        element, beta, _ = design(*values)
        w = np.ones(beta.shape) if weights is None else as_amounts(weights, "weights")
        if w.shape != beta.shape or not w.any():
            raise ValueError(f"weights must have shape {beta.shape}, and not be all zero.")
        finite = np.where(np.isinf(beta), np.sign(beta) * BEYOND + element.beta, beta)
        return np.ravel(np.sqrt(w / w.mean()) * (finite - target))

    def misfit(value: float) -> float:
        return float(np.sum(gaps(value) ** 2))

    def best_within(low: float, high: float) -> float | None:
        """None if the best lies at an end or beyond."""
        if design(low)[1].size > 1:
            precise = {"xatol": MINIMUM * (high - low)}
            found = minimize_scalar(misfit, bounds=(low, high), options=precise)
            return found.x if found.fun < min(misfit(low), misfit(high)) - FLAT else None
        if gaps(low) * gaps(high) > 0:
            return None
        value = brentq(lambda v: gaps(v).item(), low, high, xtol=ROOT * (high - low))
        if abs(gaps(value)) > SLACK:
            raise ConvergenceError(f"The index jumps over the target at {words(value)}.")
        return value

    def alone() -> float:
        tried: list[float] = []
        for low, high in ends.values() or BRACKETS:
            try:
                tried += (usable(low, high), usable(high, low))
            except ConvergenceError:
                if not tried and (ends or low == BRACKETS[-1][0]):
                    raise
                continue
            if (value := best_within(*tried[-2:])) is not None:
                return value
        low, high = min(tried), max(tried)
        capped = {*np.ravel(design(min(low, high, key=misfit))[0].governing)} - {None}
        raise ValueError(
            f"Between {words(low)} and {high:g} the index runs from "
            f"{design(low)[1].mean():.3f} to {design(high)[1].mean():.3f}, and is nearest "
            f"{target:g} at an end. Widen `bracket`, or check that g uses the factor"
            + "".join(f", also in the mode {name}" for name in sorted(capped, key=str))
            + "."
        )

    values = _together(gaps, names, ends) if len(names) > 1 else np.array([alone()])
    element, beta, doubts = design(*values)
    if np.isinf(beta).any():
        raise ConvergenceError(f"An index is infinite at the best fit, {words(*values)}.")
    notes = announce([*element.notes, *doubts])
    return Calibration(
        method="calibration",
        pf=plain(ndtr(-beta)),
        beta=plain(beta),
        factor=factor,
        value=plain(values.squeeze()),
        values=dict(zip(names, values.tolist())),
        target=target,
        form=element,
        evaluations=sum(spent),
        notes=notes,
    )


def _together(gaps: Callable[..., Array], names: list[str], ends: dict[str, Any]) -> Array:
    """Least squares from factors of one, refused unless its slopes show a single best inside."""
    from scipy.optimize import least_squares

    low, high = np.transpose(
        [ends.get(name, (np.min(BRACKETS), np.max(BRACKETS))) for name in names]
    )
    start = np.where((low < 1) & (high > 1), 1, (low + high) / 2)
    nowhere = np.full_like(gaps(*start), np.inf)  # the search then takes a shorter step

    def trial(x: Array) -> Array:
        with suppress(ConvergenceError):
            return gaps(*x)
        return nowhere

    fit = least_squares(trial, start, "3-point", (low, high), "dogbox", diff_step=STEP)
    _, effects, axes = np.linalg.svd(fit.jac * np.where(low > 0, fit.x, high - low))
    if len(free := axes[np.sum(effects > NO_EFFECT * max(effects[0], 1)) :]):
        loose = ", ".join(np.compress(abs(free).max(axis=0) > 10 * NO_EFFECT, names))
        raise ValueError(
            f"The design situations do not determine {loose}: other values give the same indices. "
            "Hold a factor fixed, as phi beside the load factors, or add situations that differ: "
            f"there must be at least {len(names)}."
        )
    if stuck := ", ".join(np.compress(fit.active_mask, names)):
        raise ValueError(f"The best {stuck} lies at an end of its bracket. Widen `bracket`.")
    if not fit.success:
        raise ConvergenceError("The factors did not settle. Narrow `bracket`.")
    return fit.x
