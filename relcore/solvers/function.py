"""A slow Python function as a limit state."""

import inspect
import math
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from relcore.core.checks import is_number
from relcore.solvers.fingerprint import Fingerprint, of_function
from relcore.solvers.reuse import Outcome
from relcore.solvers.solver import Solver, SolverError, as_digits


class Function(Solver):
    """A slow Python function of one point at a time, as a limit state or a part of one.

    Call it with numbers or arrays, by name. It remembers its runs, and before a new study uses them
    it repeats up to three, to see that they still hold. Every method notices it, even inside
    another function, and then spends runs sparingly and takes a finite-difference step to suit
    `digits`. An exception or a nan raises SolverError. See the chapter "Coupling a finite-element
    solver".

    Parameters
    ----------
    function
        Takes plain numbers by name, and returns one number, or a dict of them by name.
    digits
        The significant digits to which its result can be trusted. With eight or more, FORM tries
        its slopes again with a long step, and refuses a result that proves to be rounded or noisy.
    store
        A file that keeps the finished runs, so that a study resumes where it stopped.
    label
        Required with `store`. Runs are reused only under the same label. Change it after an edit
        that alters few results, which the repeated runs could miss.
    executor
        A concurrent.futures executor over which to spread the runs.

    Attributes
    ----------
    runs
        The number of runs made so far, not counting those found in the store.
    repeats
        The further runs that were made as checks, on earlier runs or on a worker.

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
        if store is not None and not label:
            raise ValueError('A stored function needs a label, such as label="fine mesh".')
        self._function = function
        self._digits: int = as_digits(digits)
        super().__init__(inspect.signature(function), label, store, executor)

    def _run(self, inputs: dict[str, Any]) -> Outcome:
        value = self._function(**inputs)
        named = isinstance(value, Mapping) and value and all(isinstance(key, str) for key in value)
        numbers = value.values() if named else [value]
        if not all(is_number(x) and not math.isnan(x) for x in numbers):
            wanted = "one number or a dict of them with text for keys"
            raise SolverError(f"It gave {value!r}, and not {wanted}.", inputs)
        return {k: float(x) for k, x in value.items()} if named else float(value), self._digits

    def _fingerprint(self) -> Fingerprint:
        return of_function(self._function)

    def _text(self) -> list[Any]:
        return ["function", self._label, _source(self._function), self._digits]

    def _finish(self, waiting: dict[str, dict[str, Any]]) -> None:
        try:
            super()._finish(waiting)
        finally:
            self._settled()


def _source(function: Any) -> str:
    if isinstance(function, partial):
        return f"{_source(function.func)}{function.args!r}{function.keywords!r}"
    with suppress(Exception):  # whatever the tokenizer makes of an edited file
        return inspect.getsource(function)
    return getattr(function, "__qualname__", type(function).__qualname__)
