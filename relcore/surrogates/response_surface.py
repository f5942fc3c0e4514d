"""Experimental designs, and the response surface that is fitted to one."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_floats, as_number, as_positive, require_one_order
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.surrogates.quadratic import Surface
from relcore.surrogates.textbook import bucher_bourgund, central_composite
from relcore.variables.arguments import unknown
from relcore.variables.conditional import Conditional
from relcore.variables.model import Model

Design = Literal["bucher-bourgund", "central composite"]
Centre = Mapping[str, Any] | None

MAX_COMPOSITE = 10  # variables, at which the corners alone take a thousand runs


def experimental_design(
    model: Model, *, design: Design = "bucher-bourgund", spacing: float = 1.0, centre: Centre = None
) -> dict[str, Array]:
    """The points at which to run a model, by name.

    Parameters
    ----------
    design
        "bucher-bourgund" is the centre and a step each way along each axis: 2n + 1 runs. "central
        composite" is the centre, the 2^n corners of a cube, and axial points 2^(n/4) times as far
        out; it can also fit cross terms.
    spacing
        The step, in standard deviations. It is taken in each variable's standard normal value, so
        no run leaves the variable's range.
    centre
        Values for some or all of the variables; the rest are at their means. A conditional
        variable is at its median given the others, and moves with them from run to run.

    Returns
    -------
    dict
        An array for each variable, with one value for each run.

    References
    ----------
    Bucher and Bourgund (1990), Structural Safety 7, 57-66. Box and Wilson (1951), J. R. Stat. Soc.
    B 13(1), 1-45.

    Examples
    --------
    >>> import relcore as rc
    >>> rc.experimental_design(rc.Model({"x": rc.Normal(mean=10, std=2)}))
    {'x': array([10., 12.,  8.])}
    """
    n = len(model.names)
    if design == "bucher-bourgund":
        steps = bucher_bourgund(n)
    elif design == "central composite" and n <= MAX_COMPOSITE:
        steps = central_composite(n)
    else:
        raise ValueError(
            'design must be "bucher-bourgund", or "central composite" with at most '
            f"{MAX_COMPOSITE} variables, not {design!r} with {n}."
        )
    for name in centre or {}:
        if name not in model.variables and name not in model.constants:
            raise ValueError(f"centre names {unknown(name, model.names)}")
    model._require_continuous("a response surface")
    z, at = np.zeros(n), dict[str, Any]()
    for i, (name, x) in enumerate(model.variables.items()):
        if centre and name in centre:
            at[name] = as_number(centre[name], f"The centre of {name}")
        elif isinstance(x, Conditional):
            at[name] = x._x(np.zeros(()), at)
        else:
            at[name] = as_number(x.mean, f"The centre of {name}")
        z[i] = model._z_of(name, at)
        if np.isinf(z[i]):
            raise ValueError(f"The centre of {name} is outside its range.")
    return model._from_z(z[:, None] + as_positive(spacing, "spacing") * steps.T)


def fit_surface(
    runs: Mapping[str, ArrayLike], response: ArrayLike, *, cross_terms: bool = False
) -> Surface:
    """Fit a + sum b_i x_i + sum c_i x_i^2, with `cross_terms` also d_ij x_i x_j, by least squares.

    `runs` is a dict or a DataFrame with a column for each variable, and `response` has a value for
    each row. The fit is made in variables scaled to the range of the runs, so their units do not
    matter. FORM warns if it finds a design point far outside that range.

    Returns
    -------
    Surface

    References
    ----------
    Box and Wilson (1951), J. R. Stat. Soc. B 13(1), 1-45.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.fit_surface({"x": [1, 2, 3]}, [1, 4, 9])(x=4), 3)
    16.0
    """
    if not hasattr(runs, "items"):
        raise ValueError("runs must be a dict or a DataFrame, with a column for each variable.")
    require_one_order({"response": response} | {f"the column {k}": x for k, x in runs.items()})
    columns = {str(name): as_floats(column, f"The column {name}") for name, column in runs.items()}
    return Surface(columns, as_floats(response, "response"), bool(cross_terms))


@study
def response_surface(
    g: UserFunction,
    model: Model,
    *,
    design: Design = "bucher-bourgund",
    spacing: float = 1.0,
    centre: Centre = None,
    parameters: Parameters = None,
) -> Any:
    """Run g on one `experimental_design`, and fit a quadratic that can stand in for it.

    That is a + sum b_i x_i + sum c_i x_i^2; a central composite design adds cross terms. The
    surface is good near its runs and is a guess elsewhere, and failure is usually elsewhere: prefer
    `adaptive_surface`. The steps are in `relcore.surrogates.textbook`.

    Returns
    -------
    Surface, or for named modes a dict of them, which is itself a limit state

    References
    ----------
    Bucher and Bourgund (1990), Structural Safety 7, 57-66.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"x": rc.Normal(mean=10, std=2)})
    >>> round(rc.response_surface(lambda x: 196 - x**2, model).coefficients["x^2"], 3)
    -1.0
    """
    state = LimitState(g, model, parameters).single("response_surface")
    idle = set(model.names) - set(state.model.names) | set(model.constants)
    centre = {name: x for name, x in (centre or {}).items() if name not in idle}
    surfaces = fit_around(state, design, spacing, centre)
    return dict(zip(state.modes, surfaces)) if state.modes else surfaces[0]


def fit_around(state: LimitState, design: Design, spacing: float, centre: Centre) -> list[Surface]:
    """One for each mode, from the same runs."""
    runs = experimental_design(state.model, design=design, spacing=spacing, centre=centre)
    rows = state.sampled_at(list(runs.values()))[bool(state.modes) :]
    return [Surface(runs, row, design == "central composite") for row in rows]
