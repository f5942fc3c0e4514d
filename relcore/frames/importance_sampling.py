"""Importance sampling of an event that is made of many cheap margins."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import log_ndtr, softmax

from relcore.core.checks import Array, Mask
from relcore.core.notes import Doubt, Note, graded
from relcore.core.results import Reliability
from relcore.core.standard_space import Z95, index_of, log_interval
from relcore.frames.linear_margins import StandardSpace
from relcore.sampling.textbook import Mixture, terms

#: Whether it happens at each of `StandardSpace.points`.
Event = Callable[[Array], Mask]

#: A centre further than this beyond the nearest adds little; and no more than so many are kept.
WINDOW, MAX_CENTRES = 3.0, 200
#: This share of the samples is spread evenly over the centres, in case their weights mislead.
EVEN = 0.25
BLOCK, FITTING_BLOCKS = 5000, 4  # by then the centres have stopped moving
RAREST = 9  # beyond this index, and the window, one variable alone is not tried
RADII = 25  # at which it is tried, so that they are at most half a deviation apart
#: Sampling goes on until the coefficient of variation is AIM, within these numbers of blocks.
AIM, MIN_BLOCKS, MAX_BLOCKS = 0.007, 8, 100


class Sampled(NamedTuple):
    """A probability with its index and its 95% interval."""

    pf: float
    beta: float
    interval: tuple[float, float]
    samples: int
    notes: tuple[Note, ...]

    def or_planes(self, planes: Reliability | None) -> "Sampled":
        """With the planes' answer in its place, free of noise, if that lies in the interval."""
        if planes and self.interval[0] <= planes.pf <= self.interval[1]:
            return self._replace(pf=planes.pf, beta=planes.beta, notes=planes.notes + self.notes)
        return self


class Sampler:
    """Importance sampling from unit normals about the likely points of an event.

    They start at the design points beta alpha, and wherever one variable alone brings the event
    about, as a heavy tail does. Each then moves to the mean of the event near it, and takes that
    part's share of the probability (the cross-entropy method).
    """

    def __init__(
        self, space: StandardSpace, event: Event, beta: Array, alpha: Array, rng: Generator
    ) -> None:
        self.space, self.event, self.rng, self.least = space, event, rng, float(beta.min())
        found = [np.maximum(beta[beta < np.inf, None], 0) * alpha[beta < np.inf]]
        axes = np.vstack([space.factor, -space.factor])
        for radius in np.linspace(0, farthest(beta), RADII):
            happens = event(space.points(radius * axes))
            found.append(radius * axes[happens])
            axes = axes[~happens]
        centres = np.unique(np.vstack(found).round(2), axis=0)
        self.possible = bool(len(centres))
        if is_crude := not self.possible or beta.min() <= 0:  # plain Monte Carlo serves
            centres = 0 * alpha[:1]
        radii = np.linalg.norm(centres, axis=1)
        count = min((radii < radii.min() + WINDOW).sum(), MAX_CENTRES)
        near = np.argsort(radii, kind="stable")[:count]
        self._set(centres[near].T, softmax(log_ndtr(-radii[near])))
        for _ in range(0 if is_crude else FITTING_BLOCKS):
            self._fit()

    def estimate(self, share: float = 0, error: float = 0) -> Sampled:
        """It is corrected by a `share` of itself, which has this standard `error`."""
        scores = np.empty(0)
        for done in range(1, MAX_BLOCKS + 1):
            scores = np.append(scores, self._draw()[1])
            pf, n = float(scores.mean()), len(scores)
            cov = max(float((scores / pf).std()) / math.sqrt(n), 1 / n) if pf else 0.0
            if done >= MIN_BLOCKS and cov <= AIM:
                break
        notes: list[Note] = []
        if not pf and self.possible:
            text = f"None of {n:,} samples at the design points failed, so Pf is unknown."
            notes = [Doubt("no answer", text)]
        elif cov > 3 * AIM:
            notes = [graded("precision", f"Sampling is good to {Z95 * cov:.0%} only.", Z95 * cov)]
        cov = math.hypot(cov, error / max(1 + share, error, 1e-9))
        pf = min(pf * (1 + share), 1)
        low, high = map(float, log_interval(pf, cov * pf)) if pf else (0.0, 0.0)
        beta = index_of(pf) if pf < 1 else self.least  # every sample failed
        return Sampled(pf, beta, (low, high), n, tuple(notes))

    def _draw(self) -> tuple[Array, Array]:
        u = self.h.draw(BLOCK, self.rng)
        return u, terms(u, self.event(self.space.points(u.T)), self.h)

    def _fit(self) -> None:
        u, scores = self._draw()
        if not scores.any():
            return
        parts = softmax(self.h.log_ratios(u) + np.log(self.h.shares)[:, None], axis=0)
        parts *= scores / scores.max()
        mass = parts.sum(axis=1)
        # A mean of few samples in many dimensions is mostly noise, so the move is shrunk.
        noise = len(u) * (parts**2).sum(axis=1)
        gain = mass / np.maximum(mass**2 + noise, np.finfo(float).tiny)
        self._set(self.h.centres + gain * (u @ parts.T - mass * self.h.centres), mass / mass.sum())

    def _set(self, centres: Array, shares: Array) -> None:
        self.h = Mixture.around(centres, (1 - EVEN) * shares + EVEN / len(shares))


def farthest(beta: Array) -> float:
    """The distance beyond which nothing is looked for."""
    return np.clip(beta.min(), 0, RAREST) + WINDOW
