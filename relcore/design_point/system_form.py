"""A system of limit states, each replaced by its tangent plane."""

import numpy as np

from relcore.core.checks import Array
from relcore.core.notes import announce
from relcore.core.report import Table, fixed
from relcore.design_point.form import form_of
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.systems.arrangement import Arrangement
from relcore.systems.system import SystemResult
from relcore.systems.textbook import correlation
from relcore.variables.model import Model

SHOWN = 6  # modes, up to which a printed result has their correlations


class SystemFormResult(SystemResult):
    """A system of limit states, each replaced by its tangent plane.

    Attributes
    ----------
    modes
        FORM's result for each limit state, by name.
    alpha
        The unit normals of the planes in standard space, one to a row.
    correlation
        The correlation matrix of the modes, alpha @ alpha.T.
    """

    alpha: Array
    correlation: Array

    def _whole_report(self) -> tuple[str, list[Table]]:
        shown = list(self.modes) if len(self.modes) <= SHOWN else []
        rows = [
            [f"{name}", fixed(mode.beta), *(fixed(rho, 2) for rho in row[: len(shown)])]
            for (name, mode), row in zip(self.modes.items(), self.correlation)
        ]
        modes = Table(["element", "index", *(f"ρ with {name}" for name in shown)], rows)
        return "System of limit states, by FORM", [self._answer(), modes]


@study
def system_form(
    limit_states: UserFunction,
    model: Model,
    arrangement: Arrangement | None = None,
    *,
    parameters: Parameters = None,
) -> SystemFormResult:
    """A system of limit states that share one model; by default a series system.

    FORM turns limit state i into the margin beta_i - alpha_i . u, and two such margins have the
    correlation alpha_i . alpha_j. The arrangement numbers the limit states in their order.

    Each plane touches its surface at that mode's own design point. Modes that must fail together
    do so elsewhere, where curved surfaces have left their planes; a note says if they seem to have.
    Nothing measures the planes' error, so `error` and `interval` are None. `failure_probability`
    takes the same modes and arrangement, and gives the true probability. `form` gives this same
    answer, with the design point of the governing mode in place of the correlations.

    Returns
    -------
    SystemFormResult

    References
    ----------
    Hohenbichler and Rackwitz (1983), Structural Safety 1(3), 177-188.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model(dict.fromkeys("ab", rc.Normal(mean=1, std=1)))
    >>> round(rc.system_form({"a": lambda a: a, "b": lambda b: b}, model).pf, 4)  # 1 - Phi(1)^2
    0.2921
    """
    state = LimitState(limit_states, model, parameters, arrangement).single("system_form")
    if not state.modes:
        raise ValueError('Give the limit states by name, such as {"bending": g1, "shear": g2}.')
    whole = form_of(state)
    alpha = np.array([mode._normal for mode in whole.modes.values()])
    shared = {name: getattr(whole, name) for name in ("pf", "beta", "modes", "evaluations")}
    shared["_arrangement"] = state.arrangement
    return SystemFormResult(
        method="system FORM",
        interval=None,
        error=None,
        alpha=alpha,
        correlation=correlation(alpha),
        notes=announce(whole.notes),
        **shared,
    )
