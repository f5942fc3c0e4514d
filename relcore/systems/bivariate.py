"""The bivariate normal distribution, to full relative accuracy."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relcore.core.checks import Array, as_floats, plain
from relcore.core.standard_space import CERTAIN, gauss_panels

CASES_AT_ONCE = 2000  # each takes some hundreds of nodes
PERFECT = 20  # tanh of this is one, in floating point
DECAY = 45  # the integrand is followed until it has fallen by this power of e, which leaves 1e-19


def bivariate_normal_cdf(h: ArrayLike, k: ArrayLike, correlation: ArrayLike) -> Any:
    """P(X <= h and Y <= k) for standard normals; arrays broadcast.

    Two modes fail together with probability Phi_2(-beta_1, -beta_2; rho). The derivative of
    Phi_2 by rho is the density, so Phi_2(rho) = Phi_2(-1) + the integral of the density from -1
    to rho. Every term is positive, and about twelve digits survive down to 1e-300.

    Returns
    -------
    float, or an array

    References
    ----------
    Drezner and Wesolowsky (1990), J. Stat. Comput. Simul. 35, 101-107, for the integral over rho.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.bivariate_normal_cdf(0, 0, 0.5), 4)  # 1/4 + arcsin(0.5) / (2 pi)
    0.3333
    """
    h, k = (np.clip(as_floats(limit, "A limit"), -CERTAIN, CERTAIN) for limit in (h, k))
    h, k, rho = np.broadcast_arrays(h, k, as_floats(correlation, "correlation"))
    if (abs(rho) > 1).any():
        raise ValueError("A correlation must lie between -1 and 1.")
    low, high = np.minimum(h, k), np.maximum(h, k)
    cases, inverse = np.unique(np.reshape([low, high, rho], (3, -1)), axis=1, return_inverse=True)
    parts = np.array_split(cases, 1 + cases.shape[1] // CASES_AT_ONCE, axis=1)
    rise = np.concatenate([_rise(*part) for part in parts])
    value = np.maximum(ndtr(low) - ndtr(-high), 0) + rise[inverse].reshape(low.shape)
    value = np.where(rho == 1, ndtr(low), np.minimum(value, ndtr(low)))
    return plain(value)


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def _rise(h: Array, k: Array, rho: Array) -> Array:
    """The integral of the density over r = tanh(s), on the window of s that carries it.

    The integrand is exp(-(h^2 + k^2) / 4 - a e^(-2s) - b e^(2s)) / (2 pi cosh s).
    """
    a, b = (h + k) ** 2 / 8 + 1e-300, (h - k) ** 2 / 8 + 1e-300
    end = np.clip(np.arctanh(rho), -PERFECT, PERFECT)
    peak = np.minimum(np.log(a / b) / 4, end)
    cutoff = a * np.exp(-2 * peak) + b * np.exp(2 * peak) + DECAY
    root = cutoff + np.sqrt(np.maximum(cutoff**2 - 4 * a * b, 0))
    left = np.maximum(np.log(2 * a / root) / 2, np.minimum(end, 0) - 2 * PERFECT)
    right = np.minimum(np.log(root / (2 * b)) / 2, end)
    width = np.maximum(right - left, 0)
    nodes, weights = gauss_panels(np.linspace(0, 1, 8 + int(width.max(initial=0))), 16)
    s = left[:, None] + width[:, None] * nodes
    exponent = (h**2 + k**2)[:, None] / 4 + a[:, None] * np.exp(-2 * s) + b[:, None] * np.exp(2 * s)
    return np.where(rho > -1, width * ((np.exp(-exponent) / np.cosh(s)) @ weights), 0) / (2 * np.pi)
