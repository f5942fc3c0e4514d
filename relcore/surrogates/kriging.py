"""The surrogate that active learning leaves, as a limit state in the user's own variables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, plain, require_one_order
from relcore.core.report import Report, Table
from relcore.core.standard_space import Z95
from relcore.limit_state.arguments import signature_of
from relcore.limit_state.remarks import REMARKS, Remark
from relcore.surrogates.kriging_fit import KrigingFit


class Kriging(Report):
    """A kriging surrogate of g. Call it by name, as a limit state or from inside one.

    It was refined near g = 0, where one model has its probability. Under another model, analyse
    both edges of its `band` too: if their answers differ much, it needs more runs. It refuses
    another value for a constant or a parameter of g, of whose effect it knows nothing.

    Attributes
    ----------
    runs, response
        The points at which g was run, by name and in order, and its value at each.
    left_out
        The value at each run as predicted from all the others, for cross-validation.
    """

    def __init__(
        self, runs: dict[str, Array], response: Array, fit: KrigingFit, fixed: dict[str, Any]
    ) -> None:
        self.runs, self.response, self._fit, self._fixed = runs, response, fit, fixed
        self.left_out = fit.unwarp(fit.left_out()[0])
        self.__signature__ = signature_of(runs, **fixed)

    def __call__(self, /, **x: ArrayLike) -> Any:
        return self._at(x, [0.0])[0]

    def band(self, /, **x: ArrayLike) -> tuple[Any, Any]:
        """The limits between which it expects the true g, with a probability of 95%."""
        low, high = self._at(x, [-Z95, Z95])
        return low, high

    def _at(self, x: Mapping[str, Any], deviations: list[float]) -> list[Any]:
        if missing := [name for name in self.runs if name not in x]:
            raise TypeError(f"The surrogate needs a value for {', '.join(missing)}.")
        for name, value in self._fixed.items():
            if name in x and x[name] is not value and not np.all(x[name] == value):
                raise ValueError(
                    f"The surrogate was made with {name} = {value!r}, and knows no other value. "
                    f"Make a new study, with {name} random if it is to vary."
                )
        require_one_order(x)
        rows = np.array(np.broadcast_arrays(*(x[name] for name in self.runs)), dtype=float)
        known = np.isfinite(rows).all(axis=0)
        points, (mean, std) = rows[:, known], np.full((2, *known.shape), np.nan)[:, None]
        if points.size:
            predicted = self._fit.predict(points) if any(deviations) else None
            mean[:, known], std[:, known] = predicted or (self._fit.mean(points), 0)
            REMARKS.send(Remark(digits=self._fit.digits, reach=self._reach(points)))
        return [plain(self._fit.unwarp(mean[0] + k * std[0])) for k in deviations]

    def _reach(self, points: Array) -> float:
        """The farthest of them from the middle of the runs, in their half-ranges."""
        runs = np.array(list(self.runs.values()))
        half = np.ptp(runs, axis=1, keepdims=True) / 2
        offset = abs(points - runs.min(axis=1, keepdims=True) - half)
        return float((offset / np.where(half > 0, half, np.inf)).max())

    def _report(self) -> tuple[str, list[Table]]:
        rows = [(name, f"{x.min():.5g}", f"{x.max():.5g}") for name, x in self.runs.items()]
        title = f"Kriging surrogate from {len(self.response)} runs"
        return title, [Table(["variable", "least run", "greatest run"], rows)]
