"""A limit state with named modes, each replaced by its tangent plane."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from relcore.core.checks import Array, plain
from relcore.core.notes import Note, held
from relcore.core.results import R
from relcore.design_point.intersections import check_intersections
from relcore.limit_state.arguments import naming
from relcore.limit_state.evaluation import LimitState
from relcore.systems.arguments import as_indices
from relcore.systems.system import system_of
from relcore.systems.textbook import correlation

#: In series, a mode with less than this share of the probability has no note worth passing on.
MINOR = 0.01


def each_mode(state: LimitState, method: Callable[[LimitState], R]) -> dict[str, R]:
    """A method's result for each mode by itself, with its doubts not yet announced."""
    results = {}
    for name in state.modes:
        alone = state.mode(name)
        with naming(name), held():
            results[name] = method(alone)
    return results


def as_system(
    state: LimitState, modes: dict[str, R], normals: list[Array], check: bool = True
) -> R:
    """The governing mode's result, with the probability of the system of all their planes."""
    beta = np.array([np.broadcast_to(mode.beta, state.shape).ravel() for mode in modes.values()])
    alpha = np.array([np.broadcast_to(a.T, (*state.shape[::-1], len(a))).T for a in normals])
    alpha = np.where(np.isnan(alpha), alpha.shape[1] ** -0.5, alpha)  # any, for an infinite index
    pf, index = np.full((2, state.size), np.nan)
    notes = list[Note]()
    for k in np.flatnonzero(~np.isnan(beta).any(axis=0)):
        planes = as_indices(beta[:, k]), alpha.reshape(*alpha.shape[:2], -1)[..., k]
        with held():
            whole = system_of(planes[0], correlation(planes[1]), state.arrangement, planes[1])
        pf[k], index[k], notes = whole.pf, whole.beta, [*notes, *whole.notes]
    series = state.arrangement._is_series
    if check and not (series or state.shape):
        notes += check_intersections(state, *planes)
    for name, mode in modes.items():
        if not (series and np.all(np.ravel(mode.pf) < MINOR * pf)):
            own = (note for note in mode.notes if note.kind != "sign" or series)
            notes += [note._under(name) for note in own]
    least = np.where(np.isnan(beta), np.inf, beta).min(axis=1, keepdims=True)
    return replace(
        list(modes.values())[(least == state.arrangement._margin(least)).argmax()],
        _arrangement=state.arrangement,
        pf=plain(pf.reshape(state.shape)),
        beta=plain(index.reshape(state.shape)),
        modes=modes,
        evaluations=state.evaluations,
        notes=tuple(dict.fromkeys(notes)),
    )
