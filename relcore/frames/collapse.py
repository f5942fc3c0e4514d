"""Plastic collapse: its load factor, and its probability as a series system of mechanisms."""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Array, ConvergenceError, Seed
from relcore.core.notes import announce, held
from relcore.core.report import Table, fixed, span
from relcore.core.results import Reliability, answered
from relcore.core.standard_space import index_of
from relcore.frames.axial_force import notes_at_collapse, notes_at_index
from relcore.frames.frame import Frame, Values, one_case
from relcore.frames.limit_analysis import (
    Mechanism,
    TooManyMechanismsError,
    driving,
    rotations,
    static_limit,
)
from relcore.frames.margins import Margins
from relcore.frames.mechanism_search import Search
from relcore.frames.pruning import left_out_notes, prune, pruned_series
from relcore.systems.textbook import correlation
from relcore.variables.model import Model

MAX_LEFT_OUT = 0.01  # of the probability; if pruning leaves out more, sampling is the more exact
SHOWN = 8  # mechanisms or paths in a printed result


class CollapseResult(Reliability):
    """The probability `pf` and index `beta` of collapse.

    Attributes
    ----------
    mechanisms, indices, correlation
        The mechanisms that matter, likeliest first, with FORM's indices and correlation matrix.
    left_out
        An upper bound on the probability that the other mechanisms add; after sampling, an
        estimate of what those that were not found add.
    interval
        The 95% interval, whose upper end allows for `left_out`.
    samples
        How many were drawn for the estimate; zero if none was needed.
    """

    method: str = "plastic collapse"
    mechanisms: list[Mechanism]
    indices: Array
    correlation: Array
    left_out: float
    interval: tuple[float, float]
    samples: int = 0

    def _report(self) -> tuple[str, list[Table]]:
        rows = [
            [repr(m), fixed(b), f"{ndtr(-b):.3e}"]
            for m, b in zip(self.mechanisms[:SHOWN], self.indices)
        ]
        leading = Table(["margin of the mechanism", "index", "probability"], rows)
        interval = [("95% interval", span(self.interval))] if self.samples else []
        return "Plastic collapse", [self._answer(*interval), leading]


def collapse_factor(frame: Frame, values: Values = None) -> float:
    """The greatest multiple of all the loads that the frame can carry, by linear programming.

    It maximises the factor over moments that balance the loads and nowhere exceed the capacity
    (the static theorem). It is infinite if the loads can be carried with no bending at any
    section. Axial force, buckling and the limit of a hinge's rotation are ignored; a warning says
    if the answer needs more axial force than a member of that I, A and capacity could bear.

    Returns
    -------
    float

    References
    ----------
    Thoft-Christensen and Murotsu (1986), Application of Structural Systems Reliability Theory.

    Examples
    --------
    >>> from relcore import frames
    >>> round(frames.collapse_factor(frames.propped_cantilever(), {"Mp": 60, "P": 60}), 3)
    1.5
    """
    given = one_case(frame, values)
    factor = static_limit(frame, frame._sizes(given), frame._capacities(given))[0]
    announce(notes_at_collapse(frame, given, factor))
    return factor


def collapse_probability(frame: Frame, model: Model, *, rng: Seed = 0) -> CollapseResult:
    """P(some mechanism's plastic work is less than the work of the loads).

    Each margin is linear in the capacities and loads, so for normal variables the result is exact
    but for `left_out` and the 0.1% of `series`. With other variables, or too many mechanisms to
    list, the likely ones are searched for and their union is sampled, to about 2%. The default
    `rng` gives the same answer every time.

    Stiffness does not enter. Hinges are ductile, the loads do not repeat, and nothing buckles or
    yields axially; a warning says if the answer leans on that.

    Returns
    -------
    CollapseResult

    References
    ----------
    Thoft-Christensen and Murotsu (1986), Application of Structural Systems Reliability Theory.

    Examples
    --------
    >>> from relcore import Model, Normal, frames
    >>> model = Model({"Mp": Normal(mean=60, std=4), "P": Normal(mean=60, std=8)})
    >>> round(frames.collapse_probability(frames.propped_cantilever(), model).beta, 3)  # 30 / 10
    3.0
    """
    margins, result = Margins(frame, model), None
    with suppress(TooManyMechanismsError, ConvergenceError):
        result = _by_planes(margins)
    if not (result and margins.space.normal and result.left_out <= MAX_LEFT_OUT * result.pf):
        result = _by_sampling(margins, np.random.default_rng(rng), result)
    return answered(result, "Use sample_paths.", *notes_at_index(frame, model, result.beta))


def _by_planes(margins: Margins) -> CollapseResult:
    """The series system of every mechanism's plane."""
    if not len(theta := rotations(margins.frame)):
        raise ValueError(
            "The frame's `sections` are too few to form a mechanism, and axial yield is ignored. "
            "Add more."
        )
    beta, alpha = margins.planes(margins.of_mechanisms(theta))
    with held():
        whole, kept, left_out = pruned_series(beta, alpha)
    interval = whole.interval[0], min(whole.interval[1] + left_out, 1)
    leading = _leading(margins.frame, theta[kept], beta[kept], alpha[kept])
    return CollapseResult(
        pf=whole.pf,
        beta=whole.beta,
        interval=interval,
        left_out=left_out,
        notes=whole.notes,
        **leading,
    )


def _by_sampling(
    margins: Margins, rng: np.random.Generator, planes: CollapseResult | None
) -> CollapseResult:
    """Importance sampling about the likely mechanisms. `planes` stands if it agrees."""
    if not driving(margins.frame, np.eye(len(margins.loads))).any():  # no load bends a section
        none = _leading(margins.frame, np.empty(0), np.empty(0), np.empty((0, 0)))
        return CollapseResult(pf=0.0, beta=np.inf, interval=(0.0, 0.0), left_out=0.0, **none)
    search = Search(margins, rotations(margins.frame) if planes else None)
    sampler, unknown = search.run(rng)
    sampled, kept = sampler.estimate(), prune(search.beta, search.alpha)[0]
    pf, left_out = sampled.pf, unknown * sampled.pf
    beta = index_of(pf) if pf < 1 else float(search.beta.min())  # every sample collapsed
    notes = sampled.notes + left_out_notes("Mechanisms that were not found", left_out, pf)
    if planes and sampled.confirms(planes.pf):
        pf, beta, notes = planes.pf, planes.beta, [*planes.notes, *notes]
    interval = sampled.interval[0], min(sampled.interval[1] + left_out, 1)
    leading = _leading(margins.frame, search.theta[kept], search.beta[kept], search.alpha[kept])
    return CollapseResult(
        pf=pf,
        beta=beta,
        interval=interval,
        left_out=left_out,
        samples=sampled.samples,
        notes=tuple(notes),
        **leading,
    )


def _leading(frame: Frame, theta: Array, beta: Array, alpha: Array) -> dict[str, Any]:
    mechanisms = [Mechanism(frame, row) for row in theta]
    return {"mechanisms": mechanisms, "indices": beta, "correlation": correlation(alpha)}
