"""How the heaviest truck grows with the number that have crossed."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import as_amounts, plain

#: With fewer trucks the asymptotic mean of the largest drifts from the exact one.
LEAST_TRUCKS = 100


def heaviest_truck(years: ArrayLike, *, trucks_per_day: ArrayLike, cov: float) -> Any:
    """The mean effect of the heaviest truck so far, over that of the average truck.

    It is 1 + cov z, where z = a - (ln ln n + ln 4 pi - 2 gamma) / (2 a), with a = sqrt(2 ln n)
    and Euler's gamma, is the asymptotic mean of the largest of n standard normals. The trucks are
    independent and normal with this `cov`, and do not get heavier with time. An age under one year
    counts as one. See the chapter "Corrosion and β(t)".

    References
    ----------
    Cramér (1946). Mathematical Methods of Statistics. Princeton University Press.

    Examples
    --------
    >>> from relcore.bridges import heaviest_truck
    >>> round(heaviest_truck(50, trucks_per_day=850, cov=0.3), 1)  # z is 5.4 for 15.5 million
    2.6
    """
    trucks_per_year = 365 * as_amounts(trucks_per_day, "trucks_per_day")
    n = trucks_per_year * np.maximum(as_amounts(years, "years"), 1)
    if (n < LEAST_TRUCKS).any():
        raise ValueError("The asymptotic formula needs 100 trucks or more. Use Maximum for fewer.")
    if (as_amounts(cov, "cov") > 1).any():
        raise ValueError(f"cov is a fraction from 0 to 1, such as 0.2 for 20%, not {cov}.")
    a = np.sqrt(2 * np.log(n))
    z = a - (np.log(np.log(n)) + np.log(4 * np.pi) - 2 * np.euler_gamma) / (2 * a)
    return plain(1 + np.multiply(cov, z))
