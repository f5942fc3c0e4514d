"""Calculations that stand behind the chapter's outputs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtri

import relcore as rc
from relcore import bridges
from relcore.display import in_words

from .inputs import Bar, Girder, Tie

Array = NDArray[np.float64]
#: The chapter's function, as its cell defines it.
Margin = Callable[..., Array]


def after_reading(tie: Tie, y: float, error: float) -> tuple[Array, Array]:
    """Strengths of a new tie, and their posterior weights, which add to one."""
    u = np.linspace(-12, 12, 12_001)
    r = tie.R.from_standard(u)
    logarithm = -(u**2) / 2 - ((y - r) / error) ** 2 / 2
    weight = np.exp(logarithm - logarithm.max())
    return r, weight / weight.sum()


def after_proof(steel_bar: Bar, stress: Array | float) -> Array:
    """The probability of failure in service of a bar that has carried a stress."""
    serves, passes = (
        log_ndtr((steel_bar.mean_batch - level) / steel_bar.std)
        for level in (steel_bar.stress, stress)
    )
    return np.abs(np.expm1(np.minimum(serves - passes, 0)))


class Table(NamedTuple):
    """As of a `bridges.CorrodingGirder`."""

    losses: Array
    conditional: Array


def sampled_table(
    margin: Margin, model: rc.Model, years: Array, losses: Array
) -> Table:
    """The moment of the loads is sampled, and the strength F_y nu is integrated."""
    x = model.sample(10_000, rng=0) | {"F_y": 0, "nu": 0}
    F_y, nu = model.variables["F_y"], model.variables["nu"]
    u = np.linspace(-12, 12, 1200)
    weight, factor = np.exp(-(u**2) / 2), nu.from_standard(u)
    levels = np.linspace(0, F_y.from_standard(6) * nu.from_standard(6), 500)
    needed = levels[:, None] / factor
    below = (
        np.where(factor > 0, F_y.cdf(needed), F_y.sf(needed))
        @ weight
        / weight.sum()
    )
    log_below = np.log(np.maximum(below, 1e-300))
    per_strength = margin(losses, 1, **dict.fromkeys(x, 0) | {"F_y": 1, "nu": 1})
    pf = []
    for year in years:
        demand = np.sort(-margin(0, year, **x)) / per_strength[:, None]
        pf.append(np.exp(np.interp(demand, levels, log_below)).mean(axis=1))
    return Table(losses, -ndtri(np.minimum(pf, 1 - 1e-12)))


def lives(model: rc.Model, rust: bridges.Corrosion) -> dict[str, Array]:
    """Girders drawn with all ten variables."""
    variables = {**model.variables, **rust.model.variables}
    return rc.Model(variables, rust.model.correlation).sample(200_000, rng=0)


def with_one_maximum(
    middle: Girder,
    margin: Margin,
    truck: rc.Gumbel,
    model: rc.Model,
    rust: bridges.Corrosion,
) -> float | None:
    """The next year's hazard, had the girder as it is now carried every past `truck`."""
    trucks = {"M_truck": truck, "past": rc.Maximum(truck, n=middle.served)}
    variables = {**model.variables, **rust.model.variables, **trucks}

    def coming(d: Array, psi: Array, past: Array, **x: Array) -> Array:
        return margin(d * (middle.served + 1) ** psi, 50, **x)

    def stood(d: Array, psi: Array, past: Array, **x: Array) -> Array:
        return margin(d * middle.served**psi, 50, **x | {"M_truck": past})

    both = rc.Model(variables, rust.model.correlation)
    with in_words():
        return rc.failure_probability(coming, both, survived=stood, rng=0).pf
    return None
