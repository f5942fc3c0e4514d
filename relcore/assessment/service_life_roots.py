"""The load at which each of many samples fails, or its place on any line in standard space."""

from collections.abc import Callable

import numpy as np

from relcore.core.checks import Array, Indices

LOWEST, HIGHEST = -6.0, 8.5  # loads in standard space, beyond which failure is certain or nil
#: A root has settled once a secant through two points this near moves it this little.
NEAR, SETTLED, STEPS = 0.15, 0.01, 60
BISECTED = 12  # steps, after which every other one halves the bracket


def critical_load(
    g: Callable[[Array, Indices], Array], start: Array, slope: Array, within: float = SETTLED
) -> Array:
    """Where g(s, samples) stops being positive, its slope there, and whether it turns to nan.

    It is the secant method, kept inside a bracket. The first step uses `slope`, unless that is 0.
    """
    found, k = np.empty((3, len(start))), np.arange(len(start))
    s = start.clip(LOWEST, HIGHEST)
    low, high, nan = np.full_like(s, -np.inf), np.full_like(s, np.inf), np.zeros_like(s)
    before = value_before = s * np.nan
    for count in range(STEPS):
        safe = (value := g(s, k)) > 0
        low, high = np.where(safe, s, low), np.where(safe, high, s)
        nan = np.where(safe, nan, np.isnan(value))
        slope = (value - value_before) / (s - before) if count else slope
        to = s - value / slope
        inside = (low <= to) & (to <= high) & (slope < 0) & (slope > -np.inf)
        settled = inside & (abs(to - s) < within) & (abs(s - before) < NEAR)
        middle = (low.clip(LOWEST - 1) + high.clip(None, HIGHEST + 1)) / 2
        to = np.where(settled | inside & (count < BISECTED or count % 2), to, middle)
        done = settled | (high - low < within / 5) | (low == HIGHEST) | (high == LOWEST)
        found[:, k] = to.clip(LOWEST, HIGHEST), slope * settled, nan * ~settled
        least = np.where(safe, within, -within) / 10
        before, value_before = s, value
        s = np.where(abs(to - s) < abs(least), s + least, to).clip(LOWEST, HIGHEST)
        if done.all():
            break
        if done.any():
            k, s, low, high, nan, before, value_before = (
                a[~done] for a in (k, s, low, high, nan, before, value_before)
            )
    return found
