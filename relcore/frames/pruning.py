"""A series system of many planes, of which few matter."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtr

from relcore.core.checks import Array, ConvergenceError, Indices
from relcore.core.notes import NOTABLE, announce, graded
from relcore.core.standard_space import TIES
from relcore.systems.bivariate import bivariate_normal_cdf
from relcore.systems.system import SystemResult, series
from relcore.systems.textbook import correlation

MAX_KEPT = 60  # the integral over more would take seconds
NEGLIGIBLE = 1e-4  # of the likeliest margin's probability, which is below the integral's own error


def pruned_series(beta: Array, alpha: Array) -> tuple[SystemResult, Indices, float]:
    """The series system of the margins that add most, their places, and a bound on the rest."""
    at, left_out = prune(beta, alpha)
    return series(beta[at], correlation(alpha[at])), at, left_out


def prune(beta: Array, alpha: Array) -> tuple[Indices, float]:
    """The places of the margins that add most, likeliest first, and a bound on the rest.

    A margin can add no more than its own probability less its overlap with any one that is kept.
    """
    order = np.argsort(beta.round(TIES), kind="stable")
    gain, kept = ndtr(-beta[order]), list[int]()
    enough = NEGLIGIBLE * gain[0]
    while not kept or (gain.sum() > enough and len(kept) < MAX_KEPT):
        kept.append(k := int((gain >= (1 - 10.0**-TIES) * gain.max()).argmax()))
        (live,) = np.nonzero(gain > 0.1 * enough / len(gain))
        if live.size:
            rho = np.clip(alpha[order[live]] @ alpha[order[k]], -1, 1)
            alone = bivariate_normal_cdf(-beta[order[live]], beta[order[k]], -rho)
            gain[live] = np.minimum(gain[live], alone)
        gain[k] = 0
    return order[sorted(kept)], float(gain.sum())


def unless_mostly_pruned(result: Any, cure: str) -> Any:
    """With a note on what its search dropped. If that is more than it kept, there is no result."""
    pf, left_out = result.pf, result.left_out
    if left_out > NOTABLE * pf:
        text = f"Branches that were not followed may add {left_out:.2e}."
        note = graded("left out", text, left_out / pf if pf else np.inf)
        result = replace(result, notes=(*result.notes, note))
    if left_out > pf:
        raise ConvergenceError(
            f"No answer from {result.method}: the branches followed give {pf:.1e}, "
            f"and those that were dropped may add {left_out:.1e}. {cure}",
            result,
        )
    announce(result.notes)
    return result
