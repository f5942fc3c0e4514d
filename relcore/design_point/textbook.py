"""The equations of the chapters "The reliability index" and "FORM and SORM"."""

from collections.abc import Callable

import numpy as np
from scipy.special import log_ndtr

from relcore.core.checks import Array, LimitFunction
from relcore.core.standard_space import dot, length, normal_hazard, tangent_axes

# --- FOSM ---


def fosm(
    g: LimitFunction, mu: Array, sigma: Array, rho: Array, h: float
) -> tuple[float, float, float, Array]:
    """beta = mu_g / sigma_g, for g's tangent at the means. Returns all three, and the slopes.

    `rho` is the variables' correlation matrix, and `h` a small step in standard deviations.
    """
    centre, steps = mu[:, None], h * np.diag(sigma)
    values = g(np.hstack([centre, centre + steps, centre - steps]))
    ahead, behind = np.split(values[1:], 2)
    slopes = (ahead - behind) / (2 * h)  # sigma_i dg/dX_i

    mu_g = values[0]
    sigma_g = np.sqrt(slopes @ rho @ slopes)  # with no correlation, the root of the sum of squares
    beta = mu_g / sigma_g  # eq. 1.11
    return float(beta), float(mu_g), float(sigma_g), slopes


# --- FORM ---
# Each column of u is one point of standard space, so that many searches can run side by side.


def hlrf(
    linearise: Callable[[Array], tuple[Array, Array]], u: Array, tolerance: float, iterations: int
) -> tuple[Array, Array, Array]:
    """Hasofer and Lind's, Rackwitz and Fiessler's iteration. The design point is beta alpha.

    `linearise(u)` gives g and its gradient.
    """
    for _ in range(iterations):
        g, gradient = linearise(u)
        slope = length(gradient)
        alpha = -gradient / slope  # eq. 2.7: the direction of failure,
        beta = dot(alpha, u) + g / slope  # how far we have come plus how far remains,
        u_next = beta * alpha  # and the point of the plane that is nearest the origin
        error = distance_left(u, u_next, alpha)
        if (error < tolerance).all():
            break
        u = u_next
    return alpha, beta, error


def distance_left(u: Array, u_next: Array, alpha: Array) -> Array:
    """How far u is from u_next. Along the surface that matters less, so it counts as an angle."""
    step = u_next - u
    across = dot(alpha, step)
    along = length(step - across * alpha)
    return np.maximum(abs(across), along / np.maximum(length(u), 1))


# --- SORM ---
# Several problems are solved at once: u has a column for each, and kappa a row. Probabilities are
# kept as logarithms, since a product of many factors can be too small for a float.


def hohenbichler(beta: Array, kappa: Array) -> Array:
    """ln P_f, with psi = phi(beta) / Phi(-beta), the rate at which the normal tail decays."""
    return paraboloid(beta, kappa, psi=normal_hazard(beta))


def breitung(beta: Array, kappa: Array) -> Array:
    """ln P_f, with psi = beta, to which that rate tends."""
    return paraboloid(beta, kappa, psi=beta)


def paraboloid(beta: Array, kappa: Array, psi: Array) -> Array:
    """ln P_f, where P_f = Phi(-beta) prod_i 1 / sqrt(1 + psi kappa_i) (eq. 2.17)."""
    factors = 1 / np.sqrt(1 + psi[:, None] * kappa)
    return log_ndtr(-beta) + np.log(factors).sum(axis=1)


def principal_curvatures(g: LimitFunction, u: Array, alpha: Array, h: float) -> tuple[Array, Array]:
    """The n - 1 values of kappa at the design point u, and their directions.

    They are the eigenvalues of the matrix B. Where g is undefined nearby, they are nan.
    """
    centre = g(u)
    slope = (g(u - h * alpha) - g(u + h * alpha)) / (2 * h)

    def bend(w: Array) -> Array:
        return (g(u + h * w) + g(u - h * w) - 2 * centre) / h**2 / slope

    w = tangent_axes(alpha)  # w[0], w[1], ... are square to alpha and to one another
    k, (i, j) = np.arange(len(w)), np.triu_indices(len(w), 1)  # each axis, and each pair
    bends = np.zeros((len(w), len(w), len(slope)))
    bends[k, k] = bend(w)
    # Along the sum of two axes, the bend is that along each and twice the mixed term.
    bends[i, j] = bends[j, i] = (bend(w[i] + w[j]) - bends[i, i] - bends[j, j]) / 2

    defined = np.isfinite(bends).all(axis=(0, 1))
    kappa, turns = np.linalg.eigh(np.where(defined, bends, 0).T)
    return np.where(defined, kappa.T, np.nan).T, w.T @ turns
