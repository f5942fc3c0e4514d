"""The adaptive response surface, and its check for design points that it may have missed."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np
from numpy.linalg import norm
from scipy.special import log_ndtr, ndtri_exp

from relcore.core.checks import Array, ConvergenceError, as_count, as_positive
from relcore.core.notes import ALLOWANCE, Doubt, Note, announce, graded, held
from relcore.core.report import Table, fixed
from relcore.core.results import Reliability
from relcore.core.standard_space import tail_ratio
from relcore.design_point.form import FormResult, form
from relcore.design_point.form_notes import CURE
from relcore.design_point.modes import as_system, each_mode
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.surrogates.adaptive_surface_search import CLOSE, NEAR, Settled, SurfaceSearch
from relcore.surrogates.quadratic import Surface
from relcore.surrogates.response_surface import Design
from relcore.systems.arrangement import Arrangement
from relcore.variables.model import Model

RESTARTS = 2  # further searches from failures that are left unexplained; each doubles the runs
#: A run is followed up if its margin is below the plane's, and the medians', by this share.
DROP = 0.1
ASKEW = np.radians(50)  # from the design point, so that a failure there is not taken for its own
PLANE_STEP = 0.01  # a plane is exact over any step, and a long one hides no digits


class AdaptiveResult(Reliability):
    """The index from a response surface that was moved to the design point.

    Attributes
    ----------
    beta, pf, form
        FORM's result for the last surface, on its tangent plane at the design point.
    surface
        That surface.
    history
        The index after each fit.
    check
        The true g at the design point, as a distance in standard space; zero if the two agree.
    """

    form: FormResult
    surface: Surface
    history: tuple[float, ...]
    check: float

    def _report(self) -> tuple[str, list[Table]]:
        rows = [
            ("index after each fit", ", ".join(map(fixed, self.history))),
            ("true surface is farther by", fixed(self.check)),
            ("runs of the model", str(self.evaluations)),
        ]
        return "Adaptive response surface", [self._answer(*rows)]


@study
def adaptive_surface(
    g: UserFunction,
    model: Model,
    *,
    design: Design = "bucher-bourgund",
    spacing: float = 2.0,
    tolerance: float = 0.01,
    iterations: int = 30,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
) -> AdaptiveResult:
    """Fit, find the surface's design point, move the runs there, and repeat.

    After each fit the true g is run once at the design point u*, and the next centre is where a
    straight line from the origin puts the true zero, u* g(0) / (g(0) - g(u*)). The spacing halves
    each time, down to a quarter of its start. If the centre swings back and forth, or g bends
    sharply, it closes in on the point beyond all the tangents found. It stops when the index has
    changed by less than `tolerance` and the true g confirms the point.

    It converges on the answer of FORM's local search, and tolerates a noisier g. A last run each
    way along each axis looks for other design points, and one that loses margin is repeated nearer
    to the design point. It warns of those, and of a corner. A narrow peak between the runs is
    missed. Each named mode gets surfaces of its own, whose planes are combined as in `system_form`.

    Returns
    -------
    AdaptiveResult

    Raises
    ------
    ConvergenceError
        If the index has not settled after `iterations` fits, or a run fails nearer than it allows.

    References
    ----------
    Bucher and Bourgund (1990), Structural Safety 7, 57-66.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"x": rc.Normal(mean=10, std=2)})
    >>> round(rc.adaptive_surface(lambda x: 16**3 - x**3, model).beta, 2)  # (16 - 10) / 2
    3.0
    """
    state = LimitState(g, model, parameters, arrangement).single("adaptive_surface")
    model._require_continuous("a response surface")
    spacing, tolerance = as_positive(spacing, "spacing"), as_positive(tolerance, "tolerance")
    fits = as_count(iterations, "iterations", least=2)
    solve = partial(_solve, design=design, spacing=spacing, tolerance=tolerance, fits=fits)
    if state.modes:
        modes = each_mode(state, solve)
        result = as_system(state, modes, [mode.form._normal for mode in modes.values()])
    else:
        result = solve(state)
    announce(result.notes)
    return result


def _solve(
    state: LimitState, design: Design, spacing: float, tolerance: float, fits: int
) -> AdaptiveResult:
    first = SurfaceSearch(state, design, spacing, tolerance, fits)
    found = [(first.move_centre(np.zeros(state.dimension)), first.history)]
    strays = _failures_elsewhere(state, found[0][0], first.across)
    for start in strays[:RESTARTS]:
        if any(start is u for u in strays):
            again = SurfaceSearch(state, design, spacing / 2, tolerance, fits, across=[start])
            with suppress(ConvergenceError):  # the stray then stays unexplained
                found.append((again.close_in(start), again.history))
                strays = [u for u in strays if not _explains(state, found[-1][0], u)]
    found.sort(key=lambda pair: round(abs(pair[0].beta) / tolerance))
    best, history = found[0]

    inner = (abs(best.beta) - NEAR) * np.transpose([u / norm(u) for u in strays[:RESTARTS]])
    if strays and abs(best.beta) > NEAR and (nearer := state.across(inner)).any():
        raise ConvergenceError(
            f"The surfaces settled at an index of {fixed(best.beta)}, but g changes sign nearer, "
            f"at {state.describe(state.x(inner), nearer.argmax())}. A quadratic cannot follow a "
            f"jump or a narrow peak. {CURE}"
        )

    def plane(**x: Array) -> Array:
        return best.beta - best.alpha @ state.model.to_standard(x)

    with held():
        linear = form(plane, state.whole_model, verify=False, step=PLANE_STEP)
    notes = tuple(_surface_notes(best, [point for point, _ in found], bool(strays)))
    return AdaptiveResult(
        method="adaptive response surface",
        pf=linear.pf,
        beta=linear.beta,
        form=linear,
        surface=best.surface,
        history=tuple(history),
        check=best.check,
        evaluations=state.evaluations,
        notes=notes,
    )


def _explains(state: LimitState, point: Settled, u: Array) -> bool:
    """Whether u is no nearer than the point, and about beyond its plane or within 45° of it."""
    along, distance = state.side[0] * point.alpha @ u, abs(point.beta)
    return bool(norm(u) > distance and along > min(distance - NEAR, norm(u) / np.sqrt(2)))


def _failures_elsewhere(state: LimitState, point: Settled, known: list[Array]) -> list[Array]:
    """Runs across the surface that the point does not explain: known ones, and some new ones."""
    # A plane at this distance would add ALLOWANCE to the probability.
    radius = -ndtri_exp(log_ndtr(-abs(point.beta)) + np.log(ALLOWANCE))
    axes = np.eye(state.dimension)
    runs = radius * np.array([*axes, *-axes, -state.side[0] * point.alpha])
    margins, outward = state.side[0] * state(runs.T), state.side[0] * point.alpha
    # A run that stands, but with less margin than the plane allows, may fail under the load too.
    planned = np.minimum(1, 1 - runs @ outward / max(abs(point.beta), NEAR)) - DROP
    aside = runs - np.outer(runs @ outward, outward)
    weak = (
        (margins > 0) & (margins < planned * abs(state.origin[0, 0])) & (norm(aside, axis=1) > NEAR)
    )
    if weak.any():
        aside = aside[weak] / norm(aside[weak], axis=1, keepdims=True)
        askew = radius * (np.cos(ASKEW) * outward + np.sin(ASKEW) * aside)
        runs, margins = np.vstack([runs, askew]), np.append(margins, state.side[0] * state(askew.T))
    nearer = [u for u in known if norm(u) < abs(point.beta) - CLOSE]
    failed = [runs[k] for k in margins.argsort() if margins[k] < 0]
    return nearer + [u for u in failed if not _explains(state, point, u)]


def _surface_notes(best: Settled, found: list[Settled], unexplained: bool) -> Iterator[Note]:
    text = "This is a local search. A nearer design point was looked for only along the axes."
    yield Note("local search", text)
    for other in found:
        if norm(other.beta * other.alpha - best.beta * best.alpha) > 2 * NEAR:
            text = f"Another design point lies at {fixed(other.beta)}. {CURE}"
            yield graded("other regions", text, tail_ratio(other.beta, best.beta))
    if unexplained:
        text = "g also changes sign nearby, away from any design point found."
        yield Doubt("other regions", f"{text} {CURE}")
    if best.corner:
        text = "g has a corner, a sharp bend or noise at the design point, so Pf may be far out."
        yield Doubt("corner", f"{text} {CURE}")
