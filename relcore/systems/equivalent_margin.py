"""One linear margin that stands for a whole system."""

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_floats
from relcore.core.report import Table, fixed
from relcore.core.results import Reliability
from relcore.systems.arguments import as_indices
from relcore.systems.arrangement import Arrangement
from relcore.systems.system import system
from relcore.systems.textbook import correlation, equivalent_alpha
from relcore.variables.arguments import CORRELATION_ERROR

MAX_SIZE = 600  # margins times variables; each variable costs two integrals over all the margins
TYPED = 0.01  # an alpha typed to two decimals is out by so much; a shorter gradient is nil


class Margin(Reliability):
    """The linear margin M = beta - alpha . u, with alpha a unit vector."""

    method: str = "equivalent margin"
    alpha: Array

    def _report(self) -> tuple[str, list[Table]]:
        rows = [("index", fixed(self.beta)), ("alpha", ", ".join(map(fixed, self.alpha)))]
        return "Equivalent linear margin", [Table([], rows)]


def equivalent_margin(beta: ArrayLike, alpha: ArrayLike, arrangement: Arrangement) -> Margin:
    """One linear margin that stands for a system of margins beta_i - alpha_i . u.

    It has the system's index, and its alpha is the direction in which a shift of u lowers that
    index fastest. It lets a subsystem be an element of a larger system. Its own probability is
    right; its correlation with other margins is an approximation.

    Returns
    -------
    Margin

    References
    ----------
    Hohenbichler and Rackwitz (1983), Structural Safety 1(3), 177-188.

    Examples
    --------
    >>> import relcore as rc
    >>> both = rc.Arrangement.k_out_of_n(2, 2)
    >>> rc.equivalent_margin([2, 2], [[1, 0], [0, 1]], both).alpha.round(3)  # by symmetry
    array([0.707, 0.707])
    """
    beta, alpha = as_indices(beta, alpha=alpha), as_floats(alpha, "alpha")
    if alpha.ndim != 2 or len(alpha) != len(beta):
        raise ValueError(f"alpha must have one row for each of the {len(beta)} margins.")
    if len(beta) * min(alpha.shape) > MAX_SIZE:
        raise ValueError(f"Margins times variables may be {MAX_SIZE} at most. Keep them apart.")
    norms = np.linalg.norm(alpha, axis=1, keepdims=True)
    if abs(norms - 1).max() > TYPED:
        raise ValueError("Each row of alpha must have length one.")
    alpha = alpha / norms
    rho = correlation(alpha)
    whole = system(beta, rho, arrangement)
    _, sizes, axes = np.linalg.svd(alpha, full_matrices=False)  # no other shift moves any margin
    axes = axes[(sizes > CORRELATION_ERROR) & np.isfinite(whole.beta)]
    normal, slope = equivalent_alpha(lambda b: system(b, rho, arrangement).beta, beta, alpha, axes)
    if not TYPED < slope < np.inf:
        raise ValueError(
            "No plane can stand for this system: it cannot fail, or its modes pull in opposite "
            "directions. Keep its margins apart, and use `system`."
        )
    return Margin(pf=whole.pf, beta=whole.beta, alpha=normal, notes=whole.notes)
