"""The first-order reliability method: its call, and its result."""

from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Array, ConvergenceError
from relcore.core.notes import announce
from relcore.core.report import Table, fixed
from relcore.design_point.form_notes import form_notes, why_none
from relcore.design_point.local_search import Settings, search
from relcore.design_point.modes import as_system, each_mode
from relcore.design_point.multistart import all_design_points
from relcore.design_point.points import Iterate, Points, Status, never_changes
from relcore.design_point.result import DesignPoint, in_whole_model
from relcore.design_point.slopes import TRUSTING, require_true_ends
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

LISTED = 4  # a design point farther than this beyond the nearest carries under 1e-4 as much
SHOWN = 10  # problems in a printed batch


class Iterations(NamedTuple):
    """The steps of the search from the origin, one to a row; nan once a problem has finished.

    `u` has a second axis over `names`, the variables that the limit state depends on. `beta` is
    the distance to the plane fitted at that step.
    """

    names: tuple[str, ...]
    u: Array
    g: Array
    beta: Array


class FormResult(DesignPoint):
    """The nearest design point found, and how the search went.

    Attributes
    ----------
    status
        "converged", or "corner" where the surface has no tangent plane. In a batch a problem
        may also be "not converged" or "no surface found"; its values are then nan.
    other_points
        Further design points up to 4 beyond the nearest, nearest first. In a batch, entry k
        holds each problem's next point of that rank, with nan where it has none.
    history
        The steps of the search from the origin, which need not end at the nearest point.
    """

    status: Any
    other_points: tuple[DesignPoint, ...]
    _names: tuple[str, ...]
    _path: list[Iterate]
    _varying: dict[str, Array]

    @cached_property
    def history(self) -> Iterations:
        size, shape = np.size(self.beta), np.shape(self.beta)
        taken = np.bincount(np.hstack([s.searches[s.moved] for s in self._path]), minlength=size)
        u = np.full((taken.max(), len(self._names), size), np.nan)
        g, beta = np.full((2, taken.max(), size), np.nan)
        row = np.zeros(size, dtype=int)
        for step in self._path:
            at, moved = step.searches[step.moved], step.moved
            u[row[at], :, at] = step.u.T[moved]
            g[row[at], at], beta[row[at], at] = step.g[moved], step.beta[moved]
            row[at] += 1
        return Iterations(self._names, *(a.reshape(*a.shape[:-1], *shape) for a in (u, g, beta)))

    def _report(self) -> tuple[str, list[Table]]:
        if not np.ndim(self.beta):
            others = ", ".join(fixed(point.beta) for point in self.other_points)
            more = [("other design points at", others)] if others else []
            return "FORM", [self._answer(*more), self._variables()]
        return self._batch("FORM", self.beta)

    def _batch(self, method: str, beta: Any) -> tuple[str, list[Table]]:
        size = beta.size
        shown = np.unique(np.linspace(0, size - 1, SHOWN).round().astype(int))
        lines = [
            [f"{v[k]:g}" if v.dtype.kind == "f" else str(v[k]) for v in self._varying.values()]
            + [fixed(beta.flat[k]), f"{ndtr(-beta.flat[k]):.3e}", self.status.flat[k]]
            for k in shown
        ]
        title = f"{method}, {size} problems" + (f", {SHOWN} shown" if size > SHOWN else "")
        return title, [Table([*self._varying, "index", "probability", "status"], lines)]


@study
def form(
    g: UserFunction,
    model: Model,
    *,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
    verify: bool | None = None,
    step: float | None = None,
    tolerance: float | None = None,
    iterations: int = 100,
) -> FormResult:
    """The first-order reliability method.

    beta is the least norm of u with g(u) = 0, negative if the origin fails, and P_f is about
    Phi(-beta). The HL-RF iteration that finds it is in `relcore.design_point.textbook`.

    Phi(-beta) is exact for a plane only: a curved surface or a second design point can put it
    out by any factor. `failure_probability` measures by how much. Nor can any search prove that
    no nearer point exists. A corner, or other design points that carry much, raise a warning.

    Parameters
    ----------
    g
        The limit state. It takes the variables it names (or all, as keywords) as arrays, and
        returns an array that is zero or less at failure. Named modes are solved one by one.
        `pf` and `beta` are then those of the system of their planes, as in `system_form`, and the
        design point is that of the governing mode.
    parameters
        Further arguments of g. Arrays broadcast together into a batch of problems.
    verify
        Probe for nearer and further design points, and take up a search that stalls at a zero
        gradient, a kink or a jump. False leaves the textbook local search from the medians. The
        default is True, unless g calls one of `relcore.solvers`, since probing takes thousands of
        runs.
    step
        The finite-difference step, in standard deviations: by default 1e-6, or what suits a
        solver's printed digits. Raise it for a noisy g.
    tolerance, iterations
        The accuracy sought in standard space (1e-4, or an eighth of a larger step), and the most
        steps of the search from the medians.

    Returns
    -------
    FormResult

    Raises
    ------
    ConvergenceError
        If no design point is found. A batch warns instead, and marks those problems.

    References
    ----------
    Hasofer and Lind (1974), J. Eng. Mech. Div. 100(1), 111-121. Rackwitz and Fiessler (1978),
    Computers & Structures 9(5), 489-494.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"R": rc.Normal(mean=25, std=4), "S": rc.Normal(mean=10, std=3)})
    >>> result = rc.form(lambda R, S: R - S, model)
    >>> round(result.beta, 3), round(result.design_point["R"], 2)
    (3.0, 15.4)
    """
    state = LimitState(g, model, parameters, arrangement)
    result = form_of(state, verify, step, tolerance, iterations)
    announce(result.notes)
    return result


def form_of(state: LimitState, *options: Any) -> FormResult:
    """The result for one margin or for named modes, with its doubts not yet announced."""
    if not state.modes:
        return solve(state, *options).result
    return form_system(state, each_mode(state, lambda mode: solve(mode, *options).result))


def form_system(state: LimitState, modes: dict[str, FormResult]) -> FormResult:
    """With the design point of the mode that governs each problem."""
    whole = as_system(state, modes, [mode._normal for mode in modes.values()])
    if not state.shape:
        if all(np.isinf(mode.beta) for mode in modes.values()):
            raise ConvergenceError(why_none(state, Status.NO_SURFACE_FOUND, True))
        return whole
    point = {name: getattr(whole, name) for name in ("_distance", "_weights", "status")}
    point["_weights"] = np.nan
    for name, mode in modes.items():
        weights = mode._weights.reshape(-1, *np.shape(mode.beta) or (1,) * len(state.shape))
        own = zip(point, (mode._distance, weights, mode.status))
        point = {key: np.where(whole.governing == name, x, point[key]) for key, x in own}
    return replace(whole, other_points=(), _varying=state.varying, **point)


class Solution(NamedTuple):
    result: FormResult
    #: On axes (problem, rank).
    points: Points
    settings: Settings


def solve(state: LimitState, *options: Any) -> Solution:
    """Search for the design points of one margin. The options are those of `Settings.choose`."""
    state.model._require_continuous("the search for a design point")
    settings, was_slow = Settings.choose(state, *options), state.is_slow
    first = search(state, np.zeros((state.dimension, state.size)), np.arange(state.size), settings)
    if state.is_slow and not was_slow:  # g calls its solver only near failure
        return solve(state, *options)
    if state.is_slow and not settings.verify and settings.step < TRUSTING:
        require_true_ends(state, first)
    if state.is_constant:
        first.status[:] = Status.NO_SURFACE_FOUND
    points = all_design_points(state, first, settings) if settings.verify else first[:, None]
    best = points[:, 0]
    if not (state.shape or best.found[0] or never_changes(state, best)[0]):
        reason = [why_none(state, best.status[0], settings.verify), *state.remarks()]
        raise ConvergenceError(" ".join(reason)) from state.error
    notes = tuple(form_notes(state, first, points, settings))

    with np.errstate(invalid="ignore"):
        listed = points.found & (abs(points.beta) < abs(best.beta[:, None]) + LISTED)
    near = replace(points, status=np.where(listed, points.status, Status.NOT_CONVERGED))
    ranks = range(1, listed.sum(axis=1).max())
    others = tuple(DesignPoint(**in_whole_model(state, near[:, rank])) for rank in ranks)
    status = Status.NAMES[best.status].reshape(state.shape)
    result = FormResult(
        **in_whole_model(state, best),
        status=status if state.shape else str(status),
        other_points=others,
        evaluations=state.evaluations,
        notes=notes,
        _names=state.model.names,
        _path=first.path,
        _varying=state.varying,
    )
    return Solution(result, points, settings)
