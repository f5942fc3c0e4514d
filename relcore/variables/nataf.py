"""The Nataf model: the correlation rho_0 of normals that gives two variables their own, rho."""

import math
from functools import cache
from weakref import WeakKeyDictionary

import numpy as np

from relcore.core.checks import Array
from relcore.variables.accuracy import GRID, WEIGHTS
from relcore.variables.distribution import Distribution

#: The powers k in the series. Only a very heavy tail or a near jump needs so many.
POWERS = np.arange(1, 201)
#: The share of a variable's variance that its series may miss.
MISSED_VARIANCE = 1e-3
#: A correlation this far outside the attainable range is at its end, but for quadrature.
RANGE_ERROR = 1e-9
#: 1 - |rho_0| is solved for to this, far below the spacing of floats near one.
GAP_ERROR = 1e-20

_expansions: WeakKeyDictionary[Distribution, Array] = WeakKeyDictionary()


def normal_correlation(first: Distribution, second: Distribution, rho: float, pair: str) -> float:
    """Solve Nataf's equation for rho_0, the correlation of the normals Z_1 and Z_2.

        rho = E[Y_1 Y_2] = sum_k a_k b_k rho_0^k,  where Y = (F^-1(Phi(Z)) - mean) / std.

    a and b are the Hermite coefficients of Y_1 and Y_2. The series is Mehler's formula for the
    double integral, and unlike a quadrature it stays accurate up to rho_0 = 1. Since a and b are
    unit vectors, it can be solved in a form that keeps the digits of a small 1 - rho_0:

        1 - rho = |a - b|^2 / 2 + sum_k a_k b_k (1 - rho_0^k).
    """
    from scipy.optimize import brentq

    if rho == 0:
        return 0.0
    a, b = _hermite(first, pair), _hermite(second, pair)
    least, most = (a * b) @ (-1.0) ** POWERS, a @ b  # the series at rho_0 = -1 and 1
    if not least - RANGE_ERROR <= rho <= most + RANGE_ERROR:
        raise ValueError(
            f"{pair} cannot have a correlation of {rho:g}. With these two distributions the "
            f"attainable range is {least:.6g} to {most:.6g}."
        )
    sign = math.copysign(1.0, rho)
    b = b * sign ** (POWERS + 1)  # a negative correlation is a positive one with -Y_2

    def misfit(gap: float) -> float:
        """The right side less the left, at rho_0 = 1 - gap."""
        one_less_powers = -np.expm1(POWERS * math.log1p(-gap)) if gap < 1 else np.ones_like(a)
        return float((a - b) @ (a - b) / 2 + (a * b) @ one_less_powers - (1 - abs(rho)))

    if misfit(0) >= 0:  # rho is at an end of its range
        return sign
    if misfit(1) <= 0:  # rho is zero but for rounding
        return 0.0
    return sign * (1 - brentq(misfit, 0, 1, xtol=GAP_ERROR))


def _hermite(variable: Distribution, pair: str) -> Array:
    """a_k = E[Y h_k(Z)], where h_k are the Hermite polynomials of unit variance."""
    if variable in _expansions:
        return _expansions[variable]
    with np.errstate(all="ignore"):
        y = (variable.from_standard(GRID) - variable.mean) / variable.std
    a = (np.where(np.isfinite(y), y, 0) * WEIGHTS) @ _polynomials()
    if not abs(a @ a - 1) < MISSED_VARIANCE:
        raise ValueError(
            f"{pair} cannot be correlated: the variance of {variable!r} is infinite, or its "
            "shape is too extreme to integrate. Truncate it, or leave it independent."
        )
    _expansions[variable] = a / math.sqrt(a @ a)
    return _expansions[variable]


@cache
def _polynomials() -> Array:
    """h_k = He_k / sqrt(k!) on the grid, with a column for each k."""
    return np.polynomial.hermite_e.hermevander(GRID, POWERS[-1])[:, 1:] / np.sqrt(POWERS).cumprod()
