"""A slow Python function as a limit state."""

import inspect
import math
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any

from relcore.core.checks import is_number
from relcore.core.notes import Doubt, announce
from relcore.solvers.fingerprint import Unidentified, identify
from relcore.solvers.solver import Solver, SolverError, as_digits
from relcore.solvers.store import Identity, Outcome


class Function(Solver):
    """A slow Python function of one point at a time, as a limit state or a part of one.

    Call it with numbers or arrays, by name. No point is run twice. Every method notices it, even
    inside another function, and then spends runs sparingly and takes a finite-difference step to
    suit `digits`. An exception or a nan raises SolverError. See the chapter "Coupling a
    finite-element solver".

    Parameters
    ----------
    function
        Takes plain numbers by name, and returns one number, or a dict of them by name.
    digits
        The significant digits to which its result can be trusted.
    store
        A file that keeps the finished runs, so that a study resumes where it stopped.
    label
        Required with `store`. Runs are reused only while the label, the function's code and the
        values that it holds or names are unchanged. Change the label when a library does, or a
        file that the function opens.
    executor
        A concurrent.futures executor over which to spread the runs.

    Attributes
    ----------
    runs
        The number of runs made so far, not counting those found in the store.

    Examples
    --------
    >>> from relcore.solvers import Function
    >>> moment = Function(lambda w, L: w * L**2 / 8)
    >>> moment(w=[2, 3, 2], L=4).tolist(), moment.runs
    ([4.0, 6.0, 4.0], 2)
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        digits: int = 15,
        store: str | Path | None = None,
        label: str = "",
        executor: Executor | None = None,
    ) -> None:
        digits = as_digits(digits)
        if store is not None and not label:
            raise ValueError(
                'A stored function needs a label, such as label="mesh of 40 elements".'
            )
        run = partial(_call, function, digits)
        super().__init__(run, inspect.signature(function), store, executor)
        self._described = function, label, digits
        self._identity()  # to warn now, and not in the middle of a study

    def _identity(self) -> Identity | None:
        try:
            return identify(*self._described) if self._store else None
        except Unidentified as error:
            self._store = None
            note = (
                f"The function cannot be identified ({error}), so the store is not used and no run "
                "is reused. Call it from a plain function at the top level of a file, and change "
                "the label whenever it changes."
            )
            announce([Doubt("store", note)])
            return None


def _call(function: Callable[..., Any], digits: int, inputs: dict[str, Any]) -> Outcome:
    value = function(**inputs)
    named = isinstance(value, Mapping) and value and all(isinstance(key, str) for key in value)
    if not all(is_number(x) and not math.isnan(x) for x in (value.values() if named else [value])):
        raise SolverError(
            f"It gave {value!r}, and not one number or a dict of them with text for keys.", inputs
        )
    return {k: float(x) for k, x in value.items()} if named else float(value), digits
