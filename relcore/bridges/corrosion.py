"""Power-law corrosion, and the reliability over time of a girder that suffers it."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relcore.core.checks import (
    Array,
    ConvergenceError,
    as_amounts,
    as_floats,
    as_number,
    as_positive,
    plain,
)
from relcore.core.notes import Doubt, announce, held
from relcore.core.standard_space import HORIZON, index_of, length, normal_pdf
from relcore.design_point.form import FormResult, form
from relcore.design_point.sorm import sorm
from relcore.limit_state.arguments import UserFunction, parameters_taken
from relcore.limit_state.remarks import study
from relcore.variables.model import Model

#: Lattices over the standard space of d and psi. Their sizes are Fibonacci numbers, so that no two
#: points line up with either axis.
LATTICES = (987, 1597, 2584, 6765, 17711, 46368, 121393)
#: How far they reach. The first does for an index up to 7. The others need the finest lattices.
RADII = (8.5, 13, 20, HORIZON)
GOLDEN = (math.sqrt(5) - 1) / 2
#: A year's index is taken once three lattices in a row agree to this; two may do so by chance.
AGREEMENT = 1e-3
#: If even the finest two differ by this, the probability can be 30% out.
UNSETTLED = 0.05
#: Nodes are dropped that together could add this share to a probability.
NEGLIGIBLE = 1e-4
#: Standard normal values of psi for `sf`: closely spaced, as d may hardly scatter.
PSI_GRID = np.arange(-200 * HORIZON, 200 * HORIZON + 1) / 200
#: Fewer losses leave too few, once halved, to judge the interpolation by.
LEAST_LOSSES = 10
#: A search for other design points is costly, so it is made at one loss in this many.
SEARCH_EVERY = 8
#: Another design point matters if its index is within this of the first. Beyond the index STRONG
#: even a twin takes off only about 0.1, so there FORM's own doubt is enough.
RIVAL, STRONG = 1, 6
#: The table is from the wrong design point if the search finds one that is nearer by this.
NEARER = 0.1
#: The table has levelled off if its last two indices are this close.
LEVEL = 1e-6
#: The share of a probability that may hang on losses beyond the table, or beyond the lattice.
BEYOND = 0.01
#: Halving the table may move an index by this, about four times the error of the whole table.
HALVING = 0.1
#: The index may fall by this in the table's first step, where most of the probability can lie.
#: Only indices in INDEX_RANGE count: beyond it failure is certain, or of no concern.
FIRST_STEP, INDEX_RANGE = 2, (-8, 12)
#: Probabilities are compared within this range, where their indices are finite and not noise.
PF_RANGE = (1e-300, 1 - 1e-9)

Nodes = tuple[Array, Array, Array]
ALL = slice(None)


class Corrosion:
    """Corrosion to the depth d t^psi after t years, with random, correlated d and psi.

    `d` is the loss in the first year. Both are positive distributions, usually lognormal. See the
    chapter "Corrosion and β(t)".

    Attributes
    ----------
    model
        The joint model of "d" and "psi".

    References
    ----------
    Kayser and Nowak (1989). Reliability of corroded steel girder bridges. Structural Safety 6(1),
    53–63. As cited by Yang and Kim (2021).

    Examples
    --------
    >>> from relcore import Lognormal, Uniform, bridges
    >>> rust = bridges.Corrosion(d=Uniform(lower=0, upper=0.1), psi=Lognormal(mean=0.6, cov=0.4))
    >>> round(rust.sf(0.08, years=1), 3)  # after one year the depth is d
    0.2
    """

    def __init__(self, d: Any, psi: Any, correlation: float = 0.0) -> None:
        self.model = Model({"psi": psi, "d": d}, {("d", "psi"): correlation} if correlation else {})
        self.model._require_continuous("the quadrature over corrosion")
        for name in ("d", "psi"):
            if name not in self.model.variables or self.model.variables[name].lower < 0:
                raise ValueError(f"{name} must be random and never negative. Use a Lognormal.")

    @staticmethod
    def depth(d: ArrayLike, psi: ArrayLike, year: ArrayLike) -> Any:
        """d t^psi, for use inside a limit state."""
        with np.errstate(over="ignore"):
            return np.multiply(d, np.power(np.asarray(year, dtype=float), psi))

    def sf(self, depth: float, years: ArrayLike) -> Any:
        """The probability that corrosion has passed `depth` by each of the years.

        It is the average over psi of P(d > depth / t^psi, given psi).
        """
        depth, years = as_positive(depth, "depth"), as_amounts(years, "years")
        d, psi = self.model.variables["d"], self.model.variables["psi"]
        rho, z = self.model.normal_correlation[0, 1], PSI_GRID
        with np.errstate(divide="ignore", over="ignore"):
            needed = depth / years[..., None] ** psi.from_standard(z)
            given_psi = ndtr((rho * z - d.to_standard(needed)) / np.sqrt(1 - rho**2))
        return plain(np.trapezoid(given_psi * normal_pdf(z), z))

    def _nodes(self, size: int, radius: float, least: float = 0.0) -> Nodes:
        """Values of d and psi with their weights. Either may carry the scatter that matters.

        Those too far out to bear on a probability of `least` are left out.
        """
        k = np.arange(size)
        lattice = np.array([k, k * round(GOLDEN * size) % size])
        u = radius * (2 * (lattice + 0.5) / size - 1)
        u = u[:, _outside(length(u)) > max(NEGLIGIBLE * least, _outside(radius))]
        x, weights = self.model.from_standard(u), normal_pdf(u).prod(axis=0)
        return x["d"], x["psi"], weights / weights.sum()


class CorrodingGirder:
    """The index of a girder at each age, for any corrosion.

    P_f(t) = E[ P(g <= 0 given the loss d t^psi) ]. A random exponent gives the whole problem two
    design points, and FORM can be far out. For a known loss it has one, so the conditional index
    is tabulated once, by SORM in one batch, and `index` averages over the corrosion by quadrature.

    The result is an index at a time, not the probability of having failed by then. See the
    chapter "Corrosion and β(t)".

    Parameters
    ----------
    g
        A limit state that takes `loss`, the depth of corrosion, and may take `year`.
    model
        Its random variables, which are independent of the corrosion.
    years
        The ages wanted.
    losses
        Depths at which to tabulate, rising from zero to where failure is certain or g stops
        changing. Forty or so are enough.

    Attributes
    ----------
    conditional
        The index for each year (rows) and loss (columns). 37 stands for that or more, and -37 for
        that or less.
    notes
        Any doubts of FORM's and SORM's about that table.

    Examples
    --------
    >>> from relcore import Lognormal, Model, Normal, bridges
    >>> model = Model({"R": Normal(mean=9, std=3)})
    >>> girder = bridges.CorrodingGirder(lambda R, loss: R - loss, model, years=0, losses=range(30))
    >>> rust = bridges.Corrosion(Lognormal(mean=0.1, cov=0.4), Lognormal(mean=0.6, cov=0.4))
    >>> girder.index(rust).round(3)  # 9 / 3 while it is new
    array([3.])
    """

    @study
    def __init__(
        self, g: UserFunction, model: Model, *, years: ArrayLike, losses: ArrayLike
    ) -> None:
        self.years = np.atleast_1d(as_amounts(years, "years"))
        self.losses = as_amounts(losses, "losses")
        if self.years.ndim != 1 or self.losses.ndim != 1 or len(self.losses) < LEAST_LOSSES:
            raise ValueError("years and losses must be lists, with ten or more losses.")
        if self.losses[0] != 0 or (np.diff(self.losses) <= 0).any():
            raise ValueError("losses must start at zero and rise.")

        def at(years: Array, losses: Array) -> dict[str, Any]:
            return {"loss": losses} | parameters_taken(g, {"year": years[:, None]})

        with held() as inner:
            found = sorm(g, model, parameters=at(self.years, self.losses), verify=False)
            few = at(self.years[[0, -1]], self.losses[::SEARCH_EVERY])
            searched = form(g, model, parameters=few)
        # Where the surface is beyond the horizon, g at the medians tells on which side of it the
        # girder is, and whether it is still changing.
        endless = np.isnan(found.beta) & (found.form.status == "no surface found")
        margin, shape = found.form.history.g[0], (len(self.years), len(self.losses))
        both = np.where(endless, np.copysign(HORIZON, margin), [found.beta, found.form.beta])
        self.conditional, local = (np.broadcast_to(b, shape) for b in both.clip(-HORIZON, HORIZON))
        before, last = np.where(endless, margin / (abs(margin).max() or 1), found.beta).T[-2:]
        self._is_level = np.isclose(before, last, rtol=0, atol=LEVEL) & np.isfinite(last)
        if np.isnan(self.conditional).any() or _has_rival(local[[0, -1], ::SEARCH_EVERY], searched):
            raise ConvergenceError(
                "For some known loss the girder has no single smooth design point: g has two modes "
                "or a kink, or is so strong that it fails only as one of several factors nears "
                "zero. Put d and psi in the model, and use failure_probability for each year."
                + "".join(f" {doubt}" for doubt in inner)
            )
        stalled = np.any(searched.status == "not converged")
        self.notes = announce(doubt for doubt in inner if stalled or doubt.kind != "no answer")

    def index(self, corrosion: Corrosion) -> Array:
        """beta at each of the years. `d` must be in the unit of `losses`."""
        worst = np.where(self._is_level, ndtr(-self.conditional.min(axis=1)), 1) * (self.years > 0)
        pf, left = np.zeros(len(worst)), np.arange(len(worst))
        for radius in RADII:
            sizes = LATTICES if radius == RADII[0] else LATTICES[-2:]
            nodes = corrosion._nodes(sizes[0], radius)
            first = self._average(corrosion, nodes, left)
            done = (worst[left] * _outside(radius) <= BEYOND * first) | (radius == HORIZON)
            if (rows := left[done]).size:
                pf[rows] = self._refined(corrosion, sizes[1:], radius, rows, first[done])
                self._require_long_table(corrosion, nodes, rows, pf[rows])
                self._require_fine_table(corrosion, nodes, rows, first[done])
            if not (left := left[~done]).size:
                break
        return index_of(np.minimum(pf, 1))

    def _average(self, corrosion: Corrosion, nodes: Nodes, rows: Any, at: Any = ALL) -> Array:
        """P_f = sum of weight x Phi(-beta(d t^psi)), for the years `rows` from the losses `at`."""
        d, psi, weights = nodes
        depths = corrosion.depth(d, psi, self.years[rows, None])
        table = self.conditional[rows][:, at]
        beta = np.array([np.interp(x, self.losses[at], row) for x, row in zip(depths, table)])
        return ndtr(-beta) @ weights

    def _refined(
        self, corrosion: Corrosion, sizes: tuple[int, ...], radius: float, rows: Any, first: Array
    ) -> Array:
        """P_f from ever finer lattices, for each year until its index settles."""
        pf, change = first.copy(), np.full(len(first), np.inf)
        moving = np.arange(len(first))
        for size in sizes:
            nodes = corrosion._nodes(size, radius, pf[moving].min())
            finer = self._average(corrosion, nodes, rows[moving])
            last_change = change[moving]
            change[moving] = _apart(pf[moving], finer)
            pf[moving] = finer
            moving = moving[last_change + change[moving] > AGREEMENT]
            if not moving.size:
                break
        if change.max() > UNSETTLED:
            text = f"The average over the corrosion is good to {change.max():.1g} only."
            announce([Doubt("precision", text)])
        return pf

    def _require_long_table(self, corrosion: Corrosion, nodes: Nodes, rows: Any, pf: Array) -> None:
        d, psi, weights = nodes
        beyond = (corrosion.depth(d, psi, self.years[rows, None]) > self.losses[-1]) @ weights
        stands = np.where(self._is_level, 0, ndtr(self.conditional[:, -1]))[rows]
        if (beyond * stands > BEYOND * pf).any():
            raise ValueError(
                f"Corrosion can pass {self.losses[-1]:g}, the last of `losses`, while the "
                "girder may still stand. Extend them, and check that d has the same unit."
            )

    def _require_fine_table(self, corrosion: Corrosion, nodes: Nodes, rows: Any, pf: Array) -> None:
        halved = self._average(corrosion, nodes, rows, [*range(0, len(self.losses) - 1, 2), -1])
        first_step = np.ptp(np.clip(self.conditional[rows, :2], *INDEX_RANGE), axis=1)
        if (first_step > FIRST_STEP).any() or (_apart(pf, halved) > HALVING).any():
            raise ValueError(
                "`losses` are too far apart to interpolate between. Give more, above all near "
                "zero, as in np.linspace(0, 1, 40) ** 2 * last."
            )


def _has_rival(local: Array, searched: FormResult) -> bool:
    """Whether the search found a design point that the `local` indices cannot do without."""
    nearest = abs(searched.beta)
    close = [abs(other.beta) < nearest + RIVAL for other in searched.other_points]
    missed = abs(local.clip(*INDEX_RANGE) - searched.beta.clip(*INDEX_RANGE)) > NEARER
    return bool((np.any(close, axis=0) & (nearest < STRONG) | missed).any())


def _outside(radius: Any) -> Any:
    """The probability outside a circle in the standard space of d and psi."""
    return np.exp(-np.square(radius) / 2)


def _apart(one: Array, other: Array) -> Array:
    """How far apart the indices of two probabilities are."""
    return abs(index_of(np.clip(one, *PF_RANGE)) - index_of(np.clip(other, *PF_RANGE)))


def year_reached(years: ArrayLike, beta: ArrayLike, target: float) -> float:
    """The first time at which beta falls to the target, by linear interpolation.

    It is the first of the years if beta starts at or below the target, and infinity if beta stays
    above it throughout. Nothing is extrapolated.

    Examples
    --------
    >>> from relcore.bridges import year_reached
    >>> year_reached([0, 10, 20], [4.0, 3.5, 2.5], target=3)
    15.0
    """
    years, beta = as_floats(years, "years"), as_floats(beta, "beta")
    rising = years.ndim == 1 and years.size > 0 and not (np.diff(years) <= 0).any()
    if not rising or years.shape != beta.shape:
        raise ValueError("years must rise, with one beta for each.")
    (below,) = np.nonzero(beta <= as_number(target, "target"))
    if not below.size:
        return math.inf
    pair = [below[0], max(below[0] - 1, 0)]
    return float(np.interp(target, beta[pair], years[pair]))
