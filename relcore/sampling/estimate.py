"""The result that every sampling method returns."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from relcore.core.checks import Array, Indices
from relcore.core.notes import Note, announce
from relcore.core.report import Table, span
from relcore.core.results import Reliability
from relcore.core.standard_space import index_of
from relcore.limit_state.evaluation import LimitState

FEW = 10  # failures, or their worth in weighted samples: with fewer, an estimate is a guess


class Convergence(NamedTuple):
    """The estimate `pf` and its 95% interval, `low` to `high`, after each number of `samples`."""

    samples: Indices
    pf: Array
    low: Array
    high: Array


class Sampled(Reliability):
    interval: tuple[float, float]
    std_error: float

    @property
    def cov(self) -> float:
        return self.std_error / self.pf if self.pf else math.inf


class Estimate(Sampled):
    """A failure probability found by sampling. Its `history` is a Convergence."""

    history: Convergence

    def _report(self) -> tuple[str, list[Table]]:
        title = self.method[0].upper() + self.method[1:]
        return title, [self._answer(("95% interval", span(self.interval)))]


def estimate_at_end(
    method: str, history: Convergence, std_error: float, evaluations: int, notes: Iterable[Note]
) -> Estimate:
    pf, low, high = (float(values[-1]) for values in history[1:])
    return Estimate(
        method=method,
        pf=pf,
        beta=index_of(pf),
        interval=(low, high),
        std_error=float(std_error),
        evaluations=evaluations,
        history=history,
        notes=tuple(notes),
    )


def announced(estimate: Estimate, state: LimitState, *more: Note) -> Estimate:
    """The estimate as a user gets it, with what happened inside g among its notes."""
    notes = announce([*estimate.notes, *more, *state.remarks(more), *state.extrapolation()])
    return replace(estimate, notes=notes, evaluations=state.evaluations)
