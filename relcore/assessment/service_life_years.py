"""What becomes of a sample of the lasting variables, year by year.

Counting failures is right for any g, but slow. Most structures allow a short cut: along a line in
standard space, the place at which g reaches zero gives an exact chance of failing.

If more load never helps, that line runs through each year's loads. Trial samples are counted as
well, and the short cut is taken only if the two agree. They also show in which years the critical
load follows from the years before, and need not be sought.

If nothing is renewed, the line runs through the lasting variables, and those that fail in a year
are a thin band on it. Failures that lie outside the bands are still counted.
"""

from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

from relcore.assessment.service_life_roots import HIGHEST, LOWEST, SETTLED, critical_load
from relcore.core.checks import Array, Indices, Mask
from relcore.core.standard_space import TINY, tangent_axes
from relcore.limit_state.arguments import naming
from relcore.sampling.posterior import Posterior, Values
from relcore.sampling.posterior_sampling import NEGLIGIBLE, Drawn, Sampler
from relcore.sampling.textbook import Mixture

LEVEL = 1000  # samples in a level of a scout
SURVEYS = 16  # a year is scouted if it needs it, and none within this part of the years has been
FORESEEN = 7  # the most years on end for which a critical load may be extrapolated
EDGE = 1e-5  # the tolerance of a band's edge, which must be far below its width
STRAY = 0.15  # with so great a share of the failures outside the bands, counting all costs less
FADED = 1e-12  # a sample that is less likely to be standing is dropped


class Years(Sampler):
    """`years` follow one another, and those before them were survived."""

    floor, levels = 1e-7, 14

    def __init__(self, posterior: Posterior, years: range, rng: Generator) -> None:
        self.years, self._short_cut, self._on_trial = years, True, False
        self._visited, self._foreseen = {years[0], years[-1]}, dict[tuple[int, int], bool]()
        self._ways = dict[int, Array]()  # for each chart, the direction in which lives shorten
        super().__init__(posterior, LEVEL, rng)
        for year in sorted(self._visited):
            self.survey(year)

    def margins(self, x: Values, year: int) -> Array:
        if "year" in self.g.parameters:
            self.g.fixed["year"] = year
        with naming(f"In year {year}"):
            return super().margins(x, year)

    def adapt(self, size: int) -> Mask:
        self._on_trial = True
        few = super().adapt(size)
        self._on_trial, apart = False, len(self.years) // SURVEYS
        new = [t for t in self.years if min(abs(t - s) for s in self._visited) > apart]
        new = [t for t in new if few[t - self.years.start]]
        for year in sorted({*new[:1], *new[-1:]}):
            self._visited.add(year)
            self.survey(year)
        return few & (bool(new) or self._had_some)

    def draw(self, size: int) -> Drawn:
        """With the short cut; or again, by counting, if that proves unfit."""
        self._astray = np.zeros(len(self.years))  # the weight that the short cut misses, by year
        drawn, loads = super().draw(size), self.posterior.renewed
        if self._short_cut and not loads:
            for chart in range(len(self.posterior.charts)):
                self._along_lines(drawn, chart, size)
        hazard = np.maximum(drawn.fails[0].sum(axis=1), self.floor * drawn.stands.sum(axis=1))
        share, self._had_some = self._astray / (hazard + TINY), bool(drawn.fails[0].any())
        if (share.max() > NEGLIGIBLE) if loads else (share.mean() > STRAY):
            self._short_cut = False
            return self.draw(size)
        return drawn

    def live(self, drawn: Drawn, who: Indices) -> None:
        (self._under_loads if self.posterior.renewed else super().live)(drawn, who)

    @np.errstate(all="ignore")
    def _along_lines(self, drawn: Drawn, chart: int, size: int) -> None:
        """Put the chance of each year's band, on a line through each sample, in place of a count.

        One point drawn in the band gives its weight under the evidence, and the modes that fail.
        """
        post, own = self.posterior, np.flatnonzero(drawn.chart == chart)
        v, weight = drawn.v[:, own], drawn.weight[own]
        if self._on_trial:  # a way that was fitted to the final samples would bias them
            years_lost = np.sum(drawn.stands[:, own] == drawn.fails[0][:, own], axis=0)
            terms = np.vstack([v, np.ones(len(own))]).T
            slopes = np.linalg.lstsq(terms[weight > 0], years_lost[weight > 0])[0][:-1]
            self._ways[chart] = slopes * ~np.isin(post.lasting, post.model._discrete)
        density = self.density(self.scouted[chart], slice(None), self._fitted[chart])
        way, beside, aside = _axes(self._ways[chart], density)
        place, flat = (way.T @ v)[0], beside.T @ (beside @ v)
        by = aside.weight(beside @ v) * size / len(own)

        def along(s: Array, k: Indices) -> Array:
            u, _ = post.charts[chart].u(flat[:, k] + way * s)
            return self.margins(post.x(u, self.g.model.names), year)[0]

        def newly(u: Array) -> Mask:
            x = post.x(u, self.g.model.names)
            return (self.margins(x, year) <= 0) & (year == 1 or self.margins(x, year - 1)[0] > 0)

        high, (last, change, slope) = np.full(len(own), HIGHEST), np.zeros((3, len(own)))
        for year in range(1, self.years.stop):
            edge, slope, _ = critical_load(along, last + change, slope, EDGE)
            low, last, change = np.fmin(edge, high), edge, (edge - last) * (year > 1)
            if (now := year - self.years.start) >= 0:
                inside = own[(low <= place) & (place < high) & (weight > 0)]
                drawn.fails[:, now, inside] = 0
                self._astray[now] += drawn.fails[0, now, own].sum() * self._on_trial
                if newly(drawn.u[:, inside[drawn.stands[now, inside] == 0]])[0].any():
                    self._astray[now] = np.inf  # it failed and mended, so it would count twice
                k = np.flatnonzero(low < high)
                chance = ndtr(-low[k]) - (beyond := ndtr(-high[k]))
                s = -ndtri(beyond + chance * self.rng.random(len(k)))
                u, logs, h = post.weighed(chart, flat[:, k] + way * s)
                agrees = np.nan_to_num(np.exp(logs)) * (h > 0)
                drawn.fails[:, now, own[k]] += by[k] * chance * agrees * newly(u)
            high = low

    @np.errstate(all="ignore")
    def _under_loads(self, drawn: Drawn, who: Indices) -> None:
        post, u, standing = self.posterior, drawn.u[:, who], drawn.weight[who]
        x = post.x(u, post.lasting)
        severe = self.density([*chain(*self.scouted)], slice(self.cut, None), None)
        way, beside, aside = _axes(severe.centres @ severe.shares, severe)
        roots: Any = np.zeros((3, len(self.g.modes) or 1, len(who)))  # last, its change, slope
        ahead = np.zeros(roots.shape[1])  # years since each mode's was last sought

        def at(q: Array, k: Any = slice(None)) -> Array:
            own = {name: row[k] for name, row in x.items()}
            return self.margins(post.x(np.vstack([u[:, k], q]), post.renewed, own), year)

        def counted(q: Array, w: Any) -> Array:
            self.lose(np.isnan((g := at(q))[0]) * w * standing, u, year)
            return w * ~(g > 0)

        def critical(q: Array, w: Any) -> Array:
            """For g and each mode, how far along the way from q it fails."""

            def along(mode: int, s: Array, k: Indices) -> Array:
                return at(flat[:, k] + way * s, k)[mode + bool(self.g.modes)]

            flat, c = beside.T @ (beside @ q), roots[0] + roots[1]
            for mode, (last, change, slope) in enumerate(roots.swapaxes(0, 1)):
                last[:], ahead[mode] = c[mode], ahead[mode] + 1
                if not self._on_trial and self._foreseen.get((year, mode)):
                    continue
                c[mode], slope[:], nan = critical_load(partial(along, mode), last, slope)
                self.lose(ndtr(-c[mode]) * nan * w * standing, u, year)
                if self._on_trial and exact:
                    true = ndtr(-c[mode])
                    room = NEGLIGIBLE * max(true @ standing, self.floor * standing.sum())
                    is_near = abs(ndtr(-last) - true) @ standing < room
                    self._foreseen[year, mode] = year > 2 and is_near and ahead[mode] <= FORESEEN
                if not (exact and self._foreseen.get((year, mode))):
                    change += (c[mode] - last) / ahead[mode] * (exact and year > 1)
                    last[:], ahead[mode] = c[mode], 0
            c = np.vstack([self.g.arrangement._margin(c), c]) if self.g.modes else c
            return np.where(c < HIGHEST, c, np.inf)

        for year in range(1, self.years.stop):
            now, exact = year - self.years.start, self._short_cut and not len(beside)
            q = np.zeros((1, len(who))) if exact else self.rng.standard_normal((len(way), len(who)))
            chance = ordinary = ndtr(-(c := critical(q, 1))) if self._short_cut else counted(q, 1)
            if (now >= 0 and not exact) or (self._on_trial and self._short_cut):
                w = severe.weight(q := severe.draw(len(who), self.rng))
                if not self._short_cut:
                    chance = counted(q, w)
                elif not exact:
                    chance = ndtr(-(c := critical(q, (by := aside.weight(beside @ q))))) * by
                if self._on_trial and self._short_cut:
                    beyond = (way.T @ q).clip(LOWEST, HIGHEST) - c
                    errs = ((at(q) > 0) == (beyond > 0)) & (abs(beyond) > 2 * SETTLED)
                    self._astray[max(now, 0)] += (errs.any(axis=0) * w) @ standing
            if now >= 0:
                drawn.stands[now, who], drawn.fails[:, now, who] = standing, standing * chance
            standing = standing * (1 - ordinary[0])
            if not (kept := standing > FADED * drawn.weight[who]).all():
                who, standing, u, roots = who[kept], standing[kept], u[:, kept], roots[..., kept]
                x = {name: row[kept] for name, row in x.items()}


def _axes(way: Array, h: Mixture) -> tuple[Array, Array, Mixture]:
    """The way as a unit column, the axes square to it as rows, and the density h along those."""
    way = (way[:, None] + TINY) / np.linalg.norm(way + TINY)
    beside = tangent_axes(way)[..., 0]
    return way, beside, Mixture(beside @ h.centres, h.scales[1:], h.shares)
