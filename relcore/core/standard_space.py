"""The geometry and the probability of standard normal space."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, log_ndtr, ndtri

from relcore.core.checks import Array, plain

#: The farthest distance in standard space that is explored: Phi(-37) is 6e-300, near the
#: smallest number a float can hold.
HORIZON = 37.0
#: Phi(-40) is zero in floating point, so an infinite index is the same as this one.
CERTAIN = 40.0
#: Stands for zero in a divisor, where the quotient may be huge but must not overflow.
TINY = 1e-100
#: Values are rounded to so many decimals before sorting, so that every processor breaks ties alike.
TIES = 9
Z95 = 1.959963984540054  # Phi^-1(0.975)

_gauss_rule = cache(np.polynomial.legendre.leggauss)


def dot(a: Array, b: Array) -> Array:
    """The scalar products of matching columns."""
    return np.vecdot(a, b, axis=0)  # type: ignore[call-overload]


def length(a: Array) -> Array:
    """The length of each column."""
    return np.sqrt(dot(a, a))


def tangent_axes(alpha: Array) -> Array:
    """A stack of n - 1 unit vectors, square to alpha and to one another, for each column alpha."""
    axes = np.eye(len(alpha))[:, :, None]
    # A reflection that takes the first axis to alpha takes the others into the plane.
    mirror = alpha + np.where(alpha[0] < 0, -1, 1) * axes[0]
    return axes[1:] - mirror * mirror[1:, None] / abs(mirror[0])


def normal_pdf(z: ArrayLike) -> Array:
    return np.exp(-0.5 * np.square(z)) / np.sqrt(2 * np.pi)


def normal_hazard(z: Array | float) -> Array:
    """phi(z) / Phi(-z), the mean of a standard normal beyond z, with no 0/0 in the tail."""
    return np.sqrt(2 / np.pi) / erfcx(z / np.sqrt(2))


def index_of(pf: Any) -> Any:
    """The generalised reliability index, beta = -Phi^-1(P_f)."""
    return plain(0.0 - ndtri(pf))


@np.errstate(over="ignore")
def tail_ratio(distance: Any, other: Any) -> Any:
    """The probability beyond a plane at `distance`, over that beyond one at `other`."""
    return np.exp(log_ndtr(-abs(distance)) - log_ndtr(-abs(other)))


@np.errstate(divide="ignore", invalid="ignore", over="ignore")
def log_interval(mean: Any, error: Any, quantile: Any = Z95) -> tuple[Array, Array]:
    """An interval symmetric in ln(pf), which suits an estimate that is skewed to the right."""
    factor = np.exp(np.divide(quantile * error, mean))
    return np.where(mean > 0, mean / factor, 0), np.where(mean > 0, np.minimum(mean * factor, 1), 1)


def gauss_panels(edges: Array, order: int) -> tuple[Array, Array]:
    """Nodes and weights of a Gauss-Legendre rule on each panel between `edges`."""
    nodes, weights = _gauss_rule(order)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def least_distance(normals: Array, offsets: Array) -> tuple[Array, Array] | None:
    """The point v nearest the origin with normals @ v >= offsets, and the multipliers.

    The dual is a non-negative least-squares problem. Returns None if no point qualifies.
    """
    from scipy.optimize import nnls

    matrix = np.vstack([normals.T, offsets])
    target = np.zeros(len(matrix))
    target[-1] = 1
    multipliers, misfit = nnls(matrix, target, maxiter=50 * len(offsets))
    if misfit < 1e-6:  # it is about 1 / distance, so the point would be a million out
        return None
    residual = matrix @ multipliers - target
    return -residual[:-1] / residual[-1], multipliers
