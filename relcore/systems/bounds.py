"""Simple and Ditlevsen's bounds on a series system."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relcore.core.report import Table, fixed, panel
from relcore.core.standard_space import TIES, index_of
from relcore.systems.arguments import as_correlation, as_indices
from relcore.systems.bivariate import bivariate_normal_cdf
from relcore.systems.textbook import ditlevsen, hand_pairs, simple


class Bounds(NamedTuple):
    """A `lower` and an `upper` bound on a failure probability."""

    lower: float
    upper: float

    @property
    def beta(self) -> tuple[float, float]:
        """The bounds on the index, the lower first. It comes from the upper probability."""
        return index_of(self.upper), index_of(self.lower)

    def _table(self) -> Table:
        rows = [["probability", *(f"{p:.3e}" for p in self)], ["index", *map(fixed, self.beta)]]
        return Table(["bounds on the", "lower", "upper"], rows)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return panel(self._table().html())


def simple_bounds(beta: ArrayLike, correlation: ArrayLike = 0.0) -> Bounds:
    """First-order bounds on the failure probability of a series system.

    max p_i <= P_f <= 1 - prod(1 - p_i), with p_i = Phi(-beta_i). The upper bound holds only
    where no two modes are negatively correlated; if `correlation` says that some are, it
    becomes sum p_i.

    Returns
    -------
    Bounds

    References
    ----------
    Ditlevsen and Madsen (2007), Structural Reliability Methods.

    Examples
    --------
    >>> import relcore as rc
    >>> tuple(rc.simple_bounds([0, 0]))  # two modes, each with an even chance
    (0.5, 0.75)
    """
    beta = as_indices(beta, correlation=correlation)
    return Bounds(*map(float, simple(ndtr(-beta), as_correlation(correlation, len(beta)))))


def ditlevsen_bounds(
    beta: ArrayLike, correlation: ArrayLike, *, pairs: Literal["exact", "hand"] = "exact"
) -> Bounds:
    """Second-order bounds on the failure probability of a series system.

    sum_i max(p_i - sum_{j<i} p_ij, 0) <= P_f <= sum_i (p_i - max_{j<i} p_ij), where p_ij is the
    probability that modes i and j both fail. The bounds depend on the order of the modes, which
    are taken likeliest first. They are narrow for rare, weakly correlated modes and widen as the
    correlation nears one. The sums are in `relcore.systems.textbook`.

    Parameters
    ----------
    pairs
        "exact" integrates each p_ij. "hand" brackets it with a normal table, between
        max(P1, P2) and P1 + P2 (between 0 and min(P1, P2) for a negative correlation), and takes
        the end that keeps each bound a bound.

    Returns
    -------
    Bounds

    References
    ----------
    Ditlevsen (1979), J. Struct. Mech. 7(4), 453-472.

    Examples
    --------
    >>> import relcore as rc
    >>> [round(p, 3) for p in rc.ditlevsen_bounds([0, 0, 0], 0)]  # the true value is 7/8
    [0.75, 1.0]
    """
    if pairs not in ("exact", "hand"):
        raise ValueError(f'pairs must be "exact" or "hand", not {pairs!r}.')
    beta = as_indices(beta, correlation=correlation)
    rho = as_correlation(correlation, len(beta))
    order = np.lexsort([(rho * ndtr(-beta)).sum(axis=1).astype(np.float32), beta.round(TIES)])
    beta, rho = beta[order], rho[np.ix_(order, order)]
    p, (i, j) = ndtr(-beta), np.tril_indices(len(beta), -1)
    least, most = np.zeros((2, *rho.shape))
    if pairs == "exact":
        least[i, j] = most[i, j] = bivariate_normal_cdf(-beta[i], -beta[j], rho[i, j])
    else:
        least[i, j], most[i, j] = hand_pairs(beta[i], beta[j], rho[i, j])
    lower, upper = ditlevsen(p, least, most)
    return Bounds(float(min(lower, upper, 1)), float(min(upper, 1)))
