"""Subset simulation that asks of g only whether a point fails, so that its units cannot matter.

The likelier events are those of a world with more scatter: F_s = {g(s u) <= 0}, with the scale s
brought down to 1 by steps. They are nested if whatever fails also fails farther out. Where that is
not so, as for a band of resonance, the estimate is too low. It is never biased upwards.
"""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from relcore.core.checks import Array, Mask
from relcore.core.standard_space import HORIZON
from relcore.limit_state.evaluation import LimitState
from relcore.sampling.textbook import CHAIN, FIRST_STEP, MAX_LEVELS, wander

SCALES = 1.4 ** np.arange(9)  # tried in turn; the last shows an index of 25 as one of 1.7
FIRST_SHARE = 0.08  # of the samples, failing at the scale from which the descent starts
MORE = 1.3  # a wider scale must give so many times the failures, or it has overshot a band
#: Each level keeps about this share. Smaller steps than a tenth let a rare mode grow into its own.
KEPT = 0.25
#: ln P falls about in step with 1 / s^2. The first stride adds this share to that; each level then
#: measures the rate, within these shares kept, and may lengthen the stride by this factor at most.
FIRST_STRIDE, MEASURABLE, GROWTH = 0.7, (1e-3, 0.99), 2.5


def by_sign(
    state: LimitState, u: Array, rng: Generator, levels: int = MAX_LEVELS
) -> tuple[float, Array]:
    """One run from the samples u: its probability, and its failures."""
    scale, failed = 1.0, fails_scaled(state, 1, u)
    for wider in SCALES[1:]:
        if failed.mean() >= FIRST_SHARE:
            break
        if (more := fails_scaled(state, wider, u)).sum() > MORE * failed.sum():
            scale, failed = wider, more
    pf, walkers = failed.mean(), len(failed) // CHAIN
    step, stride = FIRST_STEP, FIRST_STRIDE / scale**2
    for _ in range(levels):
        seeds = rng.permutation(np.flatnonzero(failed))
        if scale == 1 or not pf:
            return float(pf), u[:, seeds]
        u = u[:, np.resize(seeds, walkers)]
        u, _, step = wander(partial(_sign, state, scale), u, -np.ones(walkers), 0, step, rng)
        scale = max((scale**-2 + stride) ** -0.5, 1)
        failed = fails_scaled(state, scale, u)
        pf *= failed.mean()
        stride *= min(math.log(KEPT) / math.log(np.clip(failed.mean(), *MEASURABLE)), GROWTH)
    return 0.0, u[:, :0]


def _sign(state: LimitState, scale: float, u: Array) -> Array:
    return np.where(fails_scaled(state, scale, u), -1.0, 1.0)


def fails_scaled(state: LimitState, scale: float, u: Array) -> Mask:
    """g is asked about points far beyond any likely one, where it is free to break down."""
    if scale == 1:
        return state(u) <= 0
    place = f"points scattered {scale:.1f} times too widely"
    return state.at_far_points(np.clip(scale * u, -HORIZON, HORIZON), place)[0] <= 0
