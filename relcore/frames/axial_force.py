"""Whether a plastic result leans on the unlimited axial strength that the theory grants.

A frame states no axial strength, so it is estimated: a section that yields at the moment M_p
squashes at about M_p / r, where r = sqrt(I / A) is its radius of gyration.
"""

from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np

from relcore.core.checks import Array
from relcore.core.notes import Doubt, Note
from relcore.frames.frame import Frame, look_up, means_of
from relcore.frames.limit_analysis import STRONGEST, driving, load_scale, static_limit
from relcore.frames.straightening import lines
from relcore.variables.model import Model

#: The usual range of span / r. Outside it, I and A are taken to be stand-ins, as for "rigid".
SLENDERNESS = (30, 100)
#: Above this share of the squash load, an axial force cuts the plastic moment of an I-section.
SIZEABLE = 0.2
#: Loads are taken no rarer than this index, and a hair short of collapse.
RAREST, SHORT = 8.0, 1 - 1e-5

ALONE = Doubt(
    "axial force",
    "The frame carries its loads by axial force alone, or by bending where it has no section, and "
    "plastic analysis puts no limit on either. Check the members for axial yield and buckling.",
)


def notes_at_collapse(frame: Frame, values: dict[str, Any], factor: float) -> list[Note]:
    """The notes on a collapse factor."""
    sizes = frame._sizes(values)
    if factor == np.inf:
        return [ALONE] if (frame._patterns @ sizes).any() else []
    return _notes(frame, values, factor * sizes, frame._capacities(values))


def notes_at_index(
    frame: Frame, model: Model, beta: float, factors: dict[str, float] | None = None
) -> list[Note]:
    """The notes on a probability: every load is as rare as beta, and every capacity half so.

    `factors` multiplies the loads that it names.
    """
    means, z = means_of(frame, model), np.clip(beta, 0, RAREST)
    random = {name: x for name, x in model.variables.items() if name in means}
    heavy = {name: max(x.from_standard([z, -z]), key=abs) for name, x in random.items()}
    heavy |= {name: by * heavy[name] for name, by in (factors or {}).items()}
    weak = {name: max(x.from_standard(-z / 2), x.mean / 2) for name, x in random.items()}
    sizes, capacities = frame._sizes(means | heavy), frame._capacities(means | weak)
    factor = static_limit(frame, sizes, capacities)[0]
    bends = driving(frame, np.eye(len(sizes))).any(axis=-1)
    if factor == np.inf and (beta > RAREST or not bends.any()):
        return notes_at_collapse(frame, means | heavy, factor)
    notes = _notes(frame, means, min(factor, 1) * sizes, capacities)
    unbent = frame._patterns.any(axis=0) & ~bends
    if unbent.any() and not notes:
        node = frame.loads[unbent.argmax()].node
        text = f"The load at {node!r} is carried by axial force, which has no limit here."
        notes = [Note("axial force", text)]
    return notes


def _notes(frame: Frame, values: dict[str, Any], sizes: Array, capacities: Array) -> list[Note]:
    if not (frame._patterns @ sizes).any():
        return []
    squash = _squash_loads(frame, values)
    forces = _least_axial_forces(frame, sizes, capacities, squash)
    if forces is None:
        return [ALONE]
    worst = int(np.argmax(np.round(forces / squash, 6)))
    share = forces[worst] / squash[worst]
    text = (
        f"The result needs an axial force of {forces[worst]:.3g} in the member "
        f"{list(frame.members)[worst]!r}, roughly {share:.2g} times its squash load. Plastic "
        "analysis ignores axial yield and buckling, so the frame is weaker than this says."
    )
    # A force far above the sum of the loads is the thrust on which a flat arch depends.
    total = abs(sizes) @ [np.hypot(load.x, load.y) for load in frame.loads]
    if share > 1 or (share > 2 * SIZEABLE and forces[worst] > 2 * total):
        return [Doubt("axial force", text)]
    return [Note("axial force", text)] if share > SIZEABLE else []


def _squash_loads(frame: Frame, values: dict[str, Any]) -> Array:
    """M_p / r for each member. One with no section has the yield stress of the others."""
    pairs = [(member.start, member.end) for member in frame.members.values()]
    meeting = Counter(node for pair in pairs for node in pair)
    joints = {node for node, count in meeting.items() if count > 2} | set(frame.supports)
    span_of: dict[frozenset[str], float] = {}
    for line in lines(frame.nodes, pairs, joints):
        length = np.hypot(*np.diff([frame.nodes[node] for node in line], axis=0).T).sum()
        span_of |= dict.fromkeys(map(frozenset, pairwise(line)), length)
    spans = np.array([span_of[frozenset(pair)] for pair in pairs])
    I, A = (look_up([getattr(m, x) for m in frame.members.values()], values) for x in "IA")
    radii = spans / np.clip(spans * np.sqrt(abs(A / I)), *SLENDERNESS)
    stress = np.full(len(pairs), np.nan)
    owners = frame._section_forces // 3
    np.fmax.at(stress, owners, frame._capacities(values) / (radii * A)[owners])
    return A * np.where(np.isnan(stress), np.nanmedian(stress), stress)


def _least_axial_forces(
    frame: Frame, sizes: Array, capacities: Array, squash: Array
) -> Array | None:
    """The sizes of the axial forces that carry the loads with the least greatest N / squash."""
    from scipy.optimize import linprog

    # The unknowns are the member forces, without units as in `_scaled`, and then that ratio.
    moment, length = load_scale(frame, sizes), frame._lengths.mean()
    limits = np.full(3 * len(squash) + 1, np.inf)
    limits[frame._section_forces] = capacities / moment
    axial = np.eye(len(limits))[:-1:3]
    ratio = np.eye(len(limits))[-1]
    allowed = np.outer(np.clip(squash * length / moment, 1 / STRONGEST, STRONGEST), ratio)
    found = linprog(
        ratio,
        np.vstack([axial - allowed, -axial - allowed]),
        np.zeros(2 * len(squash)),
        np.pad(frame._scaled, [(0, 0), (0, 1)]),
        SHORT * frame._row_scales * (frame._patterns @ sizes) / moment,
        bounds=np.column_stack([-limits, limits]),
    )
    return abs(axial @ found.x) * moment / length if found.success else None
