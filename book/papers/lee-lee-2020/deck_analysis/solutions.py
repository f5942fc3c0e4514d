"""The solutions by hand to the appendix's exercises."""

import numpy as np
from IPython.display import Markdown

from relcore import bridges
from relcore.display import working

from .inputs import GirderDeck
from .workings import centres_of_loads


def quarter_point() -> Markdown:
    peak = 1 / (1 / 8.75 + 1 / 26.25)
    under = 35 * peak / 2
    return working(
        r"""
        $$
        \eta = \frac{1}{1/8.75 + 1/26.25} = <<peak:.4f>>\ \text{m} .
        $$

        By statics, a unit load at the section has a left reaction of 0.75, and the moment is
        $0.75 \times 8.75 = <<peak:.4f>>$ m too. The area is
        35 × <<peak:.4f>> / 2 = <<under:.2f>> m², so the lane load gives
        $12.7 \times <<under:.2f>> = <<moment:,.0f>>$ kN·m. That is three quarters of its moment at
        midspan.
        """,
        peak=peak,
        under=under,
        moment=12.7 * under,
    )


def rigid_section(
    bridge: GirderDeck, placing: bridges.LanePlacement, one_lane: float
) -> Markdown:
    y = bridge.deck.width / 2 - bridge.deck.Y
    e = bridge.deck.width / 2 - centres_of_loads(bridge, placing)
    shares = 1 / 4 + e * y[0] / (y @ y)
    presence = bridges.multiple_presence(len(e))
    rigid = presence * shares.sum() * one_lane
    sums = [
        rf"\frac14 {'-' if x < 0 else '+'} \frac{{{abs(x):.3f} \times {y[0]:.3f}}}{{{y @ y:.2f}}} = {share:.3f}"
        for x, share in zip(e, shares)
    ]
    why = (
        f"The hand rule gives {'more' if rigid > placing.effect else 'less'}, and it leaves out two things.\n"
        "Real girders resist twisting, which lessens the tilt and so spreads the load.\n"
        "Real cross beams bend, so more of a load stays on the girders near it."
    )
    return working(
        r"""
        The girders are at ±<<y[1]:i>> and ±<<y[0]:i>> m, so
        $\sum y_j^2$ = 2 × (<<y[1]:i>>² + <<y[0]:i>>²) = <<squares:.2f>> m². Girder 1's <<are>>

        $$
        <<sums>> .
        $$

        It carries <<share:.3f>> of a lane, and its moment is
        <<presence:i>> × <<share:.3f>> × <<one_lane:,.0f>> = <<rigid:,.0f>> kN·m. The grillage gave
        <<placing.effect:,.0f>>. <<why>>
        """,
        y=y,
        squares=y @ y,
        are="shares are" if len(e) > 1 else "share is",
        sums=", \\qquad\n".join(sums),
        share=np.sum(shares),
        presence=presence,
        one_lane=one_lane,
        rigid=rigid,
        placing=placing,
        why=why,
    )
