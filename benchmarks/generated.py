"""Families of generated problems whose failure probabilities are known in closed form."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import stats
from scipy.special import ndtr, ndtri

import relcore as rc

Z = rc.Normal(mean=0, std=1)


class Case(NamedTuple):
    g: Callable[..., Any]
    model: rc.Model
    pf: float
    description: str


class Mode(NamedTuple):
    """A margin of its own variables, which come as the rows of an array."""

    variables: list[Any]
    margin: Callable[[Any], Any]
    name: str


def plane(pf: float, rng: np.random.Generator) -> Mode:
    alpha = rng.standard_normal(rng.integers(1, 6))
    alpha /= np.linalg.norm(alpha)
    return Mode([Z] * len(alpha), lambda u: -ndtri(pf) - alpha @ u, f"plane of {len(alpha)}")


def group(pf: float, rng: np.random.Generator) -> Mode:
    """It fails when all of its members have."""
    k = int(rng.integers(2, 7))
    signs, each = rng.choice([-1, 1], (k, 1)), -ndtri(pf ** (1 / k))
    return Mode([Z] * k, lambda u: (each - signs * u).max(axis=0), f"group of {k}")


def chain(pf: float, rng: np.random.Generator) -> Mode:
    """It fails when any of its links has."""
    k = int(rng.integers(2, 41))
    signs, each = rng.choice([-1, 1], (k, 1)), -ndtri(-math.expm1(math.log1p(-pf) / k))
    return Mode([Z] * k, lambda u: (each - signs * u).min(axis=0), f"chain of {k}")


def total(pf: float, rng: np.random.Generator) -> Mode:
    """A sum of skewed loads, which is again a gamma variable."""
    k, shape = int(rng.integers(2, 11)), rng.uniform(1, 9)
    load, limit = rc.Gamma(mean=shape, std=shape**0.5), stats.gamma.isf(pf, k * shape)
    return Mode([load] * k, lambda x: limit - x.sum(axis=0), f"sum of {k}")


def ratio(pf: float, rng: np.random.Generator) -> Mode:
    """A product of lognormals against a limit, written so that g is far from linear."""
    k, x = int(rng.integers(2, 6)), rc.Lognormal(mean=1, cov=rng.uniform(0.1, 0.4))
    limit = math.exp(k * x.log_mean - ndtri(pf) * x.log_std * k**0.5)
    return Mode([x] * k, lambda v: 1 - (v.prod(axis=0) / limit) ** 2, f"product of {k}")


def orbit(pf: float, rng: np.random.Generator) -> Mode:
    """A resultant of several components, which fails in every direction."""
    k = int(rng.integers(2, 5))
    return Mode([Z] * k, lambda u: stats.chi2.isf(pf, k) - (u**2).sum(axis=0), f"resultant of {k}")


def verdict(pf: float, rng: np.random.Generator) -> Mode:
    """A plane or a group, from a check that reports only a pass or a failure."""
    variables, margin, name = [plane, group][rng.integers(2)](pf, rng)
    return Mode(variables, lambda u: np.where(margin(u) > 0, 1.0, -1.0), f"verdict on a {name}")


FAMILIES = {
    "Planes, groups and chains": [plane, group, chain],
    "Curved modes": [total, ratio, orbit],
    "Pass or fail": [verdict, verdict, plane],
}


def series_system(family: str, seed: int) -> Case:
    """Two to four independent modes, in units from 1e-3 to 1e4, with indices from 3.8 to 5.6."""
    rng, kinds = np.random.default_rng(seed), FAMILIES[family]
    indices = rng.uniform(3.8, 5.6, rng.integers(2, 5))
    modes = [kinds[rng.integers(len(kinds))](ndtr(-index), rng) for index in indices]
    units = 10 ** rng.uniform(-3, 4, len(modes))
    ends = np.cumsum([len(mode.variables) for mode in modes])[:-1]

    def g(**x: Any) -> Any:
        parts = np.split(np.array(list(x.values())), ends)
        return np.min([k * mode.margin(u) for k, mode, u in zip(units, modes, parts)], axis=0)

    variables = [x for mode in modes for x in mode.variables]
    return Case(
        g,
        rc.Model({f"x{i}": x for i, x in enumerate(variables)}),
        -math.expm1(np.log1p(-ndtr(-indices)).sum()),
        "; ".join(f"{m.name} at {b:.2f} in {k:.0e}" for m, b, k in zip(modes, indices, units)),
    )
