"""What an inspection found, and what the variables are once it is known."""

from collections.abc import Callable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from relcore.core.checks import Array, as_floats, require_one_order
from relcore.core.report import Report, Table
from relcore.limit_state.arguments import Parameters, as_batch, as_parameters
from relcore.variables.conditional import Conditional
from relcore.variables.model import Model

MAX_READINGS = 1000  # with parameters of their own; each costs a call of f at every point
KEPT = 10_000  # samples of the updated variables


class Measured:
    """Readings of a function of the variables, with independent normal errors.

    The likelihood is the product of phi((y_k - f(x)) / std_k) over the readings y_k. Give it as
    `measured` to `failure_probability` or `service_life`, alone or in a list. An error that the
    readings share, such as a gauge's bias, belongs in the model and in f.

    Parameters
    ----------
    f
        What an exact gauge would read. It takes variables and constants by name, as g does.
    std
        The standard deviation of the error: one for all, or one to a reading.
    parameters
        Further arguments of f, such as a date or a place: one value, or one to a reading.
        Those of g do not reach f, and nor does the `year` of `service_life`.

    Examples
    --------
    >>> import relcore as rc
    >>> model = rc.Model({"R": rc.Normal(mean=20, std=4), "S": rc.Normal(mean=10, std=3)})
    >>> gauged = rc.Measured(lambda R: R, [25], std=3)
    >>> result = rc.failure_probability(lambda R, S: R - S, model, measured=gauged, rng=0)
    >>> round(result.updated.mean["R"]), round(result.beta, 1)  # 23.2; 13.2 / sqrt(2.4^2 + 3^2)
    (23, 3.4)
    """

    _found = False

    def __init__(
        self,
        f: Callable[..., Any],
        readings: ArrayLike,
        *,
        std: ArrayLike,
        parameters: Parameters = None,
    ) -> None:
        self._take(f, parameters)
        require_one_order({"readings": readings, "std": std, **(parameters or {})})
        self.readings = np.atleast_1d(as_floats(readings, "readings"))
        shape, errors = self.readings.shape, as_floats(std, "std")
        if len(shape) > 1 or not shape[0] or not np.isfinite(self.readings).all():
            raise ValueError("readings must be a list of one or more finite numbers.")
        if errors.shape not in ((), shape) or not ((errors > 0) & (errors < np.inf)).all():
            raise ValueError("std must be positive: one number for all, or one to a reading.")
        if self._shape not in ((), shape):
            raise ValueError("A parameter needs one value for all, or one to a reading.")
        self.std = errors * np.ones(shape)

    @classmethod
    def nothing_found(cls, detection: Callable[..., Any], *, parameters: Parameters = None) -> Self:
        """An inspection that found nothing. Its likelihood is 1 - detection(x).

        `detection` is the probability that it would have found the flaw that the variables imply.
        For a sharp threshold write np.where(depth > 3, 1.0, 0.0).
        A list in `parameters` makes several inspections, which miss independently.

        Examples
        --------
        >>> import relcore as rc
        >>> model = rc.Model({"a": rc.Uniform(lower=0, upper=1)})
        >>> clear = rc.Measured.nothing_found(lambda a: a)
        >>> round(rc.failure_probability(lambda a: 0.9 - a, model, measured=clear, rng=0).pf, 3)
        0.01
        """
        clear = cls.__new__(cls)
        clear._take(detection, parameters)
        clear.readings = clear.std = np.empty(0)
        return clear

    @classmethod
    def found(cls, detection: Callable[..., Any], *, parameters: Parameters = None) -> Self:
        """An inspection that found the flaw: its likelihood is detection(x). List any size too."""
        hit = cls.nothing_found(detection, parameters=parameters)
        hit._found = True
        return hit

    def _take(self, f: Callable[..., Any], parameters: Parameters) -> None:
        if not callable(f):
            raise ValueError("Measured takes a function of the variables first, as in lambda R: R.")
        self.f, self.parameters = f, as_parameters(parameters)
        self._shape = as_batch(self.parameters)[2]
        if np.prod(self._shape) > MAX_READINGS:
            raise ValueError(f"With lists in `parameters`, the limit is {MAX_READINGS:,} readings.")

    def _pooled(self) -> tuple[Array, Array]:
        """Readings of one quantity say no more than their weighted mean, with its smaller error."""
        if self._shape:
            return self.readings, self.std
        precision = self.std**-2.0
        mean = np.average(self.readings, weights=precision)
        return np.array([mean]), np.array([precision.sum() ** -0.5])


Evidence = Measured | Sequence[Measured] | None


def as_evidence(measured: Evidence) -> list[Measured]:
    given = measured if isinstance(measured, Sequence) else [] if measured is None else [measured]
    if not all(isinstance(one, Measured) for one in given):
        raise ValueError("measured must be a Measured, or a list of them.")
    return list(given)


class Updated(Report):
    """The lasting variables that g or the evidence takes, given all the evidence.

    Attributes
    ----------
    mean, std
        For each by name, estimated by sampling.
    samples
        For each, 10,000 values drawn jointly, some of them repeated. They show the body of the
        distribution, and not its tails.
    """

    def __init__(
        self, model: Model, x: dict[str, Array], weights: Array, rng: np.random.Generator
    ) -> None:
        p = weights / weights.sum()
        self.mean = {name: float(row @ p) for name, row in x.items()}
        self.std = {k: float(np.sqrt((row - self.mean[k]) ** 2 @ p)) for k, row in x.items()}
        chosen = rng.permutation(np.searchsorted(p.cumsum(), (np.arange(KEPT) + 0.5) / KEPT))
        self.samples, self._model = {name: row[chosen] for name, row in x.items()}, model

    def _report(self) -> tuple[str, list[Table]]:
        rows = []
        for name, mean in self.mean.items():
            x, std = self._model.variables[name], self.std[name]
            before = ["", ""] if isinstance(x, Conditional) else [f"{x.mean:.4g}", f"{x.std:.3g}"]
            rows.append([name, *before, f"{mean:.4g}", f"{std:.3g}"])
        header = ["variable", "mean before", "std before", "mean after", "std after"]
        return "Updated variables", [Table(header, rows)]
