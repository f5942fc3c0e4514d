"""Linear elastic analysis, and its first-order stochastic form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from relcore.core.checks import Array, Indices, plain
from relcore.core.report import Report, Table, fixed
from relcore.frames.frame import ROUNDING, Frame
from relcore.frames.parts import Quantity, linear_rows, look_up, require_positive
from relcore.frames.response import Response
from relcore.frames.values import Values, means_of, values_of
from relcore.variables.model import Model, correlation_matrix

#: For each section that has yielded, the sign of its moment.
Hinges = Mapping[str, int] | None

#: Stiffnesses more than this far apart are looked into, and refused above this condition number,
#: at which only four or five digits of the answer would be left.
SPREAD, ILL_CONDITIONED = 1e10, 3e12
NUMBERS_AT_ONCE = 10**6  # in the stiffness matrices of a batch

_UNIT_STIFFNESS = np.array([[1.0, 0, 0], [0, 4, -2], [0, -2, 4]])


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

    def std(self, quantity: str, *where: str, **place: Any) -> Any:
        """The standard deviation of one of the quantities, as in std("moment", "beam", "B")."""
        slopes = np.array([d._ask(quantity, *where, **place) for d in self.gradient.values()])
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
    state can pass its arguments straight on. A Model stands for its means. The result is exact,
    also along a member under a spread load. Each of `hinges` turns freely and carries its capacity,
    with the sign given, so it may have no squash load. With none, no strength is needed.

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
    given = values_of(frame, values, plastic=bool(hinges))
    frame = frame if hinges else frame._as_drawn
    shape = np.broadcast_shapes(*(x.shape for x in given.values()))
    sizes = np.broadcast_to(look_up(frame._sizes, given), (*shape, len(frame.loads)))
    rigidities, (at, signs, capacities) = rigidities_of(frame, given), _hinged(frame, given, hinges)
    return solve(frame, sizes, rigidities, at, signs * look_up(capacities, given))


def solve(
    frame: Frame, sizes: Array, rigidities: Array, at: Any = (), moments: Any = 0, locked: Any = 0
) -> Response:
    """For loads along the last axis of `sizes`, whose other axes are the batch.

    Hinges `at` some of the member forces carry `moments`. Each adds an equation, and its rotation
    an unknown. The members hold the forces `locked` before anything is loaded or moves.
    """
    B = np.vstack([frame._equilibrium, -np.eye(len(frame._arms))[list(at)]])
    clamped = sizes @ frame._clamped + locked
    carried = np.broadcast_to(moments, (*sizes.shape[:-1], len(at)))
    P = np.concatenate([sizes @ frame._patterns.T, -carried], axis=-1) - clamped @ B.T
    u: Any
    loads = P.reshape(math.prod(P.shape[:-1]), len(B))
    if rigidities.ndim == 2:  # one stiffness serves all the loads
        stiff = times_stiffness(frame, rigidities, B)
        u = np.linalg.solve(stiff @ B.T, loads.T).T.reshape(P.shape)
    else:
        each = np.broadcast_to(rigidities, (*P.shape[:-1], len(frame.members), 2))
        each = each.reshape(len(loads), -1, 2)
        u, block = np.empty(loads.shape), max(1, NUMBERS_AT_ONCE // max(B.size, 1))
        for at in range(0, len(loads), block):
            part = slice(at, at + block)
            K = times_stiffness(frame, each[part, None], B) @ B.T
            u[part] = np.linalg.solve(K, loads[part, :, None])[..., 0]
        u = u.reshape(P.shape)
    q = times_stiffness(frame, rigidities, u @ B) + clamped
    return Response(frame, u, q, sizes, ((q, sizes, 1 / rigidities),))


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
    means = means_of(frame, model, plastic=bool(hinges))
    names = [name for name in frame.names if name in model.variables]
    if not names:
        raise ValueError("None of the frame's variables is random in this model.")
    mean, *slopes = derivatives(frame if hinges else frame._as_drawn, means, names, hinges)
    std = np.array([model.variables[name].std for name in names])
    covariance = correlation_matrix(model, names) * np.outer(std, std)
    return StochasticResponse(mean, dict(zip(names, slopes)), covariance)


def derivatives(
    frame: Frame, values: dict[str, Any], names: list[str], hinges: Hinges
) -> list[Response]:
    """The response at the values, and then its derivative by each name."""
    at, signs, capacities = _hinged(frame, values, hinges)
    sizes, rigidities = linear_rows(frame._sizes, values, names).T, rigidities_of(frame, values)
    moments = signs * linear_rows(capacities, values, names).T
    mean = solve(frame, sizes[0], rigidities, at, moments[0])
    E, A, I = (linear_rows(frame._stiffness[x], values, names).T for x in "EAI")
    growth = np.dstack([E / E[0] + A / A[0], E / E[0] + I / I[0]])[1:]  # of ln EA and ln EI
    # If nothing moved, the forces that come from deformation would grow with the rigidities.
    locked = growth[..., [0, 1, 1]].reshape(len(names), -1) * (mean._q - sizes[0] @ frame._clamped)
    slopes, responses = solve(frame, sizes[1:], rigidities, at, moments[1:], locked), [mean]
    for moved, forces, loaded, grown in zip(slopes._u, slopes._q, sizes[1:], growth):
        strains = (forces, loaded, 1 / rigidities), (mean._q, sizes[0], -grown / rigidities)
        responses.append(Response(frame, moved, forces, loaded, strains))
    return responses


def hinge_influence(frame: Frame, values: dict[str, Any]) -> tuple[Array, Array]:
    """Section moments per unit of each load, and those undone by a unit rotation of each hinge."""
    B, at, rigidities = frame._equilibrium, frame._section_forces, rigidities_of(frame, values)
    stiff = times_stiffness(frame, rigidities, B)
    own = times_stiffness(frame, rigidities, np.eye(B.shape[1])[at])[:, at]
    transfer = np.linalg.solve(stiff @ B.T, stiff[:, at]).T
    return transfer @ frame._patterns, own - transfer @ stiff[:, at]


def _hinged(
    frame: Frame, values: dict[str, Any], hinges: Hinges
) -> tuple[Indices, Array, list[Quantity]]:
    """Their places among the member forces, their signs and their capacities."""
    if not hinges:
        return frame._section_forces[:0], np.empty(0), []
    for name, sign in hinges.items():
        if name not in frame._sections or sign not in (1, -1):
            raise ValueError(
                f"hinges must map names of sections to 1 or -1, not {name!r} to {sign}."
            )
        section = frame._sections[name]
        if (section.squash or frame.members[section.member].squash) not in (None, np.inf):
            raise ValueError(f"The hinge {name!r} has a squash load. Give it squash=np.inf.")
    at = [list(frame._sections).index(name) for name in hinges]
    if np.linalg.matrix_rank(frame._self_stresses[at], tol=10 * ROUNDING) < len(at):
        raise ValueError(f"The hinges {', '.join(map(str, hinges))} make the frame a mechanism.")
    capacities = look_up(frame._capacities, values)
    require_positive(capacities, frame._sections, "The capacity of the section")
    return (
        frame._section_forces[at],
        np.array([*hinges.values()]),
        [frame._capacities[k] for k in at],
    )


def rigidities_of(frame: Frame, values: dict[str, Any]) -> Array:
    """EA and EI on the last two axes, (member, 2)."""
    E, A, I = (look_up(frame._stiffness[x], values) for x in "EAI")
    # A bar never bends, so any I will do that is in scale with its area.
    I = np.where([m.I is None for m in frame.members.values()], A * frame._lengths**2 / 100, I)
    for symbol, array in zip("EAI", (E, A, I)):
        require_positive(array, frame.members, f"{symbol} of the member")
    rigidities = np.stack(np.broadcast_arrays(E * A, E * I), axis=-1)
    _require_solvable(frame, rigidities.reshape(-1, len(frame.members), 2))
    return rigidities


def _require_solvable(frame: Frame, rigidities: Array) -> None:
    """Refuse stiffnesses so far apart that adding them rounds the small ones away."""

    def springs(lengths: Any) -> Array:
        return rigidities / np.column_stack([lengths, lengths**3])

    # Members in a row are softer than any one of them, but no softer than one as long as them all.
    stiff, soft = springs(frame._lengths), springs(frame._lengths.sum(keepdims=True))
    spread = stiff.max(axis=(1, 2)) / soft.min(axis=(1, 2))
    if spread.max(initial=0) > SPREAD:
        worst, B = spread.argmax(), frame._equilibrium
        K = times_stiffness(frame, rigidities[worst], B) @ B.T
        scaled = K / np.sqrt(np.outer(K.diagonal(), K.diagonal()))
        if K.size and not (sizes := np.linalg.eigvalsh(scaled))[-1] < ILL_CONDITIONED * sizes[0]:
            member, kind = divmod(stiff[worst].argmax(), 2)
            raise ValueError(
                f"E{'AI'[kind]} of the member {list(frame.members)[member]!r}, over its length of "
                f"{frame._lengths[member]:.3g}, makes it so much stiffer than the rest that "
                "rounding would spoil the answer. Join nodes that nearly coincide. Ten thousand "
                "times an ordinary member's is as good as rigid."
            )


def times_stiffness(frame: Frame, rigidities: Array, deformations: Array) -> Array:
    """Member forces from deformations (last axis): EA/L for a stretch, EI/L for end rotations."""
    per_rigidity = (deformations.reshape(-1, 3) @ _UNIT_STIFFNESS).reshape(deformations.shape)
    per_length = (rigidities / frame._lengths[:, None]).take([0, 1, 1], axis=-1)
    return per_length.reshape(*rigidities.shape[:-2], deformations.shape[-1]) * per_rigidity
