"""A system of limit states, each replaced by its tangent plane."""

from collections.abc import Mapping

import numpy as np

from relcore.core.checks import Array, ConvergenceError
from relcore.core.notes import announce, held
from relcore.core.report import Table, fixed
from relcore.core.standard_space import index_of
from relcore.design_point.form import FormResult, form
from relcore.limit_state.arguments import Parameters, UserFunction, as_parameters, parameters_taken
from relcore.limit_state.evaluation import LimitState
from relcore.systems.arguments import as_indices
from relcore.systems.arrangement import Arrangement
from relcore.systems.intersections import check_planes
from relcore.systems.system import SystemResult, system_of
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

    modes: dict[str, FormResult]
    alpha: Array
    correlation: Array

    def _report(self) -> tuple[str, list[Table]]:
        shown = list(self.modes) if len(self.modes) <= SHOWN else []
        rows = [
            [name, fixed(mode.beta), *(fixed(rho, 2) for rho in row[: len(shown)])]
            for (name, mode), row in zip(self.modes.items(), self.correlation)
        ]
        modes = Table(["element", "index", *(f"ρ with {name}" for name in shown)], rows)
        return "System of limit states, by FORM", [self._answer(), modes]


def system_form(
    limit_states: Mapping[str, UserFunction],
    model: Model,
    arrangement: Arrangement | None = None,
    *,
    parameters: Parameters = None,
) -> SystemFormResult:
    """A system of limit states that share one model; by default a series system.

    FORM turns limit state i into the margin beta_i - alpha_i . u, and two such margins have the
    correlation alpha_i . alpha_j. The arrangement numbers the limit states in their order.

    Each plane touches its surface at that mode's own design point. Modes that must fail together
    do so elsewhere, where curved surfaces have left their planes. So unless the system is a series,
    the planes are checked by sampling the real modes, and `error` covers the difference. If they
    may be out by over 30%, the sampled probability is returned instead, with a note. Modes that
    call one of `relcore.solvers` are checked only at their joint design point. Where the real
    modes were not sampled, nothing measures the planes' error, so `error` and `interval` are None.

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
    if not isinstance(limit_states, Mapping) or not limit_states:
        raise ValueError('Give the limit states by name, such as {"bending": g1, "shear": g2}.')
    given = as_parameters(parameters)
    if any(np.ndim(value) for value in given.values()):
        raise ValueError("system_form takes one value of each parameter. Loop over them.")
    taken = {name: parameters_taken(g, given) for name, g in limit_states.items()}
    if unused := [name for name in given if not any(name in own for own in taken.values())]:
        raise ValueError(f"No limit state takes the parameter {unused[0]}.")
    modes = {}
    for name, g in limit_states.items():
        try:
            with held():
                modes[str(name)] = form(g, model, parameters=taken[name])
        except ConvergenceError as cause:
            raise ConvergenceError(f"{name}: {cause}") from cause
        except ValueError as cause:
            raise ValueError(f"{name}: {cause}") from cause
    alpha = np.array([mode._normal for mode in modes.values()])
    beta, rho = as_indices([mode.beta for mode in modes.values()]), correlation(alpha)
    arrangement = arrangement or Arrangement.k_out_of_n(1, len(modes))
    with held():
        planes = system_of(beta, rho, arrangement, alpha)
    pf, index, error, notes, states = planes.pf, planes.beta, None, list(planes.notes), []
    if not arrangement.fails(np.eye(len(beta))).all():  # some modes must fail together
        states = [LimitState(g, model, taken[name]) for name, g in limit_states.items()]
        sampled, gap, remarks = check_planes(states, beta, alpha, arrangement, pf)
        error, notes = None if gap is None else max(planes.error, gap), notes + remarks
        if sampled is not None:
            pf, index, error, notes = sampled, index_of(sampled), gap, remarks
    notes += [note._under(name) for name, mode in modes.items() for note in mode.notes]
    spent = sum(mode.evaluations for mode in modes.values()) + sum(s.evaluations for s in states)
    return SystemFormResult(
        method="system FORM",
        pf=pf,
        beta=index,
        interval=None if error is None else (max(pf - error, 0), min(pf + error, 1)),
        error=error,
        modes=modes,
        alpha=alpha,
        correlation=rho,
        evaluations=spent,
        notes=announce(notes),
    )
