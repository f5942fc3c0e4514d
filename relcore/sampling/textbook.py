"""The equations of the chapter "Simulation, and when FORM misleads"."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import betainccinv, betaincinv

from relcore.core.checks import Array, LimitFunction, Mask
from relcore.core.standard_space import length

# --- Monte Carlo ---


def failures(g: LimitFunction, draw: Callable[[int], Array], N: int) -> Mask:
    """Which of N independent samples fail. k is the number that do."""
    x = draw(N)
    return g(x) <= 0


def counted_estimate(k: Array, N: Array) -> tuple[Array, Array]:
    """P_f from k failures in N samples, and its standard error."""
    pf = k / N
    std_error = np.sqrt(pf * (1 - pf) / N)  # V P_f, with the V of eq. 3.2
    return pf, std_error


def clopper_pearson(k: Array, N: Array) -> tuple[Array, Array]:
    """The values of P_f under which k or more, and k or fewer, failures have a chance of 2.5%.

    A binomial tail is an incomplete beta function, which scipy can invert.
    """
    low = np.where(k > 0, betaincinv(np.maximum(k, 1), N - k + 1, 0.025), 0.0)
    high = np.where(k < N, betainccinv(k + 1, np.maximum(N - k, 1), 0.025), 1.0)
    return low, high


# --- Importance sampling ---


def terms(u: Array, failed: Mask, h: "Mixture") -> Array:
    """For each sample u from h: phi(u) / h(u) if it failed, and zero if not."""
    weights = np.zeros(len(failed))
    weights[failed] = h.weight(u[:, failed])
    return weights


def weighted_estimate(total: Array, total_of_squares: Array, N: Array) -> tuple[Array, Array]:
    """P_f, which is the mean of N terms (eq. 3.6), and its standard error."""
    pf = total / N
    variance = np.maximum(total_of_squares / N - pf**2, 0)
    return pf, np.sqrt(variance / (N - 1))


class Mixture(NamedTuple):
    """The density h: a normal on each column u* of `centres`, which gets its share of the samples.

    The chapter has one such normal, on the design point, with `scales` of one.
    """

    centres: Array
    scales: Array
    shares: Array

    @classmethod
    def around(cls, centres: Array, shares: Any = 1, scales: Any = 1) -> "Mixture":
        shares = shares * np.ones(centres.shape[1])
        return cls(centres, scales * np.ones_like(centres), shares / shares.sum())

    @classmethod
    def of(cls, *parts: tuple[float, "Mixture"]) -> "Mixture":
        """Several densities as one, each with its share."""
        columns = [(h.centres, share * h.shares, h.scales) for share, h in parts]
        return cls.around(*map(np.hstack, zip(*columns)))

    def draw(self, N: int, rng: Generator) -> Array:
        which = rng.choice(len(self.shares), N, p=self.shares)
        noise = rng.standard_normal((len(self.centres), N))
        return self.centres[:, which] + self.scales[:, which] * noise

    @np.errstate(over="ignore")
    def weight(self, u: Array) -> Array:
        """phi(u) / h(u). For the chapter's one normal it is exp(beta^2 / 2 - u . u*)."""
        return 1 / (self.shares @ np.exp(self.log_ratios(u)))

    def log_ratios(self, u: Array) -> Array:
        """ln (h_j(u) / phi(u)) for each normal j, one to a row."""
        star, variance = self.centres, self.scales**2
        if (variance == 1).all():
            beta = length(star)[:, None]
            return star.T @ u - beta**2 / 2  # the chapter's exponent, with its sign changed
        constant = (star**2 / variance + np.log(variance)).sum(axis=0)
        coefficients = np.vstack([-constant / 2, star / variance, (1 - 1 / variance) / 2])
        return coefficients.T @ np.vstack([np.ones(u.shape[1]), u, u**2])


# --- Subset simulation ---

CHAIN = 10  # a level keeps one sample in this many, and grows each into a chain this long
MAX_LEVELS = 50  # they reach 1e-50, beyond any probability that means something
FIRST_STEP = 0.6  # the chapter's move, 0.8 u + 0.6 noise
ACCEPTED = 0.4  # the share of moves to aim for: with more, they are too short to mix
NARROWING = 0.9  # each level is narrower than the last, and wants shorter moves


def subset_simulation(
    g: LimitFunction, u: Array, rng: Generator, levels: int = MAX_LEVELS
) -> tuple[float, Array, Array]:
    """P_f = P(g < b_1) P(g < b_2 | g < b_1) ... P(g <= 0 | g < b_m) (eq. 3.10).

    It starts from standard normal samples u. Returns P_f, which is nan if the levels run out, and
    the last level's samples and margins.
    """
    margins, pf, step, tenth = g(u), 1.0, FIRST_STEP, u.shape[1] // CHAIN
    for _ in range(levels):
        b = np.partition(margins, tenth)[tenth]  # the threshold that the worst tenth is below
        (below,) = np.nonzero(margins < b)
        if b <= 0 or not below.size:  # the last level, or a plateau with no way down
            return pf * float(np.mean(margins <= 0)), u, margins
        pf *= len(below) / len(margins)
        walkers = np.resize(rng.permutation(below), tenth)
        u, margins, step = wander(g, u[:, walkers], margins[walkers], b, step, rng)
    return math.nan, u, margins


def wander(
    g: LimitFunction, u: Array, margins: Array, b: float, step: float, rng: Generator
) -> tuple[Array, Array, float]:
    """A Markov chain from each column of u, kept below b. Also returns the step to use next."""
    visited, values, accepted = [], [], 0.0
    for _ in range(CHAIN):
        trial = math.sqrt(1 - step**2) * u + step * rng.standard_normal(u.shape)  # still N(0, 1)
        trial_margins = g(trial)
        moves = trial_margins < b
        u, margins = np.where(moves, trial, u), np.where(moves, trial_margins, margins)
        visited.append(u)
        values.append(margins)
        accepted += moves.mean() / CHAIN
    # Lengthen the step if more moves than ACCEPTED were taken, and shorten it if fewer were.
    next_step = min(NARROWING * step * math.exp(2 * (accepted - ACCEPTED)), 1)
    return np.hstack(visited), np.concatenate(values), next_step
