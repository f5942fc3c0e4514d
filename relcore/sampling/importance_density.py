"""Where importance sampling puts its samples, so that no failure region goes without."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from relcore.core.checks import Array, ConvergenceError
from relcore.core.notes import Note
from relcore.core.standard_space import tail_ratio
from relcore.design_point.form import FormResult, Solution, form_system, solve
from relcore.design_point.form_notes import search_notes
from relcore.design_point.further_points import look_closer
from relcore.design_point.local_search import Settings
from relcore.design_point.points import Points, Status
from relcore.design_point.textbook import principal_curvatures
from relcore.limit_state.evaluation import LimitState
from relcore.sampling.subset_simulation import Run
from relcore.sampling.textbook import Mixture

#: The share of the samples at the origin. It caps every weight at 20, so that a design point which
#: misleads costs precision and shows in the interval.
DEFENSIVE = 0.05
SLIGHT = 1e-4  # a design point with less than this share of the probability gets no samples
CORNER_EXCESS = 1000  # how many times a corner's plane may overstate its probability
#: With corners, so many trial samples set most of the shares, and the rest stay as a hedge.
TRIAL, TUNED = 10_000, 0.7
#: Where 1 + beta kappa is below this, the probability spreads along the surface more widely than
#: one normal covers. More are then put so far to the sides, with these shares.
WRAPPED, SIDEWAYS, SIDE_SHARES = 0.6, np.array([-2.6, -1.3, 1.3, 2.6]), [0.15, 0.4, 0.4, 0.15]
#: That curvature is measured over the width of the samples, and costs too much in many variables.
SPACING, MAX_VARIABLES = 0.5, 30
EXPLAINED = 50  # failures from each run of subset simulation, for which a design point is sought
SINGLY = 40  # failures of subset simulation that get a normal of their own
RARE_VALUES = 2  # added to the scale of a discrete variable: a value of 1e-6 gets one sample in 18
#: Trial samples across discrete values, enough to meet one rare value some dozens of times; and the
#: failures among them that get a normal of their own, enough to keep a mode with 1% of the weight.
VALUE_TRIAL, COMBINATIONS = 40_000, 300
THIN, REFITS = 0.12, 3  # a deviation well below that of the failures beyond a plane; and fits
LEAST_SCALE = 0.75  # below 0.71, the weights would have no variance


class Anchors:
    """The design points of g, or of each of its modes, on which to put normals.

    `form` is FORM's result if every search found one, and otherwise there may be a `refusal`.
    """

    def __init__(self, state: LimitState, *options: Any, search: bool = True) -> None:
        self.state, self.notes = state, list[Note]()
        self.form: FormResult | None = None
        self.refusal: ConvergenceError | None = None
        search = search and not state.model._discrete
        parts = [state.mode(name, same_axes=True) for name in state.modes if search]
        whole = [state] if search and not (parts and state.arrangement._is_series) else []
        self._solved: dict[LimitState, Solution] = {}
        for one in parts + whole:
            try:
                self._solved[one] = solve(one, *options)
            except ConvergenceError as error:
                self.refusal = error
        found = [self._solved[one].result for one in parts or whole if one in self._solved]
        if found and len(found) == len(parts or whole):
            with suppress(ConvergenceError):
                self.form = form_system(state, dict(zip(state.modes, found))) if parts else found[0]

    def density(self, met: dict[str, list[Run]], safe_side: bool, rng: Generator) -> Mixture | None:
        """In equal parts around the design points, and around the failures of these descents."""
        parts, runs = [], [run for own in met.values() for run in own]
        for one, (result, points, settings) in self._solved.items():
            if np.isfinite(result.beta) and (safe_side or one.side[0] > 0):
                own = [run.failures[:, :EXPLAINED] for run in runs if one is self.state]
                h, points = _around_design_points(one, points[0], settings, *own)
                parts.append((one, result.pf, h))
                # Samples answer FORM's doubts about its plane, but not those about its search.
                self.notes += search_notes(one, points[None]) if settings.verify else result.notes
        # Half of the modes' share goes by probability, and half evenly, so that each is measured.
        modes = [(pf, h) for one, pf, h in parts if one is not self.state]
        total = sum(pf for pf, _ in modes) or 1
        kinds = [h for one, _, h in parts if one is self.state]
        if modes:
            kinds.append(Mixture.of(*((pf / total + 1 / len(modes), h) for pf, h in modes)))
        kinds += [_around_failures(self.state, runs, rng)] if runs else []
        whole = Mixture.of(*((1, h) for h in kinds)) if kinds else None
        return _with_thin_normal(whole, self.state, runs, rng) if whole and runs else whole


def _around_design_points(
    state: LimitState, points: Points, settings: Settings, *failures: Array
) -> tuple[Mixture, Points]:
    """Unit normals on FORM's design points and on those behind any failures; and the points."""
    if settings.verify:
        points = look_closer(state, 0, points, settings, *failures)
    found = points[points.found]
    shares = _shares(found)
    centres, shares = found.u[:, shares > 0], shares[shares > 0] / shares.sum()
    if settings.verify and 1 < state.dimension <= MAX_VARIABLES:
        for beside in _along_surface(state, found[:1]):
            centres, shares = np.hstack([centres, beside]), np.append(shares, SIDE_SHARES)
    centres = np.column_stack([centres, np.zeros(len(centres))])
    shares = np.append((1 - DEFENSIVE) * shares / shares.sum(), DEFENSIVE)
    h = Mixture.around(centres, shares)
    has_rival_corner = Status.CORNER in found.status and len(found.beta) > 1
    return _tuned(h, state) if has_rival_corner else h, points


def _around_failures(state: LimitState, runs: list[Run], rng: Generator) -> Mixture:
    """Normals on the failures that subset simulation met: one for all, and some singly."""
    u = np.hstack([run.failures for run in runs])
    chance = np.concatenate([np.full(run.failures.shape[1], run.pf) for run in runs])
    u = u[:, rng.choice(u.shape[1], max(u.shape[1], SINGLY), p=chance / chance.sum())]
    h = Mixture.of((1, over_all(u, LEAST_SCALE)), (1, Mixture.around(u[:, :SINGLY])))
    return _across_values(h, state, rng) if state.model._discrete else h


class _Turned(Mixture):
    """A mixture whose centres and scales are given along `axes` of its own."""

    axes: Array

    def draw(self, N: int, rng: Generator) -> Array:
        return self.axes @ super().draw(N, rng)

    def log_ratios(self, u: Array) -> Array:
        return super().log_ratios(self.axes.T @ u)


def _with_thin_normal(h: Mixture, state: LimitState, runs: list[Run], rng: Generator) -> Mixture:
    """Failures in a thin slab, as within the band of a reading, need a normal as thin as they are.

    It is fitted to them, and then again to the failures that it finds (the cross-entropy method).
    """
    u = np.hstack([run.failures for run in runs])
    weights, whole = np.ones(u.shape[1]), h
    for _ in range(1 if state.is_slow else REFITS):
        if weights.sum() ** 2 <= 4 * len(u) * (weights @ weights):  # too few to show a shape
            break
        variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(u, aweights=weights, ddof=0)))
        if not 0 < variances[0] < THIN**2:
            break
        centre = axes.T @ np.average(u, axis=1, weights=weights, keepdims=True)
        scales = np.sqrt(variances)[:, None] * np.where(variances[:, None] < THIN**2, 1, [1, 2])
        thin = Mixture.around(np.tile(centre, 2), scales=scales)
        whole = _Turned(*Mixture.of((1, h._replace(centres=axes.T @ h.centres)), (3, thin)))
        whole.axes = axes
        if not state.is_slow:
            u = whole.draw(4 * TRIAL, rng)
            weights = whole.weight(u := u[:, state(u) <= 0])
            weights = np.sqrt(weights / weights.max(initial=0))  # tempered, lest a few decide it
    return whole


def over_all(u: Array, least_scale: float) -> Mixture:
    """One normal with the mean and the spread of these points."""
    spread = u.std(axis=1, keepdims=True).clip(least_scale)
    return Mixture.around(u.mean(axis=1, keepdims=True), scales=spread)


def _across_values(h: Mixture, state: LimitState, rng: Generator) -> Mixture:
    """With normals that reach the rare values of discrete variables, and on what those find.

    One value may fail where its neighbours do not, and then no descent leads to it.
    """
    discrete = np.isin(state.model.names, state.model._discrete)
    wide = np.where(discrete, 1 + RARE_VALUES / np.sqrt(discrete.sum()), 1)
    origin, failures = np.zeros(len(wide)), np.where(discrete, 0, h.centres[:, 0])
    centres, scales = [origin, origin, failures], [np.ones(len(wide)), wide, wide]
    hedge = Mixture.around(np.transpose(centres), scales=np.transpose(scales))
    if not state.is_slow:
        trial = Mixture.of((1, h), (1, hedge))
        u = trial.draw(VALUE_TRIAL, rng)
        u = u[:, state(u) <= 0]
        if (weights := trial.weight(u)).any():
            u = u[:, rng.choice(len(weights), COMBINATIONS, p=weights / weights.sum())]
            h = Mixture.of((1, h), (1, Mixture.around(u)))
    return Mixture.of((1 - 3 * DEFENSIVE, h), (3 * DEFENSIVE, hedge))


def _shares(points: Points) -> Array:
    """Corners cannot be weighed against smooth points, so each kind gets an equal part."""
    tail, corner = tail_ratio(points.beta, points.nearest), points.status == Status.CORNER
    matters = tail > SLIGHT * np.where(corner, tail / CORNER_EXCESS, tail).max()
    shares = np.zeros(len(tail))
    for kind in (corner, ~corner):
        if (own := np.where(kind & matters, tail, 0)).any():
            # Half by probability, lest a long chain starve the rest; half more evenly, as a hedge.
            shares += (own / own.sum() + own**0.5 / (own**0.5).sum()) / 2
    return shares


@np.errstate(all="ignore")
def _along_surface(state: LimitState, nearest: Points) -> list[Array]:
    """Centres on each parabola along which the surface wraps round the origin."""
    beta, g = nearest.beta[0], partial(state.stacked, problems=np.zeros(1, dtype=int))
    (kappas,), (axes,) = principal_curvatures(g, nearest.u, nearest.alpha, SPACING)
    wrapped = 1 + beta * kappas < WRAPPED
    bends = np.maximum(beta * kappas[wrapped], -1) / beta  # no tighter than the sphere itself
    return [
        nearest.alpha * (beta + bend * SIDEWAYS**2 / 2) + np.outer(axis, SIDEWAYS)
        for bend, axis in zip(bends, axes.T[wrapped])
    ]


def _tuned(h: Mixture, state: LimitState) -> Mixture:
    """With more samples for those normals whose trial samples scatter most."""
    u = h.draw(TRIAL, np.random.default_rng([0, 1]))  # a stream that no whole seed repeats
    u = u[:, state.across(u)]
    if not (weights := h.weight(u)).any():
        return h
    nearest = h.log_ratios(u).argmax(axis=0)
    best = np.sqrt(h.shares * np.bincount(nearest, (weights / weights.max()) ** 2, len(h.shares)))
    return h._replace(shares=TUNED * best / best.sum() + (1 - TUNED) * h.shares)
