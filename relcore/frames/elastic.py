"""Linear elastic analysis, and its first-order stochastic form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.core.checks import Array, plain
from relcore.core.report import Report, Table, fixed
from relcore.frames.frame import (
    ROUNDING,
    Frame,
    Values,
    look_up,
    means_of,
    require_positive,
    values_of,
)
from relcore.variables.model import Model, correlation_matrix

#: For each section that has yielded, the sign of its moment.
Hinges = Mapping[str, int] | None

#: Stiffnesses more than this far apart are looked into, and refused above this condition number,
#: at which only five digits of the answer would be left.
SPREAD, ILL_CONDITIONED = 1e7, 1e11
NUMBERS_AT_ONCE = 10**6  # in the stiffness matrices of a batch

_BENDING = np.array([[0, 0, 0], [0, 4, -2], [0, -2, 4]])
_AXIAL = np.diag([1, 0, 0])


@dataclass(frozen=True, repr=False, eq=False)
class Response(Report):
    """Displacements and member forces: floats, or arrays in the shape of the values given."""

    frame: Frame
    _u: Array
    _q: Array

    def displacement(self, node: str) -> Array:
        """The movement in x and in y and the anticlockwise rotation, along the first axis."""
        if node not in self.frame.nodes:
            raise ValueError(f"There is no node {node!r}.")
        at = 3 * list(self.frame.nodes).index(node) + np.arange(3)
        moved = self._u[..., : len(self.frame._free)] @ (self.frame._free[:, None] == at)
        return np.moveaxis(moved, -1, 0)

    def moment(self, member: str, node: str) -> Any:
        """The bending moment at one end of a member."""
        return plain(self._q[..., self.frame._force(member, node)])

    def axial(self, member: str) -> Any:
        """The axial force; tension is positive."""
        return plain(self._q[..., self.frame._force(member)])

    def shear(self, member: str) -> Any:
        """The rate at which the moment grows from the member's start to its end."""
        k = self.frame._force(member)
        return plain((self._q[..., k + 2] - self._q[..., k + 1]) / self.frame._lengths[k // 3])

    def _report(self) -> tuple[str, list[Table]]:
        q = self._q.reshape(-1, len(self.frame.members), 3)[0]
        q = np.where(abs(q) < ROUNDING * abs(q).max(), 0, q)
        rows = [[str(name), *(f"{x:.4g}" for x in row)] for name, row in zip(self.frame.members, q)]
        which = ", in the first problem of the batch" if self._q.ndim > 1 else ""
        header = ["member", "axial", "moment at start", "moment at end"]
        return f"Member forces{which}", [Table(header, rows)]


@dataclass(frozen=True, repr=False, eq=False)
class StochasticResponse(Report):
    """The first-order moments of a response.

    Attributes
    ----------
    mean
        The Response at the mean values.
    gradient
        For each random variable, the Response's derivative with respect to it.
    """

    mean: Response
    gradient: dict[str, Response]
    _covariance: Array

    def std(self, quantity: str, *where: str) -> Any:
        """The standard deviation of one of the quantities, as in std("moment", "beam", "B")."""
        if quantity not in ("displacement", "moment", "axial", "shear"):
            raise ValueError(f"Ask for displacement, moment, axial or shear, not {quantity!r}.")
        slopes = np.array([getattr(one, quantity)(*where) for one in self.gradient.values()])
        variance = np.einsum("i...,ij,j...", slopes, self._covariance, slopes)
        return plain(np.sqrt(np.maximum(variance, 0)))

    def _report(self) -> tuple[str, list[Table]]:
        rows = []
        for name, member in self.mean.frame.members.items():
            for node in (member.start, member.end):
                mean, std = self.mean.moment(name, node), self.std("moment", name, node)
                rows.append([f"{name} at {node}", fixed(mean, 4), fixed(std, 4)])
        return "Bending moments, to first order", [Table(["section", "mean", "std"], rows)]


def analyse(frame: Frame, values: Values = None, *, hinges: Hinges = None) -> Response:
    """Solve K U = P.

    `values` gives the frame's variables, as numbers or as arrays for a batch, so that a limit
    state can pass its arguments straight on. A Model stands for its means. Each of `hinges` turns
    freely and carries its capacity, with the sign given.

    Returns
    -------
    Response

    References
    ----------
    Bathe (1982), on the finite-element method, as cited by Lee, Koh and Kim.

    Examples
    --------
    >>> from relcore import frames
    >>> response = frames.analyse(frames.propped_cantilever(), {"Mp": 60, "P": 60})
    >>> round(response.moment("AB", "A"), 3)  # -0.75 * 60
    -45.0
    """
    given = values_of(frame, values)
    B, P = _equations(frame, given, hinges)
    rigidities = _rigidities(frame, given)
    shape = np.broadcast_shapes(*(x.shape for x in given.values()))
    loads = np.broadcast_to(P, (*shape, len(B))).reshape(-1, len(B))
    u: Any
    if rigidities.ndim == 2:  # one stiffness serves all the loads
        stiff = _times_stiffness(frame, rigidities, B)
        u = np.linalg.solve(stiff @ B.T, loads.T).T.reshape(*shape, len(B))
        return Response(frame, u, u @ stiff)
    rigidities = np.broadcast_to(rigidities, (*shape, len(frame.members), 2))
    rigidities = rigidities.reshape(len(loads), -1, 2)
    u, block = np.empty(loads.shape), max(1, NUMBERS_AT_ONCE // B.size)
    for at in range(0, len(loads), block):
        part = slice(at, at + block)
        K = _times_stiffness(frame, rigidities[part, None], B) @ B.T
        u[part] = np.linalg.solve(K, loads[part, :, None])[..., 0]
    q = _times_stiffness(frame, rigidities, u @ B)
    return Response(frame, u.reshape(*shape, -1), q.reshape(*shape, -1))


def stochastic_response(frame: Frame, model: Model, *, hinges: Hinges = None) -> StochasticResponse:
    """First-order stochastic finite elements.

    Differentiating K U = P gives K dU/dX = dP/dX - (dK/dX) U, solved with the mean stiffness for
    every variable X; the covariance of U is then (dU/dX) C (dU/dX)'. This is exact for random
    loads and capacities. For a random stiffness it is a tangent, which misses the shift of the
    mean.

    Returns
    -------
    StochasticResponse

    References
    ----------
    Lee, Koh and Kim (n.d.), Reliability analysis of frame structures, eq. 18.

    Examples
    --------
    >>> from relcore import Model, Normal, frames
    >>> model = Model({"Mp": Normal(mean=60, std=4), "P": Normal(mean=60, std=8)})
    >>> response = frames.stochastic_response(frames.propped_cantilever(), model)
    >>> round(response.std("moment", "AB", "A"), 3)  # 0.75 * 8
    6.0
    """
    means = means_of(frame, model)
    names = [name for name in frame.names if name in model.variables]
    if not names:
        raise ValueError("None of the frame's variables is random in this model.")
    u, q = derivatives(frame, means, names, hinges)
    std = np.array([model.variables[name].std for name in names])
    covariance = correlation_matrix(model, names) * np.outer(std, std)
    mean, *slopes = (Response(frame, *pair) for pair in zip(u, q))
    return StochasticResponse(mean, dict(zip(names, slopes)), covariance)


def derivatives(
    frame: Frame, values: dict[str, Any], names: list[str], hinges: Hinges
) -> tuple[Array, Array]:
    """U and the member forces at the values (row 0), and their derivatives by each name."""
    # P and the rigidities are at most quadratic in a variable, so central differences are exact.
    steps = np.array([abs(values[name]) / 4 or 1.0 for name in names])
    shifts = np.hstack([np.zeros((len(names), 1)), np.diag(steps), -np.diag(steps)])
    around = values | {name: values[name] + shift for name, shift in zip(names, shifts)}

    def split(array: Array, axes: int) -> tuple[Array, Array]:
        array = np.broadcast_to(array, (shifts.shape[1], *array.shape[-axes:]))
        up, down = np.split(array[1:], 2)
        return array[0], ((up - down).T / (2 * steps)).T

    B, loads = _equations(frame, around, hinges)
    (P, dP), (rigidities, d_rigidities) = split(loads, 1), split(_rigidities(frame, around), 2)
    stiff = _times_stiffness(frame, rigidities, B)
    K = stiff @ B.T
    u = np.linalg.solve(K, P)
    locked = _times_stiffness(frame, d_rigidities, u @ B)  # the change of force if nothing moved
    du = np.linalg.solve(K, (dP - locked @ B.T).T).T
    return np.vstack([u, du]), np.vstack([u @ stiff, locked + du @ stiff])


def hinge_influence(frame: Frame, values: dict[str, Any]) -> tuple[Array, Array]:
    """Section moments per unit of each load, and those undone by a unit rotation of each hinge."""
    B, at, rigidities = frame._equilibrium, frame._section_forces, _rigidities(frame, values)
    stiff = _times_stiffness(frame, rigidities, B)
    own = _times_stiffness(frame, rigidities, np.eye(B.shape[1])[at])[:, at]
    transfer = np.linalg.solve(stiff @ B.T, stiff[:, at]).T
    return transfer @ frame._patterns, own - transfer @ stiff[:, at]


def _equations(frame: Frame, values: dict[str, Any], hinges: Hinges) -> tuple[Array, Array]:
    """B and P, with a row added for each hinge, whose rotation is one more unknown."""
    B, P = frame._equilibrium, frame._sizes(values) @ frame._patterns.T
    if not hinges:
        return B, P
    for name, sign in hinges.items():
        if name not in frame.sections or sign not in (1, -1):
            raise ValueError(
                f"hinges must map names of sections to 1 or -1, not {name!r} to {sign}."
            )
    at = [list(frame.sections).index(name) for name in hinges]
    if np.linalg.matrix_rank(frame._self_stresses[at], tol=10 * ROUNDING) < len(at):
        raise ValueError(f"The hinges {', '.join(map(str, hinges))} make the frame a mechanism.")
    moments = frame._capacities(values)[..., at] * list(hinges.values())
    shape = np.broadcast_shapes(P.shape[:-1], moments.shape[:-1])
    parts = [np.broadcast_to(part, (*shape, part.shape[-1])) for part in (P, -moments)]
    return np.vstack([B, -np.eye(B.shape[1])[frame._section_forces[at]]]), np.concatenate(parts, -1)


def _rigidities(frame: Frame, values: dict[str, Any]) -> Array:
    """EA and EI on the last two axes, (member, 2)."""
    E, A, I = (look_up([getattr(m, x) for m in frame.members.values()], values) for x in "EAI")
    for symbol, array in zip("EAI", (E, A, I)):
        require_positive(array, frame.members, f"{symbol} of the member")
    rigidities = np.stack(np.broadcast_arrays(E * A, E * I), axis=-1)
    _require_solvable(frame, rigidities.reshape(-1, len(frame.members), 2))
    return rigidities


def _require_solvable(frame: Frame, rigidities: Array) -> None:
    """Refuse stiffnesses so far apart that adding them rounds the small ones away."""
    moments = rigidities * np.column_stack([frame._lengths, 1 / frame._lengths])
    spread = moments.max(axis=(1, 2)) / moments.min(axis=(1, 2))
    if spread.max(initial=0) > SPREAD:
        worst, B = spread.argmax(), frame._equilibrium
        K = _times_stiffness(frame, rigidities[worst], B) @ B.T
        scaled = K / np.sqrt(np.outer(K.diagonal(), K.diagonal()))
        if K.size and not np.linalg.cond(scaled) < ILL_CONDITIONED:
            member, kind = divmod(moments[worst].argmax(), 2)
            raise ValueError(
                f"E{'AI'[kind]} of the member {list(frame.members)[member]!r} makes it "
                f"{spread[worst]:.0e} times as stiff as another part, and rounding would spoil the "
                "answer. A million times is as good as rigid."
            )


def _times_stiffness(frame: Frame, rigidities: Array, deformations: Array) -> Array:
    """Member forces from deformations (last axis): EA/L for a stretch, EI/L for end rotations."""
    e = deformations.reshape(*deformations.shape[:-1], len(frame.members), 3)
    per_length = rigidities / frame._lengths[:, None]
    q = per_length[..., :1] * (e @ _AXIAL) + per_length[..., 1:] * (e @ _BENDING)
    return q.reshape(*q.shape[:-2], math.prod(q.shape[-2:]))
