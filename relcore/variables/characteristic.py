"""The mean at which a family has a code's characteristic value as one of its fractiles."""

import math
from collections.abc import Callable

import numpy as np

from relcore.core.checks import Array

#: The distances of the mean from the lower end that are tried, over that of the characteristic
#: value. They are 3% apart, and reach far beyond the scatter of any load or strength.
RATIOS = np.geomspace(1e-6, 1e6, 901)
#: The same for a mean that is bounded on both sides, as shares of its range.
SHARES = 1 / (1 + 1 / RATIOS)
#: A mean is solved for to this share of the gap between two trials, which is rounding.
MEAN_ERROR = 1e-15

#: The fractile as a function of the mean.
Quantile = Callable[[float], float]


def means_in_proportion(value: float, quantile: Quantile, lower: float) -> list[float]:
    """With a cov and no fixed end but zero, a fractile scales with a mean of either sign."""
    fractiles = {unit: quantile(unit) for unit in (-1.0, 1.0) if unit > lower}
    return [unit * value / x for unit, x in fractiles.items() if value * x > 0]


def trial_means(value: float, lower: float, upper: float, std: float, cov: float) -> Array:
    """Means that a variable with these ends can have. One of std and cov is zero."""
    if upper == math.inf:
        return lower + (value - lower) * RATIOS
    # Its variance must be below (mean - lower) (upper - mean), which holds between two roots.
    ends = np.roots([1 + cov**2, -(lower + upper), lower * upper + std**2]).real
    return ends.min() + np.ptp(ends) * SHARES


def means_by_search(value: float, quantile: Quantile, trials: Array) -> list[float]:
    """Every mean that fits. With a given std, a far fractile may fall as the mean rises."""
    from scipy.optimize import brentq

    def misfit(mean: float) -> float:
        try:
            return quantile(mean) - value
        except ValueError:  # the family cannot have this mean with this scatter
            return math.nan

    misfits = np.array([misfit(mean) for mean in trials])
    known = ~np.isnan(misfits)
    trials, above = trials[known], misfits[known] > 0
    brackets = [trials[k : k + 2] for k in np.flatnonzero(above[:-1] != above[1:])]
    return [brentq(misfit, a, b, xtol=MEAN_ERROR * (b - a)) for a, b in brackets]
