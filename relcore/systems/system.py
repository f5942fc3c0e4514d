"""The failure probability of a system of normal margins."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_count, as_number, plain
from relcore.core.notes import Note
from relcore.core.report import Table, extent
from relcore.core.results import Reliability, answered
from relcore.core.standard_space import index_of
from relcore.systems.arguments import as_correlation, as_indices, require_arrangement
from relcore.systems.arrangement import FAILS, MAX_ELEMENTS, STANDS, Arrangement
from relcore.systems.integration import SYSTEM_ERROR, any_correlation, equally_correlated
from relcore.systems.orthant import PARALLEL
from relcore.variables.accuracy import unit_rows

MAX_UNEQUAL = 200  # elements, if their correlations differ: the work grows as the cube
EQUAL = 1e-14  # correlations that differ by less do so only by rounding
NEARLY_CERTAIN = 0.9  # beyond it the index depends on the chance of standing, so that is integrated
IMPOSSIBLE = Note("precision", "Failure is impossible, or less likely than 1e-300.")


class SystemResult(Reliability):
    """A system's failure probability `pf` and generalised index `beta`.

    `error` is three standard errors of the numerical integration, as a probability. It is zero
    where the elements are equally correlated, since quadrature then gives about ten digits. The
    `interval` is pf less and plus that: the errors are skewed, and two would not cover 95%. It is
    None for an approximation to the system, whose own error nothing has measured.
    """

    interval: Any
    error: Any

    def _report(self) -> tuple[str, list[Table]]:
        if np.ndim(self.pf):
            rows = [("reliability index", extent(self.beta))]
            return f"System, {self.pf.size} problems", [Table([], rows)]
        return "System", [self._answer()]


def series(beta: ArrayLike, correlation: ArrayLike) -> SystemResult:
    """A system that fails when any element fails.

    P_f = sum_i P(element i fails and those before it hold), to 0.1%. The sum has no difference of
    nearly equal numbers in it, unlike 1 - Phi_n(beta). The arguments are those of `system`.

    Returns
    -------
    SystemResult

    References
    ----------
    Dunnett and Sobel (1955), Biometrika 42, 258-260.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.series([0, 0], 0.5).pf, 4)  # 3/4 - arcsin(0.5) / (2 pi)
    0.6667
    """
    return system(beta, correlation, Arrangement.k_out_of_n(1, len(as_indices(beta, batch=True))))


def parallel(beta: ArrayLike, correlation: ArrayLike) -> SystemResult:
    """A system that fails when all its elements fail.

    P_f = Phi_n(-beta; correlation), to 1%. The arguments are those of `system`.

    Returns
    -------
    SystemResult

    References
    ----------
    Dunnett and Sobel (1955), Biometrika 42, 258-260.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.parallel([0, 0], 0.5).pf, 4)  # 1/4 + arcsin(0.5) / (2 pi)
    0.3333
    """
    n = len(as_indices(beta, batch=True))
    return system(beta, correlation, Arrangement.k_out_of_n(n, n))


def system(beta: ArrayLike, correlation: ArrayLike, arrangement: Arrangement) -> SystemResult:
    """The failure probability of any arrangement of elements with normal margins.

    Element i fails when a standard normal Z_i exceeds beta_i. Equal correlations from 0 to 1 give
    P_f = integral of phi(t) P(failure given t) dt. Any other matrix, singular or not, gives a sum
    of exclusive events, integrated on a fixed set of points. Both are in
    `relcore.systems.textbook`.

    The margins do not change when an element fails: no load is redistributed.

    Parameters
    ----------
    beta
        The reliability index of each element. Further axes, such as years, make a batch.
    correlation
        The correlation matrix of the margins, or one number for every pair.

    Returns
    -------
    SystemResult

    References
    ----------
    Dunnett and Sobel (1955), Biometrika 42, 258-260. Genz (1992), J. Comput. Graph. Stat. 1(2),
    141-149. Botev (2017), J. R. Stat. Soc. B 79, 125-148.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.system([0, 0, 0], 0, rc.Arrangement.consecutive(2, 3)).pf, 3)  # 3 of the 8 states
    0.375
    """
    beta = as_indices(beta, batch=True, correlation=correlation)
    return system_of(beta, correlation, arrangement)


def system_of(
    beta: Array, correlation: ArrayLike, arrangement: Arrangement, alpha: Array | None = None
) -> SystemResult:
    """`system`. The margins' normals, if known, keep small angles that correlations round off."""
    require_arrangement(arrangement, n := len(beta))
    matrix = as_correlation(correlation, n)
    pairs = matrix[~np.eye(n, dtype=bool)] if n > 1 else np.zeros(1)
    if np.ptp(pairs) < EQUAL and pairs[0] >= 0:
        probability = partial(equally_correlated, pairs[0], arrangement)
    elif n > MAX_UNEQUAL:
        raise ValueError(
            f"With unequal correlations the limit is {MAX_UNEQUAL} elements, not {n}. Drop those "
            "with high indices, or use ditlevsen_bounds."
        )
    elif alpha is None:
        probability = partial(any_correlation, unit_rows(matrix), arrangement)
    else:
        left, sizes, _ = np.linalg.svd(alpha, full_matrices=False)
        probability = partial(any_correlation, (left * sizes)[:, sizes > PARALLEL], arrangement)

    columns = beta.reshape(n, -1)
    pf, error = probability(columns, FAILS)
    index = index_of(np.minimum(pf, 1))
    if (likely := pf > NEARLY_CERTAIN).any():
        stands, error[likely] = probability(columns[:, likely], STANDS)
        pf[likely], index[likely] = 1 - stands, -index_of(stands)
    notes = []
    if not pf.all():
        notes.append(IMPOSSIBLE)
    if (rough := (error / np.where(pf > 0, pf, np.inf)).max()) > SYSTEM_ERROR:
        text = f"The probability is good to {rough:.1%} only. See `error`."
        notes.append(Note("precision", text))
    pf, index, error = (plain(values.reshape(beta.shape[1:])) for values in (pf, index, error))
    result = SystemResult(
        method="multinormal integral",
        pf=pf,
        beta=index,
        interval=(plain(np.maximum(pf - error, 0)), plain(np.minimum(pf + error, 1))),
        error=error,
        notes=tuple(notes),
    )
    return answered(result, "Use ditlevsen_bounds, or failure_probability on the margins.")


def adjacent_girders(
    beta: float,
    correlation: float,
    *,
    girders: int,
    level: int = 2,
    overlapping: bool = True,
    mode_correlation: float | None = None,
) -> SystemResult:
    """A row of equal girders that fails when `level` neighbours have failed.

    A mode is a parallel system of `level` girders, and the deck is a series system of modes:
    P_f = P(E_1 and E_2, or E_2 and E_3, ...) at level 2. No load moves from a failed girder to its
    neighbours, so at level 2 or more even the exact value flatters a brittle deck.

    Parameters
    ----------
    beta, correlation
        The index of each girder, and the correlation between the margins of any two.
    overlapping
        True makes a mode of every run of neighbours: (1, 2), (2, 3) and so on. False divides the
        girders into separate groups, (1, 2), (3, 4), and so ignores a failure of 2 and 3.
    mode_correlation
        None gives the exact probability. A number gives the two-step point estimate, which
        replaces each mode by a normal margin of the same index and gives every two of them this
        correlation. The girders' correlation already fixes how modes are related, so a value
        chosen freely can err on either side.

    Returns
    -------
    SystemResult

    References
    ----------
    Cho and Koo (1987), for the point estimate.

    Examples
    --------
    >>> import relcore as rc
    >>> round(rc.adjacent_girders(3, 1, girders=6).beta, 3)  # identical girders fail as one
    3.0
    """
    beta, correlation = as_number(beta, "beta"), as_number(correlation, "correlation")
    girders = as_count(girders, "girders", most=MAX_ELEMENTS)
    level = as_count(level, "level", most=girders)
    if not overlapping and girders % level:
        raise ValueError(f"{girders} girders do not divide into separate groups of {level}.")
    starts = range(0, girders - level + 1, 1 if overlapping else level)
    modes = [range(i, i + level) for i in starts]
    if mode_correlation is not None:
        mode = parallel([beta] * level, correlation)
        deck = series([mode.beta] * len(modes), as_number(mode_correlation, "mode_correlation"))
        return replace(deck, method="point estimate", interval=None)
    return system([beta] * girders, correlation, Arrangement.from_cut_sets(modes, girders))
