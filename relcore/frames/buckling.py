"""Elastic buckling in the frame's plane, which plastic theory leaves out and so must refuse."""

from typing import Any

import numpy as np

from relcore.core.checks import Array
from relcore.frames.elastic import rigidities_of, times_stiffness
from relcore.frames.frame import Frame
from relcore.frames.static_theorem import Limit

#: The mean square slope of a cubic, from the turns of its chord and its ends: of the chord alone,
#: of the bowing, and of both weighted by a share that rises from -1/2 to 1/2 along it.
_SLOPES = [
    np.diag([1, 0, 0]),
    np.array([[0, 0, 0], [0, 4, 1], [0, 1, 4]]) / 30,
    np.array([[0, 5, 5], [5, -2, 0], [5, 0, 2]]) / 60,
]
COUPLING = 20 / (9 * np.pi**2) * 1.06  # the last factor allows for the higher waves
DEPENDENT = 1e-11  # a mechanism's own equation repeats the others, to about this


def forces_at_collapse(limit: Limit, values: dict[str, Any], sizes: Array) -> Array:
    """The mean axial forces. What the mechanism leaves open is settled by least elastic energy."""
    assert limit.mechanism
    places, frame = limit.mechanism._places, limit.mechanism.frame
    yielded = sum(np.split(limit.mechanism._flow[:, None] * places.of_members, 2))
    known = np.vstack([frame._equilibrium, np.compress(np.any(yielded, axis=1), yielded, axis=0)])
    stiff = times_stiffness(frame, rigidities_of(frame, values), known)
    scale = 1 / np.sqrt((stiff * known).sum(axis=1, keepdims=True))
    stiff, known, clamped = scale * stiff, scale * known, limit.factor * sizes @ frame._clamped
    u = np.linalg.lstsq(stiff @ known.T, known @ (limit.forces - clamped), DEPENDENT)[0]
    return (u @ stiff + clamped)[::3]


def require_no_buckling(
    frame: Frame, values: dict[str, Any], N: Array, sizes: Array, squash: Array
) -> None:
    """Refuse a member past its Euler load, and a frame whose stiffness these forces use up.

    A member with an infinite squash load does not buckle itself, but may lean on those that do.
    """
    N, L, rigidities = np.clip(N, -squash, squash), frame._lengths, rigidities_of(frame, values)
    bends = (squash < np.inf) & [member.I is not None for member in frame.members.values()]
    rise = -frame._integral(1, np.arange(len(L)), L)[..., 0] @ sizes  # of N, from start to end
    euler = np.pi**2 * rigidities[:, 1] / L**2
    # By a pinned strut's first two sine waves, which a force that varies along it couples.
    nearness = bends * (-N / euler + np.hypot(1.5, COUPLING * rise / euler) - 1.5)
    k = int(nearness.argmax())
    fault = f"member {list(frame.members)[k]!r} would pass its Euler load, {euler[k]:.3g},"
    if nearness[k] <= 1:
        B = frame._equilibrium
        K = times_stiffness(frame, rigidities, B) @ B.T
        # For each member: the turn of its chord and of its two ends, from the displacements.
        turns = np.dstack([frame._chord_turns, B[:, 1::3], B[:, 2::3]])
        weights = np.tensordot(np.column_stack([N, N * bends, rise * bends]), _SLOPES, 1)
        softened = K + np.einsum("ikp,k,kpq,jkq->ij", turns, L, weights, turns, optimize=True)
        scale = np.sqrt(K.diagonal())
        if (np.linalg.eigvalsh(softened / np.outer(scale, scale)) > 0).all():
            return
        fault = "frame would pass its Euler load, by sway or over several members,"
    raise ValueError(
        f"The {fault} before the frame collapses, and buckling is outside plastic theory. "
        "Stiffen or brace it, or give its buckling resistance as its `squash` load."
    )
