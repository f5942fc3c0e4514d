"""Running a solver point by point: once for each point, here or on an executor."""

import inspect
import json
import sys
from collections.abc import Callable
from concurrent import futures
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from relcore.core.checks import as_count, plain
from relcore.core.progress import progress
from relcore.limit_state.remarks import REMARKS, Remark
from relcore.solvers.store import Identity, Outcome, Store

#: The most runs handed at once to an executor whose number of workers is unknown.
BACKLOG = 256
UNKNOWN_WORKERS = 4  # what a method that chooses its own batches takes that number to be
#: Fewer significant digits give no usable finite difference, and a float holds no more.
FEWEST_DIGITS, MOST_DIGITS = 3, 17

#: One run. It must be picklable, since an executor may send it to another machine.
Run = Callable[[dict[str, Any]], Outcome]


class SolverError(RuntimeError):
    """A run crashed, timed out or gave no readable number. `inputs` holds its arguments."""

    def __init__(self, message: str, inputs: dict[str, Any]) -> None:
        super().__init__(message, inputs)
        self.inputs = inputs

    def __str__(self) -> str:
        point = ", ".join(f"{name}={value!r}" for name, value in self.inputs.items())
        return f"The solver failed at {point}.\n{self.args[0]}"


def as_digits(digits: int) -> int:
    return as_count(digits, "digits", FEWEST_DIGITS, MOST_DIGITS)


class Solver:
    """What Function and Program share."""

    def __init__(
        self,
        run: Run,
        signature: inspect.Signature,
        store: str | Path | None,
        executor: futures.Executor | None,
    ) -> None:
        if executor is not None and not isinstance(executor, futures.Executor):
            raise ValueError(
                "executor must be a concurrent.futures one; for Dask, client.get_executor()."
            )
        self._run, self.__signature__ = run, signature
        self.executor, self.runs = executor, 0
        self._store = None if store is None else Store(store)
        self._done: dict[str, Outcome] = {}
        #: The identity after the last runs. What they change themselves makes no new solver.
        self._known: Identity | None = None

    def __call__(self, **x: Any) -> Any:
        """The result at each point: a float, an array for arrays, or a dict of either."""
        self.__signature__.bind(**x)
        columns = np.broadcast_arrays(*map(np.asarray, x.values()))
        points = [dict(zip(x, values)) for values in zip(*(c.ravel().tolist() for c in columns))]
        keys = [json.dumps(point, sort_keys=True) for point in points]
        self._check(points)
        if (identity := self._identity()) != self._known:
            self._done = self._store.select(identity) if self._store and identity else {}
            self._known = identity
        if waiting := {key: point for key, point in zip(keys, points) if key not in self._done}:
            try:
                self._finish(waiting)
            finally:
                self._known = None if self._has_changed() else self._identity()
        digits = max((self._done[key][1] for key in keys), default=sys.float_info.dig)
        varied = {name for name, value in x.items() if np.ndim(value)}
        workers = (_workers(self.executor) or UNKNOWN_WORKERS) if self.executor else 1
        REMARKS.send(self._remark(digits, points, varied)._replace(workers=workers))
        values, shape = [self._done[key][0] for key in keys], columns[0].shape
        names = [value.keys() if isinstance(value, dict) else None for value in values]
        if odd := [point for point, own in zip(points, names) if own != names[0]]:
            raise SolverError("It must give results of the same names at every point.", odd[0])
        if values and names[0]:
            return {k: plain(np.reshape([one[k] for one in values], shape)) for k in names[0]}
        return plain(np.reshape(values, shape))

    def _identity(self) -> Identity | None:
        raise NotImplementedError

    def _check(self, points: list[dict[str, Any]]) -> None:
        """Refuse points that cannot be run, even if the store has an answer for them."""

    def _has_changed(self) -> bool:
        """Whether the solver was changed while it ran, so that its runs must not be stored."""
        return False

    def _remark(self, digits: int, points: list[dict[str, Any]], varied: set[str]) -> Remark:
        return Remark(digits=digits)

    def _finish(self, waiting: dict[str, dict[str, Any]]) -> None:
        """Make these runs, and keep each as soon as it ends."""
        with progress(len(waiting), "Solver runs") as advance:

            def record(key: str, result: Callable[[], Outcome]) -> None:
                if key in self._done:
                    return
                try:
                    outcome = result()
                except SolverError:
                    raise
                except (Exception, SystemExit) as error:
                    raise SolverError(f"{type(error).__name__}: {error}", waiting[key]) from error
                if self._store and not self._has_changed():
                    self._store.save(key, outcome)
                self._done[key] = outcome
                self.runs += 1
                advance(1)

            if self.executor is None:
                for key, point in waiting.items():
                    record(key, partial(self._run, point))
            else:
                self._spread(self.executor, waiting, record)

    def _spread(
        self, executor: futures.Executor, waiting: dict[str, Any], record: Callable[..., None]
    ) -> None:
        queue = iter(waiting)
        begun: dict[futures.Future[Outcome], str] = {}
        try:
            while True:
                for key in islice(queue, max(_backlog(executor) - len(begun), 0)):
                    begun[executor.submit(self._run, waiting[key])] = key
                if not begun:
                    return
                for future in futures.wait(begun, return_when=futures.FIRST_COMPLETED).done:
                    record(begun[future], future.result)
                    del begun[future]
        finally:  # after a failure or an interrupt, keep the runs that are under way
            # Only these pools refuse to cancel a run that has begun. Dask would drop it.
            if isinstance(executor, futures.ThreadPoolExecutor | futures.ProcessPoolExecutor):
                begun = {future: key for future, key in begun.items() if not future.cancel()}
            for future in futures.as_completed(begun):
                if not future.cancelled() and future.exception() is None:
                    record(begun[future], future.result)


def _backlog(executor: futures.Executor) -> int:
    """Runs to hand over at once: two a worker, so that few are waited for after a failure."""
    return 2 * _workers(executor) or BACKLOG


def _workers(executor: futures.Executor) -> int:
    """Zero if that is unknown."""
    if threads := getattr(getattr(executor, "_client", None), "nthreads", None):  # Dask
        return max(sum(threads().values()), 1)
    return getattr(executor, "_max_workers", 0)
