"""A kriging of each failure mode, from shared runs, and what they say of the system together."""

from typing import NamedTuple

import numpy as np

from relcore.core.checks import Array, Indices, Mask
from relcore.surrogates.kriging_fit import KrigingFit
from relcore.systems.arrangement import Arrangement


class Prediction(NamedTuple):
    """At each point: the system's margin in deviations, and the mode that decides its sign."""

    sureness: Array
    mode: Indices


class ModeFits(NamedTuple):
    """A limit state with no named modes has just one."""

    fits: list[KrigingFit]
    arrangement: Arrangement

    def fails(self, x: Array) -> Mask:
        return self.arrangement._margin(np.array([fit.mean(x) for fit in self.fits])) <= 0

    def predict(self, x: Array) -> Prediction:
        each = np.array([np.divide(*fit.predict(x)) for fit in self.fits])
        whole = self.arrangement._margin(each)
        return Prediction(whole, (each == whole).argmax(axis=0))

    def covariance(self, x: Array, mode: Indices) -> Array:
        """Of the deciding modes at these points. The errors of two modes are independent."""
        covariance = np.zeros((len(mode), len(mode)))
        for k in np.unique(mode):
            covariance[np.ix_(mode == k, mode == k)] = self.fits[k].covariance(x[:, mode == k])
        return covariance

    def alone(self, k: int) -> "ModeFits":
        return ModeFits([self.fits[k]], Arrangement.k_out_of_n(1, 1))
