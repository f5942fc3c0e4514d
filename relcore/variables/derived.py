"""Distributions made from another: truncated, or the largest of n."""

import math
from typing import Any, Never

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri_exp

from relcore.core.checks import Array, as_positive, is_number
from relcore.core.standard_space import normal_pdf
from relcore.variables.accuracy import between, from_tails, moments
from relcore.variables.arguments import read_parent
from relcore.variables.distribution import Distribution

#: A cut must leave this much probability, or the tails of what is left would underflow.
LEAST_MASS = 1e-100
#: A parent's density below this is too near to underflow to be multiplied up.
LEAST_DENSITY = 1e-290
#: A maximum must have a quantile this far down its lower tail, where searches may go.
LOW_Z = -8.0


class Truncated(Distribution):
    """A distribution cut off at `lower`, `upper` or both, and scaled up to probability one.

    With P the parent's distribution function, F(x) = (P(x) - P(lower)) / (P(upper) - P(lower)).
    The parent's moments are those before the cut; `mean` and `std` are those after it.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.Truncated(rc.Normal(mean=0, std=1), lower=0).mean, 4)  # sqrt(2 / pi)
    0.7979
    """

    def __init__(
        self, parent: Any, *unnamed: Never, lower: float = -math.inf, upper: float = math.inf
    ) -> None:
        if unnamed:
            raise ValueError("Truncated: name each end, as in Truncated(parent, lower=0).")
        self.parent = read_parent(parent, "Truncated")
        if not (is_number(lower) and is_number(upper) and lower < upper):
            raise ValueError(
                f"Truncated: lower ({lower!r}) must be a number below upper ({upper})."
            )
        self.lower, self.upper = max(lower, self.parent.lower), min(upper, self.parent.upper)
        self._a, self._b = self.parent.to_standard([self.lower, self.upper])
        self._mass = between(self._a, self._b)
        if not self._mass > LEAST_MASS:
            raise ValueError(
                f"Truncated: {self.parent!r} has no probability between {lower} and {upper}."
            )
        self.mean, self.std = moments(self._from_standard)

    def _from_standard(self, z: Array) -> Array:
        parent_cdf = ndtr(self._a) + self._mass * ndtr(z)
        parent_sf = ndtr(-self._b) + self._mass * ndtr(-z)
        return self.parent.from_standard(from_tails(parent_cdf, parent_sf))

    def _to_standard(self, x: Array) -> Array:
        z = self.parent.to_standard(x)
        return from_tails(between(self._a, z) / self._mass, between(z, self._b) / self._mass)

    def _pdf(self, x: Array) -> Array:
        return self.parent.pdf(x) / self._mass

    def __repr__(self) -> str:
        return f"Truncated({self.parent!r}, lower={self.lower:g}, upper={self.upper:g})"


class Maximum(Distribution):
    """The largest of n independent values of the parent, F(x) = F_parent(x)^n.

    n need not be whole: 0.02 turns a fifty-year maximum into a yearly one.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.Maximum(rc.Normal(mean=0, std=1), n=2).mean, 4)  # 1 / sqrt(pi)
    0.5642
    """

    def __init__(self, parent: Any, *unnamed: Never, n: float | None = None) -> None:
        if unnamed or n is None:
            raise ValueError("Maximum: name the number, as in Maximum(parent, n=50).")
        self.parent, self.n = read_parent(parent, "Maximum"), as_positive(n, "Maximum: n")
        self.lower, self.upper = self.parent.lower, self.parent.upper
        if np.isnan(self._from_standard(np.array(LOW_Z))):
            raise ValueError(
                f"Maximum: n = {n:g} needs more of the lower tail of {self.parent!r} than scipy "
                "can give. Use one of relcore's families, or give the result itself."
            )
        self.mean, self.std = moments(self._from_standard)

    def _from_standard(self, z: Array) -> Array:
        return self.parent.from_standard(ndtri_exp(log_ndtr(z) / self.n))

    def _to_standard(self, x: Array) -> Array:
        return ndtri_exp(self.n * log_ndtr(self.parent.to_standard(x)))

    def _pdf(self, x: Array) -> Array:
        log_F, f = log_ndtr(self.parent.to_standard(x)), self.parent.pdf(x)
        density = self.n * np.exp((self.n - 1) * log_F + np.log(f))  # n F^(n - 1) f
        # Far down the parent's tail F and f both underflow. There it is phi(z) dz / dx.
        z = self._to_standard(x)
        by_slope = np.nan_to_num(normal_pdf(z) / self._slope(z))
        return np.where((f > LEAST_DENSITY) & np.isfinite(density), density, by_slope)

    def __repr__(self) -> str:
        return f"Maximum({self.parent!r}, n={self.n:g})"
