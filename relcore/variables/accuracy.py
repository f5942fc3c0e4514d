"""What keeps the formulas accurate in floating point: far in a tail, and near rho = 1."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from relcore.core.checks import Array
from relcore.core.standard_space import normal_pdf

#: A float much below this has begun to lose its digits to underflow.
UNDERFLOW = 1e-300
#: An integral has converged if the terms at the ends of the grid are below this share of it.
SETTLED = 1e-9
#: Just under 1 - rho^2 for the float nearest to one, so that only rho = 1 counts as perfect.
LEAST_VARIANCE = 2e-16
#: L L' may miss its matrix by this, which is rounding summed over a long row.
FACTOR_ERROR = 1e-13
#: E[h(Z)] = WEIGHTS @ h(GRID) by the trapezoid rule, on a grid wide enough for a heavy tail.
GRID = np.linspace(-30, 30, 3001)
WEIGHTS = normal_pdf(GRID) * (GRID[1] - GRID[0])


def off_the_ends(x: Array, lower: float, upper: float) -> Array:
    """x, moved just inside its range if it was rounded on to an end."""
    if lower > -math.inf:
        x = np.maximum(x, lower + max(math.ulp(lower), UNDERFLOW))
    if upper < math.inf:
        x = np.minimum(x, upper - max(math.ulp(upper), UNDERFLOW))
    return x


def by_tail(z: Array, lower: Callable[[Array], Array], upper: Callable[[Array], Array]) -> Array:
    """F^-1(Phi(z)), as lower(Phi(z)) left of the median and upper(Phi(-z)) right of it."""
    x = np.empty(z.shape)
    left = z <= 0
    x[left] = lower(ndtr(z[left]))
    x[~left] = upper(ndtr(-z[~left]))
    return x[()]


def from_tails(cdf: Array, sf: Array) -> Array:
    """Phi^-1(cdf), taken from whichever of cdf and sf = 1 - cdf is the smaller."""
    return np.where(cdf <= sf, ndtri(cdf), -ndtri(sf))


def between(a: Array, b: Array) -> Array:
    """Phi(b) - Phi(a), subtracted in the tail where both are small."""
    return np.where(a > 0, ndtr(-a) - ndtr(-b), ndtr(b) - ndtr(a))


@np.errstate(all="ignore")
def moments(from_standard: Callable[[Array], Array]) -> tuple[float, float]:
    """The mean and the deviation by quadrature; nan where the tails are too heavy to have one."""

    def settled(terms: Array) -> bool:
        return max(terms[0], terms[-1]) < SETTLED * terms.sum()

    x = from_standard(GRID)
    x, weights = x[np.isfinite(x)], WEIGHTS[np.isfinite(x)]
    mean = float(weights @ x)
    squares = weights * (x - mean) ** 2
    std = math.sqrt(squares.sum()) if settled(squares) else math.nan
    return (mean if settled(weights * abs(x)) else math.nan), std


def cholesky(matrix: Array) -> Array:
    """The lower-triangular L with L L' = matrix. A perfect correlation leaves a zero column."""
    factor = np.zeros_like(matrix)
    with np.errstate(all="ignore"):
        for j in range(len(matrix)):
            column = matrix[j:, j] - factor[j:, :j] @ factor[j, :j]
            if column[0] > LEAST_VARIANCE:
                factor[j:, j] = column / math.sqrt(column[0])
        if abs(factor @ factor.T - matrix).max() < FACTOR_ERROR:
            return factor
    # Many correlations near one, as along a smooth process, magnify rounding. QR does not.
    root = np.linalg.qr(unit_rows(matrix).T).R.T
    return np.pad(root * np.copysign(1, root.diagonal()), [(0, 0), (0, len(root) - len(root.T))])


def unit_rows(correlation: Array, least: float | None = None) -> Array:
    """A with A A' = correlation, and a column for each eigenvalue above `least`, or rounding."""
    values, vectors = np.linalg.eigh(correlation)
    rounding = np.finfo(float).eps * len(values) * values[-1]
    kept = values > (least or rounding)
    rows = vectors[:, kept] * np.sqrt(values[kept])
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)
