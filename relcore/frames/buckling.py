"""Elastic buckling in the frame's plane, which plastic theory leaves out and so must refuse."""

from typing import Any

import numpy as np

from relcore.core.checks import Array
from relcore.frames.elastic import rigidities_of, times_stiffness
from relcore.frames.frame import Frame
from relcore.frames.static_theorem import Limit

#: A cubic's shortening, per unit of length, from its end rotations. Those of the chord come apart.
_BOWING = np.array([[0, 0, 0], [0, 4, 1], [0, 1, 4]]) / 30
DEPENDENT = 1e-11  # a mechanism's own equation repeats the others, to about this


def forces_at_collapse(limit: Limit, values: dict[str, Any], sizes: Array) -> Array:
    """The axial forces. What the mechanism leaves open is settled by least elastic energy."""
    assert limit.mechanism
    places, frame = limit.mechanism._places, limit.mechanism.frame
    yielded = sum(np.split(limit.mechanism._flow[:, None] * places.of_members, 2))
    known = np.vstack([frame._equilibrium, np.compress(np.any(yielded, axis=1), yielded, axis=0)])
    stiff, clamped = (
        times_stiffness(frame, rigidities_of(frame, values), known),
        sizes @ frame._clamped,
    )
    scale = 1 / np.sqrt((stiff * known).sum(axis=1, keepdims=True))
    stiff, known, clamped = scale * stiff, scale * known, limit.factor * clamped
    u = np.linalg.lstsq(stiff @ known.T, known @ (limit.forces - clamped), DEPENDENT)[0]
    return (u @ stiff + clamped)[::3]


def require_no_buckling(frame: Frame, values: dict[str, Any], N: Array, squash: Array) -> None:
    """Refuse a member past its Euler load, and a frame whose stiffness these forces use up."""
    N, L, rigidities = np.clip(N, -squash, squash), frame._lengths, rigidities_of(frame, values)
    bends = np.array([member.I is not None for member in frame.members.values()])
    euler = np.pi**2 * rigidities[:, 1] / L**2
    k = int(np.argmax(-N * bends / euler))
    fault = f"member {list(frame.members)[k]!r} would pass its Euler load, {euler[k]:.3g},"
    if -N[k] * bends[k] <= euler[k]:
        B = frame._equilibrium.reshape(-1, len(L), 3)
        K = times_stiffness(frame, rigidities, frame._equilibrium) @ frame._equilibrium.T
        bowing = ((N * L * bends)[:, None] * B @ _BOWING).reshape(frame._equilibrium.shape)
        softened = (
            K + bowing @ frame._equilibrium.T + (N * L * frame._chord_turns) @ frame._chord_turns.T
        )
        if (
            np.linalg.eigvalsh(softened / np.sqrt(np.outer(K.diagonal(), K.diagonal()))).min(
                initial=1
            )
            > 0
        ):
            return
        fault = "frame would pass its Euler load, by sway or over several members,"
    raise ValueError(
        f"The {fault} before the frame collapses, and buckling is outside plastic theory. "
        "Stiffen or brace it, or give its buckling resistance as its `squash` load."
    )
