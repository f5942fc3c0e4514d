"""Event-to-event analysis: the hinges of a frame in the order in which they form."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from relcore.core.checks import Array, ConvergenceError, Indices, Mask, Seed, as_count, as_rng
from relcore.core.notes import announce
from relcore.core.report import Table, fixed
from relcore.core.results import Result, answered
from relcore.frames.axial_force import check_index, checked_factor
from relcore.frames.collapse import SHOWN
from relcore.frames.elastic import hinge_influence
from relcore.frames.frame import ROUNDING, Frame
from relcore.frames.margins import Margins
from relcore.frames.parts import look_up
from relcore.frames.static_theorem import static_limit
from relcore.frames.values import Values, means_of, one_case
from relcore.frames.yielding import Places
from relcore.sampling.blocks import MAX_SAMPLES, running_sums
from relcore.sampling.estimate import Estimate
from relcore.sampling.monte_carlo import counted
from relcore.variables.model import Model

MOMENTS_AT_ONCE = 1 << 18  # samples times sections, few enough to stay in the cache
EVENTS_EACH = 20  # for each section; more than that is hinges opening and closing in a circle
#: Rounding grows as a frame nears a mechanism. A smaller rotation of a hinge counts as none, a
#: factor this near the linear program's has reached it, and a greater loss of balance is refused.
STILL, REACHED, UNBALANCED = 1e-7, 1e-6, 1e-4


class Event(NamedTuple):
    """At this load `factor`, a hinge forms with the moment's `sign`, or closes (sign 0)."""

    factor: float
    section: str
    sign: int


class HingeHistory(Result):
    """The `events` up to collapse, the collapse `factor`, and the `path` of hinges then open."""

    method: str = "event-to-event analysis"
    factor: float
    events: tuple[Event, ...]
    path: tuple[str, ...]

    def _report(self) -> tuple[str, list[Table]]:
        words = {1: "hinge, positive", -1: "hinge, negative", 0: "hinge closes"}
        rows = [[fixed(e.factor), str(e.section), words[e.sign]] for e in self.events]
        title = f"Collapse at {fixed(self.factor)} times the loads"
        return title, [Table(["factor", "section", "event"], rows)]


class PathEstimate(Estimate):
    """An estimate by sampling. `paths` counts the collapses by their open hinges, in order."""

    paths: dict[tuple[str, ...], int]

    def _report(self) -> tuple[str, list[Table]]:
        title, tables = super()._report()
        rows = [["-".join(map(str, path)), f"{n:,}"] for path, n in self.paths.items()]
        return title, [*tables, Table(["load path", "collapses"], rows[:SHOWN])] if rows else tables


def hinge_history(frame: Frame, values: Values = None) -> HingeHistory:
    """Raise all the loads in proportion, from one hinge to the next, until a mechanism forms.

    Each step adds the least of (M_p - abs(M)) / rate over the sections to the factor. A hinge that
    would turn against its moment closes again. The order of the hinges depends on the stiffness;
    the collapse factor does not.

    Returns
    -------
    HingeHistory

    References
    ----------
    Thoft-Christensen and Murotsu (1986), Application of Structural Systems Reliability Theory.

    Examples
    --------
    >>> from relcore import frames
    >>> history = frames.hinge_history(frames.propped_cantilever(), {"Mp": 60, "P": 60})
    >>> [(event.section, round(event.factor, 3)) for event in history.events]  # 1 / 0.75 at A
    [('A', 1.333), ('B', 1.5)]
    """
    given, events = one_case(frame, values), list[Event]()
    frame._require_bending_at_sections("hinge_history")
    notes = announce(checked_factor(frame, given)[1])
    sizes, capacities = look_up(frame._sizes, given), look_up(frame._capacities, given)
    factor, slots = _Walk(frame, given).run(sizes[None], capacities[None], np.inf, events)
    names = list(frame._sections)
    path = tuple(names[k] for k in slots[0] if k >= 0)
    return HingeHistory(factor=float(factor[0]), events=tuple(events), path=path, notes=notes)


def sample_paths(
    frame: Frame, model: Model, *, samples: int = 10**6, rng: Seed = None
) -> PathEstimate:
    """Monte Carlo with an event-to-event analysis of every sample.

    P_f is about k / N, where k of the N samples collapse at a factor of one or less. A random
    stiffness is held at its mean, which can change the paths but not the probability. A negative
    capacity counts as zero.

    Returns
    -------
    PathEstimate

    References
    ----------
    Thoft-Christensen and Murotsu (1986), Application of Structural Systems Reliability Theory.

    Examples
    --------
    >>> from relcore import Model, Normal, frames
    >>> model = Model({"Mp": Normal(mean=60, std=4), "P": Normal(mean=60, std=8)})
    >>> result = frames.sample_paths(frames.propped_cantilever(), model, rng=0)
    >>> round(result.beta, 1), list(result.paths)
    (3.0, [('A', 'B')])
    """
    samples, rng = as_count(samples, "samples", most=MAX_SAMPLES), as_rng(rng)
    means, names = means_of(frame, model), list(frame._sections)
    frame._require_bending_at_sections("sample_paths")
    try:
        margins = Margins(frame, model)
    except ValueError:  # with no planes, as for a discrete variable, the means must serve
        checked_factor(frame, means)
    else:
        check_index(margins)
    walk, paths = _Walk(frame, means), Counter[tuple[str, ...]]()

    def collapses(size: int) -> Mask:
        x = means | model.sample(size, rng=rng)
        sizes = np.broadcast_to(look_up(frame._sizes, x), (size, len(frame.loads)))
        strengths = np.maximum(look_up(frame._capacities, x), 0)
        factor, slots = walk.run(sizes, np.broadcast_to(strengths, (size, len(names))), 1)
        for row, number in zip(*np.unique(slots[factor <= 1], axis=0, return_counts=True)):
            paths[tuple(names[k] for k in row if k >= 0)] += int(number)
        return factor <= 1

    N, k = running_sums(collapses, samples, MOMENTS_AT_ONCE // len(names), "Load paths")
    estimate = counted(N, k, samples)
    result = PathEstimate(**vars(estimate), paths=dict(paths.most_common()))
    return answered(result, "Use more samples, or collapse_probability.")


class _Walk:
    """Many event-to-event analyses in step. Each row's open hinges are listed in `slots`."""

    def __init__(self, frame: Frame, values: dict[str, Any]) -> None:
        self.frame, self.room = frame, frame._self_stresses.shape[1] + 1
        self.elastic, self.relief = hinge_influence(frame, values)
        # It is singular for the same hinges as `relief`, but free of the stiffnesses' range.
        self.balanced = frame._self_stresses
        self.geometry = self.balanced @ self.balanced.T

    @np.errstate(divide="ignore", invalid="ignore")
    def run(
        self, sizes: Array, capacities: Array, limit: float, events: list[Event] | None = None
    ) -> tuple[Array, Indices]:
        """The collapse factors, infinite where beyond `limit`, and the hinges then open."""
        collapse, final = np.full(len(sizes), np.inf), np.full((len(sizes), self.room), -1)
        elastic, names = sizes @ self.elastic.T, list(self.frame._sections)
        (live,) = np.nonzero((abs(elastic) * limit >= capacities).any(axis=1))
        elastic, capacities = elastic[live], capacities[live]
        tiny = ROUNDING * (abs(sizes[live]) @ self.frame._reach)[:, None]
        moments, factor, slots = np.zeros(elastic.shape), np.zeros(len(live)), final[live]
        signs, stalls = np.zeros(elastic.shape), np.zeros(len(live), dtype=int)
        for _ in range(EVENTS_EACH * len(self.relief)):
            if not live.size:
                return collapse, final
            rows = np.arange(len(live))
            turning = _solve(self.relief, slots, elastic)
            rate = np.where(signs == 0, elastic - turning @ self.relief, 0)
            turning *= signs
            backward = turning < -ROUNDING * abs(turning).max(axis=1, keepdims=True)
            closes = backward.any(axis=1)

            room = np.where(abs(rate) > tiny, (np.sign(rate) * capacities - moments) / rate, np.inf)
            room = np.maximum(room, 0)
            # Of hinges that form together, the first in the frame's list, whatever the rounding.
            least = room.min(axis=1)
            new = (room <= (least + ROUNDING / 10 * (least + factor))[:, None]).argmax(axis=1)
            step = np.where(closes, 0, room[rows, new])
            stands = ~(factor + step <= limit) | np.isinf(step)
            step[stands] = 0
            moments, factor = moments + step[:, None] * rate, factor + step
            opens, sign = ~closes & ~stands, np.sign(rate[rows, new])

            # The new hinge makes a mechanism if the open ones can undo its work on every
            # self-stress. The misfit itself keeps twice the digits of a pivot of `geometry`.
            shares = _solve(self.geometry, slots, self.geometry[new])
            misfit = abs(self.balanced[new] - shares @ self.balanced).max(axis=1, initial=0)
            full = (slots >= 0).sum(axis=1) == self.room - 1
            loose = opens & (full | (misfit < 10 * ROUNDING * (1 + abs(shares).max(axis=1))))
            against = shares * signs * sign[:, None]  # how far each hinge would turn backwards
            blocking = np.where(against > STILL, np.maximum(turning, 0) / against, np.inf)
            falls = loose & np.isinf(blocking).all(axis=1)
            old = np.where(closes, backward.argmax(axis=1), blocking.argmin(axis=1))
            closes |= loose & ~falls
            # A hinge that barely turns in the mechanism can set the others cycling at collapse.
            stalls = np.where(step > ROUNDING * factor, 0, stalls + 1)
            for k in np.flatnonzero((stalls > self.room) & ~stands & ~falls):
                found = static_limit(Places(self.frame), sizes[live[k]], np.tile(capacities[k], 2))
                falls[k], stalls[k] = found.factor <= (1 + REACHED) * factor[k], 0

            signs[closes, old[closes]] = 0
            kept = np.where(slots[closes] == old[closes, None], -1, slots[closes])
            slots[closes] = np.take_along_axis(kept, np.argsort(kept < 0, axis=1, kind="stable"), 1)
            slots[opens, (slots[opens] >= 0).sum(axis=1)] = new[opens]
            signs[opens, new[opens]] = sign[opens]
            if events is not None and opens[0]:
                events.append(Event(float(factor[0]), names[new[0]], int(sign[0])))
            if events is not None and closes[0]:
                events.append(Event(float(factor[0]), names[old[0]], 0))

            collapse[live[falls]], final[live[falls]] = factor[falls], slots[falls]
            keep = ~(falls | stands)
            self._require_balance(moments[~keep], (factor[:, None] * elastic)[~keep])
            live, slots, signs, stalls = live[keep], slots[keep], signs[keep], stalls[keep]
            factor, moments, elastic = factor[keep], moments[keep], elastic[keep]
            capacities, tiny = capacities[keep], tiny[keep]
        raise ConvergenceError("Hinges keep opening and closing. Use collapse_factor.")

    def _require_balance(self, moments: Array, elastic: Array) -> None:
        """Plastic moments differ from elastic ones by a self-stress, unless rounding has won."""
        locked = moments - elastic
        drift = abs(locked - locked @ self.geometry).max(axis=1)
        if (drift > UNBALANCED * abs(elastic).max(axis=1)).any():
            raise ConvergenceError(
                "The frame came so near a mechanism that rounding upset its equilibrium. Use "
                "collapse_factor or collapse_probability."
            )


def _solve(matrix: Array, slots: Indices, right: Array) -> Array:
    """For each row, x with (matrix x)[k] = right[k] at its open hinges k, and zero elsewhere."""
    x, open_ = np.zeros(right.shape), (slots >= 0).sum(axis=1)
    for count in np.unique(open_[open_ > 0]):
        rows = np.flatnonzero(open_ == count)[:, None]
        at = slots[rows[:, 0], :count]
        own = matrix[at[:, :, None], at[:, None, :]]
        x[rows, at] = np.linalg.solve(own, right[rows, at, None])[..., 0]
    return x
