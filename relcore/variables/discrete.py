"""scipy's discrete distributions in relcore's form: a staircase over the standard normal."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, Indices, as_floats
from relcore.variables.accuracy import UNDERFLOW, from_tails
from relcore.variables.distribution import Distribution

#: The values listed to each side of the median, tried in turn. The last takes about a second.
REACHES = 2 ** np.arange(6, 22, 3)
#: The probabilities must add up to one within this, which is scipy's rounding of a large count.
TOTAL_ERROR = 1e-7
STEP_ERROR = 1e-9  # the share of a tail's probability by which summing it may be out


class Discrete(Distribution):
    """X is the k-th value where Z lies between Phi^-1(F) of the value before and of its own.

    Each tail is summed from its own end, since scipy's quantiles are lost beyond 1 - 1e-16.
    """

    _discrete = True

    def __init__(self, frozen: Any, label: str, name: str) -> None:
        values, p = _table(frozen, f"{name}: scipy's {label}")
        self._label, self._values, self._edges = label, values, _edges(p)
        self.lower, self.upper = map(float, frozen.support())
        self.mean = float(p @ values)
        self.std = math.sqrt(p @ (values - self.mean) ** 2)
        order = _by_rarity(p) if listed(frozen) else slice(None)
        self._for_methods = values[order], _edges(p[order])

    def from_standard(self, z: ArrayLike) -> Array:
        return _staircase(self._values, self._edges, np.asarray(z, dtype=float))

    def to_standard(self, x: ArrayLike) -> Array:
        x, edges = np.asarray(x, dtype=float), np.concatenate([[-np.inf], self._edges, [np.inf]])
        return np.where(np.isnan(x), np.nan, edges[self._values.searchsorted(x, "right")])[()]

    _from_standard, _to_standard = from_standard, to_standard  # its ends are values like any other

    def ppf(self, p: ArrayLike) -> Array:
        """The top of a step belongs to that step, whichever way it was rounded."""
        p = as_floats(p, "p")
        return super().ppf(np.where(p < 1, p - STEP_ERROR * np.minimum(p, 1 - p), p))

    def _inside(self, z: Array) -> Array:
        return _staircase(*self._for_methods, z)

    def _pdf(self, x: Array) -> Array:
        raise ValueError(f"{self!r} is discrete, and has no density. Use cdf or sf.")

    def __repr__(self) -> str:
        return self._label


def listed(frozen: Any) -> Any:
    """The rv_discrete(values=...) behind it, or None."""
    source = getattr(frozen, "dist", frozen)
    return source if hasattr(source, "xk") else None


def _by_rarity(p: Array) -> Indices:
    """An order with the rarest values outermost on each side of the mode.

    A rare value between two likely ones is a thin slab of standard space, which no sampler finds.
    """
    mode = p.argmax()
    left, right = np.argsort(p[:mode], kind="stable"), np.argsort(-p[mode:], kind="stable")
    return np.concatenate([left, mode + right])


def _staircase(values: Array, edges: Array, z: Array) -> Array:
    return np.where(np.isnan(z), np.nan, values[edges.searchsorted(z)])[()]


def _edges(p: Array) -> Array:
    """The z at which each value gives way to the next."""
    return from_tails(np.cumsum(p)[:-1], np.cumsum(p[::-1])[-2::-1])


def _table(frozen: Any, subject: str) -> tuple[Array, Array]:
    """The values whose probability a float can hold, and those probabilities."""
    lower, upper = frozen.support()
    if np.ndim(lower) or np.ndim(median := frozen.median()) or not np.isfinite(median):
        raise ValueError(f"{subject} needs valid parameters, one number each.")
    if table := listed(frozen):
        values, p = table.xk + float(lower - table.xk[0]), table.pk
    else:
        for reach in REACHES:
            values = median + np.arange(-reach, reach + 1.0)
            p = frozen.pmf(values)
            if max(p[0], p[-1]) < UNDERFLOW and abs(p.sum() - 1) < TOTAL_ERROR:
                break
        else:
            raise ValueError(
                f"{subject} cannot be listed: between {lower:g} and {upper:g} it has millions of "
                "values that matter, or they are not whole steps apart. Give a continuous "
                "distribution, or the values themselves in rv_discrete(values=...)."
            )
    return values[p > 0], p[p > 0] / p.sum()
