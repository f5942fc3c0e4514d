"""Plastic collapse: its load factor, and its probability as a series system of mechanisms."""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Array, ConvergenceError, Seed, as_rng
from relcore.core.notes import announce, held
from relcore.core.report import Table, fixed, span
from relcore.core.results import Reliability, answered
from relcore.frames.axial_force import NEVER, check_index, checked_factor
from relcore.frames.frame import Frame
from relcore.frames.importance_sampling import Sampled
from relcore.frames.limit_analysis import TooManyMechanismsError, mechanisms
from relcore.frames.margins import Margins
from relcore.frames.mechanism import Mechanism
from relcore.frames.mechanism_search import MAX_LISTED, SETTLED, Search
from relcore.frames.pruning import prune, pruned_series
from relcore.frames.values import Values, one_case
from relcore.systems.system import SystemResult
from relcore.systems.textbook import correlation
from relcore.variables.model import Model

MAX_LEFT_OUT = 0.01  # of the probability; if pruning leaves out more, sampling is the more exact
FEW = 8  # mechanisms, whose planes are quickly integrated
SHOWN = 8  # mechanisms or paths in a printed result


class CollapseResult(Reliability):
    """The probability `pf` and index `beta` of collapse.

    Attributes
    ----------
    mechanisms, indices, correlation
        The mechanisms that matter, likeliest first, with FORM's indices and correlation matrix.
    left_out
        An upper bound on the probability that the other mechanisms add; after sampling, an
        allowance for any that were never seen.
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
        shown = zip(self.mechanisms[:SHOWN], self.indices)
        rows = [[repr(m), fixed(b), f"{ndtr(-b):.3e}"] for m, b in shown]
        leading = Table(["margin of the mechanism", "index", "probability"], rows)
        interval = [("95% interval", span(self.interval))] if self.samples else []
        return "Plastic collapse", [self._answer(*interval), leading]


def collapse_factor(frame: Frame, values: Values = None) -> float:
    """The greatest multiple of all the loads that the frame can carry, by linear programming.

    It maximises the factor over forces that balance the loads and nowhere exceed the strengths (the
    static theorem). Under a spread load it is at most 0.3% too low. Hinges are taken to be ductile.

    Where a squash load is not given, the frame is solved again with the least that it can be, the
    capacity over sqrt(I / A), and it refuses if the factor falls by 3%. It also refuses if a member
    would pass its Euler load as a pinned strut, or the frame would buckle as a whole.

    If E, I, A and the capacities imply a yield strain outside 0.01% to 2%, they are taken for
    stand-ins, as in E = I = 1. A missing squash load is then put at 30 times the capacity over the
    longest member's length, and only a member whose squash load is given is checked for buckling.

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
    factor, notes = checked_factor(frame, one_case(frame, values))
    announce(notes)
    return factor


def collapse_probability(frame: Frame, model: Model, *, rng: Seed = 0) -> CollapseResult:
    """P(some mechanism's plastic work is less than the work of the loads).

    Each margin is linear in the capacities and loads, so for normal variables the result is exact
    but for `left_out` and the 0.1% of `series`. With other variables, or too many mechanisms to
    list, the likely ones are searched for and their union is sampled, to about 2%. With a spread
    load or a squash load no list is complete, so some samples are also solved by the linear
    program, which corrects the estimate to about 5%. The default `rng` gives the same answer every
    time.

    Hinges are ductile, and the loads do not repeat. Stiffness enters only the refusals, which are
    those of `collapse_factor`: here, if a missing squash load could lower the least index by 0.1.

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
    margins, listed = Margins(frame, model), []
    if frame._bends_at_sections:
        with suppress(TooManyMechanismsError):
            listed = mechanisms(frame)
    search = Search(margins, listed)
    if not search.mechanisms:
        check_index(margins, search)
        return answered(_result(search, Sampled(0.0, np.inf, (0, 0), 0, ()), [], 0), "", NEVER)
    result = _by_planes(search) if listed else None
    search.know(search.mechanisms[:MAX_LISTED])
    if not (result and margins.space.normal and result.left_out <= MAX_LEFT_OUT * result.pf):
        complete = 0 < len(listed) <= MAX_LISTED
        result = _by_sampling(search, as_rng(rng), result, complete)
    check_index(margins, search)
    return answered(result, "Sample collapse_factor, or use sample_paths.")


def _by_planes(search: Search) -> CollapseResult | None:
    """The series system of the mechanisms' planes, if its integral can be had."""
    with held(), suppress(ConvergenceError):
        return _result(search, *pruned_series(search.beta, search.alpha))
    return None


def _by_sampling(
    search: Search, rng: np.random.Generator, planes: CollapseResult | None, complete: bool
) -> CollapseResult:
    """Importance sampling about the likely mechanisms. Their planes stand if they agree with it."""
    sampled = search.sampler(rng).estimate() if complete else search.run(rng)
    kept = prune(search.beta, search.alpha)[0]
    if not planes and len(kept) <= FEW:
        planes = _by_planes(search)
    # Of mechanisms that differ only in where a hinge lies within a member, the likeliest is shown.
    shown = sorted({search.mechanisms[k]._kind: k for k in kept[::-1]}.values())
    left_out = 0 if complete else SETTLED * sampled.pf
    return _result(search, sampled.or_planes(planes), shown, left_out)


def _result(
    search: Search, found: SystemResult | Sampled, kept: Any, left_out: float
) -> CollapseResult:
    return CollapseResult(
        pf=found.pf,
        beta=found.beta,
        interval=(found.interval[0], min(found.interval[1] + left_out, 1)),
        left_out=left_out,
        samples=found.samples if isinstance(found, Sampled) else 0,
        notes=found.notes,
        mechanisms=[search.mechanisms[k] for k in kept],
        indices=search.beta[kept],
        correlation=correlation(search.alpha[kept]),
    )
