"""A frame's safety margins, as planes in the standard space of a model."""

import numpy as np

from relcore.core.checks import Array
from relcore.frames.elastic import derivatives
from relcore.frames.frame import ROUNDING, Frame
from relcore.frames.linear_margins import StandardSpace
from relcore.frames.parts import Quantity, linear_rows
from relcore.frames.textbook import Path, plane, section_margins
from relcore.frames.values import means_of
from relcore.frames.yielding import Places
from relcore.variables.model import Model


class Margins:
    """Margins are rows: the value at the means, then the slope for each random variable."""

    def __init__(self, frame: Frame, model: Model) -> None:
        self.frame, self.means = frame, means_of(frame, model)
        self.names = [name for name in model.names if name in frame.names]
        if not self.names:
            raise ValueError("None of the frame's variables is random in this model.")
        self.whole_model, self.space = model, StandardSpace(model._marginal(self.names))
        self.places = Places(frame)
        self.noise = ROUNDING * self.places.strengths(self.means).min()
        self.capacities, self.loads = self.rows(frame._capacities), self.rows(frame._sizes)

    def is_driven(self, theta: Array) -> bool:
        """Whether any load does work as the sections turn by so much."""
        return bool(self.places.works(np.append(theta, 0 * theta)).any())

    def of_strengths(self, places: Places) -> Array:
        """A row of zeros stands for one that has no limit."""
        given = [0.0 if quantity == np.inf else quantity for quantity in places.quantities]
        return self.rows(given) * places.factors[:, None]

    def of_sections(self, path: Path) -> Array:
        """R - M for every section and then R + M, with the hinges of the path in place."""
        hinges = {list(self.frame._sections)[k]: sign for k, sign in path}
        q = np.array([one._q for one in derivatives(self.frame, self.means, self.names, hinges)])
        return section_margins(self.capacities, q[:, self.frame._section_forces].T)

    def planes(self, rows: Array) -> tuple[Array, Array]:
        """beta and alpha of each margin. One with no scatter has an infinite index."""
        gradient = self.space.gradient(rows, self.space.scales)
        random = np.linalg.norm(gradient, axis=1) > self.noise
        # A hinge's twin, with the same capacity and the same moment, has a margin of zero.
        beta = np.where(rows[:, 0] > self.noise, np.inf, -np.inf)
        alpha = np.tile(np.eye(len(self.names))[0], (len(rows), 1))
        beta[random], alpha[random] = plane(rows[random, 0], gradient[random])
        if not self.space.normal and random.any():
            beta[random], alpha[random] = self.space.design_points(rows[random], alpha[random])
        return beta, alpha

    def label(self, path: Path) -> tuple[tuple[str, int], ...]:
        return tuple((list(self.frame._sections)[k], sign) for k, sign in path)

    def rows(self, quantities: list[Quantity]) -> Array:
        return linear_rows(quantities, self.means, self.names)
