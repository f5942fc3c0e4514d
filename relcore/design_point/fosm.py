"""The mean-value first-order second-moment method."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Array
from relcore.core.notes import Note, announce
from relcore.core.report import Table
from relcore.core.results import Reliability
from relcore.design_point import textbook
from relcore.design_point.local_search import Settings
from relcore.design_point.modes import as_system, each_mode
from relcore.design_point.slopes import TRUSTING, require_true_slopes
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import study
from relcore.systems.arrangement import Arrangement
from relcore.variables.accuracy import cholesky
from relcore.variables.model import Model, correlation_matrix

STEP = 1e-4  # in standard deviations; a central difference is then good to about eight digits
MAX_INDEX = 1e10  # a slope that gives more is only rounding


class FosmResult(Reliability):
    """The `mean` and `std` of the linearised margin, their ratio `beta`, and pf = Phi(-beta)."""

    mean: float
    std: float
    _normal: Array

    def _report(self) -> tuple[str, list[Table]]:
        margin = ("mean of g", f"{self.mean:.5g}"), ("std of g", f"{self.std:.5g}")
        return "Mean-value FOSM", [self._answer(*margin)]


@study
def fosm(
    g: UserFunction,
    model: Model,
    *,
    arrangement: Arrangement | None = None,
    parameters: Parameters = None,
) -> FosmResult:
    """Cornell's index, from g linearised at the means.

    beta = g(mean) / sqrt(grad g' C grad g), with C the covariance matrix. It is exact for a
    linear g of normal variables. Otherwise R - S and ln R - ln S give different indices for the
    same failure, which is why `form` replaced it. The step is in `relcore.design_point.textbook`.

    A g so rounded that a long step gives other slopes raises ConvergenceError.
    Named modes are combined as normal margins. `mean` and `std` are then the governing mode's.

    Returns
    -------
    FosmResult

    References
    ----------
    Cornell (1969), ACI Journal 66(12), 974-985.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"R": rc.Normal(mean=25, std=4), "S": rc.Normal(mean=10, std=3)})
    >>> round(rc.fosm(lambda R, S: R - S, model).beta, 3)  # 15 / 5
    3.0
    """
    state = LimitState(g, model, parameters, arrangement).single("fosm")
    if state.modes:
        modes = each_mode(state, _solve)
        result = as_system(state, modes, [mode._normal for mode in modes.values()], check=False)
    else:
        result = _solve(state)
    nature = "This index ignores the distributions, and changes with the way g is written."
    return replace(result, notes=announce([Note("approximation", nature), *result.notes]))


def _solve(state: LimitState) -> FosmResult:
    state.model._require_continuous("fosm")
    names, h = state.model.names, max(Settings.choose(state).step, STEP)
    mu, sigma = np.array([(x.mean, x.std) for x in state.model.variables.values()]).T
    if not np.isfinite(sigma).all():
        raise ValueError(f"{names[np.isfinite(sigma).argmin()]} has too heavy a tail. Use form.")
    every = state.whole_model.names
    rho, own = correlation_matrix(state.whole_model, every), [*map(every.index, names)]
    with np.errstate(all="ignore"):
        beta, mean, std, slopes = textbook.fosm(
            lambda x: state.sampled_at(x)[0], mu, sigma, rho[own][:, own], h
        )
    state.require_steps_shown()
    if not abs(mean) / MAX_INDEX < std < np.inf:
        raise ValueError(
            "The limit state has no slope at the means, so FOSM has no index. Use form."
        )
    if h < TRUSTING:

        def g(z: Array) -> Array:
            return state.at_trials(mu[:, None] + sigma[:, None] * z, 0)[0]

        require_true_slopes(g, np.zeros(len(mu)), mean, slopes, names)
    return FosmResult(
        method="FOSM",
        pf=float(ndtr(-beta)),
        beta=beta,
        mean=mean,
        std=std,
        evaluations=state.evaluations,
        notes=tuple(state.remarks()),
        _normal=-slopes @ cholesky(rho)[own] / std,
    )
