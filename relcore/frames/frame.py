"""The description of a plane frame, and its equations of equilibrium."""

import math
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

import numpy as np

from relcore.core.checks import Array, Indices, as_floats, is_list
from relcore.frames.checks import check_parts
from relcore.frames.parts import Bar, Load, Member, PointLoad, Section, SpreadLoad
from relcore.frames.straightening import straightened

MAX_MEMBERS = 300  # the matrices are dense
ROUNDING = 1e-9  # of the frame's own scale: anything less is zero
HELD = {
    "fixed": (0, 1, 2),
    "pinned": (0, 1),
    "roller": (1,),
    "x": (0,),
    "y": (1,),
    "rotation": (2,),
}
MOTIONS = ("move horizontally", "move vertically", "rotate")
AT = "A distance along it goes in at=."


class Frame:
    """A plane frame with rigid joints, small displacements and no shear strain.

    A bending moment is positive if it stretches the side on one's right, walking from a member's
    start to its end: sagging, for a beam drawn from left to right. Tension is positive. Any
    consistent units will do.

    A plastic analysis refuses if its answer leans on a squash load that was not given, or if a
    member or the whole frame would buckle elastically, in its own plane, before it collapses.
    Unless every member has a squash load, it takes members in line as exactly straight if no node
    is off their chord by more than 0.15% of its length, so coordinates may be rounded.

    Parameters
    ----------
    nodes
        (x, y) by name.
    members
        A Member or a Bar by name.
    supports
        For some nodes "fixed", "pinned" or "roller", which is held vertically only. Or else the
        motions that are held, from "x", "y" and "rotation", as in ``("x", "rotation")``.
    loads
        A list of Load and SpreadLoad.
    sections
        A Section by name. A member with no `capacity` of its own can form a hinge only at these.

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

    _keeps_kinks = False

    def __init__(
        self,
        *,
        nodes: Mapping[str, tuple[float, float] | Array],
        members: Mapping[str, Member | Bar],
        supports: Mapping[str, str | Collection[str]],
        loads: Iterable[Load | SpreadLoad],
        sections: Mapping[str, Section] | None = None,
    ) -> None:
        self.nodes = MappingProxyType({k: _point(k, xy) for k, xy in nodes.items()})
        self.members = MappingProxyType(dict(members))
        self.supports = MappingProxyType(dict(supports))
        if not is_list(loads):
            raise ValueError("loads must be a list, even of one.")
        self.loads, self.sections = tuple(loads), MappingProxyType(dict(sections or {}))
        if not 0 < len(self.members) <= MAX_MEMBERS:
            raise ValueError(f"A frame needs 1 to {MAX_MEMBERS} members, not {len(self.members)}.")
        self._held = {node: _held(node, kind) for node, kind in self.supports.items()}
        check_parts(self)
        self._build_equilibrium()
        self._decompose()
        #: With one at each rigid end of a member that has a capacity.
        self._sections = dict(self.sections)
        for name, m in self.members.items():
            ends = () if m.capacity in (None, np.inf) else (m.start, m.end)
            for node in [end for end in ends if end not in m.pinned]:
                label = f"{name} at {node}" + "'" * (f"{name} at {node}" in self.sections)
                self._sections[label] = Section(name, node, m.capacity or 0)
        places = [self._force(s.member, s.node) for s in self._sections.values()]
        self._section_forces = np.array(places, dtype=int)
        squashes = [part.squash for part in (*self.members.values(), *self.sections.values())]
        #: Whether it is a frame of the classical theory, whose mechanisms can be listed.
        self._bends_at_sections = {*squashes} <= {None, np.inf} and (self._on < 0).all()
        self._sizes = [load.size for load in self.loads]
        self._capacities = [section.capacity for section in self._sections.values()]
        #: Each member's E, A and I, with 1 for an I that a bar lacks.
        self._stiffness = {x: [getattr(m, x) or 1 for m in self.members.values()] for x in "EAI"}
        stiffness = [q for m in self.members.values() for q in (m.E, m.I, m.A)]
        capacities = [part.capacity for part in (*self.sections.values(), *self.members.values())]
        self._elastic_names = _names(self._sizes, stiffness)
        self.names = _names(self._sizes, capacities, squashes, stiffness)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy or a pickle is built afresh from the description."""
        parts = {k: dict(getattr(self, k)) for k in ("nodes", "members", "supports", "sections")}
        return partial(type(self), loads=self.loads, **parts), ()

    def __repr__(self) -> str:
        parts = {"nodes": self.nodes, "members": self.members, "sections": self._sections}
        counts = ", ".join(f"{len(part)} {name}" for name, part in parts.items())
        return f"Frame of {counts}; {self.indeterminacy} times statically indeterminate"

    @property
    def indeterminacy(self) -> int:
        """The number of forces that statics alone cannot find."""
        return self._equilibrium.shape[1] - len(self._equilibrium)

    def _force(self, member: str, node: str | None = None) -> int:
        """The place, among all member forces, of an axial force or of the moment at one end."""
        if member not in self.members:
            raise ValueError(f"There is no member {member!r}.")
        ends = [None, self.members[member].start, self.members[member].end]
        if node not in ends:
            raise ValueError(f"The node {node!r} is not an end of the member {member!r}. {AT}")
        return 3 * list(self.members).index(member) + ends.index(node)

    def _build_equilibrium(self) -> None:
        """B with B q = P, where q holds each member's mean axial force and two end moments.

        Its transpose gives the members' deformations from the displacements. A pin is one more
        displacement, its rotation, whose equation says that the moment there is zero.
        """
        place = {node: 3 * i for i, node in enumerate(self.nodes)}
        full = np.zeros((3 * len(place), 3 * len(self.members)))
        turns, pins, rigid = np.zeros((len(full), len(self.members))), [], set()
        pairs = [(member.start, member.end) for member in self.members.values()]
        squashes = {member.squash for member in self.members.values()}
        kept = self._keeps_kinks or squashes.isdisjoint({None, np.inf})
        points = straightened(self.nodes, pairs, self.nodes if kept else self.supports)
        chords = np.array([points[end] - points[start] for start, end in pairs])
        self._lengths, self._axes = abs(chords), chords / abs(chords)
        for k, member in enumerate(self.members.values()):
            c, s, length = self._axes[k].real, self._axes[k].imag, self._lengths[k]
            block = np.array([[-c, s / length, -s / length], [-s, -c / length, c / length]])
            for end, (node, sign) in enumerate([(member.start, 1), (member.end, -1)], 1):
                full[place[node] : place[node] + 2, 3 * k : 3 * k + 3] = sign * block
                full[place[node] + 2, 3 * k + end] = -sign
                turns[place[node] : place[node] + 2, k] = sign * block[:, 1]
                if node in member.pinned:
                    pins.append(3 * k + end)
                else:
                    rigid.add(node)
        rigid |= {load.node for load in self.loads if isinstance(load, Load) and load.moment}
        self._nodal, self._nodal_loads = full, (patterns := self._build_loads())
        held = {place[node] + i for node, motions in self._held.items() for i in motions}
        held |= {place[node] + 2 for node in self.nodes if node not in rigid}  # nothing to turn
        self._free = np.array([i for i in range(len(full)) if i not in held], dtype=int)
        self._equilibrium = np.vstack([full[self._free], -np.eye(full.shape[1])[pins]])
        self._patterns = np.vstack([patterns[self._free], np.zeros((len(pins), len(self.loads)))])
        self._chord_turns = np.vstack([turns[self._free], np.zeros((len(pins), len(chords)))])

    def _decompose(self) -> None:
        """The singular values of B show the motions that nothing resists, and the spare forces."""
        #: What makes a moment of each member force, and of each equation.
        self._arms = np.tile([self._lengths.mean(), 1, 1], len(self.members))
        self._row_scales = np.ones(len(self._equilibrium))
        self._row_scales[: len(self._free)] = np.where(self._free % 3 < 2, self._arms[0], 1)
        #: B without units, for decisions about rank.
        self._scaled = self._row_scales[:, None] * self._equilibrium / self._arms
        motions, sizes, forces = np.linalg.svd(self._scaled)
        if (sizes > ROUNDING).sum() < len(motions):
            loose = abs(motions[: len(self._free), -1]) * np.where(self._free % 3 < 2, 1, 1e-3)
            node, motion = divmod(self._free[loose.argmax()], 3)
            raise ValueError(
                f"The frame is unstable: the node {list(self.nodes)[node]!r} can {MOTIONS[motion]} "
                "with no member deforming. Add a support or a member, or remove a pin."
            )
        #: The second is a basis, in columns, of the member forces that balance no load.
        basic, self._redundant_forces = np.hsplit((forces / self._arms).T, [len(sizes)])
        #: Member forces (rows) that balance each unit load (columns); any such set will do.
        self._static_forces = basic / sizes @ (motions.T * self._row_scales @ self._patterns)

    def _build_loads(self) -> Array:
        """The forces on the nodes from each unit load, with every member simply supported."""
        inside = [getattr(load, "member", None) for load in self.loads]
        #: For each load: its member or -1, and its parts along that and to the right of it.
        self._on = np.array([-1 if m is None else self._force(m) // 3 for m in inside], dtype=int)
        forces = np.array([complex(load.x, load.y) for load in self.loads], dtype=complex)
        local = np.conj(forces / self._axes[self._on]) * (self._on >= 0)
        self._parts = np.column_stack([local.real, local.imag])
        self._parts[abs(self._parts) < ROUNDING * abs(forces)[:, None]] = 0
        self._is_point = np.array([isinstance(load, PointLoad) for load in self.loads], dtype=bool)
        self._begins = np.array([getattr(load, "at", 0.0) for load in self.loads])
        patterns, L = np.zeros((3 * len(self.nodes), len(self.loads))), self._lengths
        for j, load in enumerate(self.loads):
            if isinstance(load, Load):
                patterns[self._motions(load.node), j] = load.x, load.y, load.moment
                continue
            member, length = self.members[load.member], L[self._on[j]]
            far = self._begins[j] / length
            shares = (1 - far, far) if self._is_point[j] else (length / 2, length / 2)
            for node, share in zip((member.start, member.end), shares):
                patterns[self._motions(node)[:2], j] = share * load.x, share * load.y
        #: The moment that each unit load would typically cause; the yardstick for zero.
        self._reach = abs(forces) * np.where(self._on < 0, 1, L[self._on]) * L.mean()
        self._reach += [abs(load.moment) for load in self.loads]
        return patterns

    @cached_property
    def _as_drawn(self) -> "Frame":
        """With nothing straightened, for an elastic analysis."""
        drawn = [self.nodes[m.end] - self.nodes[m.start] for m in self.members.values()]
        if abs(np.dot(drawn, [1, 1j]) / self._lengths - self._axes).max() < ROUNDING:
            return self
        return Drawn(**self.__reduce__()[0].keywords)

    @cached_property
    def _clamped(self) -> Array:
        """The member forces from each unit load (rows), with every end held fast."""
        L, k = self._lengths, np.arange(len(self._lengths))
        twice, thrice, last = (self._integral(n, k, L)[..., 1].T for n in (2, 3, 4))
        start, turn = 6 * last / L**2 - 2 * thrice / L, 6 * thrice / L - 12 * last / L**2
        return np.stack([0 * start, start, start + turn - twice], -1).reshape(-1, 3 * len(L))

    @cached_property
    def _self_stresses(self) -> Array:
        """An orthonormal basis, in columns, of the section moments that balance no load.

        Hinge rotations form a mechanism exactly when they do no work on any of these.
        """
        null = self._redundant_forces[self._section_forces]
        basis, sizes, _ = np.linalg.svd(null, full_matrices=False)
        return basis[:, sizes > ROUNDING]

    def _motions(self, node: str) -> Indices:
        """The places of a node's three among all the motions."""
        if node not in self.nodes:
            raise ValueError(f"There is no node {node!r}.")
        return 3 * list(self.nodes).index(node) + np.arange(3)

    def _integral(self, n: int, k: Any, x: Any) -> Array:
        """Each load on the member k, integrated n times up to x: (x, load, along or across)."""
        beyond, k = x[:, None] - self._begins, np.reshape(k, (-1, 1))
        shape = np.where(self._is_point, beyond ** (n - 1) * n, beyond**n) / math.factorial(n)
        return (shape * (beyond > 0) * (self._on == k))[..., None] * self._parts

    def _simply_supported(self, k: Any, x: Array) -> list[Array]:
        """The axial force, shear and moment at each x, from each load on that member alone."""
        length = self._lengths[k] + 0 * x
        share = self._integral(2, k, length) / length[:, None, None]  # which goes to its start
        N, V = np.moveaxis(share - self._integral(1, k, x), -1, 0)
        return [N, V, share[..., 1] * x[:, None] - self._integral(2, k, x)[..., 1]]

    def _require_bending_at_sections(self, method: str) -> None:
        if not self._bends_at_sections:
            raise ValueError(
                f"{method} knows only hinges that stay at the ends of members, and bending alone. "
                "It cannot take a SpreadLoad or a finite `squash`. Use collapse_factor or "
                "collapse_probability."
            )


class Drawn(Frame):
    """One whose lines of members are never straightened."""

    _keeps_kinks = True


def _held(node: str, kind: Any) -> tuple[int, ...]:
    words = [kind] if isinstance(kind, str) or not isinstance(kind, Collection) else list(kind)
    if not words or any(word not in HELD for word in words):
        cure = 'or a tuple of the motions that it holds, such as ("x", "rotation")'
        raise ValueError(f"The support at {node!r} must be one of {', '.join(HELD)}, {cure}.")
    return tuple(sorted({motion for word in words for motion in HELD[word]}))


def _names(*groups: list[Any]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(q for group in groups for q in group if isinstance(q, str)))


def _point(name: str, xy: Any) -> Array:
    point = as_floats(xy, f"The node {name!r}")
    if point.shape != (2,) or not np.isfinite(point).all():
        raise ValueError(f"The node {name!r} must be a finite (x, y).")
    return point
