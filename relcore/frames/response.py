"""The displacements and forces of an elastic analysis, anywhere in the frame."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.core.checks import Array, as_floats, plain
from relcore.core.report import Report, Table
from relcore.frames.frame import ROUNDING, Frame


@dataclass(frozen=True, repr=False, eq=False)
class Response(Report):
    """Displacements and forces: floats, or arrays in the shape of the values given.

    A place in a member is the `node` at one of its ends, or `at` a distance from its start. An
    array of distances puts its axes before those of the values.
    """

    frame: Frame
    _u: Array
    _q: Array
    _sizes: Array
    #: The members deform by the sum of these: (member forces, loads, 1 / EA and 1 / EI).
    _strains: tuple[tuple[Array, Array, Array], ...]

    def displacement(self, node: str, *, at: Any = None) -> Array:
        """The movement in x and in y and the anticlockwise rotation, along the first axis.

        With `at`, name a member in place of the node.
        """
        if at is None:
            places = self.frame._motions(node)
            moved = self._u[..., : len(self.frame._free)] @ (self.frame._free[:, None] == places)
            return np.moveaxis(moved, -1, 0)
        frame, (k, x) = self.frame, self._place(node, None, at)
        member, length, axis = frame.members[node], frame._lengths[k], frame._axes[k]
        start, end = (self.displacement(n)[:2, ..., None] for n in (member.start, member.end))
        start, end, s = start[0] + 1j * start[1], end[0] + 1j * end[1], x / length
        moved, turn = start + s * (end - start), ((end - start) / axis).imag / length + 0 * x
        for q, sizes, flexibility in self._strains:
            stretch, sag, slope = _deformation(frame, q, sizes, k, x)
            per_EA, per_EI = flexibility[..., k, :1], flexibility[..., k, 1:]
            moved = moved + axis * (stretch * per_EA - 1j * sag * per_EI)
            turn = turn - slope * per_EI
        return np.array([_shaped(part, at) for part in (moved.real, moved.imag, turn)])

    def moment(self, member: str, node: str | None = None, *, at: Any = None) -> Any:
        """The bending moment."""
        return self._force(2, member, node, at)

    def axial(self, member: str, node: str | None = None, *, at: Any = None) -> Any:
        """The axial force; tension is positive. It needs a place only if it varies."""
        return self._force(0, member, node, at)

    def shear(self, member: str, node: str | None = None, *, at: Any = None) -> Any:
        """The rate at which the moment grows towards the member's end. Likewise for a place."""
        return self._force(1, member, node, at)

    def reaction(self, node: str) -> Array:
        """What a support gives the frame: x, y and anticlockwise moment, along the first axis."""
        frame, rows = self.frame, self.frame._motions(node)
        if node not in frame.supports:
            raise ValueError(f"There is no support at {node!r}.")
        needed = self._q @ frame._nodal[rows].T - self._sizes @ frame._nodal_loads[rows].T
        return np.moveaxis(needed * np.isin(range(3), frame._held[node]), -1, 0)

    def _ask(self, quantity: str, *where: str, **place: Any) -> Any:
        if quantity not in (known := ("moment", "shear", "axial", "reaction", "displacement")):
            raise ValueError(f"Ask for one of {', '.join(known)}, not {quantity!r}.")
        return getattr(self, quantity)(*where, **place)

    def _force(self, kind: int, member: str, node: str | None, at: Any) -> Any:
        frame, (k, x) = self.frame, self._place(member, node, at)
        if node is None and at is None and (kind == 2 or frame._parts[frame._on == k, kind].any()):
            raise ValueError(f"This varies along {member!r}. Name one of its ends, or give at=.")
        N, start, end = (self._q[..., 3 * k + i, None] for i in range(3))
        s = x / frame._lengths[k]
        own = [N, (end - start) / frame._lengths[k], (1 - s) * start + s * end][kind]
        return plain(_shaped(own + self._sizes @ frame._simply_supported(k, x)[kind].T, at))

    def _place(self, member: str, node: str | None, at: Any) -> tuple[int, Array]:
        """The member's number, and the distances along it."""
        k, end = divmod(self.frame._force(member, node), 3)
        length = self.frame._lengths[k]
        x = np.ravel(length * (end == 2) if at is None else as_floats(at, "at"))
        if at is not None and (node is not None or not (abs(x / length - 0.5) <= 0.5001).all()):
            raise ValueError(f"Give a node of {member!r}, or else at= from 0 to {length:.6g}.")
        return k, np.clip(x, 0, length)

    def _report(self) -> tuple[str, list[Table]]:
        q = self._q.reshape(-1, len(self.frame.members), 3)[0]
        q = np.where(abs(q) < ROUNDING * abs(q).max(), 0, q)
        rows = [[str(name), *(f"{x:.4g}" for x in row)] for name, row in zip(self.frame.members, q)]
        which = ", in the first problem of the batch" if self._q.ndim > 1 else ""
        axial = "axial at the middle" if self.frame._parts[:, 0].any() else "axial"
        header = ["member", axial, "moment at start", "moment at end"]
        return f"Member forces{which}", [Table(header, rows)]


def _deformation(frame: Frame, q: Array, sizes: Array, k: int, x: Array) -> list[Array]:
    """From the chord: EA times the movement along it, and EI times the sag and its slope."""
    length = frame._lengths[k]
    x, start, end = np.append(x, length), q[..., 3 * k + 1, None], q[..., 3 * k + 2, None]
    along = sizes @ frame._integral(2, k, x)[..., 0].T
    once, twice, thrice = (sizes @ frame._integral(n, k, x)[..., 1].T for n in (2, 3, 4))
    shear = (end - start + once[..., -1:]) / length  # at the start
    turn = start * x + shear * x**2 / 2 - twice  # the moment's integral, and then that one's
    rise = start * x**2 / 2 + shear * x**3 / 6 - thrice
    chord = rise[..., -1:] / length
    parts = along[..., -1:] * x / length - along, chord * x - rise, chord - turn
    return [part[..., :-1] for part in parts]


def _shaped(values: Array, at: Any) -> Array:
    return np.moveaxis(values, -1, 0).reshape(np.shape(at) + values.shape[:-1])
