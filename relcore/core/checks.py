"""Checks on arguments, and the error of a method that ends without an answer."""

import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Seed = int | np.random.Generator | None
#: A limit state as the methods see it: from points, one to a column, to a margin for each.
LimitFunction = Callable[[Array], Array]


class ConvergenceError(RuntimeError):
    """A search or a simulation ended without an answer that can be trusted.

    Attributes
    ----------
    result
        What the method had when it gave up, with its doubts among its `notes`; or None.
    """

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


def is_number(value: Any) -> bool:
    """Whether value is one real number, in any of Python's or numpy's forms."""
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and value.dtype.kind in "iuf"
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def is_list(value: Any) -> bool:
    """Whether value holds several things, as a word does not."""
    return isinstance(value, Iterable) and not isinstance(value, str)


def as_number(value: Any, name: str) -> float:
    if not is_number(value) or not math.isfinite(value):
        raise ValueError(f"{name} must be one finite number, not {value!r}.")
    return float(value)


def as_positive(value: Any, name: str) -> float:
    if as_number(value, name) <= 0:
        raise ValueError(f"{name} must be positive, not {value}.")
    return float(value)


def as_count(value: Any, name: str, least: int = 1, most: float = math.inf) -> int:
    """A whole number in a range. 1e6 passes, though Python makes it a float."""
    if as_number(value, name) % 1 or not least <= value <= most:
        allowed = f"from {least:,} to {most:,.0f}" if most < math.inf else f"of {least:,} or more"
        raise ValueError(f"{name} must be a whole number {allowed}, not {value}.")
    return int(value)


def as_rng(rng: Seed) -> np.random.Generator:
    return np.random.default_rng(as_count(rng, "rng", least=0) if np.isscalar(rng) else rng)


def require_unmasked(value: Any, name: str) -> None:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries. Leave them out, as .compressed() does.")


def require_one_order(named: Mapping[str, Any]) -> None:
    """Entries are matched by place, so pandas' labels must not say otherwise."""
    seen: dict[frozenset[Any], tuple[str, list[Any]]] = {}
    for name, value in named.items():
        for labels in map(list, value.axes) if hasattr(value, "iloc") else ():
            other, order = seen.setdefault(frozenset(labels), (name, labels))
            if order != labels:
                raise ValueError(
                    f"The labels of {' and '.join(dict.fromkeys([other, name]))} are the same but "
                    "in two orders, and entries are matched by place. Put them in one, with .loc."
                )


def as_floats(value: Any, name: str) -> Array:
    require_unmasked(value, name)
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "fiu" or np.isnan(array).any():
        raise ValueError(f"{name} must hold numbers only, in equal rows and without a nan.")
    return array.astype(float)


def as_amounts(value: Any, name: str) -> Array:
    """Finite numbers, none of them negative."""
    array = as_floats(value, name)
    if not (np.isfinite(array) & (array >= 0)).all():
        raise ValueError(f"{name} must be finite and not negative.")
    return array


def plain(value: Any) -> Any:
    """A float for a single problem, and the array as it is for a batch."""
    return value if np.ndim(value) else float(value)
