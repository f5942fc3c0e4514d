"""Which of a frame's loads, raised alone, brings it to a target index first."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_amounts, as_number
from relcore.core.notes import announce
from relcore.core.report import Table, fixed
from relcore.core.results import Result
from relcore.frames.axial_force import checked_factor
from relcore.frames.frame import Frame
from relcore.frames.limit_analysis import mechanisms
from relcore.frames.margins import Margins
from relcore.frames.mechanism_search import Search
from relcore.variables.model import Model


class LoadSearch(Result):
    """Which load brings a frame to a target first.

    Attributes
    ----------
    load
        The variable that needs the least factor.
    critical
        For each load, the factor on it at which the index falls to the target; infinite if it
        does not within the factors tried.
    factors, indices
        The factors tried, and for each load the index at each.
    """

    method: str = "governing load"
    load: str
    critical: dict[str, float]
    factors: Array
    indices: dict[str, Array]

    def _report(self) -> tuple[str, list[Table]]:
        rows = [(name, fixed(factor)) for name, factor in self.critical.items()]
        header = ["load", "factor to reach the target"]
        return f"The governing load is {self.load}", [Table(header, rows)]


def governing_load(
    frame: Frame,
    model: Model,
    *,
    target: float = 0.0,
    event: Literal["hinge", "collapse"] = "hinge",
    factors: ArrayLike | None = None,
) -> LoadSearch:
    """Raise each load alone, and find which one first brings the index down to `target`.

    The index is that of the likeliest first hinge, or of the likeliest mechanism. The default
    target, zero, is where the mean moment equals the mean capacity. It is FORM's index. A factor f
    multiplies the whole load, scatter and all, and beta(f) = target is solved between `factors`,
    which by default run from 1 to 4.

    Returns
    -------
    LoadSearch

    References
    ----------
    Lee, Koh and Kim (n.d.), Reliability analysis of frame structures.

    Examples
    --------
    >>> from relcore import Model, Normal, frames
    >>> model = Model({"Mp": Normal(mean=60, std=4), "P": Normal(mean=60, std=8)})
    >>> search = frames.governing_load(frames.propped_cantilever(), model)
    >>> round(search.critical["P"], 3)  # 1 / 0.75
    1.333
    """
    from scipy.optimize import brentq

    if event not in ("hinge", "collapse"):
        raise ValueError(f'event must be "hinge" or "collapse", not {event!r}.')
    margins, target = Margins(frame, model), as_number(target, "target")
    frame._require_bending_at_sections("governing_load")
    tried = np.unique(as_amounts(np.linspace(1, 4, 31) if factors is None else factors, "factors"))
    rows = margins.of_sections(()) if event == "hinge" else Search(margins, mechanisms(frame)).rows
    loads = [name for name in margins.names if name in frame._sizes]

    def index(factor: float, name: str) -> float:
        column, scaled = 1 + margins.names.index(name), rows.copy()
        scaled[:, 0] += (factor - 1) * margins.means[name] * rows[:, column]
        scaled[:, column] *= factor
        return float(margins.planes(scaled)[0].min())

    indices = {name: np.array([index(factor, name) for factor in tried]) for name in loads}
    critical = dict.fromkeys(loads, math.inf)
    for name, curve in indices.items():
        if curve[0] <= target:
            raise ValueError(
                f"The index is {curve[0]:.3f} at the first factor, already below target."
            )
        if k := int((curve <= target).argmax()):
            critical[name] = brentq(lambda f, x=name: index(f, x) - target, *tried[k - 1 : k + 1])
    if min(critical.values(), default=math.inf) == math.inf:
        raise ValueError("No random load reaches the target. Extend `factors`.")
    first = min(critical, key=critical.__getitem__)
    raised = margins.means | {first: critical[first] * margins.means[first]}
    notes = announce(checked_factor(frame, raised)[1])
    return LoadSearch(load=first, critical=critical, factors=tried, indices=indices, notes=notes)
