"""The kind and the limits of each input. The values are in the chapter's cells."""

from itertools import pairwise
from typing import Annotated

import numpy as np
from scipy.special import ndtr

import relcore as rc
from relcore import bridges
from relcore.display.inputs import Inputs, NotNegative, Positive, Within

MPA_PER_KSI, MICRONS_PER_INCH = 6.894757, 25_400

Years = Annotated[int, Within(1, 100)]
Part = Annotated[float, Within(0, 1, ends=False)]
#: A mean and a standard deviation.
Moments = tuple[Positive, Positive]


class Tie(Inputs):
    load_location: Positive
    load_scale: Positive
    stood: Years
    more: Years
    kinds: tuple[Positive, Positive, Positive]
    kind_shares: tuple[Part, Part]
    mean_R: Positive
    cov_R: Annotated[float, Within(0.01, 0.5)]
    rust_percent: Annotated[float, Within(0, 2)]
    carried: Positive
    gauged: Moments
    proof_loads: list[Positive]

    @property
    def years(self) -> int:
        return self.stood + self.more

    @property
    def R(self) -> rc.Lognormal:
        return rc.Lognormal(mean=self.mean_R, cov=self.cov_R)

    @property
    def S(self) -> rc.Gumbel:
        return rc.Gumbel(location=self.load_location, scale=self.load_scale)

    @property
    def shares(self) -> list[float]:
        """Of all three kinds."""
        return [*self.kind_shares, 1 - sum(self.kind_shares)]

    @property
    def strongest(self) -> float:
        """A strength that no tie reaches."""
        return float(self.R.from_standard(8))

    @property
    def points(self) -> int:
        """Enough strengths to follow the gauge's error, and a proof load's sharp edge."""
        step = min(self.gauged[1], self.mean_R / 250)
        return max(2001, int(self.strongest / step))

    def check(self) -> None:
        self.require(
            self.points <= 50_000,
            "The gauge is too precise for our sum by strips. Raise the error in gauged.",
        )
        self.require(
            [a < b for a, b in pairwise(self.kinds)],
            "Give three different kinds, with the weakest first.",
        )
        self.require(
            sum(self.kind_shares) < 1,
            "The kind_shares must add to less than 1, since the strongest kind "
            "takes what is left.",
        )
        left = np.maximum(1 - self.rust_percent / 100 * np.arange(self.years), 0)
        strong = self.R.from_standard(4.5)
        self.require(
            self.S.cdf(strong * left[: self.stood]).prod() > 0.1
            and self.S.cdf(strong) ** self.years > 0.1,
            "Hardly a tie could stand these winters, so there is no survivor to ask "
            "about. Raise mean_R, or lower the load, rust_percent or the years.",
        )
        self.require(
            self.S.cdf(self.kinds[2]) ** self.stood > 1e-3,
            "Even the strongest of the kinds could hardly stand these winters. "
            "Raise it, or lower the load or the years.",
        )
        self.require(
            abs(np.log(self.gauged[0] / self.mean_R)) < 8 * self.cov_R + 0.7,
            "No tie could give the reading in gauged. Bring it nearer to mean_R.",
        )
        self.require(
            max(self.carried, *self.proof_loads) < self.R.from_standard(25),
            "No tie could carry so heavy a test. Lower carried or proof_loads.",
        )


class Bar(Inputs):
    area: Positive
    service_load: Positive
    std_within: Positive
    mean_batch: Positive
    std_batch: Positive
    proof_load: Positive
    specimen: Positive
    specimens: list[Positive]

    @property
    def std(self) -> float:
        """Of the bar's yield stress."""
        return np.hypot(self.std_batch, self.std_within)

    @property
    def stress(self) -> float:
        """In service, in MPa."""
        return 1000 * self.service_load / self.area


class Girder(Inputs):
    girder_depth: Positive
    flange_width: Positive
    flange_thickness: Positive
    web_thickness: Positive
    steel_yield: Moments
    model_factor: Moments
    dead_moments: tuple[Positive, Positive, NotNegative]
    concrete_factor: Moments
    steel_factor: Moments
    asphalt_factor: Moments
    truck_moment: Moments
    truck_share: Moments
    impact_factor: Moments
    trucks_per_day: Annotated[float, Within(1)]
    truck_cov: Annotated[float, Within(0.01, 1)]
    first_rust: Moments
    rust_exponent: tuple[Annotated[float, Within(0.01, 1.5)], Positive]
    rust_correlation: Annotated[float, Within(-1, 1, ends=False)]
    served: Years
    ahead: Years
    last_age: Annotated[int, Within(2, 200)]
    readings: list[Positive]
    reading_error: Annotated[float, Within(0.05)]
    visible_depth: Positive

    @property
    def horizon(self) -> int:
        return self.served + self.ahead

    @property
    def oldest(self) -> int:
        """The age at which the curves end."""
        return max(self.last_age, self.horizon, self.served + 2)

    def check(self) -> None:
        self.require(
            2 * self.flange_thickness < self.girder_depth
            and self.web_thickness <= self.flange_width,
            "The two flanges must fit within girder_depth, and web_thickness must "
            "not exceed flange_width.",
        )
        for name in ("steel_yield", "model_factor", "truck_share", "impact_factor"):
            mean, std = getattr(self, name)
            self.require(
                std <= 0.3 * mean,
                f"As a normal variable, {name} would too often be negative. "
                "Keep its standard deviation within 0.3 times its mean.",
            )
        self.require(
            self.rust_exponent[1] <= 0.9 * self.rust_exponent[0],
            "With so much scatter the power law runs away. "
            "Keep the standard deviation of rust_exponent within 0.9 times its mean.",
        )
        self._check_correlation()
        self._check_survivors()

    def _check_correlation(self) -> None:
        one, two = (
            std / mean for mean, std in (self.first_rust, self.rust_exponent)
        )
        zetas = np.sqrt(np.log(1 + one**2) * np.log(1 + two**2))
        least, most = np.expm1([-zetas, zetas]) / (one * two)
        self.require(
            least < self.rust_correlation < most,
            "Two lognormal variables with these COVs can only have a rust_correlation "
            f"between {np.ceil(100 * least) / 100:.2f} and {np.floor(100 * most) / 100:.2f}.",
        )

    def _check_survivors(self) -> None:
        """Roughly, by the means and standard deviations of a new girder."""
        section = bridges.ISection(
            depth=self.girder_depth,
            flange_width=self.flange_width,
            flange_thickness=self.flange_thickness,
            web_thickness=self.web_thickness,
        )
        factors = self.concrete_factor, self.steel_factor, self.asphalt_factor
        dead = np.array(self.dead_moments) @ np.array(factors)[:, 0]
        strong = np.array([self.steel_yield, self.model_factor]).T
        live = np.array([self.truck_moment, self.truck_share, self.impact_factor]).T
        R = section.plastic_modulus() * strong[0].prod() / MPA_PER_KSI / 12
        S = live[0].prod()
        terms = [*R * strong[1] / strong[0], *S * live[1] / live[0]]
        self.require(
            ndtr((R - dead - S) / np.linalg.norm(terms)) > 1e-5,
            "Hardly a girder could carry these loads, so there is no survivor to ask "
            "about. Strengthen the section, or lighten the loads.",
        )
