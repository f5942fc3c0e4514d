"""The static theorem: a frame stands if some forces balance its loads within its strengths."""

import math
from typing import Any, NamedTuple

import numpy as np

from relcore.core.checks import Array, ConvergenceError, Mask
from relcore.frames.frame import ROUNDING
from relcore.frames.mechanism import Mechanism
from relcore.frames.yielding import SLOPE, Places

#: Strengths are held within these multiples of the weakest, to keep the linear program well scaled.
#: If one that is held down yields, the scale is raised by the last factor.
WEAKEST, STRONGEST, RAISED = 1e-5, 1e6, 1e4
UNBOUNDED = 1e10  # a scaled factor that only a frame with no mechanism reaches
#: Steps of the quick proof, the share of each strength that it aims at, and the most that it lets
#: one strength exceed the weakest in its units.
PROOF_STEPS, PROOF_AIM, PROOF_RANGE = 100, 0.995, 100


class Limit(NamedTuple):
    """The collapse factor and, if that is finite, its mechanism and the member forces."""

    factor: float
    mechanism: Mechanism | None = None
    forces: Any = None


def static_limit(places: Places, sizes: Array, strengths: Array) -> Limit:
    """By a linear program, whose dual is the mechanism."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    frame, count = places.frame, len(places.all)
    if not (reach := abs(sizes) @ frame._reach):
        return Limit(math.inf)
    # Every force is made a moment. The unknowns are the member forces, and then the factor.
    spread, nodal = places.of_loads @ sizes, frame._patterns @ sizes
    forces = csr_array(np.column_stack([places.of_members, places.arms * spread / reach]))
    balance = np.column_stack([frame._scaled, -frame._row_scales * nodal / reach])
    bounds = [(None, None)] * frame._scaled.shape[1] + [(0, UNBOUNDED)]
    cost, strengths = -np.eye(len(bounds))[-1], strengths * places.arms
    j, signs = _sides(places, np.sign(places.of_loads[:count] @ sizes))
    ends, rows = np.append(j, count + j), np.tile(np.arange(len(j)), 2)
    unit = min(strengths[(strengths > 0) & places.limited], default=1)
    while True:
        limits = np.where(places.limited, np.clip(strengths / unit, WEAKEST, STRONGEST), np.inf)
        sides = signs / limits[ends].reshape(2, -1)
        size = 1 / abs(sides).max(axis=0)
        normals = csr_array(((sides * size).ravel(), (rows, ends)), (len(j), 2 * count))
        found = linprog(cost, normals @ forces, size, csr_array(balance), 0 * balance[:, 0], bounds)
        if not found.success:
            raise ConvergenceError(f"The linear program failed: {found.message}")
        if found.x[-1] > UNBOUNDED / 2:
            return Limit(math.inf)
        flow = -found.ineqlin.marginals @ normals
        flow = np.where(abs(flow) > ROUNDING * abs(flow).max(), flow, 0)
        if not flow[limits == STRONGEST].any():
            break
        unit *= RAISED
    used = np.clip(abs(forces @ found.x) / limits, 0, 1)
    flow = flow * places.arms
    moves = next(abs(part[part != 0]) for part in np.split(flow, 2) if part.any())
    flow /= moves.min() if frame._bends_at_sections else moves.max()  # that rotation is 1
    mechanism = Mechanism(places, flow, abs(flow) * used)
    return Limit(float(found.x[-1] * unit / reach), mechanism, unit * found.x[:-1] / frame._arms)


def _sides(places: Places, bulges: Array) -> tuple[Any, Array]:
    """Each side of each place's yield polygon: the place, and its coefficients of m and of n."""
    bends, squashes = np.split(places.limited, 2)
    slanted = [(m * SLOPE, n, bends & squashes) for m in (1, -1) for n in (1, -1)]
    sides = [(1, 0, bends), (-1, 0, bends), (0, 1, ~bends), (0, -1, ~bends), *slanted]
    # Within a member, only a moment in the sense of the bulge can exceed those at its ends.
    at = [np.flatnonzero(has & ~(places.inside & (m * bulges < 0))) for m, _, has in sides]
    return np.concatenate(at), np.repeat([side[:2] for side in sides], [*map(len, at)], axis=0).T


def surely_stands(places: Places, sizes: Array, strengths: Array, means: Array) -> Mask:
    """For each sample, a row of loads and of strengths, whether safe forces are found.

    Douglas and Rachford's iteration reflects by turns in the forces that balance the loads and in
    those that are within the strengths, for all samples at once. It settles most of them, at a
    hundredth of the cost of the linear program.
    """
    limited, count = places.limited, len(places.all)
    unit = np.minimum(means, PROOF_RANGE * (means * places.arms).min() / places.arms)
    width = len(limited) if limited[count:].any() else count
    weights = (limited / unit)[:width]
    free = weights[:, None] * places.of_members[:width] @ places.frame._redundant_forces
    basis, spread, _ = np.linalg.svd(free, full_matrices=False)
    basis = basis[:, spread > ROUNDING / unit[:width].min()].astype(np.float32)
    static = (sizes @ places.static[:width].T * weights).astype(np.float32)
    static -= static @ basis @ basis.T
    limits = np.where(limited, np.maximum(strengths / unit, WEAKEST), 1)
    limits = limits[:, :width].astype(np.float32)
    z: Any = static
    live = np.arange(len(sizes))
    for _ in range(PROOF_STEPS):
        within = _nearest_safe(z, PROOF_AIM * limits, count)
        balanced = static + (2 * within - z) @ basis @ basis.T
        m, n = np.split(abs(balanced) / limits, [count], axis=1)
        over = (m > 1).any(axis=1) | (n + SLOPE * m[:, : n.shape[1]] > 1).any(axis=1)
        z = z + balanced - within
        live, z, static, limits = live[over], z[over], static[over], limits[over]
    return ~np.isin(np.arange(len(sizes)), live)


def _nearest_safe(forces: Array, limits: Any, count: int) -> Array:
    if forces.shape[1] == count:
        return np.clip(forces, -limits, limits)
    (m, n), (M, N) = np.split(abs(forces), 2, axis=1), np.split(limits, 2, axis=1)
    # The slanted side runs from (0, N), by t times (M, -fall), to its corner at t = 1.
    fall, flat = SLOPE * N, np.minimum(m, M)
    t = np.clip((m * M + (N - n) * fall) / (M * M + fall * fall), 0, 1)
    beyond = n + fall * flat / M > N
    nearest = np.hstack([np.where(beyond, t * M, flat), np.where(beyond, N - t * fall, n)])
    return np.copysign(nearest, forces)
