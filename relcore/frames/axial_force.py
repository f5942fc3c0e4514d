"""Refusing a plastic result that leans on a strength that was not given, or on no buckling.

A section that yields at the moment M_p cannot squash at less than M_p / r, where r = sqrt(I / A).
So the frame is solved again with those squash loads, and the result stands if it hardly changes.
"""

from typing import Any

import numpy as np

from relcore.core.checks import Array
from relcore.core.notes import Doubt, Note
from relcore.frames.buckling import forces_at_collapse, require_no_buckling
from relcore.frames.elastic import rigidities_of, solve
from relcore.frames.frame import Frame
from relcore.frames.margins import Margins
from relcore.frames.mechanism import Mechanism
from relcore.frames.mechanism_search import Search
from relcore.frames.static_theorem import static_limit
from relcore.frames.values import load_sizes, look_up
from relcore.frames.yielding import Estimates, Places

#: The share by which a collapse factor may fall, and the amount by which an index of up to 3 may.
FACTOR_SLACK, INDEX_SLACK = 0.03, 0.1
#: A yield strain outside these is no material's, so E, I and A are stand-ins, as in E = I = 1. Then
#: r is taken as this share of the longest member, which is stocky.
STRAINS, STOCKY = (1e-4, 2e-2), 1 / 30
LEADING = 3  # mechanisms, and members in compression, that are looked into
RAREST = 8.0  # the index beyond which no buckling is looked for

NEVER = Doubt(
    "axial force",
    "The frame carries its loads only by forces that have no limit here, so it never collapses.",
)


def checked_factor(frame: Frame, values: dict[str, Any]) -> tuple[float, list[Note]]:
    """The collapse factor, or a refusal."""
    places, sizes = Places(frame), load_sizes(frame, values)
    limit = static_limit(places, sizes, places.strengths(values))
    cautious, squash = _cautious(places, values)
    if cautious:
        lower = static_limit(cautious, sizes, cautious.strengths(values))
        if lower.mechanism and lower.factor < (1 - FACTOR_SLACK) * limit.factor:
            raise _missing(lower.mechanism, values, f"a factor of {lower.factor:.3g}")
    if limit.mechanism and squash.any():
        require_no_buckling(frame, values, forces_at_collapse(limit, values, sizes), squash)
    return limit.factor, [NEVER] if limit.factor == np.inf and sizes.any() else []


def check_index(margins: Margins, search: Search | None = None) -> None:
    """Refuse by the same tests, at the likeliest mechanisms. A `search` has found those already."""
    frame, means, space = margins.frame, margins.means, margins.space
    cautious, squash = _cautious(margins.places, means)
    if not (cautious or squash.any()):
        return
    if not search:
        (search := Search(margins, margins.places, [])).refine(LEADING)
    beta, u = search.beta.min(initial=np.inf), search.design_points(LEADING)
    if cautious:
        (lower := Search(margins, cautious, [])).refine(LEADING, u)
        least = lower.beta.min(initial=np.inf)
        if least + INDEX_SLACK * max(least / 3, 1) < beta:
            raise _missing(lower.mechanisms[0], means, f"an index of {least:.2f}")
    if not squash.any():
        return
    for limit, sizes in zip(search.limits(u), space.points(u) @ margins.loads.T):
        if limit.mechanism:
            forces = forces_at_collapse(limit, means, sizes) / max(limit.factor, 1)
            require_no_buckling(frame, means, forces, squash)
    # A member may also buckle under loads that are no rarer, but that bring about no mechanism.
    rigidities = rigidities_of(frame, means)
    rows = solve(frame, margins.loads.T, rigidities)._q[:, ::3].T
    slopes = -space.gradient(rows, space.scales)
    rarest = (
        np.clip(beta, 0, RAREST) * slopes / (np.linalg.norm(slopes, axis=1, keepdims=True) + 1e-300)
    )
    forces = space.points(rarest) @ rows.T
    nearness = forces.diagonal() * (squash > 0) * frame._lengths**2 / rigidities[:, 1]
    for k in np.argsort(nearness)[:LEADING]:
        require_no_buckling(frame, means, forces[k], squash)


def _cautious(places: Places, values: dict[str, Any]) -> tuple[Places | None, Array]:
    """The places with what is missing estimated, if anything is; and each member's squash load.

    That is zero for a member that is not to be checked for buckling.
    """
    frame, members = places.frame, places.frame.members.values()
    E, A, I = (look_up([getattr(m, x) or 1.0 for m in members], values) for x in "EAI")
    capacity, squash = np.split(places.strengths(values), 2)
    least = np.minimum(squash, capacity / np.sqrt(abs(I / A))[places.member])
    strains = least / (E * A)[places.member]
    is_real = STRAINS[0] < strains.min() and strains.max() < STRAINS[1]
    per_capacity = np.sqrt(abs(A / I)) if is_real else 0 * A + 1 / (STOCKY * frame._lengths.max())
    weakest = np.minimum(squash, capacity * per_capacity[places.member]).min()
    alone = E * A * strains.min() if is_real else 0 * A + weakest
    if all(place.squash == np.inf for place in places.all):
        alone += np.inf  # bending alone was asked for
    cautious = Places(frame, estimates=Estimates(per_capacity, alone))
    checked, known = np.zeros(len(A)), cautious if is_real else places
    limited = np.split(known.limited, 2)[1]
    np.maximum.at(checked, known.member[limited], np.split(known.strengths(values), 2)[1][limited])
    return cautious if cautious.limited.sum() > places.limited.sum() else None, checked


def _missing(mechanism: Mechanism, values: dict[str, Any], lower: str) -> ValueError:
    """It names the estimated strength that does most of this mechanism's work."""
    places, members = mechanism._places, list(mechanism.frame.members.items())
    inside = [
        inner and not members[k][1].capacity for inner, k in zip(places.inside, places.member)
    ]
    unknown = [
        place.squash is None or (place.capacity == np.inf and not members[place.member][1].squash)
        for place in places.all
    ]
    work = mechanism._absorbed * np.where(inside + unknown, places.strengths(values), 0)
    axial, j = divmod(int(work.argmax()), len(places.all))
    name = members[places.member[j]][0]
    if not axial:
        cure = (
            f"Give the member {name!r} a `capacity`, since its spread load can yield it anywhere."
        )
        return ValueError(f"The answer leans on a strength that was not given. {cure}")
    return ValueError(
        f"The answer leans on the axial strength of the member {name!r}: a cautious estimate "
        f"gives {lower}. Give each member its `squash` load, or squash=np.inf for bending alone."
    )
