"""Where searches for a design point ended, and how."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from relcore.core.checks import Array, Indices, Mask
from relcore.limit_state.evaluation import LimitState

#: Design points nearer each other than this share of their distance count as one.
SAME = 0.1
#: Distances that differ by less than this are equal, since a search is good to a tenth of it.
SLACK = 1e-3
SLIGHT = 1e-3  # a design point with this share of the probability is not worth finding


class Status:
    """Plain integers, since numpy compares an array with an enum several times more slowly."""

    CONVERGED = 0
    CORNER = 1
    NOT_CONVERGED = 2
    NO_SURFACE_FOUND = 3
    #: A further search that was given up, because it was heading for a point already known.
    REPEAT = 4
    NAMES = np.array(["converged", "corner", "not converged", "no surface found", "repeat"])


class Iterate(NamedTuple):
    """The searches alive in one pass: where they stand, and what they have learnt on the way."""

    searches: Indices
    u: Array
    distance: Array
    #: g there, the length of its gradient, and the normal and the index of its tangent plane.
    g: Array
    slope: Array
    alpha: Array
    beta: Array
    #: Whether the last step was kept, the share of the next to take, and the factor on that step's
    #: part along the surface.
    moved: Mask
    share: Array
    stretch: Array
    last_distance: Array
    last_g: Array


@dataclass
class Points:
    """Ends of searches, in a row or on axes (problem, rank). A design point is beta alpha."""

    u: Array
    alpha: Array
    beta: Array
    status: Indices
    path: list[Iterate] = field(default_factory=list)

    @classmethod
    def none(cls, n: int, *shape: int, status: int = Status.NOT_CONVERGED) -> "Points":
        u, alpha = np.full((2, n, *shape), np.nan)
        return cls(u, alpha, np.full(shape, np.nan), np.full(shape, status))

    @classmethod
    def at(cls, u: Array, beta: float, status: int) -> "Points":
        return cls(u[:, None], u[:, None] / beta, np.array([beta]), np.array([status]))

    @property
    def found(self) -> Mask:
        return self.status <= Status.CORNER

    @property
    def nearest(self) -> Any:
        """The least distance along the last axis; infinite where nothing was found."""
        return np.where(self.found, abs(self.beta), np.inf).min(axis=-1, initial=np.inf)

    def __getitem__(self, at: Any) -> "Points":
        at = at if isinstance(at, tuple) else (at,)
        return Points(self.u[:, *at], self.alpha[:, *at], self.beta[at], self.status[at])

    def __setitem__(self, at: Any, other: "Points") -> None:
        at = at if isinstance(at, tuple) else (at,)
        self.u[:, *at], self.alpha[:, *at] = other.u, other.alpha
        self.beta[at], self.status[at] = other.beta, other.status

    def widened(self, ranks: int) -> "Points":
        """With room for at least so many points of each problem."""
        n, count, width = self.u.shape
        if ranks <= width:
            return self
        wider = Points.none(n, count, ranks)
        wider[:, :width] = self
        return wider

    @np.errstate(invalid="ignore")
    def joined(self, more: "Points", rows: Indices | int) -> "Points":
        """With `more` in these rows, nearest first and with no repeat. A tie keeps the earlier."""
        rows, more = np.broadcast_to(rows, len(more.beta))[more.found], more[more.found]
        if not rows.size:
            return self
        order = rows.argsort(kind="stable")
        rows, (n, count, width) = rows[order], self.u.shape
        ranks = width + np.arange(len(rows)) - np.searchsorted(rows, rows)
        both = self.widened(ranks.max() + 1)
        both[rows, ranks] = more[order]

        each, earlier_first = np.arange(count)[:, None], 1e-6 * np.arange(ranks.max() + 1)
        both = both[each, np.where(both.found, abs(both.beta) + earlier_first, np.inf).argsort()]
        u, square = both.u.transpose(1, 2, 0), both.beta[:, :, None] ** 2
        close = square + square.mT - 2 * u @ u.mT < SAME**2 * np.maximum(square, 1)
        keep = both.found & ~np.tril(close & both.found[:, None, :], -1).any(axis=2)
        both[~keep] = Points.none(n, 1)
        return both[each, np.argsort(~keep, kind="stable")[:, : keep.sum(axis=1).max()]]


def reach(beta: Any) -> Any:
    """The distance beyond which a design point carries only a SLIGHT share of the probability."""
    return np.sqrt(beta**2 - 2 * np.log(SLIGHT))


def never_changes(state: LimitState, best: Points) -> Mask:
    """Where a mode has no surface. Among others that is an answer, and alone a sign of a slip."""
    return (best.status == Status.NO_SURFACE_FOUND) & (state.part_of is not None)
