"""Refusing a plastic result that leans on a strength that was not given, or on no buckling.

A section that yields at the moment M_p cannot squash at less than M_p / r, where r = sqrt(I / A).
So the frame is solved again with those squash loads, and the result stands if it hardly changes.
"""

from typing import Any

import numpy as np

from relcore.core.checks import Array
from relcore.core.notes import Doubt, Note
from relcore.frames.buckling import forces_at_collapse, require_no_buckling
from relcore.frames.elastic import derivatives, rigidities_of
from relcore.frames.frame import Frame
from relcore.frames.margins import Margins
from relcore.frames.mechanism import Mechanism
from relcore.frames.mechanism_search import Search
from relcore.frames.parts import look_up
from relcore.frames.static_theorem import static_limit
from relcore.frames.yielding import NEEDS_CAPACITY, Estimates, Places

#: The share by which a collapse factor may fall, and the amount by which an index of up to 3 may.
FACTOR_SLACK, INDEX_SLACK = 0.03, 0.1
#: A yield strain outside these is no material's, so E, I and A are stand-ins, as in E = I = 1. Then
#: r is taken as this share of the longest member, which is stocky.
STRAINS, STOCKY = (1e-4, 2e-2), 1 / 30
LEADING = 3  # mechanisms, and members in compression, that are looked into
#: Buckling is looked for up to an index this far beyond that of collapse, but not beyond the last.
BEYOND, RAREST = 0.4, 8.0

NEVER = Doubt(
    "axial force",
    "The frame carries its loads only by forces that have no limit here, so it never collapses.",
)


def checked_factor(frame: Frame, values: dict[str, Any]) -> tuple[float, list[Note]]:
    """The collapse factor, or a refusal."""
    places, sizes = Places(frame), look_up(frame._sizes, values)
    limit = static_limit(places, sizes, places.strengths(values))
    cautious, squash = _cautious(places, values)
    if cautious:
        lower = static_limit(cautious, sizes, cautious.strengths(values))
        if lower.mechanism and lower.factor < (1 - FACTOR_SLACK) * limit.factor:
            raise _missing(
                lower.mechanism, values, f"a factor of {lower.factor:.3g} for {limit.factor:.3g}"
            )
    if limit.mechanism and squash.min() < np.inf:
        forces = forces_at_collapse(limit, values, sizes)
        require_no_buckling(frame, values, forces, limit.factor * sizes, squash)
    return limit.factor, [NEVER] if limit.factor == np.inf and sizes.any() else []


def check_index(margins: Margins, search: Search | None = None) -> None:
    """Refuse by the same tests, at the likeliest mechanisms. A `search` has found those already."""
    frame, means, space = margins.frame, margins.means, margins.space
    cautious, squash = _cautious(margins.places, means)
    if not (cautious or squash.min() < np.inf):
        return
    if not search:
        (search := Search(margins, [])).refine(LEADING)
    beta, u = search.beta.min(initial=np.inf), search.design_points(LEADING)
    if cautious:
        (lower := Search(margins, [], cautious)).refine(LEADING, u)
        least = lower.beta.min(initial=np.inf)
        if least + INDEX_SLACK * max(least / 3, 1) < beta:
            raise _missing(lower.mechanisms[0], means, f"an index of {least:.2f} for {beta:.2f}")
    if squash.min() == np.inf:
        return
    for limit, sizes in zip(search.limits(u), space.points(u) @ margins.loads.T):
        if limit.mechanism:
            forces = forces_at_collapse(limit, means, sizes) / max(limit.factor, 1)
            require_no_buckling(frame, means, forces, min(limit.factor, 1) * sizes, squash)
    _look_for_buckling(margins, np.clip(beta + BEYOND, 0, RAREST), squash)


def _look_for_buckling(margins: Margins, radius: float, squash: Array) -> None:
    """Where each member's elastic thrust is greatest beside its E I, however far from collapse."""
    frame, means, space = margins.frame, margins.means, margins.space
    rows = np.array([one._q[::3] for one in derivatives(frame, means, margins.names, None)]).T
    E, I = (margins.rows(frame._stiffness[x]) for x in "EI")

    def worst(margin: Array) -> Array:
        slopes = -space.gradient(margin, space.scales)
        return space.points(radius * slopes / (np.linalg.norm(slopes, axis=1)[:, None] + 1e-300))

    thrusts = abs((worst(rows) * rows).sum(axis=1, keepdims=True))
    x = worst(rows + thrusts * (E / E[:, :1] + I / I[:, :1]))
    nearness = (x * rows).sum(axis=1) * frame._lengths**2 / rigidities_of(frame, means)[:, 1]
    for k in np.argsort(nearness * (squash < np.inf))[:LEADING]:
        # Only E, I and A are read from these, and a normal one must be kept above zero.
        moved = {n: max(means[n] + by, means[n] / 10) for n, by in zip(margins.names, x[k, 1:])}
        require_no_buckling(frame, means | moved, rows @ x[k], margins.loads @ x[k], squash)


def _cautious(places: Places, values: dict[str, Any]) -> tuple[Places | None, Array]:
    """The places with what is missing estimated, if anything is; and each member's squash load.

    That is infinite for a member that is not to be checked for buckling.
    """
    frame, members = places.frame, places.frame.members.values()
    E, A, I = (look_up(frame._stiffness[x], values) for x in "EAI")
    capacity, squash = np.split(places.strengths(values), 2)
    least = np.minimum(squash, capacity / np.sqrt(abs(I / A))[places.member])
    strains = least / (E * A)[places.member]
    is_real = STRAINS[0] < strains.min() and strains.max() < STRAINS[1]
    per_capacity = np.sqrt(abs(A / I)) if is_real else 0 * A + 1 / (STOCKY * frame._lengths.max())
    weakest = np.minimum(squash, capacity * per_capacity[places.member]).min()
    alone = E * A * strains.min() if is_real else 0 * A + weakest
    if all(place.squash == np.inf for place in places.all):
        alone += np.inf  # bending alone was asked for
    given = look_up([np.inf if m.squash is None else m.squash for m in members], values)
    bending = given / per_capacity if is_real else np.inf + given
    cautious = Places(frame, estimates=Estimates(per_capacity, alone, bending))
    checked, known = np.inf + given, cautious if is_real else places
    np.minimum.at(checked, known.member, np.split(known.strengths(values), 2)[1])
    return cautious if cautious.limited.sum() > places.limited.sum() else None, checked


def _missing(mechanism: Mechanism, values: dict[str, Any], lower: str) -> ValueError:
    """It names the estimated strength that does most of this mechanism's work."""
    places, members = mechanism._places, list(mechanism.frame.members.items())
    added = enumerate(places.member)
    inside = [j >= len(places.frame._sections) and not members[k][1].capacity for j, k in added]
    unknown = [
        place.squash is None or (place.capacity == np.inf and not members[place.member][1].squash)
        for place in places.all
    ]
    estimated = np.where(places.limited & (inside + unknown), places.strengths(values), 0)
    axial, j = divmod(int((mechanism._absorbed * estimated).argmax()), len(places.all))
    name = members[places.member[j]][0]
    if not axial:
        return ValueError(NEEDS_CAPACITY.format(name))
    return ValueError(
        f"The answer leans on the axial strength of the member {name!r}: a cautious estimate "
        f"gives {lower}. Give each member its `squash` load, or squash=np.inf for bending alone."
    )
