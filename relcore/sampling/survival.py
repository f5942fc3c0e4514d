"""Failure given survival: P(g <= 0 | h > 0) = a / (a + b).

Among the structures that survived, a = P(g <= 0, h > 0) will fail and b = P(g > 0, h > 0) will not.
Each is an ordinary probability of failure, of a limit state made from g and h.
"""

from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from scipy.special import expit

from relcore.core.checks import Array
from relcore.core.standard_space import index_of
from relcore.limit_state.arguments import (
    Parameters,
    UserFunction,
    as_parameters,
    naming,
    parameters_taken,
)
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.modes import is_limit_state
from relcore.sampling.estimate import Convergence, Estimate, Sampled
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

#: Added to a margin of exactly zero where the inequality is strict.
STRICT = np.finfo(float).tiny

S = TypeVar("S", bound=Sampled)


def bound(
    method: str,
    g: UserFunction,
    h: UserFunction | None,
    model: Model,
    parameters: Parameters,
    arrangement: Arrangement | None,
    of_g_alone: Parameters = None,
) -> tuple[LimitState, LimitState | None]:
    """g and h, each with the parameters that it names."""
    if h is not None and not is_limit_state(h):
        raise ValueError(
            "survived must be a limit state that was positive, such as lambda R: R - 3000."
        )
    given = as_parameters(parameters)
    of_h = parameters_taken(h, given) if h else {}
    of_g = {k: v for k, v in given.items() if k not in of_h or parameters_taken(g, {k: v})}
    state = LimitState(g, model, of_g | as_parameters(of_g_alone), arrangement).single(method)
    with naming("In survived"):
        return state, LimitState(h, model, of_h).single(method) if h else None


def outcomes(g: LimitState, h: LimitState) -> tuple[LimitState, LimitState]:
    """The events of a and of b, as limit states over the variables of both g and h."""
    units, used = {g: unit_of(g), h: unit_of(h)}, {*g.model.names, *h.model.names}

    def margin(fails: bool, /, **x: Array) -> Any:
        """At most zero where h > 0 and g has this outcome. Elsewhere g may be undefined."""
        of_g, of_h = (f.call([x[name] for name in f.model.names], 0) / units[f] for f in (g, h))
        if (undefined := np.isnan(of_h[0])).any():
            point = h.describe([x[name] for name in h.model.names], undefined.argmax())
            raise ValueError(
                f"`survived` is nan at {point}. Define it there, or keep the variables away "
                "with Lognormal or Truncated."
            )
        outcome, survival = of_g if fails else STRICT - of_g, STRICT - of_h[0]
        rows = np.where(survival > 0, np.fmax(outcome, survival), np.maximum(outcome, survival))
        return dict(zip(g.modes, rows[1:])) if fails and g.modes else rows[0]

    both = g.whole_model._marginal([name for name in g.whole_model.names if name in used])
    fails = LimitState(partial(margin, True), both, None, g.arrangement if g.modes else None)
    return fails, LimitState(partial(margin, False), both)


def unit_of(state: LimitState) -> Array:
    """How much each margin changes over one standard deviation, so that two can be compared."""
    steps = np.eye(state.dimension)
    with np.errstate(invalid="ignore"):
        change = state.at_trials(state.x(steps), 0) - state.at_trials(state.x(-steps), 0)
    slope = np.linalg.norm(np.where(np.isfinite(change), change, 0), axis=1, keepdims=True) / 2
    size = np.nan_to_num(abs(state.origin), posinf=0)
    return np.select([slope > 0, size > 0], [slope, size], 1)


def given_survival(a: S, b: Sampled, times: float = 1) -> S:
    """The estimate of a, turned into one of a / (a + b); with b taken so many `times`."""
    rest, modes = np.multiply([b.pf, *b.interval], times), {}
    for name, mode in a.modes.items():  # survivors in which the mode does not fail stand for b
        modes[name] = given_survival(mode, b, max(a.pf + b.pf - mode.pf, 0) / (b.pf or 1))
    if isinstance(a, Estimate):
        a = replace(a, history=Convergence(a.history.samples, *_share(a.history[1:], rest)))
    pf, low, high = map(float, _share([a.pf, *a.interval], rest))
    error = float((1 - pf) * np.hypot(a.cov, b.cov) * pf) if 0 < pf < 1 else 0.0
    return replace(a, pf=pf, beta=index_of(pf), interval=(low, high), std_error=error, modes=modes)


@np.errstate(divide="ignore", invalid="ignore")
def _share(of_a: Any, of_b: Array) -> tuple[Array, Array, Array]:
    """a / (a + b) and its interval, from each with its own. The logs' errors add in squares."""
    a, a_low, a_high = np.log(of_a)
    b, b_low, b_high = np.log(of_b)
    low = a - b - np.hypot(a - a_low, b_high - b)
    high = a - b + np.hypot(a_high - a, b - b_low)
    # Where one outcome was never met, only the ends of the intervals say anything.
    met = np.isfinite(a - b)
    low, high = np.where(met, low, a_low - b_high), np.where(met, high, a_high - b_low)
    return expit(a - b), expit(low), expit(high)
