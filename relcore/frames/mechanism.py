"""One way for a frame to collapse."""

import math
from dataclasses import dataclass

import numpy as np

from relcore.core.checks import Array
from relcore.frames.frame import Frame
from relcore.frames.parts import look_up
from relcore.frames.values import Values, one_case
from relcore.frames.yielding import SLOPE, Places


@dataclass(frozen=True, repr=False, eq=False)
class Mechanism:
    """A way to collapse. Printed, it reads as its safety margin.

    Attributes
    ----------
    rotations
        The rotation of each hinge, with the sign of its moment. It goes by its section's name, or
        by a member and a place in it, as in "beam at B" and "beam at 2.34".
    extensions
        How far each member that yields along its length is stretched.
    margin
        The plastic work less the work of the loads, as a coefficient for each variable. A part
        that is a plain number is under the empty name. Where moment and axial force interact the
        true margin is curved, and this is its tangent.
    """

    _places: Places
    #: The rotation and then the extension at each place, and the plastic work per unit of strength.
    _flow: Array
    _absorbed: Array

    @property
    def frame(self) -> Frame:
        return self._places.frame

    @property
    def rotations(self) -> dict[str, float]:
        return {name: turn for name, _, _, turn in self._hinges()}

    @property
    def extensions(self) -> dict[str, float]:
        stretch = np.bincount(self._places.member, np.split(self._flow, 2)[1])
        return {name: float(by) for name, by in zip(self.frame.members, stretch) if by}

    @property
    def margin(self) -> dict[str, float]:
        places = self._places
        quantities = [*places.quantities, *self.frame._sizes]
        works = [*(self._absorbed * places.factors), *-places.works(self._flow)]
        terms: dict[str, float] = {}
        for quantity, work in zip(quantities, map(float, works)):
            name, size = (quantity, 1) if isinstance(quantity, str) else ("", quantity)
            if size != math.inf:
                terms[name] = terms.get(name, 0) + size * work
        return {name: value for name, value in terms.items() if value}

    def factor(self, values: Values = None) -> float:
        """The multiple of the loads that this mechanism needs; infinite if they do not drive it."""
        given, places = one_case(self.frame, values), self._places
        external = places.works(self._flow) @ look_up(self.frame._sizes, given)
        strengths = np.where(places.limited, places.strengths(given), 0)
        bending, axial = np.split(strengths * abs(self._flow), 2)
        # The most work is done at a corner of the yield polygon.
        internal = np.maximum(bending + (1 - SLOPE) * axial, axial).sum()
        return float(internal / external) if external > 0 else math.inf

    @property
    def displacements(self) -> dict[str, Array]:
        """The movement (x, y) of each node that goes with the rotations."""
        frame, moved = self.frame, np.zeros(3 * len(self.frame.nodes))
        u = np.linalg.lstsq(frame._equilibrium.T, self._flow @ self._places.of_members)[0]
        moved[frame._free] = u[: len(frame._free)]
        return dict(zip(frame.nodes, moved.reshape(-1, 3)[:, :2]))

    @property
    def _kind(self) -> frozenset[tuple[str, bool]]:
        """What yields, and in which sense."""
        names = [place.name for place in self._places.all]
        moves = zip(names + [f"{name}, axially" for name in names], self._flow)
        return frozenset((name, by > 0) for name, by in moves if by)

    def _hinges(self) -> list[tuple[str, int, float, float]]:
        """Each one's name, member, share of its length and rotation. Neighbours make one hinge."""
        groups: dict[tuple[str, bool], list[tuple[int, float, float]]] = {}
        for place, inside, turn in zip(self._places.all, self._places.inside, self._flow):
            if turn:
                group = groups.setdefault((place.name, inside), [])
                group.append((place.member, place.share, turn))
        hinges = []
        for (name, inside), parts in groups.items():
            members, shares, turns = zip(*parts)
            share = float(np.average(shares, weights=np.abs(turns)))
            label = f"{name} at {share * self.frame._lengths[members[0]]:.3g}" if inside else name
            hinges.append((label, members[0], share, float(sum(turns))))
        return hinges

    def __repr__(self) -> str:
        text = ""
        for name, value in self.margin.items():
            size = "" if f"{abs(value):.4g}" == "1" and name else f"{abs(value):.4g} "
            text += f" {'+' if value > 0 else '−'} {size}{name}".rstrip()
        return text.removeprefix(" + ").strip()
