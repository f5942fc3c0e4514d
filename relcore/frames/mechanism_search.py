"""A search for the likely mechanisms of a frame, where they cannot all be listed."""

import numpy as np

from relcore.core.checks import Array, Mask
from relcore.core.standard_space import TIES
from relcore.frames.importance_sampling import WINDOW, Sampler, farthest
from relcore.frames.limit_analysis import driving, static_limit
from relcore.frames.margins import Margins

#: Of a full list, the likeliest are taken; the search finds any others that matter.
MAX_LISTED = 300
#: Each round looks at so many samples, and solves the linear program for some at most.
SAMPLES, MAX_PROGRAMS, MAX_ROUNDS = 10_000, 200, 10
#: The search ends when unknown mechanisms cause less than this share of the collapses, and the
#: least index falls by less than this.
SETTLED, SETTLED_INDEX = 0.005, 0.02
#: Steps of the quick proof that a frame stands, and the share of each capacity that it aims at.
PROOF_STEPS, PROOF_AIM = 100, 0.995
STRONGEST = 100  # times the weakest capacity: a larger unit would slow that proof


class Search:
    """The mechanisms known so far, as rotations `theta`, margins `rows`, and planes.

    Wherever they say that the frame stands, the static theorem is asked. If it disagrees, its dual
    is a new mechanism.
    """

    def __init__(self, margins: Margins, listed: Array | None) -> None:
        self.margins, self.frame = margins, margins.frame
        self.complete = listed is not None and len(listed) <= MAX_LISTED
        if listed is None:  # the mechanism of each load alone, either way, and of all together
            unit = np.eye(len(margins.loads))
            cases = [margins.loads[:, 0], *margins.loads.T[1:], *-margins.loads.T[1:], *unit]
            strengths = margins.capacities[:, 0]
            listed = np.array([static_limit(self.frame, one, strengths)[1] for one in cases])
            listed = np.unique(listed.round(TIES), axis=0)
            listed = listed[listed.any(axis=1)]
        self._know(listed)
        self._know(self.theta[np.argsort(self.beta.round(TIES), kind="stable")[:MAX_LISTED]])

    def collapses(self, x: Array) -> Mask:
        """Whether a known mechanism fails at each point."""
        return np.asarray((self.rows[self.beta < np.inf] @ x.T <= 0).any(axis=0))

    def run(self, rng: np.random.Generator) -> tuple[Sampler, float]:
        """A sampler about the mechanisms, and the share by which unknown ones may add to them."""
        space = self.margins.space
        if self.complete:
            return Sampler(space, self.collapses, self.beta, self.alpha, rng), 0.0
        reach = farthest(self.beta)
        for radius in (reach / 2, reach):
            self._look(radius * np.vstack([space.factor, -space.factor]))
        if self.beta.min() == np.inf:  # bounded variables may yet fail together, in a corner
            self._look(reach * rng.standard_normal((SAMPLES, len(space.factor))))
        for _ in range(MAX_ROUNDS):
            near = self.beta < self.beta.min() + WINDOW
            self._look(PROOF_AIM * np.maximum(self.beta[near, None], 0) * self.alpha[near])
            sampler = Sampler(space, self.collapses, self.beta, self.alpha, rng)
            u = sampler.h.draw(SAMPLES, rng).T
            weights = sampler.h.weight(u.T)
            known = weights @ self.collapses(space.points(u))
            order, least = np.argsort(-weights), self.beta.min()
            missed = weights[order] @ self._look(u[order])
            share = missed / known if known else float(missed > 0)
            if share < SETTLED and self.beta.min() >= least - SETTLED_INDEX:
                break
        return sampler, float(share) + SETTLED  # a round may miss that much by chance

    def _look(self, u: Array) -> Mask:
        """Learn the mechanisms at these points. Returns those that may collapse by a new one."""
        x = self.margins.space.points(u)
        sizes, strengths = x @ self.margins.loads.T, np.maximum(x @ self.margins.capacities.T, 0)
        missed = ~self.collapses(x)
        missed[missed] = ~self._surely_stands(sizes[missed], strengths[missed])
        unexplained, found = missed.copy(), []
        for _ in range(MAX_PROGRAMS):
            if not unexplained.any():
                break
            k = unexplained.argmax()
            factor, theta = static_limit(self.frame, sizes[k], strengths[k])
            unexplained[k], missed[k] = False, factor <= 1
            if factor <= 1:
                found.append(theta)
                unexplained &= x @ self.margins.of_mechanisms(theta) > 0
        if found:
            self._know(np.vstack([self.theta, found]))
        return missed

    def _surely_stands(self, sizes: Array, strengths: Array) -> Mask:
        """Where moments are found that balance the loads within the capacities.

        Douglas and Rachford's iteration reflects in the two sets by turns, for all samples at once.
        It settles most of them, at a hundredth of the cost of the linear program.
        """
        unit = self.margins.capacities[:, 0]
        unit = np.minimum(unit, STRONGEST * unit.min())
        basis = np.linalg.qr(self.frame._self_stresses / unit[:, None])[0]
        static, limits = driving(self.frame, sizes) / unit, strengths / unit
        static -= static @ basis @ basis.T
        live, z = np.arange(len(sizes)), static
        for _ in range(PROOF_STEPS):
            within = np.clip(z, -PROOF_AIM * limits, PROOF_AIM * limits)
            balanced = static + (2 * within - z) @ basis @ basis.T
            over = (abs(balanced) > limits).any(axis=1)
            z = z + balanced - within
            live, z, static, limits = live[over], z[over], static[over], limits[over]
        return ~np.isin(np.arange(len(sizes)), live)

    def _know(self, theta: Array) -> None:
        self.theta, self.rows = theta, self.margins.of_mechanisms(theta)
        self.beta, self.alpha = self.margins.planes(self.rows)
