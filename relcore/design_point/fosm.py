"""The mean-value first-order second-moment method."""

import numpy as np
from scipy.special import ndtr

from relcore.core.notes import Note, announce
from relcore.core.report import Table
from relcore.core.results import Reliability
from relcore.design_point import textbook
from relcore.design_point.local_search import Settings
from relcore.limit_state.arguments import Parameters, UserFunction
from relcore.limit_state.evaluation import LimitState
from relcore.limit_state.remarks import steps_shown
from relcore.variables.model import Model, correlation_matrix

STEP = 1e-4  # in standard deviations; a central difference is then good to about eight digits
MAX_INDEX = 1e10  # a slope that gives more is only rounding


class FosmResult(Reliability):
    """The `mean` and `std` of the linearised margin, their ratio `beta`, and pf = Phi(-beta)."""

    mean: float
    std: float

    def _report(self) -> tuple[str, list[Table]]:
        margin = ("mean of g", f"{self.mean:.5g}"), ("std of g", f"{self.std:.5g}")
        return "Mean-value FOSM", [self._answer(*margin)]


def fosm(g: UserFunction, model: Model, *, parameters: Parameters = None) -> FosmResult:
    """Cornell's index, from g linearised at the means.

    beta = g(mean) / sqrt(grad g' C grad g), with C the covariance matrix. It is exact for a
    linear g of normal variables. Otherwise R - S and ln R - ln S give different indices for the
    same failure, which is why `form` replaced it. The step is in `relcore.design_point.textbook`.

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
    state = LimitState(g, model, parameters).single("fosm")
    state.model._require_continuous("fosm")
    names, h = state.model.names, max(Settings.choose(state).step, STEP)
    mu, sigma = np.array([(x.mean, x.std) for x in state.model.variables.values()]).T
    if not np.isfinite(sigma).all():
        raise ValueError(f"{names[np.isfinite(sigma).argmin()]} has no finite variance. Use form.")
    rho = correlation_matrix(model, names)
    with steps_shown(), np.errstate(all="ignore"):
        beta, mean, std = textbook.fosm(state.sampled_at, mu, sigma, rho, h)
    if not abs(mean) / MAX_INDEX < std < np.inf:
        raise ValueError(
            "The limit state has no slope at the means, so FOSM has no index. Use form."
        )
    nature = "This index ignores the distributions, and changes with the way g is written."
    notes = announce([Note("approximation", nature), *state.remarks()])
    return FosmResult(
        method="FOSM",
        pf=float(ndtr(-beta)),
        beta=beta,
        mean=mean,
        std=std,
        evaluations=state.evaluations,
        notes=notes,
    )
