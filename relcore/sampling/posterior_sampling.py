"""Importance sampling of failure given evidence, on one occasion or in each of many years.

Subset simulation scouts for the failures. Normals are fitted to what it finds, and fitted again to
weighted samples, which is the cross-entropy method.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri_exp, softmax

from relcore.core.checks import Array, ConvergenceError, Indices, Mask
from relcore.core.notes import Doubt
from relcore.core.standard_space import TINY, dot
from relcore.limit_state.evaluation import BLOCK, LimitState
from relcore.sampling import textbook
from relcore.sampling.measured import Updated
from relcore.sampling.posterior import Posterior, Values
from relcore.sampling.subset_by_sign import by_sign
from relcore.sampling.survival import unit_of
from relcore.sampling.textbook import CHAIN, Mixture
from relcore.variables.families import Normal
from relcore.variables.model import Model

#: Shares of the samples: as the model has them; so many times as wide; on what the scouts found.
PLAIN, WIDE, WIDTH, SCOUTED = 0.1, 0.07, 2.3, 0.08
NORMALS, SWEEPS, FITTED = 16, 8, 2000  # the most in a fit, its steps, and the points that it uses
ROUNDS, SEEN = 6, 30  # the most fits; and the failures' worth on which a fit can be trusted
GROWTH = 1.4  # of the samples, from one fit to the next
SUREST = -0.01  # the log of the greatest chance that stands for a weight: at 0, rounding rules
OF_A_MODE = 0.3  # how much a mode's error counts, beside the whole's
NEGLIGIBLE = 0.01  # samples at which a function is undefined may weigh this share of the failures
OUTLIVED = 1e-3  # a year that a smaller share of the structures reach need not settle
POOL = 50_000  # samples kept for the updated variables


class Drawn(NamedTuple):
    """Samples of the lasting variables, one to a column."""

    chart: Any
    v: Array
    u: Array
    weight: Array
    stands: Array  # for each year, the weight that reaches it
    fails: Array  # for g and each mode, and for each year, the weight that fails in it


class Sampler:
    """As it is, it serves one occasion. A subclass gives it years."""

    years, floor, levels = range(1, 2), 0.0, textbook.MAX_LEVELS

    def __init__(self, posterior: Posterior, level: int, rng: Generator) -> None:
        self.posterior, self.g, self.level, self.rng = posterior, posterior.g, level, rng
        self.cut, self.n = len(posterior.lasting), len(posterior.model.names)
        self.scouted: list[list[Mixture]] = [[] for _ in posterior.charts]
        self._fitted: list[Mixture | None] = [None for _ in posterior.charts]
        self._effort = np.full(len(posterior.charts), 1 / len(posterior.charts))
        #: For each year the weight that had no outcome, and where the heaviest of it lay.
        self._lost, self._place = np.zeros(len(self.years)), (0.0, "")
        self._space = Model({f"v{i}": Normal(mean=0, std=1) for i in range(self.n + 1)})
        self._units = unit_of(self.g)[:, 0]
        if posterior.evidence:
            self._scout(None, 1)

    def margins(self, x: Values, year: int) -> Array:
        return self.posterior.at(self.g, x)

    def survey(self, year: int, runs: int = 1) -> list[list[float]]:
        """Scout for each mode. Returns g's own estimates: by its size, and by its sign."""
        for mode in range(len(self.g.modes)):
            self._scout(mode + 1, year)
        return [[self._scout(0, year, sign) for _ in range(runs)] for sign in (False, True)]

    def _scout(self, row: int | None, year: int, sign: bool = False) -> float:
        """One run in each chart, for a row of g or else the evidence alone. Gives the total weight.

        The weight is made an event of one more variable, as Straub and Papaioannou do.
        """
        post, total, cut = self.posterior, 0.0, self.cut
        unit_h = unit_of(post.h)[0] if post.h else 1

        def margin(**named: Array) -> Array:
            v = np.array([*named.values()])
            u, logs, h = post.weighed(chart, v[:cut])
            parts = [v[-1] - ndtri_exp(np.minimum(logs, SUREST)), -h / unit_h] * bool(post.evidence)
            if row is not None:
                x = post.x(np.vstack([u, v[cut:-1]]), self.g.model.names)
                parts.append(self.margins(x, year)[row] / self._units[row])
                if year > 1 and (
                    post.renewed or not sign
                ):  # it stood last year, under median loads
                    x = post.x(np.vstack([u, 0 * v[cut:-1]]), post.renewed, x)
                    parts.append(-self.margins(x, year - 1)[0] / self._units[0])
            return np.fmin(np.max(parts, axis=0), np.inf)

        for chart in range(len(post.fitted if sign or row else post.charts)):
            state = LimitState(margin, self._space)
            v = self.rng.standard_normal((self.n + 1, self.level))
            if sign:
                pf, v = by_sign(state, v, self.rng, self.levels)
            else:
                pf, v, g = textbook.subset_simulation(state.sampled, v, self.rng, self.levels)
                v = v[:, g <= 0]
            if pf > 0:
                total += pf * np.exp(np.fmax(post.weighed(chart, v[:cut])[1] - SUREST, 0)).mean()
                if not sign or pf > self.floor * NEGLIGIBLE:
                    self.scouted[chart].append(self._fit(v[:-1], v.shape[1] / CHAIN, NORMALS // 4))
        return total

    def _fit(self, v: Array, worth: float, most: int) -> Mixture:
        """Unit normals for the points, by expectation and maximisation; fewer for little worth."""
        count = int(np.clip(worth / (2 * self.n), 2, most))
        h = Mixture.around(v[:, self.rng.integers(v.shape[1], size=count)])
        for _ in range(SWEEPS):
            belongs = softmax(np.log(h.shares)[:, None] + h.log_ratios(v), axis=0) + TINY
            h = Mixture.around(v @ belongs.T / belongs.sum(axis=1), belongs.sum(axis=1))
        return h

    def density(self, scouted: list[Mixture], axes: slice, fitted: Mixture | None) -> Mixture:
        scales = np.array([1, 1 if self.g.is_slow else WIDTH])
        parts = [(PLAIN + WIDE, Mixture.around(np.zeros((self.n, 2)), [PLAIN, WIDE], scales))]
        rest = 1 - PLAIN - WIDE
        parts += [((SCOUTED if fitted else rest) / len(scouted), h) for h in scouted]
        parts = [(share, Mixture(h.centres[axes], h.scales[axes], h.shares)) for share, h in parts]
        return Mixture.of(*parts, *([(rest - SCOUTED, fitted)] if fitted else []))

    @np.errstate(all="ignore")
    def draw(self, size: int) -> Drawn:
        post, parts = self.posterior, []
        for chart, count in enumerate(np.rint(self._effort * size).astype(int)):
            density = self.density(self.scouted[chart], slice(self.cut), self._fitted[chart])
            u, logs, h = post.weighed(chart, v := density.draw(count, self.rng))
            weight = np.exp(np.where(np.isnan(logs), 0, logs)) * density.weight(v) * ~(h <= 0)
            weight *= size / count
            parts.append((np.full(count, chart), v, u, weight, np.isnan(logs) | np.isnan(h)))
        charts, v, u, weight, unknown = map(np.hstack, zip(*parts))
        shape = len(self.years), len(weight)
        drawn = Drawn(charts, v, u, weight, np.zeros(shape), np.zeros((len(self.g.origin), *shape)))
        self.live(drawn, np.flatnonzero(weight > 0))
        self.lose(unknown * drawn.stands[0], u, self.years.start, "The evidence")
        weight[unknown] = drawn.stands[:, unknown] = drawn.fails[..., unknown] = 0
        return drawn

    def live(self, drawn: Drawn, who: Indices) -> None:
        """Fill in what becomes of these samples, by counting year after year."""
        x = self.posterior.x(drawn.u[:, who], self.g.model.names)
        for year in range(1, self.years.stop):
            g, weight = self.margins(x, year), drawn.weight[who]
            self.lose(np.isnan(g[0]) * weight, drawn.u[:, who], year)
            if (now := year - self.years.start) >= 0:
                drawn.stands[now, who], drawn.fails[:, now, who] = weight, weight * (g <= 0)
            who, x = who[g[0] > 0], {name: row[g[0] > 0] for name, row in x.items()}

    def lose(self, weights: Array, u: Array, year: int, what: str = "The limit state") -> None:
        if weights.any():
            self._lost[max(year - self.years.start, 0)] += weights.sum()
            x = self.posterior.x(u[:, [weights.argmax()]], self.posterior.lasting)
            place = ", ".join(f"{name}={row[0]:.6g}" for name, row in x.items())
            when = f" in year {year}" if self.floor else ""
            self._place = max(self._place, (weights.max(), f"{what} is nan at {place}{when}"))

    def adapt(self, size: int) -> Mask:
        """Fit the density to the failures and the survivors. Returns which years had few."""
        drawn = self.draw(size)
        a, squares, b = sums(drawn)[:3]
        scale = np.maximum(a, self.floor * b) / np.where(np.arange(len(a)), OF_A_MODE, 1)[:, None]
        ends = [0, (reached := b[0] >= OUTLIVED / 10 * b[0, 0]).sum() - 1]
        stood = drawn.stands[ends] / np.maximum(b[0, ends, None], TINY)
        counts = np.where((a > 0) & reached, np.maximum(scale, TINY) ** -2, 0)
        need = np.tensordot(counts, drawn.fails**2, 2) + dot(stood, stood) * len(self.years) / 4
        if (need := np.sqrt(need)).any():
            effort = np.bincount(drawn.chart, need, len(self._effort)) / need.sum()
            self._effort = (1 - PLAIN) * effort + PLAIN / len(effort)
            for chart in np.flatnonzero(effort > NEGLIGIBLE):
                p = need * (drawn.chart == chart) / need[drawn.chart == chart].sum()
                v = drawn.v[:, self.rng.choice(len(p), FITTED, p=p)]
                self._fitted[chart] = self._fit(v, 1 / (p @ p), NORMALS)
        is_remote = (a[0] > 0) & (a[0] < self.floor * b[0] / 10)
        return (a[0] ** 2 <= SEEN * squares[0]) & reached & ~is_remote

    def estimate(self, cov: float, first: int, most: int) -> Iterator[tuple[int, Array, Array]]:
        """After each block: the samples so far, and each probability with its standard error."""
        for count in range(ROUNDS):
            if not self.adapt(min(int(first * GROWTH**count), most)).any():
                break
        total, done, size = np.zeros(()), 0, 2 * first
        self._pool: list[tuple[Array, ...]] = []
        self._lost[:] = 0
        largest = max(BLOCK // max(self.n, len(self.years) * len(self.g.origin)), first)
        while size:
            drawn = self.draw(size)
            if done < POOL:
                self._pool.append((drawn.u, *np.array([drawn.stands[0], drawn.fails[0, 0]])))
            a, aa, b, bb, ab = total = total + sums(drawn)
            done += size
            if not b[0, 0] > 0:
                raise ConvergenceError(
                    "No sample agrees with the evidence and the years survived, so they cannot "
                    "happen in this model, or are too narrow to find. Check their signs and units."
                )
            with np.errstate(all="ignore"):
                pf = a / b
                error = np.sqrt(np.maximum(aa - 2 * pf * ab + pf**2 * bb, 0)) / b
                self.reached = b[0] >= OUTLIVED * b[0, 0]
                errors = np.nan_to_num(error / np.maximum(pf, self.floor))
            self.worth, self.evidence = a**2 / (aa + (aa == 0)), b[0, 0] / done
            yield done, pf.clip(0, 1), error
            worst = errors[0, self.reached].max() / cov
            wanted = done * (1.05 * worst**2 - 1) if worst > 1 else 0
            size = int(min(wanted, done * 3, largest, most - done))
        if self.evidence < self.posterior.least_weight:
            text = "The model, with any readings, gives under one chance in 3,000 of what was"
            cure = "survived or found. Check the evidence, its units and signs, and the variables."
            self.posterior.notes.append(Doubt("conflict", f"{text} {cure}"))
        if (self._lost > NEGLIGIBLE * np.maximum(a[0], self.floor * b[0]))[self.reached].any():
            raise ValueError(
                f"{self._place[1]}. Define it there, or keep the variables away with Lognormal or "
                f"Truncated. {self.g.exception}".strip()
            )

    def failures(self) -> tuple[Array, Array]:
        """g's variables in units of their updated scatter, and the weights of their failure."""
        model, (u, stands, fails) = self.posterior.model, map(np.hstack, zip(*self._pool))
        rows = [model.names.index(name) for name in self.g.model.names]
        z = (u if model._factor is None else model._factor @ u)[rows]
        z -= np.average(z, 1, stands, keepdims=True)
        return z / np.sqrt(np.average(z**2, 1, stands, keepdims=True)), fails

    def updated(self) -> Updated:
        post, (u, stands, _) = self.posterior, map(np.hstack, zip(*self._pool))
        x = post.x(u[:, stands > 0], post.lasting)
        return Updated(post.model, x, stands[stands > 0], self.rng)


def sums(drawn: Drawn) -> Array:
    """Of the weights that fail and that stand, a and b, and of their products: a, aa, b, bb, ab."""
    a, b = drawn.fails, drawn.stands
    each = a.sum(axis=-1), np.vecdot(a, a), b.sum(axis=-1), np.vecdot(b, b), np.vecdot(a, b)
    return np.array(np.broadcast_arrays(*each))
