"""Moving loads on influence lines and surfaces, and Korea's KL-510 design load. kN and m."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_amounts, as_count, as_floats, as_number, as_positive
from relcore.core.report import Report, Table, fixed

#: The width of a lane, and a truck's track.
LANE, GAUGE = 3.6, 1.8
#: A lane may be as narrow as its load, so a roadway of twice this width has two.
NARROWEST = 3.0
#: The lane load is 3 m wide, and is taken at the middles of thirty strips.
LANE_LOAD = np.linspace(-1.45, 1.45, 30)
#: The places tried for a load, as shares of the room in its lane; the step between lanes tried.
SHIFTS, STEP = np.linspace(-0.5, 0.5, 5), 0.05
#: A wider roadway, or a longer span, is surely in another unit than metres.
WIDEST, LONGEST = 100, 2500
#: More than the rounding of a position: in metres across the deck, and as a share along it.
SAME_PLACE = 1e-9
#: The centres of lanes are kept to this many decimals, so that two equal ones count once.
DECIMALS = 9
#: The share of the truck that acts together with the lane load.
TRUCK_WITH_LANE = 0.75


@dataclass(frozen=True)
class Vehicle:
    """The loads of its `axles`, and the `gaps` between them.

    Examples
    --------
    >>> from relcore.bridges import Vehicle
    >>> Vehicle(axles=(100, 100), gaps=(2,)).effect([0, 10, 20], [0, 5, 0])  # 100 x (5 + 4)
    900.0
    """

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
        # A row of the axles' places for each point, each axle that stands on it, and each way.
        places = x[:, None, None] + np.vstack([offsets, -offsets])
        ordinates = np.interp(places, x, influence)
        margin = SAME_PLACE * (x[-1] - x[0] + behind[-1])
        greatest = 0.0
        for nudge in (-2 * margin, 0, 2 * margin):  # an axle at an end may be on the line, or off
            on_line = (places + nudge > x[0] - margin) & (places + nudge < x[-1] + margin)
            greatest = np.maximum(greatest, ((ordinates * on_line) @ np.array(self.axles)).max())
        return float(greatest)


#: The KL-510 truck, with its axles in the order that MIDAS gives them.
KL510 = Vehicle((48, 135, 135, 192), (3.6, 1.2, 7.2))


def lane_effect(x: ArrayLike, influence: ArrayLike, intensity: float) -> float:
    """The effect of a uniform load that covers just the positive parts of an influence line.

    Examples
    --------
    >>> from relcore.bridges import lane_effect
    >>> lane_effect([0, 10, 20], [0, 5, 0], intensity=12)  # w L^2 / 8
    600.0
    """
    x, influence = _line(x, influence)
    high = np.maximum(influence[:-1], influence[1:]).clip(min=0)
    low = np.minimum(influence[:-1], influence[1:])
    # The mean positive ordinate of each piece: a trapezium, or a triangle if it crosses zero.
    triangle = high**2 / np.where(low < 0, high - low, 1) / 2
    mean = np.where(low >= 0, (high + low) / 2, triangle)
    return as_number(intensity, "intensity") * float(np.diff(x) @ mean)


def multiple_presence(lanes: int) -> float:
    """KL-510's reduction for several lanes loaded at once.

    Examples
    --------
    >>> from relcore.bridges import multiple_presence
    >>> [multiple_presence(lanes) for lanes in range(1, 7)]
    [1.0, 0.9, 0.8, 0.7, 0.65, 0.65]
    """
    return {1: 1.0, 2: 0.9, 3: 0.8, 4: 0.7}.get(as_count(lanes, "lanes"), 0.65)


def kl510_effect(x: ArrayLike, influence: ArrayLike, *, span: float, impact: float = 0.25) -> float:
    """One lane of KL-510: the truck alone, or three quarters of it with the lane load.

    Lengths are in metres, and loads in kN. The dynamic allowance `impact` applies to the truck
    only. The lane load is 12.7 kN/m, times (60 / span)^0.1 beyond 60 m. These rules are from
    secondary accounts of the Korean code; check them against it before any design. See the chapter
    "A PSC girder bridge".

    References
    ----------
    KDS 24 12 21, as the documentation of the package concreteproperties-kds gives it.

    Examples
    --------
    >>> from relcore.bridges import kl510_effect
    >>> kl510_effect([0, 1, 2], [0, 0.5, 0], span=2)  # the heaviest axle alone, 1.25 x 192 x 0.5
    120.0
    """
    truck = _dynamic_factor(impact) * KL510.effect(x, influence)
    return max(truck, TRUCK_WITH_LANE * truck + lane_effect(x, influence, _intensity(span)))


@dataclass(frozen=True, repr=False)
class LanePlacement(Report):
    """The greatest `effect`, with its multiple presence, and the centres of the `lanes` loaded."""

    effect: float
    lanes: tuple[float, ...]

    def _report(self) -> tuple[str, list[Table]]:
        centres = ", ".join(fixed(y, 2) for y in self.lanes)
        rows = [("effect", f"{self.effect:,.0f}"), ("lanes at", centres)]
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
    """The LanePlacement of any number of KL-510 lanes across a deck with the greatest effect.

    `surface[i, j]` is the effect of a unit load at y[i] across the deck and x[j] along it. It is
    straight between girders, and carries on straight over an overhang. Lanes are 3.6 m wide and
    move in steps of about 5 cm between the kerbs, `roadway`. Within its lane a truck's wheels, 1.8
    m apart, keep 0.6 m from the edges, and the lane load is 3 m wide. A roadway of 6 to 7.2 m has
    two lanes, each of half its width.

    Examples
    --------
    >>> from relcore.bridges import worst_lanes
    >>> lever_rule = [[0, 5, 0], [0, 0, 0]]  # for the girder at y = 0: lanes crowd towards it
    >>> worst_lanes([0, 10, 20], [0, 10], lever_rule, roadway=(0, 10), span=20).lanes
    (1.8, 5.4)
    """
    from scipy.interpolate import make_interp_spline

    y, surface = as_floats(y, "y"), as_floats(surface, "surface")
    if surface.ndim != 2 or y.shape != surface.shape[:1] or y.size < 2 or (np.diff(y) <= 0).any():
        raise ValueError("y must rise, and surface must have one row for each y.")
    centres, width = _lanes(roadway)
    shifts = SHIFTS * (width - NARROWEST)
    line_at = make_interp_spline(y, surface, k=1)
    truck, lane = np.zeros((2, len(centres)))
    for k, centre in enumerate(centres):
        # The influence line of a load is the mean of those under its wheels, or its strips.
        wheels = [line_at(at + np.array([-GAUGE, GAUGE]) / 2) for at in centre + shifts]
        strips = [line_at(at + LANE_LOAD) for at in centre + shifts]
        truck[k] = max(KL510.effect(x, lines.mean(axis=0)) for lines in wheels)
        lane[k] = max(lane_effect(x, lines.mean(axis=0), _intensity(span)) for lines in strips)
    truck *= _dynamic_factor(impact)
    cases = truck, TRUCK_WITH_LANE * truck + lane
    options = [option for effects in cases for option in _placements(centres, width, effects)]
    return max(options, key=lambda option: option.effect)


def _lanes(roadway: tuple[float, float]) -> tuple[Array, float]:
    """Centres in steps from both kerbs, so that lanes can pack against either; and their width."""
    if np.shape(roadway) != (2,):
        raise ValueError("roadway must be the places of its two kerbs, as in (0, 10).")
    left, right = (as_number(kerb, "Each end of roadway") for kerb in roadway)
    if not LANE <= right - left <= WIDEST:
        raise ValueError(f"The roadway is {right - left:g} m wide, and must be 3.6 to 100 m.")
    has_two = right - left >= 2 * NARROWEST - SAME_PLACE
    width = min(LANE, (right - left) / 2) if has_two else LANE
    steps = np.arange(0, right - left - width + SAME_PLACE, STEP)
    centres = np.append(left + width / 2 + steps, right - width / 2 - steps)
    return np.unique(centres.round(DECIMALS)), width


def _placements(centres: Array, width: float, effects: Array) -> Iterator[LanePlacement]:
    """The worst placing of one lane, of two, and so on, by dynamic programming."""
    fits_before = centres[:, None] - centres >= width - 10 * SAME_PLACE  # centres are rounded too
    # For each place of the last lane: the greatest total, and the lanes that give it.
    totals, lanes = effects, centres[:, None]
    while np.isfinite(totals).any():
        best = totals.argmax()
        effect = multiple_presence(lanes.shape[1]) * float(totals[best])
        yield LanePlacement(effect, tuple(lanes[best].tolist()))
        before = np.where(fits_before, totals, -np.inf)
        totals = effects + before.max(axis=1)
        lanes = np.column_stack([lanes[before.argmax(axis=1)], centres])


def _dynamic_factor(impact: float) -> float:
    if not 0 <= as_number(impact, "impact") <= 1:
        raise ValueError(f"impact is a fraction from 0 to 1, such as 0.25 for 25%, not {impact}.")
    return 1 + impact


def _intensity(span: float) -> float:
    if as_positive(span, "span") > LONGEST:
        raise ValueError(f"The span is {span:g} m, and may be up to {LONGEST:,}. Use metres.")
    return 12.7 * min(1, 60 / span) ** 0.1


def _line(x: ArrayLike, influence: ArrayLike) -> tuple[Array, Array]:
    x, influence = as_floats(x, "x"), as_floats(influence, "influence")
    if x.ndim != 1 or x.size < 2 or x.shape != influence.shape or (np.diff(x) <= 0).any():
        cure = "For a jump, use two close points."
        raise ValueError(f"x must rise, with one ordinate for each. {cure}")
    return x, influence
