"""The portal frames of Lee, Koh and Kim. Their drawings are lost, so the geometry is fitted."""

import itertools
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd

import relcore as rc
from relcore.frames import Frame, Load, Member, Section

#: The paper's labels: left foot, left knee, midspan, right knee. A prime is the beam's side of a knee.
FOUR = {
    "0": ("left", "A"),
    "4": ("left", "B"),
    "8": ("beam 1", "C"),
    "12": ("right", "D"),
}
SIX = FOUR | {"4'": ("beam 1", "B"), "12'": ("beam 2", "D")}
SEVEN = {
    "1": ("left", "A"),
    "2": ("left", "B"),
    "3": ("beam 1", "B"),
    "4": ("beam 1", "C"),
    "5": ("beam 2", "D"),
    "6": ("right", "D"),
    "7": ("right", "E"),
}
#: The sections of the eight-element mesh, and those of them that lie in each member.
EIGHT = [str(label) for label in range(0, 16, 2)]
LEFT_COLUMN, BEAM = ["M0", "M2"], ["M4", "M6", "M8", "M10"]


def printed(name: str) -> pd.DataFrame:
    """A table of the paper, as text."""
    return pd.read_csv(
        Path(__file__).parent / "data" / f"{name}.csv", dtype=str, index_col=0
    )


def portal(
    places: dict[str, tuple[str, str]] = FOUR,
    *,
    height: float = 1,
    span: float = 2,
    feet: tuple[str, str] = ("fixed", "pinned"),
    areas: tuple[float, float] = (1, 10_000),
    capacities: list[str] | None = None,
) -> Frame:
    """H acts at the left knee and V at midspan. `areas` are the columns' and the beam's, over I.

    As in the paper's theory, the members yield by bending alone.
    """
    column, beam = (partial(Member, E=1, I=1, A=A, squash=np.inf) for A in areas)
    names = capacities or [f"M{label}" for label in places]
    return Frame(
        nodes={
            "A": (0, 0),
            "B": (0, height),
            "C": (span / 2, height),
            "D": (span, height),
            "E": (span, 0),
        },
        members={
            "left": column("A", "B"),
            "beam 1": beam("B", "C"),
            "beam 2": beam("C", "D"),
            "right": column("D", "E"),
        },
        supports={"A": feet[0], "E": feet[1]},
        loads=[Load("B", "H", x=1), Load("C", "V", y=-1)],
        sections={
            label: Section(*at, name)
            for (label, at), name in zip(places.items(), names)
        },
    )


def meshed(
    areas: tuple[float, float] = (1, 10_000),
    *,
    right_area: float | None = None,
    height: float = 1,
    span: float | None = None,
    right_foot: str = "pinned",
) -> Frame:
    """The portal in eight elements, each with a section at its start.

    The nodes are named like the sections: 0, 2, ... 16, from the left foot to the right.
    `right_area` gives the right column an area of its own. With no `span` it is twice the height.
    """
    x = [0, 0, 0, 0.5, 1, 1.5, 2, 2, 2]
    y = [0, 0.5, 1, 1, 1, 1, 1, 0.5, 0]
    half = height if span is None else span / 2
    nodes = [*EIGHT, "16"]
    column, beam = areas
    element_areas = [column] * 2 + [beam] * 4 + [right_area or column] * 2
    sections = {node: Section(node, node, f"M{node}") for node in EIGHT}
    if right_foot == "fixed":
        sections["16"] = Section("14", "16", "M16")
    return Frame(
        nodes={node: (half * a, height * b) for node, a, b in zip(nodes, x, y)},
        members={
            start: Member(start, end, E=1, I=1, A=area, squash=np.inf)
            for start, end, area in zip(nodes, nodes[1:], element_areas)
        },
        supports={"0": "fixed", "16": right_foot},
        loads=[Load("4", "H", x=1), Load("8", "V", y=-1)],
        sections=sections,
    )


@cache
def _capacity(mean: float, std: float) -> rc.Normal:
    """One object for all that are alike, since correlating a new one takes a millisecond."""
    return rc.Normal(mean=mean, std=std)


def statistics(
    H: float | None = 1.5,
    V: float = 1.5,
    rho: float = 0,
    *,
    mean_M: float = 1,
    std_M: float = 0.15,
    std_H: float = 0.17,
    std_V: float = 0.5,
    **means: float,
) -> rc.Model:
    """Example 1, or with means of 1 Example 2. H=None removes that load."""
    names = [f"M{label}" for label in [*SIX, "16", "2", "6", "10", "14"]]
    capacities = {name: _capacity(means.get(name, mean_M), std_M) for name in names}
    loads = {
        "H": 0 if H is None else rc.Normal(mean=H, std=std_H),
        "V": rc.Normal(mean=V, std=std_V),
    }
    return rc.Model(
        capacities | loads, dict.fromkeys(itertools.combinations(names, 2), rho)
    )
