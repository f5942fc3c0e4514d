"""Choosing a code's safety factors so that its designs meet a target index."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relcore.assessment.calibration_fit import (
    BRACKETS,
    STEP,
    alone,
    miss,
    require_determined,
    together,
)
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
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

LEAST_TARGET = 0.1  # a smaller one is surely a probability
BEYOND = 40  # no finite index is larger; an infinite one counts as this, plus the element's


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

    Sizes may be rounded, and g may take the largest of several combinations. If each index moves
    one way with a single factor, no other value lowers the root mean square of the misses by more
    than 0.01 and 1%. Several factors are fitted from many starts, which proves no such bound.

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
        if np.isnan(beta):
            return beta
        index = system(beta) if callable(system) else None
        example = "lambda b: series([b] * 3, 0.5).beta"
        if is_number(index) and index in (-np.inf, np.inf):
            return index
        return as_number(index, f"The result of `system`, as in {example},")

    spent: list[int] = []

    @cache
    def design(*values: float) -> tuple[Any, Array, Array, list[Note]]:
        """FORM's result or its refusal; the indices; those that the search sees; the doubts."""
        chosen = situations | dict(zip(names, values))
        with held():  # only the doubts at the value that is found bear on the answer
            try:
                element: Any = form(g, model, arrangement=arrangement, parameters=chosen)
                spent.append(element.evaluations)
            except ConvergenceError as error:
                element = error
            own = seen = np.asarray(getattr(element, "beta", np.nan))
            if np.isnan(own).any():  # too safe to have an index, or too sure to fail
                state = LimitState(g, model, chosen, arrangement)
                seen = np.where(np.isnan(own), BEYOND * state.side.reshape(state.shape), own)
                own = np.broadcast_to(own, seen.shape)
        with held() as doubts:
            beta = own if system is None else np.vectorize(whole, [float])(own)
        seen = seen.clip(-BEYOND, BEYOND)
        outside = np.sign(np.where(np.isnan(beta), seen, beta)) * BEYOND + seen
        return element, np.array(beta), np.where(np.isfinite(beta), beta, outside), doubts

    def weighted(beta: Array) -> Array:
        w = np.ones(beta.shape) if weights is None else as_amounts(weights, "weights")
        if w.shape != beta.shape or not w.any():
            raise ValueError(f"weights must have shape {beta.shape}, and not be all zero.")
        return w / w.mean()

    def gaps(*values: float) -> Array:
        try:
            seen = design(*values)[2]
        except (ValueError, ArithmeticError, IndexError) as error:
            error.add_note(
                f"This was at {words(*values)}. If that is out of range, give `bracket`."
            )
            raise
        return np.ravel(np.sqrt(weighted(seen)) * (seen - target))

    def require_index(*values: float) -> None:
        element, beta, *_ = design(*values)
        if np.isnan(beta[weighted(beta) > 0]).any():
            cause = f" {element}" if isinstance(element, ConvergenceError) else ""
            raise ConvergenceError(f"FORM finds no index near {words(*values)}.{cause}")

    ranges: list[Any] = [ends.get(name, BRACKETS[-1]) for name in names]
    if len(names) > 1:
        values = (fit := together(gaps, ranges)).x
        for ratio in (1, 1 - STEP, 1 + STEP):
            require_index(*np.clip(values * ratio, *np.transpose(ranges)))
        require_determined(gaps, fit, names, ranges)
    elif found := alone(gaps, ranges if ends else BRACKETS):
        values = np.array(found[:1])
        for value in found:
            require_index(value)
        if gaps(*values).size == 1 and abs(gaps(*values)) > SLACK:
            raise ConvergenceError(f"The index jumps over the target at {words(*values)}.")
    else:
        (low, high), nearer = ranges[0], min(ranges[0], key=lambda end: miss(gaps(end)))
        require_index(nearer)
        capped = {*np.ravel(design(nearer)[0].governing)} - {None}
        raise ValueError(
            f"No value between {words(low)} and {high:g} was found to do better than {nearer:g}, "
            f"which gives an index of {np.nanmean(design(nearer)[1]):.3f} for the target of "
            f"{target:g}. Widen `bracket`, or check that g uses the factor"
            + "".join(f", also in the mode {name}" for name in sorted(capped, key=str))
            + ". The index must move one way with the factor."
        )
    element, beta, _, doubts = design(*values)
    if np.isinf(beta[weighted(beta) > 0]).any():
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
