"""The searches for the factors whose indices miss a target least.

Sizes that are rounded up, and formats that take the largest of several combinations, give the sum
of squares many minima, so no local search will do.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from relcore.core.checks import Array, ConvergenceError

#: From the factors to each situation's index less the target, times the root of its weight.
Gaps = Callable[..., Array]
Range = tuple[float, float]

BRACKETS = [(0.2, 1.5), (0.2, 6.0), (0.01, 6.0), (0.01, 100.0)]  # tried in turn
USUAL = 0.6, 2.4  # where the searches for several factors begin
#: The share of a range to which a root, a minimum and a step of the indices are found.
ROOT, MINIMUM, JUMP = 1e-10, 1e-6, 1e-4
FLAT = 1e-9  # a miss that changes by less does so only by FORM's own error
WORTH = 0.01  # no search is made for a miss that is smaller only by this, and this share of it
#: Slopes are taken over this share of a factor. They are then good to well within the share of the
#: strongest effect below which a combination of the factors has none.
STEP, NO_EFFECT = 1e-2, 1e-3
#: A rough fit, whose slopes reach over small steps; its starts for each factor; and the ratio by
#: which each factor of the best is then raised and lowered, for a start in the next hollow.
ROUGH = {"jac": "2-point", "diff_step": 0.05, "ftol": 1e-2, "xtol": 1e-3}
STARTS, NUDGE = 4, 1.15


def miss(gaps: Array) -> Any:
    return np.sqrt(np.mean(gaps**2, axis=-1))


def alone(gaps: Gaps, brackets: Iterable[Range]) -> list[float]:
    """The best value, then the nearest tried beside it. Empty if the best is at an end."""
    from scipy.optimize import brentq, minimize_scalar

    tried: set[float] = set()
    found: list[float] = []
    for low, high in brackets:
        try:
            first, last = gaps(low), gaps(high)
        except (ValueError, ArithmeticError, IndexError):
            if found:  # g need not size a member for factors so far from the best
                break
            raise
        if first.size == 1:
            if first * last > 0:
                continue
            return [brentq(lambda v: gaps(v).item(), low, high, xtol=ROOT * (high - low))]
        values = _bisected(gaps, sorted(tried | {low, high}))
        tried, k = {*values}, int(np.argmin([miss(gaps(value)) for value in values]))
        beside = values[max(k - 1, 0) : k + 2]
        precise = {"xatol": MINIMUM * (high - low)}
        ends = beside[0], beside[-1]
        fit = minimize_scalar(lambda v: np.sum(gaps(v) ** 2), bounds=ends, options=precise)
        best = min(fit.x, values[k], key=lambda v: miss(gaps(v)))
        inside = miss(gaps(best)) < min(miss(first), miss(last)) - FLAT
        found = [best, *ends] * int(inside)
        # Beyond an end, a gap that was growing there can only grow.
        pairs = (first, last), (last, first)
        beyond = min(miss(a * (np.sign(a) * (a - b) > WORTH)) for a, b in pairs)
        if inside and not _is_better(beyond, miss(gaps(best))):
            break
    return found


def _bisected(gaps: Gaps, values: list[float]) -> list[float]:
    """With more values, until no better one can lie between two: branch and bound.

    Each index moves one way with the factor, so between two values it lies between theirs.
    """
    while True:
        x, at = np.array(values), np.array([gaps(value) for value in values])
        least = miss(np.clip(0, np.minimum(at[:-1], at[1:]), np.maximum(at[:-1], at[1:])))
        least[np.diff(x) <= JUMP * np.maximum(abs(x[1:]), JUMP * np.ptp(x))] = np.inf
        if not _is_better(least[k := least.argmin()], miss(at).min()):
            return values
        values.insert(k + 1, (values[k] + values[k + 1]) / 2)


def _is_better(new: float, best: float) -> bool:
    return new < best - WORTH * (1 + best)


def together(gaps: Gaps, ends: list[Range]) -> Any:
    """The best of many fits by least squares, as scipy's result."""
    from scipy.optimize import least_squares
    from scipy.stats import qmc

    (low, high), n = np.transpose(ends), len(ends)

    def fit(start: Array, **options: Any) -> Any:
        within = {"x0": start.clip(low, high), "bounds": (low, high)}
        return least_squares(lambda x: gaps(*x), **within, method="dogbox", **options)

    def best_from(starts: Array) -> Any:
        return min((fit(start, **ROUGH) for start in starts), key=lambda found: found.cost)

    first, last = np.where((low < 1) & (high > 1), np.clip([low, high], *USUAL), [low, high])
    spread = qmc.Halton(n, scramble=False).random(STARTS * n + 1)[1:]
    best, nudges = best_from(first + (last - first) * spread), np.vstack([np.eye(n), -np.eye(n)])
    while miss((other := best_from(best.x * NUDGE**nudges)).fun) < miss(best.fun) - WORTH / 5:
        best = other
    return fit(best.x, jac="3-point", diff_step=STEP)


def require_determined(gaps: Gaps, fit: Any, names: list[str], ends: list[Range]) -> None:
    """The slopes must show a single best, inside the brackets."""
    low, high = np.transpose(ends)
    _, effects, axes = np.linalg.svd(fit.jac * np.where(low > 0, fit.x, high - low))
    free = axes[np.sum(effects > NO_EFFECT * max(effects[0], 1)) :]
    if len(free := free if len(free) else _free_ratio(gaps, fit.x, low, high)):
        loose = ", ".join(np.compress(abs(free).max(axis=0) > 10 * NO_EFFECT, names))
        raise ValueError(
            f"The design situations do not determine {loose}: other values give the same indices. "
            "Hold a factor fixed, as phi beside the load factors, or add situations that differ: "
            f"there must be at least {len(names)}. A factor also does nothing if its combination "
            "or its mode never governs, or between the steps of a rounded size."
        )
    if stuck := ", ".join(np.compress(fit.active_mask, names)):
        raise ValueError(f"The best {stuck} lies at an end of its bracket. Widen `bracket`.")
    if not fit.success:
        raise ConvergenceError("The factors did not settle. Narrow `bracket`.")


def _free_ratio(gaps: Gaps, x: Array, low: Array, high: Array) -> Array:
    """Factors that act only by their ratio or product, which a rounded size hides from slopes."""

    def moved(powers: Array) -> Array:
        return gaps(*np.clip(x * NUDGE**powers, low, high))

    weakest = np.linalg.svd([moved(e) - moved(-e) for e in np.eye(len(x))])[0][:, -1]
    powers = np.round(weakest / abs(weakest).max())
    is_free = max(miss(moved(way * powers) - gaps(*x)) for way in (1, -1)) < NO_EFFECT
    return powers[None][: int(is_free and x.all())]
