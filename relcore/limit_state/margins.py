"""Checks that what a user's function returns is a margin, and belongs to its own point alone."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relcore.core.checks import Array, is_number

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
    if isinstance(answer, tuple) and len(answer) > 1:
        raise NoMarginError(f"{subject} returned a tuple. Return several modes in a dict, by name.")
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


def as_modes(answer: Any, count: int, first: dict[Any, Any]) -> Array:
    """A row for each mode. `first` is filled at the first point, and keeps the modes' order.

    A check that no variable enters may be one number, but only if it never changes.
    """
    named = answer if isinstance(answer, Mapping) else {}
    if not named or (first and named.keys() != first.keys()):
        raise NoMarginError("The limit state must return the same named margins at every point.")
    rows = []
    for name in list(first or named):
        margin = named[name]
        if is_number(margin) and margin == first.get(name):
            margin = np.full(count, margin)
        rows.append(as_margins(margin, count, f"The mode {name}"))
        first.setdefault(name, rows[-1][0])
    return np.array(rows)
