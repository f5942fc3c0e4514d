"""Two indicators built on a system's reliability: its redundancy and its risk."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relcore.core.checks import Array, as_amounts, as_count, plain
from relcore.core.report import Table
from relcore.core.results import Result
from relcore.systems.arguments import as_indices, require_arrangement
from relcore.systems.arrangement import Arrangement
from relcore.systems.system import series, system


def redundancy_index(
    beta: ArrayLike,
    correlation: ArrayLike,
    arrangement: Arrangement,
    *,
    damaged: Literal["any", "weakest"] | int = "any",
) -> Any:
    """RI = beta_system - beta_damaged: how much rarer collapse is than first damage.

    The first three arguments are those of `system`. The literature defines the damaged state in
    several ways, which can rank systems in opposite orders.

    Parameters
    ----------
    damaged
        "any": the index of the event that some element fails; RI is then never negative.
        "weakest": the least index of an element. An element's number: the index of the system
        once that element has been lost, so that RI is infinite if it cannot be spared.

    Returns
    -------
    float, or an array for a batch

    References
    ----------
    Zhu and Frangopol (2012), Engineering Structures 41, 34-49, as cited by Yang and Kim (2021).

    Examples
    --------
    >>> import relcore as rc
    >>> both = rc.Arrangement.k_out_of_n(2, 2)
    >>> round(rc.redundancy_index([0, 0], 0, both, damaged="weakest"), 3)  # -Phi^-1(1/4)
    0.674
    """
    beta = as_indices(beta, batch=True, correlation=correlation)
    intact = system(beta, correlation, arrangement).beta
    if damaged == "any":
        return plain(np.maximum(intact - series(beta, correlation).beta, 0))
    if damaged == "weakest":
        return plain(intact - beta.min(axis=0))
    if isinstance(damaged, str):
        raise ValueError(f'damaged must be "any", "weakest" or a number, not {damaged!r}.')
    beta[as_count(damaged, "damaged", 0, len(beta) - 1)] = -np.inf
    return intact - system(beta, correlation, arrangement).beta


class Risk(Result):
    """Expected losses, in the units of the losses.

    Attributes
    ----------
    direct
        For each element, its probability of failure times its own loss.
    indirect
        For each element, the probability that it and the system both fail, times the indirect
        loss. One collapse involves several elements, so the sum of these counts it more than once.
    total
        Their sum, for each element.
    """

    direct: Array
    indirect: Array

    @property
    def total(self) -> Array:
        return self.direct + self.indirect

    def _report(self) -> tuple[str, list[Table]]:
        parts = [a.reshape(len(a), -1)[:, -1] for a in (self.direct, self.indirect, self.total)]
        rows = [[str(i), *(f"{x:,.5g}" for x in row)] for i, row in enumerate(zip(*parts))]
        title = "Risk" + (", in the last problem of the batch" if self.direct.ndim > 1 else "")
        return title, [Table(["element", "direct", "indirect", "total"], rows)]


def risk(
    beta: ArrayLike,
    correlation: ArrayLike,
    arrangement: Arrangement,
    *,
    direct: ArrayLike,
    indirect: float,
) -> Risk:
    """The risk that each element brings.

    RK_dir = p_i L_dir and RK_ind = p_i P(system fails given that i fails) L_ind. The first three
    arguments are those of `system`. `direct` is the loss of replacing an element, one number or
    one for each; `indirect` is the loss if the system fails. Nothing is discounted.

    Returns
    -------
    Risk

    References
    ----------
    Zhu and Frangopol (2012), Engineering Structures 41, 34-49, as cited by Yang and Kim (2021).

    Examples
    --------
    >>> import relcore as rc
    >>> both = rc.Arrangement.k_out_of_n(2, 2)
    >>> rc.risk([0, 0], 0, both, direct=10, indirect=100).total.round(3)  # 10 / 2 + 100 / 4
    array([30., 30.])
    """
    beta = as_indices(beta, batch=True, correlation=correlation, direct=direct)
    n, own, shared = len(beta), as_amounts(direct, "direct"), as_amounts(indirect, "indirect")
    if own.shape not in ((), (n,)) or shared.ndim:
        raise ValueError(f"direct must be one number or {n}, and indirect one number.")
    require_arrangement(arrangement, n)
    both = np.array([system(beta, correlation, arrangement._along_with(i)).pf for i in range(n)])
    return Risk(method="risk", direct=(ndtr(-beta).T * own).T, indirect=both * shared)
