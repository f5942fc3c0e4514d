"""The three ways to give a family: its moments, its own parameters, or a characteristic value."""

import math
from abc import abstractmethod
from typing import Any, Never

import numpy as np
from scipy.special import ndtri

from relcore.core.checks import as_number, as_positive
from relcore.variables.characteristic import means_by_search, means_in_proportion, trial_means
from relcore.variables.distribution import Distribution

#: The parameters that may be zero or negative.
SIGNED = ("location", "log_mean", "lower", "mode", "upper")


class Family(Distribution):
    """A distribution given by its moments, always those of the variable itself.

    Parameters
    ----------
    mean
        The mean. Or give `nominal` and `bias`, whose product it is.
    std
        The standard deviation; zero makes a constant. Or give `cov`, and std = cov * abs(mean).
    characteristic, fractile
        In place of the mean: a value, and the probability below it. With a `cov`, a positive value
        is taken to have a positive mean.
    median
        In place of the mean: the fractile 0.5.
    own
        In place of all these: the family's own parameters.
    """

    #: The family's own parameters, and those of them that are zero unless given.
    _own: tuple[str, ...] = ()
    _optional: tuple[str, ...] = ()
    #: The ends of the range that may be chosen whichever way the family is given.
    _free_ends: tuple[str, ...] = ()

    def __init__(
        self,
        *unnamed: Never,
        mean: float | None = None,
        std: float | None = None,
        cov: float | None = None,
        nominal: float | None = None,
        bias: float | None = None,
        characteristic: float | None = None,
        fractile: float | None = None,
        median: float | None = None,
        **own: float,
    ) -> None:
        if unnamed:
            raise self._misgiven("name each number, as in mean=10, std=1.")
        for end in ("lower", "upper"):
            if end in own and end in self._own + self._free_ends:
                setattr(self, end, self._number(own[end], end))
        if self.lower >= self.upper:
            raise self._error(f"lower ({self.lower}) must be below upper ({self.upper}).")
        own = {name: value for name, value in own.items() if name not in self._free_ends}
        if median is not None:
            if characteristic is not None or fractile is not None:
                raise self._misgiven("a median is the fractile 0.5, so give only one of them.")
            characteristic, fractile = self._number(median, "median"), 0.5
        if own:
            others = {"mean": mean, "std": std, "cov": cov, "nominal": nominal, "bias": bias}
            others |= {"characteristic": characteristic, "fractile": fractile}
            self._read_own(own, [name for name, value in others.items() if value is not None])
            return
        if characteristic is None and fractile is None:
            self.mean = self._read_mean(mean, nominal, bias)
        elif mean is None and nominal is None and bias is None:
            self.mean = self._read_characteristic(characteristic, fractile, std, cov)
        else:
            raise self._misgiven("a characteristic value fixes the mean, so give only one of them.")
        self.std = self._read_std(std, cov)
        if self.std != 0:
            self._require_inside(self.mean, "the mean")
            self._fit()

    @abstractmethod
    def _fit(self) -> None:
        """Set the family's own parameters from the mean and the standard deviation."""

    @abstractmethod
    def _moments(self) -> tuple[float, float]:
        """The mean and the standard deviation from the family's own parameters."""

    @property
    def cov(self) -> float:
        """The coefficient of variation, std / abs(mean)."""
        return self.std / abs(self.mean) if self.mean else math.inf

    def _with_moments(self, mean: float, std: float) -> Distribution:
        return self._like(mean=mean, std=std)

    def _like(self, **moments: Any) -> "Family":
        return type(self)(**moments, **{end: getattr(self, end) for end in self._free_ends})

    def __repr__(self) -> str:
        shown = ("mean", "std") if math.isfinite(self.std) else self._own
        shown += self._free_ends if self.lower or self.upper < math.inf else ()
        given = ", ".join(f"{name}={getattr(self, name):.6g}" for name in shown)
        return f"{type(self).__name__}({given})"

    def _read_own(self, own: dict[str, Any], others: list[str]) -> None:
        if foreign := [name for name in own if name not in self._own]:
            fault = f"it does not take {', '.join(foreign)}."
            if "lower" in foreign or "upper" in foreign:
                fault += " To cut it off, use Truncated(parent, lower=..., upper=...); to shift it,"
                fault += " loc in scipy.stats."
            raise self._misgiven(fault)
        if others:
            raise self._misgiven(f"{', '.join(own)} cannot go with {', '.join(others)}.")
        own = dict.fromkeys(self._optional, 0.0) | own
        if missing := [name for name in self._own if name not in own]:
            raise self._misgiven(f"{missing[0]} is missing.")
        for name, value in own.items():
            read = as_number if name in SIGNED else as_positive
            setattr(self, name, read(value, f"{type(self).__name__}: {name}"))
        with np.errstate(over="ignore"):
            self.mean, self.std = map(float, self._moments())
        if not self.std > 0:
            raise self._error("these parameters are too extreme for its scatter to be computed.")

    def _read_characteristic(self, value: Any, fractile: Any, std: Any, cov: Any) -> float:
        if value is None or fractile is None:
            raise self._misgiven("characteristic and fractile go together.")
        value = self._number(value, "characteristic")
        if not 0 < self._number(fractile, "fractile") < 1:
            raise self._error(
                "fractile is the probability below the characteristic value, such as 0.05 or "
                f"0.98, and not {fractile}."
            )
        self._require_inside(value, "the characteristic value")
        means = self._means_with(value, ndtri(fractile), std, cov)
        if len(means) != 1:
            found = " and ".join(f"{mean:.6g}" for mean in means)
            fault = f"the means {found} each put" if means else "no suitable mean puts"
            raise self._error(
                f"with this scatter, {fault} the {fractile:g} fractile at {value:g}. Check that "
                "fractile is the probability below the value, or give the mean itself."
            )
        return means[0]

    def _means_with(self, value: float, z: float, std: Any, cov: Any) -> list[float]:
        """The means at which the variable is `value` where the standard normal is z."""

        def quantile(mean: float) -> float:
            return float(self._like(mean=mean, std=std, cov=cov).from_standard(z))

        if not self._read_scatter(std, cov):
            return [value]
        if self.lower == -math.inf and cov is None:  # the mean only shifts it
            return [value - quantile(0.0)]
        if self.lower in (0, -math.inf) and self.upper == math.inf and std is None:
            means = means_in_proportion(value, quantile, self.lower)
        else:
            trials = trial_means(value, self.lower, self.upper, std or 0, cov or 0)
            means = means_by_search(value, quantile, trials)
        # A wide cov lets a hugely negative mean fit a positive load as well, which nobody intends.
        return [mean for mean in means if mean > 0 or value <= 0 or cov is None]

    def _require_inside(self, value: float, name: str) -> None:
        if not self.lower < value < self.upper:
            raise self._error(
                f"{name} must lie between {self.lower:g} and {self.upper:g}, the ends of its "
                f"range, not at {value:g}. Check the sign, or choose another family."
            )

    def _read_mean(self, mean: Any, nominal: Any, bias: Any) -> float:
        if mean is not None and nominal is None and bias is None:
            return self._number(mean, "mean")
        if mean is not None or nominal is None or bias is None:
            raise self._misgiven("give either mean, or both nominal and bias.")
        if self._number(bias, "bias") <= 0:
            raise self._error(f"bias is mean / nominal and must be positive, not {bias}.")
        return self._number(nominal, "nominal") * float(bias)

    def _read_std(self, std: Any, cov: Any) -> float:
        scatter = self._read_scatter(std, cov)
        if cov and self.mean == 0:
            raise self._error("a cov means nothing when the mean is zero. Give std instead.")
        return scatter if cov is None else scatter * abs(self.mean)

    def _read_scatter(self, std: Any, cov: Any) -> float:
        if (std is None) == (cov is None):
            raise self._misgiven("give exactly one of std and cov.")
        name, scatter = ("std", std) if cov is None else ("cov", cov)
        if self._number(scatter, name) < 0:
            raise self._error(f"{name} cannot be negative ({scatter}), even for a negative mean.")
        return float(scatter)

    def _number(self, value: Any, name: str) -> float:
        return as_number(value, f"{type(self).__name__}: {name}")

    def _error(self, message: str) -> ValueError:
        return ValueError(f"{type(self).__name__}: {message}")

    def _misgiven(self, fault: str) -> ValueError:
        own = " and ".join(f"{k} (optional)" if k in self._optional else k for k in self._own)
        return self._error(
            f"{fault} It takes std or cov with one of: mean; median; nominal and bias; "
            f"characteristic and fractile. Or it takes {own} alone."
        )
