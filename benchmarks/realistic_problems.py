"""Generated problems as engineers meet them, each with an answer that owes nothing to relcore.

Most have a common load, given which the checks are independent, so one integral over it is exact.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import stats
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr

import relcore as rc

#: A standard normal on a grid, with the weights of the trapezoid rule.
Z = np.linspace(-9, 9, 3601)
WEIGHTS = stats.norm.pdf(Z) * (Z[1] - Z[0])


class Case(NamedTuple):
    """`margins` returns a dict. `single` is the same problem as one number."""

    margins: Callable[..., dict[str, Any]]
    model: rc.Model
    pf: float
    cut_sets: list[list[int]] | None = None
    survived: Callable[..., Any] | None = None
    #: Each mode's own probability, where that is known.
    modes: list[float] | None = None

    def single(self, **x: Any) -> Any:
        rows = np.array(list(self.margins(**x).values()))
        sets = self.cut_sets or [[k] for k in range(len(rows))]
        return np.min([rows[members].max(axis=0) for members in sets], axis=0)

    @property
    def arrangement(self) -> rc.Arrangement | None:
        sets = self.cut_sets
        return rc.Arrangement.from_cut_sets(sets, max(map(max, sets)) + 1) if sets else None


def _load(rng: Generator) -> tuple[Any, Any]:
    """A load near one, and its values on the grid by its own formula."""
    cov = rng.uniform(0.1, 0.3)
    loads = [
        (rc.Gumbel(location=0.9, scale=0.78 * cov), 0.9 - 0.78 * cov * np.log(-log_ndtr(Z))),
        (_lognormal(1, cov), np.exp(cov * Z)),
        (rc.Normal(mean=1, std=cov), 1 + cov * Z),
    ]
    load, values = loads[rng.integers(3)]
    return load, values.clip(1e-9)


def _lognormal(median: float, zeta: float) -> Any:
    return rc.Lognormal(median=median, log_std=zeta)


def _sized(pf: Callable[[float], float], index: float) -> float:
    """The strength at which this probability has this index."""
    return brentq(lambda size: np.log(pf(size) + 1e-300) - np.log(ndtr(-index)), 0.3, 300)


def _checks(rng: Generator, indices: Any) -> tuple[Callable[..., Any], rc.Model, Any]:
    """A lognormal strength for each check, under one load, and its chances given the load."""
    load, S = _load(rng)
    zetas, units = rng.uniform(0.06, 0.2, len(indices)), 10 ** rng.uniform(-3, 6, len(indices))
    ways = rng.integers(3, size=len(indices))
    medians = [
        _sized(lambda m, zeta=zeta: WEIGHTS @ ndtr(np.log(S / m) / zeta), index)  # type: ignore[misc]
        for zeta, index in zip(zetas, indices)
    ]

    def margins(**x: Any) -> dict[str, Any]:
        found, S = {}, x["S"]
        for k, (unit, way) in enumerate(zip(units, ways)):
            R = x[f"R{k}"]
            found[f"check {k}"] = (
                unit * (R - S) if way == 0 else unit * (1 - S / R) if way == 1 else 1 - (S / R) ** 3
            )
        return found

    strengths = [_lognormal(m, zeta) for m, zeta in zip(medians, zetas)]
    model = rc.Model({"S": load} | {f"R{k}": R for k, R in enumerate(strengths)})
    return margins, model, ndtr(np.log(S / np.c_[medians]) / np.c_[zetas])


def mixed_units(rng: Generator) -> Case:
    """Two to seven checks of one member, in units from 1e-3 to 1e6."""
    margins, model, p = _checks(rng, rng.uniform(3, 4) + rng.uniform(0, 1.5, rng.integers(2, 8)))
    return Case(margins, model, WEIGHTS @ (1 - (1 - p).prod(axis=0)), modes=list(p @ WEIGHTS))


def cut_sets(rng: Generator) -> Case:
    """It fails with one member, or with all of a group of two or three."""
    sizes = [1, *rng.integers(2, 4, rng.integers(1, 3))]
    sets = [list(range(end - size, end)) for size, end in zip(sizes, np.cumsum(sizes))]
    indices = [rng.uniform(3.6, 4.6) - 0.6 * (size - 1) for size in sizes for _ in range(size)]
    margins, model, p = _checks(rng, indices)
    stands = np.prod([1 - p[members].prod(axis=0) for members in sets], axis=0)
    return Case(margins, model, WEIGHTS @ (1 - stands), sets, modes=list(p @ WEIGHTS))


def bundle(rng: Generator) -> Case:
    """Brittle wires that share a load equally. Daniels's recursion gives the chance."""
    n, zeta, (load, S) = int(rng.integers(3, 7)), rng.uniform(0.1, 0.2), _load(rng)

    def pf(size: float) -> float:
        breaks = [np.ones_like(S)]  # the chance that k wires cannot carry the load
        for k in range(1, n + 1):
            F = ndtr(np.log(S * n / size / k) / zeta)
            terms = [
                (-1) ** (j + 1) * stats.binom.pmf(j, k, 0.5) * 2**k * F**j * breaks[k - j]
                for j in range(1, k + 1)
            ]
            breaks.append(sum(terms))
        return max(WEIGHTS @ breaks[n], 0)

    size = _sized(pf, rng.uniform(3, 4.5))

    def margins(**x: Any) -> dict[str, Any]:
        wires = np.sort([x[f"R{k}"] for k in range(n)], axis=0)
        return {"bundle": size / n * (wires.T * np.arange(n, 0, -1)).max(axis=-1) - x["S"]}

    return Case(
        margins, rc.Model({"S": load} | {f"R{k}": _lognormal(1, zeta) for k in range(n)}), pf(size)
    )


def resonance(rng: Generator) -> Case:
    """A machine near a floor's own frequency. Given their ratio, the rest is lognormal."""
    damping, usual, spread = rng.uniform(0.02, 0.08), rng.uniform(0.6, 0.8), rng.uniform(0.06, 0.1)

    def gain(r: Any) -> Any:
        return 1 / np.hypot(1 - r**2, 2 * damping * r)

    def pf(size: float) -> float:
        return WEIGHTS @ ndtr(np.log(gain(usual * np.exp(spread * Z)) / size) / np.hypot(0.2, 0.1))

    size = _sized(pf, rng.uniform(2.8, 4))
    variables = {
        "forcing": _lognormal(usual, 0.6 * spread),
        "natural": _lognormal(1, 0.8 * spread),
        "force": _lognormal(1, 0.2),
        "R": _lognormal(size, 0.1),
    }

    def margins(**x: Any) -> dict[str, Any]:
        return {"vibration": x["R"] - x["force"] * gain(x["forcing"] / x["natural"])}

    return Case(margins, rc.Model(variables), pf(size))


def accident(rng: Generator) -> Case:
    """One to three rare events at once take away much of the strength."""
    (load, S), count, left = _load(rng), int(rng.integers(1, 4)), rng.uniform(0.3, 0.6)
    chances = (10 ** rng.uniform(-4.5, -3)) ** rng.dirichlet([3] * count)

    def pf(size: float) -> float:
        return WEIGHTS @ ndtr(np.log(S / size) / 0.12)

    size, as_switches = _sized(pf, rng.uniform(3.8, 5)), rng.random() < 0.5
    events = [
        stats.bernoulli(p) if as_switches else rc.Normal(mean=0.5 + stats.norm.ppf(p), std=1)
        for p in chances
    ]

    def margins(**x: Any) -> dict[str, Any]:
        happens = np.all([x[f"event{k}"] > 0.5 for k in range(count)], axis=0)
        return {"strength": 1 - x["S"] / (x["R"] * np.where(happens, left, 1))}

    variables = {"S": load, "R": _lognormal(size, 0.12)}
    model = rc.Model(variables | {f"event{k}": event for k, event in enumerate(events)})
    return Case(margins, model, chances.prod() * pf(left * size) + (1 - chances.prod()) * pf(size))


def mixture(rng: Generator) -> Case:
    """Ordinary traffic, and now and then a much heavier special load."""
    share, heavy = 10 ** rng.uniform(-3.5, -1.5), rng.uniform(1.5, 2.2)
    parts = [stats.Normal(mu=1, sigma=0.15), stats.Normal(mu=heavy, sigma=0.25)]

    def pf(size: float) -> float:
        usual, special = ndtr(-(size - np.array([1, heavy])) / np.hypot([0.15, 0.25], 0.08 * size))
        return (1 - share) * usual + share * special

    size = _sized(pf, rng.uniform(3.3, 4.5))
    load = stats.Mixture(parts, weights=[1 - share, share])
    model = rc.Model({"S": load, "R": rc.Normal(mean=size, cov=0.08)})
    return Case(lambda **x: {"strength": x["R"] - x["S"]}, model, pf(size))


def field(rng: Generator) -> Case:
    """The weakest of some sections along a beam, whose strengths are a Markov chain."""
    n, rho, z = int(rng.integers(4, 9)), rng.uniform(0.5, 0.9), Z[::12]
    shape, (load, S) = np.sin(np.pi * np.arange(1, n + 1) / (n + 1)), _load(rng)
    step = stats.norm.pdf(z, rho * z[:, None], np.sqrt(1 - rho**2)) * (z[1] - z[0])

    def pf(size: float) -> float:
        standing, failed = np.tile(12 * WEIGHTS[::12], (len(z), 1)), 0
        for moment in shape:
            limit = (S[::12, None] * moment / size - 1) / 0.1
            lost = standing * np.clip((limit - z) / (z[1] - z[0]) + 0.5, 0, 1)
            standing, failed = (standing - lost) @ step, failed + lost.sum(axis=1)
        return 12 * WEIGHTS[::12] @ failed

    size, k = _sized(pf, rng.uniform(3, 4.3)), np.arange(n)
    correlation = np.eye(n + 1)
    correlation[1:, 1:] = rho ** abs(k - k[:, None])
    model = rc.Model({"S": load} | {f"R{i}": rc.Normal(mean=size, cov=0.1) for i in k}, correlation)
    return Case(
        lambda **x: {f"section {i}": x[f"R{i}"] - shape[i] * x["S"] for i in k}, model, pf(size)
    )


def evidence(rng: Generator) -> Case:
    """Up to twelve readings of a strength, each with its own error and known to a narrow band."""
    n, band, (load, S) = int(rng.integers(1, 13)), 10 ** rng.uniform(-2.3, -1.3), _load(rng)
    readings = 1 + 0.06 * rng.standard_normal() + 0.08 * rng.standard_normal(n)
    R = 1 + 0.12 * Z[::4]
    within = ndtr((readings[:, None] + band - R) / 0.08) - ndtr(
        (readings[:, None] - band - R) / 0.08
    )
    posterior = WEIGHTS[::4] * within.prod(axis=0)

    def pf(size: float) -> float:
        return posterior @ ndtr(-np.interp(size * R, S, Z)) / posterior.sum()

    def seen(**x: Any) -> Any:
        return np.min([band - abs(x["R"] + x[f"e{k}"] - readings[k]) for k in range(n)], axis=0)

    size, errors = (
        _sized(pf, rng.uniform(2.5, 4)),
        {f"e{k}": rc.Normal(mean=0, std=0.08) for k in range(n)},
    )
    model = rc.Model({"S": load, "R": rc.Normal(mean=1, std=0.12)} | errors)
    return Case(lambda **x: {"strength": size * x["R"] - x["S"]}, model, pf(size), survived=seen)


DEVELOPED_ON = [mixed_units, cut_sets, resonance, accident, evidence]
#: No rule or constant was chosen with these in view.
HELD_BACK = [bundle, mixture, field]
