"""A quadratic in a user's variables, fitted to runs, as a limit state."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, plain, require_one_order
from relcore.core.report import Report, Table
from relcore.limit_state.arguments import signature_of
from relcore.limit_state.remarks import REMARKS, Remark
from relcore.surrogates.textbook import fit, quadratic

MAX_TERMS = 1000  # more would need more runs than the model is worth replacing for


class Surface(Report):
    """A quadratic in named variables. Call it as a limit state, or from inside one.

    Attributes
    ----------
    runs, response
        The points to which it was fitted, by name, and the value at each.
    residual
        The root-mean-square misfit. It is None if there are only as many runs as coefficients: the
        surface then passes through every run, right or wrong, and nothing tests it.
    """

    def __init__(self, runs: dict[str, Array], response: Array, cross_terms: bool) -> None:
        for name, column in (runs | {"response": response}).items():
            if not runs or column.shape != (response.size,) or not np.isfinite(column).all():
                raise ValueError(
                    f"{name} must be one finite number for each of the {response.size} runs."
                )
        self.runs, self.response, names = runs, response, list(runs)
        x, n = np.array(list(runs.values())), len(names)
        self._middle, self._half = (x.max(axis=1) + x.min(axis=1)) / 2, np.ptp(x, axis=1) / 2
        if still := [name for name, row in runs.items() if len(np.unique(row)) < 3]:
            raise ValueError(
                f"{still[0]} takes fewer than three values, so no parabola can be fitted."
            )
        self._pairs = [(i, i) for i in range(n)]
        if cross_terms:
            self._pairs += combinations(range(n), 2)
        count = 1 + n + len(self._pairs)
        if not count <= min(len(response), MAX_TERMS):
            raise ValueError(
                f"This surface has {count:,} coefficients (the limit is {MAX_TERMS:,}) and "
                f"needs as many runs, not {len(response):,}. Add runs, or drop the cross terms."
            )
        self._weights, rank = fit(self._scaled(runs), response, self._pairs)
        if rank < count:
            raise ValueError(
                f"The runs fix only {rank} of the {count} coefficients: some repeat, or variables "
                "move together. Cross terms need runs in which two variables move at once."
            )
        misfit = quadratic(self._weights, self._scaled(runs), self._pairs) - response
        self.residual = float(np.sqrt(np.mean(misfit**2))) if len(response) > count else None
        self.__signature__ = signature_of(names)

    def __call__(self, **x: ArrayLike) -> Any:
        if missing := [name for name in self.runs if name not in x]:
            raise TypeError(f"The surface needs a value for {', '.join(missing)}.")
        require_one_order(x)
        scaled = self._scaled(x)
        REMARKS.send(Remark(reach=max(float(abs(one).max(initial=0)) for one in scaled)))
        return plain(quadratic(self._weights, scaled, self._pairs))

    def _scaled(self, x: Mapping[str, Any]) -> list[Array]:
        """From -1 to 1 over the runs, so that the variables' units do not matter."""
        ranges = zip(self.runs, self._middle, self._half)
        return [(np.asarray(x[name]) - middle) / half for name, middle, half in ranges]

    @property
    def coefficients(self) -> dict[str, float]:
        """In the user's own variables, under names such as "1", "x", "x^2" and "x*y".

        They can cancel one another to many digits. To evaluate the surface, call it.
        """
        names, n = list(self.runs), len(self.runs)
        linear = self._weights[1 : n + 1] / self._half
        constant, second = self._weights[0] - linear @ self._middle, {}
        for (i, j), weight in zip(self._pairs, self._weights[n + 1 :]):
            c = weight / self._half[i] / self._half[j]
            second[f"{names[i]}^2" if i == j else f"{names[i]}*{names[j]}"] = float(c)
            constant += c * self._middle[i] * self._middle[j]
            linear[i] -= c * self._middle[j]
            linear[j] -= c * self._middle[i]
        return {"1": float(constant)} | dict(zip(names, linear.tolist())) | second

    def _report(self) -> tuple[str, list[Table]]:
        rows = [(term, f"{value:.5g}") for term, value in self.coefficients.items()]
        title = f"Response surface from {len(self.response)} runs"
        return title, [Table(["term", "coefficient"], rows)]
