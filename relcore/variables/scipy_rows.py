"""A distribution of scipy's whose parameters are arrays, with one entry for each point."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relcore.core.checks import Array, Mask
from relcore.core.standard_space import HORIZON
from relcore.variables.accuracy import UNDERFLOW, from_tails
from relcore.variables.from_scipy import FAR, _Scipy, is_discrete


class ScipyRows(_Scipy):
    """Only its two maps are of use. They give nan where the parameters are not valid."""

    mean = std = math.nan

    def __init__(self, frozen: Any) -> None:
        self._adopt(frozen)
        self._discrete = is_discrete(frozen)
        self.lower, self.upper = frozen.support()

    def _where(self, function: Callable[[Array], Array], values: Array, wanted: Mask) -> Array:
        return function(values)[wanted] if wanted.any() else np.empty(0)

    def _inside(self, z: Array) -> Array:
        if self._discrete:
            return self._count(np.clip(z, -HORIZON, HORIZON))
        low, high = (
            np.fmax(np.spacing(np.abs(end)), UNDERFLOW) for end in (self.lower, self.upper)
        )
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
