"""The result that every sampling method returns."""

import math
from dataclasses import field, fields, replace
from typing import Any, NamedTuple, Self

import numpy as np

from relcore.core.checks import Array, Indices
from relcore.core.notes import NOTABLE, Note
from relcore.core.report import Table, span
from relcore.core.results import R, Reliability, answered, is_tight
from relcore.core.standard_space import HORIZON, index_of
from relcore.limit_state.evaluation import LimitState

SHOWN = 3  # variables in a printed result
FAILURES_SEEN = 2000  # failures, from which to tell the variables that matter
USUAL = 0.8  # a likelier outcome moves the variables too little to tell which matter
MORE_SAMPLES = "Use more samples, or failure_probability."


class Convergence(NamedTuple):
    """The estimate `pf` and its 95% interval, `low` to `high`, after each number of `samples`."""

    samples: Indices
    pf: Array
    low: Array
    high: Array


class Sampled(Reliability):
    interval: tuple[float, float]
    std_error: float
    importance: dict[str, float] = field(default_factory=dict)

    @property
    def cov(self) -> float:
        return self.std_error / self.pf if self.pf else math.inf

    def _as(self, kind: type[R], **own: Any) -> R:
        """The same answer as another kind of result, with some fields of its own."""
        return kind(**{f.name: getattr(self, f.name) for f in fields(Sampled)} | own)

    def _answer(self, *more: tuple[str, str]) -> Table:
        first = sorted(self.importance.items(), key=lambda pair: -round(pair[1], 2))[:SHOWN]
        shares = ", ".join(f"{name} {share:.0%}" for name, share in first if share >= NOTABLE)
        last = [("what matters most", shares)] if shares else []
        return super()._answer(("95% interval", span(self.interval)), *more, *last)

    def _as_mode(self) -> dict[str, str]:
        cells = super()._as_mode() if is_tight(self) else dict.fromkeys(super()._as_mode(), "")
        return cells | {"95% interval": span(self.interval)}


class Estimate(Sampled):
    """A failure probability found by sampling. Its `history` is a Convergence."""

    history: Convergence

    @classmethod
    def _at_end(cls, method: str, columns: Any, error: float, spent: int, *notes: Note) -> Self:
        """Where a history ends. It has the columns of a Convergence."""
        pf, low, high = (float(values[-1]) for values in columns[1:])
        return cls(
            method=method,
            pf=pf,
            beta=index_of(pf),
            interval=(low, high),
            std_error=float(error),
            evaluations=spent,
            history=Convergence(*columns),
            notes=notes,
        )

    def _report(self) -> tuple[str, list[Table]]:
        return self.method[0].upper() + self.method[1:], [self._answer()]


def importance(state: LimitState, z: Array, weights: Any = 1.0) -> dict[str, float]:
    """How far failure moves each variable's normal value, in its mean and its variance, as shares.

    On a plane these are FORM's alpha^2. Unlike those, they also show a load that acts either way.
    """
    w = weights * np.ones(z.shape[1])
    if not w.any():
        return {}
    w, z = w / w.sum(), z.clip(-HORIZON, HORIZON)
    mean, noise = z @ w, 2 * np.sqrt(2 * w @ w)  # what chance alone may do to a variance
    moved = mean**2 + np.maximum(abs(z**2 @ w - mean**2 - 1) - noise, 0)
    shares = dict(zip(state.model.names, (moved / (moved.sum() or 1)).tolist()))
    return dict.fromkeys(state.whole_model.names, 0.0) | shares


def with_modes(
    state: LimitState, rows: list[Estimate], z: Array, weights: Any = 1.0, safe_side: bool = False
) -> Estimate:
    """The estimates for g and its modes as one result, given some failures z, or safe samples."""
    is_usual = (1 - rows[0].pf if safe_side else rows[0].pf) > USUAL
    shares = {} if is_usual else importance(state, z, weights)
    return replace(rows[0], modes=dict(zip(state.modes, rows[1:])), importance=shares)


def rare_ones_bounded(state: LimitState, whole: Sampled, share: float = 0.1) -> dict[Any, Any]:
    """The modes, where only the whole was checked. One within its error may have unseen regions."""
    most = whole.interval[1] if state.arrangement._is_series else 1.0
    return {
        name: mode if mode.pf > share * whole.pf else replace(mode, interval=(0.0, most))
        for name, mode in whole.modes.items()
    }


def concluded(estimate: R, state: LimitState, cure: str, *own: Note) -> R:
    """The estimate as a user gets it, with what happened inside g among its notes; or a refusal."""
    estimate = replace(estimate, notes=(*estimate.notes, *own), evaluations=state.evaluations)
    estimate = replace(estimate, _arrangement=state.arrangement) if state.modes else estimate
    return answered(estimate, cure, *state.remarks(own, estimate.beta), *state.extrapolation())
