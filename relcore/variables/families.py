"""The named families, each given by its mean and its scatter, or by its own parameters.

Each has five formulas: `_fit` finds its parameters from the moments and `_moments` goes back,
`_from_standard` is x = F^-1(Phi(z)), `_to_standard` is z = Phi^-1(F(x)), and `_pdf` is the density.
In scipy's names, ndtr(z) is Phi(z), log_ndtr(z) is ln Phi(z), and ndtri_exp(y) is Phi^-1(e^y). So
ln F is log_ndtr(z) and ln(1 - F) is log_ndtr(-z), and both keep their digits far into the tails.
"""

import math
from functools import cached_property, wraps
from typing import Any, Never

import numpy as np
from scipy import special
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from relcore.core.checks import Array, Seed, as_count, as_positive, as_rng
from relcore.core.standard_space import normal_pdf
from relcore.variables.accuracy import by_tail, from_tails
from relcore.variables.characteristic import RATIOS, means_by_search
from relcore.variables.distribution import Distribution
from relcore.variables.family import Family

#: The covs for which a Weibull's or a Fréchet's shape can be solved for without losing its digits.
LEAST_COV, MOST_COV = 1e-5, 100
#: Values of the power 1 / shape or -1 / shape that bracket it. At -1/2 the cov is infinite.
WEIBULL_POWER, FRECHET_POWER = 20, -0.5 + 1e-12
#: The power is solved for to rounding.
POWER_ERROR = 1e-15
#: A chi-square's std, if it is given, may have been rounded to about four figures.
ROUNDED_STD = 1e-3


class Normal(Family):
    """X = mean + std Z. The usual model of a dead load."""

    _own = ("location", "scale")

    def _fit(self) -> None:
        self.location, self.scale = self.mean, self.std

    def _moments(self) -> tuple[float, float]:
        return self.location, self.scale

    def _from_standard(self, z: Array) -> Array:
        return self.location + self.scale * z

    def _to_standard(self, x: Array) -> Array:
        return (x - self.location) / self.scale

    def _pdf(self, x: Array) -> Array:
        return normal_pdf(self._to_standard(x)) / self.scale


class Lognormal(Family):
    """X = lower + exp(log_mean + log_std Z). The usual model of a resistance.

    `lower` is zero unless given. The mean, std and cov are those of X, shift included.

    Examples
    --------
    >>> import relcore as rc
    >>> R = rc.Lognormal(nominal=300, bias=1.12, cov=0.1)  # or mean=336, std=33.6
    >>> print(R.from_standard(0).round(2))  # the median, 336 / sqrt(1 + 0.1^2)
    334.33
    >>> round(rc.Lognormal(characteristic=355, fractile=0.05, cov=0.07).mean, 1)
    399.2
    >>> round(rc.Lognormal(log_mean=0, log_std=1, lower=10).mean, 3)  # 10 + sqrt(e)
    11.649
    """

    lower = 0.0
    _own, _free_ends = ("log_mean", "log_std"), ("lower",)

    @wraps(Family.__init__, assigned=())  # type: ignore[misc]
    def __init__(self, *unnamed: Never, **given: Any) -> None:
        if given.keys() - {"lower"} == {"median", "log_std"}:  # as a fragility curve is given
            excess = self._number(given.pop("median"), "median") - given.get("lower", 0)
            given["log_mean"] = math.log(as_positive(excess, "Lognormal: median less lower"))
        super().__init__(*unnamed, **given)

    def _fit(self) -> None:
        excess = self.mean - self.lower
        self.log_std = math.sqrt(math.log1p((self.std / excess) ** 2))
        self.log_mean = math.log(excess) - self.log_std**2 / 2

    def _moments(self) -> tuple[float, float]:
        excess = np.exp(self.log_mean + self.log_std**2 / 2)
        return self.lower + excess, excess * np.sqrt(np.expm1(self.log_std**2))

    def _from_standard(self, z: Array) -> Array:
        excess = np.exp(self.log_mean + self.log_std * z)
        return self.lower + excess if self.lower else excess

    def _to_standard(self, x: Array) -> Array:
        return (np.log(x - self.lower) - self.log_mean) / self.log_std

    def _pdf(self, x: Array) -> Array:
        return normal_pdf(self._to_standard(x)) / (self.log_std * (x - self.lower))


class _TypeI(Family):
    """X = location - side scale ln E, where E = -ln Phi(side Z) is a standard exponential."""

    _own = ("location", "scale")
    _side: int  # 1 for a largest value, and -1 for a smallest

    def _fit(self) -> None:
        self.scale = self.std * math.sqrt(6) / math.pi
        self.location = self.mean - self._side * np.euler_gamma * self.scale

    def _moments(self) -> tuple[float, float]:
        mean = self.location + self._side * np.euler_gamma * self.scale
        return mean, self.scale * math.pi / math.sqrt(6)

    def _from_standard(self, z: Array) -> Array:
        E = -log_ndtr(z if self._side > 0 else -z)
        return self.location - self._side * self.scale * np.log(E)

    def _to_standard(self, x: Array) -> Array:
        return self._side * ndtri_exp(-np.exp(self._side * (self.location - x) / self.scale))

    def _pdf(self, x: Array) -> Array:
        return _extreme_density(self._side * (self.location - x) / self.scale) / self.scale


class Gumbel(_TypeI):
    """Type I largest value, F = exp(-exp(-(x - location) / scale)). For a maximum load."""

    _side = 1

    def sample(self, size: int, *, rng: Seed = None) -> Array:
        """Draw independent values. -ln F is exponential, which is quicker to draw."""
        if self.std == 0:
            return super().sample(size, rng=rng)
        draws = as_rng(rng).standard_exponential(as_count(size, "size"))
        return self.location - self.scale * np.log(draws)


class GumbelMin(_TypeI):
    """Type I smallest value, 1 - F = exp(-exp((x - location) / scale))."""

    _side = -1


class _Power(Family):
    """X = lower + scale E^p, with p = -side / shape, and E and side as for a type I.

    Its mean is lower + scale Gamma(1 + p), and 1 + cov^2 = Gamma(1 + 2 p) / Gamma(1 + p)^2, where
    the cov is that of X - lower.
    """

    lower = 0.0
    _own = ("shape", "scale")
    _side: int

    def _fit(self) -> None:
        from scipy.optimize import brentq

        cov = self.std / (excess := self.mean - self.lower)
        if not LEAST_COV <= cov <= MOST_COV:
            raise self._error(f"the cov must lie between 1e-5 and 100, not at {cov:g}.")
        farthest = FRECHET_POWER if self._side > 0 else WEIBULL_POWER
        p = brentq(lambda p: _log_spread(p) - math.log1p(cov**2), 0, farthest, xtol=POWER_ERROR)
        self.shape, self.scale = 1 / abs(p), excess / math.gamma(1 + p)

    def _moments(self) -> tuple[float, float]:
        p = -self._side / self.shape
        excess = self.scale * special.gamma(1 + p) if p > -1 else math.inf
        if abs(p) < LEAST_COV / 2:  # the cov, about 1.28 p, has lost its digits
            return self.lower + excess, math.nan
        cov = np.sqrt(np.expm1(_log_spread(p))) if p > -0.5 else math.inf
        return self.lower + excess, excess * cov

    def _from_standard(self, z: Array) -> Array:
        return self.lower + self.scale * (-log_ndtr(self._side * z)) ** (-self._side / self.shape)

    def _to_standard(self, x: Array) -> Array:
        E = ((x - self.lower) / self.scale) ** (-self._side * self.shape)
        return self._side * ndtri_exp(-E)

    def _pdf(self, x: Array) -> Array:
        log_E = -self._side * self.shape * np.log((x - self.lower) / self.scale)
        return _extreme_density(log_E) * self.shape / (x - self.lower)


class Frechet(_Power):
    """Type II largest value, F = exp(-(x / scale)^-shape). For a heavy-tailed maximum."""

    _side = 1


class Weibull(_Power):
    """Type III smallest value, 1 - F = exp(-((x - lower) / scale)^shape). For a brittle strength.

    The threshold `lower` is zero unless given.
    """

    _side = -1
    _free_ends = ("lower",)


class _FixedShape(Family):
    """With no scatter given, it starts at `lower`, by default zero, and that fixes its scatter."""

    #: Its std over the distance from `lower` to its mean.
    _spread: float

    @wraps(Family.__init__, assigned=())  # type: ignore[misc]
    def __init__(self, *unnamed: Never, **given: Any) -> None:
        if not given or any(given.get(name) is not None for name in ("std", "cov", self._own[0])):
            super().__init__(*unnamed, **given)
            return
        lower = self.lower = self._number(given.pop("lower", 0), "lower")
        if "nominal" in given:
            ways = (given.pop(name, None) for name in ("mean", "nominal", "bias"))
            given["mean"] = self._read_mean(*ways)
        for name in given.keys() & {"mean", "median", "characteristic"}:
            self._require_inside(self._number(given[name], name), f"the {name}")
            given[name] -= lower
        std = type(self)(*unnamed, **given | {"cov": self._spread}).std
        super().__init__(mean=lower + std / self._spread, std=std)
        self.lower = lower  # as given, and not rounded through the moments


class Exponential(_FixedShape):
    """1 - F = exp(-(x - lower) / std). The mean alone will do, and a std too shifts it."""

    _spread = 1.0
    _own, _optional = ("rate", "lower"), ("lower",)

    def _fit(self) -> None:
        self.rate, self.lower = 1 / self.std, self.mean - self.std

    def _moments(self) -> tuple[float, float]:
        return self.lower + 1 / self.rate, 1 / self.rate

    def _from_standard(self, z: Array) -> Array:
        return self.lower - self.std * log_ndtr(-z)

    def _to_standard(self, x: Array) -> Array:
        return -ndtri_exp((self.lower - x) / self.std)

    def _pdf(self, x: Array) -> Array:
        return np.exp((self.lower - x) / self.std) / self.std


class Rayleigh(_FixedShape):
    """1 - F = exp(-((x - lower) / scale)^2 / 2). The mean alone will do, and a std shifts it."""

    _spread = math.sqrt(4 / math.pi - 1)
    _own, _optional = ("scale", "lower"), ("lower",)

    def _fit(self) -> None:
        self.scale = self.std / math.sqrt(2 - math.pi / 2)
        self.lower = self.mean - self.scale * math.sqrt(math.pi / 2)

    def _moments(self) -> tuple[float, float]:
        mean = self.lower + self.scale * math.sqrt(math.pi / 2)
        return mean, self.scale * math.sqrt(2 - math.pi / 2)

    def _from_standard(self, z: Array) -> Array:
        return self.lower + self.scale * np.sqrt(-2 * log_ndtr(-z))

    def _to_standard(self, x: Array) -> Array:
        return -ndtri_exp(-0.5 * ((x - self.lower) / self.scale) ** 2)

    def _pdf(self, x: Array) -> Array:
        y = (x - self.lower) / self.scale
        return y * np.exp(-(y**2) / 2) / self.scale


class Pareto(Family):
    """1 - F = (lower / x)^shape. A tail that falls only as a power of x."""

    lower = 0.0
    _own = ("shape", "lower")

    def _fit(self) -> None:
        self.shape = 1 + math.sqrt(1 + self.cov**-2)
        self.lower = self.mean * (1 - 1 / self.shape)

    def _moments(self) -> tuple[float, float]:
        k, lower = self.shape, as_positive(self.lower, "Pareto: lower")
        mean = lower * k / (k - 1) if k > 1 else math.inf
        return mean, mean / math.sqrt(k * (k - 2)) if k > 2 else math.inf

    def _from_standard(self, z: Array) -> Array:
        return self.lower * np.exp(-log_ndtr(-z) / self.shape)

    def _to_standard(self, x: Array) -> Array:
        return -ndtri_exp(-self.shape * np.log1p((x - self.lower) / self.lower))

    def _pdf(self, x: Array) -> Array:
        return self.shape / x * (self.lower / x) ** self.shape


class Laplace(Family):
    """Two exponential tails, with density exp(-abs(x - mean) / scale) / (2 scale)."""

    _own = ("location", "scale")

    def _fit(self) -> None:
        self.location, self.scale = self.mean, self.std / math.sqrt(2)

    def _moments(self) -> tuple[float, float]:
        return self.location, self.scale * math.sqrt(2)

    def _from_standard(self, z: Array) -> Array:
        return self.mean - np.sign(z) * self.scale * (math.log(2) + log_ndtr(-abs(z)))

    def _to_standard(self, x: Array) -> Array:
        y = (x - self.mean) / self.scale
        return -np.sign(y) * ndtri_exp(-abs(y) - math.log(2))

    def _pdf(self, x: Array) -> Array:
        return np.exp(-abs(x - self.mean) / self.scale) / (2 * self.scale)


class Gamma(Family):
    """Density proportional to x^(shape - 1) exp(-x / scale). For a sustained live load."""

    lower = 0.0
    _own: tuple[str, ...] = ("shape", "scale")

    def _fit(self) -> None:
        self.shape, self.scale = self.cov**-2, self.std**2 / self.mean

    def _moments(self) -> tuple[float, float]:
        return self.shape * self.scale, math.sqrt(self.shape) * self.scale

    def _from_standard(self, z: Array) -> Array:
        k = self.shape
        y = by_tail(z, lambda p: special.gammaincinv(k, p), lambda q: special.gammainccinv(k, q))
        return self.scale * y

    def _to_standard(self, x: Array) -> Array:
        y = x / self.scale
        return from_tails(special.gammainc(self.shape, y), special.gammaincc(self.shape, y))

    def _pdf(self, x: Array) -> Array:
        y, k = x / self.scale, self.shape
        return np.exp(special.xlogy(k - 1, y) - y - special.gammaln(k)) / self.scale


class ChiSquare(Gamma):
    """The gamma variable whose mean is its degrees of freedom, so that std = sqrt(2 mean).

    `degrees`, the mean or a characteristic value is enough. A std or cov, if given, must agree.
    """

    _own = ("degrees",)

    @cached_property
    def degrees(self) -> float:
        """The degrees of freedom."""
        return self.mean

    def _moments(self) -> tuple[float, float]:
        self.shape, self.scale = self.degrees / 2, 2.0
        return super()._moments()

    def _means_with(self, value: float, z: float, std: Any, cov: Any) -> list[float]:
        def quantile(mean: float) -> float:
            return float(ChiSquare(mean=mean).from_standard(z))

        return means_by_search(value, quantile, value * RATIOS)

    def _read_std(self, std: Any, cov: Any) -> float:
        implied = math.sqrt(2 * abs(self.mean))
        given = implied if std is None and cov is None else super()._read_std(std, cov)
        if not math.isclose(given, implied, rel_tol=ROUNDED_STD):
            raise self._error(f"this mean fixes std at {implied:g}. Omit it, or use Gamma.")
        return implied

    def _with_moments(self, mean: float, std: float) -> Distribution:
        return Gamma(mean=mean, std=std)


class Uniform(Family):
    """Equally likely between `lower` and `upper`. Give those two, or the moments."""

    _own = ("lower", "upper")

    def _fit(self) -> None:
        half = math.sqrt(3) * self.std
        self.lower, self.upper = self.mean - half, self.mean + half

    def _moments(self) -> tuple[float, float]:
        return (self.lower + self.upper) / 2, (self.upper - self.lower) / math.sqrt(12)

    def _from_standard(self, z: Array) -> Array:
        inset = (self.upper - self.lower) * ndtr(-abs(z))
        return np.where(z <= 0, self.lower + inset, self.upper - inset)

    def _to_standard(self, x: Array) -> Array:
        width = self.upper - self.lower
        return from_tails((x - self.lower) / width, (self.upper - x) / width)

    def _pdf(self, x: Array) -> Array:
        return np.where(np.isnan(x), np.nan, 1 / (self.upper - self.lower))


class Triangular(Family):
    """A density that rises straight from `lower` to `mode`, and falls straight to `upper`.

    It takes those three, or else moments, which make it symmetric.
    """

    _own = ("lower", "mode", "upper")

    def _fit(self) -> None:
        half = math.sqrt(6) * self.std
        self.lower, self.mode, self.upper = self.mean - half, self.mean, self.mean + half

    def _moments(self) -> tuple[float, float]:
        rise, fall = self.mode - self.lower, self.upper - self.mode
        if min(rise, fall) < 0:
            raise self._error(f"the mode, {self.mode:g}, must lie from lower to upper.")
        return self.mode + (fall - rise) / 3, math.sqrt((rise**2 + rise * fall + fall**2) / 18)

    def _with_moments(self, mean: float, std: float) -> Distribution:
        return Distribution._with_moments(self, mean, std)

    def _from_standard(self, z: Array) -> Array:
        width, rise = self.upper - self.lower, self.mode - self.lower
        left = self.lower + np.sqrt(ndtr(z) * width * rise)
        right = self.upper - np.sqrt(ndtr(-z) * width * (width - rise))
        return np.where(ndtr(z) * width < rise, left, right)

    def _to_standard(self, x: Array) -> Array:
        below, above = self._pdf(x) * np.array([x - self.lower, self.upper - x]) / 2
        return np.where(x < self.mode, ndtri(below), -ndtri(above))

    def _pdf(self, x: Array) -> Array:
        end = np.where(x < self.mode, self.lower, self.upper)
        return 2 / (self.upper - self.lower) * (x - end) / (self.mode - end)

    def __repr__(self) -> str:
        return f"Triangular(lower={self.lower:g}, mode={self.mode:g}, upper={self.upper:g})"


class Beta(Family):
    """Density proportional to (x - lower)^(a - 1) (upper - x)^(b - 1), by default on 0 to 1."""

    lower, upper = 0.0, 1.0
    _own, _free_ends = ("a", "b"), ("lower", "upper")

    def _fit(self) -> None:
        below, above = self.mean - self.lower, self.upper - self.mean
        total = below * above / self.std**2 - 1  # a + b
        if total <= 0:
            most = math.sqrt(below * above)
            raise self._error(f"std must be below {most:g} for this mean. Or widen the range.")
        self.a, self.b = total * below / (below + above), total * above / (below + above)

    def _moments(self) -> tuple[float, float]:
        total, width = self.a + self.b, self.upper - self.lower
        std = width / total * math.sqrt(self.a * self.b / (total + 1))
        return self.lower + width * self.a / total, std

    def _from_standard(self, z: Array) -> Array:
        width = self.upper - self.lower
        return by_tail(
            z,
            lambda p: self.lower + width * special.betaincinv(self.a, self.b, p),
            lambda q: self.upper - width * special.betaincinv(self.b, self.a, q),
        )

    def _to_standard(self, x: Array) -> Array:
        width = self.upper - self.lower
        cdf = special.betainc(self.a, self.b, (x - self.lower) / width)
        sf = special.betainc(self.b, self.a, (self.upper - x) / width)
        return from_tails(cdf, sf)

    def _pdf(self, x: Array) -> Array:
        width = self.upper - self.lower
        below = special.xlogy(self.a - 1, (x - self.lower) / width)
        above = special.xlogy(self.b - 1, (self.upper - x) / width)
        return np.exp(below + above - special.betaln(self.a, self.b)) / width


def _extreme_density(y: Array) -> Array:
    """The density of the logarithm of an exponential variable, behind all the extreme types."""
    return np.exp(y - np.exp(y))


def _log_spread(p: float) -> float:
    """ln(1 + cov^2) of E^p, with E exponential."""
    return special.gammaln(1 + 2 * p) - 2 * special.gammaln(1 + p)
