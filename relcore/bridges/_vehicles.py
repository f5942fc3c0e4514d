"""Moving loads on influence lines and surfaces, and Korea's KL-510 design load. kN and m."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relcore._checks import Array, as_amounts, as_count, as_floats, as_number, as_positive
from relcore._report import Report, Table, fixed

LANE, GAUGE, PLAY = 3.6, 1.8, 0.3  # a lane, a truck's track, and how far a load moves in its lane


@dataclass(frozen=True)
class Vehicle:
    """The loads of its `axles`, and the `gaps` between them."""

    axles: tuple[float, ...]
    gaps: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if as_amounts(self.axles, "axles").shape != (as_amounts(self.gaps, "gaps").size + 1,):
            raise ValueError("A vehicle has one gap fewer than it has axles.")

    def effect(self, x: ArrayLike, influence: ArrayLike) -> float:
        """The greatest sum of axle times ordinate, at any position and facing either way.

        The influence line is straight between the points x, and zero beyond them, so the greatest
        value has an axle on a point, or just off an end. For the most negative effect, negate the
        line.
        """
        x, influence = _line(x, influence)
        behind = np.append(0, np.cumsum(self.gaps))
        offsets = behind - behind[:, None]
        places = x[:, None, None] + np.vstack([offsets, -offsets])
        hair = 1e-9 * (x[-1] - x[0] + behind[-1])  # more than the rounding of a place
        nudged = places + np.array([-2, 0, 2])[:, None, None, None] * hair
        on_line = (nudged > x[0] - hair) & (nudged < x[-1] + hair)
        return float(max(((np.interp(places, x, influence) * on_line) @ self.axles).max(), 0))


#: The KL-510 truck, with its axles in the order that MIDAS gives them.
KL510 = Vehicle((48, 135, 135, 192), (3.6, 1.2, 7.2))


def lane_effect(x: ArrayLike, influence: ArrayLike, intensity: float) -> float:
    """The effect of a uniform load that covers just the positive parts of an influence line."""
    x, influence = _line(x, influence)
    high, low = np.maximum(influence[1:], influence[:-1]), np.minimum(influence[1:], influence[:-1])
    crossing = np.maximum(high, 0) ** 2 / np.where(low < 0, np.maximum(high, 0) - low, 1)
    return (
        as_number(intensity, "intensity")
        * float(np.diff(x) @ np.where(low >= 0, high + low, crossing))
        / 2
    )


def multiple_presence(lanes: int) -> float:
    """KL-510's reduction for several lanes loaded at once."""
    return (1.0, 0.9, 0.8, 0.7, 0.65)[min(as_count(lanes, "lanes"), 5) - 1]


def kl510_effect(x: ArrayLike, influence: ArrayLike, *, span: float, impact: float = 0.25) -> float:
    """One lane of KL-510: the truck alone, or three quarters of it with the lane load.

    The dynamic allowance `impact` applies to the truck only. The lane load is 12.7 kN/m, times
    (60 / span)^0.1 beyond 60 m. These rules are from secondary accounts of the Korean code; check
    them against it before any design. See the chapter "A PSC girder bridge".
    """
    truck = _dynamic_factor(impact) * KL510.effect(x, influence)
    return max(truck, 0.75 * truck + lane_effect(x, influence, _intensity(span)))


@dataclass(frozen=True, repr=False)
class LanePlacement(Report):
    """The greatest `effect`, with its multiple presence, and the centres of the `lanes` loaded."""

    effect: float
    lanes: tuple[float, ...]

    def _report(self) -> tuple[str, list[Table]]:
        rows = [
            ("effect", f"{self.effect:,.0f}"),
            ("lanes at", ", ".join(fixed(y, 2) for y in self.lanes)),
        ]
        return "Worst placing of KL-510", [Table([], rows)]


def worst_lanes(
    x: ArrayLike,
    y: ArrayLike,
    surface: ArrayLike,
    *,
    roadway: tuple[float, float],
    span: float,
    impact: float = 0.25,
) -> LanePlacement:
    """Place any number of KL-510 lanes across a deck, for the greatest effect.

    `surface[i, j]` is the effect of a unit load at y[i] across the deck and x[j] along it. It is
    straight between girders, and carries on straight over an overhang. Lanes are 3.6 m wide and
    move in steps of about 5 cm between the kerbs, `roadway`. Within its lane a truck's wheels, 1.8
    m apart, keep 0.6 m from the edges, and the lane load is 3 m wide.
    """
    from scipy.interpolate import make_interp_spline

    y, surface = as_floats(y, "y"), as_floats(surface, "surface")
    if surface.ndim != 2 or y.shape != surface.shape[:1] or y.size < 2 or (np.diff(y) <= 0).any():
        raise ValueError("y must rise, and surface must have one row for each y.")
    left, right = (as_number(kerb, "Each end of roadway") for kerb in roadway)
    if not LANE <= right - left <= 100:
        raise ValueError(f"The roadway is {right - left:g} m wide, and must be 3.6 to 100 m.")
    line = make_interp_spline(y, surface, k=1)
    # Steps from both kerbs, so that lanes can be packed against either.
    steps = np.arange(0, right - left - LANE + 1e-9, 0.05)
    centres = np.unique(np.append(left + LANE / 2 + steps, right - LANE / 2 - steps).round(9))
    shifts, strip = np.linspace(-PLAY, PLAY, 5), np.linspace(-1.45, 1.45, 30)
    truck, lane = np.zeros((2, len(centres)))
    for k, centre in enumerate(centres):
        truck[k] = max(
            KL510.effect(x, line(centre + s + np.array([-0.5, 0.5]) * GAUGE).mean(axis=0))
            for s in shifts
        )
        lane[k] = max(
            lane_effect(x, line(centre + s + strip).mean(axis=0), _intensity(span)) for s in shifts
        )
    truck *= _dynamic_factor(impact)

    options, clear = [], centres[:, None] - centres >= LANE - 1e-8
    for each in (truck, 0.75 * truck + lane):
        # The best total, and its lanes, for each position of the last lane.
        totals = each
        chosen: list[tuple[float, ...]] = [(float(centre),) for centre in centres]
        while np.isfinite(totals).any():
            best = int(totals.argmax())
            options.append(
                LanePlacement(
                    multiple_presence(len(chosen[best])) * float(totals[best]), chosen[best]
                )
            )
            before = np.where(clear, totals, -np.inf)
            totals = each + before.max(axis=1)
            chosen = [
                (*chosen[k], float(centre)) for k, centre in zip(before.argmax(axis=1), centres)
            ]
    return max(options, key=lambda option: option.effect)


def _dynamic_factor(impact: float) -> float:
    if not 0 <= as_number(impact, "impact") <= 1:
        raise ValueError(f"impact is a fraction from 0 to 1, such as 0.25 for 25%, not {impact}.")
    return 1 + impact


def _intensity(span: float) -> float:
    return 12.7 * min(1, 60 / as_positive(span, "span")) ** 0.1


def _line(x: ArrayLike, influence: ArrayLike) -> tuple[Array, Array]:
    x, influence = as_floats(x, "x"), as_floats(influence, "influence")
    if x.ndim != 1 or x.size < 2 or x.shape != influence.shape or (np.diff(x) <= 0).any():
        raise ValueError(
            "x must rise, with one ordinate for each. For a jump, use two close points."
        )
    return x, influence
