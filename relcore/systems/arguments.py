"""Checks on the indices and correlations of a system's elements."""

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_floats, require_one_order
from relcore.core.standard_space import CERTAIN
from relcore.systems.arrangement import MAX_ELEMENTS, Arrangement
from relcore.variables.arguments import CORRELATION_ERROR


def as_indices(beta: ArrayLike, batch: bool = False, **beside: ArrayLike) -> Array:
    """`beside` are the other arguments that have an entry for each element."""
    require_one_order({"beta": beta} | beside)
    beta = as_floats(beta, "beta")
    if beta.ndim == 0 or (beta.ndim > 1 and not batch) or not beta.size:
        raise ValueError("beta must list one index for each element, such as [3.0, 3.0, 3.5].")
    if len(beta) > MAX_ELEMENTS:
        raise ValueError(f"The system has {len(beta):,} elements; the limit is {MAX_ELEMENTS:,}.")
    return np.clip(beta, -CERTAIN, CERTAIN)


def as_correlation(correlation: ArrayLike, n: int) -> Array:
    """A full, valid correlation matrix from a matrix or from one number for every pair."""
    matrix = as_floats(correlation, "correlation")
    if abs(matrix).max(initial=0) > 1 + CORRELATION_ERROR:
        raise ValueError(
            f"A correlation must lie between -1 and 1; one is {abs(matrix).max():g} in size."
        )
    if matrix.ndim == 0:
        if 1 + (n - 1) * matrix < -CORRELATION_ERROR:
            raise ValueError(
                f"{n} elements cannot all have a correlation of {matrix:g} with one another. The "
                f"least possible is {-1 / (n - 1):.4g}."
            )
        matrix = np.where(np.eye(n), 1.0, matrix)
    elif matrix.shape != (n, n):
        raise ValueError(f"correlation has shape {matrix.shape}; {n} elements need ({n}, {n}).")
    elif max(abs(matrix - matrix.T).max(), abs(matrix.diagonal() - 1).max()) > CORRELATION_ERROR:
        raise ValueError("The correlation matrix must be symmetric, with ones on its diagonal.")
    elif (least := np.linalg.eigvalsh(matrix)[0]) < -CORRELATION_ERROR * n:
        raise ValueError(
            f"The correlations contradict one another: the matrix has an eigenvalue {least:.3g}. "
            "If they were rounded, give more digits, or compute them as alpha @ alpha.T."
        )
    return np.clip(matrix, -1, 1)


def require_arrangement(arrangement: Arrangement, n: int) -> None:
    if not isinstance(arrangement, Arrangement) or arrangement.size != n:
        raise ValueError(f"Give an Arrangement of {n} elements, one for each index or mode.")
