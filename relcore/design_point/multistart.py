"""The look around that a local search cannot take: new searches, from where the rays suggest.

A ray that crosses the surface where no known tangent plane predicts it is evidence of another
failure region. This is a search and not a proof: a region that no ray meets, and towards which g
does not slope, stays unseen.
"""

import numpy as np

from relcore.core.checks import Array, Indices, Mask
from relcore.core.standard_space import TINY, dot, length
from relcore.design_point.corners import nonsmooth_point
from relcore.design_point.further_points import (
    design_point_behind,
    explain,
    may_matter,
    misled,
    wide_failures,
)
from relcore.design_point.local_search import Settings, search
from relcore.design_point.points import SAME, SLACK, Points, Status
from relcore.design_point.rays import BLIND, TURNS, Rays, directions
from relcore.limit_state.evaluation import LimitState, blocks

ROUNDS = 4  # if they still find more after so many, the problem gets a closer look of its own
ITERATIONS = 60  # a search that needs more has stalled
RETRIES = 4  # the most stalled searches of one round that the slower methods take up
PUSH = 0.4  # of its distance: how far a point is moved aside, to see whether it is a saddle
SLOTS = len(TURNS) + 1  # searches in a round, for each problem; the last is the pushed one


def all_design_points(state: LimitState, first: Points, settings: Settings) -> Points:
    """On axes (problem, rank), nearest first, given each problem's search from the origin."""
    whole = Points.none(state.dimension, state.size, 1)
    for problems in blocks(np.arange(state.size), directions(state.dimension).size * len(BLIND)):
        part = _Probe(state, first[problems], problems, settings).run()
        whole = whole.widened(part.beta.shape[1])
        whole[problems, : part.beta.shape[1]] = part
    return whole


class _Probe:
    """A block of problems, one to a row, and the design points `known` so far."""

    def __init__(
        self, state: LimitState, first: Points, problems: Indices, settings: Settings
    ) -> None:
        self.state, self.first, self.problems, self.settings = state, first, problems, settings
        self.known = Points.none(*first.u.shape, 1)
        self.known[first.found, 0] = first[first.found]
        self.rays = Rays(state, problems, abs(self.known.beta[:, 0]))
        self.troubled = np.zeros(len(problems), dtype=bool)

    def run(self) -> Points:
        busy = ~self.troubled
        for count in range(ROUNDS):
            if not (busy := self._round(busy, is_first=count == 0)).any():
                break
        has_corner = (self.known.status == Status.CORNER).any(axis=1)
        for row in np.flatnonzero(self.troubled | busy | has_corner).tolist():
            self._look_closer(row)
        known, crossing = self.known, self.rays.nearest_crossing()
        known.status[crossing < known.nearest - SLACK] = Status.NOT_CONVERGED  # a ray disproves it
        known.status[np.isinf(crossing) & ~known.found[:, 0]] = Status.NO_SURFACE_FOUND
        return known

    def _round(self, busy: Mask, is_first: bool) -> Mask:
        """Search from some rays of the busy problems. Returns those that need another round."""
        before, rays, width = self.known, self.rays, self.known.beta.shape[1]
        rows, slots, chosen = rays.choose(before, busy, with_hints=is_first)
        starts, crossed = rays.starts(rows, chosen), rays.crossed[rows, chosen]
        if is_first:  # the first search may have stopped on a saddle
            (again,) = np.nonzero(self.first.status != Status.NO_SURFACE_FOUND)
            rows, slots = np.append(rows, again), np.append(slots, np.full(len(again), SLOTS - 1))
            starts = np.hstack([starts, _pushed(self.first.u[:, again])])
            crossed = np.append(crossed, np.zeros(len(again), dtype=bool))
        if not rows.size:
            return np.zeros_like(busy)
        problems, quick = self.problems[rows], self.settings._replace(iterations=ITERATIONS)
        ends = search(self.state, starts, problems, quick, before.u[:, rows, 0])
        doubted = ends.status == Status.NOT_CONVERGED
        if crossed.any():
            doubted |= crossed & misled(ends, starts, self.state.side[problems])
        nothing_new = (ends.status == Status.REPEAT).all() and not doubted.any()
        if nothing_new and (rays.nearest_crossing() >= before.nearest).all():
            return np.zeros_like(busy)

        self.known = known = before.widened(width + 2 * SLOTS)  # room for searches, then retries
        known[rows[ends.found], width + slots[ends.found]] = ends[ends.found]
        resume, retries = np.where(crossed, starts, ends.u), np.full(len(busy), RETRIES)
        order = np.lexsort([length(resume), ~crossed])  # known failures first, and the nearest
        for k in order[doubted[order]]:
            if not retries[rows[k]]:
                self.troubled[rows[k]] = True
            elif point := self._retry(rows[k], resume[:, k], crossed[k]):
                known[rows[k], width + SLOTS + slots[k]] = point[0]
                retries[rows[k]] -= 1
        if is_first:  # a saddle is forgotten, if the search that was pushed off it slid nearer
            pushed = known[:, width + SLOTS - 1 :: SLOTS].nearest
            known[pushed < abs(known.beta[:, 0]) - SLACK / 10, 0] = Points.none(len(known.u), 1)
        previous = known[:, :width].nearest
        self.known = known = known.distinct()
        more = known.found.sum(axis=1) > before.found.sum(axis=1)
        nearer = known.nearest < previous - SLACK
        return more | nearer | (rays.nearest_crossing(rays.untried) < known.nearest)

    def _retry(self, row: int, u: Array, fails: bool) -> Points | None:
        """A slower method, from a failure or a stalled search; None if it cannot matter."""
        known, problem = self.known[row], self.problems[row]
        if fails:
            return design_point_behind(self.state, problem, known, u, self.settings, thorough=True)
        if known.found.any():
            beside = length(known.u[:, known.found] - u[:, None]) < SAME * max(known.nearest, 1)
            nearer = length(u) < known.nearest - SLACK
            worth_it = nearer or (may_matter(u, known.nearest) and not beside.any())
        else:
            worth_it = np.isfinite(u).all()
        return nonsmooth_point(self.state, u, problem, self.settings) if worth_it else None

    def _look_closer(self, row: int) -> None:
        known, problem = self.known[row], self.problems[row]
        failures = self.rays.starts(row, self.rays.crossed[row])
        if known.found[0]:
            failures = np.hstack([failures, wide_failures(self.state, problem, known)])
        known = explain(self.state, problem, known, failures, self.settings)
        self.known = self.known.widened(len(known.beta))
        self.known[row] = Points.none(self.state.dimension, 1)
        self.known[row, : len(known.beta)] = known


def _pushed(u: Array) -> Array:
    """Each column moved square to itself, in no direction that a symmetry could favour."""
    skew = np.sin(1 + np.arange(len(u)) ** 2)[:, None]
    skew = skew - u * dot(u, skew) / np.maximum(dot(u, u), TINY)
    return u + PUSH * np.maximum(length(u), 1) * skew / np.maximum(length(skew), 1e-6)
