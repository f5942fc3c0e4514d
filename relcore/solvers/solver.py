"""Running a solver point by point: once for each point, here or on an executor."""

import json
import math
import os
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from copy import copy
from functools import partial
from inspect import Signature
from pathlib import Path
from typing import Any

import numpy as np

from relcore.core.checks import as_count, plain, require_one_order
from relcore.core.notes import Doubt, warn_now
from relcore.core.progress import progress
from relcore.limit_state.remarks import REMARKS, STUDY, Remark
from relcore.solvers import workers
from relcore.solvers.fingerprint import Fingerprint, changed, digest
from relcore.solvers.reuse import Outcome, Runs, RunSet, agree, confirmed, telling
from relcore.solvers.store import Store

#: Fewer significant digits give no usable finite difference, and a float holds no more.
FEWEST_DIGITS, MOST_DIGITS = 3, 17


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

    _digits: int | None

    def __init__(
        self, signature: Signature, label: str, store: str | Path | None, executor: Executor | None
    ) -> None:
        """A subclass calls this last, once it holds all that one run needs."""
        if executor is not None and not isinstance(executor, Executor):
            raise ValueError("executor must be of concurrent.futures; for Dask, get_executor().")
        #: What a worker is sent: the solver before it has an executor, a store or any runs.
        self._bare = copy(self)
        self.__signature__, self._label = signature, label
        self.executor, self.runs, self.repeats = executor, 0, 0
        self._store = None if store is None else Store(store)
        if self._store:
            self._store.require(write=not self._store.path.exists())
        #: The runs in use, the study for which they were checked, and the points given out.
        self._set, self._study, self._given = RunSet(), object(), set[str]()
        self._volatile, self._rejected = set[str](), list[str]()
        #: What makes a run on a worker, once one of them has been checked.
        self._sent: Callable[..., Outcome] | None = None

    def __call__(self, **x: Any) -> Any:
        """The result at each point: a float, an array for arrays, or a dict of either."""
        self.__signature__.bind(**x)
        require_one_order(x)
        columns = np.broadcast_arrays(*map(np.asarray, x.values()))
        points = [dict(zip(x, values)) for values in zip(*(c.ravel().tolist() for c in columns))]
        keys = [json.dumps(point, sort_keys=True) for point in points]
        self._check(points)
        self._before = {k: v for k, v in self._fingerprint().items() if k not in self._volatile}
        self._review(list(dict.fromkeys(keys)), list(x))
        done = self._set.runs
        while waiting := {key: point for key, point in zip(keys, points) if key not in done}:
            self._finish(waiting)
            done = self._set.runs  # another thread may have chosen its runs meanwhile
        self._given.update(keys)
        digits = self._digits or max((done[key][1] for key in keys), default=MOST_DIGITS)
        varied = {name for name, value in x.items() if np.ndim(value)}
        count = (workers.count(self.executor) or workers.UNKNOWN_WORKERS) if self.executor else 1
        REMARKS.send(self._remark(digits, points, varied)._replace(workers=count))
        values, shape = [done[key][0] for key in keys], columns[0].shape
        names = [value.keys() if isinstance(value, dict) else None for value in values]
        if odd := [point for point, own in zip(points, names) if own != names[0]]:
            raise SolverError("It must give results of the same names at every point.", odd[0])
        if values and names[0]:
            return {k: plain(np.reshape([one[k] for one in values], shape)) for k in names[0]}
        return plain(np.reshape(values, shape))

    def _run(self, inputs: dict[str, Any]) -> Outcome:
        raise NotImplementedError

    def _fingerprint(self) -> Fingerprint:
        raise NotImplementedError

    def _text(self) -> list[Any]:
        """What its runs were filed under in a store of format 1."""
        raise NotImplementedError

    def _check(self, points: list[dict[str, Any]]) -> None:
        """Refuse points that cannot be run, even if the store has an answer for them."""

    def _remark(self, digits: int, points: list[dict[str, Any]], varied: set[str]) -> Remark:
        return Remark(digits=digits)

    def _review(self, keys: list[str], inputs: list[str]) -> None:
        """Choose the earlier runs to use: once in a study, and when a user asks again by hand."""
        study, sets = STUDY.get(), [self._set] if self._set.runs else []
        begins = study is not self._study if study else not self._given
        if begins or not study:
            self._sent = None
        if begins or changed(self._set.fingerprint, self._before):
            sets = self._store.sets(self._label, inputs, self._text()) if self._store else sets
            asked = [] if study else keys
            # Processes that began together at different points have a set each.
            sets.sort(key=lambda one: one.runs.keys().isdisjoint(keys))
            self._choose(sets, lambda runs: [*dict.fromkeys(telling(runs, asked) + telling(runs))])
        elif not study and self._given.intersection(keys):
            self._choose(sets, partial(telling, among=keys))
        self._study = study or self._study

    def _choose(self, sets: list[RunSet], picks: Callable[[Runs], list[str]]) -> None:
        made, crashes = Runs(), list[str]()

        def repeat(key: str) -> Outcome:
            try:
                made[key] = self._outcome(key, partial(self._anywhere, json.loads(key)))
            except SolverError as error:
                crashes.append(f"a repeat crashed. {error}")
            return made.get(key, (math.nan, 0))  # a crash agrees with nothing

        same = [one for one in sets if not changed(one.fingerprint, self._before)]
        if chosen := confirmed(same, repeat, picks, self._digits):
            self._set, self.repeats = chosen, self.repeats + len(made)
            if not chosen.fingerprint:  # from a store of format 1, which may be read-only
                with suppress(OSError):
                    self._keep({})
            return
        self._set, self._rejected, self._sent = RunSet(), [one.key for one in sets], None
        if sets:
            reason = crashes[0] if crashes else self._why_not((same or sets)[0], made)
            warn_now(Doubt("store", f"The solver's earlier runs are kept, not reused: {reason}."))
        if made and not isinstance(self.executor, ThreadPoolExecutor | None):
            key = [*made][-1]  # where they differ, which may be the workers' doing
            self._sent = self._for_workers(self.executor, {key: json.loads(key)})
        elif made:
            self._keep(made)

    def _why_not(self, old: RunSet, made: Runs) -> str:
        for key in made.keys() & old.runs.keys():
            if not agree(old.runs, key, made[key], self._digits):
                results = f"{old.runs[key][0]}, and now gives {made[key][0]}"
                return f"at {key} it gave {results}. If that is only noise, give fewer `digits`"
        parts = " and ".join(changed(old.fingerprint, self._before)[:3])
        return f"{parts} changed" if parts else "too few of them could be repeated"

    def _anywhere(self, point: dict[str, Any]) -> Outcome:
        """Here, unless only the workers can run it."""
        try:
            return self._run(point)
        except Exception:
            if isinstance(self.executor, ThreadPoolExecutor | None):
                raise
        return self.executor.submit(self._bare._run, point).result()

    def _outcome(self, key: str, result: Callable[[], Outcome]) -> Outcome:
        try:
            return result()
        except SolverError:
            raise
        except (Exception, SystemExit) as error:
            raise SolverError(f"{type(error).__name__}: {error}", json.loads(key)) from error

    def _settled(self) -> Fingerprint:
        """Without what its runs change themselves, such as a count of calls or a log."""
        self._volatile.update(changed(self._before, self._fingerprint()))
        return {name: part for name, part in self._before.items() if name not in self._volatile}

    def _keep(self, runs: Runs) -> None:
        own = self._set
        own.fingerprint = own.fingerprint or self._settled()
        # Processes that begin together, and agree on their first run, share a set.
        own.key = own.key or digest([self._label, own.fingerprint, runs, self._rejected])
        if self._store:
            self._store.save(self._label, own, runs)
        own.runs |= runs
        self.runs += len(runs)

    def _finish(self, waiting: dict[str, dict[str, Any]]) -> None:
        """Make these runs, and keep each as soon as it ends."""
        if self._store:
            self._store.require(write=True)
        with progress(len(waiting), "Solver runs") as advance:

            def record(key: str, result: Callable[[], Outcome]) -> None:
                if key not in self._set.runs:
                    self._keep({key: self._outcome(key, result)})
                    advance(1)

            if self.executor is None:
                for key, point in waiting.items():
                    record(key, partial(self._run, point))
            else:
                if not (self._sent or isinstance(self.executor, ThreadPoolExecutor)):
                    self._sent = self._for_workers(self.executor, waiting)
                workers.spread(self.executor, self._sent or self._run, waiting, record)

    def _for_workers(self, executor: Executor, waiting: dict[str, Any]) -> Callable[..., Outcome]:
        """What makes a run there. A study's first new run is made both here and there."""
        key, here, packed = next(iter(waiting)), None, workers.packed(self._bare)
        with suppress(Exception, SystemExit):  # then only the workers may have the solver
            here = self._run(waiting[key])
        # A worker's copy of a program may be another build, which only the results can judge.
        parts = {name: part for name, part in self._settled().items() if not os.path.isabs(name)}
        run = partial(workers.run_packed, packed, parts) if here else self._bare._run
        there = self._outcome(key, executor.submit(run, point := waiting.pop(key)).result)
        if here and not agree(self._set.runs | {key: here}, key, there, self._digits):
            raise SolverError(workers.UNLIKE.format(f"it gives {there[0]} for {here[0]}"), point)
        self._keep({key: there})
        self.repeats += bool(here)
        return run
