"""The appendix's calculations by hand, written out with their numbers."""

from typing import Any

import numpy as np
from grillage import MIDDLE
from IPython.display import Markdown
from psc_bridge import studies
from psc_bridge.inputs import LANE
from scipy.interpolate import make_interp_spline

from relcore import bridges
from relcore.display import as_given, working

from .inputs import GirderDeck
from .loads import AXLES, BEHIND, Truck


def _listed(items: list[str], last: str = "and") -> str:
    return f" {last} ".join(
        filter(None, [", ".join(items[:-1]), items[-1]])
    ).replace("-", "−")


def one_lane(bridge: GirderDeck) -> Markdown:
    worst, area, dynamic = (
        Truck(bridge.span),
        bridge.span**2 / 8,
        1 + bridge.impact,
    )
    truck, lane = worst.totals.max(), bridge.lane_load * area
    alone, together = dynamic * truck, 0.75 * dynamic * truck + lane
    others = [k for k in range(4) if k != worst.axle]
    is_off = worst.at[0] < 0 or worst.at[-1] > bridge.span
    return working(
        r"""
        **Step 1. The ordinates.** Put axle <<axle>> at <<middle:i>> m. The four axles are then at <<at[0]:.1i>>,
        <<at[1]:.1i>>, <<at[2]:.1i>> and <<at[3]:.1i>> m. Each ordinate is half the distance to the
        nearer support<<off>>: <<eta[0]:.2i>>, <<eta[1]:.2i>>, <<eta[2]:.2i>> and <<eta[3]:.2i>> m.

        **Step 2. The truck.**

        <!-- truck -->
        $$
        <<P[0]>> \times <<eta[0]:.2i>> + <<P[1]>> \times <<eta[1]:.2i>> + <<P[2]>> \times <<eta[2]:.2i>>
        + <<P[3]>> \times <<eta[3]:.2i>> = <<truck:,.1f>>\ \text{kN·m} .
        $$

        With axle <<others>> at midspan, the same sum gives <<totals[0]:,.1f>>, <<totals[1]:,.1f>> or
        <<totals[2]:,.1f>> kN·m. So axle <<axle>> was the right choice<<although>>.

        <!-- lane -->
        **Step 3. The lane load.** The area is $<<bridge.span:i>>^2/8 = <<area:i>>$ m², and
        $<<bridge.lane_load:i>> \times <<area:i>> = <<lane:,.1f>>$ kN·m.<<reduced>>

        **Step 4. The worse case.** The truck alone gives
        $<<dynamic:i>> \times <<truck:,.1f>> = <<alone:,.0f>>$ kN·m. The two together give

        $$
        0.75 \times <<dynamic:i>> \times <<truck:,.1f>> + <<lane:,.1f>> = <<together:,.0f>>\ \text{kN·m} ,
        $$

        <!-- governs -->
        <<governs>>.
        """,
        bridge=bridge,
        axle=worst.axle + 1,
        middle=bridge.span / 2,
        at=worst.at,
        off=", or zero off the span" if is_off else "",
        eta=worst.ordinates,
        P=AXLES,
        truck=truck,
        others=_listed([str(k + 1) for k in others], "or"),
        totals=worst.totals[others],
        although=""
        if worst.axle == AXLES.argmax()
        else ", although it is not the heaviest",
        area=area,
        lane=lane,
        reduced=" (KL-510 lowers its lane load beyond 60 m.)"
        if bridge.span > 60
        else "",
        dynamic=dynamic,
        alone=alone,
        together=together,
        governs="which governs"
        if together >= alone
        else "so the truck alone governs",
    )


def centres_of_loads(
    bridge: GirderDeck, placing: bridges.LanePlacement
) -> np.ndarray:
    """Each load is 3 m wide, and keeps to the near side of its lane."""
    width = studies.lane_width(bridge.deck.width - 2 * bridge.barrier_width)
    return np.array(placing.lanes) - (width - 3) / 2


def _lane_by_lane(
    bridge: GirderDeck, trucks: np.ndarray, spread: np.ndarray
) -> tuple[str, np.ndarray]:
    """The sums for the worse of KL-510's two cases, and each lane's moment."""
    dynamic = 1 + bridge.impact
    each = 0.75 * dynamic * trucks + spread
    sum_of_one = (
        r"0.75 \times <<dynamic:i>> \times <<truck:,.1f>> + <<spread:,.1f>>"
    )
    text = "So the near lane gives"
    if dynamic * trucks.sum() > each.sum():
        each, sum_of_one = dynamic * trucks, r"<<dynamic:i>> \times <<truck:,.1f>>"
        text = "But the trucks alone do more, so the near lane gives"
    for k in range(len(each)):
        is_last = k == len(each) - 1
        if k:
            text += "\n\nand the far one" if is_last else "\n\nthe next"
        line = sum_of_one + r" = <<moment:,.0f>>\ \text{kN·m} " + ",."[is_last]
        fields = {"truck": trucks[k], "spread": spread[k], "moment": each[k]}
        text += "\n\n" + str(
            working(f"$$\n{line}\n$$", fields, dynamic=dynamic).data
        )
    return text, each


def girder_1(
    bridge: GirderDeck,
    surface: np.ndarray,
    placing: bridges.LanePlacement,
    one_lane: float,
    inner: bridges.LanePlacement,
) -> Markdown:
    X, count = bridge.deck.X, len(placing.lanes)

    def line_at(y: Any) -> Any:
        """Girder 1's influence line for the mean of loads at the places y."""
        return make_interp_spline(bridge.deck.Y, surface, k=1)(y).mean(axis=0)

    centres = centres_of_loads(bridge, placing)
    trucks = np.array(
        [bridges.KL510.effect(X, line_at([y - 0.9, y + 0.9])) for y in centres]
    )
    strips = np.linspace(-1.45, 1.45, 30)
    areas = np.array(
        [bridges.lane_effect(X, line_at(y + strips), 1) for y in centres]
    )
    sums, each = _lane_by_lane(bridge, trucks, bridge.lane_load * areas)
    wheels = centres[0] + np.array([-0.9, 0.9])
    by_wheel = [line_at([y])[MIDDLE] for y in wheels]
    # The worst position has an axle on a station. The line is symmetric, so one way will do.
    positions = (X[:, None, None] + BEHIND - BEHIND[:, None]).reshape(-1, 4)
    ordinates = np.interp([Truck(bridge.span).at, *positions], X, line_at(wheels))
    worst = int((ordinates @ AXLES > (ordinates @ AXLES).max() - 1e-6).argmax())
    presence = bridges.multiple_presence(count)
    both, fair_share = presence * each.sum(), presence * count * one_lane / 4
    others = [as_given(y, 2) for y in centres[1:]]
    if count == 1:
        farther, total = (
            "No other lane is loaded.",
            "It is the only lane, and counts in full as",
        )
    elif count == 2 and centres[1] - centres[0] < LANE + 1e-6:
        farther = f"The second is one lane farther, at\n{others[0]} m."
        total = "The two together count as"
    else:
        farther, total = (
            f"The rest stand at {_listed(others)} m.",
            "Together they count as",
        )
    remark = ""
    if both > max(fair_share, inner.effect):
        remark = " An outer girder is the worse off, because it\nhas neighbours on one side only."
    elif inner.effect > placing.effect:
        remark = f" An inner girder is the worse off here, with {inner.effect:,.0f} kN·m."
    if abs(both - placing.effect) > 1:
        remark += " The search above found a little more, by moving the loads within their lanes."
    return working(
        r"""
        We can follow girder 1's number. The first lane begins <<begins:.2i>> m from the near edge, and its truck
        keeps 0.6 m inside it. So the wheels run at <<wheels[0]:.2i>> and <<wheels[1]:.2i>> m, and the
        truck is centred at <<centres[0]:.2i>> m. <<farther>>

        Each wheel carries half of its axle, so an axle's ordinate is the mean of the two under its
        wheels. For the near truck at midspan that is
        (<<by_wheel[0]:.3f>> + <<by_wheel[1]:.3f>>)/2 = <<mean:.3f>> m. Such means make an
        ordinary influence line, and the sums go as in the example. With the axles <<where>>,

        $$
        <<P[0]>> \times <<under_axles[0]:.3f>> + <<P[1]>> \times <<under_axles[1]:.3f>>
        + <<P[2]>> \times <<under_axles[2]:.3f>> + <<P[3]>> \times <<under_axles[3]:.3f>>
        = <<trucks[0]:,.0f>>\ \text{kN·m} .
        $$

        For the lane load we average the ordinates over its width of 3 m. That line has an area of
        <<lane_area:.2f>> m², and <<bridge.lane_load:i>> × <<lane_area:.2f>> = <<spread:,.1f>> kN·m. <<sums>>

        <<total>>
        <<presence:i>> × (<<each>>) = <<both:,.0f>> kN·m. Equal shares would
        have given each girder <<only>><<presence:i>> × <<count>> × <<one_lane:,.0f>> / 4 = <<fair_share:,.0f>> kN·m.<<remark>>
        """,
        bridge=bridge,
        begins=centres[0] - 1.5,
        wheels=wheels,
        centres=centres,
        farther=farther,
        by_wheel=by_wheel,
        mean=np.mean(by_wheel),
        where="in their worst places on it" if worst else "where they were",
        P=AXLES,
        under_axles=ordinates[worst],
        trucks=trucks,
        lane_area=areas[0],
        spread=bridge.lane_load * areas[0],
        sums=sums,
        total=total,
        presence=presence,
        each=" + ".join(f"{moment:,.0f}" for moment in each),
        both=both,
        only="only " if both > fair_share else "",
        count=count,
        one_lane=one_lane,
        fair_share=fair_share,
        remark=remark,
    )
