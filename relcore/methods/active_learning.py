"""Active learning, from the chapter "Surrogates". The kriging itself is scikit-learn's."""

import numpy as np
from scipy.special import ndtr

from relcore._checks import Array
from relcore.numerics.space import Z95

LEAST_CORRELATION = 0.1  # errors far apart are not trusted to cancel altogether
SETTLED = 1e-12  # of the largest variance: what is left at a point that was run, by rounding


def chance_of_wrong_sign(mean: Array, std: Array) -> Array:
    """That g lies on the other side of zero from the kriging mean (eq. 18.6)."""
    return ndtr(-abs(mean) / std)


def correlations(covariance: Array) -> Array:
    variance = np.diag(covariance)
    std = np.sqrt(variance.clip(SETTLED * variance.max(initial=0) + np.finfo(float).tiny))
    return (covariance / np.outer(std, std)).clip(-1, 1)


def surrogate_error(D_minus: float, D_plus: float, rho: float) -> Array:
    """95% limits on how far P_f lies below the surrogate's, and how far above.

    D_minus is the probability that is counted as failed, though safe, and D_plus the reverse.
    They add up to D (eq. 18.7). With errors that all move together, rho is 1 (eq. 18.8).
    """
    spread = Z95 * np.sqrt(np.pi / 2) * (D_minus + D_plus) * np.sqrt(max(rho, LEAST_CORRELATION))
    return spread + np.maximum([D_minus - D_plus, D_plus - D_minus], 0)


def interval(pf: float, surrogate: Array, std_error: float) -> tuple[float, float]:
    """The surrogate's error and the sampling error are independent, so their squares add."""
    below, above = np.hypot(surrogate, Z95 * std_error)
    return max(pf - float(below), 0.0), min(pf + float(above), 1.0)


def most_telling(covariance: Array, doubt: Array, count: int) -> list[int]:
    """Which of some doubtful points to run, so as to leave the least doubt in them all.

    A run at one point multiplies the deviation at another by sqrt(1 - rho^2), whatever its result
    (eq. 18.2). So the next can be chosen before that is known, and a whole batch run at once.
    """
    chosen: list[int] = []
    for _ in range(min(count, len(doubt))):
        rho = correlations(covariance)
        left = np.sqrt(1 - rho**2) * doubt  # row k: the doubt at each point after a run at k
        total = left.sum(axis=1)
        total[chosen] = np.inf
        chosen.append(k := int(total.argmin()))
        explained = rho[k] * np.sqrt(np.diag(covariance).clip(0))
        covariance, doubt = covariance - np.outer(explained, explained), left[k]
    return chosen


def leave_one_out(K_inverse: Array, g: Array) -> tuple[Array, Array]:
    """Each run's miss when it is predicted from the others, and that prediction's deviation.

    This gives what refitting without the run would, from the one inverse. `g` has a mean of zero.
    """
    variance = 1 / np.diag(K_inverse)
    return variance * (K_inverse @ g), np.sqrt(variance)
