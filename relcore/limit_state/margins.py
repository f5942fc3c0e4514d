"""Checks that what a user's function returns is a margin, and belongs to its own point alone."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relcore.core.checks import Array

#: g may differ by this share of its range between a point alone and in company, for rounding.
SAME_VALUE = 1e-4

ARRAYS = (
    "It receives arrays of many points and must treat each point on its own: write np.where for "
    "if, np.minimum and np.maximum for min and max, and np.sqrt for math.sqrt. Or wrap it in "
    "np.vectorize, which is slower."
)


class NoMarginError(ValueError):
    """The function returned something that no margin can be."""


def as_margins(answer: Any, count: int, subject: str = "The limit state") -> Array:
    g = np.ma.filled(answer, np.nan) if np.ma.isMaskedArray(answer) else np.asarray(answer)
    if g.dtype.kind not in "fiu":
        raise NoMarginError(
            f"{subject} returned {'None' if answer is None else g.dtype}. It must "
            "return a real margin, such as R - S, that is zero or less at failure."
        )
    if g.shape != (count,) and not g.size == count == 1:
        raise NoMarginError(f"{subject} returned shape {g.shape} for {count} points. {ARRAYS}")
    return g.astype(float, copy=False).reshape(count)


def require_same(alone: float, together: float, spread: float) -> None:
    allowed = SAME_VALUE * spread + 1e-9 * abs(alone)
    if alone != together and (abs(alone - together) > allowed or np.isnan(alone)):
        raise NoMarginError(
            f"The limit state gives {alone:.8g} at a point alone, but {together:.8g} with other "
            f"points beside it, so it mixes points or draws random numbers of its own. {ARRAYS}"
        )


def as_modes(answer: Any, count: int, before: tuple[str, ...]) -> tuple[tuple[str, ...], Array]:
    """The names of the modes, in the order that they had `before`, and a row for each."""
    named = {str(k): value for k, value in answer.items()} if isinstance(answer, Mapping) else {}
    if not named or (before and named.keys() != set(before)):
        raise NoMarginError("The limit state must return the same named margins at every point.")
    rows = [as_margins(named[k], count, f"The mode {k}") for k in before or named]
    return before or tuple(named), np.array(rows)
