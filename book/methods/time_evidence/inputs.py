"""The kind and the limits of each input. The values are in the chapter's cells."""

from itertools import pairwise
from typing import Annotated

import numpy as np

import relcore as rc
from relcore.display.inputs import Inputs, NotNegative, Positive, Within

Years = Annotated[int, Within(1, 100)]
Part = Annotated[float, Within(0, 1, ends=False)]
#: A mean and a standard deviation.
Moments = tuple[Positive, Positive]


class Tie(Inputs):
    reach: Positive
    rise: Positive
    load_location: Positive
    load_scale: Positive
    stood: Years
    more: Years
    kinds: tuple[Positive, Positive, Positive]
    kind_shares: tuple[Part, Part]
    mean_R: Positive
    cov_R: Annotated[float, Within(0.01, 0.5)]
    rust_percent: Annotated[float, Within(0, 2)]
    annual_target: Annotated[float, Within(0.5, 5)]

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
        """A strength that no tie reaches, with any COV that the explorer offers."""
        widest = rc.Lognormal(mean=self.mean_R, cov=max(self.cov_R, 0.22))
        return widest.from_standard(7)

    def check(self) -> None:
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


class SlowLoad(Inputs):
    mean_strength: Positive
    std_strength: Positive
    yearly_loss: NotNegative
    mean_load: Positive
    std_load: Positive
    ell: Positive
    period: Positive

    @property
    def steps(self) -> int:
        """In the period: enough to catch the load's peaks."""
        return 100 * int(np.ceil(self.period / self.ell / 10))

    def check(self) -> None:
        self.require(
            self.period <= 100 * self.ell,
            "So fast a load has too many peaks to simulate; the rusting beam shows "
            "how to treat one. Keep period within 100 times ell.",
        )


class RustingBeam(Inputs):
    span: Positive
    yield_stress: Moments
    width: Moments
    beam_depth: Moments
    shallow_depth: Positive
    force: Moments
    force_days: Annotated[float, Within(0, 60, ends=False)]
    rust_rate: NotNegative
    unit_weight: NotNegative
    beam_life: Years

    @property
    def last_rust(self) -> float:
        """In metres."""
        return self.rust_rate * self.beam_life / 1000

    @property
    def yearly_fall(self) -> float:
        """Of the force that the mean beam can carry, in the force's standard deviations."""
        b, d = self.width[0], self.beam_depth[0]
        lost = self.rust_rate * (2 * d**2 + 4 * b * d) * self.yield_stress[0]
        return lost / self.span / self.force[1]

    @property
    def steps(self) -> int:
        """In the life: one a year, or so many that the index falls by 0.25 in each."""
        return int(np.ceil(self.beam_life * max(1, self.yearly_fall / 0.25)))

    def check(self) -> None:
        self.require(
            2 * self.last_rust
            < min(self.width[0], self.beam_depth[0], self.shallow_depth),
            "The rust would eat right through the section. Lower rust_rate or "
            "beam_life, or raise width, beam_depth or shallow_depth, which are in metres.",
        )
        slope = np.sqrt(2) * 365 / self.force_days  # the force's, in the same unit
        self.require(
            self.yearly_fall < 0.05 * slope and self.steps <= 100,
            "The rust is not slow beside the changes of the force, as step 2 assumes. "
            "Lower rust_rate, or raise the force's standard deviation.",
        )
