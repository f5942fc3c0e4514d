"""The calculations behind the chapter's tables and figures."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import ndtr

from .inputs import Array, Girder, Offers

REPORTS = "shallow", "deep", "unclear"
ACTIONS = "do nothing", "gauge", "proof-load", "strengthen"


def best_index(loss: Any, safety_cost: Any, rate: float) -> Any:
    """Where a little more safety costs just what it saves. Zero if none pays."""
    ratio = loss / (rate * safety_cost * np.sqrt(2 * np.pi))
    return np.sqrt(2 * np.log(np.maximum(ratio, 1)))


@dataclass(frozen=True)
class States:
    """The sampled bridges, as the chapter's cells leave them."""

    weight: Array
    #: A row for each bridge. The columns are leaving it and strengthening it.
    costs: Array
    mm: Array
    #: The static moment that would break each today.
    today: Array
    #: Between the gauge's bands, in mm.
    edges: Array
    _latest: dict[float, Array] = field(default_factory=dict, repr=False)

    def gauge(self, error: float) -> Array:
        """The likelihood: a row for each band, and a column for each bridge."""
        if (
            error not in self._latest
        ):  # it is slow to make, and too large to keep many
            below = ndtr(np.log(self.edges[:, None] / self.mm) / error)
            self._latest.clear()
            self._latest[error] = np.diff(below, axis=0, prepend=0, append=1)
        return self._latest[error]

    def sums(self, likelihood: Array) -> tuple[Array, Array]:
        """Each outcome's chance, and that times each action's mean cost after it."""
        joint = likelihood * self.weight
        return joint.sum(axis=1), joint @ self.costs

    def rules(self, offers: Offers) -> tuple[Array, int]:
        """The best action after each band of readings, and after a passed proof."""
        _, gauged = self.sums(self.gauge(offers.reading_error))
        _, proved = self.sums((self.today > offers.proof_moment)[None])
        return gauged.argmin(axis=1), int(proved.argmin())

    def paid(self, offers: Offers) -> Array:
        """What each bridge is expected to cost: a row for each of the ACTIONS."""
        after_band, after_proof = self.rules(offers)
        leave, plate = self.costs.T
        plated = after_band @ self.gauge(offers.reading_error)
        passes = self.today > offers.proof_moment
        proved = np.where(passes, self.costs[:, after_proof], offers.broken_loss)
        gauged = plated * plate + (1 - plated) * leave
        return np.array(
            [leave, offers.gauge_price + gauged, offers.proof_price + proved, plate]
        )


def lived(
    middle: Girder,
    offers: Offers,
    carries: Callable[..., Array],
    states: States,
    size: int = 10**6,
) -> Array:
    """What new bridges really cost, for those that stand today: a row to an action.

    Every truck and every reading is drawn. Of `states`, only the rules are used.
    """
    rng, now = np.random.default_rng(1), middle.served
    x, last = middle.lasting.sample(size, rng=rng), now + middle.ahead
    weakest, plated = carries(last, **x), carries(now, **x, plated=True)
    fell = np.full((2, size), np.inf)  # the year, if left and if strengthened
    for year in range(1, last + 1):
        truck = rng.gumbel(middle.truck.location, middle.truck.scale, size)
        near = np.flatnonzero(truck > weakest)  # no other can fail
        own = carries(year, **{name: values[near] for name, values in x.items()})
        broke = near[truck[near] > own]
        fell[0, broke] = np.minimum(fell[0, broke], year)
        if year > now:
            fell[1, (truck > plated) & (fell[1] > year)] = year
    bills = offers.collapse_loss * (1 + offers.discount_rate) ** (now - fell)
    bills[1] += offers.plate_price

    after_band, after_proof = states.rules(offers)
    error = rng.lognormal(0, offers.reading_error, size)
    band = np.searchsorted(states.edges, x["d"] * now ** x["psi"] / 1000 * error)
    gauged = offers.gauge_price + np.choose(after_band[band], bills)
    passes = carries(now, **x) * x["impact"] > offers.proof_moment
    proved = np.where(passes, bills[after_proof], offers.broken_loss)
    every = np.array([bills[0], gauged, offers.proof_price + proved, bills[1]])
    return every[:, fell[0] > now]
