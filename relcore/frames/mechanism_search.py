"""A search for the likely mechanisms of a frame, where they cannot all be listed."""

import numpy as np

from relcore.core.checks import Array, Mask
from relcore.core.standard_space import TIES
from relcore.frames.importance_sampling import WINDOW, Sampled, Sampler, farthest
from relcore.frames.margins import Margins
from relcore.frames.mechanism import Mechanism
from relcore.frames.static_theorem import PROOF_AIM, Limit, static_limit, surely_stands
from relcore.frames.yielding import Places

#: Of a full list, the likeliest are taken; the search finds any others that matter.
MAX_LISTED = 300
#: Each round looks at so many samples, and solves the linear program for about so many of them.
SAMPLES, PROGRAMS, MAX_ROUNDS = 10_000, 120, 8
#: The search ends when unknown mechanisms cause less than this share of the collapses, and none is
#: likelier than those known by more than this in the index.
SETTLED, SETTLED_INDEX = 0.005, 0.02
#: Where a hinge can move or an axial force counts, no list is complete. There the search ends when
#: the correction is below the first share, and its standard error below the second.
CORRECTED, CORRECTED_TO = 0.15, 0.025
#: Tangent margins are found again at their own design points: so many of them, so many times.
TANGENTS, TANGENT_STEPS = 30, 2
#: A tangent is likely to be wrong within this many deviations of itself, and seldom beyond.
NEAR, SELDOM = 0.1, 0.02
PROOF_PIECES = 12  # to a member under a spread load, since the quick proof only screens


class Search:
    """The `mechanisms` known so far, with their margins `rows` and their planes.

    Wherever they may be wrong, the static theorem is asked. If it finds a collapse that they do
    not, its dual is a new mechanism.
    """

    def __init__(
        self, margins: Margins, known: list[Mechanism], places: Places | None = None
    ) -> None:
        self.margins, self.places = margins, places or margins.places
        self.strengths = margins.of_strengths(self.places)
        if not known:  # the mechanism of each load alone, either way, and of all together
            means, slopes = margins.loads[:, 0], margins.loads.T[1:]
            cases = np.unique([means, *slopes, *-slopes, *np.eye(len(means))], axis=0)
            limits = [static_limit(self.places, sizes, self.strengths[:, 0]) for sizes in cases]
            known = [limit.mechanism for limit in limits if limit.mechanism]
        self.know(known)

    def collapses(self, x: Array) -> Mask:
        """Whether a known mechanism fails at each point."""
        return np.asarray((self.rows[self.beta < np.inf] @ x.T <= 0).any(axis=0))

    def design_points(self, most: int) -> Array:
        """Those of the likeliest mechanisms."""
        near = np.flatnonzero(self.beta < self.beta.min(initial=np.inf) + WINDOW)[:most]
        return np.maximum(self.beta[near, None], -WINDOW) * self.alpha[near]

    def limits(self, u: Array) -> list[Limit]:
        x = self.margins.space.points(u)
        cases = zip(x @ self.margins.loads.T, x @ self.strengths.T)
        return [static_limit(self.places, sizes, strengths) for sizes, strengths in cases]

    def refine(self, most: int, others: Array | None = None) -> None:
        """Learn the mechanisms at the design points. A tangent gives way to the one found there."""
        for step in range(TANGENT_STEPS):
            u = self.design_points(most)
            kept = self.mechanisms[len(u) if self.places.interacts else 0 :]
            limits = self.limits(u if others is None or step else np.vstack([u, others]))
            self.know(kept + [limit.mechanism for limit in limits if limit.mechanism])

    def sampler(self, rng: np.random.Generator) -> Sampler:
        return Sampler(self.margins.space, self.collapses, self.beta, self.alpha, rng)

    def run(self, rng: np.random.Generator) -> Sampled:
        """The probability of the mechanisms, corrected for the collapses that they misjudge."""
        space, listable = self.margins.space, self.places.frame._bends_at_sections
        reach = farthest(self.beta)
        for radius in (reach / 2, reach):
            self._look(radius * np.vstack([space.factor, -space.factor]))
        if self.beta.min() == np.inf:  # bounded variables may yet fail together, in a corner
            self._look(reach * rng.standard_normal((SAMPLES, len(space.factor))))
        if not listable:
            self.refine(TANGENTS)
        for left in reversed(range(MAX_ROUNDS)):
            if listable:
                self._look(PROOF_AIM * self.design_points(MAX_LISTED))
            sampler = self.sampler(rng)
            share, error, found = self._audit(sampler)
            least = self.margins.planes(self._rows(found))[0].min(initial=np.inf)
            small = share < SETTLED if listable else abs(share) < CORRECTED and error < CORRECTED_TO
            if not left or (small and (least >= self.beta.min() - SETTLED_INDEX or not listable)):
                break
            self.know(self.mechanisms + found)
        return sampler.estimate(share, error)

    def _audit(self, sampler: Sampler) -> tuple[float, float, list[Mechanism]]:
        """The share that the true collapses add to the known ones, its error, and new mechanisms.

        It solves a random few of the doubtful samples, and weights each by one over its chance.
        """
        u = sampler.h.draw(SAMPLES, sampler.rng).T
        weights, x = sampler.h.weight(u.T), self.margins.space.points(u)
        known = self.collapses(x)
        doubt = self._undecided(x, known).astype(float)
        if self.places.interacts and known.any():
            slopes = self.margins.space.gradient(self.rows, self.margins.space.scales)
            spread = np.maximum(np.linalg.norm(slopes, axis=1), self.margins.noise)
            doubt[known] = np.exp((x[known] @ self.rows.T / spread).min(axis=1) / NEAR) + SELDOM
        stake = weights * doubt
        # No sample is solved that is too slight to change the answer.
        chance = PROGRAMS * stake / (max(stake.sum(), 10 * SETTLED * (weights @ known)) or 1)
        (picked,) = np.nonzero(sampler.rng.random(SAMPLES) < chance)
        limits = self.limits(u[picked])
        wrong = np.array([limit.factor <= 1 for limit in limits], int) - known[picked]
        terms = wrong * weights[picked] / np.minimum(chance[picked], 1)
        total = weights @ known or terms.sum() or 1
        found = [limit.mechanism for limit, by in zip(limits, wrong) if by > 0 and limit.mechanism]
        return float(terms.sum() / total), float(np.linalg.norm(terms) / total), found

    def _look(self, u: Array) -> None:
        """Learn a mechanism for each of these points that collapses by none that is known."""
        x, found = self.margins.space.points(u), []
        unexplained = self._undecided(x, self.collapses(x))
        for _ in range(PROGRAMS):
            if not unexplained.any():
                break
            unexplained[k := unexplained.argmax()] = False
            factor, mechanism, _ = self.limits(u[[k]])[0]
            if mechanism and factor <= 1:
                found.append(mechanism)
                unexplained &= x @ self._rows([mechanism])[0] > 0
        self.know(self.mechanisms + found)

    def _undecided(self, x: Array, known: Mask) -> Mask:
        """Where no known mechanism fails, and yet no safe forces are quickly found."""
        coarse, undecided = Places(self.places.frame, PROOF_PIECES), ~known
        rows, x = self.margins.of_strengths(coarse), x[undecided]
        means = np.where(coarse.limited, rows[:, 0], np.inf)
        undecided[~known] = ~surely_stands(coarse, x @ self.margins.loads.T, x @ rows.T, means)
        return undecided

    def _rows(self, mechanisms: list[Mechanism]) -> Array:
        flow = np.reshape([m._flow for m in mechanisms], (-1, len(self.strengths)))
        absorbed = np.reshape([m._absorbed for m in mechanisms], flow.shape)
        return absorbed @ self.strengths - self.places.works(flow) @ self.margins.loads

    def know(self, mechanisms: list[Mechanism]) -> None:
        """Each once, and the likeliest first."""
        distinct = [*{(m._flow.round(TIES) + 0).tobytes(): m for m in mechanisms}.values()]
        beta, alpha = self.margins.planes(rows := self._rows(distinct))
        order = np.argsort(beta.round(TIES), kind="stable")
        self.mechanisms = [distinct[k] for k in order]
        self.rows, self.beta, self.alpha = rows[order], beta[order], alpha[order]
