"""What every random variable offers."""

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from relcore.core.checks import Array, Seed, as_count, as_floats, as_rng
from relcore.variables.accuracy import off_the_ends
from relcore.variables.frozen import Frozen

#: The step in z of a central difference, near the cube root of a float's precision.
STEP = 1e-5


class Distribution(Frozen, ABC):
    """A random variable, held as its map from a standard normal: X = F^-1(Phi(Z)).

    Each distribution writes this map without passing through a probability near one, which is
    what keeps both tails accurate. A distribution cannot be changed once made.

    Attributes
    ----------
    mean, std
        The mean and the standard deviation.
    lower, upper
        The ends of the range, which may be infinite.
    """

    mean: float
    std: float
    lower: float = -math.inf
    upper: float = math.inf
    _discrete = False

    # Each distribution gives three formulas. The public methods add constants and the range.
    @abstractmethod
    def _from_standard(self, z: Array) -> Array: ...

    @abstractmethod
    def _to_standard(self, x: Array) -> Array: ...

    @abstractmethod
    def _pdf(self, x: Array) -> Array: ...

    def from_standard(self, z: ArrayLike) -> Array:
        """x = F^-1(Phi(z)), which is as likely to be exceeded as the standard normal value z."""
        z = np.asarray(z, dtype=float)
        if self.std == 0:
            return self.mean + 0 * z
        with np.errstate(divide="ignore", over="ignore"):
            return self._inside(z)

    def to_standard(self, x: ArrayLike) -> Array:
        """z = Phi^-1(F(x)), infinite outside the range of X."""
        x = np.asarray(x, dtype=float)
        if self.std == 0:
            return np.where(x < self.mean, -np.inf, np.inf)[()]  # [()] unwraps a single number
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            z = self._to_standard(np.clip(x, self.lower, self.upper))
        return np.select([x <= self.lower, x >= self.upper], [-np.inf, np.inf], z)[()]

    def cdf(self, x: ArrayLike) -> Array:
        """P(X <= x)."""
        return ndtr(self.to_standard(x))

    def sf(self, x: ArrayLike) -> Array:
        """P(X > x), computed directly and not as one minus the cdf."""
        return ndtr(-self.to_standard(x))

    def ppf(self, p: ArrayLike) -> Array:
        """The fractile x = F^-1(p), with P(X <= x) = p. At 0 and 1 it is an end of the range.

        Within 1e-16 of one, p has no digits left; `from_standard` reaches farther.
        """
        p = as_floats(p, "p")
        if not ((p >= 0) & (p <= 1)).all():
            raise ValueError("p is a probability, and must lie between 0 and 1.")
        if self.std == 0:
            return self.mean + 0 * p
        inside = self.from_standard(ndtri(np.where((p > 0) & (p < 1), p, 0.5)))
        return np.select([p == 0, p == 1], [self.lower, self.upper], inside)[()]

    def pdf(self, x: ArrayLike) -> Array:
        """The density, zero outside the range of X."""
        x = np.asarray(x, dtype=float)
        if self.std == 0:
            raise ValueError(f"{self!r} is a constant, and has no density.")
        with np.errstate(all="ignore"):
            # A formula may be 0/0 at an end of the range, so it is read just inside.
            density = self._pdf(off_the_ends(x, self.lower, self.upper))
        return np.where((x < self.lower) | (x > self.upper) | np.isinf(x), 0.0, density)[()]

    def sample(self, size: int, *, rng: Seed = None) -> Array:
        """Draw independent values."""
        z = as_rng(rng).standard_normal(as_count(size, "size"))
        return self.from_standard(z)

    def _inside(self, z: Array) -> Array:
        """x, never rounded on to an end of the range, where g = X - lower would seem to fail."""
        return off_the_ends(self._from_standard(z), self.lower, self.upper)

    def _slope(self, z: Array) -> Array:
        """dx / dz."""
        return (self.from_standard(z + STEP) - self.from_standard(z - STEP)) / (2 * STEP)

    def _with_moments(self, mean: float, std: float) -> "Distribution":
        """The neighbour that sensitivities compare with: by default, shifted and stretched."""
        return _Stretched(self, mean, std)


class _Stretched(Distribution):
    """A sensitivity needs only its moments and its map from z."""

    _to_standard = _pdf = NotImplemented

    def __init__(self, parent: Distribution, mean: float, std: float) -> None:
        self.parent, self.mean, self.std = parent, mean, std

    def _from_standard(self, z: Array) -> Array:
        reduced = (self.parent.from_standard(z) - self.parent.mean) / self.parent.std
        return self.mean + self.std * reduced
