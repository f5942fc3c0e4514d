"""Where a frame can yield, with the moment and the axial force at each such place."""

from typing import Any, NamedTuple

import numpy as np

from relcore.core.checks import Array
from relcore.frames.frame import ROUNDING, Frame
from relcore.frames.parts import Bar, Quantity, look_up, require_positive

#: A place stands while m <= 1 and n + SLOPE m <= 1, in shares of its capacity and its squash load.
SLOPE = 8 / 9
#: Pieces to a member under a spread load, by which its collapse load is at most 0.3% too low. Where
#: such members are few, each gets up to four times as many, for a sixteenth of that error.
PIECES, FEW = 24, 16
NEEDS_CAPACITY = (
    "The answer leans on a strength that was not given. Give the member {!r} a `capacity`, with "
    "which it can yield anywhere, or capacity=np.inf if it never bends plastically."
)


class Place(NamedTuple):
    name: str
    member: int
    share: float  # of the member's length, from its start
    capacity: Quantity
    squash: Quantity | None


class Estimates(NamedTuple):
    """For each member, what stands in for a squash load that is not given."""

    per_capacity: Array
    #: For one that has no capacity either.
    alone: Array
    #: And the most that a capacity can be, where only a squash load is given.
    bending: Array


class Places:
    """The sections, and then the places along members. An array has all moments, then all forces.

    Under a spread load the moment is a parabola, which lies within the polygon of its tangents. So
    a member is safe if the corners of that polygon are, and those are its places.
    """

    def __init__(self, frame: Frame, pieces: int = 0, estimates: Estimates | None = None) -> None:
        self.frame, self.estimates = frame, estimates
        bent = np.unique(frame._on[frame._parts[:, 1] != 0])
        pieces = pieces or PIECES * int(np.clip(FEW // max(len(bent), 1), 1, 4))
        self.all = places = _places(frame, bent, pieces, estimates)
        if not places:
            raise ValueError("Nothing in the frame can yield. Give capacities, or `sections`.")
        self.member, share = (np.array([place[i] for place in places]) for i in (1, 2))
        self.inside = (share > 0) & (share < 1)
        squashes, factors = [], np.ones(len(places))
        for j, (_, k, _, capacity, squash) in enumerate(places):
            if squash is None and estimates:
                squash, factors[j] = capacity, estimates.per_capacity[k]
            squashes.append(np.inf if squash is None else squash)
        #: The strengths are these quantities times these factors.
        self.quantities = [place.capacity for place in places] + squashes
        self.factors = np.append(np.ones(len(places)), factors)
        self.limited = np.array([quantity != np.inf for quantity in self.quantities])
        self.interacts = bool(np.split(self.limited, 2)[0] @ np.split(self.limited, 2)[1])

        rows, first = np.arange(len(places)), 3 * self.member
        #: The places' forces for each member force, and for each load on a simply supported member.
        self.of_members = np.zeros((2 * len(places), 3 * len(frame.members)))
        self.of_members[rows, first + 1], self.of_members[rows, first + 2] = 1 - share, share
        self.of_members[len(places) + rows, first] = 1
        lengths = frame._lengths[self.member]
        N, _, M = frame._simply_supported(self.member, share * lengths)
        rise = self.inside * (lengths / pieces) ** 2 / 8  # from the parabola to a corner
        M += rise[:, None] * frame._parts[:, 1] * (frame._on == self.member[:, None])
        self.of_loads = np.vstack([M, N])
        #: Forces (rows) that balance each unit load (columns); any such set will do.
        self.static = self.of_members @ frame._static_forces + self.of_loads
        #: What makes a moment of each force.
        self.arms = np.repeat([1, frame._lengths.mean()], len(places))

    def strengths(self, values: dict[str, Any]) -> Array:
        strengths = look_up(self.quantities, values) * self.factors
        for part, what in zip(np.split(strengths, 2), ["capacity", "squash load"]):
            require_positive(part, [place.name for place in self.all], f"The {what} of")
        return strengths

    def works(self, flow: Array) -> Array:
        """The work of each unit load, as the places (last axis) turn and stretch by so much."""
        size = (abs(flow) / self.arms).max(axis=-1, keepdims=True) * self.frame._reach
        return np.where(abs(work := flow @ self.static) < ROUNDING / 10 * size, 0, work)


def _places(frame: Frame, bent: Array, pieces: int, estimates: Estimates | None) -> list[Place]:
    places, members = [], list(frame.members.items())
    for name, section in frame._sections.items():
        k, end = divmod(frame._force(section.member, section.node), 3)
        squash = members[k][1].squash if section.squash is None else section.squash
        places.append(Place(name, k, end - 1, section.capacity, squash))
    for k, (name, member) in enumerate(members):
        own, squash = [place for place in places if place.member == k], member.squash
        if isinstance(member, Bar) and squash is None:
            raise ValueError(f"A plastic analysis needs the `squash` load of the bar {name!r}.")
        capacity: Any = member.capacity
        if k in bent and not (capacity or own):
            raise ValueError(NEEDS_CAPACITY.format(name))
        if estimates and not capacity:  # for a check, it is as strong as one of its sections
            capacity = own[0].capacity if own else float(estimates.bending[k])
            rigid = [end for end in (0, 1) if (member.start, member.end)[end] not in member.pinned]
            if not own and capacity < np.inf:
                places += [Place(name, k, end, capacity, squash) for end in rigid]
        if k in bent and capacity not in (None, np.inf):
            shares, along = (np.arange(pieces) + 0.5) / pieces, squash or (own and own[0].squash)
            places += [Place(name, k, share, capacity, along or None) for share in shares]
        elif squash is None and estimates and not own:
            squash = float(estimates.alone[k])
        ends = {0, 1} if frame._parts[frame._on == k, 0].any() else {own[0].share if own else 0}
        ends -= {place.share for place in own if place.squash == squash}
        if squash not in (None, np.inf):
            places += [Place(name, k, end, np.inf, squash) for end in ends]
    return places
