"""Influence lines: one effect, as a unit load travels along some members."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from relcore.core.checks import Array, as_number
from relcore.frames.elastic import rigidities_of, solve
from relcore.frames.frame import Drawn, Frame
from relcore.frames.parts import PointLoad
from relcore.frames.values import Values, one_case

#: Straight pieces to a member, which miss a smooth line's peak by under 0.1%; and to a whole path.
PIECES, MOST_PIECES = 40, 2000
CLOSE = 1e-7  # of a member's length: how far the load stands to each side of a jump


class InfluenceLine(NamedTuple):
    """The `ordinates` at the distances `x` along the path, as in ``truck.effect(*line)``."""

    x: Array
    ordinates: Array


def influence_line(
    frame: Frame,
    path: Sequence[str],
    quantity: Literal["moment", "shear", "axial", "reaction", "displacement"],
    *where: str,
    at: float | None = None,
    component: Literal["x", "y", "rotation"] = "y",
    values: Values = None,
) -> InfluenceLine:
    """The effect of a downward unit load, at each place on the members between the nodes of `path`.

    `quantity`, `where` and `at` are as in a Response, and `component` picks one part of a reaction
    or a displacement. Along a Bar the load passes to its two ends, as through a deck. The frame's
    own loads play no part, so `values` need only give a stiffness that is a variable.

    Returns
    -------
    InfluenceLine

    References
    ----------
    Bathe (1982), on the finite-element method, as cited by Lee, Koh and Kim.

    Examples
    --------
    >>> from relcore import bridges, frames
    >>> span = frames.Frame(nodes={"A": (0, 0), "B": (20, 0)}, loads=[],
    ...     members={"AB": frames.Member("A", "B", E=1, I=1, A=1)},
    ...     supports={"A": "pinned", "B": "roller"})
    >>> line = frames.influence_line(span, ["A", "B"], "moment", "AB", at=10)
    >>> round(bridges.Vehicle([100], []).effect(*line), 3)  # P L / 4
    500.0
    """
    if component not in (components := ("x", "y", "rotation")):
        raise ValueError(f"component is one of {', '.join(components)}, not {component!r}.")
    frame = frame._as_drawn
    joining = {frozenset((m.start, m.end)): name for name, m in [*frame.members.items()][::-1]}
    if not (steps := list(pairwise(path))) or any(frozenset(step) not in joining for step in steps):
        raise ValueError("path must list two or more nodes, each joined to the next by a member.")
    x, loads, travelled = list[float](), list[PointLoad](), 0.0
    for first, second in steps:
        name = joining[frozenset((first, second))]
        length = frame._lengths[frame._force(name) // 3]
        s = np.linspace(CLOSE, 1 - CLOSE, min(PIECES, MOST_PIECES // len(steps)) + 1)
        if at is not None and where[:1] == (name,):
            s = s[abs(s - (own := as_number(at, "at") / length)) > 2 * CLOSE]
            s = np.unique(np.clip([*s, own - CLOSE, own + CLOSE], CLOSE / 2, 1 - CLOSE / 2))
        forwards = frame.members[name].start == first
        x += [*(travelled + length * (s if forwards else 1 - s[::-1]))]
        loads += [PointLoad(name, 1, y=-1, at=length * a) for a in (s if forwards else s[::-1])]
        travelled += length
    x[0], x[-1] = 0.0, travelled
    loaded = Drawn(nodes=frame.nodes, members=frame.members, supports=frame.supports, loads=loads)
    rigidities = rigidities_of(loaded, one_case(loaded, values, plastic=False))
    response = solve(loaded, np.eye(len(loads)), rigidities)
    ordinates = response._ask(quantity, *where, **({} if at is None else {"at": at}))
    picked = ordinates[components.index(component)] if np.ndim(ordinates) > 1 else ordinates
    return InfluenceLine(np.array(x), picked)
