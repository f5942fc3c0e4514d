"""Drawing and summing samples a block at a time."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relcore.core.progress import progress
from relcore.limit_state.evaluation import BLOCK, LimitState

MAX_SAMPLES = 10**10  # a quarter of an hour for the simplest g
SAMPLES_AT_ONCE = 1 << 14  # enough to hide Python's overhead, few enough to stay in the cache
CHECKPOINTS = 20  # entries in a history for each tenfold of samples


def running_sums(
    terms: Callable[[int], Any], samples: int, block: int, label: str
) -> tuple[Any, Any]:
    """Some numbers of samples N, ending at the last, and the sums of the first N terms."""
    powers = np.arange(CHECKPOINTS, CHECKPOINTS * math.log10(samples)) / CHECKPOINTS
    N, sums = np.unique(np.append(np.rint(10**powers).astype(int), samples)), 0
    with progress(samples, label) as advance:
        for done in range(0, samples, block):
            size = min(block, samples - done)
            so_far = np.cumsum(terms(size), axis=-1)
            sums += so_far[..., np.clip(N - done, 1, size) - 1] * (done < N)
            advance(size)
    return N, sums


def block_size(state: LimitState) -> int:
    return min(SAMPLES_AT_ONCE, BLOCK // state.dimension)


def draw_points(state: LimitState, draw: Callable[[int], Any], size: int) -> Any:
    """draw(size); for a solver the first of a whole block, so that a longer study reuses them."""
    return np.array(draw(block_size(state)))[:, :size] if state.is_slow else draw(size)
