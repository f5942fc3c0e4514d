"""A check of a system's planes against its real modes, where modes must fail together.

Each plane touches its surface at that mode's own design point. The modes fail together somewhere
else, where the surfaces may have bent far from their planes.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.special import chdtrc, log_ndtr, log_softmax, softmax

from relcore.core.checks import Array, Indices
from relcore.core.notes import ALLOWANCE, Note, graded
from relcore.core.standard_space import HORIZON, gauss_panels, least_distance, length, tail_ratio
from relcore.design_point.local_search import Settings
from relcore.limit_state.evaluation import LimitState
from relcore.sampling.textbook import Mixture
from relcore.systems.arrangement import Arrangement

#: The most cut sets whose joint design point is sought, and the most steps for each.
LEADING, STEPS = 30, 12
#: Rays in a batch, the most batches, and the points on a ray between which zeros are sought.
RAYS, BATCHES, POINTS = 1000, 16, 16
#: They fix a zero to about 1e-11, well within the thinnest wedge that a correlation can state.
HALVINGS = 36
#: With fewer rays than this carrying the estimate, its standard error cannot be believed.
EFFECTIVE_RAYS = 100
#: Sampling stops when three standard errors are this share of the probability.
AIM = 0.05
#: Rays end this far beyond the samples' usual distance, where under 1e-6 of them lie.
MARGIN = 5.0
SLIGHT = 1e-4  # a centre with less than this share of the samples does not lengthen the rays
#: Steps towards a joint design point shrink by this factor, and end at this length.
SHRINKING, ARRIVED = 0.7, 0.02
FLAT = 0.1  # planes at a smaller angle count as parallel, in a compromise among them


def check_planes(
    states: Sequence[LimitState],
    beta: Array,
    alpha: Array,
    arrangement: Arrangement,
    flat_pf: float,
) -> tuple[float | None, float | None, list[Note]]:
    """The real modes' probability, or None if the planes' may stand; any error; and notes."""
    modes, is_slow = [Mode(state) for state in states], any(state.is_slow for state in states)
    corners = Corners.find(modes, beta, alpha, arrangement, 1 if is_slow else LEADING)
    pf, error = 0.0, np.inf
    if not is_slow:
        pf, error = _by_rays(modes, beta, alpha, arrangement, corners, flat_pf)
    if error == np.inf:
        ratios = [corners.ratio, pf / max(flat_pf, 1e-300)] if pf else [corners.ratio]
        ratio = max(ratios, key=lambda ratio: abs(ratio - 1))
        text = (
            f"A rough check suggests that the real modes have {ratio:.2g} times the probability of "
            "their planes. Use failure_probability to be sure."
        )
        note = graded("approximation", text, ratio - 1)
        return None, None, [note] if is_slow or round(ratio, 1) != 1 else []
    if (gap := abs(flat_pf - pf) + error) <= ALLOWANCE * pf:
        return None, gap, []
    share = error / pf if pf else np.inf
    ending = f"and is good to {share:.0%}." if pf else "which were never seen to fail together."
    text = (
        f"The surfaces bend before they meet, and their planes give {flat_pf:.3e}. This result is "
        f"from sampling the real modes, {ending}"
    )
    return min(pf, 1.0), error, [graded("method", text, share)]


class Mode:
    """One limit state, as a function of the whole model's standard space."""

    def __init__(self, state: LimitState) -> None:
        self.state, whole = state, state.whole_model
        own, factor = (
            np.eye(len(model.names)) if model._factor is None else model._factor
            for model in (state.model, whole)
        )
        self._to_own = np.linalg.lstsq(own, factor[[*map(whole.names.index, state.model.names)]])[0]

    def __call__(self, u: Array) -> Array:
        return self.state(self._to_own @ u)

    @np.errstate(all="ignore")
    def plane(self, u: Array) -> Array:
        """alpha and then beta of the margin beta - alpha . u that is tangent to g at u."""
        step = Settings.choose(self.state).step
        g, own = self.state.gradient(self._to_own @ u[:, None], 0, step)
        slope = self._to_own.T @ own[:, 0]
        return np.append(-slope, g[0] - slope @ u) / np.linalg.norm(slope)


class Corners(NamedTuple):
    """The nearest point of each cut set, one to a row: by the planes, and by the real modes."""

    flat: Array
    real: Array

    @classmethod
    def find(
        cls, modes: list[Mode], beta: Array, alpha: Array, arrangement: Arrangement, most: int
    ) -> "Corners":
        try:
            sets = [list(members) for members in arrangement.cut_sets]
        except ValueError:  # too many to list, so take the first to fail along each mode's normal
            ranks = (beta - beta[:, None] * alpha @ alpha.T).argsort().argsort()
            counts = np.arange(len(beta))
            last = [arrangement.fails(rank[:, None] <= counts).argmax() for rank in ranks]
            sets = [list(np.flatnonzero(rank <= k)) for rank, k in zip(ranks, last)]
        flat = np.array([_nearest(alpha[at], beta[at]) for at in sets])
        real = flat.copy()
        for k in np.argsort(np.linalg.norm(flat, axis=1).round(6), kind="stable")[:most]:
            real[k] = _joint_design_point([modes[i] for i in sets[k]], flat[k])
        return cls(flat, real)

    @property
    def ratio(self) -> float:
        """A rough figure for the real probability over the planes', from the distances alone."""
        return float(tail_ratio(length(self.real.T).min(), length(self.flat.T).min()))

    def mixture(self) -> Mixture:
        """A normal on each corner. The shares are half for the planes and half for the modes."""
        shares = [softmax(log_ndtr(-np.linalg.norm(points, axis=1)) / 2) / 2 for points in self]
        return Mixture.around(np.vstack(self).T, np.concatenate(shares))


def _nearest(alpha: Array, beta: Array) -> Array:
    """The nearest point beyond all the planes, or if none is in reach a compromise among them."""
    found = least_distance(alpha, beta)
    if found is not None and np.linalg.norm(found[0]) < HORIZON:
        return found[0]
    return np.linalg.lstsq(alpha, beta, rcond=FLAT)[0].astype(float)


def _joint_design_point(modes: list[Mode], u: Array) -> Array:
    """Rackwitz and Fiessler's iteration with several planes, in steps that shrink if it wanders."""
    for step in range(STEPS):
        planes = np.array([mode.plane(u) for mode in modes])
        if not np.isfinite(planes).all():  # g is flat or undefined so far out
            u = u / 2
            continue
        move = _nearest(planes[:, :-1], planes[:, -1]) - u
        if length(move) < ARRIVED:
            return u + move
        u = u + move * min(1, MARGIN * SHRINKING**step / float(length(move)))
    return u


def _by_rays(
    modes: list[Mode],
    beta: Array,
    alpha: Array,
    arrangement: Arrangement,
    corners: Corners,
    flat_pf: float,
) -> tuple[float, float]:
    """The real modes' probability and three standard errors, which are inf if the rays tell little.

    This is importance sampling around the corners, with each sample replaced by its whole ray from
    the origin. Along a ray the probability is exact, so even the thinnest wedge is measured. The
    planes, whose probability is known, are measured on the same rays to cancel the noise.
    """
    rng, h, found = np.random.default_rng(0), corners.mixture(), np.empty((3, 0))
    farthest = float(length(h.centres)[h.shares > SLIGHT * np.max(h.shares)].max())
    end = np.sqrt(farthest**2 + len(h.centres)) + MARGIN
    planes = [partial(lambda a, b, u: b - a @ u, *plane) for plane in zip(alpha, beta)]
    for _ in range(BATCHES):
        rays = h.draw(RAYS, rng)
        rays /= length(rays)
        batch = [*_failed_share(modes, arrangement, rays, end)]
        batch += _failed_share(planes, arrangement, rays, end)[:1]
        found = np.hstack([found, batch / _density(rays, h, end)])
        real, undefined, flat = found
        enough = max(_effective(real), _effective(flat)) > EFFECTIVE_RAYS
        if flat_pf and flat.any():
            paired = (real - (flat - flat.mean()) * real.sum() / flat.sum()) * flat_pf / flat.mean()
            real = min(real, paired, key=np.std)
        pf, error = float(real.mean()), float(3 * real.std() / np.sqrt(real.size))
        modes_are_planes = pf and np.allclose(found[0], flat, rtol=1e-3, atol=0)
        if modes_are_planes or (enough and error <= AIM * pf):
            break
    return pf, error + float(undefined.mean()) if enough else np.inf


def _density(rays: Array, h: Mixture, end: float) -> Array:
    """How much likelier each direction is under the mixture than under the standard normal."""
    radii, weights = gauss_panels(np.linspace(0, end, int(end)), 4)
    log_chi = log_softmax(np.log(weights) + (len(rays) - 1) * np.log(radii) - radii**2 / 2)
    return h.shares @ sum(np.exp(h.log_ratios(r * rays) + w) for r, w in zip(radii, log_chi))


def _effective(values: Array) -> float:
    return float(values.sum() ** 2 / (values @ values)) if values @ values else 0.0


def _failed_share(
    modes: Sequence[Callable[[Array], Array]], arrangement: Arrangement, rays: Array, end: float
) -> tuple[Array, Array]:
    """On each ray, the probability that the system fails, and that it may, where a g is nan."""
    grid = np.linspace(0, end, POINTS)
    signs, changes = zip(*(_sign_changes(mode, rays, grid) for mode in modes))
    # Between two neighbouring changes, of any mode, every mode keeps its sign.
    edges = np.sort(np.hstack([np.zeros((RAYS, 1)), *changes, np.full((RAYS, 1), np.inf)]), axis=1)
    edges = edges[:, : np.isfinite(edges).sum(axis=1).max() + 1]
    mass = -np.diff(chdtrc(len(rays), edges**2), axis=1)
    now = np.array(
        [
            np.take_along_axis(sign, (at[:, None] <= edges[:, :-1, None]).sum(axis=2), axis=1)
            for sign, at in zip(signs, changes)
        ]
    )
    surely, perhaps = arrangement.fails(now < 0), arrangement.fails(now <= 0)
    return (mass * surely).sum(axis=1), (mass * (perhaps & ~surely)).sum(axis=1)


def _sign_changes(mode: Callable[[Array], Array], rays: Array, grid: Array) -> tuple[Any, Array]:
    """The signs that g takes in turn on each ray, 0 for a nan, and the radii where they change."""

    def sign(radius: Any, ray: Indices | slice) -> Any:
        g = mode(radius * rays[:, ray])
        return (g > 0).astype(np.int8) - (g <= 0)

    signs = np.array([sign(radius, slice(None)) for radius in grid]).T
    ray, cell = np.nonzero(np.diff(signs))
    near, far = grid[cell], grid[cell + 1]
    for _ in range(HALVINGS if ray.size else 0):
        middle = (near + far) / 2
        same = sign(middle, ray) == signs[ray, cell]
        near, far = np.where(same, middle, near), np.where(same, far, middle)
    rank = np.arange(len(ray)) - np.searchsorted(ray, ray)
    changes = np.full((RAYS, rank.max(initial=0) + 1), np.inf)
    changes[ray, rank], signs[ray, rank + 1] = far, signs[ray, cell + 1]
    return signs, changes
