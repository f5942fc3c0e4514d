"""Spreading runs over an executor."""

from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pickle import PicklingError
from typing import Any

import cloudpickle

from relcore.solvers.fingerprint import Fingerprint, changed

#: The most runs handed at once to an executor whose number of workers is unknown.
BACKLOG = 256
UNKNOWN_WORKERS = 4  # what a method that chooses its own batches takes that number to be
UNLIKE = (
    "A worker does not compute what this process does: {}. It has its own copy of each module and "
    "of the environment. Pass what you set there as an argument, with functools.partial, and find "
    "a time or a process id inside the function."
)


def count(executor: futures.Executor) -> int:
    """Its workers, or zero if that is unknown."""
    if threads := getattr(getattr(executor, "_client", None), "nthreads", None):  # Dask
        return max(sum(threads().values()), 1)
    return getattr(executor, "_max_workers", 0)


def packed(solver: Any) -> Any:
    """So that a function of a script or a notebook travels with the globals that it has now."""
    with suppress(PicklingError, TypeError, RuntimeError):  # it names a lock or an open file
        return cloudpickle.dumps(solver)
    return solver


_unpacked = lru_cache(8)(cloudpickle.loads)  # once, so that a model that it builds is kept
_changed_by_runs = set[str]()


def run_packed(solver: Any, expected: Fingerprint, inputs: dict[str, Any]) -> Any:
    """One run on a worker, which must find the numbers that the study's own process has."""
    solver = _unpacked(solver) if isinstance(solver, bytes) else solver
    if parts := set(changed(expected, before := solver._fingerprint())) - _changed_by_runs:
        raise RuntimeError(UNLIKE.format(f"{min(parts)} is different there"))
    try:
        return solver._run(inputs)
    finally:
        _changed_by_runs.update(changed(before, solver._fingerprint()))


def spread(
    executor: futures.Executor,
    run: Callable[..., Any],
    waiting: dict[str, Any],
    record: Callable[[str, Callable[[], Any]], None],
) -> None:
    """Two runs to a worker are handed over at once, so that few are waited for after a failure."""
    queue = iter(waiting)
    begun: dict[futures.Future[Any], str] = {}
    try:
        while True:
            for key in islice(queue, max((2 * count(executor) or BACKLOG) - len(begun), 0)):
                begun[executor.submit(run, waiting[key])] = key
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
