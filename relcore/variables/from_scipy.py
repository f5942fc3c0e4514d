"""scipy's continuous distributions in relcore's form, with their far tails checked and mended."""

import math
from collections.abc import Callable
from operator import attrgetter
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri_exp

from relcore.core.checks import Array, Mask
from relcore.core.standard_space import HORIZON
from relcore.variables.accuracy import UNDERFLOW, from_tails
from relcore.variables.discrete import Discrete, listed
from relcore.variables.distribution import Distribution

#: Many of scipy's quantiles go through 1 - q, and so drift or overflow beyond this z.
FAR = 5
#: The error in z up to which a quantile is kept: scipy's own, and the one that replaces it.
DRIFT, MENDED_DRIFT = 1e-8, 1e-4
#: Within this share of an end of the range, x has too few digits left to be checked.
AT_END = 1e-9
#: Bisection starts from sinh(REACH), or 1e130, quartile ranges out, and ends at rounding.
REACH, HALVINGS = 300.0, 56


def as_distribution(value: Any, name: str) -> Distribution:
    """One of relcore's distributions, or one of scipy's in relcore's form."""
    if isinstance(value, Distribution):
        return value
    if is_discrete(value):
        return Discrete(value, _label(value), name)
    if is_continuous(value):
        return _Scipy(value, name)
    if _kinds(value) & {"rv_continuous", "rv_discrete"}:
        raise ValueError(f"{name} is not frozen. Call it, as in norm(10, 1) or histogram().")
    raise ValueError(
        f"{name} is {value!r}. Give a distribution such as Normal(mean=10, std=1), or a frozen "
        "one of scipy's such as scipy.stats.norm(10, 1)."
    )


def is_discrete(value: Any) -> bool:
    """Whether it is a discrete distribution of scipy's, with its parameters given."""
    return bool(_kinds(value) & {"rv_discrete_frozen", "rv_sample", "DiscreteDistribution"})


def is_continuous(value: Any) -> bool:
    """Whether it is a continuous distribution of scipy's, with its parameters given."""
    if hasattr(value, "dist"):
        return "rv_continuous" in _kinds(value.dist)
    return hasattr(value, "iccdf") and not isinstance(value, type) and not is_discrete(value)


def _kinds(value: Any) -> set[str]:
    """The names of its classes. They tell what it is, without the slow import of scipy.stats."""
    return {kind.__name__ for kind in type(value).__mro__}


def _label(frozen: Any) -> str:
    if table := listed(frozen):
        return f"rv_discrete({len(table.xk)} values)"
    if not hasattr(frozen, "dist"):
        return " ".join(str(frozen).split())
    given = [*map(str, frozen.args), *(f"{k}={v}" for k, v in frozen.kwds.items())]
    return f"{frozen.dist.name}({', '.join(given)})"


class ScipyMaps(Distribution):
    """The maps of either kind of scipy's: the frozen `norm(10, 1)`, or the newer `Normal()`.

    Its parameters may be arrays, with an entry for each point. Where they are not valid it gives
    nan. Its moments are not found, since that may be slow.
    """

    mean = std = math.nan

    def __init__(self, frozen: Any) -> None:
        self.frozen, self._discrete = frozen, is_discrete(frozen)
        self.lower, self.upper = frozen.support()
        methods = attrgetter("ppf", "isf", "sf", "logsf", "std")
        if hasattr(frozen, "iccdf"):
            methods = attrgetter("icdf", "iccdf", "ccdf", "logccdf", "standard_deviation")
        self._ppf, self._isf, self._sf, self._logsf, self._std = methods(frozen)

    def _where(self, function: Callable[[Array], Array], values: Array, wanted: Mask) -> Array:
        """The function of the wanted values. Arrays of parameters need a value for each point."""
        if not wanted.any():
            return np.empty(0)
        return function(values)[wanted] if np.ndim(self.lower) else function(values[wanted])

    def _quantile(self, z: Array) -> Array:
        x, left, tail = np.empty(z.shape), z <= 0, ndtr(-abs(z))
        x[left], x[~left] = self._where(self._ppf, tail, left), self._where(self._isf, tail, ~left)
        return x

    def _from_standard(self, z: Array) -> Array:
        x = self._quantile(z)
        end = np.where(z > 0, self.upper, self.lower)
        at_end = np.isfinite(end) & np.isclose(x, end, rtol=AT_END, atol=0) & (abs(z) < HORIZON)
        suspect = np.array((abs(z) > FAR) & ~at_end & ~np.isnan(end))
        if suspect.any():  # clear those that map back to their z
            back = self._where(self._to_standard, x, suspect)
            suspect[suspect] = ~(abs(back - z[suspect]) < DRIFT)
        if suspect.any():
            mended = self._where(self._bisect, z, suspect)
            x[suspect] = np.where(np.isnan(mended) & np.isfinite(end[suspect]), x[suspect], mended)
        return x[()]

    def _to_standard(self, x: Array) -> Array:
        z = from_tails(self.frozen.cdf(x), self._sf(x))
        for side, log_tail in [(-1, self.frozen.logcdf), (1, self._logsf)]:
            lost = side * z > HORIZON  # the tail underflows, but not its logarithm
            if lost.any():
                z[lost] = -side * ndtri_exp(self._where(log_tail, x, lost))
        return z

    def _pdf(self, x: Array) -> Array:
        return self.frozen.pdf(x)

    def _bisect(self, z: Array) -> Array:
        """Solve for x = median + unit sinh(t); nan where scipy has lost the tail as well."""
        median = self.frozen.median()
        unit = np.sign(z) * (self._ppf(0.75) - self._ppf(0.25))
        near, far = np.zeros_like(z), np.full_like(z, REACH)
        with np.errstate(all="ignore"):
            for _ in range(HALVINGS):
                t = (near + far) / 2
                short = abs(self._to_standard(median + unit * np.sinh(t))) < abs(z)
                near, far = np.where(short, t, near), np.where(short, far, t)
            x = median + unit * np.sinh(far)
            return np.where(abs(self._to_standard(x) - z) < MENDED_DRIFT, x, np.nan)

    def _inside(self, z: Array) -> Array:
        if self._discrete:
            return self._count(np.clip(z, -HORIZON, HORIZON))
        low, high = (np.fmax(np.spacing(np.abs(x)), UNDERFLOW) for x in (self.lower, self.upper))
        return np.clip(self._from_standard(z), self.lower + low, self.upper - high)

    def _count(self, z: Array) -> Array:
        """A discrete quantile. Beyond FAR it walks on, in steps that double and then halve."""
        x, step = self._quantile(np.clip(z, -FAR, FAR)), np.sign(z) * (abs(z) > FAR)
        step[np.isnan(x)] = 0
        while step.any():
            last = x + step - (z > 0)
            edge = from_tails(self.frozen.cdf(last), self._sf(last))
            allowed = np.where(z > 0, edge < z, edge >= z)
            x, step = x + step * allowed, np.where(allowed, 2 * step, np.trunc(step / 2))
        return x

    def __repr__(self) -> str:
        return _label(self.frozen)


class _Scipy(ScipyMaps):
    """A variable in its own right, with one value of each parameter, and its moments."""

    _inside = Distribution._inside

    def __init__(self, frozen: Any, name: str) -> None:
        super().__init__(frozen)
        if np.ndim(median := frozen.median()) or not np.isfinite(median):
            raise ValueError(f"{name}: scipy's {self!r} needs valid parameters, one number each.")
        self.lower, self.upper = float(self.lower), float(self.upper)
        self.mean, self.std = float(frozen.mean()), float(self._std())
