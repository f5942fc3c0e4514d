"""Pystra's active learning beside relcore's. It is slow, so it runs only by name."""

import math
import time
import warnings
from functools import partial

from benchmarks import peers
from benchmarks.learning import COLUMNS, SEEDS, Try, on_all, ours, summary
from benchmarks.problems import Problem
from benchmarks.timing import heading, row


def pystra(settings: str, problem: Problem, seed: int) -> Try:
    start = time.process_time()
    try:
        with warnings.catch_warnings(action="ignore"):
            result = peers.pystra_learning(problem.g, problem.model, settings, seed)
    except (RuntimeError, ValueError):  # a fit that fails gives no answer
        return Try(math.nan, 0, True, time.process_time() - start)
    error, runs = result.failure_probability / problem.pf - 1, result.n_limit_state_evaluations
    return Try(error, runs, not result.converged, time.process_time() - start)


def main() -> None:
    heading("Active learning, against Pystra", "Method", *COLUMNS)
    for settings in peers.PYSTRA_SETTINGS:
        row(f"Pystra: {settings}", *summary(on_all(partial(pystra, settings), SEEDS[:1])))
    row("relcore: defaults", *summary(on_all(ours, SEEDS[:1])))
