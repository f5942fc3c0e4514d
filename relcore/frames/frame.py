"""The description of a plane frame, and its equations of equilibrium."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

import numpy as np

from relcore.core.checks import Array, as_floats, as_number, as_positive
from relcore.frames.straightening import straightened
from relcore.variables.model import Model

#: A number, or the name of a variable.
Quantity = float | str
Values = Mapping[str, Any] | Model | None

MAX_MEMBERS = 300  # the matrices are dense
ROUNDING = 1e-9  # of the frame's own scale: anything less is zero
HELD = {"fixed": (0, 1, 2), "pinned": (0, 1), "roller": (1,)}
MOTIONS = ("move horizontally", "move vertically", "rotate")


@dataclass(frozen=True)
class Member:
    """A straight beam from the node `start` to the node `end`.

    E, I and A are numbers or names of variables. `pinned` lists the ends that carry no moment.
    """

    start: str
    end: str
    _: KW_ONLY
    E: Quantity
    I: Quantity
    A: Quantity
    pinned: tuple[str, ...] = ()


@dataclass(frozen=True)
class Load:
    """`size` times the force (x, y) and the anticlockwise `moment`, at a node; y is upwards.

    `size` is a number or the name of a variable. A spread load needs nodes along its member.
    """

    node: str
    size: Quantity
    _: KW_ONLY
    x: float = 0.0
    y: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True)
class Section:
    """A place where a plastic hinge can form: the end of `member` at `node`.

    `capacity` is its plastic moment in either sense, a number or the name of a variable.
    """

    member: str
    node: str
    capacity: Quantity


class Frame:
    """A plane frame with rigid joints, small displacements and no shear strain.

    A bending moment is positive if it stretches the side on one's right, walking from a member's
    start to its end: sagging, for a beam drawn from left to right. Tension is positive. Any
    consistent units will do.

    Members in line act as exactly straight if no node is off their chord by more than 0.15% of its
    length, so coordinates may be rounded. A greater kink, a pitched roof or a curve stays as drawn.

    Parameters
    ----------
    nodes
        (x, y) by name.
    members
        A Member by name.
    supports
        For some nodes "fixed", "pinned" or "roller", which is held vertically only.
    loads
        A list of Load.
    sections
        A Section by name. Plastic analysis takes every other place to be infinitely strong, so
        put one at each end of a member that can yield.

    Attributes
    ----------
    names
        The variables that the frame refers to.

    Examples
    --------
    >>> from relcore.frames import Frame, Load, Member
    >>> beam, tip = Member("A", "B", E=1, I=1, A=1000), Load("B", "P", y=-1)
    >>> nodes = {"A": (0, 0), "B": (2, 0)}
    >>> Frame(nodes=nodes, members={"AB": beam}, supports={"A": "fixed"}, loads=[tip])
    Frame of 2 nodes, 1 members, 0 sections; 0 times statically indeterminate
    """

    def __init__(
        self,
        *,
        nodes: Mapping[str, tuple[float, float]],
        members: Mapping[str, Member],
        supports: Mapping[str, str],
        loads: Iterable[Load],
        sections: Mapping[str, Section] | None = None,
    ) -> None:
        self.nodes = MappingProxyType({k: _point(k, xy) for k, xy in nodes.items()})
        self.members = MappingProxyType(dict(members))
        self.supports = MappingProxyType(dict(supports))
        self.loads, self.sections = tuple(loads), MappingProxyType(dict(sections or {}))
        if not 0 < len(self.members) <= MAX_MEMBERS:
            raise ValueError(f"A frame needs 1 to {MAX_MEMBERS} members, not {len(self.members)}.")
        self._check_parts()
        self._build_equilibrium()
        places = [self._force(s.member, s.node) for s in self.sections.values()]
        self._section_forces = np.array(places, dtype=int)
        quantities = [load.size for load in self.loads]
        quantities += [section.capacity for section in self.sections.values()]
        quantities += [q for m in self.members.values() for q in (m.E, m.I, m.A)]
        self.names = tuple(dict.fromkeys(q for q in quantities if isinstance(q, str)))

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle is built afresh from the description."""
        parts = {k: dict(getattr(self, k)) for k in ("nodes", "members", "supports", "sections")}
        return partial(type(self), loads=self.loads, **parts), ()

    def __repr__(self) -> str:
        parts = {"nodes": self.nodes, "members": self.members, "sections": self.sections}
        counts = ", ".join(f"{len(part)} {name}" for name, part in parts.items())
        return f"Frame of {counts}; {self.indeterminacy} times statically indeterminate"

    @property
    def indeterminacy(self) -> int:
        """The number of forces that statics alone cannot find."""
        return self._equilibrium.shape[1] - len(self._equilibrium)

    def _check_parts(self) -> None:
        def known(node: str, user: str) -> None:
            if node not in self.nodes:
                raise ValueError(f"{user} refers to the node {node!r}, which is not in `nodes`.")

        kinds = {Member: self.members.values(), Load: self.loads, Section: self.sections.values()}
        for cls, parts in kinds.items():
            if stray := [part for part in parts if not isinstance(part, cls)]:
                raise ValueError(f"{stray[0]!r} must be a frames.{cls.__name__}.")
        span = np.ptp(np.array(list(self.nodes.values()) or [np.zeros(2)]), axis=0).max()
        for name, member in self.members.items():
            for node in (member.start, member.end):
                known(node, f"The member {name!r}")
            if np.hypot(*self.nodes[member.end] - self.nodes[member.start]) <= ROUNDING * span:
                raise ValueError(f"The member {name!r} has zero length: its two ends coincide.")
            if isinstance(member.pinned, str) or set(member.pinned) - {member.start, member.end}:
                raise ValueError(f"`pinned` of the member {name!r} must be a tuple of its ends.")
            for symbol in "EIA":
                if not isinstance(value := getattr(member, symbol), str):
                    as_positive(value, f"{symbol} of the member {name!r}")
        for node, kind in self.supports.items():
            known(node, "A support")
            if kind not in HELD:
                raise ValueError(f"The support at {node!r} must be one of {', '.join(HELD)}.")
        for load in self.loads:
            known(load.node, "A load")
            label = f"The load at {load.node!r}"
            if not isinstance(load.size, str):
                as_number(load.size, label)
            direction = [as_number(part, label) for part in (load.x, load.y, load.moment)]
            if not any(direction):
                raise ValueError(f"{label} has no direction. Give x, y or moment.")
        taken: dict[int, str] = {}
        for name, section in self.sections.items():
            twin = taken.setdefault(self._force(section.member, section.node), name)
            if twin != name or section.node in self.members[section.member].pinned:
                raise ValueError(f"The section {name!r} is at a pin, or repeats another section.")
            if not isinstance(section.capacity, str):
                as_positive(section.capacity, f"The capacity of the section {name!r}")

    def _force(self, member: str, node: str | None = None) -> int:
        """The place, among all member forces, of an axial force or of the moment at one end."""
        if member not in self.members:
            raise ValueError(f"There is no member {member!r}.")
        ends = [None, self.members[member].start, self.members[member].end]
        if node not in ends:
            raise ValueError(f"The node {node!r} is not an end of the member {member!r}.")
        return 3 * list(self.members).index(member) + ends.index(node)

    def _build_equilibrium(self) -> None:
        """B with B q = P, where q holds each member's axial force and two end moments.

        Its transpose gives the members' deformations from the displacements. A pin is one more
        displacement, its rotation, whose equation says that the moment there is zero.
        """
        place = {node: 3 * i for i, node in enumerate(self.nodes)}
        full = np.zeros((3 * len(place), 3 * len(self.members)))
        self._lengths = np.empty(len(self.members))
        pins, rigid = [], set()
        pairs = [(member.start, member.end) for member in self.members.values()]
        points = straightened(self.nodes, pairs, self.supports)
        for k, member in enumerate(self.members.values()):
            chord = points[member.end] - points[member.start]
            self._lengths[k] = length = np.hypot(*chord)
            c, s = chord / length
            block = np.array([[-c, s / length, -s / length], [-s, -c / length, c / length]])
            for end, (node, sign) in enumerate([(member.start, 1), (member.end, -1)], 1):
                full[place[node] : place[node] + 2, 3 * k : 3 * k + 3] = sign * block
                full[place[node] + 2, 3 * k + end] = -sign
                if node in member.pinned:
                    pins.append(3 * k + end)
                else:
                    rigid.add(node)
        patterns = np.zeros((len(full), len(self.loads)))
        for k, load in enumerate(self.loads):
            patterns[place[load.node] : place[load.node] + 3, k] = load.x, load.y, load.moment
            if load.moment:
                rigid.add(load.node)
        held = {place[node] + i for node, kind in self.supports.items() for i in HELD[kind]}
        held |= {place[node] + 2 for node in self.nodes if node not in rigid}  # nothing to turn
        self._free = np.array([i for i in range(len(full)) if i not in held], dtype=int)
        self._equilibrium = np.vstack([full[self._free], -np.eye(full.shape[1])[pins]])
        self._patterns = np.vstack([patterns[self._free], np.zeros((len(pins), len(self.loads)))])

        motions, sizes, _ = np.linalg.svd(self._scaled)
        if (sizes > ROUNDING).sum() < len(motions):
            loose = abs(motions[: len(self._free), -1]) * np.where(self._free % 3 < 2, 1, 1e-3)
            node, motion = divmod(self._free[loose.argmax()], 3)
            raise ValueError(
                f"The frame is unstable: the node {list(self.nodes)[node]!r} can {MOTIONS[motion]} "
                "with no member deforming. Add a support or a member, or remove a pin."
            )

    @cached_property
    def _row_scales(self) -> Array:
        """What makes a moment of each equation: the mean length, for a balance of forces."""
        rows = np.ones(len(self._equilibrium))
        rows[: len(self._free)] = np.where(self._free % 3 < 2, self._lengths.mean(), 1)
        return rows

    @cached_property
    def _scaled(self) -> Array:
        """B without units, for decisions about rank."""
        columns = np.tile([self._lengths.mean(), 1, 1], len(self.members))
        return self._row_scales[:, None] * self._equilibrium / columns

    @cached_property
    def _self_stresses(self) -> Array:
        """An orthonormal basis, in columns, of the section moments that balance no load.

        Hinge rotations form a mechanism exactly when they do no work on any of these.
        """
        if not self.sections:
            raise ValueError("The frame has no `sections`, so it cannot yield. Add some.")
        null = np.linalg.svd(self._scaled)[2][len(self._scaled) :].T[self._section_forces]
        basis, sizes, _ = np.linalg.svd(null, full_matrices=False)
        return basis[:, sizes > ROUNDING]

    @cached_property
    def _static_moments(self) -> Array:
        """Section moments (rows) that balance each unit load (columns); any such set will do."""
        loads = self._row_scales[:, None] * self._patterns
        return np.linalg.lstsq(self._scaled, loads)[0][self._section_forces]

    def _sizes(self, values: dict[str, Any]) -> Array:
        return look_up([load.size for load in self.loads], values)

    def _capacities(self, values: dict[str, Any]) -> Array:
        capacities = look_up([s.capacity for s in self.sections.values()], values)
        require_positive(capacities, self.sections, "The capacity of the section")
        return capacities


def values_of(frame: Frame, values: Values) -> dict[str, Any]:
    """The frame's variables from a dict, or at the means of a model."""
    readable = values is None or hasattr(values, "keys") or isinstance(values, Model)
    if not (isinstance(frame, Frame) and readable):
        raise ValueError("Give the Frame first, and then a dict of its variables or a Model.")
    if isinstance(values, Model):
        means = {k: x.mean for k, x in values.variables.items() if k in frame.names}
        values = means | dict(values.constants)
    given = {} if values is None else values
    if missing := [name for name in frame.names if name not in given]:
        raise ValueError(f"The frame needs a value for {', '.join(missing)}.")
    return {name: as_floats(given[name], name) for name in frame.names}


def one_case(frame: Frame, values: Values) -> dict[str, Any]:
    return {name: as_number(x, name) for name, x in values_of(frame, values).items()}


def means_of(frame: Frame, model: Model) -> dict[str, Any]:
    if not isinstance(frame, Frame) or not isinstance(model, Model):
        raise ValueError("Give the Frame first and the Model second.")
    return one_case(frame, model)


def look_up(quantities: list[Quantity], values: dict[str, Any]) -> Array:
    """The quantities along the last axis, after any axes of the values."""
    columns = np.broadcast_arrays(*(values[q] if isinstance(q, str) else q for q in quantities))
    return np.stack(columns, axis=-1).astype(float) if quantities else np.empty(0)


def require_positive(array: Array, names: Iterable[str], what: str) -> None:
    if not (array > 0).all():
        at = tuple(np.argwhere(~(array > 0))[0])
        raise ValueError(
            f"{what} {list(names)[at[-1]]!r} is {array[at]:g}, and must be positive. If it is "
            "random, make it Lognormal or Truncated."
        )


def _point(name: str, xy: Any) -> Array:
    point = as_floats(xy, f"The node {name!r}")
    if point.shape != (2,) or not np.isfinite(point).all():
        raise ValueError(f"The node {name!r} must be a finite (x, y).")
    return point
